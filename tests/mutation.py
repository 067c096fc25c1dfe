"""Mutation testing with mutmut: ``python -m tests.mutation [PART ...]``. See docs/testing.md.

Each part is copied to ``build/mutation/PART`` and mutated there. This file is also the pytest
plugin of those runs.
"""

import ast
import fnmatch
import functools
import json
import os
import re
import resource
import shutil
import subprocess
import sys
from itertools import groupby
from pathlib import Path

import click
import pytest
from _pytest.runner import runtestprotocol

ROOT = Path(__file__).resolve().parent.parent
GOAL = 0.9
_WEIGHING = "weigh by_mass by_name choice explain evidence catalogue"
#: For each part, the files that are mutated and the quick tests that must notice.
PARTS = {
    "search": (
        ["modchem/search/*.py"],
        ["tests/search", "tests/peptides/test_notations.py", "tests/peptides/test_proforma.py"],
    ),
    "printed-mass": (
        ["modchem/chemistry/printed_mass.py"],
        ["tests/chemistry/test_printed_mass.py"],
    ),
    "weighing": (
        [f"modchem/assignment/{module}.py" for module in _WEIGHING.split()],
        ["tests/assignment/test_weighing.py", "tests/assignment/test_verdicts.py"],
    ),
}
#: The caches of these modules hold only tables, which are slow to load again.
_TABLES = (
    r"modchem\.(chemistry\.(?!printed_mass)|ontology\.|assignment\.(labels\.|catalogue|atoms))"
)
#: No mutant of `search` can change what the packages below it have answered.
_KEPT = {"search": r"modchem\.(chemistry|ontology|assignment)\."}
_PYTEST_OPTIONS = ["-p", "tests.mutation", "-p", "no:cacheprovider", "--tb=no"]
_SECONDS = 30  # of processor time, after which a mutant is taken to loop
_HIDES_FROM_MUTMUT = re.compile(r"(functools\.)?(property|cached_property|cache|lru_cache)\b")


@pytest.fixture(autouse=True)
def _no_remembered_answers():
    """An answer that was cached before the mutant was switched on would hide the mutant."""
    for cache in _caches(len(sys.modules)):
        cache.cache_clear()


@functools.cache
def _caches(_modules_so_far):
    modules = [module for name, module in sys.modules.items() if name.startswith("modchem.")]
    found = {id(value): value for module in modules for value in vars(module).values()}.values()
    caches = [value for value in found if callable(value) and hasattr(value, "cache_clear")]
    kept = _KEPT.get(os.environ["MUTATED_PART"], _TABLES)
    return [cache for cache in caches if not re.match(kept, cache.__module__)]


def pytest_runtestloop(session):
    """Try this process's share of the mutants, each in a fork that has the tests loaded.

    mutmut would collect the tests anew for each mutant, which takes ten times as long.
    """
    if "MUTANTS_TO_TRY" not in os.environ:
        return None
    path = Path(os.environ["MUTANTS_TO_TRY"])
    stats = json.loads(Path("mutmut-stats.json").read_text())
    if not all(map(_passes, session.items)):
        pytest.exit("a test fails without any mutant", 1)
    items = sorted(session.items, key=lambda item: stats["duration_by_test"].get(item.nodeid, 0))
    killed = {}
    for function, names in groupby(path.read_text().split(), lambda n: n.split("__mutmut_")[0]):
        reaching = set(stats["tests_by_mangled_function_name"].get(function, ()))
        tests = [item for item in items if item.nodeid in reaching]
        for name in names:
            killed[name] = _is_killed(name, tests)
            path.with_suffix(".json").write_text(json.dumps(killed))
    return True


def _passes(item):
    return not any(report.failed for report in runtestprotocol(item, log=False))


def _is_killed(name, tests):
    """The test that kills it moves to the front, since it may well kill the next one too."""
    from mutmut.mutation.trampoline import set_mutant_under_test

    reading, writing = os.pipe()
    if not (child := os.fork()):
        resource.setrlimit(resource.RLIMIT_CPU, (_SECONDS, _SECONDS))
        set_mutant_under_test(name)
        failed = next((at for at, item in enumerate(tests) if not _passes(item)), None)
        os.write(writing, json.dumps(failed).encode())
        os._exit(0)
    os.close(writing)
    with os.fdopen(reading) as answer:
        failed = json.loads(answer.read() or "0")  # no answer: it looped, or crashed
    os.waitpid(child, 0)
    if failed:
        tests.insert(0, tests.pop(failed))
    return failed is not None


