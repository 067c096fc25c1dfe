"""Sage's own core and the SDRF parser of sdrf-pipelines, given what is exported for them."""

import csv
import json
import shutil
import subprocess
import sysconfig

import pytest

from modchem import Peptide, export

PROTEIN = "MSDEAKQGCMR"  # two tryptic peptides
SAGE_SEARCHES = {
    "plain": (
        {"fixed": ["Carbamidomethyl@C"], "variable": ["Acetyl@*n", "pyroGlu", "Propionamide@C"]},
        """MSDEAK [Acetyl]-MSDEAK QGC[Carbamidomethyl]MR QGC[Propionamide]MR
        Q[Gln->pyro-Glu]GC[Carbamidomethyl]MR Q[Gln->pyro-Glu]GC[Propionamide]MR""",
    ),
    "labelled": (
        {"fixed": ["TMT10"], "variable": ["Acetyl@K", "Acetyl@*n"]},
        """[TMT6plex]-MSDEAK[TMT6plex] [TMT6plex]-MSDEAK[Acetyl] [Acetyl]-MSDEAK[TMT6plex]
        [Acetyl]-MSDEAK[Acetyl] [TMT6plex]-QGCMR""",
    ),
    "heavy": (
        {"fixed": ["Label:13C(6)15N(2)@K", "Amidated@Protein C-term"], "variable": ["GG@K"]},
        "MSDEAK[Label:13C(6)15N(2)] MSDEAK[Label:13C(6)15N(2)][GG] QGCMR-[Amidated]",
    ),
    "limited": (
        {"variable": ["Oxidation@M", "Phospho@S"], "max_variable": 1},
        "MSDEAK M[Oxidation]SDEAK MS[Phospho]DEAK QGCMR QGCM[Oxidation]R",
    ),
}


def digest_with_sage(settings):
    sage = pytest.importorskip("sagepy_connector")
    database = json.loads(settings)["database"]
    parameters = sage.py_database.PyParameters(
        bucket_size=8192,
        py_enzyme_builder=sage.py_database.PyEnzymeBuilder(0, 5, 30, "KR", "P", True, False),
        peptide_min_mass=100.0,
        peptide_max_mass=5000.0,
        min_ion_index=2,
        static_mods=sage.py_modification.py_validate_mods(database["static_mods"]),
        variable_mods=sage.py_modification.py_validate_var_mods(database["variable_mods"]),
        max_variable_mods=database["max_variable_mods"],
        decoy_tag="rev_",
        generate_decoys=False,
        fasta=f">protein\n{PROTEIN}\n",
    )
    return sorted((peptide.monoisotopic, peptide.sequence) for peptide in parameters.digest())


@pytest.mark.parametrize("name", SAGE_SEARCHES)
def test_sage_digests_a_protein_into_the_forms_that_were_asked_for(name):
    chosen, forms = SAGE_SEARCHES[name]
    wanted = sorted(
        (peptide.mass, peptide.sequence) for peptide in map(Peptide.parse, forms.split())
    )
    found = digest_with_sage(export("sage", **chosen).text)
    # Sage weighs in single precision.
    assert found == [(pytest.approx(mass, abs=0.001), sequence) for mass, sequence in wanted]


SAMPLE = {
    "source name": "S1",
    "characteristics[organism]": "Homo sapiens",
    "assay name": "run 1",
    "comment[label]": "label free sample",
    "comment[data file]": "a.raw",
    "comment[fraction identifier]": "1",
    "comment[technical replicate]": "1",
    "comment[cleavage agent details]": "NT=Trypsin;AC=MS:1001251",
    "comment[proteomics data acquisition method]": "NT=Data-Dependent Acquisition",
    "factor value[organism]": "Homo sapiens",
}


def test_sdrf_pipelines_reads_the_same_modifications(tmp_path):
    program = shutil.which("parse_sdrf", path=sysconfig.get_path("scripts"))
    if program is None:
        pytest.skip("needs sdrf-pipelines")
    variable = ["Phospho@STY", "Acetyl@*n", "pyroGlu", "Carbamyl@N-term", "Amidated@Protein C-term"]
    headings, cells = export(
        "sdrf", fixed=["Carbamidomethyl@C"], variable=variable
    ).text.splitlines()
    rows = ("\t".join([*SAMPLE, headings]), "\t".join([*SAMPLE.values(), cells]))
    (tmp_path / "a.sdrf.tsv").write_text("\n".join(rows) + "\n")

    command = [program, "convert-openms", "--sdrf", "a.sdrf.tsv"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=120)

    (row,) = csv.DictReader((tmp_path / "openms.tsv").read_text().splitlines(), delimiter="\t")
    assert row["FixedModifications"] == "Carbamidomethyl (C)"
    assert set(row["VariableModifications"].split(",")) == {
        "Phospho (S)",
        "Phospho (T)",
        "Phospho (Y)",
        "Acetyl (Protein N-term)",
        "Gln->pyro-Glu (N-term Q)",
        "Carbamyl (N-term)",
        "Amidated (Protein C-term)",
    }
