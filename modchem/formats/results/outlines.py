"""Work out many peptides from few readings.

A tag's meaning depends on its residue and on whether that ends the peptide, and on nothing else.
So ``AGGM(ox)LLSK`` and ``AVM(ox)EK`` share the *outline* ``A*M(ox)*K``. The parser reads each
outline once, and the runs of plain residues that were left out of it are simply added up.
"""

from __future__ import annotations

import functools
import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from modchem.chemistry import Formula, Site
from modchem.chemistry.elements import ElementTable
from modchem.chemistry.formula_text import hill_order, spell
from modchem.chemistry.residue_names import STANDARD_RESIDUES
from modchem.errors import ModchemError
from modchem.formats.results.wording import Knowledge, Listed, Wording
from modchem.peptides import Peptide, Tag
from modchem.peptides.doubt import rounding_of
from modchem.search.spots import spot_at

_FILLER = "O"  # stands for a run; pyrrolysine, since no search modifies it
_PLAIN = "".join(STANDARD_RESIDUES)
# After a residue or its tag, before another residue, and not inside brackets.
_RUN = re.compile(rf"(?<=[A-Z\])])([{_PLAIN}]+)(?=[A-Z])(?![^()\[\]{{}}]*[)\]}}])")
_ONLY_PLAIN = re.compile(f"[{_PLAIN}]+")
# With no engine named these may be Lutefisk's gaps, and it has a meaning of its own for O.
_MAY_BE_GAP = re.compile(r"\[(?:[0-9]{3,}\.[0-9]{1,2}|[A-Z]+)\]")
_MOST_OUTLINES = 10_000
_BITS = 24  # of each atom's count, when counts are packed into one integer
_MASK = 2**_BITS - 1


class Sighting(NamedTuple):
    """A modification on a site. Tags are equal by their chemistry, so its origin is here too."""

    tag: Tag
    site: Site | None
    is_first: bool  # on the first residue, where it may be the N-terminus's
    label: str
    fixed: bool
    resolved: bool

    @classmethod
    def of(cls, tag: Tag, site: Site | None, is_first: bool = False) -> Sighting:
        return cls(tag, site, is_first, tag.label, tag.fixed, tag.resolved)


class _Terms(dict[int, str]):
    """One atom as a formula spells it, by its count: ``C34``, ``S``, or nothing."""

    def __init__(self, atom: str, elements: ElementTable) -> None:
        self._atom, self._elements = atom, elements

    def __missing__(self, count: int) -> str:
        self[count] = spell({self._atom: count}, "plain", self._elements) if count else ""
        return self[count]


class _Letters:
    """Each plain residue inside a peptide, with the fixed modifications that it takes."""

    def __init__(self, fixed: tuple[str, ...], knowledge: Knowledge) -> None:
        peptide = knowledge.peptide(Wording(f"G{_PLAIN}G", (), None, fixed))
        residues = peptide.residues[1:-1]
        self.masses = {residue.letter: residue.mass for residue in residues}
        self.tags = {residue.letter: residue.tags for residue in residues if residue.tags}
        self.proforma = {
            ord(letter): letter + "".join(f"[{tag.proforma}]" for tag in tags)
            for letter, tags in self.tags.items()
        }
        formulas = {
            r.letter: sum((tag.formula for tag in r.tags if tag.formula), r.bare) for r in residues
        }
        self.atoms = sorted({atom for f in formulas.values() for atom in f.composition})
        self.packed = {
            letter: sum(formula.composition.get(atom, 0) << shift for atom, shift in self.shifts)
            for letter, formula in formulas.items()
        }
        self.terms = functools.cache(
            functools.partial(_Terms, elements=knowledge.chemistry.elements)
        )
        self.can_be_added = all(min(f.composition.values()) >= 0 for f in formulas.values())

    @property
    def shifts(self) -> list[tuple[str, int]]:
        return list(zip(self.atoms, itertools.count(0, _BITS)))


