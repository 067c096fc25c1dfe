from modchem.peptides.batch import peptide_gravies as peptide_gravies
from modchem.peptides.batch import peptide_masses as peptide_masses
from modchem.peptides.batch import peptide_pis as peptide_pis
from modchem.peptides.fragments import Fragment as Fragment
from modchem.peptides.peptide import Peptide as Peptide
from modchem.peptides.structure import Residue as Residue
from modchem.search.tags import Tag as Tag
