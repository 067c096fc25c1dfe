"""Suggest what a misspelt name was meant to be."""

from __future__ import annotations

import difflib
from collections.abc import Iterable

_LONGEST = 200  # comparing is quadratic in the length
_MOST_SUGGESTIONS = 25


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    by_folded = {name.casefold()[:_LONGEST]: name for name in known}
    folded = word.casefold()[:_LONGEST]
    if folded in by_folded:
        return by_folded[folded]
    close = difflib.get_close_matches(folded, by_folded, n=1, cutoff=cutoff)
    return by_folded[close[0]] if close else None


def suggestion(word: str, known: Iterable[str]) -> str:
    """`` Did you mean "x"?``, to append to a sentence, or nothing."""
    found = nearest(word, known)
    return f' Did you mean "{found}"?' if found else ""


class Suggester:
    """`suggestion` for the first few words only, so that many faults still take linear time."""

    def __init__(self, known: Iterable[str]) -> None:
        self._known = known
        self._given: dict[str, str] = {}

    def __call__(self, word: str) -> str:
        if word not in self._given and len(self._given) < _MOST_SUGGESTIONS:
            self._given[word] = suggestion(word, self._known)
        return self._given.get(word, "")
