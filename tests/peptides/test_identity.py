"""One molecule has one key, and isomers have two."""

import json
import pickle
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from modchem import ModchemError, Peptide, load
from modchem.ontology import load_ontology
from tests.laboratory import custom_text, make_folder, mod
from tests.peptides import strategies

# Each row is one molecule: its key, then other ways to write it. No two rows are the same one.
MOLECULES = [
    ("AMK", "K.AMK.R", "AM[INFO:checked]K", "<[INFO:none]@M>AMK"),
    (
        "AM[Oxidation]K",
        "AM[UNIMOD:35]K", "AM[MOD:00719]K", "AM[MOD:00425]K", "AM[M:L-methionine sulfoxide]K",
        "AM[Oxidation|INFO:seen twice]K", "AM[+15.995|Oxidation]K", "AM[Formula:O|MOD:00719]K",
        "<[Oxidation]@M>AMK", "AM[Oxidation#g1(0.99)]K",
    ),
    ("AM[+15.995]K", "AM[+15.9950]K", "AM[Obs:+15.995]K", "AM[+015.995|INFO:odd]K"),
    ("AM[+16]K", "AM[+16.00]K"),
    ("AM[Formula:O]K", "AM[Formula:O1]K"),
    ("AM[MOD:00720]K", "AM[Oxidation|MOD:00720]K", "AM[MOD:00720|MOD:00719]K"),  # the R isomer
    ("AP[Oxidation]K", "AP[MOD:01024]K"),
    ("AP[MOD:00039]K",),  # 4-hydroxyproline
    ("AP[MOD:00038]K",),  # 3-hydroxyproline
    ("AS[Phospho]K", "AS[MOD:00046]K", "AS[MOD:00696]K", "AS[MOD:01455]K"),
    # What needs the terminus.
    (
        "[Gln->pyro-Glu]-QAK",
        "Q[Gln->pyro-Glu]AK", "Q[Ammonia-loss]AK", "[Ammonia-loss]-QAK", "Q[MOD:00040]AK",
        "<[Gln->pyro-Glu]@N-term:Q>QAK",
    ),
    ("[Glu->pyro-Glu]-EAK", "E[Glu->pyro-Glu]AK", "E[Dehydrated]AK", "[Dehydrated]-EAK"),
    (
        "[Pyro-carbamidomethyl]-CAK",
        "C[Pyro-carbamidomethyl]AK", "C[Carbamidomethyl][Ammonia-loss]AK",
        "[Ammonia-loss]-C[Carbamidomethyl]AK", "<[Carbamidomethyl]@C>C[Ammonia-loss]AK",
    ),
    ("[Ammonia-loss]-CAK", "C[Ammonia-loss]AK"),
    ("[Ammonia-loss]-C[Gly]AK",),  # an isomer of carbamidomethyl
    ("N[Ammonia-loss]AK",),  # the succinimide
    ("[Ammonia-loss]-NAK",),
    ("[Met-loss]-MAK", "M[Met-loss]AK"),
    ("[Acetyl][Met-loss]-MAK", "M[Met-loss+Acetyl]AK", "[Acetyl]-M[Met-loss]AK"),
    ("[Acetyl]-AAK", "A[Acetyl]AK", "A[MOD:00050]AK", "[MOD:01458]-AAK"),
    ("[Acetyl]-SAK", "S[MOD:00060]AK"),  # N-acetylserine
    ("S[Acetyl]AK", "S[MOD:00369]AK"),  # O-acetylserine
    ("[Acetyl]-KAK",),
    ("K[Acetyl]AK", "K[MOD:00064]AK"),
    ("[Phenylisocyanate]-KAK",),
    ("K[Phenylisocyanate]AK",),  # Unimod lists only the N-terminus, but K has an amine too
    ("[TMTpro]-YAK",),
    ("Y[TMTpro]AK",),
    ("AAK-[Amidated]", "AAK[Amidated]"),
    ("AAD-[Amidated]",),
    ("AAD[Amidated]",),
    ("AAK-[Methyl]",),
    ("AAK[Methyl]",),
    ("AAK-[Lys-loss]", "AAK[Lys-loss]"),
    ("[Acetyl]-A-[Amidated]", "A[Amidated][Acetyl]"),
    # Two records for one reaction, sums, and isomers.
    ("AN[Deamidated]K", "AN[Asn->Asp]K", "AN[MOD:00684]K"),
    ("ADK",),
    ("AK[Dimethyl]R",),
    ("AK[Ethyl]R",),
    ("AK[Methyl][Propionyl]R", "AK[Propionyl][Methyl]R"),
    ("AK[Butyryl]R",),
    ("AIK",),
    ("ALK",),
    ("AJK",),
    (
        "AK[GG][Label:13C(6)15N(2)]R",
        "AK[Label:13C(6)15N(2)+GG]R", "AK[Label:13C(6)][GG][Formula:[15N2]N-2]R",
    ),
    ("A[Label:15N(1)]K[Label:15N(2)]", "<15N>AK", "A[Formula:N-1[15N]]K[Label:15N(2)]"),
    ("AK[Label:13C(6)15N(2)]-[Label:18O(2)]", "AK[Label:18O(2)][Label:13C(6)15N(2)]"),
    # Glycans. NeuAc with Hex has the atoms of NeuGc with dHex.
    ("AN[Hex(5)HexNAc(2)]K", "AN[Glycan:HexNAc2Hex5]K", "AN[Glycan:Hex2HexNAc2Hex3]K"),
    ("AS[HexNAc]K", "AS[Glycan:HexNAc1]K"),
    ("AS[MOD:00805]K",),  # GlcNAc
    ("AN[Hex(4)HexNAc(2)NeuAc(1)]K", "AN[Glycan:NeuAcHexNAc2Hex4]K"),
    ("AN[dHex(1)Hex(3)HexNAc(2)NeuGc(1)]K", "AN[Glycan:NeuGcHexNAc2Hex3Fuc]K"),
    (
        "AN[Formula:C129H211N9O93|INFO:Hex(9)HexNAc(8)NeuAc(1)]K",
        "AN[Glycan:NeuAcHexNAc8Hex9]K", "AN[H9N8S1]K",
    ),
    ("AN[Formula:C129H211N9O93|INFO:Hex(8)HexNAc(8)NeuGc(1)dHex(1)]K", "AN[H8N8G1F1]K"),
    # A laboratory's own.
    ("AK[Formula:C13H9]R", "AK[Formula:H9C13]R"),
    ("AK[Formula:C13H9|INFO:Probe A]R", "AK[info:Probe A|Formula:C13H9|INFO:seen twice]R"),
    ("AK[Formula:C13H9|INFO:Probe B]R",),
    # What has no certain site, and links.
    ("[Oxidation][Phospho]?MSK", "[Phospho]?[UNIMOD:35]?MSK"),
    ("[Phospho][Phospho]?MSK", "[Phospho]^2?MSK"),
    ("{Hex}{HexNAc}MSK", "{Glycan:HexNAc}{Glycan:Hex}MSK"),
    ("A(ST)[Phospho]K", "A(ST)[UNIMOD:21][INFO:either]K"),
    ("ASTK", "A(ST)[INFO:either]K"),
    ("A(?ST)K",),
    ("AS[Phospho#g1]T[#g1]K", "AS[Phospho#site(0.9)]T[#site(0.1)]K"),
    ("AS[#g1]T[Phospho#g1]K",),
    ("AX[Formula:C6H10O5|INFO:Hex]K", "AX[Glycan:Hex]K"),
    (
        "AK[XLMOD:02001#XL1]R//GK[#XL1]R",
        "GK[X:DSS#XLa]R//AK[#XLa]R", "AK[X:DSS#XL2]R//GK[X:DSS#XL2]R",
    ),
    ("K[+138.1#XL1]K[+96#XL2]K[#XL1]K[#XL2]", "K[#XL2]K[#XL1]K[+138.10#XL2]K[+96#XL1]"),
    ("K[+138.1#XL1]K[+96#XL2]K[#XL2]K[#XL1]",),
    ("AKK[+96#XL1]//AK[#XL1]K", "AK[+96#XL1]K//AKK[#XL1]"),
]  # fmt: skip
SPELLINGS = [(row[0], text) for row in MOLECULES for text in row]


