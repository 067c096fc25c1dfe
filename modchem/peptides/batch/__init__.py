"""Masses, pI and GRAVY of many peptide strings, as numpy arrays."""

from __future__ import annotations

import functools
import itertools
import operator
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Literal

import numpy as np

from modchem.chemistry import Chemistry
from modchem.errors import ModchemError
from modchem.peptides.batch.byte_sums import SEPARATOR, Summer
from modchem.peptides.batch.measures import (
    AverageMass,
    Floats,
    Gravy,
    IsoelectricPoint,
    Mass,
    Measure,
)
from modchem.peptides.batch.pieces import PieceTable
from modchem.peptides.declared import Declared
from modchem.peptides.notations.detection import is_plainly_proforma
from modchem.peptides.notations.dialects import PROFORMA, engine_named
from modchem.peptides.notations.reader import Reader, reader_for

Errors = Literal["raise", "nan"]

_CHUNK_ROWS = 8192  # few enough for the arrays to stay in the processor's cache
_FIRST_ROWS = 512
_CHUNK_BYTES = 2**20


class BadRow(ModchemError):
    """A row of a batch that cannot be read; `index` counts from 0."""

    def __init__(self, index: int, cause: str) -> None:
        super().__init__(f"row {index}: {cause}")
        self.index, self.cause = index, cause

    def __reduce__(self) -> tuple[object, ...]:
        return BadRow, (self.index, self.cause)


def peptide_masses(
    peptides: Iterable[str],
    engine: str | None = None,
    *,
    average: bool = False,
    fixed: Iterable[str] = (),
    ptms: Iterable[Declared] = (),
    errors: Errors = "raise",
    chemistry: Chemistry | None = None,
) -> Floats:
    """Each string's `Peptide.mass`. A bad row raises, naming its index, or with ``nan`` is NaN.

    Notations other than ProForma are fast only when their `engine` is named.

    >>> peptide_masses(["PEPTIDE", "PEM[Oxidation]K", "PEBK"], errors="nan").round(4).tolist()
    [799.36, 519.2363, nan]
    """
    reader = reader_for(fixed, ptms, chemistry)
    return _batch(AverageMass if average else Mass, reader, engine).run(peptides, errors)


def peptide_pis(
    peptides: Iterable[str],
    engine: str | None = None,
    *,
    fixed: Iterable[str] = (),
    ptms: Iterable[Declared] = (),
    errors: Errors = "raise",
    chemistry: Chemistry | None = None,
) -> Floats:
    """Each string's `Peptide.pi`; the options are those of `peptide_masses`."""
    return _batch(IsoelectricPoint, reader_for(fixed, ptms, chemistry), engine).run(
        peptides, errors
    )


def peptide_gravies(
    peptides: Iterable[str],
    engine: str | None = None,
    *,
    fixed: Iterable[str] = (),
    ptms: Iterable[Declared] = (),
    errors: Errors = "raise",
    chemistry: Chemistry | None = None,
) -> Floats:
    """Each string's `Peptide.gravy`; the options are those of `peptide_masses`."""
    return _batch(Gravy, reader_for(fixed, ptms, chemistry), engine).run(peptides, errors)


class _Batch:
    """Sums most rows as bytes, and leaves the rest to the parser."""

    def __init__(self, measure: type[Measure], reader: Reader, engine: str | None) -> None:
        self._measure, self._reader = measure(reader.chemistry), reader
        self._engine = None if engine is None else engine_named(engine)
        self._summer = Summer(self._probe, self._measure.lanes, self._measure.count_bits)

    def _probe(self, text: str) -> Sequence[int] | None:
        # Which engine wrote a string can be told only from the whole of it.
        if self._engine is None and not is_plainly_proforma(text):
            return None
        try:
            molecule = self._reader.parse(text, self._engine or PROFORMA)
            return self._measure.encode(molecule, len(text)) if molecule.is_local else None
        except ModchemError:
            return None

    def run(self, peptides: Iterable[str], errors: Errors) -> Floats:
        if errors not in ("raise", "nan"):
            raise ModchemError(f'errors is "raise" or "nan", not {errors!r}')
        _check_column(peptides)
        table = self._summer.piece_table()
        values, done = np.empty(operator.length_hint(peptides)), 0
        for rows in _chunks(peptides):
            found = self._summed(rows, table)
            for index in np.flatnonzero(np.isnan(found)).tolist():
                found[index] = self._parsed(rows[index], done + index, errors)
            if done + len(rows) > len(values):
                values.resize(max(done + len(rows), done + done // 4), refcheck=False)
            values[done : done + len(rows)] = found
            done += len(rows)
        values.resize(done, refcheck=False)
        return values

    def _summed(self, rows: list[str], table: PieceTable) -> Floats:
        """NaN for each row that needs the parser."""
        try:
            joined = SEPARATOR.join(rows)
        except TypeError:
            return self._summed([row if isinstance(row, str) else "" for row in rows], table)
        if len(joined) > _CHUNK_BYTES:
            del joined
            if len(rows) == 1:
                return np.array([np.nan])
            half = len(rows) // 2
            return np.hstack([self._summed(rows[:half], table), self._summed(rows[half:], table)])
        summed = self._summer.sums(joined, len(rows), table)
        if summed is None:
            return self._summed(["" if "\0" in row else row for row in rows], table)
        values = self._measure.decode(summed[0])
        values[summed[1]] = np.nan
        return values

    def _parsed(self, text: str, index: int, errors: Errors) -> float:
        try:
            return self._measure.of(self._reader.parse(text, self._engine))
        except ModchemError as error:
            if errors == "nan":
                return np.nan
            raise BadRow(index, error.message) from None


_batch = functools.lru_cache(maxsize=16)(_Batch)


def _check_column(peptides: object) -> None:
    """A data frame would give its headings, which may well be letters of residues."""
    if isinstance(peptides, str | bytes | bytearray):
        raise ModchemError("expected many peptides, not one string; put it in a list")
    is_table = hasattr(peptides, "columns") and not hasattr(peptides, "ndim")
    if is_table or getattr(peptides, "ndim", 1) != 1 or not isinstance(peptides, Iterable):
        raise ModchemError(
            f"expected a list or one column of peptides, not this {type(peptides).__name__}"
        )


def _chunks(peptides: Any) -> Iterator[list[str]]:
    """A small chunk comes first, since its tags are all new and are looked up one by one."""
    sizes = itertools.chain([_FIRST_ROWS], itertools.repeat(_CHUNK_ROWS))
    # Arrays and data-frame columns hand over a slice far faster than they iterate.
    if isinstance(peptides, list) or (hasattr(peptides, "tolist") and hasattr(peptides, "ndim")):
        by_position, start = getattr(peptides, "iloc", peptides), 0
        while len(rows := by_position[start : start + next(sizes)]):
            start += len(rows)
            yield rows if isinstance(rows, list) else rows.tolist()
    else:
        remaining = iter(peptides)
        while rows := list(itertools.islice(remaining, next(sizes))):
            yield rows
