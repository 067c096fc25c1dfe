"""Read a formula in any of its spellings, and write one."""

from __future__ import annotations

import functools
import re
from collections.abc import Callable, Mapping
from typing import Any, Literal

from modchem.chemistry.elements import ISOTOPE_ATOM, ElementTable
from modchem.errors import ModchemError, ParseError
from modchem.limits import MAX_ATOM_COUNT, MAX_FORMULA_LENGTH
from smconfig.text import plain_typography

Style = Literal["plain", "smconfig", "unimod", "psimod", "proforma"]

_SYMBOL = r"[A-Z][a-z]*|[a-z]+"
_COUNT = r"[+-]?[0-9]+"
_SMCONFIG_WORD = rf"(.*[^0-9+-])({_COUNT})?"
_AFTER = rf"(?: {_COUNT} | \( {_COUNT} \) | )"
# A term is one symbol with its mass number and its count.
_TERM = rf"""
    (?:{_SYMBOL}) {_AFTER}                                              # C6 and C(6)
  | \[ \s* [0-9]+ \s* (?:{_SYMBOL}) \s* (?: {_COUNT} \s* \] | \] {_AFTER} )  # [13C6] and [13C]6
  | \( [0-9]+ \) (?:{_SYMBOL}) {_AFTER}                                 # (13)C6
  | (?<![0-9A-Za-z\]]) [1-9][0-9]* (?:{_SYMBOL}) {_AFTER}               # 13C6
  | \S                                                                  # anything else is a fault
"""
# PSI-MOD sets every count apart, which is a fault in any other spelling: (13)C 6 H 3.
_PSIMOD_TERM = rf"(?:\([0-9]+\))?[A-Za-z]+\s+{_COUNT}"
_PSIMOD = rf"\s*(?:{_PSIMOD_TERM}(?:\s+|$))+"
_PARTS = rf"[\[(\s]*(?P<mass>[0-9]*)[)\s]*(?P<symbol>[A-Za-z]+)[\](\s]*(?P<count>{_COUNT})?"
_ZERO_FOR_O = "is this a zero typed for the letter O?"
_MOST_KNOWN_TERMS = 8192  # for each element table


def parse_composition(text: str, elements: ElementTable) -> dict[str, int]:
    """The counts by atom of a formula in any spelling. Each distinct term is resolved once."""
    if len(text) > MAX_FORMULA_LENGTH:
        cause = f"the formula is longer than the limit of {MAX_FORMULA_LENGTH:,} characters"
        raise ParseError(cause, text, MAX_FORMULA_LENGTH)
    text = plain_typography(text)
    counts: dict[str, int] = {}
    if text.strip() == "0":
        return counts
    if not text.isalnum() and _compiled(_PSIMOD).fullmatch(text):
        pattern = _compiled(_PSIMOD_TERM)
    else:
        pattern = _term_pattern(elements.odd_symbols)
    known = elements.known_terms
    terms: list[Any] = list(map(known.get, pattern.findall(text)))
    if None in terms:  # only a new term needs its place in the text, for its errors
        terms = [known.get(term[0]) or _resolved(term, elements) for term in pattern.finditer(text)]
    for atom, count in terms:
        counts[atom] = counts[atom] + count if atom in counts else count
    return counts


def is_smconfig_spelling(text: str, elements: ElementTable) -> bool:
    """Whether each word is one of the table's own symbols with an optional count."""
    words = map(_compiled(_SMCONFIG_WORD).fullmatch, text.split())
    return text.strip() == "0" or all(word and word[1] in elements for word in words)


def symbols_in(text: str) -> list[str]:
    """The symbols of a formula in the smconfig spelling, known or not."""
    return [word[1] for word in map(_compiled(_SMCONFIG_WORD).fullmatch, text.split()) if word]


@functools.lru_cache(maxsize=8)
def _compiled(pattern: str) -> re.Pattern[str]:
    """Compiling takes milliseconds, and many programs read no formula."""
    return re.compile(pattern)


@functools.lru_cache(maxsize=16)
def _term_pattern(odd_symbols: tuple[str, ...]) -> re.Pattern[str]:
    """A table's own symbols come first, however they look: the word ``Fe2p2`` is two ``Fe2p``."""
    # A symbol that ends in a digit could not be told from its count, and so is never read.
    own = (rf"{re.escape(symbol)} (?<![0-9+-])" for symbol in odd_symbols)
    words = [rf"(?<!\S) {symbol} (?:{_COUNT})? (?!\S)" for symbol in own]
    return re.compile(" | ".join([*words, _TERM]), re.VERBOSE)


