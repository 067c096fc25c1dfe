"""Shifts as Unimod prints them, and small searches written as their engines' files."""

import functools
import tempfile
from pathlib import Path

import pytest
from pyteomics.mass import fast_mass

from modchem import Peptide, load, scan
from tests.laboratory import custom_text, make_folder

ACETYL, BIOTIN, CAM, CARBAMYL, GG = 42.010565, 226.077598, 57.021464, 43.005814, 114.042927
METHYL, DIMETHYL, TRIMETHYL, PROPIONYL = 14.01565, 28.0313, 42.04695, 56.026215
DEAMIDATED, AMMONIA, WATER, OXIDATION = 0.984016, 17.026549, 18.010565, 15.994915
TMT, HEXNAC, PHOSPHO = 229.162932, 203.079373, 79.966331
LYS4, LYS6, LYS8, ARG10 = 4.025107, 6.020129, 8.014199, 10.008269
N15, O18 = 0.997035, 2.004246


def near(mass):
    return pytest.approx(mass, abs=5e-5)


def gain(peptide):
    """What a peptide weighs beyond its plain letters, by pyteomics."""
    return peptide.mass - fast_mass(peptide.sequence)


def problems(peptide):
    return [tag.problem for _, tag in peptide.modifications if tag.problem]


def read(text, engine=None, *fixed, **options):
    return Peptide.parse(text, engine, fixed=fixed, **options)


def scanned(tmp_path, text):
    path = tmp_path / "search.txt"
    path.write_text(text)
    return scan(path)


def comet(tmp_path, *variable, **fixed):
    """Each variable one is ``MASS RESIDUES``, or the whole of Comet's value."""
    keys = {"K": "K_lysine", "C": "C_cysteine", "N": "N_asparagine", "R": "R_arginine"}
    keys |= {"n": "Nterm_peptide", "protein_n": "Nterm_protein", "Q": "Q_glutamine"}
    lines = ["# comet_version 2023.01 rev. 2"]
    for number, value in enumerate(variable, 1):
        rest = " 0 3 -1 0 0 0.0" if value.count(" ") == 1 else ""
        lines.append(f"variable_mod0{number} = {value}{rest}")
    lines += [f"add_{keys[site]} = {mass}" for site, mass in fixed.items()]
    return scanned(tmp_path, "\n".join(lines) + "\n")


@functools.cache
def laboratory(*mods, **sections):
    with tempfile.TemporaryDirectory() as folder:
        return load(make_folder(Path(folder), custom_text("".join(mods), **sections)))
