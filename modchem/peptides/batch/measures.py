"""Mass, GRAVY and pI as integers that add up along a peptide, and back to numbers."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from modchem.chemistry import Chemistry, Traits
from modchem.peptides import properties
from modchem.peptides.batch.pieces import Bytes, Integers
from modchem.peptides.properties import Group
from modchem.peptides.structure import Molecule

Floats = NDArray[np.float64]
_Array = NDArray[Any]

_HALVINGS = 7  # of pH 0 to 16
_SETTLED = 1e-3  # a last step below this leaves an error below its square


class Measure(Protocol):
    lanes: int
    count_bits: int  # the sums of a row shorter than 2**count_bits bytes cannot overflow

    def __init__(self, chemistry: Chemistry) -> None: ...

    def of(self, molecule: Molecule) -> float:
        """The value for one peptide."""

    def encode(self, molecule: Molecule, length: int) -> Sequence[int] | None:
        """The addends of a peptide written in `length` characters; None if they do not fit."""

    def decode(self, sums: Integers) -> Floats:
        """The values; NaN sends a row to `of`."""


class Mass:
    lanes, count_bits = 1, 10
    _UNIT = 2.0**-33  # Da; which leaves room for a million
    _HEAVIEST = 200  # Da for each character of a probe, so under 1,000 for each byte of a row

    def __init__(self, chemistry: Chemistry) -> None:
        pass

    def of(self, molecule: Molecule) -> float:
        return molecule.mass

    def encode(self, molecule: Molecule, length: int) -> Sequence[int] | None:
        mass = self.of(molecule)
        return [round(mass / self._UNIT)] if abs(mass) < self._HEAVIEST * length else None

    def decode(self, sums: Integers) -> Floats:
        return np.asarray(sums[0] * self._UNIT, np.float64)


class AverageMass(Mass):
    def of(self, molecule: Molecule) -> float:
        return molecule.average_mass


class Gravy:
    """Hydropathy in thousandths, above the number of residues."""

    lanes, count_bits = 1, 16

    def __init__(self, chemistry: Chemistry) -> None:
        pass

    def of(self, molecule: Molecule) -> float:
        return properties.gravy(molecule)

    def encode(self, molecule: Molecule, length: int) -> Sequence[int] | None:
        values = properties.hydropathies(molecule)
        return [(round(1000 * math.fsum(values)) << self.count_bits) + len(values)]

    def decode(self, sums: Integers) -> Floats:
        residues = np.maximum(sums[0] & (2**self.count_bits - 1), 1)
        return np.asarray((sums[0] >> self.count_bits) / (1000 * residues), np.float64)


class IsoelectricPoint:
    """A byte for each terminus's kind of group, and one to count each kind of side group."""

    count_bits = 8
    _BYTES = 7  # of a lane; the first lane's eighth is the summer's own

    def __init__(self, chemistry: Chemistry) -> None:
        traits = [aa.traits for aa in chemistry.amino_acids.values()]
        for entries in properties.overriding_sites(chemistry).values():
            traits += [entry.traits(Traits()) for entry in entries]
        self._sides = list(dict.fromkeys(g for t in traits for g in properties.side_groups(t)))
        ends = [Group(t.pk_n_term, True) for t in traits if t.pk_n_term is not None]
        ends += [Group(t.pk_c_term, False) for t in traits if t.pk_c_term is not None]
        self._ends: list[Group | None] = [None, *dict.fromkeys(ends)][:256]
        self._end_constants = np.zeros(256)
        self._end_constants[1 : len(self._ends)] = [10**-g.pk for g in self._ends if g]
        self.lanes = -(-(len(self._sides) + 2) // self._BYTES)

    def of(self, molecule: Molecule) -> float:
        return properties.isoelectric_point(molecule)

    def encode(self, molecule: Molecule, length: int) -> Sequence[int] | None:
        n_term, sides, c_term = properties.ionisable_groups(molecule.chains[0], molecule.chemistry)
        if n_term not in self._ends or c_term not in self._ends:
            return None
        counts = [sides[group] for group in self._sides]
        fields = bytes([self._ends.index(n_term), self._ends.index(c_term), *counts])
        lanes = (fields[at : at + self._BYTES] for at in range(0, len(fields), self._BYTES))
        return [int.from_bytes(lane, "little") for lane in lanes]

    def decode(self, sums: Integers) -> Floats:
        by_lane = sums.astype("<i8", copy=False).view(np.uint8).reshape(self.lanes, -1, 8)
        fields = by_lane[:, :, : self._BYTES].transpose(0, 2, 1).reshape(-1, sums.shape[1])
        bases = (fields[0] != 0).view(np.uint8)
        counts: dict[float, Bytes] = {}  # an acid and a base of one pK lose their protons alike
        for group, count in zip(self._sides, fields[2:], strict=False):
            if count.any():
                counts[group.pk] = counts[group.pk] + count if group.pk in counts else count
                bases = bases + count if group.is_base else bases
        constants = np.empty((len(counts) + 2, len(bases)))
        weights = np.empty_like(constants)
        constants[:2] = weights[:2] = self._end_constants.take(fields[:2])
        for row, (pk, count) in enumerate(counts.items(), 2):
            constants[row] = 10**-pk
            np.multiply(count, 10**-pk, out=weights[row], dtype=np.float64)
        with np.errstate(all="ignore"):  # rows without a root become NaN
            return _solve(constants, weights, bases)


def _solve(constants: Floats, weights: Floats, bases: Bytes) -> Floats:
    """The pH where as many groups have lost their proton as there are bases.

    Halving and one step of Newton's method in single precision, then two steps in double.
    """
    rough = [array.astype(np.float32) for array in (constants, weights, bases)]
    protons = _halved(*rough)
    _newton_step(protons, *rough)
    protons = protons.astype(np.float64)
    _newton_step(protons, constants, weights, bases)
    step = _newton_step(protons, constants, weights, bases)
    return np.where(np.abs(step) < _SETTLED, -np.log10(protons), np.nan)


def _halved(constants: _Array, weights: _Array, bases: _Array) -> _Array:
    protons = np.full(len(bases), 1e-8, np.float32)
    lost = np.empty_like(constants)
    for halving in range(_HALVINGS):
        np.divide(weights, np.add(constants, protons, out=lost), out=lost)
        factor = 10 ** (4 / 2**halving)
        too_few = lost.sum(axis=0) > bases
        protons *= too_few * np.float32(factor - 1 / factor) + np.float32(1 / factor)
    return protons


def _newton_step(protons: _Array, constants: _Array, weights: _Array, bases: _Array) -> _Array:
    """Move `protons` in place, and return the step in its logarithm."""
    totals = constants + protons
    lost = weights / totals
    excess = lost.sum(axis=0) - bases
    lost /= totals
    step: _Array = excess / (lost.sum(axis=0) * protons)
    protons *= np.exp(step)
    return step
