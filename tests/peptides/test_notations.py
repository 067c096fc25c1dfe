"""Each engine's spelling. Expected masses come from pyteomics and from Unimod's figures."""

import pytest
from pyteomics.mass import fast_mass

from modchem import ModchemError, Peptide
from modchem.errors import ParseError
from modchem.peptides.notations.dialects import ENGINES

ACETYL, OXIDATION, CAM, PHOSPHO = 42.010565, 15.994915, 57.021464, 79.966331
TMT = 229.162932

ONE_PEPTIDE = {
    "proforma": "[Acetyl]-AM[Oxidation]C[UNIMOD:4]K",
    "maxquant": "_(Acetyl (Protein N-term))AM(ox)C(Carbamidomethyl (C))K_",
    "msfragger": "n[43]AM[147]C[160]K",
    "fragpipe": "n[42.0106]AM[15.9949]C[57.0215]K",
    "comet": "-.n[42.0106]AM[15.9949]C[57.0215]K.L",
    "xtandem": "A[113]M[147]C[160]K",
    "msgf": "_.+42.011AM+15.995C+57.021K.L",
    "sage": "[+42.0106]-AM[+15.9949]C[+57.0214]K",
    "diann": "(UniMod:1)AM(UniMod:35)C(UniMod:4)K",
    "spectronaut": "_[Acetyl (Protein N-term)]AM[Oxidation (M)]C[+C2+H3+N+O]K_",
    "peaks": "M.A(+42.01)M(+15.99)C(+57.02)K.L",
    "metamorpheus": "[UniProt:N-acetylalanine on A]AM[Common Variable:Oxidation on M]"
    "C[Common Fixed:Carbamidomethyl on C]K",
    "skyline": "A[+42.0]M[+16]C[CAM]K",
    "spectrast": "n[43]AM[147.0354]C[160]K",
    "openms": ".(Acetyl)AM[147]C(Carbamidomethyl)K.",
    "casanovo": "+42.011AM+15.995C[Carbamidomethyl]K",
    "pepnovo": "^+42AM+16C+57K",
}


@pytest.mark.parametrize(("engine", "text"), ONE_PEPTIDE.items())
def test_one_peptide_in_every_notation(engine, text):
    peptide = Peptide.parse(text, engine)
    assert peptide.proforma == "[Acetyl]-AM[Oxidation]C[Carbamidomethyl]K"
    assert peptide.mass == pytest.approx(fast_mass("AMCK") + ACETYL + OXIDATION + CAM, abs=1e-5)
    assert peptide.resolved
    if engine not in ("sage", "skyline"):  # theirs are ProForma too, where masses stay literal
        assert Peptide.parse(text).mass == peptide.mass


def test_every_engine_reads_a_plain_sequence():
    assert {Peptide.parse("PEPTIDE", engine).proforma for engine in ENGINES} == {"PEPTIDE"}
    assert set(ENGINES) == {*ONE_PEPTIDE, "spectrum-mill", "lutefisk"}


