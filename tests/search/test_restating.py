"""A search's masses under another engine's rule, and what they mean beside each other."""

import re

import pytest

from modchem import ModchemError, export
from tests.search.helpers import (
    ACETYL,
    CAM,
    GG,
    LYS8,
    METHYL,
    PROPIONYL,
    TMT,
    comet,
    near,
    scanned,
)


def variable_masses(exported):
    return [float(mass) for mass in re.findall(r"(?m)^(\S+?),\S+,opt", exported.text)]


@pytest.mark.parametrize(
    ("fixed", "variable", "mass", "name"),
    [
        ("TMT6plex@K", "Acetyl@K", ACETYL - TMT, "Acetyl minus TMT6plex"),
        ("Propionyl@K", "Methyl@K", METHYL, "Methyl"),
        ("Lys8@K", "GG@K", GG, "GG"),
        ("TMT6plex@K", "Acetyl@N-term", ACETYL, "Acetyl"),
        ("123.4567@K", "Acetyl@K", ACETYL - 123.4567, "Acetyl minus +123.456700"),
    ],
)
def test_for_an_engine_that_adds(fixed, variable, mass, name):
    line = export("comet", fixed=[fixed], variable=[variable]).text.splitlines()[0]
    assert (float(line.split()[2]), line.partition("# ")[2]) == (near(mass), name)


def test_for_an_engine_that_replaces():
    exported = export("mascot", fixed=["Lys8@K"], variable=["GG@K"])
    assert "IT_MODS=Label:13C(6)15N(2)+GG (K)" in exported.text
    assert exported.notes == (
        f"variable GG on K is written as {GG + LYS8:.6f}: Mascot puts a variable mass in place of "
        "the fixed Label:13C(6)15N(2), so it goes by the name Label:13C(6)15N(2)+GG",
    )
    sage = export("sage", fixed=["Propionyl@K"], variable=["Methyl@K"])
    assert f"[{METHYL + PROPIONYL:.6f}]" in sage.text


def test_a_sum_without_a_formula_is_known_by_its_mass(tmp_path):
    comet(tmp_path, "-81.446135 K", "1.5 K", K=123.4567)
    exported = export("mzid", source=tmp_path / "search.txt")
    assert re.findall('massDelta="(.*?)"', exported.text) == [
        "123.456700",
        "42.010565",
        "124.956700",
    ]


def test_a_remainder_has_a_note_and_no_term():
    exported = export("diann", fixed=["TMT6plex@K"], variable=["Acetyl@K"])
    assert "UniMod:1," not in exported.text
    assert exported.notes[0] == (
        "variable Acetyl on K is written as -187.152367: DIA-NN adds a variable mass to the fixed "
        "TMT6plex"
    )


@pytest.mark.parametrize(
    ("to", "fixed", "variable", "message"),
    [
        ("comet", ["TMT6", "Dimethyl@K"], [], "fixed TMT6plex on K: Dimethyl is fixed there too"),
        ("mascot", ["Lys8@K", "TMT6plex@K"], [], "K: Mascot cannot add it to the fixed TMT6plex"),
        (
            "comet",
            ["TMT6"],
            ["TMT6plex@K"],
            "K: beside the fixed TMT6plex, Comet would need a mass",
        ),
        ("comet", ["Acetyl"], ["Carbamyl@N-term"], "N-term: it meets fixed Acetyl on Protein N-t"),
    ],
)
def test_what_cannot_be_restated(to, fixed, variable, message):
    with pytest.raises(ModchemError, match=message):
        export(to, fixed=fixed, variable=variable)


@pytest.mark.parametrize("to", ["comet", "sage"])
def test_a_label_and_a_reagent_are_fixed_as_their_sum(to):
    assert f"{LYS8 + TMT:.6f}" in export(to, fixed=["Lys8@K", "TMT6plex@K"]).text


def test_fixed_masses_that_their_own_engine_summed_stay_together(tmp_path):
    comet(tmp_path, n=TMT, protein_n=ACETYL)
    assert f"{ACETYL:.6f}" in export("msfragger", source=tmp_path / "search.txt").text


