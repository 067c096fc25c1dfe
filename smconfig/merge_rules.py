"""Lay a custom file over a standard one, by section 2.5 of Spectrum Mill's guide."""

from __future__ import annotations

import copy
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from lxml import etree

from smconfig.document import Document, Node, child_elements, the_config
from smconfig.errors import Place, Problem, Severity
from smconfig.layout import Block, blocks_of, tidy
from smconfig.references import duplicate
from smconfig.spelling import Suggester, nearest
from smconfig.vocabulary import ATTRIBUTES, INSERT_AT, MERGED_SECTIONS, REMOVE, SECTIONS

Action = Literal["added", "replaced", "removed", "hid", "showed"]


@dataclass(frozen=True)
class Change:
    """What one entry of the custom file did. `kind` is ``element``, ``mod`` or ``mode``."""

    action: Action
    kind: str
    id: str
    place: Place


class Overlay:
    """The merged tree, built on copies so that both documents stay as they were read."""

    def __init__(self, standard: Document, custom: Document | None) -> None:
        self.places: dict[Node, Place] = {}
        self.changes: list[Change] = []
        self.problems: list[Problem] = []
        self.root = self._copy(standard)
        self.before = [*standard.root.itersiblings(preceding=True)][::-1]
        self.after = list(standard.root.itersiblings())
        if custom is not None:
            self._lay_over(custom)
        for node in self.root.iter("*"):
            for directive in (REMOVE, INSERT_AT):
                if directive in node.attrib:
                    del node.attrib[directive]

    def report(
        self, node: Node, severity: Severity, code: str, key: str | None, message: str
    ) -> None:
        self.problems.append(Problem(self.places[node], severity, code, key, message))

    def _copy(self, document: Document) -> Node:
        root = copy.deepcopy(document.root)
        self.places.update(zip(root.iter("*"), document.places.values(), strict=True))
        tidy(root)  # first, so that moving nodes cannot put a comment beside a stranger
        return root

    def _lay_over(self, custom: Document) -> None:
        root = self._copy(custom)
        target, source = the_config(self.root), the_config(root)
        self._check_configs(root, source)
        strangers = [node for node in child_elements(root) if node.tag != "config"]
        if target is None or not (strangers or root.attrib or _brings_anything(source)):
            return
        self.before += [*custom.root.itersiblings(preceding=True)][::-1]
        self.after += custom.root.itersiblings()
        self.root.attrib.update(root.attrib)
        for node in list(root):
            if not isinstance(node.tag, str):
                target.addprevious(node)
        self.root.extend(strangers)
        if source is not None:
            self._merge_config(target, source)
        tidy(self.root)

    def _check_configs(self, root: Node, chosen: Node | None) -> None:
        for config in root.iterfind("config"):
            if config is not chosen:
                message = "only one <config> is read; move these definitions into the first one"
                self.report(
                    config,
                    "error" if _brings_anything(config) else "warning",
                    "config",
                    None,
                    message,
                )
            elif config.get("id") != "default":
                message = 'the <config> must have id="default"'
                self.report(
                    config, "warning" if config.get("id") else "error", "config", None, message
                )

    def _merge_config(self, target: Node, source: Node) -> None:
        target.attrib.update({key: value for key, value in source.items() if key != "id"})
        blocks, leftover = blocks_of(source)
        sections: dict[str, list[Node]] = {}
        for block in blocks:
            if block.node.tag == "aminoAcids":
                self._ignore_amino_acids(block.node)
                continue
            home = next((n for n in child_elements(target) if n.tag == block.node.tag), None)
            if home is None:
                home = etree.SubElement(target, block.node.tag)
                home.text, self.places[home] = block.node.text, self.places[block.node]
            for comment in (*block.heading, *block.above, *block.beside):
                comment.tail = "\n"
                home.addprevious(comment)
            home.attrib.update(block.node.attrib)
            if block.node.tag in MERGED_SECTIONS:
                sections.setdefault(block.node.tag, []).append(block.node)
            else:
                _append_new(home, block.node)
        for tag, customs in sections.items():
            _SectionMerge(self, target.findall(tag), customs).run()
        target.extend(leftover)

    def _ignore_amino_acids(self, section: Node) -> None:
        if next(child_elements(section), None) is not None:
            message = "<aminoAcids> is ignored in the custom file; define a fixed <mod> instead"
            self.report(section, "warning", "custom-amino-acids", None, message)