def undecorated(source):
    """With ``f = property(f)`` for ``@property``, since mutmut skips a decorated function."""
    lines = source.splitlines()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.FunctionDef) and len(node.decorator_list) == 1:
            (decorator,) = node.decorator_list
            if _HIDES_FROM_MUTMUT.match(call := ast.unparse(decorator)):
                for index in range(decorator.lineno - 1, decorator.end_lineno):
                    lines[index] = ""
                indent = " " * node.col_offset
                lines[node.end_lineno - 1] += f"\n{indent}{node.name} = {call}({node.name})"
    return "\n".join(lines) + "\n"


def _copy(part, folder):
    """The checkout, with mutmut's settings. No earlier result stays, so none is stale."""
    files, tests = PARTS[part]
    others = ["smconfig", "examples"]
    shutil.rmtree(folder, ignore_errors=True)
    for name in ("modchem", "tests", *others):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for path in (path for pattern in files for path in folder.glob(pattern)):
        path.write_text(undecorated(path.read_text("utf-8")), "utf-8")
    settings = {
        "source_paths": ["modchem"],
        "only_mutate": files,
        "also_copy": others,
        "pytest_add_cli_args_test_selection": tests,
        "pytest_add_cli_args": _PYTEST_OPTIONS,
        "use_git_change_detection": False,
    }
    lines = [f"{key} = {json.dumps(value)}" for key, value in settings.items()]
    text = "\n".join([(ROOT / "pyproject.toml").read_text("utf-8"), "[tool.mutmut]", *lines, ""])
    (folder / "pyproject.toml").write_text(text, "utf-8")


def _run_mutmut(part, folder, jobs, patterns):
    """Whether each mutant was killed, by name. One that no test reaches has survived."""
    environment = {**os.environ, "PYTHONPATH": "", "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    environment["MUTATED_PART"] = part
    mutants = folder / "mutants"
    with (folder / "log.txt").open("w") as log:
        options = {"stdout": log, "stderr": log}
        # Asked for no mutant, mutmut writes them all, and notes which tests reach each function.
        command = [sys.executable, "-m", "mutmut", "run", "none"]
        subprocess.run(command, cwd=folder, env=environment, **options)
        names = []
        for path in sorted(mutants.rglob("*.py.meta")):
            names += json.loads(path.read_text())["exit_code_by_key"]
        names = [n for n in names if any(fnmatch.fnmatchcase(n, p) for p in patterns or ["*"])]
        shares = [folder / f"share{job}.txt" for job in range(jobs)]
        runs = []
        for job, share in enumerate(shares):
            share.write_text("\n".join(names[job::jobs]))
            command = [sys.executable, "-m", "pytest", *_PYTEST_OPTIONS, *PARTS[part][1]]
            own = {**environment, "MUTANTS_TO_TRY": str(share)}
            runs.append(subprocess.Popen(command, cwd=mutants, env=own, **options))
        failures = sum(abs(run.wait()) for run in runs)
        if failures or not names:
            raise click.ClickException(f"no mutant was tried; see {folder / 'log.txt'}")
    killed = {}
    for path in folder.glob("share*.json"):
        killed |= json.loads(path.read_text())
    return {name: killed[name] for name in names}


def _write_survivors(folder, names):
    from mutmut.mutation.diff_apply import get_diff_for_mutant

    os.chdir(folder)  # where mutmut looks for its settings
    lines = []
    for name in names:
        diff = get_diff_for_mutant(name, path=name.rpartition(".")[0].replace(".", "/") + ".py")
        lines += [f"# {name}", *(line for line in diff.splitlines()[2:] if line[:1] in "+-")]
    (folder / "survivors.txt").write_text("\n".join([*lines, ""]), "utf-8")


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
@click.option("--jobs", default=1, help="How many mutants to test at once.")
@click.option("--only", multiple=True, help="A pattern for mutants' names, such as '*stacking*'.")
@click.option("--survivors", is_flag=True, help="Try only the last run's survivors again.")
def main(parts, jobs, only, survivors):
    """Mutate these parts, or all. Exit 1 unless the tests kill nine in ten of those tried."""
    enough = True
    for part in parts or PARTS:
        folder = ROOT / "build" / "mutation" / part
        names = list(only)
        if survivors and (folder / "survivors.txt").exists():
            names += re.findall("^# (.*)", (folder / "survivors.txt").read_text("utf-8"), re.M)
        _copy(part, folder)
        killed = _run_mutmut(part, folder, jobs, names)
        _write_survivors(folder, [name for name in killed if not killed[name]])
        for module, mutants in groupby(killed, lambda name: name.rpartition(".")[0]):
            results = [killed[name] for name in mutants]
            click.echo(f"  {module}: {sum(results)}/{len(results)}")
        share = sum(killed.values()) / len(killed)
        click.echo(f"{part}: killed {sum(killed.values())}/{len(killed)}, {share:.1%}")
        click.echo(f"The survivors are in {folder / 'survivors.txt'}")
        enough = enough and share >= GOAL
    sys.exit(0 if enough else 1)


if __name__ == "__main__":
    main()
