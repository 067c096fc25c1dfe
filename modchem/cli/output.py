"""Print results to stdout, and problems and progress to stderr."""

from __future__ import annotations

import contextlib
import json
import shutil
import sys
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import TYPE_CHECKING

import click

from modchem.errors import ModchemError, Place
from smconfig.errors import SmconfigError

if TYPE_CHECKING:
    from modchem.files.inputs import Progress

Record = Mapping[str, object]

_GAP = "  "
_NARROWEST = 8
_LONGEST_CELL = 200_000  # more than any peptide within the limits


def print_problem(place: Place | None, severity: str, message: str) -> None:
    click.echo(f"{place or 'modchem'}: {severity}: {message}", err=True)


def print_error(error: ModchemError | SmconfigError) -> None:
    if isinstance(error, SmconfigError):
        click.echo(str(error), err=True)
    else:
        print_problem(error.place, "error", error.message)


def print_json(value: object) -> None:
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
    from modchem.files.delimited import format_row

    sys.stdout.write(format_row(header) + "\n")
    for row in rows:
        sys.stdout.write(format_row(cell_text(value, 6) for value in row) + "\n")


def print_table(header: Sequence[str], rows: Sequence[Sequence[object]], decimals: int = 4) -> None:
    """Aligned columns that fit the terminal: long cells wrap, and nothing is cut off."""
    numeric = [any(isinstance(row[index], float) for row in rows) for index in range(len(header))]
    lines = [
        list(header),
        *([_printable(cell_text(value, decimals)) for value in row] for row in rows),
    ]
    widths = _fitted_widths(lines, numeric)
    lines.insert(1, ["-" * width for width in widths])
    for line in lines:
        wrapped = [_wrap(cell, width) for cell, width in zip(line, widths, strict=True)]
        for pieces in zip_longest(*wrapped, fillvalue=""):
            cells = zip(pieces, widths, numeric, strict=True)
            text = _GAP.join(c.rjust(w) if right else c.ljust(w) for c, w, right in cells)
            sys.stdout.write(text.rstrip() + "\n")


def print_fields(fields: Iterable[tuple[str, object]]) -> None:
    """One ``name  value`` line for each field that has a value."""
    shown = [(name, text) for name, value in fields if (text := cell_text(value, 6))]
    indent = max((len(name) for name, _ in shown), default=0) + len(_GAP)
    for name, text in shown:
        pieces = _wrap(_printable(text), max(_NARROWEST, _terminal_width() - indent))
        click.echo(name.ljust(indent) + ("\n" + " " * indent).join(pieces))


def cell_text(value: object, decimals: int = 4) -> str:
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


def _wrap(text: str, width: int) -> list[str]:
    return [text] if len(text) <= width else textwrap.wrap(text, width, break_on_hyphens=False)


def _terminal_width() -> int:
    # The old Windows console starts a new line when the last column is written.
    return shutil.get_terminal_size((80, 24)).columns - 1


def _fitted_widths(lines: Sequence[Sequence[str]], numeric: Sequence[bool]) -> list[int]:
    """Narrow, a character at a time, the text column where the fewest cells would newly wrap.

    Words are broken only as a last resort, since ids get copied.
    """
    room = _terminal_width() - len(_GAP) * (len(numeric) - 1)
    lengths = [[len(cell) for cell in column] for column in zip(*lines, strict=True)]
    words = [
        max(len(word) for cell in column for word in ("", *cell.split()))
        for column in zip(*lines, strict=True)
    ]
    widths = [min(max(column), max(room, _NARROWEST)) for column in lengths]
    while sum(widths) > room:
        flexible = [i for i, width in enumerate(widths) if width > _NARROWEST and not numeric[i]]
        flexible = [i for i in flexible if widths[i] > words[i]] or flexible
        if not flexible:
            break
        cost = {i: sum(n >= widths[i] for n in lengths[i]) / widths[i] ** 3 for i in flexible}
        widths[min(cost, key=cost.__getitem__)] -= 1
    return widths


@contextlib.contextmanager
def progress_bar(description: str) -> Iterator[Progress | None]:
    """Yield a ``(done, total)`` callback that draws a bar, or None when stderr is no terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress as Bar

    with Bar(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(escape(description), total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
