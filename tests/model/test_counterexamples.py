"""Generated searches that once went wrong, kept so that they run whatever is generated."""

import pytest

import modchem
from modchem import Peptide
from tests.model import atoms as model
from tests.model import engines
from tests.model.atoms import Hit, Search
from tests.model.checks import assert_is, assert_weighs, weighs
from tests.model.searches import label_id, mod_id


def hit_with(label, reagent, mod):
    site = mod.sites[0]
    fixed = {site: reagent} if reagent else {}
    return Hit(Search((label,), fixed, {site: mod}), f"A{site}L", (2,))


@pytest.mark.parametrize("engine", ["comet", "msgf"])
@pytest.mark.parametrize(("label", "mod"), [(model.N15, model.ACETYL), (model.LYS8, model.BIOTIN)])
def test_a_label_stays_when_one_fixed_mass_holds_it_and_a_reagent(scanned, engine, label, mod):
    hit = hit_with(label, model.TMT, mod)
    peptide = Peptide.parse(
        engines.BY_NUMBER[engine](hit), engine, ptms=scanned(engine, hit.search)
    )
    assert_weighs(peptide, hit, within=2e-3)


@pytest.mark.parametrize(
    ("label", "reagent", "mod", "fixed"),
    [
        (model.N15, model.TMT, model.ACETYL, ["N-15", "TMT6plex@K"]),
        (model.LYS4, model.PROPIONYL, model.METHYL, ["Lys4@K", "Propionyl@K"]),
    ],
)
def test_a_label_that_comet_lists_in_a_sum_counts_once(write, label, reagent, mod, fixed):
    hit = hit_with(label, reagent, mod)
    (row,) = modchem.read_results(write(engines.comet_table([hit], static=True)), fixed=fixed)
    assert_weighs(row.peptide, hit, within=2e-4)


@pytest.mark.parametrize(
    ("engine", "label", "reagent", "mod", "fixed"),
    [
        ("msgf", model.LYS4, model.TMT, model.TRIMETHYL, ["Lys4@K", "TMT6plex@K"]),
        ("msgf", model.LYS4, model.TMT, model.LRGG, ["Lys4@K", "TMT6plex@K"]),
        ("msgf", model.LYS6, model.PROPIONYL, model.ALLYSINE, ["Lys6@K", "Propionyl@K"]),
        ("msgf", model.N15, None, model.ALLYSINE, ["N-15"]),
        ("openms", model.LYS6, None, model.ALLYSINE, ["Lys6@K"]),
        ("openms", model.N15, model.CAM, model.GLUTATHIONE, ["N-15", "Carbamidomethyl@C"]),
    ],
)
def test_a_label_that_the_string_shows_counts_once(engine, label, reagent, mod, fixed):
    hit = hit_with(label, reagent, mod)
    peptide = Peptide.parse(engines.BY_NUMBER[engine](hit), engine, fixed=fixed)
    assert_weighs(peptide, hit, within=2e-3)


def test_comets_list_may_give_a_label_and_the_reagent_that_is_replaced_as_one_mass(write):
    hit = hit_with(model.LYS4, model.TMT, model.ACETYL)
    path = write(engines.comet_table([hit], static=True))
    (row,) = modchem.read_results(path, fixed=["Lys4@K", "TMT6plex@K"])
    assert_is(row.peptide, hit.atoms)
    assert row.proved


def test_18o_that_msgf_writes_on_the_last_residue_counts_once(scanned):
    hit = Hit(Search((model.O18,)), "AGL")
    peptide = Peptide.parse("K.AGL+4.008.A", "msgf", ptms=scanned("msgf", hit.search))
    assert_weighs(peptide, hit, within=2e-3)


@pytest.mark.parametrize(
    ("label", "mod", "fixed"),
    [
        (model.N15, model.LRGG, "N-15"),  # 0.0002 Da from TMTpro and malonyl together
        (model.N15, model.GLUTATHIONE, "N-15"),
        (model.ARG10, model.LRGG, "Arg10@R"),
        (model.ARG10, model.ORNITHINE, "Arg10@R"),
        (model.LYS8, model.ALLYSINE, "Lys8@K"),
    ],
)
def test_the_labelled_shift_of_a_rarer_modification_is_identified(label, mod, fixed):
    hit = hit_with(label, None, mod)
    assert_is(Peptide.parse(engines.BY_NUMBER["comet"](hit), "comet", fixed=[fixed]), hit.atoms)


@pytest.mark.parametrize("fixed", [label_id(model.LYS6, metabolic=False), mod_id(model.TMT, "K")])
def test_a_definition_of_hydroxylysine_replaces_as_the_guide_says(laboratory, fixed):
    variable = mod_id(model.HYDROXYL, "K")
    expected = model.plain("AKL") + model.HYDROXYL.light
    (cycle,) = modchem.search_cycles([fixed], [variable], chemistry=laboratory)
    assert cycle.mass("AkL") == weighs(expected.mass)
    peptide = Peptide.parse(f"AK[{variable}]L", fixed=[fixed], chemistry=laboratory)
    assert peptide.mass == weighs(expected.mass)
    exported = modchem.export("sage", fixed=[fixed], variable=[variable], chemistry=laboratory)
    assert engines.read_settings("sage", exported.text).modified("K") == weighs(15.994915)


@pytest.mark.parametrize(
    ("search", "fixed"),
    [
        (Search((model.LYS8,), {"C": model.CAM}, {"K": model.GG}), "Label:13C(6)15N(2)@K"),
        (Search((), {"C": model.CAM, "K": model.PROPIONYL}, {"K": model.METHYL}), "Propionyl@K"),
    ],
)
def test_a_hidden_fixed_mass_is_found_beneath_a_tag(write, search, fixed):
    found = [Hit(search, letters, (2,)) for letters in ("TKQTAR", "AKQCGR", "GKSQLK", "LKEFR")]
    found += [Hit(search, letters) for letters in ("AGCEK", "VLKDTSK", "YEGLR", "SCPMR")]
    table = modchem.read_results(write(engines.comet_table(found)))
    assert set(table.fixed) == {"Carbamidomethyl@C", fixed}
    for row, hit in zip(table, found, strict=True):
        assert_is(row.peptide, hit.atoms)


def test_scan_names_a_tables_labelled_modification_as_its_rows_do(write):
    search = Search((model.N15,), {}, {"Q": model.PYRO_GLU})
    found = [Hit(search, "QAGEK", (1,))]
    found += [Hit(search, letters) for letters in ("AGEK", "VLKDTSK", "YEGLR", "SWPMR")]
    (ptm,) = (ptm for ptm in modchem.scan(write(engines.comet_table(found))) if not ptm.fixed)
    assert (ptm.assignment.name, str(*ptm.sites)) == ("Gln->pyro-Glu", "N-term:Q")
    assert dict(ptm.assignment.formula.composition) == model.PYRO_GLU.shift("Q", search.labels)
