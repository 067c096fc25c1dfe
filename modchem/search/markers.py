"""The marker ions that a peptide should show, and their score against a peak list."""

from __future__ import annotations

import bisect
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from modchem.chemistry.formula import Formula
from modchem.chemistry.model import Chemistry, MarkerIon, cation_mass
from modchem.search.forms import Form


@dataclass(frozen=True, repr=False)
class MarkerPeak:
    """Where a marker ion should appear in one peptide's spectrum.

    Attributes:
        mz: The peak's m/z.
        residues: The residues that it is evidence for: its ``for`` attribute.
        label: Its label in a spectrum.
        is_loss: Whether it is the precursor after a neutral loss.
        bonus, penalty: What a match gains if the peak is there, and loses if it is not.
    """

    mz: float
    residues: str
    label: str
    is_loss: bool
    bonus: float
    penalty: float

    def __repr__(self) -> str:
        return (
            f"<MarkerPeak {self.label}{' (a loss)' if self.is_loss else ''} at m/z {self.mz:.4f}>"
        )


@dataclass(frozen=True, repr=False)
class MarkerScore:
    """How well a spectrum shows a peptide's marker ions.

    Attributes:
        score: The bonuses less the penalties.
        scored: The one peak that earned a bonus for each set of residues.
        missed: The absent peaks that cost a penalty.
    """

    score: float
    scored: tuple[MarkerPeak, ...]
    missed: tuple[MarkerPeak, ...]

    def __repr__(self) -> str:
        found = ", ".join(peak.label for peak in self.scored) or "none"
        missed = ", ".join(peak.label for peak in self.missed) or "none"
        return f"<MarkerScore {self.score:g}: found {found}; missed {missed}>"


@dataclass(frozen=True)
class Precursor:
    """The ion that was fragmented, and how its spectrum was taken and is read."""

    mz: float
    charge: int
    hi_cid: bool
    average: bool


def expected_peaks(
    forms: Iterable[Form], precursor: Precursor, chemistry: Chemistry
) -> tuple[MarkerPeak, ...]:
    """The marker peaks of a peptide that is made of `forms`, in order of m/z."""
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
    """Score the `observed` m/z values for the `expected` peaks; see `SearchCycle.score_markers`."""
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
