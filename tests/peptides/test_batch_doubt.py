import math

import pytest

from modchem import ModchemError, peptide_masses

ROWS = ["AM[147]K", "n[305]AK", "AC[357.1801]K"]


def test_a_rounded_mass_is_kept_unless_the_caller_asks():
    assert peptide_masses(ROWS, "msfragger")[1] == pytest.approx(217.1426 + 305 - 1.0078, abs=1e-3)


def test_doubt_can_be_nan_however_many_rows_there_are():
    masses = peptide_masses(ROWS * 4000, "msfragger", doubt="nan")
    assert [math.isnan(mass) for mass in masses] == [False, True, False] * 4000


def test_doubt_can_be_an_error_even_where_bad_rows_are_not():
    with pytest.raises(ModchemError, match="row 1: the rounded mass 305"):
        peptide_masses(ROWS, "msfragger", doubt="raise", errors="nan")


def test_a_fixed_modification_settles_the_doubt():
    masses = peptide_masses(["n[305]AR"], "msfragger", fixed=["TMTpro@N-term"], doubt="raise")
    assert masses[0] == pytest.approx(245.1488 + 304.2071, abs=1e-3)


def test_an_unknown_choice_is_refused():
    with pytest.raises(ModchemError, match="doubt is"):
        peptide_masses(ROWS, doubt="skip")
