"""Which residues, plain or modified, add up to a stretch that de novo sequencing left open."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from modchem.chemistry import Chemistry, Site
from modchem.errors import ModchemError
from modchem.limits import MAX_GAP_MASS, MAX_GAP_STEPS
from modchem.peptides.notations.reader import reader_for
from modchem.peptides.residues import plain_residue
from modchem.search.mods import SearchMod
from modchem.search.search import Search
from modchem.search.spots import Spot, spot_of
from modchem.search.tags import Tag

_RESIDUES = "ACDEFGHKLMNPQRSTVWY"  # L stands for I too
_BINS_PER_DALTON = 2000
_MOST_BINS = 4_000_000
_UNREACHABLE = 255  # the largest byte, and so the most kinds of residue


@dataclass(frozen=True, repr=False)
class Filling:
    """One combination of residues that fits a gap. `str` joins them with ``+``.

    Attributes:
        residues: The residues, written as in ProForma. Their order in the peptide is unknown.
        mass: Their mass together, in Da.
        error: That mass less the gap's.
        exhaustive: False if the search was cut short, so that closer fillings may exist.
    """

    residues: tuple[str, ...]
    mass: float
    error: float
    exhaustive: bool = True

    def __str__(self) -> str:
        return "+".join(self.residues)

    def __repr__(self) -> str:
        cut_short = "" if self.exhaustive else ", search cut short"
        return f"<Filling {self} {self.mass:.4f} ({self.error:+.4f}){cut_short}>"


class _Piece(NamedTuple):
    mass: float
    text: str


def fill_gap(
    mass: float,
    tolerance: float,
    *,
    modifications: Iterable[str] = (),
    fixed: Iterable[str] = (),
    residues: str = _RESIDUES,
    limit: int = 20,
    chemistry: Chemistry | None = None,
) -> tuple[Filling, ...]:
    """The combinations of residues that weigh as much as a gap in a de novo sequence.

    Args:
        mass: The gap's mass in Da: the sum of its residues, without water.
        tolerance: How far a combination may be from it, in Da.
        modifications: Those that may be present, written like ``Oxidation@M`` or as an id.
        fixed: Those that are always present, written the same way. They must be on residues.
        residues: The letters to choose from. By default the usual ones, where L stands for I too.
        limit: The most combinations to give.
        chemistry: The configuration to use. By default, the bundled one.

    Returns:
        The closest first and, among isomers, the simplest first. Empty if nothing fits.

    Raises:
        ModchemError: An argument is out of range, a modification is unknown or fits none of the
            residues, or the search was cut short before it found anything.

    >>> fill_gap(216.075, 0.01)
    (<Filling D+T 216.0746 (-0.0004)>, <Filling E+S 216.0746 (-0.0004)>)
    >>> [str(filling) for filling in fill_gap(147.05, 0.03, modifications=["Oxidation@M"])]
    ['M[Oxidation]', 'F']
    """
    if not 0 < mass <= MAX_GAP_MASS:
        raise ModchemError(f"a gap weighs more than 0 and at most {MAX_GAP_MASS:,} Da, not {mass}")
    if not 0 <= tolerance <= MAX_GAP_MASS or limit < 1:
        raise ModchemError("the tolerance is in Da and not negative, and the limit is at least 1")
    pieces, ends = _pieces(residues, modifications, reader_for(fixed, None, chemistry).search)
    found, exhaustive = _MoneyChanging(pieces, ends, mass, tolerance).closest(limit)
    if not (found or exhaustive):
        raise ModchemError(f"a gap of {mass} Da has too many combinations; widen the tolerance")
    fillings = []
    for chosen in found:
        total = _weight(chosen)
        texts = sorted((piece.text for piece in chosen), key=_reading_order)
        fillings.append(Filling(tuple(texts), total, total - mass, exhaustive))
    return tuple(fillings)


def _reading_order(text: str) -> tuple[int, str]:
    return 0 if text.startswith("[") else 2 if "-[" in text else 1, text


def _weight(pieces: Iterable[_Piece | Tag]) -> float:
    return math.fsum(piece.mass for piece in pieces)


def _pieces(
    letters: str, optional: Iterable[str], search: Search
) -> tuple[list[_Piece], list[tuple[_Piece, ...]]]:
    """The residues to choose from, lightest first, and each choice of terminal modifications."""
    if not re.fullmatch("[A-Za-z]+", letters):
        raise ModchemError(f"residues are letters, as in {_RESIDUES}, not {letters!r}")
    pieces = {_piece(Site(letter), None, search) for letter in letters.upper()}
    if any(mod.site.terminus for mod, _ in _on_each(letters, search)):
        raise ModchemError("a gap need not be at a terminus: give terminal ones as modifications")
    heads: set[_Piece] = set()
    tails: set[_Piece] = set()
    for rule in [optional] if isinstance(optional, str) else optional:
        forms = _on_each(letters, _as_if_fixed(rule, search.chemistry))
        if not forms:
            raise ModchemError(f"{rule} applies to none of the residues {letters}")
        for mod, site in forms:
            piece = _piece(site, replace(mod, fixed=False), search)
            if site.terminus is None:
                pieces.add(piece)
            else:
                (heads if site.terminus.is_n else tails).add(piece)
    if not 0 < len(pieces) < _UNREACHABLE or min(pieces).mass < 1:
        raise ModchemError(f"give 1 to {_UNREACHABLE - 1} kinds of residue, each of 1 Da or more")
    pairs = itertools.product([None, *sorted(heads)], [None, *sorted(tails)])
    return sorted(pieces), [tuple(filter(None, pair)) for pair in pairs]


def _as_if_fixed(rule: str, chemistry: Chemistry) -> Search:
    """A variable modification's id can stand for a fixed one only with its sites spelt out."""
    mod = chemistry.modifications.get(rule)
    specs = [f"{rule}@{s.site}" for s in mod.sites] if mod and mod.type == "variable" else [rule]
    return reader_for(specs, None, chemistry).search


