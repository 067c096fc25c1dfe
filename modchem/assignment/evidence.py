"""What is known about one modification, and what weighing it came to."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from modchem.assignment.catalogue import Catalogue, Rank, is_fragment_ion
from modchem.assignment.explain import Fit, Way, holding
from modchem.assignment.labels.vocabulary import Vocabulary
from modchem.assignment.meaning import ModMeaning
from modchem.assignment.sites import Sites, spell_sites
from modchem.assignment.verdict import Status
from modchem.chemistry.printed_mass import PrintedMass

_NAMED = 3  # candidates named in a reason


@dataclass(frozen=True)
class Evidence:
    """The sites and the mass that every reading is checked against."""

    vocabulary: Vocabulary
    sites: Sites
    mass: PrintedMass | None

    @property
    def where(self) -> str:
        return f" on {spell_sites(self.sites)}" if self.sites else ""

    @property
    def catalogue(self) -> Catalogue:
        return self.vocabulary.catalogue

    def rank(self, meaning: ModMeaning) -> Rank:
        return self.catalogue.rank(meaning, self.sites)

    def error(self, fit: Fit) -> float:
        return self.mass.value - fit.expected if self.mass else 0.0

    def on_site(self, meanings: Sequence[ModMeaning]) -> list[ModMeaning]:
        """The modifications among them that are listed on at least one of the sites."""
        possible = [m for m in meanings if m.allows(self.sites) and not is_fragment_ion(m)]
        return [meaning for meaning in possible if self.catalogue.fits_site(meaning, self.sites)]

    def fitting(
        self, meanings: Sequence[ModMeaning], mass: PrintedMass, ways: Sequence[Way], drift: float
    ) -> list[Fit]:
        """Those meanings that have this mass in one of these ways, within `drift` daltons more."""
        sites, vocabulary = self.sites, self.vocabulary
        fits = (fit for way in ways for m in meanings for fit in way(m, sites, vocabulary))
        return holding(fits, mass, drift)


@dataclass(frozen=True)
class Outcome:
    """`chosen` is set when the status is assigned. `reasons` are clauses, the main one first."""

    status: Status
    reasons: tuple[str, ...]
    chosen: Fit | None = None
    others: tuple[Fit, ...] = ()

    def noting(self, *notes: str) -> Outcome:
        return replace(self, reasons=(*self.reasons, *filter(None, notes)))

    @property
    def fits(self) -> tuple[Fit, ...]:
        """The one chosen, if any, and then the others."""
        return (self.chosen, *self.others) if self.chosen else self.others

    def doubted(self, doubt: str, rivals: Sequence[Fit] = ()) -> Outcome:
        return Outcome(Status.AMBIGUOUS, (*self.reasons, doubt), others=(*self.fits, *rivals))


def plain_fits(meanings: Sequence[ModMeaning]) -> tuple[Fit, ...]:
    """The meanings as candidates, where no mass was matched to them."""
    return tuple(Fit(meaning, meaning.formula.mono_mass, None) for meaning in meanings)


def listing(meanings: Sequence[ModMeaning], joint: str = "or", *, masses: bool = False) -> str:
    """``A, B or C``, cut short if there are many."""
    names = list(
        dict.fromkeys(f"{m} at {m.formula.mono_mass:.4f}" if masses else str(m) for m in meanings)
    )
    if len(names) > _NAMED + 1:
        names[_NAMED:] = [f"{len(names) - _NAMED} more"]
    return f" {joint} ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))
