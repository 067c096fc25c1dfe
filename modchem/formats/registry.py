"""Every format: how it is recognised, where its code is, and whether it can be written."""

from __future__ import annotations

import contextlib
import importlib
import itertools
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, cast

from modchem.errors import ModchemError
from modchem.files.binary_tables import binary_format
from modchem.files.inputs import FilePath, place_in, read_head, read_text_chunks
from modchem.files.rows import read_rows, values
from modchem.formats.model import Settings
from modchem.formats.source import Source, UnknownFormatError
from modchem.search.stacking import stacking_of
from modchem.search.stated import Stacking
from smconfig.spelling import suggestion
from smconfig.text import not_plain_text

if TYPE_CHECKING:
    from modchem.formats.export.job import Job

_TABLES = "results.observed"
_SQLITE = b"SQLite format 3\0"
_HEAD_CHUNKS = 4  # Crux explains each of its settings, and reaches the modifications late
_LONGEST_SIGNED_LINE = 20_000


@dataclass(frozen=True)
class Format:
    """A row of ``formats.tsv``, with its row of ``targets.tsv``. They explain the columns."""

    name: str
    title: str
    code: str
    programs: str
    roots: str
    keys: str
    pattern: str
    limits: str = ""
    clipping: str = ""
    terms: str = ""
    slots: str = ""
    residues: str = ""

    @property
    def stacking(self) -> Stacking:
        return stacking_of(self.name)

    def read(self, source: Source) -> Iterable[Settings]:
        module, _, name = self.code.partition(":")
        if module:
            searches = getattr(_module(f"engines.{module}"), name or "read")(source)
        else:
            searches = _module(_TABLES).read(source, values(self.programs))
        return cast("Iterable[Settings]", searches)

    def write(self, job: Job) -> str:
        """A module has `write`, or only the `lines` of one search if ``#`` starts its comments."""
        module = _module(f"engines.{self.code}")
        if hasattr(module, "write"):
            return cast(str, module.write(job))
        return job.blocks("# {}", module.lines)


def _module(name: str) -> ModuleType:
    return importlib.import_module(f"{__package__}.{name}")


_HERE = Path(__file__).parent
_WRITTEN = {row["name"]: row for row in read_rows(_HERE / "targets.tsv")}
FORMATS = {
    row["name"]: Format(**row | _WRITTEN.get(row["name"], {}))
    for row in read_rows(_HERE / "formats.tsv")
}
TARGETS = {name: known for name, known in FORMATS.items() if name in _WRITTEN}


def named(name: str, *, writing: bool = False) -> Format:
    choices = TARGETS if writing else FORMATS
    if name.lower() not in choices:
        raise ModchemError(
            f"modchem cannot {'write' if writing else 'read'} {name!r}.{suggestion(name, choices)} "
            f"The choices are {', '.join(sorted(choices))}."
        )
    return choices[name.lower()]


def detect(path: FilePath) -> Format:
    """Recognise a file by its content."""
    start = read_head(path)
    if start.startswith(_SQLITE):
        return FORMATS["msf"]
    if binary_format(path) and (found := _by_header(path)):
        return found
    if document := not_plain_text(start):
        message = f"this is {document}, not plain text; save or unpack it as a text file"
        raise UnknownFormatError(message, place_in(path))
    with contextlib.closing(read_text_chunks(path)) as chunks:
        head = "".join(itertools.islice(chunks, _HEAD_CHUNKS))
    if not head.strip():
        raise ModchemError("the file is empty", place_in(path))
    root = None
    if head.lstrip().startswith("<"):
        from modchem.files.xml_stream import root_name

        root = root_name(head, path)
    if found := _by_content(root, head):
        return found
    if not root and (found := _by_header(path)):
        return found
    kind = f"XML with the root <{root[:40]}>" if root else "this file's content"
    raise UnknownFormatError(
        f"{kind} is of no format that modchem reads; `modchem scan --help` lists them",
        place_in(path),
    )


def _by_header(path: FilePath) -> Format | None:
    program = _module(_TABLES).program_of(path)
    if program is None:
        return None
    writers = (known for known in FORMATS.values() if program in values(known.programs))
    return next(writers, FORMATS["results"])


def _by_content(root: str | None, head: str) -> Format | None:
    for known in FORMATS.values():
        if root in values(known.roots):
            return known
    if root and root.lower() not in ("html", "pre"):  # Mascot's status page wraps its results
        return None
    text = "\n".join(line[:_LONGEST_SIGNED_LINE].rstrip() for line in head.splitlines())
    for known in FORMATS.values():
        sets_a_key = known.keys and rf"^[ \t]*(?:{known.keys})[ \t]*="
        for pattern in filter(None, (sets_a_key, known.pattern)):
            if re.search(pattern, text, re.IGNORECASE | re.MULTILINE):
                return known
    return None
