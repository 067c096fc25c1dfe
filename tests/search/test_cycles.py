"""What a search takes from the configuration. Masses are Unimod's and pyteomics'."""

import pytest
from pyteomics.mass import calculate_mass, std_aa_mass

from modchem import ModchemError, load, search_cycles
from tests.laboratory import mod
from tests.search.helpers import laboratory

N15 = 0.9970349


def close(value):
    return pytest.approx(value, abs=2e-5)


def shift(peptide, bare, fixed=(), variable=()):
    return search_cycles(fixed, variable)[-1].mass(peptide) - calculate_mass(sequence=bare)


def test_a_mix_gives_one_table_for_each_cycle():
    light, heavy = search_cycles(["cICAT-mix", "TMT6"])
    masses = [cycle.residues["C"].formula.mono_mass - std_aa_mass["C"] for cycle in (light, heavy)]
    assert masses == close([227.126991, 236.157185])
    assert heavy.fixed == ("cICAT-C13", "TMT6")
    assert heavy.residues["C"].traits.pk_acid is None


def test_partial_labelling_has_four_cycles_and_the_first_is_empty():
    cycles = search_cycles(["iTRAQ-Partial-mix"])
    labelled = [(bool(c.residues["K"].mods), bool(c.n_term.mods)) for c in cycles]
    assert labelled == [(False, False), (True, False), (False, True), (True, True)]
    assert cycles[0].mass("AK") == close(calculate_mass(sequence="AK"))


@pytest.mark.parametrize(
    ("fixed", "variable", "words"),
    [
        (["MMTS", "carbamidomethylation"], [], "both fixed on C"),
        (["MMTS", "ICAT-mix"], [], "both fixed on C"),
        (["TMT6", "pepAcetyl"], [], "both fixed on N-term"),
        (["Oxidized-Methionine"], [], "cannot be chosen as fixed"),
        ([], ["TMT6"], "cannot be chosen as variable"),
        (["MMTS"], ["MMTS"], "fixed already"),
        (["N-15", "SILAC-2-Arg10-Lys8-mix"], [], "both fixed metabolic"),
        (["mmts"], [], 'Did you mean "MMTS"'),
    ],
)
def test_impossible_choices_are_refused(fixed, variable, words):
    with pytest.raises(ModchemError, match=words):
        search_cycles(fixed, variable)


@pytest.mark.parametrize(
    ("peptide", "bare", "fixed", "variable", "expected"),
    [
        ("AkK", "AKK", ["guanididation"], ["LysAcetyl"], 42.010565 + 42.021798),
        ("Ak", "AK", ["SILAC-2-Arg10-Lys8-mix"], ["LysAcetyl"], 42.010565 + 8.014199),
        ("AQR", "AQR", ["N-mix"], [], 7 * N15),
        ("AC", "AC", ["N-15", "carbamidomethylation"], [], 2 * N15 + 57.021464),
        ("qA", "QA", ["N-15"], ["pyroGlu"], 3 * N15 - (17.026549 + N15)),
        ("Ak", "AK", ["N-15"], ["Carbamylated-Lysine"], 3 * N15 + 43.005814),
        ("qK", "QK", ["TMT6"], ["pyroGlu"], 2 * 229.162932 - 17.026549),
        ("cC", "CC", ["carbamidomethylation"], ["pyroCarbamidomethyl-C"], 39.994915 + 57.021464),
        ("[Acetyl]-MAS", "AS", ["TMT6"], ["Acetyl"], 42.010565),
        ("[Acetyl]-AS", "AS", [], ["Acetyl"], 42.010565),
        ("MAS", "MAS", ["pepAcetyl"], ["Acetyl"], 42.010565),
        ("K[Ubiquitin-GG]", "K", [], ["LysAcetyl", "Ubiquitin-GG"], 114.042927),
    ],
)
def test_how_modifications_combine(peptide, bare, fixed, variable, expected):
    assert shift(peptide, bare, fixed, variable) == close(expected)


