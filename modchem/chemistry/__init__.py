"""Formulas, sites, and the five tables built from a configuration."""

from __future__ import annotations

import functools
import os

from modchem.chemistry.build import build_chemistry
from modchem.chemistry.elements import Element, ElementTable, default_elements
from modchem.chemistry.formula import Formula
from modchem.chemistry.model import (
    AminoAcid,
    Chemistry,
    HomologyMode,
    MarkerIon,
    Modification,
    ModSite,
    Traits,
)
from modchem.chemistry.sites import Site, Terminus, parse_sites
from modchem.errors import ModchemError
from smconfig.snapshot import standard_config

__all__ = [
    "AminoAcid",
    "Chemistry",
    "Element",
    "ElementTable",
    "Formula",
    "HomologyMode",
    "MarkerIon",
    "ModSite",
    "Modification",
    "Site",
    "Terminus",
    "Traits",
    "chosen_chemistry",
    "default_chemistry",
    "formula_mass",
    "load",
    "parse_sites",
]


@functools.cache
def default_chemistry() -> Chemistry:
    """The bundled standard file's chemistry."""
    return build_chemistry(standard_config(), default_elements())[0]


def chosen_chemistry(chemistry: Chemistry | None) -> Chemistry:
    """What a ``chemistry=`` argument means."""
    if chemistry is None:
        return default_chemistry()
    if not isinstance(chemistry, Chemistry):
        raise ModchemError(f"chemistry= takes what modchem.load returns, not {chemistry!r}")
    return chemistry


def load(path: str | os.PathLike[str] | None = None) -> Chemistry:
    """The chemistry of an smconfig file, or of a folder's standard and custom files merged.

    Without a path, the bundled standard file's. Errors raise `smconfig.SmconfigError`.
    """
    if path is None:
        return default_chemistry()
    from modchem.chemistry.configuration import open_configuration

    return open_configuration(path).usable_chemistry()


def formula_mass(
    formula: str, average: bool = False, *, chemistry: Chemistry | None = None
) -> float:
    """The monoisotopic or average mass of a formula in any spelling.

    >>> round(formula_mass("C2 H3 N1 O1"), 6)
    57.021464
    """
    return Formula.parse(
        formula, None if chemistry is None else chosen_chemistry(chemistry).elements
    ).mass(average)
