import pytest

import modchem

from .conftest import ARG10, CAM, LYS8, OXIDATION, PROTON, TMT, weigh

MAXQUANT = ["Modified sequence", "Raw file", "Mass"]
PEPTIDES = ["ACDEFK", "GCLCMR", "STVWYK", "AKGCPR", "LLDEGR", "NQCHIK", "CEEGK", "GKAAK"]


def evidence(fixed, peptides=PEPTIDES):
    """Rows whose masses hold these fixed masses, by residue or for the N-terminus."""
    for peptide in peptides:
        shifts = (fixed.get(site, 0) for site in ("n", *peptide))
        yield f"_{peptide}_", "run", f"{weigh(peptide, *shifts):.5f}"


@pytest.mark.parametrize(
    ("masses", "expected"),
    [
        ({}, ()),
        ({"C": CAM}, ("Carbamidomethyl@C",)),
        ({"C": 45.987721}, ("Methylthio@C",)),
        ({"C": CAM, "K": TMT, "n": TMT}, ("Carbamidomethyl@C", "TMT6plex@K", "TMT6plex@N-term")),
        ({"K": LYS8, "R": ARG10}, ("Label:13C(6)15N(2)@K", "Label:13C(6)15N(4)@R")),
        ({"C": 123.4567, "K": LYS8}, ("Label:13C(6)15N(2)@K", "+123.4567@C")),
    ],
)
def test_hidden_fixed_modifications_are_found_and_never_assumed(read, masses, expected):
    table, rows = read(MAXQUANT, *evidence(masses))
    assert table.fixed == expected
    assert len(table.notes) == bool(expected)
    assert [row.peptide.mass for row in rows] == pytest.approx([float(r["mass"]) for r in rows])
    assert table.summary.proved == len(PEPTIDES)


def test_scan_lists_a_hidden_modification_as_fixed(write):
    (ptm,) = found = modchem.scan(write(MAXQUANT, *evidence({"C": CAM})))
    assert (ptm.assignment.name, ptm.fixed, str(ptm.sites[0])) == ("Carbamidomethyl", True, "C")
    assert "reveals" in found.notes[0]


def test_what_only_some_rows_have_is_not_fixed(read):
    table, rows = read(MAXQUANT, *evidence({"C": CAM}, ["ACK", "GCK"]), *evidence({}, ["DCK"]))
    assert table.fixed == ()
    assert [row.proved for row in rows] == [False, False, True]
    assert "57.0215 Da heavier: Carbamidomethyl on each C" in rows[0].problem


def test_a_label_that_two_sites_would_explain_is_not_placed(read):
    table, rows = read(MAXQUANT, *evidence({"K": TMT}, ["AGK", "DEK", "STK", "VWK"]))
    assert table.fixed == ()
    assert all(row.problem for row in rows)


def test_without_a_mass_nothing_reveals_them(read):
    rows = [MAXQUANT[:2], ["_ACK_", "run"], ["_AGK_", "run"]]
    table, (cysteine, other) = read(*rows)
    assert "--fixed" in table.notes[0]
    assert ("--from" in cysteine.problem, other.problem) == (True, None)
    _, (cysteine, _) = read(*rows, fixed=["Carbamidomethyl@C"])
    assert (cysteine.problem, cysteine.proved) == (None, False)


def test_maxquant_leaves_labels_out_of_its_mass(read):
    rows = [[*MAXQUANT, "Reporter intensity 1"], *((*row, 1) for row in evidence({"C": CAM}))]
    table, found = read(*rows)
    assert "isobaric" in table.notes[1]
    assert found[0].peptide.mass == pytest.approx(weigh("ACDEFK", CAM))
    table, found = read(*rows, fixed=["TMT6plex@K,N-term"])
    assert found[0].peptide.mass == pytest.approx(weigh("ACDEFK", CAM, TMT, TMT))
    assert table.summary.proved == len(PEPTIDES)


@pytest.mark.parametrize(
    ("off", "cause"),
    [
        (OXIDATION, "one Oxidation"),
        (-OXIDATION, "leave out Oxidation"),
        (1.003355, "isotope peak"),
        (PROTON, "a proton"),
        (0.003, "no usual modification"),
    ],
)
def test_a_disagreement_is_explained(read, off, cause):
    wrong = ["_AM(ox)GK_", "run", f"{weigh('AMGK', OXIDATION, off):.5f}"]
    _, (row, *_) = read(MAXQUANT, wrong, *evidence({}))
    assert f"{abs(off):.4f} Da" in row.problem
    assert cause in row.problem
    assert not row.proved


