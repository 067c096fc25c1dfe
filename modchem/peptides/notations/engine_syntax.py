"""Read an engine's peptide string into residues and tags, without yet asking what a tag means."""

from __future__ import annotations

import functools
import re
from dataclasses import dataclass, field
from typing import NamedTuple

from modchem.chemistry.printed_mass import DECIMAL
from modchem.peptides.notations.dialects import SYMBOLS, Dialect, TagKind
from modchem.peptides.notations.tokens import LOCAL_NUMBER, Kind, Token, Tokens

_PROBABILITY = re.compile(r"0(?:\.[0-9]{1,4})?|1(?:\.0{1,4})?")
_LOCAL_NUMBER = re.compile(LOCAL_NUMBER)

# In each, the last group is Spectrum Mill's form.
_BEFORE = re.compile(r"([A-Z_*-])\.(?=[^0-9])|\[([A-Z-])\]\.(?=[^0-9])|\(([A-Z-])\)\s*")
_AFTER = re.compile(r"\.([A-Z_*-])$|\.\[([A-Z-])\]$|\(([A-Z-])\)$")
_LONGEST_FLANK, _LONGEST_CHARGE = 4, 24  # characters


class Written(NamedTuple):
    """A tag as the string has it."""

    kind: TagKind
    text: str
    start: int
    end: int


@dataclass(slots=True)
class Bounds:
    """Where the peptide itself lies in a string, and its flanking residues (``-`` for none)."""

    start: int
    end: int
    before: str | None
    after: str | None


@dataclass
class Draft:
    """Letters, and tags by position: 0 is the N-terminus, and one past the end the C-terminus."""

    letters: str = ""
    tags: dict[int, list[Written]] = field(default_factory=dict)
    unordered: list[tuple[int, int]] = field(default_factory=list)
    charge: int | None = None
    before: str | None = None
    after: str | None = None

    def add(self, position: int, tag: Written) -> None:
        self.tags.setdefault(position, []).append(tag)


def bounds_of(text: str, end: int | None = None, *, parentheses: bool = False) -> Bounds:
    """Set aside space and flanks: ``K.PEPTIDE.R``, or with `parentheses` ``(K)PEPTIDE(R)``."""
    start, end = len(text) - len(text.lstrip()), len(text[:end].rstrip())
    before = after = None
    if "." not in text and not parentheses:
        return Bounds(start, end, None, None)
    found = _BEFORE.match(text, start, end)
    if found and (not found[3] or parentheses):
        start, before = found.end(), _flank(found)
    found = _AFTER.search(text, max(start, end - _LONGEST_FLANK), end)
    if found and (not found[3] or parentheses):
        end, after = len(text[: found.start()].rstrip()), _flank(found)
    return Bounds(start, end, before, after)


def _flank(found: re.Match[str]) -> str:
    letter = found[found.lastindex or 0]
    return letter if letter.isalpha() else "-"


def read_draft(text: str, dialect: Dialect) -> Draft:
    charge, end = _trailing_charge(text, len(text.rstrip()), dialect)
    bounds = bounds_of(text, end, parentheses=dialect.lower_case)
    end = bounds.end
    if bounds.after and not charge:  # K.PEPTIDEK2.R, in MSFragger's input to Percolator
        charge, end = _trailing_charge(text, end, dialect)
    draft = Draft(charge=charge, before=bounds.before, after=bounds.after)
    _DraftReader(Tokens(text, dialect.brackets, bounds.start, end), dialect, draft).read()
    return draft


def _trailing_charge(text: str, end: int, dialect: Dialect) -> tuple[int | None, int]:
    """The charge that ``text[:end]`` ends with, and where the rest ends."""
    found = _charge_pattern(dialect).search(text, max(0, end - _LONGEST_CHARGE), end)
    if found is None:
        return None, end
    written = found[found.lastindex or 0]
    return int(written) if written.isdigit() else len(written), found.start()


@functools.cache
def _charge_pattern(dialect: Dialect) -> re.Pattern[str]:
    return re.compile(rf"(?:(?<=[A-Za-z_)\]}}])|(?<=\.-))(?:{dialect.charge})\Z")


def _is_probability(text: str, letter: str) -> bool:
    """MaxQuant and FragPipe score sites as ``S(0.997)``. Deamidation alone weighs as little."""
    is_deamidation = letter in ("N", "Q", "R") and text in ("0.98", "0.984", "0.9840")
    return bool(_PROBABILITY.fullmatch(text)) and not is_deamidation


