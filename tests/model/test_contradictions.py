"""Cases in which modchem once contradicted itself or the atoms, each with its neighbours."""

import math

import pytest

import modchem
from modchem import Peptide
from tests.laboratory import custom_text, mod
from tests.model import atoms as model
from tests.model import engines
from tests.model.atoms import Hit, Search, atoms, plain
from tests.model.checks import assert_in_doubt, assert_is, weighs

N15, LYS4, LYS8, ARG6, ARG10 = model.N15, model.LYS4, model.LYS8, model.ARG6, model.ARG10


def parse(text, *fixed, engine="proforma", **options):
    return Peptide.parse(text, engine, fixed=fixed, **options)


# The atoms that leave


@pytest.mark.parametrize("name", ["Deamidated", "UNIMOD:7", "deamidation", "Deamidated-N"])
def test_deamidated_15n_asparagine_is_15n_aspartate(name):
    peptide = parse(f"AN[{name}]K", "N-15")
    assert round(peptide.mass, 4) == 336.1577
    assert_is(peptide, plain("ADK", N15))


@pytest.mark.parametrize(
    ("text", "fixed", "expected"),
    [
        ("AQ[Deamidated]K", "N-15", plain("AEK", N15)),
        ("Q[Gln->pyro-Glu]AK", "N-15", plain("EAK", N15) - atoms("H2 O")),
        ("[Gln->pyro-Glu]-QAK", "N-15", plain("EAK", N15) - atoms("H2 O")),
        ("AN[Deamidated]K", "Lys8@K", plain("ADK", LYS8)),
        ("AN[Asn->Asp]K", "N-15", plain("ADK", N15)),
        ("AK[Lys->Allysine]R", "Lys8@K", plain("AKR", LYS8) + atoms("H-3 15N-1 O")),
        ("AK[Acetyl]R", "Lys4@K", plain("AKR", LYS4) + atoms("C2 H2 O")),
        ("AK[Trimethyl]R", "Lys4@K", plain("AKR", LYS4) + atoms("C3 H6")),
    ],
)
def test_other_losses_from_labelled_residues(text, fixed, expected):
    assert_is(parse(text, fixed), expected)


def test_a_number_stands_whether_or_not_the_atoms_allow_it():
    assert_is(parse("AN[-0.0130]K", "N-15", engine="comet"), plain("ADK", N15))
    impossible = parse("AN[0.9840]K", "N-15", engine="comet")
    assert impossible.mass == weighs(plain("ANK", N15).mass + 0.984, 1e-4)
    assert_in_doubt(impossible)


def test_citrulline_from_arg10_has_lost_a_heavy_nitrogen():
    peptide = parse("AR[Citrullination]K", "Arg10@R")
    assert round(peptide.mass, 4) == 383.2390
    assert_is(peptide, plain("ARK", ARG10) + atoms("H-1 15N-1 O"))


@pytest.mark.parametrize(
    ("text", "fixed", "expected"),
    [
        ("AR[Citrullination]K", ["Arg6@R"], plain("ARK", ARG6) + atoms("H-1 N-1 O")),
        ("AR[Citrullination]K", ["N-15"], plain("ARK", N15) + atoms("H-1 15N-1 O")),
        ("AR[Arg10][Citrullination]K", [], plain("ARK", ARG10) + atoms("H-1 15N-1 O")),
        ("AR[Arg->Orn]K", ["Arg6@R"], plain("ARK", ARG6) - atoms("13C H2 N2")),
        (
            "AR[Arg->Orn]K",
            ["SILAC-2-Arg10-Lys8-heavy"],
            plain("ARK", ARG10, LYS8) - atoms("13C H2 15N2"),
        ),
    ],
)
def test_other_losses_from_heavy_arginine(text, fixed, expected):
    assert_is(parse(text, *fixed), expected)


@pytest.mark.parametrize(
    ("text", "fixed"),
    [
        ("AM[Dethiomethyl]K", "Label:13C(4)@M"),
        ("AR[Citrullination]K", "Label:15N(2)@R"),
        ("AK[Lys->Allysine]R", "Lys4@K"),
        ("AK[Oxidation]R", "Lys4@K"),  # the hydroxyl takes the place of a hydrogen on carbon 5
    ],
)
def test_a_loss_from_a_partly_labelled_residue_is_doubt(text, fixed):
    assert_in_doubt(parse(text, fixed))
    assert math.isnan(modchem.peptide_masses([text], fixed=[fixed], doubt="nan")[0])


