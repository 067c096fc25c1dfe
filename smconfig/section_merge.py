"""Merge one section, such as ``<modifications>``: add, replace, remove, hide and place."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

from smconfig.document import Node
from smconfig.errors import Place, Problem, Severity
from smconfig.layout import Block, blocks_of
from smconfig.references import duplicate
from smconfig.spelling import Suggester, nearest
from smconfig.vocabulary import ATTRIBUTES, ELEMENTS_CANNOT_HIDE, INSERT_AT, REMOVE, SECTIONS

Action = Literal["added", "replaced", "removed", "hid", "showed"]

_PROTON = "h"
_OUR_ORDER = "The guide does not say what then happens, so the server's order may differ from ours"


@dataclass(frozen=True, repr=False)
class Change:
    """What the custom file's entry at `place` did. `kind` is ``element``, ``mod`` or ``mode``."""

    action: Action
    kind: str
    id: str
    place: Place

    def __repr__(self) -> str:
        return f"<Change: {self.action} {self.kind} {self.id}, at {self.place}>"


def is_stub(node: Node) -> bool:
    """Whether the entry `node` only hides, shows or removes a definition, and gives none."""
    is_bare = node.find("*") is None
    return REMOVE in node.attrib or (is_bare and set(node.keys()) == {"id", "hide"})


