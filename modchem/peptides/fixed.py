"""Put a search's fixed modifications on a peptide, wherever no tag has taken their place."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from modchem.chemistry import Chemistry, Site
from modchem.chemistry.sites import meets
from modchem.peptides.declared import tag_of
from modchem.peptides.fixed_choice import choose_fixed
from modchem.peptides.residues import plain_residue, plain_residues, tagged_residue
from modchem.peptides.structure import Chain, Residue
from modchem.search.identify import usual_sites
from modchem.search.mods import SearchMod
from modchem.search.spots import Spot, spot_at, spot_of
from modchem.search.stacking import Stacking, displaces
from modchem.search.tags import GAP, Tag, same_modification


class SiteTags(NamedTuple):
    """All that a string says of one residue or terminus. It is worked out once, and reused."""

    own: tuple[Tag, ...]
    for_terminus: tuple[Tag, ...]  # written on this residue, but meant for the terminus beside it
    displaced: tuple[SearchMod, ...]  # fixed modifications, here or beside, not to be put on
    residue: Residue | None  # with `own` and its fixed modifications; None for a terminus


_UNTAGGED = SiteTags((), (), (), None)


class FixedModifications:
    """The caller's `specs` and what the search `declared`. Each of `mods` has one site."""

    def __init__(self, specs: Sequence[str], declared: Iterable[SearchMod], chemistry: Chemistry):
        self._chemistry = chemistry
        self.mods, self.relabelled = choose_fixed(specs, declared, chemistry)
        self._on_termini = any(mod.sites[0].terminus for mod in self.mods)
        self._by_spot: dict[Spot, list[tuple[SearchMod, Tag]]] = {}
        self._untagged = {
            letter: self._residue(letter, (), ()) for letter in plain_residues(chemistry)
        }

    def at(self, spot: Spot) -> list[SearchMod]:
        """Those of a residue, or of a terminus, without the ones beside it."""
        return [mod for mod, _ in self._with_tags(spot)]

    def _with_tags(self, spot: Spot) -> list[tuple[SearchMod, Tag]]:
        if spot not in self._by_spot:
            self._by_spot[spot] = [
                (mod, tag_of(mod, self._chemistry))
                for mod in self.mods
                if bool(mod.sites[0].terminus) == spot.terminal and spot.allows(mod.sites[0])
            ]
        return self._by_spot[spot]

    def displaced_by(
        self, tag: Tag, spot: Spot, rule: Stacking, sites: Iterable[Site] = ()
    ) -> list[SearchMod]:
        """Those that give way to a tag under `rule`. `sites` are where the tag is known to go."""
        if not self.mods or (tag.is_weightless and not tag.link):  # a note changes nothing
            return []
        site = _site_taken(spot, rule, sites or usual_sites(tag))
        written = SearchMod(tag.name, tag.mass, (site,), False, tag.formula)
        rivals = (mod for mod in self.mods if meets(site, mod.sites[0]))
        here = (mod for mod in rivals if spot.allows(mod.sites[0]) or site.residue)
        return [mod for mod in here if displaces(rule, written, mod, self._chemistry)]

    def by_chemistry(self, tags: Sequence[Tag], spot: Spot) -> SiteTags:
        """For tags that name whole modifications, as ProForma's do."""
        rule = Stacking.BY_CHEMISTRY
        displaced = [mod for tag in tags for mod in self.displaced_by(tag, spot, rule)]
        return self.site_tags(spot, tags, (), displaced)

    def site_tags(
        self,
        spot: Spot,
        own: Iterable[Tag],
        for_terminus: Iterable[Tag],
        displaced: Iterable[SearchMod],
    ) -> SiteTags:
        own, displaced = tuple(self._relabel(tag, spot) for tag in own), tuple(displaced)
        moved = tuple(self._relabel(tag, spot) for tag in for_terminus)
        residue = None if spot.terminal else self._residue(spot.letter, own, displaced)
        return SiteTags(own, moved, displaced, residue)

    def chain(
        self, letters: str, sites: Mapping[int, SiteTags], before: str | None, after: str | None
    ) -> Chain:
        """The chain with its tags and fixed modifications. A flank of ``-`` ends the protein."""
        residues = list(map(self._untagged.get, letters))
        touches_an_end = self._on_termini
        for position, site in sites.items():
            if site.residue:
                residues[position - 1] = site.residue
            if site.for_terminus or not site.residue:
                touches_an_end = True
        n_term: tuple[Tag, ...] = ()
        c_term: tuple[Tag, ...] = ()
        if touches_an_end:
            n_term = self._end(letters, sites, 0, before, residues)
            c_term = self._end(letters, sites, len(letters) + 1, after, residues)
        known = tuple(filter(None, residues))
        if len(known) < len(letters):
            plain_residue(letters[residues.index(None)], self._chemistry)  # raises, saying why
        return Chain(known, n_term, c_term)

    def _end(
        self,
        letters: str,
        sites: Mapping[int, SiteTags],
        position: int,
        flank: str | None,
        residues: list[Residue | None],
    ) -> tuple[Tag, ...]:
        """A terminus's tags, which may change the nearest of the `residues`."""
        beside = 1 if position == 0 else len(letters)
        terminus, neighbour = sites.get(position, _UNTAGGED), sites.get(beside, _UNTAGGED)
        if neighbour.for_terminus and (position == 0 or beside > 1):
            terminus = terminus._replace(own=terminus.own + neighbour.for_terminus)
        if any(mod.sites[0].terminus is None for mod in terminus.displaced):
            # [Pyro-carbamidomethyl]-C already holds the reagent of its cysteine.
            displaced = terminus.displaced + neighbour.displaced
            residues[beside - 1] = self._residue(letters[beside - 1], neighbour.own, displaced)
        if not self._on_termini:
            return terminus.own
        return self._terminus(spot_at(letters, position), terminus, neighbour, flank == "-")

    def _residue(
        self, letter: str, own: tuple[Tag, ...], displaced: Sequence[SearchMod]
    ) -> Residue:
        fixed = [] if letter == GAP else self._with_tags(spot_of(Site(letter)))
        kept = [(mod, tag) for mod, tag in fixed if mod not in displaced]
        return tagged_residue(letter, _joined(own, kept), self._chemistry)

    def _terminus(
        self, spot: Spot, terminus: SiteTags, neighbour: SiteTags, ends_protein: bool
    ) -> tuple[Tag, ...]:
        displaced = terminus.displaced + neighbour.displaced
        kept = []
        for mod, tag in self._with_tags(spot):
            # Engines write a terminus that needs a residue, such as pyro-Glu, on that residue.
            is_written = mod.sites[0].residue and _among(tag, neighbour.own)
            if (ends_protein or is_certain(mod)) and mod not in displaced and not is_written:
                kept.append((mod, tag))
        return _joined(terminus.own, kept)

    def _relabel(self, tag: Tag, spot: Spot) -> Tag:
        heavy = self.relabelled.get(tag.formula) if tag.formula and not tag.link else None
        if heavy and spot.allows_any(heavy.sites) and not tag.fixed:
            return tag_of(heavy, self._chemistry)
        return tag


