"""From a string, or a sequence with placed modifications, to a `Molecule`."""

from __future__ import annotations

import functools
import numbers
import operator
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from modchem.assignment import Assignment
from modchem.chemistry import Chemistry, Formula, chosen_chemistry
from modchem.errors import ModchemError, ParseError
from modchem.limits import MAX_PEPTIDE_LENGTH
from modchem.peptides.declared import Declared, option_of, unknown_mass
from modchem.peptides.fixed import FixedModifications
from modchem.peptides.fragments import whole_charge
from modchem.peptides.notations.detection import recognise
from modchem.peptides.notations.dialects import DIALECTS, PROFORMA, Dialect, Meaning, engine_named
from modchem.peptides.notations.engine_syntax import NUMBER, Draft, read_draft
from modchem.peptides.notations.proforma import read_proforma
from modchem.peptides.notations.tag_resolution import Identifier
from modchem.peptides.spots import Spot, spot_at
from modchem.peptides.structure import GAP, Molecule, Span, Tag, signed_text
from modchem.peptides.tags import assigned_tag, formula_tag

Given = str | float | Formula | Assignment | Declared | Tag

_AS_PLACED = Dialect()  # `build` moves nothing to a terminus
_NOWHERE = Spot(GAP, False, ())


class Reader:
    """Reads peptides under one choice of chemistry, fixed and declared modifications."""

    def __init__(self, fixed: Sequence[str], ptms: Sequence[Declared], chemistry: Chemistry):
        self.chemistry = chemistry
        options = [option for ptm in ptms if (option := option_of(ptm, chemistry))]
        self._fixed = FixedModifications(fixed, (o for o in options if o.tag.fixed), chemistry)
        self._identify = functools.lru_cache(maxsize=8192)(
            Identifier(options, self._fixed, chemistry).identify
        )

    def parse(self, text: str, engine: str | None) -> Molecule:
        _check_text(text)
        if engine is None:
            return recognise(text, self)[1]
        engine = engine_named(engine)
        if engine == PROFORMA:
            return self.proforma(text)
        return self.drafted(text, read_draft(text, DIALECTS[engine]), DIALECTS[engine])

    def proforma(self, text: str) -> Molecule:
        return read_proforma(text, self._fixed, self.chemistry)

    def drafted(self, text: str, draft: Draft, dialect: Dialect) -> Molecule:
        letters = draft.letters
        tags: dict[int, list[Tag]] = {}
        for position, written in draft.tags.items():
            spot = spot_at(letters, position)
            for meaning, inside, start, end in written:
                meaning = _meaning_at(spot, meaning)
                try:
                    found = self._identify(meaning, inside, spot, dialect, len(written) == 1)
                except ModchemError as error:
                    raise ParseError(error.message, text, start, end) from None
                if not found:
                    tags.setdefault(position, [])
                for tag, movable in found:
                    own = tags.setdefault(_settled(tag, movable, position, tags, letters), [])
                    own += [] if tag.fixed and tag in own else [tag]
        chain = self._fixed.chain(letters, tags, draft.before, draft.after)
        if draft.unordered:
            chain = chain._replace(spans=tuple(Span(*ends, ()) for ends in draft.unordered))
        return Molecule((chain,), self.chemistry, (), (), draft.charge, draft.before, draft.after)

    def build(
        self,
        sequence: str,
        modifications: Iterable[tuple[int | None, Given]],
        *,
        totals: bool,
        charge: int | None,
    ) -> Molecule:
        _check_text(sequence)
        if stray := re.search("[^A-Z]", sequence):
            raise ParseError("a sequence has capital letters only", sequence, stray.start())
        tags: dict[int, list[Tag]] = {}
        unlocalised: list[Tag] = []
        for position, given in modifications:
            if position is None:
                unlocalised += self._given(given, _NOWHERE, totals=False)
                continue
            position = _checked_position(position, sequence)
            found = self._given(given, spot_at(sequence, position), totals)
            tags.setdefault(position, []).extend(found)
        chain = self._fixed.chain(sequence, tags, None, None)
        chain = chain._replace(unlocalised=tuple(unlocalised))
        return Molecule((chain,), self.chemistry, charge=whole_charge(charge) if charge else None)

    def _given(self, given: Given, spot: Spot, totals: bool) -> list[Tag]:
        if isinstance(given, Tag):
            return [given]
        if isinstance(given, Formula):
            return [formula_tag(given, self.chemistry)]
        if isinstance(given, Assignment):
            return [_verdict_tag(given, self.chemistry)]
        if isinstance(given, str | numbers.Real):
            text = given.strip() if isinstance(given, str) else signed_text(str(given))
            mass = Meaning.TOTAL if totals else Meaning.DELTA
            meaning = _meaning_at(spot, mass) if NUMBER.fullmatch(text) else Meaning.NAME
            return [tag for tag, _ in self._identify(meaning, text, spot, _AS_PLACED, False)]
        if not isinstance(given, Declared):
            raise ModchemError(f"a modification is a label, a mass or a formula, not {given!r}")
        if option := option_of(given, self.chemistry):
            return [option.tag]
        raise unknown_mass(given)


