"""For generated searches, every way into modchem gives the model's atoms, or the model's doubt."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import modchem
from modchem import Peptide
from tests.model import atoms as model
from tests.model import engines
from tests.model.atoms import N_TERM, Atoms, Hit, Search, labelled
from tests.model.checks import assert_agrees, assert_is, assert_weighs, weighs
from tests.model.searches import (
    fixed_names,
    follows_15n,
    hits,
    hits_of,
    label_id,
    mod_id,
    names,
    searches,
)

few, some, many = (settings(max_examples=n, report_multiple_bugs=False) for n in (6, 15, 30))


def draw_names(data, hit):
    return {at: data.draw(names(mod)) for at, mod in hit.mods.items()}


# Names


@pytest.mark.parametrize("notation", engines.BY_NAME)
@some
@given(hit=hits(), data=st.data())
def test_a_named_modification_takes_the_atoms_that_are_there(notation, hit, data):
    fixed = data.draw(fixed_names(hit.search))
    text = engines.named_peptide(notation, hit, draw_names(data, hit))
    assert_agrees(Peptide.parse(text, notation, fixed=fixed), hit)

    (mass,) = modchem.peptide_masses([text], notation, fixed=fixed, doubt="nan")
    assert math.isnan(mass) if hit.in_doubt else mass == weighs(hit.atoms.mass)


@many
@given(hit=hits(), data=st.data())
def test_a_peptide_that_is_built_from_names(hit, data):
    fixed = data.draw(fixed_names(hit.search))
    assert_agrees(Peptide.build(hit.sequence, draw_names(data, hit).items(), fixed=fixed), hit)


@many
@given(hit=hits(sure=True), data=st.data())
def test_every_spelling_keeps_the_mass_without_the_search(hit, data):
    fixed = data.draw(fixed_names(hit.search))
    peptide = Peptide.build(hit.sequence, draw_names(data, hit).items(), fixed=fixed)
    assert_is(Peptide.parse(peptide.proforma, "proforma"), hit.atoms)
    for style in "unimod", "psimod", "mass":
        spelt = peptide.spell(style)
        assert Peptide.parse(spelt, "proforma").mass == weighs(hit.atoms.mass), spelt


@many
@given(search=searches(termini=False), data=st.data())
def test_a_written_label_counts_as_a_fixed_one(search, data):
    labels = tuple(label for label in search.labels if label is not model.N15)
    # A string cannot say whether a remnant's own arginine is heavy.
    variable = {site: mod for site, mod in search.variable.items() if mod is not model.LRGG}
    hit = data.draw(hits_of(Search(labels, {}, variable)))
    tags = {}
    for at, site in enumerate(hit.sites):
        written = [label.other_names[-1] for label in labels if site in label.heavy]
        written += [hit.mods[at].name] if at in hit.mods else []
        if written:
            tags[at] = "".join(f"[{name}]" for name in data.draw(st.permutations(written)))
    text = engines.spell(hit, tags)
    assert_agrees(Peptide.parse(text, "proforma"), hit)

    (mass,) = modchem.peptide_masses([text], doubt="nan")
    assert math.isnan(mass) if hit.in_doubt else mass == weighs(hit.atoms.mass)


# Numbers


@pytest.mark.parametrize("notation", engines.BY_NUMBER)
@some
@given(hit=hits(sure=True), data=st.data())
def test_an_engines_numbers_weigh_what_it_searched(notation, hit, data):
    fixed = data.draw(fixed_names(hit.search))
    text = engines.BY_NUMBER[notation](hit)
    peptide = Peptide.parse(text, notation, fixed=fixed)
    assert_weighs(peptide, hit, within=2e-3)
    assert modchem.peptide_masses([text], notation, fixed=fixed) == weighs([peptide.mass], 1e-6)


@pytest.mark.parametrize("engine", ["comet", "msgf", "sage"])
@some
@given(hit=hits(sure=True))
def test_an_engines_numbers_with_its_parameter_file(scanned, engine, hit):
    ptms = scanned(engine, hit.search)
    text = engines.BY_NUMBER[engine](hit)
    peptide = Peptide.parse(text, engine, ptms=ptms)
    assert_weighs(peptide, hit, within=2e-3)
    assert modchem.peptide_masses([text], engine, ptms=ptms) == weighs([peptide.mass], 1e-6)


@many
@given(hit=hits(sure=True), data=st.data())
def test_a_peptide_that_is_built_from_totals(hit, data):
    totals = [(at, round(hit.at(at).mass, 6)) for at in engines.whole_shifts(hit)]
    fixed = data.draw(fixed_names(hit.search))
    assert_weighs(Peptide.build(hit.sequence, totals, totals=True, fixed=fixed), hit, 2e-5)


def without_reagent_under_variable(search):
    fixed = {site: mod for site, mod in search.fixed.items() if site not in search.variable}
    return Search(search.labels, fixed, search.variable)


@many
@given(hit=searches(sure=True).map(without_reagent_under_variable).flatmap(hits_of), data=st.data())
def test_the_true_labelled_shift_is_identified(hit, data):
    fixed = data.draw(fixed_names(hit.search))
    shifts = [(at, f"{mass:+.6f}") for at, mass in engines.variable_shifts(hit).items()]
    assert_is(Peptide.build(hit.sequence, shifts, fixed=fixed), hit.atoms)


# Parameter files


@pytest.mark.parametrize("engine", engines.WRITERS)
@few
@given(hit=hits(sure=True))
def test_scan_lists_the_numbers_and_the_engines_rule(scanned, engine, hit):
    stated = engines.settings_for(engine, hit.search)
    ptms = scanned(engine, hit.search)
    listed = {True: {}, False: {}}
    for ptm in ptms:
        listed[ptm.fixed] |= {str(site): ptm for site in ptm.sites}
    for fixed, masses in ((True, stated.fixed), (False, stated.variable)):
        assert {site: ptm.mass for site, ptm in listed[fixed].items()} == weighs(masses)

    given_ptms = [(at, listed[False][hit.sites[at]]) for at in hit.positions]
    assert_weighs(Peptide.build(hit.sequence, given_ptms, ptms=ptms), hit, within=2e-5)


@pytest.mark.parametrize("engine", sorted(engines.WRITERS.keys() - engines.REPLACES))
@few
@given(search=searches(sure=True).map(without_reagent_under_variable))
def test_scan_identifies_the_labelled_shift(scanned, engine, search):
    variable = [ptm for ptm in scanned(engine, search) if not ptm.fixed]
    found = {str(site): ptm.assignment for ptm in variable for site in ptm.sites}
    for site, mod in search.variable.items():
        shift = mod.shift(site, search.labels)
        assert found[site].formula is not None, found[site]
        assert dict(found[site].formula.composition) == shift, found[site]
        if shift != mod.light:
            assert found[site].unimod is None, found[site]


# Export


def assert_searches(exported, target, search):
    """The engine, given this text, would look for exactly the model's molecules."""
    read = engines.read_settings(target, exported.text)
    expected = engines.settings_for(target, search)
    assert read.fixed == weighs(expected.fixed), exported.text
    assert read.variable == weighs(expected.variable), exported.text


