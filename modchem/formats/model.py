"""What readers report, and what `scan` makes of it."""

from __future__ import annotations

import enum
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from modchem.searchmods.ptm import Origin

if TYPE_CHECKING:
    from modchem.chemistry import Formula, Site
    from modchem.searchmods.stacking import Stacking


AVERAGE_MASSES = "the search weighs its peptides by average masses, not monoisotopic ones"
NOT_LAST = "it does not apply to a peptide's last residue"


class Limits(enum.Enum):
    """Which limits on the variable modifications in a peptide a format can state."""

    NONE = enum.auto()
    TOTAL = enum.auto()
    TOTAL_AND_EACH = enum.auto()


class Clipping(enum.Enum):
    """How an engine comes to search a protein without its first methionine."""

    NO_SETTING = enum.auto()  # only a modification, Met-loss, can say so
    SWITCH = enum.auto()
    ALWAYS = enum.auto()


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
    #: What to assign it by, where the engine's catalogue says more than `label` does.
    #: An empty text leaves it to the mass.
    meaning: str | None = None
    #: The mass was printed for people to read, and the search used more digits.
    rounded: bool = field(default=False, compare=False)
    #: The sites that count towards `limit` together, if they are more than `sites`.
    limit_sites: tuple[Site, ...] = field(default=(), compare=False)
    #: On a terminus it takes a quantitation label's place, though its engine adds to fixed masses.
    replaces_labels: bool = field(default=False, compare=False)

    @property
    def is_channel(self) -> bool:
        """Whether it is a label that the peptides of one channel carry."""
        return self.origin is Origin.LABEL and self.fixed is None


@dataclass(frozen=True)
class Search:
    """Modifications that were searched together. A file may hold several such sets."""

    entries: tuple[Entry, ...]
    name: str = field(default="", compare=False)
    max_variable: int | None = None  # variable modifications in one peptide
    #: Sentences on how the settings were read, or on what they mean.
    caveats: tuple[str, ...] = field(default=(), compare=False)
    #: Phrases for what may modify peptides too, but is not among the entries.
    omitted: tuple[str, ...] = field(default=(), compare=False)
    stacking: Stacking | None = None  # where it is not the format's usual rule
    #: Names that the engine's peptides may carry, but that are no part of this search.
    defined: tuple[Entry, ...] = ()
    #: The file declares nothing, so the entries are those that its results carry.
    observed: bool = field(default=False, compare=False)
    clips_methionine: bool = False  # proteins are also searched without their first methionine

    def noting(self, caveats: Iterable[str] = (), omitted: Iterable[str] = ()) -> Search:
        """The same search, with more notes."""
        return replace(
            self,
            caveats=tuple(dict.fromkeys((*self.caveats, *caveats))),
            omitted=tuple(dict.fromkeys((*self.omitted, *omitted))),
        )
