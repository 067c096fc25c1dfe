"""Hold an element's isotopes against NIST's table."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal

from modchem.chemistry import Element
from modchem.chemistry.elements import ELEMENT_SYMBOL, default_elements
from modchem.chemistry.formula_text import split_atom
from smconfig.definitions import ElementDefinition
from smconfig.errors import Problem
from smconfig.rules import warning

_ABUNDANCE_SLACK = 0.001
_ISOTOPE_SLACK = 1e-5  # Da; editions of the NIST table differ by less
_AVERAGE_SLACK = 0.012  # Da; periodic tables round the weight, and revise it: Se 78.96, 78.971


def element_problems(defined: ElementDefinition, element: Element) -> Iterator[Problem]:
    """Warnings about the abundances and masses of `element`, on the lines of `defined`."""
    abundances = [isotope.abundance for isotope in element.isotopes]
    if abs(sum(abundances) - 1) > _ABUNDANCE_SLACK:
        message = f"has abundances that sum to {sum(abundances):g}; give each as a fraction of 1"
        yield warning(defined, "abundance-sum", element.symbol, message)
    name = real_element(element)
    if not name:
        return
    wrong = [i for i in defined.isotopes if i.abundance and not _is_isotope_of(name, i.mass)]
    for isotope in wrong:
        yield warning(isotope, "isotope-mass", element.symbol, _mass_advice(name, isotope.mass))
    # The guide's own rule catches a first isotope that is rarer than another one listed.
    if name == element.symbol and not wrong and abundances[0] == max(abundances):
        natural = _natural_isotopes(name)
        if natural and round(element.mono_mass) != round(natural[0][0]):
            message = (
                f"must start with {round(natural[0][0])}{name}, the most abundant in nature; "
                "a pure isotope needs a symbol of its own"
            )
            yield warning(defined, "isotope-order", element.symbol, message)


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
    return known is not None and abs(mass - known) <= max(_ISOTOPE_SLACK, _rounding(mass))


def _rounding(mass: float) -> float:
    """Four or five decimals, rightly rounded, are no mistake; fewer would spoil a search."""
    return min(0.5 * 10.0 ** int(Decimal(repr(mass)).as_tuple().exponent), 5e-5)


def _mass_advice(name: str, mass: float) -> str:
    """Only isotopes that occur in nature are ever proposed."""
    natural = _natural_isotopes(name)
    if not natural:
        return f"has an isotope of mass {mass}, which NIST does not list for {name}; correct it"
    nearest = min((known for known, _ in natural), key=lambda known: abs(known - mass))
    average = sum(known * share for known, share in natural)
    if len(natural) > 1 and abs(mass - average) < min(_AVERAGE_SLACK, abs(mass - nearest)):
        each = ", ".join(
            f'{round(known)}{name} (mass="{known:.7f}" abund="{share:g}")'
            for known, share in natural
        )
        return f"has {mass}, which is the average weight of {name}; give each isotope: {each}"
    # Right decimals after a wrong digit, as in 29.98977 for sodium, tell which one was meant.
    alike = [m for m, _ in natural if abs(m - mass - round(m - mass)) < _ISOTOPE_SLACK]
    meant = alike[0] if alike else nearest
    if round(meant) == round(mass):
        return f"gives {round(meant)}{name} as {mass}; NIST gives {meant:.7f}, so use that"
    return (
        f"has an isotope of mass {mass}, which natural {name} does not have; "
        f"for {round(meant)}{name}, NIST gives {meant:.7f}"
    )


def _natural_isotopes(name: str) -> list[tuple[float, float]]:
    """Mass and abundance, the most abundant first. The bundled table is NIST's, and quicker."""
    bundled = default_elements().get(name)
    isotopes = bundled.isotopes if bundled else [v for n, v in _nist().get(name, {}).items() if n]
    return sorted(((m, share) for m, share in isotopes if share), key=lambda pair: -pair[1])


def _nist() -> dict[str, dict[int, tuple[float, float]]]:
    from pyteomics.mass import nist_mass

    return dict(nist_mass)