def test_the_precision_is_the_columns_and_not_the_cells(read):
    short = ["_AGK_", "run", f"{weigh('AGK'):.1f}"]
    assert read(MAXQUANT, short)[1][0].proved
    assert not read(MAXQUANT, short, *evidence({}))[1][0].proved


def test_a_name_that_was_cut_short_is_completed_by_the_mass(read):
    header = ["Sequence", "Modifications", "Theo. MH+ [Da]"]
    _, (row,) = read(header, ["AKGR", "K2(Label); R4(Label)", weigh("AKGR", LYS8, ARG10, PROTON)])
    assert row.peptide.proforma == "AK[Label:13C(6)15N(2)]GR[Label:13C(6)15N(4)]"
    assert row.proved


def test_an_unknown_name_takes_the_engines_mass_but_no_term(read):
    header = ["Modified.Sequence", "Precursor.Id", "Precursor.Charge", "Precursor.Mz"]
    _, (row,) = read(header, ["AM(Ours)GK", "", 1, f"{weigh('AMGK', OXIDATION, PROTON):.5f}"])
    assert (row.peptide.proforma, row.proved) == ("AM[+15.9949]GK", False)
    assert '"Ours" is not identified' in row.problem


def test_a_rounded_mass_is_a_doubt_unless_the_engines_mass_settles_it(read):
    header = ["Peptide Modified Sequence", "Protein Name", "Precursor Neutral Mass"]
    _, rows = read(
        header, ["AK[+42]R", "P", f"{weigh('AKR', 42.04695):.5f}"], ["AK[+42]R", "P", ""]
    )
    assert (rows[0].peptide.proforma, rows[0].proved) == ("AK[Trimethyl]R", True)
    assert "rounded mass" in rows[1].problem


def test_a_heavy_row_that_shows_no_label(read):
    header = ["Peptide Modified Sequence", "Isotope Label Type", "Precursor Neutral Mass"]
    heavy = f"{weigh('AGK', LYS8):.5f}"
    _, (weighed, unweighed) = read(header, ["AGK", "heavy", heavy], ["AGK", "heavy", "#N/A"])
    assert weighed.peptide.proforma == "AGK[Label:13C(6)15N(2)]"
    assert "shows no heavy label" in unweighed.problem


def test_a_bare_n_is_a_doubt(read):
    rows = [["Modified Peptide", "Hyperscore"], ["nAS[167]K", 1]]
    assert "bare n" in read(*rows)[1][0].problem
    assert read(*rows, fixed=["TMTpro@N-term"])[1][0].problem is None


def test_an_observed_mass_far_off_is_a_doubt(read):
    _, (row,) = read(["Peptide", "z", "m/z"], ["ACK", 1, weigh("ACK", CAM, PROTON)])
    assert "+57.02 Da: Carbamidomethyl" in row.problem


@pytest.mark.parametrize("text", ["AS(0.997)T(0.003)K", "AM(1.000)K", "AN(0.5)GN(0.5)K", "AS(1)K"])
@pytest.mark.parametrize("engine", [None, "fragpipe", "maxquant", "diann"])
def test_a_probability_is_no_mass(text, engine):
    with pytest.raises(modchem.ParseError):
        modchem.Peptide.parse(text, engine)


def test_hidden_modifications_are_found_where_the_search_had_rounded_masses(read):
    def row(peptide):
        shifts = ({"C": CAM, "K": 229.16, "F": 79.97}.get(code, 0) for code in peptide)
        mass = weigh(peptide.replace("F", "S"), PROTON, 229.16, *shifts)
        return "a", 1, f"{mass:.4f}", f"K.{peptide.replace('F', 'S[79.97]')}.A"

    table, rows = read(["SpecId", "Label", "CalcMass", "Peptide"], *map(row, PEPTIDES))
    assert table.fixed == ("Carbamidomethyl@C", "229.16@K", "229.16@N-term")
    assert rows[0].peptide.proforma == "[TMT6plex]-AC[Carbamidomethyl]DES[Phospho]K[TMT6plex]"
    assert "as they are printed" in rows[0].problem


