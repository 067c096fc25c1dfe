"""What an administrator meets on Windows: held files, device names, spaces and accents.

Most of these hold on every system. `.ci/windows` runs them on Windows Python.
"""

import contextlib
import os
import shutil
import subprocess
import sys
import threading

import pytest

from smconfig.atomic import replacing
from tests.cli.test_inputs_and_outputs import EXAMPLES
from tests.cli.test_process import run
from tests.laboratory import custom_text, make_folder, mod

windows_only = pytest.mark.skipif(os.name != "nt", reason="needs Windows' rules for files")


@pytest.fixture
def laboratory(tmp_path, monkeypatch):
    folder = make_folder(tmp_path / "Labor Müller, protéines 質量", custom_text(mod("ours")))
    (folder / "smconfig.xml").write_text("old")
    (folder / "peptides.tsv").write_text("peptide\nAK\n")
    shutil.copy(EXAMPLES / "samples/search.mzid", folder)
    monkeypatch.chdir(folder)
    return folder


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@contextlib.contextmanager
def held_by_another_program(path):
    code = "import sys; held = open(sys.argv[1]); print(flush=True); sys.stdin.read()"
    with subprocess.Popen(
        [sys.executable, "-c", code, path], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as holder:
        assert holder.stdout.readline()
        yield holder


def test_the_main_job_in_a_folder_with_spaces_and_accents(laboratory):
    assert run("add-mod", "Succinyl", "--site", "K", laboratory).returncode == 0
    assert run("check", laboratory).returncode == 0
    assert str(laboratory / "smconfig.xml") in run("merge", laboratory).stdout.decode("utf-8")
    listed = run("list-mods", "--config", laboratory / "smconfig.xml", "Succinyl")
    assert b"100.0160" in listed.stdout
    assert b"+100.0160" in run("list-mods", laboratory, "--format", "html").stdout


@windows_only
@pytest.mark.parametrize(
    ("call", "held"),
    [
        ("merge", "smconfig.xml"),
        ("merge --mods-js lists.js", "smconfig.xml"),
        ("merge -o new.xml --mods-js smconfig.xml", "smconfig.xml"),
        ("add-mod Succinyl --site K", "smconfig.custom.xml"),
        ("remove-mod ours", "smconfig.custom.xml"),
        ("hide-mod MMTS", "smconfig.custom.xml"),
        ("move-mod ours --at begin", "smconfig.custom.xml"),
        ("annotate search.mzid -o smconfig.xml", "smconfig.xml"),
        ("peptide --input peptides.tsv -o smconfig.xml", "smconfig.xml"),
    ],
)
def test_an_output_that_another_program_holds_is_named_and_nothing_changes(
    cli, laboratory, call, held
):
    before = contents(laboratory)
    with held_by_another_program(held):
        result = cli(*call.split())
    assert result.exit_code == 1
    assert f"{held}: error: cannot write this file: another program has it open" in result.stderr
    assert contents(laboratory) == before
    assert cli(*call.split()).exit_code == 0


def test_a_file_held_for_a_moment_is_waited_for(laboratory):
    with held_by_another_program("smconfig.xml") as holder, replacing("smconfig.xml") as stream:
        stream.write(b"new")
        threading.Timer(0.05, holder.kill).start()
    assert contents(laboratory)["smconfig.xml"] == b"new"


def test_an_input_that_another_program_holds_is_read(cli, laboratory):
    with held_by_another_program("smconfig.custom.xml"):
        assert cli("merge").exit_code == 0


def test_a_file_can_be_annotated_in_place(cli, laboratory):
    cli("annotate", "search.mzid", "-o", "copy.mzid")
    cli("annotate", "search.mzid", "-o", "search.mzid")
    assert contents(laboratory)["search.mzid"] == contents(laboratory)["copy.mzid"]


@pytest.mark.parametrize("call", ["merge", "peptide --input peptides.tsv", "annotate search.mzid"])
@pytest.mark.parametrize("name", ["NUL", "nul", "NUL:"] if os.name == "nt" else [os.devnull])
def test_the_null_device_discards_an_output(cli, laboratory, call, name):
    before = contents(laboratory)
    assert cli(*call.split(), "-o", name).exit_code == 0
    assert contents(laboratory) == before


@windows_only
@pytest.mark.parametrize("name", ["CON", "aux", "run 12:30.xml", "what?.xml"])
def test_a_name_that_windows_forbids_is_refused(cli, laboratory, name):
    before = contents(laboratory)
    result = cli("merge", "-o", name)
    assert (result.exit_code, "choose another name" in result.stderr) == (1, True)
    assert contents(laboratory) == before
