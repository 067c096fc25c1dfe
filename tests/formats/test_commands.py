import json
import shutil

import pytest

from tests.formats.helpers import SAMPLES, sample, written


@pytest.fixture
def folder(tmp_path):
    for name in ("comet.params", "mascot.dat"):
        shutil.copy(SAMPLES / name, tmp_path)
    written(tmp_path, sample("mzid.mzid")[:400], "cut.mzid")
    written(tmp_path, ">P1\nMKWV\n", "protein.fasta")
    return tmp_path


def test_json_has_what_the_file_states_and_the_verdict(cli):
    result = cli("scan", SAMPLES / "mascot.dat", "--format", "json")
    first = json.loads(result.stdout)[0]
    expected = {
        "line": 19,
        "label": "Carbamidomethyl (C)",
        "mass": 57.021464,
        "sites": ["C"],
        "fixed": True,
        "origin": "declared",
        "status": "assigned",
        "psimod": "MOD:00397",
        "unimod": "UNIMOD:4",
        "mono_mass": 57.021464,
    }
    assert (result.exit_code, {key: first[key] for key in expected}) == (0, expected)
    assert {"file", "formula", "reason"} <= set(first)


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_bad_file_is_reported_and_the_rest_go_on(cli, folder, jobs):
    result = cli("scan", folder, "--format", "json", "--jobs", jobs)
    files = [record["file"] for record in json.loads(result.stdout)]
    assert files == [str(folder / "comet.params")] * 6 + [str(folder / "mascot.dat")] * 4
    assert f"{folder / 'cut.mzid'}:6: error: the file ends before" in result.stderr
    assert f"{folder / 'protein.fasta'}: note: skipped" in result.stderr
    assert result.exit_code == 1


def test_a_foreign_file_that_is_named_is_an_error_and_prints_no_empty_list(cli, folder):
    result = cli("scan", folder / "protein.fasta", "--format", "json")
    assert (result.exit_code, result.stdout) == (1, "")


def test_a_folder_with_nothing_to_read_is_an_error(cli, tmp_path):
    result = cli("scan", tmp_path)
    assert (result.exit_code, "no file here" in result.stderr) == (1, True)


def test_wildcards_that_the_shell_left(cli, folder):
    assert "Carbamidomethyl (C)" in cli("scan", folder / "*.dat", "--format", "tsv").stdout


def test_a_search_without_modifications_says_so(cli, tmp_path):
    result = cli("scan", written(tmp_path, "add_C_cysteine = 0.0\n"))
    assert (result.exit_code, result.stdout) == (0, "No modifications.\n")


def test_a_label_stays_text_in_tsv(cli, tmp_path):
    path = written(tmp_path, "NumMods=1\n-17.026549,Q,opt,N-term,@SUM(A1)\n")
    assert "\t'@SUM(A1)\t-17.026549\t" in cli("scan", path, "--format", "tsv").stdout


def test_export_pipes_into_scan(cli):
    exported = cli("export", "--to", "sage", "--from", SAMPLES / "mascot.dat")
    scanned = cli("scan", "-", "--format", "json", input=exported.stdout)
    records = json.loads(scanned.stdout)
    assert [r["unimod"] for r in records] == ["UNIMOD:4", "UNIMOD:193", "UNIMOD:28", "UNIMOD:1"]
    assert records[0]["file"] == "<stdin>"


def test_export_keeps_notes_and_refusals_off_stdout(cli):
    noted = cli("export", "--to", "comet", "--fixed", "TMT6", "--variable", "LysAcetyl")
    assert (noted.exit_code, "note:" in noted.stderr, "note:" in noted.stdout) == (0, True, False)
    refused = cli("export", "--to", "maxquant", "--variable", "123.4567@K")
    assert (refused.exit_code, refused.stdout) == (1, "")
    assert cli("export", "--to", "comet").exit_code == 2
