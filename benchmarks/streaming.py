"""Time and memory of scan and annotate on large generated files, against pyteomics.

Usage: python benchmarks/streaming.py [MEGABYTES ...]      (default: 100 1000)

Each figure is a process of its own, start-up included: its processor time and peak resident
memory, as Linux reports them. pyteomics reads every PSM of the smallest size only, in its fastest
mode (no index, no references resolved). Files are made in the temporary folder, then deleted.
"""

from __future__ import annotations

import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

SAMPLES = Path(__file__).parents[1] / "examples" / "samples"
MODCHEM = [sys.executable, "-m", "modchem"]
PYTEOMICS = {
    "mzIdentML": """
import gzip, importlib.resources, sys
from psims.controlled_vocabulary import ControlledVocabulary
from pyteomics import mzid
obo = importlib.resources.files("psims.controlled_vocabulary.vendor") / "psi-ms.obo.gz"
cv = ControlledVocabulary.from_obo(gzip.open(obo), import_resolver=lambda url: None)
options = dict(cv=cv, read_schema=False, use_index=False, retrieve_refs=False)
assert sum(1 for _ in mzid.MzIdentML(sys.argv[1], **options)) > 100
""",
    "pepXML": """
import sys
from pyteomics import pepxml
assert sum(1 for _ in pepxml.PepXML(sys.argv[1], read_schema=False, use_index=False)) > 100
""",
}

UNKNOWN = '<cvParam cvRef="PSI-MS" accession="MS:1001460" name="unknown modification"/>'
PEPTIDE = f"""\
    <Peptide id="P{{n}}">
      <PeptideSequence>{{sequence}}</PeptideSequence>
      <Modification location="{{at}}" monoisotopicMassDelta="{{mass}}">
        {UNKNOWN}
      </Modification>
    </Peptide>
"""
EVIDENCE = '    <PeptideEvidence id="E{n}" peptide_ref="P{n}" dBSequence_ref="prot1" pre="K"/>\n'
RESULT = """\
        <SpectrumIdentificationResult id="R{n}" spectrumID="scan={n}" spectraData_ref="spectra">
          <SpectrumIdentificationItem id="I{n}" rank="1" chargeState="2" passThreshold="true"
              experimentalMassToCharge="533.7368" peptide_ref="P{n}">
            <PeptideEvidenceRef peptideEvidence_ref="E{n}"/>
            <cvParam cvRef="PSI-MS" accession="MS:1002252" name="Comet:xcorr" value="3.5"/>
            <cvParam cvRef="PSI-MS" accession="MS:1002253" name="Comet:deltacn" value="0.4"/>
            <cvParam cvRef="PSI-MS" accession="MS:1002255" name="Comet:spscore" value="512"/>
          </SpectrumIdentificationItem>
        </SpectrumIdentificationResult>
"""
SHIFTS = {"C": "57.021464", "M": "15.994915", "S": "79.966331", "T": "79.966331"}


def peptides(count: int) -> Iterator[str]:
    chance = random.Random(1)
    for n in range(count):
        letters = chance.choices("ACDEFGHIKLMNPQRSTVWY", k=12)
        at, residue = chance.randrange(12), chance.choice("CMST")
        letters[at] = residue
        yield PEPTIDE.format(n=n, sequence="".join(letters), at=at + 1, mass=SHIFTS[residue])


def mzidentml(size: int) -> Iterator[str]:
    """Every PSM has a peptide of its own, and every peptide needs a term."""
    count = size // len(PEPTIDE + EVIDENCE + RESULT)
    head, mark, rest = (SAMPLES / "search.mzid").read_text("utf-8").partition("    <PeptideEvid")
    middle, end, tail = rest.partition("      </SpectrumIdentificationList>")
    yield head
    yield from peptides(count)
    yield from (EVIDENCE.format(n=n) for n in range(count))
    yield mark + middle
    yield from (RESULT.format(n=n) for n in range(count))
    yield end + tail


def pepxml(size: int) -> Iterator[str]:
    head, mark, rest = (SAMPLES / "search.pep.xml").read_text("utf-8").partition("    <spectrum_q")
    queries, end, tail = (mark + rest).partition("  </msms_run_summary>")
    yield head
    yield from (queries.replace("run1", f"r{n}") for n in range(size // len(queries)))
    yield end + tail


GENERATORS: dict[str, Callable[[int], Iterator[str]]] = {"mzIdentML": mzidentml, "pepXML": pepxml}


def measure(*command: str | Path) -> tuple[float, float]:
    """Seconds and megabytes."""
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"failed: {command}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main(sizes: list[int]) -> None:
    print(f"{'format':10}{'MB':>6}  {'task':10}{'seconds':>8}{'s/100 MB':>10}{'peak MB':>9}")
    for name, generate in GENERATORS.items():
        for size in sizes:
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder, "input")
                with path.open("w", encoding="utf-8") as stream:
                    stream.writelines(generate(size * 10**6))
                megabytes = path.stat().st_size / 10**6
                figures = {"scan": measure(*MODCHEM, "scan", path)}
                if name == "mzIdentML":
                    figures["annotate"] = measure(
                        *MODCHEM, "annotate", path, "-o", path.with_name("o")
                    )
                if size == min(sizes):
                    figures["pyteomics"] = measure(sys.executable, "-c", PYTEOMICS[name], path)
            for task, (seconds, peak) in figures.items():
                ratio = f"  {seconds / figures['scan'][0]:.1f} times scan" * (task == "pyteomics")
                print(
                    f"{name:10}{megabytes:6.0f}  {task:10}{seconds:8.2f}"
                    f"{seconds / megabytes * 100:10.2f}{peak:9.0f}{ratio}",
                    flush=True,
                )


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or [100, 1000])
