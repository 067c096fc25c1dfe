"""The terminus or the first residue: where a tag belongs, for engines that write both alike."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from modchem.search.mods import SearchMod
from modchem.search.numbers import Conventions
from modchem.search.search import Placed, Search
from modchem.search.spots import Spot
from modchem.search.tables import fact
from modchem.search.tags import same_modification


def place(
    mods: Iterable[SearchMod], spot: Spot, search: Search, engine: Conventions
) -> list[Placed]:
    """Each modification that is written on `spot`, there or on the terminus beside it."""
    if not engine.moves_tags_at(spot):
        return [(spot, mod) for mod in mods]
    options = [(mod, _places(mod, spot, search, engine)) for mod in mods]
    placed: list[Placed] = []
    for mod, places in sorted(options, key=lambda pair: len(pair[1])):  # the least free go first
        chosen = min(places, key=lambda at: _crowding(mod, at, placed))
        if chosen.terminal and not engine.shows_fixed:  # X!Tandem's M[173] leaves TMT alone
            mod = replace(mod, stacking=engine.stacking)
        placed.append((chosen, mod))
    return placed


def _places(mod: SearchMod, spot: Spot, search: Search, engine: Conventions) -> list[Spot]:
    """Where it may belong, the likeliest first."""
    allowed = [site for site in mod.sites if spot.allows(site)]
    terminus = spot.terminus
    if all(site.residue for site in allowed) or not any(site.terminus for site in allowed):
        return [spot]
    if not any(site.residue for site in allowed):
        return [terminus]
    if search.reagents_at(terminus):
        # Skyline's K[+43.0] shows no TMT on the terminus, so that is where carbamyl is.
        terminus_first = engine.shows_fixed
    elif any(site.residue and site.terminus for site in allowed):  # it closes a ring
        terminus_first = False
    else:  # PEAKS's S(+42.01) is on the terminus, and its K(+42.01) is not
        is_ahead = spot.letter in fact("side chains ahead of the N-terminus")
        terminus_first = terminus.ends[0].is_n and not is_ahead
    return [terminus, spot] if terminus_first else [spot, terminus]


def _crowding(mod: SearchMod, spot: Spot, placed: Sequence[Placed]) -> tuple[bool, bool]:
    """PEAKS's ``K(+229.16)(+229.16)`` has one label on K and one on the N-terminus."""
    there = [other for at, other in placed if at == spot and not other.tag.is_weightless]
    has_the_same = any(same_modification(mod.tag, other.tag) for other in there)
    return has_the_same, any(not other.is_label for other in there)
