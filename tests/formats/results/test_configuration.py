"""A laboratory's own definitions count wherever the common ones do."""

import pytest
from pyteomics import mass

import modchem
from modchem.chemistry import default_chemistry
from modchem.formats.results import candidates
from tests.laboratory import custom_text, make_folder, mod

from .conftest import CAM, OXIDATION, PROTON, TMT, weigh

MAXQUANT = ["Modified sequence", "Raw file", "Mass"]
PEPTIDES = ["ACDEFK", "GCLWMR", "STVWYK", "AKGCPR", "LLDEGR", "NQCHIK", "CEEGK", "GKAAK", "HWSR"]
TAG = mass.calculate_mass(formula="C17H19N3O5")
N15 = 15.0001088982 - 14.0030740048
LEU7 = 7 * 1.0062767
SKYLINE = ["Peptide Modified Sequence", "Isotope Label Type", "Precursor Neutral Mass"]


def sites(*codes):
    ends = {"n": '*" term="n', "c": '*" term="c'}
    return "".join(f'<site aa="{ends.get(code, code)}"/>' for code in codes)


@pytest.fixture
def laboratory(tmp_path):
    def load(name="OurTag", where="nK", formula="C17 H19 N3 O5", kind="fixed"):
        own = mod(name, formula=formula, inside=sites(*where), kind=kind)
        return modchem.load(make_folder(tmp_path / "lab", custom_text(own)))

    return load


def nitrogens(peptide):
    return mass.Composition(sequence=peptide)["N"]


def evidence(shifts, labelled=False):
    for peptide in PEPTIDES:
        gains = [shifts.get(site, 0) for site in ("n", *peptide, "c")]
        gains.append(labelled * N15 * nitrogens(peptide))
        yield f"_{peptide}_", "run", f"{weigh(peptide, *gains):.5f}"


@pytest.mark.parametrize("where", ["nK", "C", "W", "c", "DEc", "nKS"])
def test_a_hidden_tag_is_applied_under_its_name(read, laboratory, where):
    shifts = {"C": CAM} | dict.fromkeys(where, TAG)
    table, rows = read(MAXQUANT, *evidence(shifts), chemistry=laboratory(where=where))
    named = {"n": "N-term", "c": "C-term"}
    ours = {f"OurTag@{named.get(site, site)}" for site in where}
    assert ours <= set(table.fixed)
    assert all(row.proved and row.peptide.resolved and not row.problem for row in rows)
    assert {tag.name for row in rows for _, tag in row.peptide.modifications} <= {
        "OurTag",
        "Carbamidomethyl",
    }


def test_scan_lists_the_hidden_tag(write, laboratory):
    path = write(MAXQUANT, *evidence({"n": TAG, "K": TAG}))
    found = modchem.scan(path, chemistry=laboratory())
    assert {(ptm.label, str(ptm.sites[0]), ptm.fixed) for ptm in found} == {
        ("OurTag", "N-term", True),
        ("OurTag", "K", True),
    }
    assert [ptm.assignment.mono_mass for ptm in found] == pytest.approx([TAG] * 2)


@pytest.mark.parametrize("shifts", [{}, {"C": CAM}, {"C": CAM, "K": TMT, "n": TMT}])
def test_a_label_of_the_whole_cell_is_found(read, shifts):
    table, rows = read(MAXQUANT, *evidence(shifts, labelled=True))
    assert (table.fixed[0], len(table.fixed)) == ("N-15", 1 + len(shifts))
    assert all(row.proved and row.peptide.resolved for row in rows)


def test_a_light_row_is_not_proved_under_a_hidden_label(read):
    light = ["_AGGR_", "run", f"{weigh('AGGR'):.5f}"]
    heavy = [
        [f"_{text}_", "run", f"{weigh(text, N15 * nitrogens(text)):.5f}"]
        for text in (f"{start}{'G' * length}R" for start in "ADEFS" for length in range(3, 15))
    ]
    table, (*_, row) = read(MAXQUANT, *heavy, light)
    assert (table.fixed, row.proved) == (("N-15",), False)


def test_a_hidden_label_is_not_put_on_top_of_the_callers(read):
    table, rows = read(MAXQUANT, *evidence({"K": 8.014199}), fixed=["Label:2H(4)@K"])
    assert table.fixed == ()
    assert [row.proved for row in rows] == ["K" not in text for text in PEPTIDES]


def test_one_peptide_does_not_make_a_rare_modification_fixed(read):
    table, (row,) = read(MAXQUANT, ["_AGR_", "run", f"{weigh('AGR', 42.010565):.5f}"])
    assert table.fixed == ()
    assert "one Acetyl that the row omits" in row.problem


@pytest.mark.parametrize(
    ("kind", "gain", "words"),
    [
        ("fixed", 2 * TAG, "add --fixed OurTag@W"),
        ("variable", TAG, "one OurTag that the row omits"),
        ("fixed", N15 * nitrogens("AWWK"), "add --fixed N-15"),
    ],
)
def test_a_difference_is_explained_by_a_definition(read, laboratory, kind, gain, words):
    wrong = ["_AWWK_", "run", f"{weigh('AWWK', gain):.5f}"]
    _, (row, *_) = read(MAXQUANT, wrong, *evidence({}), chemistry=laboratory(where="W", kind=kind))
    assert words in row.problem


