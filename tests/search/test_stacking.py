"""Two modifications on one site. Expected masses are pyteomics's, plus Unimod's shifts."""

import json
from dataclasses import replace

import pytest
from pyteomics.mass import fast_mass

from modchem import ModchemError, Peptide, export, peptide_masses, scan, search_cycles
from modchem.search.stacking import stacking_among, stacking_of
from modchem.search.stated import Stacking
from tests.laboratory import mod
from tests.search.helpers import (
    ACETYL,
    CAM,
    DIMETHYL,
    GG,
    METHYL,
    OXIDATION,
    PROPIONYL,
    TMT,
    comet,
    gain,
    laboratory,
    near,
    problems,
    read,
    scanned,
)

TMTPRO, ITRAQ = 304.207146, 144.102063
LYS8, LYS4, ARG10 = 8.014199, 4.025107, 10.008269
HEAVY_K = "Label:13C(6)15N(2)@K"

# The string, its engine, the fixed modifications, its letters, and all that they carry.
CASES = [
    ("K[+458.3]AAAR", "skyline", [], "KAAAR", 2 * TMT),
    ("K[+458.3]AAAR", "skyline", ["TMT6plex@N-term"], "KAAAR", 2 * TMT),
    ("K[+458.3]AAAR", "skyline", ["TMT6plex@K"], "KAAAR", 2 * TMT),
    ("K[+458.3]AAAR", "skyline", ["TMT6plex@K,N-term"], "KAAAR", 2 * TMT),
    ("K[+608.4]AAAR", "skyline", ["TMTpro@N-term"], "KAAAR", 2 * TMTPRO),
    ("K(+458.33)AAAR", "peaks", ["TMT6plex@N-term"], "KAAAR", 2 * TMT),
    ("K[+288.2]AAAR", "skyline", ["iTRAQ4plex@K,N-term"], "KAAAR", 2 * ITRAQ),
    ("K[+271.17]AAAR", "skyline", ["TMT6plex@K,N-term"], "KAAAR", TMT + ACETYL),
    ("K[+271.2]AAAR", "skyline", ["TMT6plex@K,N-term"], "KAAAR", TMT + ACETYL),
    ("K[+343.2]AAAR", "skyline", ["TMT6plex@K,N-term"], "KAAAR", TMT + GG),
    ("M[+245.2]AAAK", "skyline", ["TMT6plex@N-term"], "MAAAK", TMT + OXIDATION),
    ("C[+286.2]AR", "skyline", ["TMT6plex@N-term", "Carbamidomethyl@C"], "CAR", TMT + CAM),
    ("K(+229.16)(+42.01)AR", "peaks", ["TMT6plex@K,N-term"], "KAR", TMT + ACETYL),
    ("AK[GG]AK", None, [HEAVY_K], "AKAK", GG + 2 * LYS8),
    ("AK[GG]AK", None, ["SILAC-2-Arg10-Lys8-heavy"], "AKAK", GG + 2 * LYS8),
    ("AK[GG]AK", None, ["Lys8@K"], "AKAK", GG + 2 * LYS8),
    ("AK[GG]AK", None, ["8.014199@K"], "AKAK", GG + 2 * LYS8),
    ("AK[Acetyl]AK", None, ["Label:2H(4)@K"], "AKAK", ACETYL + 2 * LYS4),
    ("AR[Dimethyl]AR", None, ["Arg10@R"], "ARAR", DIMETHYL + 2 * ARG10),
    ("AK(UniMod:121)AK", "diann", [HEAVY_K], "AKAK", GG + 2 * LYS8),
    ("_AK(GlyGly (K))AK_", "maxquant", [HEAVY_K], "AKAK", GG + 2 * LYS8),
    ("AK[250]AK", "msfragger", [HEAVY_K], "AKAK", GG + 2 * LYS8),
    ("AK[Label:13C(6)15N(2)+GG]AK", None, [HEAVY_K], "AKAK", GG + 2 * LYS8),
    ("AK[TMTpro]AK", None, [HEAVY_K], "AKAK", TMTPRO + 2 * LYS8),
    ("AK[Label:2H(4)]AK", None, [HEAVY_K], "AKAK", LYS4 + LYS8),
    ("AK[Label:13C(6)15N(2)]R", None, ["TMT6plex@K"], "AKR", TMT + LYS8),
    ("AK[42.0106]R", "comet", ["TMT6plex@K"], "AKR", TMT + ACETYL),
    ("AK[-187.1524]R", "comet", ["TMT6plex@K"], "AKR", ACETYL),
    ("AK[+42.0106]R", "sage", ["TMT6plex@K"], "AKR", ACETYL),
    ("AAC(399.19402)EK", "diann", [], "AACEK", 399.19402 - 103.009185),
    ("AAC(160.03065)EK", "diann", [], "AACEK", CAM),
    ("AAC(57.02146)EK", "diann", [], "AACEK", CAM),
    ("AAM[147.0354]EK", "sage", [], "AAMEK", OXIDATION),
    ("AAM[147.0354]EK", "msfragger", [], "AAMEK", OXIDATION),
    ("E[Pyro-Glu]MAKD", None, [], "EMAKD", -18.010565),
    ("Q[Pyro-Glu]MAKD", None, [], "QMAKD", -17.026549),
    ("E(Pyro-Glu)MAKD", "diann", [], "EMAKD", -18.010565),
]


