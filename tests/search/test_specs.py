"""Modifications as users name them, and as a file declares them."""

import pytest

from modchem import Formula, ModchemError, Origin, Ptm, Site, assign, export, load
from modchem.search.specs import each_cycle, split_specs
from tests.laboratory import mod
from tests.search.helpers import (
    ACETYL,
    CAM,
    GG,
    LYS8,
    N15,
    O18,
    TMT,
    comet,
    gain,
    laboratory,
    near,
    problems,
    read,
    scanned,
)

PROBE = mod("probe", formula="C19 H21 N3 O5 S").replace('name="probe"', 'name="Our probe"')


def test_a_list_is_parted_where_a_modification_starts():
    text = "57.02@C,TMT6plex@K,N-term , Oxidation (M);15.99@m,Acetyl@K;"
    parts = ["57.02@C", "TMT6plex@K,N-term , Oxidation (M)", "15.99@m", "Acetyl@K"]
    assert split_specs(text) == parts


@pytest.mark.parametrize(
    ("fixed", "message"),
    [
        ("@K", "'@K' names no modification; write NAME or NAME@SITES"),
        ("Acetyl@", "'Acetyl@' names no site after its @, as in TMT6plex@K,N-term"),
        ("Phospho", "give a modification and its sites, as in TMT6plex@K,N-term"),
        ("+1#g1@K", "a fixed modification cannot be in a cross-link or group"),
        (
            "SILAC-2-Arg10-Lys8-mix",
            "choose the modification of one cycle: SILAC-2-Arg10-Lys8-heavy",
        ),
        ("ICAT-mix", "choose the modification of one cycle: ICAT-D0, ICAT-D8"),
    ],
)
def test_a_fixed_modification_that_cannot_be_used(fixed, message):
    with pytest.raises(ModchemError) as raised:
        read("K", None, fixed)
    assert raised.value.message.endswith(f" {message}")


@pytest.mark.parametrize(
    ("text", "fixed", "name", "label"),
    [
        ("K", "probe", "Our probe", "probe"),
        ("K", "Our probe@K", "Our probe", "Our probe"),
        ("K", "Our probe", "Our probe", "Our probe"),
        ("K", "TMT6-Lys-only", "TMT6plex", "TMT6-Lys-only"),
        ("M", "15.9949@M", "Oxidation", "15.9949"),
        ("E", "Pyro-Glu@N-term:E", "Glu->pyro-Glu", "Pyro-Glu"),
        ("K", "Formula:C9H9@K", "C9 H9", "Formula:C9H9"),
        ("U", "Formula:C9H9@*", "C9 H9", "Formula:C9H9"),
        ("K", "-0.984016@C-term", "Amidated", "-0.984016"),
    ],
)
def test_a_fixed_tag_has_its_usual_name_and_the_callers_label(text, fixed, name, label):
    ((_, tag),) = read(text, None, fixed, chemistry=laboratory(PROBE)).modifications
    assert (tag.name, tag.label, tag.fixed) == (name, label, True)


def test_a_fixed_number_stands_under_a_label_but_a_name_follows_it():
    assert problems(read("N", None, "N-15", "0.984016@N"))
    assert gain(read("N", None, "N-15", "Deamidated@N")) == near(N15 + 0.984016)


def test_the_callers_fixed_modification_overrules_the_searchs_on_its_own_site(tmp_path):
    ptms = comet(tmp_path, K=TMT, C=CAM, n=TMT, protein_n=ACETYL)
    assert gain(read("-.CK.A", None, "Acetyl@K", ptms=ptms)) == near(2 * ACETYL + CAM + TMT)
    assert gain(read("CK", None, "Lys8@K", ptms=ptms)) == near(2 * TMT + CAM + LYS8)
    assert gain(read("CA", None, "Acetyl@N-term:C", ptms=ptms)) == near(TMT + CAM + ACETYL)
    with pytest.raises(ModchemError, match="two fixed modifications on K: TMT6plex and Acetyl"):
        read("K", ptms=[*comet(tmp_path, K=TMT), *comet(tmp_path, K=ACETYL)])


def test_pyro_carbamidomethyl_and_its_reagent_may_both_be_fixed():
    assert gain(read("AC", None, "Pyro-carbamidomethyl@N-term:C", "57.021464@C")) == near(CAM)


def test_cycles_are_named_and_limited():
    chemistry = load()
    names = [name for name, _ in each_cycle(["cICAT-mix", "TMT6", "N-mix"], chemistry)]
    assert names[1] == "cICAT-mix cycle 1, N-mix cycle 2"
    with pytest.raises(ModchemError, match="more than the limit of 1,000 cycles"):
        list(each_cycle(["N-mix"] * 10, chemistry))
    with pytest.raises(ModchemError, match="it has no formula for M"):
        export("comet", fixed=["SILAC-2-Arg10-Lys8-heavy@M"])


