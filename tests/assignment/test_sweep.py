"""Every Unimod record on every site, and every PSI-MOD term."""

import runpy

from modchem import assign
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


def test_scores_on_real_labels(shared):
    figures = runpy.run_path(str(shared / "tools" / "score_labels.py"))["score"](shared / "labels")
    goals = {"label and mass": (98, 0.1), "label alone": (90, 0.3), "mass alone": (95, 0.2)}
    for name, (right, wrong) in goals.items():
        assert figures[name]["right"] >= right
        assert round(figures[name]["wrong"], 1) <= wrong
        assert figures[name]["isomer"] <= 1
        assert figures[name]["no MOD"] <= 0.5
    assert figures["conflicts"]["caught"] == 100
