import contextlib

from hypothesis import given, settings
from hypothesis import strategies as st

from modchem import ModchemError, Peptide
from modchem.peptides.notations.dialects import ENGINES
from tests.peptides import strategies

FIXED = st.sampled_from([(), ("TMT10", "57.02@C"), ("N-15",), ("Gln->pyro-Glu@0:Q",)])


def assert_survives_proforma(peptide):
    again = Peptide.parse(peptide.proforma, "proforma")
    assert again == peptide
    assert (again.mass, again.formula) == (peptide.mass, peptide.formula)
    assert again.proforma == peptide.proforma


@settings(max_examples=200)
@given(strategies.proforma, FIXED)
def test_proforma_written_and_read_back_is_equal(text, fixed):
    assert_survives_proforma(Peptide.parse(text, "proforma", fixed=fixed))


@settings(max_examples=400)
@given(strategies.garbled | st.text(max_size=20), FIXED)
def test_any_text_gives_a_peptide_or_our_own_error(text, fixed):
    for engine in (None, *ENGINES):
        try:
            peptide = Peptide.parse(text, engine, fixed=fixed)
        except ModchemError:
            continue
        assert_survives_proforma(peptide)
        for use in peptide.fragments, peptide.isotope_pattern, lambda p=peptide: p.pi:
            with contextlib.suppress(ModchemError):
                use()
