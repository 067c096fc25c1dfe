"""Remove, hide and move modifications, standard and custom alike, by editing the custom file."""

from __future__ import annotations

import copy
import difflib
import itertools
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from modchem.admin.deltas import in_words
from modchem.admin.edits.custom_file import CustomFile, Edit
from modchem.chemistry.definition_xml import tag
from modchem.errors import ModchemError
from smconfig import edits
from smconfig.definitions import ModDefinition
from smconfig.document import Document, Node
from smconfig.errors import Place
from smconfig.layout import definition_lines
from smconfig.merged import merge_documents
from smconfig.references import by_key, references
from smconfig.section_merge import is_stub
from smconfig.spelling import suggestion
from smconfig.text import LINE_END
from smconfig.vocabulary import INSERT_AT, REMOVE

_SECTION = "modifications"


def remove_mod(directory: Path, mod_id: str, dry_run: bool = False) -> Edit:
    """Take `mod_id` out of the configuration in `directory`, unless this is a `dry_run`.

    The laboratory's own definition is deleted, and a standard one gets a ``REMOVE`` line. Raises
    `ModchemError` if there is no such mod or another needs it, and `SmconfigError` if the result
    would not merge. The file is then unchanged; so it is with the other edits.
    """
    custom = CustomFile(directory)
    if _is_removed(custom, mod_id):
        return _finished(custom, custom.document, mod_id, dry_run)
    _require(custom, mod_id)
    _refuse_if_needed(custom, mod_id)
    is_standard = mod_id in _standard_mods(custom)
    notes = []
    if is_standard and _definition(custom.document, mod_id) is not None:
        notes.append(
            f"the standard {mod_id} is removed too. To have that back, run remove-mod --restore."
        )
    stubs = [tag("mod", {"id": mod_id, REMOVE: ""})] if is_standard else []
    candidates = (
        edits.with_lines(_without(document, mod_id), _SECTION, stubs)
        for document in _with_followers_released(custom, mod_id)
    )
    wanted = [key for key in _order(custom) if key != mod_id]
    return _finished(custom, _giving(wanted, candidates, custom), mod_id, dry_run, notes)


def restore_mod(directory: Path, mod_id: str, dry_run: bool = False) -> Edit:
    """Delete whatever the custom file says about the standard `mod_id`, so that it is as shipped.

    Raises `ModchemError` if the standard file has no such mod.
    """
    custom = CustomFile(directory)
    if mod_id not in _standard_mods(custom):
        mod = _require(custom, mod_id)
        message = f'"{mod_id}" is not a standard mod, so there is none to restore'
        raise ModchemError(message, mod.place)
    return _finished(custom, _without(custom.document, mod_id), mod_id, dry_run)


def hide_mod(directory: Path, mod_id: str, hide: bool = True, dry_run: bool = False) -> Edit:
    """Hide `mod_id` from the Choose dialog or, without `hide`, show it there again.

    A hidden mod still serves old results and cycles. Raises `ModchemError` if there is none such.
    """
    custom = CustomFile(directory)
    document = custom.document
    if _require(custom, mod_id).hidden == hide:
        return _finished(custom, document, mod_id, dry_run)
    definition, entries = _definition(document, mod_id), _entries(document, mod_id)
    if definition is not None:
        document = edits.with_attribute(document, definition, "hide", "1" if hide else None)
    elif _standard_mods(custom)[mod_id].hidden == hide:
        document = _without(document, mod_id)
    elif entries:
        document = edits.with_attribute(document, entries[0], "hide", str(int(hide)))
    else:
        stub = tag("mod", {"id": mod_id, "hide": int(hide)})
        document = edits.with_lines(document, _SECTION, [stub])
    return _finished(custom, document, mod_id, dry_run)