@pytest.mark.parametrize(
    ("where", "gain"), [("K", LEU7), ("L", 2 * LEU7), ("L", N15 * nitrogens("ALMLK"))]
)
def test_a_heavy_row_has_the_configurations_label(read, laboratory, where, gain):
    chemistry = laboratory("Heavy7", where, "H-7 D7")
    rows = [
        ["ALM[+16]LK", channel, f"{weigh('ALMLK', OXIDATION, shift):.5f}"]
        for channel, shift in (("light", 0), ("heavy", gain))
    ]
    table, (light, heavy) = read(SKYLINE, *rows, chemistry=chemistry)
    assert (table.fixed, light.proved, heavy.proved, heavy.problem) == ((), True, True, None)
    assert heavy.peptide.mass - light.peptide.mass == pytest.approx(gain, abs=1e-4)
    assert not any(tag.fixed for _, tag in heavy.peptide.modifications)


def test_a_name_that_was_cut_short_is_completed_from_the_configuration(read, laboratory):
    header = ["Sequence", "Modifications", "Theo. MH+ [Da]"]
    cells = ["AKR", "K2(Probe)", f"{weigh('AKR', TAG, PROTON):.5f}"]
    _, (row,) = read(header, cells, chemistry=laboratory("Probe:long", "K", kind="variable"))
    assert (row.peptide.modifications[0][1].name, row.proved) == ("Probe:long", True)


DEAMIDATED = mass.calculate_mass(formula="O") - mass.calculate_mass(formula="NH")


@pytest.mark.parametrize("listed", ["Deamidated", "Deamidated/-0.0130", "-0.0130"])
def test_a_listed_modification_takes_a_labelled_atom(read, listed):
    heavy = f"{weigh('ANK', DEAMIDATED, N15 * (nitrogens('ANK') - 1)):.5f}"
    header = ["Peptide < ProteinMetrics Confidential >", "Mod. Summary", "Calc.M"]
    _, (row,) = read(header, ["ANK", f"N2({listed})", heavy], fixed=["N-15"])
    assert (row.proved, row.problem, row.peptide.resolved) == (True, None, True)


def test_a_heavy_row_loses_a_heavy_nitrogen(read):
    rows = [
        ["AN[Deamidated]K", channel, f"{weigh('ANK', DEAMIDATED, N15 * count):.5f}"]
        for channel, count in (("light", 0), ("heavy", nitrogens("ANK") - 1))
    ]
    _, (_, row) = read(SKYLINE, *rows)
    assert (row.proved, row.problem) == (True, None)
    assert row.peptide == modchem.Peptide.parse("AN[Deamidated]K", fixed=["N-15"])


def test_a_doubt_of_the_search_is_the_rows_though_the_mass_agrees(read):
    cells = ["AN[+0.9840]K", "light", f"{weigh('ANK', DEAMIDATED, N15 * nitrogens('ANK')):.4f}"]
    _, (row,) = read(SKYLINE, cells, fixed=["N-15"])
    assert row.peptide.mass == pytest.approx(float(cells[2]), abs=1e-4)
    assert row.problem.startswith("+0.9840 is Deamidated without labels")


def test_a_vast_configuration_still_finds_its_last_tag(read, tmp_path):
    mods = [mod(f"T{n}", formula=f"C{n} H9 S1", inside=sites(*"nKRCc")) for n in range(5, 65)]
    mods.append(mod("OurTag", formula="C17 H19 N3 O5", inside=sites(*"nK")))
    chemistry = modchem.load(make_folder(tmp_path / "lab", custom_text("".join(mods))))
    table, _ = read(MAXQUANT, *evidence({"n": TAG, "K": TMT, "C": CAM}), chemistry=chemistry)
    assert table.fixed == ("Carbamidomethyl@C", "TMT6plex@K", "OurTag@N-term")


@pytest.mark.parametrize(
    ("name", "shift"), [("iTRAQ4plex", 144.102063), ("Dimethyl:2H(4)", 32.056407)]
)
def test_a_definition_of_a_common_tag_keeps_the_common_name(read, name, shift):
    table, rows = read(MAXQUANT, *evidence({"n": shift, "K": shift}))
    assert table.fixed == (f"{name}@K", f"{name}@N-term")
    assert all(row.proved for row in rows)


def test_every_candidate_can_be_fixed_under_its_name():
    chemistry = default_chemistry()
    for site in candidates.fixable_sites(chemistry):
        text = site.residue or "G"
        for name, formula in candidates.may_be_fixed(site, chemistry).items():
            peptide = modchem.Peptide.parse(text, "proforma", fixed=[f"{name}@{site}"])
            assert peptide.mass == pytest.approx(weigh(text, formula.mono_mass), abs=1e-5), name
