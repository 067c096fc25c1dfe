"""The modifications that are written into a peptide of a spectral library, or of mzTab."""

from __future__ import annotations

from modchem.formats.source import mass_text
from modchem.peptides.notations.dialects import Dialect, TagKind
from modchem.peptides.notations.engine_syntax import read_draft
from modchem.search.stated import StatedMod

_DELTAS = Dialect(
    integers=TagKind.DELTA, decimals=TagKind.DELTA, bare_numbers=True, n_marks="n", c_marks="c-"
)


def inline_entries(
    peptide: str, line: int | None, dialect: Dialect = _DELTAS
) -> tuple[str, list[tuple[int, StatedMod]]]:
    """The bare sequence, and each mass, name or symbol with its location; 0 is the N-terminus.

    >>> sequence, found = inline_entries("R.+144.102Q[Gln->pyro-Glu]M*T.D", None)
    >>> sequence, [(location, entry.mass or entry.label) for location, entry in found]
    ('QMT', [(0, '+144.102'), (1, 'Gln->pyro-Glu'), (2, '*')])
    """
    draft, found = read_draft(peptide, dialect), []
    for location, tags in draft.tags.items():
        for kind, text, _, _ in tags:
            if kind is TagKind.DELTA:
                entry = StatedMod(mass=mass_text(text), line=line)
            elif kind is TagKind.TOTAL:  # `assign` knows what C[160] and n[43] weigh
                entry = StatedMod(f"{f'n{draft.letters}c'[location]}[{text}]", line=line)
            else:
                entry = StatedMod(text, symbol=text if kind is TagKind.SYMBOL else None, line=line)
            found.append((location, entry))
    return draft.letters, found
