"""Where something is, what is wrong with it, and the error that carries both."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning"]


@dataclass(frozen=True)
class Place:
    """A `file` and, where there is one, a `line` in it. Lines count from 1.

    >>> print(Place("smconfig.custom.xml", 12))
    smconfig.custom.xml:12
    """

    file: str
    line: int | None = None

    def __str__(self) -> str:
        return self.file if self.line is None else f"{self.file}:{self.line}"


@dataclass(frozen=True, repr=False)
class Problem:
    """One finding about a configuration.

    Attributes:
        place: The file and line.
        severity: ``"error"`` or ``"warning"``.
        code: The kind of finding. Codes stay the same in later releases.
        id: The definition concerned, if there is one.
        message: What is wrong and what to do about it.
        about: A second definition that the finding depends on, such as a missing one.

    >>> Problem(Place("lab.xml", 7), "error", "dangling-ref", "NEM", "no such mod")
    <Problem lab.xml:7: error: no such mod [dangling-ref]>
    """

    place: Place
    severity: Severity
    code: str
    id: str | None
    message: str
    about: str | None = None

    def __str__(self) -> str:
        return f"{self.place}: {self.severity}: {self.message} [{self.code}]"

    def __repr__(self) -> str:
        return f"<Problem {' '.join(str(self).split())}>"


class Error(ValueError):
    """Any error that modchem or smconfig raises for bad input, so that one `except` catches all.

    It is never raised itself: it is the base of `modchem.ModchemError` and `SmconfigError`.
    `str` gives the place and the message together.

    Attributes:
        message: What is wrong and what to do about it.
        place: The file and line, or None for text that came from no file.

    >>> import smconfig
    >>> try:
    ...     smconfig.read("absent.xml")
    ... except Error as error:
    ...     print(error.place)
    absent.xml
    """

    message: str
    place: Place | None


class SmconfigError(Error):
    """A configuration cannot be used, or a file cannot be written.

    Attributes:
        problems: Every finding, warnings included. `str` prints one on each line.
        message: The first error's message.
        place: The first error's file and line.

    >>> error = SmconfigError([Problem(Place("lab.xml", 7), "error", "bad-value", None, "no mass")])
    >>> error.place.line, error.message
    (7, 'no mass')
    """

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    @property
    def message(self) -> str:  # type: ignore[override]
        """The message of the first error."""
        return first_error(self.problems).message

    @property
    def place(self) -> Place:  # type: ignore[override]
        """The place of the first error."""
        return first_error(self.problems).place

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def refusal(place: Place, code: str, message: str) -> SmconfigError:
    """The error for a single fault that stops all reading."""
    return SmconfigError([Problem(place, "error", code, None, message)])


def has_errors(problems: Iterable[Problem]) -> bool:
    """Whether any finding is more than a warning."""
    return any(problem.severity == "error" for problem in problems)


def first_error(problems: Iterable[Problem]) -> Problem:
    """The first error or, if there is none, the first warning."""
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
