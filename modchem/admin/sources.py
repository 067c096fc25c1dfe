"""Where a new definition comes from: a formula, a ready definition, or an ontology."""

from __future__ import annotations

import copy
import dataclasses
from collections.abc import Iterator, Sequence
from pathlib import Path

from lxml import etree

from modchem.admin.drafts import Draft, Request, compose, isobaric_notes
from modchem.assignment import assign
from modchem.chemistry import Chemistry, ElementTable, Formula, Site
from modchem.chemistry.configuration import Configuration
from modchem.chemistry.elements import default_elements
from modchem.chemistry.formula_text import symbols_in
from modchem.errors import ModchemError
from modchem.ontology import Term, canonical_accession, load_ontology
from smconfig import folder, snapshot
from smconfig.document import Document, Node, open_document
from smconfig.layout import tidy


def draft_for(request: Request, chemistry: Chemistry, misc: Path | None) -> Draft:
    if request.formula is not None:
        formula = _read_formula(request.formula, chemistry)
        return compose(request, formula, "the formula given", chemistry)
    paths = filter(None, (misc, snapshot.DATA / folder.MISC, snapshot.STANDARD))
    libraries = [open_document(path) for path in paths]
    ready = next((doc for doc in libraries if _find(doc, "mod", request.name) is not None), None)
    # Unimod's name wins over the same id in a standard file, whose sites may be others.
    if ready and not (ready is libraries[-1] and request.sites and _exact_term(request.name)):
        return _from_ready(request, [ready, *libraries], chemistry)
    term, sites = _term(request)
    if term.formula is None:
        raise ModchemError(
            f"{term} has no single formula; choose a narrower term, or give --formula"
        )
    name = term.name if canonical_accession(request.name) else request.name
    sites = request.sites or sites or (term.sites if len(term.sites) == 1 else ())
    return compose(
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


def _term(request: Request) -> tuple[Term, Sequence[Site]]:
    """The term, and the sites that the name states, as ``Oxidation (M)`` does."""
    if term := _exact_term(request.name):
        return term, ()
    found = assign(request.name, residues=request.sites or None)
    if term := found.unimod or found.psimod:
        return term, found.sites
    near = ", ".join(dict.fromkeys(c.name for c in found.candidates[:3] if c.name))
    raise ModchemError(
        f'cannot tell which modification "{request.name}" is'
        + (f" (nearest: {near})" if near else "")
        + "; give a Unimod or PSI-MOD name or accession (see modchem lookup), the id of a <mod> "
        f"in {folder.MISC}, or your own --formula"
    )


def _from_ready(request: Request, libraries: Sequence[Document], chemistry: Chemistry) -> Draft:
    """A copy from the first library or, for other sites than it has, just its formula."""
    source = libraries[0]
    if request.sites:
        ready = Configuration(libraries[-1], source).result.chemistry.modification(request.name)
        if {entry.site for entry in ready.sites} != set(request.sites):
            if ready.formula is None:
                raise ModchemError(
                    f'"{ready.id}" has no single formula to put on other sites; leave out --site'
                )
            renamed = dataclasses.replace(request, name=request.id or request.name)
            return compose(renamed, ready.formula, source.file, chemistry)
    draft = Draft(request.id or request.name, source.file, notes=isobaric_notes(request.name))
    node = copy.deepcopy(_find(source, "mod", request.name))
    assert node is not None
    node.attrib.update({"id": draft.id, "type": request.type or node.get("type", "")})
    present = {("mod", key) for key in (request.name, *chemistry.modifications)}
    _copy(node, draft, libraries, present | {("element", key) for key in chemistry.elements})
    return draft


def _find(document: Document, tag: str, key: str) -> Node | None:
    name = "symbol" if tag == "element" else "id"
    return next((node for node in document.root.iter(tag) if node.get(name) == key), None)


def _copy(
    node: Node, draft: Draft, libraries: Sequence[Document], present: set[tuple[str, str]]
) -> None:
    """Add a definition to the draft, after the modifications and elements that it needs."""
    for need in _needs(node):
        if need not in present:
            present.add(need)
            found = (_find(library, *need) for library in libraries)
            if (needed := next((n for n in found if n is not None), None)) is not None:
                _copy(copy.deepcopy(needed), draft, libraries, present)
    tidy(node)
    lines = etree.tostring(node, encoding="unicode", with_tail=False).split("\n")
    (draft.elements if node.tag == "element" else draft.mods).extend(lines)


def _needs(definition: Node) -> Iterator[tuple[str, str]]:
    for node in definition.iter("*"):
        yield from (("mod", key) for key in (node.get("ref"), node.get("mod")) if key)
        for name in ("formula", "AChain", "BChain", "element", "isotope"):
            yield from (("element", symbol) for symbol in symbols_in(node.get(name, "")))
