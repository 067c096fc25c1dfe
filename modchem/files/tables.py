"""A table in a text, mzTab, Parquet or Excel file, read by rows or by blocks of rows."""

from __future__ import annotations

import contextlib
import itertools
import operator
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from modchem.errors import ModchemError, Place
from modchem.files import binary_tables
from modchem.files.delimited import (
    DELIMITERS,
    Columns,
    Lines,
    Records,
    column_positions,
    data_records,
    find_header,
    format_row,
    format_rows,
    needs_mending,
    opening_lines,
    read_records,
    split_row,
)
from modchem.files.inputs import FilePath, Progress, place_in, read_lines
from smconfig.spelling import suggestion

BLOCK_ROWS = 1024
HEADER_SEARCH = 50  # lines of title and notes allowed above the header

_TALLEST_HEADER = 300  # lines; Byologic breaks most of its seventy headings in two
_MZTAB_METADATA = re.compile(r'[ "]*MTD"?([\t,;])')


@dataclass(frozen=True)
class Row:
    """One row: all its `cells` as written, and ``row[key]``, trimmed, empty when absent."""

    place: Place
    cells: Sequence[str]
    positions: Mapping[str, int]

    def __getitem__(self, key: str) -> str:
        position = self.positions.get(key)
        return "" if position is None else self.cells[position].strip()


class RowBlock:
    """Some rows, each at least as long as the header, and their line `numbers`.

    `cut_off` says that the last row ends the table, and was the only one to be too short.
    """

    def __init__(self, numbers: Sequence[int], rows: Sequence[list[str]], cut_off: bool) -> None:
        self.numbers, self._rows, self.cut_off = numbers, rows, cut_off

    def rows(self) -> Sequence[list[str]]:
        return self._rows

    def cells(self, columns: Sequence[int]) -> list[tuple[str, ...]]:
        """Each row's cells in two or more `columns`."""
        return list(map(operator.itemgetter(*columns), self._rows))

    def extended(self, width: int, added: Sequence[str], delimiter: str) -> list[str]:
        """Lines with `added` text after the first `width` cells, and before any others."""
        rows = self.rows()
        lines = format_rows([cells[:width] for cells in rows], delimiter)
        lines = list(map(delimiter.join, zip(lines, added, strict=True)))
        for index, cells in enumerate(rows):
            if any(cells[width:]):
                lines[index] += delimiter + format_row(filter(None, cells[width:]), delimiter)
        return lines


class _PlainBlock(RowBlock):
    """Lines with a tab between cells, no quotes, and the header's length.

    Most of a large report is never looked at, so it is not split into cells.
    """

    def __init__(self, numbers: Sequence[int], lines: Sequence[str]) -> None:
        super().__init__(numbers, (), False)
        self._lines = lines

    def rows(self) -> Sequence[list[str]]:
        return [line.split("\t") for line in self._lines]

    def cells(self, columns: Sequence[int]) -> list[tuple[str, ...]]:
        pick, splits = operator.itemgetter(*columns), max(columns) + 1
        return [pick(line.split("\t", splits)) for line in self._lines]

    def extended(self, width: int, added: Sequence[str], delimiter: str) -> list[str]:
        if delimiter != "\t" or needs_mending("\n".join(self._lines), delimiter):
            return super().extended(width, added, delimiter)
        return list(map(delimiter.join, zip(self._lines, added, strict=True)))


class Table:
    """A `header`, and what follows it, which can be read once: as `rows`, or faster as `blocks`.

    `positions` says where the wanted columns are. In a workbook, `sheet` is the sheet that is
    read, and `other_sheets` are those that hold such a table too.
    """

    def __init__(
        self, header: Sequence[str], records: Records, delimiter: str, path: FilePath
    ) -> None:
        self.header, self.delimiter, self.path = _trimmed(header), delimiter, path
        self.positions: Mapping[str, int] = {}
        self.sheet: str | None = None
        self.other_sheets: tuple[str, ...] = ()
        self._records = data_records(records, self.header, delimiter, path)
        self.rows, self.blocks = self._rows(), _blocks(self._records, len(self.header))

    def _rows(self) -> Iterator[Row]:
        for number, cells in self._records:
            padding = [""] * (len(self.header) - len(cells))
            yield Row(place_in(self.path, number), cells + padding, self.positions)


@dataclass(frozen=True)
class Wanted:
    """How to tell the header.

    It is the first early row that `is_known` accepts, or else the one that names most of
    `columns`. In a workbook, the `sheet` of that name is read. Without one, the `usual_sheets`
    are preferred, and then the first that has a header.
    """

    is_known: Callable[[Sequence[str]], bool]
    columns: Columns
    sheet: str | None = None
    usual_sheets: Sequence[str] = ()
    needed: Sequence[str] = ()  # those of `columns` to ask for if there is no header


