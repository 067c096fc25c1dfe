import pytest
from lxml import etree

import modchem

from .conftest import sample


def values(text, path):
    return etree.fromstring(text.encode()).xpath(path)


def test_the_list_and_each_peptide_get_the_guides_fields(annotated):
    before = sample("report.xml")
    text, report = annotated(before)
    assert values(text, "//ModAccession/text()") == ["MOD:00425", "MOD:00696"] * 2
    assert values(text, "//PTM/additional/*[1]/@accession") == ["MOD:00425", "MOD:00696"] * 2
    assert values(text, "//ModName/text()")[0] == "monohydroxylated residue"
    assert values(text, "//ModDatabase/text()") == ["MOD"] * 4
    assert len(values(text, "//ModDatabaseVersion/text()")) == 4
    assert values(text, "//cvLookup/@cvLabel") == ["MS", "MOD"]
    untouchable = "//SearchEnginePTMLabel/text() | //ModMonoDelta/text() | //userParam/@value"
    assert values(text, untouchable) == values(before, untouchable)
    assert report.complete


def test_site_specific_terms_follow_the_peptides_residue(annotated):
    text, _ = annotated(sample("report.xml"), terms="psimod-site")
    assert values(text, "//ModAccession/text()") == [
        "MOD:00719",
        "MOD:00046",
        "MOD:00719",
        "MOD:00696",
    ]


def test_a_persons_term_is_kept_completed_and_shared(annotated):
    chosen = [("<ModAccession/>", "<ModAccession>MOD:00046</ModAccession>"), (">ST<", ">S<")]
    text, _ = annotated(sample("report.xml", *chosen))
    assert values(text, "//ModAccession/text()") == ["MOD:00425", "MOD:00046"] * 2
    assert values(text, "//ModName/text()")[3] == "O-phospho-L-serine"


def test_a_unimod_accession_stays_and_psimod_joins_it(annotated):
    unimod = ("<ModAccession/>", "<ModAccession>UNIMOD:21</ModAccession>")
    text, _ = annotated(sample("report.xml", unimod))
    assert values(text, "//PTMs/PTM[2]/ModAccession/text()") == ["UNIMOD:21"]
    assert values(text, "//PTMs/PTM[2]//@accession") == ["MOD:00696"]


def test_a_wrong_term_spreads_to_no_peptide_and_a_pin_replaces_it(annotated, pins):
    wrong = sample("report.xml", ("<ModAccession/>", "<ModAccession>MOD:00394</ModAccession>"))
    text, report = annotated(wrong)
    assert values(text, "//ModAccession/text()") == ["MOD:00425", "MOD:00425", "MOD:00394"]
    assert report.totals["left"] == 2
    text, _ = annotated(wrong, overrides=pins("#", "UNIMOD:21"))
    assert values(text, "//ModAccession/text()") == ["MOD:00425", "MOD:00696"] * 2


def test_what_psimod_lacks_is_left(annotated):
    tmt = [("79.966324", "304.207146"), (">ST<", ">K<"), ("AMDSC", "AMDKC")]
    text, report = annotated(sample("report.xml", *tmt))
    assert "UNIMOD" not in text
    assert "no PSI-MOD term" in report.findings[1].reason


def test_unimod_is_refused(annotated):
    with pytest.raises(modchem.ModchemError, match="PSI-MOD terms only"):
        annotated(sample("report.xml"), terms="unimod")


@pytest.mark.parametrize("accession", ["", "unknown"])
def test_a_new_accession_brings_its_name_and_database(annotated, accession):
    stale = f"<ModAccession>{accession}</ModAccession><ModName>stale</ModName>"
    edits = ("<ModAccession/>", stale), ("<ModDatabase></", "<ModDatabase>stale</")
    text, _ = annotated(sample("report.xml", *edits))
    assert "<ModAccession>MOD:00696</ModAccession><ModName>phosphorylated residue<" in text
    assert "stale" not in text
