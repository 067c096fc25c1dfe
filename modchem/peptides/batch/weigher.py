"""A faster way to what `Peptide` tells of a table's rows. This module is there only for speed.

A tag's meaning depends on its residue and on whether that ends the peptide, and on nothing else.
So ``AGGM(ox)LLSK`` and ``AVM(ox)EK`` share the *skeleton* ``A*M(ox)*K``. The parser reads each
skeleton once, and the runs of plain residues that were left out of it are simply added up.
Callers see none of that: a `WeighedPeptide` always equals its `peptide`, and a test holds it so.
"""

from __future__ import annotations

import functools
import itertools
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from modchem.chemistry import Chemistry, Formula, Site
from modchem.chemistry.elements import ElementTable
from modchem.chemistry.formula_text import hill_order, spell
from modchem.chemistry.residue_names import STANDARD_RESIDUES
from modchem.errors import ModchemError
from modchem.peptides import Peptide, Tag
from modchem.peptides.batch.weighed import Listed, PlacedTag, WrittenPeptide, placed_tags
from modchem.peptides.structure import Residue
from modchem.search.atoms import is_isotope_label

_FILLER = "O"  # stands for a run; pyrrolysine, since no search modifies it
# After a residue or its tag, before another residue, and not inside brackets.
_RUN = re.compile(rf"(?<=[A-Z\])])([{STANDARD_RESIDUES}]+)(?=[A-Z])(?![^()\[\]{{}}]*[)\]}}])")
_ONLY_PLAIN = re.compile(f"[{STANDARD_RESIDUES}]+")
# With no engine named these may be Lutefisk's gaps, and it has a meaning of its own for O.
_MAY_BE_GAP = re.compile(r"\[(?:[0-9]{3,}\.[0-9]{1,2}|[A-Z]+)\]")
_MOST_SKELETONS = 10_000

Read = Callable[[WrittenPeptide], Peptide]


class WeighedPeptide:
    """A peptide as it was `written`, with its `mass`, its own `charge`, and its `tags`."""

    __slots__ = ("_inner", "_peptide", "_read", "_runs", "_skeleton", "mass", "tags", "written")

    def __init__(
        self, written: WrittenPeptide, skeleton: _Skeleton, runs: Sequence[str], read: Read
    ) -> None:
        self.written, self._skeleton, self._runs, self._read = written, skeleton, runs, read
        self._peptide: Peptide | None = None
        self._inner, letters = "".join(runs), skeleton.letters
        self.mass = sum(map(letters.masses.__getitem__, self._inner), skeleton.mass)
        self.tags = skeleton.tags
        for letter, tags in letters.tags.items():
            if letter in self._inner and not tags <= self.tags:
                self.tags |= tags

    @property
    def peptide(self) -> Peptide:
        """The whole `Peptide`, which is read only when it is asked for."""
        if self._peptide is None:
            self._peptide = self._read(self.written)
        return self._peptide

    @property
    def charge(self) -> int | None:
        return self._skeleton.charge

    @property
    def resolved(self) -> bool:
        return self._skeleton.resolved and all(placed.tag.resolved for placed in self.tags)

    def count_free(self, site: Site) -> int:
        """How many such sites have no modification, apart from an isotope label."""
        skeleton, letter = self._skeleton, site.residue or ""
        if site.terminus:
            beside = skeleton.free_ends[not site.terminus.is_n]
            return int(bool(beside) and letter in beside)
        inner = self._inner.count(letter) if letter in skeleton.letters.free else 0
        return inner + skeleton.free.count(letter)

    @property
    def proforma(self) -> str:
        runs, fixed = self._runs, self._skeleton.letters.proforma
        parts = [""] * (2 * len(runs) + 1)
        parts[::2] = self._skeleton.pieces
        parts[1::2] = [run.translate(fixed) for run in runs] if fixed else runs
        return "".join(parts)

    @property
    def formula(self) -> str:
        """As text; empty if a modification is known only by its mass."""
        atoms, letters = self._skeleton.atoms, self._skeleton.letters
        if atoms is None or any(map(self._inner.__contains__, letters.without_formula)):
            return ""
        inner, terms = self._inner.encode(), []
        for atom, count in atoms.items():
            if atom in letters.counts:
                count += sum(inner.translate(letters.counts[atom]))
            if count:
                terms.append(letters.spelt(atom, count))
        return " ".join(terms)


