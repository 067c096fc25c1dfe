import gzip
import io
import re

import pytest
from pyteomics import mztab

from .conftest import SAMPLES

# What mzTab 1.0 makes mandatory in a Summary Identification file with PSMs: the
# specification's section 6.2 and table 5.
METADATA = "mzTab-version mzTab-mode mzTab-type description ms_run[1]-location "
METADATA += "psm_search_engine_score[1] fixed_mod[1] variable_mod[1]"
COLUMNS = "sequence PSM_ID accession unique database database_version search_engine "
COLUMNS += "search_engine_score[1] modifications retention_time charge exp_mass_to_charge "
COLUMNS += "calc_mass_to_charge spectra_ref pre post start end"
SAMPLE = (SAMPLES / "search.pep.xml").read_text(encoding="utf-8")


def checked_rows(path):
    text = path.read_text(encoding="utf-8")
    table = mztab.MzTab(io.StringIO(text), table_format="dict")
    rows = table.spectrum_match_table["rows"]
    assert set(METADATA.split()) <= set(table.metadata)
    assert set(COLUMNS.split()) <= set(rows[0])
    assert not re.search(r"\t\t|\t\n", text)
    return rows


@pytest.fixture
def converted(convert, tmp_path):
    def run(data):
        (tmp_path / "in").write_bytes(data.encode() if isinstance(data, str) else data)
        path, warnings = convert("pepxml_to_mztab", tmp_path / "in")
        return checked_rows(path), warnings

    return run


def test_terms_masses_and_the_warning(converted):
    rows, warnings = converted(SAMPLE)
    assert [(row["PSM_ID"], row["accession"], row["modifications"]) for row in rows] == [
        (1, "PROT1", "2-MOD:00425,5-MOD:00397"),
        (1, "PROT2", "2-MOD:00425,5-MOD:00397"),
        (2, "PROT2", "0-MOD:00394"),
        (3, "PROT1", "5-CHEMMOD:+123.4567,11-UNIMOD:2016"),
        (4, "PROT3", None),
    ]
    engine = float(re.search(r'calc_neutral_pep_mass="(.*?)"', SAMPLE)[1])
    assert rows[0]["calc_mass_to_charge"] == pytest.approx(engine / 2 + 1.007276, abs=1e-5)
    observed = float(re.search(r'precursor_neutral_mass="(.*?)"', SAMPLE)[1])
    assert rows[0]["exp_mass_to_charge"] == pytest.approx(observed / 2 + 1.007276, abs=1e-5)
    assert len(warnings) == 1
    assert "TVFEGLNR disagrees with the engine's by -0.5000" in warnings[0]


def test_a_fixed_modification_that_the_hit_leaves_out(converted):
    assert converted(re.sub(r'<mod_aminoacid_mass position="5" mass="160[^>]*>', "", SAMPLE)) == (
        converted(SAMPLE)
    )


def test_runs_with_different_fixed_modifications(converted):
    run = re.search(r"<msms_run_summary.*</msms_run_summary>", SAMPLE, re.S)[0]
    other = run.replace("57.021464", "58.005479").replace("160.030649", "161.014664")
    mass = re.search(r'calc_neutral_pep_mass="(.*?)"', run)[1]
    other = other.replace(mass, f"{float(mass) + 0.984015:.6f}").replace("run1", "run2")
    rows, warnings = converted(SAMPLE.replace(run, run + other))
    assert [(row["spectra_ref"], row["modifications"]) for row in (rows[0], rows[5])] == [
        ("ms_run[1]:scan=1201", "2-MOD:00425,5-MOD:00397"),
        ("ms_run[2]:scan=1201", "2-MOD:00425,5-MOD:00399"),
    ]
    assert len(warnings) == 2


def test_a_residue_without_a_mass_and_a_tab_in_a_name(converted):
    rows, warnings = converted(SAMPLE.replace("TVFEG", "TVXEG").replace("PROT3", "a&#9;b"))
    assert (rows[-1]["calc_mass_to_charge"], rows[-1]["accession"]) == (None, "a b")
    assert converted(SAMPLE.replace("AMDL", "AXDL"))[0][0]["modifications"] == "5-MOD:00397"
    assert "without a mass" in warnings[0]


PYRO = """<aminoacid_modification aminoacid="Q" massdiff="-17.026549" mass="111.032029"
    variable="Y" peptide_terminus="n"/>"""


@pytest.mark.parametrize(
    ("old", "new", "written"),
    [
        ("PROT3", "=1+1", "\t'=1+1\t"),
        ('"2e-05"', '"nan"', "\t3.5\tNaN\t"),
        ('"2e-05"', '"inf"', "\t3.5\tINF\t"),
        ('"2e-05"', '"-2" type="float"', "\t3.5\t-2\t"),
        ("/data/run1", "run 1", "\tfile:run%201.mzML\n"),
        ("/data/run1", r"C:\data\run1", "\tfile:///C:/data/run1.mzML\n"),
        ('start_scan="1350"', 'start_scan="0"', "\tms_run[1]:query=2\t"),
        ("<terminal_", PYRO + "<terminal_", "-site\tN-term Q\n"),
        ("<modification_info>", '<modification_info mod_nterm_mass="0">', "\t2-MOD:00425,5-"),
        ("</search_summary>", '</search_summary><search_summary search_engine="B"/>', "Comet + B:"),
    ],
)
def test_other_producers_layouts(converted, tmp_path, old, new, written):
    converted(SAMPLE.replace(old, new))
    assert written in (tmp_path / "out").read_text(encoding="utf-8")


def test_an_unreadable_hit_is_named(converted):
    with pytest.raises(SystemExit, match=r"in: run1\.1422\.1422\.3: position 40"):
        converted(SAMPLE.replace('position="11"', 'position="40"'))


def test_gzip_and_other_encodings(converted):
    assert converted(gzip.compress(("\n" + SAMPLE).encode("utf-16"))) == converted(SAMPLE)


def test_real_files_convert(shared, convert):
    sources = [p for p in (shared / "engine-files/pepxml").iterdir() if p.suffix != ".json"]
    for source in sources:
        path, warnings = convert("pepxml_to_mztab", source)
        data = (
            gzip.decompress(source.read_bytes()) if source.suffix == ".gz" else source.read_bytes()
        )
        assert len({row["PSM_ID"] for row in checked_rows(path)}) == data.count(b"<search_hit ")
        # That one file's own masses all lack their water.
        assert all("+18.01" in line and "protk" in source.name for line in warnings)


@pytest.mark.filterwarnings("ignore")
def test_pyopenms_loads_the_output(shared, convert):
    pyopenms = pytest.importorskip("pyopenms")
    sources = [p for p in (shared / "engine-files/pepxml").iterdir() if p.suffix != ".json"]
    for source in [SAMPLES / "search.pep.xml", *sources]:
        path, _ = convert("pepxml_to_mztab", source, "out.mzTab")
        pyopenms.MzTabFile().load(str(path))
        path.write_text(path.read_text().replace("MTD\tmzTab-type\t", "MTD mzTab-type "))
        with pytest.raises(RuntimeError):  # so it does read the file
            pyopenms.MzTabFile().load(str(path))