def test_what_is_given_twice_is_written_once():
    exported = export("msgf", variable=["Oxidation@M", "15.9949@M", "Acetyl@K", "123.45@KS"])
    assert variable_masses(exported) == near([15.994915, ACETYL, 123.45])


def meanings(found):
    variable = (ptm for ptm in found if not ptm.fixed)
    return [
        ("".join(map(str, p.sites)), p.assignment.name, p.assignment.mass_kind) for p in variable
    ]


def test_a_mass_on_a_fixed_reagent_is_read_with_it(tmp_path):
    found = comet(tmp_path, "14.01565 CK", "79.9663 CS", "-17.0265 C 0 1 0 2 0 0.0", C=CAM)
    assert meanings(found) == [
        ("C", "Propionamide", "relative"),
        ("K", "Methyl", "monoisotopic"),
        ("CS", "Phospho", "monoisotopic"),
        ("N-term:C", "Ammonia-loss", "monoisotopic"),
    ]
    verdict = next(ptm.assignment for ptm in found if ptm.mass == 14.01565)
    assert verdict.mass == 14.01565
    assert verdict.reason.startswith(
        "14.01565 adds to the fixed 57.0215 on this site, making 71.0371;"
    )


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("NumMods=2\n57.021464,C,fix,any,Carbamidomethyl\n14.01565,C,opt,any,Methyl\n", "Methyl"),
        (
            '{"database": {"static_mods": {"K": 28.0313}, "variable_mods": {"K": [14.01565]}}}',
            "Methyl",
        ),
    ],
)
def test_a_name_or_an_engine_that_replaces_leaves_the_mass_alone(tmp_path, text, name):
    assert meanings(scanned(tmp_path, text))[0][1] == name


def test_maxquants_terminal_acetyl_takes_the_place_of_a_label_but_not_of_an_isotope(tmp_path):
    text = (
        "<MaxQuantParams><parameterGroups><parameterGroup><multiplicity>1</multiplicity>"
        "<labelMods><string>{}</string></labelMods><variableModifications>"
        "<string>Acetyl (Protein N-term)</string><string>Acetyl (K)</string>"
        "</variableModifications></parameterGroup></parameterGroups></MaxQuantParams>"
    )
    for labels, adds in ("DimethNter0;DimethLys0", [False, True]), ("Lys8", [True, True]):
        found = scanned(tmp_path, text.format(labels))
        assert [ptm.adds_to_fixed for ptm in found if ptm.fixed is False] == adds


def test_a_modification_on_top_of_a_fixed_one_and_instead_of_it_are_two(tmp_path):
    comet(tmp_path, "114.042927 K", "-115.120005 K", K=TMT)
    exported = export("msgf", source=tmp_path / "search.txt")
    assert variable_masses(exported) == near([GG, GG - TMT])
    assert variable_masses(export("msgf", variable=["42@K", "Trimethyl@K"])) == near([42, 42.04695])


def test_sums_and_remainders_keep_their_formulas():
    remainder = export("maxquant", fixed=["Dimethyl@K"], variable=["Acetyl@K"]).text
    assert re.search(r'title="Acetyl minus Dimethyl[^>]*composition="H\(-2\) O"', remainder)
    both = export("smconfig", fixed=["TMT6plex@K"], variable=["Oxidation@K"]).text
    assert 'name="Oxidation plus TMT6plex"' in both
    assert 'formula="C8 c4 H20 N1 n1 O3"' in both


def test_methyl_on_propionyl_is_not_taken_for_butyryl(tmp_path):
    found = comet(tmp_path, "14.01565 K", "-14.01565 K", K=PROPIONYL)
    assert meanings(found) == [("K", "Methyl", "monoisotopic"), ("K", "Acetyl", "relative")]
    sage = '{"database": {"static_mods": {"K": 56.026215}, "variable_mods": {"K": [70.041865]}}}'
    assert scanned(tmp_path, sage).notes == (
        "variable Butyryl on K: this mass is Butyryl, and also Methyl with the fixed Propionyl",
    )
    assert export("comet", fixed=["Propionyl@K"], variable=["Butyryl@K"]).notes[1:] == ()
