"""mzTab's parameters, and the entries of its ``modifications`` column, for scan and annotate.

The standard entry is ``3-UNIMOD:35`` or ``3-CHEMMOD:+15.9949``. Programs also write
``3-Oxidation (M):UNIMOD:35`` and ``3-[+15.9949]`` (Casanovo), ``3-15.9949``, ``3-Oxidation`` and
``3-[UNIMOD, UNIMOD:35, Oxidation, ]``.
"""

from __future__ import annotations

import enum
import functools
import re
from collections.abc import Iterator
from typing import NamedTuple

from modchem.chemistry import Formula
from modchem.errors import ModchemError
from modchem.files.missing import is_missing
from modchem.formats.source import shown
from modchem.ontology import canonical_accession

CHEMMOD = "CHEMMOD:"
NONE_SEARCHED = {"fixed": "MS:1002453", "variable": "MS:1002454"}
_TOKEN = re.compile(r'"[^"]*"|[\[\],]')
_NEUTRAL_LOSS = re.compile(r"MS:1001524|MS:1000336|,\s*(?:fragment )?neutral loss\s*,", re.I)
_LONGEST_ENTRY = 10_000  # characters; room for a score on each of a hundred positions

_PARAMETER = r'\[(?:"[^"]*"|[^\[\]"])*\]'
_POSITION = rf"(?:-?[0-9]+|null) *(?:{_PARAMETER} *)?"
_POSITIONS = re.compile(rf"({_POSITION}(?:\| *{_POSITION})*)- *", re.I)
_LOSS_AFTER = re.compile(rf"\| *{_PARAMETER}$")
_NEXT_ENTRY = re.compile(r";(?= *[0-9]+-)")  # Casanovo's separator
_NAME_AND_ACCESSION = re.compile(r"(.+):((?:UNI|XL)?MOD:[0-9]+)", re.I)
_BARE_MASS = re.compile(r"\[?([+-][0-9]+(?:\.[0-9]+)?|[0-9]+\.[0-9]+)\]?")
_WHOLE_MASS = re.compile(r"(?:CHEMMOD:|[+-])[0-9]{1,5}$", re.I)
_NAME = re.compile(r"[A-Za-z][^|;]*")


class Parameter(NamedTuple):
    cv: str
    accession: str
    name: str
    value: str


def split_modifications(cell: str) -> list[str]:
    """Split at commas outside brackets and quotes; joining with commas gives the cell back."""
    items, depth, start = [], 0, 0
    for token in _TOKEN.finditer(cell):
        depth += (token[0] == "[") - (token[0] == "]")
        if token[0] == "," and depth <= 0:
            items.append(cell[start : token.start()])
            start = token.end()
    return [*items, cell[start:]]


def parse_parameter(text: str) -> Parameter:
    """Read ``[cv, accession, name, value]``, forgiving unquoted commas in the name."""
    text = text.strip()
    if is_chemmod(text):  # as early MaxQuant releases write it
        return Parameter("", text, "", "")
    fields = split_modifications(text[1:-1]) if text[:1] + text[-1:] == "[]" else []
    if len(fields) < 3:
        raise ModchemError(f"expected [cv, accession, name, value], but found {shown(text)}")
    name, value = (",".join(fields[2:-1]), fields[-1]) if len(fields) > 3 else (fields[2], "")
    return Parameter(*(field.strip().strip('"') for field in (*fields[:2], name, value)))


class Spelling(enum.Enum):
    """The ways in which an entry of a cell identifies its modification."""

    ACCESSION = enum.auto()  # UNIMOD:35
    CHEMMOD = enum.auto()  # CHEMMOD:+15.9949
    NAME_AND_ACCESSION = enum.auto()  # Oxidation (M):UNIMOD:35
    MASS = enum.auto()  # [+15.9949]
    PARAMETER = enum.auto()  # [UNIMOD, UNIMOD:35, Oxidation, ]
    NAME = enum.auto()  # Oxidation
    SUBSTITUTION = enum.auto()  # SUBST:R
    UNREADABLE = enum.auto()


