"""Isoelectric point, hydropathy and isotope pattern."""

from __future__ import annotations

import dataclasses
import functools
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from modchem.chemistry import Chemistry, Formula, ModSite, Traits
from modchem.chemistry.residue_names import RESIDUES
from modchem.errors import ModchemError
from modchem.peptides.structure import Chain, Molecule
from modchem.search.spots import Spot, spot_at
from modchem.search.tags import Tag

_PH_MARGIN = 7  # the root lies within this of the pK values, for under 10**7 groups
_PH_PRECISION = 1e-9
_HYDROPATHY = {aa: float(row["hydropathy"]) for aa, row in RESIDUES.items() if row["hydropathy"]}


class Group(NamedTuple):
    """An ionisable group. A base is positive below its pK, and an acid negative above it."""

    pk: float
    is_base: bool


class Groups(NamedTuple):
    """A chain's ionisable groups: its termini's, and a count of each kind on its side chains."""

    n_term: Group | None
    sides: Counter[Group]
    c_term: Group | None


def side_groups(traits: Traits) -> Iterator[Group]:
    """The ionisable groups of a side chain."""
    if traits.pk_acid is not None:
        yield Group(traits.pk_acid, False)
    if traits.pk_base is not None:
        yield Group(traits.pk_base, True)


@functools.lru_cache(maxsize=16)
def overriding_sites(chemistry: Chemistry) -> Mapping[Formula, list[ModSite]]:
    """The configuration's sites that change a residue's traits, by what they add to it."""
    found: dict[Formula, list[ModSite]] = {}
    for modification in chemistry.modifications.values():
        for entry in modification.sites:
            if entry.formula and entry.overrides:
                found.setdefault(entry.formula, []).append(entry)
    return found


def _overridden(traits: Traits, tags: Iterable[Tag], spot: Spot, chemistry: Chemistry) -> Traits:
    """Among several tags, only what each one changes counts: a label undoes no acetylation."""
    changes: dict[str, Any] = {}
    for tag in tags:
        entries = overriding_sites(chemistry).get(tag.formula, ()) if tag.formula else ()
        fitting = [entry for entry in entries if spot.allows(entry.site)]
        # On a residue, a site that needs no terminus is the closer fit.
        for entry in sorted(fitting, key=lambda entry: entry.site.terminus is not None)[:1]:
            if spot.terminal or entry.site.residue or not entry.site.terminus:
                changes |= {k: v for k, v in entry.overrides.items() if v != getattr(traits, k)}
    return dataclasses.replace(traits, **changes) if changes else traits


def _traits(letter: str, chemistry: Chemistry) -> Traits:
    known = chemistry.amino_acids.get(letter)
    if known is None and letter in RESIDUES:  # J has the pK values of L
        known = chemistry.amino_acids.get(RESIDUES[letter]["pK as"])
    if known is None:
        raise ModchemError(f"the pI is unknown: the configuration has no pK values for {letter}")
    return known.traits


def ionisable_groups(chain: Chain, chemistry: Chemistry) -> Groups:
    """A chain's groups, as its modifications leave them. A gap has none known, and raises."""
    letters = chain.sequence
    traits = [_traits(letter, chemistry) for letter in letters]
    for index, residue in enumerate(chain.residues):
        if residue.tags:
            spot = spot_at(letters, index + 1)
            traits[index] = _overridden(traits[index], residue.tags, spot, chemistry)
    first = _overridden(traits[0], chain.n_term, spot_at(letters, 0), chemistry)
    last = _overridden(traits[-1], chain.c_term, spot_at(letters, len(letters) + 1), chemistry)
    return Groups(
        None if first.pk_n_term is None else Group(first.pk_n_term, True),
        Counter(group for own in traits for group in side_groups(own)),
        None if last.pk_c_term is None else Group(last.pk_c_term, False),
    )


def isoelectric_point(molecule: Molecule) -> float:
    """The pH at which the charge is zero, after Bjellqvist, Electrophoresis 14:1023 (1993)."""
    counts: Counter[Group] = Counter()
    for chain in molecule.chains:
        n_term, sides, c_term = ionisable_groups(chain, molecule.chemistry)
        counts.update([*sides.elements(), *filter(None, (n_term, c_term))])
    bases = sum(count for group, count in counts.items() if group.is_base)
    if bases in (0, counts.total()):
        lacking = "acidic" if bases else "basic"
        raise ModchemError(f"this peptide has no pI: it has no {lacking} group")
    # The charge is the number of bases, less the number of groups that have lost their proton.
    constants = [(10**-group.pk, count) for group, count in counts.items()]
    low, high = min(counts).pk - _PH_MARGIN, max(counts).pk + _PH_MARGIN
    while high - low > _PH_PRECISION:
        middle = (low + high) / 2
        protons = 10**-middle
        if sum([count * k / (k + protons) for k, count in constants]) < bases:
            low = middle
        else:
            high = middle
    return (low + high) / 2


def hydropathies(molecule: Molecule) -> list[float]:
    """Each residue's Kyte-Doolittle value. A letter that the scale lacks raises."""
    try:
        return [_HYDROPATHY[r.letter] for chain in molecule.chains for r in chain.residues]
    except KeyError as error:
        message = f"GRAVY is unknown: the Kyte-Doolittle scale has no value for {error.args[0]}"
        raise ModchemError(message) from None


def gravy(molecule: Molecule) -> float:
    """The mean of the `hydropathies`."""
    values = hydropathies(molecule)
    return math.fsum(values) / len(values)


class Peak(NamedTuple):
    """One peak of an isotope pattern: all the forms with one number of extra neutrons.

    Attributes:
        mz: Their mean m/z, or their mean mass if the molecule has no charge.
        abundance: Their share of the whole, from 0 to 1.
    """

    mz: float
    abundance: float


def isotope_peaks(formula: Formula, chemistry: Chemistry, threshold: float = 0.0) -> list[Peak]:
    """The neutral molecule's peaks of at least `threshold` times the tallest, lightest first."""
    from modchem.peptides.isotopes import isotope_distribution  # which needs numpy

    return list(map(Peak, *isotope_distribution(formula, chemistry.elements, threshold)))
