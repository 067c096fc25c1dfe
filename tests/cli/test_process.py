"""What only a real process shows: pipes, signals, consoles and caps."""

import gzip
import os
import signal
import subprocess
import sys

import pytest

from tests.laboratory import custom_text, make_folder, mod

COMMAND = [sys.executable, "-m", "modchem"]
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's signals and caps")


def run(*arguments, **options):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)], capture_output=True, timeout=120, **options
    )


def capped(**caps):
    def apply():
        import resource

        for name, limit in caps.items():
            resource.setrlimit(getattr(resource, f"RLIMIT_{name}"), (limit, limit))

    return {
        "preexec_fn": apply,
        "env": {**os.environ, "OPENBLAS_NUM_THREADS": "1", "PYTHONDONTWRITEBYTECODE": "1"},
    }


@pytest.mark.parametrize("call", ["list-markers", "mass H2O", "list-mods --format json"])
def test_a_closed_pipe_prints_nothing(call):
    with subprocess.Popen(
        [*COMMAND, *call.split()], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 1)


def test_a_table_sent_to_the_null_device_is_no_error():
    """Windows takes NUL for a terminal."""
    done = subprocess.run(
        [*COMMAND, "list-homology"], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
    )
    assert (done.returncode, done.stderr) == (0, b"")


@linux_only
def test_ctrl_c_prints_no_traceback(tmp_path):
    os.mkfifo(pipe := tmp_path / "slow.xml")

    def listen():  # a shell's background job inherits Ctrl+C as ignored
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    command = [*COMMAND, "check", pipe]
    with (
        subprocess.Popen(command, stderr=subprocess.PIPE, preexec_fn=listen) as process,
        pipe.open("wb"),
    ):
        process.send_signal(signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == (b"", 130)


def test_a_console_that_lacks_a_character(tmp_path):
    make_folder(tmp_path, custom_text(mod("\u0394")))
    result = run("merge", tmp_path, env={**os.environ, "PYTHONIOENCODING": "cp437"})
    assert (result.returncode, b"\\u0394" in result.stdout) == (0, True)


@linux_only
def test_a_full_disk_leaves_the_old_output(tmp_path):
    (make_folder(tmp_path) / "smconfig.xml").write_text("old")
    result = run("merge", tmp_path, **capped(FSIZE=4096))
    assert (result.returncode, b"Nothing was changed" in result.stderr) == (1, True)
    assert ((tmp_path / "smconfig.xml").read_text(), len(list(tmp_path.iterdir()))) == ("old", 2)


LAUGHS = b'<!DOCTYPE a [<!ENTITY a "aaaaaaaaaa"><!ENTITY b "&a;&a;&a;&a;&a;&a;&a;&a;">]>'
MEGABYTES = gzip.compress(b"x" * 2**20) * 2000
OVERSIZED = {
    "size": ("check", lambda: b"<configurations>" + b" " * 2**25),
    "tags": ("check", lambda: b"<configurations>" + b"<a/>" * 2**21),
    "lines": ("check", lambda: b"<configurations>" + b"\n" * 15 * 2**20),
    "nesting": ("check", lambda: b"<configurations>" + b"<a>" * 2**20),
    "entities": ("check", lambda: LAUGHS + b"<configurations>&b;</configurations>"),
    "formula": ("check", lambda: custom_text(mod("x", formula="C " * 2**20)).encode()),
    "scanned entities": ("scan", lambda: LAUGHS + b'<MzIdentML id="&b;"/>'),
    "one gzipped line": (
        "scan",
        lambda: gzip.compress(b"MTD\tmzTab-version\t1.0.0\nMTD\t") + MEGABYTES,
    ),
    "long rows": ("peptide --input", lambda: (gzip.compress(b"a," * 2**22 + b"\n")) * 60),
    "one gzipped tag": ("scan", lambda: gzip.compress(b'<MzIdentML id="') + MEGABYTES),
    "one gzipped text": ("scan", lambda: gzip.compress(b"<MzIdentML><Seq>") + MEGABYTES),
}


@linux_only
@pytest.mark.parametrize("name", OVERSIZED)
def test_past_a_limit_the_refusal_fits_a_cap_on_memory_and_time(tmp_path, name):
    command, content = OVERSIZED[name]
    (tmp_path / "input").write_bytes(content())
    result = run(*command.split(), tmp_path / "input", **capped(AS=768 * 2**20, CPU=30))
    assert (result.returncode, b": error: " in result.stderr) == (1, True), result.stderr[-500:]
    assert b"Traceback" not in result.stderr
    assert len(result.stderr) < 2000


def test_the_default_assignment_imports_no_heavy_dependency():
    code = "import sys, modchem; modchem.assign('Oxidation (M)', mass=15.9949); print(*sys.modules)"
    modules = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, check=True
    ).stdout.split()
    assert b"modchem.assignment" in modules
    assert not {b"numpy", b"pydantic", b"lxml", b"click", b"pyteomics.mass"} & set(modules)
