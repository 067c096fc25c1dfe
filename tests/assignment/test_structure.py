import ast
import graphlib
from pathlib import Path

import modchem.assignment

FOLDER = Path(modchem.assignment.__file__).parent


def imported(path):
    """Each module that a file imports from, and each name that may itself be a module."""
    nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    for node in (node for node in nodes if isinstance(node, ast.ImportFrom)):
        yield node.module
        yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_no_modules_import_each_other_in_a_circle():
    files = {
        ".".join(("modchem.assignment", *path.relative_to(FOLDER).with_suffix("").parts)): path
        for path in FOLDER.rglob("*.py")
    }
    graph = {module: set(imported(path)) & set(files) for module, path in files.items()}
    order = list(graphlib.TopologicalSorter(graph).static_order())
    assert order.index("modchem.assignment.labels.reader") < order.index("modchem.assignment.api")
