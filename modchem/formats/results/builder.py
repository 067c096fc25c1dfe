"""The `Peptide` of a row: its string, or its sequence with the modifications of its list."""

from __future__ import annotations

import contextlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from modchem.chemistry import Chemistry
from modchem.chemistry.printed_mass import same_mass
from modchem.errors import ModchemError
from modchem.peptides import Peptide, Tag
from modchem.peptides.batch.weighed import Listed, WrittenPeptide
from modchem.peptides.declared import Declared
from modchem.search.stated import StatedMod


@dataclass(frozen=True)
class PeptideBuilder:
    """Holds what is the same for every row: the search's own `ptms`, and the configuration."""

    ptms: tuple[Declared, ...]
    chemistry: Chemistry

    def peptide(self, written: WrittenPeptide) -> Peptide:
        """Raises `ModchemError` if it cannot be read."""
        text, listed, engine, fixed = written
        if listed is None:
            return Peptide.parse(
                text, engine, fixed=fixed, ptms=self.ptms, chemistry=self.chemistry
            )
        given = [(at, self._given(what, written, at)) for at, what in self._summed(text, listed)]
        return Peptide.build(text, given, fixed=fixed, ptms=self.ptms, chemistry=self.chemistry)

    def _tag(self, given: str, letters: str, position: int | None) -> Tag:
        """What a name or a mass is on this site, whatever was searched."""
        found = Peptide.build(letters, [(position, given)], chemistry=self.chemistry).modifications
        return found[0][1] if len(found) == 1 else Tag.of_mass(sum(tag.mass for _, tag in found))

    def _given(self, stated: StatedMod | Tag, written: WrittenPeptide, at: int | None) -> str | Tag:
        if isinstance(stated, Tag):
            return stated
        chosen = self._chosen(stated, written, at)
        if stated.fixed and isinstance(chosen, str):
            with contextlib.suppress(ModchemError):  # only the search's own list may know it
                return replace(self._tag(chosen, written.text, at), fixed=True)
        return chosen

    def _chosen(self, stated: StatedMod, written: WrittenPeptide, at: int | None) -> str | Tag:
        """The accession or else the name, if it is known and weighs what the list says."""
        doubt = None
        for name in filter(None, (stated.accession, stated.label)):
            with contextlib.suppress(ModchemError):
                mass = self._tag(name, written.text, at).mass
                if not stated.mass or same_mass(stated.mass, f"{mass:.6f}"):
                    return name
                if same_mass(stated.mass, f"{self._gain(name, written, at):.6f}"):
                    return name
                doubt = f"the row gives {name} the mass {stated.mass}, but it weighs {mass:.4f}"
        if doubt and stated.mass:  # Carbamidomethyl at 57.03
            return replace(Tag.of_mass(stated.mass), problem=f"{doubt}, so it gets no term")
        return stated.mass or stated.label or stated.accession or ""

    def _gain(self, name: str, written: WrittenPeptide, position: int | None) -> float:
        """What a name adds in this search: under N-15, Deamidated adds -0.0130."""
        modified = self.peptide(written._replace(listed=((position, StatedMod(name)),)))
        return modified.mass - self.peptide(written._replace(listed=())).mass

    def _summed(self, letters: str, listed: Listed) -> Iterator[tuple[int | None, StatedMod | Tag]]:
        """Comet lists acetyl on a lysine with fixed TMT as 229.1629 and -187.1524."""
        crowded = [at for at, count in Counter(at for at, _ in listed).items() if count == 2]
        for position in crowded:
            here = [what for at, what in listed if at == position and isinstance(what, StatedMod)]
            masses = [what.mass for what in here if what.mass and not what.label]
            if position is None or len(masses) != 2:
                continue
            if all(self._tag(mass, letters, position).resolved for mass in masses):
                continue
            total = f"{sum(map(float, masses)):.4f}"
            if self._tag(total, letters, position).resolved:
                others = (pair for pair in listed if pair[0] != position)
                listed = (*others, (position, StatedMod(None, total)))
        return iter(listed)
