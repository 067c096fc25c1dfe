"""Parquet files and Excel workbooks as rows of text. Their libraries are the extra ``tables``."""

from __future__ import annotations

import contextlib
import importlib
import itertools
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from modchem.errors import ModchemError
from modchem.files.delimited import Records
from modchem.files.inputs import FilePath, Progress, is_pipe, place_in, read_head

PARQUET, WORKBOOK = "a Parquet file", "an Excel workbook"

_BATCH_ROWS = 2048
_READ_AHEAD = 2**16  # bytes of each column; without a limit, pyarrow reads a whole row group


class MissingLibraryError(ModchemError):
    """A table's format needs a library that is not installed."""


def binary_format(path: FilePath) -> str | None:
    """`PARQUET` or `WORKBOOK`, by content; None for anything else, and for a pipe."""
    if is_pipe(path):
        return None
    head = read_head(path)
    if head.startswith(b"PAR1"):
        return PARQUET
    if head.startswith(b"PK\x03\x04"):
        with contextlib.suppress(zipfile.BadZipFile, OSError), zipfile.ZipFile(path) as archive:
            return WORKBOOK if "xl/workbook.xml" in archive.namelist() else None
    return None


def _library(name: str, what: str, path: FilePath) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError:
        raise MissingLibraryError(
            f'this is {what}; to read one, run: pip install "modchem[tables]"', place_in(path)
        ) from None


@contextlib.contextmanager
def _damage_reported(what: str, path: FilePath) -> Iterator[None]:
    """Both libraries raise errors of many classes for a damaged file."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl remarks on styles, which we do not read
            yield
    except Exception as error:
        cause = str(error).partition("\n")[0][:120] or type(error).__name__
        raise ModchemError(
            f"cannot read this as {what} ({cause}); copy or save it again", place_in(path)
        ) from None


@contextlib.contextmanager
def parquet_records(path: FilePath, progress: Progress | None) -> Iterator[Records]:
    """The column names, numbered 0, and then the rows from 1. A batch is held at a time."""
    parquet = _library("pyarrow.parquet", PARQUET, path)
    with _damage_reported(PARQUET, path):
        file = parquet.ParquetFile(path, buffer_size=_READ_AHEAD, pre_buffer=False)
    with file:
        yield itertools.chain([(0, file.schema_arrow.names)], _parquet_rows(file, path, progress))


def _parquet_rows(file: Any, path: FilePath, progress: Progress | None) -> Records:
    batches, done, size = file.iter_batches(_BATCH_ROWS, use_threads=False), 0, _size(path)
    while True:
        with _damage_reported(PARQUET, path):
            batch = next(batches, None)
            if batch is None:
                return
            columns = [_column_texts(column) for column in batch.columns]
        yield from enumerate(map(list, zip(*columns, strict=True)), done + 1)
        done += batch.num_rows
        if progress:
            progress(size * done // max(1, file.metadata.num_rows), size)


def _size(path: FilePath) -> int:
    return Path(path).stat().st_size


def _column_texts(column: Any) -> list[str]:
    """Arrow prints a single-precision number with just the digits that it holds."""
    try:
        return list(column.cast("string").fill_null("").to_pylist())
    except (NotImplementedError, ValueError):  # lists, records, and bytes that are no text
        return [_cell_text(value) for value in column.to_pylist()]


def _cell_text(value: object) -> str:
    if isinstance(value, list):
        return ";".join(map(_cell_text, value))
    return "" if value is None else str(value)


@contextlib.contextmanager
def workbook_sheets(path: FilePath) -> Iterator[dict[str, Records]]:
    """Each sheet's rows, by the sheet's name. A formula gives the value that was last saved."""
    openpyxl = _library("openpyxl", WORKBOOK, path)
    with Path(path).open("rb") as stream:  # given a name, openpyxl would judge by its suffix
        with _damage_reported(WORKBOOK, path):
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True)
        with contextlib.closing(book):
            yield {sheet.title: _sheet_rows(sheet, path) for sheet in book.worksheets}


def _sheet_rows(sheet: Any, path: FilePath) -> Records:
    sheet.reset_dimensions()  # some programs state a size of one cell
    rows = enumerate(sheet.iter_rows(values_only=True), 1)
    while True:
        with _damage_reported(WORKBOOK, path):
            some = list(itertools.islice(rows, 64))
        if not some:
            return
        for number, values in some:
            yield number, [_cell_text(value) for value in values]
