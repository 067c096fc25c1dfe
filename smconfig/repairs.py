"""Slips that leave no doubt about the meaning: read as meant, reported, and mended on request."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from smconfig.errors import Problem
from smconfig.tags import Attribute, FileText, StartTag
from smconfig.text import DECLARED_ENCODING, Encoding, agrees_with_declaration, plain_typography
from smconfig.vocabulary import (
    ATTRIBUTES,
    CHILDREN,
    GUIDE_SPELLINGS,
    INSERT_AT,
    PRESENCE_FLAGS,
    RESIDUE_FLAGS,
    SECTIONS,
    value_types,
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
FORMULA_ATTRIBUTES = ("formula", "AChain", "BChain")
_LETTER_LISTS = (("site", "aa"), ("markerIon", "for"), ("map", "to"))
_IDS = ("id", "symbol", "ref", "mod", "aa", "for", "DEQId", INSERT_AT)


@dataclass(frozen=True)
class Repair:
    """The file's text from `start` to `end` is read as `text`.

    `problem` is its finding, if it has one of its own. A repair is urgent if Spectrum Mill may
    fail to read the file without it. `saved` is what to write into the file, where that differs
    from `text`. A misspelt end tag is the second half of the slip in its start tag.
    """

    start: int
    end: int
    text: str
    problem: Problem | None = None
    is_urgent: bool = True
    saved: str | None = None
    is_second_half: bool = False


def apply_repairs(text: str, repairs: Iterable[Repair], for_saving: bool = False) -> str:
    """`text` with `repairs` made: as it is read or, `for_saving`, as the file should have it.

    >>> apply_repairs('type="Fixed"', [Repair(6, 11, "fixed")])
    'type="fixed"'
    """
    pieces, position = [], 0
    for repair in sorted(repairs, key=lambda repair: (repair.start, repair.end)):
        new = repair.saved if for_saving and repair.saved is not None else repair.text
        pieces += [text[position : repair.start], new]
        position = repair.end
    return "".join(pieces) + text[position:]


def known_spelling(word: str, known: Iterable[str]) -> str | None:
    """The name in `known` that differs from `word` only in letter case, dashes or underscores.

    >>> known_spelling("Insert_At", ["id", "INSERT-AT"])
    'INSERT-AT'
    """

    def plain(name: str) -> str:
        return re.sub(r"[-_]", "", plain_typography(name)).casefold()

    return word if word in known else next((k for k in known if plain(k) == plain(word)), None)


def _without_separators(letters: str) -> str:
    """``STY`` for ``S, T, Y``. Words, such as ``Ser, Thr`` or ``N term``, are left alone."""
    pieces = re.findall(r"[^\s,]+", letters)
    is_list = pieces and all(len(piece) == 1 for piece in pieces)
    is_capitals = re.fullmatch(r"[A-Z*]+", "".join(pieces))
    return "".join(pieces) if is_list or is_capitals else letters.strip()


class SlipFinder:
    """Finds the repairs that a `source` with these `tags` needs."""

    def __init__(self, source: FileText, tags: list[StartTag]) -> None:
        self.source = source
        self.names: dict[int, str | None] = {}  # by offset; None outside the dialect
        self.owner: str | None = None
        self.ids = {a.value for tag in tags for a in tag.attributes if a.name.casefold() == "id"}

    def _repair(self, start: int, old: str, new: str, code: str, what: str) -> Repair:
        problem = Problem(
            self.source.place(start), "warning", code, self.owner, f"{what}. {_ADVICE}"
        )
        return Repair(start, start + len(old), new, problem)

    def in_prolog(self, encoding: Encoding, is_mixed: bool) -> Iterator[Repair]:
        """`is_mixed` says that some of the file's bytes are in another encoding than the rest."""
        text = self.source.text
        if early := re.match(r"[\s\ufeff]+(?=<\?xml\s)", text):
            what = "nothing may stand before the <?xml ...?> line, not even a blank line"
            yield self._repair(0, early[0], "", "declaration", what)
        if is_mixed or not agrees_with_declaration(encoding, text):
            stated = DECLARED_ENCODING.match(text)
            saved = "Windows-1252 (ANSI)" if encoding.codec == "cp1252" else encoding.codec.upper()
            saved = f"{saved} mixed with another encoding," if is_mixed else saved
            start, old = (
                (stated.start(1), stated[1]) if stated else (early.end() if early else 0, "")
            )
            what = f"the file is saved as {saved} but declares {old or 'no encoding'}"
            changes = stated and not agrees_with_declaration(encoding, text)
            yield self._repair(start, old, "UTF-8" if changes else old, "encoding", what)

    def in_tag(self, tag: StartTag) -> Iterator[Repair]:
        """Tags must come in the file's order, since each is judged by its parent."""
        parent = self.names[tag.parent.start] if tag.parent else ""
        name = None if parent is None else known_spelling(tag.name, CHILDREN[parent])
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

    def _in_names(self, tag: StartTag, name: str) -> Iterator[Repair]:
        spots = [(tag.start + 1, tag.name)]
        spots += [] if tag.close is None else [(tag.close + 2, tag.close_name)]
        for index, (start, old) in enumerate(spot for spot in spots if spot[1] != name):
            what = f"<{old}> must be spelt <{name}>"
            repair = self._repair(start, old, name, "letter-case", what)
            yield replace(repair, problem=None, is_second_half=True) if index else repair

    def _between_attributes(self, tag: StartTag) -> Iterator[Repair]:
        """Web pages and e-mail indent and separate with non-breaking spaces."""
        text = self.source.text
        if text.find("\u00a0", tag.start, tag.end) < 0:
            return
        values = [range(a.value_start, a.value_start + len(a.value)) for a in tag.attributes]
        for match in re.compile("\u00a0+").finditer(text, tag.start, tag.end):
            if not any(match.start() in value for value in values):
                what = f"the <{tag.name}> tag has a non-breaking space for a plain one"
                yield self._repair(match.start(), match[0], " ", "typography", what)

    def _in_attribute(self, tag: str, attribute: Attribute, written: set[str]) -> Iterator[Repair]:
        old = attribute.name
        name = known_spelling(GUIDE_SPELLINGS.get(old, old), ATTRIBUTES[tag])
        if name is None or (name != old and name in written):
            return
        if name in PRESENCE_FLAGS and self._meant(tag, name, attribute.value) == "0":
            yield self._flag_set_to_zero(name, attribute)
            return
        if name != old and old not in GUIDE_SPELLINGS:
            written.add(name)
            what = f"the attribute {old} must be spelt {name}"
            yield self._repair(attribute.name_start, old, name, "letter-case", what)
        value, start = attribute.value, attribute.value_start
        if name in FORMULA_ATTRIBUTES and (plain := plain_typography(value)) != value:
            what = f'{name} has a non-breaking space or a typographic minus; it must read "{plain}"'
            yield self._repair(start, value, plain, "typography", what)
        elif (tag, name) in _LETTER_LISTS and (
            letters := _without_separators(value)
        ) != value.strip():
            what = (
                f'{name}="{value}" has separators, but Spectrum Mill takes each character for a '
                f'residue; write {name}="{letters}" (modchem check --fix)'
            )
            problem = Problem(self.source.place(start), "warning", "separators", self.owner, what)
            yield Repair(start, start + len(value), letters, problem, value != value.strip())
        elif (meant := self._meant(tag, name, value)) != value:
            what = f'{name}="{value}" must be written {name}="{meant}"'
            yield self._repair(start, value, meant, "value-spelling", what)

    def _flag_set_to_zero(self, name: str, attribute: Attribute) -> Repair:
        what = (
            f'{attribute.name}="{attribute.value}" is read as "off" here, but by the guide the '
            "attribute is on whenever it is there; delete it (modchem check --fix)"
        )
        start = attribute.name_start
        problem = Problem(self.source.place(start), "warning", "zero-flag", self.owner, what)
        start -= self.source.text[start - 1] == " "
        # On a site, "0" still overrides the residue's own flag in what modchem reads.
        as_read = f' {name}="0"' if name in RESIDUE_FLAGS else ""
        is_misspelt = attribute.value != "0" or attribute.name not in (name, *GUIDE_SPELLINGS)
        return Repair(start, attribute.end, as_read, problem, is_misspelt, saved="")

    def _meant(self, tag: str, name: str, value: str) -> str:
        plain = plain_typography(value).strip()
        types = value_types(tag, name)
        if bool in types:
            return _TRUTH.get(plain.casefold(), value)
        if float in types:
            return plain.replace(",", ".") if re.fullmatch(r"-?\d+[.,]?\d*", plain) else value
        words = ("default",) if tag == "config" else _WORDS.get(name, ())
        if name == INSERT_AT and plain in self.ids:
            words = ()
        word = next((word for word in words if word.casefold() == plain.casefold()), None)
        return word or (value.strip() if name in _IDS else value)
