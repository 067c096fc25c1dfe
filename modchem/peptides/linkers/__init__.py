"""Cross-linkers, and the masses of the peptides that they join."""

from modchem.peptides.linkers.catalogue import define_linker, find_linker, search_linkers
from modchem.peptides.linkers.model import LinkedPeptides, Linker, LinkerPart

__all__ = [
    "LinkedPeptides",
    "Linker",
    "LinkerPart",
    "define_linker",
    "find_linker",
    "search_linkers",
]
