"""Read the entries in mzTab's ``modifications`` column, and find where their terms are.

The standard entry is ``3-UNIMOD:35`` or ``3-CHEMMOD:+15.9949``. Programs also write
``3-Oxidation (M):UNIMOD:35`` and ``3-[+15.9949]`` (Casanovo), ``3-15.9949``, ``3-Oxidation`` and
``3-[UNIMOD, UNIMOD:35, Oxidation, ]``.
"""

from __future__ import annotations

import functools
import re
from collections.abc import Iterator
from typing import NamedTuple

from modchem.chemistry import Formula
from modchem.errors import ModchemError
from modchem.files.delimited import number_text
from modchem.files.missing import is_missing
from modchem.formats.annotation.statements import UNKNOWN_MODIFICATION, Statement, own_name, quoted
from modchem.formats.engines.mztab import parse_parameter, split_modifications
from modchem.ontology import canonical_accession

_CHEMMOD = "CHEMMOD:"
_NONE_SEARCHED = ("MS:1002453", "MS:1002454")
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
_NOT_STANDARD = "mzTab has only a position and an accession here, as in 3-UNIMOD:35"


class CellEntry(NamedTuple):
    """One modification in a cell.

    Its identifier runs from `start` to `end` in the cell, and the accession in that begins at
    `accession_start`. `statement` is None for a substitution, which needs no term.
    """

    positions: tuple[str, ...]
    statement: Statement | None
    start: int = 0
    accession_start: int = 0
    end: int = 0


@functools.lru_cache(maxsize=4096)
def read_cell(cell: str) -> tuple[CellEntry, ...]:
    """The entries of a cell, without neutral losses. An unreadable one has a flaw that says so.

    >>> [(one.positions, one.statement.mass) for one in read_cell("2|5-CHEMMOD:+79.97, 0-[+42.01]")]
    [(('2', '5'), '+79.97'), (('0',), '+42.01')]
    """
    entries = (_entry(text, start) for text, start in _pieces(cell))
    return tuple(entry for entry in entries if entry)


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


def _entry(text: str, start: int) -> CellEntry | None:
    if is_missing(text) or text == "0":  # the latter is a protein's "no modifications"
        return None
    if len(text) > _LONGEST_ENTRY:
        return CellEntry((), _unreadable(text))
    placed = _POSITIONS.match(text)
    positions = re.sub(_PARAMETER, "", placed[1]).split("|") if placed else []
    numbers = tuple(one.strip() for one in positions if not is_missing(one))
    skipped = placed.end() if placed else 0
    identifier = _LOSS_AFTER.sub("", text[skipped:]).rstrip()
    if re.fullmatch(_PARAMETER, identifier) and _NEUTRAL_LOSS.search(identifier):
        return None
    if re.fullmatch("SUBST:[A-Z]", identifier, re.I):
        return CellEntry(numbers, None)
    statement, name_length = _identified(identifier, has_position=placed is not None)
    start += skipped
    return CellEntry(
        numbers, statement or _unreadable(text), start, start + name_length, start + len(identifier)
    )


def _identified(identifier: str, has_position: bool) -> tuple[Statement | None, int]:
    """What an identifier says, and how much of it is a name that stands before the accession."""
    if canonical_accession(identifier):
        return _statement(identifier, ""), 0
    if _is_chemmod(identifier):
        is_one_shift = re.fullmatch(r"[^\s|;\[\]]+", identifier[len(_CHEMMOD) :].strip())
        return _statement(identifier, "") if is_one_shift else None, 0
    if named := _NAME_AND_ACCESSION.fullmatch(identifier):
        statement = Statement(named[1].strip()).with_terms([(named[2], "")])
        is_one_entry = "MOD:" not in named[1].upper()
        return statement.warned(_NOT_STANDARD) if is_one_entry else None, named.start(2)
    if not has_position:
        return None, 0
    if mass := _BARE_MASS.fullmatch(identifier):  # not 3-35, which may be Unimod's number
        return Statement(unsigned=identifier[0].isdecimal()).with_mass(mass[1]), 0
    if re.fullmatch(_PARAMETER, identifier) and identifier.count(",") >= 2:
        statement_or_none = read_parameter(identifier.replace('""', '"'))
        if statement_or_none and statement_or_none.stated:
            return statement_or_none._replace(misspellings=(_NOT_STANDARD,)), 0
        return statement_or_none, 0
    if _NAME.fullmatch(identifier) and "MOD:" not in identifier.upper() and own_name(identifier):
        return Statement(identifier), 0
    return None, 0


def _unreadable(text: str) -> Statement:
    return Statement(quoted(text)).unreadable(f"cannot read this entry; {_NOT_STANDARD}")


def read_parameter(text: str) -> Statement | None:
    """What ``[cv, accession, name, value]`` says; None if it says that nothing was searched."""
    try:
        _, accession, name, value = parse_parameter(text)
    except ModchemError as error:
        return Statement().unreadable(error.message)
    if accession.upper() in _NONE_SEARCHED:
        return None
    if accession.upper() == UNKNOWN_MODIFICATION and not own_name(name):
        name = _CHEMMOD + value if number_text(value) else value  # it is a mass or a name
    return _statement(accession, name)


def _statement(accession: str, name: str) -> Statement:
    """``CHEMMOD:`` and a mass or formula turns up in the place of the accession or the name."""
    shift = next((text[len(_CHEMMOD) :] for text in (accession, name) if _is_chemmod(text)), "")
    label = "" if _is_chemmod(name) else own_name(name)
    statement = Statement().with_terms([(accession, label)])
    if number_text(shift):
        return statement._replace(label="" if statement.stated else label).with_mass(shift)
    if statement.stated:
        return statement._replace(label=_formula_label(shift))
    return Statement(_formula_label(shift) or label)


def _formula_label(shift: str) -> str:
    """A label for ``+NH4-H``; whatever is no formula stays as it is."""
    parts = re.findall(r"([+-]?)([^+-]+)", shift)
    try:
        total = sum((Formula(text) * int(f"{sign}1") for sign, text in parts), Formula())
    except ModchemError:
        return shift
    return f"Formula:{total.spell('proforma')}" if total else shift


def _is_chemmod(text: str) -> bool:
    return text.upper().startswith(_CHEMMOD)
