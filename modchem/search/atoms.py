"""Which atoms a modification takes and brings, where residues are labelled."""

from __future__ import annotations

from collections import Counter

from modchem.chemistry import Formula
from modchem.chemistry.formula_text import split_atom


def is_isotope_label(formula: Formula | None) -> bool:
    """Whether it only swaps isotopes, as SILAC does, whatever it is called."""
    net: Counter[str] = Counter()
    for atom, count in formula.composition.items() if formula else ():
        net[split_atom(atom)[1]] += count
    return bool(net) and not any(net.values())
