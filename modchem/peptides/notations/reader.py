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
from modchem.chemistry.printed_mass import NUMBER
from modchem.errors import ModchemError, ParseError
from modchem.limits import MAX_PEPTIDE_LENGTH
from modchem.peptides.chains import ChainBuilder
from modchem.peptides.fragments import whole_charge
from modchem.peptides.notations.detection import Recogniser
from modchem.peptides.notations.dialects import DIALECTS, PROFORMA, Dialect, TagKind, engine_named
from modchem.peptides.notations.engine_syntax import Draft, Written, read_draft
from modchem.peptides.notations.engine_tags import read_site, read_tag
from modchem.peptides.notations.proforma import ProformaReader
from modchem.peptides.structure import Molecule, Span
from modchem.search.in_context import declared_mods
from modchem.search.mods import SearchMod
from modchem.search.search import Search
from modchem.search.specs import fixed_mods
from modchem.search.spots import ANYWHERE, Spot, spot_at
from modchem.search.stated import Declared, Ptm, as_ptm
from modchem.search.tags import GAP, Tag, assigned_tag, formula_tag, signed_text

Given = str | float | Formula | Assignment | Declared | Tag

_AS_PLACED = Dialect()  # `build` moves nothing to a terminus


class Reader:
    """Reads peptides under one choice of chemistry, fixed and declared modifications."""

    def __init__(self, fixed: Sequence[str], ptms: Sequence[Ptm], chemistry: Chemistry):
        self.chemistry = chemistry
        # A variable modification of unknown mass can explain nothing, but a fixed one is an error.
        weighed = [p for p in ptms if p.fixed or (p.mass, p.assignment.formula) != (None, None)]
        declared = [mod for ptm in weighed for mod in declared_mods(ptm, chemistry)]
        always = fixed_mods(fixed, [mod for mod in declared if mod.fixed], chemistry)
        self.search = Search([*always, *(mod for mod in declared if not mod.fixed)], chemistry)
        self._builder = ChainBuilder(self.search)
        self._site = functools.lru_cache(maxsize=8192)(functools.partial(read_site, self.search))
        self._proforma = ProformaReader(self.search, self._builder)
        self._recogniser = Recogniser(self)

    def parse(self, text: str, engine: str | None) -> Molecule:
        _check_text(text)
        if engine is None:
            return self._recogniser.read(text)
        engine = engine_named(engine)
        if engine == PROFORMA:
            return self.proforma(text)
        return self.drafted(text, read_draft(text, DIALECTS[engine]), DIALECTS[engine])

    def proforma(self, text: str) -> Molecule:
        return self._proforma.read(text)

    def drafted(self, text: str, draft: Draft, dialect: Dialect) -> Molecule:
        letters = draft.letters
        sites = {}
        for position, written in draft.tags.items():
            spot = spot_at(letters, position)
            tags = tuple([(_kind_at(spot, tag.kind), tag.text) for tag in written])
            try:
                sites[position] = self._site(dialect, spot, tags)
            except ModchemError:
                self._blame_a_tag(text, written, spot, dialect)
                raise
        chain = self._builder.chain(letters, sites, draft.before, draft.after)
        if draft.unordered:
            chain = chain._replace(spans=tuple(Span(*ends, ()) for ends in draft.unordered))
        return Molecule((chain,), self.chemistry, (), (), draft.charge, draft.before, draft.after)

    def _blame_a_tag(self, text: str, written: list[Written], spot: Spot, dialect: Dialect) -> None:
        """Raise the error of the first tag that cannot be read, with a caret under it."""
        for kind, inside, start, end in written:
            try:
                read_tag(self.search, dialect, spot, _kind_at(spot, kind), inside)
            except ModchemError as error:
                raise ParseError(error.message, text, start, end) from None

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
        written: dict[int, list[tuple[TagKind, str] | SearchMod]] = {}
        unlocalised: list[Tag] = []
        for position, given in modifications:
            if position is None:
                found = read_site(self.search, _AS_PLACED, ANYWHERE, [self._given(given, ANYWHERE)])
                unlocalised += (self.search.unlocalised(m.tag, sequence) for _, m in found.mods)
                continue
            position = _checked_position(position, sequence)
            one = self._given(given, spot_at(sequence, position), totals)
            written.setdefault(position, []).append(one)
        sites = {}
        for position, tags in written.items():
            # Equal tags may differ in their labels and terms, so only text is looked up again.
            is_text = all(isinstance(tag, tuple) for tag in tags)
            read = self._site if is_text else functools.partial(read_site, self.search)
            sites[position] = read(_AS_PLACED, spot_at(sequence, position), tuple(tags))
        chain = self._builder.chain(sequence, sites, None, None)
        chain = chain._replace(unlocalised=tuple(unlocalised))
        return Molecule((chain,), self.chemistry, charge=whole_charge(charge) if charge else None)

    def _given(
        self, given: Given, spot: Spot, totals: bool = False
    ) -> tuple[TagKind, str] | SearchMod:
        if isinstance(given, str) and not NUMBER.fullmatch(given.strip()):
            return TagKind.NAME, given.strip()
        if isinstance(given, str | numbers.Real):
            kind = TagKind.TOTAL if totals else TagKind.DELTA
            return _kind_at(spot, kind), signed_text(str(given).strip())
        if isinstance(given, Tag):
            return self.search.named(given, spot)
        if isinstance(given, Formula):
            return self.search.named(formula_tag(given, self.chemistry), spot)
        if isinstance(given, Assignment):
            return self.search.named(_verdict_tag(given, self.chemistry), spot)
        if not isinstance(given, Declared):
            raise ModchemError(f"a modification is a label, a mass or a formula, not {given!r}")
        ptm = as_ptm(given)
        searched = (mod for mod in self.search.variable if mod.declared == ptm)
        return next(searched, None) or SearchMod.from_ptm(ptm, self.chemistry)


def _kind_at(spot: Spot, kind: TagKind) -> TagKind:
    """A mass on X is all that the gap weighs, whatever modification may weigh the same."""
    on_gap = spot.letter == GAP and not spot.terminal and spot is not ANYWHERE
    return TagKind.GAP if on_gap and kind in (TagKind.DELTA, TagKind.TOTAL) else kind


def _verdict_tag(verdict: Assignment, chemistry: Chemistry) -> Tag:
    if tag := assigned_tag(verdict, chemistry):
        return tag
    if verdict.mass is None:
        raise ModchemError(f'the mass of "{verdict.label}" is unknown: {verdict.reason}')
    return replace(Tag.of_mass(verdict.mass), assignment=verdict)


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


@functools.lru_cache(maxsize=32)
def _reader(fixed: tuple[str, ...], ptms: tuple[Ptm, ...], chemistry: Chemistry | None) -> Reader:
    return Reader([spec.strip() for spec in fixed], ptms, chosen_chemistry(chemistry))


def reader_for(
    fixed: Iterable[str] | None, ptms: Iterable[Declared] | None, chemistry: Chemistry | None
) -> Reader:
    specs = (fixed,) if isinstance(fixed, str) else tuple(() if fixed is None else fixed)
    for spec in specs:
        if not isinstance(spec, str):
            raise ModchemError(f"a fixed modification is text such as Acetyl@K, not {spec!r}")
    declared = () if ptms is None else tuple(map(as_ptm, ptms))
    return _reader(specs, declared, None if chemistry is None else chosen_chemistry(chemistry))
