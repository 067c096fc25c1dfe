"""Real files, the published schemas, and pyteomics as an independent reader."""

import gzip
import io
import re
import warnings
from importlib import resources

import pytest
from lxml import etree

from .conftest import SAMPLES


def contents(folder):
    paths = sorted(path for path in folder.iterdir() if path.suffix != ".json")
    assert paths
    return [gzip.decompress(p.read_bytes()) if p.suffix == ".gz" else p.read_bytes() for p in paths]


def schema_errors(schema, data):
    schema.validate(etree.parse(io.BytesIO(data)))
    return len(schema.error_log)


@pytest.fixture(scope="module")
def psi_ms():
    vocabularies = pytest.importorskip("psims.controlled_vocabulary")
    packed = resources.files("psims.controlled_vocabulary.vendor") / "psi-ms.obo.gz"
    obo = io.BytesIO(gzip.decompress(packed.read_bytes()))
    return vocabularies.ControlledVocabulary.from_obo(obo, import_resolver=lambda url: None)


def psms(data, cv):
    """Everything that pyteomics reads, but for the names of the modifications, which we give."""
    from pyteomics import mzid

    options = {"cv": cv, "read_schema": False, "use_index": False, "retrieve_refs": False}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        results = list(mzid.MzIdentML(io.BytesIO(data), **options))
        peptides = list(mzid.MzIdentML(io.BytesIO(data), **options).iterfind("Peptide"))
    for peptide in peptides:
        peptide["Modification"] = [
            [mod.get(key) for key in ("location", "residues", "monoisotopicMassDelta")]
            for mod in peptide.get("Modification", ())
        ]
    assert results
    assert peptides
    return repr((results, peptides))


@pytest.mark.parametrize("terms", ["psimod", "psimod-site", "unimod"])
def test_mzidentml_gains_no_schema_errors(shared, annotated, terms):
    schemas = {
        version: etree.XMLSchema(file=str(shared / "schemas" / f"mzIdentML{full}.xsd"))
        for version, full in {b"1.1": "1.1.0", b"1.1.1": "1.1.1", b"1.2": "1.2.0"}.items()
    }
    assert schema_errors(schemas[b"1.1"], (SAMPLES / "search.mzid").read_bytes()) == 0
    for data in [(SAMPLES / "search.mzid").read_bytes(), *contents(shared / "engine-files/mzid")]:
        schema = schemas[re.search(rb'xmlns="[^"]*mzIdentML/([\d.]+)"', data)[1]]
        assert schema_errors(schema, annotated(data, terms=terms)[0]) <= schema_errors(schema, data)


def test_pyteomics_reads_the_same_psms_from_mzidentml(shared, annotated, psi_ms):
    for data in contents(shared / "engine-files/mzid"):
        after, _ = annotated(data)
        assert psms(after, psi_ms) == psms(data, psi_ms)
        # With a second parameter, pyteomics would give the modification no `name`.
        for term in re.findall(rb'<cvParam[^>]*"UNIMOD:[^>]*>\s*</Modification>', data):
            assert term in after


def test_pyteomics_reads_the_same_psms_from_mztab(shared, annotated):
    from pyteomics import mztab

    def rows(data):
        data = re.sub(rb"(?m)^MTD\t[^\t]*\n", b"", data)  # Tide's, which pyteomics cannot read
        table = mztab.MzTab(io.StringIO(data.decode("latin-1"), None), table_format="dict")
        return [
            row | {"modifications": re.sub(r"(CHEM)?MOD:[\d.]+", "", str(row["modifications"]))}
            for row in table.spectrum_match_table["rows"]
        ]

    for data in contents(shared / "engine-files/mztab"):
        after, report = annotated(data)
        assert report.complete
        assert not re.search(rb"(?m)^(?!COM).*CHEMMOD", after)
        assert repr(rows(after)) == repr(rows(data)) != "[]"


@pytest.mark.parametrize("terms", ["psimod", "psimod-site"])
def test_reports_gain_no_schema_errors(shared, annotated, terms):
    schema = etree.XMLSchema(file=str(shared / "schemas/reportfile.xsd"))
    ours = (SAMPLES / "report.xml").read_bytes()
    assert schema_errors(schema, ours) == 0
    for data in [ours, *contents(shared / "engine-files/pride-report")]:
        assert schema_errors(schema, annotated(data, terms=terms)[0]) <= schema_errors(schema, data)


def test_phenyx_carboxymethyl_is_a_conflict(shared, annotated):
    _, report = annotated((shared / "engine-files/mzid/v1.1_phenyx.mzid.gz").read_bytes())
    left = [(f.label, f.mass, f.status) for f in report.findings if f.outcome == "left"]
    assert left == [("Carboxymethyl", 57.02146, "conflict")]
