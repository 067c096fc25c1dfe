"""Stacking: what happens where a variable modification meets a fixed one on the same site."""

from __future__ import annotations

import enum
from collections.abc import Iterable
from typing import TYPE_CHECKING

from modchem.chemistry.sites import covers

if TYPE_CHECKING:
    from modchem.chemistry import Chemistry, Site
    from modchem.search.mods import SearchMod


class Stacking(enum.Enum):
    """What a variable modification does to a fixed one on the same site."""

    ADDS = enum.auto()  # its mass is added to the fixed mass
    ONE_PER_SLOT = enum.auto()  # each residue, and each terminus, holds one mass
    BY_CHEMISTRY = enum.auto()  # it takes the other's place, unless one is an isotope label
    UNLESS_METABOLIC = enum.auto()  # as ONE_PER_SLOT, but a fixed isotope label stays
    REPLACES = enum.auto()  # it always takes the other's place


#: Each engine's rule, by its name in lower case without punctuation. Other engines, and formats
#: that only describe a search, go by chemistry.
ENGINE_RULES = {
    "comet": Stacking.ADDS,
    "crux": Stacking.ADDS,
    "diann": Stacking.ADDS,
    "fragpipe": Stacking.ADDS,
    "maxquant": Stacking.ADDS,
    "msfragger": Stacking.ADDS,
    "msgf": Stacking.ADDS,
    "sequest": Stacking.ADDS,
    "tide": Stacking.ADDS,
    "xtandem": Stacking.ADDS,
    "sage": Stacking.ONE_PER_SLOT,
    "smconfig": Stacking.UNLESS_METABOLIC,
    "spectrummill": Stacking.UNLESS_METABOLIC,
    "mascot": Stacking.REPLACES,
    "omssa": Stacking.REPLACES,
}

_RING_CLOSURES = ("N H3", "H2 O")  # what a residue loses as it cyclises at the N-terminus
_SAME_MASS = 0.01  # Da


def stacking_of(engine: str, otherwise: Stacking = Stacking.BY_CHEMISTRY) -> Stacking:
    """An engine's rule, from any name that starts with its own: ``MS-GF+``, ``crux-results``."""
    folded = "".join(filter(str.isalpha, engine)).lower()
    return next((rule for name, rule in ENGINE_RULES.items() if folded.startswith(name)), otherwise)


def stacking_among(programs: Iterable[str]) -> Stacking:
    """The rule of the engines among a file's programs; chemistry, if they have several or none."""
    rules = set(map(stacking_of, programs)) - {Stacking.BY_CHEMISTRY}
    return rules.pop() if len(rules) == 1 else Stacking.BY_CHEMISTRY


def displaces(rule: Stacking, mod: SearchMod, fixed: SearchMod, chemistry: Chemistry) -> bool:
    """Whether `mod` takes the place of `fixed`. Each has one site, and the two meet."""
    (site,), (taken,) = mod.sites, fixed.sites
    if rule is Stacking.ADDS:
        return False
    if rule is Stacking.ONE_PER_SLOT:  # Sage holds N-terminal Q's mass on Q, not on the terminus
        return site.residue == taken.residue
    if rule is Stacking.UNLESS_METABOLIC:  # Spectrum Mill's pyro-Glu peptides keep their TMT
        return site.residue == taken.residue and not fixed.metabolic
    if taken.terminus and not site.terminus:  # a side chain, beside a modified terminus
        return False
    if rule is Stacking.REPLACES:
        return True
    if (
        mod.metabolic or mod.includes_label
    ) and fixed.metabolic:  # Lys8 stands in for Lys4, but not for N-15
        return not (mod.relabels or fixed.relabels)
    if mod.metabolic or fixed.metabolic:  # GG on Lys8 weighs 114 + 8
        return False
    if site.residue == "M" and taken.terminus and _loses_methionine(mod, chemistry):
        return False  # the second residue's amine takes the TMT
    if site.terminus and not taken.terminus:
        # Ammonia loss leaves the side chain's group alone; Pyro-carbamidomethyl includes it.
        losses = (chemistry.formula(text).mono_mass for text in _RING_CLOSURES)
        return any(abs(fixed.mass - loss - mod.mass) < _SAME_MASS for loss in losses)
    return True  # acetylated lysine carries no TMT


def _loses_methionine(mod: SearchMod, chemistry: Chemistry) -> bool:
    return abs(mod.mass + chemistry.amino_acids["M"].formula.mono_mass) < _SAME_MASS


def beneath(site: Site, fixed: Iterable[SearchMod]) -> list[SearchMod]:
    """The fixed reagents that a mass on `site` is added to: TMT, under Comet's -187.15 on K."""
    return [m for m in fixed if not m.metabolic and any(covers(taken, site) for taken in m.sites)]
