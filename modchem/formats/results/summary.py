"""What a whole table came to: its counts, its modifications, and each problem once."""

from __future__ import annotations

import functools
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from modchem.chemistry import Site
from modchem.errors import Place, Problem
from modchem.files.inputs import FilePath, place_in
from modchem.formats.results.judge import RowStatus
from modchem.limits import MAX_FILE_MODIFICATIONS
from modchem.peptides.batch.weighed import PlacedTag
from modchem.peptides.notations.spelling import psimod_term, unimod_term

_MOST_CAUSES = 1000
_OTHER_CAUSES = "further rows have other problems; each is under `problem`"


class ModificationCount(NamedTuple):
    """A modification on one site, its terms as accessions, and how many rows have it there."""

    name: str
    site: str
    mass: float | None
    fixed: bool
    unimod: str | None
    psimod: str | None
    rows: int


class ProblemCount(NamedTuple):
    """A problem as its first row has it, and how many rows share its cause."""

    place: Place
    severity: str  # "error", or "warning" for a doubt
    message: str
    rows: int


@dataclass(frozen=True, repr=False)
class ResultSummary:
    """The rows of a table that have been read so far. `str` gives its counts as a sentence.

    Attributes:
        kind: The program that wrote the table, or None.
        rows: All rows.
        proved: Those whose mass agrees with the engine's own.
        doubtful: Those that have a peptide, and a problem.
        unread: Those that have no peptide.
        modifications: Each modification on each site, the most frequent first.
        problems: Each cause of a problem, in the order of the file.

    >>> from modchem import read_results
    >>> table = read_results("examples/samples/evidence.txt")
    >>> len(list(table)) == table.summary.rows
    True
    """

    kind: str | None
    rows: int
    proved: int
    doubtful: int
    unread: int
    modifications: tuple[ModificationCount, ...]
    problems: tuple[ProblemCount, ...]

    def __str__(self) -> str:
        kind = f"{self.kind} table" if self.kind else "Table of no known kind"
        text = f"{kind}: {self.rows:,} {'row' if self.rows == 1 else 'rows'}, "
        text += f"{self.proved:,} proved by the engine's mass, {self.doubtful:,} in doubt"
        return text + (f", {self.unread:,} not read" if self.unread else "")

    def __repr__(self) -> str:
        return f"<{self}>"


class Tally:
    """Counts rows by their statuses, in bounded memory."""

    def __init__(self, path: FilePath) -> None:
        self._path = path
        self._counts: Counter[str] = Counter()
        self._problems: dict[str, Problem] = {}
        self._rows_by_cause: Counter[str] = Counter()
        self._rows_by_name: Counter[tuple[str, str]] = Counter()
        self.first_lines: dict[PlacedTag, int] = {}

    def add(self, statuses: Sequence[RowStatus], lines: Sequence[int]) -> None:
        """Count some rows, which are on these `lines`."""
        for status, rows in Counter(statuses).items():
            self._counts["rows"] += rows
            self._counts["proved"] += rows * status.proved
            self._counts["unread"] += rows * (not status.is_read)
            for seen in status.tags.difference(self.first_lines):
                if len(self.first_lines) <= MAX_FILE_MODIFICATIONS:
                    self.first_lines[seen] = lines[statuses.index(status)]
            for key in {_key(seen) for seen in status.tags if seen in self.first_lines}:
                self._rows_by_name[key] += rows
            if problem := status.problem:
                self._counts["doubtful"] += rows * status.is_read
                cause = problem.code or problem.message
                if cause not in self._problems and len(self._problems) > _MOST_CAUSES:
                    cause, problem = problem.severity, replace(problem, message=_OTHER_CAUSES)
                if cause not in self._problems:
                    place = place_in(self._path, lines[statuses.index(status)])
                    self._problems[cause] = replace(problem, place=place)
                self._rows_by_cause[cause] += rows

    def summary(self, kind: str | None) -> ResultSummary:
        examples = {_key(seen): seen for seen in self.first_lines}
        modifications = (_counted(examples[key], n) for key, n in self._rows_by_name.most_common())
        problems = (
            ProblemCount(problem.place, problem.severity, problem.message, self._rows_by_cause[key])
            for key, problem in self._problems.items()
        )
        counts = self._counts
        return ResultSummary(
            kind,
            counts["rows"],
            counts["proved"],
            counts["doubtful"],
            counts["unread"],
            tuple(sorted(modifications, key=lambda found: (-found.rows, found.name, found.site))),
            tuple(problems),
        )


def _site(seen: PlacedTag) -> Site | None:
    """A terminus is one site beside any residue, unless the modification needs that residue."""
    site, term = seen.site, unimod_term(seen.tag)
    if site is None or site.terminus is None:
        return site
    needs_residue = term and all(listed.residue for listed in term.sites)
    return site if needs_residue else Site(None, site.terminus)


@functools.lru_cache(maxsize=4096)
def _key(seen: PlacedTag) -> tuple[str, str]:
    return seen.tag.name, str(_site(seen) or "an unknown site")


def _counted(seen: PlacedTag, rows: int) -> ModificationCount:
    unimod, psimod = unimod_term(seen.tag), psimod_term(seen.tag, _site(seen))
    return ModificationCount(
        *_key(seen),
        seen.tag.mass or None,
        seen.tag.fixed,
        unimod.accession if unimod else None,
        psimod.accession if psimod else None,
        rows,
    )
