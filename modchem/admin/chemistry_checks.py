"""Definitions that are well formed and still chemically wrong."""

from __future__ import annotations

import functools
import itertools
import re
from collections.abc import Iterator

from modchem.admin import name_checks
from modchem.admin.delta_checks import delta_problems
from modchem.admin.element_checks import element_problems
from modchem.admin.marker_checks import marker_problems
from modchem.admin.mix_checks import mix_problems
from modchem.chemistry import Chemistry, HomologyMode, Modification
from modchem.chemistry.formula_text import split_atom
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
    yield from name_checks.same_name_problems(chemistry)
    misread = [found for mod in config.mods for found in _three_letter_codes(mod, chemistry)]
    yield from misread
    doubted = {problem.id for problem in misread}
    for mod in chemistry.modifications.values():
        yield from _modification(mod, chemistry, sites_in_doubt=mod.id in doubted)
    for mode in config.modes:
        if mode.id in chemistry.homology:
            yield from _mode(mode, chemistry.homology[mode.id], chemistry)


def _modification(
    mod: Modification, chemistry: Chemistry, sites_in_doubt: bool
) -> Iterator[Problem]:
    """One slip should give one finding, so the guesses keep quiet where a surer check spoke."""
    of_sites = list(_sites(mod, chemistry))
    by_name = name_checks.formula_problem(mod, chemistry)
    of_deltas = list(delta_problems(mod, chemistry, is_named=by_name is not None))
    yield from (*of_sites, *of_deltas, *_swap(mod), *mix_problems(mod, chemistry))
    if by_name:
        yield by_name
    elif not (of_sites or of_deltas or sites_in_doubt):
        yield from name_checks.site_problems(mod)
        yield from name_checks.heavy_name_problems(mod)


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
    for entry in defined.maps:
        mapped = set(mode.substitutions[entry.residue]) - {entry.residue}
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
