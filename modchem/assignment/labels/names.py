"""Whole names: the ontologies' own, SCIEX's codes, and the alias table. Never part of one."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property, lru_cache

from modchem.assignment.meaning import Meanings, ModMeaning, term_meanings
from modchem.assignment.tables import record, table
from modchem.chemistry import Formula, parse_sites
from modchem.ontology import Ontology, Term
from modchem.ontology.rows import Row

# A hyphen is only punctuation, except as a sign: first, or before a bracketed count.
_PUNCTUATION = re.compile(r"(?<=[^(])-(?!>)|[\s_:,.'()\[\]]")
# Capitals set apart may be sites: Hex (N) and Hex N are not HexN, nor is C(am) CAM.
_SET_APART = re.compile(r"[(\[] ?(?=[A-Z])| (?=[A-Z]$)|(?<=^.)[(\[]")
_ENDING = re.compile(r"(?<=\w{3})(?:ation|ated)$")


_NOT_DIGIT = re.compile(r"\D+")
_SIMILAR, _SLIP = 0.8, 0.87  # difflib's ratios


def name_key(name: str) -> str:
    """What is left of a name without its case and punctuation.

    >>> name_key("Label_13C(6)") == name_key("label:13C6")
    True
    """
    if name.isalnum():  # most names, and start-up makes thousands of keys
        return name.casefold()
    return _PUNCTUATION.sub("", _SET_APART.sub("@", name)).casefold()


def _inflections(key: str) -> list[str]:
    stem = _ENDING.sub("", key)
    if stem == key:
        return [f"{key}ation"] if key.endswith("yl") else []
    return [stem, f"{stem}ated", f"{stem}ation", f"{stem}e"]


def _by_key(
    pairs: Iterable[tuple[str, Term]], key: Callable[[str], str] = str.casefold
) -> dict[str, list[Term]]:
    found = defaultdict(list)
    for name, term in pairs:
        found[key(name)].append(term)
    return dict(found)


class Names:
    def __init__(self, ontology: Ontology) -> None:
        self._ontology = ontology
        self._indexed = False  # whether the ontologies' synonyms have been tabled yet

    def established(self, name: str) -> Meanings:
        """By a code, an alias or a Unimod title, in that order; then by their other endings."""
        if name in self._codes:
            return self._meanings([record(self._codes[name], self._ontology)])
        key = name_key(name)
        if len(key) == 1 and name != key:  # a capital letter is a residue
            return ()
        for spelling in (key, *_inflections(key)):
            if spelling in self._aliases:
                entries = self._aliases[spelling]
                exact = [entry for entry in entries if entry[0].rstrip("?") == name]
                return tuple(m for entry in exact or entries for m in self._alias(*entry))
            if titled := self._titles.get(spelling):
                return self._meanings([term for term in titled if term.name == name] or titled)
        return ()

    def descriptive(self, name: str) -> Meanings:
        """By PSI-MOD's names, or the synonyms of either ontology.

        Punctuation counts here: ``Trimethyl[K]`` is not OMSSA's ``trimethylk``.
        """
        key = name.casefold()
        if len(key) < 4:  # a short synonym, such as Ala or CO, is more often something else
            return ()
        if not self._indexed and not self._ontology.mentions(key):
            return ()  # spares a short-lived process the three tables below
        self._indexed = True
        for names in (self._psimod_names, self._unimod_synonyms, self._psimod_synonyms):
            terms = names.get(key, [])
            widest = (t for t in terms if not set(self._ontology.ancestors(t)) & set(terms))
            if found := self._meanings(widest):
                return found
        return ()

    def near(self, name: str, *, slip: bool = False) -> list[str]:
        """Established names spelt like this one; with `slip`, only a slip of the finger away."""
        import difflib

        key, known = name_key(name), list(self._spellings)
        if slip:  # another number makes another name: Hex(5) is no misspelling of Hex(6)
            digits = _NOT_DIGIT.sub("", key)
            known = [
                k for k in known if abs(len(k) - len(key)) < 3 and _NOT_DIGIT.sub("", k) == digits
            ]
        close = difflib.get_close_matches(key, known, 3, _SLIP if slip else _SIMILAR)
        return [self._spellings[found] for found in close]

    def _meanings(self, terms: Iterable[Term | None]) -> Meanings:
        current = dict.fromkeys(self._ontology.current(term) for term in terms if term)
        return tuple(m for term in current for m in term_meanings(term, self._ontology))

    def _alias(self, name: str, row: Row) -> Iterable[ModMeaning]:
        for choice in row["means"].split(" | "):
            for position, cell in enumerate(choice.split(" > ")):
                for meaning in self._cell(cell):
                    only = parse_sites(row["sites"]) or meaning.only
                    yield replace(meaning, only=only, reserve=position > 0, weak=name[-1] == "?")

    def _cell(self, cell: str) -> Meanings:
        if cell.startswith("="):  # an isomer of a record, which neither ontology has
            formula, _, title = cell[1:].partition(" ")
            return (ModMeaning(title, Formula.parse(formula)),)
        return self._meanings([record(cell, self._ontology)])

    @cached_property
    def _codes(self) -> dict[str, str]:
        return {row["code"]: row["means"] for row in table("sciex-codes")}

    @cached_property
    def _aliases(self) -> dict[str, list[tuple[str, Row]]]:
        found = defaultdict(list)
        for row in table("aliases"):
            for name in row["names"].split("; "):
                found[name_key(name.rstrip("?"))].append((name, row))
        return dict(found)

    @cached_property
    def _titles(self) -> dict[str, list[Term]]:
        return _by_key(((term.name, term) for term in self._ontology.terms("UNIMOD")), name_key)

    @cached_property
    def _unimod_synonyms(self) -> dict[str, list[Term]]:
        return _by_key((s, term) for term in self._ontology.terms("UNIMOD") for s in term.synonyms)

    @cached_property
    def _psimod_names(self) -> dict[str, list[Term]]:
        return _by_key((t.name, t) for t in self._ontology.terms("MOD") if not t.obsolete)

    @cached_property
    def _psimod_synonyms(self) -> dict[str, list[Term]]:
        terms = (term for term in self._ontology.terms("MOD") if not term.obsolete)
        return _by_key((synonym, term) for term in terms for synonym in term.synonyms)

    @cached_property
    def _spellings(self) -> dict[str, str]:
        aliases = (name for row in table("aliases") for name in row["names"].split("; "))
        titles = (term.name for term in self._ontology.terms("UNIMOD"))
        names = {name_key(name): name for name in (*aliases, *titles) if len(name) > 3}
        inflected = {f"{key}ation": name for key, name in names.items() if key.endswith("yl")}
        return inflected | names


@lru_cache(maxsize=4)
def names_of(ontology: Ontology) -> Names:
    return Names(ontology)
