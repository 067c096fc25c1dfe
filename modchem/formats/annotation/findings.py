"""The account of an annotation: a ruling for each place, and findings that sum them up."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, get_args

from modchem.assignment import Status
from modchem.chemistry import Site
from modchem.chemistry.frozen import FrozenMap
from modchem.errors import Place, Problem, warning
from modchem.files.inputs import FilePath, place_in
from modchem.formats.statements import Statement
from modchem.ontology import VOCABULARIES, Term
from modchem.search.declarations import known_terms

Outcome = Literal["written", "replaced", "kept", "unchecked", "left"]

#: An open search has a mass of its own for nearly every peptide, so the list is bounded.
MOST_FINDINGS = 1000


class Ruling(NamedTuple):
    """What is to become of one statement.

    `swaps` pairs each accession that must go with the term that takes its place. `overruled`
    says that a pin found the file's term wrong, and so the name beside it too.
    """

    statement: Statement
    outcome: Outcome
    status: Status
    term: Term | None = None
    reason: str = ""
    swaps: tuple[tuple[str, Term], ...] = ()
    overruled: bool = False
    problems: tuple[Problem, ...] = ()

    @property
    def new_term(self) -> Term | None:
        """The term to write, or None if the file stays as it is here."""
        return self.term if self.outcome in ("written", "replaced") else None

    def warned(self, *warnings: str) -> Ruling:
        """With those of these warnings that are not empty."""
        problems = (*self.problems, *map(warning, filter(None, warnings)))
        return self._replace(problems=tuple(dict.fromkeys(problems)))

    def name_to_keep(self) -> str:
        """A name of the file's own beside a term that goes, such as ``Our label``."""
        if self.overruled:
            return ""
        official = [
            name.casefold()
            for term in (*known_terms(self.statement), *(new for _, new in self.swaps))
            for name in (term.name, term.accession)
        ]
        names = (name for _, name in self.statement.terms if name.casefold() not in official)
        return next(filter(None, names), "")


@dataclass(frozen=True, repr=False)
class Finding:
    """What became of one modification, in all the places that have it.

    Attributes:
        place: The first of those places.
        label: What the file calls it.
        mass: The mass shift that the file gives it.
        sites: Every site that it was found on.
        count: The number of places.
        outcome: ``written`` (it had no term, or a pin overruled it), ``replaced`` (only with
            ``replace=True``), ``kept`` (the file's term is right), ``unchecked`` (it stays, but
            could not be checked) or ``left`` (it is in conflict, ambiguous, unknown or unreadable).
        status: The verdict, as `modchem.assign` gives them.
        term: The term that it now has.
        reason: Why.
        was: The accessions that `term` took the place of.
        warnings: What to look at, although the term stands.
    """

    place: Place
    label: str | None
    mass: float | None
    sites: tuple[Site, ...]
    count: int
    outcome: Outcome
    status: Status
    term: Term | None
    reason: str
    was: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def subject(self) -> str:
        """The modification in words, as in ``Oxidation 15.9949 on M``."""
        mass = self.mass and f"{self.mass:.15g}"
        name = " ".join(str(part) for part in (self.label, mass) if part) or "a modification"
        return f"{name} on {', '.join(map(str, self.sites))}" if self.sites else name

    def __repr__(self) -> str:
        term = f" {self.term.accession}" if self.term else ""
        return f"<Finding {self.subject}: {self.count:,} {self.outcome}{term}>"


@dataclass(frozen=True, repr=False)
class AnnotationReport:
    """What `modchem.annotate` did.

    Attributes:
        format: ``mzid``, ``mztab`` or ``pride-report``.
        findings: One for each kind of modification and outcome; at most 1,000.
        totals: The number of places with each outcome, listed in `findings` or not.
        unreadable: How many of those that were left could not be read.
        vocabularies: The number of places in the output that have a term from each of
            ``Unimod``, ``PSI-MOD`` and ``XLMOD``. One that is not used is absent.
    """

    format: str
    findings: tuple[Finding, ...]
    totals: Mapping[Outcome, int]
    unreadable: int = 0
    vocabularies: Mapping[str, int] = field(default_factory=FrozenMap)

    @property
    def complete(self) -> bool:
        """Whether nothing had to be left as it was."""
        return not self.totals["left"]

    @property
    def mixed(self) -> bool:
        """Whether the output has terms from both Unimod and PSI-MOD."""
        return "Unimod" in self.vocabularies and "PSI-MOD" in self.vocabularies

    @property
    def summary(self) -> str:
        """The totals in words, as in ``2 written, 3 left (1 unreadable)``."""
        counts = ", ".join(f"{n:,} {outcome}" for outcome, n in self.totals.items() if n)
        unreadable = f" ({self.unreadable:,} unreadable)" if self.unreadable else ""
        return counts + unreadable or "it has no modifications"

    def __repr__(self) -> str:
        return f"<AnnotationReport {self.format}: {self.summary}>"


