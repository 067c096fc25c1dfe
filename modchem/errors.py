"""The errors that bad input raises."""

from __future__ import annotations

from smconfig.errors import Place

__all__ = ["ModchemError", "ParseError", "Place"]

_CONTEXT = 34  # characters shown on each side of a fault, so that it fits 80 columns


class ModchemError(ValueError):
    """Bad input. `message` gives the cause and what to do; `place` the file and line, if any."""

    def __init__(self, message: str, place: Place | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.place = place

    def __str__(self) -> str:
        return self.message if self.place is None else f"{self.place}: {self.message}"


class ParseError(ModchemError):
    """A fault at ``text[start:end]``, shown with a caret under it. `cause` is the bare reason."""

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
