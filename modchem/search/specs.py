"""Modifications as users name them: a configuration id, a label, or ``NAME@SITES``."""

from __future__ import annotations

import functools
import itertools
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from modchem.assignment import assign, assign_formula
from modchem.chemistry import Chemistry, Modification, Site, parse_sites
from modchem.chemistry.printed_mass import read_mass
from modchem.chemistry.residue_names import STANDARD_RESIDUES
from modchem.chemistry.sites import meets
from modchem.errors import ModchemError
from modchem.files.delimited import number_text
from modchem.limits import MAX_SEARCH_CYCLES
from modchem.search.atoms import residue_formulas
from modchem.search.identify import tag_for_mass
from modchem.search.mods import SearchMod
from modchem.search.proforma_tags import proforma_tag
from modchem.search.spots import spot_of
from modchem.search.stacking import compete
from modchem.search.stated import StatedMod
from modchem.search.tags import assigned_tag, formula_tag, same_modification

_assign_formula = functools.lru_cache(maxsize=1024)(assign_formula)  # N-15 asks for every residue


def read_spec(text: str) -> StatedMod:
    """Part ``TMT6plex@K,N-term`` into its sites, and its id, label or mass."""
    what, at, where = (part.strip() for part in text.rpartition("@"))
    what, sites = (what, parse_sites(where)) if at else (where, ())
    if not what:
        raise ModchemError(f"{text[:80]!r} names no modification; write NAME or NAME@SITES")
    if at and not sites:
        raise ModchemError(f"{text[:80]!r} names no site after its @, as in TMT6plex@K,N-term")
    mass = number_text(what)
    return StatedMod(None if mass else what, mass, sites)


def split_specs(text: str) -> list[str]:
    """Part ``57.02@C,TMT6plex@K,N-term`` where a new modification starts."""
    pieces = re.split(r";|(?<=[A-Za-z)])\s*,(?=[^,@;]*@)", text)
    return [piece.strip() for piece in pieces if piece.strip()]


def spread(sites: Iterable[Site], letters: Iterable[str] = STANDARD_RESIDUES) -> Iterator[Site]:
    """The sites, with "anywhere" spelt out as each of these residues."""
    for site in sites:
        yield from map(Site, letters) if site == Site() else [site]


def each_cycle(fixed: Iterable[str], chemistry: Chemistry) -> Iterator[tuple[str, list[str]]]:
    """The name and the fixed modifications of each search that cyclic ones among these make."""
    options: list[list[tuple[str, tuple[str, ...]]]] = []
    for text in fixed:
        cycles = chemistry.modifications[text].cycles if text in chemistry.modifications else ()
        options.append([(f"{text} cycle {c.number}", c.mods) for c in cycles] or [("", (text,))])
    if math.prod(map(len, options)) > MAX_SEARCH_CYCLES:
        raise ModchemError(f"these make more than the limit of {MAX_SEARCH_CYCLES:,} cycles")
    for choice in itertools.product(*options):
        name = ", ".join(name for name, _ in choice if name)
        yield name, list(dict.fromkeys(text for _, texts in choice for text in texts))


def configured_mods(
    defined: Modification,
    chemistry: Chemistry,
    *,
    fixed: bool,
    sites: Iterable[Site] = (),
    letters: Iterable[str] = (),
) -> Iterator[SearchMod]:
    """A definition of the configuration, one site at a time.

    `sites` stand in for its own. `letters` are the residues that ``*`` means, if not all.
    """
    residues = residue_formulas(chemistry)
    formulas = {entry.site: entry.formula for entry in defined.sites}
    names = tuple(filter(None, (defined.id, defined.name, defined.abbrev)))
    for given in sites or ([Site()] if defined.swap else formulas):
        for site in spread([given], letters or residues):
            formula = formulas.get(given, defined.formula)
            if defined.swap and site.residue and site.residue in residues:
                formula = residues[site.residue].relabel(*defined.swap) - residues[site.residue]
            if formula is None:
                raise ModchemError(f"it has no formula for {given}")
            found = _assign_formula(formula, (site,), names, chemistry)
            name = found.unimod.name if found.unimod else defined.name
            tag = formula_tag(formula, chemistry, name, found)
            tag = replace(tag, name=name, label=defined.id, fixed=fixed)
            yield SearchMod(tag, (site,), fixed, defined=defined)


