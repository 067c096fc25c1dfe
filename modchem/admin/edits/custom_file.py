"""A folder's custom file, opened for an edit that is checked before it is saved."""

from __future__ import annotations

import difflib
import functools
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from modchem.admin.checks.definitions import chemistry_problems
from modchem.admin.checks.findings import Findings, review
from modchem.admin.edits.backups import replace_with_backup
from modchem.chemistry.configuration import Configuration
from smconfig import folder, snapshot
from smconfig.atomic import replacing
from smconfig.document import Document, open_document, parse_document, read_bytes
from smconfig.errors import Place, Problem, SmconfigError
from smconfig.text import LINE_END


@dataclass(frozen=True, repr=False)
class CheckedEdit:
    """The custom file as it was (`old`) and as it will be (`new`), which merges without errors.

    `configuration` is the merge with the new file, and `warnings` are those that the edit brings.
    """

    old: Document
    new: Document
    configuration: Configuration
    warnings: tuple[Problem, ...]

    def __repr__(self) -> str:
        return f"<CheckedEdit of {self.new.file}: {len(self.warnings)} new warnings>"

    def diff(self) -> list[str]:
        """The lines that differ, as a unified diff."""
        old, new = (LINE_END.split(document.source.text) for document in (self.old, self.new))
        return list(difflib.unified_diff(old, new, self.old.file, self.new.file, n=1, lineterm=""))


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

    @functools.cached_property
    def findings(self) -> Findings:
        """What a check finds before any edit."""
        return review(self.configuration)

    def checked(self, new: Document, refusal: str) -> CheckedEdit:
        """The edit that leads to `new`.

        If that has errors, raises `SmconfigError` with messages that start with `refusal`.
        """
        after = Configuration(self.standard, new, chemistry_problems)
        problems = review(after).problems
        if errors := _errors(problems):
            # Only the errors that were there before have a line in the file as it stays.
            unplaced = [(Place(new.file), error) for error in errors]
            placed = [(error.place, error) for error in _errors(self.findings.problems)]
            raise SmconfigError(
                Problem(place, "error", error.code, error.id, f"{refusal}: {error.message}")
                for place, error in placed or unplaced
            )
        known = Counter((problem.code, problem.id) for problem in self.findings.problems)
        brought = []
        for problem in problems:
            known[problem.code, problem.id] -= 1
            if known[problem.code, problem.id] < 0:
                brought.append(problem)
        return CheckedEdit(self.document, new, after, tuple(brought))

    def save(self, edit: CheckedEdit) -> Path | None:
        """Write the file, whole or not at all. Returns the backup, or None for a new file."""
        if self.exists:
            return replace_with_backup(self.document, edit.new.data)
        with replacing(self.document.file) as stream:
            stream.write(edit.new.data)
        return None


def _errors(problems: tuple[Problem, ...]) -> list[Problem]:
    return [problem for problem in problems if problem.severity == "error"]
