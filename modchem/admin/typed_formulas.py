"""Formulas as people type or paste them: MaxQuant's isotopes, Unimod's sugars, stuck capitals."""

from __future__ import annotations

import re

from modchem.chemistry import ElementTable, Formula
from modchem.chemistry.elements import default_elements
from modchem.errors import ParseError

_COUNT = r"(?:\(([+-]?\d{1,4})\)|([+-]?\d{1,4}))?"
_TWO_CAPITALS = re.compile(r"(?<!\S)([A-Z]{2})(?=[+-]?\d*(?!\S))")
_CARBON_MONOXIDE = "CO"  # what every immonium ion loses; nobody means cobalt


def read_formula(text: str, elements: ElementTable) -> Formula:
    """The formula `text`, weighed by `elements`, and by the bundled table where that has gaps.

    Besides what `Formula.parse` reads, this takes MaxQuant's ``Cx``, ``Nx``, ``Ox`` and ``Hx``,
    and the groups that Unimod counts as units. Raises `ParseError` for anything else.

    >>> str(read_formula("Cx(6) C(-6)", default_elements()))
    'C-6 13C6'
    >>> str(read_formula("Hex(1) HexNAc(1)", default_elements()))
    'C14 H23 N O10'
    """
    lacking = [e for e in default_elements().values() if e.symbol not in elements]
    table = ElementTable([*lacking, *elements.values()]) if lacking else elements
    try:
        return Formula.parse(text, table)
    except ParseError:
        if word := element_in_capitals(text, table):
            cause = f'unknown element "{word[0]}"; write "{word[0].capitalize()}"'
            raise ParseError(cause, text, *word.span()) from None
        groups, rest = _without_groups(text, table)
        if rest == text:
            raise
    try:
        return groups + Formula.parse(rest, table)
    except ParseError as error:
        raise ParseError(error.cause, text, error.start, error.end) from None


def element_in_capitals(text: str, elements: ElementTable) -> re.Match[str] | None:
    """The first word of `text` that is a two-letter element in capitals, as ``NA`` or ``SI``."""
    for word in _TWO_CAPITALS.finditer(text):
        symbol = word[0].capitalize()
        is_element = symbol in elements or symbol in default_elements()
        if is_element and word[0] not in elements and word[0] != _CARBON_MONOXIDE:
            return word
    return None


def _without_groups(text: str, table: ElementTable) -> tuple[Formula, str]:
    """The sum of the named groups in `text`, and the text with spaces in their place."""
    from modchem.formats.engines.maxquant import ISOTOPE_SYMBOLS
    from modchem.ontology import load_ontology

    groups = {symbol: Formula({atom: 1}) for symbol, atom in ISOTOPE_SYMBOLS.items()}
    groups |= load_ontology().bricks
    names = sorted((name for name in groups if name not in table), key=len, reverse=True)
    total, rest = Formula("", table), text
    for found in re.finditer(f"({'|'.join(map(re.escape, names))})(?![a-z]){_COUNT}", text):
        total += groups[found[1]] * int(found[2] or found[3] or 1)
        rest = rest[: found.start()] + " " * len(found[0]) + rest[found.end() :]
    return total.on(table), rest
