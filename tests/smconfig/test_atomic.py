import errno
import os
import stat
import subprocess
import sys
from pathlib import Path

import pytest

from smconfig import SmconfigError
from smconfig.atomic import replacing

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX modes and links")


@pytest.fixture
def target(tmp_path):
    (tmp_path / "out").write_bytes(b"old")
    return tmp_path / "out"


def write(path, fault=None):
    with replacing(path) as stream:
        stream.write(b"new")
        if fault:
            raise fault


def left(target):
    return {path.name: path.read_bytes() for path in target.parent.iterdir()}


@posix_only
def test_permissions_and_links_are_kept(target):
    target.chmod(0o640)
    (link := target.with_name("link")).symlink_to(target)
    write(link)
    assert (target.read_bytes(), stat.S_IMODE(target.stat().st_mode)) == (b"new", 0o640)
    assert link.is_symlink()


@pytest.mark.parametrize(
    ("fault", "raised"),
    [
        (OSError(errno.ENOSPC, "No space left"), SmconfigError),
        (KeyboardInterrupt(), KeyboardInterrupt),
    ],
)
def test_a_failure_leaves_the_old_file_and_no_litter(target, fault, raised):
    with pytest.raises(raised):
        write(target, fault)
    assert left(target) == {"out": b"old"}


def test_a_read_only_target_is_refused(target):
    target.chmod(0o444)
    with pytest.raises(SmconfigError, match="it is read-only"):
        write(target)
    assert left(target) == {"out": b"old"}


def test_a_locked_target_is_refused(target, monkeypatch):
    def locked(*_):
        raise PermissionError(errno.EACCES, "Used by another process")

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(SmconfigError, match="used by another process"):
        write(target)
    assert left(target) == {"out": b"old"}


def test_a_process_that_dies_while_writing_leaves_the_old_file(target):
    code = (
        "import os, sys, smconfig.atomic\n"
        "with smconfig.atomic.replacing(sys.argv[1]) as stream:\n"
        "    stream.write(b'half'), stream.flush(), os._exit(9)"
    )
    assert subprocess.run([sys.executable, "-c", code, target]).returncode == 9
    assert target.read_bytes() == b"old"


def test_two_writers_at_once_leave_one_whole_file(target):
    with replacing(target) as first:
        first.write(b"fir")
        write(target)
        first.write(b"st")
    assert left(target) == {"out": b"first"}


def test_the_null_device_takes_the_content_and_stays_a_device(target, monkeypatch):
    monkeypatch.chdir(target.parent)
    write(os.devnull)
    assert stat.S_ISCHR(Path(os.devnull).stat().st_mode)
    assert left(target) == {"out": b"old"}


def test_a_folder_is_refused_even_the_root(target):
    for folder in (target.parent, target.anchor):
        with pytest.raises(SmconfigError, match="it is a folder"):
            write(folder)
