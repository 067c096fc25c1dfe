"""Where a new definition comes from: a formula, a ready definition, a catalogue or an ontology."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from modchem.admin.checks.names import cross_linker_forms
from modchem.admin.deltas import listed
from modchem.admin.edits.drafts import ModDraft, ModRequest, Recipe, compose, free_id, on_sites
from modchem.admin.edits.maxquant_catalogue import catalogue_recipe
from modchem.admin.edits.ready_definitions import copy_of, find_entry, open_libraries
from modchem.admin.edits.silac_names import amino_acid_labels, silac_offer
from modchem.admin.tables import name_words
from modchem.admin.typed_formulas import read_formula
from modchem.assignment import assign, lookup, what_is_named
from modchem.chemistry import Chemistry, Formula, Modification, Site
from modchem.chemistry.configuration import Configuration
from modchem.errors import ModchemError
from modchem.ontology import Term, canonical_accession, load_ontology
from smconfig import folder
from smconfig.document import Document


def draft_for(request: ModRequest, chemistry: Chemistry, misc: Path | None) -> ModDraft:
    """The definition that `request` asks for, in a configuration with this `chemistry`.

    `misc` is the folder's misc file, if it has one. Raises `ModchemError` if the name means
    nothing or several things, or if the sites are missing.
    """
    libraries = _libraries_with(request, misc)
    if libraries and (not request.sites or _has_those_sites(request, libraries)):
        return copy_of(request, libraries, chemistry)
    recipe = recipe_for(request, chemistry, misc)
    mod_id = request.id or free_id(recipe.name, list(recipe.deltas), chemistry)
    return compose(recipe, {"id": mod_id, "type": request.type}, chemistry)[0]


def recipe_for(request: ModRequest, chemistry: Chemistry, misc: Path | None) -> Recipe:
    """The name, deltas and fragments that `request` stands for. Raises as `draft_for` does."""
    if request.formula is not None:
        formula = read_formula(request.formula, chemistry.elements)
        term = _term_of(request.name, formula)
        deltas = on_sites(formula, request.sites, term)
        return Recipe(request.name, deltas, "the formula given", term)
    if request.catalogue is not None:
        return catalogue_recipe(request.catalogue, request.name, request.sites, chemistry)
    if libraries := _libraries_with(request, misc):
        return _from_ready(request, libraries)
    return _from_ontology(request, chemistry)


def _libraries_with(request: ModRequest, misc: Path | None) -> list[Document]:
    """The file that has the requested id, and then all the others. Empty if none is to be used."""
    if request.formula is not None or request.catalogue is not None:
        return []
    libraries = open_libraries(misc)
    holder = next((d for d in libraries if find_entry(d, "mod", request.name) is not None), None)
    # Unimod's name wins over the same id in a standard file, whose sites may be others.
    if holder is None or (holder is libraries[-1] and request.sites and _exact_term(request.name)):
        return []
    return [holder, *libraries]


def _resolved(mod_id: str, libraries: Sequence[Document]) -> Modification:
    return Configuration(libraries[-1], libraries[0]).result.chemistry.modification(mod_id)


def _has_those_sites(request: ModRequest, libraries: Sequence[Document]) -> bool:
    ready = _resolved(request.name, libraries)
    return {entry.site for entry in ready.sites} == set(request.sites)


def _from_ready(request: ModRequest, libraries: Sequence[Document]) -> Recipe:
    """Just the formula of a ready definition, to put on other sites or into a pair."""
    ready = _resolved(request.name, libraries)
    if ready.formula is None:
        raise ModchemError(
            f'"{ready.id}" has no single formula to build on; leave out --site and --heavy'
        )
    sites = request.sites or [entry.site for entry in ready.sites]
    deltas, term = dict.fromkeys(sites, ready.formula), _term_of(ready.name, ready.formula)
    return Recipe(request.id or request.name, deltas, libraries[0].file, term)


def _from_ontology(request: ModRequest, chemistry: Chemistry) -> Recipe:
    term = _exact_term(request.name)
    named_sites: Sequence[Site] = ()
    if term is None:
        term, named_sites = _assigned_term(request, chemistry)
    if term.formula is None:
        raise ModchemError(
            f"{term} has no single formula; choose a narrower term, or give --formula"
        )
    name = term.name if canonical_accession(request.name) else request.name
    sites = request.sites or named_sites or (term.sites if len(term.sites) == 1 else ())
    deltas = on_sites(term.formula, sites, term)
    return Recipe(name, deltas, str(term), term, notes=_other_linker_forms(name, term, deltas))


def _term_of(name: str, formula: Formula) -> Term | None:
    """The record that `name` means, if it has this very formula."""
    named = what_is_named(name)
    return (named.unimod or named.psimod) if named and named.formula == formula else None


def _exact_term(name: str) -> Term | None:
    ontology = load_ontology()
    term = ontology.get(name) or ontology.named(name, "UNIMOD") or ontology.named(name, "MOD")
    return ontology.current(term) if term else None


def _assigned_term(request: ModRequest, chemistry: Chemistry) -> tuple[Term, tuple[Site, ...]]:
    """The term, and the sites that the name states, as ``Oxidation (M)`` does."""
    if len(labels := amino_acid_labels(request.name)) > 1:
        raise ModchemError(silac_offer(request.name, labels, chemistry))
    found = assign(request.name, residues=request.sites or None)
    if term := found.unimod or found.psimod:
        return term, found.sites
    if name_words("metabolic").search(request.name):
        raise ModchemError(silac_offer(request.name, labels, chemistry))
    near = [candidate.unimod or candidate.psimod for candidate in found.candidates[:3]]
    if not near and request.name.strip():
        near += lookup(request.name)[:4]  # those with it in their name, as DiLeu4plex for DiLeu
    nearest = ", ".join(dict.fromkeys(str(term) for term in near if term))
    raise ModchemError(
        f'cannot tell which modification "{request.name}" is'
        + (f" (nearest: {nearest})" if nearest else "")
        + "; give a Unimod or PSI-MOD name or accession (see modchem lookup), the id of a <mod> "
        f"in {folder.MISC}, or your own --formula"
    )


def _other_linker_forms(name: str, term: Term, deltas: dict[Site, Formula]) -> list[str]:
    """``DSS`` may mean the intact linker, +138, or the dead end that has taken up water, +156."""
    if "[" in name or term.formula is None:
        return []
    wet = term.formula + Formula("H2 O")
    return [
        f"this is the intact linker, {term.formula.mono_mass:+.4f}. A linker that reacted with "
        f"water at its other end, a dead end, adds {wet.mono_mass:+.4f} on {listed(deltas)}; for "
        f"that, run add-mod {form.accession}."
        for form in cross_linker_forms(term)
        if form.formula == wet
    ]