def test_a_lost_lysine_takes_its_label_along():
    peptide = parse("PEK-[Lys-loss]", "Lys8@K")
    assert round(peptide.mass, 4) == 244.1059
    assert_is(peptide, plain("PE"))


@pytest.mark.parametrize(
    ("text", "fixed", "expected"),
    [
        ("PEK-[Lys-loss]", "Lys4@K", plain("PE")),
        ("PEK[Lys-loss]", "Lys6@K", plain("PE")),
        ("PEK-[Lys-loss]", "N-15", plain("PE", N15)),
        ("PEK-[Lys-loss]", "TMT6plex@K", plain("PE")),
        ("PER-[Arg-loss]", "Arg10@R", plain("PE")),
        ("[Met-loss]-MPEK", "N-15", plain("PEK", N15)),
        ("[Met-loss]-MPEK", "Label:13C(4)@M", plain("PEK")),
        ("[Met-loss+Acetyl]-MAEK", "N-15", plain("AEK", N15) + atoms("C2 H2 O")),
    ],
)
def test_other_lost_residues(text, fixed, expected):
    assert_is(parse(text, fixed), expected)


def test_the_ammonia_of_pyro_carbamidomethyl_is_the_reagents():
    peptide = parse("C[Pyro-carbamidomethyl]AK", "N-15", "Carbamidomethyl@C")
    assert_is(peptide, plain("CAK", N15) + atoms("C2 O"))


@pytest.mark.parametrize("target", sorted(engines.READERS))
@pytest.mark.parametrize("name", ["Deamidated@N", "Deamidated-N", "UNIMOD:7@N", "Deamidation (N)"])
def test_deamidation_is_exported_by_the_atoms_of_15n(target, name):
    exported = modchem.export(target, fixed=["N-15"], variable=[name])
    read = engines.read_settings(target, exported.text)
    assert read.modified("N") - read.fixed["N"] == weighs(-0.013019)


def test_a_stated_mass_is_exported_as_stated_with_a_note():
    exported = modchem.export("comet", fixed=["N-15"], variable=["0.984016@N"])
    assert engines.read_settings("comet", exported.text).variable == weighs({"N": 0.984016})
    assert exported.notes


# The atoms that arrive


@pytest.mark.parametrize("name", ["GG", "UNIMOD:121", "GlyGly", "Ubiquitin-GG"])
def test_the_cell_made_the_remnant_of_ubiquitin(name):
    assert_is(parse(f"AK[{name}]R", "N-15"), plain("AKRGG", N15))


@pytest.mark.parametrize(
    ("text", "fixed", "expected"),
    [
        ("AK[GG]R", "Lys8@K", plain("AKRGG", LYS8)),
        ("AK[LRGG]R", "N-15", plain("AKRLRGG", N15)),
        ("AK[LRGG]R", "Arg10@R", plain("AKRLRGG", ARG10)),
        ("AS[HexNAc]K", "N-15", plain("ASK", N15) + atoms("C8 H13 15N O5")),
        ("AC[Glutathione]K", "N-15", plain("ACKECG", N15) + atoms("O")),
        ("ASK-[Amidated]", "N-15", plain("ASK", N15) + model.AMIDE.shift("C-term", [N15])),
        ("AC[Carbamidomethyl]K", "N-15", plain("ACK", N15) + model.CAM.light),
        ("AK[TMT6plex]R", "N-15", plain("AKR", N15) + model.TMT.light),
    ],
)
def test_other_groups_are_as_heavy_as_their_maker(text, fixed, expected):
    assert_is(parse(text, fixed), expected)


def test_the_bundled_definitions_follow_15n():
    (cycle,) = modchem.search_cycles(["N-15"], ["Ubiquitin-GG"])
    assert cycle.mass("AkR") == weighs(plain("AKRGG", N15).mass)
    assert not cycle.notes


def test_agilents_amide_stays_light_with_a_note():
    (cycle,) = modchem.search_cycles(["N-15", "Amide"])
    assert cycle.mass("AKR") == weighs((plain("AKR", N15) + model.AMIDE.light).mass)
    assert len(cycle.notes) == 1


