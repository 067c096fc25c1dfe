"""The `Peptide` of a row: its string, or its sequence with the modifications of its list."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass, replace

from modchem.assignment import Status, assign
from modchem.chemistry import Chemistry
from modchem.chemistry.printed_mass import NUMBER, same_mass
from modchem.errors import ModchemError
from modchem.peptides import Peptide, Tag
from modchem.peptides.batch.weighed import WrittenPeptide
from modchem.search.stated import Declared, StatedMod

_Given = tuple[int | None, str | Tag]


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
        chosen = [(at, self._chosen(what, written, at)) for at, what in listed]
        given = list(chosen)
        for index, (at, what) in enumerate(listed):
            if isinstance(what, StatedMod) and what.fixed:
                given[index] = at, self._as_fixed(written, chosen, index)
        return Peptide.build(text, given, fixed=fixed, ptms=self.ptms, chemistry=self.chemistry)

    def _tags(self, letters: str, given: Sequence[_Given]) -> list[Tag]:
        """What names and masses are on their sites, whatever was searched."""
        peptide = Peptide.build(letters, given, chemistry=self.chemistry)
        return [tag for _, tag in peptide.modifications]

    def _as_fixed(self, written: WrittenPeptide, chosen: Sequence[_Given], index: int) -> str | Tag:
        """One of the `chosen` as a fixed tag, unless it is only part of what its site has.

        Comet lists acetyl on a lysine with fixed TMT as 229.1629 and -187.1524, and Lys8 with TMT
        as one mass.
        """
        position, given = chosen[index]
        if isinstance(given, Tag):
            return replace(given, fixed=True)
        here = [pair for pair in chosen if pair[0] == position]
        with contextlib.suppress(ModchemError):  # only the search's own list may know it
            site = Peptide.build(
                written.text, here, fixed=written.fixed, ptms=self.ptms, chemistry=self.chemistry
            )
            tags = [tag for at, tag in site.modifications if at == position]
            own = [tag for tag in tags if tag.label.lstrip("+") == given.lstrip("+")]
            if len(own) == 1 and (not NUMBER.fullmatch(given) or same_mass(given, own[0].mass)):
                return replace(own[0], fixed=True)
        return given

    def _chosen(
        self, stated: StatedMod | Tag, written: WrittenPeptide, at: int | None
    ) -> str | Tag:
        """The accession or else the name, if it is known and weighs what the list says."""
        if isinstance(stated, Tag):
            return stated
        if stated.accession and stated.label:
            verdict = assign(stated.label, accession=stated.accession, chemistry=self.chemistry)
            if verdict.status is Status.CONFLICT:
                raise ModchemError(verdict.reason)
        doubt = None
        for name in filter(None, (stated.accession, stated.label)):
            with contextlib.suppress(ModchemError):
                mass = sum(tag.mass for tag in self._tags(written.text, [(at, name)]))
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