@pytest.mark.parametrize(
    ("peptide", "words"),
    [
        ("Ak", "name one"),
        ("Aq", "no chosen variable"),
        ("AXA", "no mass"),
        ("A1", "expected"),
        ("", "from 1"),
    ],
)
def test_peptides_that_cannot_be_weighed(peptide, words):
    with pytest.raises(ModchemError, match=words):
        shift(peptide, "A", [], ["LysAcetyl", "Ubiquitin-GG", "pyroGlu"])


def test_a_fixed_protein_terminus_applies_only_there():
    chemistry = laboratory(mod("x", formula="O", inside='<site aa="*" term="$"/>'))
    [cycle] = search_cycles(["x"], chemistry=chemistry)
    assert cycle.mass("AK$") - cycle.mass("AK") == close(15.994915)


def test_marker_ions_follow_the_precursor_the_instrument_and_the_label():
    [cycle] = search_cycles([], ["Phosphorylated-S"])
    assert [m.mz for m in cycle.marker_ions("AsF", 500.0, 2) if m.residues != "st"] == close(
        [120.08078, 500 - 97.976896 / 2]
    )
    assert [
        [m.label for m in cycle.marker_ions("AV", 500.0, hi_cid=on)] for on in (False, True)
    ] == [[], ["V"]]
    [heavy] = search_cycles(["N-15"])
    assert [m.mz for m in heavy.marker_ions("K", 500.0)] == close(
        [84.08078 + N15, 101.10732 + 2 * N15, 129.10224 + 2 * N15]
    )


def test_a_heavy_residue_loses_its_own_heavy_atoms_under_a_light_modification():
    heavy = search_cycles(["SILAC-2-Arg10-Lys8-mix"], ["LysAcetyl"])[1]
    assert [m.mz for m in heavy.marker_ions("Ak", 500.0)][:2] == pytest.approx(
        [132.1051, 150.1287], abs=1e-4
    )


def test_a_swap_on_named_residues_leaves_the_others():
    chemistry = laboratory(mod("x", 'element="C" isotope="c"', None, kind="fixed"))
    [cycle] = search_cycles(["x"], chemistry=chemistry)
    assert cycle.mass("AK") - calculate_mass(sequence="AK") == close(6.020129)


def test_a_marker_of_both_kinds_gives_two_peaks():
    found = [m.mz for m in search_cycles(["ICAT-D0"])[0].marker_ions("AC", 1000.0)]
    assert (found[0], found[-1], len(found)) == close((284.14272, 1000 - 283.13545, 6))


def test_average_masses_take_hydrogen_for_the_cation():
    [ion] = search_cycles(average=True)[0].marker_ions("F", 500.0)
    assert ion.mz == close(calculate_mass(formula="C8H10N", average=True))


def test_each_set_of_residues_scores_once():
    [cycle] = search_cycles([], ["Phosphorylated-S"])
    assert cycle.score_markers("KQ", 500.0, peaks=[84.081, 84.044, 101.107, 101.071]).score == 0.5
    losses = [1000 - loss for loss in (97.977, 115.987, 133.998, 195.954)]
    scored = cycle.score_markers("As", 1000.0, peaks=losses)
    assert {m.residues: m.bonus for m in scored.scored} == {"sty": 1.5, "st": 1.0}
    assert cycle.score_markers("As", 1000.0, peaks=[902.1], tolerance=0.05).score == 0


def test_a_missing_marker_costs_its_penalty():
    ion = (
        '<markerIon for="K" label="x" formula="C O" ionized="1" pmni="0" bonus="2" penalty="0.5"/>'
    )
    chemistry = laboratory(mod("x", inside='<site aa="K"/>' + ion))
    [cycle] = search_cycles(["x"], chemistry=chemistry)
    assert [cycle.score_markers("KAK", 500.0, peaks=p).score for p in ([], [143.118])] == [-0.5, 2]


def test_variants_have_one_substitution_with_variable_mods_appended():
    [cycle] = search_cycles(["carbamidomethylation"], ["Oxidized-Methionine"])
    variants = cycle.variants("MW", "Homology-Single_base_pair")
    assert [v.peptide for v in variants] == [
        *(f"{a}W" for a in "IKLRTVm"),
        *(f"M{a}" for a in "CGLRS"),
    ]
    assert variants[7].shift == close(std_aa_mass["C"] + 57.021464 - std_aa_mass["W"])
    assert [
        v.peptide for v in cycle.variants("MW", "Homology-Single_base_pair", window=(0, 20))
    ] == ["mW"]