@contextlib.contextmanager
def open_table(
    path: FilePath, columns: Columns | Sequence[str], *, progress: Progress | None = None
) -> Iterator[Table]:
    """Stream a table. Its header is the early line that names most of `columns`.

    Titles above the header, empty rows and repeated headers are skipped. Short rows are padded.

    Args:
        path: A delimited text file, gzipped or not, or ``-`` for standard input.
        columns: The headings wanted, or a mapping from each to others that it goes by. They match
            in any letter case and punctuation.
        progress: Called with the bytes read so far and the file's size.

    Yields:
        The table. Each of its `rows` gives ``row[heading]`` and ``row.place``.

    Raises:
        ModchemError: If the file cannot be read, or no early line names any of `columns`.

    >>> with open_table("examples/samples/evidence.txt", ["raw_file"]) as table:
    ...     next(table.rows)["raw_file"]
    'run1'
    """
    columns = [columns] if isinstance(columns, str) else columns
    columns = columns if isinstance(columns, Mapping) else dict.fromkeys(columns, ())
    with contextlib.closing(read_lines(path, progress)) as lines:
        start = list(opening_lines(lines, HEADER_SEARCH))
        index, delimiter = _header_naming(columns, columns, start, path)
        records = read_records(itertools.chain(start[index + 1 :], lines), delimiter, path)
        table = Table(split_row(start[index][1], delimiter), records, delimiter, path)
        table.positions = column_positions(table.header, columns)
        yield table


@contextlib.contextmanager
def find_table(path: FilePath, wanted: Wanted, progress: Progress | None = None) -> Iterator[Table]:
    """Stream the `wanted` table in the file at `path`, whose format is told by its content.

    Of an mzTab file, that is its PSM rows. `progress` is called with the bytes read and the
    file's size. Raises `ModchemError` if the file cannot be read or has no such header.
    """
    binary = binary_tables.binary_format(path)
    if wanted.sheet is not None and binary != binary_tables.WORKBOOK:
        raise ModchemError("this is no Excel workbook, so it has no sheets", place_in(path))
    if binary == binary_tables.PARQUET:
        with binary_tables.parquet_records(path, progress) as records:
            yield _table(next(records)[1], records, "\t", path)
    elif binary == binary_tables.WORKBOOK:
        with binary_tables.workbook_sheets(path) as sheets:
            yield _workbook_table(sheets, wanted, path)
    else:
        with contextlib.closing(read_lines(path, progress)) as lines:
            yield _text_table(lines, wanted, path)


def _text_table(lines: Iterator[tuple[int, str]], wanted: Wanted, path: FilePath) -> Table:
    start = list(opening_lines(lines, _TALLEST_HEADER))
    for _, text in start[:HEADER_SEARCH]:
        if metadata := _MZTAB_METADATA.match(text):
            return _mztab_table(itertools.chain(start, lines), metadata[1], path)
    known = _known_header(start, wanted, path)
    index, delimiter = known or _header_naming(wanted.columns, wanted.needed, start, path)
    header_line = start[index][1]
    if known and '"' in header_line:  # its headings may span lines
        records = read_records(itertools.chain(start[index:], lines), delimiter, path)
        return _table(next(records)[1], records, delimiter, path)
    header, rest = split_row(header_line, delimiter), itertools.chain(start[index + 1 :], lines)
    records = read_records(rest, delimiter, path)
    if delimiter != "\t" or not _are_plain([text for _, text in start[index + 1 :]], header):
        return _table(header, records, delimiter, path)
    table = Table(header, records, delimiter, path)
    table.blocks = _plain_blocks(rest, header, path)
    return table


def _header_naming(
    columns: Columns, needed: Iterable[str], start: list[tuple[int, str]], path: FilePath
) -> tuple[int, str]:
    """The index of the line that names most of `columns`, and its delimiter."""
    found = find_header([text for _, text in start[:HEADER_SEARCH]], columns)
    if found is None:
        raise _no_header(needed, place_in(path, start[0][0] if start else None))
    return found


def _no_header(needed: Iterable[str], place: Place) -> ModchemError:
    names = " or ".join(needed)
    return ModchemError(f"no header row found; the table needs a column named {names}", place)


def _are_plain(lines: Sequence[str], header: list[str]) -> bool:
    """Whether each is a row just as it stands: whole, not empty, not quoted and no header."""
    tabs = len(header) - 1
    if "\t".join(header) in lines or not all(lines) or any(map(str.isspace, lines)):
        return False
    return all([line.count("\t") == tabs and '"' not in line for line in lines])  # noqa: C419


