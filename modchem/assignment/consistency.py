"""Whether two names can mean one thing, and whether that can be on the stated sites."""

from __future__ import annotations

from dataclasses import replace

from modchem.assignment.atoms import atom_in_words, atom_of, is_inert, named_atom, site_of_atom
from modchem.assignment.catalogue import Catalogue
from modchem.assignment.evidence import Evidence
from modchem.assignment.meaning import Meanings, ModMeaning
from modchem.assignment.psimod_terms import is_general
from modchem.assignment.sites import refine, spell_sites
from modchem.chemistry import Formula, Site
from modchem.chemistry.sites import meets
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
    if not _compatible(one, other, catalogue.ontology):
        return False
    if one.unimod and other.unimod:
        tied = _tied(one, other, catalogue.ontology) or catalogue.related(one, other)
        return one.unimod == other.unimod or tied
    # A term that belongs to no record is an isomer of every record.
    return not any(a.unimod and b.term for a, b in ((one, other), (other, one)))


def _tied(one: ModMeaning, other: ModMeaning, ontology: Ontology) -> bool:
    return other.term is not None and one.unimod in ontology.linked(other.term)


def _compatible(one: ModMeaning, other: ModMeaning, ontology: Ontology) -> bool:
    """Two atoms exclude each other, and so do two terms, unless one includes the other."""
    atoms = [_atom(meaning, ontology) for meaning in (one, other)]
    if all(atoms) and atoms[0][0] != atoms[1][0]:  # N-acetyl is not O-acetyl-L-serine
        return False
    a, b = one.term, other.term
    if not (a and b) or a == b or a in ontology.ancestors(b) or b in ontology.ancestors(a):
        return True
    if a.sites and b.sites:
        return False
    # GalNAc is not GlcNAc serine. But files cite the usual term for whichever channel it was.
    return _is_usual(one, ontology) or _is_usual(other, ontology) or any(atoms)


def _atom(meaning: ModMeaning, ontology: Ontology) -> str:
    return meaning.atom or (atom_of(meaning.term, ontology) if meaning.term else "")


def _is_usual(meaning: ModMeaning, ontology: Ontology) -> bool:
    """Whether its term is one that the record would be given anyway."""
    record, term = meaning.unimod, meaning.term
    if not (record and term):
        return False
    return is_general(term, record, ontology) or any(
        term == ontology.site_term(record, site) for site in term.sites
    )


def _merged(one: ModMeaning, other: ModMeaning, catalogue: Catalogue) -> ModMeaning:
    """The more telling of the two records, and of the two terms."""
    ontology = catalogue.ontology
    special = other.term and catalogue.covers(other, one) and one.unimod
    if special and ontology.linked(special):  # a general term says nothing against pyro-Glu
        return replace(one, reserve=False, needs="")
    known = one if (one.unimod and not other.unimod) or other.bare else other
    return replace(
        one if _tied(one, other, ontology) else known,
        term=_more_telling(one, other, ontology),
        only=other.only or one.only,
        reserve=False,
        atom=named_atom(one, ontology) or named_atom(other, ontology),
        needs=one.needs if other.needs else "",  # a name that needs nothing confirms the other
    )


def _more_telling(one: ModMeaning, other: ModMeaning, ontology: Ontology) -> Term | None:
    if not (one.term and other.term):
        return one.term or other.term
    if one.term in ontology.ancestors(other.term):
        return other.term
    if other.term in ontology.ancestors(one.term):
        return one.term
    # iTRAQ117 keeps its channel beside the term that archives use for every channel.
    return one.term if _is_usual(other, ontology) and not _is_usual(one, ontology) else other.term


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
    if obstacle(meaning, evidence):
        return True
    if refine(sites, catalogue.confined_to(meaning.unimod)) is None:
        return True
    return all(_is_another_group(meaning, site, evidence) for site in sites)


def obstacle(meaning: ModMeaning, evidence: Evidence) -> str:
    """Which atoms the meaning needs and none of the sites has, as a clause; else nothing."""
    catalogue, sites = evidence.vocabulary.catalogue, evidence.sites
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
    catalogue, term, record = evidence.vocabulary.catalogue, meaning.term, meaning.unimod
    if not (term and term.sites and record) or any(meets(site, s) for s in term.sites):
        return False
    return catalogue.ontology.site_term(record, site) is not None and any(
        meets(site, common) for common in catalogue.common_sites(record)
    )
