"""Where something is, what is wrong with it, and the error that carries both."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning"]


@dataclass(frozen=True)
class Place:
    """A file and, where there is one, a line in it."""

    file: str
    line: int | None = None

    def __str__(self) -> str:
        return self.file if self.line is None else f"{self.file}:{self.line}"


@dataclass(frozen=True)
class Problem:
    """One finding. `code` is stable; `id` names the definition concerned, if any.

    `about` names a second definition that the finding depends on, such as a missing one.
    """

    place: Place
    severity: Severity
    code: str
    id: str | None
    message: str
    about: str | None = None

    def __str__(self) -> str:
        return f"{self.place}: {self.severity}: {self.message} [{self.code}]"


class SmconfigError(ValueError):
    """A configuration cannot be used. `problems` holds every finding, warnings included."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    @property
    def place(self) -> Place:
        """The place of the first error."""
        return first_error(self.problems).place

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def refusal(place: Place, code: str, message: str) -> SmconfigError:
    """The error for a single fault that stops all reading."""
    return SmconfigError([Problem(place, "error", code, None, message)])


def has_errors(problems: Iterable[Problem]) -> bool:
    return any(problem.severity == "error" for problem in problems)


def first_error(problems: Iterable[Problem]) -> Problem:
    return min(problems, key=lambda problem: problem.severity != "error")


def in_reading_order(problems: Iterable[Problem]) -> tuple[Problem, ...]:
    """Sort by file and line, and drop repeats."""
    unique = dict.fromkeys(problems)
    return tuple(sorted(unique, key=lambda found: (found.place.file, found.place.line or 0)))


def parser_reason(error: SyntaxError) -> str:
    """lxml's own words, without the line and column, which the place gives."""
    return re.sub(r", line \d+, column \d+$", "", str(error.msg)).strip()


def system_reason(error: OSError) -> str:
    """The operating system's own words, without the error number and the repeated path."""
    reason = error.strerror or str(error)
    return reason[:1].lower() + reason[1:]
