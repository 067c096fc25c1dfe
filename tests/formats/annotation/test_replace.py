"""From one vocabulary to the other, and back."""

import json
import re

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import modchem
from modchem.ontology import load_ontology

from .conftest import SAMPLES, accessions, cells, mzid, mztab, parameter, said, sample

PSI_MOD = ["psimod", "psimod-site"]


def without_vocabularies(text):
    return re.sub(r'\n *<cv id="PSI-MOD".*|MTD\tcv\[.*\n', "", text)


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        ("psimod", ["MOD:00425", "MOD:00397", "MOD:00040", "MOD:00696"]),
        ("psimod-site", ["MOD:00719", "MOD:01060", "MOD:00040", "MOD:00046"]),
    ],
)
def test_mzidentml_goes_to_psimod(annotated, terms, expected):
    unimod, _ = annotated(sample("search.mzid"), terms="unimod")
    text, report = annotated(unimod, terms=terms, replace=True)
    assert accessions(text) == [[accession] for accession in expected]
    assert "UNIMOD:" not in text
    assert text.count('cvRef="PSI-MOD"') == 8
    assert (report.summary, dict(report.vocabularies)) == ("8 replaced", {"PSI-MOD": 8})
    assert report.findings[0].was == ("UNIMOD:35",)


@pytest.mark.parametrize("terms", PSI_MOD)
@pytest.mark.parametrize("name", ["search.mzid", "search.mztab"])
def test_there_and_back_only_the_list_of_vocabularies_differs(annotated, name, terms):
    first, _ = annotated(sample(name), terms="unimod")
    there, _ = annotated(first, terms=terms, replace=True)
    back, _ = annotated(there, terms="unimod", replace=True)
    assert "UNIMOD:" not in there
    assert without_vocabularies(back) == without_vocabularies(first)


def on_its_site(record, site):
    residue = site.residue or "A"
    if site.terminus is None:
        return f"G{residue}G", f"2-{record.accession}"
    return f"{residue}G{residue}", f"{0 if site.terminus.is_n else 4}-{record.accession}"


@pytest.mark.parametrize("terms", PSI_MOD)
def test_every_record_that_psimod_knows_comes_back_on_each_of_its_sites(annotated, terms):
    ontology = load_ontology()
    records = [record for record in ontology.terms("UNIMOD") if ontology.linked(record)]
    first = mztab(*(on_its_site(record, site) for record in records for site in record.sites))
    there, report = annotated(first, terms=terms, replace=True)
    assert report.totals["replaced"] > 600
    assert all(one.warnings for one in report.findings if one.outcome == "kept")
    back, report = annotated(there, terms="unimod", replace=True)
    assert cells(back) == cells(first)
    assert "says less" not in said(report)


@pytest.mark.parametrize("terms", PSI_MOD)
@pytest.mark.parametrize("number", [214, 532, 533, 730, 731, 737, 888])
def test_isobaric_reagents_come_back(annotated, number, terms):
    first = mztab(("AKR", f"0-UNIMOD:{number},2-UNIMOD:{number}"))
    there, _ = annotated(first, terms=terms, replace=True)
    assert "UNIMOD" not in there
    assert cells(annotated(there, terms="unimod", replace=True)[0]) == cells(first)


@pytest.mark.parametrize(
    ("accession", "terms", "warning"),
    [
        ("UNIMOD:889", "psimod", "MOD:01506 stands for both"),  # heavy mTRAQ, or iTRAQ 117
        ("MOD:01506", "unimod", "MOD:01506 stands for both"),
        ("UNIMOD:2016", "psimod", "PSI-MOD has no term for TMTpro"),
        ("MOD:01137", "unimod", "Unimod has no term for"),
        ("XLMOD:02001", "unimod", "is from XLMOD"),
    ],
)
def test_a_term_without_an_exact_equivalent_is_kept(annotated, accession, terms, warning):
    before = mztab(("AKR", f"2-{accession}"))
    text, report = annotated(before, terms=terms, replace=True)
    assert (text, report.totals["kept"], report.complete) == (before, 1, True)
    assert warning in said(report)


