import csv
import io
import json

import pytest

TABLE = "Scan\tModified sequence\tCharge\tObserved m/z\n"
TABLE += "1\t_PEPTIDE_\t2\t400.689258\n2\t_AM(ox)K_\t1\t\n"


def records(text, delimiter="\t"):
    return list(csv.DictReader(io.StringIO(text), delimiter=delimiter))


def test_one_peptide(cli):
    result = cli("peptide", "PEPTIDE/2", "--observed-mz", "400.689258", "--fragments", "y")
    assert result.exit_code == 0
    for expected in "C34 H53 N7 O15", "799.359964", "400.687258", "4.99", "148.0604", "abundance":
        assert expected in result.stdout


def test_json(cli):
    arguments = "--engine", "MaxQuant", "--fixed", "Carbamidomethyl@C", "--format", "json"
    found = json.loads(cli("peptide", "_AM(ox)CK_", *arguments).stdout)
    assert found["proforma"] == "AM[Oxidation]C[Carbamidomethyl]K"
    assert found["mz"] is None
    terms = [(mod["position"], mod["unimod"], mod["fixed"]) for mod in found["modifications"]]
    assert terms == [(2, "UNIMOD:35", False), (3, "UNIMOD:4", True)]


@pytest.mark.parametrize("text", ["-17.027QPEK", "-.Q[Gln->pyro-Glu]PEK.A"])
def test_a_peptide_that_starts_with_a_dash(cli, text):
    result = cli("peptide", text, "--charge", "-2", "--format", "tsv")
    assert float(records(result.stdout)[0]["mono_mass"]) == pytest.approx(483.2329, abs=1e-4)


def test_an_unidentified_mass_is_explained(cli):
    result = cli("peptide", "AK[+42.0]R", "--engine", "skyline")
    assert result.exit_code == 0
    assert "Trimethyl" in result.stderr


def test_a_search_file_settles_symbols(cli, tmp_path):
    params = tmp_path / "comet.params"
    params.write_text(
        "# comet_version 2019.01 rev. 5\nvariable_mod01 = 15.9949 M 0 3 -1 0 0\n"
        "add_C_cysteine = 57.021464\n"
    )
    result = cli("peptide", "K.AM*CK.R", "--from", params)
    assert "AM[Oxidation]C[Carbamidomethyl]K" in result.stdout


def test_a_bad_peptide_is_underlined(cli):
    result = cli("peptide", "AM[Oxidaton]K")
    assert result.exit_code == 1
    assert "^^^^^^^^^^" in result.stderr


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["AK", "--input", "x.tsv"],
        ["AK", "--engine", "x"],
        ["AK", "--observed-mz", "5"],
        ["AK", "-o", "x"],
    ],
)
def test_wrong_calls(cli, arguments):
    assert cli("peptide", *arguments).exit_code == 2


@pytest.mark.parametrize(
    ("text", "encoding", "delimiter"),
    [
        (TABLE, "utf-8", "\t"),
        (TABLE.replace("\n", "\r\n"), "utf-16", "\t"),
        ("Run é\n\n" + TABLE.replace("\t", ";").replace(".", ","), "cp1252", ";"),
        (TABLE.replace("\t", ","), "utf-8-sig", ","),
    ],
)
def test_columns_are_added_to_a_table(cli, tmp_path, text, encoding, delimiter):
    path = tmp_path / "psms.txt"
    path.write_bytes(text.encode(encoding))
    first, second = records(cli("peptide", "--input", path).stdout, delimiter)
    assert (first["Scan"], first["mz"], first["error_ppm"][:4]) == ("1", "400.687258", "4.99")
    assert (second["proforma"], second["error_ppm"]) == ("AM[Oxidation]K", "")


def test_a_bad_row_is_reported_and_kept(cli, tmp_path):
    path, out = tmp_path / "psms.csv", tmp_path / "out.tsv"
    path.write_text("peptide,note\nPEBK,=1+1\nAK,\n")
    result = cli("peptide", path, "-o", out)
    assert result.exit_code == 1
    assert "psms.csv:2: error: residue 'B'" in result.stderr
    bad, good = records(out.read_text())
    assert (bad["note"], bad["mono_mass"], good["mono_mass"]) == ("'=1+1", "", "217.142641")
    assert "has no mass" in bad["problem"]


def test_rows_bring_their_own_engine_and_fixed_modifications(cli):
    table = (
        "Peptide\tModified Peptide\tengine\tfixed\tmono_mass\n"
        "CK\t\t\t57.02146@C,TMT6plex@K,N-term\t\nAK\t'+42.011AK\tcasanovo\t\t\n"
    )
    first, second = records(cli("peptide", "--input", "-", input=table).stdout)
    assert first["proforma"] == "[TMT6plex]-C[Carbamidomethyl]K[TMT6plex]"
    assert second["modchem_mono_mass"] == "259.153206"


def test_the_column_can_be_named(cli):
    table = "best\tcharge\nAK\t2\n"
    assert "--column" in cli("peptide", "-", input=table).stderr
    assert records(cli("peptide", "-", "--column", "Best", input=table).stdout)[0]["mz"]


def test_the_input_is_never_replaced(cli, tmp_path):
    path = tmp_path / "psms.tsv"
    path.write_text(TABLE)
    assert cli("peptide", path, "-o", path).exit_code == 2
    assert path.read_text() == TABLE