@pytest.mark.parametrize(("key", "text"), SPELLINGS)
def test_one_molecule_has_one_key(key, text):
    peptide, canonical = Peptide(text, "proforma"), Peptide(key, "proforma")
    assert peptide.key == key
    assert (peptide, hash(peptide)) == (canonical, hash(canonical))
    assert peptide.mass == pytest.approx(canonical.mass, abs=1e-9)


def test_different_molecules_are_unequal():
    assert len({Peptide(row[0], "proforma") for row in MOLECULES}) == len(MOLECULES)


@pytest.mark.parametrize(
    ("text", "engine"),
    [
        ("_(Gln->pyro-Glu)QAM(ox)CK_", "maxquant"),
        ("Q[111]AM[147]C[160]K", "msfragger"),
        ("n[-17.0265]QAM[15.9949]CK", "comet"),
        ("Q(UniMod:28)AM(UniMod:35)C(UniMod:4)K", "diann"),
        ("Q(-17.03)AM(+15.99)C(+57.02)K", "peaks"),
        ("[-17.026548]-QAM[+15.9949]C[+57.0215]K", "sage"),
        ("qAmCK", "spectrum-mill"),
    ],
)
def test_engines_agree(text, engine):
    peptide = Peptide(text, engine, fixed=["Carbamidomethyl@C"])
    assert peptide.key == "[Gln->pyro-Glu]-QAM[Oxidation]C[Carbamidomethyl]K"


