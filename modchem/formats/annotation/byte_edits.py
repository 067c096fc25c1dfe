"""Copy a file byte for byte, apart from a few edits."""

from __future__ import annotations

import codecs
import contextlib
import itertools
import struct
from collections.abc import Generator, Iterable, Iterator
from typing import IO, NamedTuple

from modchem.errors import ModchemError, Place
from modchem.files.inputs import FilePath, Progress, place_in, read_chunks, read_head, text_encoding

_HEADER = struct.Struct("<QQI")


class ByteEdit(NamedTuple):
    """Put `data` in place of the bytes from `start` to `end` of a `FileBytes`."""

    start: int
    end: int
    data: bytes


class FileBytes:
    """A file as bytes in which ASCII is itself: as stored, except that UTF-16 becomes UTF-8.

    What is never decoded cannot be damaged, whatever encoding the file has or claims.
    """

    def __init__(self, path: FilePath) -> None:
        self.path = path
        self._encoding = text_encoding(read_head(path), path)
        self._wide = self._encoding.codec.startswith(("utf-16", "utf-32"))

    def place(self, line: int | None = None) -> Place:
        """This file and a line in it, for a message."""
        return place_in(self.path, line)

    def chunks(self, progress: Progress | None = None) -> Generator[bytes]:
        """The bytes in pieces, gunzipped and without a byte-order mark."""
        with contextlib.closing(read_chunks(self.path, progress)) as stored:
            chunks = itertools.chain([next(stored, b"")[len(self._encoding.mark) :]], stored)
            yield from self._recoded(chunks, self._encoding.codec, "utf-8")

    def decode(self, data: bytes) -> str:
        """Some of those bytes as the text that they stand for."""
        if self._wide:
            return data.decode("utf-8", "replace")
        return data.decode(self._encoding.codec, self._encoding.errors)

    def write(
        self, edits: Iterable[ByteEdit], output: IO[bytes], progress: Progress | None
    ) -> None:
        """Write the file with `edits`, which are in order, in the encoding that it came in."""
        output.write(self._encoding.mark)
        with contextlib.closing(self.chunks(progress)) as chunks:
            for data in self._recoded(_spliced(chunks, edits), "utf-8", self._encoding.codec):
                output.write(data)

    def _recoded(self, chunks: Iterable[bytes], old: str, new: str) -> Iterator[bytes]:
        if not self._wide:
            yield from chunks
            return
        try:
            for text in codecs.iterdecode(chunks, old, "surrogatepass"):
                yield text.encode(new, "surrogatepass")
        except UnicodeError:
            raise ModchemError(
                f"the {self._encoding.codec} text is damaged or cut off; copy the file again",
                self.place(),
            ) from None


def _spliced(chunks: Iterable[bytes], edits: Iterable[ByteEdit]) -> Iterator[bytes]:
    waiting = iter(edits)
    edit = next(waiting, None)
    offset = done = 0  # where this chunk starts, and how much is copied or replaced
    for chunk in chunks:
        pieces = []
        while edit and edit.start <= offset + len(chunk):
            pieces += [chunk[done - offset : edit.start - offset], edit.data]
            done, edit = edit.end, next(waiting, None)
        pieces.append(chunk[done - offset :])
        offset += len(chunk)
        done = max(done, offset)
        yield b"".join(pieces)


def spooled(edits: Iterable[ByteEdit], spool: IO[bytes]) -> Iterator[ByteEdit]:
    """Work out all `edits` now, keep them in `spool`, and give them back one by one."""
    for edit in edits:
        spool.write(_HEADER.pack(edit.start, edit.end, len(edit.data)) + edit.data)
    spool.seek(0)
    headers = map(_HEADER.unpack, iter(lambda: spool.read(_HEADER.size), b""))
    return (ByteEdit(start, end, spool.read(size)) for start, end, size in headers)
