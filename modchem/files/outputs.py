"""Write a result file whole or not at all, and never over an input."""

from __future__ import annotations

import contextlib
import gzip
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO, cast

from modchem.errors import ModchemError
from modchem.files.inputs import FilePath, place_in
from smconfig.atomic import is_null_device, replacing, same_file


def refuse_overwriting(output: FilePath, inputs: Iterable[FilePath | None]) -> None:
    """Raise `ModchemError` if `output` is one of `inputs`, under any name or link."""
    if not is_null_device(output) and any(path and same_file(output, path) for path in inputs):
        raise ModchemError(
            "this output is one of the inputs, or another output; choose another name",
            place_in(output),
        )


@contextlib.contextmanager
def writing(output: FilePath) -> Iterator[IO[bytes]]:
    """A stream that takes the place of `output` at the end, gzipped if its name says so.

    Raises `smconfig.SmconfigError` if the file cannot be written; the old one is then untouched.
    """
    with replacing(output) as stream:
        if Path(output).suffix.lower() != ".gz":
            yield stream
            return
        # Without a name and a time in it, the same content gives the same bytes.
        with gzip.GzipFile("", "wb", 6, stream, mtime=0) as packed:
            yield cast(IO[bytes], packed)


def scratch_folder(output: FilePath) -> Path | None:
    """Where temporary files for `output` go: beside it, since that disk has room for the result.

    None, for the system's own folder, if `output` is the null device.
    """
    return None if is_null_device(output) else Path(output).parent
