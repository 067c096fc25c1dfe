"""What a plain ``import modchem`` gives, and what it leaves unloaded."""

import pickle
import subprocess
import sys

import pytest

import modchem
import smconfig
from modchem.errors import Error


def printed(code):
    command = [sys.executable, "-c", f"import modchem, sys; {code}"]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()


@pytest.mark.parametrize(
    "name",
    [
        "modchem.ontology.load_ontology",
        "modchem.errors.ParseError",
        "modchem.peptides.batch.BadRow",
        "modchem.peptides.linkers.search_linkers",
    ],
)
def test_a_subpackage_works_after_a_plain_import(name):
    assert printed(f"print({name}.__name__)") == name.rpartition(".")[2]


@pytest.mark.parametrize("name", ["nothing", "__main__", "ontology.index", ""])
def test_other_names_are_no_attributes(name):
    assert printed(f"print(hasattr(modchem, {name!r}))") == "False"


def test_a_subpackage_that_lacks_a_dependency_says_so():
    code = "sys.modules['numpy'] = None; modchem.peptides.batch"
    with pytest.raises(subprocess.CalledProcessError) as failure:
        printed(code)
    assert "ModuleNotFoundError: import of numpy" in failure.value.stderr


def test_the_bundled_chemistry_needs_no_xml_reader():
    code = "modchem.load().modifications['TMT6']; print(*sys.modules)"
    assert {"lxml", "pydantic", "smconfig.definitions"}.isdisjoint(printed(code).split())


def test_one_except_catches_every_error(tmp_path):
    absent = tmp_path / "absent.xml"
    for call, kind, other, place in [
        (lambda: modchem.formula_mass("Xx"), modchem.ModchemError, smconfig.SmconfigError, None),
        (lambda: modchem.load(absent), smconfig.SmconfigError, modchem.ModchemError, str(absent)),
    ]:
        with pytest.raises(Error) as caught:
            call()
        error = pickle.loads(pickle.dumps(caught.value))
        assert isinstance(error, kind)
        assert isinstance(error, ValueError)
        assert not isinstance(error, other)  # a handler for each still gets its own, in any order
        assert error.message in str(error)
        assert (error.place and error.place.file) == place
