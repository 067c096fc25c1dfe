"""Add up a quantity over the bytes of many peptide strings at once.

Nothing here knows a notation or any chemistry. What each letter and each piece adds is learnt
by measuring a short peptide that holds it with the ordinary parser, so the two cannot disagree.
The low bits of a sum count the bytes that nothing has accounted for; a row where they are not
zero is left to the parser.
"""

from __future__ import annotations

import string
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from modchem.peptides.batch.pieces import (
    LONGEST_PIECE,
    Bytes,
    Indices,
    Integers,
    PieceTable,
    bracket_depths,
    find_pieces,
)

Probe = Callable[[str], Sequence[int] | None]

# With two zero bytes between peptides, no pair of bytes spans two peptides, and exactly one
# pair for each has a zero as its second byte. So bytes can be looked up two at a time.
SEPARATOR = "\0\0"
_PAIR = np.dtype("<u2")
_FILLER = "GG"  # stands for the rest of the peptide around a piece


class Summer:
    """Sums what `probe` measures: `lanes` integers, or None for text that needs the parser.

    Rows of ``2**count_bits`` bytes or more need the parser too, so that no sum overflows.
    """

    def __init__(self, probe: Probe, lanes: int, count_bits: int) -> None:
        self._probe, self._lanes, self._count_bits = probe, lanes, count_bits
        self._middle, self._first, self._last = np.zeros((3, lanes, 256), np.int64)
        self._middle[0, 1:] = 1
        self._constant = np.zeros(lanes, np.int64)
        self._learn_letters()
        self._pairs = (self._middle[:, :, None] + self._middle[:, None, :]).reshape(lanes, -1)
        self._ends_matter = bool(self._first.any() or self._last.any())

    def _measure(self, text: str) -> Integers | None:
        measured = self._probe(text)
        if measured is None:
            return None
        return np.array([measured[0] << self._count_bits, *measured[1:]], np.int64)

    def _learn_letters(self) -> None:
        bare = self._measure(2 * _FILLER)
        if bare is None:
            return
        for letter in string.ascii_uppercase:
            texts = _FILLER + letter + _FILLER, letter + 2 * _FILLER, 2 * _FILLER + letter
            middle, first, last = map(self._measure, texts)
            if middle is not None and first is not None and last is not None:
                self._middle[:, ord(letter)] = middle - bare
                self._first[:, ord(letter)] = first - middle
                self._last[:, ord(letter)] = last - middle
        self._constant = bare - self._middle[:, list(2 * _FILLER.encode())].sum(axis=1)

    def piece_table(self) -> PieceTable:
        return PieceTable(self._correction, self._lanes)

    def _correction(self, piece: bytes) -> list[int]:
        """What a piece adds, beyond what its bytes were counted as."""
        before = b"" if piece[0] == 0 else _FILLER.encode()
        after = b"" if piece[-1] == 0 else _FILLER.encode()
        text = before + piece.strip(b"\0") + after
        measured = self._measure(text.decode(errors="replace"))
        if measured is None:
            return [0] * self._lanes
        counted = self._middle[:, list(text)].sum(axis=1) + self._constant
        counted += self._first[:, text[0]] + self._last[:, text[-1]]
        return [int(value) for value in measured - counted]

    def sums(
        self, joined: str, count: int, table: PieceTable
    ) -> tuple[Integers, NDArray[np.bool_]] | None:
        """The sums (lanes by rows) of `count` joined rows, and which rows need the parser.

        None if a row holds a zero byte of its own.
        """
        padding = LONGEST_PIECE + 8
        data = (SEPARATOR + joined).encode(errors="replace")
        size = len(data)
        data += bytes(padding - size % 8)
        text = np.frombuffer(data, np.uint8)
        if np.count_nonzero(text) != size - 2 * count:
            return None
        pairs = text[: size + 2 - size % 2].view(_PAIR)
        ends = np.flatnonzero(pairs < 256)  # the first is the separator before the first row
        addends = self._pairs.take(pairs, axis=1, mode="clip")
        if text.max() > ord("Z") or (text - np.uint8(1)).min() < ord("A") - 1:
            self._add_pieces(addends, data, text, ends, table)
        running = np.cumsum(addends, axis=1, out=addends).take(ends, axis=1)
        return self._finish(running[:, 1:] - running[:, :-1], text, ends)

    def _add_pieces(
        self, addends: Integers, data: bytes, text: Bytes, ends: Indices, table: PieceTable
    ) -> None:
        depths = bracket_depths(data, text)
        open_at_end = depths.take(2 * ends + 1)
        if open_at_end.any():  # a row's unmatched bracket must not reach into the next rows
            depths[2 : 2 * ends[-1] + 2] -= np.repeat(open_at_end[:-1], 2 * np.diff(ends))
        starts, lengths = find_pieces(data, text, depths)
        if starts.size and lengths.max() > LONGEST_PIECE:
            kept = lengths <= LONGEST_PIECE
            starts, lengths = starts[kept], lengths[kept]
        if starts.size:
            at = (starts + 1) >> 1
            for lane, values in zip(addends, table.values(data, starts, lengths), strict=True):
                lane[at] += values

    def _finish(
        self, sums: Integers, text: Bytes, ends: Indices
    ) -> tuple[Integers, NDArray[np.bool_]]:
        pair_counts = ends[1:] - ends[:-1]
        unread = (sums[0] & (2**self._count_bits - 1)) != 0
        unread |= (pair_counts < 2) | (pair_counts >= 2 ** (self._count_bits - 1))
        sums += self._constant[:, None]
        if self._ends_matter:
            first, last = 2 * ends[:-1] + 2, 2 * ends[1:]
            first += text.take(first) == 0
            last -= text.take(last) == 0
            sums += self._first.take(text.take(first), axis=1)
            sums += self._last.take(text.take(last), axis=1)
        sums[0] >>= self._count_bits
        return sums, unread
