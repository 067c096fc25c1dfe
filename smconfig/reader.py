"""Turn an XML tree into definitions, reporting every fault on the way."""

from __future__ import annotations

import functools
import os
import typing
from collections.abc import Collection, Mapping
from typing import Any, cast

from lxml import etree
from pydantic import TypeAdapter, ValidationError

from smconfig.definitions import MODELS, Config, Definition
from smconfig.document import Node, child_elements, open_document, the_config
from smconfig.errors import Place, Problem, Severity, SmconfigError, has_errors
from smconfig.spelling import nearest
from smconfig.vocabulary import (
    ALSO_REQUIRED,
    ATTRIBUTE_FIELDS,
    ATTRIBUTES,
    CHILD_FIELDS,
    CHILDREN,
    ELEMENTS_CANNOT_HIDE,
    ESSENTIAL,
    GUIDE_SPELLINGS,
    KNOWN_SLIPS,
    PARENTS,
    SECTIONS,
    value_types,
)

# A tag with this attribute is one of ours, wherever it stands.
_TELLTALES = {
    "mod": "id",
    "mode": "id",
    "element": "symbol",
    "site": "aa",
    "map": "aa",
    "isotope": "mass",
}
_NEEDS_CHILD = {"element": "isotope", "mod": "site", "mode": "map"}
_MAY_BE_EMPTY = {"formula", "label", "to", "AChain", "BChain"} | set(GUIDE_SPELLINGS.values())


def read(path: str | os.PathLike[str]) -> Config:
    """The definitions of the complete file at `path`: a standard file, or a merged one.

    Raises `SmconfigError`, with every finding, if the file has errors.

    >>> from smconfig.snapshot import STANDARD
    >>> first = read(STANDARD).mods[0]
    >>> first.id, first.formula
    ('carbamidomethylation', 'C2 H3 N1 O1')
    """
    document = open_document(path)
    config, problems = read_tree(document.root, document.places)
    problems += outer_problems(document.root, document.places)
    if has_errors(problems):
        raise SmconfigError(problems)
    return config


def read_tree(root: Node, places: Mapping[Node, Place]) -> tuple[Config, list[Problem]]:
    """The definitions under `root` and their faults, each at its line in `places`.

    `outer_problems` has the faults around the definitions.
    """
    reader = _DefinitionReader(places)
    config = the_config(root)
    found: dict[str, Any] = {section.field: [] for section in SECTIONS.values()}
    for tag, node in _DefinitionReader(places).outline(root):
        found[SECTIONS[tag].field].append(reader.entry(tag, node))
    tables: dict[str, Any] = {name: tuple(items) for name, items in found.items()}
    return Config(place=places[root if config is None else config], **tables), reader.problems


def outer_problems(
    root: Node, places: Mapping[Node, Place], mode_ids: Collection[str] = ()
) -> list[Problem]:
    """The faults around the definitions under `root`, whose lines a merged tree no longer has.

    `mode_ids` are the homology modes of the whole configuration, which tell a ``<mod>`` in the
    wrong section from a misspelt ``<mode>``.
    """
    reader = _DefinitionReader(places, mode_ids)
    reader.outline(root)
    return reader.problems


@functools.cache
def _validator(tag: str) -> TypeAdapter[Definition]:
    return TypeAdapter(MODELS[tag])


@functools.lru_cache(maxsize=256)
def _near(word: str, known: tuple[str, ...]) -> str | None:
    return nearest(word, known, cutoff=0.7)


def _expectation(tag: str, attribute: str) -> str:
    options = value_types(tag, attribute)
    if bool in options:
        return '"1" or "0"'
    if float in options or int in options:
        return "a number" if float in options else "a whole number"
    words = [word for option in options for word in typing.get_args(option)]
    return "one of " + ", ".join(f'"{word}"' for word in words if isinstance(word, str) and word)