class _DraftReader:
    def __init__(self, tokens: Tokens, dialect: Dialect, draft: Draft) -> None:
        self.tokens, self.dialect, self.draft = tokens, dialect, draft

    def read(self) -> None:
        self._n_terminus()
        if not self._residues():
            raise self.tokens.unexpected("a residue")
        self._tags(len(self.draft.letters))
        while self._residues():
            self._tags(len(self.draft.letters))
        self._c_terminus()
        if self.tokens.next.text == "|":
            raise self.tokens.error("'|' parts several possible peptides; read each by itself")
        if self.tokens.next.kind != Kind.END:
            raise self.tokens.unexpected("a residue or a modification")

    def _n_terminus(self) -> None:
        if self._next_in(self.dialect.n_marks):
            self.tokens.take()
        self._tags(0)
        if self.draft.tags:
            self.tokens.accept("-")

    def _c_terminus(self) -> None:
        if not self._next_in(self.dialect.c_marks):
            return
        mark, position = self.tokens.take(), len(self.draft.letters) + 1
        self._tags(position)
        if mark.text == "-" and position not in self.draft.tags:
            raise self.tokens.unexpected("the C-terminus's modification")

    def _next_in(self, marks: str) -> bool:
        return len(self.tokens.next.text) == 1 and self.tokens.next.text in marks

    def _residues(self) -> bool:
        """Take what comes next if it adds to the sequence."""
        token, dialect = self.tokens.next, self.dialect
        if token.kind == Kind.LETTERS:
            self._letters(self.tokens.take())
        elif token.kind == Kind.LOWER and dialect.lower_case:
            self._marked(self.tokens.take(), token.text.upper(), TagKind.LOWER_CASE, token.text)
        elif token.text in dialect.prefixes:
            self._prefixed(self.tokens.take())
        elif token.kind == Kind.TAG and dialect.decimals is TagKind.GAP:
            self._gap(self.tokens.take())
        elif self.draft.letters and self._next_in(dialect.ignored):
            self.tokens.take()
        else:
            return False
        return True

    def _letters(self, token: Token) -> None:
        for letter in self.dialect.own_letters:
            if letter in token.text:
                raise self.tokens.error(
                    f"in this notation {letter} is a residue that each laboratory defines; "
                    "write its mass in brackets instead",
                    Token(token.kind, letter, token.start + token.text.index(letter)),
                )
        self.draft.letters += token.text

    def _marked(self, token: Token, letter: str, meaning: TagKind, text: str) -> None:
        self.draft.letters += letter
        self.draft.add(len(self.draft.letters), Written(meaning, text, token.start, token.end))

    def _prefixed(self, prefix: Token) -> None:
        name, residues = self.dialect.prefixes[prefix.text]
        if self.tokens.next.kind != Kind.LETTERS or self.tokens.next.text[0] not in residues:
            raise self.tokens.unexpected(f"one of {residues} after {prefix.text!r}")
        letters = self.tokens.take().text
        self._marked(prefix, letters[0], TagKind.NAME, name)
        self.draft.letters += letters[1:]

    def _gap(self, token: Token) -> None:
        """An unsequenced mass, or residues whose order is unknown."""
        if re.fullmatch(DECIMAL, token.inside):
            self._marked(token, "X", TagKind.GAP, token.inside)
        elif re.fullmatch("[A-Z]+", token.inside):
            first = len(self.draft.letters) + 1
            self._letters(Token(Kind.LETTERS, token.inside, token.start + 1))
            self.draft.unordered.append((first, len(self.draft.letters)))
        else:
            raise self.tokens.error("expected a mass or residues in these brackets", token)

    def _tags(self, position: int) -> None:
        while (meaning := self._meaning(self.tokens.next)) is not None:
            token = self.tokens.take()
            text = token.inside.strip() if token.kind == Kind.TAG else token.text
            if meaning in (TagKind.DELTA, TagKind.TOTAL):
                text = text.replace(",", ".")
            self.draft.add(position, Written(meaning, text, token.start, token.end))

    def _meaning(self, token: Token) -> TagKind | None:
        dialect = self.dialect
        if token.kind == Kind.TAG and dialect.decimals is not TagKind.GAP:
            return self._bracketed_meaning(token)
        if token.kind == Kind.NUMBER and dialect.bare_numbers and token.text[0] in "+-":
            return TagKind.DELTA
        if self._next_in(SYMBOLS) and not self._next_in(dialect.c_marks):
            return TagKind.SYMBOL
        return None

    def _bracketed_meaning(self, token: Token) -> TagKind:
        text, dialect = token.inside.strip(), self.dialect
        if not _LOCAL_NUMBER.fullmatch(text):
            is_note = dialect.notes and re.fullmatch(dialect.notes, text)
            return TagKind.NOTE if is_note else TagKind.NAME
        if token.text[0] == "(" and _is_probability(text, self.draft.letters[-1:]):
            raise self.tokens.error(
                "this is a site's probability, not a mass; read the column of modified sequences",
                token,
            )
        whole = text.lstrip("+-").isdigit()
        if text[0] == "+" or (text[0] == "-" and not (whole and dialect.negative_totals)):
            return TagKind.DELTA
        meaning = dialect.integers if whole else dialect.decimals
        if meaning is None:
            raise self.tokens.error("in this notation a mass needs its sign, + or -", token)
        return meaning
