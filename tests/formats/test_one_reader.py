"""Scan, annotate and read_results make the same of every way to write a modification."""

import pytest

import modchem
from tests.formats.annotation.conftest import mzid, mztab, parameter

OXIDATION = "UNIMOD:35"
PARAMETERS = [
    "[UNIMOD, UNIMOD:35, Oxidation, ]",
    "[UNIMOD, UniMod:35, , ]",
    "[MOD, MOD:00719, L-methionine sulfoxide, ]",
    "[MS, MS:1001460, unknown modification, 15.9949]",
    "[MS, ms:1001460, unknown modification, 15.9949]",
    "[MS, MS:1001460, unknown modification, Oxidation]",
    "[MS, MS:1001460, our label, 15.9949]",
    "[CHEMMOD, CHEMMOD:+15.9949, , ]",
    "[CHEMMOD, CHEMMOD:+O, our label, ]",
    "[, , CHEMMOD:15.994915, ]",
    "[, , Oxidation, ]",
    "CHEMMOD:+15.9949",
]
ITEMS = [
    *(f"3-{text}" for text in PARAMETERS),
    "3-UNIMOD:35",
    "3-unimod:035",
    "3-MOD:00719",
    "3-CHEMMOD:15,9949",
    "3-CHEMMOD:+O",
    "3-CHEMMOD:+OH-H",
    "3-CHEMMOD:Oxidation",
    "3-CHEMMOD:15.994915000000001",
    "3-Oxidation (M):UNIMOD:35",
    "3-[+15.9949]",
    "3-+15.9949",
    "3-15.9949",
    "3-Oxidation",
    "3[MS, MS:1001876, modification probability, 0.9]-UNIMOD:35",
    "3-UNIMOD:35|[MS, MS:1001524, fragment neutral loss, 63.998285]",
]


@pytest.fixture
def file(tmp_path):
    return tmp_path / "results"


def scanned(file):
    return [(ptm.assignment.unimod.accession, *map(str, ptm.sites)) for ptm in modchem.scan(file)]


def annotated(file, terms="unimod"):
    report = modchem.annotate(file, file.with_name("out"), terms=terms, replace=True)
    return [(one.term and one.term.accession, *map(str, one.sites)) for one in report.findings]


@pytest.mark.parametrize("item", ITEMS)
def test_an_item_of_a_cell(file, item):
    file.write_text(mztab(("ACMK", item)))
    assert scanned(file) == annotated(file) == [(OXIDATION, "M")]
    (row,) = modchem.read_results(file)
    assert row.peptide.spell("unimod") == f"ACM[{OXIDATION}]K"


@pytest.mark.parametrize("item", ["3-???", "3-35", "x-UNIMOD:35", "3-UNIMOD:35|2-UNIMOD:4"])
def test_an_item_that_cannot_be_read(file, item):
    file.write_text(mztab(("ACMK", item)))
    assert not modchem.scan(file)
    assert f"not listed: the entry '{item}', which cannot be read" in modchem.scan(file).notes
    assert modchem.annotate(file, file.with_name("out")).unreadable == 1
    (row,) = modchem.read_results(file)
    assert row.peptide is None


def test_a_name_that_denies_its_accession(file):
    file.write_text(mztab(("ACMK", "3-Phospho:UNIMOD:35")))
    (finding,) = modchem.annotate(file, file.with_name("out")).findings
    assert modchem.scan(file)[0].assignment.status == finding.status == "conflict"
    (row,) = modchem.read_results(file)
    assert row.peptide is None
    assert "but the accession UNIMOD:35 means Oxidation" in row.problem


@pytest.mark.parametrize("text", PARAMETERS)
def test_a_declaration(file, text):
    file.write_text(mztab(metadata=[("variable_mod[1]", text), ("variable_mod[1]-site", "M")]))
    assert scanned(file) == annotated(file) == [(OXIDATION, "M")]


@pytest.mark.parametrize(
    ("lines", "sites"),
    [
        ("site=K|site=N-term", ("K", "N-term")),
        ("site=K|site=N-term|position=Protein N-term", ("K", "Protein N-term")),
        ("site=K|position=Anywhere|site=S|position=Any N-term", ("K", "N-term:S")),
    ],
)
def test_a_declaration_with_a_line_for_each_site(file, lines, sites):
    parts = [f"variable_mod[1]-{line}".split("=") for line in lines.split("|")]
    file.write_text(mztab(metadata=[("variable_mod[1]", "[UNIMOD, UNIMOD:1, Acetyl, ]"), *parts]))
    assert scanned(file) == annotated(file) == [("UNIMOD:1", *sites)]


def test_two_declarations_with_one_number_are_both_listed(file):
    twice = [("fixed_mod[1]", text) for text in ("[, UNIMOD:4, , ]", "[, UNIMOD:35, , ]")]
    file.write_text(mztab(metadata=[*twice, ("fixed_mod[1]-site", "M")]))
    assert scanned(file) == [("UNIMOD:4",), (OXIDATION,)]
    assert "its site is unclear" in modchem.scan(file).notes[0]


@pytest.mark.parametrize(
    ("masses", "inside"),
    [
        ("", parameter("UniMod:35", "Oxidation")),
        ("", parameter(OXIDATION, "unknown modification")),
        ("", parameter("MS:1002504", "modification index") + parameter("MOD:00719")),
        ("", parameter("RESID:AA0581", "Oxidation")),
        ("", '<cvParam accession="MS:1001460" name="unknown modification" value="Oxidation"/>'),
        ("", '<cvParam accession="" name="unknown" value="Oxidation"/>'),
        ('monoisotopicMassDelta="15.994915000000001"', ""),
        ('monoisotopicMassDelta="0" avgMassDelta="15.9994"', parameter("", "Oxidation")),
        ('monoisotopicMassDelta="15.9949"', parameter("MS:1001460", "unknown modification")),
    ],
)
def test_mzidentml(file, masses, inside):
    file.write_text(mzid("AC MK", f'location="3" {masses}', inside))
    assert scanned(file) == annotated(file) == [(OXIDATION, "M")]


@pytest.mark.parametrize(
    "inside",
    [
        "<SearchEnginePTMLabel>Oxidation</SearchEnginePTMLabel>",
        "<ModName>Oxidation</ModName>",
        "<ModAccession>719</ModAccession><ModDatabase>PSI-MOD</ModDatabase>",
        "<ModAccession>unknown</ModAccession><ModMonoDelta>15.9949</ModMonoDelta>",
        "<ModMonoDelta>0</ModMonoDelta><ModMonoDelta>15.9949</ModMonoDelta>",
        '<additional><cvParam accession="MOD:00719" name=""/></additional>',
    ],
)
def test_a_pride_report(file, inside):
    file.write_text(f"<Report><PTMs><PTM>{inside}<Residues>M</Residues></PTM></PTMs></Report>")
    assert scanned(file) == [(OXIDATION, "M")]
    assert annotated(file, "psimod-site") == [("MOD:00719", "M")]
