"""Batch masses and pI against pyOpenMS, pyteomics with its Cython add-on, and rustyms.

Usage: python benchmarks/peptides.py [COUNT]

Every tool starts from a list of strings in its own notation and ends with one number for each,
on one core. Tools take turns, and the figure is the best run, in processor time. A peer that
would take over `BUDGET` seconds is timed, and checked, on as many peptides as fit in that time.
"""

from __future__ import annotations

import statistics
import sys
import time
import tracemalloc
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
import pyopenms
import rustyms
from pyteomics import cmass, electrochem, mass

import modchem

BUDGET = 8.0
RESIDUES = b"ACDEFGHIKLMNPQRSTVWY"
# Residue -> its modification's Unimod title and formula. Each such residue is modified.
MODIFICATIONS = {"C": ("Carbamidomethyl", "C2H3NO"), "M": ("Oxidation", "O")}

Tool = Callable[[Sequence[str]], Sequence[float]]
Peers = dict[str, tuple[Tool, list[str]]]


def distinct_peptides(count: int) -> list[str]:
    random = np.random.default_rng(1)
    found: dict[str, None] = {}
    while missing := count - len(found):
        ends = np.cumsum(random.integers(7, 26, missing)).tolist()
        letters = random.choice(np.frombuffer(RESIDUES, np.uint8), ends[-1]).tobytes().decode()
        found.update(dict.fromkeys(letters[a:b] for a, b in zip([0, *ends], ends, strict=False)))
    return list(found)


def spelt(peptides: Sequence[str], pattern: str) -> list[str]:
    spellings = {
        ord(residue): pattern.format(residue=residue, name=name, prefix=name[:2].lower())
        for residue, (name, _) in MODIFICATIONS.items()
    }
    return [peptide.translate(spellings) for peptide in peptides]


def openms_masses(peptides: Sequence[str]) -> list[float]:
    read = pyopenms.AASequence.fromString
    return [read(peptide).getMonoWeight() for peptide in peptides]


def openms_pis(peptides: Sequence[str]) -> list[float]:
    read, pi = pyopenms.AASequence.fromString, pyopenms.IsoelectricPoint.computePI
    scale = pyopenms.ProteomicsPkaScale.BJELLQVIST
    return [pi(read(peptide), scale) for peptide in peptides]


def pyteomics_masses(peptides: Sequence[str]) -> list[float]:
    return list(map(cmass.fast_mass, peptides))


def pyteomics_modified_masses(peptides: Sequence[str]) -> list[float]:
    added = {name[:2].lower(): mass.calculate_mass(formula=f) for name, f in MODIFICATIONS.values()}
    return list(map(partial(cmass.fast_mass2, aa_mass=mass.std_aa_mass | added), peptides))


def pyteomics_pis(peptides: Sequence[str]) -> list[float]:
    pi = partial(
        electrochem.pI,
        precision_pI=1e-4,  # pyOpenMS's default
        pK=electrochem.pK_bjellqvist,
        pK_nterm=electrochem.pK_nterm_bjellqvist,
        pK_cterm=electrochem.pK_cterm_bjellqvist,
    )
    return list(map(pi, peptides))


def rustyms_masses(peptides: Sequence[str]) -> list[float]:
    return [rustyms.Peptidoform(peptide).formula()[0].monoisotopic_mass() for peptide in peptides]


# pyOpenMS has pK values of its own for an N-terminal C or R, so those rows cannot be compared.
OWN_CONSTANTS = {openms_pis: "CR"}


def timed(tool: Tool, peptides: Sequence[str], runs: int) -> tuple[float, Sequence[float]]:
    """Seconds for each peptide, and the results."""
    best = float("inf")
    for _ in range(runs):
        start = time.process_time()
        results = tool(peptides)
        best = min(best, time.process_time() - start)
    return best / len(peptides), results


def compare(ours: Tool, texts: list[str], peers: Peers, within: float) -> float:
    """Print each tool's time, and return how many times faster than the fastest peer we are."""
    own, expected = timed(ours, texts, 2)
    times, lines = {}, {}
    for name, (tool, peptides) in peers.items():
        estimate, _ = timed(tool, peptides[:2000], 2)
        part = peptides[: int(BUDGET / max(estimate, 1e-9))]
        for _ in range(5 if estimate * len(part) < 2 else 1):
            seconds, results = timed(tool, part, 1)
            times[name] = min(seconds, times.get(name, seconds))
            own = min(own, timed(ours, texts, 1)[0])
        errors = np.abs(np.subtract(results, expected[: len(part)]))
        errors = errors[[peptide[0] not in OWN_CONSTANTS.get(tool, "") for peptide in part]]
        if not errors.max() <= within:
            raise SystemExit(f"{name} differs from modchem by {errors.max()}")
        lines[name] = f"{len(errors):,} equal to {errors.max():.0e}"
    print(f"  {'modchem':10}{own * 1e9:10.0f} ns")
    for name, seconds in times.items():
        print(f"  {name:10}{seconds * 1e9:10.0f} ns {seconds / own:8.1f} x   {lines[name]}")
    return min(times.values()) / own


def growth(tool: Tool, peptides: list[str]) -> float:
    """The time for all peptides over the mean time for a tenth of them."""
    size = len(peptides) // 10
    tenths = [peptides[start : start + size] for start in range(0, 10 * size, size)]
    rounds = [
        (timed(tool, peptides, 1)[0], sum(timed(tool, t, 1)[0] for t in tenths) / 10)
        for _ in range(7)
    ]
    # Compared within each round, since a shared machine's speed drifts between them.
    return statistics.median(10 * whole / tenth for whole, tenth in rounds)


def working_memory(tool: Tool, peptides: list[str]) -> float:
    """MiB at the peak, beyond the result."""
    tracemalloc.start()
    tool(peptides)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return (peak - 8 * len(peptides)) / 2**20


def main(count: int) -> int:
    plain = distinct_peptides(count)
    proforma = spelt(plain, "{residue}[{name}]")
    masses, pis = modchem.peptide_masses, modchem.peptide_pis
    print(f"{count:,} distinct peptides of 7 to 25 residues")
    plain_peers = {
        "pyOpenMS": (openms_masses, plain),
        "pyteomics": (pyteomics_masses, plain),
        "rustyms": (rustyms_masses, plain),
    }
    modified_peers = {
        "pyOpenMS": (openms_masses, spelt(plain, "{residue}({name})")),
        "pyteomics": (pyteomics_modified_masses, spelt(plain, "{prefix}{residue}")),
        "rustyms": (rustyms_masses, proforma),
    }
    pi_peers = {"pyteomics": (pyteomics_pis, plain)}
    if hasattr(pyopenms, "IsoelectricPoint"):  # only in recent releases
        pi_peers["pyOpenMS"] = (openms_pis, plain)
    cases = [
        ("unmodified masses", masses, plain, plain_peers, 1e-4, 5),
        ("modified masses", masses, proforma, modified_peers, 1e-4, 3),
        ("pI", pis, plain, pi_peers, 1e-3, 20),
    ]
    met = True
    for title, tool, texts, peers, within, goal in cases:
        print(f"\n{title}")
        ratio, scaling = compare(tool, texts, peers, within), growth(tool, texts)
        print(f"  {ratio:.1f} times the fastest peer (goal {goal})")
        print(f"  ten times the input takes {scaling:.1f} times as long (goal 11)")
        print(f"  {working_memory(tool, texts):.1f} MiB of working memory")
        met = met and ratio >= goal and scaling <= 11
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if len(sys.argv) > 1 else 1_000_000))
