import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from modchem import ModchemError, Site
from modchem.chemistry import Terminus, parse_sites
from modchem.chemistry.sites import covers, meets, sites_in_phrase


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("STY", [("S", None), ("T", None), ("Y", None)]),
        ("s, t", [("S", None), ("T", None)]),
        ("K0", [("K", None), (None, "peptide N-term")]),
        ("nK", [(None, "peptide N-term"), ("K", None)]),
        ("NC", [("N", None), ("C", None)]),
        ("1", [(None, "peptide C-term")]),
        ("0:Q", [("Q", "peptide N-term")]),
        ("N-term Q", [("Q", "peptide N-term")]),
        ("Protein N-term, K", [(None, "protein N-term"), ("K", None)]),
        ("protein c-terminus", [(None, "protein C-term")]),
        ("N-term QC", [("Q", "peptide N-term"), ("C", "peptide N-term")]),
        ("nQnC", [("Q", "peptide N-term"), ("C", "peptide N-term")]),
        ("N-term C-term", [(None, "peptide N-term"), (None, "peptide C-term")]),
        ("N-term Protein C-term", [(None, "peptide N-term"), (None, "protein C-term")]),
        ("K N-term", [("K", None), (None, "peptide N-term")]),
        ("N-term Gln", [("Q", "peptide N-term")]),
        ("*n", [(None, "protein N-term")]),
        ("K*n", [("K", None), (None, "protein N-term")]),
        ("Lys or serine", [("K", None), ("S", None)]),
        ("MET", [("M", None)]),
        ("^ $", [(None, "protein N-term"), (None, "protein C-term")]),
    ],
)
def test_reading(text, expected):
    assert [(site.residue, site.terminus) for site in parse_sites(text)] == expected


@pytest.mark.parametrize("text", ["K2", "Lysin", "K,TERM", "kn", "K?"])
def test_what_is_no_site_is_refused(text):
    with pytest.raises(ModchemError, match="cannot read this site"):
        parse_sites(text)


@given(st.sampled_from([None, *"ACKNQ"]), st.sampled_from([None, *Terminus]))
def test_printing_mirrors_parsing(residue, terminus):
    site = Site(residue, terminus)
    assert Site.parse(str(site)) == Site.parse(site.code) == site


@pytest.mark.parametrize("residue", ["ST", "", "1"])
def test_a_site_holds_one_letter(residue):
    with pytest.raises(ModchemError, match="a residue is one letter"):
        Site(residue)


@given(st.text("KNCnc01:-, term^é", max_size=12))
def test_any_text_raises_only_our_errors(text):
    with contextlib.suppress(ModchemError):
        assert all(isinstance(site, Site) for site in parse_sites(text))


@pytest.mark.parametrize(
    ("phrase", "expected"),
    [
        ("Q N-term", "0:Q"),
        ("N-Term Protein", "Protein N-term"),
        ("K, N-term", "K,0"),
        ("N-term C-term", "0,1"),
        ("c", "C"),
        ("aspartic acid and GLU", "D,E"),
        ("*", ""),
    ],
)
def test_phrases(phrase, expected):
    assert sites_in_phrase(phrase) == parse_sites(expected)


@pytest.mark.parametrize(
    ("one", "other", "they_meet", "one_covers"),
    [
        ("K", "K", True, True),
        ("K", "R", False, False),
        ("K", "0", False, False),
        ("Q", "0:Q", True, True),
        ("0:Q", "Q", True, False),
        ("0", "0:Q", True, True),
        ("0:Q", "0", True, False),
        ("0:Q", "0:E", False, False),
        ("0", "1", False, False),
        ("0", "Protein N-term", True, True),
        ("Protein N-term", "0", True, False),
        ("1", "Protein N-term", False, False),
        ("*", "K", False, True),
        ("*", "0", False, False),
    ],
)
def test_meeting_and_covering(one, other, they_meet, one_covers):
    one, other = Site.parse(one), Site.parse(other)
    assert (meets(one, other), meets(other, one)) == (they_meet, they_meet)
    assert covers(one, other) == one_covers
