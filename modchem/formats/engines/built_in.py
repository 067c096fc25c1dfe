"""What engines have built in and their files do not spell out: the rows of ``built_in.tsv``."""

from __future__ import annotations

import functools
from pathlib import Path
from typing import NamedTuple

from modchem.chemistry import Site, parse_sites
from modchem.files.rows import read_rows


class BuiltIn(NamedTuple):
    """One row. The table's header explains the columns."""

    name: str
    formula: str
    sites: tuple[Site, ...]
    means: str
    needs: str


@functools.cache
def built_in(engine: str, kind: str) -> tuple[BuiltIn, ...]:
    """An engine's rows of one kind, in the table's order."""
    return tuple(
        BuiltIn(row["name"], row["formula"], parse_sites(row["sites"]), row["means"], row["needs"])
        for row in read_rows(Path(__file__).with_suffix(".tsv"))
        if (row["engine"], row["kind"]) == (engine, kind)
    )


def end_group(end: str) -> str:
    """The formula of what an unmodified ``N`` or ``C`` terminus carries."""
    return next(row.formula for row in built_in("any", "end group") if row.name == end.upper())
