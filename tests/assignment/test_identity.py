"""A term never says more than, or other than, the evidence.

The cases are model-labelled, from the names and structures that Unimod and PSI-MOD give.
"""

import pytest

from modchem import assign


def site_names(found):
    return [term.name for term in found.site_terms.values()]


@pytest.mark.parametrize(
    ("label", "residues", "name"),
    [
        ("N-acetyl", "T", "N-acetyl-L-threonine"),
        ("O-acetyl", "T", "O-acetyl-L-threonine"),
        ("N-acetylation", "C", "N-acetyl-L-cysteine"),
        ("S-acetyl", "C", "S-acetyl-L-cysteine"),
        ("N-acetyl", "K", "N6-acetyl-L-lysine"),
        ("N\N{GREEK SMALL LETTER ALPHA}-acetylation", "K", "N2-acetyl-L-lysine"),
        ("N-methyl", "S", "N-methyl-L-serine"),
        ("N,N-dimethyl", "K", "N6,N6-dimethyl-L-lysine"),
        ("N-palmitoyl", "S", "alpha-amino palmitoylated residue"),
    ],
)
def test_the_atom_in_a_label_picks_the_site_term(label, residues, name):
    assert site_names(assign(label, residues=residues)) == [name]


@pytest.mark.parametrize(
    ("label", "residues", "atom"),
    [
        ("S-farnesyl", "K", "a sulfur"),
        ("O-acetyl", "K", "an oxygen"),
        ("O-GlcNAc", "N", "an oxygen"),
        ("N-linked HexNAc", "S", "a nitrogen"),
        ("N6-acetyl", "0", "the nitrogen N6"),
    ],
)
def test_an_atom_that_the_site_lacks_is_a_conflict(label, residues, atom):
    found = assign(label, residues=residues)
    assert (found.status, atom in found.reason) == ("conflict", True)


def test_a_general_term_that_names_an_atom_is_kept_off_other_atoms():
    assert assign("Decanoyl", residues="S").psimod.name == "O-decanoylated residue"
    assert assign("Decanoyl", residues="K").psimod is None


@pytest.mark.parametrize(
    ("label", "mass", "residues", "twin"),
    [
        ("N6-isopropyllysine", "42.04695", "K", "Trimethyl"),
        ("Methoxyacetyl", "72.0211", "K", "Lactylation"),
        ("Picolinyl", "105.0215", "K", "ICPL"),
        ("CAMx2", "114.0429", "K", "GG"),
        ("iPr", "42.047", "K", "Trimethyl"),
        ("Isobutyl", "56.0626", "K", "Diethyl"),  # rare and alone, but iso- says which isomer
        ("Acetyl or Trimethyl", "42.0106", "K", "Acetyl"),
        ("Sulfo/Phospho", "79.9568", "Y", "Sulfo"),
        ("unphosphorylated", "79.9663", "S", "Phospho"),
        ("without acetyl", "42.0106", "K", "Acetyl"),
        ("Phospho loss", "79.9663", "S", "Phospho"),
        ("-Phospho", "79.9663", "S", "Phospho"),
        ("unlabeled", "8.0142", "K", "Label:13C(6)15N(2)"),
        ("Arg0", "10.0083", "R", "Label:13C(6)15N(4)"),
        ("light", "8.0142", "K", "Label:13C(6)15N(2)"),
        ("w/o phospho", "79.9663", "S", "Phospho"),
        ("free Cys", "57.0215", "C", "Carbamidomethyl"),
        ("desulfo", "79.9568", "Y", "Sulfo"),
        ("Lac/CE", "72.0211", "K", "Lactylation"),
        ("Cation:Na/Cation:Mg[II]", "21.9819", "E", "Cation:Na"),
        ("isoheme", "616.1773", "C", "Heme"),
        ("norbiotin", "226.0776", "K", "Biotin"),  # only the ontologies have these two words
        ("Nle", "57.0215", "C", "Carbamidomethyl"),
    ],
)
def test_a_mass_does_not_overrule_what_could_not_be_read(label, mass, residues, twin):
    found = assign(label, mass=mass, residues=residues)
    assert (found.status, found.unimod, found.candidates[0].name) == ("ambiguous", None, twin)