def test_the_charge_counts_for_equality_and_order_but_not_for_the_key():
    texts = ["AAK/-1", "AAK", "AAK/2", "AAK/10", "AM[Oxidation]K", "CK/1"]
    peptides = [Peptide(text) for text in texts]
    assert sorted(peptides[3:] + peptides[2::-1]) == peptides
    assert len(set(peptides)) == 6
    assert {peptide.key for peptide in peptides[:4]} == {"AAK"}
    assert Peptide("AM[MOD:00719]K") <= peptides[4] <= Peptide("AM[MOD:00719]K")


def test_a_peptide_is_not_its_text():
    assert Peptide("AK") != "AK"
    with pytest.raises(TypeError):
        sorted([Peptide("AK"), "AK"])


def test_a_pickle_is_found_in_a_set():
    before, after = Peptide("Q[Ammonia-loss]AK/2"), Peptide("[Gln->pyro-Glu]-QAK/2")
    seen = {after}
    assert all(pickle.loads(pickle.dumps(one)) in seen for one in (before, after))


def test_the_command_prints_the_key(cli):
    def printed(*options):
        return cli("peptide", "Q[UNIMOD:28]AK/2", *options).stdout

    assert json.loads(printed("--format", "json"))["key"] == "[Gln->pyro-Glu]-QAK"
    assert ["key", "[Gln->pyro-Glu]-QAK"] in map(str.split, printed().splitlines())


def read_back(peptide, style):
    text = peptide.spell(style)
    if style == "mztab":
        entries = [entry.split("-", 1) for entry in text.split(",") if text != "null"]
        return Peptide.build(peptide.sequence, [(int(at), name) for at, name in entries])
    return Peptide(text, "diann" if style == "diann" else "proforma")


def assert_the_key_reads_back(peptide):
    again = Peptide(peptide.key, "proforma")
    assert again.key == peptide.key
    assert again.mass == pytest.approx(peptide.mass, abs=1e-6)
    assert again.formula == peptide.formula


@pytest.mark.parametrize("style", ["proforma", "unimod", "psimod"])
def test_each_example_reads_back_in_proforma(style):
    peptides = [Peptide(text, "proforma") for _, text in SPELLINGS]
    for peptide in filter(_is_on_its_sites, peptides):
        assert read_back(peptide, style) == peptide


def _is_on_its_sites(peptide):
    verdicts = [tag.assignment for chain in peptide.chains for _, tag in chain.modifications]
    return not any(verdict and verdict.status == "conflict" for verdict in verdicts)


@given(strategies.proforma)
def test_any_key_reads_back(text):
    try:
        peptide = Peptide(text, "proforma")
    except ModchemError:
        return
    assert_the_key_reads_back(peptide)
    assert Peptide(peptide.proforma, "proforma") == peptide


@given(st.lists(strategies.BODIES, min_size=2, max_size=4), st.sampled_from("KMCQ"), st.data())
def test_the_order_of_tags_does_not_count(bodies, letter, data):
    def peptide(order):
        tags = "".join(f"[{body}]" for body in order)
        return Peptide(f"{tags}?{letter}{tags}A{letter}{tags}", "proforma")

    assert peptide(bodies) == peptide(data.draw(st.permutations(bodies)))


