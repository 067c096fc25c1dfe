"""A search's own modifications, which settle what a rounded mass or a symbol stands for."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol, runtime_checkable

from modchem.assignment import Assignment
from modchem.chemistry import Site
from modchem.errors import ModchemError
from modchem.search.stated import Origin, Ptm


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
