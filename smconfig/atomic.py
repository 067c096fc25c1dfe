"""Write a file whole or not at all."""

from __future__ import annotations

import contextlib
import errno
import os
import shutil
import time
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from smconfig.errors import Place, refusal, system_reason

_RETRIES = 5


@contextlib.contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Yield a stream whose content takes the file's place only if the block finishes.

    The old file's permissions and owner are kept, and a link is followed. Any `OSError`
    inside the block counts as a failure to write, and becomes a `SmconfigError`.
    """
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:100]}.{os.urandom(6).hex()}.tmp")
    try:
        _require_replaceable(target)
        with draft.open("xb") as stream:
            _inherit_permissions(target, draft)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        _move(draft, target)
    except OSError as error:
        raise refusal(
            Place(os.fspath(path)),
            "cannot-write",
            f"cannot write this file: {system_reason(error)}. Nothing was changed; check that "
            "the folder exists and has room, and that the file is neither read-only nor open "
            "in another program",
        ) from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def same_file(one: str | os.PathLike[str], other: str | os.PathLike[str]) -> bool:
    """Whether two paths lead to one file, through links too, existing or not."""
    try:
        return Path(one).samefile(other)
    except OSError:
        return os.path.normcase(os.path.realpath(one)) == os.path.normcase(os.path.realpath(other))


def _require_replaceable(target: Path) -> None:
    if not target.exists():
        return
    if not target.is_file():
        raise OSError(errno.EISDIR, "it is a folder or a device")
    # A rename would get past the read-only flag, which someone set on purpose.
    if not target.stat().st_mode & 0o222 or not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, "it is read-only")


def _inherit_permissions(target: Path, draft: Path) -> None:
    if not target.exists():
        return
    if hasattr(os, "chown"):
        old = target.stat()
        with contextlib.suppress(OSError):
            os.chown(draft, old.st_uid, old.st_gid)
    shutil.copymode(target, draft)


def _move(draft: Path, target: Path) -> None:
    """Windows refuses while a virus scanner or a reader holds the file, mostly for a moment."""
    for attempt in range(1, _RETRIES + 1):
        try:
            draft.replace(target)
        except PermissionError:
            if attempt == _RETRIES:
                raise
            time.sleep(0.05 * attempt)
        else:
            return
