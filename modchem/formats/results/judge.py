"""Read one row's peptide, compare it with the engine's mass, and name what is wrong or doubtful."""

from __future__ import annotations

import contextlib
import dataclasses
import functools
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from modchem.chemistry import Site
from modchem.chemistry.printed_mass import NAMED_DRIFT
from modchem.errors import ModchemError, ParseError, Problem, fault, warning
from modchem.formats.results import differences
from modchem.formats.results.candidates import TERMINI, cell_labels, usually_fixed
from modchem.formats.results.engine_mass import EngineMass, Weight
from modchem.formats.results.hidden_fixed import (
    CONSISTENT,
    Hidden,
    Sample,
    count_all,
    find_hidden,
    thinned,
)
from modchem.formats.results.layout import Cells, Layout
from modchem.formats.results.repairs import parts_of, repair, without_contradicted
from modchem.ontology.nomenclature import is_kind
from modchem.peptides import Tag
from modchem.peptides.batch.weighed import PlacedTag, placed_tags
from modchem.peptides.batch.weigher import WeighedPeptide, Weigher
from modchem.peptides.doubt import rounded_mass_problem, rounding_of
from modchem.search.atoms import is_isotope_label

HOW_TO_FIX = "give the fixed ones with --fixed, or the search's parameter file with --from"

_MOST_HELD = 8192  # peptides, and as many statuses
_BARE_N = re.compile(r"(?:.\.)?n[A-Z]")  # FragPipe's sign of a fixed label on the N-terminus
_ROWS_OWN_TEXT = re.compile(r"'[^']{6,}'|(?<=[A-Z])[0-9]+,")
#: An observed mass may be that of a later isotope peak, and be measured in an ion trap.
_WIDEST_ERROR = 5  # Da


@dataclass(eq=False)
class RowStatus:
    """All that the summary counts of a row. Rows that are alike share one."""

    tags: frozenset[PlacedTag]
    is_read: bool
    proved: bool
    problem: Problem | None  # its `code`, or else its message, is the cause that rows share


class JudgedRow(NamedTuple):
    """One row. `weighed` is None if its peptide could not be read."""

    status: RowStatus
    weighed: WeighedPeptide | None
    charge: int | None
    observed_mz: float | None
    problem: str | None


_Proof = tuple[WeighedPeptide, bool, Problem | None]  # a peptide, whether it is proved, and why not


