"""``modchem peptide``: one string's masses and properties, or the same as columns of a table."""

from __future__ import annotations

import contextlib
import gc
import re
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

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
from modchem.errors import ModchemError, Place
from modchem.files.binary_tables import binary_format
from modchem.files.inputs import place_in
from modchem.files.outputs import writing
from modchem.peptides import Peptide, description
from modchem.peptides.notations.dialects import ENGINES, engine_named
from modchem.peptides.notations.spelling import STYLES
from modchem.search.specs import split_specs
from modchem.search.stated import Declared

if TYPE_CHECKING:
    from modchem.formats.results.table import ResultTable

_TABLE_NAME = re.compile(
    r".*\.(?:tsv|csv|ssv|txt|psmtsv|mztab|pin|pout|parquet|xlsx|xls|list|spectra)(?:\.gz)?|-", re.I
)
_TITLES = {"mono_mass": "monoisotopic mass", "mz": "m/z", "pi": "pI", "gravy": "GRAVY"}
_MOST_LINES = 15  # of problems, and of modifications, in the summary of a table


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
    "--spell",
    "style",
    type=click.Choice(STYLES, case_sensitive=False),
    help="Also write each peptide in this style.",
)
@click.option(
    "--input", "-i", "table", metavar="FILE", help="Add columns to this result table; - is stdin."
)
@click.option("--column", metavar="NAME", help="The column of peptides, if it is not found.")
@click.option("--modifications", metavar="NAME", help="The column that lists modifications.")
@click.option("--sheet", metavar="NAME", help="The sheet to read, in an Excel workbook.")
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
    style: str | None,
    table: str | None,
    column: str | None,
    modifications: str | None,
    sheet: str | None,
    target: str | None,
    output_format: str,
    chemistry: Chemistry,
) -> None:
    """Weigh a peptide in any engine's notation, and write it as ProForma.

    Give one peptide as TEXT. Without --engine its notation is recognised, and refused if two
    readings differ in mass.

    Or give any engine's result table, as text, mzTab, Parquet or Excel. It is written back with
    new columns, and each row is checked against the engine's own mass. The exit status is 1 if a
    row cannot be read, or disagrees.
    """
    if text is not None and table is None and _TABLE_NAME.fullmatch(text):
        text, table = None, text
    if (text is None) == (table is None):
        raise click.UsageError("Give either a peptide or --input FILE.")
    if table is None and (column or target or modifications or sheet):
        raise click.UsageError("--column, --modifications, --sheet and --output go with --input.")
    if table is not None and (observed_mz or fragments or output_format == "json"):
        raise click.UsageError("--observed-mz, --fragments and --format json are for one peptide.")
    if (target or "").lower().endswith((".xlsx", ".parquet")):
        raise click.UsageError("The output is text; name it .tsv or .csv.")
    remember_inputs(table if table != "-" else None, search)
    refuse_as_output(target)
    specs, ptms = [spec for one in fixed for spec in split_specs(one)], _scan(search, chemistry)
    if table is not None:
        from modchem.formats.results.table import read_results

        if not binary_format(table):
            warn_of_code_page(table)
        with (
            output.progress_bar(Path(table).name) as progress,
            read_results(
                table,
                column=column,
                modifications=modifications,
                engine=engine,
                fixed=specs,
                ptms=ptms,
                charge=charge,
                sheet=sheet,
                chemistry=chemistry,
                progress=progress,
            ) as results,
        ):
            unspelled = _extend_table(results, target, style, output_format == "tsv")
        if unspelled:
            output.print_problem(place_in(table), "error", f"`spelled` has gaps: {unspelled}")
        has_errors = _report(results, place_in(table))
        click.get_current_context().exit(1 if has_errors or unspelled else 0)
    peptide = Peptide.parse(text or "", engine, fixed=specs, ptms=ptms, chemistry=chemistry)
    if observed_mz and not (charge or peptide.charge):
        raise click.UsageError("--observed-mz needs --charge.")
    _print_peptide(peptide, charge, observed_mz, fragments, style, output_format)


def _scan(path: str | None, chemistry: Chemistry) -> tuple[Declared, ...]:
    if path is None:
        return ()
    from modchem.formats.scanner import scan

    return tuple(scan(path, chemistry=chemistry))


