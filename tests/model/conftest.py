import itertools

import pytest

import modchem
from tests.model import engines
from tests.model.searches import custom_file


@pytest.fixture(scope="session")
def write(tmp_path_factory):
    """Put text in a new file. Unlike `tmp_path`, it serves many examples of one test."""
    folder, numbers = tmp_path_factory.mktemp("model"), itertools.count()

    def written(text, suffix=".txt"):
        path = folder / f"{next(numbers)}{suffix}"
        path.write_text(text, encoding="utf-8")
        return path

    return written


@pytest.fixture(scope="session")
def laboratory(tmp_path_factory):
    """The bundled configuration, with every modification of the model under an id."""
    path = tmp_path_factory.mktemp("laboratory") / "smconfig.custom.xml"
    path.write_text(custom_file(), encoding="utf-8")
    return modchem.load(path)


@pytest.fixture(scope="session")
def scanned(write):
    """What `scan` makes of the parameter file with which an engine would run a search."""

    def ptms(engine, search):
        text = engines.parameter_file(engines.settings_for(engine, search))
        return modchem.scan(write(text), format=engine)

    return ptms
