"""Fixed modifications, a search's own modifications, and building from parts."""

from types import SimpleNamespace

import pytest
from pyteomics.mass import fast_mass

from modchem import Formula, ModchemError, Peptide, assign
from modchem.chemistry import parse_sites
from modchem.peptides import Tag

TMT, HEAVY_N = 229.162932, 0.997035


def ptm(mass, sites, *, label=None, fixed=False, symbol=None):
    verdict = assign(label, mass=mass, residues=sites)
    sites = parse_sites(sites)
    return SimpleNamespace(
        label=label, mass=mass, sites=sites, fixed=fixed, symbol=symbol, assignment=verdict
    )


@pytest.mark.parametrize(
    "fixed",
    [
        ["TMT6plex@K,N-term"],
        ["229.162932@K", "229.162932@N-term"],
        ["TMT10"],
        ["TMT6plex (K)", "TMT6plex (N-term)", "TMT6plex@K"],
    ],
)
def test_tmt_counts_twice_on_a_first_lysine(fixed):
    peptide = Peptide.parse("KPEP", fixed=fixed)
    assert peptide.proforma == "[TMT6plex]-K[TMT6plex]PEP"
    assert peptide.mass == pytest.approx(fast_mass("KPEP") + 2 * TMT, abs=1e-5)
    assert [(at, tag.fixed) for at, tag in peptide.modifications] == [(0, True), (1, True)]


@pytest.mark.parametrize(
    ("text", "engine", "proforma"),
    [
        ("[Acetyl]-K[GG]K", None, "[Acetyl]-K[GG]K[TMT6plex]"),
        ("K[INFO:x]", None, "[TMT6plex]-K[INFO:x][TMT6plex]"),
        ("nK[357]K[128]", "msfragger", "[TMT6plex]-K[TMT6plex]K"),
        ("qAK", "spectrum-mill", "[TMT6plex]-Q[Gln->pyro-Glu]AK[TMT6plex]"),
        ("S(+42.01)K", "peaks", "[Acetyl]-SK[TMT6plex]"),
    ],
)
def test_a_tag_replaces_the_fixed_modification_of_its_own_site(text, engine, proforma):
    assert Peptide.parse(text, engine, fixed=["TMT10"]).proforma == proforma


@pytest.mark.parametrize(
    ("text", "added"), [("AK", 0), ("AK[8.0142]", 0), ("AK[136]", 0), ("AK[42.0106]", 42.010565)]
)
def test_a_tag_adds_to_a_metabolic_label(text, added):
    peptide = Peptide.parse(text, "msfragger", fixed=["SILAC-2-Arg10-Lys8-heavy"])
    assert peptide.mass == pytest.approx(fast_mass("AK") + 8.014199 + added, abs=1e-5)


@pytest.mark.parametrize("text", ["Q[Gln->pyro-Glu]CK", "Q[112]C[161]K"])
def test_nitrogen_15_labels_residues_and_pyro_glu_but_not_reagents(text):
    fixed = ["N-15", "carbamidomethylation"]
    peptide = Peptide.parse(text, "comet", fixed=fixed)
    expected = fast_mass("QCK") - 17.026549 + 57.021464 + 4 * HEAVY_N
    assert peptide.mass == pytest.approx(expected, abs=1e-4)


def test_a_fixed_modification_follows_nitrogen_15_too():
    peptide = Peptide.parse("QK", fixed=["N-15", "Gln->pyro-Glu@N-term:Q"])
    assert peptide.mass == pytest.approx(fast_mass("QK") - 17.026549 + 3 * HEAVY_N, abs=1e-4)


def test_what_is_fixed_twice_over_counts_once():
    fixed = ["TMT6plex@N-term", "TMT6plex@Protein N-term"]
    assert Peptide.parse("-.MPE.A", fixed=fixed).proforma == "[TMT6plex]-MPE"


