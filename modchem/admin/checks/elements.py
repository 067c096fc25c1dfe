"""Hold an element's isotopes against NIST's table."""

from __future__ import annotations

import re
from collections.abc import Iterator

from modchem.chemistry import Element
from modchem.chemistry.elements import ELEMENT_SYMBOL, default_elements
from modchem.chemistry.formula_text import split_atom
from modchem.chemistry.printed_mass import decimals_of
from smconfig.definitions import ElementDefinition
from smconfig.errors import Problem
from smconfig.rules import warning

# These hold tables of isotopes against each other, and have no bearing on a modification's mass.
_ABUNDANCE_SLACK = 0.001
_ISOTOPE_SLACK = 1e-5  # Da; editions of the NIST table differ by less
_AVERAGE_SLACK = 0.012  # Da; periodic tables round the weight, and revise it: Se 78.96, 78.971
_WEIGHT_SLACK = 0.2  # Da; leaving out a rare isotope changes the weight by less
#: Da. An ion's mass may be given with or without up to four electrons, and rounded.
ELECTRONS = 0.003


def element_problems(defined: ElementDefinition, element: Element) -> Iterator[Problem]:
    """Warnings about the abundances and masses of `element`, on the lines of `defined`."""
    abundances = [isotope.abundance for isotope in element.isotopes]
    is_sum_wrong = abs(sum(abundances) - 1) > _ABUNDANCE_SLACK
    if is_sum_wrong:
        message = f"has abundances that sum to {sum(abundances):g}; give each as a fraction of 1"
        yield warning(defined, "abundance-sum", element.symbol, message)
    ion = re.fullmatch(r"([A-Z][a-z]?)\d[pm]", defined.symbol)  # the guide writes Fe2+ as Fe2p
    if name := real_element(element):
        wrong = [i for i in defined.isotopes if i.abundance and not _is_isotope_of(name, i.mass)]
    elif ion and (natural := _natural_isotopes(ion[1])):
        name = ion[1]
        wrong = [
            i for i in defined.isotopes if all(abs(i.mass - m) >= ELECTRONS for m, _ in natural)
        ]
    else:
        return
    for isotope in wrong:
        yield warning(isotope, "isotope-mass", element.symbol, _mass_advice(name, isotope.mass))
    natural = _natural_isotopes(name)
    is_pure_isotope = name != element.symbol and not ion  # such as c for 13C
    # The guide's own rule catches a first isotope that is rarer than another one listed.
    if wrong or not natural or is_pure_isotope or abundances[0] != max(abundances):
        return
    commonest, weight = round(natural[0][0]), _average_weight(name)
    if round(element.mono_mass) != commonest:
        message = f"must start with {commonest}{name}, the most abundant in nature"
        if not ion:
            message += "; a pure isotope needs a symbol of its own"
        yield warning(defined, "isotope-order", element.symbol, message)
    elif not ion and not is_sum_wrong and abs(element.average_mass - weight) > _WEIGHT_SLACK:
        # Bromine given as 79Br alone is a dalton too light in a search on average masses.
        message = (
            f"has an average weight of {element.average_mass:.3f}, not {weight:.3f}; "
            f"give each isotope: {_each_isotope(name)}"
        )
        yield warning(defined, "abundances", element.symbol, message)


def real_element(element: Element) -> str:
    """The element that a symbol claims to be; empty for an ion, a particle or a group."""
    bundled = default_elements().get(element.symbol)
    name = split_atom((bundled or element).atom)[1].removesuffix("*")
    is_real = ELEMENT_SYMBOL.fullmatch(name) and (name in default_elements() or name in _nist())
    return name if is_real else ""


def _is_isotope_of(name: str, mass: float) -> bool:
    """A radioactive isotope counts if its mass is right: someone may mean 14C."""
    number = round(mass)
    known = next((m for m, _ in _natural_isotopes(name) if round(m) == number), None)
    if known is None and number > 0:
        known = _nist().get(name, {}).get(number, (None,))[0]
    # Four or five decimals, rightly rounded, are no mistake; fewer would spoil a search.
    rounding = 0.5 * 10.0 ** -max(4, decimals_of(repr(mass)))
    return known is not None and abs(mass - known) <= max(_ISOTOPE_SLACK, rounding)


def _mass_advice(name: str, mass: float) -> str:
    """Only isotopes that occur in nature are ever proposed."""
    natural = _natural_isotopes(name)
    if not natural:
        return f"has an isotope of mass {mass}, which NIST does not list for {name}; correct it"
    if _is_average_weight(name, mass):
        return (
            f"has {mass}, which is the average weight of {name}; "
            f"give each isotope: {_each_isotope(name)}"
        )
    nearest = min((known for known, _ in natural), key=lambda known: abs(known - mass))
    # Right decimals after a wrong digit, as in 29.98977 for sodium, tell which one was meant.
    alike = [m for m, _ in natural if abs(m - mass - round(m - mass)) < _ISOTOPE_SLACK]
    meant = alike[0] if alike and abs(mass - nearest) > _AVERAGE_SLACK else nearest
    if round(meant) == round(mass):
        return f"gives {round(meant)}{name} as {mass}; NIST gives {meant:.7f}, so use that"
    return (
        f"has an isotope of mass {mass}, which natural {name} does not have; "
        f"for {round(meant)}{name}, NIST gives {meant:.7f}"
    )


def _average_weight(name: str) -> float:
    return sum(mass * share for mass, share in _natural_isotopes(name))


def _is_average_weight(name: str, mass: float) -> bool:
    distances = [abs(mass - known) for known, _ in _natural_isotopes(name)]
    distance = abs(mass - _average_weight(name))
    return len(distances) > 1 and distance < min(_AVERAGE_SLACK, *distances)


def _each_isotope(name: str) -> str:
    return ", ".join(
        f'{round(mass)}{name} (mass="{mass:.7f}" abund="{share:g}")'
        for mass, share in _natural_isotopes(name)
    )


def _natural_isotopes(name: str) -> list[tuple[float, float]]:
    """Mass and abundance, the most abundant first. The bundled table is NIST's, and quicker."""
    bundled = default_elements().get(name)
    isotopes = bundled.isotopes if bundled else [v for n, v in _nist().get(name, {}).items() if n]
    return sorted(((m, share) for m, share in isotopes if share), key=lambda pair: -pair[1])


def _nist() -> dict[str, dict[int, tuple[float, float]]]:
    from pyteomics.mass import nist_mass

    return dict(nist_mass)
