import pickle

import pytest

from modchem import Formula, ModchemError, Site
from modchem.ontology import canonical_accession, load_ontology, xlmod_formula
from modchem.ontology.index import BUNDLED
from modchem.ontology.terms import known_formula

ONTOLOGY = load_ontology(BUNDLED)


@pytest.mark.parametrize(
    ("text", "accession"),
    [
        ("UniMod:35", "UNIMOD:35"),
        (" unimod: 035", "UNIMOD:35"),
        ("MOD:719", "MOD:00719"),
        ("MOD_00719", "MOD:00719"),
        ("XLMOD:2001", "XLMOD:02001"),
        ("RESID:AA0037", "MOD:00046"),
    ],
)
def test_accessions_in_any_spelling(text, accession):
    assert ONTOLOGY.get(text).accession == accession


@pytest.mark.parametrize(
    "text", ["", "35", "UNIMOD:", "UNIMOD:99999", "MS:1001460", "U:" + "9" * 5000]
)
def test_other_text_is_no_term(text):
    assert ONTOLOGY.get(text) is None


def test_only_ascii_digits_make_an_accession():
    assert canonical_accession("UNIMOD:\N{ARABIC-INDIC DIGIT THREE}") is None


def test_names_are_whole():
    assert ONTOLOGY.named("oxidation", "UNIMOD").accession == "UNIMOD:35"
    assert ONTOLOGY.named("Hydroxylation", "UNIMOD").accession == "UNIMOD:35"  # its interim name
    assert ONTOLOGY.named("O-phospho-L-serine", "MOD").accession == "MOD:00046"
    assert ONTOLOGY.named("DSS", "XLMOD").accession == "XLMOD:02001"
    assert ONTOLOGY.named("ox", "UNIMOD") is None
    assert ONTOLOGY.named("", "UNIMOD") is None


@pytest.mark.parametrize(
    ("accession", "stated"), [("MOD:00083", "C3H7"), ("MOD:00855", "C3H6"), ("MOD:01687", "C3H6")]
)
def test_charged_terms_have_the_neutral_delta(accession, stated):
    term = ONTOLOGY.get(accession)
    assert (term.charge, known_formula(term._row["formula"]), term.formula) == (
        1,
        Formula(stated),
        Formula("C3H6"),
    )
    assert ONTOLOGY.unimod_for(term).name == "Trimethyl"


def test_obsolete_terms_lead_to_their_successors():
    assert ONTOLOGY.current(ONTOLOGY.get("MOD:00412")).accession == "MOD:00425"
    assert ONTOLOGY.current(ONTOLOGY.get("MOD:01325")) is None


def test_a_wrong_cross_reference_makes_no_link():
    tmt = ONTOLOGY.get("MOD:01715")
    assert "UNIMOD:214" in tmt.xrefs
    assert [record.name for record in ONTOLOGY.linked(tmt)] == ["TMT6plex"]


def test_sites_and_their_groups():
    phospho = ONTOLOGY.get("UNIMOD:21")
    assert phospho.site_groups[:2] == ((Site("S"), Site("T")), (Site("Y"),))
    assert ONTOLOGY.get("UNIMOD:28").sites == (Site.parse("0:Q"),)
    assert ONTOLOGY.get("MOD:00034").origin == ("C", "C")


def test_bricks_and_linkers():
    assert ONTOLOGY.bricks["HexNAc"] == Formula("C8H13NO5")
    dss = ONTOLOGY.get("XLMOD:02001")
    assert (dss.formula, dss.properties["spacerLength"]) == (Formula("C8H10O2"), ("11.4",))
    assert xlmod_formula("13C2 D4 -H2 O") == Formula({"13C": 2, "2H": 4, "H": -2, "O": 1})
    with pytest.raises(ModchemError):
        xlmod_formula("197.03")


def test_terms_pickle():
    term = ONTOLOGY.get("UNIMOD:35")
    assert pickle.loads(pickle.dumps(term)) == term


def test_an_index_with_windows_line_ends_is_read(tmp_path):
    copy = tmp_path / "index.tsv"
    copy.write_bytes(BUNDLED.read_text(encoding="utf-8").replace("\n", "\r\n").encode())
    assert load_ontology(copy).versions == ONTOLOGY.versions


@pytest.mark.parametrize(
    "damage", [lambda b: b[:-500], lambda b: b.replace(b"O(1)", b"O"), lambda b: b""]
)
def test_a_damaged_index_is_refused(tmp_path, damage):
    copy = tmp_path / "index.tsv"
    copy.write_bytes(damage(BUNDLED.read_bytes()))
    with pytest.raises(ModchemError, match="ontology build"):
        load_ontology(copy)


@pytest.mark.parametrize(
    ("number", "site", "accession"),
    [
        (7, "0", None),  # Unimod's N-terminal deamidation is of F alone: no phenyllactic acid
        (7, "0:N", "MOD:00684"),
        (35, "1", None),
        (35, "1:M", "MOD:00719"),
        (35, "V", None),  # not the D-amino acid
        (35, "R", None),  # neither 3- nor 4-hydroxy
        (43, "Y", None),  # a HexNAc need not be GalNAc
        (425, "P", "MOD:00866"),  # no stereoisomer
        (54, "0", "MOD:00447"),
        (1253, "C", "MOD:02092"),
        (28, "0", "MOD:00040"),
    ],
)
def test_a_site_term_says_no_more_than_the_record_and_the_site(number, site, accession):
    term = ONTOLOGY.site_term(ONTOLOGY.get(f"UNIMOD:{number}"), Site.parse(site))
    assert (term and term.accession) == accession