def _resolved(term: re.Match[str], elements: ElementTable) -> tuple[str, int]:
    """The atom and count that a term stands for. They are remembered for its next use."""
    text = term.string
    alone = not (text[: term.start()][-1:] + text[term.end() :][:1]).strip()
    word = _compiled(_SMCONFIG_WORD).fullmatch(text, *term.span())
    if alone and word and word[1] in elements.odd_symbols:
        return elements.canonical(elements[word[1]].atom), _count(word, 2)
    parts = _compiled(_PARTS).match(text, *term.span())
    if parts is None:
        raise _stray_error(text, term.start())
    symbol = parts["symbol"]
    if symbol not in elements:
        raise ParseError(_unknown(symbol, elements), text, *parts.span("symbol"))
    if symbol.islower() and not alone:
        cause = (
            "a lower-case symbol is an isotope and needs spaces around it; "
            "ordinary elements start with a capital"
        )
        raise ParseError(cause, text, *parts.span("symbol"))
    resolved = elements.canonical(_atom(term, parts, elements)), _count(parts, "count")
    # What these mean depends on their neighbours, since they must stand alone.
    if not symbol.islower() and not term[0].startswith(elements.odd_symbols):
        if len(elements.known_terms) >= _MOST_KNOWN_TERMS:
            elements.known_terms.clear()
        elements.known_terms[term[0]] = resolved
    return resolved


def _atom(term: re.Match[str], parts: re.Match[str], elements: ElementTable) -> str:
    atom = elements[parts["symbol"]].atom
    if not parts["mass"]:
        return atom
    isotope = f"{int(parts['mass'])}{atom}"
    try:
        elements.of_atom(isotope)
    except ModchemError:
        cause = f"{parts['symbol']} has no isotope {parts['mass']} in the element table"
        raise ParseError(cause, term.string, *term.span()) from None
    return isotope


def _count(term: re.Match[str], group: int | str) -> int:
    digits = term[group] or "1"
    if len(digits) > 1 and digits[0] == "0":
        raise ParseError(f"a count starts with 0; {_ZERO_FOR_O}", term.string, term.start(group))
    if abs(int(digits)) > MAX_ATOM_COUNT:
        cause = f"the count is past the limit of {MAX_ATOM_COUNT:,}"
        raise ParseError(cause, term.string, *term.span(group))
    return int(digits)


def _stray_error(text: str, position: int) -> ParseError:
    rest = text[position:].split()[0]
    if re.fullmatch(r"[+-]?\d+[.,]\d+", rest):
        advice = "give the composition, not a mass (modchem lookup finds one by its mass)"
    elif rest[0] == "0":
        advice = _ZERO_FOR_O
    elif re.fullmatch(_COUNT, rest):
        advice = "write a count right after its symbol, with no space"
    else:
        advice = 'write each symbol with its signed count, as in "C2 H-1 O1"'
    return ParseError(f"expected an element symbol; {advice}", text, position)


def _unknown(symbol: str, elements: ElementTable) -> str:
    cause = f'unknown element "{symbol}"; '
    if len(symbol) > 1 and all(letter in elements for letter in symbol):
        return cause + (
            f'define it under <elements>, or write "{" ".join(symbol.upper())}" if you mean '
            "separate symbols"
        )
    if symbol.capitalize() in elements:
        return cause + f'did you mean "{symbol.capitalize()}"?'
    return cause + "correct it, or define it under <elements>"


def split_atom(atom: str) -> tuple[str, str]:
    """``("13", "C")`` for ``13C``, and ``("", "C")`` for ``C``."""
    labelled = ISOTOPE_ATOM.fullmatch(atom)
    return (labelled[1], labelled[2]) if labelled else ("", atom)


@functools.lru_cache(maxsize=1024)
def hill_order(atom: str) -> tuple[bool, bool, str, int]:
    """The key that sorts atoms: carbon, hydrogen, then by symbol, and light before heavy."""
    mass_number, symbol = split_atom(atom)
    return symbol != "C", symbol != "H", symbol, int(mass_number or 0)


def _shown(count: int) -> str:
    return "" if count == 1 else str(count)


# Style -> what joins the terms, and a term from its mass number, symbol and count.
_STYLES: dict[str, tuple[str, Callable[[str, str, int], str]]] = {
    "plain": (" ", lambda mass, symbol, n: f"{mass}{symbol}{_shown(n)}"),
    "unimod": (" ", lambda mass, symbol, n: mass + symbol + ("" if n == 1 else f"({n})")),
    "psimod": (" ", lambda mass, symbol, n: f"({mass}){symbol} {n}" if mass else f"{symbol} {n}"),
    "proforma": ("", lambda mass, s, n: f"[{mass}{s}{n}]" if mass else f"{s}{_shown(n)}"),
}


def spell(composition: Mapping[str, int], style: Style, elements: ElementTable) -> str:
    """A composition as text in one of the styles, with its atoms in the order given."""
    if style == "smconfig":
        return " ".join(f"{_own_symbol(atom, elements)}{n}" for atom, n in composition.items())
    if style not in _STYLES:
        raise ModchemError(f"no spelling is called {style!r}; use smconfig, {', '.join(_STYLES)}")
    joint, term = _STYLES[style]
    atoms = list(composition)
    joint = " " if any(atom.islower() for atom in atoms) else joint
    if style == "unimod":  # hydrogen comes first there
        atoms.sort(key=lambda atom: split_atom(atom)[1] != "H")
    return joint.join(term(*split_atom(atom.rstrip("*")), composition[atom]) for atom in atoms)


def _own_symbol(atom: str, elements: ElementTable) -> str:
    symbol = elements.symbol_of(atom)
    if symbol is None:
        raise ModchemError(f"the element table has no symbol for {atom}; add it under <elements>")
    return symbol