@dataclass(eq=False)
class Outline:
    """A peptide less its runs. `pieces` are its ProForma, cut where each run goes."""

    pieces: Sequence[str]
    mass: float
    atoms: list[tuple[_Terms, int, int]] | None  # each with its count, and its shift when packed
    charge: int | None
    sightings: frozenset[Sighting]
    resolved: bool
    rounded: Tag | None  # an unidentified mass that was printed too roughly
    free_letters: str  # the residues that have no tag
    has_free_n_term: bool
    letters: _Letters


class Reading:
    """One peptide: its `wording`, and what a table needs to know of it."""

    __slots__ = ("_peptide", "cells", "inner", "knowledge", "mass", "outline", "runs", "wording")

    def __init__(
        self, wording: Wording, outline: Outline, runs: Sequence[str], knowledge: Knowledge
    ) -> None:
        self.wording, self.outline, self.runs, self.knowledge = wording, outline, runs, knowledge
        self.inner = "".join(runs)
        self.mass = sum(map(outline.letters.masses.__getitem__, self.inner), outline.mass)
        self.cells: tuple[str, ...] | None = None  # its description, once a writer has made it
        self._peptide: Peptide | None = None

    @property
    def peptide(self) -> Peptide:
        if self._peptide is None:
            self._peptide = self.knowledge.peptide(self.wording)
        return self._peptide

    @property
    def sightings(self) -> frozenset[Sighting]:
        found = self.outline.sightings
        for letter, tags in self.outline.letters.tags.items():
            if letter in self.inner:
                found = found.union([Sighting.of(tag, Site(letter)) for tag in tags])
        return found

    @property
    def resolved(self) -> bool:
        if self.outline.letters.tags:
            return self.outline.resolved and all(seen.resolved for seen in self.sightings)
        return self.outline.resolved

    def count_free(self, letter: str) -> int:
        """How many of this residue carry no modification."""
        inner = 0 if letter in self.outline.letters.tags else self.inner.count(letter)
        return inner + self.outline.free_letters.count(letter)

    @property
    def proforma(self) -> str:
        runs, fixed = self.runs, self.outline.letters.proforma
        parts = [""] * (2 * len(runs) + 1)
        parts[::2] = self.outline.pieces
        parts[1::2] = [run.translate(fixed) for run in runs] if fixed else runs
        return "".join(parts)

    @property
    def formula(self) -> str:
        """Empty if a modification is known only by its mass."""
        atoms, letters = self.outline.atoms, self.outline.letters
        if atoms is None:
            return ""
        for letter, tags in letters.tags.items():
            if letter in self.inner and any(tag.formula is None for tag in tags):
                return ""
        packed = sum(map(letters.packed.__getitem__, self.inner))
        terms = [spelt[own + (packed >> shift & _MASK)] for spelt, own, shift in atoms]
        return " ".join(filter(None, terms))


class Outliner:
    """Makes readings, and remembers a bounded number of outlines."""

    def __init__(self, knowledge: Knowledge) -> None:
        self.knowledge = knowledge
        self._outlines: dict[tuple[object, ...], Outline | None] = {}
        self._letters: dict[tuple[str, ...], _Letters] = {}

    def read(self, wording: Wording) -> Reading:
        """Raises `ModchemError` if the wording cannot be read."""
        short, runs = _cut_string(wording) if wording.listed is None else _cut_list(wording)
        outline = self._outlines.get(short)
        if outline is None and runs and short not in self._outlines:
            if len(self._outlines) > _MOST_OUTLINES:
                self._outlines.clear()
                self._letters.clear()
            outline = self._outlines[short] = self._shared(Wording(*short), len(runs))
        if outline is None or len(outline.pieces) != len(runs) + 1:
            peptide = self.knowledge.peptide(wording)
            outline, runs = self._outline(peptide, wording, [peptide.proforma]), []
        return Reading(wording, outline, runs, self.knowledge)

    def _shared(self, short: Wording, runs: int) -> Outline | None:
        """None where the runs cannot be left out, and the whole string must be read."""
        if short.engine is None and _MAY_BE_GAP.search(short.text):
            return None
        try:
            peptide = self.knowledge.peptide(short)
            fillers = [residue for residue in peptide.residues if residue.letter == _FILLER]
        except ModchemError:
            return None
        pieces = _around_fillers(peptide.proforma)
        if len(fillers) != runs or len(pieces) != runs + 1 or any(r.tags for r in fillers):
            return None
        if _FILLER in (peptide.sequence[0], peptide.sequence[-1]):
            return None
        outline = self._outline(peptide, short, pieces)
        return outline if outline.letters.can_be_added else None

    def _outline(self, peptide: Peptide, wording: Wording, pieces: Sequence[str]) -> Outline:
        if wording.fixed not in self._letters:
            self._letters[wording.fixed] = _Letters(wording.fixed, self.knowledge)
        letters, chains = self._letters[wording.fixed], _chains(peptide)
        residues = [residue for chain in chains for residue in chain.residues]
        fillers = [r for r in residues if r.letter == _FILLER][: len(pieces) - 1]
        formula = peptide.formula
        for filler in fillers:
            formula = None if formula is None else formula - filler.bare
        sequence, found = peptide.sequence, peptide.modifications
        is_one_chain = len(chains) == 1
        sightings = frozenset(
            Sighting.of(tag, _site(sequence, at) if is_one_chain else None, at == 1)
            for at, tag in found
        )
        return Outline(
            pieces,
            peptide.mass - sum(filler.mass for filler in fillers),
            None if formula is None else _atoms(formula, letters),
            peptide.charge,
            sightings,
            peptide.resolved,
            next((tag for _, tag in found if rounding_of(tag)), None),
            "".join(residue.letter for residue in residues if not residue.tags),
            not chains[0].n_term,
            letters,
        )


