"""Identify a modification from its mass and its site."""

from __future__ import annotations

from collections.abc import Iterator

from modchem.assignment import explain
from modchem.assignment.catalogue import is_fragment_ion
from modchem.assignment.choice import choose
from modchem.assignment.evidence import Evidence, Outcome, listing, plain_fits
from modchem.assignment.explain import Fit
from modchem.assignment.meaning import ModMeaning
from modchem.assignment.verdict import Status
from modchem.chemistry.printed_mass import DRIFT, PrintedMass
from modchem.chemistry.sites import C_TERM, N_TERM

_NEARBY = 0.5  # Da; how far to look for suggestions when nothing fits
_MOST_NEARBY = 5
_ENDS = {N_TERM, C_TERM}


def by_mass(evidence: Evidence, mass: PrintedMass) -> Outcome:
    """The first way of reading the mass that fits anything on the site decides."""
    if mass.total and _unmodified(evidence, mass):  # M[131] is plain methionine
        return _nothing_fits(evidence, mass)
    for fits in _readings(evidence, mass):
        if fits:
            outcome = choose(fits, evidence, f"the mass {mass.text}", mass.rough)
            return _unless_rivalled(outcome, evidence, mass)
    unpadded = mass.unpadded()
    if unpadded and unpadded.unit > mass.unit:  # 57.0000 on C is the 57 that someone typed
        outcome = by_mass(evidence, unpadded)
        if outcome.status != Status.UNKNOWN:
            return outcome.noting("its trailing zeros were taken as padding")
    return _nothing_fits(evidence, mass)


def _readings(evidence: Evidence, mass: PrintedMass) -> Iterator[list[Fit]]:
    """What fits under each way of reading the mass, the likeliest way first.

    The fewer digits the mass has, the more ways come before a rare record's delta.
    """
    deltas = delta_fits(evidence, mass)
    if mass.total:
        # M[147] is oxidised M. But S[80] is the delta of Phospho, not something rare less serine.
        totals = _total_fits(evidence, mass)
        if _any_common(totals, evidence) or not _any_common(deltas, evidence):
            yield totals
    if mass.precise or _any_common(deltas, evidence):  # 16 on M is Oxidation
        yield deltas
    if evidence.sites:  # 160.03 on C is the whole carbamidomethylated residue
        yield _common_fits(evidence, mass, explain.as_total)
    if not mass.rough:  # 340.10 on K is Glucosylgalactosyl, which is rare
        yield deltas
    yield _common_fits(evidence, mass, explain.as_average)  # 57.0513 on C is Carbamidomethyl
    yield _on_the_terminus(evidence, mass)
    if mass.rough:  # 340 on K only gives candidates
        yield deltas
    elif evidence.sites:  # 160.19 on C is the average mass of the whole residue
        yield _common_fits(evidence, mass, explain.as_average_total)
    if mass.precise and evidence.sites:
        # 68.0262 on C is N-ethylmaleimide less Carbamidomethyl; 343.2059 on K is TMT plus GG.
        ways = [explain.as_relative_to_usual]
        if any(site.residue for site in evidence.sites):  # a bare terminus takes only one reagent
            ways.append(explain.as_sum)
        yield _common_fits(evidence, mass, *ways)


def delta_fits(evidence: Evidence, mass: PrintedMass) -> list[Fit]:
    """Everything on the site whose monoisotopic mass this is."""
    found = evidence.on_site(_between(*mass.window(), evidence))
    return [Fit(meaning, meaning.formula.mono_mass) for meaning in found]


def _total_fits(evidence: Evidence, mass: PrintedMass) -> list[Fit]:
    """Everything on the site, common or rare, that has this mass together with its residue."""
    low, high = mass.window()
    bases = {base.mono_mass for _, base in explain.carriers(evidence.sites, evidence.vocabulary)}
    near = [m for base in sorted(bases) for m in _between(low - base, high - base, evidence)]
    return evidence.fitting(evidence.on_site(near), mass, [explain.as_total], DRIFT)


def _common_fits(evidence: Evidence, mass: PrintedMass, *ways: explain.Way) -> list[Fit]:
    readings = explain.common_readings(evidence.vocabulary, evidence.sites, ways)
    return explain.holding(readings, mass, DRIFT)


def _on_the_terminus(evidence: Evidence, mass: PrintedMass) -> list[Fit]:
    """42.01 on A is an acetylated N-terminus, which some engines write on the first residue."""
    if not evidence.sites or any(site.terminus for site in evidence.sites):
        return []
    note = "it was taken to be on the terminus, since it is not known on that residue"
    return [
        Fit(meaning, meaning.formula.mono_mass, note=note, from_common=True)
        for meaning in evidence.catalogue.between(*mass.window())
        if _ENDS.intersection(evidence.catalogue.common_sites(meaning.unimod))
    ]