def move_mod(directory: Path, mod_id: str, at: str, dry_run: bool = False) -> Edit:
    """Put `mod_id` at the ``begin`` or the ``end`` of the list, or just before the id `at`.

    The other modifications keep their order. Raises `ModchemError` if either id is unknown.
    """
    custom = CustomFile(directory)
    mod, order = _require(custom, mod_id), _order(custom)
    others = [key for key in order if key != mod_id]
    if at not in order and at.lower() in ("begin", "end"):
        at = at.lower()
    if at in ("begin", "end"):
        index = 0 if at == "begin" else len(others)
    else:
        _require(custom, at)
        index = order.index(at) if at == mod_id else others.index(at)
    wanted = [*others[:index], mod_id, *others[index:]]
    if wanted == order:
        return _finished(custom, custom.document, mod_id, dry_run)
    # A second INSERT-AT="begin" leaves the order open, so the first id may have to stand in.
    directives = list(dict.fromkeys([at, *others[index : index + 1]]))
    candidates = (
        candidate
        for document in _with_followers_released(custom, mod_id)
        for candidate in _placed(document, mod, directives, custom.standard)
    )
    notes = []
    if _definition(custom.document, mod_id) is None:
        notes.append(
            "Spectrum Mill moves only whole definitions, so the custom file now has a copy of the "
            "standard one. After an upgrade, check shows it as replaced if the two differ."
        )
    return _finished(custom, _giving(wanted, candidates, custom), mod_id, dry_run, notes)


def _finished(
    custom: CustomFile, new: Document, mod_id: str, dry_run: bool, notes: Sequence[str] = ()
) -> Edit:
    if new.data == custom.document.data:
        return Edit(mod_id)
    after, warnings = custom.checked(new, "nothing was changed")
    subject = mod_id
    for chemistry in (custom.configuration.result.chemistry, after):
        if mod_id in chemistry.modifications:
            subject = f"{mod_id} ({in_words(chemistry.modifications[mod_id], chemistry)})"
    was, now = (LINE_END.split(document.source.text) for document in (custom.document, new))
    diff = list(difflib.unified_diff(was, now, new.file, new.file, n=1, lineterm=""))
    backup = None if dry_run else custom.save(new)
    return Edit(subject, Place(new.file), diff, warnings, notes, backup)


def _standard_mods(custom: CustomFile) -> dict[str, ModDefinition]:
    return by_key(custom.configuration.alone.merged.config.mods)


def _order(custom: CustomFile) -> list[str]:
    return list(by_key(custom.configuration.result.merged.config.mods))


def _is_removed(custom: CustomFile, mod_id: str) -> bool:
    return mod_id in _standard_mods(custom) and mod_id not in _order(custom)


def _require(custom: CustomFile, mod_id: str) -> ModDefinition:
    config = custom.configuration.result.merged.config
    mods, here = by_key(config.mods), Place(custom.document.file)
    if mod_id in mods:
        return mods[mod_id]
    if _is_removed(custom, mod_id):
        raise ModchemError(f'"{mod_id}" is removed; remove-mod --restore brings it back', here)
    if mod_id in by_key(config.modes):
        message = f'"{mod_id}" is a homology mode; edit the <homology> section of this file by hand'
        raise ModchemError(message, here)
    advice = suggestion(mod_id, mods) or " See modchem list-mods --all."
    if named := [f'"{mod.id}"' for mod in config.mods if mod.name.casefold() == mod_id.casefold()]:
        advice = f" That is the name of {' and '.join(named)}."
    raise ModchemError(f'no modification has the id "{mod_id}".{advice}')


def _refuse_if_needed(custom: CustomFile, mod_id: str) -> None:
    needs: dict[str, str] = {}
    for mod in custom.configuration.result.merged.config.mods:
        for part, kind, name in references(mod):
            if name == mod_id and mod.id != mod_id:
                where = f"{Path(part.place.file).name} line {part.place.line}"
                needs.setdefault(mod.id, f'"{mod.id}" ({kind}, {where})')
    if needs:
        raise ModchemError(
            f'nothing was removed: "{mod_id}" is needed by {", ".join(needs.values())}. Remove '
            f"{'that' if len(needs) == 1 else 'those'} first, or use hide-mod instead"
        )


def _entries(document: Document, mod_id: str) -> list[Node]:
    return [node for node in document.definitions("mod") if node.get("id") == mod_id]


