"""The modification and chemistry engine for mass-spectrometry proteomics."""

from typing import TYPE_CHECKING

from smconfig._lazy import lazy_attributes

__version__ = "0.1.0"

if TYPE_CHECKING:
    from modchem.assignment import Assignment as Assignment
    from modchem.assignment import Candidate as Candidate
    from modchem.assignment import Status as Status
    from modchem.assignment import assign as assign
    from modchem.assignment import load_overrides as load_overrides
    from modchem.assignment import lookup as lookup
    from modchem.assignment import match_shifts as match_shifts
    from modchem.chemistry import Chemistry as Chemistry
    from modchem.chemistry import Formula as Formula
    from modchem.chemistry import Modification as Modification
    from modchem.chemistry import Site as Site
    from modchem.chemistry import Terminus as Terminus
    from modchem.chemistry import formula_mass as formula_mass
    from modchem.chemistry import load as load
    from modchem.errors import Error as Error
    from modchem.errors import ModchemError as ModchemError
    from modchem.errors import ParseError as ParseError
    from modchem.files.inputs import read_lines as read_lines
    from modchem.files.tables import open_table as open_table
    from modchem.formats.annotation import annotate as annotate
    from modchem.formats.export.api import Exported as Exported
    from modchem.formats.export.api import export as export
    from modchem.formats.results.summary import ResultSummary as ResultSummary
    from modchem.formats.results.table import ResultRow as ResultRow
    from modchem.formats.results.table import ResultTable as ResultTable
    from modchem.formats.results.table import read_results as read_results
    from modchem.formats.scanner import scan as scan
    from modchem.ontology import Term as Term
    from modchem.peptides import Peptide as Peptide
    from modchem.peptides import Tag as Tag
    from modchem.peptides import peptide_gravies as peptide_gravies
    from modchem.peptides import peptide_masses as peptide_masses
    from modchem.peptides import peptide_pis as peptide_pis
    from modchem.peptides.batch import BadRow as BadRow
    from modchem.peptides.gaps import fill_gap as fill_gap
    from modchem.peptides.linkers import LinkedPeptides as LinkedPeptides
    from modchem.peptides.linkers import Linker as Linker
    from modchem.peptides.linkers import define_linker as define_linker
    from modchem.peptides.linkers import find_linker as find_linker
    from modchem.search.cycles import SearchCycle as SearchCycle
    from modchem.search.cycles import search_cycles as search_cycles
    from modchem.search.stated import Origin as Origin
    from modchem.search.stated import Ptm as Ptm
    from smconfig.atomic import replacing as replacing
    from smconfig.errors import Place as Place
else:
    _NAMES = {
        "modchem.errors": "Error ModchemError ParseError Place",
        "modchem.files.inputs": "read_lines",
        "modchem.files.tables": "open_table",
        "smconfig.atomic": "replacing",
        "modchem.chemistry": "Chemistry Formula Modification Site Terminus formula_mass load",
        "modchem.search.cycles": "SearchCycle search_cycles",
        "modchem.ontology": "Term",
        "modchem.assignment": (
            "Assignment Candidate Status assign load_overrides lookup match_shifts"
        ),
        "modchem.peptides": "Peptide Tag peptide_gravies peptide_masses peptide_pis",
        "modchem.peptides.batch": "BadRow",
        "modchem.peptides.gaps": "fill_gap",
        "modchem.peptides.linkers": "LinkedPeptides Linker define_linker find_linker",
        "modchem.search.stated": "Origin Ptm",
        "modchem.formats.results.table": "ResultRow ResultTable read_results",
        "modchem.formats.results.summary": "ResultSummary",
        "modchem.formats.scanner": "scan",
        "modchem.formats.export.api": "Exported export",
        "modchem.formats.annotation": "annotate",
    }
    __all__, __getattr__, __dir__ = lazy_attributes(__name__, _NAMES)
