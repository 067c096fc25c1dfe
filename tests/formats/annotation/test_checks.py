"""What a file has is checked, and what cannot be read or checked is counted and reported."""

import re
import shutil

import pytest

import modchem
from modchem.assignment import load_overrides
from modchem.ontology import load_ontology

from .conftest import SAMPLES, accessions, cells, mzid, mztab, parameter, said, sample

OXIDATION = parameter("UNIMOD:35", "Oxidation")
UNKNOWN = parameter("MS:1001460", "unknown modification")
N_TERM_RULE = parameter("MS:1001189", "modification specificity peptide N-term")
LOSS = "[MS, MS:1001524, fragment neutral loss, 63.998285]"


@pytest.mark.parametrize(
    ("cell", "filled", "replaced"),
    [
        ("3-Oxidation (M):UNIMOD:35", None, "3-Oxidation (M):MOD:00425"),
        (
            "0-Acetyl (N-term):UNIMOD:1; 2-[+57.0215]",
            "0-Acetyl (N-term):UNIMOD:1; 2-MOD:00397",
            "0-Acetyl (N-term):MOD:00394; 2-MOD:00397",
        ),
        ("3-15.9949", "3-MOD:00425", "3-MOD:00425"),
        ("3-+15.9949", "3-MOD:00425", "3-MOD:00425"),
        ("3-CHEMMOD:15,9949", "3-MOD:00425", "3-MOD:00425"),
        ("3-Oxidation", "3-MOD:00425", "3-MOD:00425"),
        ("3-[UNIMOD, UNIMOD:35, Oxidation, ]", None, "3-MOD:00425"),
        (f"3-UNIMOD:35,3-{LOSS}", None, f"3-MOD:00425,3-{LOSS}"),
    ],
)
def test_cells_as_other_programs_write_them(annotated, cell, filled, replaced):
    text, report = annotated(mztab(("ACMK", cell)))
    assert (cells(text), report.complete) == ([filled or cell], True)
    assert sum(report.totals.values()) == cell.count(";") + 1
    assert cells(annotated(mztab(("ACMK", cell)), replace=True)[0]) == [replaced]


@pytest.mark.parametrize(
    "cell",
    [
        *("rubbish", "3-", "3-???", "3-35", "x-UNIMOD:35", "3-UNIMOD:", "3-UNIMOD:35x", "3-[1"),
        *("3-UNIMOD:35|2-UNIMOD:4", "3-UNIMOD:35 2-Cam:UNIMOD:4", "3-CHEMMOD:16;CHEMMOD:57"),
    ],
)
def test_an_unreadable_cell_is_counted_and_the_rest_goes_on(annotated, cell):
    text, report = annotated(mztab(("ACMK", cell), ("ACMK", cell), ("ACMK", "3-CHEMMOD:15.9949")))
    assert cells(text) == [cell, cell, "3-MOD:00425"]
    assert (report.unreadable, report.totals["left"], report.complete) == (2, 2, False)
    assert (report.findings[0].place.line, report.findings[0].count) == (4, 2)


def test_the_command_counts_what_it_cannot_read(cli, tmp_path):
    (tmp_path / "in").write_text(mztab(("ACMK", "rubbish,3-UNIMOD:35")))
    result = cli("annotate", tmp_path / "in", "-o", tmp_path / "out")
    assert result.exit_code == 1
    assert "1 kept, 1 left (1 unreadable)" in result.stdout
    assert "in:4: error: 'rubbish': unknown: cannot read this entry" in result.stderr


@pytest.mark.parametrize("cell", ["null", "0", "", "NA", LOSS, "3-SUBST:R"])
def test_cells_that_need_no_term(annotated, cell):
    assert annotated(mztab(("ACMK", cell)))[1].findings == ()


def test_a_hyphen_that_may_be_a_minus_sign(annotated):
    """On D, +15.9949 is oxidation and -15.9949 is Deoxy."""
    text, report = annotated(mztab(("ADK", "2-15.9949"), ("QDK", "1--17.0265")))
    assert cells(text) == ["2-15.9949", "1-MOD:00040"]
    assert "if the hyphen is a minus sign" in said(report)
    declared = [("variable_mod[1]", "[CHEMMOD, CHEMMOD:15.9949, , ]")]
    assert cells(annotated(mztab(("ADK", "2-15.9949"), metadata=declared))[0]) == ["2-MOD:00425"]


