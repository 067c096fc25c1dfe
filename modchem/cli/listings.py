"""The five listings."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

import click

from modchem.admin import records
from modchem.admin.page import details_page, label_text
from modchem.admin.records import Record
from modchem.chemistry import Chemistry, Site
from modchem.cli.output import print_json, print_records, print_table, print_tsv
from modchem.cli.shared import config_option, format_option, note_unused_folder, sites_option

_MOD_KEYS = ("id", "name", "type", "hidden")
_SITE_KEYS = (
    "aa",
    "term",
    "formula",
    "mono_mass",
    "average_mass",
    "psimod",
    "unimod",
    "site_psimod",
)
_all_option = click.option("--all", "hidden", is_flag=True, help="Include the hidden ones.")


@click.command("list-mods")
@click.argument("text", default="", metavar="[TEXT]")
@_all_option
@click.option(
    "--type",
    "mod_type",
    type=click.Choice(list(records.TYPES), case_sensitive=False),
    help="As in the dialog, fixed includes any and cyclic, and variable includes any.",
)
@sites_option("Only those on a site, such as K, n or c.")
@config_option
@format_option("html")
def list_mods(
    text: str,
    hidden: bool,
    mod_type: str | None,
    sites: Sequence[Site],
    chemistry: Chemistry,
    output_format: str,
) -> None:
    """List the modifications, with masses and terms.

    TEXT keeps those whose id, name or abbreviation holds it.
    """
    note_unused_folder("chemistry")
    mods = records.select_mods(chemistry, hidden, mod_type, sites, text)
    if output_format == "html":
        files = dict.fromkeys(m.place.file for m in chemistry.modifications.values() if m.place)
        names = sorted((re.split(r"[\\/]", file)[-1] for file in files), reverse=True)
        click.echo(details_page(mods, chemistry, f"From {' and '.join(names)}"), nl=False)
        return
    found = [records.with_terms(mod, chemistry) for mod in mods]
    if output_format == "json":
        print_json(found)
    elif output_format == "tsv":
        rows = (
            [*map(mod.get, _MOD_KEYS), *map(site.get, _SITE_KEYS)]
            for mod in found
            for site in mod["sites"]
        )
        print_tsv((*_MOD_KEYS, *_SITE_KEYS), rows)
    else:
        print_table(
            ("id (name)", "type", "sites", "mass", "PSI-MOD"),
            [r for mod in found for r in _rows(mod)],
        )
    if not mods and not hidden and records.select_mods(chemistry, True, mod_type, sites, text):
        click.echo("note: only hidden modifications match; --all lists them", err=True)


def _rows(mod: Record) -> Iterator[Sequence[object]]:
    """One row for each distinct delta."""
    same = (
        re.sub(r"[\s_-]", "", mod["id"]).casefold() == re.sub(r"[\s_-]", "", mod["name"]).casefold()
    )
    title = (
        mod["id"] + ("" if same else f" ({mod['name']})") + (" [hidden]" if mod["hidden"] else "")
    )
    lead = (title, mod["type"])
    for sites, site in records.sites_by_delta(mod):
        mass = records.without_delta(mod) if site["mono_mass"] is None else site["mono_mass"]
        yield *lead, sites, mass, site["psimod"]
        lead = ("", "")


@click.command("list-elements")
@config_option
@format_option()
def list_elements(chemistry: Chemistry, output_format: str) -> None:
    """List the elements and isotope symbols."""
    found = [records.element_record(element) for element in chemistry.elements.values()]
    if output_format != "json":
        for record in found:
            record["isotopes"] = [
                f"{round(i['mass'])}:{i['abundance']:g}" for i in record["isotopes"]
            ]
    print_records(
        found,
        output_format,
        ("symbol", "atom", "mono_mass", "average_mass", "isotopes"),
        decimals=6,
    )


@click.command("list-amino-acids")
@config_option
@format_option()
def list_amino_acids(chemistry: Chemistry, output_format: str) -> None:
    """List the amino acid residues."""
    found = [records.amino_acid_record(aa) for aa in chemistry.amino_acids.values()]
    shown = ("symbol", "id", "formula", "mono_mass", "average_mass")
    print_records(found, output_format, list(found[0]) if found else shown, shown, decimals=5)


@click.command("list-markers")
@config_option
@format_option()
def list_markers(chemistry: Chemistry, output_format: str) -> None:
    """List the marker ions."""
    found = [records.marker_record(marker) for marker in chemistry.marker_ions]
    if output_format == "table":
        rows = [
            (m["owner"], m["for"], label_text(m["label"]), m["mz"], m["neutral_loss"])
            for m in found
        ]
        print_table(("owner", "for", "label", "m/z", "loss"), rows)
    else:
        print_records(found, output_format, list(found[0]) if found else ("owner",))


@click.command("list-homology")
@_all_option
@config_option
@format_option()
def list_homology(hidden: bool, chemistry: Chemistry, output_format: str) -> None:
    """List the homology search modes."""
    found = [records.mode_record(m) for m in chemistry.homology.values() if hidden or not m.hidden]
    if output_format != "json":
        for record in found:
            record["id"] += " [hidden]" if record["hidden"] and output_format == "table" else ""
            record["maps"] = " ".join(f"{aa}:{to}" for aa, to in record["maps"].items())
    print_records(found, output_format, ("id", "name", "hidden", "maps"), ("id", "name", "maps"))