def _print_peptide(
    peptide: Peptide,
    charge: int | None,
    observed_mz: float | None,
    series: str | None,
    spelling: str | None,
    style: str,
) -> None:
    record = description.summary(peptide, charge, observed_mz)
    if spelling:
        record["spelled"] = peptide.spell(spelling)
    record["key"] = peptide.key
    modifications = [description.modification_record(*pair) for pair in peptide.modifications]
    peaks = peptide.isotope_pattern(charge or None) if peptide.formula is not None else ()
    sign = -1 if (charge or peptide.charge or 1) < 0 else 1
    ions = [ion._asdict() for ion in peptide.fragments(series, [sign])] if series else []
    if style == "json":
        details = {"modifications": modifications, "isotopes": [peak._asdict() for peak in peaks]}
        output.print_json({**record, "sequence": peptide.sequence, **details, "fragments": ions})
    elif style == "tsv":
        output.print_records(ions or [record], style, list(ions[0] if ions else record))
    else:
        output.print_fields(
            (_TITLES.get(key, key.replace("_", " ")), _cell(key, record[key])) for key in record
        )
        _print_section(modifications, "position", "name", "mono_mass", "unimod", "psimod", "fixed")
        unit = "mz" if record["charge"] else "mass"
        _print_section([{unit: mz, "abundance": share} for mz, share in peaks], unit, "abundance")
        _print_section(ions, "series", "number", "charge", "mz")
        for found in modifications:
            if found["reason"]:
                message = f"{found['name']} is not resolved: {found['reason']}"
                output.print_problem(None, "warning", message)


def _print_section(records: Sequence[Mapping[str, object]], *keys: str) -> None:
    if records:
        click.echo()
        output.print_records(records, "table", keys)


def _cell(key: str, value: object) -> str:
    return output.cell_text(value, description.decimals_for(key))


def _extend_table(
    table: ResultTable, target: str | None, style: str | None, as_tsv: bool
) -> str | None:
    """Write the table with its new columns. The result says why a peptide could not be spelt."""
    from modchem.formats.results.extended import Extension
    from modchem.formats.results.table import judged_table

    judged = judged_table(table)
    delimiter = "\t" if as_tsv else _delimiter(target, judged.file.delimiter)
    extension = Extension(judged, delimiter, style)
    with _writer(target) as write, _fewer_collections():
        for text in extension.text():
            write(text)
    return extension.unspelled


@contextlib.contextmanager
def _fewer_collections() -> Iterator[None]:
    """Rows make no cycles, and looking for some takes a tenth of a large table's time."""
    usual = gc.get_threshold()
    gc.set_threshold(200_000)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def _delimiter(target: str | None, own: str) -> str:
    suffix = Path((target or "").lower().removesuffix(".gz")).suffix
    if suffix == ".csv" and own == "\t":
        return ","
    return "\t" if suffix == ".tsv" else own


def _report(table: ResultTable, place: Place) -> bool:
    """Print the notes, each problem once, and the summary. True if any is an error."""
    summary = table.summary
    for note in table.notes:
        output.print_problem(place, "note", note)
    errors_first = sorted(summary.problems, key=lambda problem: problem.severity != "error")
    for problem in errors_first[:_MOST_LINES]:
        first, newline, rest = problem.message.partition("\n")
        count = f" ({problem.rows:,} rows like this)" if problem.rows > 1 else ""
        output.print_problem(problem.place, problem.severity, first + count + newline + rest)
    if others := sum(problem.rows for problem in errors_first[_MOST_LINES:]):
        output.print_problem(place, "note", f"{others:,} more rows have a cell under `problem`")
    click.echo(str(summary), err=True)
    shown = summary.modifications[:_MOST_LINES]
    titles = [f"{'fixed ' * found.fixed}{found.name} on {found.site}" for found in shown]
    for title, found in zip(titles, shown, strict=True):
        terms = " ".join(filter(None, (found.unimod, found.psimod))) or "no term"
        rows = f"{found.rows:,}".rjust(len(f"{shown[0].rows:,}"))
        click.echo(f"  {rows}  {title.ljust(max(map(len, titles)))}  {terms}", err=True)
    if more := len(summary.modifications) - len(shown):
        click.echo(f"  and {more:,} more, which `modchem scan` lists", err=True)
    return any(problem.severity == "error" for problem in summary.problems)


@contextlib.contextmanager
def _writer(target: str | None) -> Iterator[Callable[[str], object]]:
    if target in (None, "-"):
        yield sys.stdout.write
    else:
        with writing(target or "") as stream:
            yield lambda text: stream.write(text.encode(errors="replace"))