@pytest.mark.parametrize("replace", [False, True])
@pytest.mark.parametrize(
    ("sequence", "cell", "reason"),
    [
        ("ACMK", "19-UNIMOD:35", "position 19 is outside"),
        ("ACMK", "6-CHEMMOD:15.9949", "position 6 is outside"),
        ("ACMK", "3|19-UNIMOD:35", "position 19 is outside"),
        ("ACMK", "-1-UNIMOD:35", "position -1 is outside"),
        ("AQMK", "2-UNIMOD:28", "only at a terminus"),
        ("AQMQK", "2|4-UNIMOD:28", "only at a terminus"),
        ("AQMK", "2-MOD:00040", "only at a terminus"),
        ("AMQ", "3-UNIMOD:28", "only at a terminus"),
        ("GAMK", "2-MOD:00050", "only at a terminus"),  # N-acetyl-L-alanine
        ("AQMK", "0-UNIMOD:28", "the site is N-term:A"),
        ("ACMK", "0-UNIMOD:2", "the site is N-term:A"),  # Amidated
        ("ACAK", "3-Oxidation (M):UNIMOD:35", "the site is A"),
        ("ACMK", "3-Phospho (M):UNIMOD:35", "Phospho"),
    ],
)
def test_a_term_in_the_wrong_place_is_left(annotated, sequence, cell, reason, replace):
    before = mztab((sequence, cell))
    text, report = annotated(before, replace=replace)
    assert text == before
    assert [(one.outcome, one.status) for one in report.findings] == [("left", "conflict")]
    assert reason in said(report)


@pytest.mark.parametrize(
    ("sequence", "cell"),
    [
        *[("QCMK", "0-UNIMOD:28"), ("QCMK", "1-UNIMOD:28"), ("QCQK", "1|3-UNIMOD:28")],
        *[("ACMK", "5-UNIMOD:2"), ("ACMK", "4-UNIMOD:2"), ("ACMK", "1-UNIMOD:1")],
        *[("acmk", "3-UNIMOD:35"), ("ACXK", "3-UNIMOD:21"), ("ACAK", "3-SUBST:S,3-UNIMOD:21")],
    ],
)
def test_a_term_in_a_right_place_is_kept_without_a_word(annotated, sequence, cell):
    _, report = annotated(mztab((sequence, cell)))
    assert [(one.outcome, one.warnings) for one in report.findings] == [("kept", ())]


def test_acetyl_inside_a_peptide_is_an_error_only_against_the_search(annotated):
    row = ("GAMK", "2-UNIMOD:1")
    _, report = annotated(mztab(row))
    assert (report.complete, "is not listed on A" in said(report)) == (True, True)
    searched = [("variable_mod[1]", "[UNIMOD, UNIMOD:1, Acetyl, ]")]
    searched += [("variable_mod[1]-site", "N-term")]
    _, report = annotated(mztab(row, metadata=searched))
    assert (report.complete, "only at a terminus" in said(report)) == (False, True)


@pytest.mark.parametrize("term", [OXIDATION, UNKNOWN])
@pytest.mark.parametrize(
    ("attributes", "reason"),
    [
        ('location="1" residues="S"', "puts it on S, but position 1 of 'ACMK' is A"),
        ('location="0" residues="M"', "puts it on M, but position 0"),
        ('residues="S T"', "puts it on S, T, but 'ACMK' has none"),
        ('location="19"', "position 19 is outside"),
        ('location="three"', "'three' is not a whole number"),
        ('location="3" residues="M?"', "M?"),
    ],
)
def test_mzidentml_places(annotated, term, attributes, reason):
    before = mzid("ACMK", f'{attributes} monoisotopicMassDelta="15.9949"', term)
    text, report = annotated(before, replace=True)
    assert (text, report.totals["left"]) == (before, 1)
    assert reason in said(report)


@pytest.mark.parametrize("residues", ["A", ".", "N", "N-term", "X", "A K"])
def test_ways_to_name_the_residue_of_a_terminus(annotated, residues):
    text = mzid("ACMK", f'location="0" residues="{residues}"', parameter("UNIMOD:1", "Acetyl"))
    assert annotated(text)[1].totals["kept"] == 1


@pytest.mark.parametrize("accession", ["21", "UNIMOD:21x", "RESID:AA0037"])
def test_the_name_beside_an_accession_that_is_not_known_is_evidence(annotated, accession):
    place = 'location="3" monoisotopicMassDelta="15.9949"'
    before = mzid("ACMK", place, parameter(accession, "Phospho"))
    text, report = annotated(before)
    assert (text, report.complete) == (before, False)
    text, report = annotated(before.replace("Phospho", "Oxidation"))
    assert accessions(text) == [["MOD:00425", accession]]
    assert "is not a known term" in said(report)


