"""Formulas that no chemistry gives on their site, whatever the modification is called."""

from __future__ import annotations

import re
from collections.abc import Iterator

from modchem.admin.deltas import all_records, heavy_atoms, is_listed_on, spelt, unimod_records
from modchem.chemistry import Chemistry, Formula, Modification, ModSite
from modchem.chemistry.formula_text import split_atom
from smconfig.errors import Problem
from smconfig.rules import warning

_HYDROGEN = Formula({"H": 1})
_VALENCES = {"C": 2, "Si": 2, "N": 1, "P": 1}  # hydrogens that each atom adds to a saturated chain
# A neutral molecule has an even number of the atoms that make an odd number of bonds.
_ODD_BONDS = {"H", "N", "P", "F", "Cl", "Br", "I"}
_EVEN_BONDS = {"C", "O", "S", "Se", "Si"}
# What a reagent leaves behind in the tube, with the hydrogen that it takes from the residue.
_LEAVING = {"HI": "H I", "HBr": "H Br", "HCl": "H Cl", "N-hydroxysuccinimide": "C4 H5 N O3"}
_USUAL_LABEL = {"C": "13C", "N": "15N"}


def delta_problems(mod: Modification, chemistry: Chemistry, is_named: bool) -> Iterator[Problem]:
    """Warnings about the formula on each site of `mod`.

    With `is_named`, another check has already said from its name what the formula should be,
    so that guesses from the formula alone are left out.
    """
    for entry in mod.sites:
        if entry.formula is None or entry.ref:
            continue
        if entry.site.residue and entry.site.residue not in chemistry.amino_acids:
            continue
        found = [*_mistyped(mod, entry, entry.formula), *_impossible(mod, entry, chemistry)]
        yield from found
        if not found and not is_named and (guess := _implausible(mod, entry, chemistry)):
            yield warning(mod, guess[0], mod.id, guess[1])


def has_odd_hydrogen(formula: Formula) -> bool:
    """Whether `formula` is one hydrogen away from any neutral molecule. False if it has a metal.

    >>> has_odd_hydrogen(Formula("C2 H3 O")), has_odd_hydrogen(Formula("C2 H2 O"))
    (True, False)
    """
    atoms = formula.unlabelled().composition
    if not set(atoms) <= _ODD_BONDS | _EVEN_BONDS:
        return False
    return sum(count for atom, count in atoms.items() if atom in _ODD_BONDS) % 2 == 1


def _mistyped(mod: Modification, entry: ModSite, delta: Formula) -> Iterator[Problem]:
    if word := _zero_for_o(entry.formula_text or "", delta):
        message = f'has "{word}" in its formula; is that a zero typed for the letter O?'
        yield warning(mod, "zero-for-o", mod.id, message)
    if delta.composition.get("h", 0) > 0:
        message = "adds protons (h); lower case means an isotope or a particle, so write C H N O"
        yield warning(mod, "impossible-delta", mod.id, message)


def _zero_for_o(text: str, formula: Formula) -> str | None:
    """A count of none, or ``H20`` where no molecule could hold twenty hydrogens."""
    if text.strip() == "0":
        return "0"
    counts = {atom: abs(count) for atom, count in formula.unlabelled().composition.items()}
    room = 4 + sum(_VALENCES.get(symbol, 0) * count for symbol, count in counts.items())
    suspects = [r"[PS]\d0\d?"]
    suspects += [] if "O" in text else [r"[A-Z]0"]
    suspects += [r"H-?\d0\d?"] if counts.get("H", 0) > room else []
    return next((word for word in text.split() if re.fullmatch("|".join(suspects), word)), None)


def _impossible(mod: Modification, entry: ModSite, chemistry: Chemistry) -> Iterator[Problem]:
    if entry.site.residue is None or entry.formula is None:
        return
    residue = chemistry.amino_acids[entry.site.residue]
    whole = residue.formula + chemistry.water if entry.site.terminus else residue.formula
    held = (whole + entry.formula).composition
    if lacking := [atom for atom, count in held.items() if count < 0 and atom not in ("h", "e")]:
        if is_listed_on(all_records(entry.formula), entry.site):
            return  # such as a cross-link, which takes atoms from a second residue
        message = (
            f"removes more {', '.join(lacking)} than {residue.id} ({residue.formula}) has; "
            "check the signs and the site"
        )
        yield warning(entry, "impossible-delta", mod.id, message)


