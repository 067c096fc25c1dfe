"""The bundled standard file, already resolved, as the plain records of ``standard.json``.

Reading and resolving its XML takes longer than a short program may take in all.
"""

from __future__ import annotations

import functools
import json
from pathlib import Path
from typing import Any

from smconfig.errors import Place
from smconfig.snapshot import STANDARD

SNAPSHOT = Path(__file__).with_name("standard.json")

Record = dict[str, Any]


@functools.cache
def standard_records() -> dict[str, dict[str, Record]]:
    """Each table's records by their key. A field that has its default value is left out."""
    tables: dict[str, dict[str, Record]] = json.loads(SNAPSHOT.read_bytes())
    return tables


def standard_place(line: int) -> Place:
    """A line of the bundled standard file."""
    return Place(str(STANDARD), line)


def standard_names() -> list[str]:
    """The id, name and abbreviation of every bundled modification, without making any of them."""
    mods = standard_records()["modifications"].values()
    return [mod[key] for mod in mods for key in ("id", "name", "abbrev") if mod.get(key)]