def test_a_substituted_residue_may_carry_the_modification(annotated):
    swap = '<SubstitutionModification originalResidue="A" replacementResidue="M" location="3"/>'
    text = mzid("ACAK", 'location="3" residues="M"', OXIDATION, beside=swap)
    assert accessions(annotated(text, terms="psimod-site", replace=True)[0]) == [["MOD:00719"]]


def test_a_mass_that_is_no_number_is_not_taken_for_none(annotated):
    _, report = annotated(mzid("ACMK", 'location="3" monoisotopicMassDelta="16 or 32"', OXIDATION))
    assert (report.unreadable, "expected a mass" in said(report)) == (1, True)


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("<ModLocation>2<", "<ModLocation>19<", "position 19 is outside"),
        ("<ModLocation>2<", "<Residues>S</Residues><ModLocation>2<", "puts it on S"),
        ("<ModAccession/>", "<ModAccession>MOD:00696</ModAccession>", "it is both"),
    ],
)
def test_a_pride_reports_places_and_terms(annotated, old, new, reason):
    second = '<cvParam cvLabel="MOD" accession="MOD:00695" name="sulfated residue"/><userParam'
    edits = [(old, new), ("<userParam", second)] if "Accession" in old else [(old, new)]
    _, report = annotated(sample("report.xml", *edits))
    assert (report.complete, reason in said(report)) == (False, True)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (mztab(("ACMK", "2-UniMod:4")), "reject UniMod:4 for UNIMOD:4"),
        (mzid("ACMK", 'location="2"', parameter("UniMod:4")), "reject UniMod:4 for UNIMOD:4"),
        (mzid("ACMK", 'location="2"', parameter("UNIMOD:4", "", "PSI-MS")), 'cvRef is "PSI-MS"'),
    ],
    ids=["mztab", "mzid", "cvRef"],
)
def test_a_misspelt_term_gets_a_warning_until_it_is_replaced(
    annotated, cli, tmp_path, text, warning
):
    assert annotated(text, terms="unimod")[0] == text
    result = cli("annotate", tmp_path / "in", "-o", tmp_path / "out", "--terms", "unimod")
    assert result.exit_code == 0
    assert re.search(f"in:4: warning: .*{warning}", result.stderr)
    mended, report = annotated(text, terms="unimod", replace=True)
    assert re.search('2-UNIMOD:4|cvRef="UNIMOD" accession="UNIMOD:4"', mended)
    assert report.findings[0].warnings == ()


def test_a_misspelt_term_without_an_equivalent_is_still_mended(annotated):
    mended, report = annotated(mztab(("ACMK", "4-UniMod:2016")), replace=True)
    assert cells(mended) == ["4-UNIMOD:2016"]
    assert "PSI-MOD has no term" in said(report)


def test_a_total_mass_and_an_obsolete_term_get_warnings(annotated):
    total = mzid("ACMK", 'location="3" monoisotopicMassDelta="147.0354"', OXIDATION)
    assert "not the term's own shift" in said(annotated(total)[1])
    obsolete = mztab(("ACMK", "3-MOD:00412"))
    assert "is obsolete" in said(annotated(obsolete)[1])
    assert cells(annotated(obsolete, terms="unimod", replace=True)[0]) == ["3-UNIMOD:35"]


@pytest.mark.parametrize(
    ("text", "label"),
    [
        (mztab(("ACM+15.995K", "null")), "sequence"),
        (mztab(("ACMK", "null")).replace("modifications", "mods"), "PSM row"),
        (mztab() + "MTD\tvariable_mod[9]\t[UNIMOD, UNIMOD:35, Oxidation, ]\n", "MTD row"),
        (mztab(("ACMK", "null\tACM[UNIMOD:35]K")).replace("charge", "opt_form"), "opt_form"),
        (mzid("ACMK", 'location="4"', parameter("MS:1002510", "crosslink acceptor")), None),
    ],
    ids=["in the sequence", "no column", "late metadata", "optional column", "cross-link"],
)
def test_what_is_passed_over_is_reported(annotated, text, label):
    after, report = annotated(text, replace=True)
    assert after == text
    assert [(one.label, one.outcome) for one in report.findings] == [(label, "unchecked")]