def _implausible(mod: Modification, entry: ModSite, chemistry: Chemistry) -> tuple[str, str] | None:
    """The code and message of the first likely slip in this site's formula."""
    delta = entry.formula
    assert delta is not None
    if not delta:
        return _empty(mod, entry)
    if is_listed_on(unimod_records(delta), entry.site):
        return None
    stated = f'has formula="{entry.formula_text}", {delta.mono_mass:+.4f}'
    if label := meant_label(delta, entry, mod.metabolic):
        return "label-balance", (
            f"{stated}, but a label takes off one light atom for each heavy one; "
            f'for {label.mono_mass:+.4f}, write formula="{spelt(label, chemistry)}"'
        )
    for name, leaving in _LEAVING.items():
        rest = delta - Formula(leaving)
        if min(rest.composition.values(), default=-1) > 0 and _is_known(rest, entry):
            return "whole-reagent", (
                f"{stated}, which looks like the whole reagent; without the {name} that leaves, "
                f'it is {unimod_records(rest)[0]}: formula="{spelt(rest, chemistry)}"'
            )
    if _has_spare_hydrogen(delta, entry):
        return "odd-hydrogen", (
            f"{stated}, which has one hydrogen too many or too few for a neutral molecule; if it "
            f'is the attached group, take off the hydrogen it replaces: formula="'
            f'{spelt(delta - _HYDROGEN, chemistry)}"'
        )
    return None


def _is_known(delta: Formula, entry: ModSite) -> bool:
    return is_listed_on(unimod_records(delta), entry.site)


def _empty(mod: Modification, entry: ModSite) -> tuple[str, str] | None:
    """A fixed mod may weigh nothing: it can be the light form of a mix, or change only a pK."""
    if (entry.formula_text or "").strip():
        cause = f'has formula="{entry.formula_text}", whose atoms cancel'
        return "empty-formula", f"{cause}; heavy isotopes are lower case: c, n and o"
    if mod.type != "fixed" and not mod.deq:
        cause = "has an empty formula, so a search cannot tell it from the unmodified residue"
        return "empty-formula", f"{cause}; give the atoms that it adds"
    return None


def meant_label(delta: Formula, entry: ModSite, is_metabolic: bool) -> Formula | None:
    """The isotope label that `delta` was meant to be on `entry`, if its atoms do not balance.

    Lys8's bottle says 13C6 15N2. As a delta that is +108.02; ``C-6 c6 N-2 n2`` is +8.01.
    """
    heavy, net = heavy_atoms(delta), delta.unlabelled()
    elements = set(net.composition)
    if not heavy:
        heavy = _heavy_typed_as_light(delta)
    else:
        is_unbalanced = elements and elements <= {split_atom(atom)[1] for atom in heavy}
        if not is_unbalanced or (not is_metabolic and _may_be_a_labelled_group(delta, entry)):
            return None
    if not heavy or is_listed_on(all_records(delta), entry.site):
        return None
    return Formula(heavy) - Formula(heavy).unlabelled()


def _heavy_typed_as_light(delta: Formula) -> dict[str, int]:
    """``C6 N2``: nothing attaches that much carbon without hydrogen or oxygen."""
    atoms = delta.composition
    if not set(atoms) <= set(_USUAL_LABEL) or not 4 <= atoms.get("C", 0) <= 11:
        return {}
    return {_USUAL_LABEL[atom]: count for atom, count in atoms.items() if count > 0}


def _may_be_a_labelled_group(delta: Formula, entry: ModSite) -> bool:
    """``c2 D4`` is a heavy dimethyl, and ``o1`` on methionine an oxidation with 18O."""
    net = delta.unlabelled()
    elements = set(net.composition)
    if {"C", "H"} <= elements and delta.composition.keys() & {"C", "H"}:
        return True
    return bool(elements & {"H", "O"}) and _is_known(net, entry)


def _has_spare_hydrogen(delta: Formula, entry: ModSite) -> bool:
    """The acetyl group is C2 H3 O, but acetylation adds C2 H2 O."""
    if not has_odd_hydrogen(delta):
        return False
    atoms = delta.unlabelled().composition
    is_organic_group = atoms.get("C", 0) > 0 and atoms.get("H", 0) > 0
    if not is_organic_group and not _is_known(delta - _HYDROGEN, entry):
        return False
    return not is_listed_on(all_records(delta), entry.site)
