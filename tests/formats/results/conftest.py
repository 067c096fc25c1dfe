import pytest
from pyteomics import mass

import modchem

PROTON = 1.00727646688
# Unimod's masses
CAM, OXIDATION, ACETYL, PHOSPHO = 57.021464, 15.994915, 42.010565, 79.966331
TMT, LYS8, ARG10 = 229.162932, 8.014199, 10.008269


def weigh(sequence, *shifts):
    """By pyteomics."""
    return mass.fast_mass(sequence) + sum(shifts)


@pytest.fixture
def write(tmp_path):
    def write_rows(*rows, name="results.tsv"):
        path = tmp_path / name
        path.write_text("".join("\t".join(map(str, row)) + "\n" for row in rows), "utf-8")
        return path

    return write_rows


@pytest.fixture
def read(write):
    """The table of these rows, and its rows as a list."""

    def read_rows(*rows, **options):
        table = modchem.read_results(write(*rows), **options)
        return table, list(table)

    return read_rows
