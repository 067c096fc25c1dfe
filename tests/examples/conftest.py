import importlib
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
SAMPLES = EXAMPLES / "samples"


@pytest.fixture
def convert(monkeypatch, tmp_path, capsys):
    """Run a converter in this process; give its output's path and its warnings."""
    monkeypatch.syspath_prepend(EXAMPLES)

    def run(name, source, output="out", *options):
        arguments = [source, "-o", tmp_path / output, *options]
        importlib.import_module(name).main(list(map(str, arguments)))
        return tmp_path / output, capsys.readouterr().err.splitlines()

    return run
