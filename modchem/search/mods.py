"""A modification as one search uses it."""

from __future__ import annotations

import functools
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from modchem.chemistry.sites import spelled
from modchem.search.atoms import is_isotope_label
from modchem.search.stacking import Stacking

if TYPE_CHECKING:
    from modchem.assignment import Assignment
    from modchem.chemistry import Formula, Site
    from modchem.ontology import Term


@dataclass(frozen=True)
class SearchMod:
    """A mass that a search puts on some sites, with what is known of it.

    `formula` and `assignment` describe `mass`, or are None. `stacking` says what that mass does to
    a fixed modification of the same site. `label`, `symbol` and `stated` are the name, the mark
    and the number by which the engine's peptides may refer to it.
    """

    name: str
    mass: float
    sites: tuple[Site, ...]
    fixed: bool
    formula: Formula | None = None
    assignment: Assignment | None = field(default=None, compare=False)
    limit: int | None = None  # occurrences in one peptide
    stacking: Stacking = field(default=Stacking.BY_CHEMISTRY, compare=False)
    marked_metabolic: bool = False  # by the configuration
    relabels: bool = False  # it is one residue's share of a label of all residues, such as N-15
    label: str = field(default="", compare=False)
    symbol: str | None = field(default=None, compare=False)
    stated: float | None = field(default=None, compare=False)

    @functools.cached_property
    def metabolic(self) -> bool:
        """Whether the residue was made with it, so that its site is still free to react."""
        return self.marked_metabolic or is_isotope_label(self.formula)

    @property
    def includes_label(self) -> bool:
        """Whether it is one of Unimod's sums with a label, such as ``Label:13C(6)15N(2)+GG``.

        The formula cannot tell: TMTpro has all the heavy atoms of Lys8 too.
        """
        parts = self.name.split("+")
        return len(parts) > 1 and any(part.startswith("Label:") for part in parts)

    @property
    def mass_text(self) -> str:
        return f"{self.mass:.6f}"

    @property
    def term(self) -> Term | None:
        """Unimod's term, else PSI-MOD's."""
        found = self.assignment
        return (found.unimod or found.psimod) if found else None

    def __str__(self) -> str:
        return f"{'fixed' if self.fixed else 'variable'} {self.name} on {spelled(self.sites)}"
