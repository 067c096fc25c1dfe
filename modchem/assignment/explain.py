"""The ways in which a printed mass can stand for a modification."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from modchem.assignment.catalogue import EVER_FIXED
from modchem.assignment.labels.compositions import added
from modchem.assignment.labels.vocabulary import Vocabulary
from modchem.assignment.meaning import ModMeaning
from modchem.assignment.sites import Sites
from modchem.assignment.verdict import MassKind
from modchem.chemistry import Formula
from modchem.chemistry.printed_mass import AVERAGE_DRIFT, DRIFT, PrintedMass
from modchem.chemistry.sites import meets
from modchem.ontology.nomenclature import is_kind


@dataclass(frozen=True)
class Fit:
    """`expected` is what the engine would have printed for `meaning`, read in this way."""

    meaning: ModMeaning
    expected: float
    kind: MassKind | None = "monoisotopic"
    note: str = ""
    drift: float | None = None  # where this way of reading has its own
    from_common: bool = False  # a sum of common modifications, or one that is common on a terminus


Way = Callable[[ModMeaning, Sites, Vocabulary], Iterator[Fit]]


def holding(fits: Iterable[Fit], mass: PrintedMass, drift: float) -> list[Fit]:
    """Those that have this mass, each once: a sum is the same whichever part is named first."""
    found: dict[object, Fit] = {}
    for fit in fits:
        if mass.fits(fit.expected, fit.drift or drift):
            unnamed = fit.kind == "sum" and fit.meaning.unimod is None
            found.setdefault(fit.meaning.formula if unnamed else fit.meaning, fit)
    return list(found.values())


@lru_cache(maxsize=256)
def common_readings(vocabulary: Vocabulary, sites: Sites, ways: tuple[Way, ...]) -> list[Fit]:
    """What an engine may print, in these ways, for each modification that is common there."""
    # Where the residue is lost it has no total: 42.01 on M is acetyl, not M less M plus acetyl.
    common = vocabulary.catalogue.common_on(sites)
    kept = [meaning for meaning in common if not is_kind(meaning.name, "methionine loss")]
    return [fit for way in ways for meaning in kept for fit in way(meaning, sites, vocabulary)]


def as_delta(meaning: ModMeaning, sites: Sites, vocabulary: Vocabulary) -> Iterator[Fit]:
    """Oxidation is 15.9949."""
    yield Fit(meaning, vocabulary.weighed(meaning.formula).mono_mass)


def as_average(meaning: ModMeaning, sites: Sites, vocabulary: Vocabulary) -> Iterator[Fit]:
    """Carbamidomethyl is 57.0513."""
    mass = vocabulary.weighed(meaning.formula).average_mass
    yield Fit(meaning, mass, "average", "the mass is an average mass", AVERAGE_DRIFT)


def as_total(meaning: ModMeaning, sites: Sites, vocabulary: Vocabulary) -> Iterator[Fit]:
    """Oxidation on M is 147.0354, with the residue."""
    for what, base in carriers(sites or meaning.sites, vocabulary):
        whole = vocabulary.weighed(meaning.formula + base)
        yield Fit(meaning, whole.mono_mass, "total", f"the mass is the total for the whole {what}")


def as_average_total(meaning: ModMeaning, sites: Sites, vocabulary: Vocabulary) -> Iterator[Fit]:
    """Carbamidomethyl on C is 160.19, with the residue."""
    for what, base in carriers(sites or meaning.sites, vocabulary):
        note = f"the mass is the average total for the whole {what}"
        mass = vocabulary.weighed(meaning.formula + base).average_mass
        yield Fit(meaning, mass, "total", note, AVERAGE_DRIFT)


def carriers(sites: Sites, vocabulary: Vocabulary) -> Iterator[tuple[str, Formula]]:
    """What a total includes: the residue, or the H or OH that ends the chain."""
    chemistry, hydrogen = vocabulary.chemistry, Formula({"H": 1})
    for site in sites:
        if site.residue in chemistry.amino_acids and site.residue:
            yield f"residue {site.residue}", chemistry.amino_acids[site.residue].formula
        if site.terminus and site.terminus.is_n:
            yield "N-terminal group", hydrogen
        elif site.terminus:
            yield "C-terminal group", chemistry.water - hydrogen


def as_cation(meaning: ModMeaning, sites: Sites, vocabulary: Vocabulary) -> Iterator[Fit]:
    """PSI-MOD and UniProt give trimethyllysine as the ion, a proton heavier than Unimod does."""
    linked = vocabulary.ontology.linked(meaning.unimod) if meaning.unimod else ()
    for charge in {term.charge for term in (meaning.term, *linked) if term} - {0}:
        mass = meaning.formula.mono_mass + charge * vocabulary.chemistry.proton
        note = f"the mass is that of the ion with charge {charge:+}"
        # Unless the ion itself was named, the electron tells it from a stray hydrogen atom.
        yield Fit(meaning, mass, "charged", note, None if meaning.term else DRIFT)


def as_relative(
    meaning: ModMeaning, sites: Sites, vocabulary: Vocabulary, how: Sequence[str] = EVER_FIXED
) -> Iterator[Fit]:
    """Acetyl on K is -187.1524, where TMT6plex is fixed on K."""
    for fixed in _fixed_partners(meaning, sites, vocabulary, how):
        mass = meaning.formula.mono_mass - fixed.formula.mono_mass
        yield Fit(meaning, mass, "relative", f"the mass is relative to fixed {fixed.name}")


def as_relative_to_usual(
    meaning: ModMeaning, sites: Sites, vocabulary: Vocabulary
) -> Iterator[Fit]:
    """As `as_relative`, but only against what is often fixed."""
    return as_relative(meaning, sites, vocabulary, ("often",))


def as_sum(meaning: ModMeaning, sites: Sites, vocabulary: Vocabulary) -> Iterator[Fit]:
    """GG on K is 343.2059, together with TMT6plex."""
    partners = _fixed_partners(meaning, sites, vocabulary, EVER_FIXED)
    reagents = {fixed.unimod for fixed in vocabulary.catalogue.common_on(sites, EVER_FIXED)}
    for fixed in partners:
        # Two reagents compete for the site, as two isotopic labels do for its atoms.
        if meaning.unimod in reagents and _is_label(meaning) == _is_label(fixed):
            continue
        both = added(fixed, meaning, vocabulary)
        note = f"the mass is the sum of {fixed.name} and {meaning.name}"
        yield Fit(both, both.formula.mono_mass, "sum", note, from_common=True)


def _is_label(meaning: ModMeaning) -> bool:
    return is_kind(meaning.name, "isotope label")


def _fixed_partners(
    meaning: ModMeaning, sites: Sites, vocabulary: Vocabulary, how: Sequence[str]
) -> list[ModMeaning]:
    known = (*meaning.sites, *vocabulary.catalogue.common_sites(meaning.unimod))
    shared = tuple(site for site in sites if any(meets(site, other) for other in known))
    places = shared if sites else known
    partners = vocabulary.catalogue.common_on(places, how) if places else ()
    return [fixed for fixed in partners if fixed.formula != meaning.formula]
