import contextlib
import os
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from modchem.cli import main
from tests.skips import pytest_addoption, pytest_configure  # noqa: F401 (pytest calls them)

ROOT = Path(__file__).resolve().parent.parent

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("unseeded", settings.get_profile("seeded"), derandomize=False)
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


@pytest.fixture
def terminal():
    """What the command shows on a real pseudo-terminal, both streams together."""
    if os.name != "posix":
        pytest.skip("needs a pseudo-terminal")

    def run(*arguments, columns=80, **variables):
        inherited = {k: v for k, v in os.environ.items() if k != "NO_COLOR"}
        environment = {**inherited, "TERM": "xterm", "COLUMNS": str(columns), **variables}
        screen, device = os.openpty()
        command = [sys.executable, "-m", "modchem", *map(str, arguments)]
        shown = b""
        with subprocess.Popen(command, stdout=device, stderr=device, env=environment):
            os.close(device)
            with contextlib.suppress(OSError):  # Linux ends a terminal's output with an error
                while chunk := os.read(screen, 65536):
                    shown += chunk
        os.close(screen)
        return shown.decode().replace("\r\n", "\n")

    return run
