"""A mass as it was printed, and which true masses it can stand for."""

from __future__ import annotations

import math
import re
import unicodedata
from dataclasses import dataclass, replace

from modchem.errors import ModchemError
from modchem.files.missing import is_missing

#: Element tables and single-precision engines differ by up to this, in Da.
DRIFT = 0.0004
#: A name is evidence too, so its mass may stray further. TMTpro and iTRAQ8plex are 0.0018 apart.
NAMED_DRIFT = 0.001
#: Isotope abundances differ between tables, and with them average masses.
AVERAGE_DRIFT = 0.003

_ROUGH = 0.05  # Da; a wider window holds too many records for "the only one" to mean anything
_PRECISE = 0.005  # Da; in a wider one, some sum or difference would often fit by chance
_LARGEST = 1e7  # Da
_NUMBER = re.compile(r"[+-]?(?:\d+\.?(\d*)|\.(\d+))(?:[eE]([+-]?\d{1,3}))?", re.A)


@dataclass(frozen=True)
class PrintedMass:
    """`unit` is the value of the last printed digit. `total` says to try residue + delta first."""

    text: str
    value: float
    unit: float
    tolerance: float | None = None
    total: bool = False

    def window(self, drift: float = DRIFT) -> tuple[float, float]:
        """Rounding moves a mass half a unit either way; truncation up to one towards zero."""
        if self.tolerance is not None:
            return self.value - self.tolerance, self.value + self.tolerance
        # Nobody truncates 15.995 to 15, but 2204.77 is written 2204.
        inward, outward = self.unit / 2, self.unit * (0.9 if self.unit >= 1 else 1)
        below, above = (inward, outward) if self.value >= 0 else (outward, inward)
        return self.value - below - drift, self.value + above + drift

    def fits(self, true_mass: float, drift: float = DRIFT) -> bool:
        low, high = self.window(drift)
        return low <= true_mass <= high

    @property
    def rough(self) -> bool:
        low, high = self.window()
        return high - low > _ROUGH

    @property
    def precise(self) -> bool:
        low, high = self.window()
        return high - low < _PRECISE

    def unpadded(self) -> PrintedMass | None:
        """``16.0000`` as the 16 that someone typed; None unless it ends in such zeros."""
        if self.tolerance is not None or not re.fullmatch(r"[+-]?\d*\.(\d*0)?0", self.text):
            return None
        decimals = self.text.rstrip("0").partition(".")[2]
        return replace(self, unit=10.0 ** -len(decimals))


def read_mass(given: object, tolerance: float | None = None) -> PrintedMass | None:
    """None for no mass: None, empty text, or the NaN of a data frame."""
    if is_missing(given):
        return None
    text = str(given).strip()
    if not _NUMBER.fullmatch(text):
        from modchem.files.delimited import number_text

        text = number_text(unicodedata.normalize("NFKC", text).removesuffix("Da")) or text
    number = _NUMBER.fullmatch(text) if len(text) < 100 else None
    if number is None or not abs(float(text)) < _LARGEST:
        raise ModchemError(f"{text[:40]!r} is not a mass; write it in daltons, as in 15.9949")
    decimals = len(number[1] or number[2] or "") - int(number[3] or 0)
    return PrintedMass(text, float(text), 10.0 ** -max(decimals, 0), tolerance)


def check_tolerance(tolerance: float | None) -> None:
    if tolerance is None:
        return
    if isinstance(tolerance, str) or not math.isfinite(tolerance) or tolerance < 0:
        raise ModchemError(f"the tolerance is a number of daltons, 0 or more, not {tolerance!r}")
