"""Unimod, PSI-MOD and XLMOD: a generated index, and exact look-ups in it."""

from modchem.ontology.index import VOCABULARIES, Ontology, canonical_accession, load_ontology
from modchem.ontology.terms import Term, xlmod_formula

__all__ = [
    "VOCABULARIES",
    "Ontology",
    "Term",
    "canonical_accession",
    "load_ontology",
    "xlmod_formula",
]
