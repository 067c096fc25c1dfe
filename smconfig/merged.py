"""A merge and its findings, with the standard file's own flaws told apart from the rest."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from smconfig.definitions import Config
from smconfig.document import Document, open_document
from smconfig.errors import Problem, SmconfigError, has_errors, in_reading_order
from smconfig.layout import serialise
from smconfig.merge_rules import Change, Overlay
from smconfig.reader import outer_problems, read_tree
from smconfig.references import reference_problems
from smconfig.rules import outline_problems, rule_problems


@dataclass(frozen=True)
class Merged:
    """The merged definitions, what the custom file changed, and the warnings about it."""

    config: Config
    changes: tuple[Change, ...]
    problems: tuple[Problem, ...]
    content: bytes = field(repr=False)


def merge(standard: str | os.PathLike[str], custom: str | os.PathLike[str] | None = None) -> Merged:
    """Merge two files in memory; `content` is the text of ``smconfig.xml``.

    Formulas are not read here: ``modchem merge`` and `modchem.load` check them too.
    """
    base, lab = open_document(standard), None if custom is None else open_document(custom)
    merged = merge_documents(base, lab)
    own = merge_documents(base, None).problems
    brought = brought_by_custom(merged.problems, own, merged.changes, base.file)
    if has_errors(brought):
        raise SmconfigError(brought)
    return dataclasses.replace(merged, problems=brought)


def merge_documents(standard: Document, custom: Document | None) -> Merged:
    """Here `problems` is every finding in either file, errors included."""
    overlay = Overlay(standard, custom)
    config, problems = read_tree(overlay.root, overlay.places)
    problems += [
        *overlay.problems,
        *standard.slips,
        *outer_problems(standard.root, standard.places),
    ]
    if custom is not None:
        problems = [
            *problems,
            *custom.slips,
            *custom.doubts,
            *outer_problems(custom.root, custom.places),
        ]
    problems += outline_problems(overlay.root, overlay.places)
    problems += [*reference_problems(config), *rule_problems(config)]
    content = serialise([*overlay.before, overlay.root, *overlay.after], standard)
    changes = sorted(overlay.changes, key=lambda change: change.place.line or 0)
    return Merged(config, tuple(changes), in_reading_order(problems), content)


def brought_by_custom(
    found: Iterable[Problem], own: Iterable[Problem], changes: Sequence[Change], standard_file: str
) -> tuple[Problem, ...]:
    """The findings that the standard file doesn't have on its `own`, each on a line to mend."""
    known = {(problem.place, problem.code, problem.id) for problem in own}
    new = [p for p in found if (p.place, p.code, p.id) not in known]
    return in_reading_order(_moved_to_cause(new, changes, standard_file))


def _moved_to_cause(
    problems: Iterable[Problem], changes: Sequence[Change], standard_file: str
) -> Iterator[Problem]:
    causes = {change.id: change for change in changes if change.action not in ("hid", "showed")}
    told: set[tuple[str, str | None, str]] = set()
    for problem in problems:
        cause = causes.get(problem.about or "")
        is_removal = cause is not None and cause.action == "removed"
        if problem.place.file != standard_file:
            yield _with_cause(problem, cause) if cause and is_removal else problem
        elif cause is None:
            # Echoes of a change, such as a standard marker ion under new masses, can't be mended.
            yield from [problem] if problem.severity == "error" else []
        elif (
            key := (cause.id, problem.id if cause.kind == "mod" else None, problem.code)
        ) not in told:
            told.add(key)
            yield dataclasses.replace(
                problem, place=cause.place, message=_consequence(problem, cause)
            )


def _with_cause(problem: Problem, cause: Change) -> Problem:
    fault = problem.message.split(" Did you mean")[0].removesuffix(".")
    note = f"line {cause.place.line} removes it"
    first, newline, rest = fault.partition("\n")
    return dataclasses.replace(problem, message=f"{first} ({note}){newline}{rest}")


def _consequence(problem: Problem, cause: Change) -> str:
    where = f"{os.path.basename(problem.place.file)} line {problem.place.line}"  # noqa: PTH119
    if cause.action != "removed":
        return f'with this "{cause.id}", in {where}: {problem.message}'
    if problem.code == "dangling-search-type":
        return f'"{cause.id}" is removed, but {problem.message}. To keep that, use hide="1" instead'
    advice = (
        f'Remove "{problem.id}" too, or use hide="1" instead' if cause.kind == "mod" else "Keep it"
    )
    return f'"{cause.id}" is removed, but "{problem.id}" still needs it ({where}). {advice}'