@pytest.mark.parametrize(
    ("label", "mass", "residues", "name"),
    [
        ("Mod1", "15.9949", "M", "Oxidation"),
        ("JSmith_2019", "42.0106", "K", "Acetyl"),
        ("Oxidation_M_var", "15.9949", "M", "Oxidation"),
        ("Isobaric", "304.2054", "K", "iTRAQ8plex"),
        ("our loss 2", "-18.0106", "S", "Dehydrated"),
        ("GerGer", "272.250401", "C", "GeranylGeranyl"),
        ("Phosphopantethein-Rest", "340.085794", "S", "Phosphopantetheine"),
    ],
)
def test_a_mass_settles_an_opaque_or_shortened_label(label, mass, residues, name):
    assert assign(label, mass=mass, residues=residues).name == name


@pytest.mark.parametrize(
    ("evidence", "mass", "member"),
    [
        ({"accession": "MOD:02005"}, "266.26097", "S-stearoyl-L-cysteine"),
        ({"label": "methylated lysine"}, "28.0313", "Dimethyl"),
        ({"label": "N4-glycosyl-L-asparagine"}, "203.0794", "HexNAc"),
        ({"label": "O-glycosylation", "residues": "S"}, "203.0794", "HexNAc"),
        ({"label": "alkylation", "residues": "C"}, "57.0215", "Carbamidomethyl"),
    ],
)
def test_it_takes_a_mass_to_choose_a_member_of_a_class(evidence, mass, member):
    assert assign(**evidence).status == "ambiguous"
    assert assign(**evidence, mass=mass).name == member


@pytest.mark.parametrize(
    "label",
    [
        *("L-alanine", "L-glutamic acid", "D-alanine", "LysN", "GlnN"),
        *("pH", "H9C2", "K120", "K202", "H5N1", "G0"),
        *("Hydration", "Formation", "Lys8+Arg10", "Glutamate methyl ester", "Pyruvate"),
        *("Lys", "Gly", "DTT", "Tris", "mM", "CH3CN", "T47D", "13C d9"),
        *("Phospho+Oxidation", "Acetyl+Methionine", "carbonylation", "selenocysteine"),
        "N-terminal pyroglutamate",  # from Q as well as from E
    ],
)
def test_a_name_with_other_uses_is_not_assigned_alone(label):
    assert assign(label).status != "assigned"


def test_a_site_tells_short_labels_apart():
    assert assign("NAc", residues="K").name == "Acetyl"
    assert assign("NAc", residues="S").status == "ambiguous"
    assert assign("pR").site_terms["R"].name == "omega-N-phospho-L-arginine"
    assert assign("reduction", residues="D").name == "Deoxy"
    assert assign("reduction", residues="C").status != "assigned"


@pytest.mark.parametrize(
    ("label", "evidence", "mass"),
    [
        ("Gly", {"residues": "K"}, 57.0215),
        ("DTT", {"residues": "C"}, 151.9966),
        ("Phospho+Oxidation", {"residues": "Y"}, 95.9612),
        ("Acetyl+Methionine", {"mass": "173.051"}, 173.0511),
    ],
)
def test_a_site_or_a_mass_confirms_a_name_with_other_uses(label, evidence, mass):
    assert assign(label, **evidence).mono_mass == pytest.approx(mass, abs=1e-4)


def test_a_variant_is_no_oxidation():
    assert assign("F12Y", mass="15.9949", residues="F").name == "Phe->Tyr"


def test_a_private_code_is_not_taken_for_a_substitution():
    found = assign("QZX", mass="39.010899")
    assert (str(found.formula), found.unimod) == ("C2 H N", None)
    assert found.candidates[0].name == "Phe->Trp"
    assert assign("QZX", mass="39.010899", residues="F").name == "Phe->Trp"


def test_two_names_for_one_thing_are_read_together():
    assert assign("ubiquitylation of lysine (diGly)").name == "GG"
    assert assign("N-acetyl (ac)", residues="S").site_terms["S"].name == "N-acetyl-L-serine"
    assert assign("Dimethyl (Ethyl)").status != "assigned"


def test_a_systematic_name_is_read():
    found = assign("(2S)-2-amino-3-(phosphonooxy)propanoic acid")
    assert found.site_terms["S"].accession == "MOD:00046"


@pytest.mark.parametrize(("label", "residues"), [("Nitro", "A"), ("HexNAc", "L"), ("Iodo", "G")])
def test_an_inert_side_chain_is_a_conflict(label, residues):
    found = assign(label, residues=residues)
    assert (found.status, "no group" in found.reason) == ("conflict", True)


@pytest.mark.parametrize(
    ("label", "residues"), [("Acetyl", "A"), ("Oxidation", "A"), ("Crotonyl", "0:A"), ("Iodo", "F")]
)
def test_a_terminus_or_a_carbon_may_still_take_the_group(label, residues):
    assert assign(label, residues=residues).name == label


