"""One peptide, as each program's documentation says that it is written."""

import re

import pytest

import modchem
from modchem.formats.results.kinds import KINDS
from tests.formats.helpers import summary

from .conftest import ACETYL, CAM, OXIDATION, PHOSPHO, PROTON, TMT, weigh

PLAIN, EXPECTED = "AMCDEK", "[Acetyl]-AM[Oxidation]C[Carbamidomethyl]DEK"
MASS = weigh(PLAIN, ACETYL, OXIDATION, CAM)
M, MH, MZ = (f"{value:.5f}" for value in (MASS, MASS + PROTON, MASS / 2 + PROTON))
UNIMOD = "(UniMod:1)AM(UniMod:35)C(UniMod:4)DEK"
ASSIGNED = "2M(15.9949), 3C(57.0214), N-term(42.0106)"
NAMED = "_[Acetyl (Protein N-term)]AM[Oxidation (M)]C[Carbamidomethyl (C)]DEK_"
PFIND = "0,Acetyl[ProteinN-term];2,Oxidation[M];3,Carbamidomethyl[C];"

# fmt: off
TABLES = [
    ("DIA-NN", {"Modified.Sequence": UNIMOD, "Stripped.Sequence": PLAIN, "Precursor.Charge": 2,
                "Precursor.Mz": MZ}),
    ("DIA-NN", {"Precursor.Id": UNIMOD + "2", "Precursor.Mz": MZ}),
    ("Spectronaut", {"EG.ModifiedSequence": NAMED, "FG.Charge": 2, "FG.PrecMz": MZ}),
    ("Spectronaut", {"EG.PrecursorId": NAMED + ".2", "FG.PrecMz": MZ.replace(".", ",")}),
    ("spectral library", {"ModifiedPeptide": NAMED, "PrecursorCharge": 2, "PrecursorMz": MZ,
                          "RelativeIntensity": 1}),
    ("MaxQuant", {"Modified sequence": "_(ac)AM(ox)CDEK_", "Raw file": "a", "Mass": M,
                  "Modifications": "Acetyl (Protein N-term),Oxidation (M)"}),
    ("FragPipe", {"Peptide": PLAIN, "Modified Peptide": "n[43]AM[147]CDEK",
                  "Assigned Modifications": ASSIGNED, "Calculated Peptide Mass": M}),
    ("FragPipe", {"Peptide Sequence": PLAIN, "Modified Sequence": "", "M/Z": MZ, "Charge": 2,
                  "Assigned Modifications": ASSIGNED}),
    ("MSFragger", {"peptide": PLAIN, "modification_info": ASSIGNED, "calc_neutral_pep_mass": M}),
    ("Sage", {"psm_id": 1, "peptide": "[+42.0106]-AM[+15.9949]C[+57.0215]DEK", "proteins": "P",
              "num_proteins": 1, "label": 1, "calcmass": M}),
    ("MetaMorpheus", {"Base Sequence": PLAIN, "Monoisotopic Mass": M, "Precursor Charge": "2.00000",
                      "Full Sequence": "[Common Biological:Acetylation on X]AM[Common Variable:"
                      "Oxidation on M]C[Common Fixed:Carbamidomethyl on C]DEK"}),
    ("Proteome Discoverer", {"Annotated Sequence": "[-M].amcDEK.[ND]", "Theo. MH+ [Da]": MH,
                             "Modifications": "N-Term(Prot)(Acetyl); M2(Oxidation); "
                             "C3(Carbamidomethyl)"}),
    ("Proteome Discoverer", {"Sequence": PLAIN, "Theo MHplus in Da": MH, "Modifications":
                             "1xAcetyl [N-Term]; 1xOxidation [M2(100)]; 1xCarbamidomethyl [C3]"}),
    ("AlphaDIA", {"precursor.sequence": PLAIN, "precursor.mod_sites": "3;0;2",
                  "precursor.mods": "Carbamidomethyl@C;Acetyl@Protein_N-term;Oxidation@M",
                  "precursor.charge": 2, "precursor.mz.library": MZ}),
    ("AlphaPept", {"sequence": "aAoxMcCDEK_decoy", "naked_sequence": PLAIN, "o_mass": 0.01,
                   "mass": MASS + 0.01}),
    ("PEAKS", {"Peptide": "A(+42.01)M(+15.99)C(+57.02)DEK", "-10lgP": 50, "Mass": M}),
    ("Skyline", {"Peptide Modified Sequence": "A[+42]M[+16]C[+57]DEK", "Precursor Charge": 2,
                 "Precursor Mz": MZ, "Isotope Label Type": "light"}),
    ("MS-GF+", {"Peptide": "?.+42.011AM+15.995C+57.021DEK.?", "SpecEValue": 0, "Charge": 2,
                "Precursor": (MASS / 2 + PROTON) * 1.00005 + 0.50168, "IsotopeError": 1,
                "PrecursorError(ppm)": 50}),
    ("Comet", {"plain_peptide": PLAIN, "modified_peptide": "-.n[42.0106]AM[15.9949]CDEK.A",
               "modifications": "1_V_42.010565_N,2_V_15.994900,3_S_57.021464",
               "calc_neutral_mass": M}),
    ("Crux", {"sequence": "n[42.0106]AM[15.9949]CDEK", "spectrum precursor m/z": MZ,
              "peptide mass": M}),
    ("Percolator", {"SpecId": "a", "Label": 1, "CalcMass": MH, "Charge1": 0, "Charge2": 1,
                    "Peptide": "-.n[42.0106]AM[15.9949]CDEK.A"}),
    ("Percolator", {"SpecId": "a", "Label": 1, "CalcMass": MZ, "z=2": 1, "z=3": 0,
                    "Peptide": "A[42.01057]M[15.99492]C[57.02147]DEK"}),
    ("Byonic", {"Peptide < ProteinMetrics Confidential >": "-.A[+42.011]M[+15.995]C[+57.021]DEK.A",
                "Calc. mass (M+H)": MH}),
    ("Byonic", {"Sequence": "K.AmCDEK.A", "Fixed Mod. Summary": "C3(Carbamidomethyl/57.0215)",
                "Mod. Summary": "NTerm(Acetyl/42.0106); M2(Oxidation/15.9949)", "Calc.M": M}),
    ("pFind", {"Sequence": PLAIN, "Modification": PFIND, "Calc.MH+": MH}),
    ("pGlyco", {"Peptide": PLAIN, "Mod": "1" + PFIND[1:], "PeptideMH": MH, "GlyMass": 0}),
    ("MS Amanda", {"Title": "a", "Sequence": "amcDEK", "Amanda Score": 1, "Modifications":
                   "N-Term(Acetyl|42.010565|variable);M2(Oxidation|15.994915|variable);"
                   "C3(Carbamidomethyl|57.021464|fixed)"}),
    ("Proline", {"sequence": PLAIN, "experimental_moz": MZ, "calculated_mass": M, "modifications":
                 "Acetyl (Protein N-term); Oxidation (M2); Carbamidomethyl (C3)"}),
    ("ionbot", {"matched_peptide": PLAIN, "peptide_mass": M, "modifications":
                "0|[1]Acetyl[N-TERM]|2|[35]oxidation[M]|3|[4]carbamidomethyl[C]|1|semi_tryptic"}),
    ("CHIMERYS", {"PRECURSOR_ID": 7, "SE_SCORE": 4, "MASS": M,
                  "MODIFIED_SEQUENCE": "[UNIMOD:1]-AM[UNIMOD:35]C[UNIMOD:4]DEK"}),
    ("Proteome Discoverer", {"Sequence": "amcDEK", "MH+ [Da]": f"{(MASS + PROTON) * 1.000005:.5f}",
                             "Modifications": "N-Term(Acetyl); M2(Oxidation); C3(Carbamidomethyl)",
                             "Delta Mass [PPM]": 5}),
    ("Proteome Discoverer", {"Sequence": PLAIN, "Theo. MH+ in Da": MH,
                             "Modifications (all possible sites)":
                             "1xAcetyl [N-Term]; 1xOxidation [M2]; 1xCarbamidomethyl [C3]"}),
    ("Crux", {"sequence": PLAIN, "spectrum precursor m/z": MZ, "peptide mass": M,
              "modifications": "1_V_42.0106_n,1_S_0.00,2_V_15.9949,3_S_57.02"}),
    ("MS-GF+", {"Peptide": "K.+42.011AM+15.995CDEK.A", "MSGFScore": 1, "Protein": "P", "MH": MH}),
    ("Skyline", {"PeptideModifiedSequence": "A[+42]M[+16]C[+57]DEK", "PrecursorCharge": 2,
                 "PrecursorMz": MZ}),
    ("InstaNovo", {"preds": "(+42.01)AM(ox)C(+57.02)DEK", "log_probs": -1}),
    ("InstaNovo", {"predictions": "[UNIMOD:1]AM[UNIMOD:35]C[UNIMOD:4]DEK", "log_probs": -1}),
    ("Spectrum Mill", {"sequence": "AmCDEK", "nterm": "Acetyl", "cys": "Carbamidomethylation",
                       "modifications": "m:Oxidized methionine", "delta_parent_mass": OXIDATION,
                       "matched_parent_mass": f"{MASS + PROTON - OXIDATION:.4f}",
                       "delta_parent_mass_ppm": 0}),
    ("OMSSA", {"Spectrum number": 0, "Peptide": "amCDEK", "Theo Mass": f"{MASS:.3f}",
               "Mods": "acetylation of protein n-term:1 ,oxidation of M:2"}),
    ("SpectraST", {"Rk": 1, "ID": "n[43]AM[147]C[160]DEK/2", "Dot": 0.9}),
    ("Crux", {"scan": 1, "sequence": "[42.0106]-AM[15.9949]CDEK", "xcorr score": 2,
              "modifications": "1_V_42.0106,2_V_15.9949,3_S_57.0215", "peptide mass": M}),
    ("mzTab", {"PSH": "PSM", "sequence": PLAIN, "charge": 2, "calc_mass_to_charge": MZ,
               "modifications": "0-UNIMOD:1,2-MOD:00719,3-CHEMMOD:+57.0215"}),
    ("Casanovo", {"PSH": "PSM", "sequence": "+42.011AM+15.995C+57.021DEK", "charge": "2.0",
                  "modifications": "null", "calc_mass_to_charge": MZ,
                  "opt_ms_run[1]_aa_scores": 1}),
]
# fmt: on
WITHOUT_MASS = {"MS Amanda", "InstaNovo", "SpectraST"}


