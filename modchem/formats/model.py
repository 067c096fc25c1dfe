"""What readers report, and what `scan` makes of it."""

from __future__ import annotations

import enum
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from modchem.assignment import Assignment
    from modchem.chemistry import Formula, Site
    from modchem.errors import Place


AVERAGE_MASSES = "the search uses average masses; these settings are for monoisotopic ones"


class Origin(str, enum.Enum):
    """How a file tells of a modification."""

    DECLARED = "declared"  # a setting of the search
    IMPLICIT = "implicit"  # an engine default that the file does not spell out
    LABEL = "label"  # a quantitation label
    OBSERVED = "observed"  # carried by the results of a file that declares nothing
    CATALOGUE = "catalogue"  # defined for use, but not necessarily searched

    def __str__(self) -> str:
        return self.value


@dataclass(frozen=True)
class Ptm:
    """One modification of a file.

    `label`, `mass` (a shift in Da), `fixed`, `accession` and `symbol` (the ``*`` of ``M*``) are
    as the file states them, and None where it does not. `sites` is empty when neither the file
    nor the label names any.
    """

    label: str | None
    mass: float | None
    sites: tuple[Site, ...]
    fixed: bool | None
    origin: Origin
    assignment: Assignment
    accession: str | None = None
    symbol: str | None = None
    place: Place | None = field(default=None, compare=False)


class Stacking(enum.Enum):
    """What a variable modification does to a fixed one on the same site."""

    ADDS = enum.auto()  # its mass is added to the fixed mass
    ONE_PER_SLOT = enum.auto()  # each residue, and each terminus, holds one mass
    BY_CHEMISTRY = enum.auto()  # it takes the other's place, unless either is an isotope label
    UNLESS_METABOLIC = enum.auto()  # it takes the place of any but an isotope label
    REPLACES = enum.auto()  # it always takes the other's place


class Limits(enum.Enum):
    """Which limits on the variable modifications in a peptide a format can state."""

    NONE = enum.auto()
    TOTAL = enum.auto()
    TOTAL_AND_EACH = enum.auto()


@dataclass(frozen=True)
class Entry:
    """A modification as a reader found it. `mass` is text, to keep its printed digits."""

    label: str | None = None
    mass: str | None = None
    sites: tuple[Site, ...] = ()
    fixed: bool | None = None
    origin: Origin = Origin.DECLARED
    accession: str | None = None
    formula: Formula | None = None
    symbol: str | None = None
    limit: int | None = None  # occurrences in one peptide
    restriction: str | None = None  # a rule on where it applies that `sites` cannot hold
    line: int | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Search:
    """Modifications that were searched together. A file may hold several such sets."""

    entries: tuple[Entry, ...]
    name: str = field(default="", compare=False)
    max_variable: int | None = None  # variable modifications in one peptide
    caveats: tuple[str, ...] = ()  # other settings that an export would lose
    omitted: tuple[str, ...] = ()  # what may modify peptides too, but is not among the entries
    stacking: Stacking | None = None  # where it is not the format's usual rule
