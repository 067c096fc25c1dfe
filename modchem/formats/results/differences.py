"""What would explain a difference between the engine's mass and ours."""

from __future__ import annotations

import contextlib
import functools
from collections.abc import Iterator

from modchem.assignment.catalogue import catalogue_of
from modchem.chemistry import Chemistry, Site
from modchem.errors import ModchemError
from modchem.formats.results import candidates
from modchem.formats.results.engine_mass import Weight, cell_number, neutron_mass
from modchem.ontology import load_ontology
from modchem.peptides.batch.weigher import WeighedPeptide, Weigher

ROUNDED_SEARCH = "the search used its modifications' masses as they are printed, not exact ones"
_AVERAGE_PPM = 50  # tables of average masses differ by this much
_OBSERVED_PPM = 20
_MOST_NEUTRONS = 3
_SECOND_PEAK = "[18O1]O-1"  # which draws the later peaks below whole steps of carbon-13

_Causes = Iterator[tuple[float, str]]  # a difference, and a clause on what would make it


def rounding_in_search(weighed: WeighedPeptide) -> float:
    """What the peptide gains if each identified number is taken just as it was printed."""
    printed = ((cell_number(tag.label), tag.mass) for _, tag in weighed.peptide.modifications)
    return sum(n - mass for n, mass in printed if n is not None and abs(n - mass) < 0.6)


def explanation(weighed: WeighedPeptide, engine: Weight, weigher: Weigher) -> str:
    """The first cause that fits the difference, as a clause."""
    difference = engine.mass - weighed.mass
    for mass, cause in _causes(weighed, weigher):
        if abs(difference - mass) <= engine.tolerance:
            return cause
    if abs(engine.mass - weighed.peptide.average_mass) <= engine.mass * _AVERAGE_PPM / 1e6:
        return "the engine's is the average mass"
    return "no usual modification explains that, so check the row and the search's settings"


def observed_explanation(weighed: WeighedPeptide, difference: float, chemistry: Chemistry) -> str:
    """A clause to add for the difference of an observed mass; empty if nothing fixed fits."""
    for is_common in True, False:
        for mass, cause in _fixed(weighed, chemistry, is_common):
            if abs(difference - mass) <= weighed.mass * _OBSERVED_PPM / 1e6:
                return f": {cause}"
    return ""


def _causes(weighed: WeighedPeptide, weigher: Weigher) -> _Causes:
    chemistry = weigher.chemistry
    yield rounding_in_search(weighed), ROUNDED_SEARCH
    yield from _fixed(weighed, chemistry, is_common=True)
    tags = [tag for _, tag in weighed.peptide.modifications]
    for tag in tags:
        for count in 1, tags.count(tag):
            yield -count * tag.mass, f"the engine's mass seems to leave out {tag.name}"
    for step in neutron_mass(chemistry), chemistry.formula(_SECOND_PEAK).mono_mass / 2:
        for count in range(-_MOST_NEUTRONS, _MOST_NEUTRONS + 1):
            yield count * step, "the engine's is the mass of another isotope peak"
    for sign in 1, -1:
        yield sign * chemistry.proton, "a proton would explain that"
    yield from _omitted(chemistry, is_common=True)
    yield from _fixed(weighed, chemistry, is_common=False)
    yield from _omitted(chemistry, is_common=False)
    for label in candidates.cell_labels(chemistry):
        with contextlib.suppress(ModchemError):  # another such label is fixed already
            gain = weigher.weigh(weighed.written.fixing(label)).mass - weighed.mass
            yield gain, f"{label} would explain that; if it was fixed, add --fixed {label}"


def _fixed(weighed: WeighedPeptide, chemistry: Chemistry, is_common: bool) -> _Causes:
    for site in candidates.fixable_sites(chemistry):
        count = weighed.count_free(site)
        if not count:
            continue
        where = f"the {Site(None, site.terminus)}inus" if site.terminus else f"each {site}"
        for name, formula in candidates.may_be_fixed(site, chemistry).items():
            if (name in candidates.usually_fixed(site)) == is_common:
                advice = f"if it was fixed, add --fixed {name}@{site}"
                yield count * formula.mono_mass, f"{name} on {where} would explain that; {advice}"


@functools.lru_cache(maxsize=8)
def _omitted(chemistry: Chemistry, is_common: bool) -> list[tuple[float, str]]:
    if is_common:
        known = [(one.name, one.formula) for one in catalogue_of(load_ontology()).common_on(())]
    else:
        known = [(name, f) for name, _, f in candidates.configured(chemistry, fixed=False)]
    return [(f.mono_mass, f"one {name} that the row omits would explain that") for name, f in known]
