"""Compose the light and heavy forms of a label, with the cyclic mix that searches both."""

from __future__ import annotations

import dataclasses
from pathlib import Path

from modchem.admin.deltas import heavy_atoms
from modchem.admin.edits.drafts import ModDraft, ModRequest, Recipe, compose, on_sites
from modchem.admin.edits.silac_names import amino_acid_labels
from modchem.admin.edits.sources import recipe_for
from modchem.admin.typed_formulas import read_formula
from modchem.chemistry import Chemistry, Formula, definition_xml
from modchem.errors import ModchemError, ParseError
from modchem.search.atoms import is_isotope_label

_HEAVIER_FORMS = {1: ("heavy",), 2: ("medium", "heavy")}


def pair_for(request: ModRequest, chemistry: Chemistry, misc: Path | None) -> ModDraft:
    """The forms and the mix that `request` asks for, with `misc` as for `draft_for`.

    The light form is what the request would be without `heavy`. For SILAC there is none: the
    first cycle searches unmodified residues. Raises `ModchemError` if a form cannot be told.
    """
    if len(request.heavy) not in _HEAVIER_FORMS:
        raise ModchemError("give --heavy once for a pair, or twice for medium and heavy")
    if request.type == "variable":
        raise ModchemError("the forms of a mix are fixed in their cycles; leave out --type")
    light = _light_form(request, chemistry, misc)
    forms = {} if light is None else {"light": light}
    for word, text in zip(_HEAVIER_FORMS[len(request.heavy)], request.heavy, strict=True):
        forms[word] = _heavy_form(text, request, light, chemistry, misc)
    name = request.name if light is None else light.name
    group = request.id or definition_xml.id_for(name)
    sources = " and ".join(dict.fromkeys(recipe.source for recipe in forms.values()))
    draft = ModDraft(f"{group}-mix", sources)
    cycles: list[str | None] = [None] if light is None else []
    for word, recipe in forms.items():
        cycles.append(f"{group}-{word}")
        attributes = {
            "id": cycles[-1],
            "name": f"{name} {word}",
            "type": request.type or "fixed",
            "DEQ": len(cycles),
            "DEQId": group,
        }
        part, chemistry = compose(recipe, attributes, chemistry)
        draft.mods += part.mods
        draft.elements += part.elements
        draft.notes += [note for note in part.notes if note not in draft.notes]
    sites = list(dict.fromkeys(site for recipe in forms.values() for site in recipe.deltas))
    is_silac = light is None and all(site.residue for site in sites)
    mix = {
        "id": draft.id,
        "name": f"{name}-mix",
        "type": "cyclic",
        "DEQ": "M",
        "DEQId": group,
        "DEQType": "SILAC" if is_silac else "normal",
        "metabolic": 1 if is_silac else None,
    }
    draft.mods.append(definition_xml.mix_lines(mix, sites, cycles))
    return draft


def _light_form(request: ModRequest, chemistry: Chemistry, misc: Path | None) -> Recipe | None:
    """None where the heavy forms only swap isotopes, and nothing else is said to be attached."""
    single = dataclasses.replace(request, heavy=())
    try:
        light = recipe_for(single, chemistry, misc)
    except ModchemError:
        if request.formula is not None or not _only_swaps(request, chemistry, misc):
            raise
        return None
    is_label_itself = all(not delta.unlabelled() for delta in light.deltas.values())
    return None if is_label_itself else light


def _only_swaps(request: ModRequest, chemistry: Chemistry, misc: Path | None) -> bool:
    forms = [_heavy_form(text, request, None, chemistry, misc) for text in request.heavy]
    deltas = [delta for form in forms for delta in form.deltas.values()]
    # "13C6 15N2" counts too, so that the check of the result can say how to write it.
    return all(is_isotope_label(d) or Formula(heavy_atoms(d)) == d for d in deltas)


def _heavy_form(
    text: str, request: ModRequest, light: Recipe | None, chemistry: Chemistry, misc: Path | None
) -> Recipe:
    """`text` is labelled amino acids, a formula, or a name. Isotopes alone are added to `light`."""
    sites = list(light.deltas) if light else request.sites
    if labels := {} if request.catalogue else amino_acid_labels(text):
        if request.sites and set(request.sites) != set(labels):
            raise ModchemError(f'"{text}" names its residues itself; leave out --site')
        form = Recipe(text, labels, text)
    elif (formula := _formula_in(text, chemistry)) is not None:
        form = Recipe(text, on_sites(formula, sites, None), "the formula given")
    else:
        named = ModRequest(text, sites, catalogue=request.catalogue)
        form = recipe_for(named, chemistry, misc)
    if light is None or not all(map(is_isotope_label, form.deltas.values())):
        return form
    deltas = {s: delta + form.deltas.get(s, Formula()) for s, delta in light.deltas.items()}
    return Recipe(text, deltas, form.source)


def _formula_in(text: str, chemistry: Chemistry) -> Formula | None:
    """None for a name. Text with spaces between counted atoms is a formula, even if a bad one."""
    try:
        formula = read_formula(text, chemistry.elements)
    except ParseError:
        words = text.split()
        if len(words) > 2 and all(len(word) <= 6 for word in words):
            raise
        return None
    return formula if any(char.isdigit() or char.isspace() for char in text) else None
