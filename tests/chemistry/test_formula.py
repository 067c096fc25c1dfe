import contextlib
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyteomics import mass

import modchem
from modchem import Formula, ModchemError
from modchem.errors import ParseError
from tests.laboratory import custom_text, make_folder


@pytest.mark.parametrize(
    ("composition", "spellings"),
    [
        (
            {"C": 2, "H": 3, "N": 1, "O": 1},
            ["C2 H3 N1 O1", "C2H3NO", "H(3) C(2) N O", "C 2 H 3 N 1 O 1", "CH3CNO"],
        ),
        (
            {"13C": 6, "C": -6},
            [
                "C-6 c6",
                "C(-6) 13C(6)",
                "(12)C -6 (13)C 6",
                "[13C6]C-6",
                "[13C6][12C-6]",
                "C\u22126\u00a0c6",
            ],
        ),
        (
            {"C": 3, "H": -1, "2H": 5, "O": 1},
            ["C3 O1 D5 H-1", "H(-1) 2H(5) C(3) O", "C3H-1[2H5]O", "C3H-1D5O"],
        ),
        ({"Co": 1}, ["Co", "Co1"]),
        ({"C": 1, "18O": 1}, ["C o", "C 18O"]),
        ({}, ["", "0", " ", "H1 H-1"]),
    ],
)
def test_equal_compositions_are_equal_in_every_spelling(composition, spellings):
    formulas = {Formula.parse(text) for text in spellings}
    assert [dict(formula.composition) for formula in formulas] == [composition]


@pytest.mark.parametrize("text", ["C2H3NO", "HPO3", "C3H5NOSe", "H-1Na", "C34H32FeN4O4", "BBr"])
def test_masses_agree_with_pyteomics(text):
    for average in (False, True):
        expected = mass.calculate_mass(formula=text, average=average)
        assert modchem.formula_mass(text, average) == pytest.approx(expected, abs=1e-6)


def test_masses_come_from_the_configurations_own_table(tmp_path):
    elements = (
        '<element symbol="O"><isotope mass="16.0" abund="0.75"/><isotope mass="18" '
        'abund="0.25"/></element>'
        '<element symbol="Fe2p"><isotope mass="55.5" abund="1"/></element>'
    )
    chemistry = modchem.load(make_folder(tmp_path, custom_text(elements=elements)))
    formula = pickle.loads(pickle.dumps(chemistry.formula("O2 Fe2p2")))
    assert (formula.mono_mass, formula.average_mass) == (143.0, 144.0)
    assert (Formula("O") + formula).mono_mass == 159.0
    assert Formula("O").on(chemistry.elements).mono_mass == 16.0


def test_a_term_is_read_in_its_place_however_it_was_read_before(tmp_path):
    assert Formula("H2 c6") == Formula({"H": 2, "13C": 6})
    with pytest.raises(ParseError, match="lower-case"):
        Formula("H2c6")
    own = "".join(
        f'<element symbol="{symbol}"><isotope mass="50" abund="1"/></element>'
        for symbol in ("C(13)", "Fe2p3")
    )
    chemistry = modchem.load(make_folder(tmp_path, custom_text(elements=own)))
    assert chemistry.formula("C1C(13)").mono_mass == 14 * 12
    assert chemistry.formula("C1 C(13)").mono_mass == 12 + 50
    with pytest.raises(ParseError, match='unknown element "p"'):
        chemistry.formula("Fe2p3")


def test_remembered_terms_are_bounded():
    for count in range(1, 20_000):
        assert modchem.formula_mass(f"C{count}") == 12 * count
    assert len(modchem.load().elements.known_terms) < 10_000


def test_arithmetic():
    water, oxygen = Formula("H2O"), Formula("O")
    assert 2 * water - oxygen == Formula("H4O") == sum([water, water, -oxygen])
    assert not water - water
    with pytest.raises(AttributeError):
        water.mono_mass = 1


@pytest.mark.parametrize(
    ("text", "underlined", "words"),
    [
        ("C2 Sn1", "Sn", '"S N" if you mean'),
        ("C2H3Cn", "Cn", "unknown element"),
        ("C2 Xx", "Xx", "unknown element"),
        ("c6h12o6", "c", "lower-case"),
        ("C2 na", "na", 'did you mean "Na"'),
        ("H P 03", "0", "zero typed"),
        ("C2H3N01", "0", "zero typed"),
        ("C H N 0", "0", "zero typed"),
        ("C2 H 3", "3", "no space"),
        ("H(3", "(", "expected an element"),
        ("99C(2)", "99C(2)", "no isotope 99"),
        ("C1.5", ".", "expected an element"),
        ("C99999999", "99999999", "limit"),
        ("C " * 2000, "C", "limit"),
    ],
)
def test_a_bad_formula_gets_a_caret(text, underlined, words):
    with pytest.raises(ParseError, match=words) as caught:
        Formula.parse(text)
    _, shown, carets = str(pickle.loads(pickle.dumps(caught.value))).split("\n")
    assert (
        "".join(char for char, mark in zip(shown, carets, strict=False) if mark == "^")
        == underlined
    )


ATOMS = st.sampled_from(["C", "13C", "H", "2H", "N", "15N", "O", "18O", "Co", "S", "Se", "Na"])


@given(st.dictionaries(ATOMS, st.integers(-99, 99)))
def test_every_spelling_reads_back(composition):
    formula = Formula(composition)
    for style in ("plain", "smconfig", "unimod", "psimod", "proforma"):
        assert Formula.parse(formula.spell(style)) == formula


@given(st.text("CHNOSecn0123-+()[] \u0663", max_size=14))
def test_any_text_raises_only_our_errors(text):
    with contextlib.suppress(ModchemError):
        assert isinstance(modchem.formula_mass(text), float)
