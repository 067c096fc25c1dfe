"""What a number in an engine's string is made of, and where each part goes."""

import pytest

from modchem import Peptide, assign
from tests.search.helpers import ACETYL, TMT, comet, gain, near, read

TMT_BOTH, CAM_C = "TMT6plex@K,N-term", "Carbamidomethyl@C"


@pytest.mark.parametrize(
    ("text", "engine", "fixed", "proforma"),
    [
        # The terminus or the first residue.
        ("S(+42.01)A", "peaks", [], "[Acetyl]-SA"),
        ("K(+42.01)A", "peaks", [], "K[Acetyl]A"),
        ("C(+57.02)A", "peaks", [], "C[Carbamidomethyl]A"),
        ("E(+57.02)A", "peaks", [], "[Carbamidomethyl]-EA"),
        ("Q(-17.03)A", "peaks", [], "Q[Gln->pyro-Glu]A"),
        ("AK(-.98)", "peaks", [], "AK-[Amidated]"),
        ("AE(+14.02)", "peaks", [], "AE[Methyl]"),
        ("K(+229.16)(+229.16)A", "peaks", [], "[TMT6plex]-K[TMT6plex]A"),
        ("K(+8.01)(+42.01)A", "peaks", [], "K[Label:13C(6)15N(2)][Acetyl]A"),
        ("K(+42.01)(+114.04)A", "peaks", [], "[GG]-K[Acetyl]A"),
        ("K(sub R)(+42.01)A", "peaks", [], "K[INFO:sub R][Acetyl]A"),
        ("K[+43.0]A", "skyline", [TMT_BOTH], "[Carbamyl]-K[TMT6plex]A"),
        ("K[43.00581]A", "xtandem", [TMT_BOTH], "[TMT6plex]-K[TMT6plex][Carbamyl]A"),
        ("M[173]A", "xtandem", [TMT_BOTH], "[TMT6plex][Acetyl]-MA"),
        # Sums.
        ("M[+58.0]A", "skyline", [], "[Acetyl]-M[Oxidation]A"),
        ("AM[+58.0]A", "skyline", [], "AM[+58.0]A"),
        ("M[189]A", "xtandem", [], "[Acetyl]-M[Oxidation]A"),
        ("K[+458.3]A", "skyline", [], "[TMT6plex]-K[TMT6plex]A"),
        ("S[+458.3]A", "skyline", [], "S[+458.3]A"),
        ("K[+70.0]A", "skyline", ["Dimethyl@K,N-term"], "[Dimethyl]-K[Acetyl]A"),
        ("AK[+70.04]A", "skyline", ["Dimethyl@K"], "AK[Butyryl]A"),
        ("K[+56.1]A", "skyline", ["Dimethyl@N-term"], "[Dimethyl]-K[Dimethyl]A"),
        ("K[+999.9]A", "skyline", [TMT_BOTH], "K[+999.9]A"),
        ("AK[+999.9]A", "skyline", [TMT_BOTH], "[TMT6plex]-AK[+999.9]A"),
        ("AK+229.163-187.152R", "msgf", [], "AK[Acetyl]R"),
        ("AK+229.163-187.152R", "msgf", ["TMT6plex@K"], "AK[Acetyl]R"),
        ("AA+42.011+42.011R", "msgf", [], "AA[+42.011][+42.011]R"),
        # Totals.
        ("AK[128]", "msfragger", ["TMT6plex@K"], "AK"),
        ("AK[242]", "msfragger", ["Lys8@K"], "AK[GG]"),
        ("AK[132]A", "msfragger", ["Lys8@K"], "AK[Label:2H(4)]A"),
        ("AK[142]", "msfragger", ["Lys8@K"], "AK[Methyl]"),
        ("AK[365]", "msfragger", ["Lys8@K", "TMT6plex@K"], "AK[TMT6plex][Label:13C(6)15N(2)]"),
        ("Q[111]A", "msfragger", [TMT_BOTH], "[TMT6plex]-Q[Gln->pyro-Glu]A"),
        ("AKc[16]", "msfragger", [], "AK-[Amidated]"),
        ("AM[16]", "msfragger", [], "AM[Oxidation]"),
        # Masses that an engine adds.
        ("AC[57.0215]", "comet", [CAM_C], "AC[Carbamidomethyl]"),
        ("AC[14.0157]A", "comet", [CAM_C], "AC[Propionamide]A"),
        ("AK[42.0106]", "comet", ["Lys8@K"], "AK[Acetyl][Label:13C(6)15N(2)]"),
        ("AK[+42.0106]", "sage", ["Lys8@K"], "AK[Acetyl]"),
        ("AK[14.0157]", "msfragger", ["Propionyl@K"], "AK[Propionyl][Methyl]"),
        ("n[42.0106]AK", "comet", ["Acetyl@Protein N-term"], "[Acetyl]-AK"),
        # What is rare is taken only where it can be.
        ("AN[1216.42]K", "comet", [], "AN[Hex(5)HexNAc(2)]K"),
        ("AN[+1216]K", "skyline", [], "AN[+1216]K"),
        ("AQ[-17.0265]K", "comet", [], "AQ[-17.0265]K"),
        ("+25.98AK", "casanovo", [], "[Carbamyl][Ammonia-loss]-AK"),
    ],
)
def test_a_number_alone(text, engine, fixed, proforma):
    assert read(text, engine, *fixed).proforma == proforma


