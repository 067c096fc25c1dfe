"""What readers report, and what `scan` makes of it."""

from __future__ import annotations

import enum
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from modchem.searchmods.ptm import Origin as Origin
from modchem.searchmods.ptm import Ptm as Ptm

if TYPE_CHECKING:
    from modchem.chemistry import Formula, Site
    from modchem.searchmods.stacking import Stacking


AVERAGE_MASSES = "the search uses average masses; these settings are for monoisotopic ones"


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
