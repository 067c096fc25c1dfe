"""The calls that a converter makes once for each PSM, and the cost of starting, against peers.

Usage: python benchmarks/calls.py [WORD ...]

It prints the table of docs/performance.md. With words, only the rows whose titles hold one.

Every timed call gets an input that it has not seen, and every result is checked against the
peer's. Times are processor times. The tools take turns in many short rounds, and each figure is
the best round, so other work on the machine changes them little.
"""

from __future__ import annotations

import compileall
import json
import math
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import pyopenms
import rustyms
from pyteomics import mass

import modchem
import smconfig

ROUNDS = 40
CALLS = 250  # in each round
STARTS = 11  # new processes for each tool
BATCH = 200_000
PEAKS = 8  # that pyOpenMS is asked for, which covers our default threshold for these peptides
SAME_MASS = 1e-4  # Da

RESIDUES = "ACDEFGHIKLMNPQRSTVWY"
# Each such residue is modified. MaxQuant leaves the fixed modification of C unwritten.
PROFORMA = {"C": "C[Carbamidomethyl]", "M": "M[Oxidation]"}
OPENMS = {"C": "C(Carbamidomethyl)", "M": "M(Oxidation)"}
MAXQUANT = {"M": "M(Oxidation (M))"}


class Timing(NamedTuple):
    """Seconds for modchem and for each peer. `goal` is the most of the first peer's time."""

    own: float
    peers: dict[str, float]
    goal: float


class Tool(NamedTuple):
    call: Callable[[Any], Any]
    inputs: Sequence[Any]


def sequences(count: int, seed: int) -> list[str]:
    """Distinct tryptic peptides of 7 to 25 residues, each with a methionine to modify."""
    generator = random.Random(seed)
    found: dict[str, None] = {}
    while len(found) < count:
        letters = generator.choices(RESIDUES, k=generator.randint(6, 24))
        letters[generator.randrange(len(letters))] = "M"
        found["".join(letters) + generator.choice("KR")] = None
    return list(found)


def spelt(peptides: Sequence[str], spellings: dict[str, str]) -> list[str]:
    table = str.maketrans(spellings)
    return [peptide.translate(table) for peptide in peptides]


def race(tools: dict[str, Tool]) -> tuple[dict[str, float], dict[str, list[Any]]]:
    """Each tool's seconds for one call, and its results."""
    best = dict.fromkeys(tools, math.inf)
    results: dict[str, list[Any]] = {name: [] for name in tools}
    for first in range(0, ROUNDS * CALLS, CALLS):
        for name, (call, inputs) in tools.items():
            part = inputs[first : first + CALLS]
            start = time.thread_time()
            found = [call(one) for one in part]
            best[name] = min(best[name], (time.thread_time() - start) / CALLS)
            results[name] += found
    return best, results


def check(peer: str, ours: Sequence[float], theirs: Sequence[float], within: float) -> None:
    error = max(abs(one - other) for one, other in zip(ours, theirs, strict=True))
    if not error <= within:
        raise SystemExit(f"{peer} differs from modchem by {error}")


def mass_race(ours: Tool, peers: dict[str, Tool], goal: float) -> Timing:
    seconds, results = race({"modchem": ours, **peers})
    for name in peers:
        check(name, results["modchem"], results[name], SAME_MASS)
    return Timing(seconds.pop("modchem"), seconds, goal)


def openms_mass(text: str) -> float:
    return pyopenms.AASequence.fromString(text).getMonoWeight()


def formula_masses() -> Timing:
    generator = random.Random(1)
    ranges = {"C": (30, 130), "H": (50, 210), "N": (8, 40), "O": (8, 45), "S": (1, 4)}
    found: dict[str, None] = {}
    while len(found) < ROUNDS * CALLS:
        found["".join(f"{atom}{generator.randint(*ends)}" for atom, ends in ranges.items())] = None
    texts = list(found)
    peers = {
        "pyteomics": Tool(lambda text: mass.calculate_mass(formula=text), texts),
        "pyOpenMS": Tool(lambda text: pyopenms.EmpiricalFormula(text).getMonoWeight(), texts),
    }
    return mass_race(Tool(modchem.formula_mass, texts), peers, 1 / 3)


