"""Peptides in every engine's notation: masses, properties and batches."""

from typing import TYPE_CHECKING

from smconfig._lazy import lazy_attributes

if TYPE_CHECKING:
    from modchem.peptides.batch import peptide_gravies as peptide_gravies
    from modchem.peptides.batch import peptide_masses as peptide_masses
    from modchem.peptides.batch import peptide_pis as peptide_pis
    from modchem.peptides.fragments import Fragment as Fragment
    from modchem.peptides.peptide import Peptide as Peptide
    from modchem.peptides.structure import Residue as Residue
    from modchem.search.tags import Tag as Tag
else:
    _NAMES = {
        "modchem.peptides.batch": "peptide_gravies peptide_masses peptide_pis",
        "modchem.peptides.fragments": "Fragment",
        "modchem.peptides.peptide": "Peptide",
        "modchem.peptides.structure": "Residue",
        "modchem.search.tags": "Tag",
    }
    __all__, __getattr__, __dir__ = lazy_attributes(__name__, _NAMES)