@pytest.mark.parametrize("target", engines.READERS)
@few
@given(data=st.data())
def test_export_writes_names_by_their_atoms(target, data):
    search = data.draw(searches(sure=True, termini=target not in ("diann", "maxquant")))
    variable = [f"{data.draw(names(mod))}@{site}" for site, mod in search.variable.items()]
    exported = modchem.export(target, fixed=data.draw(fixed_names(search)), variable=variable)
    assert_searches(exported, target, search)


@pytest.mark.parametrize("engine", engines.WRITERS)
@few
@given(search=searches(sure=True), target=st.sampled_from(["comet", "msgf", "sage", "xtandem"]))
def test_export_carries_a_search_from_engine_to_engine(write, engine, search, target):
    source = write(engines.parameter_file(engines.settings_for(engine, search)))
    assert_searches(modchem.export(target, source=source), target, search)


@many
@given(search=searches(), data=st.data())
def test_export_has_one_more_note_for_a_doubt(search, data):
    """Comet's note on a mass that it adds to a fixed one is no doubt, and is set aside."""
    variable = [f"{mod.name}@{site}" for site, mod in search.variable.items()]
    exported = modchem.export("comet", fixed=data.draw(fixed_names(search)), variable=variable)
    doubts = [note for note in exported.notes if "is written as" not in note]
    assert bool(doubts) == any(map(search.in_doubt, search.variable)), exported.notes


