"""Formulas that no chemistry gives on their site, whatever the modification is called."""

from __future__ import annotations

import re
from collections.abc import Iterator

from modchem.admin.deltas import (
    all_records,
    effect_of,
    heavy_atoms,
    hydrogen_room,
    is_listed_on,
    spelt,
    unimod_records,
)
from modchem.admin.tables import table_rows
from modchem.assignment import common_sites
from modchem.chemistry import Chemistry, Formula, Modification, ModSite, Site, default_chemistry
from smconfig.errors import Problem
from smconfig.rules import warning


def delta_problems(mod: Modification, chemistry: Chemistry) -> Iterator[Problem]:
    """Warnings about the formula on each site of `mod`, by the residues of `chemistry`."""
    for entry, delta in written_deltas(mod, chemistry):
        yield from _mistyped(mod, entry.formula_text or "", delta)
        if message := _on_top_of_fixed(mod, entry.site, delta, chemistry):
            yield warning(mod, "on-top-of-fixed", mod.id, message)
        elif message := _removes_too_much(entry.site, delta, chemistry):
            yield warning(entry, "impossible-delta", mod.id, message)


def written_deltas(mod: Modification, chemistry: Chemistry) -> Iterator[tuple[ModSite, Formula]]:
    """The sites of `mod` that `chemistry` knows, each with its own formula, even an empty one."""
    for entry in mod.sites:
        is_known = not entry.site.residue or entry.site.residue in chemistry.amino_acids
        if entry.formula is not None and not entry.ref and is_known:
            yield entry, entry.formula


def _mistyped(mod: Modification, text: str, delta: Formula) -> Iterator[Problem]:
    word = _zero_for_o(text, delta)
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


def _on_top_of_fixed(
    mod: Modification, site: Site, delta: Formula, chemistry: Chemistry
) -> str | None:
    """For Comet, NEM beside a fixed carbamidomethyl is +68. For Spectrum Mill it is +125."""
    if not delta or mod.type == "fixed" or is_listed_on(unimod_records(delta), site):
        return None
    for row in table_rows("fixed-reagents.tsv"):
        fixed = default_chemistry().modifications[row["id"]]
        under = effect_of(fixed).get(site)
        if not isinstance(under, Formula):
            continue
        whole = delta + under
        for record in unimod_records(whole):
            if site in common_sites(record) and not heavy_atoms(whole):
                return (
                    f"is {record} less {fixed.name}, but in Spectrum Mill a variable modification "
                    "replaces the fixed one; give the whole change: "
                    f'formula="{spelt(whole, chemistry)}"'
                )
    return None


def _removes_too_much(site: Site, delta: Formula, chemistry: Chemistry) -> str | None:
    """Glycine has no sulfur to lose."""
    if site.residue is None:
        return None
    residue = chemistry.amino_acids[site.residue]
    whole = residue.formula + chemistry.water if site.terminus else residue.formula
    held = (whole + delta).composition
    lacking = [atom for atom, count in held.items() if count < 0 and atom not in ("h", "e")]
    # A listed one may be a cross-link, which takes atoms from a second residue.
    if not lacking or is_listed_on(all_records(delta), site):
        return None
    return (
        f"removes more {', '.join(lacking)} than {residue.id} ({residue.formula}) has; "
        "check the signs and the site"
    )
