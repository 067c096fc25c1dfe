"""Where in a peptide a tag stands, reduced to what its meaning can depend on."""

from __future__ import annotations

import functools
from collections.abc import Iterable
from typing import NamedTuple

from modchem.chemistry import Chemistry, Formula, Site, Terminus
from modchem.chemistry.sites import covers
from modchem.search.tags import GAP


class Spot(NamedTuple):
    """A residue or, if `terminal`, the terminus beside it. `ends` are the termini it touches."""

    letter: str
    terminal: bool
    ends: tuple[Terminus, ...]

    @property
    def site(self) -> Site:
        return self.at(self.ends[0] if self.terminal else None)

    @property
    def terminus(self) -> Spot:
        """The terminus beside a first or last residue."""
        return Spot(self.letter, True, self.ends[:1])

    @property
    def termini(self) -> tuple[Spot, ...]:
        """Each terminus beside a residue; a peptide of one residue has both."""
        return () if self.terminal else tuple(Spot(self.letter, True, (end,)) for end in self.ends)

    def at(self, end: Terminus | None) -> Site:
        return Site(None if self.letter == GAP else self.letter, end)

    def allows(self, site: Site) -> bool:
        """Whether a modification of `site` could be written here. Any end may be a protein's."""
        if site.terminus is None:
            return not self.terminal and covers(site, Site(self.letter))
        return any(covers(site, Site(self.letter, _OF_PROTEIN[end])) for end in self.ends)

    def allows_any(self, sites: Iterable[Site]) -> bool:
        return any(map(self.allows, sites))

    def __str__(self) -> str:
        return f"the {self.ends[0]}inus" if self.terminal else self.letter


#: The spot of a tag without a position. A gap's spot is equal to it, so test for it with ``is``.
ANYWHERE = Spot(GAP, False, ())
_N, _C = (Terminus.PEPTIDE_N,), (Terminus.PEPTIDE_C,)
_OF_PROTEIN = {Terminus.PEPTIDE_N: Terminus.PROTEIN_N, Terminus.PEPTIDE_C: Terminus.PROTEIN_C}
_spot = functools.lru_cache(maxsize=512)(Spot)  # quicker to look up than to make


def spot_of(site: Site) -> Spot:
    ends = () if site.terminus is None else _N if site.terminus.is_n else _C
    return Spot(site.residue or GAP, bool(ends), ends)


def terminal_group(site: Site, chemistry: Chemistry) -> Formula:
    """What a bare terminus adds to the residues: H at the N-terminus, and OH at the other."""
    hydrogen = Formula({"H": 1}, chemistry.elements)
    return hydrogen if site.terminus and site.terminus.is_n else chemistry.water - hydrogen


def spot_at(letters: str, position: int) -> Spot:
    """Position 0 is the N-terminus, and one past the end the C-terminus."""
    if 1 < position < len(letters):
        return _spot(letters[position - 1], False, ())
    if position == 0:
        return _spot(letters[0], True, _N)
    if position > len(letters):
        return _spot(letters[-1], True, _C)
    ends = (_N if position == 1 else ()) + (_C if position == len(letters) else ())
    return _spot(letters[position - 1], False, ends)
