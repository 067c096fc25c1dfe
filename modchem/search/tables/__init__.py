"""The tables that say what modifications are made of, and how they share a site."""

from __future__ import annotations

import functools
from collections.abc import Mapping
from pathlib import Path

from modchem.files.rows import Row, read_rows


@functools.cache
def table(name: str) -> Mapping[str, Row]:
    """The rows of one of the tables in this folder, by their first cell."""
    rows = read_rows(Path(__file__).with_name(f"{name}.tsv"))
    return {next(iter(row.values())): row for row in rows}


def fact(name: str) -> str:
    """One value of ``facts.tsv``."""
    return table("facts")[name]["value"]
