"""Choose the PSI-MOD terms for a meaning: the general one, the named one, and each site's."""

from __future__ import annotations

import re
from dataclasses import replace

from modchem.assignment.atoms import atom_of, atom_on, named_atom, site_of_atom
from modchem.assignment.catalogue import Catalogue
from modchem.assignment.meaning import ModMeaning
from modchem.assignment.sites import Sites, refine
from modchem.chemistry import Site
from modchem.chemistry.sites import covers, meets
from modchem.ontology import Ontology, Term

_STATES_ATOM = re.compile("[OS]-")


def archive_term(meaning: ModMeaning, sites: Sites, catalogue: Catalogue) -> Term | None:
    """The general term or, where PSI-MOD has none, the one term that fits all the sites."""
    if meaning.unimod is None or (meaning.pinned and meaning.term):
        return meaning.term
    general = catalogue.ontology.general_term(meaning.unimod)
    if general and not _rules_out(meaning, sites, general, catalogue):
        return general
    if meaning.term and not sites:
        return meaning.term
    sites = sites or meaning.sites
    terms = {site_term(meaning, site, sites, catalogue) for site in sites}
    return terms.pop() if len(terms) == 1 else None


def _rules_out(meaning: ModMeaning, sites: Sites, general: Term, catalogue: Catalogue) -> bool:
    """PSI-MOD's widest term for Decanoyl is O-decanoylated residue, which is untrue on K."""
    if not _STATES_ATOM.match(general.name):
        return False
    atom = atom_of(general, catalogue.ontology)
    if meaning.atom and not _on_atom(general, meaning.atom, catalogue.ontology):
        return True
    stated = replace(meaning, atom=atom)
    return not all(site_of_atom(stated, site, catalogue) for site in sites)


def named_term(meaning: ModMeaning, ontology: Ontology) -> Term | None:
    """The term that the evidence itself names, where that says more than the Unimod record."""
    record = meaning.unimod
    if meaning.term and not (record and is_general(meaning.term, record, ontology)):
        return meaning.term
    if record is None or not meaning.atom:
        return None
    # N-acetyl is "mono N-acetylated residue".
    anywhere = [term for term in ontology.linked(record) if not term.sites]
    stating = [term for term in anywhere if f"{meaning.atom}-" in term.name]
    return _widest([t for t in stating if atom_of(t, ontology) == meaning.atom], ontology)


def site_term(meaning: ModMeaning, site: Site, sites: Sites, catalogue: Catalogue) -> Term | None:
    """The most exact term that the evidence supports on `site`, which is one of `sites`."""
    if meaning.term and _was_named_for(meaning.term, site, sites):
        return meaning.term
    place = site_of_atom(meaning, site, catalogue)
    if place is None or meaning.unimod is None:
        return None
    ontology, atom = catalogue.ontology, atom_on(meaning, site, catalogue)
    usual = _record_term(meaning.unimod, place, catalogue)
    if usual and not _on_atom(usual, atom, ontology):  # 3-methylthreonine is not O-methyl
        usual = None
    variety = _variety(meaning, ontology)
    if variety is None or (usual and variety in ontology.ancestors(usual)):
        return usual
    # GlcNAc on S is GlcNAc serine. PSI-MOD has no galactosyl tyrosine, so on Y the variety stands.
    members = [
        term
        for term in ontology.linked(meaning.unimod)
        if _is_kind_of(term, variety, ontology) and _on_atom(term, atom, ontology)
        if any(_is_just(known, place) for known in term.sites)
    ]
    only_an_atom = variety == meaning.term and named_atom(meaning, ontology) and not meaning.atom
    return _widest(members, ontology) or (only_an_atom and usual) or variety


def _is_kind_of(term: Term, variety: Term, ontology: Ontology) -> bool:
    """PSI-MOD does not file O-xylosyl-L-serine under xylosylated residue, but its name does."""
    group = variety.name.removesuffix("ated residue")
    return variety in ontology.ancestors(term) or f"-{group}-" in term.name


def _was_named_for(term: Term, site: Site, sites: Sites) -> bool:
    direct = [other for other in sites if any(meets(other, place) for place in term.sites)]
    return bool(term.sites) and site in (direct or sites) and bool(refine((site,), term.sites))


def _record_term(record: Term, site: Site, catalogue: Catalogue) -> Term | None:
    """The record's own term, else a special case's: Ammonia-loss on N-terminal Q is pyro-Glu."""
    if own := catalogue.ontology.site_term(record, site):
        return own
    for special in catalogue.special_cases(record):
        if special.formula == record.formula and any(covers(s, site) for s in special.sites):
            return catalogue.ontology.site_term(special, site)
    return None


def _variety(meaning: ModMeaning, ontology: Ontology) -> Term | None:
    """A named term that narrows the record on any site, as one sugar or one channel does."""
    term, record = meaning.term, meaning.unimod
    if term and term.sites:  # a channel that is named for K is the channel on the N-terminus too
        channels = (t for t in ontology.ancestors(term) if "reporter" in t.name and not t.sites)
        term = next((t for t in channels if t.formula == meaning.formula), None)
    return None if not (term and record) or is_general(term, record, ontology) else term


def is_general(term: Term, record: Term, ontology: Ontology) -> bool:
    """Whether a PSI-MOD term says no more than this Unimod record does."""
    general = ontology.general_term(record)
    if general and (term == general or term in ontology.ancestors(general)):
        return True
    return not term.sites and record.name in term.synonyms


def _on_atom(term: Term, atom: str, ontology: Ontology) -> bool:
    return not atom or atom_of(term, ontology)[:1] in ("", atom[0])


def _is_just(known: Site, site: Site) -> bool:
    """A term for K is not one for N-terminal K, where the group is on the terminus."""
    return covers(known, site) and bool(known.terminus) == bool(site.terminus)


def _widest(terms: list[Term], ontology: Ontology) -> Term | None:
    """The one that includes all the others; None if they are isomers."""
    roots = [term for term in terms if not set(ontology.ancestors(term)) & set(terms)]
    return roots[0] if len(roots) == 1 else None
