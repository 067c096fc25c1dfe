"""The marker ions that a peptide should show, and their score against a peak list."""

from __future__ import annotations

import bisect
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from modchem.chemistry.formula import Formula
from modchem.chemistry.model import Chemistry, MarkerIon, cation_mass
from modchem.chemistry.search.forms import Form


@dataclass(frozen=True)
class MarkerPeak:
    """Where a marker ion should appear. `residues` is its ``for`` attribute."""

    mz: float
    residues: str
    label: str
    is_loss: bool
    bonus: float
    penalty: float


@dataclass(frozen=True)
class MarkerScore:
    """`scored` has the one peak that counted for each set of residues; `missed`, the penalised."""

    score: float
    scored: tuple[MarkerPeak, ...]
    missed: tuple[MarkerPeak, ...]


@dataclass(frozen=True)
class Precursor:
    mz: float
    charge: int
    hi_cid: bool
    average: bool


def expected_peaks(
    forms: Iterable[Form], precursor: Precursor, chemistry: Chemistry
) -> tuple[MarkerPeak, ...]:
    peaks = (
        peak
        for form in dict.fromkeys(forms)
        for marker in _markers_of(form, chemistry)
        if precursor.hi_cid or not marker.hi_cid
        for peak in _peaks(marker, form, precursor, chemistry)
    )
    return tuple(sorted(dict.fromkeys(peaks), key=lambda peak: peak.mz))


def score_peaks(
    expected: Sequence[MarkerPeak], observed: Iterable[float], tolerance: float
) -> MarkerScore:
    peaks = sorted(observed)
    groups: dict[frozenset[str], list[MarkerPeak]] = {}
    for marker in expected:
        groups.setdefault(frozenset(marker.residues), []).append(marker)
    scored, missed = [], []
    for group in groups.values():
        if found := [marker for marker in group if _has_peak(peaks, marker.mz, tolerance)]:
            scored.append(max(found, key=lambda marker: marker.bonus))
        elif (worst := max(group, key=lambda marker: marker.penalty)).penalty:
            missed.append(worst)
    score = sum(marker.bonus for marker in scored) - sum(marker.penalty for marker in missed)
    return MarkerScore(float(score), tuple(scored), tuple(missed))


def _has_peak(peaks: Sequence[float], mz: float, tolerance: float) -> bool:
    index = bisect.bisect_left(peaks, mz - tolerance)
    return index < len(peaks) and peaks[index] <= mz + tolerance


def _markers_of(form: Form, chemistry: Chemistry) -> Iterator[MarkerIon]:
    """The last modification's markers replace the residue's; a swap only moves those."""
    letter = form.site.residue
    mods = [chemistry.modifications[key] for key in form.mods]
    mods = [mod for mod in mods if mod.marker_ions or not mod.swap]
    if not mods:
        yield from chemistry.amino_acids[letter].marker_ions if letter else ()
        return
    for marker in mods[-1].marker_ions:
        if "*" in marker.residues or (letter and letter.upper() in marker.residues.upper()):
            yield marker


def _peaks(
    marker: MarkerIon, form: Form, precursor: Precursor, chemistry: Chemistry
) -> Iterator[MarkerPeak]:
    def peak(mz: float, is_loss: bool) -> MarkerPeak:
        return MarkerPeak(mz, marker.residues, marker.label, is_loss, marker.bonus, marker.penalty)

    ion = marker.ion
    from_residue = ion is not None and marker.loss is None and not marker.absolute
    if from_residue and marker.residues[0].upper() == (form.site.residue or "").upper():
        ion = form.formula - chemistry.formula(marker.formula_text).labelled_like(form.grown)
    if ion is not None:
        yield peak(_mz(ion, precursor.average, chemistry), False)
    if marker.loss is not None:
        lost = marker.loss.labelled_like(form.formula).mass(precursor.average)
        yield peak(precursor.mz - lost / precursor.charge, True)


def _mz(ion: Formula, average: bool, chemistry: Chemistry) -> float:
    return ion.mass(average) + cation_mass(chemistry.elements, average)
