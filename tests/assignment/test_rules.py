"""What the example of each label rule means. The expectations are model-labelled."""

import pytest

from modchem import assign
from modchem.assignment.labels.dialects import RULES

# By modification and sites: the examples that mean it.
MEANINGS = {
    ("Oxidation", ""): [
        "+15.995",
        "Oxidation (UNIMOD:35)",
        "[UNIMOD, UNIMOD:35, Oxidation, ]",
        "3-UNIMOD:35",
        "Oxidation (+15.99)",
        "Oxidation / +15.995 Da",
        "variable oxidation",
        "oxidation (15.995 Da)",
    ],
    ("Oxidation", "M"): [
        *("M[147]", "M(ox)", "M[+16]", "15.994915@M", "oxidation (m)", '"Oxidation (M)"', "oxM"),
        *("Oxidation(M)@5", "5M(15.9949)", "5,Oxidation[M]", "2 Oxidation (M)", "M1(Oxidation)"),
        "Oxidation / +15.994915 @ M | common2",
        "m5: Oxidation (+15.99)",
        "Oxidation (M) [15.9949]",
        "oxidation of methionine residues",
        *("oxidation (M, +15.995 Da)", "oxidation (+15.995 Da on M)", "oxidation of M, +15.995"),
    ],
    ("Oxidation", "P"): ["prolyl hydroxylation"],
    ("Dioxidation", "W"): ["W to formylkynurenin"],
    ("Trp->Kynurenin", "W"): ["Oxidation to Kynurenine", "kynurenine formation"],
    ("His->Asn", "H"): ["oxidation of H to N"],
    ("Carbamidomethyl", ""): ["(+57.02)", "[CAM]", "Carbamidomethyl (fixed)"],
    ("Carbamidomethyl", "C"): [
        "C+57.021",
        "alkylation of cysteine with iodoacetamide",
        "Common Fixed:Carbamidomethyl on C",
        "+57 on C (Carbamidomethyl)",
        "carbamidomethyl C",
    ],
    ("Gln->pyro-Glu", "N-term:Q"): ["Gln->pyro-Glu (N-term Q)"],
    ("Gln->pyro-Glu", "Q"): ["conversion of glutamine to pyroglutamate"],
    ("Ammonia-loss", "N-term:C"): ["Ammonia-loss[AnyN-termC]"],
    ("Met-loss", "Protein N-term:M"): ["loss of the initiator methionine"],
    ("Lys-loss", "C-term"): ["C-terminal lysine clipping"],
    ("Acetyl", ""): ["O4'-acetyl", "N-epsilon-acetyl", "N-alpha-acetyl"],
    ("Acetyl", "K"): ["H3K27ac", "Kac"],
    ("Acetyl", "N-term"): [
        *("42.010565@[", "n-term: Acetyl (+42.01)"),
        *("Nt-ac", "amino-terminally acetylated"),
    ],
    ("Amidated", "C-term"): ["carboxy-terminal amidation"],
    ("Met-loss+Acetyl", ""): ["Met loss plus acetylation"],
    ("Acetyl", "Protein N-term"): [
        "Protein Terminal Acetyl",
        "N-Term(Prot)(Acetyl)",
        "acetylation of protein n-term",
        "acetylation of protein N-termini",
    ],
    ("Methyl", ""): ["S-methyl"],
    ("Methyl", "E"): ["methyl ester of E (duplicate of 17)"],
    ("Methyl", "V"): ["3-methylvaline"],
    ("Methyl", "D, E, N-term"): ["Methylation (DE, X@N-term)"],
    ("Dimethyl", ""): ["Dimethyl (light)", "light dimethylation", "N,N-dimethyl"],
    ("Dimethyl:2H(4)", "K"): ["Dimethylation of K 2H(4)", "DimethLys4"],
    ("Dimethyl:2H(6)", "N-term"): ["DimethNter6"],
    ("Trimethyl", ""): ["Methylation (tri)"],
    ("Trimethyl", "K"): ["K4-m3"],
    ("Phospho", "S"): [
        *("S473-p", "pS473", "Ser473 phosphorylation", "phospho-Ser473", "P-Ser"),
        "Phosphoserine; by PKA",
    ],
    ("Phospho", "Y"): ["pTyr"],
    ("Phospho", "S, T, Y"): ["2xPhospho [S5(99.4); T/Y]", "pSTY"],
    ("GG", ""): ["GG (Ubiquitination Site)"],
    ("GG", "K"): ["GlyGly (Uncleaved K)"],
    ("Succinyl", "K"): ["Ksu"],
    ("Benzoyl", ""): ["N6-benzoyl"],
    ("Benzoyl", "K"): ["N6-benzoyllysine"],
    ("Nitro", "Y"): ["nitrotyrosine"],
    ("Farnesyl", "C"): ["S-farnesyl-L-cysteine [misnomer]"],
    ("ADP-Ribosyl", ""): ["mono-ADP-ribosylation", "ADP-alpha-D-ribosyl"],
    ("Delta:H(2)C(2)", ""): ["Acetaldehyde +26"],
    ("HexNAc", ""): ["O-linked (GlcNAc)", "O-linked GlcNAc"],
    ("HexNAc", "T"): ["T58-gl", "T58-ga"],
    ("Hex(5)HexNAc(2)", ""): ["HexNAc(2)Hex(5) @ NGlycan"],
    ("Hex(5)HexNAc(4)NeuAc(2)+Cation:Na", ""): ["Hex(5) HexNAc(4) NeuAc(2) Na"],
    ("TMT6plex", ""): [
        *("TMT10plex-127N", "SIXPLEX_TANDEM_MASS_TAG127"),
        *("tandem mass tag 6-plex", "10-plex TMT"),
    ],
    ("Hex(5)HexNAc(2)+Cation:Na", ""): ["HexNAc(2)Hex(5)Na(1)"],
    ("TMT6plex", "K, N-term"): ["+229 on Kn (TMT6plex)"],
    ("TMTpro", "N-term, K"): ["TMTpro on N-termini and lysine"],
    ("iTRAQ8plex", ""): ["Isobaric 8plex 117"],
    ("Amidated", "C-term:P"): ["proline amidation"],
    ("TMT6plex", "K"): ["TMT10plex-Lys127N"],
    ("iTRAQ4plex", "N-term"): ["itraq4K<^"],
    ("iTRAQ4plex114", "N-term"): ["iTRAQ4plex-Nter114"],
    ("mTRAQ:13C(6)15N(2)", ""): ["mTRAQ of 13C(6) 15N(2)"],
    ("Label:13C(6)", "K"): ["Lysine 13C(6)"],
    ("Label:13C(6)", "R"): ["SILAC 3 (Arg 0-6-10Da)-medium", "SILAC 2 (Arg 0-6Da)-heavy"],
    ("Label:13C(6)15N(2)", ""): ["13C(6)15N(2) SILAC label"],
    ("Label:13C(6)15N(2)", "K"): ["heavy lysine - 13C6 15N2", "[13C6,15N2]lysine", "SILAC K+8"],
    ("Label:13C(6)15N(2)+TMT6plex", "K"): ["TMT 6-plex of K+8"],
}
EXPECTED = {example: meaning for meaning, examples in MEANINGS.items() for example in examples}


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.example)
def test_each_example_gets_its_own_modification_and_sites(rule):
    assert rule.match(rule.example)
    assert rule.flag in ("", "loose", "total")
    found = assign(rule.example)
    assert (found.name, ", ".join(map(str, found.sites))) == EXPECTED[rule.example]


@pytest.mark.parametrize(
    ("label", "term"),
    [
        ("T58-gl", "MOD:00806"),  # GlcNAc
        ("T58-ga", "MOD:00164"),  # GalNAc
        ("N-epsilon-acetyl (K)", "MOD:00064"),
        ("N-alpha-acetyl (K)", "MOD:00057"),
        ("TMT10plex-Lys127N", "MOD:01730"),
    ],
)
def test_rules_that_share_a_record_differ_in_the_site_term(label, term):
    assert [found.accession for found in assign(label).site_terms.values()] == [term]
