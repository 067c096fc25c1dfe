"""The isotope pattern of a formula, with one peak for each number of extra neutrons."""

from __future__ import annotations

import functools

import numpy as np
from numpy.typing import NDArray

from modchem.chemistry import ElementTable, Formula
from modchem.chemistry.elements import Isotope
from modchem.errors import ModchemError

_MOST_PAIRS = 2_000_000  # of peaks combined in one step; titin needs a fraction of it
_NEGLIGIBLE = 1e-12  # share of the tallest peak below which a pattern's tails are cut

# A pattern holds peaks at consecutive mass numbers. Each is `share * (1 + 1j * _TINY * mass)`.
# The product of two such numbers multiplies their shares and adds their masses, since the square
# of `_TINY` is lost in rounding. So one convolution gives the pattern of two parts together.
_Pattern = NDArray[np.complex128]
_TINY = 2.0**-100


def isotope_distribution(
    formula: Formula, elements: ElementTable, threshold: float
) -> tuple[list[float], list[float]]:
    """The masses and the abundances of the peaks of at least `threshold` times the tallest."""
    patterns = []
    for atom, count in formula.composition.items():
        if count < 0:
            raise ModchemError(f"the modifications remove more {atom} than the peptide has")
        patterns.append(_atoms(elements.of_atom(atom).isotopes, count))
    whole = functools.reduce(_combined, patterns) if patterns else np.ones(1, np.complex128)
    peaks = whole[whole.real >= max(threshold, _NEGLIGIBLE) * whole.real.max()]
    return (peaks.imag / peaks.real / _TINY).tolist(), peaks.real.tolist()


@functools.lru_cache(maxsize=2048)
def _atoms(isotopes: tuple[Isotope, ...], count: int) -> _Pattern:
    """The pattern of `count` atoms of one element. Peptides share most of their counts."""
    if count == 1:
        return _one_atom(isotopes)
    half = count // 2
    pattern = _combined(_atoms(isotopes, half), _atoms(isotopes, count - half))
    tall = np.flatnonzero(pattern.real > _NEGLIGIBLE * pattern.real.max())
    return pattern[tall[0] : tall[-1] + 1]


def _one_atom(isotopes: tuple[Isotope, ...]) -> _Pattern:
    found = [isotope for isotope in isotopes if isotope.abundance]
    lightest, heaviest = round(min(found).mass), round(max(found).mass)
    _check_size((heaviest - lightest) ** 2)
    total = sum(isotope.abundance for isotope in found)
    pattern = np.zeros(heaviest - lightest + 1, np.complex128)
    for mass, abundance in found:
        pattern[round(mass) - lightest] += abundance / total * (1 + 1j * _TINY * mass)
    return pattern


def _combined(one: _Pattern, other: _Pattern) -> _Pattern:
    _check_size(len(one) * len(other))
    return np.convolve(one, other)


def _check_size(pairs: int) -> None:
    if pairs > _MOST_PAIRS:
        raise ModchemError("this molecule is too large for an isotope pattern")