def modified_peptides() -> Timing:
    plain = sequences(ROUNDS * CALLS, 2)
    texts = spelt(plain, PROFORMA)
    peers = {
        "rustyms": Tool(lambda t: rustyms.Peptidoform(t).formula()[0].monoisotopic_mass(), texts),
        "pyOpenMS": Tool(openms_mass, spelt(plain, OPENMS)),
    }
    return mass_race(Tool(lambda text: modchem.Peptide.parse(text).mass, texts), peers, 2)


def unnamed_engine() -> Timing:
    """Each tool has peptides of its own, so that neither can gain from what the other read."""
    plain = sequences(2 * ROUNDS * CALLS, 3)
    halves = {"modchem": plain[0::2], "with `engine`": plain[1::2]}
    unnamed, named = ([f"_{text}_" for text in spelt(half, MAXQUANT)] for half in halves.values())
    seconds, results = race(
        {
            "modchem": Tool(lambda text: modchem.Peptide.parse(text).mass, unnamed),
            "with `engine`": Tool(lambda text: modchem.Peptide.parse(text, "maxquant").mass, named),
        }
    )
    for name, half in halves.items():
        expected = list(map(openms_mass, spelt(half, {"M": OPENMS["M"]})))
        check("pyOpenMS", results[name], expected, SAME_MASS)
    return Timing(seconds.pop("modchem"), seconds, 2)


def isotope_patterns() -> Timing:
    """Both tools start from a peptide that they have parsed, and end with a list of peaks."""
    plain = sequences(ROUNDS * CALLS, 4)
    generator = pyopenms.CoarseIsotopePatternGenerator(PEAKS)

    def theirs(peptide: Any) -> list[tuple[float, float]]:
        peaks = peptide.getFormula().getIsotopeDistribution(generator).getContainer()
        return [(peak.getMZ(), peak.getIntensity()) for peak in peaks]

    own_peptides = list(map(modchem.Peptide.parse, spelt(plain, PROFORMA)))
    their_peptides = list(map(pyopenms.AASequence.fromString, spelt(plain, OPENMS)))
    seconds, results = race(
        {
            "modchem": Tool(modchem.Peptide.isotope_pattern, own_peptides),
            "pyOpenMS": Tool(theirs, their_peptides),
        }
    )
    for own, other in zip(results["modchem"], results["pyOpenMS"], strict=True):
        own = own[:PEAKS]
        # pyOpenMS spaces its later peaks evenly, and scales the peaks that it gives to sum to 1.
        check("pyOpenMS", [own[0].mz], [other[0][0]], SAME_MASS)
        check("pyOpenMS", _shares(own), _shares(other[: len(own)]), 0.003)
    return Timing(seconds.pop("modchem"), seconds, 10)


def _shares(peaks: Sequence[tuple[float, float]]) -> list[float]:
    total = sum(height for _, height in peaks)
    return [height / total for _, height in peaks]


def in_new_process(code: str) -> tuple[float, str]:
    """The processor time of a whole Python process, and what it printed."""
    # Threads that a library starts and leaves spinning would count as its time.
    quiet = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    before = _children_time()
    done = subprocess.run(
        [sys.executable, "-c", code], check=True, stdout=subprocess.PIPE, text=True, env=quiet
    )
    return _children_time() - before, done.stdout


def _children_time() -> float:
    if sys.platform == "win32":  # which does not count the time of child processes
        return time.perf_counter()
    import resource

    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def start_up(ours: str, theirs: str) -> Timing:
    """Each program prints one mass."""
    programs = {"modchem": ours, "pyOpenMS": theirs, "bare Python": "pass"}
    best, printed = dict.fromkeys(programs, math.inf), {}
    for _ in range(STARTS):
        for name, code in programs.items():
            seconds, printed[name] = in_new_process(code)
            best[name] = min(best[name], seconds)
    check("pyOpenMS", [float(printed["modchem"])], [float(printed["pyOpenMS"])], SAME_MASS)
    return Timing(best.pop("modchem"), best, 0.3)


