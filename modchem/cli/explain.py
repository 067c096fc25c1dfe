"""Commands that explain: show, diff and mass."""

from __future__ import annotations

import sys
from collections.abc import Sequence

import click

from modchem.admin.listings import records
from modchem.admin.listings.marker_labels import label_text
from modchem.admin.listings.records import Record
from modchem.chemistry import Chemistry
from modchem.cli.output import (
    cell_text,
    print_fields,
    print_json,
    print_records,
    print_table,
    print_tsv,
)
from modchem.cli.shared import (
    config_option,
    config_path,
    config_path_option,
    format_option,
    note_unused_folder,
    warn_of_flaws,
)

_PARTS = ("sites", "cycles", "marker_ions", "isotopes", "maps")


@click.command()
@click.argument("name", metavar="ID")
@config_path_option
@format_option("xml")
@click.argument("directory", metavar="[DIR]", required=False)
def show(name: str, config: str | None, output_format: str, directory: str | None) -> None:
    """Show everything about one definition.

    ID names a modification, a homology mode, an element or an amino acid. DIR is the same as
    --config DIR. With --format xml, the definition is printed as it stands in the merged file.
    """
    from modchem.admin.listings.descriptions import as_xml, describe
    from modchem.chemistry.configuration import open_configuration

    if directory is None:
        note_unused_folder("config")
    configuration = open_configuration(directory or config_path(config))
    if output_format == "xml":
        click.echo("\n".join(as_xml(name, configuration)))
        return
    first, *others = found = describe(name, configuration)
    if output_format == "json":
        print_json({**first, "also": others})
    elif output_format == "tsv":
        print_tsv(("field", "value"), (pair for record in found for pair in _flattened(record)))
    else:
        for record in found:
            click.echo(nl=record is not first)
            _print_definition(record)


def _flattened(value: object, name: str = "") -> list[tuple[str, object]]:
    if not isinstance(value, dict | list):
        return [(name, value)]
    items = value.items() if isinstance(value, dict) else enumerate(value, 1)
    return [pair for key, item in items for pair in _flattened(item, f"{name} {key}".strip())]


def _print_definition(record: Record) -> None:
    print_fields(
        (key.replace("_", " "), value)
        for key, value in record.items()
        if key not in _PARTS and value
    )
    sites = [records.site_row(site) for site in record.get("sites", ())]
    _print_part(("site", "formula", "mono", "average", "PSI-MOD", "notes"), sites)
    cycles = [(c["n"], c["mods"] or "no modification") for c in record.get("cycles", ())]
    _print_part(("cycle", "applies"), cycles)
    markers = [_marker_row(marker) for marker in record.get("marker_ions", ())]
    _print_part(("marker", "for", "formula", "m/z", "loss", "bonus", "penalty", "hiCID"), markers)
    isotopes = [(str(i["mass"]), str(i["abundance"])) for i in record.get("isotopes", ())]
    _print_part(("isotope", "abundance"), isotopes)
    _print_part(("aa", "to"), list(record.get("maps", {}).items()))


def _marker_row(marker: Record) -> tuple[object, ...]:
    facts = (marker[key] for key in ("for", "formula", "mz", "neutral_loss"))
    scores = (f"{marker[key]:g}" for key in ("bonus", "penalty"))
    return label_text(marker["label"]), *facts, *scores, marker["hi_cid"] or None


def _print_part(header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    if rows:
        click.echo()
        print_table(header, rows)


@click.command()
@click.argument("old")
@click.argument("new")
@format_option()
def diff(old: str, new: str, output_format: str) -> None:
    """Show what differs in meaning between two configurations.

    OLD and NEW are files or folders. Exit status 1 means that they differ.
    """
    from modchem.admin.listings.differences import KEYS, differences
    from modchem.chemistry.configuration import open_configuration

    both = open_configuration(old), open_configuration(new)
    for configuration in both:
        warn_of_flaws(configuration.usable_chemistry())
    found = differences(*both)
    if output_format != "table":
        print_records(found, output_format, KEYS)
    else:
        click.echo("\n".join(_difference_lines(found)) or "no differences in meaning")
    sys.exit(1 if found else 0)


def _difference_lines(found: list[Record]) -> list[str]:
    lines, heading = [], None
    for row in found:
        if heading != (heading := f"{row['change']:8}{row['kind']} {row['id']}"):
            lines.append(heading)
        if row["field"]:
            was, now = (
                "(none)" if row[k] is None else cell_text(row[k], 5) or '""' for k in ("old", "new")
            )
            text = f"{row['field']}: {was} -> {now}"
            lines.append(click.wrap_text(text, initial_indent=" " * 10, subsequent_indent=" " * 12))
    return lines


@click.command()
@click.argument("words", metavar="FORMULA", nargs=-1, required=True)
@config_option
@format_option()
def mass(words: tuple[str, ...], chemistry: Chemistry, output_format: str) -> None:
    """Weigh a formula, in any spelling.

    For example "C2 H3 N1 O1", C2H3NO, "H(3) 13C(6)", "(13)C 6 H 3", [13C6]C-6,
    "Cx(6) C(-6)" or "Hex(1) HexNAc(1)".
    """
    from modchem.admin.typed_formulas import read_formula

    formula = read_formula(" ".join(words), chemistry.elements)
    record = {"formula": str(formula), **records.masses(formula)}
    if output_format == "json":
        print_json(record)
    else:
        print_records([record], output_format, list(record), decimals=6)