def refuse_clashing_definitions(fixed: Sequence[Modification], chemistry: Chemistry) -> None:
    """Raise `ModchemError` for a choice of fixed definitions that Spectrum Mill would refuse."""
    for one, other in itertools.permutations(fixed, 2):
        if one.swap and (other.swap or other.metabolic):
            raise ModchemError(
                f'"{one.id}" and "{other.id}" are both fixed metabolic labels; choose one'
            )
    taken = [
        (mod.id, site)
        for mod in fixed
        for site in spread((entry.site for entry in mod.sites), chemistry.amino_acids)
        if not mod.swap
    ]
    for (first, here), (second, there) in itertools.combinations(taken, 2):
        if first != second and meets(here, there):
            raise ModchemError(
                f'"{first}" and "{second}" are both fixed on {here}, and a site takes only one; '
                "choose one, or define a modification that is their sum"
            )


def fixed_mods(
    specs: Sequence[str], declared: Iterable[SearchMod], chemistry: Chemistry
) -> list[SearchMod]:
    """The fixed modifications of a peptide. `specs` overrule what its search `declared`."""
    ids = dict.fromkeys(spec for spec in specs if spec in chemistry.modifications)
    definitions = [_fixable(chemistry.modifications[key]) for key in ids]
    refuse_clashing_definitions(definitions, chemistry)
    chosen = [mod for one in definitions for mod in configured_mods(one, chemistry, fixed=True)]
    chosen += [mod for spec in specs if spec not in ids for mod in _fixed_by_name(spec, chemistry)]
    _refuse_clashes(itertools.combinations(chosen, 2))

    own = [mod.on(site) for mod in declared for site in spread(mod.sites)]
    own = [mod for mod in own if not any(m.site == mod.site and _clash(m, mod) for m in chosen)]
    # Engines add the mass of a protein's terminus to that of a peptide's.
    _refuse_clashes(pair for pair in itertools.combinations(own, 2) if pair[0].site == pair[1].site)
    return chosen + own


def _fixable(mod: Modification) -> Modification:
    if mod.type == "variable":
        raise ModchemError(
            f'the configuration has "{mod.id}" as a variable modification only; '
            f"to fix it anyway, give its site, as in {mod.id}@{mod.sites[0].site}"
        )
    if mod.cycles:
        ids = ", ".join(name for cycle in mod.cycles for name in cycle.mods)
        raise ModchemError(f'"{mod.id}" is cyclic; choose the modification of one cycle: {ids}')
    return mod


def _fixed_by_name(text: str, chemistry: Chemistry) -> list[SearchMod]:
    """``Acetyl@K``, ``42.010565@N-term``, or a label that holds its sites: ``Acetyl (K)``."""
    try:
        stated = read_spec(text)
        defined = chemistry.modifications.get(stated.label or "")
        if defined and defined.formula:
            return list(configured_mods(defined, chemistry, fixed=True, sites=stated.sites))
        sites = stated.sites or assign(stated.label, chemistry=chemistry).sites
        if not sites:
            raise ModchemError("give a modification and its sites, as in TMT6plex@K,N-term")
        everywhere = spread(sites, residue_formulas(chemistry))
        return [_fixed_on(site, stated, chemistry) for site in everywhere]
    except ModchemError as error:
        raise ModchemError(f'fixed modification "{text[:80]}": {error.message}') from None


def _fixed_on(site: Site, stated: StatedMod, chemistry: Chemistry) -> SearchMod:
    label = stated.label or stated.mass or ""
    if mass := read_mass(stated.mass):
        tag = tag_for_mass(mass, spot_of(site), chemistry)
    else:
        verdict = assign(label, residues=site, chemistry=chemistry)
        tag = assigned_tag(verdict, chemistry) or proforma_tag(label, site, chemistry)
    if tag.link:
        raise ModchemError("a fixed modification cannot be in a cross-link or group")
    return SearchMod(replace(tag, label=label, fixed=True), (site,), True, by_mass=bool(mass))


def _clash(one: SearchMod, other: SearchMod) -> bool:
    """A site takes one reagent, one isotope label, and its share of a label of all residues."""
    return compete(one, other) and not same_modification(one.tag, other.tag)


def _refuse_clashes(pairs: Iterable[tuple[SearchMod, SearchMod]]) -> None:
    for one, other in pairs:
        if _clash(one, other):
            raise ModchemError(
                f"two fixed modifications on {other.site}: {one.name} and {other.name}; keep one"
            )