@pytest.mark.parametrize(("text", "engine", "fixed", "letters", "carried"), CASES)
def test_a_site_weighs_all_that_it_carries(text, engine, fixed, letters, carried):
    expected = pytest.approx(fast_mass(letters) + carried, abs=1e-4)
    assert Peptide.parse(text, engine, fixed=fixed).mass == expected
    assert peptide_masses([text] * 300, engine, fixed=fixed)[-1] == expected


def test_a_sum_on_a_first_lysine_is_one_modification_on_each_amine():
    peptide = Peptide.parse("K[+271.2]AAAR", "skyline", fixed=["TMT6plex@K,N-term"])
    assert peptide.proforma == "[TMT6plex]-K[Acetyl]AAAR"


@pytest.mark.parametrize(
    ("fixed", "variable", "text"),
    [
        ("229.162932", "-187.152367", "AK+229.163-187.152R"),
        ("304.207146", "-262.196581", "AK+304.207-262.197R"),
    ],
)
def test_a_remainder_is_not_counted_again_by_its_search(tmp_path, fixed, variable, text):
    path = tmp_path / "Mods.txt"
    path.write_text(f"NumMods=2\n{fixed},K,fix,any,Label\n{variable},K,opt,any,Mod1\n")
    expected = fast_mass("AKR") + ACETYL
    assert Peptide.parse(text, "msgf").mass == pytest.approx(expected, abs=2e-3)
    assert Peptide.parse(text, "msgf", ptms=scan(path)).mass == pytest.approx(expected, abs=1e-4)
    assert peptide_masses([text], "msgf", ptms=scan(path))[0] == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("reagent", [TMT, 211.777701], ids=["known", "with no formula"])
def test_a_symbol_for_a_remainder_leaves_only_the_modification(tmp_path, reagent):
    path = tmp_path / "comet.params"
    path.write_text(
        "# comet_version 2023.01 rev. 2\n"
        f"variable_mod01 = {ACETYL - reagent:.6f} K 0 3 -1 0 0 0.0\nadd_K_lysine = {reagent}\n"
    )
    peptide = Peptide.parse("AK*AK", "comet", ptms=scan(path))
    assert peptide.mass == pytest.approx(fast_mass("AKAK") + ACETYL + reagent, abs=1e-4)


