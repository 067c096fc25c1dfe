"""Whether two names can mean one thing, and whether that can be on the stated sites."""

from __future__ import annotations

from dataclasses import replace

from modchem.assignment.catalogue import Catalogue
from modchem.assignment.evidence import Evidence
from modchem.assignment.meaning import Meanings, ModMeaning
from modchem.assignment.sites import refine
from modchem.chemistry import Site
from modchem.chemistry.sites import overlap
from modchem.ontology import Ontology, Term


def agreed(ones: Meanings, others: Meanings, catalogue: Catalogue) -> Meanings:
    """What both can mean. Isomers disagree, unless one is the other's special case."""
    pairs = [(a, b) for a in ones for b in others if a.formula == b.formula]
    return tuple(
        dict.fromkeys(_merged(a, b, catalogue) for a, b in pairs if _same(a, b, catalogue))
    )


def _same(one: ModMeaning, other: ModMeaning, catalogue: Catalogue) -> bool:
    if refine(one.only, other.only) is None:
        return False
    if one.term and other.term and not _compatible(one.term, other.term, catalogue.ontology):
        return False
    if one.unimod and other.unimod:
        tied = _tied(one, other, catalogue.ontology) or catalogue.related(one, other)
        return one.unimod == other.unimod or tied
    # A term that belongs to no record is an isomer of every record.
    return not any(a.unimod and b.term for a, b in ((one, other), (other, one)))


def _tied(one: ModMeaning, other: ModMeaning, ontology: Ontology) -> bool:
    return other.term is not None and one.unimod in ontology.linked(other.term)


def _compatible(one: Term, other: Term, ontology: Ontology) -> bool:
    """Two terms for a site are isomers, unless one includes the other."""
    in_line = one == other or one in ontology.ancestors(other) or other in ontology.ancestors(one)
    return in_line or not (one.sites and other.sites)


def _merged(one: ModMeaning, other: ModMeaning, catalogue: Catalogue) -> ModMeaning:
    """The more telling of the two records, and of the two terms."""
    ontology = catalogue.ontology
    special = other.term and catalogue.covers(other, one) and one.unimod
    if special and ontology.linked(special):  # a general term says nothing against pyro-Glu
        return replace(one, reserve=False)
    known = one if (one.unimod and not other.unimod) or other.bare else other
    narrower = one.term and other.term in ontology.ancestors(one.term)
    return replace(
        one if _tied(one, other, ontology) else known,
        term=one.term if narrower else other.term or one.term,
        only=other.only or one.only,
        reserve=False,
    )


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
    catalogue, sites = evidence.vocabulary.catalogue, evidence.sites
    if not sites:
        return False
    if refine(sites, catalogue.confined_to(meaning.unimod)) is None:
        return True
    return all(_is_another_group(meaning, site, evidence) for site in sites)


def _is_another_group(meaning: ModMeaning, site: Site, evidence: Evidence) -> bool:
    """N6-acetyllysine is no acetylated N-terminus, nor the reverse: both are searched for."""
    catalogue, term, record = evidence.vocabulary.catalogue, meaning.term, meaning.unimod
    if not (term and term.sites and record) or any(overlap(site, s) for s in term.sites):
        return False
    return catalogue.ontology.site_term(record, site) is not None and any(
        overlap(site, common) for common in catalogue.common_sites(record)
    )
