"""The five listings."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import click

from modchem.admin.listings import records
from modchem.admin.listings.marker_labels import label_text
from modchem.admin.listings.origins import OWN, Listed, listed_from
from modchem.admin.listings.records import Record
from modchem.chemistry import HomologyMode, Modification, Site, load
from modchem.cli.output import print_json, print_note, print_records, print_table, print_tsv
from modchem.cli.shared import (
    config_path,
    config_path_option,
    format_option,
    note_unused_folder,
    sites_option,
    typed_config,
    warn_of_flaws,
)
from smconfig import folder
from smconfig.spelling import suggestion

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
# A slash in the middle says nothing: a standard mod is called "N14/N15 mix".
_ONLY_A_PATH = re.compile(r"\\|^(\.\.?|[a-z]:)(/|$)|^/.*/|\.xml$", re.I)
_all_option = click.option("--all", "hidden", is_flag=True, help="Include the hidden ones.")
_directory = click.argument("directory", metavar="[DIR]", required=False)


def _open(directory: str | None, config: str | None) -> Listed:
    if directory and typed_config(config):
        raise click.UsageError(f"give either {directory} or --config, not both")
    path = directory or config_path(config)
    if path is None:
        note_unused_folder("config")
        return Listed(load())
    from modchem.chemistry.configuration import open_configuration

    listed = listed_from(open_configuration(path), path)
    warn_of_flaws(listed.chemistry)
    return listed


def _is_configuration(word: str) -> bool:
    """A folder of results that happens to be called TMT must not spoil ``list-mods TMT``."""
    if _ONLY_A_PATH.search(word):
        return True
    path = Path(word)
    if not word or not folder.is_folder(path):
        return False
    return any(folder.find(path, name) for name in (folder.STANDARD, folder.CUSTOM, folder.MERGED))


def _directory_and_text(
    first: str | None, second: str | None, config: str | None
) -> tuple[str | None, str]:
    """Tell DIR from TEXT, since either may be missing, and people give them in either order."""
    if first is None:
        return None, ""
    if second is None:
        is_directory = not typed_config(config) and _is_configuration(first)
        return (first, "") if is_directory else (None, first)
    if _is_configuration(second) and not _is_configuration(first):
        return second, first
    if not _is_configuration(first) and not _looks_like_a_path(first):
        raise click.UsageError(
            f"neither {first} nor {second} is a configuration's folder; "
            f'put a TEXT of several words in quotes: "{first} {second}"'
        )
    return first, second


def _looks_like_a_path(word: str) -> bool:
    return "/" in word or "\\" in word or os.path.exists(word)  # noqa: PTH110 (it never raises)


@click.command("list-mods")
@_directory
@click.argument("text", metavar="[TEXT]", required=False)
@_all_option
@click.option("--custom", is_flag=True, help="Only those that the custom file adds or overrides.")
@click.option(
    "--type",
    "mod_type",
    type=click.Choice(list(records.TYPES), case_sensitive=False),
    help="As in the dialog, fixed includes any and cyclic, and variable includes any.",
)
@sites_option("Only those on a site, such as K, n or c.")
@config_path_option
@format_option("html")
def list_mods(
    directory: str | None,
    text: str | None,
    hidden: bool,
    custom: bool,
    mod_type: str | None,
    sites: Sequence[Site],
    config: str | None,
    output_format: str,
) -> None:
    """List the modifications, with masses and terms.

    DIR is a configuration's folder, or one of its files. TEXT keeps the modifications whose id,
    name or abbreviation holds it. --format html prints the details page.
    """
    directory, text = _directory_and_text(directory, text, config)
    listed = _open(directory, config)
    matching = records.select_mods(listed.chemistry, True, mod_type, sites, text)
    if custom:
        matching = [mod for mod in matching if ("mod", mod.id) in listed.own]
    mods = [mod for mod in matching if hidden or not mod.hidden]
    if output_format == "html":
        from modchem.admin.listings.page import details_page

        is_whole = not (text or custom or mod_type or sites)
        click.echo(details_page(mods, _modes(listed, hidden) if is_whole else (), listed), nl=False)
    else:
        _print_mods(listed, mods, output_format)
    if matching and not mods:
        print_note("only hidden modifications match; --all lists them")
    elif not mods:
        print_note(_why_no_mods(listed, text, custom, mod_type, sites))


def _why_no_mods(
    listed: Listed, text: str, custom: bool, mod_type: str | None, sites: Sequence[Site]
) -> str:
    if custom and listed.is_merged:
        return f"{folder.MERGED} does not say which modifications are custom; give its folder"
    conditions = []
    if text:
        conditions.append(f'has "{text}" in its id, name or abbreviation')
    if custom:
        conditions.append("comes from a custom file")
    if mod_type:
        conditions.append(f"is of the type {mod_type}")
    if sites:
        conditions.append(f"is on {' or '.join(map(str, sites))}")
    where = listed.path or "modchem's bundled file"
    reason = f"no modification in {where} {' and '.join(conditions) or 'is defined'}."
    if not text or records.select_mods(listed.chemistry, True, text=text):
        return reason
    if _looks_like_a_path(text) and not _is_configuration(text):
        return f"{reason} Nor is that a folder with {folder.STANDARD} in it."
    return reason + suggestion(text, listed.chemistry.modifications)


def _modes(listed: Listed, hidden: bool) -> list[HomologyMode]:
    return [mode for mode in listed.chemistry.homology.values() if hidden or not mode.hidden]


def _print_mods(listed: Listed, mods: Sequence[Modification], output_format: str) -> None:
    found = [
        {**records.with_terms(mod, listed.chemistry), "origin": listed.origin("mod", mod.id)}
        for mod in mods
    ]
    if output_format == "json":
        print_json(found)
    elif output_format == "tsv":
        rows = (
            [*map(mod.get, _MOD_KEYS), *map(site.get, _SITE_KEYS), mod["origin"]]
            for mod in found
            for site in mod["sites"]
        )
        print_tsv((*_MOD_KEYS, *_SITE_KEYS, "origin"), rows)
    elif found:
        deltas = [row for mod in found for row in _delta_rows(mod)]
        _print_marked(deltas, ("id (name)", "type", "sites", "mass", "accession"))


def _delta_rows(mod: Record) -> Iterator[Record]:
    """One row for each distinct delta. Each names its modification, so that grep finds it whole."""
    title = mod["id"]
    if _letters(mod["id"]) != _letters(mod["name"]):
        title += f" ({mod['name']})"
    if mod["hidden"]:
        title += " [hidden]"
    for sites, site in records.sites_by_delta(mod):
        yield {
            "id (name)": title,
            "type": mod["type"],
            "sites": sites,
            "mass": records.without_delta(mod) if site["mono_mass"] is None else site["mono_mass"],
            "accession": site["psimod"] or site["unimod"],
            "origin": mod["origin"],
        }


def _letters(name: str) -> str:
    return re.sub(r"[\s_-]", "", name).casefold()


def _print_marked(rows: Sequence[Record], keys: Sequence[str], decimals: int = 4) -> None:
    """Print a table, with a last column that marks the laboratory's own rows if there are any."""
    marks = [row["origin"] if row["origin"] in OWN else None for row in rows]
    cells = [[row[key] for key in keys] for row in rows]
    if any(marks):
        keys = (*keys, "origin")
        cells = [[*row, mark] for row, mark in zip(cells, marks, strict=True)]
    print_table(keys, cells, decimals)


