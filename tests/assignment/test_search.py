import math

import numpy as np
import pytest

from modchem import ModchemError, lookup, match_shifts
from modchem.ontology import load_ontology


def accessions(*arguments):
    return [term.accession for term in lookup(*arguments)]


def test_lookup_by_accession_name_formula_and_mass():
    assert accessions("mod:719") == ["MOD:00719", "UNIMOD:35"]
    assert accessions("TMT10plex")[:2] == ["UNIMOD:737", "MOD:01720"]
    assert {"UNIMOD:4", "UNIMOD:1051", "MOD:01060"} <= set(accessions("C2H3NO"))
    assert "UNIMOD:40" not in accessions("79.9663")
    assert accessions(79.9663, 0.02)[0] == "UNIMOD:21"
    assert "UNIMOD:40" in accessions(79.9663, 0.02)
    assert "XLMOD:02126" in accessions("dsso")


def test_lookup_falls_back_on_parts_of_names():
    assert "UNIMOD:350" in accessions("ydroxykyn")
    assert accessions("no such thing") == accessions("UNIMOD:99999") == accessions("") == []


def test_shifts_agree_with_a_plain_search():
    records = load_ontology().terms("UNIMOD")
    known = np.array([record.mono_mass for record in records])
    shifts = np.random.default_rng(1).uniform(-150, 400, 1500)
    matches = match_shifts(shifts, 0.05)
    distances = np.abs(shifts[:, None] - known)
    assert matches.count.tolist() == (distances <= 0.05).sum(axis=1).tolist()
    hit = matches.count > 0
    assert 50 < hit.sum() < len(shifts)
    assert np.abs(matches.error[hit]) == pytest.approx(distances.min(axis=1)[hit])
    assert not matches.unimod[~hit].any()


def test_the_common_isomer_stands_for_a_composition():
    assert match_shifts([42.047, 42.046, 28.0313]).unimod.tolist() == [37, 37, 36]
    assert match_shifts([15.9949], residues="A")[0].name == "Ala->Ser"


def test_odd_shifts():
    matches = match_shifts([math.nan, math.inf, -math.inf, 1e9, 0])
    assert (matches.unimod.tolist(), matches[0]) == ([0] * 5, None)
    assert len(match_shifts([])) == 0
    with pytest.raises(ModchemError):
        match_shifts(["heavy"])
