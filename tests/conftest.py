import socket
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from modchem.cli import main

ROOT = Path(__file__).resolve().parent.parent

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of specifications and real files beside the checkout."""
    folder = ROOT.parent / "shared"
    if not (folder / "smconfig").is_dir():
        pytest.skip("needs the real files in ../shared, which is absent")
    return folder


@pytest.fixture(autouse=True)
def _offline_and_unconfigured(monkeypatch):
    def refuse(*args, **kwargs):
        raise AssertionError("a test tried to reach the network")

    monkeypatch.setattr(socket, "getaddrinfo", refuse)
    for name in ("MODCHEM_CONFIG", "MODCHEM_ONTOLOGY", "MODCHEM_OVERRIDES"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("COLUMNS", "80")


@pytest.fixture
def cli():
    """Run the command in this process; the result has exit_code, stdout and stderr."""

    def run(*arguments, input=None):
        words = [str(argument) for argument in arguments]
        return CliRunner().invoke(main, words, input=input, catch_exceptions=False)

    return run
