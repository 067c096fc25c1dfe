import ast
import subprocess
import sys

import pytest

import modchem

from .conftest import EXAMPLES, SAMPLES

CONVERTERS = ["modified_sites", "pepxml_to_mztab", "plink_to_proxl", "denovo_to_dnml"]


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.py")), ids=lambda path: path.name)
def test_only_top_level_names_are_used(path):
    used = set()
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", "") == "modchem":
            used.add(node.attr)
        elif isinstance(node, ast.ImportFrom) and node.module.startswith(("modchem", "smconfig")):
            used |= {f"{node.module}.{a.name}".removeprefix("modchem.") for a in node.names}
    assert used <= set(modchem.__all__)


@pytest.mark.parametrize("name", CONVERTERS)
@pytest.mark.parametrize("content", [None, b"", b"something else\n"])
def test_foreign_input_gets_a_message_and_no_output(convert, tmp_path, name, content):
    if content is not None:
        (tmp_path / "input").write_bytes(content)
    with pytest.raises(SystemExit, match="input"):
        convert(name, tmp_path / "input")
    assert not (tmp_path / "out").exists()


def test_a_converter_finds_its_modules_from_any_folder(tmp_path):
    script, source = EXAMPLES / "denovo_to_dnml.py", SAMPLES / "denovo/result.lut"
    subprocess.run([sys.executable, script, source, "-o", "out.dnml"], cwd=tmp_path, check=True)
    assert b"<DNML" in (tmp_path / "out.dnml").read_bytes()
