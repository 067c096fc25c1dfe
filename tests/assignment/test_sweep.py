"""Every Unimod record on every site, and every PSI-MOD term."""

import re
import runpy
from collections import defaultdict
from itertools import pairwise

from modchem import assign
from modchem.chemistry.residue_names import LETTERS
from modchem.ontology import load_ontology

ONTOLOGY = load_ontology()


def faults(record, site):
    found = assign(record.name, mass=f"{record.mono_mass:.6f}", residues=[site])
    if found.unimod != record:
        yield found.reason
    for term in filter(None, (found.psimod, *found.site_terms.values())):
        cited = set(filter(None, map(ONTOLOGY.get, term.xrefs)))
        isomers = {
            other for other in cited if other.source == "UNIMOD" and other.formula == record.formula
        }
        if term.formula != record.formula or term.obsolete:
            yield f"{term} is not a current term with the composition of {record}"
        if isomers and record not in isomers:
            yield f"{term} belongs to an isomer of {record}"
        if site.residue and not set(term.origin) <= {"X", site.residue}:
            yield f"{term} is not on {site}"


def test_title_mass_and_site_lead_back_to_the_record():
    pairs = [(record, site) for record in ONTOLOGY.terms("UNIMOD") for site in record.sites]
    assert len(pairs) > 2800
    assert [fault for pair in pairs for fault in faults(*pair)] == []


def test_mascot_titles_lead_back_to_the_record_and_site():
    for record in ONTOLOGY.terms("UNIMOD"):
        for site in record.sites:
            title = f"{record.name} ({str(site).replace(':', ' ')})"
            found = assign(title, mass=f"{record.mono_mass:.6f}")
            assert (found.unimod, found.sites) == (record, (site,)), title


def test_every_psimod_term_is_read_by_name_and_by_accession():
    terms = [term for term in ONTOLOGY.terms("MOD") if term.formula and not term.obsolete]
    found = {term: assign(term.name, accession=term.accession) for term in terms}
    assert len(found) > 1400
    assert [v.reason for term, v in found.items() if v.formula != term.formula] == []


SUGARS = ("glucos", "galactos", "mannos", "fucos", "xylos", "arabinos")
NUMBERED_CARBON = re.compile(r"(?:\([\dRSEZ,]+\)-)?\d'?-(?:hydroxy|nitro|bromo|chloro|methyl)-L-")


def surplus(record, site, term):
    """What a site term says that the record and the site leave open."""
    said = " ".join((record.name, *record.synonyms)).lower()
    one_structure = re.search(r"\bg[012]f?\b|glucopyranose", said)  # Unimod's own G0F
    if not one_structure and any(sugar in term.name and sugar not in said for sugar in SUGARS):
        yield "a sugar"
    if NUMBERED_CARBON.match(term.name):
        yield "a position"
    if re.match(r"D-|L-methionine \([RS]\)", term.name):
        yield "a stereoisomer"
    if not site.terminus and any(place.terminus for place in term.sites):
        yield "a terminus"


def test_no_site_term_says_more_than_its_record():
    found = {
        (record.name, str(site), what)
        for record in ONTOLOGY.terms("UNIMOD")
        for site in record.sites
        for term in assign(accession=record.accession, residues=[site]).site_terms.values()
        for what in surplus(record, site, term)
    }
    # The name hydroxykynurenine is used for the 3-hydroxy compound alone.
    assert found == {("Trp->Hydroxykynurenin", "W", "a position")}


def test_no_name_or_synonym_leads_to_a_term_that_says_more():
    owners = defaultdict(set)
    for term in ONTOLOGY.terms("MOD"):
        for name in (term.name, *term.synonyms) if term.formula and not term.obsolete else ():
            owners[name.casefold()].add(term)
    spellings = {name for terms in owners.values() for t in terms for name in (t.name, *t.synonyms)}
    assert len(spellings) > 4000
    narrower = []
    for name in spellings:
        found, named = assign(name), owners[name.casefold()]
        given = {found.named_term, *found.site_terms.values()} - {None} - named
        narrower += [(name, term) for term in given if named & set(ONTOLOGY.ancestors(term))]
    # One GlcNAc is mono-GlcNAc, though PSI-MOD files the word under the wider class.
    assert {name for name, term in narrower if not term.name.startswith("mono")} == set()


def test_no_class_is_assigned_one_of_several_compositions():
    below = defaultdict(set)
    for term in ONTOLOGY.terms("MOD"):
        for ancestor in ONTOLOGY.ancestors(term) if term.formula and not term.obsolete else ():
            below[ancestor].add(round(term.mono_mass))
    wide = [t for t, masses in below.items() if t.formula is None and len(masses) > 1]
    assert len(wide) > 100
    assigned = {t.name for t in wide if assign(accession=t.accession).status == "assigned"}
    # Archives use these two for Acetyl and Hex, and Unimod has no record for their other members.
    assert assigned == {"acetylated residue", "glycated residue"}


def test_no_choice_between_two_records_is_settled_by_the_mass():
    by_mass = defaultdict(list)
    for record in ONTOLOGY.terms("UNIMOD"):
        names_a_site = record.name.lower() in LETTERS  # TMAB/Lys reads as TMAB on lysine
        if "Hex" not in record.name and "/" not in record.name and not names_a_site:
            by_mass[round(record.mono_mass, 1)].append(record)
    pairs = [
        (one, other, site)
        for records in by_mass.values()
        for one, other in pairwise(records)
        for site in [site for site in one.sites if site in other.sites][:1]
        if one.formula != other.formula
    ]
    assert len(pairs) > 50
    found = [
        assign(f"{one.name}/{other.name}", mass=f"{one.mono_mass:.4f}", residues=[site])
        for one, other, site in pairs
    ]
    assert [verdict.label for verdict in found if verdict.status == "assigned"] == []


def test_scores_on_labels_whose_identity_is_at_stake(shared):
    score = runpy.run_path(str(shared / "tools" / "score_identity.py"))["score"]
    figures = score(shared / "labels")
    for name, goal in {"identity": 0.95, "vocabularies": 0.94}.items():
        assert figures[name]["wrong"] == 0
        assert figures[name]["right"] >= goal * figures[name].total()


def test_scores_on_real_labels(shared):
    figures = runpy.run_path(str(shared / "tools" / "score_labels.py"))["score"](shared / "labels")
    goals = {"label and mass": (99.1, 0), "label alone": (97.5, 0), "mass alone": (98.2, 0)}
    for name, (right, wrong) in goals.items():
        assert figures[name]["right"] >= right
        assert round(figures[name]["wrong"], 1) <= wrong
        assert figures[name]["isomer"] <= 1
        assert figures[name]["no MOD"] <= 0.5
    assert figures["conflicts"]["caught"] == 100