@pytest.mark.parametrize(
    ("engine", "text", "proforma"),
    [
        ("maxquant", "_PEPK(ac)_", "PEPK[Acetyl]"),
        ("maxquant", "_PEPK_(Amidated (C-term))", "PEPK-[Amidated]"),
        ("maxquant", "_AApSPK_", "AAS[Phospho]PK"),
        ("maxquant", "_(gl)EPK(gl)R_", "[Glu->pyro-Glu]-EPK[GG]R"),
        ("msfragger", "nPEPK", "PEPK"),
        ("msfragger", "Q[111]PEKc[16]", "Q[Gln->pyro-Glu]PEK-[Amidated]"),
        ("msfragger", "n[1]PEKc[17]", "PEK"),
        ("msfragger", "n[-16]QPEK", "[Gln->pyro-Glu]-QPEK"),
        ("msfragger", "n[44]PEK", "[Carbamyl]-PEK"),
        ("msgf", "+229.163K+229.163PEK", "[TMT6plex]-K[TMT6plex]PEK"),
        ("sage", "PEK-[-0.984016]", "PEK-[Amidated]"),
        ("diann", "AC(UniMod:4)K2", "AC[Carbamidomethyl]K/2"),
        ("spectronaut", "_AM[+16]K_.3", "AM[Oxidation]K/3"),
        ("spectrast", "AC[160]K/2", "AC[Carbamidomethyl]K/2"),
        ("peaks", "AN(+.98)K(-.98)", "AN[Deamidated]K-[Amidated]"),
        ("peaks", "K(+229.16)(+229.16)PEK", "[TMT6plex]-K[TMT6plex]PEK"),
        ("peaks", "S(+229.16)PEK", "[TMT6plex]-SPEK"),
        ("peaks", "K(+42.01)PEK", "K[Acetyl]PEK"),
        ("peaks", "E(-18.01)PEM(-48.00)K", "E[Glu->pyro-Glu]PEM[Dethiomethyl]K"),
        ("peaks", "PES(sub A)K", "PES[INFO:sub A]K"),
        ("metamorpheus", "PED[Metal:Fe[III] on D]K", "PED[Cation:Fe[III]]K"),
        ("skyline", "AC(unimod:4)K{+8}", "AC[Carbamidomethyl]K[Label:13C(6)15N(2)]"),
        ("openms", "AK(Label:13C(6)15N(2)).(Amidated)", "AK[Label:13C(6)15N(2)]-[Amidated]"),
        ("casanovo", "+43.006-17.027LK", "[Carbamyl][Ammonia-loss]-LK"),
        ("casanovo", "[+25.980265]-LC(+57.02)", "[Carbamyl][Ammonia-loss]-LC[Carbamidomethyl]"),
        ("maxquant", "_AM(ox)K_.2", "AM[Oxidation]K/2"),
        ("msfragger", "K.AM[15.9949]K2.R", "AM[Oxidation]K/2"),
        ("msfragger", "n[43.0184]AM[147.0354]K", "[Acetyl]-AM[Oxidation]K"),
        ("comet", "AM[16]S[80]K", "AM[Oxidation]S[Phospho]K"),
        ("msgf", "K.AM+15,995K.R", "AM[Oxidation]K"),
        ("sage", "[42.0106]AC(57.0215)K", "[Acetyl]-AC[Carbamidomethyl]K"),
        ("diann", ".(UniMod:1)AK.(UniMod:2)", "[Acetyl]-AK-[Amidated]"),
        ("diann", "(mTRAQ-n-0)AK(Dimethyl-K-4)3", "[mTRAQ]-AK[Dimethyl:2H(4)]/3"),
        ("metamorpheus", "[K].AK(+8.014).[-]", "AK[Label:13C(6)15N(2)]"),
        ("skyline", "AC[+57,0]K+++", "AC[Carbamidomethyl]K/3"),
        ("skyline", "AK, +5", "AK/5"),
        ("skyline", "AN[+1444.5]K", "AN[dHex(1)Hex(3)HexNAc(4)]K"),
        ("spectrast", "K.AC[160]K.-/2 (CID)", "AC[Carbamidomethyl]K/2"),
        ("peaks", "AY(+79.96)Y(+79.97)K", "AY[Sulfo]Y[Phospho]K"),
        ("sage", "AY[+79.96]K", "AY[Phospho]K"),  # as the user typed it, so perhaps cut short
        ("xtandem", "M[189]AK", "[Acetyl]-M[Oxidation]AK"),
        ("skyline", "S[+122.0]AK", "[Acetyl]-S[Phospho]AK"),
        ("skyline", "K[+458.3]AR", "[TMT6plex]-K[TMT6plex]AR"),
        ("skyline", "K[+56.1]AR", "[Dimethyl]-K[Dimethyl]AR"),  # propionyl would be +56.0
        ("peaks", "AX(+15.99)K", "AX[+15.99]K"),
        ("spectrum-mill", "(K)qAmnsK(R)", "Q[Gln->pyro-Glu]AM[Oxidation]N[Deamidated]S[Phospho]K"),
        ("spectrum-mill", "(K)A/G|S\\K(-)", "AGSK"),
        ("lutefisk", "ELV[244.0]AK", "ELVX[+244.0]AK"),
        ("lutefisk", "[AG]K", "(?AG)K"),
        ("pepnovo", "Q-17AK$-1", "Q[Gln->pyro-Glu]AK-[Amidated]"),
        ("MS-GF+", " AM+16K\n", "AM[Oxidation]K"),
    ],
)
def test_each_engines_own_ways(engine, text, proforma):
    assert Peptide.parse(text, engine).proforma == proforma


@pytest.mark.parametrize(
    ("engine", "text", "added"),
    [
        ("skyline", "AK[+42.0]R", 42.0),  # acetyl or trimethyl
        ("skyline", "K[+42.0]AR", 42.0),  # ... and no likelier for standing first
        ("skyline", "K[+98.1]AR", 98.1),  # acetyl and propionyl would be +98.0
        ("skyline", "AM[+58.0]R", 58.0),  # no terminus here to take an acetyl
        ("msgf", "AS+343R", 343),
        ("peaks", "AA(+42.01)R", 42.01),  # the terminus's modification, but not at the terminus
        ("sage", "AM[+147.0354]R", 147.0354),  # a total only where the notation has totals
        ("proforma", "AM[+15.99]R", 15.99),
    ],
)
def test_what_is_not_identified_keeps_its_stated_mass(engine, text, added):
    peptide = Peptide.parse(text, engine)
    assert peptide.mass == pytest.approx(fast_mass(peptide.sequence) + added, abs=1e-6)
    assert not peptide.resolved
    assert peptide.formula is None


def test_an_unidentified_total_keeps_its_stated_mass():
    peptide = Peptide.parse("AN[1330]K", "spectrast")
    assert peptide.residues[1].mass == pytest.approx(1330, abs=1e-6)


