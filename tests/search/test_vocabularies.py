"""A search treats a modification alike under its PSI-MOD term and under its Unimod record."""

import pytest

from modchem import Peptide
from modchem.chemistry.residue_names import STANDARD_RESIDUES
from modchem.ontology import load_ontology


def peptide_with(accession, site):
    if site.terminus is None:
        return f"A{site.residue}[{accession}]A"
    if site.terminus.is_n:
        return f"[{accession}]-{site.residue}AA"
    return f"AA{site.residue}-[{accession}]"


@pytest.fixture(scope="module")
def twins():
    """Each PSI-MOD term on each of its residues, and the same peptide in Unimod's words."""
    found = []
    for term in load_ontology().terms("MOD"):
        for site in term.sites:
            if term.obsolete or not term.formula or site.residue not in set(STANDARD_RESIDUES):
                continue
            text = peptide_with(term.accession, site)
            ((_, tag),) = Peptide.parse(text).modifications
            record = tag.assignment.unimod if tag.resolved else None
            if record and record.formula == tag.formula:
                found.append((text, peptide_with(record.accession, site)))
    assert len(found) > 500
    return found


@pytest.mark.parametrize(
    "fixed",
    [
        ["N-15"],
        ["Lys4@K", "Arg10@R"],
        ["Lys8@K", "TMT6plex@K", "TMT6plex@N-term", "Carbamidomethyl@C"],
        ["Propionyl@K", "Propionyl@N-term"],
        ["Label:13C(1)2H(3)@M"],
    ],
    ids=" ".join,
)
def test_both_have_the_same_mass_and_the_same_doubt(twins, fixed):
    def answer(text):
        peptide = Peptide.parse(text, fixed=fixed)
        return round(peptide.mass, 4), peptide.resolved

    assert [pair for pair in twins if answer(pair[0]) != answer(pair[1])] == []
