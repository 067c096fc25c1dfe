import pytest

from modchem import ModchemError, Peptide

EVERYDAY = "[Acetyl]-AM[Oxidation]S[Phospho]T[Phospho]K[TMTpro]"


# The accessions are those of the examples in the ProForma 2.0 and mzTab 1.0 specifications.
@pytest.mark.parametrize(
    ("text", "style", "expected"),
    [
        ("EM[Oxidation]EVEES[Phospho]PEK", "unimod", "EM[UNIMOD:35]EVEES[UNIMOD:21]PEK"),
        ("EM[Oxidation]EVEES[Phospho]PEK", "psimod", "EM[MOD:00719]EVEES[MOD:00046]PEK"),
        ("EM[Oxidation]K/2", "mass", "EM[+15.994915]K/2"),
        ("EM[UNIMOD:35]K", "proforma", "EM[Oxidation]K"),
        ("[Acetyl]-AM[Oxidation]K-[Amidated]", "mztab", "0-UNIMOD:1,2-UNIMOD:35,4-UNIMOD:2"),
        ("PEPTIDE", "mztab", "null"),
        ("AS[Phospho#g1]T[#g1]K", "mztab", "2|3-UNIMOD:21"),
        ("[Phospho]?ASTK", "mztab", "null-UNIMOD:21"),
        ("[Acetyl]-AC[Carbamidomethyl]K", "diann", "(UniMod:1)AC(UniMod:4)K"),
        ("<[Phospho]@S,T>AST", "psimod", "AS[MOD:00046]T[MOD:00047]"),
    ],
)
def test_styles(text, style, expected):
    assert Peptide.parse(text).spell(style) == expected


@pytest.mark.parametrize(
    ("text", "style", "expected"),
    [
        ("AK[TMTpro]", "psimod", "AK[UNIMOD:2016]"),
        ("AK[Formula:C13H9]", "unimod", "AK[Formula:C13H9]"),
        ("AK[+12.345]", "psimod", "AK[+12.345]"),
        ("AK[+12.345]", "mztab", "2-CHEMMOD:+12.345"),
        ("AK[+12.345]", "diann", "AK(+12.345)"),
        ("AS[Phospho#g1]T[#g1]K", "psimod", "AS[MOD:00696#g1]T[#g1]K"),  # not phosphoserine
    ],
)
def test_a_missing_term_is_never_a_neighbour(text, style, expected):
    assert Peptide.parse(text).spell(style) == expected


@pytest.mark.parametrize("style", ["unimod", "psimod", "mass", "diann"])
def test_the_text_reads_back(style):
    peptide = Peptide.parse(EVERYDAY)
    again = Peptide.parse(peptide.spell(style), "diann" if style == "diann" else None)
    assert again.mass == pytest.approx(peptide.mass, abs=1e-5)


@pytest.mark.parametrize(
    ("text", "style", "cause"),
    [
        ("AK[XLMOD:02001#XL1]AK[#XL1]", "mztab", "cross-link"),
        ("<15N>AK", "diann", "isotope"),
        ("[Phospho]?ASTK", "diann", "certain site"),
        ("AX[+200.1]K", "mztab", "gap"),
        ("AK", "unimdo", "unimod"),
    ],
)
def test_what_a_style_cannot_hold_is_refused(text, style, cause):
    with pytest.raises(ModchemError, match=cause):
        Peptide.parse(text).spell(style)