def test_x_and_z_are_searched_through_a_map():
    chemistry = laboratory(
        homology='<mode id="z" name="z"><map aa="Z" to="EQ"/><map aa="A" to="G"/></mode>'
    )
    [cycle] = search_cycles(chemistry=chemistry)
    assert [(v.peptide, v.shift) for v in cycle.variants("AZ", "z")] == [("AE", None), ("AQ", None)]
    assert cycle.variants("ZZ", "z") == []
    with pytest.raises(ModchemError, match="does not map it"):
        cycle.variants("AX", "z")


@pytest.mark.parametrize("written", ["AK[{}]R", "[{}]-AKR", "AKR-[{}]"])
def test_an_id_may_hold_brackets(written):
    key = "Xlink:DSS[156]"
    sites = '<site aa="K"/><site aa="*" term="n"/><site aa="*" term="c"/>'
    chemistry = laboratory(mod(key, "", "C8 H12 O3", sites))
    (cycle,) = search_cycles([], [key], chemistry=chemistry)
    assert cycle.mass(written.format(key)) == close(calculate_mass(sequence="AKR") + 156.078644)


ENDS = (
    mod("front", formula="C H2", inside='<site aa="*" term="n"/>'),
    mod("back", formula="O", inside='<site aa="*" term="c"/>'),
    mod("start", formula="C2 H4", inside='<site aa="*" term="^"/>'),
    mod("ring", formula="H-2 O-1", inside='<site aa="E" term="n"/>', kind="fixed"),
    mod("rare", formula="O", inside='<site aa="J"/>'),
)
METHYL, OXYGEN = 14.01565, 15.994915


def terminal_variants(peptide, variable):
    (cycle,) = search_cycles([], variable, chemistry=laboratory(*ENDS))
    found = [v for v in cycle.variants(peptide, "homology") if not v.original]
    for variant in found:
        assert variant.mass == close(cycle.mass(peptide) + variant.shift)
    return [(v.peptide, v.position, v.original, v.replacement, round(v.shift, 4)) for v in found]


def test_a_variable_terminus_is_a_variant_where_it_is_free():
    both = ["LysAcetyl", "front", "back", "start"]
    front, back = (
        ("[front]-AGS", 1, "", "[front]-", 14.0157),
        ("AGS-[back]", 3, "", "-[back]", 15.9949),
    )
    assert terminal_variants("AGS", both) == [front, back]
    assert terminal_variants("[front]-AGS", both) == [("[front]-AGS-[back]", *back[1:])]
    assert terminal_variants("AGS-[back]", both) == [("[front]-AGS-[back]", *front[1:])]
    assert terminal_variants("^AGS", ["start"]) == [("^[start]-AGS", 1, "", "[start]-", 28.0313)]
    assert terminal_variants("QGS", ["pyroGlu"]) == []


def test_a_variant_says_what_it_changed():
    (cycle,) = search_cycles([], ["pyroGlu", "Oxidized-Methionine"])
    (variant,) = cycle.variants("mG", "homology", window=(14, 15))
    assert (variant.position, variant.original, variant.replacement) == (2, "G", "A")
    assert variant.mass == close(calculate_mass(sequence="MA") + OXYGEN)
    assert repr(variant) == "<Variant mA 236.0831 (+14.0157)>"
    assert [v.peptide for v in cycle.variants("QQ", "homology", window=(-17.03, -17))] == ["qQ"]
    with pytest.raises(ModchemError, match=r'id "homolgy"\. Did you mean "homology"'):
        cycle.variants("G", "homolgy")
    with pytest.raises(ModchemError, match=r'id "zzz"\. See modchem list-homology\.$'):
        cycle.variants("G", "zzz")