def test_peptides_with_a_mass_end_like_a_declaration_that_is_kept(annotated):
    declared = [("fixed_mod[1]", "[UNIMOD, UNIMOD:889, CHEMMOD:144.102063, ]")]
    text, _ = annotated(mztab(("AKR", "2-CHEMMOD:144.102063"), metadata=declared), replace=True)
    assert cells(text) == ["2-UNIMOD:889"]


def test_a_term_that_says_more_is_replaced_only_by_unimods_and_with_a_warning(annotated):
    before = mztab(("AMK", "2-MOD:00720"))  # L-methionine (R)-sulfoxide
    for terms in PSI_MOD:
        assert annotated(before, terms=terms, replace=True)[0] == before
    text, report = annotated(before, terms="unimod", replace=True)
    assert (cells(text), "says less" in said(report)) == (["2-UNIMOD:35"], True)


def test_a_general_term_becomes_its_sites_where_the_site_is_certain(annotated):
    rows = [("AMK", "2-MOD:00425"), ("SAK", "1-MOD:00394"), ("ASK", "2-MOD:00394")]
    text, _ = annotated(mztab(*rows), terms="psimod-site", replace=True)
    assert cells(text) == ["2-MOD:00719", "1-MOD:00394", "2-MOD:00369"]


def test_a_wrong_declaration_stops_its_bare_rows_too(annotated):
    declared = [("fixed_mod[1]", "[UNIMOD, UNIMOD:6, Carbamidomethyl, ]")]
    before = mztab(("ACK", "2-UNIMOD:6"), metadata=declared)
    text, report = annotated(before, replace=True)
    assert (text, report.totals["left"]) == (before, 2)


@pytest.mark.parametrize(
    ("stated", "terms", "expected"),
    [
        (["UNIMOD:1", "MOD:00064"], "psimod", ["MOD:00064"]),
        (["MOD:00064", "UNIMOD:1"], "unimod", ["UNIMOD:1"]),
        (["UNIMOD:1", "UNIMOD:34"], "psimod", ["MOD:00394", "MOD:00599"]),
        (["UNIMOD:1", "UNIMOD:2016"], "psimod", ["UNIMOD:1", "UNIMOD:2016"]),
        (["UNIMOD:214", "MOD:01506"], "psimod", ["UNIMOD:214", "MOD:01506"]),
        (["UNIMOD:1", "MS:1001524"], "psimod", ["MOD:00394", "MS:1001524"]),
    ],
)
def test_several_parameters_on_one_modification(annotated, stated, terms, expected):
    text = mzid("AKR", 'location="2"', *map(parameter, stated))
    assert accessions(annotated(text, terms=terms, replace=True)[0]) == [expected]


def test_a_name_of_the_files_own_is_not_lost(annotated):
    text, _ = annotated(mzid("AMK", 'location="2"', parameter("UNIMOD:35", "Our ox")), replace=True)
    assert 'name="monohydroxylated residue" value="Our ox"' in text
    declared = [("variable_mod[1]", "[UNIMOD, UNIMOD:35, Our ox, ]")]
    text, _ = annotated(mztab(metadata=declared), replace=True)
    assert "[MOD, MOD:00425, monohydroxylated residue, Our ox]" in text


def test_a_pride_report_loses_its_unimod_accession(annotated):
    unimod = ("<ModAccession/>", "<ModAccession>UNIMOD:21</ModAccession>")
    before = sample("report.xml", unimod, ("<ModDatabase><", "<ModDatabase>UNIMOD<"))
    mixed, report = annotated(before)
    assert report.mixed
    for start in (before, mixed):
        text, report = annotated(start, replace=True)
        assert ("UNIMOD" in text, report.mixed) == (False, False)
        assert text.count("<ModAccession>MOD:00696<") == text.count('"MOD:00696"') == 2


