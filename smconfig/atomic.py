"""Write a file whole or not at all."""

from __future__ import annotations

import contextlib
import errno
import os
import re
import shutil
import time
from collections.abc import Iterator
from contextvars import ContextVar
from pathlib import Path
from typing import BinaryIO

from smconfig.errors import Place, SmconfigError, refusal, system_reason

_RETRIES = 5
_WINDOWS = os.name == "nt"
_SHARING_VIOLATION = 32  # Windows' error for a file that another program holds
_WINDOWS_DEVICE = re.compile(r"con|prn|aux|(com|lpt)[1-9]")
_NOT_IN_WINDOWS_NAMES = '<>:"|?*'

# The paths of all open `replacing` blocks, outermost first.
_being_replaced: ContextVar[tuple[str, ...]] = ContextVar("being_replaced", default=())


@contextlib.contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Yield a binary stream whose content takes the place of `path` only if the block finishes.

    The old file's permissions and owner are kept, and a link is followed. The null device
    (``NUL`` or ``/dev/null``) discards the content. Where blocks are nested, no file is replaced
    while another program on Windows holds one of the enclosing files.

    Raises `SmconfigError` if the file cannot be written. Any `OSError` inside the block counts
    as such a failure.

    >>> with replacing(os.devnull) as stream:
    ...     stream.write(b"thrown away")
    11
    """
    name = os.fspath(path)
    try:
        with Path(os.devnull).open("wb") if is_null_device(name) else _drafting(name) as stream:
            yield stream
    except OSError as error:
        raise _cannot_write(
            name,
            system_reason(error),
            "check that the folder exists and has room, and that the file is neither read-only "
            "nor open in another program",
        ) from None


def is_null_device(path: str | os.PathLike[str]) -> bool:
    """Whether `path` is this system's name for "throw it away": ``NUL`` or ``/dev/null``."""
    return _absolute(path) == _absolute(os.devnull)


def same_file(one: str | os.PathLike[str], other: str | os.PathLike[str]) -> bool:
    """Whether two paths lead to one file, through links too, existing or not."""
    try:
        return Path(one).samefile(other)
    except OSError:
        return _absolute(_followed(one)) == _absolute(_followed(other))


def _followed(path: str | os.PathLike[str]) -> Path:
    """The path with its links followed. On Windows, some drives and devices cannot say."""
    try:
        return Path(os.path.realpath(path))
    except OSError:
        return Path(path).absolute()


def _absolute(path: str | os.PathLike[str]) -> str:
    return os.path.normcase(os.path.abspath(path))  # noqa: PTH100 (pathlib knows no devices)


def _cannot_write(name: str, reason: str, advice: str) -> SmconfigError:
    message = f"cannot write this file: {reason}. Nothing was changed; {advice}"
    return refusal(Place(name), "cannot-write", message)


@contextlib.contextmanager
def _drafting(name: str) -> Iterator[BinaryIO]:
    """Write a hidden neighbour, and rename it at the end."""
    if _WINDOWS:
        _require_windows_name(name)
    target = _followed(name)
    _require_replaceable(target)
    draft = target.with_name(f".{target.name[:100]}.{os.urandom(6).hex()}.tmp")
    _being_replaced.set((*_being_replaced.get(), name))
    try:
        with draft.open("xb") as stream:
            _inherit_permissions(target, draft)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        _move(draft, target)
    finally:
        _being_replaced.set(tuple(other for other in _being_replaced.get() if other != name))
        with contextlib.suppress(OSError):
            draft.unlink()


def _require_windows_name(name: str) -> None:
    # Windows 10 also takes aux.xml for the device, and says so in the absolute path.
    if _WINDOWS_DEVICE.fullmatch(_absolute(name).rpartition("\\")[2]):
        raise _cannot_write(name, "Windows keeps this name for a device", "choose another name")
    # A colon is no error to Windows: "run 12:30.xml" would be hidden inside a file "run 12".
    for character in _NOT_IN_WINDOWS_NAMES:
        if character in Path(name).name:
            reason = f"Windows allows no {character} in a file's name"
            raise _cannot_write(name, reason, "choose another name")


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
        held = next(filter(_is_held, _being_replaced.get()), None)
        if held is None:
            try:
                draft.replace(target)
            except PermissionError:
                if attempt == _RETRIES:
                    raise
            else:
                return
        elif attempt == _RETRIES:
            raise _cannot_write(held, "another program has it open", "close it there and try again")
        time.sleep(0.05 * attempt)


def _is_held(name: str) -> bool:
    """Renaming a file to its own name changes nothing, and fails if Windows would not let it go."""
    if not _WINDOWS:
        return False
    target = _followed(name)
    try:
        target.rename(target)
    except OSError as error:
        return getattr(error, "winerror", None) == _SHARING_VIOLATION
    return False
