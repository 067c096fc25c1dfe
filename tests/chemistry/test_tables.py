"""Sections 2.1 to 2.4 of the guide, and the bundled standard file."""

import pickle

import pytest
from pyteomics import mass

import modchem
import smconfig
from modchem import Formula, Site
from modchem.chemistry import snapshot, snapshot_writer
from tests.laboratory import SMALL_STANDARD, custom_text, make_folder, mod

BUNDLED = modchem.load()


def load(folder, mods, standard=None):
    return modchem.load(make_folder(folder, custom_text(mods), standard))


def marker(formula, ionized, pmni, extra="", residues="K"):
    return (
        f'<markerIon for="{residues}" label="x" formula="{formula}" ionized="{ionized}" '
        f'pmni="{pmni}" bonus="1" penalty="0" {extra}/>'
    )


def test_bundled_isotopes_are_nists():
    real = [
        e for e in BUNDLED.elements.values() if e.symbol in mass.nist_mass and e.symbol == e.atom
    ]
    assert len(real) == 37
    for element in real:
        natural = [
            pair for number, pair in mass.nist_mass[element.symbol].items() if number and pair[1]
        ]
        assert list(element.isotopes) == sorted(natural, key=lambda pair: -pair[1])
    assert BUNDLED.proton == mass.nist_mass["H+"][0][0]


def test_bundled_amino_acids_are_pyteomics():
    for letter in "ACDEFGHIKLMNPQRSTVWYUO":
        assert dict(BUNDLED.amino_acids[letter].formula.composition) == dict(
            mass.std_aa_comp[letter]
        )
    # Unimod 11, Met->Hsl
    assert BUNDLED.amino_acids["o"].formula == BUNDLED.amino_acids["M"].formula - Formula("CH4S")


@pytest.mark.parametrize(
    ("mod_id", "count", "first", "last"),
    [  # the vendors' published reporter masses
        ("TMT0", 1, 126.127726, 126.127726),
        ("TMT2", 2, 126.127726, 127.131081),
        ("TMT6", 6, 126.127726, 131.138180),
        ("TMT10", 10, 126.127726, 131.138180),
        ("TMT11", 11, 126.127726, 131.144500),
        ("TMTpro16", 16, 126.127726, 134.148245),
        ("TMTpro18", 18, 126.127726, 135.151600),
        ("iTRAQ", 4, 114.110680, 117.114424),
        ("iTRAQ8", 8, 113.107325, 121.121524),
    ],
)
def test_reporter_ions(mod_id, count, first, last):
    for key in (mod_id, f"{mod_id}-Lys-only"):
        found = [ion.mz for ion in BUNDLED.modifications[key].marker_ions]
        assert (len(found), found[0], found[-1]) == pytest.approx((count, first, last), abs=3e-6)


def test_every_real_id_means_the_same_in_the_bundled_file(shared):
    real = modchem.load(shared / "smconfig" / "smconfig.std.xml")

    def meaning(m):
        sites = {(entry.site, entry.formula) for entry in m.sites}
        return (
            m.type,
            m.hidden,
            sites,
            m.cycles,
            m.swap,
            m.metabolic,
            m.use_metabolic_isotope,
            m.deq_id,
        )

    assert len(real.modifications) == 53
    for key, definition in real.modifications.items():
        assert meaning(BUNDLED.modifications[key]) == meaning(definition), key
    assert list(real.homology) == list(BUNDLED.homology)
    for letter in "ACDEFGHIKLMNPQRSTVWY":
        assert real.amino_acids[letter].traits == BUNDLED.amino_acids[letter].traits


def test_the_three_kinds_of_marker_ion_and_absolute_formulas(tmp_path):
    ions = marker("C O", 1, 0) + marker("", 1, 0) + marker("H2 O", 0, 1) + marker("C2 H2 O", 1, 1)
    ions += marker("C2 H2 O", 0, 1, 'absoluteFormula="1"')
    found = load(tmp_path, mod("x", inside='<site aa="K"/>' + ions)).modifications["x"].marker_ions
    expected = [
        143.11789,
        None,
        171.11280,
        None,
        None,
        18.01056,
        43.01784,
        42.01056,
        43.01784,
        None,
    ]
    assert [m for ion in found for m in (ion.mz, ion.neutral_loss)] == pytest.approx(
        expected, abs=1e-5
    )
    assert found[3].average_mz == pytest.approx(mass.calculate_mass(formula="C2H3O", average=True))


@pytest.mark.parametrize("flag", ["iTRAQ", "isobaric"])
def test_the_deprecated_flags_make_markers_absolute(tmp_path, flag):
    inside = '<site aa="K"/>' + marker("C6 H12 N2", 1, 0, residues="*")
    [ion] = load(tmp_path, mod("x", f'{flag}="1"', inside=inside)).modifications["x"].marker_ions
    assert ion.mz == pytest.approx(113.1073, abs=1e-4)