# Spectrum Mill, whose definitions state their masses


def by_the_guide(hit, metabolic):
    """The guide's rule: a variable mod replaces a fixed one, unless that is metabolic."""
    search, total = hit.search, Atoms()
    for at, site in enumerate(hit.sites):
        if at not in hit.mods:
            total += search.unmodified(site)
            continue
        mod = hit.mods[at]
        labels = [one for one in search.labels if metabolic or one is model.N15]
        total += labelled(site, labels)
        try:  # only a definition with useMetabolicIsotope follows the labels
            total += mod.shift(site, labels) if follows_15n(mod) else mod.light
        except model.Doubt:
            total += mod.light
    return total


@st.composite
def spectrum_mill_hits(draw):
    """It takes one fixed mod for a site besides N-15, and no variable one on a terminus."""
    search = draw(searches())
    taken = {site for one in search.labels if one is not model.N15 for site in one.heavy}
    fixed = {site: mod for site, mod in search.fixed.items() if site not in taken}
    variable = {site: mod for site, mod in search.variable.items() if site != N_TERM}
    # A definition is a formula, and cannot say that a remnant holds an arginine.
    variable = {site: mod for site, mod in variable.items() if mod is not model.LRGG}
    return draw(hits_of(Search(search.labels, fixed, variable)))


def ids(search, metabolic):
    # An enzyme puts in the 18O, after the cell has grown.
    fixed = [label_id(label, metabolic and label is not model.O18) for label in search.labels]
    fixed += [mod_id(mod, site) for site, mod in search.fixed.items()]
    return fixed, [mod_id(mod, site) for site, mod in search.variable.items()]


@many
@given(hit=spectrum_mill_hits(), metabolic=st.booleans())
def test_configuration_ids_follow_the_guide_everywhere(laboratory, hit, metabolic):
    fixed, variable = ids(hit.search, metabolic)
    expected = by_the_guide(hit, metabolic).mass
    text = engines.spell(hit, {at: f"[{mod_id(m, hit.sites[at])}]" for at, m in hit.mods.items()})

    (cycle,) = modchem.search_cycles(fixed, variable, chemistry=laboratory)
    assert cycle.mass(text) == weighs(expected)

    peptide = Peptide.parse(text, "proforma", fixed=fixed, chemistry=laboratory)
    assert peptide.mass == weighs(expected), (text, fixed)

    exported = modchem.export("sage", fixed=fixed, variable=variable, chemistry=laboratory)
    read = engines.read_settings("sage", exported.text)
    shifts = [
        read.modified(site) if at in hit.mods else read.fixed.get(site, 0)
        for at, site in enumerate(hit.sites)
    ]
    assert model.plain(hit.sequence).mass + sum(shifts) == weighs(expected), exported.text


@many
@given(hit=spectrum_mill_hits().filter(lambda hit: not hit.in_doubt))
def test_a_definition_that_contradicts_the_atoms_gets_a_note(laboratory, hit):
    search = without_reagent_under_variable(hit.search)
    hit = Hit(search, hit.sequence, hit.positions)
    (cycle,) = modchem.search_cycles(*ids(search, metabolic=True), chemistry=laboratory)
    assert bool(cycle.notes) == (by_the_guide(hit, metabolic=True) != hit.atoms), cycle.notes


# Result tables

TABLES = {
    "comet": engines.comet_table,
    "comet's list": lambda found: engines.comet_table(found, static=True),
    "maxquant": engines.maxquant_table,
    "sage": engines.sage_table,
}


@pytest.mark.parametrize("kind", TABLES)
@few
@given(search=searches(sure=True), data=st.data())
def test_rows_are_read_and_proved(write, kind, search, data):
    found = data.draw(st.lists(hits_of(search), min_size=1, max_size=3))
    path = write(TABLES[kind](found))
    rows = list(modchem.read_results(path, fixed=data.draw(fixed_names(search))))
    for row, hit in zip(rows, found, strict=True):
        assert row.peptide is not None, row.problem
        assert_weighs(row.peptide, hit, within=2e-4)
        assert row.proved, row.problem