def is_certain(fixed: SearchMod) -> bool:
    """False at a protein's terminus, which a peptide's may or may not be."""
    terminus = fixed.sites[0].terminus
    return not (terminus and terminus.is_protein)


def _site_taken(spot: Spot, rule: Stacking, sites: Iterable[Site]) -> Site:
    """By chemistry, ``Q[Gln->pyro-Glu]`` takes the N-terminus too, and leaves no room for TMT."""
    here = [site for site in sites if spot.allows(site)]
    if rule is Stacking.BY_CHEMISTRY and here and all(s.residue and s.terminus for s in here):
        return here[0]
    return Site(None, spot.ends[0]) if spot.terminal else Site(spot.letter)


def _among(tag: Tag, others: Iterable[Tag]) -> bool:
    return any(same_modification(tag, other) for other in others)


def _joined(own: tuple[Tag, ...], fixed: Iterable[tuple[SearchMod, Tag]]) -> tuple[Tag, ...]:
    """The tags and the fixed modifications. One that is written, or fixed twice, counts once."""
    tags = own
    has_variable = any(not tag.is_weightless for tag in own) and not any(tag.fixed for tag in own)
    for mod, tag in fixed:
        if not _among(tag, tags):
            tags = (tag, *tags) if has_variable and not mod.metabolic else (*tags, tag)
    return tags
