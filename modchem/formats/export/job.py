"""What a writer is given: modifications whose masses already follow its engine's rules."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from modchem.chemistry.printed_mass import ANOTHER_MASS, ROUNDING
from modchem.errors import Problem, fault, warning
from modchem.search.mods import SearchMod

if TYPE_CHECKING:
    from modchem.assignment import Overrides
    from modchem.chemistry import Chemistry, Formula, Site
    from modchem.formats.registry import Format

USUAL_MAX_VARIABLE = 3
#: The comment that opens each block when settings hold several searches.
BLOCK_HEADING = re.compile(r"Search \d+ of \d+\b")


@dataclass(frozen=True)
class Plan:
    """One search. Until `grouped` gathers them, each of its modifications has one site."""

    mods: tuple[SearchMod, ...] = ()
    name: str = field(default="", compare=False)
    max_variable: int | None = None
    clips_methionine: bool = False

    @property
    def fixed(self) -> list[SearchMod]:
        return [mod for mod in self.mods if mod.fixed]

    @property
    def variable(self) -> list[SearchMod]:
        return [mod for mod in self.mods if not mod.fixed]

    @property
    def most_variable(self) -> int:
        return self.max_variable or USUAL_MAX_VARIABLE

    def fixed_masses(self) -> dict[Site, float]:
        """For engines that take one fixed mass on a site."""
        masses: dict[Site, float] = {}
        for mod in self.fixed:
            for site in mod.sites:
                masses[site] = masses.get(site, 0.0) + mod.mass
        return masses


@dataclass
class Job:
    """A writer reports what it cannot express with `refuse`, and goes on to find the rest."""

    target: Format
    chemistry: Chemistry
    overrides: Overrides | None = None
    plans: Sequence[Plan] = ()
    problems: list[Problem] = field(default_factory=list)

    @property
    def engine(self) -> str:
        return self.target.title

    def refuse(self, what: object, why: str) -> None:
        self.problems.append(fault(f"{what}: {why}"))

    def note(self, text: str) -> None:
        self.problems.append(warning(text))

    def messages(self, severity: str) -> list[str]:
        """The notes, which are warnings, or the refusals, which are errors; each once."""
        return list(dict.fromkeys(p.message for p in self.problems if p.severity == severity))

    def blocks(self, comment: str, lines_of: Callable[[Job, Plan], Iterable[str]]) -> str:
        """Each plan's lines; several get headings, formatted into `comment`."""
        blocks = []
        for number, plan in enumerate(self.plans, 1):
            heading = f"Search {number} of {len(self.plans)}: {plain(plan.name)}".rstrip(": ")
            lines = [comment.format(heading)] if len(self.plans) > 1 else []
            blocks.append("\n".join([*lines, *lines_of(self, plan)]) + "\n")
        return "\n".join(blocks)

    def check_slots(self, needed: int) -> None:
        slots = int(self.target.slots)
        if needed > slots:
            self.refuse(f"{needed} variable modifications", f"{self.engine} takes at most {slots}")

    def check_residues(self, *mods: SearchMod) -> None:
        for mod in mods:
            for site in mod.sites:
                if site.residue and site.residue not in self.target.residues:
                    self.refuse(mod, f"{self.engine} has no residue {site.residue}")

    def note_limits(self, plan: Plan) -> None:
        if plan.max_variable and plan.variable and not self.target.limits:
            self.note(
                f"the limit of {plan.max_variable} variable modifications in a peptide is not "
                f"among {self.engine}'s modification settings"
            )
        for mod in plan.variable if "each" not in self.target.limits else ():
            inner = any(site.terminus is None for site in mod.sites)
            if mod.limit and inner and mod.limit < plan.most_variable:
                self.note(f"{mod}: {self.engine} cannot limit it to {mod.limit} in a peptide")

    def check_exact(self, mod: SearchMod, exact: float) -> None:
        """For an engine that takes its mass from a name or formula, not from `mod.mass`."""
        change = f"{self.engine} would search {exact:.6f} Da instead of {mod.mass_text}"
        if abs(exact - mod.mass) > ANOTHER_MASS:
            self.refuse(mod, f"{change}; name the modification instead, if that is what is meant")
        elif abs(exact - mod.mass) > ROUNDING:
            self.note(f"{mod}: {change}")

    def formula_of(self, mod: SearchMod) -> Formula | None:
        """For an engine that needs a formula."""
        if mod.formula is None:
            self.refuse(mod, f"{self.engine} needs a formula, and this mass does not settle one")
        else:
            self.check_exact(mod, mod.formula.mono_mass)
        return mod.formula


def plain(text: str, reserved: str = "") -> str:
    """Users' text on one line, fit for a comment, and without the `reserved` characters."""
    kept = "".join(c if c.isprintable() and c not in reserved else " " for c in text)
    return re.sub(r"-{2,}", "-", " ".join(kept.split()))
