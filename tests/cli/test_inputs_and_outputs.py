"""Rules that hold across commands."""

import gzip
import os
import pickle
import shutil
from pathlib import Path

import click.core
import pytest

import modchem
import smconfig
from modchem.cli import main
from tests.laboratory import custom_text, make_folder, mod

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def work(tmp_path, monkeypatch):
    for name in ("overrides.tsv", "samples/search.mzid", "samples/comet.params"):
        shutil.copy(EXAMPLES / name, tmp_path)
    (make_folder(tmp_path, custom_text(mod("x"))) / "p.tsv").write_text("peptide\nAK\n")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize(
    "call",
    [
        "annotate search.mzid --overrides overrides.tsv -o overrides.tsv",
        "annotate search.mzid --config . -o smconfig.custom.xml",
        "peptide -i p.tsv --from comet.params -o comet.params",
        "peptide -i p.tsv -o p.tsv",
    ],
)
def test_no_output_replaces_a_file_that_an_option_read(cli, work, call):
    before = (work / call.split()[-1]).read_bytes()
    assert cli(*call.split()).exit_code == 2
    assert (work / call.split()[-1]).read_bytes() == before


def test_merge_and_add_mod_take_config(cli, tmp_path):
    assert (
        cli("add-mod", "Succinyl", "--site", "K", "--config", make_folder(tmp_path)).exit_code == 0
    )
    assert "Succinyl" in cli("merge", "--config", tmp_path).stdout


def test_click_never_expands_wildcards_on_windows(monkeypatch):
    monkeypatch.setattr(click.core.Command, "main", lambda self, **options: options)
    assert main.main() == {"windows_expand_args": False}


def test_a_path_out_of_reach_is_our_error_and_the_other_files_go_on(cli, work):
    unreachable = "x" * 5000
    for job in (modchem.scan, modchem.load, lambda path: modchem.annotate(path, "out")):
        with pytest.raises((modchem.ModchemError, smconfig.SmconfigError), match="cannot read"):
            job(unreachable)
    result = cli("scan", unreachable, "comet.params")
    assert (result.exit_code, "Oxidation" in result.stdout) == (1, True)


def test_a_subfolder_that_cannot_be_listed_fails_the_scan(cli, work, monkeypatch):
    def scandir(path, real=os.scandir):
        if Path(path).name == "private":
            raise PermissionError(13, "Permission denied", path)
        return real(path)

    (work / "private").mkdir()
    monkeypatch.setattr(os, "scandir", scandir)
    result = cli("scan", ".")
    assert (result.exit_code, "private: error" in result.stderr) == (1, True)


def test_a_bare_list_is_not_cut_at_the_row_that_says_peptide(cli, work):
    (work / "list.txt").write_text("PEK\nAK\nPEPTIDE\nCK\n")
    assert "no header row" in cli("peptide", "--input", "list.txt").stderr


def test_a_gzipped_configuration_is_scanned(work):
    (work / "mine.xml.gz").write_bytes(gzip.compress(custom_text(mod("x")).encode()))
    assert [ptm.label for ptm in modchem.scan("mine.xml.gz")] == ["x"]


def test_a_table_named_gz_is_gzipped(cli, work):
    cli("peptide", "-i", "p.tsv", "-o", "out.csv.gz")
    assert gzip.decompress((work / "out.csv.gz").read_bytes()).startswith(b"peptide,proforma,")


def test_matched_shifts_pickle():
    assert pickle.loads(pickle.dumps(modchem.match_shifts([15.995])))[0].name == "Oxidation"


@pytest.mark.parametrize(
    "call",
    [
        lambda: modchem.assign("Oxidation", chemistry="lab"),
        lambda: modchem.scan(EXAMPLES / "samples/comet.params", chemistry="lab"),
        lambda: modchem.Peptide.parse("AK", chemistry="lab"),
        lambda: modchem.formula_mass("O", chemistry="lab"),
        lambda: modchem.formula_mass(float("nan")),
        lambda: modchem.export("msgf", variable=["Oxidation (M)"], max_variable=2.5),
    ],
)
def test_likely_slips_of_type_are_our_errors(call):
    with pytest.raises(modchem.ModchemError):
        call()
