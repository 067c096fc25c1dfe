"""Print results to stdout, and problems and progress to stderr."""

from __future__ import annotations

import contextlib
import json
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

import click

from modchem.errors import ModchemError, Place
from smconfig.errors import Problem, SmconfigError

if TYPE_CHECKING:
    from modchem.files.inputs import Progress

Record = Mapping[str, object]

_GAP = "  "
_WIDEST_COLUMN = 100  # a longer cell shifts the rest of its own row, and no other row
_LONGEST_CELL = 200_000  # more than any peptide within the limits


def print_problem(place: Place | None, severity: str, message: str) -> None:
    """Print ``file:line: severity: message`` to stderr; without a place, ``modchem:`` leads."""
    _print_to_stderr(f"{place or 'modchem'}: {severity}: {message}")


def print_problems(problems: Iterable[Problem]) -> None:
    """Print a configuration's findings to stderr, each with its place, severity and code."""
    for problem in problems:
        _print_to_stderr(str(problem))


def print_error(error: ModchemError | SmconfigError) -> None:
    """Print one of our errors to stderr, with its place."""
    if isinstance(error, SmconfigError):
        _print_to_stderr(str(error))
    else:
        print_problem(error.place, "error", error.message)


def print_note(message: str) -> None:
    """Print to stderr a remark that is neither a result nor a problem."""
    _print_to_stderr(f"note: {message}")


def _print_to_stderr(text: str) -> None:
    if sys.stderr is not None and sys.stderr.isatty():
        from modchem.cli import terminal

        terminal.draw_problem(text)
    else:
        click.echo(text, err=True)


def print_json(value: object) -> None:
    """Print indented JSON, in ASCII."""
    click.echo(json.dumps(value, indent=2, allow_nan=False))


def print_records(
    records: Sequence[Record],
    output_format: str,
    keys: Sequence[str],
    table_keys: Sequence[str] | None = None,
    decimals: int = 4,
) -> None:
    """JSON gets whole records, TSV the `keys`, and a table the `table_keys` if they differ."""
    if output_format == "json":
        print_json(records)
    elif output_format == "tsv":
        print_tsv(keys, ([record.get(key) for key in keys] for record in records))
    else:
        shown = table_keys or keys
        print_table(shown, [[record.get(key) for key in shown] for record in records], decimals)


def print_tsv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print tab-separated rows that a spreadsheet reads as text and numbers, never as formulas."""
    from modchem.files.delimited import format_row

    sys.stdout.write(format_row(header) + "\n")
    for row in rows:
        sys.stdout.write(format_row(cell_text(value, 6) for value in row) + "\n")


def print_table(header: Sequence[str], rows: Sequence[Sequence[object]], decimals: int = 4) -> None:
    """Print aligned columns, with floats rounded to `decimals`. No id, word or path is broken.

    Redirected output has one line for each row. On a terminal, long cells wrap between words,
    and if the columns still cannot fit, each row is printed as a block of fields.
    """
    numeric = [any(isinstance(row[index], float) for row in rows) for index in range(len(header))]
    cells = [[_printable(cell_text(value, decimals)) for value in row] for row in rows]
    if sys.stdout.isatty():
        from modchem.cli import terminal

        terminal.draw_table(header, cells, numeric)
        return
    widths = [
        max(len(cell) for cell in ("", *column) if len(cell) <= _WIDEST_COLUMN)
        for column in zip(header, *cells, strict=True)
    ]
    for line in (header, ["-" * width for width in widths], *cells):
        padded = (
            cell.rjust(width) if is_number else cell.ljust(width)
            for cell, width, is_number in zip(line, widths, numeric, strict=True)
        )
        sys.stdout.write(_GAP.join(padded).rstrip() + "\n")


def print_fields(fields: Iterable[tuple[str, object]]) -> None:
    """Print a ``name  value`` line for each field that has a value; a terminal wraps long ones."""
    shown = [(name, _printable(text)) for name, value in fields if (text := cell_text(value, 6))]
    if sys.stdout.isatty():
        from modchem.cli import terminal

        terminal.draw_fields(shown)
        return
    width = max((len(name) for name, _ in shown), default=0)
    for name, text in shown:
        click.echo(name.ljust(width) + _GAP + text)


def cell_text(value: object, decimals: int = 4) -> str:
    """A value as a table shows it.

    >>> cell_text([15.994915, True])
    '15.9949, yes'
    """
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{round(value, decimals) + 0.0:.{decimals}f}"  # adding zero turns -0.0 into 0.0
    if isinstance(value, list | tuple):
        return ", ".join(cell_text(item, decimals) for item in value)
    return str(value)


def _printable(text: str) -> str:
    text = text if len(text) <= _LONGEST_CELL else text[:_LONGEST_CELL] + "..."
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


@contextlib.contextmanager
def progress_bar(description: str) -> Iterator[Progress | None]:
    """Yield a ``(done, total)`` callback that draws a bar, or None when stderr is no terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.markup import escape
    from rich.progress import Progress as Bar

    from modchem.cli.terminal import error_console

    with Bar(console=error_console(), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(escape(description), total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
