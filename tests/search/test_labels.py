"""A modification takes atoms from its residue as that really is."""

import math

import pytest
from pyteomics.mass import fast_mass

from modchem import Formula, Peptide, export, peptide_masses, search_cycles
from modchem.files.rows import values
from modchem.ontology import load_ontology
from modchem.search.tables import table
from tests.laboratory import mod
from tests.search.helpers import (
    ACETYL,
    AMMONIA,
    ARG10,
    BIOTIN,
    CAM,
    CARBAMYL,
    DEAMIDATED,
    GG,
    HEXNAC,
    LYS4,
    LYS6,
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

HEAVY_DEAMIDATED = DEAMIDATED - N15
MET4 = "Label:13C(1)2H(3)@M"


@pytest.mark.parametrize(
    ("text", "fixed", "gained"),
    [
        ("AN[Deamidated]K", ["N-15"], 5 * N15 + HEAVY_DEAMIDATED),
        ("AN[Formula:H-1N-1O]K", ["N-15"], 5 * N15 + HEAVY_DEAMIDATED),
        ("AR[Citrullination]K", ["Arg10@R"], ARG10 + HEAVY_DEAMIDATED),
        ("AR[Citrullination]K", ["Arg6@R"], LYS6 + DEAMIDATED),
        ("AR[Deamidated][Label:13C(6)15N(4)]K", [], ARG10 + HEAVY_DEAMIDATED),
        ("AN[Deamidated]R", ["Arg10@R"], ARG10 + DEAMIDATED),
        ("[Gln->pyro-Glu]-QA", ["N-15"], 2 * N15 - AMMONIA),
        ("[Gln->pyro-Glu]-Q[Label:15N(2)]A", [], N15 - AMMONIA),
        ("[Formula:N-1H-3]-K[Label:13C(6)15N(2)]A", [], LYS8 - AMMONIA - N15),
        ("[Formula:N-1H-3]-AK", ["Lys8@K"], LYS8 - AMMONIA),
        ("[Deamidated]?ANK", ["N-15"], 5 * N15 + HEAVY_DEAMIDATED),
        ("[Deamidated]?ANK", ["Lys8@K"], LYS8 + DEAMIDATED),
        ("R(AN)[Deamidated]K", ["Arg10@R"], ARG10 + DEAMIDATED),
        ("AN[Deamidated#g1]Q[#g1]", ["N-15"], 5 * N15 + HEAVY_DEAMIDATED),
        ("<[Deamidated]@N>AN", ["N-15"], 3 * N15 + HEAVY_DEAMIDATED),
        ("AM[Oxidation]K", [MET4, "Dimethyl@K"], 4.022185 + 15.994915 + 28.0313),
        ("AK[Oxidation]R", ["Lys8@K"], LYS8 + 15.994915),
        ("AA[Ala->Asp]", ["N-15"], 2 * N15 + 43.989829),
        ("AK[Acetyl:2H(3)]R", ["Lys4@K"], LYS4 + 45.029395),
        ("AK-[Cation:Na]", ["Lys4@K"], LYS4 + 21.981943),
        ("AE-[Amidated]", ["Label:18O(2)@C-term"], O18 - DEAMIDATED),
        ("AS[Dehydrated]", ["Label:18O(2)@C-term"], 2 * O18 - 18.010565),
        ("AK", ["N-15", "Lys8@K"], N15 + LYS8),
        ("AK[Label:13C(6)15N(2)]", ["N-15"], N15 + LYS8),
        # What the cell made is heavy.
        ("AK[GG]R", ["N-15"], 9 * N15 + GG),
        ("AK[Label:13C(6)+GG]R", ["N-15"], 9 * N15 + GG + LYS6),
        ("AK[LRGG]A", ["Arg10@R"], 383.228103 + ARG10),
        ("AN[HexNAc]", ["N-15"], 4 * N15 + HEXNAC),
        ("AN[Glycan:HexNAc1]", ["N-15"], 4 * N15 + HEXNAC),
        ("AG-[Amidated]", ["N-15"], 3 * N15 - DEAMIDATED),
        # What a reagent brought is not.
        ("AC[Carbamidomethyl]", ["N-15"], 2 * N15 + CAM),
        ("AK[Carbamyl]", ["N-15"], 3 * N15 + CARBAMYL),
        ("AK[Acetyl]", ["N-15"], 3 * N15 + ACETYL),
        ("AK", ["N-15", "TMT10"], 3 * N15 + 2 * TMT),
        ("AK[Biotin]", ["Lys8@K", "Arg10@R"], LYS8 + BIOTIN),
        ("C[Pyro-carbamidomethyl]A", ["N-15", "Carbamidomethyl@C"], 2 * N15 + CAM - AMMONIA),
        ("C[Ammonia-loss]A", ["N-15", "Carbamidomethyl@C"], 2 * N15 + CAM - AMMONIA),
        ("C[Ammonia-loss]A", ["N-15"], N15 - AMMONIA),
        ("Q[Gln->pyro-Glu]C", ["N-15", "Carbamidomethyl@C"], 2 * N15 + CAM - AMMONIA),
    ],
)
def test_a_name_takes_the_atoms_that_are_there(text, fixed, gained):
    peptide = read(text, None, *fixed)
    assert (gain(peptide), peptide.resolved, problems(peptide)) == (near(gained), True, [])
    assert min(peptide.formula.composition.values()) > 0
    assert Peptide(peptide.proforma).mass == near(peptide.mass)


def test_a_linker_is_a_reagent():
    light, heavy = (read("K[X:BuUrBu#XL1]K[#XL1]", None, *fixed) for fixed in ([], ["N-15"]))
    assert (heavy.mass - light.mass, heavy.resolved) == (near(4 * N15), True)


@pytest.mark.parametrize(
    ("text", "fixed", "same"),
    [
        ("PEK-[Lys-loss]", ["Lys8@K"], "PE"),
        ("PEK[Lys-loss]", ["Lys4@K"], "PE"),
        ("PEK[Label:2H(4)]-[Lys-loss]", [], "PE"),
        ("PEK-[Lys-loss]", ["N-15"], "PE"),
        ("PEK-[Lys-loss]", ["TMT6plex@K"], "PE"),
        ("PEK-[Lys-loss]", ["O_Free_Acid-O18"], "PE"),
        ("PER-[Arg-loss]", ["Arg10@R"], "PE"),
        ("[Met-loss]-MAK", [MET4, "TMT10"], "AK"),
        ("[Met-loss+Acetyl]-MAK", ["N-15"], "[Acetyl]-AK"),
        ("[Met-loss+Acetyl]-MAK", [MET4, "TMT10"], "[Acetyl]-AK"),
        ("AK[Lys->Arg]K", ["Lys8@K", "Arg10@R"], "ARK"),
        ("AA[Ala->Xle]K", ["Label:13C(6)@L"], "ALK"),
        ("AL[Xle->Ala]K", ["Label:13C(6)@L"], "AAK"),
    ],
)
def test_a_residue_comes_and_goes_with_all_that_it_has(text, fixed, same):
    peptide = read(text, None, *fixed)
    assert (peptide.formula, peptide.resolved) == (read(same, None, *fixed).formula, True)


@pytest.mark.parametrize(
    ("text", "fixed", "problem"),
    [
        ("AK[Biotin]", ["N-15"], "Biotin has 15N if the cells made it, and not if a reagent did"),
        ("AY[Nitro]", ["N-15"], "Nitro has 15N if"),
        ("AK[Formula:C3H3N]", ["N-15"], "C3 H3 N has 15N if"),
        ("[Biotin]?AK", ["N-15"], "Biotin has 15N if"),
        ("AM[Dethiomethyl]", [MET4], "Dethiomethyl takes atoms from M, which has them both light"),
        ("AK[Oxidation]", ["Lys4@K"], "Oxidation takes atoms from K"),
        (
            "AK[Methyl]",
            [MET4],
            "Methyl is heavy if the cells made it from their labelled methionine",
        ),
        ("AY[Nitro]", ["Label:2H(4)@Y"], "Nitro takes atoms from Y"),
        ("AN[Deamidated]", ["Label:15N(1)@N"], "Deamidated takes atoms from N"),
        ("AE-[Amidated]", ["Label:18O(1)@C-term"], "Amidated takes atoms from C-term"),
        ("[Deamidated]?ANR", ["Arg10@R"], "the mass of Deamidated depends on the label"),
        ("AR[Arg->Cys]", ["Carbamidomethyl@C"], "Arg->Cys makes C, but its fixed Carbamidomethyl"),
    ],
)
def test_atoms_that_may_be_light_or_heavy_are_doubt(text, fixed, problem):
    peptide = read(text, None, *fixed)
    assert [found[: len(problem)] for found in problems(peptide)] == [problem]
    assert not peptide.resolved


def test_a_batch_can_refuse_what_is_in_doubt():
    texts = ["AK[GG]", "AK[Biotin]"]
    known, doubtful = peptide_masses(texts, fixed=["N-15"], doubt="nan")
    assert (known, math.isnan(doubtful)) == (near(fast_mass("AK") + GG + 5 * N15), True)


@pytest.mark.parametrize(
    ("text", "engine", "gained"),
    [
        ("AN[-0.0130]", "comet", 3 * N15 + HEAVY_DEAMIDATED),
        ("N[116]A", "comet", 3 * N15 + HEAVY_DEAMIDATED),
        ("AN[116]", "msfragger", 3 * N15),
        ("AN[+1.9811]", "sage", 3 * N15 + HEAVY_DEAMIDATED),
        ("AK[116.0370]", "comet", 5 * N15 + GG),
        ("Q[-18.0236]A", "comet", 2 * N15 - AMMONIA),
        ("AK[226.0776]", "comet", 3 * N15 + BIOTIN),
        ("AM[15.9949]", "comet", 2 * N15 + 15.994915),
        ("An", "spectrum-mill", 3 * N15 + HEAVY_DEAMIDATED),
        ("_AN(de)_", "maxquant", 3 * N15 + HEAVY_DEAMIDATED),
    ],
)
def test_a_number_is_known_in_its_labelled_form(text, engine, gained):
    peptide = read(text, engine, "N-15")
    assert (gain(peptide), peptide.resolved) == (near(gained), True)


def test_a_number_that_ignores_the_label_stands_but_is_no_molecule():
    peptide = read("AN[0.9840]", "comet", "N-15")
    assert (gain(peptide), peptide.formula) == (near(3 * N15 + DEAMIDATED), None)
    assert problems(peptide) == [
        "+0.9840 is Deamidated without labels; on this labelled N it would be -0.0130"
    ]
    tag = peptide.residues[1].tags[0]
    assert (tag.proforma, tag.label, tag.fixed) == ("+0.984016", "0.9840", False)
    assert read("AN", None, "N-15", "0.984016@N").residues[1].tags[1].fixed


def test_a_rounded_total_that_fits_with_and_without_a_declared_modification(tmp_path):
    assert not read("AN[116]", "comet", "N-15").resolved  # or the heavy amide of its terminus
    ptms = comet(tmp_path, "-0.013019 N", N=1.99407)
    assert problems(read("AN[116]", "msfragger", ptms=ptms)) == [
        "this rounded mass fits the residue both with and without Deamidated"
    ]
    assert gain(read("AN[116]", "msfragger", ptms=ptms)) == near(2 * N15)
    assert gain(read("AN[116]", "comet", ptms=ptms)) == near(N15 + DEAMIDATED)


def test_a_labelled_form_has_its_name_but_not_the_light_term():
    tag = read("AN[deamidation]", None, "N-15").residues[1].tags[0]
    assert (tag.name, tag.label) == ("Deamidated", "deamidation")
    assert tag.proforma == "Formula:H-1[15N-1]O|INFO:Deamidated"
    verdict = tag.assignment
    assert (verdict.status, verdict.name, verdict.unimod) == ("assigned", "Deamidated", None)
    assert verdict.formula == tag.formula == Formula("H-1 15N-1 O")
    assert (verdict.label, "isotope labels" in verdict.reason) == ("deamidation", True)


@pytest.mark.parametrize(
    ("attributes", "heavy"), [("", 0), ('useMetabolicIsotope="1"', 1)], ids=["reagent", "cell"]
)
@pytest.mark.parametrize("written", ["probe", "Formula:C9H9NO"])
def test_the_configuration_says_who_made_its_modification(attributes, heavy, written):
    chemistry = laboratory(mod("probe", attributes, "C9 H9 N O"))
    peptide = read(f"K[{written}]", None, "N-15", chemistry=chemistry)
    (cycle,) = search_cycles(["N-15"], ["probe"], chemistry=chemistry)
    assert (gain(peptide), peptide.resolved) == (near(147.068414 + (2 + heavy) * N15), True)
    assert (cycle.mass("k"), cycle.notes) == (near(peptide.mass), ())
    assert not read("S[Formula:C9H9NO]", None, "N-15", chemistry=chemistry).resolved


def test_a_definition_that_ignores_the_label_is_searched_so_and_noted():
    chemistry = laboratory(mod("cit", "", "H-1 N-1 O", '<site aa="R"/>'))
    (cycle,) = search_cycles(["N-15"], ["cit"], chemistry=chemistry)
    assert cycle.mass("r") - cycle.mass("R") == near(DEAMIDATED)
    (note,) = cycle.notes
    assert note.endswith('it would be -0.0130, which "cit" gives with useMetabolicIsotope="1"')
    assert export("comet", fixed=["N-15"], variable=["cit"], chemistry=chemistry).notes == (note,)


@pytest.mark.parametrize(
    ("fixed", "variable", "mass"),
    [
        ("N-15", "Deamidated@N", HEAVY_DEAMIDATED),
        ("N-15", "Deamidated-N", HEAVY_DEAMIDATED),
        ("N-15", "GG@K", GG + 2 * N15),
        ("N-15", "Ubiquitin-GG", GG + 2 * N15),
        ("N-15", "Formula:N-1H-3@N-term", -AMMONIA - N15),
        ("Arg10@R", "Citrullination@R", HEAVY_DEAMIDATED),
        ("Lys8@K", "Lys-loss@C-term", -128.094963 - LYS8),
    ],
)
def test_export_writes_the_labelled_mass(fixed, variable, mass):
    exported = export("comet", fixed=[fixed], variable=[variable])
    assert (float(exported.text.split()[2]), exported.notes[1:]) == (near(mass), ())


def test_scan_knows_a_mass_by_the_files_own_labels(tmp_path):
    found = comet(tmp_path, "-0.013019 NR", "0.984016 NQ", N=1.99407)
    meanings = [(str(*p.sites) if len(p.sites) == 1 else "", p.assignment.name) for p in found]
    assert ("N", "Deamidated") in meanings
    assert ("R", None) in meanings
    heavy = next(ptm for ptm in found if ptm.assignment.formula == Formula("H-1 15N-1 O"))
    assert (heavy.mass, heavy.assignment.mass, heavy.assignment.sites) == (
        (-0.013019, -0.013019, heavy.sites)
    )
    assert found.notes == (
        "variable Deamidated on N: +0.9840 is Deamidated without labels; on this labelled N it "
        "would be -0.0130",
    )


def test_scan_takes_a_name_with_its_labelled_mass(tmp_path):
    text = "NumMods=2\n1.99407,N,fix,any,Label:15N(2)\n{},N,opt,any,{}\n"
    verdicts = [
        scanned(tmp_path, text.format(mass, name))[1].assignment
        for mass, name in [(-0.013019, "Deamidated"), (14.002631, "Methyl+Deamidated")]
    ]
    assert [(v.status, v.label, v.mono_mass) for v in verdicts] == [
        ("assigned", "Deamidated", near(-0.013019)),
        ("assigned", "Methyl+Deamidated", near(14.002631)),
    ]
    assert scanned(tmp_path, text.format(-0.013019, "Phospho"))[1].assignment.status == "conflict"


def test_scan_says_where_a_name_means_another_mass_than_its_engine_knows(tmp_path):
    found = scanned(tmp_path, "MODS=Label:13C(6)15N(4) (R)\nIT_MODS=Deamidated (R)\n")
    assert found.notes == ()  # Mascot puts it in the label's place
    text = "NumMods=2\n10.008269,R,fix,any,Label:13C(6)15N(4)\nH-1N-1O1,R,opt,any,Deamidated\n"
    assert "-0.0130" in scanned(tmp_path, text).notes[0]


def test_the_tables_name_unimods_records_and_their_residues_add_up():
    ontology = load_ontology()
    for row in table("still-reactive").values():
        for name in {row["modification"], *values(row["takes"])} - {"*"}:
            assert ontology.named(name, "UNIMOD").name == name
    for name, row in table("groups").items():
        record = ontology.named(name, "UNIMOD")
        if row["adds"] == name:
            assert record.mono_mass == near(fast_mass(name) - 18.010565)
        assert record.name == name


@pytest.mark.parametrize(("text", "engine"), [("AM[147]", "comet"), ("AM[+15.9949]", "sage")])
def test_a_light_residue_in_a_15n_peptide_is_doubt(text, engine):
    peptide = read(text, engine, "N-15")
    assert gain(peptide) == near(N15 + 15.994915)
    assert problems(peptide) == ["this mass leaves M without the label of all residues"]


def test_a_sum_needs_the_atoms_that_it_takes():
    assert not read("AR[+10.9923]K", "sage").resolved  # Arg10 and Deamidated take five nitrogens
    assert read("AR[+7.0041]K", "sage").modifications[0][1].name == "Label:13C(6)+Deamidated"


@pytest.mark.parametrize(
    ("text", "fixed", "name"),
    [
        ("AK[390.2073]A", "N-15", "LRGG"),
        ("AK[393.2364]A", "Arg10@R", "LRGG"),
        ("AK[-2.0287]A", "Lys8@K", "Lys->Allysine"),
        ("AK[-2.0]A", "Lys8@K", "-2.0"),
    ],
)
def test_a_rare_labelled_form_needs_a_precise_mass(text, fixed, name):
    assert read(text, "comet", fixed).residues[1].tags[0].name == name


def test_a_relabelled_formula_has_no_name_and_a_link_keeps_its_own():
    tag = read("N[Formula:H-1N-1O]", None, "N-15").residues[0].tags[0]
    assert (tag.proforma, tag.name) == ("Formula:H-1[15N-1]O", "H-1 15N-1 O")
    linked = read("N[Deamidated#g1(0.9)]Q[#g1]", None, "N-15").residues[0].tags[0]
    assert linked.proforma == "Formula:H-1[15N-1]O#g1(0.9)|INFO:Deamidated"


def test_a_files_name_is_noted_where_the_labels_change_its_mass(tmp_path):
    text = (
        "<MaxQuantParams><fixedModifications><string>Arg10</string></fixedModifications>"
        "<variableModifications><string>Citrullination (R)</string></variableModifications>"
        "</MaxQuantParams>"
    )
    assert scanned(tmp_path, text).notes == (
        "variable Deamidated on R: the labels make it -0.0130, which its engine may not know",
    )
