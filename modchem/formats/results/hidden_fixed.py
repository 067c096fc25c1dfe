"""Find the fixed modifications that an engine weighed, but did not write into its rows."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from modchem.chemistry import Chemistry, Site
from modchem.formats.results.candidates import (
    SITES,
    TERMINI,
    fixable_sites,
    may_be_fixed,
    usually_fixed,
)
from modchem.peptides.batch.weigher import WeighedPeptide

_MOST_SAMPLES = 400
_PROBES, _SHORTLIST = 24, 500  # every set is tried on a few samples, and the best sets on all
_MOST_SETS = 400_000  # which bounds the memory that a vast configuration takes
_STRAYS = 0.02  # of a site's peptides may agree without it; any more, and it is not fixed
CONSISTENT = 0.75  # of a site's peptides must agree with it; the others get a problem
_FEWEST_FOR_A_RARE_ONE = 2  # peptides; one may just have omitted it
_FEWEST_FOR_A_NEW_MASS = 3  # peptides; one or two would fit any mass
_LIGHTEST = 0.5  # Da
_LIGHTEST_ON_A_TERMINUS = 5  # Da; a constant offset below this is a proton, or a column's error
_ROUNDING = 0.005  # Da, on each site whose mass was typed with two decimals

_Item = TypeVar("_Item")
_Count = Callable[[WeighedPeptide, Site], int]
_Options = Mapping[Site, Mapping[str, float]]  # for each site, names with their masses
_Choice = dict[Site, tuple[str, float]]  # for each site, one of those


class Sample(NamedTuple):
    """A peptide, and by how much the engine's mass exceeds ours."""

    peptide: WeighedPeptide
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


