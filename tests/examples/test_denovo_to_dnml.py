import shutil

import pytest
from lxml import etree
from pyteomics.mass import fast_mass

from .conftest import SAMPLES

OURS = [
    SAMPLES / "denovo" / name
    for name in ("result.lut", "pepnovo.txt", "pepnovo-plus.txt", "peaks.csv")
]
REAL = [
    "Qtof_ELVISLIVESK.lut",
    "PepNovoOutfile.out",
    "pepnovo_results.txt",
    "pepnovoplus_output.txt",
]
MASS = fast_mass("AVDESLCFK") + 57.021464


@pytest.fixture
def dnml(convert):
    def run(source):
        path, warnings = convert("denovo_to_dnml", source)
        assert warnings == []
        return etree.parse(path)

    return run


def masses(tree):
    return list(map(float, tree.xpath("//@calculatedMass")))


def test_lutefisk(dnml):
    tree = dnml(OURS[0])
    assert masses(tree) == pytest.approx([MASS] * 4, abs=0.05)
    assert tree.xpath("//Prediction[2]//Gap/@*") == ["216.1", "4", "NaN"]
    assert tree.xpath("//score[@name='fillings of gap 4']/@value") == ["D+T E+S"]
    assert tree.xpath("//Sequence/@confidence")[0] == "0.95"
    assert tree.xpath("//ModAminoAcid/@character") == ["C", "M", "J"]


def test_a_letter_without_its_table_has_no_mass(convert, tmp_path):
    path, warnings = convert("denovo_to_dnml", shutil.copy(OURS[0], tmp_path))
    assert etree.parse(path).xpath("//@calculatedMass")[3] == "NaN"
    assert "Lutefisk.residues" in warnings[0]


def test_lutefisk_residues_may_change_a_standard_letter(convert, tmp_path):
    (tmp_path / "Lutefisk.residues").write_text("K 156.1263 156.23 156 /dimethyl\n")
    path, _ = convert("denovo_to_dnml", shutil.copy(OURS[0], tmp_path))
    assert masses(etree.parse(path))[0] == pytest.approx(MASS + 28.0313, abs=0.05)


def test_pepnovo_1(dnml):
    tree = dnml(OURS[1])
    assert tree.xpath("//Sequence/*/@confidence")[:3] == ["NaN", "0.9", "0.85"]
    assert tree.xpath("//modificationName/text()") == ["Oxidation (M)", "Carbamidomethyl (C)"]
    assert tree.xpath("//@precursorMZ | //@precursorIntensity") == ["NaN", "NaN"]


def test_pepnovo_plus_gaps_add_up_to_the_precursor(dnml):
    tree = dnml(OURS[2])
    assert masses(tree)[:2] == pytest.approx([MASS] * 2, abs=0.002)
    assert tree.xpath("//Modification[Terminal/@front='true']/@name") == ["Acetyl (N-term)"]


def test_a_spectrums_title_is_kept_whole(dnml, tmp_path):
    (tmp_path / "in").write_text(OURS[2].read_text().replace("run1.310.310.2", "run #1, scan 310"))
    assert dnml(tmp_path / "in").xpath("//Spectrum/@fileName") == ["run #1, scan 310"]


def test_peaks(dnml):
    tree = dnml(OURS[3])
    assert masses(tree)[0] == pytest.approx(MASS, abs=1e-4)
    assert tree.xpath("//Prediction[2]//ModifiedAminoAcid/@confidence") == ["0.7", "0.8"]
    assert tree.xpath("//Spectrum/@scanId") == ["310", "455"]


def test_a_garbled_line_is_named(convert, tmp_path):
    (tmp_path / "in").write_text(OURS[2].read_text().replace("70.400", "x"))
    with pytest.raises(SystemExit, match='in:8: "x" is not a number'):
        convert("denovo_to_dnml", tmp_path / "in")


def test_dnml_validates(shared, dnml):
    schema = etree.XMLSchema(file=str(shared / "schemas/dnml.xsd"))
    for source in [*OURS, *(shared / "denovo" / name for name in [*REAL, "peaks-denovo.csv.gz"])]:
        tree = dnml(source)
        schema.assertValid(tree)
        assert set(tree.xpath("//modificationName/text()")) <= set(
            tree.xpath("//Modification/@name")
        )


def test_the_real_lutefisk_gap_offers_e_and_s(shared, dnml):
    path = "//Sequence[@sequence='ELVLSLL[216.0]VK']/../score[@name='fillings of gap 8']/@value"
    assert "E+S" in dnml(shared / "denovo" / REAL[0]).xpath(path)[0].split()


def test_dnmso_holds_the_sequence(convert):
    rdflib = pytest.importorskip("rdflib")
    graph = rdflib.Graph().parse(convert("denovo_to_dnml", OURS[1], "o.dnmso")[0], format="turtle")
    terms = rdflib.Namespace("https://github.com/savastakan/dnmso#")
    positions = sorted(
        (int(at), node) for node, at in graph.subject_objects(terms.positionInSequence)
    )
    kinds = [graph.value(node, rdflib.RDF.type).fragment for _, node in positions]
    assert kinds[:3] == ["Gap", "seAminoAcid", "seModAminoAcid"]
    assert set(map(str, graph.objects(None, terms["PSI-Mod-Ref"]))) == {"MOD:00425", "MOD:00397"}


def test_dnmso_uses_only_the_ontologys_terms(shared, convert):
    rdflib = pytest.importorskip("rdflib")
    known = {*rdflib.Graph().parse(shared / "schemas/dnmso.ttl").subjects(), rdflib.RDF.type}
    for source in [*OURS, *(shared / "denovo" / name for name in REAL)]:
        graph = rdflib.Graph().parse(
            convert("denovo_to_dnml", source, "o.dnmso")[0], format="turtle"
        )
        used = {term for triple in graph for term in triple if isinstance(term, rdflib.URIRef)}
        assert len(used) > 20
        assert used <= known
