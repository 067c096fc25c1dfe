"""A result table's modifications, for `scan`."""

from __future__ import annotations

from collections.abc import Iterator

from modchem.chemistry import Site
from modchem.errors import ModchemError, warning
from modchem.files.binary_tables import MissingLibraryError
from modchem.files.inputs import FilePath
from modchem.files.tables import Wanted, find_table
from modchem.formats.engines.observed import Observations
from modchem.formats.model import Settings
from modchem.formats.results.engine_mass import cell_number
from modchem.formats.results.kinds import USUAL_SHEETS, TableKind, kinds_of
from modchem.formats.results.outlines import Sighting
from modchem.formats.results.table import judged_table, read_results
from modchem.formats.source import Source
from modchem.peptides.notations.spelling import unimod_term
from modchem.search.stated import StatedMod

_MOST_OUTCOMES = 2**17
_MOST_PROBLEMS = 5


def kind_in(path: FilePath) -> TableKind | None:
    """The kind of result table that a file holds, if it holds one."""
    try:
        with find_table(
            path, Wanted(lambda row: any(kinds_of(row)), {}, None, USUAL_SHEETS)
        ) as grid:
            return next(kinds_of(grid.header), None)
    except MissingLibraryError:
        raise
    except ModchemError:
        return None


def read(source: Source) -> Iterator[Settings]:
    """One search, of every modification that the rows carry or their masses reveal."""
    with read_results(source.path, chemistry=source.chemistry, progress=source.progress) as table:
        judged = judged_table(table)
        for block, _ in judged.blocks(lambda some: [None] * len(some), _MOST_OUTCOMES):
            if block.cut_off:
                raise source.cut_off("its last row does")
    summary = table.summary
    if not summary.rows:
        raise source.error("the table has no rows, so it cannot tell its modifications")
    if summary.unread == summary.rows and not judged.tally.first_lines:
        raise ModchemError(summary.problems[0].message, summary.problems[0].place)
    seen = Observations(source)
    for sighting, line in sorted(judged.tally.first_lines.items(), key=_in_order):
        seen.add(_entry(sighting, line), first=sighting.is_first)
    problems = [
        f"line {place.line}, and {rows:,} in all: {message.splitlines()[0]}"
        for place, _, message, rows in summary.problems[:_MOST_PROBLEMS]
    ]
    yield seen.search().noting(map(warning, [*table.notes, *problems]))


def _in_order(pair: tuple[Sighting, int]) -> tuple[int, str, str]:
    return pair[1], pair[0].tag.name, str(pair[0].site)


def _entry(seen: Sighting, line: int) -> StatedMod:
    """What the table wrote, assigned as it was read, so that `scan` and the rows agree."""
    tag, site = seen.tag, seen.site
    sites = () if site is None or site == Site() else (site,)
    number = cell_number(seen.label)
    label = seen.label if number is None else None
    if number is not None and abs(number - tag.mass) < 0.01:  # and not a total, as in M[147]
        mass: str | None = seen.label.lstrip("+")
    elif number is not None or (tag.mass and not tag.resolved):
        mass = f"{tag.mass:.6f}"
    else:
        mass = None
    term = unimod_term(tag)
    meaning = term.accession if term else None
    if term is None and tag.formula and tag.resolved and tag.assignment is None:
        meaning = f"Formula:{tag.formula.spell('proforma')}"
    return StatedMod(label or None, mass, sites, seen.fixed or None, line=line, meaning=meaning)
