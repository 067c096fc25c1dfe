"""Check what a label, an accession or a formula names against the site and the mass."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from modchem.assignment import explain
from modchem.assignment.by_mass import by_mass, delta_fits
from modchem.assignment.choice import by_composition, choose
from modchem.assignment.consistency import agreed
from modchem.assignment.evidence import Evidence, Outcome, listing, plain_fits
from modchem.assignment.explain import Fit
from modchem.assignment.meaning import Meanings, ModMeaning
from modchem.assignment.site_checks import obstacle, possible_on_site
from modchem.assignment.sites import spell_sites
from modchem.assignment.verdict import Status
from modchem.chemistry.printed_mass import NAMED_DRIFT, PrintedMass

_RESTATEMENTS = (
    explain.as_delta,
    explain.as_total,
    explain.as_average,
    explain.as_average_total,
    explain.as_cation,
)


@dataclass(frozen=True)
class SourceClaim:
    """What one source, such as ``the label "Oxidation"``, says the modification may be."""

    source: str
    meanings: Meanings
    exact: bool = False  # an accession or a formula states the whole modification

    def __str__(self) -> str:
        only = self.meanings[0].only if len(self.meanings) == 1 else ()
        terms = [replace(m, unimod=None) if m.term else m for m in self.meanings]
        where = f" on {spell_sites(only)}" if only else ""
        return f"{self.source} means {listing(terms, masses=True)}{where}"


def by_name(claims: Sequence[SourceClaim], evidence: Evidence) -> Outcome:
    """What all the claims agree on, if the sites and the mass allow it."""
    claim = claims[0]
    for other in claims[1:]:
        both = agreed(claim.meanings, other.meanings, evidence.catalogue)
        if not both:
            return _conflict(f"{claim}, but {other}", [*claim.meanings, *other.meanings])
        claim = SourceClaim(f"{claim.source} with {other.source}", both, exact=True)
    possible = possible_on_site(claim.meanings, evidence)
    if not possible:
        return _site_conflict(claim, evidence)
    claim = replace(claim, meanings=tuple(possible))
    if evidence.mass is None:
        return _settle(claim, list(plain_fits(possible)), evidence)
    fits = agreeing(possible, evidence, evidence.mass) or _combined(claim, evidence, evidence.mass)
    if not fits:
        return _mass_conflict(claim, evidence, evidence.mass)
    return _settle(claim, fits, evidence)


def _site_conflict(claim: SourceClaim, evidence: Evidence) -> Outcome:
    obstacles = [obstacle(meaning, evidence) for meaning in claim.meanings]
    if all(obstacles):
        reason = f"{claim.source} means {listing(claim.meanings)}, but {obstacles[0]}"
        return _conflict(reason, claim.meanings)
    places = dict.fromkeys(site for m in claim.meanings for site in m.only or (m.term or m).sites)
    reason = (
        f"{claim.source} means {listing(claim.meanings)} on {spell_sites(list(places))}, "
        f"but the site is {spell_sites(evidence.sites)}"
    )
    return _conflict(reason, claim.meanings)


def agreeing(meanings: Sequence[ModMeaning], evidence: Evidence, mass: PrintedMass) -> list[Fit]:
    """The meanings whose own mass this is, in the plainest way that any of them fits."""
    for way in _RESTATEMENTS:
        if fits := evidence.fitting(meanings, mass, [way], NAMED_DRIFT):
            return fits
    if unpadded := mass.unpadded():  # Acetyl at 42.0000
        fits = evidence.fitting(meanings, unpadded, [explain.as_delta], NAMED_DRIFT)
        return [replace(f, note="the mass's trailing zeros were taken as padding") for f in fits]
    if mass.unit == 1 and mass.tolerance is None:  # Oxidation at 15
        cut = [m for m in meanings if int(m.formula.mono_mass) == mass.value and not m.needs]
        note = "the mass was taken as cut off at the decimal point"
        return [Fit(m, m.formula.mono_mass, note=note) for m in cut if not m.weak]
    return []


def _combined(claim: SourceClaim, evidence: Evidence, mass: PrintedMass) -> list[Fit]:
    """The mass as shifted by a fixed modification, unless it is plainly another modification's."""
    if mass.rough:
        return []
    ways: list[explain.Way] = [explain.as_relative]
    if not claim.exact:  # a name may be that of one part: GG at 343.2059 is GG with TMT6plex
        ways.append(explain.as_sum)
    fits = evidence.fitting(claim.meanings, mass, ways, NAMED_DRIFT)
    return [fit for fit in fits if not _is_disputed(fit, evidence, mass)]


def _is_disputed(fit: Fit, evidence: Evidence, mass: PrintedMass) -> bool:
    """A sum gives way to any ordinary modification of that mass; a difference to a common one."""
    plain = [other.meaning for other in delta_fits(evidence, mass) if other.meaning != fit.meaning]
    ranks = [evidence.rank(m) for m in plain if not evidence.catalogue.related(m, fit.meaning)]
    if fit.kind == "sum":
        return any(rank.ordinary for rank in ranks)
    return any(not rank.rare for rank in ranks)


