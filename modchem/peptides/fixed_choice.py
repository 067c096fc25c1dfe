"""Which modifications are fixed: those that the caller names, and then the search's own."""

from __future__ import annotations

import itertools
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from modchem.assignment import assign
from modchem.chemistry import Chemistry, Formula, Modification, Site
from modchem.chemistry.printed_mass import NUMBER
from modchem.chemistry.sites import meets
from modchem.errors import ModchemError
from modchem.peptides.declared import tag_of
from modchem.peptides.residues import plain_residues
from modchem.search.forms import FormMaker
from modchem.search.identify import tag_for_mass
from modchem.search.mods import SearchMod
from modchem.search.proforma_tags import proforma_tag
from modchem.search.specs import configured_mods, read_spec, spread
from modchem.search.spots import spot_of
from modchem.search.tags import assigned_tag, same_modification

#: By their unlabelled formula, the modifications that follow a label of all residues.
Relabelled = dict[Formula, SearchMod]


def choose_fixed(
    specs: Sequence[str], declared: Iterable[SearchMod], chemistry: Chemistry
) -> tuple[list[SearchMod], Relabelled]:
    """The fixed modifications, each with one site. `specs` overrule what the search `declared`."""
    ids = dict.fromkeys(spec for spec in specs if spec in chemistry.modifications)
    definitions = [_fixable(chemistry.modifications[key]) for key in ids]
    label = FormMaker(definitions, chemistry).relabelling  # refuses what a search would
    swap = label.swap if label else None
    residues = {letter: residue.bare for letter, residue in plain_residues(chemistry).items()}
    relabelled = dict(_following_the_label(swap, chemistry)) if swap else {}

    chosen: list[SearchMod] = []
    for defined in definitions:
        chosen += configured_mods(defined, chemistry, fixed=True, residues=residues, swap=swap)
    for spec in specs:
        if spec not in ids:
            chosen += (_relabel(mod, relabelled) for mod in _named(spec, residues, chemistry))
    _refuse_clashes(chosen, _share_a_place, chemistry)

    taken = {(mod.sites[0], mod.metabolic, mod.relabels) for mod in chosen}
    own = [
        _relabel(replace(mod, sites=(site,)), relabelled)
        for mod in declared
        for site in spread(mod.sites, residues)
        if (site, mod.metabolic, mod.relabels) not in taken
    ]
    _refuse_clashes(own, operator.eq, chemistry)  # engines add a protein's terminus to a peptide's
    return [*chosen, *own], relabelled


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


def _following_the_label(
    swap: tuple[str, str], chemistry: Chemistry
) -> Iterator[tuple[Formula, SearchMod]]:
    """Under N-15, pyro-Glu loses 15NH3: the configuration marks such mods useMetabolicIsotope."""
    for mod in chemistry.modifications.values():
        sites = tuple(entry.site for entry in mod.sites)
        for entry in mod.sites if mod.use_metabolic_isotope else ():
            if (light := entry.formula) and (heavy := light.relabel(*swap)) != light:
                yield light, SearchMod(mod.name, heavy.mono_mass, sites, False, heavy)


def _relabel(mod: SearchMod, relabelled: Relabelled) -> SearchMod:
    heavy = relabelled.get(mod.formula) if mod.formula else None
    if heavy and spot_of(mod.sites[0]).allows_any(heavy.sites):
        return replace(heavy, sites=mod.sites, fixed=True)
    return mod


def _named(text: str, letters: Iterable[str], chemistry: Chemistry) -> list[SearchMod]:
    """``Acetyl@K``, ``42.010565@N-term``, or a label that holds its sites: ``Acetyl (K)``."""
    try:
        what, sites = read_spec(text)
        sites = sites or assign(what, chemistry=chemistry).sites
        if not sites:
            raise ModchemError("give a modification and its sites, as in TMT6plex@K,N-term")
        return [_on_site(what, site, chemistry) for site in spread(sites, letters)]
    except ModchemError as error:
        raise ModchemError(f'fixed modification "{text[:80]}": {error.message}') from None


def _on_site(what: str, site: Site, chemistry: Chemistry) -> SearchMod:
    if NUMBER.fullmatch(what):
        tag = tag_for_mass(what, spot_of(site), chemistry)
    else:
        verdict = assign(what, residues=site, chemistry=chemistry)
        tag = assigned_tag(verdict, chemistry) or proforma_tag(what, site, chemistry)
    if tag.link:
        raise ModchemError("a fixed modification cannot be in a cross-link or group")
    return SearchMod(tag.name, tag.mass, (site,), True, tag.formula, tag.assignment, label=what)


def _share_a_place(one: Site, other: Site) -> bool:
    """A terminus and the residue beside it are two places."""
    return meets(one, other) and bool(one.terminus) == bool(other.terminus)


def _refuse_clashes(
    mods: Sequence[SearchMod], share: Callable[[Site, Site], bool], chemistry: Chemistry
) -> None:
    """A site takes one reagent, one isotope label, and its share of a label of all residues."""
    for one, other in itertools.combinations(dict.fromkeys(mods), 2):
        same_kind = (one.metabolic, one.relabels) == (other.metabolic, other.relabels)
        if same_kind and share(one.sites[0], other.sites[0]):
            first, second = tag_of(one, chemistry), tag_of(other, chemistry)
            if not same_modification(first, second):
                raise ModchemError(
                    f"two fixed modifications on {other.sites[0]}: {first.name} and "
                    f"{second.name}; keep one"
                )