@pytest.mark.parametrize(
    ("text", "channel", "shifts"),
    [
        ("AK(SILAC-K-H)R(SILAC-R-H)", "", [LYS8, ARG10]),
        ("AK(SILAC-K-H)R", "", [6.020129]),
        ("AK(SILAC)R(SILAC)", "H", [LYS8, ARG10]),
        ("AK(SILAC)R(SILAC)", "L", []),
        ("(mTRAQ)AK(mTRAQ)R", "4", [144.102063] * 2),
    ],
)
def test_a_channels_label_is_found(read, text, channel, shifts):
    header = ["Modified.Sequence", "Stripped.Sequence", "Channel", "Charge", "Precursor.Mz"]
    _, (row,) = read(header, [text, "AKR", channel, 1, f"{weigh('AKR', PROTON, *shifts):.5f}"])
    assert (row.problem, row.proved, row.peptide.resolved) == (None, True, True)
    masses = [tag.mass for _, tag in row.peptide.modifications if tag.mass]
    assert masses == pytest.approx(shifts, abs=1e-5)


def test_a_channel_of_the_users_own_is_not_its_reagent():
    with pytest.raises(modchem.ParseError, match="channel"):
        modchem.Peptide.parse("AGK(Dimethyl-K-2)", "diann")


def test_a_rare_name_that_was_cut_short_is_completed_too(read):
    header = ["Sequence", "Modifications", "Theo. MH+ [Da]"]
    _, (row,) = read(header, ["AGK", "K3(Label)", f"{weigh('AGK', LYS8, TMT, PROTON):.5f}"])
    assert row.peptide.proforma == "AGK[Label:13C(6)15N(2)+TMT6plex]"


def test_a_mass_gets_no_term_against_the_rows_own_name(read):
    mass = f"{weigh('AKR', 42.04695):.4f}"
    _, (agreeing, other) = read(
        ["Peptide", "-10lgP", "Mass", "PTM"],
        ["AK(+42.05)R", 50, mass, "Trimethylation"],
        ["AK(+42.05)R", 50, mass, "Guanidination"],
    )
    assert (agreeing.peptide.proforma, agreeing.problem) == ("AK[Trimethyl]R", None)
    assert (other.peptide.resolved, other.proved) == (False, False)
    assert "names Guanidination" in other.problem


def test_what_an_open_search_left_over_is_a_doubt(read):
    header = ["peptide", "modification_info", "calc_neutral_pep_mass", "massdiff"]
    _, rows = read(header, *(["AGK", "", f"{weigh('AGK'):.5f}", off] for off in (1.003, 79.9663)))
    assert rows[0].problem is None
    assert "+79.9663 Da" in rows[1].problem


def test_a_row_that_may_merge_several_forms_is_a_doubt(read):
    _, (one, several) = read(
        ["Peptide", "Assigned Modifications"],
        ["MSCK", "1M(15.9949), 3C(57.0214), 4K(229.1629)"],
        ["MSCK", "1M(15.9949), 2S(79.9663)"],
    )
    assert one.problem is None
    assert "different forms" in several.problem


def with_mass(tmp_path, cell):
    path = tmp_path / "evidence.txt"
    header = "Sequence\tModifications\tModified sequence\tRaw file\tCharge\tMass"
    row = f"AGLCDEYTNSPFR\tUnmodified\t_AGLCDEYTNSPFR_\trun1\t2\t{cell}"
    path.write_text(f"{header}\n{row}\n", encoding="utf-8")
    return modchem.read_results(path)


@pytest.mark.parametrize("cell", ["1,528.6616", "1.528,6616", "1\u00a0528,6616", "1'528.6616"])
def test_a_mass_may_have_a_mark_after_its_thousands(tmp_path, cell):
    table = with_mass(tmp_path, cell)
    assert (table.fixed, [row.proved for row in table]) == (("Carbamidomethyl@C",), [True])


def test_a_mass_column_that_cannot_be_read_is_named(tmp_path):
    table = with_mass(tmp_path, "1.528.661.640")  # as Excel ruins a decimal point in German
    assert table.notes[0].startswith('"Mass" was not used')
    assert [row.proved for row in table] == [False]