def as_r_writes(heading):
    return re.sub(r"^(?=[^A-Za-z])", "X", re.sub(r"\W", ".", heading))


@pytest.mark.parametrize("respell", [str, str.upper, as_r_writes])
@pytest.mark.parametrize(("kind", "cells"), TABLES, ids=[kind for kind, _ in TABLES])
def test_each_kind(read, kind, cells, respell):
    table, (row,) = read(map(respell, cells), cells.values())
    assert (table.kind, row.problem) == (kind, None)
    assert row.peptide.proforma.removesuffix("/2") == EXPECTED
    assert row.proved == (kind not in WITHOUT_MASS)


def test_no_kind_is_left_out():
    assert {kind.name for kind in KINDS} == {kind for kind, _ in TABLES}


@pytest.mark.parametrize(("kind", "cells"), TABLES, ids=[kind for kind, _ in TABLES])
def test_scan_lists_just_what_the_rows_carry(write, kind, cells):
    def place(site):
        return "N-term" if site.terminus else site.residue

    path = write(cells, cells.values())
    if "PSH" in cells:
        path = write(["MTD", "mzTab-version", "1.0.0"], cells, cells.values())
    found = modchem.scan(path, format="results" if "PSH" in cells else None)
    scanned = {(p.assignment.unimod.name, place(site)) for p in found for site in p.sites}
    (row,) = modchem.read_results(path)
    carried = {(tag.name, ("N-term", *PLAIN)[at]) for at, tag in row.peptide.modifications}
    assert scanned == carried
    assert scanned == {("Acetyl", "N-term"), ("Oxidation", "M"), ("Carbamidomethyl", "C")}
    is_fixed = {tag.name: tag.fixed for _, tag in row.peptide.modifications}
    assert {ptm.assignment.unimod.name: bool(ptm.fixed) for ptm in found} == is_fixed