@pytest.mark.parametrize(
    ("site", "mass", "names"),
    [
        ("K", LYS8 + TMT, ["Label:13C(6)15N(2)", "TMT6plex"]),
        ("K", 4.025107 + 56.026215, ["Label:2H(4)", "Propionyl"]),
        ("C", N15 + CAM, ["Label:15N(1)", "Carbamidomethyl"]),
        ("K", 2 * N15 + TMT, ["Label:15N(2)", "TMT6plex"]),
        ("K", 32.056407, ["Dimethyl:2H(4)"]),  # which is Lys4 and dimethyl too
        ("K", 200.0001, ["+200.0001"]),
    ],
)
def test_one_fixed_mass_may_be_a_label_and_a_reagent(tmp_path, site, mass, names):
    found = comet(tmp_path, **{site: round(mass, 6)})
    peptide = read(site, ptms=found)
    assert [(tag.name, tag.fixed) for _, tag in peptide.modifications] == [(n, True) for n in names]
    assert (gain(peptide), found[0].mass) == (near(mass), near(mass))


def test_scan_names_both_parts_of_such_a_mass(tmp_path):
    (ptm,) = comet(tmp_path, C=58.018499)
    verdict = ptm.assignment
    assert (verdict.status, verdict.name) == ("assigned", "Label:15N(1)+Carbamidomethyl")
    assert (verdict.mass, verdict.mass_kind, verdict.sites) == (58.018499, "sum", (Site("C"),))
    assert (verdict.formula, verdict.unimod) == (Formula("C2 H3 15N O"), None)
    assert "a label and a reagent" in verdict.reason
    assert comet(tmp_path, K=237.177131)[0].assignment.unimod.name == "Label:13C(6)15N(2)+TMT6plex"


def test_a_remainder_leaves_the_label_of_such_a_mass(tmp_path):
    ptms = comet(tmp_path, "-187.152367 K", K=237.177131)
    assert read("AK*", "comet", ptms=ptms).proforma == "AK[Acetyl][Label:13C(6)15N(2)]"


def test_a_remainder_of_a_reagent_that_the_search_lacks_is_only_a_mass(tmp_path):
    ptms = scanned(tmp_path, "NumMods=1\n-187.152367,K,opt,any,Mod1\n")
    ((_, tag),) = read("AK(Mod1)", "diann", ptms=ptms).modifications
    assert (tag.proforma, tag.resolved) == ("-187.152367", False)
    assert read("AK(Mod1)", "diann", "TMT6plex@K", ptms=ptms).proforma == "AK[Acetyl]"


@pytest.mark.parametrize(
    ("text", "fixed", "gained"),
    [
        ("Q[Gln->pyro-Glu]A", ["Gln->pyro-Glu@N-term:Q"], -17.026549),
        ("Q[Formula:H-3[15N-1]]", ["N-15", "Gln->pyro-Glu@N-term:Q"], N15 - 17.026549),
        ("AL[Label:18O(2)]", ["Label:18O(2)@C-term"], 2 * O18),
        ("K[TMT6plex]A", ["TMT6plex@N-term"], 2 * TMT),
        ("[TMT6plex]-KA", ["TMT6plex@K"], 2 * TMT),
        ("AK[Label:13C(6)+GG]", ["Lys8@K"], 6.020129 + GG),
        ("AK[TMTpro]", ["Lys8@K"], 304.207146 + LYS8),
    ],
)
def test_a_fixed_modification_that_is_written_counts_once(text, fixed, gained):
    assert gain(read(text, None, *fixed)) == near(gained)


def test_a_ptm_shows_what_it_is(tmp_path):
    found = scanned(tmp_path, "NumMods=1\n304.207146,K,fix,any,TMTpro\n79.966331,ST,opt,any,pST\n")
    assert list(map(repr, found)) == [
        "<Ptm fixed TMTpro +304.2071 on K: UNIMOD:2016>",
        "<Ptm variable pST +79.9663 on S, T: MOD:00696>",
    ]
    unknown = Ptm("Mod1", None, (), None, Origin.OBSERVED, assign("Mod1"))
    assert repr(unknown) == "<Ptm observed Mod1: unknown>"
    assert len({hash(ptm) for ptm in (*found, unknown)}) == 3
    fixed = Ptm("Mod1", None, (Site("K"),), True, Origin.DECLARED, unknown.assignment)
    with pytest.raises(
        ModchemError, match='the mass of the search\'s modification "Mod1" is unknown'
    ):
        read("K", ptms=[fixed])


def test_a_declared_name_finds_its_modification(tmp_path):
    ptms = scanned(tmp_path, "NumMods=1\n42.010565,K,opt,any,Violet\n")
    assert read("AK(violet)", "diann", ptms=ptms).proforma == "AK[Acetyl]"
