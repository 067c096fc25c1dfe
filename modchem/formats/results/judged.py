"""An open result table, judged a block of rows at a time."""

from __future__ import annotations

import contextlib
import itertools
import re
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from modchem.errors import ModchemError, warning
from modchem.files.delimited import column_positions, folded_heading
from modchem.files.inputs import FilePath, Progress, place_in
from modchem.files.tables import RowBlock, Table, Wanted, find_table
from modchem.formats.results.builder import PeptideBuilder
from modchem.formats.results.judge import HOW_TO_FIX, JudgedRow, RowJudge, RowStatus
from modchem.formats.results.kinds import KINDS, UNKNOWN, USUAL_SHEETS, kinds_of
from modchem.formats.results.layout import Cells, Choices, Layout, choose_kind
from modchem.formats.results.summary import Tally
from modchem.peptides.batch.weigher import Weigher

Kept = TypeVar("Kept")

_FIRST_BLOCKS = 4  # are read ahead, to learn how the table's masses are to be taken
_CUT_OFF = "the file ends in the middle of this row; it was cut off, so copy or write it again"


class JudgedTable:
    """Opens the file, tells its kind, and lets the `judge` see its first rows."""

    def __init__(
        self,
        path: FilePath,
        choices: Choices,
        builder: PeptideBuilder,
        sheet: str | None,
        progress: Progress | None,
    ) -> None:
        self.path, self.tally = path, Tally(path)
        with contextlib.ExitStack() as stack:
            self.file = stack.enter_context(find_table(path, _wanted(choices, sheet), progress))
            kind = choose_kind(self.file.header, choices)
            try:
                layout = Layout(self.file.header, kind, choices, builder.chemistry)
            except ModchemError as error:
                raise ModchemError(error.message, place_in(path)) from None
            blocks = _without_lines(self.file.blocks, kind.no_result)
            first = list(itertools.islice(blocks, _FIRST_BLOCKS))
            sample = [cells for block in first for cells in block.cells(layout.columns)]
            knows_fixed = bool(choices.fixed) or any(ptm.fixed for ptm in builder.ptms)
            weigher = Weigher(builder.peptide, builder.chemistry)
            self.judge = RowJudge(layout, weigher, sample, knows_fixed)
            self._blocks = itertools.chain(iter(first), blocks)
            self._open = stack.pop_all()
        self.kind = kind.name or None
        self.notes = tuple(map(warning, _notes(self.judge, self.file)))

    def blocks(
        self, keep: Callable[[list[JudgedRow]], list[Kept]], most: int
    ) -> Iterator[tuple[RowBlock, list[Kept]]]:
        """Each block, with what `keep` makes of its rows' outcomes. `most` are held for reuse."""
        held: dict[str, tuple[RowStatus, Kept]] = {}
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
        self._open.close()


def _wanted(choices: Choices, sheet: str | None) -> Wanted:
    named = [name for name in (choices.column, choices.modifications) if name]
    columns: dict[str, list[str]] = {name: [] for name in named}
    usual = [UNKNOWN.charge, UNKNOWN.observed, "engine", "fixed|fixed mods"]
    usual += [k.modified or k.sequence for k in KINDS if k.name in choices.programs]
    for headings in usual if choices.column else [UNKNOWN.modified, UNKNOWN.sequence, *usual]:
        first, *others = headings.split("|")
        columns.setdefault(first, others)

    def is_known(header: Sequence[str]) -> bool:
        return any(kinds_of(header)) and len(
            column_positions(header, dict.fromkeys(named, ()))
        ) == len(named)

    needed = [choices.column] if choices.column else ["modified sequence", "peptide"]
    return Wanted(is_known, columns, sheet, USUAL_SHEETS, needed)


def _without_lines(blocks: Iterator[RowBlock], first_cell: str) -> Iterator[RowBlock]:
    for block in blocks:
        if first_cell and any(cell == first_cell for cell, _ in block.cells((0, 0))):
            pairs = [
                p for p in zip(block.numbers, block.rows(), strict=True) if p[1][0] != first_cell
            ]
            is_cut_off = block.cut_off and block.rows()[-1][0] != first_cell
            block = RowBlock([line for line, _ in pairs], [cells for _, cells in pairs], is_cut_off)
        yield block


def _notes(judge: RowJudge, file: Table) -> Iterator[str]:
    kind, column = judge.layout.kind, judge.engine_mass
    if file.other_sheets:
        others = ", ".join(f'"{name}"' for name in file.other_sheets)
        yield f'the sheet "{file.sheet}" was read; choose {others} with --sheet'
    if kind.note:
        yield kind.note
    if column and judge.hidden:
        yield (
            f'the rows do not show the fixed {", ".join(judge.hidden)}, but "{column.heading}" '
            "reveals it, so it was applied"
        )
    if column is None and judge.layout.engine_masses:
        heading = judge.layout.engine_masses[0].heading
        yield f'"{heading}" was not used, since none of the first rows has a number there'
    if column is None and judge.may_lack_fixed:
        yield (
            f"{kind.name} may hide fixed modifications, and this table has no theoretical "
            f"mass to reveal them; {HOW_TO_FIX}"
        )
    elif column is None and kind.name:
        yield "the table has no theoretical mass, so no row can be proved"
    pattern = kind.unweighed_labels
    shown = [
        text for text in file.header if pattern and re.fullmatch(pattern, folded_heading(text))
    ]
    if shown:
        yield (
            f'the column "{shown[0]}" shows that there were labels, but {kind.name} leaves '
            "isobaric and SILAC labels out of its sequences and masses; they are left out here "
            "too, unless you give them with --fixed or --from"
        )
