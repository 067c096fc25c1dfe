"""What happens where two modifications meet, by each engine's rule."""

from __future__ import annotations

from collections import Counter

from modchem.chemistry import Chemistry, Formula, Site
from modchem.chemistry.formula_text import split_atom
from modchem.formats.export.job import Mod
from modchem.formats.model import Stacking
from modchem.formats.sites import end_of

_RING_CLOSURES = ("N H3", "H2 O")  # what a residue loses as it cyclises at the N-terminus


def is_isotope_label(formula: Formula | None) -> bool:
    """Whether it only swaps isotopes, as SILAC does, and so leaves the site free to react."""
    net: Counter[str] = Counter()
    for atom, count in formula.composition.items() if formula else ():
        net[split_atom(atom)[1]] += count
    return bool(net) and not any(net.values())


def meets(one: Site, other: Site) -> bool:
    """Whether they can be the same residue or the same terminus."""
    if one.terminus and other.terminus:
        open_ended = None in (one.residue, other.residue)
        return end_of(one) == end_of(other) and (open_ended or one.residue == other.residue)
    return one.residue == other.residue


def covers(fixed: Site, site: Site) -> bool:
    """Whether a modification fixed on one is present wherever the other occurs."""
    if not meets(fixed, site) or fixed.residue not in (None, site.residue):
        return False
    return fixed.terminus in (None, site.terminus) or bool(
        site.terminus and fixed.terminus and not fixed.terminus.is_protein
    )


def displaces(rule: Stacking, mod: Mod, fixed: Mod, chemistry: Chemistry) -> bool:
    """Whether `mod` takes the place of `fixed`. Each has one site, and the two meet."""
    (site,), (taken,) = mod.sites, fixed.sites
    if rule is Stacking.ADDS:
        return False
    if rule is Stacking.ONE_PER_SLOT:
        return site.residue == taken.residue
    if taken.terminus and not site.terminus:  # a side chain, beside a modified terminus
        return False
    if rule is Stacking.REPLACES:
        return True
    if rule is Stacking.UNLESS_METABOLIC:
        return not fixed.metabolic
    if mod.metabolic or fixed.metabolic:
        return False
    if site.terminus and not taken.terminus:
        # Ammonia loss leaves the side chain's group alone; Pyro-carbamidomethyl includes it.
        losses = (chemistry.formula(text).mono_mass for text in _RING_CLOSURES)
        return any(abs(fixed.mass - loss - mod.mass) < 0.01 for loss in losses)
    return True
