"""`read_results`: the rows of any engine's result table."""

from __future__ import annotations

import contextlib
import functools
import itertools
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TypeVar

from modchem.chemistry import Chemistry, chosen_chemistry
from modchem.errors import ModchemError, Place
from modchem.files.delimited import column_positions, folded_heading
from modchem.files.grids import Block, Grid, Wanted, open_grid
from modchem.files.inputs import FilePath, Progress, place_in
from modchem.formats.results.judge import HOW_TO_FIX, Judge, Outcome, Status
from modchem.formats.results.kinds import UNKNOWN, USUAL_SHEETS, kinds_of
from modchem.formats.results.layout import Cells, Choices, Layout, choose_kind
from modchem.formats.results.summary import ResultSummary, Tally
from modchem.formats.results.wording import Knowledge
from modchem.peptides import Peptide
from modchem.peptides.declared import Declared, as_ptm
from modchem.peptides.fragments import whole_charge
from modchem.peptides.notations.dialects import engine_named
from modchem.peptides.notations.reader import reader_for
from smconfig.spelling import suggestion

Kept = TypeVar("Kept")

_FIRST_BLOCKS = 4  # are read ahead, to learn how the table's masses are to be taken
_MOST_OUTCOMES = 8192
_CUT_OFF = "the file ends in the middle of this row; it was cut off, so copy or write it again"


class ResultRow:
    """One row of a result table. ``row["Raw file"]`` is its cell under that heading, as text.

    Attributes:
        charge: The precursor's charge, or None.
        problem: What is wrong with the row, or doubtful; None if nothing is.
        proved: Whether the peptide's mass agrees with the engine's theoretical one.
        place: Its file and line. In Parquet and Excel files, the line is the row's number.
        cells: All its cells, as they were written.
    """

    def __init__(
        self, outcome: Outcome, place: Place, cells: Sequence[str], positions: Mapping[str, int]
    ) -> None:
        self._reading, self._positions = outcome.reading, positions
        self.charge, self.problem = outcome.charge, outcome.problem
        self.proved, self.place, self.cells = outcome.status.proved, place, tuple(cells)

    @functools.cached_property
    def peptide(self) -> Peptide | None:
        """The peptide, with its fixed modifications; None if it cannot be read."""
        return self._reading.peptide if self._reading else None

    def __getitem__(self, heading: str) -> str:
        """A heading matches in any letter case and punctuation. A missing one raises `KeyError`."""
        position = self._positions.get(heading, self._positions.get(folded_heading(heading)))
        if position is None:
            raise KeyError(f"no column is named {heading!r}.{suggestion(heading, self._positions)}")
        return self.cells[position].strip()

    def __getstate__(self) -> dict[str, object]:
        return {**self.__dict__, "_reading": None, "peptide": self.peptide}

    def __repr__(self) -> str:
        peptide = self.peptide or "no peptide"
        charge = f" {self.charge:+}" if self.charge else ""
        verdict = self.problem or ("proved" if self.proved else "not proved")
        return f"<ResultRow {self.place} {peptide}{charge}: {verdict}>"


