import pytest
from pyteomics.mass import calculate_mass, fast_mass

from modchem import ModchemError, Peptide

PHOSPHO, DSS = 79.966331, 138.06808
WATER = calculate_mass(formula="H2O")


@pytest.mark.parametrize(
    ("text", "added"),
    [
        ("PES[Phospho]K", PHOSPHO),
        ("PES[u:phospho]K", PHOSPHO),
        ("PES[UNIMOD:21]K", PHOSPHO),
        ("PES[MOD:00046]K", PHOSPHO),
        ("PES[O-phospho-L-serine]K", PHOSPHO),
        ("PES[RESID:AA0037]K", PHOSPHO),
        ("PES[Formula:HPO3]K", PHOSPHO),
        ("PES[Obs:+79.978|Phospho|INFO:seen [twice]]K", PHOSPHO),
        ("PES[GNO:G00000XX|+12.5]K", 12.5),
        ("PES[Formula:[13C2][12C-2]]K", 2.00671),
        ("PES[Glycan:HexNAc2Hex5Fuc]K", 2 * 203.079373 + 5 * 162.052824 + 146.057909),
        ("{Glycan:Hex}PESK", 162.052824),
        ("[Phospho]^2?[Acetyl]-PESK-[Amidated]", 2 * PHOSPHO + 42.010565 - 0.984016),
        ("P(ES)[+19.05][Phospho]K", 19.05 + PHOSPHO),
        ("P(?ES)K", 0),
        ("PE[#g1(0.1)]S[Phospho#g1(0.9)]K", PHOSPHO),
        ("[Phospho#s1]?PE[#s1]S[#s1]K", PHOSPHO),
        ("<[Phospho]@S,N-term:P,C-term:A>PESK", 2 * PHOSPHO),
        ("<[Phospho]@S>PES[Methyl]K", PHOSPHO + 14.01565),
        ("PES[X:DSS#XL1]K[#XL1]", DSS),
        ("PES[XLMOD:02001#XL1]//K[XLMOD:02001#xl1]/3", DSS + WATER),
        ("PEX[+367.05]SK", 367.05),
        ("pesk/-2", 0),
    ],
)
def test_each_feature_weighs_and_is_written_back(text, added):
    peptide = Peptide.parse(text, "proforma")
    assert peptide.mass == pytest.approx(fast_mass("PESK") + added, abs=1e-4)
    again = Peptide.parse(peptide.proforma, "proforma")
    assert (again, again.mass) == (peptide, peptide.mass)


@pytest.mark.parametrize(
    "text",
    [
        "<13C><D><[TMT6plex]@K,N-term>[Phospho]?{Glycan:Hex}(?AG)(PS)[+1.50]K[Methyl]-[Amidated]/2",
        "E[#g1(0.01)]S[Phospho#g1(0.99)|INFO:x]K[XLMOD:02001#XL1]//K[#XL1]",
    ],
)
def test_nothing_is_dropped(text):
    assert Peptide.parse(text).proforma == text


def test_spellings_of_one_peptide_are_equal():
    same = {Peptide.parse(text) for text in ("AM[Oxidation]", "AM[UNIMOD:35]", "_AM(ox)_")}
    assert len(same) == 1
    assert Peptide.parse("[Acetyl]-KA") != Peptide.parse("K[Acetyl]A")


@pytest.mark.parametrize(
    ("text", "feature"),
    [
        ("AA+AA", "chimeric"),
        ("AA/2[+2Na+]", "charge carriers"),
        ("AA/[Na:z+1]", "charge carriers"),
        ("AN[GNO:G59626AS]K", "GNO"),
        ("A[Formula:Zn:z+2]", "charged formulas"),
        ("(AM)[Oxidation|Position:M]", "placement rules"),
        ("(>name)AA", "names of peptidoforms"),
        ("AK[#XL1]", "never given"),
    ],
)
@pytest.mark.parametrize("engine", ["proforma", None])
def test_unsupported_features_are_refused_by_name(text, feature, engine):
    with pytest.raises(ModchemError, match=f"unsupported feature: .*{feature}"):
        Peptide.parse(text, engine)


@pytest.mark.parametrize(
    "text",
    [
        "A[]", "A[+1]-", "[+1]A", "A[15.99]", "A/0", "A/2//A", "()[+1]A", "(A)A", "((A)[+1])[+1]",
        "<[Acetyl]>A", "<[Acetyl#g1]@A>A", "{Acetyl#XL1}A", "<99C>A", "<13C><14C>A", "[+1]^2-A",
        "[+1]^9999?A", "A[Formula:]", "A[Formula:Qq]", "A[Glycan:Sweet]", "A[Phospho|+42]",
        "A[Phospho|Acetyl]", "A[Phospho#g1]A[Phospho#g1]", "K[+1#XL1]K[+2#XL1]", "A[MOD:00000]",
        "A[UNIMOD:999999]", "A[Phospho#]", "<[+1]@A>" * 33 + "A",
    ],
)  # fmt: skip
def test_invalid(text):
    with pytest.raises(ModchemError):
        Peptide.parse(text, "proforma")


def test_chains_come_apart_without_their_linker():
    peptide = Peptide.parse("AM[Oxidation]K[X:DSS#XL1]//K[#XL1]R/3")
    assert [chain.proforma for chain in peptide.chains] == ["AM[Oxidation]K", "KR"]
    assert peptide.sequence == "AMK//KR"
    with pytest.raises(ModchemError, match="several chains"):
        _ = peptide.residues


def test_a_name_brings_its_terms():
    ((position, tag),) = Peptide.parse("AM[Oxidation]").modifications
    assert (position, tag.assignment.site_terms["M"].accession) == (2, "MOD:00719")


@pytest.mark.parametrize("style", ["unimod", "psimod"])
def test_a_name_on_the_wrong_residue_is_spelt_as_its_mass(style):
    assert Peptide.parse("AA[Phospho]K").spell(style) == "AA[+79.966331]K"
