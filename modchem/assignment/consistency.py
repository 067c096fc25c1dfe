"""Whether two names can mean one thing."""

from __future__ import annotations

from dataclasses import replace

from modchem.assignment.atoms import atom_of, named_atom
from modchem.assignment.catalogue import Catalogue
from modchem.assignment.meaning import Meanings, ModMeaning
from modchem.assignment.psimod_terms import is_general
from modchem.assignment.sites import refine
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