class ResultTable:
    """An open result table, as `read_results` returns it. Its rows can be iterated over once.

    The file is closed after the last row, by `close`, or at the end of a ``with`` block.

    Attributes:
        kind: The program that wrote it, such as ``MaxQuant``; None if it is of no known kind.
        header: Its headings.
        fixed: The fixed modifications that its rows hide and its masses reveal, as ``NAME@SITE``.
        notes: A sentence on each thing that holds for the whole table.
    """

    def __init__(
        self,
        path: FilePath,
        choices: Choices,
        knowledge: Knowledge,
        sheet: str | None,
        progress: Progress | None,
    ) -> None:
        self._path, self.tally = path, Tally(path)
        with contextlib.ExitStack() as stack:
            self.grid = stack.enter_context(open_grid(path, _wanted(choices, sheet), progress))
            self.header = tuple(self.grid.header)
            kind = choose_kind(self.header, choices)
            try:
                layout = Layout(self.header, kind, choices, knowledge.chemistry)
            except ModchemError as error:
                raise ModchemError(error.message, place_in(path)) from None
            blocks = _without_lines(self.grid.blocks, kind.no_result)
            first = list(itertools.islice(blocks, _FIRST_BLOCKS))
            sample = [cells for block in first for cells in block.cells(layout.columns)]
            self.judge = Judge(layout, knowledge, sample)
            self._blocks = itertools.chain(iter(first), blocks)
            self._open = stack.pop_all()
        self.kind, self.fixed = kind.name or None, self.judge.hidden
        self.notes = tuple(_notes(self.judge, self.grid))
        self._rows = self._each_row()

    @property
    def summary(self) -> ResultSummary:
        """The counts, modifications and problems of the rows that have been read so far."""
        return self.tally.summary(self.kind)

    def __iter__(self) -> Iterator[ResultRow]:
        return self

    def __next__(self) -> ResultRow:
        return next(self._rows)

    def _each_row(self) -> Iterator[ResultRow]:
        backwards = list(enumerate(self.header))[::-1]
        positions = {folded_heading(text): at for at, text in backwards}
        positions |= {text: at for at, text in backwards}
        for block, outcomes in self.judged_blocks(list, _MOST_OUTCOMES):
            for line, cells, outcome in zip(block.numbers, block.rows(), outcomes, strict=True):
                yield ResultRow(outcome, place_in(self._path, line), cells, positions)

    def judged_blocks(
        self, keep: Callable[[list[Outcome]], list[Kept]], most: int
    ) -> Iterator[tuple[Block, list[Kept]]]:
        """Each block, with what `keep` makes of its rows' outcomes. `most` are held for reuse."""
        held: dict[str, tuple[Status, Kept]] = {}
        judge = self.judge
        with self._open:
            for block in self._blocks:
                rows = block.cells(judge.layout.columns)
                keys = list(map("\0".join, rows))
                if len(held) > most:
                    held.clear()
                new: dict[str, Cells] = {
                    k: c for k, c in zip(keys, rows, strict=True) if k not in held
                }
                outcomes = list(map(judge.outcome, new.values()))
                statuses = [outcome.status for outcome in outcomes]
                held.update(zip(new, zip(statuses, keep(outcomes), strict=True), strict=True))
                found = list(map(held.__getitem__, keys))
                if block.cut_off:
                    outcome = judge.unread(ModchemError(_CUT_OFF))
                    found[-1] = outcome.status, keep([outcome])[0]
                self.tally.add([status for status, _ in found], block.numbers)
                yield block, [kept for _, kept in found]

    def close(self) -> None:
        """Close the file, if its last row has not been read."""
        self._rows = iter(())
        self._open.close()

    def __enter__(self) -> ResultTable:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<ResultTable {place_in(self._path)}: {self.kind or 'no known kind'}>"


