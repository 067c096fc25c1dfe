"""Definitions that are well formed and still chemically wrong."""

from __future__ import annotations

from collections.abc import Iterator

from modchem.admin.checks import names
from modchem.admin.checks.elements import element_problems
from modchem.admin.checks.formula_slips import likely_slip
from modchem.admin.checks.homology import homology_problems
from modchem.admin.checks.impossible_formulas import delta_problems
from modchem.admin.checks.markers import marker_problems
from modchem.admin.checks.mixes import mix_problems
from modchem.admin.checks.sites import site_problem
from modchem.chemistry import Chemistry, Modification
from modchem.chemistry.formula_text import split_atom
from smconfig import definitions
from smconfig.errors import Problem
from smconfig.rules import warning


def chemistry_problems(config: definitions.Config, chemistry: Chemistry) -> Iterator[Problem]:
    """Every warning that needs chemistry, for `config` and the `chemistry` built from it."""
    for element in config.elements:
        if element.sound and element.symbol in chemistry.elements:
            yield from element_problems(element, chemistry.elements[element.symbol])
    yield from marker_problems(chemistry)
    yield from names.same_name_problems(chemistry)
    misread = [found for mod in config.mods for found in _three_letter_codes(mod, chemistry)]
    yield from misread
    of_mixes = [p for mod in chemistry.modifications.values() for p in mix_problems(mod, chemistry)]
    yield from of_mixes
    explained = {problem.id for problem in misread}
    explained |= {p.about for p in of_mixes if p.code in ("mix-formulas", "same-cycles")}
    for mod in chemistry.modifications.values():
        yield from _modification(mod, chemistry, is_explained=mod.id in explained)
    yield from homology_problems(config, chemistry)


def _modification(mod: Modification, chemistry: Chemistry, is_explained: bool) -> Iterator[Problem]:
    """One slip should give one finding, so the guesses keep quiet where a surer check spoke."""
    sure = [*_sites(mod, chemistry), *delta_problems(mod, chemistry), *_swap(mod)]
    is_on_top = any(problem.code == "on-top-of-fixed" for problem in sure)
    if not is_on_top and (by_name := names.formula_problem(mod, chemistry)):
        sure.append(by_name)
    yield from (*sure, *_phosphate_flag(mod))
    if sure or is_explained:
        return
    if guess := likely_slip(mod, chemistry) or names.claim_problem(mod) or site_problem(mod):
        yield guess


def _swap(mod: Modification) -> Iterator[Problem]:
    if mod.swap is None:
        return
    old, (number, element) = mod.swap[0], split_atom(mod.swap[1])
    if element != old or not number:
        message = (
            f"swaps every {old} for {mod.swap[1]}, which is not a heavy isotope of it; "
            'for 15N, write element="N" isotope="n"'
        )
        yield warning(mod, "impossible-delta", mod.id, message)
    elif mod.type == "variable":
        message = (
            'labels every residue, and so cannot vary from one to the next; write type="fixed"'
        )
        yield warning(mod, "every-residue", mod.id, message)


def _phosphate_flag(mod: Modification) -> Iterator[Problem]:
    for entry in mod.sites:
        lacks_phosphorus = entry.formula is not None and "P" not in entry.formula.composition
        if entry.overrides.get("phos") and lacks_phosphorus and not entry.ref:
            message = "has phos, which means that it may lose phosphate, but adds no P; delete it"
            yield warning(entry, "phosphate-flag", mod.id, message)


def _three_letter_codes(mod: definitions.ModDefinition, chemistry: Chemistry) -> Iterator[Problem]:
    for site in (site for site in mod.sites if len(site.residues) == 3):
        for aa in chemistry.amino_acids.values():
            if aa.id.upper().startswith(site.residues):
                message = (
                    f'has aa="{site.residues}", which means three residues; for {aa.id}, '
                    f'write aa="{aa.symbol}"'
                )
                yield warning(site, "unknown-residue", mod.id, message)
                break


def _sites(mod: Modification, chemistry: Chemistry) -> Iterator[Problem]:
    seen = set()
    for entry in mod.sites:
        letter = entry.site.residue
        if letter and letter not in chemistry.amino_acids:
            message = f'modifies "{letter}", which is not in the amino acid table; correct aa'
            yield warning(entry, "unknown-residue", mod.id, message)
        elif entry.site in seen:
            yield warning(entry, "repeated-site", mod.id, f"lists {entry.site} twice; keep one")
        seen.add(entry.site)