def test_sites_have_their_own_formulas_and_overrides(tmp_path):
    inside = (
        '<site aa="ST"/><site aa="K" formula="O" pKBside="" basic="0" phos=""/><site '
        'aa="*" term="$"/>'
    )
    chemistry = load(tmp_path, mod("x", inside=inside))
    sites = chemistry.modifications["x"].sites
    assert [(str(e.site), str(e.formula)) for e in sites] == [
        ("S", "C2 H2 O"),
        ("T", "C2 H2 O"),
        ("K", "O"),
        ("Protein C-term", "C2 H2 O"),
    ]
    traits = sites[2].traits(chemistry.amino_acids["K"].traits)
    assert (traits.pk_base, traits.basic, traits.phos, traits.nh3_loss) == (None, False, True, True)


def test_a_ref_brings_formula_terminus_overrides_and_markers():
    combined = BUNDLED.modifications["PTM-MQSTY"]
    by_residue = {entry.site.residue: entry for entry in combined.sites}
    assert by_residue["Q"].site == Site("Q", "peptide N-term")
    assert (by_residue["S"].formula, by_residue["S"].overrides) == (Formula("HPO3"), {"phos": True})
    assert {ion.residues for ion in combined.marker_ions} == {"m", "sty", "st", "y"}


def test_deq_groups():
    assert [(m.id, m.deq) for m in BUNDLED.deq_groups["cICAT"]] == [
        ("cICAT-C12", "1"),
        ("cICAT-C13", "2"),
        ("cICAT-mix", "M"),
    ]


def test_a_chemistry_pickles_and_compares_by_meaning(tmp_path):
    assert pickle.loads(pickle.dumps(BUNDLED)) == BUNDLED == load(tmp_path, "")
    assert load(tmp_path, '<mod id="MMTS" hide="1"/>') != BUNDLED
    with pytest.raises(TypeError):
        BUNDLED.modifications["x"] = None


def test_chemistries_differ_in_any_one_value(tmp_path):
    def with_oxygen(mass):
        element = f'<element symbol="O"><isotope mass="{mass}" abund="1"/></element>'
        return modchem.load(make_folder(tmp_path, custom_text(elements=element)))

    assert with_oxygen(15.9949) != with_oxygen(15.9950)
    assert load(tmp_path, mod("x", formula="C1")) != load(tmp_path, mod("x", formula="C2"))
    assert load(tmp_path, mod("x", formula="C1")) == load(tmp_path, "\n\n" + mod("x", formula="C1"))
    assert BUNDLED != "standard"


def test_equal_chemistries_compare_their_tables_only_once(tmp_path, monkeypatch):
    one = load(tmp_path, mod("x", formula="C1"))
    copy, other = pickle.loads(pickle.dumps(one)), load(tmp_path, mod("x", formula="C2"))
    assert one == copy != other
    monkeypatch.setattr(Formula, "__eq__", lambda *_: pytest.fail("compared the tables again"))
    assert {one: "found"}[copy] == "found"
    assert one != other


def test_the_resolved_snapshot_is_current():
    advice = "run python -m modchem.chemistry.snapshot_writer"
    assert snapshot.SNAPSHOT.read_text() == snapshot_writer.render(), advice
    afresh = snapshot_writer.resolved_afresh()
    assert afresh == BUNDLED
    for name in ("elements", "amino_acids", "modifications", "homology"):
        places = [[d.place for d in getattr(c, name).values()] for c in (afresh, BUNDLED)]
        assert places[0] == places[1]


def test_every_definition_prints_on_one_short_line():
    tables = (BUNDLED.elements, BUNDLED.amino_acids, BUNDLED.modifications, BUNDLED.homology)
    values = [*BUNDLED.marker_ions, *(value for table in tables for value in table.values())]
    values += modchem.search_cycles(["TMT6-Partial-mix"], ["PTM-KMQSTY"])
    assert [text for text in map(repr, values) if len(text) > 160 or "\n" in text] == []


def test_a_flawed_standard_mod_is_left_out_but_a_flawed_custom_one_raises(tmp_path):
    chemistry = load(tmp_path, "", SMALL_STANDARD.replace('"C3"', '"Q3"'))
    assert (list(chemistry.modifications), chemistry.left_out[0].id) == (["a", "b"], "c")
    with pytest.raises(smconfig.SmconfigError, match=r'custom.xml:5: .*unknown element "Q"'):
        load(tmp_path, mod("x", formula="Q3"), SMALL_STANDARD)


def test_a_lone_custom_file_goes_onto_its_neighbour_or_the_bundled_file(tmp_path):
    (custom := tmp_path / "mine.xml").write_text(custom_text(mod("x")))
    assert list(modchem.load(custom).modifications) == [*BUNDLED.modifications, "x"]
    make_folder(tmp_path, standard=SMALL_STANDARD)
    assert list(modchem.load(custom).modifications) == ["a", "b", "c", "x"]
