"""A result table written back, with a description of each peptide in new columns."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from modchem.errors import ModchemError
from modchem.files.delimited import format_row, format_rows
from modchem.formats.results.judge import JudgedRow
from modchem.formats.results.judged import JudgedTable
from modchem.formats.results.outlines import Reading
from modchem.peptides.batch import proforma_measurer
from modchem.peptides.batch.measures import AverageMass, Gravy, IsoelectricPoint, Measure
from modchem.peptides.description import KEYS, decimals_for

#: Enough for every precursor of a deep run, so that none is worked out twice; about 100 MB.
_MOST_HELD = 2**18
_UNSIGNED = {"-0.000000": "0.000000", "-0.000": "0.000"}
_MEASURES: dict[str, type[Measure]] = {
    "average_mass": AverageMass,
    "pi": IsoelectricPoint,
    "gravy": Gravy,
}


class Extension:
    """The new columns of a `table`. With a `style`, one of them is `Peptide.spell` of it."""

    def __init__(self, table: JudgedTable, delimiter: str, style: str | None = None) -> None:
        self._table, self._delimiter, self._style = table, delimiter, style
        layout, chemistry = table.judge.layout, table.judge.knowledge.chemistry
        self._adds_charge = layout.charge_at is None
        self._adds_error = layout.observed_at is not None
        left_out = set() if self._adds_charge else {"charge"}
        left_out |= set() if self._adds_error else {"error_da", "error_ppm"}
        keys = (*KEYS, "problem", "proved", *(["spelled"] if style else []))
        self._keys = [key for key in keys if key not in left_out]
        self._proton = chemistry.proton
        self._measurers = {key: proforma_measurer(m, chemistry) for key, m in _MEASURES.items()}
        self.unspelled: str | None = None  # why the first peptide that could not be spelt was not

    def text(self) -> Iterator[str]:
        """The whole table, many lines at a time."""
        header = self._table.file.header
        taken = {heading.casefold() for heading in header}
        added = (f"modchem_{key}" if key in taken else key for key in self._keys)
        yield format_row([*header, *added], self._delimiter) + "\n"
        for block, cells in self._table.blocks(self._added_text, _MOST_HELD):
            yield "\n".join([*block.extended(len(header), cells, self._delimiter), ""])

    def _added_text(self, outcomes: list[JudgedRow]) -> list[str]:
        readings = (outcome.reading for outcome in outcomes)
        self._describe(list({r: None for r in readings if r and r.cells is None}))
        return format_rows(list(map(self._cells, outcomes)), self._delimiter)

    def _describe(self, readings: Sequence[Reading]) -> None:
        """Give each reading the cells that depend on its peptide alone."""
        proformas = [reading.proforma for reading in readings]
        columns = []
        for key, measure in self._measurers.items():
            decimals = decimals_for(key)
            values = measure(proformas).round(decimals) + 0.0  # adding zero turns -0.0 into 0.0
            pattern = f"%.{decimals}f"
            columns.append([pattern % v if v == v else "" for v in values.tolist()])
        for reading, proforma, average, pi, gravy in zip(
            readings, proformas, *columns, strict=True
        ):
            mass, spelled = f"{reading.mass:.6f}", self._spelled(reading) if self._style else ""
            reading.cells = proforma, reading.formula, mass, average, pi, gravy, spelled

    def _spelled(self, reading: Reading) -> str:
        try:
            return reading.peptide.spell(self._style or "")
        except ModchemError as error:
            self.unspelled = self.unspelled or error.message
            return ""

    def _cells(self, outcome: JudgedRow) -> list[str]:
        status, reading, charge, observed, problem = outcome
        if reading is None or reading.cells is None:
            return [problem or "" if key == "problem" else "" for key in self._keys]
        proforma, formula, mass, average, pi, gravy, spelled = reading.cells
        resolved = "yes" if reading.resolved and not problem else "no"
        cells = [proforma, resolved, formula, mass, average]
        if self._adds_charge:
            cells.append(str(charge or ""))
        mz = (reading.mass + charge * self._proton) / abs(charge) if charge else 0.0
        cells.append(f"{mz:.6f}" if charge else "")
        if self._adds_error and observed and charge and mz > 0:
            off = observed - mz
            da, ppm = f"{off * abs(charge):.6f}", f"{off / mz * 1e6:.3f}"
            cells += _UNSIGNED.get(da, da), _UNSIGNED.get(ppm, ppm)
        elif self._adds_error:
            cells += "", ""
        cells += pi, gravy, problem or "", "yes" if status.proved else "no"
        return [*cells, spelled] if self._style else cells
