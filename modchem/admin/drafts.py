"""Work out the definition that a name means: from a formula, a ready one, or an ontology."""

from __future__ import annotations

import copy
import dataclasses
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from lxml import etree

from modchem.assignment import assign
from modchem.chemistry import (
    Chemistry,
    ElementTable,
    Formula,
    MarkerIon,
    Site,
    default_chemistry,
    drafting,
)
from modchem.chemistry.elements import default_elements
from modchem.chemistry.formula_text import symbols_in
from modchem.errors import ModchemError
from modchem.ontology import Term, canonical_accession, load_ontology
from smconfig import folder, snapshot
from smconfig.document import Document, Node, attributes_of, open_document
from smconfig.layout import tidy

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


def draft_for(request: Request, chemistry: Chemistry, misc: Path | None) -> Draft:
    if request.formula is not None:
        return _compose(request, _read_formula(request.formula, chemistry), None, chemistry)
    paths = filter(None, (misc, snapshot.DATA / folder.MISC, snapshot.STANDARD))
    libraries = [open_document(path) for path in paths]
    ready = next((doc for doc in libraries if _find(doc, "mod", request.name) is not None), None)
    # The same name in Unimod wins over a standard id, which may have other sites than asked for.
    if ready and not (request.sites and _exact_term(request.name)):
        return _Copier(ready, libraries, chemistry).draft(request)
    term = _term(request)
    if term.formula is None:
        raise ModchemError(
            f"{term} has no single formula; choose a more specific term, or give --formula"
        )
    name = term.name if canonical_accession(request.name) else request.name
    sites = request.sites or (term.sites if len(term.sites) == 1 else ())
    return _compose(
        dataclasses.replace(request, name=name, sites=sites), term.formula, term, chemistry
    )


def _read_formula(text: str, chemistry: Chemistry) -> Formula:
    """The laboratory's symbols first, then the bundled ones that it lacks."""
    lacking = [e for e in default_elements().values() if e.symbol not in chemistry.elements]
    return Formula.parse(text, ElementTable([*lacking, *chemistry.elements.values()]))


def _exact_term(name: str) -> Term | None:
    ontology = load_ontology()
    term = ontology.get(name) or ontology.named(name, "UNIMOD") or ontology.named(name, "MOD")
    return ontology.current(term) if term else None


def _term(request: Request) -> Term:
    if term := _exact_term(request.name):
        return term
    found = assign(request.name, residues=request.sites or None)
    if term := found.unimod or found.psimod:
        return term
    near = ", ".join(dict.fromkeys(c.name for c in found.candidates[:3] if c.name))
    raise ModchemError(
        f'cannot tell which modification "{request.name}" is'
        + (f" (nearest: {near})" if near else "")
        + "; give a Unimod or PSI-MOD name or accession (see modchem lookup), an id from "
        f"{folder.MISC}, or your own --formula"
    )


def _compose(request: Request, formula: Formula, term: Term | None, chemistry: Chemistry) -> Draft:
    if not request.sites:
        known = (
            f"; {term.name} is known on {', '.join(map(str, term.sites))}"
            if term and term.sites
            else ""
        )
        raise ModchemError(
            f"say where it goes, as in --site K, or --site n for the N-terminus{known}"
        )
    for site in request.sites:
        if site.residue and site.residue not in chemistry.amino_acids:
            raise ModchemError(
                f"{site.residue} is not an amino acid of the standard file; check --site"
            )
    draft = Draft(request.id or drafting.id_for(request.name), str(term or "the formula given"))
    is_isobaric = bool(_ISOBARIC.search(f"{request.name} {term.name if term else ''}"))
    reporters = _reporters(request.name, formula) if is_isobaric else ()
    added = drafting.missing_elements(
        [formula, *filter(None, (m.ion for m in reporters))], chemistry.elements
    )
    table = ElementTable([*chemistry.elements.values(), *added])
    mod_type = request.type or ("fixed" if any(map(_is_bare_peptide_end, request.sites)) else "any")
    markers = [
        drafting.marker_line(m, "*", m.ion, m.mz, table) for m in reporters if m.ion and m.mz
    ]
    widened = dataclasses.replace(chemistry, elements=table)
    markers += drafting.residue_markers(
        formula.on(table), request.sites, mod_type == "variable", widened
    )
    is_label = (
        term is not None
        and term.name.startswith("Label:")
        and all(s.residue for s in request.sites)
    )
    attributes = {
        "id": draft.id,
        "name": request.name,
        "type": mod_type,
        "metabolic": 1 if is_label else None,
    }
    draft.mods = drafting.mod_lines(attributes, formula, request.sites, table, markers)
    draft.elements = [line for element in added for line in drafting.element_lines(element)]
    draft.notes = [
        *_unusual_sites(request.sites, term),
        *([_ISOBARIC_LIMIT] if is_isobaric else []),
    ]
    return draft