@pytest.mark.parametrize(
    ("lines", "term"),
    [
        ("site S, site T, site Y", "MOD:00696"),
        ("site S, position Anywhere, site T, position Anywhere", "MOD:00696"),
        ("site S, site S", "MOD:00046"),
    ],
)
def test_every_site_line_counts(annotated, lines, term):
    metadata = [("variable_mod[1]", "[CHEMMOD, CHEMMOD:79.966331, , ]")]
    metadata += [f"variable_mod[1]-{line}".split() for line in lines.split(", ")]
    text, _ = annotated(mztab(metadata=metadata), terms="psimod-site")
    assert f"variable_mod[1]\t[MOD, {term}, " in text


def test_one_of_two_residues_gets_no_site_term(annotated):
    metadata = []
    for number, (site, term) in enumerate([("S", "MOD:00046"), ("T", "MOD:00047")], 1):
        metadata += [(f"variable_mod[{number}]", f"[MOD, {term}, CHEMMOD:79.966331, ]")]
        metadata += [(f"variable_mod[{number}]-site", site)]
    text = mztab(("ASTK", "2|3-CHEMMOD:79.9663"), ("ASTK", "3-CHEMMOD:79.9663"), metadata=metadata)
    assert cells(annotated(text, terms="psimod-site")[0]) == ["2|3-MOD:00696", "3-MOD:00047"]


@pytest.mark.parametrize("key", ["mod[1]", "var_mod[1]"])
def test_declarations_of_drafts_and_without_brackets(annotated, key):
    text, _ = annotated(mztab(metadata=[(key, "CHEMMOD:15.9949"), (f"{key}-site", "M")]))
    assert f"{key}\t[MOD, MOD:00425, monohydroxylated residue, ]\n" in text


def test_an_unreadable_declaration_costs_only_itself(annotated):
    text, report = annotated(mztab(("ACMK", "3-15.9949"), metadata=[("fixed_mod[1]", "[oops")]))
    assert (cells(text), report.unreadable) == (["3-MOD:00425"], 1)


def test_a_terminus_beside_the_term_is_the_declarations_site(annotated):
    declared = f'<SearchModification massDelta="42.010565" residues=".">{UNKNOWN}{N_TERM_RULE}'
    text = mzid("K", "", OXIDATION, declarations=f"{declared}</SearchModification>")
    after, _ = annotated(text, terms="psimod-site")
    assert accessions(after, "SearchModification") == [["MOD:01458", "MS:1001189"]]


@pytest.mark.parametrize("name", ["search.mzid", "search.mztab"])
def test_a_pin_replaces_a_term_of_the_same_meaning(annotated, pins, name):
    text, report = annotated(sample(name), overrides=pins("Oxidation", "MOD:00425"))
    assert ("UNIMOD:35" in text, text.count("MOD:00425")) == (False, 2)
    assert {one.was for one in report.findings if one.label == "Oxidation"} == {("UNIMOD:35",)}


def test_a_pin_reaches_rows_through_the_name_of_their_declaration(annotated, pins):
    declared = [("variable_mod[1]", "[UNIMOD, UNIMOD:1, Our trimethyl, ]")]
    before = mztab(("AKR", "2-UNIMOD:1"), metadata=declared)
    text, _ = annotated(before, terms="unimod", overrides=pins("Our trimethyl", "UNIMOD:37"))
    assert (cells(text), "UNIMOD:37, Trimethyl, ]" in text) == (["2-UNIMOD:37"], True)


def test_a_pin_to_the_files_own_term_changes_nothing(annotated, pins):
    before = mztab(("ACMK", "3-UNIMOD:35"))
    assert annotated(before, overrides=pins("Oxidation", "UNIMOD:35"))[0] == before


@pytest.mark.parametrize("kind", ["path", "link", "loaded", "configuration", "ontology"])
def test_the_library_never_overwrites_its_other_inputs(tmp_path, pins, monkeypatch, kind):
    output = pins("42", "UNIMOD:1")
    options = {"overrides": load_overrides(output) if kind == "loaded" else output}
    if kind == "link":
        (tmp_path / "link").hardlink_to(output)
        output = tmp_path / "link"
    if kind == "configuration":
        output = tmp_path / "smconfig.std.xml"
        shutil.copy(SAMPLES.parents[1] / "smconfig/data/smconfig.std.xml", output)
        options = {"chemistry": modchem.load(tmp_path)}
    if kind == "ontology":
        output = shutil.copy(load_ontology().path, tmp_path / "index.tsv")
        monkeypatch.setenv("MODCHEM_ONTOLOGY", str(output))
    before = output.read_bytes()
    with pytest.raises(modchem.ModchemError, match="one of the inputs"):
        modchem.annotate(SAMPLES / "search.mztab", output, **options)
    assert output.read_bytes() == before