@pytest.mark.parametrize(
    ("engine", "text"),
    [
        ("openms", ".(Pyro-carbamidomethyl)CAK"),
        ("openms", ".(Ammonia-loss)CAK"),
        ("msgf", "+39.995CAK"),
        ("comet", "C[143]AK"),
        ("comet", "C[-17.0265]AK"),
        ("xtandem", "C[-17.02655][57.02147]AK"),
    ],
)
def test_cyclised_cysteine_has_its_reagent_once(engine, text):
    peptide = Peptide.parse(text, engine, fixed=["Carbamidomethyl@C"])
    assert peptide.mass == pytest.approx(fast_mass("CAK") + 39.994915, abs=1e-5)


@pytest.mark.parametrize(
    ("text", "proforma"),
    [
        ("AK[-187.1524]R", "AK[Acetyl]R"),
        ("AK[8.0142]R", "AK[TMT6plex][Label:13C(6)15N(2)]R"),
        ("AK[471]R", "AK[TMT6plex][GG]R"),
        ("AK[42.0106]R", "AK[Acetyl]R"),
    ],
)
def test_numbers_that_build_on_a_fixed_modification(text, proforma):
    assert Peptide.parse(text, "msfragger", fixed=["TMT6plex@K"]).proforma == proforma


def test_the_searchs_list_settles_maxquants_two_letters():
    ptms = [ptm(None, "K", label="Trimethyl (K)"), ptm(None, "Y", label="Sulfation (Y)")]
    assert Peptide.parse("_AK(tr)Y(su)_", "maxquant", ptms=ptms).proforma == "AK[Trimethyl]Y[Sulfo]"


def test_ptms_are_not_a_file_name():
    with pytest.raises(ModchemError, match="scan"):
        Peptide.parse("AK", ptms="search.pep.xml")


def test_a_charge_is_a_whole_number():
    assert Peptide.build("AK", charge=2.0).proforma == "AK/2"
    for charge in float("nan"), float("inf"), 2.5, "2":
        with pytest.raises(ModchemError, match="whole number"):
            Peptide.build("AK", charge=charge)


def test_a_proteins_terminus_is_known_only_from_the_flank():
    fixed = ["Acetyl@Protein N-term"]
    assert Peptide.parse("-.MPEK.A", fixed=fixed).proforma == "[Acetyl]-MPEK"
    assert Peptide.parse("K.MPEK.A", fixed=fixed).proforma == "MPEK"


def test_a_terminus_that_needs_a_residue():
    fixed = ["Gln->pyro-Glu@N-term:Q"]
    assert Peptide.parse("AQ", fixed=fixed).proforma == "AQ"
    assert Peptide.parse("QA", fixed=fixed).mass == Peptide.parse("Q[111]A", fixed=fixed).mass


@pytest.mark.parametrize(
    ("fixed", "cause"),
    [
        (["Carbamidomethyl@C", "acrylamide"], "two fixed modifications on C"),
        (["TMT10", "Acetyl@Protein N-term"], "two fixed modifications"),
        (["TMT10", "SILAC-2-Arg10-Lys8-heavy"], "both fixed on K"),
        ([["TMT10"]], "is text"),
        (["ICAT-mix"], "cyclic"),
        (["pyroGlu"], "variable modification only"),
        (["Carbamidomethyl"], "its sites"),
        (["Nonesuch@C"], "unknown name"),
        ([57.02], "is text"),
    ],
)
def test_impossible_fixed_choices(fixed, cause):
    with pytest.raises(ModchemError, match=cause):
        Peptide.parse("PEPTIDE", fixed=fixed)


@pytest.mark.parametrize(("mass", "name"), [(42.010565, "Acetyl"), (42.04695, "Trimethyl")])
def test_the_searchs_list_settles_a_rounded_mass(mass, name):
    peptide = Peptide.parse("AK[+42.0]R", "skyline", ptms=[ptm(mass, "K")])
    assert (peptide.proforma, peptide.resolved) == (f"AK[{name}]R", True)