def _note_if_empty(found: Sequence[Record], listed: Listed, what: str) -> None:
    if not found:
        print_note(f"{listed.path} defines no {what}")


def _listing(name: str, summary: str, *options: Callable[..., Any]) -> Callable[..., click.Command]:
    """A command that is passed `directory` and `config`, for `_open`, and an `output_format`."""

    def command(function: Callable[..., None]) -> click.Command:
        for option in reversed((_directory, *options, config_path_option, format_option())):
            function = option(function)
        text = f"{summary}\n\nDIR is a configuration's folder, or one of its files."
        return click.command(name, help=text)(function)

    return command


@_listing("list-elements", "List the elements and isotope symbols.")
def list_elements(directory: str | None, config: str | None, output_format: str) -> None:
    listed = _open(directory, config)
    found = [
        {**records.element_record(element), "origin": listed.origin("element", symbol)}
        for symbol, element in listed.chemistry.elements.items()
    ]
    if output_format != "json":
        for record in found:
            record["isotopes"] = [
                f"{round(i['mass'])}:{i['abundance']:g}" for i in record["isotopes"]
            ]
    keys = ("symbol", "atom", "mono_mass", "average_mass", "isotopes")
    if output_format == "table":
        _print_marked(found, keys, decimals=6)
    else:
        print_records(found, output_format, (*keys, "origin"))
    _note_if_empty(found, listed, "elements")


@_listing("list-amino-acids", "List the amino acid residues.")
def list_amino_acids(directory: str | None, config: str | None, output_format: str) -> None:
    listed = _open(directory, config)
    found = [records.amino_acid_record(aa) for aa in listed.chemistry.amino_acids.values()]
    shown = ("symbol", "id", "formula", "mono_mass", "average_mass")
    print_records(found, output_format, list(found[0]) if found else shown, shown, decimals=5)
    _note_if_empty(found, listed, "amino acids")


@_listing("list-markers", "List the marker ions.")
def list_markers(directory: str | None, config: str | None, output_format: str) -> None:
    listed = _open(directory, config)
    found = [records.marker_record(marker) for marker in listed.chemistry.marker_ions]
    if output_format == "table":
        rows = [
            (m["owner"], m["for"], label_text(m["label"]), m["mz"], m["neutral_loss"])
            for m in found
        ]
        print_table(("owner", "for", "label", "m/z", "loss"), rows)
    else:
        print_records(found, output_format, list(found[0]) if found else ("owner",))
    _note_if_empty(found, listed, "marker ions")


@_listing("list-homology", "List the homology search modes.", _all_option)
def list_homology(
    directory: str | None, hidden: bool, config: str | None, output_format: str
) -> None:
    listed = _open(directory, config)
    found = [
        {**records.mode_record(mode), "origin": listed.origin("mode", mode.id)}
        for mode in _modes(listed, hidden)
    ]
    if output_format != "json":
        for record in found:
            record["maps"] = " ".join(f"{aa}:{to}" for aa, to in record["maps"].items())
    if output_format == "table":
        rows = [{**r, "id": f"{r['id']} [hidden]"} if r["hidden"] else r for r in found]
        _print_marked(rows, ("id", "name", "maps"))
    else:
        print_records(found, output_format, ("id", "name", "hidden", "maps", "origin"))
    if listed.chemistry.homology and not found:
        print_note("every homology mode is hidden; --all lists them")
    else:
        _note_if_empty(found, listed, "homology modes")
