"""Definitions that are well formed and still chemically wrong."""

from __future__ import annotations

import functools
import itertools
import re
from collections.abc import Iterator
from decimal import Decimal

from modchem.admin.name_checks import name_problems
from modchem.chemistry import (
    Chemistry,
    Element,
    Formula,
    HomologyMode,
    MarkerIon,
    Modification,
    ModSite,
)
from modchem.chemistry.elements import ELEMENT_SYMBOL, default_elements
from modchem.chemistry.formula_text import split_atom
from smconfig import definitions
from smconfig.errors import Problem
from smconfig.rules import warning

_ABUNDANCE_SLACK = 0.001
_ISOTOPE_SLACK = 1e-5  # Da; editions of the NIST table differ by less
_NOMINAL_SLACK = 0.5
# The standard genetic code (NCBI table 1), for codons in TCAG order.
_GENETIC_CODE = "FFLLSSSSYY**CC*WLLLLPPPPHHQQRRRRIIIMTTTTNNKKSSRRVVVVAAAADDEEGGGG"
_SINGLE_BASE = re.compile(r"single[\W_]*(base|nucleotide)|\bSNP", re.I)
_VALENCES = {"C": 2, "Si": 2, "N": 1, "P": 1}  # hydrogens that each atom adds to a saturated chain


def chemistry_problems(config: definitions.Config, chemistry: Chemistry) -> Iterator[Problem]:
    for element in config.elements:
        if element.sound and element.symbol in chemistry.elements:
            yield from _element(element, chemistry.elements[element.symbol])
    yield from _markers(chemistry)
    for mod in chemistry.modifications.values():
        yield from _sites(mod, chemistry)
        yield from name_problems(mod, chemistry)
    for defined in config.mods:
        yield from _three_letter_codes(defined, chemistry)
    for mode in config.modes:
        if mode.id in chemistry.homology:
            yield from _mode(mode, chemistry.homology[mode.id], chemistry)


def _element(defined: definitions.Element, element: Element) -> Iterator[Problem]:
    total = sum(isotope.abundance for isotope in element.isotopes)
    if abs(total - 1) > _ABUNDANCE_SLACK:
        message = f"has abundances that sum to {total:g}; give each as a fraction of 1"
        yield warning(defined, "abundance-sum", element.symbol, message)
    name = _real_element(element)
    usual = default_elements().get(name)
    abundances = [isotope.abundance for isotope in element.isotopes]
    if (
        usual
        and name == element.symbol
        and abundances[0] == max(abundances)
        and abs(element.mono_mass - usual.mono_mass) > _NOMINAL_SLACK
    ):
        message = (
            f"must start with {round(usual.mono_mass)}{name}, the most abundant in nature; "
            "a pure isotope needs a symbol of its own"
        )
        yield warning(defined, "isotope-order", element.symbol, message)
    for isotope in (isotope for isotope in defined.isotopes if name and isotope.abundance):
        number = round(isotope.mass)
        known = _nist_mass(name, number)
        if known is None:
            message = (
                f"has an isotope of mass {isotope.mass}, but NIST lists no {number}{name}; "
                "correct the mass"
            )
            yield warning(isotope, "isotope-mass", element.symbol, message)
        elif abs(isotope.mass - known) > max(_ISOTOPE_SLACK, _rounding(isotope.mass)):
            message = f"gives {number}{name} as {isotope.mass}; NIST gives {known:.7f}, so use that"
            yield warning(isotope, "isotope-mass", element.symbol, message)


def _rounding(mass: float) -> float:
    """Four or five decimals, rightly rounded, are no mistake; fewer would spoil a search."""
    return min(0.5 * 10.0 ** int(Decimal(repr(mass)).as_tuple().exponent), 5e-5)


def _nist_mass(name: str, number: int) -> float | None:
    """From the bundled table, which is NIST's; importing pyteomics takes a second."""
    bundled = default_elements().get(name)
    for mass, _ in bundled.isotopes if bundled else ():
        if round(mass) == number:
            return mass
    return _nist().get(name, {}).get(number, (None,))[0] if number > 0 else None


def _nist() -> dict[str, dict[int, tuple[float, float]]]:
    from pyteomics.mass import nist_mass

    return dict(nist_mass)


def _real_element(element: Element) -> str:
    """The element that a symbol claims to be; none for an ion, a particle or a group."""
    bundled = default_elements().get(element.symbol)
    name = split_atom((bundled or element).atom)[1]
    is_real = ELEMENT_SYMBOL.fullmatch(name) and (name in default_elements() or name in _nist())
    return name if is_real else ""


def _markers(chemistry: Chemistry) -> Iterator[Problem]:
    for ion in chemistry.marker_ions:
        subject = f'has a marker ion (for="{ion.residues}" formula="{ion.formula_text}") that'
        mod = chemistry.modifications.get(ion.owner)
        letters = {entry.site.residue or "*" for entry in mod.sites} if mod else {"*"}
        if "*" not in {*letters, *ion.residues} and not letters & set(ion.residues.upper()):
            message = f"{subject} is never used; for= must name a residue that it modifies"
            yield warning(ion, "marker-residue", ion.owner, message)
        elif fault := _marker_fault(ion):
            yield warning(ion, "marker-mass", ion.owner, f"{subject} {fault}")


def _marker_fault(ion: MarkerIon) -> str | None:
    mass = ion.neutral_loss if ion.mz is None else ion.mz
    if mass is None:
        advice = 'start for= with a modified amino acid, or set absoluteFormula="1"'
        return f"has no mass; {advice}" if ion.is_ionized else None
    if ion.mz is not None and ion.mz <= 0:
        return 'has no mass left; give what the residue loses, or set absoluteFormula="1"'
    if ion.nominal_mass is None or _agrees(ion.nominal_mass, mass, ion.mz is None):
        return None
    return (
        f"{'is a loss of' if ion.mz is None else 'comes to m/z'} {mass:.4f}, but has "
        f'nMass="{ion.nominal_mass:g}"; searches use the formula, so correct whichever is wrong'
    )


def _agrees(nominal: float, mass: float, is_loss: bool) -> bool:
    """For a loss, Agilent's file gives the mass itself, and its guide asks for one more."""
    return abs(nominal - mass) < _NOMINAL_SLACK or (
        is_loss and abs(nominal - 1 - mass) < _NOMINAL_SLACK
    )


def _three_letter_codes(mod: definitions.Mod, chemistry: Chemistry) -> Iterator[Problem]:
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
        elif entry.formula is not None and not entry.ref:
            yield from _delta(mod, entry, entry.formula, chemistry)
        seen.add(entry.site)


def _delta(
    mod: Modification, entry: ModSite, delta: Formula, chemistry: Chemistry
) -> Iterator[Problem]:
    if word := _zero_for_o(entry.formula_text or "", delta):
        message = f'has "{word}" in its formula; is that a zero typed for the letter O?'
        yield warning(mod, "zero-for-o", mod.id, message)
    if delta.composition.get("h", 0) > 0:
        message = "adds protons (h); lower case means an isotope or a particle, so write C H N O"
        yield warning(mod, "impossible-delta", mod.id, message)
    if entry.site.residue is None:
        return
    residue = chemistry.amino_acids[entry.site.residue]
    whole = residue.formula + chemistry.water if entry.site.terminus else residue.formula
    held = (whole + delta).composition
    if lacking := [atom for atom, count in held.items() if count < 0 and atom not in ("h", "e")]:
        message = (
            f"removes more {', '.join(lacking)} than {residue.id} ({residue.formula}) has; "
            "check the signs and the site"
        )
        yield warning(entry, "impossible-delta", mod.id, message)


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
