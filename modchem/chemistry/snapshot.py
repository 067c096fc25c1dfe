"""The bundled standard file, already resolved, as the records of ``standard.tsv``.

Reading and resolving its XML takes longer than a short program may take in all. Each line here
holds a table's name, a key, and a record in JSON that is parsed only when it is needed.
"""

from __future__ import annotations

import functools
import json
from pathlib import Path

from smconfig.errors import Place
from smconfig.snapshot import STANDARD

SNAPSHOT = Path(__file__).with_name("standard.tsv")


@functools.cache
def standard_records() -> dict[str, dict[str, str]]:
    """Each table's records by their key. A field that has its default value is left out."""
    tables: dict[str, dict[str, str]] = {}
    for line in SNAPSHOT.read_text(encoding="utf-8").splitlines():
        table, key, record = line.split("\t")
        tables.setdefault(table, {})[key] = record
    return tables


def standard_place(line: int) -> Place:
    """A line of the bundled standard file."""
    return Place(str(STANDARD), line)


def standard_names() -> list[str]:
    """The id, name and abbreviation of every bundled modification, without making any of them."""
    names: list[str] = json.loads(standard_records()["names"]["modifications"])
    return names
