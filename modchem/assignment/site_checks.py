"""Whether what a name means can be on the stated sites."""

from __future__ import annotations

from modchem.assignment.atoms import atom_in_words, is_inert, named_atom, site_of_atom
from modchem.assignment.catalogue import Catalogue
from modchem.assignment.evidence import Evidence
from modchem.assignment.meaning import Meanings, ModMeaning
from modchem.assignment.sites import refine, spell_sites
from modchem.chemistry import Formula, Site
from modchem.chemistry.sites import meets


def possible_on_site(meanings: Meanings, evidence: Evidence) -> list[ModMeaning]:
    """Those that the sites do not rule out; none if some site rules them all out."""
    possible = [
        meaning
        for meaning in meanings
        if meaning.allows(evidence.sites) and not _misplaced(meaning, evidence)
    ]
    placed = (any(_loose(m) or m.allows((site,)) for m in possible) for site in evidence.sites)
    return possible if all(placed) else []


def _loose(meaning: ModMeaning) -> bool:
    """Files do cite phosphoserine for all of S, T and Y. A pin would be written just so."""
    return meaning.term is not None and not meaning.pinned


def _misplaced(meaning: ModMeaning, evidence: Evidence) -> bool:
    catalogue, sites = evidence.catalogue, evidence.sites
    if not sites:
        return False
    if obstacle(meaning, evidence):
        return True
    if refine(sites, catalogue.confined_to(meaning.unimod)) is None:
        return True
    return all(_is_another_group(meaning, site, evidence) for site in sites)


def obstacle(meaning: ModMeaning, evidence: Evidence) -> str:
    """Which atoms the meaning needs and none of the sites has, as a clause; else nothing."""
    catalogue, sites = evidence.catalogue, evidence.sites
    if not sites:
        return ""
    if not any(site_of_atom(meaning, site, catalogue) for site in sites):  # S-palmitoyl on K
        atom = atom_in_words(named_atom(meaning, catalogue.ontology))
        return f"puts it on {atom}, which {spell_sites(sites)} does not offer"
    if all(_lacks_atoms(meaning, site, evidence) for site in sites):  # 13C(6)15N(2) on G
        return f"{spell_sites(sites)} lacks the atoms that it replaces or removes"
    if all(_has_no_group_for(meaning, site, catalogue) for site in sites):  # Nitro on A
        return f"the side chain of {spell_sites(sites)} has no group that can take it"
    return ""


def _has_no_group_for(meaning: ModMeaning, site: Site, catalogue: Catalogue) -> bool:
    """Acetyl on A can be on the terminus, and what oxidises V can oxidise A."""
    record = meaning.unimod
    if record is None or catalogue.fits_site(meaning, (site,)) or not is_inert(site):
        return False
    if meaning.atom or meaning.pinned or meaning.usual or "Isotopic label" in record.classes:
        return False
    if catalogue.confined_to(record):  # the sites that it is confined to make a better reason
        return False
    terms = (record, *catalogue.ontology.linked(record))
    known = [place for term in terms for place in term.sites]
    return not any(is_inert(place) or place.residue in (None, site.residue) for place in known)


def _lacks_atoms(meaning: ModMeaning, site: Site, evidence: Evidence) -> bool:
    if not site.residue or any(meets(site, known) for known in meaning.sites):
        return False
    if not _has_losses(meaning.formula) or not meaning.unimod:
        return False
    chemistry = evidence.vocabulary.chemistry
    acid = chemistry.amino_acids.get(site.residue)
    if acid is None or not acid.formula:
        return False
    at_an_end = site.terminus or any(known.terminus for known in meaning.sites)
    whole = acid.formula + chemistry.water if at_an_end else acid.formula
    return _has_losses(whole.unlabelled() + meaning.formula)


def _has_losses(formula: Formula) -> bool:
    return any(count < 0 for count in formula.composition.values())


def _is_another_group(meaning: ModMeaning, site: Site, evidence: Evidence) -> bool:
    """N6-acetyllysine is no acetylated N-terminus, nor the reverse: both are searched for."""
    catalogue, term, record = evidence.catalogue, meaning.term, meaning.unimod
    if not (term and term.sites and record) or any(meets(site, s) for s in term.sites):
        return False
    return catalogue.ontology.site_term(record, site) is not None and any(
        meets(site, common) for common in catalogue.common_sites(record)
    )
