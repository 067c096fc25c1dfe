"""Delimited tables as people and spreadsheets save them, and cells that stay text."""

from __future__ import annotations

import contextlib
import csv
import itertools
import re
from collections.abc import Collection, Generator, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from modchem.errors import ModchemError, Place
from modchem.files.inputs import FilePath, Progress, place_in, read_lines
from smconfig.text import plain_typography

Columns = Mapping[str, Collection[str]]  # our key -> other headings it goes by, best first

_DELIMITERS = ("\t", ";", ",", "|")
_HEADER_SEARCH = 50  # lines of title and notes allowed above the header
_LONGEST_OPENING = 2**20  # characters of those lines, and of the header
_CAPITALS = re.compile("[A-Z]+")
_TALLEST_CELL = 50  # lines
_OPENS_CELL = re.compile(r'"(?:[^"]|"")*')
_CLOSES_CELL = re.compile(r'(?:[^"\t]|"")*"(?:\t|$)')
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?")
_BREAKS = re.compile(r"[\t\r\n\v\f\x85\u2028\u2029]")


@dataclass(frozen=True)
class Row:
    """One row: all its `cells` as written, and ``row[key]``, trimmed, empty when absent."""

    place: Place
    cells: Sequence[str]
    positions: Mapping[str, int]

    def __getitem__(self, key: str) -> str:
        position = self.positions.get(key)
        return "" if position is None else self.cells[position].strip()


@dataclass(frozen=True)
class Table:
    """A header, where our columns are in it, and the rows, which can be read once."""

    header: Sequence[str]
    delimiter: str
    positions: Mapping[str, int]
    rows: Iterator[Row]


@contextlib.contextmanager
def open_table(
    path: FilePath, columns: Columns | Sequence[str], *, progress: Progress | None = None
) -> Iterator[Table]:
    """Stream a table. Its header is the early line that names most of `columns`.

    `columns` are headings, or map each to others that it goes by. They match in any letter case
    and punctuation. Titles above the header, empty rows and repeated headers are skipped, and
    short rows are padded.
    """
    columns = [columns] if isinstance(columns, str) else columns
    columns = columns if isinstance(columns, Mapping) else dict.fromkeys(columns, ())
    with contextlib.closing(read_lines(path, progress)) as lines:
        start = list(_opening(lines))
        found = find_header([text for _, text in start], columns)
        if found is None:
            raise ModchemError(
                f"no header row found; the table needs a column named {' or '.join(columns)}",
                place_in(path, start[0][0] if start else None),
            )
        index, delimiter = found
        header = [cell.strip() for cell in split_row(start[index][1], delimiter)]
        positions = _positions(header, columns)
        records = _records(itertools.chain(start[index + 1 :], lines), delimiter, path)
        yield Table(header, delimiter, positions, _rows(records, header, positions, delimiter))