class RowJudge:
    """Judges the rows of one table, after it has seen the `first` of them.

    Those tell the precision and the scale of the engine's masses, and any `hidden` fixed
    modifications, which then go on every row. `knows_fixed` says that the caller gave some.
    """

    def __init__(
        self, layout: Layout, weigher: Weigher, first: Sequence[Cells], knows_fixed: bool
    ) -> None:
        self.layout, self.weigher = layout, weigher
        self.may_lack_fixed = layout.kind.hides_fixed and not knows_fixed
        self._peptides: dict[Cells, WeighedPeptide] = {}
        self._statuses: dict[tuple[object, ...], RowStatus] = {}
        self.engine_mass: EngineMass | None = None
        self.hidden: tuple[str, ...] = ()
        self.hidden_names: set[str] = set()
        first = list(dict.fromkeys(first))
        columns = [column.calibrated(first) for column in layout.engine_masses]
        found = [(self._hidden(first, column), column) for column in columns if column.digits]
        if found:
            best, self.engine_mass = max(found, key=lambda pair: pair[0].merit)
            self.hidden, self.hidden_names = best.specs, {s.rsplit("@", 1)[0] for s in best.specs}
        if self.hidden:
            fixed = (*layout.choices.fixed, *self.hidden)
            layout.choices = dataclasses.replace(layout.choices, fixed=fixed)
            self._peptides.clear()

    def _hidden(self, rows: Sequence[Cells], column: EngineMass) -> Hidden:
        """The fixed modifications that make these rows agree with a column of masses."""
        chemistry, samples = self.weigher.chemistry, self._samples(rows, column)
        found = [self._tried(find_hidden(samples, chemistry), samples)]
        if found[0].share < 1:  # Crux may have been given 79.97 for phosphate, and have used that
            as_printed = [
                Sample(peptide, difference - differences.rounding_in_search(peptide), tolerance)
                for peptide, difference, tolerance in thinned(samples)
            ]
            found.append(self._tried(find_hidden(as_printed, chemistry), as_printed))
            # A tag need not displace it: GG leaves Lys8 in place, and Comet adds to any fixed mass.
            found.append(self._tried(find_hidden(thinned(samples), chemistry, count_all), samples))
        for label in cell_labels(chemistry) if samples and found[0].share < CONSISTENT else ():
            beside = find_hidden(self._samples(thinned(rows), column, label), chemistry)
            if beside.share >= CONSISTENT:
                found.append(Hidden((label, *beside.specs), beside.share))
        usable = [one for one in found if not one.specs or self._can_fix(one.specs, samples[0])]
        return max(usable, key=lambda hidden: hidden.merit, default=Hidden((), 0.0))

    def _tried(self, hidden: Hidden, samples: Sequence[Sample]) -> Hidden:
        """With the share that agrees once `Search` itself has put these modifications on."""
        if not hidden.specs:
            return hidden
        agreeing, samples = 0, thinned(samples)
        for peptide, difference, tolerance in samples:
            with contextlib.suppress(ModchemError):
                fixed = self.weigher.weigh(peptide.written.fixing(*hidden.specs))
                left = difference - (fixed.mass - peptide.mass)
                rounding = differences.rounding_in_search  # 229.16@K is TMT, as it was typed
                off = min(abs(left), abs(left - rounding(fixed) + rounding(peptide)))
                agreeing += off <= tolerance
        return Hidden(hidden.specs, agreeing / len(samples))

    def _can_fix(self, specs: Sequence[str], sample: Sample) -> bool:
        """No search has two labels on one residue, as Lys8 would be beside the caller's Lys4."""
        try:
            self.weigher.weigh(sample.peptide.written.fixing(*specs))
        except ModchemError:
            return False
        return True

    def _samples(self, rows: Sequence[Cells], column: EngineMass, label: str = "") -> list[Sample]:
        """Each peptide once. One whose own words leave its mass open can reveal nothing."""
        samples = {}
        for cells in rows:
            try:
                weighed = self._weighed(cells)
                if label:
                    weighed = self.weigher.weigh(weighed.written.fixing(label))
                engine = column.weight(cells, self._charge(cells, weighed))
            except ModchemError:
                continue
            if engine and not (_rounded(weighed.tags) or self.layout.heavy_channel(cells)):
                difference = self._difference(weighed, engine, {label})
                samples[weighed.written] = Sample(weighed, difference, engine.tolerance)
        return list(samples.values())

    def _weighed(self, cells: Cells) -> WeighedPeptide:
        key = cells[: self.layout.peptide_width]
        weighed = self._peptides.get(key)
        if weighed is None:
            if len(self._peptides) > _MOST_HELD:
                self._peptides.clear()
            weighed = self._peptides[key] = self.weigher.weigh(self.layout.written(cells))
        return weighed

    def _charge(self, cells: Cells, weighed: WeighedPeptide | None) -> int | None:
        own = weighed.charge if weighed else None
        return self.layout.charge(cells) or own or self.layout.choices.charge

    def _difference(self, weighed: WeighedPeptide, engine: Weight, hidden: set[str]) -> float:
        """The engine's mass less ours, without the caller's labels where it leaves those out."""
        difference = engine.mass - weighed.mass
        if abs(difference) <= engine.tolerance or not self.layout.kind.unweighed_labels:
            return difference
        given = {
            p.tag for p in weighed.tags if _is_fixed_label(p.tag) and p.tag.label not in hidden
        }
        tags = weighed.peptide.modifications if given else ()
        return difference + sum(tag.mass for _, tag in tags if tag.fixed and tag in given)

    def outcome(self, cells: Cells) -> JudgedRow:
        """The verdict on the row that has these cells."""
        try:
            observed = self.layout.observed_mz(cells)
            try:
                weighed = self._weighed(cells)
            except ModchemError as error:
                charge = self._charge(cells, None)
                proof = self._repaired(cells, self._engine(cells, charge))
                if proof is None:
                    return self.unread(error, self._tags_as_far_as_known(cells))
            else:
                charge = self._charge(cells, weighed)
                proof = self._proof(cells, weighed, charge, observed)
        except ModchemError as error:
            return self.unread(error)
        weighed, proved, problem = proof
        if self.layout.kind.plain_names and problem is None:
            names = self.layout.plain_names(cells)
            if found := without_contradicted(weighed, names, self.weigher):
                (weighed, problem), proved = found, False
        status = self._status(weighed.tags, True, proved, problem)
        return JudgedRow(status, weighed, charge, observed, problem.message if problem else None)

    def _engine(self, cells: Cells, charge: int | None) -> Weight | None:
        return self.engine_mass.weight(cells, charge) if self.engine_mass else None

    def _proof(
        self, cells: Cells, weighed: WeighedPeptide, charge: int | None, observed: float | None
    ) -> _Proof:
        engine, doubt = self._engine(cells, charge), self._doubt(cells, weighed)
        if engine is None:
            return weighed, False, doubt or self._unproved(cells, weighed, charge, observed)
        agrees = abs(self._difference(weighed, engine, self.hidden_names)) <= engine.tolerance
        if agrees and not _rounded(weighed.tags):
            return weighed, True, doubt
        if repaired := self._repaired(cells, engine):
            return repaired
        if agrees:
            return weighed, False, doubt
        difference, rounding = engine.mass - weighed.mass, differences.rounding_in_search(weighed)
        if abs(difference - rounding) <= engine.tolerance and abs(rounding) <= NAMED_DRIFT:
            return weighed, True, doubt
        why = _tags_problem(weighed.tags) or differences.explanation(weighed, engine, self.weigher)
        heading = self.engine_mass.heading if self.engine_mass else ""
        direction = "heavier" if difference > 0 else "lighter"
        message = f'by "{heading}" the peptide is {abs(difference):.4f} Da {direction}: {why}'
        severity = warning if why == differences.ROUNDED_SEARCH else fault
        return weighed, False, severity(message, why)

    def _repaired(self, cells: Cells, engine: Weight | None) -> _Proof | None:
        """Even a row with an unknown name can be weighed, if the engine's mass is there."""
        if engine is None:
            return None
        written, is_heavy = self.layout.written(cells), self.layout.may_be_heavy(cells)
        found = repair(written, engine, is_heavy, self.weigher)
        if found is None:
            return None
        weighed, problem = found
        return weighed, problem is None, problem or self._doubt(cells, weighed)

    def _tags_as_far_as_known(self, cells: Cells) -> frozenset[PlacedTag]:
        written = self.layout.written(cells)
        parts = parts_of(written, self.weigher)
        if parts is None:
            return frozenset()
        unknown = [(at, Tag(n, 0, name=n, label=n, resolved=False)) for at, n in parts.unknown]
        return placed_tags(parts.letters, (*unknown, *parts.known), written.listed)

    def unread(self, error: ModchemError, tags: frozenset[PlacedTag] = frozenset()) -> JudgedRow:
        """The verdict on a row that has this `error`, and perhaps these `tags`."""
        cause = error.cause if isinstance(error, ParseError) else error.message
        problem = fault(error.message, _ROWS_OWN_TEXT.sub("", cause))
        status = self._status(tags, False, False, problem)
        return JudgedRow(status, None, None, None, error.message.partition("\n")[0])

    def _status(
        self, tags: frozenset[PlacedTag], is_read: bool, proved: bool, problem: Problem | None
    ) -> RowStatus:
        key = tags, is_read, proved, problem and (problem.code or problem.message)
        status = self._statuses.get(key)
        if status is None:
            if len(self._statuses) > _MOST_HELD:
                self._statuses.clear()
            status = self._statuses[key] = RowStatus(tags, is_read, proved, problem)
        return status

    def _doubt(self, cells: Cells, weighed: WeighedPeptide) -> Problem | None:
        """What is doubtful about a row, whatever the engine's mass says."""
        kind = self.layout.kind
        if message := _tags_problem(weighed.tags) or self.layout.unread_column:
            return warning(message)
        if rounded := _rounded(weighed.tags):
            return warning(rounded_mass_problem(rounded))
        if kind.alternatives and self.layout.has_alternatives(cells):
            return warning("the engine gives several peptides here, and this is the first")
        if kind.unassigned and abs(left := self.layout.unassigned(cells)) > _WIDEST_ERROR:
            cause = "an open search left a mass unassigned, which the peptide here lacks"
            return warning(f"{cause}: {left:+.4f} Da", cause)
        if kind.merges_forms and _count_variable(weighed) > 1:
            return warning("these modifications may belong to different forms of the peptide")
        return None

    def _unproved(
        self, cells: Cells, weighed: WeighedPeptide, charge: int | None, observed: float | None
    ) -> Problem | None:
        """What is doubtful about a row that has no theoretical mass to be compared with."""
        written, chemistry = weighed.written, self.weigher.chemistry
        if charge and observed:
            difference = observed * abs(charge) - chemistry.proton * charge - weighed.mass
            if abs(difference) > _WIDEST_ERROR:
                cause = "the observed m/z does not fit the peptide"
                why = differences.observed_explanation(weighed, difference, chemistry)
                return warning(f"{cause}, by {difference:+.2f} Da{why}", cause + why)
        is_bare_n = _BARE_N.match(written.text) and weighed.count_free(TERMINI[0])
        if is_bare_n and written.engine != "spectrum-mill":
            return warning(f"the bare n stands for a fixed modification; {HOW_TO_FIX}")
        channel = self.layout.heavy_channel(cells)
        if channel and not any(_has_isotopes(placed.tag) for placed in weighed.tags):
            return warning(f'the row is of the channel "{channel}", but shows no heavy label')
        if self.may_lack_fixed and weighed.count_free(Site("C")):
            return warning(
                f"this cysteine may have a fixed modification that the table hides; {HOW_TO_FIX}"
            )
        return None


