"""``modchem peptide``: one string's masses and properties, or the same as columns of a table."""

from __future__ import annotations

import contextlib
import re
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path

import click

from modchem.chemistry import Chemistry
from modchem.cli import output
from modchem.cli.shared import (
    config_option,
    format_option,
    refuse_as_output,
    remember_inputs,
    warn_of_code_page,
)
from modchem.errors import ModchemError
from modchem.files.delimited import Table, format_row, open_table
from modchem.files.inputs import place_in
from modchem.files.outputs import writing
from modchem.peptides import Peptide, description
from modchem.peptides.declared import Declared
from modchem.peptides.description import KEYS, Settings
from modchem.peptides.notations.dialects import ENGINES, engine_named
from modchem.peptides.notations.reader import reader_for

_TABLE_NAME = re.compile(r".*\.(?:tsv|csv|ssv|txt|psmtsv)(?:\.gz)?|-", re.IGNORECASE)
_TITLES = {"mono_mass": "monoisotopic mass", "mz": "m/z", "pi": "pI", "gravy": "GRAVY"}
_ROUGH = ("pi", "error_ppm", "gravy")  # of which more than three decimals would be noise


class _Command(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Peptides such as ``-.PEPTIDE.R`` and ``-17.027QPEPTIDE`` are not options."""
        for index, word in enumerate(args):
            is_value = index and re.fullmatch(r"--[a-z-]*|-[a-z]", args[index - 1])
            if re.match(r"-[.0-9]", word) and not is_value and "--" not in args:
                return super().parse_args(ctx, [*args[:index], *args[index + 1 :], "--", word])
        return super().parse_args(ctx, args)


def _engine(_: click.Context, __: click.Parameter, name: str | None) -> str | None:
    try:
        return name and engine_named(name)
    except ModchemError as error:
        raise click.BadParameter(error.message) from None


def _positive(_: click.Context, __: click.Parameter, mz: float | None) -> float | None:
    if mz is not None and not 0 < mz < 1e9:
        raise click.BadParameter(f"{mz} is not an m/z.")
    return mz


@click.command("peptide", cls=_Command)
@click.argument("text", required=False)
@click.option("--engine", callback=_engine, metavar="E", help=f"One of: {', '.join(ENGINES)}.")
@click.option(
    "--fixed",
    multiple=True,
    metavar="M",
    help="A fixed modification: a configuration id, or such as Carbamidomethyl@C. Repeatable.",
)
@click.option("--from", "search", metavar="FILE", help="Use this search file's modifications.")
@click.option(
    "--charge",
    type=click.IntRange(-9999, 9999),
    metavar="Z",
    help="For the m/z. In a table, only for rows that have no charge.",
)
@click.option(
    "--observed-mz",
    type=float,
    callback=_positive,
    metavar="MZ",
    help="Print the error against it.",
)
@click.option("--fragments", metavar="SERIES", help="List these ions, such as by or abcxyz.")
@click.option(
    "--input", "-i", "table", metavar="FILE", help="Add columns to this TSV or CSV; - is stdin."
)
@click.option("--column", metavar="NAME", help="The table's column of peptides.")
@click.option("-o", "--output", "target", metavar="FILE", help="Write the table here.")
@format_option()
@config_option
def command(
    text: str | None,
    engine: str | None,
    fixed: tuple[str, ...],
    search: str | None,
    charge: int | None,
    observed_mz: float | None,
    fragments: str | None,
    table: str | None,
    column: str | None,
    target: str | None,
    output_format: str,
    chemistry: Chemistry,
) -> None:
    """Weigh a peptide in any engine's notation, and write it as ProForma.

    Give one peptide as TEXT, or a table of them. Without --engine the notation is recognised,
    and refused if two readings differ in mass.
    """
    if text is not None and table is None and _TABLE_NAME.fullmatch(text):
        text, table = None, text
    if (text is None) == (table is None):
        raise click.UsageError("Give either a peptide or --input FILE.")
    if table is None and (column or target):
        raise click.UsageError("--column and --output go with --input.")
    if table is not None and (observed_mz or fragments or output_format == "json"):
        raise click.UsageError("--observed-mz, --fragments and --format json are for one peptide.")
    remember_inputs(table if table != "-" else None, search)
    refuse_as_output(target)
    settings = _settings(engine, fixed, search, charge, chemistry)
    if table is not None:
        failures = _extend_table(table, column, target, settings, output_format == "tsv")
        click.get_current_context().exit(1 if failures else 0)
    peptide = Peptide.parse(
        text or "", engine, fixed=settings.fixed, ptms=settings.ptms, chemistry=chemistry
    )
    if observed_mz and not (charge or peptide.charge):
        raise click.UsageError("--observed-mz needs --charge.")
    _print_peptide(peptide, charge, observed_mz, fragments, output_format)


def _settings(
    engine: str | None,
    fixed: tuple[str, ...],
    search: str | None,
    charge: int | None,
    chemistry: Chemistry,
) -> Settings:
    specs = [spec for text in fixed for spec in description.split_fixed(text)]
    settings = Settings(engine, specs, _scan(search, chemistry), charge, chemistry)
    reader_for(settings.fixed, settings.ptms, chemistry)  # a bad choice fails once, not each row
    return settings


def _scan(path: str | None, chemistry: Chemistry) -> tuple[Declared, ...]:
    if path is None:
        return ()
    from modchem.formats.scanner import scan

    return tuple(scan(path, chemistry=chemistry))


def _print_peptide(
    peptide: Peptide, charge: int | None, observed_mz: float | None, series: str | None, style: str
) -> None:
    record = description.summary(peptide, charge, observed_mz)
    modifications = [description.modification_record(*pair) for pair in peptide.modifications]
    peaks = peptide.isotope_pattern(charge or None) if peptide.formula is not None else ()
    sign = -1 if (charge or peptide.charge or 1) < 0 else 1
    ions = [ion._asdict() for ion in peptide.fragments(series, [sign])] if series else []
    if style == "json":
        details = {"modifications": modifications, "isotopes": [peak._asdict() for peak in peaks]}
        output.print_json({**record, "sequence": peptide.sequence, **details, "fragments": ions})
    elif style == "tsv":
        output.print_records(ions or [record], style, list(ions[0]) if ions else KEYS)
    else:
        output.print_fields(
            (_TITLES.get(key, key.replace("_", " ")), _cell(key, record[key])) for key in KEYS
        )
        _print_section(modifications, "position", "name", "mono_mass", "unimod", "psimod", "fixed")
        unit = "mz" if record["charge"] else "mass"
        _print_section([{unit: mz, "abundance": share} for mz, share in peaks], unit, "abundance")
        _print_section(ions, "series", "number", "charge", "mz")
        for found in modifications:
            if found["reason"]:
                message = f"{found['name']} is not identified: {found['reason']}"
                output.print_problem(None, "warning", message)


def _print_section(records: Sequence[Mapping[str, object]], *keys: str) -> None:
    if records:
        click.echo()
        output.print_records(records, "table", keys)


def _cell(key: str, value: object) -> str:
    return output.cell_text(value, 3 if key in _ROUGH else 6)


def _extend_table(
    path: str, column: str | None, target: str | None, settings: Settings, as_tsv: bool
) -> int:
    """Write the table with its new columns, and count the rows that could not be read."""
    warn_of_code_page(path)
    columns = description.table_columns(column)
    peptide_keys = list(columns)[: 1 if column else 2]
    with (
        _writer(target) as write,
        output.progress_bar(Path(path).name) as progress,
        open_table(path, columns, progress=progress) as table,
    ):
        if not any(key in table.positions for key in peptide_keys):
            message = f'no column is named "{peptide_keys[-1]}"; name the right one with --column'
            raise ModchemError(f"{message}: {', '.join(table.header)[:300]}", place_in(path))
        delimiter = "\t" if as_tsv else _delimiter(target, table)
        return _write_rows(
            table, peptide_keys, settings, lambda cells: write(format_row(cells, delimiter) + "\n")
        )


def _delimiter(target: str | None, table: Table) -> str:
    suffix = Path((target or "").lower().removesuffix(".gz")).suffix
    if suffix == ".csv" and table.delimiter == "\t":
        return ","
    return "\t" if suffix == ".tsv" else table.delimiter


def _write_rows(
    table: Table, peptide_keys: list[str], settings: Settings, write: Callable[[list[str]], object]
) -> int:
    keys = _added_keys(table)
    taken = {heading.casefold() for heading in table.header}
    write([*table.header, *(f"modchem_{key}" if key in taken else key for key in keys)])
    failures, width = 0, len(table.header)
    for row in table.rows:
        try:
            record = settings.row_summary(row, peptide_keys)
        except ModchemError as error:
            failures += 1
            output.print_problem(row.place, "error", error.message)
            record = {"problem": error.message.partition("\n")[0]}
        added = [_cell(key, record.get(key)) for key in keys]
        write([*row.cells[:width], *added, *filter(None, row.cells[width:])])
    return failures


def _added_keys(table: Table) -> list[str]:
    left_out = {"charge"} if "charge" in table.positions else set()
    if "observed_mz" not in table.positions:
        left_out |= {"error_da", "error_ppm"}
    return [key for key in (*KEYS, "problem") if key not in left_out]


@contextlib.contextmanager
def _writer(target: str | None) -> Iterator[Callable[[str], object]]:
    if target in (None, "-"):
        yield sys.stdout.write
    else:
        with writing(target or "") as stream:
            yield lambda text: stream.write(text.encode(errors="replace"))
