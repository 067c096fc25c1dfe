"""Every example in the README, the docs and the docstrings is run."""

import doctest
import importlib
import pkgutil
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import modchem
import smconfig

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
MODULES = [
    found.name
    for package in (modchem, smconfig)
    for found in pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
]


def printed(cli, command):
    """What a line of a console block prints, on both streams."""
    words = shlex.split(command, comments=True)
    target = None
    if words[-2:-1] == [">"]:
        *words, _, target = words
    if words[0] == "modchem":
        result = cli(*words[1:])
        out, both = result.stdout, result.output
    elif words[0] == "cat":
        out = both = Path(words[1]).read_text(encoding="utf-8")
    else:
        assert words[0] == "python", f"cannot run {command}"
        done = subprocess.run(
            [sys.executable, *words[1:]], capture_output=True, encoding="utf-8", check=True
        )
        out, both = done.stdout, done.stderr + done.stdout
    if target:
        Path(target).write_text(out, encoding="utf-8")
    return "" if target else both.replace("\\", "/")


def run_console(cli, block):
    for command, expected in re.findall(
        r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block.replace("\\\n", ""), re.M
    ):
        got = printed(cli, command)
        assert doctest.OutputChecker().check_output(expected, got, FLAGS), f"$ {command}\n{got}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples(page, cli, tmp_path, monkeypatch):
    generated = shutil.ignore_patterns("smconfig.xml", "*.std.xml", "*.misc.xml", "*.custom.e*.xml")
    shutil.copytree(ROOT / "examples", tmp_path / "examples", ignore=generated)
    monkeypatch.chdir(tmp_path)
    names = {}
    blocks = re.findall(r"^```(console|pycon)\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)
    for kind, block in blocks:
        if kind == "console":
            run_console(cli, block)
            continue
        test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
        assert not doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed
        names = test.globs


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.S)
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / name if name else page
        assert target.exists(), name
        headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M) if anchor else []
        slugs = [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]
        assert not anchor or anchor in slugs, f"{name}#{anchor}"


def test_docstring_examples():
    results = [
        doctest.testmod(importlib.import_module(name), optionflags=FLAGS) for name in MODULES
    ]
    assert sum(result.attempted for result in results) > 10
    assert sum(result.failed for result in results) == 0