def read_results(
    path: FilePath,
    *,
    column: str | None = None,
    modifications: str | None = None,
    engine: str | None = None,
    fixed: Iterable[str] = (),
    ptms: Iterable[Declared] = (),
    charge: int | None = None,
    sheet: str | None = None,
    chemistry: Chemistry | None = None,
    progress: Progress | None = None,
) -> ResultTable:
    """Stream the rows of a search engine's result table, each checked against the engine's mass.

    The kind of table is told from its header, so no argument but `path` is usually needed.

    Args:
        path: A delimited text, mzTab, Parquet or Excel file, or ``-`` for standard input.
        column: The heading of the peptides, in a table of no known kind.
        modifications: The heading of a list of modifications, in such a table.
        engine: The notation of the peptides, as for `Peptide.parse`.
        fixed: Fixed modifications that the rows do not show, such as ``Carbamidomethyl@C``.
        ptms: The search's own modifications, as `scan` returns them.
        charge: For rows that have none.
        sheet: The sheet of a workbook to read.
        chemistry: A laboratory's configuration; by default the bundled one.
        progress: Called with the bytes read so far and the file's size.

    Returns:
        A `ResultTable`, which yields a `ResultRow` for each row. A row that cannot be read, or
        that disagrees with the engine, does not raise: it has a `problem`.

    Raises:
        ModchemError: If the file cannot be read or has no column of peptides, or if an argument
            names something unknown.

    >>> table = read_results("examples/samples/evidence.txt")
    >>> table.kind, table.fixed
    ('MaxQuant', ('Carbamidomethyl@C',))
    >>> row = next(table)
    >>> row.peptide, row.charge, row.proved, row["Raw file"]
    (<Peptide AGLC[Carbamidomethyl]DEYTNSPFR>, 2, True, 'run1')
    >>> table.close()
    """
    specs = (fixed,) if isinstance(fixed, str) else tuple(fixed)
    knowledge = Knowledge(tuple(map(as_ptm, ptms)), chosen_chemistry(chemistry))
    reader_for(specs, *knowledge)  # a bad choice fails once, and not on each row
    choices = Choices(
        column,
        modifications,
        engine_named(engine) if engine else None,
        specs,
        whole_charge(charge) if charge else None,
    )
    return ResultTable(path, choices, knowledge, sheet, progress)


def _wanted(choices: Choices, sheet: str | None) -> Wanted:
    named = [name for name in (choices.column, choices.modifications) if name]
    columns: dict[str, list[str]] = {name: [] for name in named}
    usual = [UNKNOWN.charge, UNKNOWN.observed, "engine", "fixed|fixed mods"]
    for headings in usual if choices.column else [UNKNOWN.modified, UNKNOWN.sequence, *usual]:
        first, *others = headings.split("|")
        columns.setdefault(first, others)

    def is_known(header: Sequence[str]) -> bool:
        return any(kinds_of(header)) and len(
            column_positions(header, dict.fromkeys(named, ()))
        ) == len(named)

    return Wanted(is_known, columns, sheet, USUAL_SHEETS)


def _without_lines(blocks: Iterator[Block], first_cell: str) -> Iterator[Block]:
    for block in blocks:
        if first_cell and any(cell == first_cell for cell, _ in block.cells((0, 0))):
            pairs = [
                p for p in zip(block.numbers, block.rows(), strict=True) if p[1][0] != first_cell
            ]
            is_cut_off = block.cut_off and block.rows()[-1][0] != first_cell
            block = Block([line for line, _ in pairs], [cells for _, cells in pairs], is_cut_off)
        yield block


def _notes(judge: Judge, grid: Grid) -> Iterator[str]:
    kind, column = judge.layout.kind, judge.engine_mass
    if grid.other_sheets:
        others = ", ".join(f'"{name}"' for name in grid.other_sheets)
        yield f'the sheet "{grid.sheet}" was read; choose {others} with --sheet'
    if kind.note:
        yield kind.note
    if column and judge.hidden:
        yield (
            f'the rows do not show the fixed {", ".join(judge.hidden)}, but "{column.heading}" '
            "reveals it, so it was applied"
        )
    if column is None and judge.may_lack_fixed:
        yield (
            f"a {kind.name} table may hide fixed modifications, and this one has no theoretical "
            f"mass to reveal them; {HOW_TO_FIX}"
        )
    elif column is None and kind.name:
        yield "the table has no theoretical mass, so no row can be proved"
    pattern = kind.unweighed_labels
    shown = [
        text for text in grid.header if pattern and re.fullmatch(pattern, folded_heading(text))
    ]
    if shown:
        yield (
            f'the column "{shown[0]}" shows that there were labels, but {kind.name} leaves '
            "isobaric and SILAC labels out of its sequences and masses; they are left out here "
            "too, unless you give them with --fixed or --from"
        )
