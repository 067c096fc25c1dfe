"""Which atoms a modification takes from its site, and where those that it brings come from."""

from __future__ import annotations

import functools
from collections.abc import Mapping

from modchem.chemistry import Chemistry, Formula
from modchem.chemistry.formula_text import split_atom
from modchem.chemistry.residue_names import LETTERS, RESIDUES
from modchem.files.rows import values
from modchem.search.tables import fact, table
from modchem.search.tags import Tag, title_of, unimod_record

CELL, REAGENT, UNKNOWN = "cell", "reagent", "unknown"


@functools.lru_cache(maxsize=16)
def residue_formulas(chemistry: Chemistry) -> Mapping[str, Formula]:
    """The configuration's residues, and the rare ones from our table where it lacks them."""
    rare = {letter: row["formula"] for letter, row in RESIDUES.items() if row["formula"]}
    formulas = {letter: Formula(text).on(chemistry.elements) for letter, text in rare.items()}
    return formulas | {key: aa.formula for key, aa in chemistry.amino_acids.items() if aa.formula}


@functools.lru_cache(maxsize=4096)
def is_isotope_label(formula: Formula | None) -> bool:
    """Whether it only swaps isotopes, as SILAC does, whatever it is called."""
    return bool(formula and not formula.unlabelled())


def heavy_isotopes(formula: Formula, element: str) -> list[str]:
    """The isotopes of an element that a formula has, other than the usual one."""
    return [atom for atom in formula.composition if atom != element == split_atom(atom)[1]]


def taken_from(change: Formula, group: Formula) -> Formula | None:
    """The `change` with the atoms that leave as `group` has them; None if it has both kinds.

    >>> taken_from(Formula("H-1 N-1 O"), Formula("C4 H6 15N2 O2"))  # labelled Asn is deamidated
    Formula('H-1 15N-1 O')
    """
    for element, count in change.composition.items():
        heavy = heavy_isotopes(group, element)
        if count > 0 or not heavy:
            continue
        # A label's deuterium is on carbon, so heavy acetyl takes an ordinary hydrogen from Lys4.
        if element == "H" and change.unlabelled().composition.get("H", 0) >= 0:
            continue
        if element in group.composition or len(heavy) > 1:
            return None
        change = change.relabel(element, heavy[0])
    return change


def replaces_hydrogen(tag: Tag, letter: str | None) -> bool:
    """Whether it stands on a carbon, whose hydrogen its net formula does not show leaving."""
    return f"{title_of(tag)}@{letter}" in values(fact("hydroxylations"))


def exchanged_residues(name: str) -> tuple[str, str]:
    """The whole residues that a modification adds and removes: GG adds two, Lys->Arg swaps one."""
    before, arrow, after = name.lower().partition("->")
    if arrow and before in LETTERS and after in LETTERS:
        return LETTERS[after][-1], LETTERS[before][-1]  # Xle's two letters weigh the same
    row = table("groups").get(name)
    return (row["adds"], row["removes"]) if row else ("", "")


def maker_of(tag: Tag) -> str:
    """`CELL` for HexNAc, `REAGENT` for TMT, and `UNKNOWN` for biotin, which either can attach."""
    row = table("groups").get(title_of(tag))
    if row and row["made by"]:
        return row["made by"]
    if tag.is_cross_link:
        return REAGENT
    if tag.proforma.startswith("Glycan:"):
        return CELL
    record = unimod_record(tag)
    known = table("makers")
    makers = {known[name]["made by"] for name in record.classes if name in known} if record else ()
    return next(iter(makers)) if len(makers) == 1 else UNKNOWN
