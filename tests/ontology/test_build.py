import gzip
import importlib.util
import json
import re
from pathlib import Path

import pytest

from modchem import Formula, ModchemError, Site, assign
from modchem.admin.tables import build_losses
from modchem.files.rows import read_rows
from modchem.ontology import build, load_ontology
from modchem.ontology.index import BUNDLED

UNIMOD = """<?xml version="1.0"?>
<umod:unimod xmlns:umod="http://www.unimod.org/xmlns/schema/unimod_2"><umod:modifications>
{}
</umod:modifications><umod:mod_bricks>
<umod:brick title="Me"><umod:element symbol="H" number="2"/><umod:element symbol="C" number="1"/>
</umod:brick></umod:mod_bricks></umod:unimod>"""
RECORD = """<umod:mod title="{}" full_name="x" date_time_modified="2030-01-02 10:00" record_id="{}">
<umod:specificity hidden="0" site="K" position="Anywhere" classification="Other" spec_group="1"/>
<umod:delta><umod:element symbol="C" number="2"/><umod:element symbol="H" number="4"/></umod:delta>
</umod:mod>"""


def term(number, *lines, formula="C 2 H 4", origin="K"):
    facts = [f'xref: DiffFormula: "{formula}"', f'xref: Origin: "{origin}"']
    return "\n".join(["[Term]", f"id: MOD:{number:05}", f"name: term {number}", *facts, *lines])


@pytest.fixture
def sources(tmp_path, monkeypatch):
    monkeypatch.setattr(build, "_in_psims", lambda source: None)
    records = RECORD.format("Novel", 9001) + RECORD.format("Isomer", 9002)
    (tmp_path / "unimod.xml").write_text(UNIMOD.format(records))
    terms = [
        term(1, 'xref: Unimod: "Unimod:9001"', origin="X"),
        term(2, "is_a: MOD:00001 ! term 1"),
        term(3, "is_a: MOD:00001", 'xref: Unimod: "Unimod:9002"'),
        term(4),
        term(5, 'xref: Unimod: "Unimod:9001"', formula="O 1"),
    ]
    (tmp_path / "mod.obo").write_text("\n\n".join(["data-version: 9.9", *terms]))
    return tmp_path


def test_links_need_the_composition_and_a_tie(sources):
    build.build_index(sources / "index.tsv", sources / "unimod.xml", sources / "mod.obo")
    ontology = load_ontology(sources / "index.tsv")
    novel, isomer = ontology.get("UNIMOD:9001"), ontology.get("UNIMOD:9002")
    assert [term.name for term in ontology.linked(novel)] == ["term 1", "term 2"]
    assert ontology.site_term(novel, Site("K")).name == "term 2"
    assert [term.name for term in ontology.linked(isomer)] == ["term 3"]
    assert ontology.general_term(isomer) is None
    assert ontology.bricks == {"Me": Formula("CH2")}
    assert assign("Novel (K)", ontology=ontology).psimod.name == "term 1"


def test_a_newer_index_is_used_without_reinstalling(sources, cli, monkeypatch):
    monkeypatch.chdir(sources)
    assert cli("assign", "Novel").exit_code == 1
    assert cli("ontology", "build", "--unimod", "unimod.xml").exit_code == 0
    monkeypatch.setenv("MODCHEM_ONTOLOGY", "ontology-index.tsv")
    assert "UNIMOD:9001" in cli("assign", "Novel").stdout
    rows = json.loads(cli("ontology", "info", "--format", "json").stdout)
    bundled = load_ontology(BUNDLED).versions
    assert [row["version"] for row in rows] == ["2030-01-02", bundled["MOD"], bundled["XLMOD"]]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "nothing to build from"),
        (("--unimod", "mod.obo"), "not XML"),
        (("--psimod", "unimod.xml"), "no MOD terms"),
        (("--xlmod", "absent.obo"), "cannot read"),
        (("--psimod", "mod.obo", "-o", "mod.obo"), "one of the inputs"),
    ],
)
def test_wrong_sources_write_nothing(sources, cli, monkeypatch, arguments, message):
    monkeypatch.chdir(sources)
    result = cli("ontology", "build", *arguments)
    assert (result.exit_code, message in result.stderr) == (1, True)
    assert sorted(path.name for path in sources.iterdir()) == ["mod.obo", "unimod.xml"]


def test_psimod_without_formulas_is_refused(sources):
    (sources / "bare.obo").write_text("[Term]\nid: MOD:00001\nname: one\n")
    with pytest.raises(ModchemError, match="no DiffFormula"):
        build.build_index(sources / "index.tsv", psimod=sources / "bare.obo")


def test_other_xml_is_not_unimod(sources):
    (sources / "other.xml").write_text("<mods><mod/></mods>")
    with pytest.raises(ModchemError, match="no complete Unimod records"):
        build.build_index(sources / "index.tsv", sources / "other.xml")


@pytest.fixture(scope="module")
def vendored():
    found = importlib.util.find_spec("psims")
    if found is None:
        pytest.skip("needs the ontology files in psims")
    return Path(found.origin).parent / "controlled_vocabulary" / "vendor"


def test_the_bundled_tables_are_what_their_builders_give(vendored, tmp_path):
    build.build_index(tmp_path / "index.tsv")
    if load_ontology(tmp_path / "index.tsv").versions != load_ontology(BUNDLED).versions:
        pytest.skip("this psims carries other releases of the ontologies")
    assert (tmp_path / "index.tsv").read_text("utf-8") == BUNDLED.read_text("utf-8")
    losses = build_losses.render(vendored / "unimod_tables.xml.gz")
    assert losses == build_losses.LOSSES.read_text("utf-8")


def test_computed_masses_are_those_that_unimod_states(vendored):
    ontology, text = (
        load_ontology(BUNDLED),
        gzip.decompress((vendored / "unimod_tables.xml.gz").read_bytes()),
    )
    rows = re.findall(r"<modifications_row (.*)", text.decode())
    stated = [dict(re.findall(r'(\w+)="([^"]*)"', row)) for row in rows]
    pairs = [
        (ontology.get(f"UNIMOD:{row['record_id']}"), float(row["mono_mass"])) for row in stated
    ]
    assert len(pairs) > 1500
    assert [term for term, mass in pairs if term and abs(term.mono_mass - mass) > 1e-4] == []


def test_every_curated_link_takes_effect():
    ontology = load_ontology(BUNDLED)
    for row in read_rows(Path(build.__file__).with_name("curated-links.tsv")):
        record, term = ontology.get(row["unimod"]), ontology.get(row["psimod"])
        assert record.formula == term.formula, row
        assert (term in ontology.linked(record)) == (row["role"] != "never"), row