def test_a_search_with_both_settles_nothing():
    ptms = [ptm(42.010565, "K"), ptm(42.04695, "K")]
    assert not Peptide.parse("AK[+42.0]R", "skyline", ptms=ptms).resolved


def test_a_modification_that_no_ontology_has_gives_its_full_digits():
    peptide = Peptide.parse("AS+343K", "msgf", ptms=[ptm(343.987654, "T"), ptm(343.123456, "S")])
    assert (peptide.proforma, peptide.resolved) == ("AS[+343.123456]K", False)


def test_symbols_and_the_searchs_fixed_modifications():
    ptms = [
        ptm(15.9949, "M", symbol="*"),
        ptm(79.966331, "STY", symbol="#"),
        ptm(57.021464, "C", fixed=True),
    ]
    expected = "AM[Oxidation]S[Phospho]C[Carbamidomethyl]K"
    assert Peptide.parse("K.AM*S#CK.R", "comet", ptms=ptms).proforma == expected
    with pytest.raises(ModchemError, match="and they do not"):
        Peptide.parse("AM#K", "comet", ptms=ptms)


@pytest.mark.parametrize("text", ["AK*R", "AK[8.0142]R", "AK[365]R"])
@pytest.mark.parametrize("engine", ["comet", "msfragger"])
def test_comet_and_its_like_add_a_variable_mass_to_a_fixed_one(text, engine):
    ptms = [ptm(TMT, "K", fixed=True), ptm(8.014199, "K", symbol="*")]
    peptide = Peptide.parse(text, engine, ptms=ptms)
    assert peptide.proforma == "AK[TMT6plex][Label:13C(6)15N(2)]R"


def test_the_searchs_list_gives_small_letters_their_meaning():
    ptms = [ptm(None, "K", label="GG"), ptm(None, "S", label="HexNAc")]
    assert Peptide.parse("AksR", "spectrum-mill", ptms=ptms).proforma == "AK[GG]S[HexNAc]R"


def test_build_takes_every_kind_of_modification():
    given = [
        (0, "Acetyl"),
        (1, 15.9949),
        (2, "57.02"),
        (3, assign("Phospho")),
        (4, Formula("CH2")),
        (4, Tag.of_mass(1.5)),
        (5, ptm(-0.984016, "C-term")),
        (None, "UNIMOD:35"),
    ]
    assert Peptide.build("MCSK", given, charge=2).proforma == (
        "[Oxidation]?[Acetyl]-M[Oxidation]C[Carbamidomethyl]S[Phospho]K[Formula:CH2][+1.5]"
        "-[Amidated]/2"
    )


def test_a_sum_is_named_by_its_parts_only_where_they_are_modifications():
    assert Peptide.parse("AK[14.0157]R", "comet", fixed=["Propionyl@K"]).proforma == (
        "AK[Propionyl][Methyl]R"
    )
    heavier = Peptide.parse("AK[4.0251]R", "comet", fixed=["Dimethyl@K"])
    assert heavier.proforma == "AK[Dimethyl:2H(4)]R"


def test_build_takes_a_mass_on_x_as_a_gap():
    assert Peptide.build("AXK", [(2, 114.0429)]).residues[1].gap == pytest.approx(114.0429)


def test_build_from_totals():
    peptide = Peptide.build("MK", [(0, 43.0184), (1, "147.0354"), (3, 17.0027)], totals=True)
    assert peptide.proforma == "[Acetyl]-M[Oxidation]K"


@pytest.mark.parametrize(
    ("sequence", "given"),
    [
        ("MK", [(4, "Acetyl")]),
        ("MK", [(-1, "Acetyl")]),
        ("M-K", []),
        ("MK", [(1, float("nan"))]),
        ("MK", [(1, None)]),
    ],
)
def test_build_refuses(sequence, given):
    with pytest.raises(ModchemError):
        Peptide.build(sequence, given)
