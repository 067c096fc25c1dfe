"""Comments by which an administrator says that a warning is about something intended."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from smconfig.document import Document
from smconfig.errors import Problem
from smconfig.text import plain_typography
from smconfig.vocabulary import MERGED_SECTIONS, SECTIONS

_MARK = re.compile(r"<!--\s*intended\s*:", re.I)
# A code may keep the brackets in which a finding shows it.
_CODE = re.compile(r"\s*\[?([a-z]+(?:-[a-z]+)*)\]?\s*(,?)", re.I)


class _MarkedEntry(NamedTuple):
    key: str
    lines: range
    codes: set[str]


def mark(codes: Iterable[str]) -> str:
    """The comment that marks the findings with these `codes` as intended.

    >>> mark(["redefinition"])
    '<!-- intended: redefinition -->'
    """
    return f"<!-- intended: {', '.join(codes)} -->"


def is_mark(comment: str) -> bool:
    """Whether `comment`, given with its ``<!--``, marks findings as intended."""
    return bool(_codes(comment))


def intended(problems: Iterable[Problem], document: Document) -> list[Problem]:
    """Those of `problems` that a comment above their definition in `document` marks.

    Only warnings can be marked, and not those that Spectrum Mill may fail to read.
    """
    entries = list(_entries(document))
    keys = {entry.key for entry in entries}
    marked = [entry for entry in entries if entry.codes]
    slips = set(document.slips)

    def covers(entry: _MarkedEntry, problem: Problem) -> bool:
        # Two definitions may share a line, and a finding may name a standard definition.
        is_anothers = problem.id in keys and problem.id != entry.key
        return problem.code in entry.codes and problem.place.line in entry.lines and not is_anothers

    return [
        problem
        for problem in problems
        if problem.severity == "warning" and problem.place.file == document.file
        if problem not in slips and any(covers(entry, problem) for entry in marked)
    ]


def _codes(comment: str) -> set[str]:
    """The list of codes, with commas between them. Whatever follows is the writer's reason."""
    text = plain_typography(comment)
    codes: set[str] = set()
    before = _MARK.match(text)
    while before and (code := _CODE.match(text, before.end())):
        codes.add(code[1].lower())
        before = code if code[2] else None
    return codes


def _entries(document: Document) -> Iterator[_MarkedEntry]:
    source = document.source
    for kind, key, _ in (SECTIONS[name] for name in MERGED_SECTIONS):
        for node in document.definitions(kind):
            tag = document.tag_of[node]
            first, last = (source.place(at).line or 0 for at in (tag.start, tag.element_end))
            codes = {code for a, z in tag.comments for code in _codes(source.text[a:z])}
            yield _MarkedEntry(node.get(key, ""), range(first, last + 1), codes)
