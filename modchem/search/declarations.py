"""Which of a search's declarations is this peptide's modification?"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from modchem.chemistry import Site
from modchem.chemistry.printed_mass import decimals_of, same_mass
from modchem.chemistry.sites import covers
from modchem.ontology import Term, load_ontology
from modchem.search.stated import StatedMod, StatedTerm

_Mod = TypeVar("_Mod", bound=StatedMod)


def with_declaration(mod: _Mod, declarations: Sequence[StatedMod]) -> _Mod | None:
    """A peptide's modification, with the name, mass, accession and site of its declaration.

    None if it fits no declaration, or several that mean different things.
    """
    fits = declared_here(mod, declarations)
    if len({(declared.label, _identity(declared)) for declared in fits}) != 1:
        return None
    # On position 1, a declaration for the residue comes before one for the terminus.
    best = min(fits, key=lambda declared: _sites_within(mod, declared) != mod.sites)
    mod = _narrowed(mod, best, fits)
    if mod.terms:  # a bare 2-UNIMOD:35 is as right or wrong as the declaration of that term
        names = dict(best.terms)
        terms = (StatedTerm(one, name or names.get(one, "")) for one, name in mod.terms)
        return replace(mod, mass=mod.mass or best.mass, terms=tuple(terms))
    accession, name = best.terms[0] if best.terms else (None, None)
    if len(mod.sites) != 1 and len({declared.terms for declared in fits}) > 1:
        # Phosphoserine and phosphothreonine are both declared, and it may be either.
        record = next(iter(_identity(best)), None)
        accession, name = (record.accession if isinstance(record, Term) else None), None
    mass = max(filter(None, (mod.mass, best.mass)), key=decimals_of, default=None)
    return replace(mod, label=mod.label or best.label or name, mass=mass, accession=accession)


def declared_here(mod: StatedMod, declarations: Sequence[_Mod]) -> list[_Mod]:
    """The declarations that a peptide's modification fits, in its site too."""
    alike = (declared for declared in declarations if _is_alike(mod, declared))
    return [declared for declared in alike if _sites_within(mod, declared) is not None]


def declared_elsewhere(mod: StatedMod, declarations: Sequence[_Mod]) -> list[_Mod]:
    """The declarations that a peptide's modification fits but for its site, if none fits it."""
    if declared_here(mod, declarations):
        return []
    return [declared for declared in declarations if _is_alike(mod, declared)]


def known_terms(mod: StatedMod) -> list[Term]:
    """Those of its terms that modchem's ontologies have."""
    return list(filter(None, (load_ontology().get(term.accession) for term in mod.terms)))


def meanings(terms: Iterable[Term]) -> frozenset[object]:
    """What terms stand for, such that UNIMOD:35, MOD:00425 and MOD:00719 are one thing."""
    ontology = load_ontology()
    current = (ontology.current(term) or term for term in terms)
    return frozenset(ontology.unimod_for(term) or term.formula or term for term in current)


def _identity(mod: StatedMod) -> frozenset[object]:
    """The same before and after its terms are replaced."""
    return meanings(known_terms(mod)) or frozenset(term.accession for term in mod.terms)


def _is_alike(mod: StatedMod, declared: StatedMod) -> bool:
    """Whether their terms, labels and masses agree, where both have them, and both have one."""
    agreements = []
    masses = mod.mass, declared.mass
    if mod.label and declared.label:
        agreements.append(mod.label == declared.label)
    if mod.terms and declared.terms:
        agreements.append(bool(_identity(mod) & _identity(declared)))
    else:  # mzTab gives a term or a mass, never both: 3-CHEMMOD:+15.99 is the declared UNIMOD:35
        masses = _mass_of(mod), _mass_of(declared)
    if masses[0] and masses[1]:
        agreements.append(same_mass(masses[0], masses[1]))
    return bool(agreements) and all(agreements)


def _mass_of(mod: StatedMod) -> str | None:
    """Its own mass, or else the one that all its terms have."""
    formulas = {term.formula for term in known_terms(mod) if term.formula}
    if mod.mass or len(formulas) != 1:
        return mod.mass
    return f"{formulas.pop().mono_mass:.6f}"


def _narrowed(mod: _Mod, best: StatedMod, fits: Sequence[StatedMod]) -> _Mod:
    """On the sites that the declarations leave open."""
    if not best.sites or len(mod.sites) > 1:
        return mod
    if mod.sites:
        return replace(mod, sites=_sites_within(mod, best) or (), ends=())
    if any(term.source == "MOD" and term.sites for term in known_terms(mod)):
        return mod  # phosphoserine on a protein's row says more than "S, T or Y"
    sites = (site for declared in fits for site in declared.sites)
    return replace(mod, sites=tuple(dict.fromkeys(sites)))


def _sites_within(mod: StatedMod, declared: StatedMod) -> tuple[Site, ...] | None:
    """The first reading of the modification's place that the declaration allows."""
    if not mod.sites:
        return declared.sites
    for reading in (mod.sites, *((end,) for end in mod.ends)):
        if allowed := tuple(site for site in reading if _allows(declared.sites, site)):
            return allowed
    return None


def _allows(declared: Sequence[Site], site: Site) -> bool:
    """A declaration for K is for its side chain, and says nothing of position 0."""
    same_group = [one for one in declared if bool(one.terminus) == bool(site.terminus)]
    return not declared or any(covers(one, site) for one in same_group)
