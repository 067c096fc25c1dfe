"""The public surface is a promise: lines may be added to its file, but none changed or removed.

After adding to it on purpose, run ``python -m tests.test_public_surface``.
"""

import dataclasses
import enum
import inspect
import json
import shlex
import tempfile
from pathlib import Path

import click
from click.testing import CliRunner

import modchem
import smconfig
from modchem.cli import main

PINNED = Path(__file__).with_name("public_surface.txt")
EXAMPLES = Path(__file__).parents[1] / "examples"
JSON_CALLS = """
list-mods TMT6
list-elements
list-amino-acids
list-markers
list-homology
show pyroGlu
check {scratch}/absent.xml
diff {examples}/laboratory/smconfig.custom.xml {standard}
search-setup --variable Acetyl
search-setup --peptide AF --peaks 120.08
search-setup --peptide AF --homology homology
mass H2O
peptide AM[Oxidation]K/2 --fragments by --observed-mz 183.1
assign --mass 42.047 --residues K
lookup Oxidation
lookup DSSO
ontology info
scan {examples}/samples/comet.params
annotate {examples}/samples/search.mzid -o {scratch}/out.mzid
"""
KEYED_BY_DATA = {"maps", "site_terms", "overrides"}


def signature(function):
    def bare(parameter):
        return parameter.replace(annotation=inspect.Parameter.empty)

    parameters = [bare(p) for p in inspect.signature(function).parameters.values()]
    return str(inspect.Signature([p for p in parameters if p.name != "self"]))


def members(name, cls):
    if issubclass(cls, enum.Enum):
        yield from (f"{name}.{member.name} = {member.value!r}" for member in cls)
        return
    fields = (
        [field.name for field in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    )
    own = [
        key
        for base in cls.__mro__
        if base.__module__.startswith(("modchem", "smconfig"))
        for key in vars(base)
    ]
    for key in sorted(key for key in {*fields, *own} if not key.startswith("_")):
        member = getattr(cls, key, None)
        is_method = inspect.isfunction(member) or inspect.ismethod(member)
        yield f"{name}.{key}{signature(member) if is_method else ''}"


def python_surface():
    for package in (modchem, smconfig):
        for key in package.__all__:
            name, value = f"{package.__name__}.{key}", getattr(package, key)
            if inspect.isclass(value):
                yield name
                yield from members(name, value)
            else:
                yield name + signature(value)


def command_surface(command, name):
    words = [
        "/".join(p.opts) if isinstance(p, click.Option) else p.name.upper() for p in command.params
    ]
    yield from (f"{name} {word}" for word in words or [""])
    for child in command.list_commands(None) if isinstance(command, click.Group) else ():
        yield from command_surface(command.get_command(None, child), f"{name} {child}")


def keys(value, path=""):
    for item in value if isinstance(value, list) else ():
        yield from keys(item, path)
    for key, item in value.items() if isinstance(value, dict) else ():
        yield path + key
        yield from () if key in KEYED_BY_DATA else keys(item, f"{path}{key}.")


def json_surface(scratch):
    places = {"examples": EXAMPLES, "scratch": scratch, "standard": smconfig.snapshot.STANDARD}
    for call in JSON_CALLS.strip().splitlines():
        words = [word.format(**places) for word in shlex.split(call)]
        printed = CliRunner().invoke(main, [*words, "--format", "json"]).stdout
        yield from (f"json {words[0]} {key}" for key in keys(json.loads(printed)))


def surface(scratch):
    lines = (*python_surface(), *command_surface(main, "$ modchem"), *json_surface(scratch))
    return list(dict.fromkeys(line.strip() for line in lines))


def test_the_public_surface_is_as_pinned(tmp_path):
    assert surface(tmp_path) == PINNED.read_text(encoding="utf-8").splitlines()


def test_the_api_page_names_everything():
    page = (EXAMPLES.parent / "docs" / "api.md").read_text(encoding="utf-8")
    assert [name for name in (*modchem.__all__, *smconfig.__all__) if f"`{name}" not in page] == []


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        PINNED.write_bytes("".join(f"{line}\n" for line in surface(folder)).encode())
