"""An immutable elemental composition, weighed by a configuration's element table."""

from __future__ import annotations

import functools
import math
import operator
from collections.abc import Mapping
from types import MappingProxyType

from modchem.chemistry.elements import Element, ElementTable, default_elements
from modchem.chemistry.formula_text import Style, hill_order, parse_composition, spell, split_atom
from modchem.errors import ModchemError


class Formula:
    """Atoms and their signed counts. Equal compositions are equal, however they were spelt.

    >>> Formula.parse("C-6 c6") == Formula.parse("[13C6]C-6") == Formula({"13C": 6, "C": -6})
    True
    >>> round((Formula("C2H3NO") * 2).mono_mass, 5)
    114.04293
    >>> Formula.parse("C2 H3 N 01")
    Traceback (most recent call last):
    modchem.errors.ParseError: expected an element symbol; is this a zero typed for the letter O?
        C2 H3 N 01
                ^
    """

    def __init__(
        self, composition: Mapping[str, int] | str = "", elements: ElementTable | None = None
    ) -> None:
        table = default_elements() if elements is None else elements
        if isinstance(composition, str):
            composition = parse_composition(composition, table)
        elif not hasattr(composition, "items"):
            raise ModchemError(f"a formula is text, or counts by atom, not {composition!r}")
        counts: dict[str, int] = {}
        for written, count in composition.items():
            atom = table.canonical(written)
            counts[atom] = counts.get(atom, 0) + operator.index(count)
        self._counts = {atom: count for atom, count in counts.items() if count}
        self._elements = table

    @classmethod
    def parse(cls, text: str, elements: ElementTable | None = None) -> Formula:
        """Read the smconfig, compact, Unimod, PSI-MOD or ProForma spelling."""
        return cls(text, elements)

    @property
    def composition(self) -> Mapping[str, int]:
        """Counts by atom (``C``, ``13C``, ``2H``), in Hill order."""
        return MappingProxyType(self._ordered)

    @functools.cached_property
    def _ordered(self) -> dict[str, int]:
        return {atom: self._counts[atom] for atom in sorted(self._counts, key=hill_order)}

    @functools.cached_property
    def mono_mass(self) -> float:
        atom_of = self._elements.of_atom
        return math.fsum(atom_of(atom).mono_mass * n for atom, n in self._counts.items())

    @functools.cached_property
    def average_mass(self) -> float:
        atom_of = self._elements.of_atom
        return math.fsum(atom_of(atom).average_mass * n for atom, n in self._counts.items())

    def mass(self, average: bool = False) -> float:
        return self.average_mass if average else self.mono_mass

    def elements(self) -> list[Element]:
        """The definition of each atom, from the table that weighs it."""
        return [self._elements.of_atom(atom) for atom in self._ordered]

    def unlabelled(self) -> Formula:
        """The same with ordinary atoms for heavy ones; empty for a pure isotope label."""
        parts = (Formula({split_atom(a)[1]: n}, self._elements) for a, n in self._counts.items())
        return sum(parts, Formula({}, self._elements))

    def on(self, elements: ElementTable) -> Formula:
        """The same composition, weighed by another table; the bundled one fills its gaps."""
        return self if elements is self._elements else Formula(self._counts, elements)

    def relabel(self, atom: str, isotope: str) -> Formula:
        """Every `atom` swapped for `isotope`, as in ``relabel("N", "15N")``."""
        count = self._counts.get(atom, 0)
        return (
            self
            - Formula({atom: count}, self._elements)
            + Formula({isotope: count}, self._elements)
        )

    def labelled_like(self, whole: Formula) -> Formula:
        """This piece of `whole`, heavy in each element that is fully labelled there."""
        piece = self
        for atom in self._counts.keys() - whole._counts.keys():
            heavy = [other for other in whole._counts if split_atom(other)[1] == atom]
            piece = piece.relabel(atom, heavy[0]) if heavy else piece
        return piece

    def spell(self, style: Style = "plain") -> str:
        """As ``plain`` (what `str` gives), ``smconfig``, ``unimod``, ``psimod`` or ``proforma``."""
        return spell(self._ordered, style, self._elements)

    def __add__(self, other: Formula) -> Formula:
        if not isinstance(other, Formula):
            return NotImplemented
        counts = dict(self._counts)
        for atom, count in other._counts.items():
            counts[atom] = counts.get(atom, 0) + count
        # A laboratory's own table wins over the bundled one, on whichever side it stands.
        bundled = self._elements is default_elements()
        return Formula(counts, other._elements if bundled else self._elements)

    def __radd__(self, other: int) -> Formula:
        return self if other == 0 else NotImplemented  # the start of `sum`

    def __sub__(self, other: Formula) -> Formula:
        return self + -other if isinstance(other, Formula) else NotImplemented

    def __mul__(self, times: int) -> Formula:
        if not isinstance(times, int):
            return NotImplemented
        return Formula({atom: n * times for atom, n in self._counts.items()}, self._elements)

    __rmul__ = __mul__

    def __neg__(self) -> Formula:
        return self * -1

    def __bool__(self) -> bool:
        return bool(self._counts)

    def __eq__(self, other: object) -> bool:
        return self._counts == other._counts if isinstance(other, Formula) else NotImplemented

    def __hash__(self) -> int:
        return hash(frozenset(self._counts.items()))

    def __setattr__(self, name: str, value: object) -> None:
        if name in self.__dict__ or not name.startswith("_"):
            raise AttributeError("a Formula cannot be changed")
        super().__setattr__(name, value)

    def __reduce__(self) -> tuple[object, ...]:
        return Formula, (self._counts, self._elements)

    def __str__(self) -> str:
        return self.spell()

    def __repr__(self) -> str:
        return f"Formula({self.spell()!r})"