COMET = ["plain_peptide", "modified_peptide", "modifications", "calc_neutral_mass"]


def test_scan_finds_what_a_comet_table_hides(write):
    path = write(COMET, ["ACK", "K.ACK.A", "-", f"{weigh('ACK', CAM):.5f}"])
    assert summary(path) == ["fixed implicit Carbamidomethyl @C"]


@pytest.mark.parametrize("listed", ["2_S_229.162932,2_V_-187.152367", "-"])
def test_scan_keeps_the_mass_that_comet_adds_to_a_fixed_one(write, listed):
    path = write(
        COMET,
        ["AKR", "AK[-187.1524]R", listed, f"{weigh('AKR', ACETYL):.5f}"],
        *(
            [plain, plain, "-", f"{weigh(plain, TMT * plain.count('K')):.5f}"]
            for plain in ("GK", "KK", "GR")
        ),
    )
    found = {(ptm.assignment.name, ptm.fixed): ptm.mass for ptm in modchem.scan(path)}
    assert found.keys() == {("TMT6plex", True), ("Acetyl", False)}
    assert found["Acetyl", False] == pytest.approx(-187.1524, abs=1e-4)


@pytest.mark.parametrize(
    ("name", "cells", "expected"),
    [
        ("crux-results", {"sequence": "AM[15.9949]K"}, "variable observed 15.995 @M"),
        ("msgf-results", {"Peptide": "K.AM+15.995K.A"}, "observed 15.995 @M"),
        ("spectrast", {"ID": "AM[147]K/2"}, "observed M[147] 15.995 @M"),
        ("omssa", {"Peptide": "AmK", "Mods": "ours:2"}, "variable observed ours @M"),
        (
            "spectrum-mill",
            {"sequence": "AmK", "modifications": "m:ours"},
            "variable observed ours @M",
        ),
    ],
)
def test_a_named_format_needs_only_its_peptides(write, name, cells, expected):
    assert summary(write(cells, cells.values()), format=name) == [expected]