@dataclass
class _Kind:
    place: Place
    first: Ruling
    count: int = 0
    sites: dict[Site, None] = field(default_factory=dict)


class Ledger:
    """Counts rulings, and groups them into findings. Only `replacing` has ``replaced`` ones."""

    def __init__(self, path: FilePath, replacing: bool) -> None:
        self._path = path
        self._totals = {one: 0 for one in get_args(Outcome) if replacing or one != "replaced"}
        self._kinds: dict[object, _Kind] = {}
        self._vocabularies: Counter[str] = Counter()
        self._unreadable = 0
        #: The vocabularies that the output must declare.
        self.sources_written: set[str] = set()

    def record(self, ruling: Ruling, line: int) -> None:
        """Count the ruling for one place."""
        statement, error = ruling.statement, ruling.statement.error
        self._totals[ruling.outcome] += 1
        self._unreadable += bool(error and ruling.status == Status.UNKNOWN)
        self._count_vocabularies(ruling)
        doubt = ruling.reason if ruling.outcome in ("left", "unchecked") else ""
        key = (
            *(_name(ruling), statement.mass, ruling.outcome, ruling.term, ruling.swaps),
            *(error.code if error else doubt, ruling.problems),
        )
        kind = self._kinds.get(key)
        if kind is None:
            if len(self._kinds) >= _room_for(ruling):
                return
            kind = self._kinds[key] = _Kind(place_in(self._path, line), ruling)
        kind.count += 1
        kind.sites.update(dict.fromkeys(statement.sites))

    def _count_vocabularies(self, ruling: Ruling) -> None:
        sources = {accession.partition(":")[0] for accession, _ in ruling.statement.terms}
        if ruling.swaps:
            sources = {term.source for _, term in ruling.swaps}
            self.sources_written |= sources
        elif term := ruling.new_term:
            sources.add(term.source)
            self.sources_written.add(term.source)
        for source in sources:
            self._vocabularies[source] += 1

    def report(self, format_name: str) -> AnnotationReport:
        """All that was recorded, for a file of this format."""
        used = sorted(self._vocabularies.items())
        return AnnotationReport(
            format_name,
            tuple(map(_finding, self._kinds.values())),
            FrozenMap(self._totals),
            self._unreadable,
            FrozenMap((VOCABULARIES[source][0], count) for source, count in used),
        )


def _room_for(ruling: Ruling) -> int:
    """What went well never takes the room of a warning, nor a warning that of an error."""
    if ruling.outcome == "left":
        return MOST_FINDINGS
    if ruling.outcome == "unchecked" or ruling.problems:
        return MOST_FINDINGS * 3 // 4
    return MOST_FINDINGS // 2


def _finding(kind: _Kind) -> Finding:
    ruling = kind.first
    return Finding(
        place=kind.place,
        label=_name(ruling) or None,
        mass=float(ruling.statement.mass) if ruling.statement.mass else None,
        sites=tuple(kind.sites),
        count=kind.count,
        outcome=ruling.outcome,
        status=ruling.status,
        term=ruling.term,
        reason=ruling.reason,
        was=tuple(accession for accession, _ in ruling.swaps),
        warnings=tuple(problem.message for problem in ruling.problems),
    )


def _name(ruling: Ruling) -> str:
    """What the file calls it. A bare accession that is right goes by its term's name."""
    statement = ruling.statement
    if statement.label or not statement.terms:
        return statement.label or ""
    accession, name = statement.terms[0]
    if not name and ruling.outcome in ("kept", "replaced"):
        return known_terms(statement)[0].name
    return name or accession
