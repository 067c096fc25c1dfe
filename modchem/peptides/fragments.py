"""The backbone fragments of a linear peptide."""

from __future__ import annotations

import itertools
import numbers
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from modchem.chemistry import Chemistry, Formula
from modchem.errors import ModchemError
from modchem.peptides.structure import Chain, Molecule
from modchem.search.tags import Tag

#: What each series adds to the sum of its residues, before it is charged.
N_TERMINAL = {"a": "C-1 O-1", "b": "", "c": "N H3"}
C_TERMINAL = {"x": "C O2", "y": "H2 O", "z": "O N-1 H-1", "z.": "O N-1"}


class Fragment(NamedTuple):
    """``Fragment("y", 3, 2, mz)`` is the doubly charged y3."""

    series: str
    number: int
    charge: int
    mz: float


def whole_charge(charge: float) -> int:
    """A data frame's column of charges is often of floats."""
    if not isinstance(charge, int | numbers.Real) or not charge or charge % 1 != 0:
        raise ModchemError(f"a charge is a whole number other than 0, not {charge!r}")
    return int(float(charge))


def to_mz(mass: float, charge: int, chemistry: Chemistry) -> float:
    charge = whole_charge(charge)
    return (mass + charge * chemistry.proton) / abs(charge)


def fragments_of(molecule: Molecule, series: str, charges: Iterable[int]) -> Iterator[Fragment]:
    chain = _linear_chain(molecule)
    masses = [_weigh(molecule, residue.tags, residue.bare) for residue in chain.residues]
    masses[0] += _weigh(molecule, chain.n_term)
    masses[-1] += _weigh(molecule, chain.c_term)
    for name, charge in itertools.product(_series_names(series), charges):
        offset = molecule.chemistry.formula((N_TERMINAL | C_TERMINAL)[name])
        start = _weigh(molecule, (), offset)
        ladder = masses[:-1] if name in N_TERMINAL else masses[:0:-1]
        for number, mass in enumerate(itertools.accumulate(ladder), 1):
            yield Fragment(name, number, charge, to_mz(start + mass, charge, molecule.chemistry))


def _series_names(series: str) -> list[str]:
    names = re.findall(r"z\.|[^\s,]", series.lower())
    for name in names:
        if name not in N_TERMINAL | C_TERMINAL:
            raise ModchemError(f"unknown ion series {name!r}; choose from a, b, c, x, y, z and z.")
    return list(dict.fromkeys(names))


def _weigh(molecule: Molecule, tags: Iterable[Tag], bare: Formula | None = None) -> float:
    mass = 0.0 if bare is None else molecule.labelled(bare).mono_mass
    for tag in tags:
        mass += tag.mass if tag.formula is None else molecule.labelled(tag.formula).mono_mass
    return mass


def _linear_chain(molecule: Molecule) -> Chain:
    chain = molecule.chains[0]
    links = [tag.link for tag in molecule.tags() if tag.is_cross_link]
    if len(molecule.chains) > 1 or len(set(links)) < len(links):
        raise ModchemError("fragments of cross-linked peptides are not supported")
    if chain.unlocalised or chain.spans:
        raise ModchemError(
            "the fragments are unknown: a modification has no site, or residues have no order"
        )
    return chain
