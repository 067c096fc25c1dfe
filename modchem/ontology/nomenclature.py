"""What names say of their chemistry: the tables ``kinds.tsv`` and ``sugars.tsv``."""

from __future__ import annotations

import functools
import re
from pathlib import Path

from modchem.files.rows import read_rows, values


def is_kind(name: str, kind: str) -> bool:
    """Whether a modification's name shows it to be of one of the kinds in ``kinds.tsv``.

    >>> is_kind("iodoTMT6plex", "isobaric tag"), is_kind("mTRAQ", "isobaric tag")
    (True, False)
    """
    return bool(_kinds()[kind].search(name))


@functools.cache
def _kinds() -> dict[str, re.Pattern[str]]:
    rows = read_rows(Path(__file__).with_name("kinds.tsv"))
    return {row["kind"]: re.compile(row["pattern"]) for row in rows}


@functools.cache
def sugar_names(*columns: str) -> dict[str, str]:
    """Unimod's building blocks for each name in these columns of ``sugars.tsv``.

    >>> sugar_names("pGlyco")["A"], sugar_names("ProForma")["HexS"]
    ('NeuAc', 'Hex Sulf')
    """
    rows = read_rows(Path(__file__).with_name("sugars.tsv"))
    return {name: row["blocks"] for row in rows for col in columns for name in values(row[col])}