class CellItem(NamedTuple):
    """One entry of a cell. `identifier` is what follows its positions, from `start` in the cell."""

    text: str
    positions: tuple[str, ...]
    identifier: str
    start: int
    spelling: Spelling

    @property
    def name(self) -> str:
        """The name that stands before an accession, with its colon; else nothing."""
        if self.spelling is not Spelling.NAME_AND_ACCESSION:
            return ""
        return self.identifier[: self.identifier.rindex(":", 0, self.identifier.rindex(":")) + 1]


@functools.lru_cache(maxsize=4096)
def cell_items(cell: str) -> tuple[CellItem, ...]:
    """The entries of a cell, without neutral losses.

    >>> [(item.positions, item.identifier) for item in cell_items("2|5-UNIMOD:21, 0-[+42.01]")]
    [(('2', '5'), 'UNIMOD:21'), (('0',), '[+42.01]')]
    """
    return tuple(filter(None, (_item(text, start) for text, start in _pieces(cell))))


def _pieces(cell: str) -> Iterator[tuple[str, int]]:
    start = 0
    items: list[str] = []
    for item in split_modifications(cell):
        if items and item.isdecimal() and _WHOLE_MASS.search(items[-1]):
            items[-1] += f",{item}"  # a decimal comma: 16,04 must not be read as 16
        else:
            items.append(item)
    for item in items:
        for piece in _NEXT_ENTRY.split(item):
            yield piece.strip(), start + len(piece) - len(piece.lstrip())
            start += len(piece) + 1


def _item(text: str, start: int) -> CellItem | None:
    if is_missing(text) or text == "0":  # the latter is a protein's "no modifications"
        return None
    if len(text) > _LONGEST_ENTRY:
        return CellItem(text, (), "", 0, Spelling.UNREADABLE)
    placed = _POSITIONS.match(text)
    positions = re.sub(_PARAMETER, "", placed[1]).split("|") if placed else []
    numbers = tuple(one.strip() for one in positions if not is_missing(one))
    skipped = placed.end() if placed else 0
    identifier = _LOSS_AFTER.sub("", text[skipped:]).rstrip()
    if re.fullmatch(_PARAMETER, identifier) and _NEUTRAL_LOSS.search(identifier):
        return None
    spelling = _spelling(identifier, has_position=placed is not None)
    return CellItem(text, numbers, identifier, start + skipped, spelling)


def _spelling(identifier: str, has_position: bool) -> Spelling:
    if re.fullmatch("SUBST:[A-Z]", identifier, re.I):
        return Spelling.SUBSTITUTION
    if canonical_accession(identifier):
        return Spelling.ACCESSION
    if is_chemmod(identifier):
        is_one_shift = re.fullmatch(r"[^\s|;\[\]]+", identifier[len(CHEMMOD) :].strip())
        return Spelling.CHEMMOD if is_one_shift else Spelling.UNREADABLE
    if named := _NAME_AND_ACCESSION.fullmatch(identifier):
        is_one_entry = "MOD:" not in named[1].upper()
        return Spelling.NAME_AND_ACCESSION if is_one_entry else Spelling.UNREADABLE
    if not has_position:
        return Spelling.UNREADABLE
    if _BARE_MASS.fullmatch(identifier):  # not 3-35, which may be Unimod's number
        return Spelling.MASS
    if re.fullmatch(_PARAMETER, identifier) and identifier.count(",") >= 2:
        return Spelling.PARAMETER
    if _NAME.fullmatch(identifier) and "MOD:" not in identifier.upper():
        return Spelling.NAME
    return Spelling.UNREADABLE


def is_chemmod(text: str) -> bool:
    return text.upper().startswith(CHEMMOD)


def chemmod_shift(accession: str, name: str) -> str:
    """The mass or formula after ``CHEMMOD:``, which turns up as the accession or as the name."""
    return next((text[len(CHEMMOD) :] for text in (accession, name) if is_chemmod(text)), "")


def chemmod_formula(shift: str) -> Formula | None:
    """The formula of a shift such as ``+NH4-H``; None for whatever is no formula."""
    parts = re.findall(r"([+-]?)([^+-]+)", shift)
    try:
        return sum((Formula(text) * int(f"{sign}1") for sign, text in parts), Formula()) or None
    except ModchemError:
        return None
