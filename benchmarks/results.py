"""Time and memory of `modchem peptide --input` on a generated DIA-NN report, against alphabase.

Usage: python benchmarks/results.py [ROWS]      (default: 1000000)

The report has the columns of DIA-NN 1.9's report.tsv, and each precursor in four runs. modchem
reads it, proves each m/z, and writes it back with all its added columns. alphabase reads it and
computes each m/z, and writes nothing. Each figure is a process of its own, start-up included: its
processor time and peak resident memory, as Linux reports them. The best of three is printed.
"""

from __future__ import annotations

import random
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from pyteomics import mass
from streaming import MODCHEM, measure

RUNS = 4
ALPHABASE = """
import sys, warnings
warnings.simplefilter("ignore")
from alphabase.peptide.precursor import update_precursor_mz
from alphabase.psm_reader import psm_reader_provider
table = update_precursor_mz(psm_reader_provider.get_reader("diann").import_file(sys.argv[1]))
assert len(table) == int(sys.argv[2]) and table.precursor_mz.min() > 100
"""
TEXT_COLUMNS = """File.Name Run Protein.Group Protein.Ids Protein.Names Genes Modified.Sequence
Stripped.Sequence Precursor.Id Precursor.Charge Precursor.Mz Q.Value MS2.Scan Fragment.Quant.Raw
Fragment.Correlations"""
NUMBER_COLUMNS = """PG.Quantity PG.Normalised PG.MaxLFQ Genes.Quantity Genes.Normalised
Genes.MaxLFQ Genes.MaxLFQ.Unique PEP Global.Q.Value Protein.Q.Value PG.Q.Value Global.PG.Q.Value
GG.Q.Value Translated.Q.Value Proteotypic Precursor.Quantity Precursor.Normalised Quantity.Quality
RT RT.Start RT.Stop iRT Predicted.RT Predicted.iRT Lib.Q.Value Lib.PG.Q.Value Ms1.Profile.Corr
Ms1.Area Ms1.Normalised Normalisation.Factor Evidence Spectrum.Similarity Averagine Mass.Evidence
CScore IM iIM Predicted.IM Predicted.iIM"""
RESIDUES = "AAAACDDDEEEEFFGGGGHIIILLLLLMNNPPPQQSSSSTTTVVVVWYY"  # roughly as in human proteins


def precursor(chance: random.Random) -> tuple[str, str, int, float]:
    """A tryptic peptide, plain and modified, with its charge and its m/z by pyteomics."""
    plain = "".join(chance.choices(RESIDUES, k=chance.randint(6, 24))) + chance.choice("KR")
    weight = mass.fast_mass(plain) + 57.021464 * plain.count("C")
    modified = plain
    if "M" in plain and chance.random() < 0.3:
        modified, weight = modified.replace("M", "M(UniMod:35)", 1), weight + 15.994915
    modified = modified.replace("C", "C(UniMod:4)")
    if chance.random() < 0.02:
        modified, weight = "(UniMod:1)" + modified, weight + 42.010565
    charge = chance.choice((2, 2, 3, 3, 4))
    return plain, modified, charge, weight / charge + 1.007276


def report(rows: int) -> Iterator[str]:
    """The lines of a report, in which a precursor's runs follow each other, as in DIA-NN's."""
    chance = random.Random(1)

    def numbers(count: int, separator: str) -> str:
        return separator.join(f"{chance.random() * 0.009:.6g}" for _ in range(count))

    fillers = [
        f"{numbers(6, ';')}\t{numbers(6, ';')}\t" + numbers(len(NUMBER_COLUMNS.split()), "\t")
        for _ in range(5000)
    ]
    yield "\t".join((TEXT_COLUMNS + " " + NUMBER_COLUMNS).split()) + "\n"
    for number in range(rows // RUNS):
        plain, modified, charge, mz = precursor(chance)
        protein = f"P{number // 25:05}"
        for run in range(RUNS):
            yield (
                f"D:\\raw\\run{run}.raw\trun{run}\t{protein}\t{protein}\t{protein}_HUMAN\t"
                f"G{protein}\t{modified}\t{plain}\t{modified}{charge}\t{charge}\t{mz:.4f}\t"
                f"{chance.random() * 0.009:.6g}\t{number}\t{chance.choice(fillers)}\n"
            )


def main(rows: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "report.tsv")
        with path.open("w", encoding="utf-8") as stream:
            stream.writelines(report(rows))
        print(f"{rows:,} rows, {path.stat().st_size / 10**6:.0f} MB")
        commands = {
            "modchem": (*MODCHEM, "peptide", "--input", path, "-o", path.with_name("out.tsv")),
            "alphabase": (sys.executable, "-c", ALPHABASE, path, str(rows // RUNS * RUNS)),
        }
        rounds = [{name: measure(*words) for name, words in commands.items()} for _ in range(3)]
    best = {name: min(figures[name] for figures in rounds) for name in commands}
    for name, (seconds, peak) in best.items():
        print(f"{name:10}{seconds:7.1f} s{peak:7.0f} MB")
    print(f"modchem takes {best['modchem'][0] / best['alphabase'][0]:.2f} of alphabase's time")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1_000_000)
