"""Open users' files: read-only, gunzipped, decoded, bounded, and with our own errors."""

from __future__ import annotations

import contextlib
import gzip
import io
import os
import sys
import zlib
from collections.abc import Callable, Generator, Iterator
from pathlib import Path
from typing import BinaryIO, cast

from modchem.errors import ModchemError, Place
from modchem.limits import MAX_HELD_SIZE, MAX_LINE_LENGTH
from smconfig.errors import system_reason
from smconfig.text import Encoding, detect_encoding, not_plain_text

FilePath = str | os.PathLike[str]
Progress = Callable[[int, int], None]  # bytes read so far and in all, as stored on disk

CHUNK_SIZE = 2**16
_GZIP = b"\x1f\x8b"


def place_in(path: FilePath, line: int | None = None) -> Place:
    name = os.fspath(path)
    return Place("<stdin>" if name == "-" else name, line)


def is_pipe(path: FilePath) -> bool:
    """Whether the input can be read only once. Reading says why a path cannot be reached."""
    with contextlib.suppress(OSError):
        return os.fspath(path) == "-" or Path(path).is_fifo()
    return False


def read_chunks(path: FilePath, progress: Progress | None = None) -> Generator[bytes]:
    """Yield a file's bytes, gunzipped if need be. The path ``-`` is standard input."""
    try:
        with _open(path) as stored:
            size = os.fstat(stored.fileno()).st_size if progress and stored.seekable() else 0
            source = gzip.GzipFile(fileobj=stored) if stored.peek(2)[:2] == _GZIP else stored
            while chunk := source.read(CHUNK_SIZE):
                if progress and size:
                    progress(stored.tell(), size)
                yield chunk
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise ModchemError(
            "the gzip data is damaged or cut off; copy or compress the file again", place_in(path)
        ) from None
    except OSError as error:
        raise ModchemError(
            f"cannot read this file: {system_reason(error)}", place_in(path)
        ) from None


@contextlib.contextmanager
def _open(path: FilePath) -> Iterator[io.BufferedReader]:
    if os.fspath(path) != "-":
        with Path(path).open("rb") as stream:
            yield stream
        return
    stream = io.BufferedReader(cast(io.RawIOBase, cast(BinaryIO, sys.stdin.buffer)))
    try:
        yield stream
    finally:
        stream.detach()


def read_head(path: FilePath) -> bytes:
    """The first 64 KiB, gunzipped, for telling formats apart."""
    with contextlib.closing(read_chunks(path)) as chunks:
        return next(chunks, b"")


def text_encoding(head: bytes, path: FilePath) -> Encoding:
    """The encoding of a file that starts with `head`; a file that is not text is refused."""
    if kind := not_plain_text(head):
        raise ModchemError(
            f"this is {kind}, not plain text; save or unpack it as a text file", place_in(path)
        )
    return detect_encoding(head)


def read_text_chunks(path: FilePath, progress: Progress | None = None) -> Generator[str]:
    """Yield decoded text in pieces, without the byte-order mark; line ends are untouched."""
    with contextlib.closing(read_chunks(path, progress)) as chunks:
        head = next(chunks, b"")
        encoding = text_encoding(head, path)
        decoder = encoding.decoder()
        yield decoder.decode(head[len(encoding.mark) :])
        for chunk in chunks:
            yield decoder.decode(chunk)
        yield decoder.decode(b"", final=True)


def read_lines(path: FilePath, progress: Progress | None = None) -> Generator[tuple[int, str]]:
    """Yield each line's number, from 1, and its text without the line end.

    Args:
        path: A text file in any usual encoding and with any line ends, gzipped or not.
        progress: Called now and then with the bytes read so far and the file's size.

    Raises:
        ModchemError: The file cannot be read, is not text, or has a line over the limit.

    >>> next(read_lines("examples/samples/comet.params"))
    (1, '# comet_version ...')
    """
    line_ends = io.IncrementalNewlineDecoder(None, translate=True)
    number, unfinished = 0, ""
    with contextlib.closing(read_text_chunks(path, progress)) as chunks:
        for chunk in chunks:
            *lines, rest = line_ends.decode(chunk).split("\n")
            if lines:
                lines[0], unfinished = unfinished + lines[0], ""
                yield from enumerate(lines, number + 1)
                number += len(lines)
            unfinished += rest
            if len(unfinished) > MAX_LINE_LENGTH:
                raise ModchemError(
                    f"this line is longer than the limit of {MAX_LINE_LENGTH:,} characters; "
                    "is it the right file?",
                    place_in(path, number + 1),
                )
    if unfinished:
        yield number + 1, unfinished


def read_text(path: FilePath) -> str:
    """A whole small file, such as a parameter file, with ``\\n`` as its line end."""
    pieces, size = [], 0
    with contextlib.closing(read_text_chunks(path)) as chunks:
        for chunk in chunks:
            pieces.append(chunk)
            size += len(chunk)
            if size > MAX_HELD_SIZE:
                raise too_large("this file", place_in(path))
    return "".join(pieces).replace("\r\n", "\n").replace("\r", "\n")


def too_large(what: str, place: Place) -> ModchemError:
    return ModchemError(
        f"{what} is larger than the limit of {MAX_HELD_SIZE // 2**20} MiB for what is held in "
        "memory; is it the right file?",
        place,
    )
