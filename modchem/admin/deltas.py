"""What checks and edits need to know about a delta: its words, its records, its isotopes."""

from __future__ import annotations

import functools
from collections.abc import Iterable

from modchem.chemistry import Chemistry, Formula, Modification, Site
from modchem.chemistry.formula_text import split_atom
from modchem.chemistry.sites import covers, same_end
from modchem.errors import ModchemError
from modchem.ontology import Ontology, Term, load_ontology

#: What a modification does on each site: a delta, or an atom and the isotope that replaces it.
Effect = dict[Site, Formula | tuple[str, str]]


def effect_of(mod: Modification) -> Effect:
    """What `mod` does on each site where it does anything. Empty for a cyclic modification."""
    if mod.swap:
        return {entry.site: mod.swap for entry in mod.sites}
    return {entry.site: entry.formula for entry in mod.sites if entry.formula}


def cycle_effects(mod: Modification, chemistry: Chemistry) -> list[Effect]:
    """The effect of each search that choosing `mod` runs: one, unless it is cyclic."""
    if not mod.cycles:
        return [effect_of(mod)]
    effects: list[Effect] = []
    for cycle in mod.cycles:
        parts = (effect_of(chemistry.modifications[key]) for key in cycle.mods)
        effects.append({site: change for part in parts for site, change in part.items()})
    return effects


def in_words(mod: Modification, chemistry: Chemistry) -> str:
    """The masses and sites of `mod`, with a slash between the cycles of a cyclic one.

    >>> from modchem.chemistry import default_chemistry
    >>> chemistry = default_chemistry()
    >>> in_words(chemistry.modification("acrylamide-mix"), chemistry)
    'unmodified / +71.0371 on C'
    """
    if not mod.cycles and not effect_of(mod):
        return f"+0.0000 on {listed(entry.site for entry in mod.sites)}"
    return " / ".join(map(effect_in_words, cycle_effects(mod, chemistry)))


def effect_in_words(effect: Effect) -> str:
    """Each distinct change of `effect` with its sites, as in ``+229.1629 on N-term, K``."""
    sites: dict[Formula | tuple[str, str], list[Site]] = {}
    for site, change in effect.items():
        sites.setdefault(change, []).append(site)
    parts = []
    for change, where in sites.items():
        what = f"{change.mono_mass:+.4f}" if isinstance(change, Formula) else " to ".join(change)
        parts.append(f"{what} on {listed(where)}")
    return "; ".join(parts) or "unmodified"


def listed(sites: Iterable[Site]) -> str:
    """`sites` in words, each once."""
    return ", ".join("every residue" if s == Site() else str(s) for s in dict.fromkeys(sites))


def spelt(formula: Formula, chemistry: Chemistry) -> str:
    """`formula` as the configuration would write it or, if it lacks a symbol, in plain spelling."""
    try:
        return formula.on(chemistry.elements).spell("smconfig")
    except ModchemError:
        return str(formula)


def heavy_atoms(formula: Formula) -> dict[str, int]:
    """The counts of the heavy isotopes that `formula` adds, such as ``{"13C": 6}``."""
    return {a: n for a, n in formula.composition.items() if split_atom(a)[0] and n > 0}


def unimod_records(delta: Formula) -> list[Term]:
    """The Unimod records with exactly this composition."""
    return _by_formula(load_ontology(), "UNIMOD").get(delta, [])


def all_records(delta: Formula) -> list[Term]:
    """The Unimod and PSI-MOD records with this composition. Slower: ask `unimod_records` first."""
    return unimod_records(delta) + _by_formula(load_ontology(), "MOD").get(delta, [])


def is_listed_on(terms: Iterable[Term], site: Site) -> bool:
    """Whether any of `terms` is known on `site`. A term without sites may be anywhere."""
    return any(not t.sites or any(_allows(known, site) for known in t.sites) for t in terms)


def _allows(known: Site, site: Site) -> bool:
    """Peptide and protein termini count alike, since the ontologies are loose about them."""
    if known.terminus and same_end(known, site):
        known = Site(known.residue, site.terminus)
    return covers(known, site)


@functools.lru_cache(maxsize=4)
def _by_formula(ontology: Ontology, source: str) -> dict[Formula, list[Term]]:
    found: dict[Formula, list[Term]] = {}
    for term in ontology.terms(source):
        if term.formula is not None:
            found.setdefault(term.formula, []).append(term)
    return found
