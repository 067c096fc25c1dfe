"""What goes into a `Weigher`, and what it tells of a peptide's tags. No trick is used here."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from modchem.chemistry import Site
from modchem.search.spots import spot_at
from modchem.search.stated import StatedMod
from modchem.search.tags import Tag

Listed = tuple[tuple[int | None, StatedMod | Tag], ...]


class WrittenPeptide(NamedTuple):
    """A string in an engine's notation or, with `listed` modifications, a bare sequence."""

    text: str
    listed: Listed | None = None
    engine: str | None = None
    fixed: tuple[str, ...] = ()

    def fixing(self, *specs: str) -> WrittenPeptide:
        """The same, with more fixed modifications."""
        return self._replace(fixed=(*self.fixed, *specs))


class PlacedTag(NamedTuple):
    """A tag on a site, with all that the row's list `stated` of that position."""

    tag: Tag
    site: Site | None
    is_first: bool  # on the first residue, where it may be the N-terminus's
    stated: tuple[StatedMod, ...]
    history: tuple[object, ...]  # keeps apart the tags that are equal as chemistry


def placed_tags(
    sequence: str, tags: Iterable[tuple[int | None, Tag]], listed: Listed | None = None
) -> frozenset[PlacedTag]:
    """Each of `tags` on its site in `sequence`. In linked chains, no site is told."""
    found = []
    for position, tag in tags:
        site = None if position is None or "//" in sequence else spot_at(sequence, position).site
        here = (what for at, what in listed or () if at == position)
        stated = tuple(what for what in here if isinstance(what, StatedMod))
        history = tag.label, tag.fixed, tag.resolved, tag.problem
        found.append(PlacedTag(tag, site, position == 1, stated, history))
    return frozenset(found)