@pytest.mark.parametrize(
    ("fixed", "site", "text", "gain"),
    [("ring", "N-term:E", "EE", -18.010565), ("start", "Protein N-term", "^AE", 2 * METHYL)],
)
def test_a_fixed_form_that_needs_a_terminus_applies_only_there(fixed, site, text, gain):
    (cycle,) = search_cycles([fixed, "TMT6-Lys-only"], chemistry=laboratory(*ENDS))
    assert [str(form.site) for form in cycle.conditional] == [site]
    assert cycle.mass(text) - calculate_mass(sequence=text.strip("^")) == close(gain)
    assert cycle.mass("AE") == close(calculate_mass(sequence="AE"))


@pytest.mark.parametrize(("text", "left"), [("[Acetyl]-MA", "A"), ("[Acetyl]-M", "M")])
def test_acetyl_removes_a_first_methionine_unless_it_is_all(text, left):
    assert shift(text, left, [], ["Acetyl"]) == close(42.010565)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda: search_cycles([], ["rare"], chemistry=laboratory(*ENDS)),
            "xml:.*modifies J, which",
        ),
        (lambda: search_cycles()[0].mass("[Acetyl]-A"), '"Acetyl" is not a variable modification'),
        (lambda: search_cycles()[0].marker_ions("A", 90.0, 0), "charge must be 1 or more, not 0"),
        (lambda: search_cycles(["MMTS"], "MMTS"), '"MMTS" is fixed already, so'),
        (
            lambda: search_cycles([], ["LysAcetyl", "Methylated-K"])[0].mass("Ak"),
            r"K\[LysAcetyl\]\n",
        ),
        (lambda: search_cycles()[0].mass("Ak"), r"^no chosen variable .* here\n +Ak\n     \^$"),
        (
            lambda: search_cycles()[0].mass("A1"),
            r"^expected a residue, as in PEPmK .*\n.*\n     \^$",
        ),
    ],
)
def test_a_refusal_names_its_cause(call, message):
    with pytest.raises(ModchemError, match=message):
        call()


def test_cycles_and_forms_show_what_they_are():
    light, heavy = search_cycles(["cICAT-mix", "N-15"], ["pyroGlu", "LysAcetyl"], average=True)
    assert repr(light) == (
        "<SearchCycle 1: fixed cICAT-C12, N-15; variable pyroGlu, LysAcetyl; average masses>"
    )
    assert (heavy.number, heavy.residues["C"].mods) == (2, ("N-15", "cICAT-C13"))
    (plain,) = search_cycles()
    assert repr(plain) == "<SearchCycle 1: fixed none; variable none>"
    assert repr(plain.residues["G"]) == "<Form G: 57.0215>"
    assert repr(heavy.variable[1]) == "<Form K with N-15, LysAcetyl: 172.0996>"
    assert heavy.residues["C"].grown == heavy.residues["C"].formula - load_mod("cICAT-C13")
    (average,) = search_cycles(average=True)
    assert average.mass("G") == pytest.approx(75.067, abs=1e-3)


def load_mod(name):
    return load().modifications[name].formula


def test_marker_peaks_and_scores_show_what_they_are():
    (cycle,) = search_cycles([], ["Phosphorylated-S"])
    immonium, *_, loss = cycle.marker_ions("sF", 500.0)
    assert (immonium.is_loss, loss.is_loss) == (False, True)
    assert repr(immonium) == "<MarkerPeak F at m/z 120.0808>"
    assert repr(loss) == f"<MarkerPeak {loss.label} (a loss) at m/z {loss.mz:.4f}>"
    assert repr(cycle.score_markers("FY", 500.0, peaks=[120.08, 136.08])).endswith(
        ": found F, Y; missed none>"
    )
    assert repr(cycle.score_markers("F", 500.0, peaks=[120.2])) == (
        "<MarkerScore 0: found none; missed none>"
    )
    assert (
        cycle.marker_ions("V", 500.0) == cycle.score_markers("V", 500.0, peaks=[72.08]).scored == ()
    )
    assert cycle.score_markers("V", 500.0, peaks=[72.08], hi_cid=True).scored
    assert cycle.score_markers("s", 500.0, 2, peaks=[500 - 97.9769 / 2]).scored
