"""A folder's custom file, opened for an edit that is checked before it is saved."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from modchem.admin.checks.definitions import chemistry_problems
from modchem.admin.checks.findings import review
from modchem.admin.edits.backups import replace_with_backup
from modchem.chemistry import Chemistry
from modchem.chemistry.configuration import Configuration
from smconfig import folder, snapshot
from smconfig.atomic import replacing
from smconfig.document import Document, open_document, parse_document, read_bytes
from smconfig.errors import Place, Problem, SmconfigError


@dataclass(frozen=True)
class Edit:
    """What an edit did to the custom file, or would do in a dry run.

    `subject` is the modification with its masses, and `place` the file or the new definition.
    `lines` has that definition, or else a diff; it is empty if all was already as asked.
    `warnings` are those that the edit brings. `backup` is the old file, if one was replaced.
    """

    subject: str
    place: Place | None = None
    lines: Sequence[str] = ()
    warnings: Sequence[Problem] = ()
    notes: Sequence[str] = ()
    backup: Path | None = None


class CustomFile:
    """The custom file of `directory` as a `document`, or an empty one if there is none yet.

    Raises `SmconfigError` if it or the standard file cannot be read.
    """

    def __init__(self, directory: Path) -> None:
        self.standard = open_document(folder.standard_file(directory))
        existing = folder.custom_file(directory)
        self.exists = existing is not None
        data = read_bytes(existing or snapshot.DATA / folder.EMPTY)
        self.document = parse_document(data, str(existing or directory / folder.CUSTOM))
        self.configuration = Configuration(self.standard, self.document, chemistry_problems)

    def checked(self, new: Document, refusal: str) -> tuple[Chemistry, list[Problem]]:
        """The chemistry with `new` in place of this file, and the warnings that it brings.

        If it has errors, raises `SmconfigError` with messages that start with `refusal`.
        """
        after = Configuration(self.standard, new, chemistry_problems)
        old_problems, problems = review(self.configuration).problems, review(after).problems
        if errors := _errors(problems):
            # Only the errors that were there before have a line in the file as it stays.
            errors = _errors(old_problems) or [replace(e, place=Place(new.file)) for e in errors]
            raise SmconfigError(replace(e, message=f"{refusal}: {e.message}") for e in errors)
        known = Counter((problem.code, problem.id) for problem in old_problems)
        brought = []
        for problem in problems:
            known[problem.code, problem.id] -= 1
            if known[problem.code, problem.id] < 0:
                brought.append(problem)
        return after.result.chemistry, brought

    def save(self, new: Document) -> Path | None:
        """Write the file, whole or not at all. Returns the backup, or None for a new file."""
        if self.exists:
            return replace_with_backup(self.document, new.data)
        with replacing(self.document.file) as stream:
            stream.write(new.data)
        return None


def _errors(problems: tuple[Problem, ...]) -> list[Problem]:
    return [problem for problem in problems if problem.severity == "error"]
