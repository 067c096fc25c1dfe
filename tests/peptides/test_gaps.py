import itertools

import pytest
from pyteomics.mass import std_aa_mass

from modchem import ModchemError, fill_gap
from modchem.peptides import gaps

LETTERS = "ACDEFGHKLMNPQRSTVWY"


def spelt(*arguments, **options):
    return [str(filling) for filling in fill_gap(*arguments, **options)]


def test_lutefisks_gap():
    assert spelt(216.0, 0.3) == ["D+T", "E+S", "C+L"]
    assert spelt(216.0, 0.3, fixed=["Carbamidomethyl@C"]) == ["D+T", "E+S"]


@pytest.mark.parametrize(
    ("mass", "tolerance"), [(57.0, 0.1), (128.08, 0.02), (341.2, 0.5), (385.2, 0.02)]
)
def test_against_trying_every_combination(mass, tolerance):
    errors = {
        "+".join(letters): error
        for count in range(1, 7)
        for letters in itertools.combinations_with_replacement(LETTERS, count)
        if (error := abs(sum(map(std_aa_mass.get, letters)) - mass)) <= tolerance
    }
    assert errors
    assert sorted(spelt(mass, tolerance, limit=1000)) == sorted(errors)
    best = [abs(filling.error) for filling in fill_gap(mass, tolerance, limit=3)]
    assert best == pytest.approx(sorted(errors.values())[:3], abs=1e-5)


def test_of_isomers_the_simplest_comes_first():
    assert spelt(114.043, 0.001) == ["N", "G+G"]
    assert spelt(115.027, 0.001, modifications=["Deamidated@N"]) == ["D", "N[Deamidated]"]


def test_a_terminal_modification_is_used_once():
    acetyl = ["Acetyl@Protein N-term"]
    assert spelt(113.048, 0.001, modifications=acetyl) == ["[Acetyl]-+A"]
    assert spelt(42.011, 0.001, modifications=acetyl) == []
    assert spelt(141.043, 0.001, modifications=acetyl) == []
    pyro = ["Gln->pyro-Glu@N-term:Q"]
    assert spelt(168.053, 0.001, modifications=pyro) == ["[Gln->pyro-Glu]-Q+G"]


@pytest.mark.parametrize(
    ("fixed", "modification", "letter", "mass"),
    [
        ("Label:13C(6)15N(2)@K", "Acetyl@K", "K", 128.094963 + 8.014199 + 42.010565),
        ("TMT6plex@K", "Acetyl@K", "K", 128.094963 + 42.010565),  # in the reagent's place
        ("N-15", "Deamidated@N", "N", 115.026943 + 0.997035),  # aspartate, with one 15N left
        ("N-15", "Gln->pyro-Glu@N-term:Q", "Q", 111.032028 + 0.997035),
        ("Carbamidomethyl@C", "Pyro-carbamidomethyl@N-term:C", "C", 103.009185 + 39.994915),
    ],
)
def test_a_modification_meets_a_fixed_one_as_in_a_peptide(fixed, modification, letter, mass):
    assert len(spelt(mass, 1e-4, fixed=fixed, modifications=modification, residues=letter)) == 1


def test_a_reagent_may_be_on_both_a_lysine_and_its_terminus():
    mass = 128.094963 + 2 * 229.162932
    assert spelt(mass, 1e-4, modifications="TMT6", residues="KA") == ["[TMT6plex]-+K[TMT6plex]"]


def test_a_configurations_variable_modification():
    assert spelt(147.035, 0.001, modifications=["Oxidized-Methionine"]) == ["M[Oxidation]"]


def test_a_large_gap_stops_at_the_limit_and_says_so(monkeypatch):
    assert fill_gap(800.4, 0.02)[0].exhaustive
    monkeypatch.setattr(gaps, "MAX_GAP_STEPS", 5000)
    fillings = fill_gap(5000.5, 0.02)
    assert len(fillings) == 20
    for filling in fillings:
        assert not filling.exhaustive
        assert sum(map(std_aa_mass.get, filling.residues)) == pytest.approx(5000.5, abs=0.021)


@pytest.mark.parametrize(
    "options",
    [
        {"mass": float("nan")},
        {"mass": -1},
        {"mass": 1e6},
        {"tolerance": -1},
        {"limit": 0},
        {"residues": ""},
        {"fixed": ["Acetyl@N-term"]},
        {"modifications": ["Oxidation@M"], "residues": "AG"},
    ],
)
def test_bad_questions(options):
    with pytest.raises(ModchemError):
        fill_gap(**{"mass": 200, "tolerance": 0.1} | options)


def test_a_search_cut_short_is_not_taken_for_no_filling():
    with pytest.raises(ModchemError, match="too many combinations"):
        fill_gap(9999, 0.01)
