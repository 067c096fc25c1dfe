"""Put a chain together from what a string says of each site, and what the search adds to that."""

from __future__ import annotations

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from modchem.chemistry import Terminus
from modchem.peptides.residues import plain_residue, plain_residues, tagged_residue
from modchem.peptides.structure import Chain, Residue
from modchem.search.mods import SearchMod
from modchem.search.search import Placed, Search
from modchem.search.spots import Spot, spot_at
from modchem.search.tags import Tag

_Tags = tuple[Tag, ...]
_ENDS = Terminus.PEPTIDE_N, Terminus.PEPTIDE_C


@dataclass(frozen=True, eq=False)
class WrittenSite:
    """All that a string says of one residue or terminus. It is worked out once, and reused."""

    mods: Sequence[Placed] = ()
    absent: Sequence[SearchMod] = ()  # fixed modifications that its numbers leave no room for


class ChainBuilder:
    """Makes the chains of one search, and remembers each residue that it has made."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self._carried = functools.lru_cache(maxsize=8192)(self._ask_the_search)
        self._fixed_on_termini = any(mod.site.terminus for mod in search.fixed)
        self._untagged = {
            letter: self._carried(Spot(letter, False, ()), ())[1]
            for letter in plain_residues(search.chemistry)
        }

    def chain(
        self, letters: str, sites: Mapping[int, WrittenSite], before: str | None, after: str | None
    ) -> Chain:
        """The chain with its tags and fixed modifications. A flank of ``-`` ends the protein."""
        residues = list(map(self._untagged.get, letters))
        last = len(letters)
        # A terminus is worked out together with the residue beside it.
        at_ends: dict[int, list[WrittenSite]] = {1: [], last: []} if self._fixed_on_termini else {}
        for position, site in sites.items():
            if 1 < position < last:
                residues[position - 1] = self._carried(spot_at(letters, position), (), site)[1]
            else:
                at_ends.setdefault(1 if position <= 1 else last, []).append(site)
        n_term: _Tags = ()
        c_term: _Tags = ()
        for position, written in at_ends.items():
            protein_ends = _ENDS[before != "-" : 1 + (after == "-")]
            spot = spot_at(letters, position)
            head, residues[position - 1], tail = self._carried(spot, protein_ends, *written)
            n_term, c_term = n_term + head, c_term + tail
        known = tuple(filter(None, residues))
        if len(known) < last:
            plain_residue(letters[residues.index(None)], self._search.chemistry)  # raises
        return Chain(known, n_term, c_term)

    def _ask_the_search(
        self, spot: Spot, protein_ends: tuple[Terminus, ...], *written: WrittenSite
    ) -> tuple[_Tags, Residue, _Tags]:
        """A residue, between the tags of the termini that it touches."""
        mods = [pair for site in written for pair in site.mods]
        absent = [mod for site in written for mod in site.absent]
        tags = self._search.carried(spot, mods, absent, protein_ends)
        head, tail = (tags.get(Spot(spot.letter, True, (end,)), ()) for end in _ENDS)
        return head, tagged_residue(spot.letter, tags[spot], self._search.chemistry), tail
