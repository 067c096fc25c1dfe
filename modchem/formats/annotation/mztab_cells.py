"""What the entries in mzTab's ``modifications`` column state, and where their terms are."""

from __future__ import annotations

import functools
from typing import NamedTuple

from modchem.errors import ModchemError
from modchem.files.delimited import number_text
from modchem.formats.annotation.statements import UNKNOWN_MODIFICATION, Statement, own_name, quoted
from modchem.formats.mztab_grammar import (
    CHEMMOD,
    NONE_SEARCHED,
    CellItem,
    Spelling,
    cell_items,
    chemmod_formula,
    chemmod_shift,
    is_chemmod,
    parse_parameter,
)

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
    return tuple(map(_entry, cell_items(cell)))


def _entry(item: CellItem) -> CellEntry:
    if item.spelling is Spelling.SUBSTITUTION:
        return CellEntry(item.positions, None)
    statement = _identified(item) or _unreadable(item.text)
    end = item.start + len(item.identifier)
    return CellEntry(item.positions, statement, item.start, item.start + len(item.name), end)


def _identified(item: CellItem) -> Statement | None:
    identifier = item.identifier
    if item.spelling in (Spelling.ACCESSION, Spelling.CHEMMOD):
        return _statement(identifier, "")
    if item.spelling is Spelling.NAME_AND_ACCESSION:
        accession = identifier[len(item.name) :]
        return Statement(item.name[:-1].strip()).with_terms([(accession, "")]).warned(_NOT_STANDARD)
    if item.spelling is Spelling.MASS:
        return Statement(unsigned=identifier[0].isdecimal()).with_mass(identifier.strip("[]"))
    if item.spelling is Spelling.PARAMETER:
        statement = read_parameter(identifier.replace('""', '"'))
        if statement and statement.stated:
            return statement._replace(misspellings=(_NOT_STANDARD,))
        return statement
    if item.spelling is Spelling.NAME and own_name(identifier):
        return Statement(identifier)
    return None


def _unreadable(text: str) -> Statement:
    return Statement(quoted(text)).unreadable(f"cannot read this entry; {_NOT_STANDARD}")


def read_parameter(text: str) -> Statement | None:
    """What ``[cv, accession, name, value]`` says; None if it says that nothing was searched."""
    try:
        _, accession, name, value = parse_parameter(text)
    except ModchemError as error:
        return Statement().unreadable(error.message)
    if accession.upper() in NONE_SEARCHED.values():
        return None
    if accession.upper() == UNKNOWN_MODIFICATION and not own_name(name):
        name = CHEMMOD + value if number_text(value) else value  # it is a mass or a name
    return _statement(accession, name)


def _statement(accession: str, name: str) -> Statement:
    shift = chemmod_shift(accession, name)
    label = "" if is_chemmod(name) else own_name(name)
    statement = Statement().with_terms([(accession, label)])
    if number_text(shift):
        return statement._replace(label="" if statement.stated else label).with_mass(shift)
    if statement.stated:
        return statement._replace(label=_formula_label(shift))
    return Statement(_formula_label(shift) or label)


def _formula_label(shift: str) -> str:
    """A label for ``+NH4-H``; whatever is no formula stays as it is."""
    formula = chemmod_formula(shift)
    return f"Formula:{formula.spell('proforma')}" if formula else shift