def test_biotin_may_be_the_cells_or_a_reagent(write):
    assert_in_doubt(parse("AK[Biotin]R", "N-15"))
    assert modchem.export("comet", fixed=["N-15"], variable=["Biotin@K"]).notes
    (row,) = modchem.read_results(write("Peptide\tCharge\nAK[Biotin]R\t2\n"), fixed=["N-15"])
    assert row.problem


# Two modifications on one site


@pytest.mark.parametrize(
    ("name", "reagent", "added"),
    [
        ("Methyl", "Propionyl", model.METHYL.light + model.PROPIONYL.light),
        ("MOD:00085", "Propionyl", model.METHYL.light + model.PROPIONYL.light),
        ("Formula:CH2", "Propionyl", model.METHYL.light + model.PROPIONYL.light),
        ("Oxidation", "Propionyl", model.HYDROXYL.light + model.PROPIONYL.light),
        ("Oxidation", "TMT6plex", model.HYDROXYL.light + model.TMT.light),
        ("Dimethyl", "Propionyl", atoms("C2 H4")),
        ("Trimethyl", "Propionyl", model.TRIMETHYL.light),
        ("Acetyl", "Propionyl", model.ACETYL.light),
        ("GG", "TMT6plex", model.GG.light),
    ],
)
def test_a_lysine_keeps_its_reagent_only_if_its_amine_still_reacts(name, reagent, added):
    assert_is(parse(f"AK[{name}]R", f"{reagent}@K"), plain("AKR") + added)
    exported = modchem.export("comet", fixed=[f"{reagent}@K"], variable=[f"{name}@K"])
    assert engines.read_settings("comet", exported.text).modified("K") == weighs(added.mass)


@pytest.mark.parametrize("reagent", ["TMT6plex", "iTRAQ8plex", "Dimethyl"])
def test_methyl_beside_another_reagent_is_doubt(reagent):
    assert_in_doubt(parse("AK[Methyl]R", f"{reagent}@K"))


@pytest.mark.parametrize("engine", sorted(engines.WRITERS))
def test_each_engine_has_its_own_rule_for_its_numbers(write, engine):
    stated = engines.Settings(engine, {"K": model.TMT.light.mass}, {"K": model.ACETYL.light.mass})
    ptms = modchem.scan(write(engines.parameter_file(stated)), format=engine)
    (acetyl,) = (ptm for ptm in ptms if not ptm.fixed)
    assert acetyl.adds_to_fixed == (engine not in engines.REPLACES)
    peptide = Peptide.build("AKR", [(2, acetyl)], ptms=ptms)
    assert peptide.mass == weighs(plain("AKR").mass + stated.modified("K"))


@pytest.mark.parametrize(
    ("flag", "kept", "mass"), [("", [], 415.254), ('metabolic="1"', [LYS8], 423.269)]
)
def test_only_a_metabolic_heavy_lysine_stays_under_acetyl(tmp_path, flag, kept, mass):
    path = tmp_path / "smconfig.custom.xml"
    path.write_text(custom_text(mod("heavyK", flag, "C-6 c6 N-2 n2", kind="fixed")))
    chosen = {"fixed": ["heavyK"], "chemistry": modchem.load(path)}
    expected = plain("AKR", *kept) + model.ACETYL.light
    assert round(expected.mass, 3) == mass

    (cycle,) = modchem.search_cycles(variable=["LysAcetyl"], **chosen)
    assert cycle.mass("AkR") == weighs(expected.mass)
    for text in "AK[LysAcetyl]R", "AK[Acetyl]R":
        assert_is(Peptide.parse(text, **chosen), expected)
        assert modchem.peptide_masses([text], **chosen) == weighs([expected.mass])
    for target in "comet", "sage":
        exported = modchem.export(target, variable=["LysAcetyl"], **chosen)
        shift = engines.read_settings(target, exported.text).modified("K")
        assert plain("AKR").mass + shift == weighs(expected.mass)


# One reader, one tolerance, one configuration

SEQUENCES = (
    *("AGLCDEYTNSPFR", "VLGDEMYTSNHWK", "TFCGSKPDLCNYVR", "QLNDAGETFSVHR", "GYEDLSMAWTHK"),
    *("LCEVKDPAK", "SDTIVEFGK", "ACLLPKLDELR", "YICDNQDTISSK"),
)


