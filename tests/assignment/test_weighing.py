"""Each rule by which evidence is weighed, on the real example that stands in `weighing.txt`."""

import re
from pathlib import Path

import pytest

import modchem
from modchem import Formula, Site, assign
from modchem.assignment import assign_formula
from modchem.assignment.catalogue import Catalogue
from modchem.ontology import load_ontology


def cases():
    text = Path(__file__).with_name("weighing.txt").read_text(encoding="utf-8")
    lines = [line.strip() for line in text.splitlines() if line and not line.startswith("#")]
    for question, *answer in zip(lines[::3], lines[1::3], lines[2::3], strict=True):
        pairs = (piece.split("=", 1) for piece in question.split(" | "))
        given = {key: float(value) if key == "tolerance" else value for key, value in pairs}
        yield pytest.param(given, *answer, id=question)


@pytest.mark.parametrize(("given", "verdict", "reason"), list(cases()))
def test_verdict_and_reason(given, verdict, reason):
    found = assign(**given)
    said = " ".join(filter(None, (found.status, found.name, found.mass_kind)))
    assert " | ".join([said, *(candidate.name for candidate in found.candidates)]) == verdict
    assert re.sub(r" \((UNI)?MOD:\d+\)", "", found.reason) == reason


def test_a_pin_comes_first_but_is_checked_like_a_name(tmp_path):
    pins = tmp_path / "pins.tsv"
    pins.write_text("label\taccession\tresidues\nTMT\tUNIMOD:737\n42\tUNIMOD:37\tK\n")

    def name(label=None, **given):
        return assign(label, overrides=pins, **given).name

    assert name("TMT") == "TMT6plex"
    assert name("TMT", formula="C2H2O") is None
    assert name(mass="42", residues="K") == "Trimethyl"
    # A pinned mass yields to a name or an accession, and holds only on its own sites.
    assert name("Acetyl", mass="42", residues="K") == "Acetyl"
    assert name(accession="UNIMOD:1", mass="42", residues="K") == "Acetyl"
    assert name(mass="42", residues="0") == "Acetyl"


def test_a_definition_gets_a_record_only_from_its_name_or_an_ordinary_isomer():
    """On S, C6 H4 is only a substitution, or a term that Unimod lacks."""
    aryl = assign_formula(Formula("C6H4"), "S")
    assert aryl.status == "unknown"
    assert "Ser->Tyr" in [candidate.name for candidate in aryl.candidates]
    assert aryl.reason.startswith("nothing but the composition C6 H4 on S ties it to Ser->Tyr")
    assert assign_formula(Formula("C2H4"), "K").name == "Dimethyl"


def test_the_standard_files_names_keep_their_sites_and_find_their_records():
    chemistry = modchem.load()
    heavy = assign("N-15", residues="K", chemistry=chemistry)
    assert (heavy.name, heavy.mono_mass) == ("Label:15N(2)", pytest.approx(1.994070, abs=1e-6))
    assert assign("N-15", mass="3.98814").sites == (Site("R"),)


def test_the_catalogue_holds_what_a_mass_may_choose():
    """Built afresh here, since every other test shares one."""
    ontology = load_ontology()
    catalogue = Catalogue(ontology)
    terms = {(meaning.unimod or meaning.term).accession for meaning in catalogue.meanings}
    assert {"UNIMOD:35", "MOD:01779"} <= terms  # lysyl-lysine, which Unimod lacks
    left_out = {
        "MOD:00719": "has a Unimod record",
        "MOD:00435": "is a neutral loss",
        "MOD:00034": "joins two residues",
        "MOD:01914": "starts from a modified residue",
        "MOD:00412": "is obsolete",
    }
    assert terms.isdisjoint(left_out)
    assert [meaning.name for meaning in catalogue.between(79.95, 79.97)] == ["Sulfo", "Phospho"]

    def sites(found):
        return " ".join(map(str, found))

    tmt, sulfo, ammonia_loss = map(ontology.get, ("UNIMOD:737", "UNIMOD:40", "UNIMOD:385"))
    assert sites(catalogue.common_sites(tmt)) == "K N-term S T H Y"
    assert [m.name for m in catalogue.common_on((Site("C"),), ["often"])] == ["Carbamidomethyl"]
    assert (sites(catalogue.confined_to(sulfo)), catalogue.confined_to(tmt)) == ("S T Y C", ())
    special = [record.name for record in catalogue.special_cases(ammonia_loss)]
    assert special == ["Gln->pyro-Glu", "Pyro-carbamidomethyl"]
