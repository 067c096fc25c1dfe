"""Modifications as users name them: a configuration id, a label, or ``NAME@SITES``."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from modchem.assignment import assign_formula
from modchem.chemistry import Chemistry, Formula, Modification, Site, parse_sites
from modchem.chemistry.residue_names import STANDARD_RESIDUES
from modchem.errors import ModchemError
from modchem.search.mods import SearchMod


class Spec(NamedTuple):
    """An id, a label or a mass, and the sites after its ``@``, if it has one."""

    what: str
    sites: tuple[Site, ...]


def read_spec(text: str) -> Spec:
    """Part ``TMT6plex@K,N-term`` into its modification and its sites."""
    what, at, where = (part.strip() for part in text.rpartition("@"))
    spec = Spec(what, parse_sites(where)) if at else Spec(where, ())
    if not spec.what:
        raise ModchemError(f"{text[:80]!r} names no modification; write NAME or NAME@SITES")
    if at and not spec.sites:
        raise ModchemError(f"{text[:80]!r} names no site after its @, as in TMT6plex@K,N-term")
    return spec


def split_specs(text: str) -> list[str]:
    """Part ``57.02@C,TMT6plex@K,N-term`` where a new modification starts."""
    pieces = re.split(r";|(?<=[A-Za-z)])\s*,(?=[^,@;]*@)", text)
    return [piece.strip() for piece in pieces if piece.strip()]


def spread(sites: Iterable[Site], letters: Iterable[str] = STANDARD_RESIDUES) -> Iterator[Site]:
    """The sites, with "anywhere" spelt out as each of these residues."""
    for site in sites:
        yield from map(Site, letters) if site == Site() else [site]


def configured_mods(
    defined: Modification,
    chemistry: Chemistry,
    *,
    fixed: bool,
    residues: Mapping[str, Formula],
    sites: Iterable[Site] = (),
    swap: tuple[str, str] | None = None,
) -> Iterator[SearchMod]:
    """A definition of the configuration, one site at a time.

    `residues` are those that ``*`` and a label such as N-15 apply to. `sites` stand in for the
    definition's own. `swap` is the search's label of all residues, which some definitions follow.
    """
    formulas = {entry.site: entry.formula for entry in defined.sites}
    if defined.swap:
        formulas = {Site(code): f.relabel(*defined.swap) - f for code, f in residues.items()}
    for given in sites or formulas:
        formula = formulas.get(given, defined.formula)
        if formula is None:
            raise ModchemError(f"it has no formula for {given}")
        if swap and defined.use_metabolic_isotope:
            formula = formula.relabel(*swap)
        for site in spread([given], residues) if formula else ():
            names = tuple(filter(None, (defined.id, defined.name, defined.abbrev)))
            found = assign_formula(formula, (site,), names, chemistry)
            yield SearchMod(
                found.unimod.name if found.unimod else defined.name,
                formula.mono_mass,
                (site,),
                fixed,
                formula,
                found,
                marked_metabolic=defined.metabolic,
                relabels=bool(defined.swap),
                label=defined.id,
            )
