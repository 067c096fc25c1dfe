"""``.ci/run`` may leave nothing out unnoticed: neither a test nor a version of Python."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
SKIPS = {
    "mark": '@pytest.mark.skip(reason="needs Chromium")\ndef test(): pass',
    "call": 'def test(): pytest.skip("needs Chromium")',
    "fixture": '@pytest.fixture\ndef f(): pytest.skip("needs Chromium")\ndef test(f): pass',
    "module": 'pytest.skip("needs Chromium", allow_module_level=True)',
}
OTHER_SKIPS = {
    "importorskip": 'pytest.importorskip("pandas_of_nobody")',
    "no_cases": '@pytest.mark.parametrize("case", [])\ndef test(case): pass',
}
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX and bash")


def run_pytest(folder, sources, *options):
    shutil.copy(ROOT / "tests/skips.py", folder / "conftest.py")
    for name, source in {**sources, "fine": "def test(): pass"}.items():
        (folder / f"test_{name}.py").write_text(f"import pytest\n{source}\n")
    command = [sys.executable, "-m", "pytest", "-rN", "--continue-on-collection-errors", *options]
    environment = {**os.environ, "PYTEST_ADDOPTS": "", "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


@pytest.mark.parametrize("workers", [(), ("-p", "xdist", "-n", "1")], ids=["alone", "xdist"])
def test_every_kind_of_unexpected_skip_fails(tmp_path, workers):
    done = run_pytest(tmp_path, SKIPS | OTHER_SKIPS, "--expected-skips=linux,no-peers", *workers)
    assert done.returncode == 1
    assert "1 failed, 1 passed, 5 errors" in done.stdout
    assert done.stdout.count("Unexpected skip: needs Chromium") == len(SKIPS)


@pytest.mark.parametrize("options", [(), ("--expected-skips=linux,no-browser",)])
def test_a_skip_passes_if_it_is_expected_or_nobody_asks(tmp_path, options):
    done = run_pytest(tmp_path, SKIPS, *options)
    assert (done.returncode, "1 passed, 4 skipped" in done.stdout) == (0, True)


def test_a_misspelt_circumstance_is_refused(tmp_path):
    done = run_pytest(tmp_path, {}, "--expected-skips=linus")
    assert (done.returncode, "linus" in done.stderr) == (4, True)


def make_venv(folder, micromamba):
    """For Python 3.99, with stand-ins for the installers."""
    for name, script in {"micromamba": micromamba, "apt-get": "exit 100"}.items():
        (folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (folder / name).chmod(0o755)
    environment = {**os.environ, "PATH": f"{folder}{os.pathsep}{os.environ['PATH']}"}
    command = [ROOT / ".ci/venv", "3.99", folder / "venv"]
    return subprocess.run(command, env=environment, capture_output=True, text=True)


@posix_only
def test_a_python_that_cannot_be_installed_fails(tmp_path):
    done = make_venv(tmp_path, micromamba="exit 1")
    assert (done.returncode, "must run on Python 3.99" in done.stderr) == (1, True)


@posix_only
def test_a_missing_python_is_installed(tmp_path):
    python = tmp_path / "python"
    python.write_text('#!/bin/sh\nmkdir "$4"\n')  # as in: python -m venv --clear FOLDER
    python.chmod(0o755)
    done = make_venv(tmp_path, micromamba=f'mkdir -p "$5/bin" && cp "{python}" "$5/bin"')
    assert (done.returncode, (tmp_path / "venv").is_dir()) == (0, True)
