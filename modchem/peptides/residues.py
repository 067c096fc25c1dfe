"""The residue that each letter stands for, and what is known of it beyond the configuration."""

from __future__ import annotations

import functools
from collections.abc import Mapping

from modchem.chemistry import Chemistry
from modchem.chemistry.residue_names import RESIDUES
from modchem.errors import ModchemError
from modchem.peptides.structure import Residue
from modchem.search.atoms import residue_formulas
from modchem.search.tags import GAP, Tag


@functools.lru_cache(maxsize=16)
def plain_residues(chemistry: Chemistry) -> Mapping[str, Residue]:
    formulas = residue_formulas(chemistry)
    return {letter: Residue(letter, formula) for letter, formula in formulas.items()}


def plain_residue(letter: str, chemistry: Chemistry) -> Residue:
    if found := plain_residues(chemistry).get(letter):
        return found
    why = "the configuration does not define it"
    if letter == GAP:
        why = "X stands for any residue; a gap of known mass is written X[+367.05]"
    elif letter in RESIDUES and (either := RESIDUES[letter]["stands for"]):
        why = f"{letter} stands for {' or '.join(either)}, which differ in mass"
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
