import shutil

import pytest
from lxml import etree

from .conftest import SAMPLES


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(SAMPLES / "plink", tmp_path / "plink")


def edit(folder, pattern, old, new):
    for path in folder.rglob(pattern):
        path.write_text(path.read_text().replace(old, new))


def test_the_sample(convert):
    path, warnings = convert("plink_to_proxl", SAMPLES / "plink")
    find = etree.parse(path).xpath
    assert warnings == []
    assert find("//reported_peptide/@type") == [
        "crosslink",
        "crosslink",
        "looplink",
        "unlinked",
        "unlinked",
    ]
    assert find("//reported_peptide[1]//psm/@scan_number") == ["2001", "2050"]
    assert find("//peptide[@sequence='SMKQAYFK']//@position") == ["2", "3"]
    assert find("//peptide[@sequence='MGHEKLTVDNR']//@is_n_terminal") == ["true"]
    assert find("//peptide[@sequence='CLNKYPKTWEMR']//modification") == []
    assert (
        find("//modification[@isMonolink]/@mass") == find("//monolink_mass/@mass") == ["176.014330"]
    )
    assert find("//static_modification/@*") == ["C", "57.021464"]
    assert find("//protein_annotation/@name") == ["PROT1", "PROT2"]
    assert len(find("//cleaved_crosslink_mass")) == 3


def test_a_wrong_mass_and_a_site_out_of_reach_are_reported(convert, folder):
    edit(folder, "*loop*", "(4)(7)", "(4)(8)")
    edit(folder, "*regular*", "LTVDNR", "LTVDNK")
    _, warnings = convert("plink_to_proxl", folder)
    assert "loop-linked_spectra.csv:2: warning: DSSO cannot reach T8" in warnings[0]
    assert "MH+ of LTVDNK" in warnings[1]


def test_a_linker_that_only_xlink_ini_knows(convert, folder):
    edit(folder, "*.*", "DSSO", "Homemade")
    with pytest.raises(SystemExit, match="Homemade"):
        convert("plink_to_proxl", folder)
    (folder / "xlink.ini").write_text("Homemade=[K KST 158.004 158.004 176.0143 176.0143")
    path, warnings = convert("plink_to_proxl", folder)
    assert warnings == []
    assert etree.parse(path).xpath("//linked_end[2]//residue/text()") == ["K", "S", "T"]


def test_a_slash_in_a_proteins_name(convert, folder):
    edit(folder, "*.*", "PROT2", "H2A/B(x)")
    (folder / "reports/sample.filtered_regular_spectra.csv").unlink()
    path, warnings = convert("plink_to_proxl", folder)
    assert warnings == []
    assert etree.parse(path).xpath("//protein_annotation/@name") == ["PROT1", "H2A/B(x)"]


def test_without_a_database(convert, folder):
    (folder / "sample.fasta").unlink()
    path, warnings = convert("plink_to_proxl", folder)
    assert "--fasta" in warnings[0]
    assert b"matched_proteins" not in path.read_bytes()


def test_a_garbled_row_is_named(convert, folder):
    edit(folder, "*mono*", "AGKDLVSER(3)", "AGK(")
    with pytest.raises(SystemExit, match=r"mono-linked_spectra\.csv:2: .*AGK"):
        convert("plink_to_proxl", folder)


def test_real_results_validate_and_every_mass_agrees(shared, convert):
    schema = etree.XMLSchema(file=str(shared / "schemas/proxl-xml.xsd"))
    for source in (SAMPLES / "plink", shared / "crosslinks/plink2"):
        path, warnings = convert("plink_to_proxl", source)
        schema.assertValid(etree.parse(path))
        rows = sum(len(report.read_text().splitlines()) - 1 for report in source.rglob("*.csv"))
        assert (len(etree.parse(path).xpath("//psm")), warnings) == (rows, [])


@pytest.mark.parametrize(
    ("linker", "formulas"),
    [("DSS", ["C8H10O2"]), ("BS3_heavy", []), ("EDC-DE", ["-H2O"]), ("KArGO", ["C20H14O5"])],
)
def test_a_formula_is_in_proxls_spelling_or_absent(convert, folder, linker, formulas):
    edit(folder, "*.*", "DSSO", linker)
    path, _ = convert("plink_to_proxl", folder)
    assert etree.parse(path).xpath("//@chemical_formula") == formulas


def test_a_static_mass_is_taken_off_once(convert, folder):
    edit(folder, "*loop*", "Carbamidomethyl[C](1)", "Carbamidomethyl[C](1);Oxidation[C](1)")
    path, _ = convert("plink_to_proxl", folder)
    assert etree.parse(path).xpath("//peptide[@sequence='CLNKYPKTWEMR']//@mass") == ["15.994915"]


def test_a_backup_of_a_report_is_not_read_and_the_plink_file_may_be_named(convert, folder):
    for report in list(folder.rglob("*.csv")):
        shutil.copy(report, f"{report}.bak")
    path, _ = convert("plink_to_proxl", folder / "sample.plink")
    assert path.read_bytes() == convert("plink_to_proxl", SAMPLES / "plink", "b")[0].read_bytes()