def test_a_sugar_on_carbon_needs_a_ring():
    assert assign("C-mannosyl", residues="S").status == "conflict"
    assert assign("C-mannosyl", residues="W").site_terms["W"].accession == "MOD:00222"


@pytest.mark.parametrize(
    ("label", "term"), [("Diacylglycerol", "MOD:00898"), ("FMNH", "MOD:00225")]
)
def test_a_term_that_is_too_narrow_is_offered_in_the_reason(label, term):
    found = assign(label, residues="C")
    assert (found.psimod, term in found.reason) == (None, True)
    assert assign(label, residues="C", accession=term).psimod.accession == term


def test_capitals_that_repeat_a_letter_are_no_sites():
    assert assign("Carbamidomethylated DTT").sites == ()


@pytest.mark.parametrize(
    ("label", "residues"),
    [("Hex", "W"), ("dHex", "T"), ("Oxidation", "D"), ("Dehydrated", "Q"), ("FAD", "Y")],
)
def test_no_site_term_adds_a_sugar_a_position_or_a_terminus(label, residues):
    found = assign(label, residues=residues)
    assert (found.status, site_names(found)) == ("assigned", [])


@pytest.mark.parametrize(
    ("label", "residues", "general", "exact"),
    [
        ("O-GalNAc", "T", "MOD:01673", "MOD:00164"),
        ("xylosylation", "S", "MOD:00729", "MOD:00814"),
        ("glucosylation", "Y", "MOD:00761", "MOD:00166"),
        ("TMT6plex-127", "K", "MOD:01720", "MOD:01730"),
        ("iTRAQ8plex113", "K", "MOD:01549", "MOD:01530"),
        ("Dehydrated", "1:N", "MOD:00704", "MOD:00307"),
        ("Water loss", "0:E", "MOD:00704", "MOD:00420"),
    ],
)
def test_what_the_evidence_does_name_is_kept_beside_the_general_term(
    label, residues, general, exact
):
    found = assign(label, residues=residues)
    assert (found.psimod.accession, found.site_terms[residues].accession) == (general, exact)


def test_without_a_site_the_named_term_has_its_own_field():
    found = assign(accession="MOD:01728")
    assert (found.psimod.accession, found.named_term.accession) == ("MOD:01720", "MOD:01728")
    assert found.as_dict()["named_term"] == "MOD:01728"
    assert assign("TMT6plex").named_term is None


@pytest.mark.parametrize(("mass", "residues"), [("25.979265", "0"), ("-46.005479", "1")])
def test_the_mass_of_a_fragment_ion_is_no_modification(mass, residues):
    found = assign(mass=mass, residues=residues)
    assert (found.unimod, found.psimod, "fragment" in found.reason) == (None, None, True)


@pytest.mark.parametrize(
    ("label", "residues"),
    [("Label:15N(2)", "A"), ("Label:13C(9)", "K"), ("Delta:S(-1)Se(1)", "K"), ("Deoxy", "G")],
)
def test_a_residue_without_the_atoms_is_a_conflict(label, residues):
    assert assign(label, residues=residues).status == "conflict"


@pytest.mark.parametrize("accession", ["CHEBI:15379", "PTM-0469", "GO:0016310"])
def test_an_accession_of_another_vocabulary_is_noted_as_unchecked(accession):
    found = assign("Oxidation (M)", accession=accession)
    assert (found.name, "was not checked" in found.reason) == ("Oxidation", True)


@pytest.mark.parametrize(
    ("label", "name"),
    [
        ("H5N2", "Hex(5)HexNAc(2)"),
        ("H(5)N(4)A(2)", "Hex(5)HexNAc(4)NeuAc(2)"),
        ("Man9", "Hex(9)HexNAc(2)"),
        ("G0F", "dHex(1)Hex(3)HexNAc(4)"),
        ("G0F-GlcNAc", "dHex(1)Hex(3)HexNAc(3)"),
        ("G2F+2NeuAc", "dHex(1)Hex(5)HexNAc(4)NeuAc(2)"),
        ("G1Fb", "dHex(1)Hex(4)HexNAc(4)"),
        ("FA2G2S1", "dHex(1)Hex(5)HexNAc(4)NeuAc(1)"),
        ("A2S1G1F", "dHex(1)Hex(5)HexNAc(4)NeuAc(1)"),
        ("(Hex)2 + (Man)3(GlcNAc)2", "Hex(5)HexNAc(2)"),
    ],
)
def test_glycan_shorthand_on_asparagine(label, name):
    assert assign(label, residues="N").name == name