@pytest.mark.parametrize(
    ("text", "engine"),
    [
        ("AA[Phospho]KD", None),
        ("AA[UNIMOD:21]KD", None),
        ("_AR(Lys8)_", None),
        ("_AK(Arg10)_", "maxquant"),
        ("AA(UniMod:21)KD", "diann"),
    ],
)
def test_a_modification_that_its_residue_cannot_have_is_not_resolved(text, engine):
    peptide = Peptide.parse(text, engine)
    ((_, tag),) = peptide.modifications
    assert (peptide.resolved, tag.assignment.status) == (False, "conflict")


@pytest.mark.parametrize(
    ("text", "proforma"),
    [
        ("K.AK.-", "AK-[Amidated]"),
        ("-.AK.R", "[Acetyl]-AK"),
        ("K.AK.R", "AK"),
        ("AK", "AK"),
    ],
)
@pytest.mark.parametrize("engine", ["proforma", "comet"])
def test_a_protein_terminus_goes_by_its_own_flank(text, proforma, engine):
    fixed = ["Amidated@Protein C-term", "Acetyl@Protein N-term"]
    assert Peptide.parse(text, engine, fixed=fixed).proforma == proforma
    alone = Peptide.parse(proforma).mass
    assert peptide_masses([text] * 300, engine, fixed=fixed)[-1] == pytest.approx(alone, abs=1e-6)


@pytest.mark.parametrize("charge", [2, -2])
def test_an_ion_that_is_too_heavy_has_a_positive_error_at_either_polarity(charge):
    observed = (fast_mass("PEPTIDE") + 0.01 + charge * 1.00727646677) / 2
    error = Peptide.parse("PEPTIDE").mass_error(observed, charge)
    assert error == pytest.approx((0.01, 0.005 / observed * 1e6), rel=1e-3)


def test_two_reagents_cannot_be_fixed_on_one_site():
    with pytest.raises(ModchemError, match="two fixed modifications on K"):
        Peptide.parse("AK", fixed=["TMT6plex@K", "Acetyl@K"])


ADDING = "Comet crux-results DIA-NN FragPipe MaxQuant MSFragger MS-GF+ SEQUEST Tide X!Tandem"


def test_each_engines_rule():
    assert {stacking_of(engine) for engine in ADDING.split()} == {Stacking.ADDS}
    others = ["Sage", "Spectrum Mill", "smconfig", "Mascot", "OMSSA", "PEAKS"]
    assert [stacking_of(engine).name for engine in others] == [
        "ONE_PER_SLOT",
        *["UNLESS_METABOLIC"] * 2,
        *["REPLACES"] * 2,
        "BY_CHEMISTRY",
    ]
    assert stacking_of("Percolator", Stacking.ADDS) is Stacking.ADDS
    assert stacking_among(["Percolator", "Comet", "Tide"]) is Stacking.ADDS
    assert stacking_among(["Mascot", "Comet"]) is stacking_among([]) is Stacking.BY_CHEMISTRY


def test_cruxs_variable_mass_is_added_to_its_fixed_one(tmp_path):
    ptms = scanned(tmp_path, "mods-spec=K+229.162932,1K+42.010565\n")
    assert gain(read("AK[Acetyl]R", ptms=ptms)) == near(TMT + ACETYL)


@pytest.mark.parametrize(
    ("text", "fixed", "gained"),
    [
        ("AK[Methyl]R", "Propionyl@K", METHYL + PROPIONYL),
        ("[Methyl]-AR", "Propionyl@N-term", METHYL + PROPIONYL),
        ("AK[Methyl]R", "Acetyl:2H(3)@K", METHYL + 45.029395),
        ("AK[Oxidation]R", "TMT6plex@K", OXIDATION + TMT),
        ("AK[Dimethyl]R", "Propionyl@K", DIMETHYL),
        ("AC[Methyl]R", "Carbamidomethyl@C", METHYL),
        ("M[Oxidation]R", "Acetyl@N-term:M", OXIDATION + ACETYL),
        ("[Acetyl]-KR", "TMT6plex@K", ACETYL + TMT),
        ("Q[Gln->pyro-Glu]R", "TMT6plex@N-term", -17.026549),
        ("E[Glu->pyro-Glu]R", "Methyl@E", METHYL - 18.010565),
        ("[Formula:CO-1]-ER", "Methyl@E", METHYL - 3.994915),
        ("[Glu->pyro-Glu+Methyl]-ER", "Methyl@E", METHYL - 18.010565),
    ],
)
def test_by_chemistry_a_modification_replaces_only_what_needs_its_group(text, fixed, gained):
    peptide = read(text, None, fixed)
    assert (gain(peptide), peptide.resolved) == (near(gained), True)


