"""Spectrum Mill's exported results (.ssv)."""

from __future__ import annotations

import re
from collections.abc import Iterator

from modchem.chemistry import Site
from modchem.errors import ModchemError
from modchem.files.missing import is_missing
from modchem.formats.engines.observed import Observations
from modchem.formats.model import Settings
from modchem.formats.sites import PEPTIDE_C, PEPTIDE_N
from modchem.formats.source import Source, shown
from modchem.search.stated import StatedMod

_COLUMNS = {"modifications": (), "sequence": (), "nterm": (), "cterm": ()}
_TERMINAL = {"nterm": Site(None, PEPTIDE_N), "cterm": Site(None, PEPTIDE_C)}
_UNMODIFIED = frozenset({"hydrogen", "free acid", "freeacid", "unmodified"})
_BETWEEN = re.compile(r",(?![^()]*\))\s*|\s+(?=[A-Za-z]:)")
_FLANK = re.compile(r"^\(.\) ?")  # the residue before the peptide
_ITEM = re.compile(r"([A-Za-z]):?(.+)")  # only the first of a kind has the colon


def read(source: Source) -> Iterator[Settings]:
    """A lower-case residue marks a variable modification, and a capital a fixed one."""
    seen = Observations(source)
    for row in source.rows(_COLUMNS, "modifications"):
        line, cell = row.place.line, row["modifications"]
        sequence = _FLANK.sub("", row["sequence"])
        items = [] if _is_unmodified(cell) else list(filter(None, _BETWEEN.split(cell)))
        for item in items:
            match = _ITEM.fullmatch(item.strip())
            if match is None:
                raise ModchemError(f"expected residue:name, but found {shown(item)}", row.place)
            code = match[1]
            entry = StatedMod(
                match[2], None, (Site(code.upper(), None),), code.isupper(), line=line
            )
            seen.add(entry, first=code.islower() and sequence.rfind(code) == 0)
        for column, site in _TERMINAL.items():
            if not _is_unmodified(row[column]):
                seen.add(StatedMod(row[column], sites=(site,), line=line))
    yield seen.search()


def _is_unmodified(cell: str) -> bool:
    return is_missing(cell) or cell.lower() in _UNMODIFIED
