import dataclasses
import pickle
import subprocess
import sys
import warnings

import pytest
from pyteomics import mass

import modchem
from modchem import ModchemError, Peptide
from modchem.chemistry import ElementTable

with warnings.catch_warnings():
    warnings.simplefilter("ignore")  # its docstring has an invalid escape
    from pyteomics import electrochem


def reference_pi(sequence):
    return electrochem.pI(
        sequence,
        precision_pI=1e-7,
        pK=electrochem.pK_bjellqvist,
        pK_nterm=electrochem.pK_nterm_bjellqvist,
        pK_cterm=electrochem.pK_cterm_bjellqvist,
    )


def test_a_charge_is_protons():
    assert Peptide.parse("PEPTIDE/2").mz() == pytest.approx(400.687258, abs=1e-6)
    assert Peptide.parse("PEPTIDE").mz(-1) == pytest.approx(798.352688, abs=1e-6)


def test_a_term_that_carries_a_charge():
    assert Peptide.parse("PEK[MOD:00083]K").mass == pytest.approx(542.3428, abs=1e-4)


def test_a_global_isotope():
    assert Peptide.parse("<13C>PEKK").mass == pytest.approx(522.3697, abs=1e-4)


def test_selenocysteine_has_selenium_80():
    assert Peptide.parse("AUK").residues[1].mass == pytest.approx(150.953633, abs=5e-6)


@pytest.mark.parametrize(
    "text", ["PEBK", "PEZK", "PEXK", "PEX[INFO:x]K", "PEX[Oxidation]K", "PEB[+1]K"]
)
def test_a_residue_without_a_mass_is_an_error(text):
    with pytest.raises(ModchemError, match="has no mass"):
        Peptide.parse(text, fixed=["Label:15N(1)@*"])


def test_formula_and_average_mass():
    peptide = Peptide.parse("PEM[Oxidation]K")
    expected = mass.Composition(sequence="PEMK") + mass.Composition(formula="O")
    assert peptide.formula.composition == dict(expected)
    average = mass.calculate_mass(composition=expected, average=True)
    assert peptide.average_mass == pytest.approx(average, abs=0.01)


def test_mass_error():
    error = Peptide.parse("PEPTIDE").mass_error(400.689258, 2)
    assert error.da == pytest.approx(0.004, abs=2e-6)
    assert error.ppm == pytest.approx(4.991, abs=0.005)


@pytest.mark.parametrize("charge", [None, 0, 1.5])
def test_mz_needs_a_charge(charge):
    with pytest.raises(ModchemError, match="charge"):
        Peptide.parse("PEPTIDE").mz(charge)


def test_isotope_pattern():
    formula = mass.Composition(sequence="GMG")
    expected = {}
    for form, share in mass.isotopologues(
        composition=formula,
        report_abundance=True,
        elements_with_isotopes="CNS",
        overall_threshold=1e-5,
    ):
        number = round(mass.calculate_mass(composition=form))
        expected[number] = expected.get(number, 0) + share
    peptide = Peptide.parse("GMG")
    peaks = peptide.isotope_pattern()
    assert peaks[0].mz == pytest.approx(mass.fast_mass("GMG"), abs=1e-6)
    for peak in peaks[:3]:  # the reference leaves out the heavy forms of H and O
        assert peak.abundance == pytest.approx(expected[round(peak.mz)], abs=0.012)
    assert sum(peak.abundance for peak in peptide.isotope_pattern(threshold=0)) == pytest.approx(1)
    first, second, *_ = peptide.isotope_pattern(2)
    assert second.mz - first.mz == pytest.approx(0.501, abs=0.001)


def test_isotope_pattern_agrees_with_pyopenms():
    openms = pytest.importorskip("pyopenms")
    sequence = "ELVISLIVESMCK" * 4
    formula = openms.AASequence.fromString(sequence).getFormula()
    expected = formula.getIsotopeDistribution(openms.CoarseIsotopePatternGenerator(30))
    shares = [peak.abundance for peak in Peptide.parse(sequence).isotope_pattern()]
    reference = [peak.getIntensity() for peak in expected.getContainer()]
    assert shares == pytest.approx(reference[: len(shares)], abs=1e-3)


