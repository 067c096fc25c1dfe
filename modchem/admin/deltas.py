"""What checks and edits need to know about a delta: its words, its records, its isotopes."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Mapping

from modchem.admin.tables import table_rows
from modchem.assignment import common_sites
from modchem.chemistry import Chemistry, Formula, Modification, Site
from modchem.chemistry.formula_text import split_atom
from modchem.chemistry.sites import covers, same_end
from modchem.errors import ModchemError
from modchem.ontology import Ontology, Term, load_ontology

HEAVY_SYMBOLS = "write c for 13C, n for 15N, o for 18O, and D for 2H"
_BONDS = {row["element"]: int(row["bonds"]) for row in table_rows("bonds.tsv")}

#: What a modification does on each site: a delta, or an atom and the isotope that replaces it.
Effect = dict[Site, Formula | tuple[str, str]]


def effect_of(mod: Modification) -> Effect:
    """What `mod` does on each site where it does anything. Empty for a cyclic modification."""
    if mod.swap:
        return {entry.site: mod.swap for entry in mod.sites}
    return {entry.site: entry.formula for entry in mod.sites if entry.formula}


def own_deltas(mod: Modification) -> dict[Site, Formula]:
    """What `mod` adds on each site, without the sites that it borrows from another."""
    return {entry.site: entry.formula for entry in mod.sites if entry.formula and not entry.ref}


def cycle_effects(mod: Modification, chemistry: Chemistry) -> list[Effect]:
    """The effect of each search that choosing `mod` runs: one, unless it is cyclic."""
    if not mod.cycles:
        return [effect_of(mod)]
    effects: list[Effect] = []
    for cycle in mod.cycles:
        parts = (effect_of(chemistry.modifications[key]) for key in cycle.mods)
        effects.append({site: change for part in parts for site, change in part.items()})
    return effects


def is_in_a_mix(mod: Modification, chemistry: Chemistry) -> bool:
    """Whether a cycle of any modification in `chemistry` applies `mod`."""
    mixes = chemistry.modifications.values()
    return any(mod.id in cycle.mods for mix in mixes for cycle in mix.cycles)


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


def as_label(heavy: Mapping[str, int]) -> Formula:
    """The delta that puts these `heavy` atoms in place of light ones.

    >>> str(as_label({"13C": 6}))
    'C-6 13C6'
    """
    return Formula(heavy) - Formula(heavy).unlabelled()


def hydrogen_room(formula: Formula) -> int:
    """The most hydrogens that the other atoms of `formula` can bring, or take away."""
    atoms = formula.unlabelled().composition
    # Two bonds of each atom make the chain, and hydrogen may take the others.
    return 4 + sum(max(0, _BONDS.get(atom, 0) - 2) * abs(count) for atom, count in atoms.items())


def has_odd_hydrogen(formula: Formula) -> bool:
    """Whether `formula` is one hydrogen away from any neutral molecule. False if it has a metal.

    >>> has_odd_hydrogen(Formula("C2 H3 O")), has_odd_hydrogen(Formula("C2 H2 O"))
    (True, False)
    """
    atoms = formula.unlabelled().composition
    if not set(atoms) <= set(_BONDS):
        return False
    return sum(_BONDS[atom] * count for atom, count in atoms.items()) % 2 == 1


def unimod_records(delta: Formula) -> list[Term]:
    """The Unimod records with exactly this composition."""
    return _by_formula(load_ontology(), "UNIMOD").get(delta, [])


def all_records(delta: Formula) -> list[Term]:
    """The Unimod and PSI-MOD records with this composition. Slower: ask `unimod_records` first."""
    return unimod_records(delta) + _by_formula(load_ontology(), "MOD").get(delta, [])


def usual_sites(delta: Formula) -> list[Site]:
    """Where a modification with this composition is commonly searched."""
    return [site for record in unimod_records(delta) for site in common_sites(record)]


def is_substitution(term: Term) -> bool:
    """Whether `term` only turns one amino acid into another, as many a formula may by chance."""
    return term.classes == ("AA substitution",)


def is_listed_on(terms: Iterable[Term], site: Site) -> bool:
    """Whether any of `terms` is known on `site`. If none names a site, they may be anywhere."""
    places = [term.sites for term in terms]
    if places and not any(places):
        return True
    return any(_allows(known, site) for sites in places for known in sites)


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