def _definition(document: Document, mod_id: str) -> Node | None:
    """The whole definition of `mod_id` in this file, as opposed to a line that hides it."""
    return next((node for node in _entries(document, mod_id) if not is_stub(node)), None)


def _without(document: Document, mod_id: str) -> Document:
    while entries := _entries(document, mod_id):
        document = edits.without_entry(document, entries[0])
    return document


def _followers(document: Document, mod_id: str) -> list[Node]:
    mods = document.definitions("mod")
    return [n for n in mods if n.get(INSERT_AT) == mod_id and n.get("id") != mod_id]


def _with_followers_released(custom: CustomFile, mod_id: str) -> Iterator[Document]:
    """The file with other anchors for the definitions that are placed before `mod_id`.

    Otherwise they would move with it, or lose their place. Which anchor keeps them where they are
    depends on the rest of the file, so each possible one is yielded.
    """
    if not _followers(custom.document, mod_id):
        yield custom.document
        return
    order, own = _order(custom), _definition(custom.document, mod_id)
    anchors = [*order[order.index(mod_id) + 1 :][:1], "end"]
    if own is not None and own.get(INSERT_AT, mod_id) != mod_id:
        anchors.append(own.get(INSERT_AT, ""))
    for anchor in dict.fromkeys(anchors):
        document = custom.document
        while followers := _followers(document, mod_id):
            document = edits.with_attribute(document, followers[0], INSERT_AT, anchor)
        yield document


def _placed(
    document: Document, mod: ModDefinition, directives: list[str], standard: Document
) -> Iterator[Document]:
    """The ways of giving `mod` one of these INSERT-AT values, the smallest change first."""
    if _definition(document, mod.id) is None:
        node = copy.deepcopy(_entries(standard, mod.id)[0])
        if mod.hidden:
            node.set("hide", "1")
        elif "hide" in node.attrib:
            del node.attrib["hide"]
        document = edits.with_lines(_without(document, mod.id), _SECTION, definition_lines(node))
    last = edits.with_entry_last(document, _entries(document, mod.id)[0])
    for version in (document, last):
        for directive in directives:
            yield edits.with_attribute(version, _entries(version, mod.id)[0], INSERT_AT, directive)


def _below_their_anchors(document: Document, wanted: list[str]) -> Document:
    """With each definition below the one that its INSERT-AT names, as the server may need."""
    keys = [node.get("id", "") for node in document.definitions("mod")]
    anchors = {node.get("id"): node.get(INSERT_AT) for node in document.definitions("mod")}
    for _ in range(len(keys)):  # an end is needed, since anchors may form a circle
        late = {anchors[key] for at, key in enumerate(keys) if anchors[key] in keys[at + 1 :]}
        if not late:
            break
        # All that share an anchor go together, since their order in the file is that in the list.
        for key in [key for key in wanted if anchors.get(key) in late]:
            document = edits.with_entry_last(document, _entries(document, key)[0])
            keys.append(keys.pop(keys.index(key)))
    return document


def _giving(wanted: list[str], candidates: Iterable[Document], custom: CustomFile) -> Document:
    """The first candidate with the `wanted` order, among those that leave it least in doubt."""
    fitting: list[tuple[int, Document]] = []
    as_they_are, to_reorder = itertools.tee(candidates)
    reordered = (_below_their_anchors(candidate, wanted) for candidate in to_reorder)
    for candidate in itertools.chain(as_they_are, reordered):
        merged = merge_documents(custom.standard, candidate)
        if list(by_key(merged.config.mods)) != wanted:
            continue
        doubts = sum(problem.code in ("insert-order", "insert-at") for problem in merged.problems)
        if not doubts:
            return candidate
        fitting.append((doubts, candidate))
    if not fitting:
        raise ModchemError(
            "nothing was changed: no INSERT-AT does this and keeps the other modifications in "
            "their order; run modchem check, and change the INSERT-AT attributes by hand",
            Place(custom.document.file),
        )
    return min(fitting, key=lambda pair: pair[0])[1]
