"""What it means for modchem's answer to agree with the model's."""

import pytest


def weighs(mass, within=2e-5):
    """The default allows for modchem's element table, which is older than the model's."""
    return pytest.approx(mass, abs=within)


def assert_is(peptide, expected):
    """The peptide is identified, and has exactly the expected atoms."""
    assert peptide.mass == weighs(expected.mass), peptide
    assert peptide.resolved, (peptide, [tag.problem for _, tag in peptide.modifications])
    assert dict(peptide.formula.composition) == expected, peptide


def assert_in_doubt(peptide):
    assert not peptide.resolved, peptide
    assert any(tag.problem for _, tag in peptide.modifications), peptide


def assert_agrees(peptide, hit):
    if hit.in_doubt:
        assert_in_doubt(peptide)
    else:
        assert_is(peptide, hit.atoms)


def assert_weighs(peptide, hit, within):
    """Printed numbers may stay unidentified, but what is identified must be right."""
    assert peptide.mass == weighs(hit.atoms.mass, within), peptide
    if peptide.resolved:
        assert_is(peptide, hit.atoms)
