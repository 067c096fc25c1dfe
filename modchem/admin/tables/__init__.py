"""The chemistry that ``check`` and ``add-mod`` know. Each table explains its columns."""

from __future__ import annotations

import functools
import re
from pathlib import Path

from modchem.files.rows import Row, read_rows


@functools.cache
def table_rows(name: str) -> tuple[Row, ...]:
    """The rows of the file `name` in this folder, each by its column names.

    >>> table_rows("sugar-ions.tsv")[0]["label"]
    'HexNAc'
    """
    return tuple(read_rows(Path(__file__).with_name(name)))


@functools.cache
def name_words(kind: str) -> re.Pattern[str]:
    """The pattern for the words of this `kind` in ``name-words.tsv``."""
    rows = table_rows("name-words.tsv")
    return re.compile("|".join(row["pattern"] for row in rows if row["kind"] == kind))


def residues_with(group: str) -> set[str]:
    """The residues whose side chain has this `group` of ``side-chains.tsv``."""
    return next(set(r["residues"]) for r in table_rows("side-chains.tsv") if r["group"] == group)
