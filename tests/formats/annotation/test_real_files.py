"""Real files, the published schemas, and pyteomics and OpenMS as independent readers."""

import gzip
import io
import re
import warnings
from importlib import resources

import pytest
from lxml import etree

from .conftest import SAMPLES, sample


def contents(folder):
    paths = sorted(path for path in folder.iterdir() if path.suffix != ".json")
    assert paths
    return [gzip.decompress(p.read_bytes()) if p.suffix == ".gz" else p.read_bytes() for p in paths]


def real_mzidentml(shared):
    stacked = gzip.decompress((shared / "faults/msgf_many_mods.mzid.gz").read_bytes())
    return [*contents(shared / "engine-files/mzid"), stacked]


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


@pytest.mark.parametrize("replace", [False, True])
@pytest.mark.parametrize("terms", ["psimod", "psimod-site", "unimod"])
def test_mzidentml_gains_no_schema_errors(shared, annotated, terms, replace):
    schemas = {
        version: etree.XMLSchema(file=str(shared / "schemas" / f"mzIdentML{full}.xsd"))
        for version, full in {b"1.1": "1.1.0", b"1.1.1": "1.1.1", b"1.2": "1.2.0"}.items()
    }
    assert schema_errors(schemas[b"1.1"], (SAMPLES / "search.mzid").read_bytes()) == 0
    for data in [(SAMPLES / "search.mzid").read_bytes(), *real_mzidentml(shared)]:
        schema = schemas[re.search(rb'xmlns="[^"]*mzIdentML/([\d.]+)"', data)[1]]
        after, _ = annotated(data, terms=terms, replace=replace)
        assert schema_errors(schema, after) <= schema_errors(schema, data)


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


@pytest.mark.parametrize("replace", [False, True])
@pytest.mark.parametrize("terms", ["psimod", "psimod-site"])
def test_reports_gain_no_schema_errors(shared, annotated, terms, replace):
    schema = etree.XMLSchema(file=str(shared / "schemas/reportfile.xsd"))
    ours = (SAMPLES / "report.xml").read_bytes()
    assert schema_errors(schema, ours) == 0
    unimod = ours.replace(b"<ModAccession/>", b"<ModAccession>UNIMOD:21</ModAccession>")
    for data in [ours, unimod, *contents(shared / "engine-files/pride-report")]:
        after, _ = annotated(data, terms=terms, replace=replace)
        assert schema_errors(schema, after) <= schema_errors(schema, data)


def test_phenyx_carboxymethyl_is_a_conflict(shared, annotated):
    _, report = annotated((shared / "engine-files/mzid/v1.1_phenyx.mzid.gz").read_bytes())
    left = [(f.label, f.mass, f.status) for f in report.findings if f.outcome == "left"]
    assert left == [("Carboxymethyl", 57.02146, "conflict")]


def there_and_back(annotated, data, terms):
    there, _ = annotated(data, terms=terms, replace=True)
    return annotated(there, terms="unimod", replace=True)[0]


@pytest.fixture
def openms_peptides(tmp_path):
    openms = pytest.importorskip("pyopenms")

    def read(data):
        (tmp_path / "read.mzid").write_bytes(data)
        spectra = getattr(openms, "PeptideIdentificationList", list)()
        openms.MzIdentMLFile().load(str(tmp_path / "read.mzid"), [], spectra)
        return [hit.getSequence().toString() for spectrum in spectra for hit in spectrum.getHits()]

    return read


@pytest.mark.parametrize("terms", ["psimod", "psimod-site"])
def test_openms_reads_our_sample_after_psimod_and_back(annotated, openms_peptides, terms):
    end = "</SpectrumIdentificationItem>"  # OpenMS reads no match that lacks a score
    score = '<cvParam cvRef="PSI-MS" accession="MS:1002252" name="Comet:xcorr" value="3"/>'
    terminal = ('location="1"', 'location="0"')  # and no terminal modification on position 1
    text = sample("search.mzid", (end, score + end), terminal)
    first, _ = annotated(text.encode(), terms="unimod")
    assert openms_peptides(there_and_back(annotated, first, terms)) == [
        "AM(Oxidation)DLC(Carbamidomethyl)VEGR",
        ".(Gln->pyro-Glu)QDS(Phospho)LNEFYK",
    ]


@pytest.mark.parametrize("terms", ["psimod", "psimod-site"])
def test_openms_reads_real_files_alike_after_psimod_and_back(
    shared, annotated, openms_peptides, terms
):
    for data in real_mzidentml(shared):
        # Nameless masses get their terms first, and MetaMorpheus's wrong cvRef is mended.
        first, _ = annotated(data, terms="unimod", replace=True)
        expected = openms_peptides(first)
        assert expected
        assert openms_peptides(there_and_back(annotated, data, terms)) == expected


@pytest.mark.parametrize("terms", ["psimod", "psimod-site"])
def test_real_files_get_their_first_terms_back(shared, annotated, terms):
    tables = contents(shared / "engine-files/mztab") + contents(shared / "tables/casanovo")
    for data in real_mzidentml(shared) + tables:
        first, _ = annotated(data, terms="unimod", replace=True)
        back = there_and_back(annotated, first, terms)
        assert re.findall(rb"\w*MOD:\d+", back) == re.findall(rb"\w*MOD:\d+", first)