def _meaning_at(spot: Spot, meaning: Meaning) -> Meaning:
    """A mass on X is all that the gap weighs, whatever modification may weigh the same."""
    on_gap = spot.letter == GAP and not spot.terminal and spot is not _NOWHERE
    return Meaning.GAP if on_gap and meaning in (Meaning.DELTA, Meaning.TOTAL) else meaning


def _verdict_tag(verdict: Assignment, chemistry: Chemistry) -> Tag:
    if tag := assigned_tag(verdict, chemistry):
        return tag
    if verdict.mass is None:
        raise ModchemError(f'the mass of "{verdict.label}" is unknown: {verdict.reason}')
    return replace(Tag.of_mass(verdict.mass), assignment=verdict)


def _settled(
    tag: Tag, movable: Sequence[bool], position: int, tags: dict[int, list[Tag]], letters: str
) -> int:
    """The first of the places that a tag could be meant for which does not have it already."""
    if not movable:
        return position
    places = [(0 if position == 1 else len(letters) + 1) if move else position for move in movable]
    return next((at for at in places if tag not in tags.get(at, ())), places[0])


def _checked_position(position: int, sequence: str) -> int:
    if not isinstance(position, numbers.Integral) or not 0 <= position <= len(sequence) + 1:
        raise ModchemError(
            f"position {position!r} is not in {sequence[:60]}: "
            f"0 is its N-terminus and {len(sequence) + 1} its C-terminus"
        )
    return operator.index(position)


def _check_text(text: object) -> None:
    if not isinstance(text, str):
        raise ModchemError(f"a peptide is text, not {repr(text)[:60]}")
    if len(text) > MAX_PEPTIDE_LENGTH:
        limit = f"{MAX_PEPTIDE_LENGTH:,} characters"
        raise ModchemError(f"the peptide is longer than the limit of {limit}")
    if not text.strip():
        raise ModchemError("the peptide is empty")


class _Identical:
    """A cache key for values that are costly to hash. It keeps them alive, so ids stay theirs."""

    def __init__(self, values: tuple[Declared, ...]) -> None:
        self.values, self._ids = values, tuple(map(id, values))

    def __hash__(self) -> int:
        return hash(self._ids)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Identical) and self._ids == other._ids


@functools.lru_cache(maxsize=32)
def _reader(fixed: tuple[str, ...], ptms: _Identical, chemistry: Chemistry) -> Reader:
    if not all(isinstance(ptm, Declared) for ptm in ptms.values):
        raise ModchemError("ptms are a search's modifications as scan(path) returns them")
    return Reader([spec.strip() for spec in fixed], ptms.values, chemistry)


def reader_for(
    fixed: Iterable[str] | None, ptms: Iterable[Declared] | None, chemistry: Chemistry | None
) -> Reader:
    specs = (fixed,) if isinstance(fixed, str) else tuple(() if fixed is None else fixed)
    for spec in specs:
        if not isinstance(spec, str):
            raise ModchemError(f"a fixed modification is text such as Acetyl@K, not {spec!r}")
    declared = _Identical(tuple(() if ptms is None else ptms))
    return _reader(specs, declared, chosen_chemistry(chemistry))
