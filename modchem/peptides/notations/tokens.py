"""The one tokenizer of peptide strings. Notations differ in which brackets enclose a tag."""

from __future__ import annotations

import enum
import re
from typing import NamedTuple

from modchem.errors import ParseError


class Kind(enum.Enum):
    LETTERS = enum.auto()  # a run of capitals
    LOWER = enum.auto()  # one small letter
    NUMBER = enum.auto()
    TAG = enum.auto()  # with its brackets
    MARK = enum.auto()  # any other single character
    END = enum.auto()


class Token(NamedTuple):
    kind: Kind
    text: str
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    @property
    def inside(self) -> str:
        return self.text[1:-1]


DECIMAL = r"(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)"
LOCAL_NUMBER = rf"[+-][0-9]+,[0-9]+|[+-]?{DECIMAL}"  # Java and .NET print the local decimal mark

_TOKEN = re.compile(rf"([A-Z]+)|([a-z])|({LOCAL_NUMBER})|(.)", re.DOTALL)
_KINDS = (Kind.END, Kind.LETTERS, Kind.LOWER, Kind.NUMBER, Kind.MARK)
_CLOSERS = {"[": "]", "(": ")", "{": "}"}
_BRACKETS = {opener: re.compile(f"[\\{opener}\\{closer}]") for opener, closer in _CLOSERS.items()}


class Tokens:
    """The tokens of ``text[start:end]``, read one at a time; `next` is the one not yet taken."""

    def __init__(self, text: str, brackets: str, start: int, end: int) -> None:
        self.text, self._brackets, self._end = text, brackets, end
        self.next = self._at(start)

    def _at(self, start: int) -> Token:
        found = _TOKEN.match(self.text, start, self._end)
        if found is None:
            return Token(Kind.END, "", start)
        if found[0] in _CLOSERS and found[0] in self._brackets:
            return Token(Kind.TAG, self.text[start : self._closing(start)], start)
        return Token(_KINDS[found.lastindex or 0], found[0], start)

    def _closing(self, start: int) -> int:
        opener, depth = self.text[start], 0
        for bracket in _BRACKETS[opener].finditer(self.text, start, self._end):
            depth += 1 if bracket[0] == opener else -1
            if depth == 0:
                return bracket.end()
        raise ParseError(f"this '{opener}' is never closed", self.text, start)

    def take(self) -> Token:
        token, self.next = self.next, self._at(self.next.end)
        return token

    def accept(self, text: str) -> bool:
        """Take the next token if it is `text`."""
        found = self.next.text == text
        if found:
            self.take()
        return found

    def tags(self, opener: str = "[") -> list[Token]:
        """Take the tags that come next and start with `opener`."""
        found = []
        while self.next.kind is Kind.TAG and self.next.text[0] == opener:
            found.append(self.take())
        return found

    def error(self, cause: str, token: Token | None = None) -> ParseError:
        token = token or self.next
        return ParseError(cause, self.text, token.start, token.end)

    def unexpected(self, wanted: str) -> ParseError:
        found = "the end" if self.next.kind is Kind.END else repr(self.next.text[:20])
        return self.error(f"expected {wanted}, but found {found}")
