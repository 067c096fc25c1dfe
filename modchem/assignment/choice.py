"""Choose among the modifications that fit one mass or one composition."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from modchem.assignment.evidence import Evidence, Outcome, listing, plain_fits
from modchem.assignment.explain import Fit
from modchem.assignment.meaning import ModMeaning
from modchem.assignment.verdict import Status
from modchem.chemistry import Site


def choose(fits: Sequence[Fit], evidence: Evidence, subject: str, rough: bool = False) -> Outcome:
    """Take the likeliest of what fits, or say that several do. `subject` begins the reason."""
    ranked = sorted(fits, key=lambda fit: (evidence.rank(fit.meaning), abs(evidence.error(fit))))
    meanings = [fit.meaning for fit in ranked]
    subject += evidence.where
    if len(ranked) == 1 and ranked[0].from_common:  # 343.2059 on K is TMT6plex and GG
        best: ModMeaning | None = meanings[0]
    else:
        best = likeliest(meanings, evidence, rough)
    if best is None:
        why = "which is rare, and the mass is rough" if len(ranked) == 1 else "and nothing decides"
        reason = f"{subject} fits {listing(meanings)}, {why}"
        return Outcome(Status.AMBIGUOUS, (reason,), others=tuple(ranked)).noting(ranked[0].note)

    chosen = ranked.pop(meanings.index(best))
    outcome = Outcome(Status.ASSIGNED, (f"{subject} fits {best}",), chosen, tuple(ranked))
    outcome = outcome.noting(chosen.note)
    included = [fit.meaning for fit in ranked if evidence.catalogue.covers(best, fit.meaning)]
    if included:
        outcome = outcome.noting(f"it includes {listing(included, 'and')}")
    if beaten := [fit.meaning for fit in ranked if fit.meaning not in included]:
        ground = "likelier" if evidence.rank(best).rare else "more commonly searched"
        outcome = outcome.noting(f"it is {ground} than {listing(beaten, 'and')}")
    return outcome


def likeliest(meanings: Sequence[ModMeaning], evidence: Evidence, rough: bool) -> ModMeaning | None:
    """The one to take among those that fit a mass, or None if that would be a guess."""
    ranks = {meaning: evidence.rank(meaning) for meaning in meanings}
    # 43 on I, L and K is the common Carbamyl, although Xle->Arg is listed on more of those sites.
    if any(not rank.rare for rank in ranks.values()):
        ranks = {m: rank for m, rank in ranks.items() if rank.ordinary or not rank.rare}
    best = min(ranks.values())
    tied = _without_special_cases([m for m in ranks if ranks[m] == best], evidence)
    if len(tied) > 1:
        tied = _isomers_for_just_these_sites(tied, evidence)
    if len(tied) != 1:  # 42 on K is Acetyl, Guanidinyl or Trimethyl
        return None
    if not best.rare:  # 42.047 on K is Trimethyl, not Propyl
        return tied[0]
    if rough:  # 340 on K is too little to go on for the rare Glucosylgalactosyl
        return None
    # Among rare records, rank decides between isomers but not between compositions:
    # 9.03 on F may be Label:13C(9) or Phe->Arg.
    compositions = {m.formula for m, rank in ranks.items() if rank.unlisted == best.unlisted}
    return tied[0] if len(compositions) == 1 else None


def _without_special_cases(tied: list[ModMeaning], evidence: Evidence) -> list[ModMeaning]:
    """-17.0265 on no site is Ammonia-loss, which is true of Gln->pyro-Glu too."""
    covers = evidence.catalogue.covers
    return [m for m in tied if not any(covers(o, m) and o.formula == m.formula for o in tied)]


def _isomers_for_just_these_sites(tied: list[ModMeaning], evidence: Evidence) -> list[ModMeaning]:
    """-48.0034 on M is Dethiomethyl, which is listed on any M, and on C-terminal M is Met->Hsl."""
    if len({meaning.formula for meaning in tied}) > 1:
        return []
    if not all(site.residue for site in evidence.sites):
        return []
    wanted = set(map(_residue_and_end, evidence.sites))
    return [meaning for meaning in tied if wanted <= set(map(_residue_and_end, meaning.sites))]


def _residue_and_end(site: Site) -> tuple[str | None, bool | None]:
    return site.residue, site.terminus.is_n if site.terminus else None


def by_composition(bare: ModMeaning, evidence: Evidence) -> Outcome:
    """The record for a known composition; unknown if no ontology has it on the site."""
    evidence = replace(evidence, sites=evidence.sites or bare.usual, mass=None)
    subject = f"the composition {bare.formula}"
    isomers = evidence.catalogue.composed_of(bare.formula)
    possible = on_site = evidence.on_site(isomers)
    if bare.usual:  # a laboratory's reagent: only its name could make it a substitution
        possible = [meaning for meaning in on_site if meaning.unimod and not meaning.substitution]
    if possible:
        return choose(plain_fits(possible), evidence, subject)
    reason = f"no ontology has {subject}{evidence.where if isomers else ''}"
    if on_site:
        reason = f"nothing but {subject}{evidence.where} ties it to {listing(on_site)}"
    return Outcome(Status.UNKNOWN, (reason,), others=plain_fits(isomers))
