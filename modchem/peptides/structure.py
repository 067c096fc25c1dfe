"""The immutable parts of a peptide, and their sums."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from modchem.chemistry import Chemistry, Formula
from modchem.search.tags import GAP, Tag


@dataclass(frozen=True)
class Residue:
    """A residue with its tags. `bare` is its unmodified formula, which is empty for a gap."""

    letter: str
    bare: Formula = field(repr=False)
    tags: tuple[Tag, ...] = ()
    mass: float = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        mass = self.bare.mono_mass + sum(tag.mass for tag in self.tags)
        object.__setattr__(self, "mass", mass)

    @property
    def gap(self) -> float | None:
        """The unsequenced mass, if this is a gap."""
        return self.mass if self.letter == GAP else None


class Span(NamedTuple):
    """Residues `first` to `last`, from 1, that carry `tags` somewhere; with none, in any order."""

    first: int
    last: int
    tags: tuple[Tag, ...]


class Rule(NamedTuple):
    """ProForma's ``<[Oxidation]@M,N-term:Q>``. Its tag also stands first on each of its sites."""

    tag: Tag
    targets: tuple[str, ...]


def rule_tags(rules: tuple[Rule, ...], sequence: str, position: int) -> tuple[Tag, ...]:
    """The tags that `rules` put on a position; 0 and one past the end are the termini."""
    if position == 0:
        names = {"N-term", f"N-term:{sequence[0]}"}
    elif position > len(sequence):
        names = {"C-term", f"C-term:{sequence[-1]}"}
    else:
        names = {sequence[position - 1]}
    return tuple(rule.tag for rule in rules if names.intersection(rule.targets))


class Chain(NamedTuple):
    residues: tuple[Residue, ...]
    n_term: tuple[Tag, ...] = ()
    c_term: tuple[Tag, ...] = ()
    labile: tuple[Tag, ...] = ()
    unlocalised: tuple[Tag, ...] = ()
    spans: tuple[Span, ...] = ()

    @property
    def sequence(self) -> str:
        return "".join([residue.letter for residue in self.residues])

    def placed_tags(self) -> Iterator[tuple[int | None, Tag]]:
        """Every tag, with its position if it has one."""
        yield from ((0, tag) for tag in self.n_term)
        for position, residue in enumerate(self.residues, 1):
            for tag in residue.tags:
                yield position, tag
        yield from ((len(self.residues) + 1, tag) for tag in self.c_term)
        yield from ((None, tag) for tag in self.loose_tags)

    @property
    def loose_tags(self) -> tuple[Tag, ...]:
        tags = self.labile + self.unlocalised
        for span in self.spans:
            tags += span.tags
        return tags

    def modifications(self) -> Iterator[tuple[int | None, Tag]]:
        """`placed_tags`, less notes, gaps, and the sites that a group might have been on."""
        gaps = {at for at, residue in enumerate(self.residues, 1) if residue.letter == GAP}
        for position, tag in self.placed_tags():
            if position not in gaps and (tag.is_cross_link or not tag.is_weightless):
                yield position, tag

    def with_tags(self, change: Callable[[tuple[Tag, ...], int | None], Iterable[Tag]]) -> Chain:
        """A copy with `change(tags, position)` for the tags of each place."""
        unlocalised, labile = (
            tuple(change(self.unlocalised, None)),
            tuple(change(self.labile, None)),
        )
        n_term = tuple(change(self.n_term, 0))
        residues = list(self.residues)
        for index, residue in enumerate(residues):
            tags = tuple(change(residue.tags, index + 1))
            if tags or residue.tags:
                residues[index] = Residue(residue.letter, residue.bare, tags)
        c_term = tuple(change(self.c_term, len(residues) + 1))
        spans = []
        for span in self.spans:
            tags = tuple(change(span.tags, None))
            if tags or not span.tags:  # without its tags, a range would mean an unknown order
                spans.append(span._replace(tags=tags))
        return Chain(tuple(residues), n_term, c_term, labile, unlocalised, tuple(spans))

    def without_cross_links(self) -> Chain:
        return self.with_tags(lambda tags, _: (tag for tag in tags if not tag.is_cross_link))


@dataclass(slots=True, eq=False)  # never changed, but a frozen one is slow to make
class Molecule:
    """One chain, or several that are linked. `isotopes` pairs an atom with what replaces it."""

    chains: tuple[Chain, ...]
    chemistry: Chemistry
    isotopes: tuple[tuple[str, str], ...] = ()
    rules: tuple[Rule, ...] = ()
    charge: int | None = None
    before: str | None = None
    after: str | None = None
    _mass: float | None = field(default=None, init=False)

    def tags(self) -> list[Tag]:
        return [tag for chain in self.chains for _, tag in chain.placed_tags()]

    @property
    def resolved(self) -> bool:
        return all(tag.resolved for tag in self.tags())

    @property
    def literal_mass(self) -> float:
        """The sum of the masses that have no formula."""
        return math.fsum(tag.mass for tag in self.tags() if tag.formula is None)

    @property
    def known_formula(self) -> Formula:
        """Everything but `literal_mass`."""
        parts = Counter(residue.bare for chain in self.chains for residue in chain.residues)
        parts.update(tag.formula for tag in self.tags() if tag.formula)
        parts[self.chemistry.water] += len(self.chains)
        atoms: Counter[str] = Counter()
        for part, times in parts.items():
            for atom, count in part.composition.items():
                atoms[atom] += count * times
        return self.labelled(Formula(atoms, self.chemistry.elements))

    def labelled(self, formula: Formula) -> Formula:
        for atom, isotope in self.isotopes:
            formula = formula.relabel(atom, isotope)
        return formula

    @property
    def mass(self) -> float:
        if self._mass is None:
            self._mass = self._weighed()
        return self._mass

    def _weighed(self) -> float:
        if self.isotopes:
            return self.known_formula.mono_mass + self.literal_mass
        masses = [self.chemistry.water.mono_mass] * len(self.chains)
        for chain in self.chains:
            masses += [residue.mass for residue in chain.residues]
            for tag in chain.n_term + chain.c_term + chain.loose_tags:
                masses.append(tag.mass)
        return math.fsum(masses)

    @property
    def average_mass(self) -> float:
        return self.known_formula.average_mass + self.literal_mass

    def separated(self) -> Iterator[Molecule]:
        for chain in self.chains:
            yield replace(self, chains=(chain.without_cross_links(),), charge=None)

    @property
    def is_local(self) -> bool:
        """Whether each tag affects only the place where it is written."""
        if self.isotopes or self.rules or len(self.chains) > 1 or self.chains[0].spans:
            return False
        return not any(tag.link for tag in self.tags())
