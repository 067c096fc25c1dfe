"""An immutable elemental composition, weighed by a configuration's element table."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Mapping
from types import MappingProxyType

from modchem.chemistry.elements import Element, ElementTable, default_elements
from modchem.chemistry.formula_text import Style, hill_order, parse_composition, spell, split_atom
from modchem.errors import ModchemError


class Formula:
    """Atoms and their signed counts. Equal compositions are equal, however they were spelt.

    Formulas can be added, subtracted and multiplied by a whole number. The empty one is false.

    Args:
        composition: Text in any spelling that `parse` reads, or counts by atom.
        elements: The table that weighs it. By default, the bundled standard file's.

    Raises:
        ModchemError: The text is no formula. The message points at the fault.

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

    __slots__ = ("__weakref__", "_counts", "_elements", "_hash", "_in_order", "_mono_mass")

    def __init__(
        self, composition: Mapping[str, int] | str = "", elements: ElementTable | None = None
    ) -> None:
        table = default_elements() if elements is None else elements
        if isinstance(composition, str):
            counts = parse_composition(composition, table)
        else:
            counts = _canonical_counts(composition, table)
        if 0 in counts.values():
            counts = {atom: count for atom, count in counts.items() if count}
        self._counts = counts
        self._elements = table
        # Worked out on first use. In Python 3.11, `cached_property` costs more than the sum does.
        self._mono_mass: float | None = None
        self._in_order: Mapping[str, int] | None = None
        self._hash: int | None = None

    @classmethod
    def parse(cls, text: str, elements: ElementTable | None = None) -> Formula:
        """Read `text`, with the symbols of `elements` or else of the bundled standard file.

        It may be spelt as in smconfig (``C3 O1 D5 H-1``), compactly (``C2H3NO``), or as in Unimod
        (``H(3) 13C(6)``), PSI-MOD (``(13)C 6 H 3``) or ProForma (``[13C6]C-6``). Anything else
        raises `ModchemError`.

        >>> Formula.parse("H(3) C(2) N O")
        Formula('C2 H3 N O')
        """
        return cls(text, elements)

    @property
    def composition(self) -> Mapping[str, int]:
        """Counts by atom (``C``, ``13C``, ``2H``): carbon, hydrogen, then the others by name."""
        if self._in_order is None:
            atoms = sorted(self._counts, key=hill_order)
            self._in_order = MappingProxyType({atom: self._counts[atom] for atom in atoms})
        return self._in_order

    @property
    def mono_mass(self) -> float:
        """The monoisotopic mass in Da, from each element's most abundant isotope."""
        if self._mono_mass is None:
            self._mono_mass = self._weighed(self._elements.mono_mass_of)
        return self._mono_mass

    @property
    def average_mass(self) -> float:
        """The mass in Da, averaged over each element's isotopes."""
        return self._weighed(self._elements.average_mass_of)

    def _weighed(self, mass_of: Callable[[str], float]) -> float:
        return math.fsum(map(operator.mul, map(mass_of, self._counts), self._counts.values()))

    def mass(self, average: bool = False) -> float:
        """`average_mass` if `average` is true, else `mono_mass`.

        >>> round(Formula("H2O").mass(average=True), 3)
        18.015
        """
        return self.average_mass if average else self.mono_mass

    def elements(self) -> list[Element]:
        """The definition of each atom, from the table that weighs it.

        >>> [element.symbol for element in Formula("[13C6]H2").elements()]
        ['c', 'H']
        """
        return [self._elements.of_atom(atom) for atom in self.composition]

    def unlabelled(self) -> Formula:
        """The same with ordinary atoms for heavy ones; empty for a pure isotope label.

        >>> Formula("C2 2H3 H-1 O").unlabelled()
        Formula('C2 H2 O')
        """
        parts = (Formula({split_atom(a)[1]: n}, self._elements) for a, n in self._counts.items())
        return sum(parts, Formula({}, self._elements))

    def on(self, elements: ElementTable) -> Formula:
        """The same composition, weighed by `elements`, such as a `Chemistry`'s.

        An atom that this table lacks is weighed by the bundled one.
        """
        return self if elements is self._elements else Formula(self._counts, elements)

    def relabel(self, atom: str, isotope: str) -> Formula:
        """The same with every `atom` swapped for `isotope`.

        >>> Formula("C6H12N2O").relabel("N", "15N")
        Formula('C6 H12 15N2 O')
        """
        count = self._counts.get(atom, 0)
        light, heavy = (Formula({one: count}, self._elements) for one in (atom, isotope))
        return self - light + heavy

    def labelled_like(self, whole: Formula) -> Formula:
        """This piece of `whole`, heavy in each element that is fully labelled there.

        >>> Formula("NH3").labelled_like(Formula("C6 H12 15N2 O"))
        Formula('H3 15N')
        """
        piece = self
        for atom in self._counts.keys() - whole._counts.keys():
            heavy = [other for other in whole._counts if split_atom(other)[1] == atom]
            piece = piece.relabel(atom, heavy[0]) if heavy else piece
        return piece

    def spell(self, style: Style = "plain") -> str:
        """The formula as text.

        Args:
            style: ``plain`` (what `str` gives), ``smconfig``, ``unimod``, ``psimod`` or
                ``proforma``.

        Raises:
            ModchemError: The style is unknown, or it is ``smconfig`` and the element table has
                no symbol for one of the atoms.

        >>> Formula("[13C6]C-6").spell("unimod")
        'C(-6) 13C(6)'
        """
        return spell(self.composition, style, self._elements)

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
        if self._hash is None:
            self._hash = hash(frozenset(self._counts.items()))
        return self._hash

    def __reduce__(self) -> tuple[object, ...]:
        return Formula, (self._counts, self._elements)

    def __str__(self) -> str:
        return self.spell()

    def __repr__(self) -> str:
        return f"Formula({self.spell()!r})"


def _canonical_counts(composition: Mapping[str, int], table: ElementTable) -> dict[str, int]:
    if not hasattr(composition, "items"):
        raise ModchemError(f"a formula is text, or counts by atom, not {composition!r}")
    counts: dict[str, int] = {}
    for written, count in composition.items():
        atom = table.canonical(written)
        counts[atom] = counts.get(atom, 0) + operator.index(count)
    return counts
