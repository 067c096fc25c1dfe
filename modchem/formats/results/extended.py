"""A result table written back, with a description of each peptide in new columns."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from modchem.errors import ModchemError
from modchem.files.delimited import format_row, format_rows
from modchem.formats.results.judge import JudgedRow
from modchem.formats.results.judged import JudgedTable
from modchem.peptides.batch import proforma_measurer
from modchem.peptides.batch.measures import AverageMass, Gravy, IsoelectricPoint, Measure
from modchem.peptides.batch.weigher import WeighedPeptide
from modchem.peptides.description import KEYS, decimals_for

#: Enough for every precursor of a deep run, so that none is worked out twice; about 100 MB.
_MOST_HELD = 2**18
_Described = dict[WeighedPeptide, tuple[str, ...]]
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
        layout, chemistry = table.judge.layout, table.judge.weigher.chemistry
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
        described = self._described(list({row.weighed: None for row in outcomes if row.weighed}))
        return format_rows([self._cells(row, described) for row in outcomes], self._delimiter)

    def _described(self, peptides: Sequence[WeighedPeptide]) -> _Described:
        """For each peptide, the cells that depend on it alone."""
        proformas = [weighed.proforma for weighed in peptides]
        columns = []
        for key, measure in self._measurers.items():
            decimals = decimals_for(key)
            values = measure(proformas).round(decimals) + 0.0  # adding zero turns -0.0 into 0.0
            pattern = f"%.{decimals}f"
            columns.append([pattern % v if v == v else "" for v in values.tolist()])
        formulas = [weighed.formula for weighed in peptides]
        masses = [f"{weighed.mass:.6f}" for weighed in peptides]
        spelled = map(self._spelled, peptides) if self._style else [""] * len(peptides)
        cells = zip(proformas, formulas, masses, *columns, spelled, strict=True)
        return dict(zip(peptides, cells, strict=True))

    def _spelled(self, weighed: WeighedPeptide) -> str:
        try:
            return weighed.peptide.spell(self._style or "")
        except ModchemError as error:
            self.unspelled = self.unspelled or error.message
            return ""

    def _cells(self, outcome: JudgedRow, described: _Described) -> list[str]:
        status, weighed, charge, observed, problem = outcome
        if weighed is None:
            return [problem or "" if key == "problem" else "" for key in self._keys]
        proforma, formula, mass, average, pi, gravy, spelled = described[weighed]
        resolved = "yes" if weighed.resolved and not problem else "no"
        cells = [proforma, resolved, formula, mass, average]
        if self._adds_charge:
            cells.append(str(charge or ""))
        mz = (weighed.mass + charge * self._proton) / abs(charge) if charge else 0.0
        cells.append(f"{mz:.6f}" if charge else "")
        if self._adds_error and observed and charge and mz > 0:
            off = observed - mz
            da, ppm = f"{off * abs(charge):.6f}", f"{off / mz * 1e6:.3f}"
            cells += _UNSIGNED.get(da, da), _UNSIGNED.get(ppm, ppm)
        elif self._adds_error:
            cells += "", ""
        cells += pi, gravy, problem or "", "yes" if status.proved else "no"
        return [*cells, spelled] if self._style else cells
