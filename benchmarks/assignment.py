"""Start-up, repeated assignments and open-search shifts, against pyOpenMS in the same run."""

import compileall
import subprocess
import sys
import time
import timeit
from pathlib import Path

import numpy as np
import pyopenms

import modchem
import smconfig

STARTS = 7
SHIFTS = 1_000_000
PEER_SHIFTS = 20_000  # the peer takes one shift a call, so a sample gives its rate
TOLERANCE = 0.01

OURS = 'import modchem; assert modchem.assign("Oxidation (M)", mass=15.994919).psimod'
PEERS = 'import pyopenms; pyopenms.ModificationsDB().getModification("Oxidation (M)")'


def process_time(code: str) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, "-c", code], check=True)
    return time.perf_counter() - start


def start_up() -> None:
    for package in (modchem, smconfig, pyopenms):
        compileall.compile_dir(Path(package.__file__).parent, quiet=2)
    runs = [(process_time(OURS), process_time(PEERS)) for _ in range(STARTS)]
    ours, peers = (min(times) for times in zip(*runs, strict=True))
    print(
        f"new process, one label: {ours * 1e3:.0f} ms; pyOpenMS {peers * 1e3:.0f} ms; "
        f"ratio {ours / peers:.2f} (goal: at most 0.4)"
    )


def repeated() -> None:
    names = {"assign": modchem.assign, "label": "Oxidation (M)", "mass": "15.9949", "site": "M"}
    names["table"] = {("Oxidation (M)", "15.9949", "M"): None}

    def nanoseconds(statement: str) -> float:
        return (
            min(timeit.repeat(statement, globals=names, number=200_000, repeat=5)) / 200_000 * 1e9
        )

    ours = nanoseconds("assign(label, mass=mass, residues=site)")
    plain = nanoseconds("table[label, mass, site]")
    print(
        f"repeated assignment: {ours:.0f} ns; a dictionary look-up {plain:.0f} ns; "
        f"ratio {ours / plain:.1f}"
    )


def open_search() -> None:
    """Half the shifts lie near a real modification, and half anywhere."""
    random = np.random.default_rng(0)
    real = random.choice([15.9949, 57.0215, 79.9663, 0.984, 42.0106, -17.0265], SHIFTS // 2)
    shifts = np.concatenate([real, random.uniform(-150, 500, SHIFTS // 2)])
    shifts = random.permutation(shifts + random.normal(0, 0.002, SHIFTS))

    start = time.perf_counter()
    matches = modchem.match_shifts(shifts, TOLERANCE)
    ours = (time.perf_counter() - start) / SHIFTS

    database = pyopenms.ModificationsDB()
    anywhere = pyopenms.ResidueModification.TermSpecificity.NUMBER_OF_TERM_SPECIFICITY
    sample = shifts[:PEER_SHIFTS].tolist()
    start = time.perf_counter()
    for shift in sample:
        database.getBestModificationByDiffMonoMass(shift, TOLERANCE, "", anywhere)
    peers = (time.perf_counter() - start) / PEER_SHIFTS
    print(
        f"{SHIFTS:,} shifts, {np.count_nonzero(matches.count):,} matched: "
        f"{ours * 1e9:.0f} ns each, set-up included; pyOpenMS {peers * 1e9:,.0f} ns; "
        f"{peers / ours:.0f} times faster (goal: at least 20)"
    )


if __name__ == "__main__":
    start_up()
    repeated()
    open_search()