def _chains(peptide: Peptide) -> Sequence[Peptide]:
    return peptide.chains if "//" in peptide.sequence else [peptide]


def _site(sequence: str, position: int | None) -> Site | None:
    return None if position is None else spot_at(sequence, position).site


def _atoms(formula: Formula, letters: _Letters) -> list[tuple[_Terms, int, int]]:
    shifts = dict(letters.shifts)
    past_all = len(shifts) * _BITS  # for an atom that no plain residue has
    return [
        (letters.terms(atom), formula.composition.get(atom, 0), shifts.get(atom, past_all))
        for atom in sorted({*formula.composition, *shifts}, key=hill_order)
    ]


def _around_fillers(proforma: str) -> list[str]:
    """Cut at each filler. A rule or an isotope label of the whole peptide allows no cut."""
    if proforma.startswith("<"):
        return [proforma]
    pieces, depth = [""], 0
    for character in proforma:
        depth += (character in "[{") - (character in "]}")
        if character == _FILLER and not depth:
            pieces.append("")
        else:
            pieces[-1] += character
    return pieces


_Short = tuple[str, Listed | None, str | None, tuple[str, ...]]


def _cut_string(wording: Wording) -> tuple[_Short, list[str]]:
    text, _, engine, fixed = wording
    if len(text) > 2 and _ONLY_PLAIN.fullmatch(text):
        return (text[0] + _FILLER + text[-1], None, engine, fixed), [text[1:-1]]
    parts = _RUN.split(text)
    if len(parts) > 1 and _precedes_peptide(parts[0]):  # (ac)AGK must keep its first residue
        parts[:2] = parts[0] + parts[1][0], parts[1][1:]
    return (_FILLER.join(parts[::2]), None, engine, fixed), parts[1::2]


@functools.lru_cache(maxsize=4096)
def _precedes_peptide(text: str) -> bool:
    return not re.search(r"[A-Z](?!\.)", re.sub(r"[(\[].*[)\]]", "", text))


def _cut_list(wording: Wording) -> tuple[_Short, list[str]]:
    text, listed, engine, fixed = wording
    last = len(text)
    kept = sorted({1, last, *(at for at, _ in listed or () if at and 0 < at < last)})
    short, runs, moved = text[:1], [], {None: None, 0: 0, 1: 1}
    for before, position in itertools.pairwise(kept):
        if run := text[before : position - 1]:
            runs.append(run)
            short += _FILLER
        short += text[position - 1]
        moved[position] = len(short)
    moved[last + 1] = len(short) + 1
    if not all(map(_ONLY_PLAIN.fullmatch, runs)) or any(at not in moved for at, _ in listed or ()):
        return wording, []
    return (short, tuple((moved[at], what) for at, what in listed or ()), engine, fixed), runs