@pytest.mark.parametrize("text", ["GMG", "AUUK", "<15N>PEK[TMT6plex]", "A[Formula:Fe300Br600]"])
def test_a_whole_pattern_has_the_average_mass(text):
    peptide = Peptide.parse(text)
    peaks = peptide.isotope_pattern(threshold=0)
    assert sum(mz * share for mz, share in peaks) == pytest.approx(peptide.average_mass, rel=1e-9)
    assert [peak.mz for peak in peaks] == sorted(peak.mz for peak in peaks)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("A[+1]", "needs a formula"),
        ("A[Formula:S-1]", "more S"),
        ("A[Formula:Se99999]", "too large"),
    ],
)
def test_patterns_that_cannot_be_given(text, cause):
    with pytest.raises(ModchemError, match=cause):
        Peptide.parse(text).isotope_pattern()


@pytest.mark.parametrize("series", ["a", "b", "c", "x", "y", "z", "z."])
def test_fragments(series):
    ions = Peptide.parse("{Glycan:Hex}[Acetyl]-PEMK-[Amidated]").fragments(series, (1, 2))
    assert [(ion.number, ion.charge) for ion in ions] == [(n, z) for z in (1, 2) for n in (1, 2, 3)]
    for ion in ions:
        leading = series in "abc"
        part = "PEMK"[: ion.number] if leading else "PEMK"[-ion.number :]
        bare = mass.fast_mass(part, ion_type=series.replace(".", "-dot"), charge=ion.charge)
        added = 42.010565 if leading else -0.984016
        assert ion.mz == pytest.approx(bare + added / ion.charge, abs=1e-5)


def test_fragments_follow_a_global_isotope():
    (y1,) = Peptide.parse("<15N>AK").fragments("y")
    assert y1.mz == pytest.approx(147.112804 + 2 * 0.997035, abs=1e-5)


@pytest.mark.parametrize("text", ["[Phospho]?SSK", "(?AG)K", "K[+138#XL1]AK[#XL1]"])
def test_fragments_that_cannot_be_known(text):
    with pytest.raises(ModchemError, match="fragments"):
        Peptide.parse(text).fragments()


@pytest.mark.parametrize("sequence", ["PEPTIDE", "MCHYKR", "GGG", "DDDD", "RRRR", "EK", "A"])
def test_pi(sequence):
    assert Peptide.parse(sequence).pi == pytest.approx(reference_pi(sequence), abs=1e-5)


def test_pi_follows_site_overrides():
    blocked = Peptide.parse("GC[Methylthio]K")  # the configuration clears its pkAside
    assert blocked.pi == pytest.approx(reference_pi("GAK"), abs=1e-5)
    assert Peptide.parse("GN[Deamidated]K").pi == pytest.approx(reference_pi("GDK"), abs=1e-5)


def test_gravy():
    assert Peptide.parse("AM[Oxidation]RI").gravy == pytest.approx((1.8 + 1.9 - 4.5 + 4.5) / 4)


@pytest.mark.parametrize("name", ["pi", "gravy"])
def test_a_gap_has_no_pi_or_gravy(name):
    with pytest.raises(ModchemError, match="for X"):
        getattr(Peptide.parse("AX[+200]K"), name)


def test_immutable():
    peptide = Peptide.parse("PEPTIDE")
    for target, name in (peptide, "mass"), (peptide.residues[0], "letter"):
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(target, name, 1)


def test_values_pickle():
    peptide = Peptide.parse("_(ac)AM(ox)K_")
    for value in peptide, modchem.load(), modchem.assign("Oxidation (M)"):
        assert pickle.loads(pickle.dumps(value)) == value
    assert pickle.loads(pickle.dumps(peptide)).pi == peptide.pi
    assert len(pickle.dumps(Peptide.parse("PEPTIDE"))) < 5000


def test_one_peptide_needs_no_numpy():
    code = "import modchem, sys; modchem.Peptide.parse('AM(ox)K').pi; print('numpy' in sys.modules)"
    result = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert result.stdout.strip() == "False"


def test_a_configuration_without_selenium_or_rare_residues():
    standard = modchem.load()
    elements = ElementTable(e for e in standard.elements.values() if e.symbol != "Se")
    residues = {k: aa for k, aa in standard.amino_acids.items() if k not in "UO"}
    chemistry = dataclasses.replace(standard, elements=elements, amino_acids=residues)
    assert pickle.loads(pickle.dumps(chemistry)) == chemistry
    peptide = Peptide.parse("AUOK[Formula:Se]", chemistry=chemistry)
    assert peptide.mass == pytest.approx(mass.fast_mass("AUOK") + 79.916521, abs=1e-5)
    with pytest.raises(ModchemError, match="no pK values for U"):
        _ = peptide.pi