def test_metamorpheus_glycans():
    peptide = Peptide.parse("AT[O-Glycosylation:H1N2A1G0F3 on X]K", "metamorpheus")
    sugars = 162.052823 + 2 * 203.079373 + 291.095417 + 3 * 146.057909
    assert peptide.mass == pytest.approx(fast_mass("ATK") + sugars, abs=1e-5)


@pytest.mark.parametrize("text", ["PEK|PER", "PEI/LK", "PEK PER"])
def test_alternatives_are_never_joined_into_one_peptide(text):
    with pytest.raises(ModchemError):
        Peptide.parse(text)


def test_a_gap_is_a_residue_and_not_a_modification():
    peptide = Peptide.parse("ELV[244.0]AK", "lutefisk")
    assert [residue.gap for residue in peptide.residues] == [None, None, None, 244.0, None, None]
    assert peptide.modifications == ()
    assert peptide.mass == pytest.approx(fast_mass("ELVAK") + 244, abs=1e-6)


def test_flanks_are_kept_apart():
    peptide = Peptide.parse("K.PEPTIDE.-", "comet")
    assert peptide.flanks == ("K", "-")
    assert peptide == Peptide.parse("PEPTIDE")


@pytest.mark.parametrize(
    "text", ["PEC[160.03]K", "LL[244.0]AK", "PEmK", "PEkR", "nPEPK", "n[+42.0106]PEK"]
)
def test_readings_that_differ_in_mass_are_refused(text):
    with pytest.raises(ModchemError, match="name the engine"):
        Peptide.parse(text)


@pytest.mark.parametrize(
    ("text", "proforma"),
    [
        ("PEM[+15.99]K", "PEM[+15.99]K"),
        ("PEC[57.0215]K", "PEC[Carbamidomethyl]K"),
        ("PEC[160.0307]K", "PEC[Carbamidomethyl]K"),
        ("S(+42.01)PEK", "[Acetyl]-SPEK"),
        ("PEK[114.0429]R", "PEK[GG]R"),  # as a total, it would be a substitution
        ("(K)P/E|K(R)", "PEK"),
        ("peptide", "PEPTIDE"),
    ],
)
def test_recognised_without_an_engine(text, proforma):
    assert Peptide.parse(text).proforma == proforma


@pytest.mark.parametrize(
    ("engine", "text", "cause", "span"),
    [
        ("maxquant", "_AM(oxK_", "never closed", "("),
        ("maxquant", "_AM(Oxidaton)K_", "did you mean Oxidation", "(Oxidaton)"),
        ("maxquant", "_ApGK_", "one of STY", "GK"),
        ("maxquant", "_AY(su)K_", "but the site is Y", "(su)"),
        ("metamorpheus", "PEK|PER", "several possible peptides", "|"),
        ("diann", "AM(junk+16)K", "unknown name", "(junk+16)"),
        ("sage", "AM[16]K", "needs its sign", "[16]"),
        ("comet", "AM*K", "search's own modifications", "*"),
        ("comet", "AM K", "expected a residue", " "),
        ("spectrum-mill", "AkR", "could be", "k"),
        ("lutefisk", "AJK", "each laboratory", "J"),
    ],
)
def test_errors_point_at_the_fault(engine, text, cause, span):
    with pytest.raises(ParseError, match=cause) as caught:
        Peptide.parse(text, engine)
    assert text[caught.value.start : caught.value.end] == span


def test_an_unknown_engine_gets_a_suggestion():
    with pytest.raises(ModchemError, match='Did you mean "maxquant"'):
        Peptide.parse("PEPTIDE", "maxqant")


@pytest.mark.parametrize(
    "text",
    [
        "",
        " ",
        None,
        5,
        "A" * 100_001,
        "A[+" + "9" * 400 + "]",
        "[" * 50_000,
        "A[" + "x" * 9000 + "]",
    ],
    ids=lambda text: repr(text)[:12],
)
def test_empty_and_oversized_input_is_refused(text):
    with pytest.raises(ModchemError):
        Peptide.parse(text)


def test_calling_the_class_parses():
    assert Peptide("_AM(ox)K_", "maxquant") == Peptide.parse("AM[Oxidation]K")
    with pytest.raises(ModchemError, match="never closed"):
        Peptide("AM[Oxidation")


@pytest.mark.parametrize(
    ("known", "text", "proforma"),
    [
        ("_AAM(ox)AK_", "_WYCM(ox)LLLK_", "WYCM[Oxidation]LLLK"),
        ("n[43]QAAK", "n[43]EAAK", "[Acetyl]-EAAK"),
        ("_AApSAK_", "_AApTAK_", "AAT[Phospho]AK"),
        ("_AK(GG (K))AK_", "_AK(TMT6plex (K))AK_", "AK[TMT6plex]AK"),
    ],
)
def test_a_remembered_notation_reads_each_string_afresh(known, text, proforma):
    Peptide.parse(known)
    assert Peptide.parse(text).proforma == proforma


def test_a_doubt_between_notations_shows_the_string_itself():
    with pytest.raises(ModchemError, match="'PEPTIDEmAAK' weighs"):
        Peptide.parse("PEPTIDEmAAK")