@pytest.mark.parametrize("style", ["proforma", "unimod", "psimod"])
def test_a_laboratorys_isomers_stay_apart_without_its_configuration(tmp_path, style):
    mods = mod("ProbeA", formula="C13 H9") + mod("ProbeB", formula="C13 H9")
    chemistry = load(make_folder(tmp_path, custom_text(mods)))
    one, other = (Peptide(f"AK[Probe{name}]R", chemistry=chemistry) for name in "AB")
    assert one.key == "AK[Formula:C13H9|INFO:ProbeA]R"
    assert read_back(one, style) == one != other


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ("AN[Deamidated]K", "<15N>AN[MOD:00684]K"),
        ("Q[Gln->pyro-Glu]AK", "<15N>[Ammonia-loss]-QAK"),
        ("AK[GG]R", "<15N>AK[GG]R"),
        ("M[Met-loss+Acetyl]AK", "<15N>[Acetyl]-M[Met-loss]AK"),
        ("AM[Oxidation]K", "<15N>AM[Oxidation]K"),
        ("AK[Label:13C(6)+GG]R", "<15N>AK[GG][Label:13C(6)]R"),
    ],
)
def test_fixed_nitrogen_15_is_proformas_global_isotope(text, same):
    assert Peptide(text, fixed=["N-15"]) == Peptide(same) != Peptide(text)


@pytest.mark.parametrize("label", ["N-15", "Lys8@K", "Arg10@R", "Label:13C(6)@K,R"])
@pytest.mark.parametrize(
    "text",
    [
        "AN[Deamidated]R[Deamidated]K", "AK[GG]R", "PEK-[Lys-loss]", "PEK[Lys-loss]",
        "Q[Gln->pyro-Glu]AK", "C[Carbamidomethyl][Ammonia-loss]AK", "C[Pyro-carbamidomethyl]AK",
        "AK[Acetyl]R-[Amidated]", "AK[Formula:C4H6N2O2|INFO:GG]R", "AK[TMT6plex]R",
        "AN[Formula:H-1N-1O|INFO:Deamidated]K", "AN[Methyl+Deamidated]K",
    ],
)  # fmt: skip
def test_a_labelled_peptide_reads_back(text, label):
    peptide = Peptide(text, fixed=[label])
    assert_the_key_reads_back(peptide)
    for style in "proforma", "unimod", "psimod":
        assert read_back(peptide, style) == peptide, style


@pytest.mark.parametrize("text", ["<15N>A[Ala->Asp]K", "<18O>AE", "<D><13C>AK[Dimethyl]"])
def test_the_key_of_a_global_isotope_reads_back(text):
    assert_the_key_reads_back(Peptide(text))


def on_each_site(record):
    for site in record.sites:
        residue = site.residue or "A"
        tagged = f"{residue}[{record.accession}]"
        if site.terminus is None:
            yield from ([f"{tagged}GG"], [f"G{tagged}G"], [f"GG{tagged}"])
        elif site.terminus.is_n:
            yield [f"[{record.accession}]-{residue}GG", f"{tagged}GG"]
        else:
            yield [f"GG{residue}-[{record.accession}]", f"GG{tagged}"]


@pytest.mark.parametrize(
    "record", random.Random(1).sample(load_ontology().terms("UNIMOD"), 30), ids=str
)
def test_a_record_reads_back_on_each_of_its_sites_in_every_style(record):
    for texts in on_each_site(record):
        peptides = [Peptide(text, "proforma") for text in texts]
        assert len(set(peptides)) == 1
        for peptide in peptides:
            assert_the_key_reads_back(peptide)
            for style in "proforma", "unimod", "psimod", "diann", "mztab":
                assert read_back(peptide, style) == peptide, style


@pytest.mark.parametrize(
    ("text", "style", "expected"),
    [
        ("AP[MOD:00039]K", "unimod", "AP[MOD:00039]K"),
        ("AP[MOD:00039]K", "psimod", "AP[MOD:00039]K"),
        ("AP[MOD:00039]K", "mztab", "2-MOD:00039"),
        ("S[MOD:00060]AK", "psimod", "S[MOD:00060]AK"),  # not O-acetylserine
        ("AN[Glycan:HexNAc2Hex5]K", "mztab", "2-UNIMOD:137"),
        ("AK-[Methyl]", "diann", "AK-(UniMod:34)"),
        ("AK-[Amidated]", "diann", "AK(UniMod:2)"),
        ("AK[+1.23456789]", "unimod", "AK[+1.23456789]"),
    ],
)
def test_a_spelling_says_no_more_and_no_less(text, style, expected):
    assert Peptide(text).spell(style) == expected


def test_masses_alone_lose_the_identity():
    peptide = Peptide("AK[Dimethyl]R")
    assert peptide.spell("mass") == Peptide("AK[Ethyl]R").spell("mass")
    assert read_back(peptide, "mass") != peptide


@pytest.mark.parametrize("style", ["diann", "mztab"])
@pytest.mark.parametrize("text", ["AP[MOD:00039]K", "S[MOD:00060]AK"])
def test_a_narrow_term_reads_back_outside_proforma(text, style):
    assert read_back(Peptide(text), style) == Peptide(text)