def found_by(search):
    return [Hit(search, sequence) for sequence in SEQUENCES]


def fixed_in(ptms):
    return {str(site): ptm.assignment.name for ptm in ptms if ptm.fixed for site in ptm.sites}


@pytest.mark.parametrize("table", [engines.comet_table, engines.maxquant_table])
@pytest.mark.parametrize(
    "fixed", [{"C": model.CAM}, {"C": model.CAM, "K": model.TMT, "N-term": model.TMT}]
)
def test_scan_finds_the_fixed_modifications_that_a_table_hides(write, table, fixed):
    found = found_by(Search(fixed=fixed))
    path = write(table(found))
    for row, hit in zip(modchem.read_results(path), found, strict=True):
        assert_is(row.peptide, hit.atoms)
        assert row.proved
    assert fixed_in(modchem.scan(path)) == {site: mod.name for site, mod in fixed.items()}


@pytest.mark.parametrize(
    ("entry", "name", "unimod"),
    [
        ("3-[MS, MS:1001460, unknown modification, 15.9949]", "Oxidation", "UNIMOD:35"),
        ("2-[MS, MS:1001460, unknown modification, 79.9663]", "Phospho", "UNIMOD:21"),
        ("3-CHEMMOD:+15.9949", "Oxidation", "UNIMOD:35"),
    ],
)
def test_an_mztab_entry_means_one_thing_to_every_reader(write, tmp_path, entry, name, unimod):
    lines = ["MTD\tmzTab-version\t1.0.0", "PSH\tsequence\tPSM_ID\tmodifications"]
    path = write("\n".join([*lines, f"PSM\tASMK\t1\t{entry}", ""]), ".mztab")
    (ptm,) = modchem.scan(path)
    assert ptm.assignment.name == name
    (row,) = modchem.read_results(path)
    assert [tag.name for _, tag in row.peptide.modifications] == [name]
    modchem.annotate(path, tmp_path / "out.mztab", terms="unimod")
    assert f"\t{entry[0]}-{unimod}" in (tmp_path / "out.mztab").read_text()


@pytest.mark.parametrize(
    ("mass", "fits"),
    [("57.02", True), ("57.0215", True), ("57.021464", True), ("57.03", False), ("57.01", False)],
)
def test_carbamidomethyl_fits_the_same_masses_everywhere(write, mass, fits):
    verdict = modchem.assign("Carbamidomethyl", mass=mass, residues="C")
    assert verdict.status == ("assigned" if fits else "conflict")

    header = "Peptide\tAssigned Modifications\tCharge\tHyperscore\n"
    (row,) = modchem.read_results(write(f"{header}ACK\t2C({mass})\t2\t20\n"))
    for peptide in row.peptide, parse(f"AC[+{mass}]K", engine="sage"):
        assert (peptide.proforma == "AC[Carbamidomethyl]K") == fits


@pytest.mark.parametrize("table", [engines.maxquant_table, engines.comet_table])
@pytest.mark.parametrize("sites", [["K", "N-term"], ["C"]])
def test_a_laboratorys_own_tag_is_found_where_a_table_hides_it(write, tmp_path, table, sites):
    tag = model.Mod("LabTag", 0, sites, 1, "", "C13 H20 N3 O4", model.REAGENT)
    places = {"K": '<site aa="K"/>', "C": '<site aa="C"/>', "N-term": '<site aa="*" term="n"/>'}
    inside = "".join(places[site] for site in sites)
    path = tmp_path / "smconfig.custom.xml"
    path.write_text(custom_text(mod("LabTag", "", "C13 H19 N3 O4", inside, "fixed")))
    chemistry = modchem.load(path)

    found = found_by(Search(fixed={"C": model.CAM} | dict.fromkeys(sites, tag)))
    results = write(table(found))
    for row, hit in zip(modchem.read_results(results, chemistry=chemistry), found, strict=True):
        assert row.proved, row.problem
        assert_is(row.peptide, hit.atoms)
    listed = fixed_in(modchem.scan(results, chemistry=chemistry))
    assert [listed[site] for site in sites] == ["LabTag"] * len(sites)
