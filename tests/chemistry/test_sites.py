import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from modchem import ModchemError, Site
from modchem.chemistry import Terminus, parse_sites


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
        ("^ $", [(None, "protein N-term"), (None, "protein C-term")]),
    ],
)
def test_reading(text, expected):
    assert [(site.residue, site.terminus) for site in parse_sites(text)] == expected


@pytest.mark.parametrize("text", ["K2", "Lys", "lysine", "serine", "kn", "K?"])
def test_what_is_no_site_is_refused(text):
    with pytest.raises(ModchemError, match="cannot read this site"):
        parse_sites(text)


@given(st.sampled_from([None, *"ACKNQ"]), st.sampled_from([None, *Terminus]))
def test_printing_mirrors_parsing(residue, terminus):
    site = Site(residue, terminus)
    assert Site.parse(str(site)) == Site.parse(site.code) == site


@given(st.text("KNCnc01:-, term^é", max_size=12))
def test_any_text_raises_only_our_errors(text):
    with contextlib.suppress(ModchemError):
        assert all(isinstance(site, Site) for site in parse_sites(text))
