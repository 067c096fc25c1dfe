"""Formulas, sites, and the five tables built from a configuration."""

from __future__ import annotations

import os

from modchem.chemistry.bundled import default_chemistry
from modchem.chemistry.elements import Element, ElementTable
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


def chosen_chemistry(chemistry: Chemistry | None) -> Chemistry:
    """What a ``chemistry=`` argument means."""
    if chemistry is None:
        return default_chemistry()
    if not isinstance(chemistry, Chemistry):
        raise ModchemError(f"chemistry= takes what modchem.load returns, not {chemistry!r}")
    return chemistry


def load(path: str | os.PathLike[str] | None = None) -> Chemistry:
    """Read a Spectrum Mill configuration, to pass as ``chemistry=`` to other calls.

    Args:
        path: An smconfig file, or a folder whose standard and custom files are merged in memory.
            A custom file alone is laid over the standard file beside it, or else the bundled
            one. Without a path, the result is the bundled standard file's.

    Returns:
        Its elements, amino acids, modifications, marker ions and homology modes.

    Raises:
        smconfig.SmconfigError: A file cannot be read or has errors; each is named with its line.
            A faulty definition in a standard file, which its users may not edit, is listed in
            `Chemistry.left_out` instead.

    >>> load().modifications["pyroGlu"].formula
    Formula('H-3 N-1')
    """
    if path is None:
        return default_chemistry()
    from modchem.chemistry.configuration import open_configuration

    return open_configuration(path).usable_chemistry()


def formula_mass(
    formula: str, average: bool = False, *, chemistry: Chemistry | None = None
) -> float:
    """The mass of a formula, in Da.

    Args:
        formula: Text in any spelling that `Formula.parse` reads.
        average: Give the average mass, not the monoisotopic one.
        chemistry: The configuration whose elements weigh it. By default, the bundled one.

    Raises:
        ModchemError: The text is no formula. The message points at the fault.

    >>> round(formula_mass("C2 H3 N1 O1"), 6)
    57.021464
    """
    parsed = Formula(formula, None if chemistry is None else chosen_chemistry(chemistry).elements)
    return parsed.average_mass if average else parsed.mono_mass
