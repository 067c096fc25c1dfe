"""Recognise a peptide's notation, and refuse where two readings differ in mass."""

from __future__ import annotations

import functools
import re
from collections.abc import Iterator
from typing import NamedTuple, Protocol

from modchem.chemistry import Chemistry
from modchem.chemistry.printed_mass import printed
from modchem.chemistry.residue_names import STANDARD_RESIDUES
from modchem.errors import ModchemError, ParseError
from modchem.peptides.notations.dialects import DIALECTS, PROFORMA, Dialect, TagKind
from modchem.peptides.notations.engine_syntax import Draft, Written, read_draft
from modchem.peptides.notations.proforma_syntax import UnsupportedFeature
from modchem.peptides.notations.tokens import tag_pattern
from modchem.peptides.residues import bare_mass
from modchem.peptides.structure import Molecule
from modchem.search.identify import common_sites_of

_LOWER_CASE_RESIDUE = re.compile(r"\][^\[\]a-z]*[a-z]")
_GAP = re.compile(r"[0-9]+\.[0-9]{1,2}")  # as Lutefisk prints them
_ADVICE = "name the engine that wrote it"

_TAG = tag_pattern("[({")
_N_TERMINAL_TAGS = rf"^(?:.\.)?(?!_?[A-Z])(?:{_TAG}|[^A-Z\[({{])*[A-Z]"  # with their residue
_UNREAD_BRACKET = r"[\[({].*"
# Residues that neither carry a tag nor follow a prefix such as MaxQuant's p.
_PLAIN_RUN = rf"(?<![a-z])[{STANDARD_RESIDUES}]+(?=[A-Z])"
_SHAPE = rf"({_N_TERMINAL_TAGS}|{_TAG}|{_UNREAD_BRACKET})|{_PLAIN_RUN}"


class _Parser(Protocol):
    chemistry: Chemistry

    def parse(self, text: str, engine: str | None) -> Molecule: ...
    def proforma(self, text: str) -> Molecule: ...
    def drafted(self, text: str, draft: Draft, dialect: Dialect) -> Molecule: ...


class _Candidate(NamedTuple):
    engine: str
    molecule: Molecule
    rounding: float = 0.0  # Da, of all its printed masses together
    has_gap: bool = False


def is_plainly_proforma(text: str) -> bool:
    """Whether text that is valid ProForma has no other reading. Small letters have several."""
    return not _LOWER_CASE_RESIDUE.search("]" + text)


class Recogniser:
    """Reads strings whose engine is not named.

    Plain residues weigh the same in every notation. So ``_PEPTIDEM(ox)AAK_`` is recognised as
    ``_GM(ox)GK_``, and the engine is remembered for other strings of that shape.
    """

    def __init__(self, reader: _Parser) -> None:
        self._reader = reader
        self._engine_of = functools.lru_cache(maxsize=8192)(self._engine_of_shape)

    def read(self, text: str) -> Molecule:
        if text[0] != "_" and is_plainly_proforma(text):
            try:
                return self._reader.proforma(text)
            except ModchemError:
                pass
        if engine := self._engine_of(*re.split(_SHAPE, text, flags=re.DOTALL)):
            return self._reader.parse(text, engine)
        return recognise(text, self._reader)[1]

    def _engine_of_shape(self, *parts: str | None) -> str | None:
        """None if it cannot be read, since the error should show the caller's own string."""
        stand_in = "".join(["G" if part is None else part for part in parts])
        try:
            return recognise(stand_in, self._reader)[0]
        except ModchemError:
            return None


