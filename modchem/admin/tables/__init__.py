"""The tables of fragments that ``add-mod`` writes, and of groups that ``check`` looks for."""

from __future__ import annotations

import functools
from pathlib import Path

from modchem.files.rows import Row, read_rows


@functools.cache
def table_rows(name: str) -> tuple[Row, ...]:
    """The rows of the file `name` in this folder, each by its column names.

    >>> table_rows("sugar-ions.tsv")[0]["label"]
    'HexNAc'
    """
    return tuple(read_rows(Path(__file__).with_name(name)))
