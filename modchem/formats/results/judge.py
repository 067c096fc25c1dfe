"""Read one row's peptide, compare it with the engine's mass, and name what is wrong or doubtful."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from modchem.chemistry.printed_mass import NAMED_DRIFT
from modchem.errors import ModchemError, ParseError
from modchem.files.missing import is_missing
from modchem.formats.results import differences
from modchem.formats.results.engine_mass import EngineMass, Weight, cell_number
from modchem.formats.results.hidden_fixed import (
    N_TERM,
    Hidden,
    Sample,
    find_hidden,
    thinned,
    usually_fixed,
)
from modchem.formats.results.layout import Cells, Layout
from modchem.formats.results.outlines import Outliner, Reading, Sighting
from modchem.formats.results.repairs import parts_of, repair, without_contradicted
from modchem.formats.results.wording import Knowledge, Wording
from modchem.peptides import Tag
from modchem.peptides.doubt import rounded_mass_problem
from modchem.search.atoms import is_isotope_label
from modchem.search.spots import spot_at

HOW_TO_FIX = "give the fixed ones with --fixed, or the search's parameter file with --from"

_MOST_HELD = 8192  # readings, and as many statuses
_BARE_N = re.compile(r"(?:.\.)?n[A-Z]")  # FragPipe's sign of a fixed label on the N-terminus
#: An observed mass may be that of a later isotope peak, and be measured in an ion trap.
_WIDEST_ERROR = 5  # Da
_ISOBARIC = ("TMT", "iTRAQ", "iodoTMT")


class Trouble(NamedTuple):
    """What is wrong with a row, or only doubtful. Rows with one `cause` are reported together."""

    cause: str
    message: str
    is_error: bool = False

    @classmethod
    def doubt(cls, message: str) -> Trouble:
        return cls(message, message)


@dataclass(eq=False)
class RowStatus:
    """All that the summary counts of a row. Rows that are alike share one."""

    sightings: frozenset[Sighting]
    is_read: bool
    proved: bool
    trouble: Trouble | None


class JudgedRow(NamedTuple):
    """One row. `reading` is None if its peptide could not be read."""

    status: RowStatus
    reading: Reading | None
    charge: int | None
    observed_mz: float | None
    problem: str | None


class RowJudge:
    """Judges the rows of one table, after it has seen the `first` of them.

    Those tell the precision and the scale of the engine's masses, and any `hidden` fixed
    modifications, which then go on every row.
    """

    def __init__(self, layout: Layout, knowledge: Knowledge, first: Sequence[Cells]) -> None:
        self.layout, self.knowledge, self._outliner = layout, knowledge, Outliner(knowledge)
        self._readings: dict[Cells, Reading] = {}
        self._statuses: dict[tuple[object, ...], RowStatus] = {}
        self.engine_mass: EngineMass | None = None
        self.hidden: tuple[str, ...] = ()
        given = layout.choices.fixed or any(ptm.fixed for ptm in knowledge.ptms)
        self.may_lack_fixed = layout.kind.hides_fixed and not given
        self._calibrate(list(dict.fromkeys(first)))

    def _calibrate(self, first: Sequence[Cells]) -> None:
        columns = [column.calibrated(first) for column in self.layout.engine_masses]
        columns = [column for column in columns if column.digits]
        found = [(self._hidden(self._samples(first, column)), column) for column in columns]
        if found:
            best, self.engine_mass = max(found, key=lambda pair: pair[0].merit)
            self.hidden = best.specs
        if self.hidden:
            fixed = (*self.layout.choices.fixed, *self.hidden)
            self.layout.choices = dataclasses.replace(self.layout.choices, fixed=fixed)
            self._readings.clear()

    @staticmethod
    def _hidden(samples: list[Sample]) -> Hidden:
        """Crux may have searched with 79.97 for phosphate, and weighed its peptides with that."""
        exact = find_hidden(samples)
        if exact.share == 1:
            return exact
        as_printed = [
            one._replace(difference=one.difference - differences.rounding_in_search(one.reading))
            for one in thinned(samples)
        ]
        return max(exact, find_hidden(as_printed), key=lambda hidden: hidden.merit)

    def _samples(self, rows: Sequence[Cells], column: EngineMass) -> list[Sample]:
        """Each peptide once. One whose own words leave its mass open can reveal nothing."""
        samples = {}
        for cells in rows:
            try:
                reading = self._reading(cells)
                engine = column.weight(cells, self._charge(cells, reading))
            except ModchemError:
                continue
            if engine and not (reading.outline.rounded or self.layout.heavy_channel(cells)):
                difference = self._difference(reading, engine)
                samples[reading.wording] = Sample(reading, difference, engine.tolerance)
        return list(samples.values())

    def _reading(self, cells: Cells) -> Reading:
        key = cells[: self.layout.peptide_width]
        reading = self._readings.get(key)
        if reading is None:
            if len(self._readings) > _MOST_HELD:
                self._readings.clear()
            reading = self._readings[key] = self._outliner.read(self.layout.wording(cells))
        return reading

    def _charge(self, cells: Cells, reading: Reading | None) -> int | None:
        own = reading.outline.charge if reading else None
        return self.layout.charge(cells) or own or self.layout.choices.charge

    def _difference(self, reading: Reading, engine: Weight) -> float:
        """The engine's mass less ours, without the caller's labels where it leaves those out."""
        difference = engine.mass - reading.mass
        if self.layout.kind.unweighed_labels and any(map(_is_given_label, reading.sightings)):
            tags = (Sighting.of(tag, None) for _, tag in reading.peptide.modifications)
            labels = sum(seen.tag.mass for seen in tags if _is_given_label(seen))
            return difference if abs(difference) <= engine.tolerance else difference + labels
        return difference

    def outcome(self, cells: Cells) -> JudgedRow:
        """The verdict on the row that has these cells."""
        outcome = self._weighed(cells)
        if not (self.layout.kind.plain_names and outcome.reading) or outcome.problem:
            return outcome
        names = self.layout.plain_names(cells)
        found = without_contradicted(outcome.reading, names, self._outliner)
        if found is None:
            return outcome
        reading, doubt = found
        return self._judged(
            reading, outcome.charge, outcome.observed_mz, False, Trouble.doubt(doubt)
        )

    def _weighed(self, cells: Cells) -> JudgedRow:
        try:
            observed = self._observed(cells)
            try:
                reading = self._reading(cells)
            except ModchemError as error:
                return self._rescued(cells, observed, error)
            charge = self._charge(cells, reading)
        except ModchemError as error:
            return self.unread(error)
        engine = self.engine_mass.weight(cells, charge) if self.engine_mass else None
        if engine is None:
            trouble = self._doubt(cells, reading) or self._unproved(
                cells, reading, charge, observed
            )
            return self._judged(reading, charge, observed, False, trouble)
        if (
            abs(self._difference(reading, engine)) <= engine.tolerance
            and not reading.outline.rounded
        ):
            return self._judged(reading, charge, observed, True, self._doubt(cells, reading))
        return self._repaired(cells, reading.wording, engine, charge, observed) or self._judged(
            reading, charge, observed, *self._disagreement(cells, reading, engine)
        )

    def _observed(self, cells: Cells) -> float | None:
        at = self.layout.observed_at
        mz = None if at is None else cell_number(cells[at])
        if mz is None and at is not None and not (self.layout.kind.name or is_missing(cells[at])):
            raise ModchemError(f"the m/z {cells[at].strip()[:20]!r} is not a number")
        return mz

    def _judged(
        self,
        reading: Reading,
        charge: int | None,
        observed: float | None,
        proved: bool,
        trouble: Trouble | None,
    ) -> JudgedRow:
        status = self._status(reading.sightings, True, proved, trouble)
        return JudgedRow(status, reading, charge, observed, trouble.message if trouble else None)

    def unread(self, error: ModchemError, names: frozenset[Sighting] = frozenset()) -> JudgedRow:
        """The verdict on a row that has this `error`, and perhaps these unknown `names`."""
        cause = error.cause if isinstance(error, ParseError) else error.message
        kind_of_cause = re.sub(
            r"'[^']{6,}'|(?<=[A-Z])[0-9]+,", "", cause
        )  # less the row's own text
        status = self._status(names, False, False, Trouble(kind_of_cause, error.message, True))
        return JudgedRow(status, None, None, None, error.message.partition("\n")[0])

    def _status(
        self, sightings: frozenset[Sighting], is_read: bool, proved: bool, trouble: Trouble | None
    ) -> RowStatus:
        key = sightings, is_read, proved, trouble and trouble.cause
        status = self._statuses.get(key)
        if status is None:
            if len(self._statuses) > _MOST_HELD:
                self._statuses.clear()
            status = self._statuses[key] = RowStatus(sightings, is_read, proved, trouble)
        return status

    def _rescued(self, cells: Cells, observed: float | None, error: ModchemError) -> JudgedRow:
        """A row with an unknown name can still be weighed, if the engine's mass is there."""
        wording, charge = self.layout.wording(cells), self._charge(cells, None)
        engine = self.engine_mass.weight(cells, charge) if self.engine_mass else None
        if engine and (outcome := self._repaired(cells, wording, engine, charge, observed)):
            return outcome
        parts = parts_of(wording, self.knowledge)
        if parts is None:
            return self.unread(error)
        tags = [
            (at, Tag(name, 0, name=name, label=name, resolved=False)) for at, name in parts.unknown
        ]
        names = frozenset(
            Sighting.of(tag, None if at is None else spot_at(parts.letters, at).site, at == 1)
            for at, tag in (*tags, *parts.known)
        )
        return self.unread(error, names)

    def _repaired(
        self,
        cells: Cells,
        wording: Wording,
        engine: Weight,
        charge: int | None,
        observed: float | None,
    ) -> JudgedRow | None:
        found = repair(wording, engine, self.layout.may_be_heavy(cells), self._outliner)
        if found is None:
            return None
        if found.borrowed is None:
            return self._judged(
                found.reading, charge, observed, True, self._doubt(cells, found.reading)
            )
        doubt = Trouble.doubt(
            f'"{found.borrowed}" is not identified, so its mass was worked out from the engine\'s '
            "and is not proved; define it with add-mod, or pass the search's file with --from"
        )
        return self._judged(found.reading, charge, observed, False, doubt)

    def _disagreement(
        self, cells: Cells, reading: Reading, engine: Weight
    ) -> tuple[bool, Trouble | None]:
        """Whether the row is proved after all, and its trouble."""
        difference = engine.mass - reading.mass
        rounding = differences.rounding_in_search(reading)
        if abs(difference) <= engine.tolerance:
            return False, self._doubt(cells, reading)
        if abs(difference - rounding) <= engine.tolerance and abs(rounding) <= NAMED_DRIFT:
            return True, self._doubt(cells, reading)
        why = differences.explanation(reading, engine)
        heading = self.engine_mass.heading if self.engine_mass else ""
        direction = "heavier" if difference > 0 else "lighter"
        message = f'by "{heading}" the peptide is {abs(difference):.4f} Da {direction}: {why}'
        return False, Trouble(why, message, why != differences.ROUNDED_SEARCH)

    def _doubt(self, cells: Cells, reading: Reading) -> Trouble | None:
        """What is doubtful about a row, whatever the engine's mass says."""
        kind = self.layout.kind
        if self.layout.unread_column:
            return Trouble.doubt(self.layout.unread_column)
        if reading.outline.rounded:
            return Trouble.doubt(rounded_mass_problem(reading.outline.rounded))
        if kind.alternatives and self.layout.has_alternatives(cells):
            return Trouble.doubt("the engine gives several peptides here, and this is the first")
        if kind.unassigned and abs(left := self.layout.unassigned(cells)) > _WIDEST_ERROR:
            cause = "an open search left a mass unassigned, which the peptide here lacks"
            return Trouble(cause, f"{cause}: {left:+.4f} Da")
        if kind.merges_forms and _count_variable(reading) > 1:
            return Trouble.doubt("these modifications may belong to different forms of the peptide")
        return None

    def _unproved(
        self, cells: Cells, reading: Reading, charge: int | None, observed: float | None
    ) -> Trouble | None:
        """What is doubtful about a row that has no theoretical mass to be compared with."""
        outline, chemistry = reading.outline, reading.knowledge.chemistry
        if charge and observed:
            difference = observed * abs(charge) - chemistry.proton * charge - reading.mass
            if abs(difference) > _WIDEST_ERROR:
                cause = "the observed m/z does not fit the peptide"
                why = differences.observed_explanation(reading, difference)
                return Trouble(cause + why, f"{cause}, by {difference:+.2f} Da{why}")
        is_bare_n = outline.has_free_n_term and _BARE_N.match(reading.wording.text)
        if is_bare_n and reading.wording.engine != "spectrum-mill":
            return Trouble.doubt(f"the bare n stands for a fixed modification; {HOW_TO_FIX}")
        channel = self.layout.heavy_channel(cells)
        if channel and not any(_has_isotopes(seen.tag) for seen in reading.sightings):
            return Trouble.doubt(f'the row is of the channel "{channel}", but shows no heavy label')
        if self.may_lack_fixed and reading.count_free("C"):
            return Trouble.doubt(
                f"this cysteine may have a fixed modification that the table hides; {HOW_TO_FIX}"
            )
        return None


def _count_variable(reading: Reading) -> int:
    """How many of its modifications are not usually fixed ones."""
    if len(reading.wording.listed or ()) < 2:
        return 0
    sequence = reading.peptide.sequence
    sites = {0: N_TERM, **dict(enumerate(sequence, 1))}
    return sum(
        at not in sites or tag.name not in usually_fixed(sites[at])
        for at, tag in reading.peptide.modifications
    )


def _has_isotopes(tag: Tag) -> bool:
    return tag.formula is None or any(atom[0].isdigit() for atom in tag.formula.composition)


def _is_given_label(seen: Sighting) -> bool:
    return seen.fixed and (
        is_isotope_label(seen.tag.formula) or seen.tag.name.startswith(_ISOBARIC)
    )