def test_the_command_says_when_vocabularies_mix(cli, tmp_path):
    arguments = ("annotate", SAMPLES / "search.mzid", "-o", tmp_path / "out")
    result = cli(*arguments)
    assert result.exit_code == 0
    assert "mixes vocabularies: 6 PSI-MOD and 2 Unimod terms. Pass --replace" in result.stderr
    result = cli(*arguments, "--replace", "--format", "json")
    assert (result.exit_code, result.stderr) == (0, "")
    first = json.loads(result.stdout)[0]
    assert (first["outcome"], first["was"], first["term"]) == (
        "replaced",
        ["UNIMOD:35"],
        "MOD:00425",
    )
    assert cli(*arguments, "--terms", "unimod").stderr == ""
    result = cli("annotate", tmp_path / "out", "-o", tmp_path / "out")
    assert "has Unimod terms and none from PSI-MOD. Pass --replace" in result.stderr


RECORDS = {1: 42.010565, 4: 57.021464, 21: 79.966331, 28: -17.026549, 35: 15.994915}
RECORDS |= {2: -0.984016, 7: 0.984016, 214: 144.102063, 889: 144.102063, 385: -17.026549}
IDENTIFIERS = st.sampled_from(
    [f"UNIMOD:{number}" for number in RECORDS] + [f"CHEMMOD:{mass}" for mass in RECORDS.values()]
)
ROWS = st.tuples(
    st.text("ACKMNQST", min_size=3, max_size=3),
    st.builds("{}-{}".format, st.sampled_from([*"01234", "1|2", "null"]), IDENTIFIERS),
)
DECLARED = st.tuples(IDENTIFIERS, st.sampled_from([*"CKMQS", "STY", "N-term", "N-term Q", "null"]))


@settings(max_examples=150)
@example([("AKA", "null-UNIMOD:214")], [("CHEMMOD:144.102063", "K")], "psimod-site")
@example([("CAA", "0-CHEMMOD:-17.026549")], [("CHEMMOD:-17.026549", "K")], "psimod")
@example([("AAA", "0-CHEMMOD:-17.026549")], [("CHEMMOD:-17.026549", "N-term")], "psimod")
@example([("QAA", "1|2-CHEMMOD:-17.026549")], [], "psimod")
@example([("CMA", "null-UNIMOD:21")], [("CHEMMOD:79.966331", s) for s in "CM"], "psimod-site")
@given(st.lists(ROWS, max_size=12), st.lists(DECLARED, max_size=4), st.sampled_from(PSI_MOD))
def test_any_search_comes_back_and_a_second_run_changes_nothing(
    tmp_path_factory, rows, declared, terms
):
    metadata = []
    for number, (identifier, site) in enumerate(declared, 1):
        key = f"variable_mod[{number}]"
        metadata += [(key, f"[, {identifier}, , ]"), (f"{key}-site", site)]
    path = tmp_path_factory.getbasetemp() / "search.mztab"
    path.write_text(mztab(*rows, metadata=metadata))
    for step in (terms, "unimod"):
        modchem.annotate(path, path, terms=step, replace=True)
        once = path.read_text()
        modchem.annotate(path, path, terms=step, replace=True)
        assert path.read_text() == once
    for (_, first), last in zip(rows, cells(once), strict=True):
        assert last == first or "CHEMMOD" in first


def test_a_bare_mass_does_not_choose_between_two_declared_isomers(tmp_path):
    metadata = []
    for number, record in enumerate(("UNIMOD:214", "UNIMOD:889"), 1):  # iTRAQ and heavy mTRAQ
        key = f"variable_mod[{number}]"
        metadata += [(key, f"[UNIMOD, {record}, , ]"), (f"{key}-site", "K")]
    path = tmp_path / "search.mztab"
    path.write_text(mztab(("AKA", "2-CHEMMOD:144.102063"), metadata=metadata))
    last = modchem.annotate(path, path).findings[-1]
    assert (last.outcome, last.status) == ("left", "ambiguous")
    assert cells(path.read_text()) == ["2-CHEMMOD:144.102063"]