def test_a_list_of_modifications_without_a_sequence_is_a_problem_of_its_row(write):
    path = write(["Spectrum number", "Peptide", "Mods"], [0, "1", "acetylation of n-term:1"])
    (row,) = modchem.read_results(path)
    assert row.problem == "the peptide is empty"


def test_a_name_and_a_mass_that_disagree_are_not_resolved(write):
    header = ["Title", "Sequence", "Amanda Score", "Modifications"]
    cells = (f"C2(Carbamidomethyl|{mass}|fixed)" for mass in ("57.02", "57.03", "15.9949"))
    path = write(header, *(["a", "ACK", 1, cell] for cell in cells))
    right, *wrong = modchem.read_results(path)
    assert (right.peptide.proforma, right.problem) == ("AC[Carbamidomethyl]K", None)
    assert [row.peptide.proforma for row in wrong] == ["AC[+57.03]K", "AC[+15.9949]K"]
    assert "gives Carbamidomethyl the mass 57.03, but it weighs 57.0215" in wrong[0].problem
    assert not any(row.peptide.resolved for row in wrong)
    assert [ptm.assignment.status for ptm in modchem.scan(path)][1:] == ["conflict"] * 2


def test_a_tags_problem_is_the_rows_though_the_engine_agrees(read):
    header = ["Peptide < ProteinMetrics Confidential >", "Mod. Summary", "Calc.M"]
    _, (row,) = read(header, ["AKR", "K2(Acetyl/42.0470)", f"{weigh('AKR', 42.047):.4f}"])
    assert row.problem == row.peptide.modifications[0][1].problem
    assert "Acetyl the mass 42.0470" in row.problem


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("2xPhospho [S2(99.1); S/T]", "[Phospho]?MS[Phospho]TSK"),
        ("1xPhospho [S2; T3]", "[Phospho]?MSTSK"),
        ("1xMet-loss+Acetyl [N-Term]", "[Met-loss+Acetyl]-MSTSK"),
        ("K5(Label:13C(6)15N(2)); C-Term(Amidated)", "MSTSK[Label:13C(6)15N(2)]-[Amidated]"),
        ("6,Amidated[AnyC-term];", "MSTSK-[Amidated]"),
        ("0|Acetyl|-1|Amidated", "[Acetyl]-MSTSK-[Amidated]"),
        ("5_S_229.162932,5_V_-187.152367", "MSTSK[Acetyl]"),
        ("Phospho (T3)", "MST[Phospho]SK"),
        ("2|3-UNIMOD:21", "[Phospho]?MSTSK"),
        ("Acetyl (Protein N-term),2 Phospho (STY)", "[Phospho]^2?[Acetyl]-MSTSK"),
        ("Unmodified", "MSTSK"),
    ],
)
def test_a_column_that_the_user_names_is_read_in_any_grammar(read, cell, expected):
    table, (row,) = read(["seq", "ptm"], ["MSTSK", cell], column="seq", modifications="ptm")
    assert (table.kind, row.problem) == (None, None)
    assert row.peptide == modchem.Peptide.parse(expected)


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("C2(Carbamidomethyl)", "on C2, but 'AMCDEK' has M there"),
        ("C9(Carbamidomethyl)", "has no residue there"),
        ("M2(Oxidation); and more", "cannot read the modifications"),
        ("M2(Oxidaton)", "unknown name"),
    ],
)
def test_nothing_in_a_list_is_passed_over(read, cell, cause):
    _, (row,) = read(["Annotated Sequence", "Modifications"], [PLAIN, cell])
    assert row.peptide is None
    assert cause in row.problem


