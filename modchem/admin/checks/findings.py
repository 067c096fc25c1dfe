"""Check a configuration, and gather what is found."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from modchem.admin.checks.custom_changes import CustomChange, custom_changes
from modchem.admin.checks.definitions import chemistry_problems
from modchem.admin.checks.formula_repairs import formula_repairs, with_formula_advice
from modchem.admin.checks.redefinitions import redefinition_problems
from modchem.chemistry.configuration import Configuration, open_configuration
from smconfig import folder, intentions
from smconfig.document import Document
from smconfig.errors import Problem, SmconfigError, has_errors, in_reading_order
from smconfig.repairs import Repair


@dataclass(frozen=True)
class Findings:
    """What a check found.

    `problems` has every finding but those marked as `intended`. `of_standard` has the warnings
    among them that are the standard file's own, where a whole folder was checked. `editable` is
    the file that its user may change, if the check covered one, and `repairs` is what `mend`
    would do to it. `changes` says what the custom file does.
    """

    problems: tuple[Problem, ...]
    editable: Document | None = None
    of_standard: tuple[Problem, ...] = ()
    intended: tuple[Problem, ...] = ()
    repairs: tuple[Repair, ...] = ()
    changes: tuple[CustomChange, ...] = ()

    @property
    def yours(self) -> tuple[Problem, ...]:
        """The findings without the standard file's own warnings."""
        theirs = set(self.of_standard)
        return tuple(problem for problem in self.problems if problem not in theirs)

    @property
    def mendable(self) -> int:
        """How many slips `mend` would put right."""
        return sum(not repair.is_second_half for repair in self.repairs)

    def passes(self, strict: bool, with_standard: bool = False) -> bool:
        """Whether there is no error and no urgent slip and, if `strict`, no warning either.

        The standard file's own warnings count only `with_standard`.
        """
        if has_errors(self.problems) or (self.editable and self.editable.slips):
            return False
        return not (strict and (self.problems if with_standard else self.yours))


def check(path: Path) -> Findings:
    """Check `path`: a folder's two files, a complete file, or just what a custom file brings.

    This raises nothing: a file that cannot be read gives a finding.

    >>> from smconfig.snapshot import DATA
    >>> check(DATA / "smconfig.custom.example.xml").problems
    ()
    """
    try:
        configuration = open_configuration(path, chemistry_problems)
    except SmconfigError as error:
        return Findings(error.problems)
    return review(configuration, with_standard=folder.is_folder(path))


def review(configuration: Configuration, with_standard: bool = False) -> Findings:
    """The findings of a `configuration` that was opened with `chemistry_problems` as its check.

    Where there is a custom file, the standard file's own are included only `with_standard`.
    """
    standard, custom = configuration.standard, configuration.custom
    own: tuple[Problem, ...] = ()
    if with_standard or custom is None:
        own = in_reading_order(configuration.alone.problems)
    of_standard = tuple(p for p in own if p.severity == "warning") if with_standard else ()
    editable = custom or (None if folder.is_standard(standard.file) else standard)
    if editable is None:
        return Findings(own, None, of_standard)
    elements = configuration.result.chemistry.elements
    changes = custom_changes(configuration)
    found = list(
        with_formula_advice((*own, *_of_custom(configuration, changes)), editable, elements)
    )
    intended = intentions.intended(found, editable)
    marked = set(intended)
    kept = (r for r in editable.repairs if r.problem not in marked)
    return Findings(
        problems=tuple(problem for problem in found if problem not in marked),
        editable=editable,
        of_standard=of_standard,
        intended=tuple(intended),
        repairs=_without_overlaps(kept, formula_repairs(editable, elements)),
        changes=tuple(changes),
    )


def _of_custom(configuration: Configuration, changes: list[CustomChange]) -> tuple[Problem, ...]:
    """A standard definition that is only copied, to move it, keeps its flaws the standard's."""
    copied = {change.id for change in changes if change.action in ("moved", "hid", "showed")}
    flaws = {(p.code, p.id, p.message) for p in configuration.alone.problems if p.id in copied}
    brought = (
        problem
        for problem in configuration.brought
        if problem.severity == "error" or (problem.code, problem.id, problem.message) not in flaws
    )
    return in_reading_order([*brought, *redefinition_problems(configuration)])


def _without_overlaps(of_text: Iterable[Repair], of_formulas: list[Repair]) -> tuple[Repair, ...]:
    """A formula that is spelt anew needs no typographic repair as well."""
    respelt = {repair.start for repair in of_formulas}
    return (*(repair for repair in of_text if repair.start not in respelt), *of_formulas)
