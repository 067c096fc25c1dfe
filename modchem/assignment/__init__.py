"""From whatever an engine wrote to Unimod and PSI-MOD terms, or to the reason why not."""

from typing import TYPE_CHECKING

from smconfig._lazy import lazy_attributes

if TYPE_CHECKING:
    from modchem.assignment.api import assign as assign
    from modchem.assignment.api import assign_formula as assign_formula
    from modchem.assignment.api import common_sites as common_sites
    from modchem.assignment.api import what_is_named as what_is_named
    from modchem.assignment.overrides import Overrides as Overrides
    from modchem.assignment.overrides import load_overrides as load_overrides
    from modchem.assignment.search import lookup as lookup
    from modchem.assignment.shifts import ShiftMatches as ShiftMatches
    from modchem.assignment.shifts import match_shifts as match_shifts
    from modchem.assignment.verdict import Assignment as Assignment
    from modchem.assignment.verdict import Candidate as Candidate
    from modchem.assignment.verdict import Status as Status
else:
    _NAMES = {
        "modchem.assignment.api": "assign assign_formula common_sites what_is_named",
        "modchem.assignment.overrides": "Overrides load_overrides",
        "modchem.assignment.search": "lookup",
        "modchem.assignment.shifts": "ShiftMatches match_shifts",
        "modchem.assignment.verdict": "Assignment Candidate Status",
    }
    __all__, __getattr__, __dir__ = lazy_attributes(__name__, _NAMES)
