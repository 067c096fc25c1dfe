"""Identify a modification from its mass or its composition, and its site."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from modchem.assignment import explain
from modchem.assignment.evidence import Evidence, Outcome, listing, plain_fits
from modchem.assignment.explain import Fit, Way
from modchem.assignment.masses import DRIFT, Mass
from modchem.assignment.meaning import Meaning
from modchem.assignment.verdict import Status
from modchem.chemistry import Site, Terminus

_NEARBY = 0.5  # Da; how far to look for suggestions when nothing fits
_ENDS = (Site(None, Terminus.PEPTIDE_N), Site(None, Terminus.PEPTIDE_C))


def by_mass(evidence: Evidence, mass: Mass) -> Outcome:
    """The first way of reading the mass that fits anything on the site decides."""
    for fits, rough in _readings(evidence, mass):
        if fits:
            return choose(fits, evidence, f"the mass {mass.text}", rough)
    unpadded = mass.unpadded()
    if unpadded and unpadded.unit > mass.unit:
        outcome = by_mass(evidence, unpadded)
        if outcome.status != Status.UNKNOWN:
            return outcome.noting("its trailing zeros were taken as padding")
    return _nothing_fits(evidence, mass)


def _readings(evidence: Evidence, mass: Mass) -> Iterator[tuple[list[Fit], bool]]:
    """A plain delta may be anything. Other readings are tried only for what is common."""
    catalogue, sites = evidence.vocabulary.catalogue, evidence.sites
    deltas = delta_fits(evidence, mass)
    common = [fit for fit in deltas if not catalogue.rank(fit.meaning, sites).uncommon]
    if mass.total:
        totals = _total_fits(evidence, mass)
        if not common or any(not catalogue.rank(f.meaning, sites).uncommon for f in totals):
            yield totals, mass.rough
    if common or mass.unit < 0.005:
        yield deltas, mass.rough
    if sites:
        yield _common_fits(evidence, mass, explain.as_total), mass.rough
    yield deltas if not mass.rough else [], False
    yield _common_fits(evidence, mass, explain.as_average), mass.rough
    yield _terminal_fits(evidence, mass), mass.rough
    yield deltas, mass.rough
    if sites and not mass.rough:
        yield _common_fits(evidence, mass, explain.as_average_total), False
        yield _total_fits(evidence, mass), False
        yield _common_fits(evidence, mass, explain.as_relative, explain.as_sum), False


def _on_site(meanings: Sequence[Meaning], evidence: Evidence) -> list[Meaning]:
    fits_site = evidence.vocabulary.catalogue.fits_site
    return [m for m in meanings if m.allows(evidence.sites) and fits_site(m, evidence.sites)]


def _between(low: float, high: float, evidence: Evidence) -> list[Meaning]:
    own = [m for m in evidence.vocabulary.own_meanings if low <= m.formula.mono_mass <= high]
    return [*evidence.vocabulary.catalogue.between(low, high), *own]


def delta_fits(evidence: Evidence, mass: Mass) -> list[Fit]:
    found = _on_site(_between(*mass.window(), evidence), evidence)
    return [Fit(meaning, meaning.formula.mono_mass) for meaning in found]


def _total_fits(evidence: Evidence, mass: Mass) -> list[Fit]:
    low, high = mass.window()
    bases = {base.mono_mass for _, base in explain.carriers(evidence.sites, evidence.vocabulary)}
    near = [m for base in sorted(bases) for m in _between(low - base, high - base, evidence)]
    return fitting(_on_site(near, evidence), evidence, mass, [explain.as_total], DRIFT)


def _common_fits(evidence: Evidence, mass: Mass, *ways: Way) -> list[Fit]:
    common = evidence.vocabulary.catalogue.common_on(evidence.sites)
    return fitting(common, evidence, mass, ways, DRIFT)


def _terminal_fits(evidence: Evidence, mass: Mass) -> list[Fit]:
    """Some engines write a terminal modification on the first or last residue."""
    if not evidence.sites or any(site.terminus for site in evidence.sites):
        return []
    catalogue = evidence.vocabulary.catalogue
    found = [m for m in catalogue.between(*mass.window()) if _is_terminal(m, evidence)]
    note = "it was taken to be on the terminus, since it is not known on that residue"
    return [Fit(meaning, meaning.formula.mono_mass, note=note) for meaning in found]


def _is_terminal(meaning: Meaning, evidence: Evidence) -> bool:
    return any(end in evidence.vocabulary.catalogue.common_sites(meaning.unimod) for end in _ENDS)


def fitting(
    meanings: Sequence[Meaning], evidence: Evidence, mass: Mass, ways: Sequence[Way], drift: float
) -> list[Fit]:
    """Each thing that fits in one of these ways, once."""
    found: dict[tuple[object, ...], Fit] = {}
    for way in ways:
        for meaning in meanings:
            for fit in way(meaning, evidence.sites, evidence.vocabulary):
                if fit.holds(mass, drift):
                    unnamed = fit.kind == "sum" and fit.meaning.unimod is None
                    found.setdefault((fit.meaning.formula,) if unnamed else (fit.meaning,), fit)
    return list(found.values())


def choose(fits: Sequence[Fit], evidence: Evidence, subject: str, rough: bool) -> Outcome:
    """Take the likeliest of what fits, or say that several do."""
    catalogue, sites = evidence.vocabulary.catalogue, evidence.sites
    value = evidence.mass.value if evidence.mass else None
    ranked = sorted(
        fits,
        key=lambda f: (catalogue.rank(f.meaning, sites), abs(f.expected - (value or f.expected))),
    )
    meanings = [fit.meaning for fit in ranked]
    # These were picked for being common, though not in the form or on the site they have here.
    screened = len(ranked) == 1 and (ranked[0].kind == "sum" or "terminus" in ranked[0].note)
    best = meanings[0] if screened else catalogue.likeliest(meanings, sites, rough)
    if best is None:
        doubt = (
            "which is rare, and the mass is rough" if len(ranked) == 1 else "and nothing decides"
        )
        reason = f"{subject}{evidence.where} fits {listing(meanings)}, {doubt}"
        return Outcome(Status.AMBIGUOUS, (reason,), others=tuple(ranked)).noting(ranked[0].note)
    chosen = ranked.pop(meanings.index(best))
    outcome = Outcome(
        Status.ASSIGNED, (f"{subject}{evidence.where} fits {best}",), chosen, tuple(ranked)
    )
    why = "likelier" if catalogue.rank(best, sites).uncommon else "more commonly searched"
    rest = f"it is {why} than {listing([fit.meaning for fit in ranked], 'and')}" if ranked else ""
    return outcome.noting(chosen.note, rest)


def by_composition(bare: Meaning, evidence: Evidence) -> Outcome:
    """The record for a known composition; unknown if no ontology has it on the site."""
    evidence = replace(evidence, sites=evidence.sites or bare.usual, mass=None)
    isomers = evidence.vocabulary.catalogue.composed_of(bare.formula)
    subject = f"the composition {bare.formula}"
    if on_site := _on_site(isomers, evidence):
        return choose(plain_fits(on_site), evidence, subject, rough=False)
    reason = f"no ontology has {subject}{evidence.where if isomers else ''}"
    return Outcome(Status.UNKNOWN, (reason,), others=plain_fits(isomers))


def _nothing_fits(evidence: Evidence, mass: Mass) -> Outcome:
    reason = f"nothing known{evidence.where} has the mass {mass.text}"
    carriers = explain.carriers(evidence.sites, evidence.vocabulary)
    unmodified = [what for what, base in carriers if mass.fits(base.mono_mass)]
    elsewhere = _between(*mass.window(), evidence)
    near = _on_site(_between(mass.value - _NEARBY, mass.value + _NEARBY, evidence), evidence)
    near.sort(key=lambda meaning: abs(meaning.formula.mono_mass - mass.value))
    elsewhere = evidence.vocabulary.catalogue.ranked(elsewhere, ())
    return Outcome(Status.UNKNOWN, (reason,), others=plain_fits([*elsewhere, *near[:5]])).noting(
        f"it is the mass of the unmodified {unmodified[0]}" if unmodified else "",
        f"on other sites it fits {listing(elsewhere)}" if elsewhere else "",
        f"the nearest is {listing(near[:1], masses=True)}" if near and not elsewhere else "",
    )
