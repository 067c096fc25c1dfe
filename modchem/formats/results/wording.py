"""What a row says of its peptide, and the `Peptide` that this makes."""

from __future__ import annotations

import contextlib
import dataclasses
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from modchem.chemistry import Chemistry
from modchem.chemistry.printed_mass import printed_tolerance
from modchem.errors import ModchemError
from modchem.peptides import Peptide, Tag
from modchem.peptides.declared import Declared
from modchem.search.stated import StatedMod

Listed = tuple[tuple[int | None, StatedMod | Tag], ...]


class Wording(NamedTuple):
    """A string in an engine's notation or, with `listed` modifications, a bare sequence."""

    text: str
    listed: Listed | None
    engine: str | None
    fixed: tuple[str, ...]


class Knowledge(NamedTuple):
    """What holds for every row: the search's own modifications, and the configuration."""

    ptms: tuple[Declared, ...]
    chemistry: Chemistry

    def peptide(self, wording: Wording) -> Peptide:
        """Raises `ModchemError` if the wording cannot be read."""
        text, listed, engine, fixed = wording
        if listed is None:
            return Peptide.parse(
                text, engine, fixed=fixed, ptms=self.ptms, chemistry=self.chemistry
            )
        given = [(at, self._given(what, text, at)) for at, what in self._summed(text, listed)]
        return Peptide.build(text, given, fixed=fixed, ptms=self.ptms, chemistry=self.chemistry)

    def tag(self, given: str, letters: str, position: int | None) -> Tag:
        """What a name or a mass is on this site, whatever was searched."""
        found = Peptide.build(letters, [(position, given)], chemistry=self.chemistry).modifications
        return found[0][1] if len(found) == 1 else Tag.of_mass(sum(tag.mass for _, tag in found))

    def _given(self, what: StatedMod | Tag, letters: str, position: int | None) -> str | Tag:
        if isinstance(what, Tag):
            return what
        chosen = self._chosen(what, letters, position)
        if what.fixed:
            with contextlib.suppress(ModchemError):  # only the search's own list may know it
                return dataclasses.replace(self.tag(chosen, letters, position), fixed=True)
        return chosen

    def _chosen(self, stated: StatedMod, letters: str, position: int | None) -> str:
        """The first name that is known and weighs what the list says; else the mass."""
        for name in filter(None, (stated.accession, stated.label)):
            with contextlib.suppress(ModchemError):
                mass = self.tag(name, letters, position).mass
                if not stated.mass or _is_printed_as(mass, stated.mass):
                    return name
        return stated.mass or stated.label or stated.accession or ""

    def _summed(self, letters: str, listed: Listed) -> Iterator[tuple[int | None, StatedMod | Tag]]:
        """Comet lists acetyl on a lysine with fixed TMT as 229.1629 and -187.1524."""
        crowded = [at for at, count in Counter(at for at, _ in listed).items() if count == 2]
        for position in crowded:
            here = [what for at, what in listed if at == position and isinstance(what, StatedMod)]
            masses = [what.mass for what in here if what.mass and not what.label]
            if position is None or len(masses) != 2:
                continue
            if all(self.tag(mass, letters, position).resolved for mass in masses):
                continue
            total = f"{sum(map(float, masses)):.4f}"
            if self.tag(total, letters, position).resolved:
                others = (pair for pair in listed if pair[0] != position)
                listed = (*others, (position, StatedMod(None, total)))
        return iter(listed)


def _is_printed_as(mass: float, number: str) -> bool:
    return abs(mass - float(number)) <= printed_tolerance(number)
