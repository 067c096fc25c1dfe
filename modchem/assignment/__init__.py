"""From whatever an engine wrote to Unimod and PSI-MOD terms, or to the reason why not."""

from modchem.assignment.api import assign, assign_formula, common_sites, what_is_named
from modchem.assignment.overrides import Overrides, load_overrides
from modchem.assignment.search import lookup
from modchem.assignment.shifts import ShiftMatches, match_shifts
from modchem.assignment.verdict import Assignment, Candidate, Status

__all__ = [
    "Assignment",
    "Candidate",
    "Overrides",
    "ShiftMatches",
    "Status",
    "assign",
    "assign_formula",
    "common_sites",
    "load_overrides",
    "lookup",
    "match_shifts",
    "what_is_named",
]
