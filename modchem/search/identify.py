"""Ask `assign` about a tag, and take its verdict only where it fits the tag's place."""

from __future__ import annotations

import functools
from collections.abc import Callable
from dataclasses import replace

from modchem.assignment import Assignment, Candidate, Status, assign, common_sites
from modchem.chemistry import Chemistry, Formula, Site
from modchem.chemistry.printed_mass import NAMED_DRIFT, PrintedMass
from modchem.errors import ModchemError
from modchem.ontology import load_ontology
from modchem.search.atoms import residue_formulas
from modchem.search.proforma_tags import UnknownName, proforma_tag, unknown_name
from modchem.search.spots import Spot
from modchem.search.tables import fact
from modchem.search.tags import Tag, assigned_tag, formula_tag, named_tag

_CUSTOM = "C:"  # before a name from the writer's own list, in tools built on rustyms
_GLYCAN_TOLERANCE = 0.2  # Da; many compositions share a whole number
_LONGEST_CODE = 2  # letters; such a code means one thing on K and another on Y


def _common(found: Assignment | Candidate) -> tuple[Site, ...]:
    return common_sites(found.unimod) if found.unimod else ()


def common_sites_of(tag: Tag) -> tuple[Site, ...]:
    return _common(tag.assignment) if tag.assignment else ()


def is_common(tag: Tag, spot: Spot) -> bool:
    """Whether it is a modification that is commonly searched here."""
    return tag.resolved and spot.allows_any(common_sites_of(tag))


def could_be_common(tag: Tag, spot: Spot) -> bool:
    """Whether an unidentified mass fits such modifications, and only the choice is open."""
    verdict = tag.assignment
    if verdict is None or verdict.status is not Status.AMBIGUOUS:
        return False
    return any(spot.allows_any(_common(candidate)) for candidate in verdict.candidates)


def usual_sites(tag: Tag) -> tuple[Site, ...]:
    """Where the modification is commonly searched, and where `assign` placed it."""
    verdict = tag.assignment
    if verdict is None or verdict.status is not Status.ASSIGNED:
        return ()
    listed = verdict.unimod.sites if verdict.unimod else ()
    ends = {site.terminus.is_n for site in verdict.sites if site.terminus}
    if ends:
        return tuple(
            site
            for site in (*_common(verdict), *listed)
            if (site.terminus.is_n in ends if site.terminus else site in _common(verdict))
        )
    return (*_common(verdict), *(() if _common(verdict) else verdict.sites))


def _sites(spot: Spot) -> list[Site]:
    """What to ask `assign` about. A residue at an end may carry its terminus's modification."""
    if spot.terminal:
        return [spot.site, Site(None, spot.ends[0])]
    return [*map(spot.at, spot.ends), spot.site]


def tag_for_mass(mass: PrintedMass, spot: Spot, chemistry: Chemistry) -> Tag:
    """The modification that adds this mass here, or else the mass as it stands."""
    text, tolerance = mass.text, mass.reach if mass.bounds else mass.tolerance
    ask = functools.partial(assign, mass=text, tolerance=tolerance, chemistry=chemistry)
    asks = (functools.partial(ask, residues=site) for site in _sites(spot))
    verdicts = [_narrowed(ask_here, mass, spot) for ask_here in asks]
    fitting = [verdict for verdict in verdicts if _fits(verdict, mass, spot)]
    fitting = [verdict for verdict in fitting if _has_the_atoms(verdict, spot, chemistry)]
    common = [verdict for verdict in fitting if spot.allows_any(_common(verdict))]
    rivals = {
        candidate.formula
        for verdict in verdicts
        for candidate in verdict.candidates
        if verdict.status is Status.AMBIGUOUS and spot.allows_any(_common(candidate))
    }
    best = common or fitting
    if best and len(rivals | {verdict.formula for verdict in best}) == 1:
        return assigned_tag(best[0], chemistry) or Tag.of_mass(text)
    doubts = [verdict for verdict in verdicts if verdict.status is not Status.ASSIGNED]
    return replace(Tag.of_mass(text), assignment=doubts[-1] if doubts else None)


