"""The lines and cells of delimited text as people and spreadsheets save it, read and written."""

from __future__ import annotations

import csv
import functools
import itertools
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from modchem.errors import ModchemError
from modchem.files.inputs import FilePath, place_in
from smconfig.text import plain_typography

Columns = Mapping[str, Collection[str]]  # our key -> other headings it goes by, best first
Lines = Iterable[tuple[int, str]]  # each with its number
Records = Iterator[tuple[int, list[str]]]  # each row's first line, and its cells

DELIMITERS = ("\t", ";", ",", "|")
_LONGEST_OPENING = 2**20  # characters of the header, with any title above it
_CAPITALS = re.compile("[A-Z]+")
_TALLEST_CELL = 50  # lines
_OPENS_CELL = re.compile(r'"(?:[^"]|"")*')
_CLOSES_CELL = re.compile(r'(?:[^"\t]|"")*"(?:\t|$)')
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?")
_ODD_BREAKS = "\r\v\f\x85\u2028\u2029"
_BREAKS = re.compile(f"[\t\n{_ODD_BREAKS}]")
_FORMULA_SIGNS = ("=", "+", "-", "@")  # a spreadsheet runs a cell that starts with one


def opening_lines(lines: Lines, most: int) -> Iterator[tuple[int, str]]:
    """The first of `lines`, among which the header must be: at `most` so many, and 1 Mi long."""
    size = 0
    for number, text in itertools.islice(lines, most):
        yield number, text
        if (size := size + len(text)) > _LONGEST_OPENING:
            return


def find_header(lines: Sequence[str], columns: Columns) -> tuple[int, str] | None:
    """The index of the header among `lines`, and its delimiter."""
    best, found = (0, False), None
    for index, line in enumerate(lines):
        # In a bare list of sequences, PEPTIDE is one of them.
        is_listed = index and _CAPITALS.fullmatch(line) and _CAPITALS.fullmatch(lines[index - 1])
        for delimiter in () if is_listed or len(line) > _LONGEST_OPENING else DELIMITERS:
            cells = split_row(line, delimiter)
            score = (len(column_positions(cells, columns)), sum(map(bool, cells)) > 1)
            if score[0] and score > best:
                best, found = score, (index, delimiter)
    return found


def split_row(line: str, delimiter: str) -> list[str]:
    """The cells of one line, without their quotes."""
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


def _lightly_folded(text: str) -> str:
    return re.sub(r"[\s_.\-\ufeff]+", "", text).lstrip("#").casefold()


def folded_heading(text: str) -> str:
    """What is left of a heading however R, pandas or a spreadsheet respelt it.

    R turns punctuation into dots, and puts an X before a heading that starts with any.

    >>> [folded_heading(text) for text in ("Theo. MH+ [Da]", "Theo..MH...Da.", "X.10lgP")]
    ['theomhda', 'theomhda', '10lgp']
    """
    return re.sub(r"^X(?=[.0-9])|[\W_]+", "", text).casefold()


def column_positions(header: Sequence[str], columns: Columns) -> dict[str, int]:
    """Where in `header` each key of `columns` is, under the first of its headings that is there.

    A heading that differs only in letter case and spacing wins over one that R could have made
    of it. Keys that are not in the header are left out.
    """
    backwards = list(enumerate(header))[::-1]
    close = {_lightly_folded(cell): index for index, cell in backwards}
    respelt = {folded_heading(cell): index for index, cell in backwards}
    positions = {}
    for key, others in columns.items():
        for name in (key, *others):
            index = close.get(_lightly_folded(name), respelt.get(folded_heading(name) or "?"))
            if index is not None:
                positions[key] = index
                break
    return positions


def read_records(lines: Lines, delimiter: str, path: FilePath) -> Records:
    """Split `lines` into cells. A quoted cell may span lines; one never closed is an error."""
    if delimiter == "\t":
        for number, text in _rejoined(lines):
            yield number, split_row(text, "\t")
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
            yield numbers[0], cells
            numbers.clear()
    except csv.Error as error:
        raise ModchemError(
            f"cannot read this row ({error}); check its quotes", place_in(path, numbers[0])
        ) from None


def _rejoined(lines: Lines) -> Iterator[tuple[int, str]]:
    """Join the lines of a quoted cell that spans several. A quote that never closes is text."""
    held: list[tuple[int, str]] = []
    for number, line in lines:
        if not held and '"' not in line:
            yield number, line
            continue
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


def data_records(records: Records, header: list[str], delimiter: str, path: FilePath) -> Records:
    """Leave out empty rows and repeated headers.

    Only with tabs may a row be longer than the header: elsewhere that means a lost quote, which
    has moved cells to the wrong columns, and is an error.
    """
    width = len(header)
    for record in records:
        cells = record[1]
        if not any(map(str.strip, cells)) or cells == header:
            continue
        if delimiter != "\t" and any(map(str.strip, cells[width:])):
            raise ModchemError(
                f"this row has {len(cells)} cells but the header has {width}; put quotes around "
                f"a cell that holds '{delimiter}'",
                place_in(path, record[0]),
            )
        yield record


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
    runs = text.lstrip(' "').startswith(_FORMULA_SIGNS) and len(text) > 1
    return "'" + text if runs and not _NUMBER.fullmatch(text) else text


def format_row(cells: Iterable[str], delimiter: str = "\t") -> str:
    """One line of safe cells, without its line end."""
    return delimiter.join(_quoted(safe_cell(cell), delimiter) for cell in cells)


def format_rows(rows: Sequence[Sequence[str]], delimiter: str) -> list[str]:
    """`format_row` of each of `rows`; far faster, since few rows have a cell to mend."""
    lines = list(map(delimiter.join, rows))
    if _is_safe("\n".join(lines), delimiter, len(rows), sum(map(len, rows))):
        return lines
    return [
        line if _is_safe(line, delimiter, 1, len(cells)) else format_row(cells, delimiter)
        for line, cells in zip(lines, rows, strict=True)
    ]


def _is_safe(text: str, delimiter: str, lines: int, cells: int) -> bool:
    """Whether `text`, joined from so many `lines` and `cells`, is sure to need no mending."""
    if text.count("\n") != lines - 1 or text.count(delimiter) != cells - lines:
        return False
    return not needs_mending(text, delimiter)


def needs_mending(text: str, delimiter: str) -> bool:
    """Whether lines of cells, joined as they are, may have one that `format_row` would change."""
    if any(mark in text for mark in f'"{_ODD_BREAKS}') or (delimiter != "\t" and "\t" in text):
        return True
    return any(
        sign in text and _formula_start(sign, delimiter).search(text) for sign in _FORMULA_SIGNS
    )


@functools.cache
def _formula_start(sign: str, delimiter: str) -> re.Pattern[str]:
    """`sign` where it may open a cell that is no number. It comes first, for a fast search."""
    mark, edge = re.escape(sign), re.escape(delimiter) + "\n"
    number = r"(?:[0-9]+\.?[0-9]*(?:[eE][+-]?[0-9]+)?)?" if sign in "+-" else ""
    return re.compile(f"{mark}(?<![^{edge} ]{mark})(?!(?<! {mark}){number}(?![^{edge}]))")


def _quoted(cell: str, delimiter: str) -> str:
    needed = delimiter in cell or (cell.startswith('"') if delimiter == "\t" else '"' in cell)
    return '"' + cell.replace('"', '""') + '"' if needed else cell
