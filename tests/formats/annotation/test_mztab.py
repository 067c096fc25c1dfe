import pytest

import modchem

from .conftest import sample

CELL = "2-UNIMOD:35,5-CHEMMOD:+57.021464"
SCORE = "[MS,MS:1001876, modification probability, 0.8]"
LOSS = "[MS, MS:1001524, fragment neutral loss, 63.998285]"


def test_metadata_rows_and_vocabulary(annotated):
    text, report = annotated(sample("search.mztab"))
    assert "MTD\tfixed_mod[1]\t[MOD, MOD:00397, iodoacetamide derivatized residue, ]\n" in text
    assert "\t2-UNIMOD:35,5-MOD:00397\t" in text
    assert "mzML\nMTD\tcv[1]-label\tMOD\n" in text
    assert text.count("CHEMMOD:+42") == 2
    assert dict(report.totals) == {"written": 2, "kept": 2, "unchecked": 0, "left": 2}


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        (f"2{SCORE}-CHEMMOD:15.9949|{LOSS}", f"2{SCORE}-MOD:00425|{LOSS}"),
        ("5-CHEMMOD:57.0215, 5-CHEMMOD:57.0215", "5-MOD:00397, 5-MOD:00397"),
        (f'"{CELL}"', '"2-UNIMOD:35,5-MOD:00397"'),
        ("3|7-CHEMMOD:+21.98194", "3|7-MOD:00423"),
        ("0-CHEMMOD:+42.010565", "0-MOD:00394"),
        ("null-CHEMMOD:+57.021464", "null-MOD:00397"),
        ("5-CHEMMOD:+C2H3NO", "5-MOD:00397"),
        (f"3-SUBST:R,{LOSS}", f"3-SUBST:R,{LOSS}"),
    ],
)
def test_forms_of_the_modifications_column(annotated, cell, expected):
    assert f"\t{expected}\t" in annotated(sample("search.mztab", (CELL, cell)))[0]


def test_protein_rows_lean_on_the_declarations_and_small_molecules_stay(annotated):
    more = "\nPRH\taccession\tmodifications\nPRT\tP1\t88-CHEMMOD:+57.021464\n"
    more += "\nSMH\tidentifier\tmodifications\nSML\tC1\tCHEMMOD:+57.021464"
    text, _ = annotated(sample("search.mztab") + more, terms="psimod-site")
    assert text.endswith(more.replace("88-CHEMMOD:+57.021464", "88-MOD:01060"))


def test_a_pin_settles_a_nameless_mass(annotated, pins):
    text, report = annotated(sample("search.mztab"), overrides=pins("42", "UNIMOD:1"))
    assert "\t3-MOD:00394\t" in text
    assert report.complete


def test_a_name_with_commas_is_quoted(annotated, pins):
    options = {"overrides": pins("42", "UNIMOD:37"), "terms": "psimod-site"}
    text, _ = annotated(sample("search.mztab"), **options)
    assert '[MOD, MOD:00083, "N6,N6,N6-trimethyl-L-lysine", ]' in text


def test_vocabularies_are_numbered_on(annotated):
    own = ("\n\nPSH", "\nMTD\tcv[1]-label\tMS\nMTD\tcolunit-psm\tx=[,,s,]\n\nPSH")
    text, _ = annotated(sample("search.mztab", own))
    assert text.index("cv[1]-label\tMS") < text.index("cv[2]-label\tMOD") < text.index("colunit")


@pytest.mark.parametrize("end", ["MTD\tms_run", "\t3.1\t"])
def test_a_file_that_is_cut_off_is_refused(annotated, end):
    with pytest.raises(modchem.ModchemError, match="cut off"):
        annotated(sample("search.mztab").partition(end)[0])


@pytest.mark.parametrize(
    ("key", "parameter"),
    [
        ("assay[1]-quantification_mod[1]", "[CHEMMOD, CHEMMOD:8.014199, , ]"),
        ("variable_mod[3]", "[MS, MS:1001460, unknown modification, 8.014199]"),
        ("variable_mod[3]", "[MS, MS:1001460, unknown modification, CHEMMOD:+8.014199]"),
    ],
)
def test_other_ways_to_declare(annotated, key, parameter):
    more = f"\nMTD\t{key}\t{parameter}\nMTD\t{key}-site\tK\n\nPSH"
    text, _ = annotated(sample("search.mztab", ("\n\nPSH", more)), terms="unimod")
    assert f"{key}\t[UNIMOD, UNIMOD:259, Label:13C(6)15N(2), " in text


def test_a_file_needs_no_table(annotated):
    assert "MOD:00397" in annotated(sample("search.mztab").partition("PSH")[0])[0]
