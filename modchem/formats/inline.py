"""Peptides with mass shifts written into them, as MS-GF+ and Crux report them."""

from __future__ import annotations

import re

from modchem.errors import ModchemError
from modchem.formats.source import mass_text, shown

_FLANKED = re.compile(r"[^\d.]\.(.+)\.[^\d.]")
_PIECE = re.compile(
    r"(?P<residues>[A-Z]+)|(?P<bare>[+-]\d*\.?\d+)|(?P<end>[-c])?n?\[(?P<list>[-+\d.,]+)\]"
    r"|-(?=[A-Z])"
)


def inline_shifts(peptide: str) -> tuple[str, list[tuple[int, str]]]:
    """The bare sequence, and each shift with its location; 0 is the N-terminus.

    >>> inline_shifts("R.+144.102Q-17.027PT.D")
    ('QPT', [(0, '+144.102'), (1, '-17.027')])
    """
    flanked = _FLANKED.fullmatch(peptide)
    text = flanked[1] if flanked else peptide
    sequence, shifts, position = "", [], 0
    while position < len(text):
        piece = _PIECE.match(text, position)
        if piece is None:
            raise ModchemError(f"cannot read the peptide {shown(peptide)}")
        position = piece.end()
        sequence += piece["residues"] or ""
        location = len(sequence) + bool(piece["end"] and sequence)
        for mass in filter(None, (piece["list"] or piece["bare"] or "").split(",")):
            shifts.append((location, mass_text(mass)))
    return sequence, shifts