@functools.lru_cache(maxsize=_MOST_HELD)
def _rounded(tags: frozenset[PlacedTag]) -> Tag | None:
    """An unidentified mass that was printed too roughly."""
    rounded = (placed.tag for placed in tags if rounding_of(placed.tag))
    return min(rounded, key=lambda tag: tag.label, default=None)


@functools.lru_cache(maxsize=_MOST_HELD)
def _tags_problem(tags: frozenset[PlacedTag]) -> str:
    return "; ".join(sorted({placed.tag.problem for placed in tags if placed.tag.problem}))


def _count_variable(weighed: WeighedPeptide) -> int:
    """How many of its modifications are not usually fixed ones."""
    if len(weighed.written.listed or ()) < 2:
        return 0
    sites = {0: TERMINI[0], **dict(enumerate(map(Site, weighed.peptide.sequence), 1))}
    return sum(
        at not in sites or tag.name not in usually_fixed(sites[at])
        for at, tag in weighed.peptide.modifications
    )


def _has_isotopes(tag: Tag) -> bool:
    return tag.formula is None or any(atom[0].isdigit() for atom in tag.formula.composition)


def _is_fixed_label(tag: Tag) -> bool:
    return tag.fixed and (is_isotope_label(tag.formula) or is_kind(tag.name, "isobaric tag"))
