"""What would explain a difference between the engine's mass and ours."""

from __future__ import annotations

import functools
from collections.abc import Iterator

from modchem.assignment.catalogue import catalogue_of
from modchem.formats.results.engine_mass import Weight, cell_number, neutron_mass
from modchem.formats.results.hidden_fixed import N_TERM, USUAL_SITES, free_sites, usually_fixed
from modchem.formats.results.outlines import Reading
from modchem.ontology import load_ontology

ROUNDED_SEARCH = "the search used its modifications' masses as they are printed, not exact ones"
_AVERAGE_PPM = 50  # tables of average masses differ by this much
_OBSERVED_PPM = 20
_MOST_NEUTRONS = 3
_SECOND_PEAK = "[18O1]O-1"  # which draws the later peaks below whole steps of carbon-13


def rounding_in_search(reading: Reading) -> float:
    """What the peptide gains if each identified number is taken just as it was printed."""
    printed = ((cell_number(tag.label), tag.mass) for _, tag in reading.peptide.modifications)
    return sum(n - mass for n, mass in printed if n is not None and abs(n - mass) < 0.6)


def explanation(reading: Reading, engine: Weight) -> str:
    """The first cause that fits the difference, as a clause."""
    difference = engine.mass - reading.mass
    for mass, cause in _causes(reading):
        if abs(difference - mass) <= engine.tolerance:
            return cause
    if abs(engine.mass - reading.peptide.average_mass) <= engine.mass * _AVERAGE_PPM / 1e6:
        return "the engine's is the average mass"
    return "no usual modification explains that, so check the row and the search's settings"


def observed_explanation(reading: Reading, difference: float) -> str:
    """A clause to add for the difference of an observed mass; empty if nothing usual fits."""
    tolerance = reading.mass * _OBSERVED_PPM / 1e6
    causes = (cause for mass, cause in _usual_fixed(reading) if abs(difference - mass) <= tolerance)
    return next((f": {cause}" for cause in causes), "")


def _usual_fixed(reading: Reading) -> Iterator[tuple[float, str]]:
    for site in USUAL_SITES:
        count = free_sites(reading, site)
        where = "the N-terminus" if site == N_TERM else f"each {site}"
        for name, mass in usually_fixed(site).items() if count else ():
            advice = f"if it was fixed, add --fixed {name}@{site}"
            yield count * mass, f"{name} on {where} would explain that; {advice}"


def _causes(reading: Reading) -> Iterator[tuple[float, str]]:
    chemistry = reading.knowledge.chemistry
    yield rounding_in_search(reading), ROUNDED_SEARCH
    yield from _usual_fixed(reading)
    tags = [tag for _, tag in reading.peptide.modifications]
    for tag in tags:
        for count in 1, tags.count(tag):
            yield -count * tag.mass, f"the engine's mass seems to leave out {tag.name}"
    for step in neutron_mass(chemistry), chemistry.formula(_SECOND_PEAK).mono_mass / 2:
        for count in range(-_MOST_NEUTRONS, _MOST_NEUTRONS + 1):
            yield count * step, "the engine's is the mass of another isotope peak"
    for sign in 1, -1:
        yield sign * chemistry.proton, "a proton would explain that"
    yield from _common_modifications()


@functools.cache
def _common_modifications() -> list[tuple[float, str]]:
    return [
        (meaning.formula.mono_mass, f"one {meaning.name} that the row omits would explain that")
        for meaning in catalogue_of(load_ontology()).common_on(())
    ]
