"""What a row may carry unseen: the common modifications, and those of the configuration."""

from __future__ import annotations

import functools
from collections.abc import Iterator, Mapping

from modchem.assignment import assign
from modchem.assignment.catalogue import EVER_FIXED, catalogue_of
from modchem.chemistry import Chemistry, Formula, Site
from modchem.chemistry.residue_names import STANDARD_RESIDUES
from modchem.chemistry.sites import C_TERM, N_TERM
from modchem.ontology import load_ontology
from modchem.search.atoms import is_isotope_label
from modchem.search.specs import spread

TERMINI = (N_TERM, C_TERM)
SITES = (*map(Site, STANDARD_RESIDUES), *TERMINI)


@functools.cache
def usually_fixed(site: Site) -> Mapping[str, Formula]:
    """What searches commonly fix on a site, by name."""
    if site not in SITES:
        return {}
    meanings = catalogue_of(load_ontology()).common_on((site,), EVER_FIXED)
    return {meaning.name: meaning.formula for meaning in meanings}


def configured(chemistry: Chemistry, *, fixed: bool) -> Iterator[tuple[str, Site, Formula]]:
    """Each definition's id, with each site and its formula. `fixed` keeps what can be fixed."""
    for mod in chemistry.modifications.values():
        if mod.cycles or (fixed and mod.type == "variable"):
            continue
        for entry in mod.sites:
            if entry.formula:
                yield from ((mod.id, site, entry.formula) for site in spread([entry.site]))


@functools.lru_cache(maxsize=256)
def may_be_fixed(site: Site, chemistry: Chemistry) -> Mapping[str, Formula]:
    """What may be fixed on a site, with one name for each formula."""
    common = {formula: name for name, formula in usually_fixed(site).items()}
    own: dict[Formula, str] = {}
    for name, where, formula in configured(chemistry, fixed=True):
        if where == site and formula not in own:
            own[formula] = name
    for formula in common.keys() & own.keys():
        # TMT10 is Unimod's TMT6plex, but a laboratory's isomer of Propionyl keeps its name.
        meant = assign(own[formula], residues=site, chemistry=chemistry).name
        if meant in (None, common[formula]):
            own[formula] = common[formula]
    return {name: formula.on(chemistry.elements) for formula, name in (common | own).items()}


@functools.lru_cache(maxsize=8)
def fixable_sites(chemistry: Chemistry) -> list[Site]:
    """Each residue and terminus, and such as ``N-term:Q`` where the configuration fixes one."""
    own = (site for _, site, _ in configured(chemistry, fixed=True))
    certain = (site for site in own if not (site.terminus and site.terminus.is_protein))
    return list(dict.fromkeys((*SITES, *certain)))


def cell_labels(chemistry: Chemistry) -> list[str]:
    """The ids of the labels that every residue takes, such as N-15."""
    return [mod.id for mod in chemistry.modifications.values() if mod.swap]


@functools.lru_cache(maxsize=256)
def isotope_labels(site: Site, chemistry: Chemistry) -> list[str]:
    """The names of the labels that a site may have, one for each formula."""
    common = {one.formula: one.name for one in catalogue_of(load_ontology()).common_on((site,))}
    own = {f: name for name, where, f in configured(chemistry, fixed=False) if where == site}
    return [name for formula, name in (own | common).items() if is_isotope_label(formula)]


def is_often_labelled(site: Site) -> bool:
    """True of K and R, which SILAC labels."""
    return any(map(is_isotope_label, usually_fixed(site).values()))