def _opening(lines: Iterator[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    size = 0
    for number, text in itertools.islice(lines, _HEADER_SEARCH):
        yield number, text
        if (size := size + len(text)) > _LONGEST_OPENING:
            return


def find_header(lines: Sequence[str], columns: Columns) -> tuple[int, str] | None:
    """The index of the header among `lines`, and its delimiter."""
    best, found = (0, False), None
    for index, line in enumerate(lines):
        # In a bare list of sequences, PEPTIDE is one of them.
        is_listed = index and _CAPITALS.fullmatch(line) and _CAPITALS.fullmatch(lines[index - 1])
        for delimiter in () if is_listed or len(line) > _LONGEST_OPENING else _DELIMITERS:
            cells = split_row(line, delimiter)
            score = (len(_positions(cells, columns)), sum(map(bool, cells)) > 1)
            if score[0] and score > best:
                best, found = score, (index, delimiter)
    return found


def split_row(line: str, delimiter: str) -> list[str]:
    if delimiter == "\t":  # engines write quotes as they are; spreadsheets wrap whole cells
        cells = line.split("\t")
        return [_unquoted(cell) for cell in cells] if '"' in line else cells
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return [line]


def _unquoted(cell: str) -> str:
    wrapped = len(cell) > 1 and cell[0] == cell[-1] == '"'
    return cell[1:-1].replace('""', '"') if wrapped else cell


def _heading(text: str) -> str:
    return re.sub(r"[\s_.\-\ufeff]+", "", text).lstrip("#").casefold()


def _positions(header: Sequence[str], columns: Columns) -> dict[str, int]:
    first = {_heading(cell): index for index, cell in reversed(list(enumerate(header)))}
    positions = {}
    for key, others in columns.items():
        present = [first[name] for name in map(_heading, (key, *others)) if name in first]
        if present:
            positions[key] = present[0]
    return positions


def _records(
    lines: Iterable[tuple[int, str]], delimiter: str, path: FilePath
) -> Generator[tuple[Place, list[str]]]:
    if delimiter == "\t":
        yield from ((place_in(path, n), split_row(text, "\t")) for n, text in _rejoined(lines))
        return
    numbers: list[int] = []  # the lines of the current record: a quoted cell may span several

    def texts() -> Iterator[str]:
        for number, line in lines:
            numbers.append(number)
            yield line + "\n"

    try:
        for cells in csv.reader(texts(), delimiter=delimiter, skipinitialspace=True):
            if len(numbers) > 1 and cells[-1].endswith("\n"):
                raise csv.Error("a quote is never closed")
            yield place_in(path, numbers[0]), cells
            numbers.clear()
    except csv.Error as error:
        raise ModchemError(
            f"cannot read this row ({error}); check its quotes", place_in(path, numbers[0])
        ) from None


def _rejoined(lines: Iterable[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """Join the lines of a quoted cell that spans several. A quote that never closes is text."""
    held: list[tuple[int, str]] = []
    for number, line in lines:
        if held and _CLOSES_CELL.match(line):
            number, line = held[0][0], "\n".join([*(text for _, text in held), line])
            held = []
        elif (
            held and "\t" not in line and len(held) < _TALLEST_CELL and len(line) < _LONGEST_OPENING
        ):
            held.append((number, line))
            continue
        yield from held
        held = (
            [(number, line)]
            if '"' in line and _OPENS_CELL.fullmatch(line.rpartition("\t")[2])
            else []
        )
        if not held:
            yield number, line
    yield from held


def _rows(
    records: Iterable[tuple[Place, list[str]]],
    header: list[str],
    positions: Mapping[str, int],
    delimiter: str,
) -> Iterator[Row]:
    width = len(header)
    for place, cells in records:
        if not any(map(str.strip, cells)) or cells == header:
            continue
        if delimiter != "\t" and any(map(str.strip, cells[width:])):
            raise ModchemError(
                f"this row has {len(cells)} cells but the header has {width}; put quotes around "
                f"a cell that holds '{delimiter}'",
                place,
            )
        yield Row(place, cells + [""] * (width - len(cells)), positions)


def number_text(text: str) -> str | None:
    """A number with its printed digits, a decimal point and a plain minus; None if no number.

    >>> number_text(" \u221217,0265 ")
    '-17.0265'
    """
    plain = plain_typography(text).strip().removeprefix("'")
    return plain.replace(",", ".") if plain.isascii() and _NUMBER.fullmatch(plain) else None


def safe_cell(text: str) -> str:
    """Keep a cell on its line, and keep a spreadsheet from running it. Numbers stay numbers."""
    text = _BREAKS.sub(" ", text)
    runs = text.lstrip(' "').startswith(("=", "+", "-", "@")) and len(text) > 1
    return "'" + text if runs and not _NUMBER.fullmatch(text) else text


def format_row(cells: Iterable[str], delimiter: str = "\t") -> str:
    """One line of safe cells, without its line end."""
    return delimiter.join(_quoted(safe_cell(cell), delimiter) for cell in cells)


def _quoted(cell: str, delimiter: str) -> str:
    needed = delimiter in cell or (cell.startswith('"') if delimiter == "\t" else '"' in cell)
    return '"' + cell.replace('"', '""') + '"' if needed else cell