def _any_common(fits: list[Fit], evidence: Evidence) -> bool:
    return any(not evidence.rank(fit.meaning).rare for fit in fits)


def _unless_rivalled(outcome: Outcome, evidence: Evidence, mass: PrintedMass) -> Outcome:
    """Withdraw a choice if a later way of reading the mass is just as likely."""
    chosen = outcome.chosen
    if chosen is None:
        return outcome
    meaning, rank = chosen.meaning, evidence.rank(chosen.meaning)
    if rank.rare and not mass.precise and not chosen.from_common:  # 340.10 on K and W
        fits_site = evidence.catalogue.fits_site
        if unlisted := [str(site) for site in evidence.sites if not fits_site(meaning, (site,))]:
            return outcome.doubted(f"but it is rare, and not known on {', '.join(unlisted)}")
    if rank.rare and (ions := _fragment_ions(evidence, mass)):  # -46.0055 on a C-terminus
        return outcome.doubted(f"but it is also the mass of the fragment {listing(ions)}")

    rivals = []
    if not rank.ordinary or (rank.rare and chosen.from_common):
        if unmodified := _unmodified(evidence, mass):  # 57.0215 on G is G itself, not Gly->Asn
            return outcome.doubted(f"but it is also the mass of the unmodified {unmodified}")
        # 28.0313 on A is Ala->Val, or a dimethylated N-terminus.
        rivals += [fit for fit in _on_the_terminus(evidence, mass) if fit.meaning != meaning]
    if not mass.precise and not mass.rough:  # 42.04 on K is Trimethyl, or Acetyl's average mass
        averages = _common_fits(evidence, mass, explain.as_average)
        rivals += [fit for fit in averages if fit.meaning.formula != meaning.formula]
    if not rivals:
        return outcome
    way = "as an average mass" if rivals[0].kind == "average" else "on the terminus"
    return outcome.doubted(f"but {way} it fits {listing([f.meaning for f in rivals])}", rivals)


def _fragment_ions(evidence: Evidence, mass: PrintedMass) -> list[ModMeaning]:
    """Those with this mass on a bare terminus. A stated residue speaks for a real modification."""
    if not evidence.sites or any(site.residue for site in evidence.sites):
        return []
    ions = filter(is_fragment_ion, evidence.catalogue.between(*mass.window()))
    return [ion for ion in ions if evidence.catalogue.fits_site(ion, evidence.sites)]


def _between(low: float, high: float, evidence: Evidence) -> list[ModMeaning]:
    """The ontologies' records between two masses, and the configuration's own."""
    return [*evidence.catalogue.between(low, high), *evidence.vocabulary.own_meanings(low, high)]


def _unmodified(evidence: Evidence, mass: PrintedMass) -> str:
    """The residue or end group that has this mass by itself, in words; else nothing."""
    carriers = explain.carriers(evidence.sites, evidence.vocabulary)
    return next((what for what, base in carriers if mass.fits(base.mono_mass)), "")


def _nothing_fits(evidence: Evidence, mass: PrintedMass) -> Outcome:
    """Unknown, with what has the mass on other sites, or else what is nearest on these."""
    if unmodified := _unmodified(evidence, mass):
        return Outcome(Status.UNKNOWN, (f"{mass.text} is the mass of the unmodified {unmodified}",))
    anywhere = _between(*mass.window(), evidence)
    ions = [meaning for meaning in anywhere if is_fragment_ion(meaning)]
    elsewhere = evidence.catalogue.ranked((m for m in anywhere if m not in ions), ())
    near = evidence.on_site(_between(mass.value - _NEARBY, mass.value + _NEARBY, evidence))
    near.sort(key=lambda meaning: abs(meaning.formula.mono_mass - mass.value))

    reasons = [f"nothing known{evidence.where} has the mass {mass.text}"]
    if ions:
        reasons.append(f"{listing(ions)} has it, but is a fragment ion and no modification")
    if elsewhere:
        reasons.append(f"on other sites it fits {listing(elsewhere)}")
    elif near:
        reasons.append(f"the nearest is {listing(near[:1], masses=True)}")
    candidates = plain_fits(elsewhere + near[:_MOST_NEARBY])
    return Outcome(Status.UNKNOWN, tuple(reasons), others=candidates)
