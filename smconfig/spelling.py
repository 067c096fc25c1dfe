"""Suggest what a misspelt name was meant to be."""

from __future__ import annotations

from collections.abc import Iterable

_LONGEST = 200  # comparing is quadratic in the length
_MOST_SUGGESTIONS = 25
_LOOK_ALIKE = str.maketrans("oil_ ", "011--")


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The name in `known` that `word` was most likely meant to be.

    None if no name is at least as alike as `cutoff`, on a scale from 0 to 1. A name that
    differs only in letter case, or in characters that look alike, comes before any other.

    >>> nearest("ICAT-DO", ["ICAT-D8", "ICAT-D0"])
    'ICAT-D0'
    """
    import difflib  # only a mistake needs it, and start-up is dear

    by_folded = {name.casefold()[:_LONGEST]: name for name in known}
    folded = word.casefold()[:_LONGEST]
    if folded in by_folded:
        return by_folded[folded]
    looks = folded.translate(_LOOK_ALIKE)
    close = [name for name in by_folded if name.translate(_LOOK_ALIKE) == looks]
    close = close or difflib.get_close_matches(folded, by_folded, n=1, cutoff=cutoff)
    return by_folded[close[0]] if close else None


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence to append that names the nearest of `known` to `word`, or empty text.

    >>> suggestion("MMST", ["MMTS"]), suggestion("biotin", ["MMTS"])
    (' Did you mean "MMTS"?', '')
    """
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
