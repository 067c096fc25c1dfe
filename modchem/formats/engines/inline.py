"""Peptides with modifications written into them, as MS-GF+, Crux and libraries report them."""

from __future__ import annotations

import re

from modchem.errors import ModchemError
from modchem.formats.source import mass_text, shown
from modchem.search.stated import StatedMod

_FLANKED = re.compile(r"[^\d.]\.(.+)\.[^\d.]")
_PIECE = re.compile(
    r"(?P<residues>[A-Z]+)|(?P<masses>[+-]\d*\.?\d+)|(?P<symbol>[*#@^~$%!&+])|-(?=[A-Z])"
    r"|(?P<end>[-c])?n?\[(?:(?P<list>[-+\d.,]+)|(?P<name>(?:[^\[\]]|\[[^\[\]]*\])+))\]"
)


def inline_entries(peptide: str, line: int | None) -> tuple[str, list[tuple[int, StatedMod]]]:
    """The bare sequence, and each mass, name or symbol with its location; 0 is the N-terminus.

    >>> sequence, found = inline_entries("R.+144.102Q[Gln->pyro-Glu]M*T.D", None)
    >>> sequence, [(location, entry.mass or entry.label) for location, entry in found]
    ('QMT', [(0, '+144.102'), (1, 'Gln->pyro-Glu'), (2, '*')])
    """
    flanked = _FLANKED.fullmatch(peptide)
    text = flanked[1] if flanked else peptide
    sequence, found, position = "", [], 0
    while position < len(text):
        piece = _PIECE.match(text, position)
        if piece is None:
            raise ModchemError(f"cannot read the peptide {shown(peptide)}")
        position = piece.end()
        sequence += piece["residues"] or ""
        location = len(sequence) + bool(piece["end"] and sequence)
        if label := piece["name"] or piece["symbol"]:
            found.append((location, StatedMod(label, symbol=piece["symbol"], line=line)))
        for mass in filter(None, (piece["list"] or piece["masses"] or "").split(",")):
            found.append((location, StatedMod(mass=mass_text(mass), line=line)))
    return sequence, found
