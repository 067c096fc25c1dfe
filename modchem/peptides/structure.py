"""The immutable parts of a peptide, and their sums."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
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

    def without_cross_links(self) -> Chain:
        def kept(tags: tuple[Tag, ...]) -> tuple[Tag, ...]:
            return tuple(tag for tag in tags if not tag.is_cross_link)

        residues = tuple(Residue(r.letter, r.bare, kept(r.tags)) for r in self.residues)
        spans = tuple(
            s._replace(tags=kept(s.tags)) for s in self.spans if kept(s.tags) or not s.tags
        )
        termini = kept(self.n_term), kept(self.c_term)
        return Chain(residues, *termini, self.labile, kept(self.unlocalised), spans)


@dataclass(slots=True, unsafe_hash=True)  # never changed, but a frozen one is slow to make
class Molecule:
    """One chain, or several that are linked. `isotopes` pairs an atom with what replaces it."""

    chains: tuple[Chain, ...]
    chemistry: Chemistry = field(compare=False)
    isotopes: tuple[tuple[str, str], ...] = ()
    rules: tuple[Rule, ...] = ()
    charge: int | None = None
    before: str | None = field(default=None, compare=False)
    after: str | None = field(default=None, compare=False)
    _mass: float | None = field(default=None, init=False, compare=False)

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
