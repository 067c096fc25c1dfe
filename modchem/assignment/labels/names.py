"""Whole names: the ontologies' own, SCIEX's codes, and the alias table. Never part of one."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property, lru_cache

from modchem.assignment.meaning import Meanings, ModMeaning, Needs, term_meanings
from modchem.assignment.tables import record, table
from modchem.chemistry import Formula, parse_sites
from modchem.chemistry.residue_names import LETTERS, RESIDUE_NAME
from modchem.files.rows import Row
from modchem.ontology import Ontology, Term

# A hyphen is only punctuation, except as a sign: first, or before a bracketed count.
_PUNCTUATION = re.compile(r"(?<=[^(])-(?!>)|[\s_:,.'()\[\]]")
# Capitals set apart may be sites: Hex (N) and Hex N are not HexN, nor is C(am) CAM.
_SET_APART = re.compile(r"[(\[] ?(?=[A-Z])| (?=[A-Z]$)|(?<=^.)[(\[]")
_ENDING = re.compile(r"(?<=\w{3})(?:ation|ated)$")

# In pR and meK, the capital is a residue.
_MARK_AND_RESIDUE = re.compile(r"[a-z]{1,3}[A-Z]")
# PSI-MOD's L-tyrosine is oxidised F and its AspN an amide. People mean a residue and an enzyme.
_PLAIN_RESIDUE = re.compile(rf"(?:[LD]-)?{RESIDUE_NAME}(?: residue|[NC])?", re.I)
#: How PSI-MOD tells apart one product of several residues, as in ``pyruvic acid (Ser)``.
FROM_RESIDUE = re.compile(r" \([A-Z][a-z]{2}\)$")
_NUMBERED_RESIDUE = re.compile(r".*\d.*(?:ine|phan|ate|acid)(?: \(\w{3}\))?")
_MARKS = "?!"  # what may end an alias; aliases.tsv explains them
_NEEDS: dict[str, Needs] = {"??": "mass", "?!": "site"}
_SHORT_CODE = 3  # characters
_LONGEST_CODE = 4  # characters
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


def words_in(text: str) -> list[str]:
    """The runs of letters, cut where a capital begins a new word.

    >>> words_in("NHS-BioPeo_2x")
    ['NHS', 'Bio', 'Peo', 'x']
    """
    return re.findall(r"[A-Z]{2,}(?![a-z])|[A-Z]?[a-z]+", text)


def _inflections(key: str) -> list[str]:
    stem = _ENDING.sub("", key)
    if stem == key:
        return [f"{key}ation"] if key.endswith("yl") else []
    whole_words = [f"{stem}ated", f"{stem}ation", f"{stem}e"]
    # Hydration is not the code HYDR, nor formation FORM.
    return [stem, *whole_words] if len(stem) > _LONGEST_CODE else whole_words


def _systematic_key(name: str) -> str:
    """UniProt's ``5-hydroxylysine`` is PSI-MOD's ``5-hydroxy-L-lysine``."""
    plain = name.replace("-L-", "").removeprefix("L-").casefold()
    plain = plain.replace("aspartic acid", "aspartate").replace("glutamic acid", "glutamate")
    return plain.replace("-", "").replace(" ", "")


def _by_key(
    pairs: Iterable[tuple[str, Term]], key: Callable[[str], str] = str.casefold
) -> dict[str, list[Term]]:
    found = defaultdict(list)
    for name, term in pairs:
        found[key(name)].append(term)
    return dict(found)


class Names:
    """Each table of names is built when it is first needed."""

    def __init__(self, ontology: Ontology) -> None:
        self._ontology = ontology
        self._indexed = False  # whether the ontologies' synonyms have been tabled yet

    def established(self, name: str) -> Meanings:
        """By a code, an alias or a Unimod title, in that order; then by their other endings."""
        found = self._established(name)
        if name.lower() in LETTERS:  # Unimod's Lys is an added lysine; most people's is a residue
            return tuple(replace(m, needs=m.needs or "site") for m in found)
        if len(name) > _SHORT_CODE:
            return found
        return tuple(
            m if m.needs or m.name == name else replace(m, needs="usual site") for m in found
        )

    def _established(self, name: str) -> Meanings:
        key = name_key(name)
        entries = self._aliases.get(key, [])
        exact = [
            m
            for spelt, row in entries
            if spelt.rstrip(_MARKS) == name
            for m in self._alias(spelt, row)
        ]
        if name in self._codes:  # SCIEX's NAc is NeuAc, and everyone else's is N-acetyl
            coded = self._meanings([record(self._codes[name], self._ontology)])
            return (*coded, *(m for m in exact if m.unimod not in [c.unimod for c in coded]))
        if exact:
            return tuple(exact)
        if len(key) == 1 and name != key:  # a capital letter is a residue
            return ()
        if _MARK_AND_RESIDUE.fullmatch(name):
            return ()
        for spelling in (key, *_inflections(key)):
            if spelling in self._aliases:
                return tuple(m for entry in self._aliases[spelling] for m in self._alias(*entry))
            if titled := self._titles.get(spelling):
                return self._meanings([term for term in titled if term.name == name] or titled)
        return ()

    def descriptive(self, name: str) -> Meanings:
        """By PSI-MOD's names, or the synonyms of either ontology.

        Punctuation counts here: ``Trimethyl[K]`` is not OMSSA's ``trimethylk``.
        """
        if len(name) < 4:  # a short synonym, such as Ala or CO, is more often something else
            return ()
        for terms in self._described(name):
            widest = [t for t in terms if not set(self._ontology.ancestors(t)) & set(terms)]
            if found := self._meanings(widest):
                if _PLAIN_RESIDUE.fullmatch(name):
                    return tuple(replace(m, needs="mass", weak=True) for m in found)
                return tuple(_if_shared(meaning, widest) for meaning in found)
        return ()

    def psimod_class(self, name: str) -> Term | None:
        """The PSI-MOD term with this name that has no composition, such as acylated residue."""
        terms = next(filter(None, self._described(name)), []) if len(name) > 3 else []
        classes = {term for term in terms if term.source == "MOD" and term.formula is None}
        return classes.pop() if len(classes) == 1 else None

    def _described(self, name: str) -> Iterator[list[Term]]:
        """The terms with this name in each table, the most trusted first."""
        key = name.casefold()
        # Searching the index's text spares a short-lived process the tables.
        if self._indexed or self._ontology.mentions(key):
            self._indexed = True
            yield self._psimod_names.get(key, [])
            yield self._unimod_synonyms.get(key, [])
            yield self._psimod_synonyms.get(key, [])
        if _NUMBERED_RESIDUE.fullmatch(name):
            yield self._systematic_names.get(_systematic_key(name), [])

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

    @cached_property
    def words(self) -> frozenset[str]:
        """Every word in the names of Unimod and PSI-MOD, in small letters."""
        terms = (*self._ontology.terms("UNIMOD"), *self._ontology.terms("MOD"))
        text = " ".join(name for term in terms for name in (term.name, *term.synonyms))
        return frozenset(word.lower() for word in words_in(text))

    def _meanings(self, terms: Iterable[Term | None]) -> Meanings:
        current = dict.fromkeys(self._ontology.current(term) for term in terms if term)
        return tuple(m for term in current for m in term_meanings(term, self._ontology))

    def _alias(self, name: str, row: Row) -> Iterable[ModMeaning]:
        for choice in row["means"].split(" | "):
            for position, cell in enumerate(choice.split(" > ")):
                for meaning in self._cell(cell):
                    only = parse_sites(row["sites"]) or meaning.only
                    yield replace(
                        meaning,
                        only=only,
                        reserve=position > 0,
                        weak=name.endswith(tuple(_MARKS)),
                        needs=_NEEDS.get(name[-2:], ""),
                    )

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
                found[name_key(name.rstrip(_MARKS))].append((name, row))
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
        return _by_key(self._psimod_spellings())

    @cached_property
    def _systematic_names(self) -> dict[str, list[Term]]:
        return _by_key(self._psimod_spellings(), _systematic_key)

    def _psimod_spellings(self) -> Iterator[tuple[str, Term]]:
        """Each name as it is and, if it ends in the residue that it came from, without that."""
        for term in self._ontology.terms("MOD"):
            for name in () if term.obsolete else (term.name, *term.synonyms):
                yield name, term
                if name.endswith(")") and FROM_RESIDUE.search(name):
                    yield FROM_RESIDUE.sub("", name), term

    @cached_property
    def _spellings(self) -> dict[str, str]:
        aliases = (name.rstrip(_MARKS) for entries in self._aliases.values() for name, _ in entries)
        titles = (term.name for term in self._ontology.terms("UNIMOD"))
        names = {name_key(name): name for name in (*aliases, *titles) if len(name) > 3}
        inflected = {f"{key}ation": name for key, name in names.items() if key.endswith("yl")}
        return inflected | names


def _if_shared(meaning: ModMeaning, namesakes: list[Term]) -> ModMeaning:
    """D-serine from C loses its sulfur, but from S changes no atoms, so the site must tell."""
    weightless = [t for t in namesakes if t.formula is not None and not t.formula]
    if any(term.sites != meaning.only for term in weightless):
        return replace(meaning, needs="site")
    return meaning


@lru_cache(maxsize=4)
def names_of(ontology: Ontology) -> Names:
    """The one table of names for this index."""
    return Names(ontology)
