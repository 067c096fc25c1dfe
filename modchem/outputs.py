"""Write a result file whole or not at all, gzipped if its name says so."""

from __future__ import annotations

import contextlib
import gzip
from collections.abc import Iterator
from pathlib import Path
from typing import IO, cast

from modchem.inputs import FilePath
from smconfig.atomic import replacing


@contextlib.contextmanager
def writing(output: FilePath) -> Iterator[IO[bytes]]:
    with replacing(output) as stream:
        if Path(output).suffix.lower() != ".gz":
            yield stream
            return
        # Without a name and a time in it, the same content gives the same bytes.
        with gzip.GzipFile("", "wb", 6, stream, mtime=0) as packed:
            yield cast(IO[bytes], packed)