def test_a_glycan_goes_on_its_asparagine(read):
    header = ["Peptide", "Mod", "PeptideMH", "GlycanComposition", "GlyMass", "GlySite"]
    mh = f"{weigh('ANSTK', TMT) + PROTON:.5f}"
    _, (row,) = read(header, ["AJSTK", "1,TMT6plex[AnyN-term];", mh, "H(5)N(2)", "1216.42286", 2])
    assert (row.peptide.proforma, row.proved) == ("[TMT6plex]-AN[Hex(5)HexNAc(2)]STK", True)


def test_percolator_has_a_line_that_is_no_row_and_rows_that_are_too_long(cli, write):
    path = write(
        ["SpecId", "Label", "Peptide", "Proteins"],
        ["DefaultDirection", "-"],
        ["a", 1, "K.AS[79.9663]K.A", "P1", "P2"],
    )
    header, row = (line.split("\t") for line in cli("peptide", path).stdout.splitlines())
    assert float(row[header.index("mono_mass")]) == pytest.approx(weigh("ASK", PHOSPHO), abs=1e-5)
    assert row[len(header) :] == ["P2"]


def test_of_several_peptides_in_a_cell_the_first_is_read_with_a_doubt(read):
    header = ["Base Sequence", "Full Sequence", "Peptide Monoisotopic Mass"]
    _, (row,) = read(header, ["ALK|AIK", "ALK|AIK", f"{weigh('ALK'):.5f}"])
    assert row.peptide.sequence == "ALK"
    assert "several peptides" in row.problem


def test_a_substitution_is_put_on_the_residue_that_it_replaced(read):
    _, (alone, modified) = read(
        ["matched_peptide", "modifications", "peptide_mass"],
        ["ADK", "2|Gln->Asp[Q]", f"{weigh('ADK'):.5f}"],
        ["AMK", "2|Gly->Met[G]|2|[35]oxidation[M]", f"{weigh('AMK', OXIDATION):.5f}"],
    )
    assert (alone.peptide.proforma, alone.proved) == ("AQ[Gln->Asp]K", True)
    assert (modified.peptide.proforma, modified.proved) == ("AM[Oxidation]K", True)


def test_a_report_of_bare_sequences_says_so(read):
    header = ["Peptide", "Precursor Mz", "Precursor Charge", "Product Mz"]
    table, (row,) = read(header, ["ACK", f"{weigh('ACK', CAM, PROTON):.5f}", 1, 147.1])
    assert (table.kind, row.peptide.proforma) == ("Skyline", "AC[Carbamidomethyl]K")
    assert "variable ones may be missing" in table.notes[0]
    _, (row,) = read(["Annotated Sequence", "Charge"], ["[R].AmK.[A]", 2])
    assert "name the engine" in row.problem


def test_an_unread_column_of_modified_peptides_is_a_doubt(read):
    rows = [["Sequence", "ModSeq"], ["AMK", "AM[Oxidation]K"]]
    assert "--column" in read(*rows)[1][0].problem
    assert read(*rows, column="Sequence")[1][0].problem is None


def test_two_letters_are_read_by_the_full_names_beside_them(read):
    header = ["Modified sequence", "Modifications", "Raw file"]
    _, rows = read(header, ["_AGR(ar)_", "Arg10", "a"], ["_AGR(ar)_", "Arg6", "a"])
    names = [row.peptide.modifications[0][1].name for row in rows]
    assert names == ["Label:13C(6)15N(4)", "Label:13C(6)"]


def test_a_listed_label_stays_fixed_beside_a_variable_mass(read):
    mass = f"{weigh('AKR', 8.014199, 114.042927):.5f}"
    _, (row,) = read(COMET, ["AKR", "", "2_S_8.014199,2_V_114.042927", mass])
    found = {tag.name: tag.fixed for _, tag in row.peptide.modifications}
    assert (found, row.proved) == ({"Label:13C(6)15N(2)": True, "GG": False}, True)


def test_old_crux_lists_the_masses_of_one_residue(write):
    path = write(["scan", "sequence", "xcorr score"], [1, "AK[14.02,114.04]R", 2])
    assert summary(path) == ["variable observed 114.040 @K", "variable observed 14.020 @K"]


def test_scan_notes_a_remark_below_the_rows(write):
    path = write(["Rk", "ID", "Dot"], [1, "AM[147]K/2", 0.9], ["checked on Monday"])
    (ptm,) = found = modchem.scan(path)
    assert (ptm.assignment.name, found.notes[-1][:6]) == ("Oxidation", "line 3")
