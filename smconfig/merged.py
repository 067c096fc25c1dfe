"""A merge and its findings, with the standard file's own flaws told apart from the rest."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from smconfig.definitions import Config
from smconfig.document import Document, open_document
from smconfig.errors import Problem, SmconfigError, has_errors, in_reading_order
from smconfig.layout import serialise
from smconfig.merge_rules import Overlay
from smconfig.reader import outer_problems, read_tree
from smconfig.references import reference_problems
from smconfig.rules import outline_problems, rule_problems
from smconfig.section_merge import Change


@dataclass(frozen=True, repr=False)
class Merged:
    """The result of a merge.

    `config` has the merged definitions, `changes` what each entry of the custom file did,
    `problems` the warnings about that file, and `content` the bytes of ``smconfig.xml``.

    >>> from smconfig.snapshot import STANDARD
    >>> merge(STANDARD, None).changes
    ()
    """

    config: Config
    changes: tuple[Change, ...]
    problems: tuple[Problem, ...]
    content: bytes

    def __repr__(self) -> str:
        return (
            f"<Merged: {len(self.config.mods)} modifications, {len(self.changes)} changes, "
            f"{len(self.problems)} findings>"
        )


def merge(standard: str | os.PathLike[str], custom: str | os.PathLike[str] | None = None) -> Merged:
    """Lay the file `custom` over the file `standard`, in memory. Nothing is written.

    Raises `SmconfigError` if either file cannot be read, or the custom file brings errors. The
    standard file's own flaws are not reported. Formulas are not read here: ``modchem merge``
    and `modchem.load` check them too.

    >>> from smconfig.snapshot import DATA
    >>> merged = merge(DATA / "smconfig.std.xml", DATA / "smconfig.custom.example.xml")
    >>> merged.changes[0].action, merged.changes[0].id
    ('added', 'Cs')
    """
    base, lab = open_document(standard), None if custom is None else open_document(custom)
    merged = merge_documents(base, lab)
    own = merge_documents(base, None).problems
    brought = brought_by_custom(merged.problems, own, merged.changes, base.file)
    if has_errors(brought):
        raise SmconfigError(brought)
    return dataclasses.replace(merged, problems=brought)


def merge_documents(standard: Document, custom: Document | None) -> Merged:
    """Lay `custom`, if there is one, over `standard`.

    Unlike `merge`, this raises nothing: `problems` has every finding in either file.
    """
    overlay = Overlay(standard, custom)
    config, problems = read_tree(overlay.root, overlay.places)
    problems += overlay.problems
    mode_ids = {mode.id for mode in config.modes}
    for document in filter(None, (standard, custom)):
        problems += [repair.problem for repair in document.repairs if repair.problem]
        problems += outer_problems(document.root, document.places, mode_ids)
    if custom is not None:
        problems += custom.doubts
    problems += outline_problems(overlay.root, overlay.places)
    removed = {change.id for change in overlay.changes if change.action == "removed"}
    problems += [*reference_problems(config, removed), *rule_problems(config)]
    content = serialise([*overlay.before, overlay.root, *overlay.after], standard)
    changes = sorted(overlay.changes, key=lambda change: change.place.line or 0)
    return Merged(config, tuple(changes), in_reading_order(problems), content)


def brought_by_custom(
    found: Iterable[Problem], own: Iterable[Problem], changes: Sequence[Change], standard_file: str
) -> tuple[Problem, ...]:
    """Those findings of a merge (`found`) that the standard file does not have on its `own`.

    A finding that lies in `standard_file` is moved to the line of the custom file, among its
    `changes`, that caused it, because that is the line to mend.
    """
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
        if problem.place.file != standard_file:
            if cause and cause.action == "removed":
                first, newline, rest = problem.message.partition("\n")
                message = f"{first} (line {cause.place.line} removes it){newline}{rest}"
                problem = dataclasses.replace(problem, message=message)
            yield problem
        elif cause is None:
            # Echoes of a change, such as a standard marker ion under new masses, can't be mended.
            yield from [problem] if problem.severity == "error" else []
        else:
            # Each mod that is broken gets its own error; other echoes are told once.
            is_broken_mod = cause.kind == "mod" and problem.severity == "error"
            key = (cause.id, problem.id if is_broken_mod else None, problem.code)
            if key not in told:
                told.add(key)
                message = _consequence(problem, cause)
                yield dataclasses.replace(problem, place=cause.place, message=message)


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
