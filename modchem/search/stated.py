"""A modification as a file reports it."""

from __future__ import annotations

import enum
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple, Protocol, runtime_checkable

from modchem.errors import ModchemError

if TYPE_CHECKING:
    from modchem.assignment import Assignment
    from modchem.chemistry import Formula, Site
    from modchem.errors import Place


class Origin(str, enum.Enum):
    """How a file tells of a modification. Each member equals its own text.

    Attributes:
        DECLARED: It is a setting of the search.
        IMPLICIT: The file does not spell it out: it is an engine's default, or the masses tell it.
        LABEL: It is a quantitation label.
        OBSERVED: The results carry it, in a file that declares nothing.
        CATALOGUE: It is defined for use, but was not necessarily searched.

    >>> Origin.DECLARED == "declared"
    True
    """

    DECLARED = "declared"
    IMPLICIT = "implicit"
    LABEL = "label"
    OBSERVED = "observed"
    CATALOGUE = "catalogue"

    def __str__(self) -> str:
        return self.value


class StatedTerm(NamedTuple):
    """A term that a file has: its standard accession, and the name beside it, if any."""

    accession: str
    name: str = ""


class Stacking(enum.Enum):
    """What a variable modification does to a fixed one on the same site."""

    ADDS = enum.auto()  # its mass is added to the fixed mass
    ONE_PER_SLOT = enum.auto()  # each residue, and each terminus, holds one mass
    BY_CHEMISTRY = enum.auto()  # it takes the other's place if both need the same group
    UNLESS_METABOLIC = enum.auto()  # as ONE_PER_SLOT, but a fixed isotope label stays
    REPLACES = enum.auto()  # it always takes the other's place


@dataclass(frozen=True)
class StatedMod:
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
    #: Every term that is written beside it, where a format allows several.
    terms: tuple[StatedTerm, ...] = ()
    #: The termini that its place may also mean: many programs put an N-terminal acetyl on 1.
    ends: tuple[Site, ...] = ()

    @property
    def is_channel(self) -> bool:
        """Whether it is a label that the peptides of one channel carry."""
        return self.origin is Origin.LABEL and self.fixed is None


@dataclass(frozen=True, repr=False)
class Ptm:
    """One modification of a file, as `scan` returns it.

    Attributes:
        label: Its name in the file, or None.
        mass: The shift in Da that the file states, or None.
        sites: Where it applies; empty when neither the file nor the label says.
        fixed: Whether it is fixed, or None if the file does not say.
        origin: How the file tells of it.
        assignment: What `assign` makes of it.
        accession: The accession that the file gives it, or None.
        symbol: Its mark in the engine's peptides, such as the ``*`` of ``M*``, or None.
        place: Its file and line.
        adds_to_fixed: Whether the file's engine puts it on top of a fixed modification of the
            same site, and not in that one's place.

    >>> from modchem import scan
    >>> ptm = scan("examples/samples/comet.params")[1]
    >>> ptm.mass, ptm.fixed, ptm.assignment.psimod.accession
    (15.9949, False, 'MOD:00425')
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
    adds_to_fixed: bool = False
    _stacking: Stacking = Stacking.BY_CHEMISTRY  # its engine's whole rule

    @property
    def _rule(self) -> Stacking:
        """A caller who makes or changes a `Ptm` can state only `adds_to_fixed`, so that leads."""
        if self.adds_to_fixed:
            return Stacking.ADDS
        if self._stacking is Stacking.ADDS and self.fixed is False:
            return Stacking.BY_CHEMISTRY
        return self._stacking

    def __hash__(self) -> int:
        # A search's modifications are a cache key for every peptide, so this must be quick.
        return hash((self.label, self.mass, self.fixed))

    def __repr__(self) -> str:
        verdict = self.assignment
        term = verdict.psimod or verdict.unimod
        words = [
            {True: "fixed", False: "variable", None: str(self.origin)}[self.fixed],
            self.label or verdict.name,
            self.mass is not None and f"{self.mass:+.4f}",
            self.sites and "on " + ", ".join(map(str, self.sites)),
        ]
        outcome = term.accession if term else verdict.status.value
        return f"<Ptm {' '.join(word for word in words if isinstance(word, str))}: {outcome}>"


@runtime_checkable
class Declared(Protocol):
    """What `Peptide` reads of a `Ptm`."""

    @property
    def label(self) -> str | None: ...
    @property
    def mass(self) -> float | None: ...
    @property
    def sites(self) -> Sequence[Site]: ...
    @property
    def fixed(self) -> bool | None: ...
    @property
    def symbol(self) -> str | None: ...
    @property
    def assignment(self) -> Assignment: ...


def as_ptm(given: object) -> Ptm:
    """A `Ptm`, or a caller's own object with the attributes of `Declared`."""
    if isinstance(given, Ptm):
        return given
    if not isinstance(given, Declared):
        raise ModchemError("ptms are a search's modifications as scan(path) returns them")
    stated = given.label, given.mass, tuple(given.sites), given.fixed
    return Ptm(*stated, Origin.DECLARED, given.assignment, symbol=given.symbol)
