"""What a Spectrum Mill search takes from the configuration, for a choice of modifications."""

from modchem.chemistry.search.cycles import SearchCycle, search_cycles

__all__ = ["SearchCycle", "search_cycles"]