def _narrowed(ask: Callable[..., Assignment], mass: PrintedMass, spot: Spot) -> Assignment:
    """`assign` cannot know that a residue is not at an end, which rules some candidates out."""
    verdict = ask()
    if verdict.status is not Status.AMBIGUOUS:
        return verdict
    left = [one for one in verdict.candidates if spot.allows_any(_common(one))]
    if not left and len(verdict.candidates) == 1 and mass.reach < _GLYCAN_TOLERANCE:
        left = [one for one in verdict.candidates if _is_n_glycan(one, spot)]
    if len(left) == 1 and left[0].unimod:
        return ask(accession=left[0].unimod.accession)
    return verdict


def _is_n_glycan(found: Candidate, spot: Spot) -> bool:
    """Each one is rare, but nothing else on an asparagine is as heavy."""
    if spot.letter != fact("carrier of N-glycans") or found.unimod is None:
        return False
    has_core = found.mono_mass >= Formula(fact("core of N-glycans")).mono_mass - NAMED_DRIFT
    return has_core and "N-linked glycosylation" in found.unimod.classes


def _fits(verdict: Assignment, mass: PrintedMass, spot: Spot) -> bool:
    """The notation has said what the number is, so no other reading of it will do."""
    if verdict.status is not Status.ASSIGNED or verdict.mass_kind not in ("monoisotopic", "sum"):
        return False
    if mass.bounds and not mass.fits(verdict.mono_mass or 0, NAMED_DRIFT):
        return False
    term = verdict.unimod or verdict.psimod
    if term and term.name.endswith("-type-ion"):  # Unimod's fragments, which no search adds
        return False
    anywhere = term is None or not term.sites or spot.site == Site()
    return anywhere or spot.allows_any((*(term.sites if term else ()), *_common(verdict)))


def _has_the_atoms(verdict: Assignment, spot: Spot, chemistry: Chemistry) -> bool:
    """+10.9923 on R is no sum of Arg10 and Deamidated, which would take five of four nitrogens."""
    residue = residue_formulas(chemistry).get(spot.letter)
    if verdict.mass_kind != "sum" or verdict.formula is None or residue is None:
        return True
    return min((residue + chemistry.water + verdict.formula).composition.values()) >= 0


def _cites_a_narrower_term(text: str, verdict: Assignment, spot: Spot) -> bool:
    """MOD:00039 is 4-hydroxyproline, which says more than Oxidation. MOD:00719 on M does not."""
    term, record = verdict.named_term, verdict.unimod
    if term is None or record is None or term.accession != text:
        return False
    return term != load_ontology().site_term(record, spot.site)


def tag_for_name(text: str, spot: Spot, chemistry: Chemistry) -> Tag:
    """A name, unlike a code, settles the mass even on a site that it cannot have.

    The tag is then not resolved, and its assignment is the conflict.
    """
    text = text.removeprefix(_CUSTOM)
    if not text:
        raise ModchemError("the tag is empty")
    sites = [spot.site, *map(spot.at, () if spot.terminal else spot.ends), Site(spot.site.residue)]
    verdicts = []
    for site in sites if len(text) > _LONGEST_CODE else sites[:-1]:
        verdicts.append(assign(text, residues=site, chemistry=chemistry))
        if tag := named_tag(text, verdicts[-1], chemistry):
            if _cites_a_narrower_term(text, verdicts[-1], spot):
                return proforma_tag(text, spot.site, chemistry)
            return tag
    first = verdicts[0]
    if len(text) > _LONGEST_CODE:
        tag = named_tag(text, assign(text, chemistry=chemistry), chemistry)
        if tag and first.status is Status.CONFLICT:  # R(Lys8)
            return replace(tag, resolved=False, assignment=first)
        if tag:
            return tag
    compositions = {candidate.formula for candidate in first.candidates}
    by_name = all(candidate.error is None for candidate in first.candidates)
    if first.status is Status.AMBIGUOUS and by_name and len(compositions) == 1:  # isomers
        return replace(formula_tag(compositions.pop(), chemistry, text, first), resolved=False)
    if ":" in text and "#" not in text:  # Formula:, Glycan: and ProForma's other prefixes
        try:
            return proforma_tag(text, spot.site, chemistry)
        except UnknownName:
            pass
    raise ModchemError(unknown_name(text, first))