def thinned(items: Sequence[_Item], most: int = _MOST_SAMPLES) -> Sequence[_Item]:
    """Enough of them, evenly spread."""
    return items[:: 1 + len(items) // most]


def count_all(peptide: WeighedPeptide, site: Site) -> int:
    """How many such sites it has, with a tag or without."""
    letters = peptide.peptide.sequence
    if site.terminus:
        letters = letters[0] if site.terminus.is_n else letters[-1]
    return letters.count(site.residue) if site.residue else 1


def find_hidden(
    samples: Sequence[Sample], chemistry: Chemistry, count: _Count = WeighedPeptide.count_free
) -> Hidden:
    """The one set of fixed modifications that makes the samples agree; none if there is no such.

    `count` says how many of a peptide's sites would take one.
    """
    wrong = [sample for sample in samples if abs(sample.difference) > sample.tolerance]
    if not wrong:
        return Hidden((), 1.0 if samples else 0.0)
    fit = _Fit(thinned(samples), chemistry, count)
    # The usual sites are in most peptides, so theirs are found together, and the others in turn.
    usual = {s: names for s, names in fit.options.items() if usually_fixed(s) or s in TERMINI}
    while math.prod(len(names) + 1 for names in usual.values()) > _MOST_SETS:
        rare = [[(s, name) for name in usual[s] if name not in usually_fixed(s)] for s in usual]
        site, name = max(rare, key=len)[0]  # a laboratory's own definitions come last, and stay
        del usual[site][name]
    chosen = max(fit.best_set(usual), fit.rounded_set(usual), key=fit.agreeing)
    others = {site: names for site, names in fit.options.items() if site not in usual}
    while more := fit.best_addition(chosen, others, _FEWEST_FOR_A_RARE_ONE):
        chosen |= more
    chosen |= fit.best_addition(chosen, fit.new_masses(chosen), _FEWEST_FOR_A_NEW_MASS)
    if not chosen or not fit.bears_out(chosen):
        return Hidden((), 1 - len(wrong) / len(samples))
    specs = tuple(f"{name}@{site}" for site, (name, _) in chosen.items())
    return Hidden(specs, fit.agreeing(chosen) / len(fit.differences))


class _Fit:
    """The samples as arrays. `counts` has their sites, of each kind that may hide a mass."""

    def __init__(self, samples: Sequence[Sample], chemistry: Chemistry, count: _Count) -> None:
        self.differences = np.array([sample.difference for sample in samples])
        self.tolerances = np.array([sample.tolerance for sample in samples])
        agreed = np.abs(self.differences) <= self.tolerances
        self.counts, self.options = {}, {}
        for site in fixable_sites(chemistry):
            counts = np.array([count(sample.peptide, site) for sample in samples], float)
            if counts.any() and agreed[counts > 0].mean() <= _STRAYS:
                known = may_be_fixed(site, chemistry)
                self.counts[site] = counts
                self.options[site] = {name: known[name].mono_mass for name in known}

    def left(self, chosen: _Choice) -> np.typing.NDArray[np.float64]:
        """What remains of each sample's difference once these modifications are fixed."""
        fixed = sum(self.counts[site] * mass for site, (_, mass) in chosen.items())
        return np.asarray(self.differences - fixed)

    def agreeing(self, chosen: _Choice) -> int:
        return int(np.count_nonzero(np.abs(self.left(chosen)) <= self.tolerances))

    def bears_out(self, chosen: _Choice) -> bool:
        """Whether enough of the peptides with each chosen site now agree."""
        agreed = np.abs(self.left(chosen)) <= self.tolerances
        for site, (name, _) in chosen.items():
            if agreed[self.counts[site] > 0].mean() < CONSISTENT:
                return False
            is_rare = name in self.options[site] and name not in usually_fixed(site)
            carried = sum(self.counts[other] for other in chosen if chosen[other][0] == name)
            if is_rare and np.count_nonzero(agreed * carried) < _FEWEST_FOR_A_RARE_ONE:
                return False
        return True

    def best_set(self, options: _Options, rounding: float = 0.0) -> _Choice:
        """The smallest of the sets that most samples agree with; none if two are as good."""
        if not options:
            return {}
        counts = np.array([self.counts[site] for site in options])
        tolerances = self.tolerances + rounding * counts.sum(axis=0)
        grids = np.meshgrid(*([0.0, *names.values()] for names in options.values()))
        sets = np.column_stack([grid.ravel() for grid in grids])  # a row has each site's mass
        every = range(len(tolerances))
        for samples in thinned(every, _PROBES), every:
            off = np.abs(self.differences[samples] - sets @ counts[:, samples])
            agreeing = np.count_nonzero(off <= tolerances[samples], axis=1)
            scores = agreeing - np.count_nonzero(sets, axis=1) / (len(options) + 1)
            best = np.argsort(-scores)[:_SHORTLIST]
            sets, scores = sets[best], scores[best]
        if np.count_nonzero(scores == scores[0]) > 1:
            return {}  # with one lysine in each peptide, its label may be the terminus's
        return {
            site: (name, mass)
            for site, taken in zip(options, sets[0], strict=True)
            for name, mass in options[site].items()
            if mass == taken
        }

    def rounded_set(self, options: _Options) -> _Choice:
        """As `best_set`, where the search was given some as 229.16. That is then their name."""
        near = self.best_set(options, _ROUNDING)
        return self.best_set(
            {site: {f"{m:.2f}": round(m, 2), name: m} for site, (name, m) in near.items()}
        )

    def best_addition(self, chosen: _Choice, options: _Options, fewest: int) -> _Choice:
        """The one further modification that makes most samples agree, and at least `fewest`."""
        trials: list[_Choice] = []
        whole: dict[str, _Choice] = {}  # a definition on all its sites, as an ester on D and E
        for site in (site for site in options if site not in chosen):
            for name, mass in options[site].items():
                trials.append({site: (name, mass)})
                whole.setdefault(name, {})[site] = name, mass
        trials += (trial for trial in whole.values() if len(trial) > 1)
        scores = [(self.agreeing(chosen | trial), -len(trial)) for trial in trials]
        best = max(scores, default=(0, 0))
        if best[0] < self.agreeing(chosen) + fewest or scores.count(best) > 1:
            return {}
        return trials[scores.index(best)]

    def new_masses(self, chosen: _Choice) -> _Options:
        """For each site, the bare mass that would account for most of what is left."""
        left, found = self.left(chosen), {}
        for site, counts in self.counts.items():
            mass = float(np.median(left[counts > 0] / counts[counts > 0]))
            lightest = _LIGHTEST_ON_A_TERMINUS if site.terminus else _LIGHTEST
            if abs(mass) > lightest and site in SITES[:-1]:  # a constant offset is the N-terminus's
                found[site] = {f"{mass:+.4f}": mass}
        return found
