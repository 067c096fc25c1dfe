"""Which residues, plain or modified, add up to a stretch that de novo sequencing left open."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from modchem.chemistry import Chemistry, chosen_chemistry
from modchem.errors import ModchemError
from modchem.limits import MAX_GAP_MASS, MAX_GAP_STEPS
from modchem.peptides.peptide import Peptide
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
    pieces, ends = _pieces(residues, _listed(modifications), _listed(fixed), chemistry)
    found, exhaustive = _Search(pieces, ends, mass, tolerance).closest(limit)
    if not (found or exhaustive):
        raise ModchemError(f"a gap of {mass} Da has too many combinations; widen the tolerance")
    fillings = []
    for chosen in found:
        total = _weight(chosen)
        texts = sorted((piece.text for piece in chosen), key=_reading_order)
        fillings.append(Filling(tuple(texts), total, total - mass, exhaustive))
    return tuple(fillings)


def _listed(texts: Iterable[str]) -> list[str]:
    return [texts] if isinstance(texts, str) else list(texts)


def _reading_order(text: str) -> tuple[int, str]:
    return 0 if text.startswith("[") else 2 if "-[" in text else 1, text


def _weight(pieces: Iterable[_Piece]) -> float:
    return math.fsum(piece.mass for piece in pieces)


def _pieces(
    letters: str, optional: list[str], fixed: list[str], chemistry: Chemistry | None
) -> tuple[list[_Piece], list[tuple[_Piece, ...]]]:
    """The residues to choose from, lightest first, and each choice of terminal modifications."""
    if not re.fullmatch("[A-Za-z]+", letters):
        raise ModchemError(f"residues are letters, as in {_RESIDUES}, not {letters!r}")
    plain = {letter: _Forms(letter, fixed, chemistry) for letter in letters.upper()}
    if any(forms.n_term or forms.c_term for forms in plain.values()):
        raise ModchemError("a gap need not be at a terminus: give terminal ones as modifications")
    pieces = {forms.inner for forms in plain.values()}
    heads: set[_Piece] = set()
    tails: set[_Piece] = set()
    for rule in optional:
        rules = _with_sites(rule, chosen_chemistry(chemistry))
        modified = {letter: _Forms(letter, rules, chemistry) for letter in plain}
        inner = {forms.inner for letter, forms in modified.items() if forms.inner.text != letter}
        first = _terminal({plain[k].inner: v.n_term for k, v in modified.items()}, "{tags}-{on}")
        last = _terminal({plain[k].inner: v.c_term for k, v in modified.items()}, "{on}-{tags}")
        if not (inner or first or last):
            raise ModchemError(f"{rule} applies to none of the residues {letters}")
        pieces, heads, tails = pieces | inner, heads | first, tails | last
    if not 0 < len(pieces) < _UNREACHABLE or min(pieces).mass < 1:
        raise ModchemError(f"give 1 to {_UNREACHABLE - 1} kinds of residue, each of 1 Da or more")
    pairs = itertools.product([None, *sorted(heads)], [None, *sorted(tails)])
    return sorted(pieces), [tuple(filter(None, pair)) for pair in pairs]


def _with_sites(rule: str, chemistry: Chemistry) -> list[str]:
    """A variable modification's id can stand for a fixed one only with its sites spelt out."""
    mod = chemistry.modifications.get(rule)
    return [f"{rule}@{one.site}" for one in mod.sites] if mod and mod.type == "variable" else [rule]


class _Forms:
    """What some rules make of a residue inside a peptide, and what more they add at its ends."""

    def __init__(self, letter: str, rules: list[str], chemistry: Chemistry | None) -> None:
        whole_protein = f"-.{letter * 3}.-"
        peptide = Peptide.parse(whole_protein, "comet", fixed=rules, chemistry=chemistry)
        first, middle, last = peptide.residues
        self.inner = _Piece(middle.mass, letter + _spelt(middle.tags))
        self.n_term = [tag for tag in (*peptide.n_term, *first.tags) if tag not in middle.tags]
        self.c_term = [tag for tag in (*peptide.c_term, *last.tags) if tag not in middle.tags]


def _spelt(tags: Sequence[Tag]) -> str:
    return "".join(f"[{tag.proforma}]" for tag in tags)


def _terminal(tags_on: dict[_Piece, list[Tag]], pattern: str) -> set[_Piece]:
    """A terminal modification by itself or, if it needs a certain residue, with that residue."""
    alone = _Piece(0.0, "") if all(tags_on.values()) else None
    return {
        _Piece(
            (alone or on).mass + sum(tag.mass for tag in tags),
            pattern.format(tags=_spelt(tags), on=(alone or on).text),
        )
        for on, tags in tags_on.items()
        if tags
    }


class _Search:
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