@pytest.mark.parametrize(
    ("text", "engine", "fixed"),
    [
        ("AC(+57.03)K", "peaks", []),
        ("AC[+57.03]K", "sage", [CAM_C]),
        ("AC+57.03K", "msgf", [CAM_C]),
        ("AC[160.05]K", "spectrast", []),
        ("ACK", None, ["57.03@C"]),
    ],
)
def test_one_tolerance_for_assign_and_for_peptides(text, engine, fixed):
    assert assign("Carbamidomethyl", mass="57.03").status == "conflict"
    assert not read(text, engine, *fixed).resolved


@pytest.mark.parametrize(
    ("variable", "fixed", "text", "engine", "proforma"),
    [
        (["42.0106 nK"], {"n": TMT}, "K[+271.2]A", "skyline", "[TMT6plex]-K[Acetyl]A"),
        (["42.0106 n", "42.04695 K"], {"n": TMT}, "K[+42.0]A", "skyline", "[Acetyl]-KA"),
        (["42.0106 n", "42.04695 K"], {}, "K[+42.0]A", "skyline", "K[+42.0]A"),
        (["42.0106 n", "79.9663 S"], {}, "S[+122.0]A", "skyline", "[Acetyl]-S[Phospho]A"),
        (["42.0106 nK", "114.0429 K"], {}, "K[+156.1]A", "skyline", "[Acetyl]-K[GG]A"),
        (["42.0106 K", "114.0429 K"], {}, "AK[+156.054]A", "sage", "AK[+156.054]A"),
        (["16.0 M"], {}, "AM[16.0000]", "comet", "AM[Oxidation]"),
        (["-187.152367 K"], {"K": TMT}, "AK[170]", "comet", "AK[Acetyl]"),
        (["-187.152367 K"], {"K": TMT}, "AK[42.0106]", "comet", "AK[Acetyl]"),
        (["-187.152367 K"], {"K": TMT}, "AK[399.2685]", "spectrast", "AK[TMT6plex][Acetyl]"),
        (["-187.152367 K"], {"K": TMT}, "AK[Acetyl]", None, "AK[Acetyl]"),
        (["42.0106 K"], {"K": TMT}, "AK[42.0106]", "msfragger", "AK[TMT6plex][Acetyl]"),
        (["42.0106 K"], {"K": TMT}, "AK[170]", "msfragger", "AK[Acetyl]"),
        (["42.0106 K"], {"K": TMT}, "AK[+42.0]", "skyline", "AK[Acetyl]"),
        (["14.0157 C"], {"C": 57.021464}, "AC*", "comet", "AC[Propionamide]"),
    ],
)
def test_a_number_under_its_search(tmp_path, variable, fixed, text, engine, proforma):
    assert read(text, engine, ptms=comet(tmp_path, *variable, **fixed)).proforma == proforma


def test_build_sums_a_fixed_mass_and_its_remainder():
    assert gain(Peptide.build("AKR", [(2, "229.1629"), (2, "-187.1524")])) == near(ACETYL)
