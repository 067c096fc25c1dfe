"""Read a formula in any of its spellings, and write one."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Mapping
from typing import Literal

from modchem.chemistry.elements import ISOTOPE_ATOM, ElementTable
from modchem.errors import ModchemError, ParseError
from modchem.limits import MAX_ATOM_COUNT, MAX_FORMULA_LENGTH
from smconfig.text import plain_typography

Style = Literal["plain", "smconfig", "unimod", "psimod", "proforma"]

_SYMBOL = r"[A-Z][a-z]*|[a-z]+"
_COUNT = r"[+-]?[0-9]+"
_SPACE = re.compile(r"\s*")
_WORD = re.compile(r"\S+")
_SMCONFIG_WORD = re.compile(rf"(.*[^0-9+-])({_COUNT})?")
_PSIMOD = re.compile(rf"\s*(?:(?:\([0-9]+\))?[A-Za-z]+\s+{_COUNT}(?:\s+|$))+")
_PSIMOD_TERM = re.compile(rf"(?:\((?P<mass>[0-9]+)\))?(?P<symbol>[A-Za-z]+)\s+(?P<count>{_COUNT})")
_AFTER = rf"(?:(?P<count>{_COUNT})|\((?P<enclosed>{_COUNT})\))?"
_TERMS = (
    re.compile(rf"\[\s*(?P<mass>[0-9]+)\s*(?P<symbol>{_SYMBOL})\s*(?P<count>{_COUNT})\s*\]"),
    re.compile(rf"\[\s*(?P<mass>[0-9]+)\s*(?P<symbol>{_SYMBOL})\s*\]{_AFTER}"),
    re.compile(rf"\((?P<mass>[0-9]+)\)(?P<symbol>{_SYMBOL}){_AFTER}"),
    re.compile(rf"(?<![0-9A-Za-z\]])(?P<mass>[1-9][0-9]*)(?P<symbol>{_SYMBOL}){_AFTER}"),
    re.compile(rf"(?P<symbol>{_SYMBOL}){_AFTER}"),
)
_ZERO_FOR_O = "is this a zero typed for the letter O?"


def parse_composition(text: str, elements: ElementTable) -> Counter[str]:
    if len(text) > MAX_FORMULA_LENGTH:
        cause = f"the formula is longer than the limit of {MAX_FORMULA_LENGTH:,} characters"
        raise ParseError(cause, text, MAX_FORMULA_LENGTH)
    return _Parser(plain_typography(text), elements).parse()


def is_smconfig_spelling(text: str, elements: ElementTable) -> bool:
    """Whether each word is one of the table's own symbols with an optional count."""
    words = [_SMCONFIG_WORD.fullmatch(word) for word in text.split()]
    return text.strip() == "0" or all(word and word[1] in elements for word in words)


def symbols_in(text: str) -> list[str]:
    """The symbols of a formula in the smconfig spelling, known or not."""
    return [word[1] for word in map(_SMCONFIG_WORD.fullmatch, text.split()) if word]


class _Parser:
    def __init__(self, text: str, elements: ElementTable) -> None:
        self.text, self.elements = text, elements
        self.counts: Counter[str] = Counter()

    def parse(self) -> Counter[str]:
        if self.text.strip() == "0":
            return self.counts
        if _PSIMOD.fullmatch(self.text):
            for term in _PSIMOD_TERM.finditer(self.text):
                self._add(term)
            return self.counts
        position = 0
        while word := _WORD.search(self.text, position):
            position = self._whole_word(word) or self._term(word.start(), word[0])
        return self.counts

    def _whole_word(self, word: re.Match[str]) -> int | None:
        """A table's own symbols come first, however they look: ``Fe2p``, ``Co``, ``c``."""
        match = _SMCONFIG_WORD.fullmatch(self.text, *word.span())
        if not match or match[1] not in self.elements or not self._starts_word(word.start()):
            return None
        self.counts[self.elements[match[1]].atom] += self._count(match, 2)
        return match.end()

    def _starts_word(self, position: int) -> bool:
        return position == 0 or self.text[position - 1].isspace()

    def _term(self, position: int, rest: str) -> int:
        term = next(filter(None, (kind.match(self.text, position) for kind in _TERMS)), None)
        if term is None:
            cause = "expected an element symbol"
            if re.fullmatch(r"[+-]?\d+[.,]\d+", rest):
                cause += "; give the composition, not a mass (modchem lookup finds one by its mass)"
            elif rest[0] == "0":
                cause += f"; {_ZERO_FOR_O}"
            elif re.fullmatch(_COUNT, rest):
                cause += "; write a count right after its symbol, with no space"
            else:
                cause += '; write each symbol with its signed count, as in "C2 H-1 O1"'
            raise ParseError(cause, self.text, position)
        alone = self._starts_word(position) and term.end() >= position + len(rest)
        if term["symbol"] in self.elements and term["symbol"].islower() and not alone:
            cause = (
                "a lower-case symbol is an isotope and needs spaces around it; "
                "ordinary elements start with a capital"
            )
            raise ParseError(cause, self.text, *term.span("symbol"))
        self._add(term)
        return term.end()

    def _add(self, term: re.Match[str]) -> None:
        groups = term.groupdict()
        if term["symbol"] not in self.elements:
            raise ParseError(self._unknown(term["symbol"]), self.text, *term.span("symbol"))
        atom = self.elements[term["symbol"]].atom
        if groups.get("mass"):
            atom = term["mass"] + atom
            try:
                self.elements.of_atom(atom)
            except ModchemError:
                cause = f"{term['symbol']} has no isotope {term['mass']} in the element table"
                raise ParseError(cause, self.text, *term.span()) from None
        self.counts[atom] += self._count(term, "enclosed" if groups.get("enclosed") else "count")

    def _count(self, term: re.Match[str], group: int | str) -> int:
        digits = term[group] or "1"
        if re.match(r"0[0-9]", digits):
            raise ParseError(f"a count starts with 0; {_ZERO_FOR_O}", self.text, term.start(group))
        if abs(int(digits)) > MAX_ATOM_COUNT:
            cause = f"the count is past the limit of {MAX_ATOM_COUNT:,}"
            raise ParseError(cause, self.text, *term.span(group))
        return int(digits)

    def _unknown(self, symbol: str) -> str:
        cause = f'unknown element "{symbol}"; '
        if len(symbol) > 1 and all(letter in self.elements for letter in symbol):
            return cause + (
                f'define it under <elements>, or write "{" ".join(symbol.upper())}" if you mean '
                "separate symbols"
            )
        if symbol.capitalize() in self.elements:
            return cause + f'did you mean "{symbol.capitalize()}"?'
        return cause + "correct it, or define it under <elements>"


def split_atom(atom: str) -> tuple[str, str]:
    """``("13", "C")`` for ``13C``, and ``("", "C")`` for ``C``."""
    labelled = ISOTOPE_ATOM.fullmatch(atom)
    return (labelled[1], labelled[2]) if labelled else ("", atom)


def hill_order(atom: str) -> tuple[bool, bool, str, int]:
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
