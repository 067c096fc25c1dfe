"""Replace an administrator's file, keeping the old one."""

from __future__ import annotations

import contextlib
import itertools
import os
from pathlib import Path

from modchem.errors import ModchemError, Place
from smconfig.atomic import replacing
from smconfig.document import Document, read_bytes
from smconfig.errors import SmconfigError


def replace_with_backup(document: Document, data: bytes) -> Path:
    """Put `data` in place of the file that `document` was read from, and return the backup's path.

    The backup is ``FILE.bak``, or ``FILE.bak1`` and so on: an older one is never overwritten.
    Raises `ModchemError` if someone saved the file in the meantime, and `SmconfigError` if it
    cannot be written. Either way, nothing has changed.
    """
    names = (f"{document.file}.bak{number or ''}" for number in itertools.count())
    backup = Path(next(name for name in names if not os.path.lexists(name)))
    if read_bytes(document.file) != document.data:
        message = "this file was changed while modchem was working on it; run the command again"
        raise ModchemError(message, Place(document.file))
    is_backed_up = False
    try:
        with replacing(document.file) as stream:
            stream.write(data)
            stream.flush()
            with replacing(backup) as copy:
                copy.write(document.data)
            is_backed_up = True
    except SmconfigError:
        if is_backed_up:  # Windows refuses only at the last step if the file is open elsewhere
            with contextlib.suppress(OSError):
                backup.unlink()
        raise
    return backup
