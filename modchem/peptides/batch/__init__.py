"""Masses, pI and GRAVY of many peptide strings, as numpy arrays."""

from __future__ import annotations

import functools
import itertools
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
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
from modchem.peptides.doubt import rounded_mass_problem, rounding_of
from modchem.peptides.notations.detection import is_plainly_proforma
from modchem.peptides.notations.dialects import PROFORMA, engine_named
from modchem.peptides.notations.reader import Reader, reader_for
from modchem.peptides.structure import Molecule
from modchem.search.stated import Declared

Errors = Literal["raise", "nan"]
Doubt = Literal["keep", "nan", "raise"]

_CHUNK_ROWS = 8192  # few enough for the arrays to stay in the processor's cache
_FIRST_ROWS = 512
_CHUNK_BYTES = 2**20


class BadRow(ModchemError):
    """A string that `peptide_masses`, `peptide_pis` or `peptide_gravies` cannot read.

    Attributes:
        index: Its place among the strings, from 0.
        cause: The reason, without the index.

    >>> print(BadRow(2, "the peptide is empty"))
    row 2: the peptide is empty
    """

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
    doubt: Doubt = "keep",
    chemistry: Chemistry | None = None,
) -> Floats:
    """The neutral mass of each string in `peptides`, as a numpy array.

    Args:
        peptides: A list, an array, a data frame's column or any other iterable of strings.
        engine: As for `Peptide.parse`. A notation other than ProForma is fast only if it is named.
        average: Give average masses in place of monoisotopic ones.
        fixed: The search's fixed modifications, such as ``"Carbamidomethyl@C"``.
        ptms: The search's own modifications, as `scan` gives them.
        errors: What a row that cannot be read does: ``"raise"``, or give ``"nan"``.
        doubt: What a mass that is in doubt does: a rounded one that stays unidentified, as in
            ``n[305]``, or one whose tag has a `Tag.problem`. ``"keep"`` takes it as it stands,
            ``"nan"`` gives NaN, and ``"raise"`` raises.
        chemistry: From `load`. The default is the bundled standard file.

    Raises:
        BadRow: A row cannot be read, or is in doubt. It names the row's index.
        ModchemError: Another argument is wrong.

    >>> peptide_masses(["PEPTIDE", "PEM[Oxidation]K", "PEBK"], errors="nan").round(4).tolist()
    [799.36, 519.2363, nan]
    >>> peptide_masses(["n[43]AK", "n[305]AK"], "msfragger", doubt="nan").round(4).tolist()
    [259.1532, nan]
    """
    if doubt not in ("keep", "nan", "raise"):
        raise ModchemError(f'doubt is "keep", "nan" or "raise", not {doubt!r}')
    reader = reader_for(fixed, ptms, chemistry)
    return _batch(AverageMass if average else Mass, reader, engine, doubt).run(peptides, errors)


def peptide_pis(
    peptides: Iterable[str],
    engine: str | None = None,
    *,
    fixed: Iterable[str] = (),
    ptms: Iterable[Declared] = (),
    errors: Errors = "raise",
    chemistry: Chemistry | None = None,
) -> Floats:
    """The isoelectric point of each string in `peptides`, as a numpy array.

    `engine`, `fixed`, `ptms`, `errors` and `chemistry`, and the errors that it raises, are as
    for `peptide_masses`.

    >>> peptide_pis(["PEPTIDE", "AKR"]).round(1).tolist()
    [3.9, 11.0]
    """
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
    """The mean hydropathy of each string in `peptides`, as a numpy array.

    `engine`, `fixed`, `ptms`, `errors` and `chemistry`, and the errors that it raises, are as
    for `peptide_masses`.

    >>> peptide_gravies(["AI", "KR"]).round(2).tolist()
    [3.15, -4.2]
    """
    return _batch(Gravy, reader_for(fixed, ptms, chemistry), engine).run(peptides, errors)


def proforma_measurer(
    measure: type[Measure], chemistry: Chemistry
) -> Callable[[list[str]], Floats]:
    """A function that gives the `measure` of ProForma strings, and NaN for a bad one.

    It remembers tags from call to call, which suits a stream of short lists, but only one thread.
    """
    batch = _batch(measure, reader_for((), (), chemistry), PROFORMA)
    return functools.partial(batch.run, errors="nan", table=batch.piece_table())


class _Batch:
    """Sums most rows as bytes, and leaves the rest to the parser."""

    def __init__(
        self, measure: type[Measure], reader: Reader, engine: str | None, doubt: Doubt = "keep"
    ) -> None:
        self._measure, self._reader, self._doubt = measure(reader.chemistry), reader, doubt
        self._engine = None if engine is None else engine_named(engine)
        self._summer = Summer(self._probe, self._measure.lanes, self._measure.count_bits)

    def _probe(self, text: str) -> Sequence[int] | None:
        # Which engine wrote a string can be told only from the whole of it.
        if self._engine is None and not is_plainly_proforma(text):
            return None
        try:
            molecule = self._reader.parse(text, self._engine or PROFORMA)
            if not molecule.is_local or self._doubt_of(molecule):
                return None
            return self._measure.encode(molecule, len(text))
        except ModchemError:
            return None

    def _doubt_of(self, molecule: Molecule) -> str | None:
        for tag in molecule.tags() if self._doubt != "keep" else ():
            if tag.problem or rounding_of(tag):
                return tag.problem or rounded_mass_problem(tag)
        return None

    def piece_table(self) -> PieceTable:
        return self._summer.piece_table()

    def run(
        self, peptides: Iterable[str], errors: Errors, table: PieceTable | None = None
    ) -> Floats:
        if errors not in ("raise", "nan"):
            raise ModchemError(f'errors is "raise" or "nan", not {errors!r}')
        _check_column(peptides)
        table = table or self.piece_table()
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
            molecule = self._reader.parse(text, self._engine)
            value = self._measure.of(molecule)
        except ModchemError as error:
            if errors == "nan":
                return np.nan
            raise BadRow(index, error.message) from None
        doubtful = self._doubt_of(molecule)
        if doubtful and self._doubt == "raise":
            raise BadRow(index, doubtful)
        return np.nan if doubtful else value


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
