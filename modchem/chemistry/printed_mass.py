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
#: Between the mass that a search used and its formula's: up to the first is only rounding, and
#: past the second the formula's would be another search.
ROUNDING, ANOTHER_MASS = 0.0005, 0.005
#: Further apart than this, two masses are not one that was rounded or averaged.
NOMINAL = 0.5

DECIMAL = r"(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)"
#: A mass as peptide strings and ``MASS@SITES`` write one.
NUMBER = re.compile(rf"[+-]?{DECIMAL}")

_ROUGH = 0.05  # Da; a wider window holds too many records for "the only one" to mean anything
_PRECISE = 0.005  # Da; in a wider one, some sum or difference would often fit by chance
_SHARED_DECIMALS = 4  # engines' own residue masses differ past these
_LARGEST = 1e7  # Da
_FLOAT = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d{1,3})?", re.A)


@dataclass(frozen=True)
class PrintedMass:
    """`unit` is the value of the last printed digit. `total` says to try residue + delta first."""

    text: str
    value: float
    unit: float
    tolerance: float | None = None
    total: bool = False
    #: The lowest and highest true mass, for one that was worked out from what was printed.
    bounds: tuple[float, float] | None = None

    def window(self, drift: float = DRIFT) -> tuple[float, float]:
        """Rounding moves a mass half a unit either way; truncation up to one towards zero."""
        if self.bounds is not None:
            return self.bounds[0] - drift, self.bounds[1] + drift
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

    @property
    def reach(self) -> float:
        """How far a modification's mass can be from this one, on the wider side."""
        low, high = self.window(NAMED_DRIFT)
        return max(self.value - low, high - self.value)

    def rounded(self) -> PrintedMass:
        """The same, from a program that is known to round, and never to cut digits off."""
        return replace(self, bounds=(self.value - self.unit / 2, self.value + self.unit / 2))

    def less(self, mass: float) -> PrintedMass:
        """What is left without a known `mass`, such as the residue of a total."""
        low, high = self.window(0)
        return self._worked_out(self.value - mass, low - mass, high - mass)

    def plus(self, other: PrintedMass) -> PrintedMass:
        """The sum of two printed masses, which is less exact than either."""
        (low, high), (other_low, other_high) = self.window(0), other.window(0)
        return self._worked_out(self.value + other.value, low + other_low, high + other_high)

    def halved(self) -> PrintedMass:
        low, high = self.window(0)
        return self._worked_out(self.value / 2, low / 2, high / 2)

    def _worked_out(self, value: float, low: float, high: float) -> PrintedMass:
        return PrintedMass(f"{value:+.6f}", value, self.unit, bounds=(low, high))

    def unpadded(self) -> PrintedMass | None:
        """``16.0000`` as the 16 that someone typed; None unless it ends in such zeros."""
        if self.tolerance is not None or not re.fullmatch(r"[+-]?\d*\.(\d*0)?0", self.text):
            return None
        return replace(self, unit=10.0 ** -decimals_of(self.text.rstrip("0")))


def read_mass(given: object, tolerance: float | None = None) -> PrintedMass | None:
    """None for no mass: None, empty text, or the NaN of a data frame."""
    if is_missing(given):
        return None
    text = str(given).strip()
    if not _FLOAT.fullmatch(text):
        from modchem.files.delimited import number_text

        text = number_text(unicodedata.normalize("NFKC", text).removesuffix("Da")) or text
    number = _FLOAT.fullmatch(text) if len(text) < 100 else None
    if number is None or not abs(float(text)) < _LARGEST:
        raise ModchemError(f"{text[:40]!r} is not a mass; write it in daltons, as in 15.9949")
    return printed(text, tolerance)


def printed(number: str, tolerance: float | None = None) -> PrintedMass:
    """The mass of text that is known to be a number."""
    return PrintedMass(number, float(number), 10.0 ** -decimals_of(number), tolerance)


def same_mass(one: float | str, other: float | str) -> bool:
    """Whether two masses can be one, by the digits of the rougher. A float has those of its `str`.

    >>> same_mass("57.02", 57.021464), same_mass("57.03", 57.021464), same_mass("16", "15.9949")
    (True, False, True)
    """
    rougher, finer = sorted((str(one), str(other)), key=decimals_of)
    return printed(rougher).fits(float(finer), NAMED_DRIFT)


def decimals_of(number: str) -> int:
    """How many decimals a number was printed to: 4 for both ``15.9949`` and ``1.59949e1``."""
    digits, _, exponent = number.lower().partition("e")
    return max(0, len(digits.partition(".")[2]) - int(exponent or 0))


def printed_like(mass: float, number: str) -> str:
    """A mass that was worked out from a printed `number`, with no more digits than are known."""
    return f"{mass:.{min(_SHARED_DECIMALS, decimals_of(number))}f}"


def check_tolerance(tolerance: float | None) -> None:
    if tolerance is None:
        return
    if isinstance(tolerance, str) or not math.isfinite(tolerance) or tolerance < 0:
        raise ModchemError(f"the tolerance is a number of daltons, 0 or more, not {tolerance!r}")
