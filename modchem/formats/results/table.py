"""`read_results`: the rows of any engine's result table."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Iterator, Mapping, Sequence

from modchem.chemistry import Chemistry, chosen_chemistry
from modchem.errors import Place
from modchem.files.delimited import folded_heading
from modchem.files.inputs import FilePath, Progress, place_in
from modchem.formats.results.builder import PeptideBuilder
from modchem.formats.results.judge import JudgedRow
from modchem.formats.results.judged import JudgedTable
from modchem.formats.results.layout import Choices
from modchem.formats.results.summary import ResultSummary
from modchem.peptides import Peptide
from modchem.peptides.fragments import whole_charge
from modchem.peptides.notations.dialects import engine_named
from modchem.peptides.notations.reader import reader_for
from modchem.search.stated import Declared, as_ptm
from smconfig.spelling import suggestion

_MOST_OUTCOMES = 8192


class ResultRow:
    """One row of a result table. ``row["Raw file"]`` is its cell under that heading, as text.

    Attributes:
        charge: The precursor's charge, or None.
        problem: What is wrong with the row, or doubtful; None if nothing is.
        proved: Whether the peptide's mass agrees with the engine's theoretical one.
        place: Its file and line. In Parquet and Excel files, the line is the row's number.
        cells: All its cells, as they were written.

    >>> with read_results("examples/samples/evidence.txt") as table:
    ...     row = next(table)
    >>> row.peptide.sequence, row.problem, row.place.line
    ('AGLCDEYTNSPFR', None, 2)
    """

    def __init__(
        self, outcome: JudgedRow, place: Place, cells: Sequence[str], positions: Mapping[str, int]
    ) -> None:
        self._weighed, self._positions = outcome.weighed, positions
        self.charge, self.problem = outcome.charge, outcome.problem
        self.proved, self.place, self.cells = outcome.status.proved, place, tuple(cells)

    @functools.cached_property
    def peptide(self) -> Peptide | None:
        """The peptide, with its fixed modifications; None if it cannot be read."""
        return self._weighed.peptide if self._weighed else None

    def __getitem__(self, heading: str) -> str:
        """A heading matches in any letter case and punctuation. A missing one raises `KeyError`."""
        position = self._positions.get(heading, self._positions.get(folded_heading(heading)))
        if position is None:
            raise KeyError(f"no column is named {heading!r}.{suggestion(heading, self._positions)}")
        return self.cells[position].strip()

    def __getstate__(self) -> dict[str, object]:
        return {**self.__dict__, "_weighed": None, "peptide": self.peptide}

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

    >>> with read_results("examples/samples/evidence.txt") as table:
    ...     table.kind, table.header[0]
    ('MaxQuant', 'Sequence')
    """

    def __init__(self, judged: JudgedTable) -> None:
        self._judged, self.header = judged, tuple(judged.file.header)
        self.kind, self.fixed = judged.kind, judged.judge.hidden
        self.notes = tuple(note.message for note in judged.notes)
        self._rows = self._each_row()

    @property
    def summary(self) -> ResultSummary:
        """The counts, modifications and problems of the rows that have been read so far."""
        return self._judged.tally.summary(self.kind)

    def __iter__(self) -> Iterator[ResultRow]:
        return self

    def __next__(self) -> ResultRow:
        return next(self._rows)

    def _each_row(self) -> Iterator[ResultRow]:
        backwards = list(enumerate(self.header))[::-1]
        positions = {folded_heading(text): at for at, text in backwards}
        positions |= {text: at for at, text in backwards}
        for block, outcomes in self._judged.blocks(list, _MOST_OUTCOMES):
            for line, cells, outcome in zip(block.numbers, block.rows(), outcomes, strict=True):
                yield ResultRow(outcome, place_in(self._judged.path, line), cells, positions)

    def close(self) -> None:
        """Close the file, if its last row has not been read."""
        self._rows = iter(())
        self._judged.close()

    def __enter__(self) -> ResultTable:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<ResultTable {place_in(self._judged.path)}: {self.kind or 'no known kind'}>"


def judged_table(table: ResultTable) -> JudgedTable:
    """The blocks behind a table's rows, for the writer."""
    return table._judged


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
    builder = PeptideBuilder(tuple(map(as_ptm, ptms)), chosen_chemistry(chemistry))
    reader_for(specs, builder.ptms, builder.chemistry)  # a bad choice fails once, not per row
    choices = Choices(
        column,
        modifications,
        engine_named(engine) if engine else None,
        specs,
        whole_charge(charge) if charge else None,
    )
    return ResultTable(JudgedTable(path, choices, builder, sheet, progress))
