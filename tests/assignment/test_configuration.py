"""A laboratory's own modifications, and a curator's pins."""

import pytest

import modchem
from modchem import Formula, ModchemError, assign
from modchem.assignment import load_overrides

CUSTOM = """<configurations><config id="default"><modifications>
<mod id="house-alk" name="House alkylation" abbrev="hA" type="any" formula="C2 H3 N O">
  <site aa="C"/></mod>
<mod id="probe" name="Probe X" type="variable" formula="C21 H19 N7 O9"><site aa="Y"/></mod>
<mod id="Ethylated" name="Ethylated lysine" type="variable" formula="C2 H4"><site aa="K"/></mod>
<mod id="CAM" name="Not the usual" type="variable" formula="O"><site aa="M"/></mod>
<mod id="isob" name="Isobutyrylation" type="variable" formula="C4 H6 O"><site aa="K"/></mod>
<mod id="aryl" name="House aryl" type="variable" formula="C6 H4"><site aa="S"/></mod>
<mod id="heavy-pair" name="Heavy pair" type="fixed">
  <site aa="K" formula="C-6 c6 N-2 n2"/><site aa="R" formula="C-6 c6 N-4 n4"/></mod>
</modifications></config></configurations>"""


@pytest.fixture(scope="module")
def laboratory(tmp_path_factory):
    from click.testing import CliRunner

    from modchem.cli import main

    folder = tmp_path_factory.mktemp("laboratory")
    assert CliRunner().invoke(main, ["init", str(folder)]).exit_code == 0
    (folder / "smconfig.custom.xml").write_text(CUSTOM)
    return modchem.load(folder)


@pytest.mark.parametrize(
    ("label", "evidence", "name"),
    [
        ("house-alk", {}, "Carbamidomethyl"),
        ("House alkylation (C)", {"mass": "57.02"}, "Carbamidomethyl"),
        ("hA", {}, "Carbamidomethyl"),
        ("Ethylated lysine", {}, "Ethyl"),
        ("CAM", {}, "Oxidation"),
        ("CAM", {"mass": "57.0215"}, "Carbamidomethyl"),
        ("CAM", {"residues": "C"}, "Carbamidomethyl"),
        ("heavy-pair", {"residues": "R"}, "Label:13C(6)15N(4)"),
        ("N-15", {"residues": "H"}, "Label:15N(3)"),
    ],
)
def test_own_names_get_terms_from_their_formulas(laboratory, label, evidence, name):
    assert assign(label, chemistry=laboratory, **evidence).unimod.name == name


def test_own_names_mean_nothing_elsewhere_and_are_checked(laboratory):
    assert assign("house-alk").status == "unknown"
    assert assign("house-alk", mass="58.005", chemistry=laboratory).status == "conflict"
    assert assign("heavy-pair", chemistry=laboratory).status == "ambiguous"
    assert assign("house-alk", chemistry=laboratory).site_terms["C"].accession == "MOD:01060"
    assert assign("Acetyl", chemistry=laboratory).sites == ()


@pytest.mark.parametrize("evidence", [{"label": "Probe X"}, {"mass": "513.1244", "residues": "Y"}])
def test_a_reagent_that_no_ontology_has_gets_no_neighbour(laboratory, evidence):
    found = assign(chemistry=laboratory, **evidence)
    assert (found.status, found.name, found.formula) == (
        "assigned",
        "Probe X",
        Formula("C21H19N7O9"),
    )
    assert (found.unimod, found.psimod) == (None, None)


@pytest.mark.parametrize(("label", "isomer"), [("isob", "Butyryl"), ("aryl", "Ser->Tyr")])
def test_a_definition_does_not_become_an_isomer(laboratory, label, isomer):
    found = assign(label, chemistry=laboratory)
    assert (found.formula, found.unimod, found.psimod) == (assign(isomer).formula, None, None)