def _plain_blocks(
    lines: Iterator[tuple[int, str]], header: list[str], path: FilePath
) -> Iterator[RowBlock]:
    while some := list(itertools.islice(lines, BLOCK_ROWS)):
        numbers, texts = zip(*some, strict=True)
        if not _are_plain(texts, header):
            records = read_records(itertools.chain(some, lines), "\t", path)
            yield from Table(header, records, "\t", path).blocks
            return
        yield _PlainBlock(numbers, texts)


def _known_header(
    start: list[tuple[int, str]], wanted: Wanted, path: FilePath
) -> tuple[int, str] | None:
    """The index of the header's first line, and its delimiter."""
    for index, (_, text) in enumerate(start[:HEADER_SEARCH]):
        for delimiter in filter(text.__contains__, DELIMITERS):
            with contextlib.suppress(ModchemError):  # a title's stray quote, or a wrong delimiter
                if wanted.is_known(next(read_records(start[index:], delimiter, path))[1]):
                    return index, delimiter
    return None


def _mztab_table(lines: Lines, delimiter: str, path: FilePath) -> Table:
    psm_lines = (line for line in lines if line[1].lstrip(' "').startswith(("PSH", "PSM")))
    records = read_records(psm_lines, delimiter, path)
    header = next(records, (0, [""]))[1]
    if header[0].strip() != "PSH":
        raise ModchemError("this mzTab file has no table of PSMs (no PSH line)", place_in(path))
    return _table(header, records, delimiter, path)


def _workbook_table(sheets: dict[str, Records], wanted: Wanted, path: FilePath) -> Table:
    if wanted.sheet is not None:
        if wanted.sheet not in sheets:
            raise ModchemError(
                f"the workbook has no sheet {wanted.sheet!r}.{suggestion(wanted.sheet, sheets)} "
                f"Its sheets are: {', '.join(sheets)}",
                place_in(path),
            )
        sheets = {wanted.sheet: sheets[wanted.sheet]}
    starts = {name: list(itertools.islice(rows, HEADER_SEARCH)) for name, rows in sheets.items()}
    headers = _best_rows(starts, wanted.is_known)
    if not headers:
        headers = _best_rows(starts, lambda row: len(column_positions(row, wanted.columns)))
    if not headers:
        raise _no_header(wanted.needed, place_in(path))
    name = next(name for name in (*wanted.usual_sheets, *headers) if name in headers)
    records = itertools.chain(starts[name][headers[name] :], sheets[name])
    header = _trimmed(next(records)[1])
    # A sheet leaves out the empty cells at a row's end.
    padded = ((number, cells + [""] * (len(header) - len(cells))) for number, cells in records)
    table = Table(header, padded, "\t", path)
    table.sheet, table.other_sheets = name, tuple(other for other in headers if other != name)
    return table


def _best_rows(
    starts: dict[str, list[tuple[int, list[str]]]], score: Callable[[Sequence[str]], int]
) -> dict[str, int]:
    """For each sheet in which any row scores, the index of the first that scores most."""
    scores = {name: [score(cells) for _, cells in rows] for name, rows in starts.items()}
    return {name: own.index(max(own)) for name, own in scores.items() if any(own)}


def _trimmed(header: Sequence[str]) -> list[str]:
    return [cell.strip() for cell in header]


def _table(header: list[str], records: Records, delimiter: str, path: FilePath) -> Table:
    header = _trimmed(header)
    first = list(itertools.islice(records, HEADER_SEARCH))
    if _has_row_names(header, [cells for _, cells in first if any(cells)]):
        header = ["", *header]
    return Table(header, itertools.chain(first, records), delimiter, path)


def _has_row_names(header: list[str], rows: list[list[str]]) -> bool:
    """R's write.table numbers the rows in a first column that has no heading.

    Comet's rows also start with a number and have a cell too many, but that cell is empty.
    """
    if not rows or any(len(cells) != len(header) + 1 for cells in rows):
        return False
    names = {cells[0] for cells in rows if cells[0].isdigit()}
    is_numbered = re.search("(?i)id$|scan|number|index|#", header[0])
    return len(names) == len(rows) and any(cells[-1] for cells in rows) and not is_numbered


def _blocks(records: Records, width: int) -> Iterator[RowBlock]:
    while some := list(itertools.islice(records, BLOCK_ROWS)):
        numbers, rows = zip(*some, strict=True)
        short = [cells for cells in rows if len(cells) < width]
        cut_off = 1 < len(rows) < BLOCK_ROWS and len(short) == 1 and short[0] is rows[-1]
        for cells in short:
            cells += [""] * (width - len(cells))
        yield RowBlock(numbers, rows, cut_off)