def _is_bare_peptide_end(site: Site) -> bool:
    return site.residue is None and site.terminus is not None and not site.terminus.is_protein


def _unusual_sites(sites: Sequence[Site], term: Term | None) -> Iterator[str]:
    def spot(site: Site) -> object:
        return site.residue or (site.terminus and site.terminus.is_n)

    known = {spot(site) for site in term.sites} if term else set()
    for site in sites:
        if known and spot(site) not in known:
            yield f"{term} is not listed on {site}; check that this is what you meant."


def _reporters(name: str, formula: Formula) -> Sequence[MarkerIon]:
    """The bundled set with as many channels as the name says, or else the largest."""
    mods = [mod for mod in default_chemistry().modifications.values() if mod.formula == formula]
    sets = [[marker for marker in mod.marker_ions if marker.absolute] for mod in mods]
    channels = re.findall(r"\d+", name)
    return max(sets, key=lambda ions: (str(len(ions)) in channels, len(ions)), default=())


def _find(document: Document, tag: str, key: str) -> Node | None:
    name = "symbol" if tag == "element" else "id"
    return next((node for node in document.root.iter(tag) if node.get(name) == key), None)


class _Copier:
    """Copies a ready definition, with the modifications and elements that it needs."""

    def __init__(
        self, source: Document, libraries: Sequence[Document], chemistry: Chemistry
    ) -> None:
        self.libraries, self.chemistry = [source, *libraries], chemistry
        self.copied: set[tuple[str, str]] = set()

    def draft(self, request: Request) -> Draft:
        source = self.libraries[0]
        draft = Draft(request.id or request.name, source.file)
        node = copy.deepcopy(_find(source, "mod", request.name))
        assert node is not None
        node.attrib.update({"id": draft.id, "type": request.type or node.get("type", "")})
        if request.sites:
            _move_to(node, request.sites)
        self.copied.add(("mod", request.name))
        self._add(node, draft)
        draft.notes = [_ISOBARIC_LIMIT] if _ISOBARIC.search(request.name) else []
        return draft

    def _add(self, node: Node, draft: Draft) -> None:
        for tag, key in _needs(node):
            have = self.chemistry.elements if tag == "element" else self.chemistry.modifications
            if key in have or (tag, key) in self.copied:
                continue
            self.copied.add((tag, key))
            found = (_find(library, tag, key) for library in self.libraries)
            if (needed := next((n for n in found if n is not None), None)) is not None:
                self._add(copy.deepcopy(needed), draft)
        tidy(node)
        lines = etree.tostring(node, encoding="unicode", with_tail=False).split("\n")
        (draft.elements if node.tag == "element" else draft.mods).extend(lines)


def _needs(definition: Node) -> Iterator[tuple[str, str]]:
    for node in definition.iter("*"):
        yield from (("mod", key) for key in (node.get("ref"), node.get("mod")) if key)
        for name in ("formula", "AChain", "BChain", "element", "isotope"):
            yield from (("element", symbol) for symbol in symbols_in(node.get(name, "")))


def _move_to(mod: Node, sites: Sequence[Site]) -> None:
    """Give a ready definition the sites asked for, keeping what it says about those."""
    stated = {
        Site.parse(f"{node.get('term')}:{letter}" if node.get("term") else letter): node
        for node in mod.findall("site")
        for letter in node.get("aa", "")
    }
    if set(stated) == set(sites):
        return
    if mod.get("formula") is None:
        raise ModchemError(
            f'"{mod.get("id")}" has no single formula to put on other sites; leave out --site'
        )
    letters = {site.residue for site in sites} | {"*"}
    for node in list(mod):
        if node.tag == "site" or not letters & set(node.get("for", "*").upper()):
            mod.remove(node)
    for position, site in enumerate(sites):
        kept = attributes_of(stated[site]) if site in stated else {}
        mod.insert(
            position,
            etree.fromstring(drafting.tag("site", {**kept, **drafting.site_attributes(site)})),
        )
