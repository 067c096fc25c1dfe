"""Identify a modification from its mass or its composition, and its site."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

from modchem.assignment import explain
from modchem.assignment.catalogue import is_fragment_ion
from modchem.assignment.evidence import Evidence, Outcome, listing, plain_fits
from modchem.assignment.explain import Fit, Way
from modchem.assignment.labels.vocabulary import Vocabulary
from modchem.assignment.meaning import ModMeaning
from modchem.assignment.sites import Sites
from modchem.assignment.verdict import Status
from modchem.chemistry import Site, Terminus
from modchem.chemistry.printed_mass import DRIFT, PrintedMass
from modchem.ontology.nomenclature import is_kind

_NEARBY = 0.5  # Da; how far to look for suggestions when nothing fits
_ENDS = (Site(None, Terminus.PEPTIDE_N), Site(None, Terminus.PEPTIDE_C))

MassReader = Callable[[Evidence, PrintedMass], list[Fit]]


def by_mass(evidence: Evidence, mass: PrintedMass) -> Outcome:
    """The first way of reading the mass that fits anything on the site decides."""
    if mass.total and _unmodified(evidence, mass):
        return _nothing_fits(evidence, mass)
    for read in _readings(mass):
        if fits := read(evidence, mass):
            outcome = choose(fits, evidence, f"the mass {mass.text}", mass.rough)
            return _unless_rivalled(outcome, evidence, mass)
    unpadded = mass.unpadded()
    if unpadded and unpadded.unit > mass.unit:
        outcome = by_mass(evidence, unpadded)
        if outcome.status != Status.UNKNOWN:
            return outcome.noting("its trailing zeros were taken as padding")
    return _nothing_fits(evidence, mass)


def _readings(mass: PrintedMass) -> list[MassReader]:
    """The ways of reading this mass, the likeliest first.

    The fewer digits it has, the more ways come before a rare record's delta.
    """
    ways: list[MassReader]
    if mass.precise:
        ways = [_any_delta, _total, _average, _on_the_terminus, _average_total, _beside_fixed]
    elif mass.rough:  # a rare delta that is this rough, as 343 on S is, only gives candidates
        ways = [_common_delta, _total, _average, _on_the_terminus, _any_delta]
    else:
        ways = [_common_delta, _total, _any_delta, _average, _on_the_terminus, _average_total]
    return [_written_as_total, *ways] if mass.total else ways


def _written_as_total(evidence: Evidence, mass: PrintedMass) -> list[Fit]:
    """M[147] is oxidised M. But S[80] is the delta of Phospho, not something rare less serine."""
    totals = _total_fits(evidence, mass)
    if _any_common(totals, evidence) or not _common_delta(evidence, mass):
        return totals
    return []


def _common_delta(evidence: Evidence, mass: PrintedMass) -> list[Fit]:
    """16 on M is Oxidation. The rare records that fit too are kept as its rivals."""
    deltas = delta_fits(evidence, mass)
    return deltas if _any_common(deltas, evidence) else []


def _any_delta(evidence: Evidence, mass: PrintedMass) -> list[Fit]:
    """340.10 on K is Glucosylgalactosyl, which is rare."""
    return delta_fits(evidence, mass)


def _total(evidence: Evidence, mass: PrintedMass) -> list[Fit]:
    """160.03 on C is the whole carbamidomethylated residue."""
    return _common_fits(evidence, mass, explain.as_total) if evidence.sites else []


def _average(evidence: Evidence, mass: PrintedMass) -> list[Fit]:
    """57.0513 on C is the average mass of Carbamidomethyl."""
    return _common_fits(evidence, mass, explain.as_average)


def _average_total(evidence: Evidence, mass: PrintedMass) -> list[Fit]:
    """160.19 on C is the average mass of the whole carbamidomethylated residue."""
    return _common_fits(evidence, mass, explain.as_average_total) if evidence.sites else []


def _on_the_terminus(evidence: Evidence, mass: PrintedMass) -> list[Fit]:
    """42.01 on A is an acetylated N-terminus, which some engines write on the first residue."""
    if not evidence.sites or any(site.terminus for site in evidence.sites):
        return []
    catalogue = evidence.vocabulary.catalogue
    found = [m for m in catalogue.between(*mass.window()) if _is_terminal(m, evidence)]
    note = "it was taken to be on the terminus, since it is not known on that residue"
    return [Fit(meaning, meaning.formula.mono_mass, note=note, vouched=True) for meaning in found]


def _beside_fixed(evidence: Evidence, mass: PrintedMass) -> list[Fit]:
    """68.0262 on C is N-ethylmaleimide less Carbamidomethyl; 343.2059 on K is TMT plus GG."""
    if not evidence.sites:
        return []
    ways: list[Way] = [explain.as_relative_to_usual]
    if any(site.residue for site in evidence.sites):  # a bare terminus takes only one reagent
        ways.append(explain.as_sum)
    return _common_fits(evidence, mass, *ways)


def _any_common(fits: Iterable[Fit], evidence: Evidence) -> bool:
    rank = evidence.vocabulary.catalogue.rank
    return any(not rank(fit.meaning, evidence.sites).uncommon for fit in fits)


def _unless_rivalled(outcome: Outcome, evidence: Evidence, mass: PrintedMass) -> Outcome:
    """Withdraw a choice if a later way of reading the mass is just as likely."""
    chosen = outcome.chosen
    if chosen is None:
        return outcome
    catalogue = evidence.vocabulary.catalogue
    rank = catalogue.rank(chosen.meaning, evidence.sites)
    if rank.uncommon and not mass.precise and not chosen.vouched:
        unlisted = [str(s) for s in evidence.sites if not catalogue.fits_site(chosen.meaning, (s,))]
        if unlisted:
            return outcome.doubted(f"but it is rare, and not known on {', '.join(unlisted)}", ())
    if rank.uncommon and (ions := _fragment_ions(evidence, mass)):  # -46.0055 on a C-terminus
        return outcome.doubted(f"but it is also the mass of the fragment {listing(ions)}", ())
    rivals = []
    if rank.remote or (rank.uncommon and chosen.vouched):
        if unmodified := _unmodified(evidence, mass):
            doubt = f"but it is also the mass of the unmodified {unmodified}"
            return outcome.doubted(doubt, ())
        rivals += _on_the_terminus(evidence, mass)
    if not mass.precise and not mass.rough:
        averages = _average(evidence, mass)
        rivals += [fit for fit in averages if fit.meaning.formula != chosen.meaning.formula]
    if rivals := [fit for fit in rivals if fit.meaning != chosen.meaning]:
        way = "as an average mass" if rivals[0].kind == "average" else "on the terminus"
        return outcome.doubted(f"but {way} it fits {listing([f.meaning for f in rivals])}", rivals)
    return outcome


def _on_site(meanings: Sequence[ModMeaning], evidence: Evidence) -> list[ModMeaning]:
    fits_site = evidence.vocabulary.catalogue.fits_site
    placed = (m for m in meanings if m.allows(evidence.sites) and fits_site(m, evidence.sites))
    return [meaning for meaning in placed if not is_fragment_ion(meaning)]


def _fragment_ions(evidence: Evidence, mass: PrintedMass) -> list[ModMeaning]:
    """Those with this mass on a bare terminus. A stated residue speaks for a real modification."""
    if not evidence.sites or any(site.residue for site in evidence.sites):
        return []
    catalogue = evidence.vocabulary.catalogue
    ions = filter(is_fragment_ion, catalogue.between(*mass.window()))
    return [ion for ion in ions if catalogue.fits_site(ion, evidence.sites)]


def _between(low: float, high: float, evidence: Evidence) -> list[ModMeaning]:
    vocabulary = evidence.vocabulary
    return [*vocabulary.catalogue.between(low, high), *vocabulary.own_meanings(low, high)]


def delta_fits(evidence: Evidence, mass: PrintedMass) -> list[Fit]:
    """Everything on the site whose monoisotopic mass this is."""
    found = _on_site(_between(*mass.window(), evidence), evidence)
    return [Fit(meaning, meaning.formula.mono_mass) for meaning in found]


def _total_fits(evidence: Evidence, mass: PrintedMass) -> list[Fit]:
    low, high = mass.window()
    bases = {base.mono_mass for _, base in explain.carriers(evidence.sites, evidence.vocabulary)}
    near = [m for base in sorted(bases) for m in _between(low - base, high - base, evidence)]
    return fitting(_on_site(near, evidence), evidence, mass, [explain.as_total], DRIFT)


def _common_fits(evidence: Evidence, mass: PrintedMass, *ways: Way) -> list[Fit]:
    return _holding(_common_readings(evidence.vocabulary, evidence.sites, ways), mass, DRIFT)


@lru_cache(maxsize=256)
def _common_readings(vocabulary: Vocabulary, sites: Sites, ways: tuple[Way, ...]) -> list[Fit]:
    # Where the residue is lost it has no total: 42.01 on M is acetyl, not M less M plus acetyl.
    common = [
        m for m in vocabulary.catalogue.common_on(sites) if not is_kind(m.name, "methionine loss")
    ]
    return [fit for way in ways for meaning in common for fit in way(meaning, sites, vocabulary)]


def _is_terminal(meaning: ModMeaning, evidence: Evidence) -> bool:
    return any(end in evidence.vocabulary.catalogue.common_sites(meaning.unimod) for end in _ENDS)


def fitting(
    meanings: Sequence[ModMeaning],
    evidence: Evidence,
    mass: PrintedMass,
    ways: Sequence[Way],
    drift: float,
) -> list[Fit]:
    """Those meanings that have this mass in one of these ways, within `drift` daltons more."""
    sites, vocabulary = evidence.sites, evidence.vocabulary
    fits = (fit for way in ways for meaning in meanings for fit in way(meaning, sites, vocabulary))
    return _holding(fits, mass, drift)


def _holding(fits: Iterable[Fit], mass: PrintedMass, drift: float) -> list[Fit]:
    """Each thing that fits, once: a sum is the same whichever part is named first."""
    found: dict[object, Fit] = {}
    for fit in fits:
        if fit.holds(mass, drift):
            unnamed = fit.kind == "sum" and fit.meaning.unimod is None
            found.setdefault(fit.meaning.formula if unnamed else fit.meaning, fit)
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
    vouched = len(ranked) == 1 and ranked[0].vouched
    best = meanings[0] if vouched else catalogue.likeliest(meanings, sites, rough)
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
    return outcome.noting(chosen.note, *_why(best, [fit.meaning for fit in ranked], evidence))


def _why(best: ModMeaning, rest: list[ModMeaning], evidence: Evidence) -> Iterator[str]:
    catalogue = evidence.vocabulary.catalogue
    covered = [meaning for meaning in rest if catalogue.covers(best, meaning)]
    if covered:
        yield f"it includes {listing(covered, 'and')}"
    if beaten := [meaning for meaning in rest if meaning not in covered]:
        rare = catalogue.rank(best, evidence.sites).uncommon
        ground = "likelier" if rare else "more commonly searched"
        yield f"it is {ground} than {listing(beaten, 'and')}"


def by_composition(bare: ModMeaning, evidence: Evidence) -> Outcome:
    """The record for a known composition; unknown if no ontology has it on the site."""
    evidence = replace(evidence, sites=evidence.sites or bare.usual, mass=None)
    isomers = evidence.vocabulary.catalogue.composed_of(bare.formula)
    subject = f"the composition {bare.formula}"
    on_site = _on_site(isomers, evidence)
    # A definition is some reagent: only its name could make it a substitution or a curiosity.
    if possible := [m for m in on_site if not bare.usual or (m.unimod and not m.substitution)]:
        return choose(plain_fits(possible), evidence, subject, rough=False)
    reason = f"no ontology has {subject}{evidence.where if isomers else ''}"
    if on_site:
        reason = f"nothing but {subject}{evidence.where} ties it to {listing(on_site)}"
    return Outcome(Status.UNKNOWN, (reason,), others=plain_fits(isomers))


def _unmodified(evidence: Evidence, mass: PrintedMass) -> str:
    carriers = explain.carriers(evidence.sites, evidence.vocabulary)
    return next((what for what, base in carriers if mass.fits(base.mono_mass)), "")


def _nothing_fits(evidence: Evidence, mass: PrintedMass) -> Outcome:
    reason = f"nothing known{evidence.where} has the mass {mass.text}"
    if unmodified := _unmodified(evidence, mass):
        return Outcome(Status.UNKNOWN, (f"{mass.text} is the mass of the unmodified {unmodified}",))
    weighing = _between(*mass.window(), evidence)
    ions = [meaning for meaning in weighing if is_fragment_ion(meaning)]
    elsewhere = [meaning for meaning in weighing if meaning not in ions]
    near = _on_site(_between(mass.value - _NEARBY, mass.value + _NEARBY, evidence), evidence)
    near.sort(key=lambda meaning: abs(meaning.formula.mono_mass - mass.value))
    elsewhere = evidence.vocabulary.catalogue.ranked(elsewhere, ())
    return Outcome(Status.UNKNOWN, (reason,), others=plain_fits([*elsewhere, *near[:5]])).noting(
        f"{listing(ions)} has it, but is a fragment ion and no modification" if ions else "",
        f"on other sites it fits {listing(elsewhere)}" if elsewhere else "",
        f"the nearest is {listing(near[:1], masses=True)}" if near and not elsewhere else "",
    )
