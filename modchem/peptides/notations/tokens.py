"""The one tokenizer of peptide strings. Notations differ in which brackets enclose a tag."""

from __future__ import annotations

import functools
import re
from dataclasses import dataclass

from modchem.chemistry.printed_mass import DECIMAL
from modchem.errors import ParseError


class Kind:
    """What a token is. These are not an enum, whose members take longer to look up."""

    TAG = 1  # with its brackets
    LETTERS = 2  # a run of capitals
    LOWER = 3  # one small letter
    NUMBER = 4
    MARK = 5  # any other single character
    END = 6


RESIDUE_KINDS = (Kind.LETTERS, Kind.LOWER)


@dataclass(slots=True)
class Token:
    kind: int
    text: str
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    @property
    def inside(self) -> str:
        return self.text[1:-1]


LOCAL_NUMBER = rf"[+-][0-9]+,[0-9]+|[+-]?{DECIMAL}"  # Java and .NET print the local decimal mark

_CLOSERS = {"[": "]", "(": ")", "{": "}"}
_BRACKETS = {opener: re.compile(f"[\\{opener}\\{closer}]") for opener, closer in _CLOSERS.items()}


def tag_pattern(brackets: str) -> str:
    """Matches a tag in any of these brackets. It may hold others, as ``(Oxidation (M))`` does."""
    patterns = []
    for opener in brackets:
        left, right = re.escape(opener), re.escape(_CLOSERS[opener])
        plain = f"[^{left}{right}]*"
        patterns.append(f"{left}{plain}(?:{left}{plain}{right}{plain})*{right}")
    return "|".join(patterns) or "(?!)"


@functools.cache
def _token_pattern(brackets: str) -> re.Pattern[str]:
    """Its groups are numbered as in `Kind`."""
    mark = f"[^{re.escape(brackets)}]" if brackets else "."
    kinds = tag_pattern(brackets), "[A-Z]+", "[a-z]", LOCAL_NUMBER, mark
    return re.compile("".join(f"({kind})|" for kind in kinds) + ".", re.DOTALL)


class Tokens:
    """The tokens of ``text[start:end]``, read one at a time; `next` is the one not yet taken."""

    def __init__(self, text: str, brackets: str, start: int, end: int) -> None:
        self.text, self._end = text, end
        self._pattern = _token_pattern(brackets)
        self._matches = self._pattern.finditer(text, start, end)
        self.next = self._last = Token(Kind.END, "", max(start, end))
        self.take()

    def take(self) -> Token:
        taken = self.next
        found = next(self._matches, None)
        if found is None:
            self.next = self._last
        elif kind := found.lastindex:
            self.next = Token(kind, found[0], found.start())
        else:  # a bracket whose tag is nested too deeply for the pattern, or is never closed
            start, end = found.start(), self._closing(found.start())
            self.next = Token(Kind.TAG, self.text[start:end], start)
            self._matches = self._pattern.finditer(self.text, end, self._end)
        return taken

    def _closing(self, start: int) -> int:
        opener, depth = self.text[start], 0
        for bracket in _BRACKETS[opener].finditer(self.text, start, self._end):
            depth += 1 if bracket[0] == opener else -1
            if depth == 0:
                return bracket.end()
        raise ParseError(f"this '{opener}' is never closed", self.text, start)

    def accept(self, text: str) -> bool:
        """Take the next token if it is `text`."""
        found = self.next.text == text
        if found:
            self.take()
        return found

    def tags(self, opener: str = "[") -> list[Token]:
        """Take the tags that come next and start with `opener`."""
        found = []
        while self.next.kind == Kind.TAG and self.next.text[0] == opener:
            found.append(self.take())
        return found

    def take_residues(self, letters: str, tags: dict[int, list[Token]]) -> str:
        """Take the letters that are `next`, and the letters and ``[tags]`` that follow them.

        Returns `letters` extended, and adds each tag to `tags` under its residue's position.
        This is most of a peptide, so no token is made for the letters.
        """
        letters += self.next.text
        for found in self._matches:
            kind, text = found.lastindex, found[0]
            if kind in RESIDUE_KINDS:
                letters += text
            elif kind == Kind.TAG and text[0] == "[":
                tags.setdefault(len(letters), []).append(Token(kind, text, found.start()))
            else:
                self._matches = self._pattern.finditer(self.text, found.start(), self._end)
                break
        self.take()
        return letters

    def error(self, cause: str, token: Token | None = None) -> ParseError:
        token = token or self.next
        return ParseError(cause, self.text, token.start, token.end)

    def unexpected(self, wanted: str) -> ParseError:
        found = "the end" if self.next.kind == Kind.END else repr(self.next.text[:20])
        return self.error(f"expected {wanted}, but found {found}")
