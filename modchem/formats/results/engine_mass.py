"""The engine's own theoretical mass of a row, and how precisely it was printed."""

from __future__ import annotations

import functools
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from modchem.chemistry import Chemistry
from modchem.chemistry.printed_mass import DRIFT, decimals_of
from modchem.files.delimited import number_text
from modchem.formats.results.kinds import Scale

_HEAVIEST = 1e7  # Da
# As a spreadsheet shows 1528.66. Without a second, different mark, 1,528 is a decimal.
_THOUSANDS = re.compile(r"^(\s*[0-9]{1,3})([,.'\s])(?=[0-9]{3}(?!\2)[.,][0-9])")


class Weight(NamedTuple):
    """A neutral mass, and how far from it a right reading can be, in Da."""

    mass: float
    tolerance: float


def cell_number(cell: str) -> float | None:
    """The number in a cell, with a decimal point or comma; None if it holds anything else."""
    try:
        number = float(cell)
    except ValueError:
        number = float(_cell_text(cell) or "nan")
    return number if abs(number) < _HEAVIEST else None


def _cell_text(cell: str) -> str | None:
    return number_text(cell) or number_text(_THOUSANDS.sub(r"\1", cell))


def neutron_mass(chemistry: Chemistry) -> float:
    """The step between a peptide's isotope peaks."""
    return chemistry.formula("[13C1]C-1").mono_mass


@dataclass(frozen=True)
class EngineMass:
    """A column of theoretical masses. Its numbers are places among the cells that are read."""

    heading: str
    at: int
    scale: Scale
    plus: int | None
    minus: int | None
    error_ppm: int | None
    isotopes: int | None
    drift_ppm: float
    proton: float
    neutron: float
    decimals: int = 0  # the most that any cell has
    digits: int = 0  # the most significant digits that any cell has

    def calibrated(self, rows: Iterable[Sequence[str]]) -> EngineMass:
        """With the column's precision. No one cell tells it, as final zeros are often dropped."""
        numbers = set(filter(None, (_cell_text(cells[self.at]) for cells in rows)))
        digits = (number.lower().partition("e")[0].replace(".", "") for number in numbers)
        return replace(
            self,
            decimals=max(map(decimals_of, numbers), default=0),
            digits=max((len(text.lstrip("+-0")) for text in digits), default=0),
        )

    def weight(self, cells: Sequence[str], charge: int | None) -> Weight | None:
        """None if this row lacks a number that is needed."""
        # MetaMorpheus parts the masses of a row's several peptides by |.
        value = cell_number(cells[self.at].partition("|")[0])
        if value is None or value <= 0:
            return None
        # With six significant digits, 921.639 and 1021.64 stand in one column.
        unit = 10.0 ** max(-self.decimals, math.floor(math.log10(value)) + 1 - self.digits)
        if self.is_corrected and (value := self._corrected(value, cells, charge)) is None:
            return None
        if self.scale is Scale.MZ:
            if not charge:
                return None
            value, unit = value * abs(charge) - self.proton * charge, unit * abs(charge)
        elif self.scale is Scale.PROTONATED:
            value -= self.proton
        return Weight(value, unit + DRIFT + abs(value) * self.drift_ppm / 1e6)

    @functools.cached_property
    def is_corrected(self) -> bool:
        return any(at is not None for at in (self.plus, self.minus, self.error_ppm))

    def _corrected(self, value: float, cells: Sequence[str], charge: int | None) -> float | None:
        places = self.plus, self.minus, self.error_ppm, self.isotopes
        plus, minus, ppm, isotopes = (0 if at is None else cell_number(cells[at]) for at in places)
        if plus is None or minus is None or ppm is None or isotopes is None or ppm <= -1e6:
            return None
        return (value + plus - minus - isotopes * self.neutron / (charge or 1)) / (1 + ppm / 1e6)
