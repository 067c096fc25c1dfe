import contextlib
import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from modchem import ModchemError, Peptide, load, search_cycles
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


def test_configured_modifications_weigh_and_clash_as_in_a_search():
    def mass_or_refusal(weigh):
        try:
            return weigh()
        except ModchemError:
            return None

    ids = [mod.id for mod in load().modifications.values() if mod.type in ("fixed", "any")]
    partners = ["N-15", "TMT10", "carbamidomethylation", "SILAC-2-Arg10-Lys8-heavy"]
    for fixed in [*zip(ids), *itertools.product(ids, partners)]:
        searched = mass_or_refusal(lambda f=fixed: search_cycles(f)[0].mass("KCDEQRK"))
        parsed = mass_or_refusal(lambda f=fixed: Peptide.parse("KCDEQRK", fixed=f).mass)
        assert parsed == pytest.approx(searched, abs=1e-6), fixed
