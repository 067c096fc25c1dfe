"""Formulas that no chemistry gives on their site, whatever the modification is called."""

from __future__ import annotations

import re
from collections.abc import Iterator

from modchem.admin.deltas import all_records, hydrogen_room, is_listed_on, spelt, unimod_records
from modchem.assignment import common_sites
from modchem.chemistry import Chemistry, Formula, Modification, ModSite, default_chemistry
from smconfig.errors import Problem
from smconfig.rules import warning

# Bundled mods that are so often fixed that other engines' variable mods are written on top of them.
_USUALLY_FIXED = ("carbamidomethylation", "TMT6", "TMTpro16", "iTRAQ", "iTRAQ8")


def delta_problems(mod: Modification, chemistry: Chemistry) -> Iterator[Problem]:
    """Warnings about the formula on each site of `mod`, by the residues of `chemistry`."""
    for entry in own_deltas(mod, chemistry):
        yield from _mistyped(mod, entry)
        if problem := _on_top_of_fixed(mod, entry, chemistry) or _impossible(mod, entry, chemistry):
            yield problem


def own_deltas(mod: Modification, chemistry: Chemistry) -> Iterator[ModSite]:
    """The sites of `mod` that have a formula of their own, and a residue that `chemistry` knows."""
    for entry in mod.sites:
        is_known = not entry.site.residue or entry.site.residue in chemistry.amino_acids
        if entry.formula is not None and not entry.ref and is_known:
            yield entry


def _mistyped(mod: Modification, entry: ModSite) -> Iterator[Problem]:
    delta = entry.formula
    assert delta is not None
    word = _zero_for_o(entry.formula_text or "", delta)
    if word and not (word.startswith("H-") and all_records(delta)):
        message = f'has "{word}" in its formula; is that a zero typed for the letter O?'
        yield warning(mod, "zero-for-o", mod.id, message)
    atoms = delta.composition
    if atoms.get("Cl") == 1 and atoms.get("H", 0) > 1 and "C" not in delta.unlabelled().composition:
        message = 'has "Cl", which is chlorine, and no carbon; is that the letter l typed for a 1?'
        yield warning(mod, "impossible-delta", mod.id, message)
    if atoms.get("h", 0) > 0:
        message = "adds protons (h); lower case means an isotope or a particle, so write C H N O"
        yield warning(mod, "impossible-delta", mod.id, message)


def _zero_for_o(text: str, formula: Formula) -> str | None:
    """A count of none, or ``H20`` where no molecule could hold twenty hydrogens."""
    if text.strip() == "0":
        return "0"
    suspects = [r"[PS]\d0\d?"]
    if "O" not in text:
        suspects.append(r"[A-Z]0")
    if abs(formula.unlabelled().composition.get("H", 0)) > hydrogen_room(formula):
        suspects.append(r"H-?\d0\d?")
    return next((word for word in text.split() if re.fullmatch("|".join(suspects), word)), None)


def _on_top_of_fixed(mod: Modification, entry: ModSite, chemistry: Chemistry) -> Problem | None:
    """For Comet, NEM beside a fixed carbamidomethyl is +68. For Spectrum Mill it is +125."""
    delta = entry.formula
    if not delta or mod.type == "fixed" or is_listed_on(unimod_records(delta), entry.site):
        return None
    for key in _USUALLY_FIXED:
        fixed = default_chemistry().modifications[key]
        for under in (e.formula for e in fixed.sites if e.site == entry.site and e.formula):
            for record in unimod_records(delta + under):
                is_labelled = (delta + under) != (delta + under).unlabelled()
                if entry.site in common_sites(record) and not is_labelled:
                    message = (
                        f"is {record} less {fixed.name}, but in Spectrum Mill a variable "
                        "modification replaces the fixed one; give the whole change: "
                        f'formula="{spelt(delta + under, chemistry)}"'
                    )
                    return warning(mod, "on-top-of-fixed", mod.id, message)
    return None


def _impossible(mod: Modification, entry: ModSite, chemistry: Chemistry) -> Problem | None:
    if entry.site.residue is None or entry.formula is None:
        return None
    residue = chemistry.amino_acids[entry.site.residue]
    whole = residue.formula + chemistry.water if entry.site.terminus else residue.formula
    held = (whole + entry.formula).composition
    lacking = [atom for atom, count in held.items() if count < 0 and atom not in ("h", "e")]
    # A listed one may be a cross-link, which takes atoms from a second residue.
    if not lacking or is_listed_on(all_records(entry.formula), entry.site):
        return None
    message = (
        f"removes more {', '.join(lacking)} than {residue.id} ({residue.formula}) has; "
        "check the signs and the site"
    )
    return warning(entry, "impossible-delta", mod.id, message)
