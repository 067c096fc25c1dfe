"""Draw tables and problems on a terminal, with rich. Redirected output never imports this."""

from __future__ import annotations

import functools
import os
import re
import textwrap
from collections.abc import Sequence

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

_GAP = 2
# Severities, and the statuses of an assignment.
_COLOURS = {
    "error": "bold red",
    "warning": "yellow",
    "note": "cyan",
    "assigned": "green",
    "ambiguous": "yellow",
    "unknown": "yellow",
    "conflict": "bold red",
}
_SEVERITY = re.compile(r"(?:^|: )(error|warning|note): ")
_JUDGED_COLUMNS = ("severity", "status", "assignment")


def _console(stderr: bool = False) -> Console:
    # Under NO_COLOR rich would still send bold, so it gets no styles at all.
    return Console(stderr=stderr, color_system=None if os.environ.get("NO_COLOR") else "auto")


@functools.cache
def error_console() -> Console:
    """The one console of stderr, so that a problem is printed above a running progress bar."""
    return _console(stderr=True)


def draw_problem(message: str) -> None:
    """Print to stderr with each line's severity in colour, and leave wrapping to the terminal."""
    for line in message.split("\n"):
        text = Text(line)
        if severity := _SEVERITY.search(line):
            text.stylize(_COLOURS[severity[1]], *severity.span(1))
        error_console().print(text, soft_wrap=True)


def draw_table(
    header: Sequence[str], rows: Sequence[Sequence[str]], numeric: Sequence[bool]
) -> None:
    """Print `rows` as columns, the `numeric` ones flush right, or as blocks if those cannot fit."""
    console = _console()
    columns = list(zip(header, *rows, strict=True))
    widths = _column_widths(columns, console.width - _GAP * len(header))
    if widths is None:
        for index, row in enumerate(rows):
            if index:
                console.print()
            draw_fields([(name, cell) for name, cell in zip(header, row, strict=True) if cell])
        return
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, padding=(0, _GAP - 1, 0, 0))
    for name, width, is_number in zip(header, widths, numeric, strict=True):
        table.add_column(Text(name), width=width, justify="right" if is_number else "left")
    for row in rows:
        table.add_row(*map(_cell, header, row))
    console.print(table)


def draw_fields(fields: Sequence[tuple[str, str]]) -> None:
    """Print each name in bold, and beside it its value, wrapped between words."""
    console = _console()
    indent = max((cell_len(name) for name, _ in fields), default=0) + _GAP
    room = max(console.width - indent, 1)
    for name, value in fields:
        # rich would cut a path that is longer than the line; this leaves it whole, to be copied.
        lines = textwrap.wrap(value, room, break_long_words=False, break_on_hyphens=False)
        text = _cell(name, ("\n" + " " * indent).join(lines))
        console.print(Text.assemble((name.ljust(indent), "bold"), text), soft_wrap=True)


def _cell(column: str, value: str) -> Text:
    """As `Text`, a peptide's ``[Oxidation]`` is never taken for rich's markup."""
    text = Text(value)
    word = value.partition(":")[0]
    if column in _JUDGED_COLUMNS and word in _COLOURS:
        text.stylize(_COLOURS[word], 0, len(word))
    return text


def _column_widths(columns: Sequence[Sequence[str]], room: int) -> list[int] | None:
    """Each column gets its longest word and a share of the rest; None if the words do not fit.

    Left to itself, rich narrows the widest column first, even through the middle of an id.
    """
    widths = [max(map(cell_len, " ".join(cells).split()), default=0) for cells in columns]
    spare = room - sum(widths)
    if spare < 0:
        return None
    wanted = [max(map(cell_len, cells)) - w for cells, w in zip(columns, widths, strict=True)]
    modest_first = sorted(range(len(columns)), key=wanted.__getitem__)
    for served, index in enumerate(modest_first):
        share = min(wanted[index], spare // (len(columns) - served))
        widths[index] += share
        spare -= share
    return widths