def _brings_anything(config: Node | None) -> bool:
    """A file of empty sections changes nothing, whatever its comments say."""
    if config is None:
        return False
    return bool(set(config.keys()) - {"id"}) or any(
        section.tag not in SECTIONS
        or section.attrib
        or next(child_elements(section), None) is not None
        for section in child_elements(config)
    )


def _append_new(home: Node, section: Node) -> None:
    """In a section that has no merge rules, add whatever is not there already."""
    present = {etree.tostring(child, with_tail=False) for child in home}
    home.extend(
        [child for child in section if etree.tostring(child, with_tail=False) not in present]
    )
    if section.text and section.text.strip():
        home.text = section.text


class _SectionMerge:
    def __init__(self, overlay: Overlay, homes: list[Node], customs: list[Node]) -> None:
        self.overlay, self.homes, self.customs = overlay, homes, customs
        self.kind, self.key, _ = SECTIONS[homes[0].tag]
        self.standard: list[Block] = []
        self.leftover: list[Node] = []
        self.known: dict[str, list[Block]] = {}
        self.folded: dict[str, str] = {}
        self.gone: set[Block] = set()
        self.removed: set[str] = set()
        self.brought: dict[str, Block] = {}
        self.begin: list[Block] = []
        self.end: list[Block] = []
        self.anchored: list[tuple[str, Block]] = []
        self.ahead_of: dict[Block, list[Block]] = {}
        self.suggest = Suggester(self.known)

    def run(self) -> None:
        self.standard = self._gather(self.homes)
        for block in self.standard:
            if key := self._key(block):
                self.known.setdefault(key, []).append(block)
                self.folded[key.casefold()] = key
        seen: dict[str, Place] = {}
        for block in self._gather(self.customs):
            key, place = self._key(block), self.overlay.places[block.node]
            if key in seen:
                self.overlay.problems.append(duplicate(self.kind, key, place, seen[key]))
            elif key:
                seen[key] = place
                self._apply(key, block)
            else:
                self.end.append(block)  # not a definition, or one without an id: the reader's job
        self._anchor()
        nodes = list(self._ordered())
        for home in self.homes:
            del home[:]
        self.homes[0].extend([*nodes, *self.leftover])

    def _gather(self, sections: list[Node]) -> list[Block]:
        gathered = []
        for section in sections:
            blocks, leftover = blocks_of(section)
            gathered += blocks
            self.leftover += leftover
            if len(section) and not (section[-1].tail or "").strip():
                section[-1].tail = "\n"
        return gathered

    def _key(self, block: Block) -> str:
        return block.node.get(self.key, "") if block.node.tag == self.kind else ""

    def _record(self, action: Action, key: str, block: Block) -> None:
        self.overlay.changes.append(Change(action, self.kind, key, self.overlay.places[block.node]))

    def _report(self, block: Block, severity: Severity, code: str, message: str) -> None:
        self.overlay.report(block.node, severity, code, self._key(block), message)

    def _apply(self, key: str, block: Block) -> None:
        node = block.node
        stated = set(node.keys()) - {self.key}
        is_bare = next(child_elements(node), None) is None
        if REMOVE in stated:
            self._remove(key, block)
        elif is_bare and stated == {"hide"} and self.kind != "element":
            self._hide(key, block)
        elif (
            is_bare
            and not stated & {"formula", "type"}
            and (key in self.known or not stated - {"hide", INSERT_AT})
        ):
            message = (
                f'<{self.kind}> "{key}" lacks required attributes: only hide or REMOVE may stand '
                "alone with the id. To change or move a definition, give all of it"
            )
            for name in sorted(map(str, stated - set(ATTRIBUTES[self.kind]))):
                if meant := nearest(name, ("hide", REMOVE)):
                    message = f'"{key}" has an unknown attribute {name}; did you mean {meant}?'
            self._report(block, "error", "missing-attribute", message)
        else:
            self._define(key, block)

    def _remove(self, key: str, block: Block) -> None:
        self.leftover += block.heading
        if (value := block.node.get(REMOVE, "")).strip().casefold() in ("0", "false", "no"):
            message = (
                f'REMOVE="{value}" is ambiguous, since the attribute removes by being there; write '
                f'REMOVE="" to remove "{key}", or delete the attribute to keep it'
            )
            self._report(block, "error", "ambiguous-remove", message)
        elif key not in self.known:
            message = f'"{key}" is not in the standard file, so there is nothing to remove.'
            self._report(block, "warning", "remove-absent", message + self.suggest(key))
        else:
            self.gone.update(self.known[key])
            self.removed.add(key)
            self._record("removed", key, block)

    def _hide(self, key: str, block: Block) -> None:
        value = block.node.get("hide")
        if key not in self.known:
            message = f'hide names "{key}", which is not in the standard file.'
            self._report(block, "error", "hide-absent", message + self.suggest(key))
            return
        if value not in ("", "1", "0"):
            self._report(
                block, "error", "bad-value", f'"{key}" has hide="{value}"; it must be "1" or "0"'
            )
            return
        for target in self.known[key]:
            if value != "0":
                target.node.set("hide", "1")
            elif "hide" in target.node.attrib:
                del target.node.attrib["hide"]
        block.above = [*block.heading, *block.above, *block.node]
        for comment in (*block.above, *block.beside):
            comment.tail = "\n"
        self.known[key][0].take_comments(block)
        self._record("showed" if value == "0" else "hid", key, block)

    def _define(self, key: str, block: Block) -> None:
        replaced = self.known.get(key, [])
        self.gone.update(replaced)
        for old in replaced:
            block.take_comments(old)
        self.brought[key] = block
        twin = None if replaced or self.kind == "element" else self.folded.get(key.casefold())
        if twin:
            message = (
                f'"{key}" is added beside the standard "{twin}"; to replace that, spell it alike'
            )
            self._report(block, "warning", "similar-id", message)
        self._record("replaced" if replaced else "added", key, block)
        where = block.node.get(INSERT_AT, "end")
        if where in ("begin", "end"):
            (self.begin if where == "begin" else self.end).append(block)
        else:
            self.anchored.append((where, block))

    def _anchor(self) -> None:
        """Ids are looked up last, so that one may name a definition further down the file."""
        suggest = Suggester(
            [*(key for key in self.known if key not in self.removed), *self.brought, "begin", "end"]
        )
        for where, block in self.anchored:
            anchor = self.brought.get(where)
            if (anchor is None or anchor is block) and where not in self.removed:
                anchor = self.known.get(where, [None])[0]
            if anchor is None:
                why = (
                    "this file removes."
                    if where in self.removed
                    else "is not defined." + suggest(where)
                )
                message = f'INSERT-AT of "{self._key(block)}" names "{where}", which {why}'
                self._report(block, "error", "insert-at", message)
                self.end.append(block)
            else:
                self.ahead_of.setdefault(anchor, []).append(block)

    def _ordered(self) -> Iterator[Node]:
        written: set[Block] = set()
        for first in (*self.begin, *self.standard, *self.end):
            # A heading stays over its group when something is placed at the group's top.
            yield from first.heading
            first.heading = []
            for block in self._with_those_ahead(first):
                written.add(block)
                yield from () if block in self.gone else block.nodes
        for where, block in self.anchored:
            if block not in written:
                message = (
                    f'INSERT-AT of "{self._key(block)}" names "{where}", and that leads round in a '
                    'circle; place one of them at "begin", at "end" or before another definition'
                )
                self._report(block, "error", "insert-at", message)
                yield from block.nodes

    def _with_those_ahead(self, last: Block) -> Iterator[Block]:
        """Without recursion: a file may chain thousands of INSERT-ATs."""
        backwards, stack = [], [last]
        while stack:
            backwards.append(stack.pop())
            stack += self.ahead_of.get(backwards[-1], ())
        return reversed(backwards)
