"""What is known about one modification, and what weighing it came to."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from modchem.assignment.explain import Fit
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

    def doubted(self, doubt: str, rivals: Sequence[Fit]) -> Outcome:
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
