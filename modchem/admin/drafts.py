"""Compose a whole definition from a name, a formula and sites."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from modchem.chemistry import (
    Chemistry,
    ElementTable,
    Formula,
    MarkerIon,
    Modification,
    ModSite,
    Site,
    default_chemistry,
    definition_xml,
)
from modchem.chemistry.sites import same_end
from modchem.errors import ModchemError
from modchem.ontology import Term

_ISOBARIC = re.compile(r"TMT|iTRAQ", re.I)
_ISOBARIC_LIMIT = (
    "Spectrum Mill quantifies only the reporter types that its release knows. With this "
    "definition it identifies labelled peptides, but a new type of tag needs a software update "
    "to be quantified."
)


@dataclass(frozen=True)
class Request:
    name: str
    sites: Sequence[Site] = ()
    formula: str | None = None
    id: str | None = None
    type: str | None = None


@dataclass
class Draft:
    """The lines to add to each section, where they came from, and what the user should know."""

    id: str
    source: str
    mods: list[str] = field(default_factory=list)
    elements: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def isobaric_notes(name: str) -> list[str]:
    return [_ISOBARIC_LIMIT] if _ISOBARIC.search(name) else []


def compose(request: Request, formula: Formula, source: Term | str, chemistry: Chemistry) -> Draft:
    term = source if isinstance(source, Term) else None
    _require_sites(request.sites, term, chemistry)
    draft = Draft(request.id or definition_xml.id_for(request.name), str(source))
    tag_notes = isobaric_notes(f"{request.name} {term or ''}")
    draft.notes = [*_unusual_sites(request.sites, term), *tag_notes]
    alike = list(_bundled_alike(formula, request.sites))
    borrowed = [*(_reporters(request.name, formula) if tag_notes else ()), *_losses(alike)]
    parts = [marker.loss or marker.ion or Formula() for marker in borrowed]
    added = definition_xml.missing_elements([formula, *parts], chemistry.elements)
    table = ElementTable([*chemistry.elements.values(), *added])
    attributes = _attributes(draft.id, request, formula)
    markers = [
        definition_xml.marker_line(m, m.residues, part, m.mz or part.mono_mass, table)
        for m, part in zip(borrowed, parts, strict=True)
    ]
    markers += definition_xml.residue_markers(
        formula.on(table),
        request.sites,
        attributes["type"] == "variable",
        dataclasses.replace(chemistry, elements=table),
    )
    overrides = {entry.site: entry.overrides for _, entry in alike}
    draft.mods = definition_xml.mod_lines(
        attributes, formula, request.sites, table, markers, overrides
    )
    draft.elements = [line for element in added for line in definition_xml.element_lines(element)]
    return draft


def _require_sites(sites: Sequence[Site], term: Term | None, chemistry: Chemistry) -> None:
    if not sites:
        message = "say where it goes, as in --site K, or --site n for the N-terminus"
        if term and term.sites:
            message += f"; {term.name} is known on {', '.join(map(str, term.sites))}"
        raise ModchemError(message)
    for letter in (site.residue for site in sites):
        if letter and letter not in chemistry.amino_acids:
            raise ModchemError(f"{letter} is not an amino acid of the standard file; check --site")


def _attributes(mod_id: str, request: Request, formula: Formula) -> dict[str, object]:
    ends = [site.terminus for site in request.sites if site.terminus and not site.residue]
    is_label = formula and not formula.unlabelled() and not ends
    loses_nitrogen = formula.unlabelled().composition.get("N", 0) < 0
    return {
        "id": mod_id,
        "name": request.name,
        "type": request.type or ("fixed" if any(not end.is_protein for end in ends) else "any"),
        "metabolic": 1 if is_label else None,
        "useMetabolicIsotope": 1 if loses_nitrogen else None,
    }


def _unusual_sites(sites: Sequence[Site], term: Term | None) -> Iterator[str]:
    def covers(known: Site, site: Site) -> bool:
        at_its_end = same_end(known, site) or not known.terminus
        return known.residue in (None, site.residue) and at_its_end

    for site in sites:
        if term and term.sites and not any(covers(known, site) for known in term.sites):
            yield f"{term} is not listed on {site}; check that this is what you meant."


def _bundled_alike(
    formula: Formula, sites: Sequence[Site]
) -> Iterator[tuple[Modification, ModSite]]:
    """Where modchem's standard file makes the same change, which knows how it behaves."""
    for mod in default_chemistry().modifications.values():
        for entry in mod.sites:
            if entry.formula == formula and entry.site in sites and not entry.ref:
                yield mod, entry


def _losses(alike: Sequence[tuple[Modification, ModSite]]) -> list[MarkerIon]:
    markers = (marker for mod, _ in alike for marker in mod.marker_ions if marker.loss)
    return list({(marker.residues, marker.loss): marker for marker in markers}.values())


def _reporters(name: str, formula: Formula) -> Sequence[MarkerIon]:
    """The bundled set with as many channels as the name says, or else the largest."""
    mods = [mod for mod in default_chemistry().modifications.values() if mod.formula == formula]
    sets = [[marker for marker in mod.marker_ions if marker.absolute] for mod in mods]
    channels = re.findall(r"\d+", name)
    return max(sets, key=lambda ions: (str(len(ions)) in channels, len(ions)), default=())
