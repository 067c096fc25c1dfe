"""Slips that leave no doubt about the meaning: read as meant, reported, and mended on request."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from smconfig.errors import Problem
from smconfig.tags import Attribute, FileText, Tag
from smconfig.text import DECLARED_ENCODING, Encoding, agrees_with_declaration, plain_typography
from smconfig.vocabulary import (
    ATTRIBUTE_FIELDS,
    ATTRIBUTES,
    CHILDREN,
    GUIDE_SPELLINGS,
    INSERT_AT,
    SECTIONS,
)

_ADVICE = (
    "Read as meant here, but Spectrum Mill is not so forgiving: the file itself needs mending "
    "(modchem check --fix)"
)
_WORDS = {
    "type": ("fixed", "variable", "any", "cyclic"),
    "DEQType": ("normal", "SILAC", "isotope"),
    "DEQ": ("M",),
    "term": ("n", "c"),
    INSERT_AT: ("begin", "end"),
}
_TRUTH = {"true": "1", "yes": "1", "false": "0", "no": "0", "1": "1", "0": "0"}
_FORMULAS = ("formula", "AChain", "BChain")
_NUMBERS = (
    "mass",
    "abund",
    "bonus",
    "penalty",
    "nMass",
    "pkCterm",
    "pkNterm",
    "pkAside",
    "pkBside",
)
_IDS = ("id", "symbol", "ref", "mod", "aa", "for", "DEQId", INSERT_AT)


class Edit(NamedTuple):
    start: int
    end: int
    text: str
    problem: Problem | None = None  # None for the second half of one slip


def apply_edits(text: str, edits: Iterable[Edit]) -> str:
    pieces, position = [], 0
    for edit in sorted(edits, key=lambda edit: edit[:2]):
        pieces += [text[position : edit.start], edit.text]
        position = edit.end
    return "".join(pieces) + text[position:]


def mended_encoding(encoding: Encoding, text: str) -> Encoding:
    """The encoding to save in, so that bytes and declaration agree."""
    if agrees_with_declaration(encoding, text):
        return encoding
    return encoding if encoding.codec == "utf-8" else Encoding("utf-8", b"\xef\xbb\xbf")


def find_slips(source: FileText, encoding: Encoding, tags: list[Tag], is_mixed: bool) -> list[Edit]:
    finder = _Finder(source, tags)
    return [
        *finder.in_prolog(encoding, is_mixed),
        *(edit for tag in tags for edit in finder.in_tag(tag)),
    ]


def _matching(word: str, known: Iterable[str]) -> str | None:
    """The known name that differs only in letter case, dashes or underscores."""

    def plain(name: str) -> str:
        return re.sub(r"[-_]", "", plain_typography(name)).casefold()

    return word if word in known else next((k for k in known if plain(k) == plain(word)), None)


class _Finder:
    def __init__(self, source: FileText, tags: list[Tag]) -> None:
        self.source = source
        self.names: dict[int, str | None] = {}  # by offset; None outside the dialect
        self.owner: str | None = None
        self.ids = {a.value for tag in tags for a in tag.attributes if a.name.casefold() == "id"}

    def _edit(self, start: int, old: str, new: str, code: str, what: str) -> Edit:
        problem = Problem(
            self.source.place(start), "warning", code, self.owner, f"{what}. {_ADVICE}"
        )
        return Edit(start, start + len(old), new, problem)

    def in_prolog(self, encoding: Encoding, is_mixed: bool) -> Iterator[Edit]:
        text = self.source.text
        if early := re.match(r"[\s\ufeff]+(?=<\?xml\s)", text):
            what = "nothing may stand before the <?xml ...?> line, not even a blank line"
            yield self._edit(0, early[0], "", "declaration", what)
        if is_mixed or not agrees_with_declaration(encoding, text):
            stated = DECLARED_ENCODING.match(text)
            saved = "Windows-1252 (ANSI)" if encoding.codec == "cp1252" else encoding.codec.upper()
            saved = f"{saved} mixed with another encoding," if is_mixed else saved
            start, old = (
                (stated.start(1), stated[1]) if stated else (early.end() if early else 0, "")
            )
            what = f"the file is saved as {saved} but declares {old or 'no encoding'}"
            changes = stated and not agrees_with_declaration(encoding, text)
            yield self._edit(start, old, "UTF-8" if changes else old, "encoding", what)

    def in_tag(self, tag: Tag) -> Iterator[Edit]:
        parent = self.names[tag.parent.start] if tag.parent else ""
        name = None if parent is None else _matching(tag.name, CHILDREN[parent])
        self.names[tag.start] = name
        if parent in SECTIONS:
            key = SECTIONS[parent].key
            self.owner = next((a.value for a in tag.attributes if a.name.casefold() == key), None)
        elif parent in ("", "configurations", "config"):
            self.owner = None
        yield from self._in_names(tag, name or tag.name)
        yield from self._between_attributes(tag)
        if name is not None:
            written = {attribute.name for attribute in tag.attributes}
            for attribute in tag.attributes:
                yield from self._in_attribute(name, attribute, written)

    def _in_names(self, tag: Tag, name: str) -> Iterator[Edit]:
        spots = [(tag.start + 1, tag.name)]
        spots += [] if tag.close is None else [(tag.close + 2, tag.close_name)]
        for index, (start, old) in enumerate(spot for spot in spots if spot[1] != name):
            edit = self._edit(start, old, name, "letter-case", f"<{old}> must be spelt <{name}>")
            yield edit._replace(problem=None) if index else edit

    def _between_attributes(self, tag: Tag) -> Iterator[Edit]:
        """Web pages and e-mail indent and separate with non-breaking spaces."""
        text = self.source.text
        if text.find("\u00a0", tag.start, tag.end) < 0:
            return
        values = [range(a.value_start, a.value_start + len(a.value)) for a in tag.attributes]
        for match in re.compile("\u00a0+").finditer(text, tag.start, tag.end):
            if not any(match.start() in value for value in values):
                what = f"the <{tag.name}> tag has a non-breaking space for a plain one"
                yield self._edit(match.start(), match[0], " ", "typography", what)

    def _in_attribute(self, tag: str, attribute: Attribute, written: set[str]) -> Iterator[Edit]:
        old = attribute.name
        name = _matching(GUIDE_SPELLINGS.get(old, old), ATTRIBUTES[tag])
        if name is None or (name != old and name in written):
            return
        if name != old and old not in GUIDE_SPELLINGS:
            written.add(name)
            what = f"the attribute {old} must be spelt {name}"
            yield self._edit(attribute.name_start, old, name, "letter-case", what)
        value, start = attribute.value, attribute.value_start
        if name in _FORMULAS and (plain := plain_typography(value)) != value:
            what = f'{name} has a non-breaking space or a typographic minus; it must read "{plain}"'
            yield self._edit(start, value, plain, "typography", what)
        elif (meant := self._meant(tag, name, value)) != value:
            what = f'{name}="{value}" must be written {name}="{meant}"'
            yield self._edit(start, value, meant, "value-spelling", what)

    def _meant(self, tag: str, name: str, value: str) -> str:
        plain = plain_typography(value).strip()
        field = ATTRIBUTE_FIELDS.get(tag, {}).get(name)
        if field and field.type in (bool, bool | None):
            return _TRUTH.get(plain.casefold(), value)
        if name in _NUMBERS:
            return plain.replace(",", ".") if re.fullmatch(r"-?\d+[.,]?\d*", plain) else value
        words = ("default",) if tag == "config" else _WORDS.get(name, ())
        if name == INSERT_AT and plain in self.ids:
            words = ()
        word = next((word for word in words if word.casefold() == plain.casefold()), None)
        return word or (value.strip() if name in _IDS else value)
