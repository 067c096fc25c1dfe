"""The residue that each letter stands for, and what is known of it beyond the configuration."""

from __future__ import annotations

import functools
from collections.abc import Mapping

from modchem.chemistry import Chemistry, Formula
from modchem.errors import ModchemError
from modchem.peptides.structure import Residue
from modchem.search.tags import GAP, Tag

#: Used where the configuration, whose amino acids are fixed, does not define the letter.
RARE_RESIDUES = {
    "U": {"C": 3, "H": 5, "N": 1, "O": 1, "Se": 1},  # selenocysteine
    "O": {"C": 12, "H": 19, "N": 3, "O": 2},  # pyrrolysine
    "J": {"C": 6, "H": 11, "N": 1, "O": 1},  # leucine or isoleucine
}
_WITHOUT_MASS = {
    "B": "B stands for D or N, which differ in mass",
    "Z": "Z stands for E or Q, which differ in mass",
    GAP: "X stands for any residue; a gap of known mass is written X[+367.05]",
}

#: Kyte and Doolittle, J. Mol. Biol. 157:105 (1982).
HYDROPATHY = {
    "A": 1.8, "C": 2.5, "D": -3.5, "E": -3.5, "F": 2.8,
    "G": -0.4, "H": -3.2, "I": 4.5, "K": -3.9, "L": 3.8,
    "M": 1.9, "N": -3.5, "P": -1.6, "Q": -3.5, "R": -4.5,
    "S": -0.8, "T": -0.7, "V": 4.2, "W": -0.9, "Y": -1.3,
}  # fmt: skip


@functools.lru_cache(maxsize=16)
def plain_residues(chemistry: Chemistry) -> Mapping[str, Residue]:
    formulas = {k: Formula(atoms).on(chemistry.elements) for k, atoms in RARE_RESIDUES.items()}
    formulas |= {letter: aa.formula for letter, aa in chemistry.amino_acids.items() if aa.formula}
    return {letter: Residue(letter, formula) for letter, formula in formulas.items()}


def plain_residue(letter: str, chemistry: Chemistry) -> Residue:
    if found := plain_residues(chemistry).get(letter):
        return found
    why = _WITHOUT_MASS.get(letter, "the configuration does not define it")
    raise ModchemError(f"residue {letter!r} has no mass: {why}")


def bare_mass(letter: str, chemistry: Chemistry) -> float:
    return 0.0 if letter == GAP else plain_residue(letter, chemistry).mass


def _weighs_a_gap(tag: Tag) -> bool:
    """A mass or a formula does. A named modification leaves the residue under it unknown."""
    term = tag.assignment and tag.formula and (tag.assignment.unimod or tag.assignment.psimod)
    return not (tag.is_weightless or tag.fixed or term)


def tagged_residue(letter: str, tags: tuple[Tag, ...], chemistry: Chemistry) -> Residue:
    if letter == GAP and any(map(_weighs_a_gap, tags)):
        return Residue(letter, chemistry.formula(""), tags)
    return Residue(letter, plain_residue(letter, chemistry).bare, tags)
