"""Compose a whole definition from a name, and a formula for each site."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from modchem.admin import fragments
from modchem.admin.deltas import is_listed_on
from modchem.admin.tables import name_words
from modchem.chemistry import Chemistry, ElementTable, Formula, Site, definition_xml
from modchem.chemistry.definition_xml import FragmentDraft
from modchem.errors import ModchemError
from modchem.ontology import Term, load_ontology
from modchem.search.atoms import is_isotope_label

_ISOBARIC_LIMIT = (
    "Spectrum Mill quantifies only the reporter types that its release knows. With this "
    "definition it identifies labelled peptides, but a new type of tag needs a software update "
    "to be quantified."
)
_NO_REPORTERS = (
    "the reporter ions of this tag are not known to modchem; add a <markerIon> with "
    'absoluteFormula="1" for each.'
)


@dataclass(frozen=True)
class ModRequest:
    """What an administrator asks ``add-mod`` for.

    `heavy` has the names or formulas of heavier forms, which make it a light and heavy pair with
    a mix. `catalogue` is a MaxQuant modifications file in which to look up `name`. `intended` has
    the codes of findings to mark as intended.
    """

    name: str
    sites: Sequence[Site] = ()
    formula: str | None = None
    id: str | None = None
    type: str | None = None
    heavy: Sequence[str] = ()
    catalogue: Path | None = None
    intended: Sequence[str] = ()


@dataclass(frozen=True)
class Recipe:
    """What a source says of a modification: its name, its delta on each site, and its fragments.

    `source` says in words where that came from, and `term` is its ontology record, if any.
    """

    name: str
    deltas: Mapping[Site, Formula]
    source: str
    term: Term | None = None
    fragments: Sequence[FragmentDraft] = ()
    notes: Sequence[str] = ()


@dataclass
class ModDraft:
    """The lines to add to each section, where they came from, and what the user should know.

    `id` is that of the definition that was asked for. `mods` has it last, after those it needs.
    """

    id: str
    source: str
    mods: list[list[str]] = field(default_factory=list)
    elements: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def isobaric_notes(name: str) -> list[str]:
    """The limit to tell of, if `name` is that of an isobaric tag."""
    return [_ISOBARIC_LIMIT] if name_words("isobaric").search(name) else []


def on_sites(formula: Formula, sites: Sequence[Site], term: Term | None) -> dict[Site, Formula]:
    """`formula` on each of `sites`. Without any, raises `ModchemError` naming those of `term`."""
    if not sites:
        message = "say where it goes, as in --site K, or --site n for the N-terminus"
        if term and term.sites:
            message += f"; {term.name} is known on {', '.join(map(str, term.sites))}"
        raise ModchemError(message)
    return dict.fromkeys(sites, formula)


def free_id(name: str, sites: Sequence[Site], chemistry: Chemistry) -> str:
    """An id for `name`. If another differs from it only in letter case, the sites are appended."""
    plain = definition_xml.id_for(name)
    taken = {key.casefold() for key in chemistry.modifications}
    if plain in chemistry.modifications or plain.casefold() not in taken:
        return plain
    return definition_xml.id_for(f"{plain}-{''.join(map(str, sites))}")


def compose(
    recipe: Recipe, attributes: Mapping[str, object], chemistry: Chemistry
) -> tuple[ModDraft, Chemistry]:
    """The definition of `recipe`, and `chemistry` with any elements that it had to add.

    `attributes` are for the ``<mod>`` tag, and have at least the id. Those that are missing or
    None get their default. Raises `ModchemError` for a residue that `chemistry` lacks.
    """
    deltas = recipe.deltas
    for letter in (site.residue for site in deltas):
        if letter and letter not in chemistry.amino_acids:
            raise ModchemError(f"{letter} is not an amino acid of the standard file; check --site")
    stated = {key: value for key, value in attributes.items() if value is not None}
    attributes = {"id": attributes["id"], **_default_attributes(recipe), **stated}
    draft = ModDraft(str(attributes["id"]), recipe.source)
    draft.notes += [*recipe.notes, *_unusual_sites(recipe)]
    pieces = _fragments(recipe, draft)
    added = definition_xml.missing_elements(
        [*deltas.values(), *(piece.formula for piece in pieces)], chemistry.elements
    )
    table = ElementTable([*chemistry.elements.values(), *added])
    chemistry = dataclasses.replace(chemistry, elements=table)
    is_variable = attributes["type"] == "variable"
    markers = [definition_xml.fragment_line(piece, is_variable, chemistry) for piece in pieces]
    markers += definition_xml.residue_markers(deltas, is_variable, chemistry)
    overrides = {entry.site: entry.overrides for _, entry in fragments.bundled_alike(deltas)}
    draft.mods = [definition_xml.mod_lines(attributes, deltas, table, markers, overrides)]
    draft.elements = [line for element in added for line in definition_xml.element_lines(element)]
    return draft, chemistry


def _default_attributes(recipe: Recipe) -> dict[str, object]:
    ends = [site.terminus for site in recipe.deltas if site.terminus and not site.residue]
    formulas = recipe.deltas.values()
    is_label = not ends and all(map(is_isotope_label, formulas))
    loses_nitrogen = any(f.unlabelled().composition.get("N", 0) < 0 for f in formulas)
    return {
        "name": recipe.name,
        "type": "fixed" if any(not end.is_protein for end in ends) else "any",
        "metabolic": 1 if is_label else None,
        "useMetabolicIsotope": 1 if loses_nitrogen else None,
    }


def _fragments(recipe: Recipe, draft: ModDraft) -> list[FragmentDraft]:
    """Those of the source, or else those that modchem knows. Notes are added to `draft`."""
    term = recipe.term
    if term is not None and term.source != "UNIMOD":
        term = load_ontology().unimod_for(term)
    formula = next(iter(recipe.deltas.values()))
    reporters: list[FragmentDraft] = []
    if notes := isobaric_notes(f"{recipe.name} {term.name if term else ''}"):
        reporters = fragments.reporter_ions(recipe.name, formula)
        draft.notes += notes if reporters or recipe.fragments else [*notes, _NO_REPORTERS]
    if term is not None and term.formula != formula:
        term = None
    known = [*reporters, *fragments.known_fragments(recipe.deltas, term)]
    return fragments.joined([*known, *recipe.fragments])


def _unusual_sites(recipe: Recipe) -> Iterator[str]:
    for site in recipe.deltas:
        if recipe.term and not is_listed_on([recipe.term], site):
            yield f"{recipe.term} is not listed on {site}; check that this is what you meant."
