"""Copy a ready definition out of a misc file, or out of modchem's standard file."""

from __future__ import annotations

import copy
from collections.abc import Iterator, Sequence
from pathlib import Path

from modchem.admin.edits.drafts import ModDraft, ModRequest, isobaric_notes
from modchem.chemistry import Chemistry
from modchem.chemistry.formula_text import symbols_in
from smconfig import folder, snapshot
from smconfig.document import Document, Node, open_document
from smconfig.layout import definition_lines


def open_libraries(misc: Path | None) -> list[Document]:
    """The files to copy from: the folder's `misc` file, modchem's, and its standard file last."""
    paths = filter(None, (misc, snapshot.DATA / folder.MISC, snapshot.STANDARD))
    return [open_document(path) for path in paths]


def find_entry(document: Document, kind: str, key: str) -> Node | None:
    """The ``mod`` or ``element`` (`kind`) of `document` with this id or symbol, if there is one."""
    name = "symbol" if kind == "element" else "id"
    return next((node for node in document.root.iter(kind) if node.get(name) == key), None)


def copy_of(request: ModRequest, libraries: Sequence[Document], chemistry: Chemistry) -> ModDraft:
    """The requested mod of the first of `libraries`, with what it needs and `chemistry` lacks."""
    source = libraries[0]
    draft = ModDraft(request.id or request.name, source.file, notes=isobaric_notes(request.name))
    node = copy.deepcopy(find_entry(source, "mod", request.name))
    assert node is not None
    node.attrib.update({"id": draft.id, "type": request.type or node.get("type", "")})
    present = {("mod", key) for key in (request.name, *chemistry.modifications)}
    _copy(node, draft, libraries, present | {("element", key) for key in chemistry.elements})
    return draft


def _copy(
    node: Node, draft: ModDraft, libraries: Sequence[Document], present: set[tuple[str, str]]
) -> None:
    """Add a definition to the draft, after the modifications and elements that it needs."""
    for need in _needs(node):
        if need not in present:
            present.add(need)
            found = (find_entry(library, *need) for library in libraries)
            if (needed := next((n for n in found if n is not None), None)) is not None:
                _copy(needed, draft, libraries, present)
    if node.tag == "element":
        draft.elements += definition_lines(node)
    else:
        draft.mods.append(definition_lines(node))


def _needs(definition: Node) -> Iterator[tuple[str, str]]:
    for node in definition.iter("*"):
        yield from (("mod", key) for key in (node.get("ref"), node.get("mod")) if key)
        for name in ("formula", "AChain", "BChain", "element", "isotope"):
            yield from (("element", symbol) for symbol in symbols_in(node.get(name, "")))
