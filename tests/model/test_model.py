"""The model stands apart from modchem, and gives published masses."""

import ast
import sys
from pathlib import Path

import pytest

from tests.model import atoms as model
from tests.model.atoms import Doubt, Search, plain
from tests.model.checks import weighs


@pytest.mark.parametrize("name", ["atoms", "engines", "searches"])
def test_the_model_imports_nothing_of_ours(name):
    tree = ast.parse(Path(__file__).with_name(f"{name}.py").read_text(encoding="utf-8"))
    imported = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            imported |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            imported |= {f"{node.module}.{alias.name}" for alias in node.names}
    allowed = [*sys.stdlib_module_names - {"importlib"}, "hypothesis", "tests.model.atoms"]
    prefixes = tuple(f"{module}." for module in allowed)
    assert imported
    assert [module for module in imported if not f"{module}.".startswith(prefixes)] == []


def test_residues_weigh_what_the_tables_say():
    assert plain("PEPTIDE").mass == weighs(799.359964)
    assert plain("ACDEFGHIKLMNPQRSTVWY").mass == weighs(2394.124907)


UNIMOD_MASSES = {
    1: 42.010565,
    2: -0.984016,
    3: 226.077598,
    4: 57.021464,
    7: 0.984016,
    21: 79.966331,
    28: -17.026549,
    34: 14.01565,
    35: 15.994915,
    37: 42.04695,
    43: 203.079373,
    55: 305.068156,
    58: 56.026215,
    121: 114.042927,
    352: -1.031634,
    372: -42.021798,
    526: -48.003371,
    535: 383.228103,
    730: 304.20536,
    737: 229.162932,
}


def test_modifications_weigh_what_unimod_says():
    mods = (*model.REAGENTS, *model.VARIABLE, model.PYRO_GLU, model.AMIDE)
    assert [mod.light.mass for mod in mods] == weighs([UNIMOD_MASSES[mod.unimod] for mod in mods])


def test_labels_weigh_what_unimod_says():
    shifts = [label.shift(*label.heavy).mass for label in model.LABELS[1:]]
    assert shifts == weighs([4.025107, 6.020129, 8.014199, 6.020129, 10.008269, 4.013419, 4.00849])


@pytest.mark.parametrize(
    "search",
    [
        Search((model.MET4,), {}, {"M": model.DETHIOMETHYL}),
        Search((model.LYS4,), {}, {"K": model.HYDROXYL}),
        Search((model.N15,), {}, {"K": model.BIOTIN}),
        Search((), {"K": model.TMT}, {"K": model.METHYL}),
    ],
)
def test_the_model_has_doubts(search):
    with pytest.raises(Doubt):
        search.modified(*search.variable)