def test_methyl_beside_another_reagent_is_doubt():
    peptide = read("AK[Methyl]R", None, "TMT6plex@K")
    assert (gain(peptide), peptide.resolved) == (near(METHYL), False)
    assert problems(peptide) == [
        "Methyl is taken to replace the fixed TMT6plex, but a monomethyl amine still reacts; "
        "give their sum if the site has both"
    ]


MASCOT = "MODS=Propionyl (K),Label:13C(6) (R)\nIT_MODS=Methyl (K),Methyl (R),Oxidation (M)\n"
SAGE = '{"database": {"static_mods": {"^": 229.162932}, "variable_mods": {"^Q": [-17.026549]}}}'


@pytest.mark.parametrize(
    ("search", "text", "fixed", "gained"),
    [
        (MASCOT, "AK[Methyl]A", [], METHYL),
        (MASCOT, "AR[Methyl]A", [], METHYL),
        (MASCOT, "AK[Dimethyl]R[Dimethyl]", [], 2 * DIMETHYL + 6.020129),
        (MASCOT, "M[Oxidation]", ["N-15"], OXIDATION + 0.997035),
        (MASCOT, "M[Oxidation]", ["Acetyl@N-term:M"], OXIDATION + ACETYL),
        (SAGE, "Q[Gln->pyro-Glu]A", [], TMT - 17.026549),
    ],
)
def test_a_declared_modification_stacks_as_its_engine_had_it(tmp_path, search, text, fixed, gained):
    peptide = read(text, None, *fixed, ptms=scanned(tmp_path, search))
    assert (gain(peptide), peptide.resolved) == (near(gained), True)


def test_a_caller_can_change_whether_a_ptm_adds(tmp_path):
    fixed, variable = sorted(comet(tmp_path, "42.0106 K", K=TMT), key=lambda ptm: not ptm.fixed)
    assert (fixed.adds_to_fixed, variable.adds_to_fixed) == (False, True)
    assert gain(read("AK[Acetyl]", ptms=[fixed, variable])) == near(TMT + ACETYL)
    assert gain(read("AK[Acetyl]", ptms=[fixed, replace(variable, adds_to_fixed=False)])) == near(
        ACETYL
    )


@pytest.mark.parametrize(("marked", "kept"), [("", 0), ('metabolic="1"', LYS8)])
def test_by_the_guide_only_a_metabolic_definition_stays(marked, kept):
    chemistry = laboratory(mod("heavy", marked, "C-6 c6 N-2 n2", kind="fixed"))
    (cycle,) = search_cycles(["heavy"], ["LysAcetyl"], chemistry=chemistry)
    masses = [
        cycle.mass("AkR"),
        read("AK[Acetyl]R", None, "heavy", chemistry=chemistry).mass,
        read("AK[Acetyl]R", None, "heavy@K", chemistry=chemistry).mass,
        Peptide.build("AKR", [(2, ACETYL)], fixed=["heavy"], chemistry=chemistry).mass,
    ]
    assert masses == [near(fast_mass("AKR") + ACETYL + kept)] * 4
    written = export("sage", fixed=["heavy"], variable=["Acetyl@K"], chemistry=chemistry).text
    assert json.loads(written)["database"]["variable_mods"]["K"] == [near(ACETYL + kept)]