def _settle(claim: SourceClaim, fits: list[Fit], evidence: Evidence) -> Outcome:
    """One meaning is assigned. Of several, the site may pick one; rank may only with a mass."""
    catalogue, sites = evidence.catalogue, evidence.sites
    reserves = tuple(fit for fit in fits if fit.meaning.reserve)
    fits = [fit for fit in fits if catalogue.fits_site(fit.meaning, sites)] or fits
    fits = _distinct([fit for fit in fits if not fit.meaning.reserve] or fits)
    if len(fits) > 1 and evidence.mass:
        return choose(fits, evidence, f"{claim.source} with the mass {evidence.mass.text}")
    if len(fits) > 1:
        ranked = catalogue.ranked([_recognised(fit.meaning, evidence) for fit in fits], sites)
        reason = f"{claim.source}{evidence.where} may mean {listing(ranked)}"
        return Outcome(Status.AMBIGUOUS, (reason, "a mass would decide"), None, plain_fits(ranked))
    fit = fits[0]
    if wanted := _still_needed(fit.meaning, evidence):
        reason = f"{claim.source}{evidence.where} may mean {fit.meaning}, but other things too"
        return Outcome(Status.AMBIGUOUS, (reason, f"{wanted} would decide"), None, (fit,))
    agreement = fit.note or (f"the mass {evidence.mass.text} agrees" if evidence.mass else "")
    if fit.meaning.bare:
        return _identify(claim, fit, evidence).noting(agreement)
    others = tuple(other for other in reserves if other.meaning.formula != fit.meaning.formula)
    verb = "is part of" if fit.kind == "sum" else "means"
    outcome = Outcome(Status.ASSIGNED, (f"{claim.source} {verb} {fit.meaning}",), fit, others)
    unusual = fit.meaning.unimod and not catalogue.fits_site(fit.meaning, sites)
    unlisted = f"Unimod does not list it{evidence.where}" if unusual else ""
    return outcome.noting(agreement, unlisted, _starting_point(fit.meaning, evidence))


def _starting_point(meaning: ModMeaning, evidence: Evidence) -> str:
    """PSI-MOD counts galactosyl hydroxylysine from hydroxylysine, not from lysine."""
    origins = map(evidence.vocabulary.ontology.get, meaning.term.origin if meaning.term else ())
    modified = [origin for origin in origins if origin and origin.formula]
    return f"its formula is counted from {modified[0]}" if modified else ""


def _still_needed(meaning: ModMeaning, evidence: Evidence) -> str:
    """What must confirm a name that has other uses, and has not."""
    catalogue = evidence.catalogue
    if evidence.mass:
        return ""
    if meaning.needs == "mass":  # reduction, or a class with one known member
        return "a mass"
    if meaning.needs == "site" and not evidence.sites:  # H5N2 is a glycan only on N, S or T
        return "a site or a mass"
    if meaning.needs == "usual site" and not catalogue.common_sites(meaning.unimod):
        return "" if catalogue.fits_site(meaning, evidence.sites) else "a mass"  # AAA on S
    return ""


def _recognised(meaning: ModMeaning, evidence: Evidence) -> ModMeaning:
    chosen = by_composition(meaning, evidence).chosen if meaning.bare else None
    return chosen.meaning if chosen else meaning


def _distinct(fits: list[Fit]) -> list[Fit]:
    """One fit for each record. What differs between its duplicates is pooled or dropped."""
    groups: dict[object, list[Fit]] = {}
    for fit in fits:
        meaning = fit.meaning
        groups.setdefault(meaning.unimod or meaning.term or meaning.formula, []).append(fit)
    return [_pooled(group) for group in groups.values()]


def _pooled(group: list[Fit]) -> Fit:
    meanings = [fit.meaning for fit in group]
    terms = {meaning.term for meaning in meanings}
    only = [site for m in meanings for site in m.only] if all(m.only for m in meanings) else []
    meaning = replace(
        meanings[0],
        term=terms.pop() if len(terms) == 1 else None,
        only=tuple(dict.fromkeys(only)),
        usual=tuple(dict.fromkeys(site for meaning in meanings for site in meaning.usual)),
    )
    return replace(group[0], meaning=meaning)


def _identify(claim: SourceClaim, fit: Fit, evidence: Evidence) -> Outcome:
    """A composition that no ontology has is still assigned, with no terms."""
    bare = fit.meaning
    outcome = by_composition(bare, evidence)
    if not bare.formula:
        return Outcome(Status.ASSIGNED, (f"{claim.source} changes no atoms",), fit)
    reasons = (f"{claim.source} is {bare.formula}", *outcome.reasons)
    if outcome.chosen:
        known = replace(outcome.chosen.meaning, usual=bare.usual, only=bare.only)
        return replace(outcome, reasons=reasons, chosen=replace(fit, meaning=known))
    if outcome.status == Status.AMBIGUOUS:
        return replace(outcome, reasons=reasons)
    return Outcome(Status.ASSIGNED, reasons, fit, outcome.others)


def _mass_conflict(claim: SourceClaim, evidence: Evidence, mass: PrintedMass) -> Outcome:
    alone = by_mass(evidence, mass)
    fits = () if alone.status == Status.UNKNOWN else alone.fits
    instead = f", which fits {listing([fit.meaning for fit in fits[:3]])}" if fits else ""
    reason = f"{claim}, but the mass is {mass.text}{instead}"
    return Outcome(Status.CONFLICT, (reason,), others=(*plain_fits(claim.meanings), *fits))


def _conflict(reason: str, meanings: Sequence[ModMeaning]) -> Outcome:
    return Outcome(Status.CONFLICT, (reason,), others=plain_fits(meanings))
