"""A search's own modifications, which settle what a rounded mass or a symbol stands for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, Protocol, runtime_checkable

from modchem.assignment import Assignment
from modchem.chemistry import Chemistry, Site
from modchem.errors import ModchemError
from modchem.peptides.spots import Spot
from modchem.peptides.structure import Tag
from modchem.peptides.tags import assigned_tag


@runtime_checkable
class Declared(Protocol):
    """What `Peptide` reads of a `Ptm`."""

    @property
    def label(self) -> str | None: ...
    @property
    def mass(self) -> float | None: ...
    @property
    def sites(self) -> Sequence[Site]: ...
    @property
    def fixed(self) -> bool | None: ...
    @property
    def symbol(self) -> str | None: ...
    @property
    def assignment(self) -> Assignment: ...


class Option(NamedTuple):
    """A modification that the search allowed, and the mass that it stated for it."""

    tag: Tag
    stated: float
    sites: tuple[Site, ...]  # none for anywhere
    symbol: str | None = None
    includes_fixed: bool = False  # `stated` is on top of a fixed modification, `tag` is the whole

    def fits(self, spot: Spot) -> bool:
        return not self.sites or any(map(spot.allows, self.sites))

    def weighs(self, mass: float, tolerance: float) -> bool:
        return min(abs(self.stated - mass), abs(self.tag.mass - mass)) <= tolerance


def option_of(ptm: Declared, chemistry: Chemistry) -> Option | None:
    """None for a variable modification of unknown mass, which can explain nothing."""
    tag = assigned_tag(ptm.assignment, chemistry)
    if tag is None and ptm.mass is not None:
        tag = Tag.of_mass(ptm.mass)
    if tag is None:
        if ptm.fixed:
            raise unknown_mass(ptm)
        return None
    tag = replace(tag, label=ptm.label or tag.label, fixed=bool(ptm.fixed))
    kind = ptm.assignment.mass_kind
    stated = tag.mass if ptm.mass is None or kind in ("total", "placeholder") else ptm.mass
    return Option(tag, stated, tuple(ptm.sites), ptm.symbol, kind == "relative")


def unknown_mass(ptm: Declared) -> ModchemError:
    return ModchemError(
        f'the mass of the search\'s modification "{ptm.label}" is unknown: {ptm.assignment.reason}'
    )