class SectionMerge:
    """Moves the entries of the custom sections (`customs`) into the standard ones (`homes`).

    `places` has the line of every element. After `run`, `changes` and `problems` say what happened.
    """

    def __init__(
        self, places: Mapping[Node, Place], homes: list[Node], customs: list[Node]
    ) -> None:
        self.places, self.homes, self.customs = places, homes, customs
        self.changes: list[Change] = []
        self.problems: list[Problem] = []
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
        """Merge, changing the first of `homes` in place and emptying the others."""
        self.standard = self._gather(self.homes)
        for block in self.standard:
            if key := self._key(block):
                self.known.setdefault(key, []).append(block)
                self.folded[key.casefold()] = key
        seen: dict[str, Block] = {}
        for block in self._gather(self.customs):
            key = self._key(block)
            if key in seen:
                self._duplicate(block, seen[key])
            elif key:
                seen[key] = block
                self._apply(key, block)
            elif not self._report_stub_without_key(block):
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
        self.changes.append(Change(action, self.kind, key, self.places[block.node]))

    def _report(self, block: Block, severity: Severity, code: str, message: str) -> None:
        key = self._key(block) or None
        self.problems.append(Problem(self.places[block.node], severity, code, key, message))

    def _duplicate(self, block: Block, first: Block) -> None:
        key, here, there = self._key(block), self.places[block.node], self.places[first.node]
        stubs = [entry.node for entry in (first, block) if is_stub(entry.node)]
        if not stubs:
            self.problems.append(duplicate(self.kind, key, here, there))
            return
        line = self.places[stubs[0]].line
        if len(stubs) == 2:
            advice = "keep the one that you mean"
        elif REMOVE not in stubs[0].attrib:
            hide = stubs[0].get("hide") or "1"
            advice = f'put hide="{hide}" on the definition itself, and delete line {line}'
        elif key in self.known:
            advice = (
                f"a whole definition replaces the standard one by itself, so delete line {line}"
            )
        else:
            advice = "REMOVE is for standard definitions; to be rid of your own, delete both"
        self.problems.append(duplicate(self.kind, key, here, there, advice))

    def _report_stub_without_key(self, block: Block) -> bool:
        """``<mod name="MMTS" hide="1"/>`` lacks only its id, not a whole definition."""
        node = block.node
        others = sorted(map(str, set(node.keys()) - {"hide", REMOVE}))
        if node.tag != self.kind or len(node) or len(others) != 1 or len(node.attrib) == 1:
            return False
        if others[0] not in {"name", "id", "symbol"} - {self.key}:
            return False
        written = node.get(others[0], "")
        meant = self._keys_named(written) or [nearest(written, self.known) or written]
        choices = " or ".join(f'{self.key}="{key}"' for key in meant)
        message = (
            f"a definition is hidden or removed by its {self.key}; "
            f'write {choices} for {others[0]}="{written}"'
        )
        self._report(block, "error", "missing-attribute", message)
        return True

    def _keys_named(self, name: str) -> list[str]:
        """The ids of the standard definitions that the dialog shows under this name."""
        wanted = name.casefold()
        return [k for k, v in self.known.items() if v[0].node.get("name", "").casefold() == wanted]

    def _apply(self, key: str, block: Block) -> None:
        stated = set(map(str, block.node.keys())) - {self.key}
        is_bare = block.node.find("*") is None
        is_partial = is_bare and not stated & {"formula", "type"}
        if REMOVE in stated:
            self._remove(key, block)
        elif is_stub(block.node):
            self._hide(key, block)
        elif is_partial and (key in self.known or not stated - {"hide", INSERT_AT}):
            self._report(block, "error", "missing-attribute", self._why_partial(key, stated))
        else:
            self._define(key, block)

    def _why_partial(self, key: str, stated: set[str]) -> str:
        for name in sorted(stated - set(ATTRIBUTES[self.kind])):
            meant = nearest(name, ("hide", REMOVE))
            if (self.kind, meant) == ("element", "hide"):
                return f'"{key}" has {name}, but {ELEMENTS_CANNOT_HIDE}; delete this line'
            if meant:
                return f'"{key}" has an unknown attribute {name}; did you mean {meant}?'
        alone = "REMOVE" if self.kind == "element" else "hide or REMOVE"
        return (
            f'<{self.kind}> "{key}" lacks required attributes: only {alone} may stand alone with '
            f"the {self.key}. To change or move a definition, give all of it"
        )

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
            if (self.kind, key) == ("element", _PROTON):
                message = (
                    f'"{key}" is the proton, which Spectrum Mill adds to every ion although no '
                    "formula names it; keep it"
                )
                self._report(block, "warning", "remove-proton", message)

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
        self.known[key][0].above += block.above + block.beside
        self._record("showed" if value == "0" else "hid", key, block)

    def _define(self, key: str, block: Block) -> None:
        replaced = self.known.get(key, [])
        self.gone.update(replaced)
        for old in replaced:
            block.above += old.above + old.beside
        self.brought[key] = block
        twin = None if replaced or self.kind == "element" else self.folded.get(key.casefold())
        if twin:
            message = (
                f'"{key}" is added beside the standard "{twin}"; to replace that, spell it alike'
            )
            self._report(block, "warning", "similar-id", message)
        self._record("replaced" if replaced else "added", key, block)
        where = block.node.get(INSERT_AT, "end")
        if where == "begin" and self.begin:
            message = (
                f'"{key}" has INSERT-AT="begin", as "{self._key(self.begin[0])}" has. '
                f"{_OUR_ORDER}, which is the file's; name the id to go before instead"
            )
            self._report(block, "warning", "insert-order", message)
        if where in ("begin", "end"):
            (self.begin if where == "begin" else self.end).append(block)
        else:
            self.anchored.append((where, block))

    def _anchor(self) -> None:
        """Ids are looked up last, so that one may name a definition further down the file."""
        suggest = Suggester(
            [*(key for key in self.known if key not in self.removed), *self.brought, "begin", "end"]
        )
        rank = {block: number for number, block in enumerate(self.brought.values())}
        for where, block in self.anchored:
            anchor = self.brought.get(where)
            if anchor is not None and rank[anchor] > rank[block]:
                self._report_later_anchor(block, anchor)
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

    def _report_later_anchor(self, block: Block, anchor: Block) -> None:
        key, where = self._key(block), self._key(anchor)
        verb = "moved" if where in self.known else "added"
        message = (
            f'"{key}" goes before "{where}", which is {verb} '
            f"only later, on line {self.places[anchor.node].line}. {_OUR_ORDER}; "
            f'put "{key}" below that definition in this file'
        )
        self._report(block, "warning", "insert-order", message)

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