def _on_each(letters: str, search: Search) -> list[tuple[SearchMod, Site]]:
    """Each fixed modification, with its site on each of these residues that can have it."""
    return [
        (mod, Site(letter, mod.site.terminus))
        for mod in search.fixed
        for letter in letters.upper()
        if mod.site.residue in (letter, None) and not mod.tag.is_weightless
    ]


def _piece(site: Site, mod: SearchMod | None, search: Search) -> _Piece:
    """A residue with all it carries. A terminal modification that needs no residue stands alone."""
    place = spot_of(site)
    residue = Spot(place.letter, False, place.ends)
    carried = search.carried(residue, [(place, mod)] if mod else [])
    mass = plain_residue(residue.letter, search.chemistry).mass + _weight(carried[residue])
    text = residue.letter + _spelt(carried[residue])
    if mod is None or site.terminus is None:
        return _Piece(mass, text)
    if mod.site.residue is None:
        mass, text = 0.0, ""
    tags = _spelt(carried[place])
    text = f"{tags}-{text}" if site.terminus.is_n else f"{text}-{tags}"
    return _Piece(mass + _weight(carried[place]), text)


def _spelt(tags: Sequence[Tag]) -> str:
    return "".join(f"[{tag.proforma}]" for tag in tags)


class _MoneyChanging:
    """The money-changing problem on rounded masses, with each answer weighed exactly.

    A table says which rounded masses can be made at all, so that no step is a dead end, and
    masses are tried from the gap's outwards, so that the search can stop early.
    """

    def __init__(
        self, pieces: list[_Piece], ends: list[tuple[_Piece, ...]], gap: float, tolerance: float
    ) -> None:
        self._pieces, self._ends, self._gap, self._tolerance = pieces, ends, gap, tolerance
        heaviest = gap + tolerance - min(map(_weight, ends)) + 1
        self._scale = min(_BINS_PER_DALTON, _MOST_BINS / heaviest)
        self._widths = [round(piece.mass * self._scale) for piece in pieces]
        pairs = zip(self._widths, pieces, strict=True)
        self._drift = heaviest * max(abs(w / self._scale / piece.mass - 1) for w, piece in pairs)
        self._kinds = self._kinds_needed(int(heaviest * self._scale) + 1)
        self._steps = 0

    def _kinds_needed(self, size: int) -> np.typing.NDArray[np.uint8]:
        """For each rounded mass, how far down the list of pieces one must go to make it."""
        kinds = np.full(size, _UNREACHABLE, np.uint8)
        made = np.zeros(size, np.bool_)
        made[0] = True
        for kind, width in enumerate(self._widths):
            for start in range(width, size, width):
                end = min(start + width, size)
                made[start:end] |= made[start - width : end - width]
            kinds[made & (kinds == _UNREACHABLE)] = kind
        return kinds

    def closest(self, limit: int) -> tuple[list[tuple[_Piece, ...]], bool]:
        found: list[tuple[tuple[object, ...], tuple[_Piece, ...]]] = []
        worst = self._tolerance
        for distance, rounded, ends in self._targets():
            if distance - self._drift > worst + 1e-6 or self._steps > MAX_GAP_STEPS:
                break
            for inner in self._combinations(rounded):
                chosen = inner + ends
                error = abs(_weight(chosen) - self._gap)
                if error <= min(worst + 1e-6, self._tolerance) and _has_residue(chosen):
                    found.append((_rank(chosen, error), chosen))
            if len(found) >= limit:
                found = sorted(found)[:limit]
                worst = abs(_weight(found[-1][1]) - self._gap)
        return [chosen for _, chosen in sorted(found)], self._steps <= MAX_GAP_STEPS

    def _targets(self) -> list[tuple[float, int, tuple[_Piece, ...]]]:
        """Rounded masses that can be made, nearest first, with the ends that go with them."""
        targets = []
        reach = (self._tolerance + self._drift) * self._scale + 1
        for ends in self._ends:
            centre = (self._gap - _weight(ends)) * self._scale
            low, high = max(0, int(centre - reach)), max(0, int(centre + reach) + 1)
            bins = np.flatnonzero(self._kinds[low:high] != _UNREACHABLE) + low
            nearest = bins[np.argsort(np.abs(bins - centre))[: MAX_GAP_STEPS // len(self._ends)]]
            targets += [(abs(one - centre) / self._scale, one, ends) for one in nearest.tolist()]
        return sorted(targets)

    def _combinations(self, rounded: int) -> Iterator[tuple[_Piece, ...]]:
        kinds = self._kinds.data
        stack: list[tuple[int, int, tuple[_Piece, ...]]] = [(rounded, len(self._pieces) - 1, ())]
        while stack and self._steps <= MAX_GAP_STEPS:
            self._steps += 1
            rest, heaviest, chosen = stack.pop()
            if not rest:
                yield chosen
            for kind in range(kinds[rest], heaviest + 1):
                left = rest - self._widths[kind]
                if left < 0:
                    break
                if kinds[left] <= kind:
                    stack.append((left, kind, (*chosen, self._pieces[kind])))


def _has_residue(chosen: Iterable[_Piece]) -> bool:
    return any("-" not in (piece.text[0], piece.text[-1]) for piece in chosen)


def _rank(chosen: Sequence[_Piece], error: float) -> tuple[object, ...]:
    texts = sorted(piece.text for piece in chosen)
    return round(error, 6), sum(len(text) > 1 for text in texts), len(texts), texts
