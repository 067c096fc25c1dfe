"""What a Spectrum Mill search takes from the configuration, for a choice of modifications."""

from typing import TYPE_CHECKING

from smconfig._lazy import lazy_attributes

if TYPE_CHECKING:
    from modchem.chemistry.search.cycles import SearchCycle as SearchCycle
    from modchem.chemistry.search.cycles import search_cycles as search_cycles
else:
    _NAMES = {"modchem.chemistry.search.cycles": "SearchCycle search_cycles"}
    __all__, __getattr__, __dir__ = lazy_attributes(__name__, _NAMES)
