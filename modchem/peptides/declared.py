"""A search's own modifications, which settle what a rounded mass or a symbol stands for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol, runtime_checkable

from modchem.assignment import Assignment
from modchem.chemistry import Chemistry, Site
from modchem.errors import ModchemError
from modchem.search.mods import SearchMod
from modchem.search.stacking import Stacking
from modchem.search.stated import Origin, Ptm
from modchem.search.tags import Tag, formula_tag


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


def as_ptm(given: object) -> Ptm:
    """A `Ptm`, or a caller's own object with the attributes of `Declared`."""
    if isinstance(given, Ptm):
        return given
    if not isinstance(given, Declared):
        raise ModchemError("ptms are a search's modifications as scan(path) returns them")
    stated = given.label, given.mass, tuple(given.sites), given.fixed
    return Ptm(*stated, Origin.DECLARED, given.assignment, symbol=given.symbol)


def search_mod(ptm: Ptm, chemistry: Chemistry) -> SearchMod | None:
    """None for a variable modification of unknown mass, which can explain nothing."""
    verdict = ptm.assignment
    formula = None if verdict.formula is None else verdict.formula.on(chemistry.elements)
    mass = ptm.mass if formula is None else formula.mono_mass
    if mass is None:
        if ptm.fixed:
            raise unknown_mass(ptm)
        return None
    return SearchMod(
        verdict.name or "",
        mass,
        ptm.sites,
        bool(ptm.fixed),
        formula,
        None if formula is None else verdict,
        stacking=Stacking.ADDS if ptm.adds_to_fixed else Stacking.BY_CHEMISTRY,
        label=ptm.label or "",
        symbol=ptm.symbol,
        stated=None if verdict.mass_kind in ("total", "placeholder") else ptm.mass,
    )


def tag_of(mod: SearchMod, chemistry: Chemistry) -> Tag:
    if mod.formula is None:
        tag = replace(Tag.of_mass(mod.mass), assignment=mod.assignment)
    else:
        tag = formula_tag(mod.formula, chemistry, mod.name, mod.assignment)
    return replace(tag, label=mod.label or tag.label, fixed=mod.fixed)


def unknown_mass(ptm: Declared) -> ModchemError:
    return ModchemError(
        f'the mass of the search\'s modification "{ptm.label}" is unknown: {ptm.assignment.reason}'
    )
