"""Definitions that are well formed and still chemically wrong."""

from __future__ import annotations

import functools
import itertools
import re
from collections.abc import Iterator

from modchem.admin.checks import names
from modchem.admin.checks.elements import element_problems
from modchem.admin.checks.formula_slips import likely_slips
from modchem.admin.checks.impossible_formulas import delta_problems
from modchem.admin.checks.markers import marker_problems
from modchem.admin.checks.mixes import mix_problems
from modchem.admin.checks.sites import site_problems
from modchem.chemistry import Chemistry, HomologyMode, Modification
from modchem.chemistry.formula_text import split_atom
from modchem.chemistry.residue_names import LETTERS
from smconfig import definitions
from smconfig.errors import Problem
from smconfig.rules import warning

# The standard genetic code (NCBI table 1), for codons in TCAG order.
_GENETIC_CODE = "FFLLSSSSYY**CC*WLLLLPPPPHHQQRRRRIIIMTTTTNNKKSSRRVVVVAAAADDEEGGGG"
_SINGLE_BASE = re.compile(r"single[\W_]*(base|nucleotide)|\bSNP", re.I)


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
    for mode in config.modes:
        if mode.id in chemistry.homology:
            yield from _mode(mode, chemistry.homology[mode.id], chemistry)
    yield from _same_mode_names(chemistry)


def _modification(mod: Modification, chemistry: Chemistry, is_explained: bool) -> Iterator[Problem]:
    """One slip should give one finding, so the guesses keep quiet where a surer check spoke."""
    sure = [*_sites(mod, chemistry), *delta_problems(mod, chemistry), *_swap(mod)]
    is_on_top = any(problem.code == "on-top-of-fixed" for problem in sure)
    if not is_on_top and (by_name := names.formula_problem(mod, chemistry)):
        sure.append(by_name)
    yield from (*sure, *_phosphate_flag(mod))
    if not sure and not is_explained:
        guesses = itertools.chain(
            likely_slips(mod, chemistry), names.claim_problems(mod), site_problems(mod)
        )
        yield from itertools.islice(guesses, 1)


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


@functools.cache
def _single_base_changes() -> dict[str, set[str]]:
    codons = dict(zip(itertools.product("TCAG", repeat=3), _GENETIC_CODE, strict=True))
    changes: dict[str, set[str]] = {}
    for (one, before), (other, after) in itertools.permutations(codons.items(), 2):
        differences = sum(a != b for a, b in zip(one, other, strict=True))
        if differences == 1 and "*" not in (before, after) and before != after:
            changes.setdefault(before, set()).add(after)
    return changes


def _mode(defined: definitions.Mode, mode: HomologyMode, chemistry: Chemistry) -> Iterator[Problem]:
    follows_code = _SINGLE_BASE.search(f"{mode.id} {mode.name}")
    if not any(set(to) - {letter} for letter, to in mode.substitutions.items()):
        message = 'substitutes nothing; give each <map> the other letters to try, as in to="DE"'
        yield warning(defined, "map", mode.id, message)
    for entry in defined.maps:
        mapped = set(mode.substitutions[entry.residue]) - {entry.residue}
        if not entry.residue.isupper() and entry.residue not in ("*", *chemistry.amino_acids):
            message = f'maps "{entry.residue}", which no database has; write a letter in capitals'
            yield warning(entry, "unknown-residue", mode.id, message)
        if entry.to.isupper() and len(entry.to) == 3 and not follows_code:
            yield from _three_letter_target(entry, mode)
        if unknown := sorted(mapped - set(chemistry.amino_acids)):
            message = (
                f"maps {entry.residue} to {', '.join(unknown)}, which has no mass; use amino "
                "acid letters"
            )
            yield warning(entry, "unknown-residue", mode.id, message)
        expected = _single_base_changes().get(entry.residue, mapped)
        if follows_code and mapped != expected:
            faults = (("cannot give", mapped - expected), ("also gives", expected - mapped))
            said = " and ".join(f"{verb} {', '.join(sorted(to))}" for verb, to in faults if to)
            message = (
                f'maps {entry.residue} to "{entry.to}", but by the genetic code one changed base '
                f'{said}; write to="{"".join(sorted(expected))}"'
            )
            yield warning(entry, "genetic-code", mode.id, message)


def _three_letter_target(entry: definitions.Map, mode: HomologyMode) -> Iterator[Problem]:
    """``to="ASP"``. Letters in alphabetical order, as in ``GLY``, are more likely a list."""
    letter = LETTERS.get(entry.to.lower())
    if letter and list(entry.to) != sorted(entry.to):
        message = f'has to="{entry.to}", which means three residues; for one, write to="{letter}"'
        yield warning(entry, "unknown-residue", mode.id, message)


def _same_mode_names(chemistry: Chemistry) -> Iterator[Problem]:
    firsts: dict[str, HomologyMode] = {}
    for mode in names.standard_first(chemistry.homology.values()):
        first = firsts.setdefault(mode.name.casefold(), mode)
        if first.substitutions != mode.substitutions:
            message = f'is shown as "{mode.name}", and so is "{first.id}"; change the name'
            yield warning(mode, "same-name", mode.id, message, first.id)