def recognise(text: str, reader: _Parser) -> tuple[str, Molecule]:
    """The first engine whose reading all others agree with, and that reading."""
    readings: list[_Candidate] = []
    failures: list[tuple[int, ModchemError]] = []  # with how far each reading got
    try:
        readings.append(_Candidate(PROFORMA, reader.proforma(text)))
        if is_plainly_proforma(text):
            return PROFORMA, readings[0].molecule
    except ModchemError as error:
        got = error.start if isinstance(error, ParseError) else len(text)
        failures.append((2 * len(text) if isinstance(error, UnsupportedFeature) else got, error))
    readings += _engine_readings(text, reader, failures)
    if not readings:
        raise max(failures, key=lambda failure: failure[0])[1]
    return _agreed(text, readings)[:2]


def _engine_readings(
    text: str, reader: _Parser, failures: list[tuple[int, ModchemError]]
) -> Iterator[_Candidate]:
    for engine, dialect in DIALECTS.items():
        try:
            draft = read_draft(text, dialect)
        except ParseError as error:
            failures.append((error.start, error))
            continue
        if _joins_alternatives(text, dialect):
            continue
        written = [(at, tag) for at, tags in draft.tags.items() for tag in tags]
        if not all(_is_plausible(tag, 0 < at <= len(draft.letters), reader) for at, tag in written):
            continue
        if not dialect.termini_on_residues and any(_as_peaks(tag, text) for _, tag in written):
            continue
        try:
            molecule = reader.drafted(text, draft, dialect)
        except ModchemError as error:
            if not text.islower() and any(tag.kind is TagKind.LOWER_CASE for _, tag in written):
                raise _small_letters(text, error) from None
            failures.append((len(text), error))
            continue
        masses = [tag for _, tag in written if tag.kind in (TagKind.DELTA, TagKind.GAP)]
        rounding = sum(printed(tag.text).reach for tag in masses)
        yield _Candidate(engine, molecule, rounding, dialect.decimals is TagKind.GAP)


def _joins_alternatives(text: str, dialect: Dialect) -> bool:
    """``AK|AR`` is two peptides, unless flanks show that it is Spectrum Mill's sequence map."""
    return any(mark in text.strip() for mark in dialect.ignored) and text.lstrip()[0] != "("


def _as_peaks(tag: Written, text: str) -> bool:
    """Others tolerate a mass in parentheses, but PEAKS writes it, and places it its own way."""
    return tag.kind is TagKind.DELTA and text[tag.start] == "("


def _small_letters(text: str, error: ModchemError) -> ModchemError:
    return ModchemError(
        f"the small letters of {text[:60]!r} may be modified residues; {_ADVICE}. "
        f"As spectrum-mill: {error.message}"
    )


def _is_plausible(tag: Written, on_residue: bool, reader: _Parser) -> bool:
    """No modified residue is as light as glycine, and a gap holds at least two residues."""
    lightest = bare_mass("G", reader.chemistry)
    if tag.kind is TagKind.GAP:
        return bool(_GAP.fullmatch(tag.text)) and float(tag.text) > 2 * lightest - 1
    return tag.kind is not TagKind.TOTAL or not on_residue or float(tag.text) > lightest + 0.5


def _is_resolved(molecule: Molecule) -> bool:
    return molecule.resolved


def _is_everyday(molecule: Molecule) -> bool:
    return all(tag.fixed or tag.is_weightless or common_sites_of(tag) for tag in molecule.tags())


def _agreed(text: str, readings: list[_Candidate]) -> _Candidate:
    """Readings that identify every modification come first, and then those of common ones."""
    for is_likely in _is_resolved, _is_everyday:
        if any(is_likely(reading.molecule) for reading in readings):
            readings = [
                r for r in readings if is_likely(r.molecule) or r.has_gap or r.engine == PROFORMA
            ]
    first = readings[0]
    for other in readings[1:]:
        if abs(other.molecule.mass - first.molecule.mass) > max(other.rounding, 1e-6):
            raise ModchemError(
                f"{text[:60]!r} weighs {first.molecule.mass:.4f} as {first.engine} but "
                f"{other.molecule.mass:.4f} as {other.engine}; {_ADVICE}"
            )
    return first