class _DefinitionReader:
    def __init__(self, places: Mapping[Node, Place], mode_ids: Collection[str] = ()) -> None:
        self.places, self.mode_ids = places, mode_ids
        self.problems: list[Problem] = []
        self.owner: str | None = None

    def _report(self, node: Node, severity: Severity, code: str, message: str) -> None:
        self.problems.append(Problem(self.places[node], severity, code, self.owner, message))

    def _called(self, node: Node) -> str:
        if self.owner is None:
            return f"<{node.tag}>"
        link = "" if PARENTS.get(node.tag) in SECTIONS else " of"
        return f'<{node.tag}>{link} "{self.owner}"'

    def outline(self, root: Node) -> list[tuple[str, Node]]:
        """Every definition's node, with the tag of its section."""
        config = the_config(root)
        self._contents(root)
        sections = [] if config is None else self._contents(config)
        return [(section.tag, node) for section in sections for node in self._contents(section)]

    def _contents(self, wrapper: Node) -> list[Node]:
        self.attributes(wrapper)
        return self.children(wrapper)

    def entry(self, section: str, node: Node) -> Definition:
        self.owner = node.get("id" if section == "aminoAcids" else SECTIONS[section].key) or None
        return self._definition(node)

    def attributes(self, node: Node) -> tuple[dict[str, str], list[tuple[str, str]]]:
        """The known attributes under their usual spelling, and the unknown ones."""
        known, unknown = {}, []
        for written, value in cast("list[tuple[str, str]]", node.items()):
            name = GUIDE_SPELLINGS.get(written) or KNOWN_SLIPS.get(written, written)
            if name in ATTRIBUTES[node.tag] and name not in known:
                known[name] = value
            else:
                unknown.append((written, value))
            if written in KNOWN_SLIPS or (written, value) in unknown:
                self._unknown_attribute(node, written)
        return known, unknown

    def _unknown_attribute(self, node: Node, name: str) -> None:
        if name.startswith("{"):  # another vocabulary's, such as a schema location
            return
        meant = _near(name, ATTRIBUTES[node.tag])
        advice = f"did you mean {meant}?" if meant else "it is kept, but means nothing here"
        if (node.tag, name) == ("element", "hide"):
            advice = ELEMENTS_CANNOT_HIDE
        message = f"{self._called(node)} has an unknown attribute {name}; {advice}"
        self._report(node, "warning", "unknown-attribute", message)

    def children(self, node: Node) -> list[Node]:
        """The children that belong here; the others are reported."""
        for text, before in ((node.text, node), *((child.tail, child) for child in node)):
            if text and not text.isspace():
                message = (
                    f'{self._called(node)} holds the stray text "{" ".join(text.split())[:40]}"; '
                    "remove it, or put it in <!-- -->"
                )
                place = self._place_of_text(text, node, before)
                self.problems.append(Problem(place, "warning", "stray-text", self.owner, message))
        belonging = []
        for child in child_elements(node):
            if child.tag in CHILDREN[node.tag]:
                belonging.append(child)
            else:
                self._foreign(child, node)
        return belonging

    def _place_of_text(self, text: str, parent: Node, before: Node) -> Place:
        """Counted from the node that the text follows; near enough if a tag spans lines."""
        breaks = text[: len(text) - len(text.lstrip())].count("\n")
        start = self.places.get(before) or Place(
            self.places[parent].file, cast(int, before.sourceline)
        )
        if before is not parent and before in self.places:  # lxml gives a comment's last line
            breaks += etree.tostring(before, with_tail=False).count(b"\n")
        return Place(start.file, (start.line or 1) + breaks)

    def _foreign(self, child: Node, parent: Node) -> None:
        tag = child.tag
        if tag in PARENTS and not (tag == "isotope" and parent.tag == "site"):
            home = f"inside <{PARENTS[tag]}>" if PARENTS[tag] else "around the whole file"
            message = f"<{tag}> has no effect inside <{parent.tag}>; it belongs {home}"
            if meant := self._mod_for_mode(child, parent):
                message = f"<{tag}> has no effect inside <{parent.tag}>; write <{meant}>"
            self._report(child, "error", "misplaced", message)
            return
        meant = _near(tag, CHILDREN[parent.tag])
        loses = any(_TELLTALES.get(n.tag) in n.keys() for n in child.iterdescendants("*"))  # noqa: SIM118
        advice = f"did you mean <{meant}>?" if meant else "it is kept, but means nothing here"
        if loses:
            expected = ", ".join(f"<{name}>" for name in CHILDREN[parent.tag]) or "nothing"
            advice = "the definitions in it have no effect; " + (
                advice if meant else f"{expected} belongs here"
            )
        message = f"<{tag}> is not known inside {self._called(parent)}; {advice}"
        self._report(child, "error" if loses else "warning", "unknown-tag", message)

    def _mod_for_mode(self, child: Node, parent: Node) -> str | None:
        """The other tag, where ``<mod>`` and ``<mode>`` were confused in the right section."""
        is_mode = child.get("id") in self.mode_ids or child.find("map") is not None
        meant = "mode" if is_mode else "mod"
        return meant if child.tag in ("mod", "mode") and PARENTS[meant] == parent.tag else None

    def _definition(self, node: Node) -> Definition:
        known, unknown = self.attributes(node)
        values: dict[str, Any] = {"place": self.places[node], "unknown": tuple(unknown)}
        values["sound"] = self._has_required(node, known)
        children = self.children(node)
        for tag, field in CHILD_FIELDS[node.tag].items():
            parts = tuple(self._definition(child) for child in children if child.tag == tag)
            values[field.name] = parts
            # A marker ion is evidence only: without it, the masses are still right.
            values["sound"] &= tag == "markerIon" or all(part.sound for part in parts)
            if not parts and _NEEDS_CHILD.get(node.tag) == tag:
                message = f"{self._called(node)} has no <{tag}>; it needs at least one"
                self._report(node, "error", "missing-child", message)
                values["sound"] = False
        for name, field in ATTRIBUTE_FIELDS[node.tag].items():
            if name in known:
                values[field.name] = known[name] or field.metadata["flag"] or ""
        return self._validated(node, values)

    def _has_required(self, node: Node, known: Mapping[str, str]) -> bool:
        essential, also = ESSENTIAL.get(node.tag, ()), ALSO_REQUIRED.get(node.tag, ())
        if node.tag == "markerIon" and "ref" in known:
            essential, also = ("for",), ()
        missing = [
            name
            for name in (*essential, *also)
            if name not in known or not (known[name].strip() or name in _MAY_BE_EMPTY)
        ]
        if missing:
            wanted = ", ".join(f'{name}="..."' for name in missing)
            message = f"{self._called(node)} lacks a required attribute; add {wanted}"
            self._report(node, "error", "missing-attribute", message)
        return not set(missing) & set(essential)

    def _validated(self, node: Node, values: dict[str, Any]) -> Definition:
        try:
            return _validator(node.tag).validate_python(values)
        except ValidationError as error:
            faulty = {fault["loc"][0] for fault in error.errors()}
        for name, field in ATTRIBUTE_FIELDS[node.tag].items():
            if field.name in faulty:
                message = (
                    f'{self._called(node)} has {name}="{values.pop(field.name)}"; '
                    f"it must be {_expectation(node.tag, name)}"
                )
                self._report(node, "error", "bad-value", message)
                values["sound"] &= name not in (*ESSENTIAL.get(node.tag, ()), "term")
        return _validator(node.tag).validate_python(values)
