"""The element table, and which real atom each of its symbols stands for."""

from __future__ import annotations

import functools
import json
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from modchem.chemistry.frozen import FrozenMap
from modchem.chemistry.snapshot import standard_place, standard_records
from modchem.errors import ModchemError, Place

if TYPE_CHECKING:
    from smconfig import definitions

ISOTOPE_ATOM = re.compile(r"(\d+)([A-Z][a-z]?)")
ELEMENT_SYMBOL = re.compile(r"[A-Z][a-z]?")
_USUAL_SYMBOL = re.compile(r"[A-Za-z][a-z]*")
_HYDROGEN_ISOTOPES = ("D", "T")
_SAME_NUCLIDE = 0.05  # Da; where the symbol names the element, a slip in the mass is forgiven
_SAME_ATOM = 0.0002  # Da; below the electron's mass, so that the proton is not hydrogen
_MOST_ATOMS = 1024  # whose masses a table remembers


class Isotope(NamedTuple):
    """An isotope's mass in Da, and its share of the element."""

    mass: float
    abundance: float


@dataclass(frozen=True, repr=False)
class Element:
    """One entry of a configuration's element table.

    Attributes:
        symbol: What the configuration's formulas call it.
        atom: What the symbol stands for: ``c`` is ``13C``, and ``C`` is ``C``.
        isotopes: Its isotopes, the one that gives the monoisotopic mass first.
        valency: Its valency, if the configuration states one.
        place: The file and line that define it.

    >>> default_elements()["c"]
    <Element c (13C) 13.003355>
    """

    symbol: str
    atom: str
    isotopes: tuple[Isotope, ...]
    valency: int | None = None
    place: Place | None = field(default=None, compare=False, repr=False)

    @property
    def mono_mass(self) -> float:
        """The first isotope's mass, in Da."""
        return self.isotopes[0].mass

    @property
    def average_mass(self) -> float:
        """The mean of the isotopes' masses by their abundance, in Da."""
        total = math.fsum(isotope.abundance for isotope in self.isotopes)
        return math.fsum(mass * share for mass, share in self.isotopes) / total

    def __repr__(self) -> str:
        atom = "" if self.atom == self.symbol else f" ({self.atom})"
        return f"<Element {self.symbol}{atom} {self.mono_mass:.6f}>"


class ElementTable(FrozenMap[str, Element]):
    """Elements by symbol, and the mass of any atom: ``mono_mass_of("13C")``."""

    def __init__(self, elements: Iterable[Element]) -> None:
        super().__init__((element.symbol, element) for element in elements)
        self._by_atom = {element.atom: element for element in self._items.values()}
        remembered = functools.lru_cache(maxsize=_MOST_ATOMS)
        self.mono_mass_of = remembered(lambda atom: self.of_atom(atom).mono_mass)
        self.average_mass_of = remembered(lambda atom: self.of_atom(atom).average_mass)
        # For `parse_composition`: symbols such as Fe2p, and the terms that it has resolved.
        self.odd_symbols = tuple(symbol for symbol in self if not _USUAL_SYMBOL.fullmatch(symbol))
        self.known_terms: dict[str, tuple[str, int]] = {}

    def __reduce__(self) -> tuple[object, ...]:
        if self is default_elements():
            return default_elements, ()
        return ElementTable, (tuple(self.values()),)

    def symbol_of(self, atom: str) -> str | None:
        """This table's symbol for an atom, if it has one."""
        return self._by_atom[atom].symbol if atom in self._by_atom else None

    def of_atom(self, atom: str) -> Element:
        """The element for ``C`` or ``37Cl``; what this table lacks comes from the bundled one."""
        found = self._find(atom) or default_elements()._find(atom)
        if found is None:
            raise ModchemError(f"{atom} is not in the element table; define it under <elements>")
        return found

    def canonical(self, atom: str) -> str:
        """``12C`` is plain ``C``: formulas count from the most abundant isotope."""
        labelled = atom[:1].isdigit() and ISOTOPE_ATOM.fullmatch(atom)
        if not labelled:
            return atom
        element = default_elements()._find(labelled[2]) or self._find(labelled[2])
        return labelled[2] if element and round(element.mono_mass) == int(labelled[1]) else atom

    def _find(self, atom: str) -> Element | None:
        if atom in self._by_atom:
            return self._by_atom[atom]
        labelled = ISOTOPE_ATOM.fullmatch(atom)
        element = self._by_atom.get(labelled[2]) if labelled else None
        for mass, _ in element.isotopes if element else ():
            if labelled and round(mass) == int(labelled[1]):
                return Element(atom, atom, (Isotope(mass, 1.0),))
        return None


def is_usable(element: definitions.ElementDefinition) -> bool:
    """Whether a definition's isotopes give a mass."""
    isotopes = element.isotopes
    plausible = all(0 <= i.abundance <= 100 and 0 <= i.mass < 1e6 for i in isotopes)
    return element.sound and plausible and sum(i.abundance for i in isotopes) > 0


def build_elements(defined: Iterable[definitions.ElementDefinition]) -> ElementTable:
    """The table of the usable definitions, which must differ in their symbols."""
    usable = list(filter(is_usable, defined))
    atoms = {element.symbol: _identify(element) for element in usable}
    owners = {atom: symbol for symbol, atom in reversed(atoms.items())}
    owners.update({atom: atom for atom in owners if atoms.get(atom) == atom})
    return ElementTable(
        Element(
            element.symbol,
            atom if owners[atom := atoms[element.symbol]] == element.symbol else _own(element),
            tuple(Isotope(isotope.mass, isotope.abundance) for isotope in element.isotopes),
            element.valency,
            element.place,
        )
        for element in usable
    )


@functools.cache
def default_elements() -> ElementTable:
    """The bundled standard file's elements."""
    return ElementTable(
        Element(
            record["symbol"],
            record["atom"],
            tuple(map(Isotope._make, record["isotopes"])),
            record.get("valency"),
            standard_place(record["place"]),
        )
        for record in map(json.loads, standard_records()["elements"].values())
    )


@functools.cache
def _natural() -> dict[str, list[float]]:
    """Each real element's isotope masses, the most abundant first."""
    return {
        element.symbol: [isotope.mass for isotope in element.isotopes]
        for element in default_elements().values()
        if ELEMENT_SYMBOL.fullmatch(element.symbol) and element.symbol not in _HYDROGEN_ISOTOPES
    }


def _identify(element: definitions.ElementDefinition) -> str:
    symbol, mass = element.symbol, element.isotopes[0].mass
    named = "H" if symbol in _HYDROGEN_ISOTOPES else symbol.capitalize()  # c hints at C
    for rank, known in enumerate(_natural().get(named, ())):
        if abs(mass - known) < _SAME_NUCLIDE and (rank or symbol == named):
            return named if symbol == named else f"{round(known)}{named}"
    is_ion = any(char.isdigit() for char in symbol[1:])  # Fe2p
    for name, masses in () if is_ion else _natural().items():
        for rank, known in enumerate(masses):
            if abs(mass - known) < _SAME_ATOM:
                return f"{round(known)}{name}" if rank else name
    return _own(element)


def _own(element: definitions.ElementDefinition) -> str:
    """An atom of its own, which must not pass for the real element of that symbol."""
    return f"{element.symbol}*" if element.symbol in _natural() else element.symbol
