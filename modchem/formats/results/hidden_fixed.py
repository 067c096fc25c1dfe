"""Find the fixed modifications that an engine weighed, but did not write into its rows."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from modchem.assignment.catalogue import catalogue_of
from modchem.chemistry import Site
from modchem.chemistry.residue_names import STANDARD_RESIDUES
from modchem.formats.results.outlines import Reading
from modchem.ontology import load_ontology

N_TERM = "N-term"
USUAL_SITES = ("C", "K", "R", N_TERM)

_SITES = (*STANDARD_RESIDUES, N_TERM)
_MOST_SAMPLES = 400
_STRAYS = 0.02  # of a site's peptides may agree without it; any more, and it is not fixed
_CONSISTENT = 0.75  # of a site's peptides must agree with it; the others get a problem
_FEWEST_FOR_A_NEW_MASS = 3  # peptides; one or two would fit any mass
_LIGHTEST_ON_A_TERMINUS = 5  # Da; a constant offset below this is a proton, or a column's error

_ROUNDING = 0.005  # Da, on each site whose mass was typed with two decimals

_Floats = NDArray[np.float64]
_Choice = dict[str, tuple[str, float]]  # for each site, a name and its mass


class Sample(NamedTuple):
    """A peptide, and by how much the engine's mass exceeds ours."""

    reading: Reading
    difference: float
    tolerance: float


class Hidden(NamedTuple):
    """Fixed modifications as ``NAME@SITE``, and the share of samples that then agree."""

    specs: tuple[str, ...]
    share: float

    @property
    def merit(self) -> tuple[float, int]:
        """As a neutral mass, MH+ fits too if the N-terminus's label is a bare +230.17."""
        return round(self.share, 2), -sum(spec[0] in "+-" for spec in self.specs)


@functools.cache
def usually_fixed(site: str) -> Mapping[str, float]:
    """What searches fix on a site: each name with its mass."""
    meanings = catalogue_of(load_ontology()).common_on((Site.parse(site),), ("often", "sometimes"))
    return {meaning.name: meaning.formula.mono_mass for meaning in meanings}


def free_sites(reading: Reading, site: str) -> int:
    """How many such sites of a peptide have no modification."""
    return int(reading.outline.has_free_n_term) if site == N_TERM else reading.count_free(site)


def thinned(samples: Sequence[Sample]) -> Sequence[Sample]:
    """Enough of them, evenly spread."""
    return samples[:: 1 + len(samples) // _MOST_SAMPLES]


def find_hidden(samples: Sequence[Sample]) -> Hidden:
    """The one set of fixed modifications that makes the samples agree; none if there is no such.

    The usual ones are tried in every combination. One more site may take any mass.
    """
    wrong = [sample for sample in samples if abs(sample.difference) > sample.tolerance]
    if not wrong:
        return Hidden((), 1.0 if samples else 0.0)
    nothing = Hidden((), 1 - len(wrong) / len(samples))
    samples = thinned(samples)
    counts = {s: np.array([free_sites(one.reading, s) for one in samples], float) for s in _SITES}
    left = np.array([sample.difference for sample in samples])
    tolerances = np.array([sample.tolerance for sample in samples])
    agreed = np.abs(left) <= tolerances
    counts = {s: n for s, n in counts.items() if n.any() and agreed[n > 0].mean() <= _STRAYS}

    usual = max(
        _usual_set(counts, {site: usually_fixed(site) for site in USUAL_SITES}, left, tolerances),
        _rounded_set(counts, left, tolerances),
        key=lambda found: _agreeing(found, counts, left, tolerances),
    )
    chosen = {site: name for site, (name, _) in usual.items()}
    left = _without(usual, counts, left)
    if new := _new_mass({s: n for s, n in counts.items() if s not in chosen}, left, tolerances):
        chosen[new[0]] = f"{new[1]:+.4f}"
        left = left - counts[new[0]] * new[1]
    agreed = np.abs(left) <= tolerances
    if not chosen or any(agreed[counts[site] > 0].mean() < _CONSISTENT for site in chosen):
        return nothing
    return Hidden(tuple(f"{what}@{site}" for site, what in chosen.items()), float(agreed.mean()))


def _without(chosen: _Choice, counts: Mapping[str, _Floats], left: _Floats) -> _Floats:
    """What remains of each sample's difference once these modifications are fixed."""
    return left - sum(counts[site] * mass for site, (_, mass) in chosen.items())


def _agreeing(
    chosen: _Choice, counts: Mapping[str, _Floats], left: _Floats, tolerances: _Floats
) -> int:
    return int(np.count_nonzero(np.abs(_without(chosen, counts, left)) <= tolerances))


def _usual_set(
    counts: Mapping[str, _Floats],
    options: Mapping[str, Mapping[str, float]],
    left: _Floats,
    tolerances: _Floats,
) -> _Choice:
    """The smallest of the sets that most samples agree with; none if two are as good."""
    sites = [site for site in options if site in counts]
    sets = [
        {site: pair for site, pair in zip(sites, pairs, strict=True) if pair}
        for pairs in itertools.product(*([None, *options[site].items()] for site in sites))
    ]
    scores = [(_agreeing(one, counts, left, tolerances), -len(one)) for one in sets]
    best = max(scores)
    if scores.count(best) > 1:  # with one lysine in each peptide, its label may be the terminus's
        return {}
    return sets[scores.index(best)]


def _rounded_set(counts: Mapping[str, _Floats], left: _Floats, tolerances: _Floats) -> _Choice:
    """The usual ones, where the search was given some as 229.16. That is then their name."""
    sites = [site for site in USUAL_SITES if site in counts]
    wide = tolerances + _ROUNDING * sum(counts[site] for site in sites)
    near = _usual_set(counts, {site: usually_fixed(site) for site in sites}, left, wide)
    options = {
        site: {name: mass, f"{mass:.2f}": round(mass, 2)} for site, (name, mass) in near.items()
    }
    return _usual_set(counts, options, left, tolerances)


def _new_mass(
    counts: Mapping[str, _Floats], left: _Floats, tolerances: _Floats
) -> tuple[str, float] | None:
    """The one site, and the mass on it, that accounts for most of what is still `left`."""
    found = []
    already = np.count_nonzero(np.abs(left) <= tolerances)
    for site, count in counts.items():
        mass = float(np.median(left[count > 0] / count[count > 0]))
        gained = np.count_nonzero(np.abs(left - count * mass) <= tolerances) - already
        is_offset = site == N_TERM and abs(mass) < _LIGHTEST_ON_A_TERMINUS
        if gained >= _FEWEST_FOR_A_NEW_MASS and not is_offset and abs(mass) > 0.5:
            found.append((gained, site, mass))
    found.sort(reverse=True)
    if not found or (len(found) > 1 and found[0][0] == found[1][0]):
        return None
    return found[0][1:]