class Weigher:
    """Weighs what `read` would make a `Peptide` of, while calling it as seldom as it can."""

    def __init__(self, read: Read, chemistry: Chemistry) -> None:
        self.read, self.chemistry = read, chemistry
        self._skeletons: dict[tuple[object, ...], _Skeleton | None] = {}
        self._letters: dict[tuple[str, ...], _Letters] = {}

    def weigh(self, written: WrittenPeptide) -> WeighedPeptide:
        """Raises `ModchemError` if the peptide cannot be read."""
        short, runs = _cut_string(written) if written.listed is None else _cut_list(written)
        skeleton = self._skeletons.get(short)
        if skeleton is None and runs and short not in self._skeletons:
            if len(self._skeletons) > _MOST_SKELETONS:
                self._skeletons.clear()
                self._letters.clear()
            skeleton = self._skeletons[short] = self._shared(WrittenPeptide(*short), len(runs))
        if skeleton is None or len(skeleton.pieces) != len(runs) + 1:
            peptide = self.read(written)
            skeleton, runs = self._skeleton(peptide, written, [peptide.proforma], []), []
        return WeighedPeptide(written, skeleton, runs, self.read)

    def _shared(self, short: WrittenPeptide, runs: int) -> _Skeleton | None:
        """None where the runs cannot be left out, and the whole string must be read."""
        if short.engine is None and _MAY_BE_GAP.search(short.text):
            return None
        try:
            peptide = self.read(short)
            residues = peptide.residues
        except ModchemError:
            return None
        fillers = [at for at, residue in enumerate(residues, 1) if residue.letter == _FILLER]
        if len(fillers) != runs or fillers[0] == 1 or fillers[-1] == len(residues):
            return None  # the peptide has a pyrrolysine of its own
        fixed = _in_brackets(residues[fillers[0] - 1].tags)  # N-15 labels the filler too
        pieces = _around_fillers(peptide.proforma)
        if len(pieces) != runs + 1 or not all(piece.startswith(fixed) for piece in pieces[1:]):
            return None
        pieces[1:] = [piece.removeprefix(fixed) for piece in pieces[1:]]
        skeleton = self._skeleton(peptide, short, pieces, fillers)
        has_formula = all(tag.formula is not None for tag in residues[fillers[0] - 1].tags)
        return skeleton if has_formula and skeleton.letters.can_be_added else None

    def _skeleton(
        self, peptide: Peptide, written: WrittenPeptide, pieces: list[str], fillers: list[int]
    ) -> _Skeleton:
        if written.fixed not in self._letters:
            every = self.read(WrittenPeptide(f"G{STANDARD_RESIDUES}G", (), None, written.fixed))
            self._letters[written.fixed] = _Letters(every, self.chemistry.elements)
        letters, sequence = self._letters[written.fixed], peptide.sequence
        chains = peptide.chains if "//" in sequence else [peptide]
        residues = [residue for chain in chains for residue in chain.residues]
        mass, formula = peptide.mass, peptide.formula
        for filler in (residues[at - 1] for at in fillers):
            mass -= filler.mass
            formula = None if formula is None else formula - _formula_of(filler)
        tags = [(at, tag) for at, tag in peptide.modifications if at not in fillers]
        kept = [residue for at, residue in enumerate(residues, 1) if at not in fillers]
        own = formula.composition if formula else {}
        atoms = {atom: own.get(atom, 0) for atom in sorted({*own, *letters.counts}, key=hill_order)}
        return _Skeleton(
            pieces,
            mass,
            None if formula is None else atoms,
            peptide.charge,
            placed_tags(sequence, tags, written.listed),
            peptide.resolved,
            _free_letters(kept),
            ("" if chains[0].n_term else sequence[0], "" if chains[-1].c_term else sequence[-1]),
            letters,
        )


@dataclass(eq=False)
class _Skeleton:
    """A peptide less its runs. `pieces` are its ProForma, cut where each run goes."""

    pieces: Sequence[str]
    mass: float
    atoms: dict[str, int] | None  # in the order of a formula, with any that a run may bring
    charge: int | None
    tags: frozenset[PlacedTag]
    resolved: bool
    free: str
    free_ends: tuple[str, str]  # the residue beside each terminus that has no tag
    letters: _Letters


class _Letters:
    """Each plain residue inside the peptide of `every` one, with its fixed modifications."""

    def __init__(self, every: Peptide, elements: ElementTable) -> None:
        residues = every.residues[1:-1]
        tagged = {residue.letter: residue.tags for residue in residues if residue.tags}
        self.masses = {residue.letter: residue.mass for residue in residues}
        self.free = _free_letters(residues)
        self.tags = {
            letter: placed_tags(f"G{letter}G", [(2, tag) for tag in tags])
            for letter, tags in tagged.items()
        }
        self.proforma = {ord(letter): letter + _in_brackets(tagged[letter]) for letter in tagged}
        self.without_formula = {
            letter for letter, tags in tagged.items() if any(tag.formula is None for tag in tags)
        }
        # Translated by one of these tables, each letter is its count of that atom.
        atoms = {ord(residue.letter): _formula_of(residue).composition for residue in residues}
        self.can_be_added = all(0 <= n < 256 for own in atoms.values() for n in own.values())
        self.counts = {
            atom: bytes(atoms.get(code, {}).get(atom, 0) % 256 for code in range(256))
            for atom in set().union(*atoms.values())
        }
        self.spelt = functools.cache(lambda atom, n: spell({atom: n}, "plain", elements))


def _formula_of(residue: Residue) -> Formula:
    return sum((tag.formula for tag in residue.tags if tag.formula), residue.bare)


def _free_letters(residues: Sequence[Residue]) -> str:
    return "".join(r.letter for r in residues if all(is_isotope_label(t.formula) for t in r.tags))


def _in_brackets(tags: Sequence[Tag]) -> str:
    return "".join(f"[{tag.proforma}]" for tag in tags)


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


def _cut_string(written: WrittenPeptide) -> tuple[_Short, list[str]]:
    text, _, engine, fixed = written
    if len(text) > 2 and _ONLY_PLAIN.fullmatch(text):
        return (text[0] + _FILLER + text[-1], None, engine, fixed), [text[1:-1]]
    parts = _RUN.split(text)
    if len(parts) > 1 and _precedes_peptide(parts[0]):  # (ac)AGK must keep its first residue
        parts[:2] = parts[0] + parts[1][0], parts[1][1:]
    return (_FILLER.join(parts[::2]), None, engine, fixed), parts[1::2]


@functools.lru_cache(maxsize=4096)
def _precedes_peptide(text: str) -> bool:
    return not re.search(r"[A-Z](?!\.)", re.sub(r"[(\[].*[)\]]", "", text))


def _cut_list(written: WrittenPeptide) -> tuple[_Short, list[str]]:
    text, listed, engine, fixed = written
    if not text:
        return written, []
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
        return written, []
    return (short, tuple((moved[at], what) for at, what in listed or ()), engine, fixed), runs
