import re

import pytest

from .conftest import accessions, sample

UNKNOWN = '<cvParam cvRef="PSI-MS" accession="MS:1001460" name="unknown modification"/>'


@pytest.mark.parametrize(
    ("terms", "on_peptides", "for_sty"),
    [
        ("psimod", "UNIMOD:35, MOD:00397, MOD:00040, MOD:00696", "MOD:00696"),
        ("psimod-site", "UNIMOD:35, MOD:01060, MOD:00040, MOD:00046", "MOD:00696"),
        ("unimod", "UNIMOD:35, UNIMOD:4, UNIMOD:28, UNIMOD:21", "UNIMOD:21"),
    ],
)
def test_each_choice_of_terms(annotated, terms, on_peptides, for_sty):
    text, report = annotated(sample("search.mzid"), terms=terms)
    assert ", ".join(map(" ".join, accessions(text))) == on_peptides
    assert accessions(text, "SearchModification")[2] == [for_sty]
    assert ('<cv id="PSI-MOD"' in text) == (terms != "unimod")
    assert report.complete


def test_only_terms_and_the_vocabulary_change(annotated):
    before = sample("search.mzid", ("<cvList>", "<!-- <Peptide id='x'> & -->\n  <cvList>"))
    after, _ = annotated(before)
    assert [line for line in after.splitlines() if "PSI-MOD" not in line] == [
        line for line in before.splitlines() if UNKNOWN not in line
    ]


def test_the_files_own_id_for_the_vocabulary_is_used(annotated):
    own = ("</cvList>", '<cv id="MOD" fullName="PSI-MOD" uri="x"/></cvList>')
    text, _ = annotated(sample("search.mzid", own))
    assert 'cvRef="MOD" accession="MOD:00397"' in text
    assert text.count("<cv ") == 3


def test_prefixes_quotes_and_a_single_line(annotated):
    text = re.sub(r"<(/?)(?=[A-Za-z])", r"<\1m:", sample("search.mzid", ("xmlns=", "xmlns:m=")))
    text = (
        re.sub(r">\s+<", "><", text).replace('"', "'").replace("name='Ox", "value='a>b' name='Ox")
    )
    after, _ = annotated(text)
    assert accessions(after)[:2] == [["UNIMOD:35"], ["MOD:00397"]]
    assert after.count("\n") == text.count("\n")
    assert not re.search("<cv", after)


def test_a_declaration_without_parameters_gets_one(annotated):
    bare = (f'residues="C">\n          {UNKNOWN}\n        </SearchModification>', 'residues="C"/>')
    text, _ = annotated(sample("search.mzid", bare))
    assert accessions(text, "SearchModification")[0] == ["MOD:00397"]


def test_the_declaration_settles_a_rough_mass(annotated):
    rough = [("15.994915", "42"), ('residues="M"', 'residues="K"'), ("AMDL", "AKDL")]
    rough += [('accession="UNIMOD:35" name="Oxidation"', 'accession="UNIMOD:37" name="Trimethyl"')]
    text = sample("search.mzid", *rough)
    text = re.sub("<cvParam[^>]*UNIMOD:37[^>]*>", UNKNOWN, text, count=1)
    assert accessions(annotated(text, terms="unimod")[0])[0] == ["UNIMOD:37"]


def test_a_terminal_modification_on_the_first_residue(annotated):
    text = sample("search.mzid", ('Delta="-17.026549">', 'Delta="42.010565">'), ("QDSL", "LDSL"))
    assert accessions(annotated(text, terms="unimod")[0])[2] == ["UNIMOD:1"]


def test_unimod_stands_in_where_psimod_has_no_term(annotated):
    tmt = [("57.021464", "304.207146"), ('residues="C"', 'residues="K"'), ("DLCV", "DLKV")]
    text, report = annotated(sample("search.mzid", *tmt))
    assert accessions(text)[1] == ["UNIMOD:2016"]
    assert report.complete


def test_a_conflict_is_left_until_a_pin_overrules_it(annotated, pins):
    wrong = ('accession="UNIMOD:35" name="Oxidation"', 'accession="UNIMOD:34" name="Methyl"')
    text, report = annotated(sample("search.mzid", wrong))
    assert accessions(text)[0] == ["UNIMOD:34"]
    left = [finding for finding in report.findings if finding.outcome == "left"]
    assert [(f.status, f.place.line, f.count) for f in left] == [("conflict", 18, 2)]
    text, report = annotated(sample("search.mzid", wrong), overrides=pins("Methyl", "UNIMOD:35"))
    assert (accessions(text)[0], report.complete) == (["MOD:00425"], True)


def test_a_total_mass_is_not_taken_for_a_shift(annotated):
    text, report = annotated(sample("search.mzid", ("57.021464", "160.030649")))
    assert (accessions(text)[1], report.totals["left"]) == (["MS:1001460"], 2)


def test_a_term_from_a_newer_ontology_is_kept_unchecked(annotated):
    text, report = annotated(sample("search.mzid", ("UNIMOD:35", "UNIMOD:99999")))
    assert accessions(text)[0] == ["UNIMOD:99999"]
    assert (report.totals["unchecked"], report.complete) == (2, True)


def test_the_end_of_a_cross_link_is_not_a_modification(annotated):
    donor = '<cvParam cvRef="PSI-MS" accession="MS:1002509" name="crosslink donor" value="1"/>'
    text, _ = annotated(sample("search.mzid").replace(UNKNOWN, UNKNOWN + donor, 1))
    assert accessions(text)[1] == ["MS:1001460", "MS:1002509"]


@pytest.mark.parametrize("accession", ["MS:1001460", "", "UNIMOD:unknown"])
def test_the_name_of_a_placeholder_is_evidence_and_is_not_lost(annotated, accession):
    def named(name):
        parameter = f'<cvParam cvRef="PSI-MS" accession="{accession}" name="{name}"/>'
        return annotated(sample("search.mzid").replace(UNKNOWN, parameter, 1))

    assert 'name="iodoacetamide derivatized residue" value="Our label"' in named("Our label")[0]
    text, report = named("Carboxymethyl")
    assert (accessions(text)[1], report.complete) == ([accession], False)


@pytest.mark.parametrize(
    ("location", "mass", "reason"),
    [(6, "-18.010565", "only at a terminus"), (4, "15.994915", "declares it as Oxidation")],
)
def test_a_mass_does_not_become_what_its_place_rules_out(annotated, location, mass, reason):
    old = 'location="3" monoisotopicMassDelta="79.966331"'
    new = f'location="{location}" monoisotopicMassDelta="{mass}"'
    text, report = annotated(sample("search.mzid", (old, new), ("QDSL", "QDSA")))
    assert accessions(text)[3] == ["MS:1001460"]
    assert [reason in found.reason for found in report.findings if not found.term] == [True]