def first_label() -> Timing:
    return start_up(
        'import modchem; print(modchem.assign("Oxidation (M)", mass=15.994919).mono_mass)',
        "import pyopenms; "
        'print(pyopenms.ModificationsDB().getModification("Oxidation (M)").getDiffMonoMass())',
    )


def first_mass() -> Timing:
    return start_up(
        'import modchem; print(modchem.Peptide.parse("PEM[Oxidation]K").mass)',
        'import pyopenms; print(pyopenms.AASequence.fromString("PEM(Oxidation)K").getMonoWeight())',
    )


TWO_BATCHES = """
import json, time
{imports}
texts = open({path!r}).read().split()
times = []
for part in texts[:{size}], texts[{size}:]:
    start = time.process_time()
    masses = {call}
    times.append((time.process_time() - start, list(masses[::100])))
print(json.dumps(times))
"""


def first_batch() -> Timing:
    """The first call in a new process, after the imports. A second batch gives the warm time."""
    plain = sequences(2 * BATCH, 5)
    tools = {
        "modchem": (PROFORMA, "from modchem import peptide_masses", "peptide_masses(part)"),
        "pyOpenMS": (
            OPENMS,
            "from pyopenms import AASequence; read = AASequence.fromString",
            "[read(text).getMonoWeight() for text in part]",
        ),
    }
    best: dict[str, float] = {}
    masses: dict[str, list[float]] = {}
    with tempfile.TemporaryDirectory() as folder:
        for name, (spellings, _, _) in tools.items():
            Path(folder, name).write_text("\n".join(spelt(plain, spellings)), encoding="utf-8")
        for _ in range(STARTS):
            for name, (_, imports, call) in tools.items():
                path = str(Path(folder, name))
                code = TWO_BATCHES.format(imports=imports, path=path, size=BATCH, call=call)
                batches = json.loads(in_new_process(code)[1])
                for key, (seconds, sample) in zip((name, f"{name}, warm"), batches, strict=True):
                    best[key], masses[key] = min(seconds, best.get(key, math.inf)), sample
    for state in "", ", warm":
        check("pyOpenMS", masses[f"modchem{state}"], masses[f"pyOpenMS{state}"], SAME_MASS)
    others = ("pyOpenMS", "pyOpenMS, warm", "modchem, warm")
    return Timing(best["modchem"], {name: best[name] for name in others}, 1 / 3)


ROWS = {
    "`formula_mass(text)`": formula_masses,
    "`Peptide.parse(text).mass`, modified": modified_peptides,
    "`isotope_pattern()`": isotope_patterns,
    "`parse` without `engine`, MaxQuant's notation": unnamed_engine,
    "a new process that assigns a label": first_label,
    "a new process that weighs a peptide": first_mass,
    f"the first batch of {BATCH:,} modified peptides": first_batch,
}


def shown(seconds: float) -> str:
    if seconds >= 1e-3:
        return f"{seconds * 1e3:.0f} ms"
    return f"{seconds * 1e6:.{0 if seconds >= 1e-5 else 1}f} µs"


def table(words: Sequence[str] = ()) -> Iterator[str]:
    """The lines of a Markdown table, each as soon as it is measured."""
    for package in (modchem, smconfig, pyopenms):  # as an installation would have
        compileall.compile_dir(Path(package.__file__).parent, quiet=2)
    yield "| call | modchem | compared with | our time over the first of those | goal |"
    yield "|---|---|---|---|---|"
    for title, measure in ROWS.items():
        if words and not any(word in title for word in words):
            continue
        own, peers, goal = measure()
        ratio = own / next(iter(peers.values()))
        others = "; ".join(f"{name} {shown(seconds)}" for name, seconds in peers.items())
        verdict = "met" if ratio <= goal else "**missed**"
        yield f"| {title} | {shown(own)} | {others} | {ratio:.2f} | {round(goal, 2):g}: {verdict} |"


if __name__ == "__main__":
    for line in table(sys.argv[1:]):
        print(line, flush=True)
