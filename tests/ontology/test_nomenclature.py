"""The tables of residues, sugars and kinds, held against the ontologies and the literature."""

from pathlib import Path

import pytest

import modchem
from modchem.chemistry.residue_names import STANDARD_RESIDUES
from modchem.files.rows import read_rows
from modchem.ontology import load_ontology, nomenclature
from modchem.ontology.nomenclature import is_kind, sugar_names
from modchem.peptides.notations.dialects import glycan_name

KINDS = read_rows(Path(nomenclature.__file__).with_name("kinds.tsv"))


@pytest.mark.parametrize("row", KINDS, ids=lambda row: row["kind"])
def test_each_example_is_real_and_of_just_its_own_kind(row):
    from_diann = row["example"] == "SILAC-K-H"
    assert from_diann or load_ontology().named(row["example"], "UNIMOD")
    assert [k["kind"] for k in KINDS if is_kind(row["example"], k["kind"])] == [row["kind"]]


def test_every_sugar_is_made_of_unimods_blocks():
    names = sugar_names("pGlyco", "letter", "labels", "beside", "ProForma")
    assert {block for blocks in names.values() for block in blocks.split()} == set(
        load_ontology().bricks
    )


def test_labels_proforma_and_pglyco_agree_on_a_glycan():
    """The disialylated biantennary glycan is UNIMOD:1408, at 2204.772441."""
    for label in ("Man3Gal2GlcNAc4Neu5Ac2", "Hex5HexNAc4SA2", "H5N4S2", "H(5)N(4)A(2)"):
        assert modchem.assign(label, residues="N").unimod.accession == "UNIMOD:1408"
    glycopeptide = modchem.Peptide.parse(f"AN[{glycan_name('H5N4A2')}]K")
    assert glycopeptide.mass - modchem.Peptide.parse("ANK").mass == pytest.approx(2204.772441)
    assert glycan_name("H5N4S2") is None  # S is not among pGlyco's letters


def test_a_group_that_glycans_carry_is_no_glycan_alone():
    assert modchem.assign("SA2", residues="N").status == "unknown"


def test_there_are_twenty_standard_residues():
    assert STANDARD_RESIDUES == "ACDEFGHIKLMNPQRSTVWY"