@pytest.fixture
def pins(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "pins.tsv").write_bytes(text.encode(encoding))
        return tmp_path / "pins.tsv"

    return write


def test_pins(pins):
    rows = "label\taccession\tresidues\n# a note\nTMT\tUNIMOD:737\n42\tunimod:37\tK\n*\tMOD:00719\n"
    overrides = load_overrides(pins(rows))
    assert assign("tmt", overrides=overrides).name == "TMT6plex"
    assert assign("TMT", accession="UNIMOD:739", overrides=overrides).name == "TMT6plex"
    assert assign(mass="42", residues="K", overrides=overrides).name == "Trimethyl"
    assert assign("unknown", mass="+42.00", residues="K", overrides=overrides).name == "Trimethyl"
    assert assign("K[+42.0]", overrides=overrides).name == "Trimethyl"
    assert assign("Acetyl", mass="42", residues="K", overrides=overrides).name == "Acetyl"
    assert assign(mass="42", residues="0", overrides=overrides).name == "Acetyl"
    assert assign("*", residues="M", overrides=overrides).psimod.accession == "MOD:00719"
    assert assign(mass="42", residues="K", accession="1", overrides=overrides).name == "Acetyl"
    assert assign("*", residues="MW", overrides=overrides).status == "conflict"
    assert assign("TMT").status == "ambiguous"


def test_a_pin_holds_only_where_it_covers_every_site(pins):
    overrides = load_overrides(pins("label\taccession\tresidues\nprobe\tUNIMOD:37\tK\n"))
    assert assign("probe", residues="K", overrides=overrides).name == "Trimethyl"
    for residues in ("SK", "S", None):
        assert assign("probe", residues=residues, overrides=overrides).status == "unknown"


def test_a_pin_settles_chemistry_that_cannot_be_read(pins):
    path = pins("label\taccession\nIsopropyl\tUNIMOD:1305\n")
    assert assign("Isopropyl", mass="42.047", residues="K", overrides=path).name == "Propyl"


def test_overrides_know_their_file(pins):
    path = pins("label\taccession\nTMT\tUNIMOD:737\n*\tUNIMOD:35\n")
    overrides = load_overrides(path)
    assert overrides.files == (str(path),)
    assert repr(overrides) == f"<Overrides: 2 pins from {path}>"


def test_a_pin_that_contradicts_the_mass_is_reported(pins):
    found = assign("TMT", mass="304.2071", overrides=pins("label\taccession\nTMT\tUNIMOD:737\n"))
    assert found.status == "conflict"
    assert "pins.tsv:2" in found.reason


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Label;Accession\r\nµ-tag;UNIMOD:737\r\n", "cp1252"),
        ('Our pins\n\n"label","accession"\n"µ-tag", UNIMOD:737\n\n', "utf-8-sig"),
        ("ACCESSION\tLABEL\rUNIMOD:737\tµ-tag", "utf-16"),
    ],
)
def test_pins_as_people_save_them(pins, text, encoding):
    assert assign("µ-tag", overrides=pins(text, encoding)).name == "TMT6plex"


@pytest.mark.parametrize(
    ("rows", "line", "said"),
    [
        ("a\tUNIMOD:99999", 2, "not a current term"),
        ("a\tMOD:00427", 2, "with a composition"),
        ("\tUNIMOD:1", 2, "no label"),
        ("a\tUNIMOD:1\tK?", 2, "site"),
        ("a\tUNIMOD:1\nA\tUNIMOD:35", 3, "already pinned"),
    ],
)
def test_bad_pins_give_their_line(pins, rows, line, said):
    with pytest.raises(ModchemError, match=said) as caught:
        load_overrides(pins(f"label\taccession\tresidues\n{rows}\n"))
    assert caught.value.place.line == line


def test_pins_need_both_columns(pins):
    with pytest.raises(ModchemError, match="label and accession"):
        load_overrides(pins("label\tmass\nTMT\t229\n"))
