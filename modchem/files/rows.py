"""The plain tab-separated text that the index and the curated tables are kept in."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path

Row = dict[str, str]

SEPARATOR = " | "  # between the values of one cell


def read_rows(path: Path) -> list[Row]:
    """The rows of a file, as `parse_rows` gives them."""
    return parse_rows(path.read_text(encoding="utf-8"))


def parse_rows(text: str) -> list[Row]:
    """Rows by column name. Comments start with ``#``; empty cells at the end may be left off."""
    columns, lines = split_header(text)
    return [parse_row(line, columns) for line in lines]


def split_header(text: str) -> tuple[list[str], list[str]]:
    """A table's column names, and its rows as unparsed lines."""
    header, *lines = (line for line in text.split("\n") if line and line[0] != "#")
    return header.split("\t"), lines


def parse_row(line: str, columns: list[str]) -> Row:
    """One line's cells by column name."""
    return dict(zip(columns, line.split("\t") + [""] * len(columns), strict=False))


def values(cell: str) -> tuple[str, ...]:
    """The values of one cell."""
    return tuple(cell.split(SEPARATOR)) if cell else ()


def joined(items: Iterable[str]) -> str:
    """One cell from distinct, non-empty values, in their order."""
    tidy = (" ".join(item.replace("|", "/").split()) for item in items)
    return SEPARATOR.join(dict.fromkeys(filter(None, tidy)))


def spell_composition(atoms: Mapping[str, int]) -> str:
    """Unimod's spelling in a fixed order, so that equal compositions are equal text.

    >>> spell_composition({"O": 1, "13C": 2, "H": -1, "N": 0})
    '13C(2) H(-1) O(1)'
    """
    order = sorted(
        atoms, key=lambda symbol: (symbol.lstrip("0123456789"), symbol[0].isdigit(), symbol)
    )
    return " ".join(f"{symbol}({atoms[symbol]})" for symbol in order if atoms[symbol]) or "0"


def read_composition(cell: str) -> dict[str, int]:
    """The atoms that `spell_composition` wrote."""
    parts = (part[:-1].partition("(") for part in cell.split() if part != "0")
    return {symbol: int(count) for symbol, _, count in parts}
