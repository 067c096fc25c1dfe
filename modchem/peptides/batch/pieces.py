"""Find the stretches of a chunk of peptides that are not plain residues, and number them.

A *piece* is such a stretch with the residue it follows (at the start of a peptide, the residue
it precedes), and with a zero byte on each side where it touches an end of its peptide. So it
holds all that its meaning depends on: ``M[Oxidation]``, ``\\0_(ac)A``, ``K-[Amidated]\\0``.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

Bytes = NDArray[np.uint8]
Indices = NDArray[np.intp]
Integers = NDArray[np.int64]

LONGEST_PIECE = 128  # bytes; the text must be padded by as many

_WORD = np.dtype("<u8")
_EVERY_BYTE = np.uint64(0x0101010101010101)
_SLOT_BITS = 16
_MOST_PIECES = 50_000  # then the table starts afresh, which bounds its memory
# Odd multiples of 2**64 / the golden ratio, raised to a power each: the usual hash multipliers.
_MULTIPLIERS = np.array(
    [pow(0x9E3779B97F4A7C15, power + 1, 2**64) for power in range(LONGEST_PIECE // 8)], _WORD
)


def bracket_depths(data: bytes, text: Bytes) -> Bytes:
    """How many brackets are open after each byte. The length must be a multiple of 8."""
    steps = np.ones(len(text), np.uint8)
    for opener, closer in b"[]", b"()", b"{}":
        if opener in data:
            steps += (text == opener).view(np.uint8)
            steps -= (text == closer).view(np.uint8)
    # A multiplication gives the running sums inside each word, so only words need a cumsum.
    words = steps.view(_WORD)
    words *= _EVERY_BYTE
    words += np.uint64(0x0001020304050607)  # now every byte is 8 too high
    carried = words >> np.uint64(56)
    carried -= np.uint64(8)
    np.cumsum(carried, out=carried)
    carried &= np.uint64(0xFF)
    carried *= _EVERY_BYTE
    steps[8:] += carried[:-1].view(np.uint8)
    steps -= 8
    return steps


def find_pieces(data: bytes, text: Bytes, depths: Bytes) -> tuple[Indices, Indices]:
    """Where each piece starts, and its length. Two zero bytes must surround every peptide."""
    zero = text == 0
    marked = (text - np.uint8(ord("A")) >= 26) | (depths != 0)
    if b"." in data:  # flanking residues, as in K.PEPTIDE.R, are not plain residues
        dot = text == ord(".")
        marked[1:-1] |= (zero[:-2] & dot[2:]) | (dot[:-2] & zero[2:])
    np.greater(marked, zero, out=marked)
    edges = np.flatnonzero(marked[1:] != marked[:-1])
    starts, stops = edges[0::2].copy(), edges[1::2] + 1
    leading = np.flatnonzero(zero.take(starts))
    if leading.size:
        starts, stops = _with_first_residues(leading, starts, stops, zero)
    starts -= zero.take(starts - 1) > zero.take(starts)
    stops += zero.take(stops)
    return starts, stops - starts


def _with_first_residues(
    leading: Indices, starts: Indices, stops: Indices, zero: NDArray[np.bool_]
) -> tuple[Indices, Indices]:
    """Extend what leads a peptide over its first residue, and over that residue's own tags."""
    stops[leading] += ~zero.take(stops.take(leading))
    leading = leading[leading < len(starts) - 1]
    joined = leading[starts.take(leading + 1) < stops.take(leading)]
    if not joined.size:
        return starts, stops
    return np.delete(starts, joined + 1), np.delete(stops, joined)


class PieceTable:
    """The values of pieces, each worked out once. A hash finds them; their bytes confirm them."""

    def __init__(self, evaluate: Callable[[bytes], Sequence[int]], lanes: int) -> None:
        self._evaluate, self._lanes = evaluate, lanes
        self._reset(1)

    def _reset(self, width: int) -> None:
        size = _MOST_PIECES + 1  # row 0 is no piece: its length matches none
        self._width = width
        self._rows: dict[bytes, int] = {}
        self._slots = np.zeros(2**_SLOT_BITS, np.intp)
        self._words = np.zeros((size, width), _WORD)
        self._lengths = np.zeros(size, np.intp)
        self._values = np.zeros((self._lanes, size), np.int64)
        kept = np.arange(8 * width) < np.arange(8 * width + 1)[:, None]
        self._masks = (kept * np.uint8(0xFF)).view(_WORD)

    def values(self, text: bytes, starts: Indices, lengths: Indices) -> Integers:
        """One row for each lane, and one column for each piece."""
        if len(starts) > _MOST_PIECES // 2:
            half = len(starts) // 2
            parts = slice(half), slice(half, None)
            return np.hstack([self.values(text, starts[part], lengths[part]) for part in parts])
        # In words, and a power of two, for which numpy has faster copies.
        width = max(self._width, 1 << ((int(lengths.max()) - 1) // 8).bit_length())
        if width > self._width or len(self._rows) + len(starts) > _MOST_PIECES:
            self._reset(width)
        words = self._gather(text, starts, lengths)
        slots = (words @ _MULTIPLIERS[:width]).view(np.int64) + (lengths << 57)
        slots = (slots >> (64 - _SLOT_BITS)) & (2**_SLOT_BITS - 1)
        rows = self._slots.take(slots)
        missed = self._lengths.take(rows) != lengths
        missed[np.flatnonzero(self._words.take(rows, axis=0) != words) // width] = True
        if missed.any():
            at = np.flatnonzero(missed)
            spans = zip(starts[at].tolist(), lengths[at].tolist(), slots[at].tolist(), strict=True)
            rows[at] = [self._row(text[start : start + size], slot) for start, size, slot in spans]
        values: Integers = self._values.take(rows, axis=1)
        return values

    def _gather(self, text: bytes, starts: Indices, lengths: Indices) -> NDArray[np.uint64]:
        size = 8 * self._width
        windows = np.ndarray((len(text) - size + 1,), f"V{size}", text, strides=(1,))
        words: NDArray[np.uint64] = windows[starts].view(_WORD).reshape(-1, self._width)
        words &= self._masks.take(lengths, axis=0)
        return words

    def _row(self, piece: bytes, slot: int) -> int:
        row = self._rows.get(piece)
        if row is None:
            row = self._rows[piece] = len(self._rows) + 1
            self._words[row] = np.frombuffer(piece.ljust(8 * self._width, b"\0"), _WORD)
            self._lengths[row] = len(piece)
            self._values[:, row] = self._evaluate(piece)
            if not self._slots[slot]:
                self._slots[slot] = row
        return row
