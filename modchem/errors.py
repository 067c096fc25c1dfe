"""The errors that bad input raises, and the problems that an answer carries."""

from __future__ import annotations

from smconfig.errors import Error, Place, Problem

__all__ = ["Error", "ModchemError", "ParseError", "Place", "Problem", "fault", "warning"]

#: The place of a problem that belongs to no file, or whose file the caller knows.
NOWHERE = Place("")
_CONTEXT = 34  # characters shown on each side of a fault, so that it fits 80 columns


def warning(message: str, code: str = "", place: Place = NOWHERE) -> Problem:
    """Something that was not used or is in doubt. Problems with one `code` are of one kind."""
    return Problem(place, "warning", code, None, message)


def fault(message: str, code: str = "", place: Place = NOWHERE) -> Problem:
    """Something that is wrong, though the rest can still be read."""
    return Problem(place, "error", code, None, message)


class ModchemError(Error):
    """Bad input: a formula, a peptide, a table or an engine's file that cannot be used.

    A bad configuration raises `smconfig.SmconfigError` instead. `Error` catches both.

    Args:
        message: The cause, and what to do about it.
        place: The file and line, or None for text that came from no file.

    >>> print(ModchemError("the mass is missing", Place("labels.tsv", 3)))
    labels.tsv:3: the mass is missing
    """

    def __init__(self, message: str, place: Place | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.place = place

    def __str__(self) -> str:
        return self.message if self.place is None else f"{self.place}: {self.message}"


class ParseError(ModchemError):
    """Text that cannot be read. The message shows it with carets under the fault.

    Args:
        cause: The reason alone, without the text.
        text: The whole text that was being read.
        start: Where the fault starts in `text`, counted from 0.
        end: Where it ends, as in a slice. By default the fault is one character.

    >>> print(ParseError('unknown element "Xx"', "C2 Xx", 3, 5))
    unknown element "Xx"
        C2 Xx
           ^^
    """

    def __init__(self, cause: str, text: str, start: int = 0, end: int | None = None) -> None:
        self.cause, self.text, self.start = cause, text, start
        self.end = start + 1 if end is None else end
        super().__init__(f"{cause}\n{_underlined(text, start, self.end)}")

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.cause, self.text, self.start, self.end), self.__dict__


def _underlined(text: str, start: int, end: int) -> str:
    first = max(0, start - _CONTEXT) if len(text) > 2 * _CONTEXT else 0
    last = first + 2 * _CONTEXT
    lead, tail = "..." if first else "", "..." if last < len(text) else ""
    shown = "".join(char if char.isprintable() else " " for char in text[first:last])
    carets = "^" * max(1, min(end, last) - start)
    return f"    {lead}{shown}{tail}\n    {' ' * (len(lead) + start - first)}{carets}"
