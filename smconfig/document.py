"""One file, read: its text and encoding, its XML tree, and the line of every element."""

from __future__ import annotations

import functools
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from lxml import etree

from smconfig.errors import Place, Problem, parser_reason, refusal, system_reason
from smconfig.limits import MAX_FILE_SIZE
from smconfig.repairs import Repair, SlipFinder, apply_repairs
from smconfig.tags import FileText, StartTag, find_tags
from smconfig.text import (
    CODE_PAGE_ADVICE,
    LINE_END,
    Encoding,
    agrees_with_declaration,
    detect_encoding,
    is_unmarked_code_page,
    not_plain_text,
)
from smconfig.vocabulary import PARENTS

Node = etree._Element

DECLARATION = re.compile(r"<\?xml\s[^>]*\?>")
_SAVE_AS_TEXT = 'paste its text into Notepad, and save that with "Save as type: All files"'
# By libxml2's error number.
_IN_PLAIN_WORDS = {
    4: "there is text before <configurations>; remove it, or put it in <!-- -->",
    5: "there is text after the end; everything belongs inside <configurations>",
    64: "the <?xml ...?> line must be the very first; move it up, or delete this second one",
}


@dataclass(frozen=True, repr=False)
class Document:
    """One file: its bytes (`data`), its text (`source`) and its tree (`root`).

    `root` is the tree of `mended`, which is the text with its `repairs` made. `tags` and
    `places` have one entry for each element of the tree, in the same order. `doubts` are
    findings about the text that cannot be repaired.
    """

    data: bytes
    source: FileText
    encoding: Encoding
    tags: list[StartTag]
    mended: str
    repairs: tuple[Repair, ...]
    doubts: tuple[Problem, ...]
    root: Node
    places: dict[Node, Place]

    def __repr__(self) -> str:
        return f"<Document {self.file}: {len(self.tags)} tags>"

    @property
    def slips(self) -> tuple[Problem, ...]:
        """The findings of the urgent repairs, which Spectrum Mill may not forgive."""
        return tuple(r.problem for r in self.repairs if r.problem and r.is_urgent)

    @functools.cached_property
    def tag_of(self) -> dict[Node, StartTag]:
        """Where each element of the tree stands in the text."""
        return dict(zip(self.places, self.tags, strict=True))

    def definitions(self, kind: str) -> list[Node]:
        """The entries with the tag `kind`, such as ``mod``, that stand in their own section."""
        config = the_config(self.root)
        return [] if config is None else config.findall(f"{PARENTS[kind]}/{kind}")

    @property
    def file(self) -> str:
        """The path, as it was given."""
        return self.source.file

    @property
    def newline(self) -> str:
        """The file's first line end, which new lines get too."""
        first = LINE_END.search(self.source.text)
        return first[0] if first else "\n"

    @property
    def mended_encoding(self) -> Encoding:
        """The encoding in which the mended text agrees with its declaration: its own, or UTF-8."""
        encoding = self.encoding
        if encoding.codec == "utf-8" or agrees_with_declaration(encoding, self.source.text):
            return encoding
        return Encoding("utf-8", b"\xef\xbb\xbf")


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """The bytes at `path`, up to one past the size limit. Raises `SmconfigError` if unreadable."""
    try:
        with Path(path).open("rb") as stream:
            return stream.read(MAX_FILE_SIZE + 1)
    except OSError as error:
        message = f"cannot read this file: {system_reason(error)}"
        raise refusal(Place(os.fspath(path)), "cannot-read", message) from None


def open_document(path: str | os.PathLike[str]) -> Document:
    """Read and parse the file at `path`. Raises `SmconfigError` as `parse_document` does."""
    return parse_document(read_bytes(path), os.fspath(path))


def parse_document(data: bytes, file: str) -> Document:
    """Parse `data`, which findings will place in `file`.

    Raises `SmconfigError` if it is not text, not well-formed XML, or not a configuration.

    >>> parse_document(b'<configurations><config id="default"/></configurations>', "a.xml")
    <Document a.xml: 2 tags>
    """
    encoding = detect_encoding(data)
    source = FileText(file, _decode(data, encoding, Place(file)))
    tags = find_tags(source)
    finder = SlipFinder(source, tags)
    repairs = list(finder.in_prolog(encoding, is_mixed=encoding.encode_xml(source.text) != data))
    repairs += [repair for tag in tags for repair in finder.in_tag(tag)]
    mended = apply_repairs(source.text, repairs)
    root = _parse(mended, source)
    nodes = zip(root.iter("*"), tags, strict=True)
    places = {node: source.place(tag.start) for node, tag in nodes}
    _require_configuration(root, places[root])
    doubt = Problem(Place(file, 1), "warning", "code-page", None, CODE_PAGE_ADVICE)
    doubts = (doubt,) if is_unmarked_code_page(data) else ()
    return Document(data, source, encoding, tags, mended, tuple(repairs), doubts, root, places)


def child_elements(node: Node) -> Iterator[Node]:
    """The children of `node` that are neither comments nor processing instructions."""
    return node.iterchildren("*")


def the_config(root: Node) -> Node | None:
    """The ``<config>`` of `root` that counts: ``default``, or else the first, or else None."""
    configs = root.findall("config")
    return next((c for c in configs if c.get("id") == "default"), configs[0] if configs else None)


def _decode(data: bytes, encoding: Encoding, place: Place) -> str:
    if len(data) > MAX_FILE_SIZE:
        message = f"the file is past the limit of {MAX_FILE_SIZE >> 20} MiB; is it the right file?"
        raise refusal(place, "limit", message)
    if kind := not_plain_text(data):
        raise refusal(place, "not-text", f"this is {kind}, not plain text; {_SAVE_AS_TEXT}")
    text = encoding.decode(data)
    if not text.strip():
        message = "the file is empty; start from a copy of smconfig.custom.empty.xml"
        raise refusal(place, "not-smconfig", message)
    if "\0" in text or "<" not in text:
        raise refusal(place, "not-text", "this is not an XML text file; is it the right file?")
    return text


def _parse(mended: str, source: FileText) -> Node:
    # The text is decoded already, so the parser must not see its declared encoding.
    text = LINE_END.sub("\n", mended)
    declaration = DECLARATION.match(text)
    body = "\n" * declaration[0].count("\n") + text[declaration.end() :] if declaration else text
    parser = etree.XMLParser(resolve_entities=False, no_network=True, strip_cdata=False)
    try:
        return etree.fromstring(body.encode("utf-8", "replace"), parser)
    except etree.XMLSyntaxError as error:
        skipped = len(LINE_END.findall(source.text)) - body.count("\n")
        place = Place(source.file, (error.lineno or 1) + skipped)
        message = _IN_PLAIN_WORDS.get(getattr(error, "code", 0))  # lxml's stubs lack it
        message = message or f"the XML is not well formed: {parser_reason(error)}"
        raise refusal(place, "syntax", message) from None


def _require_configuration(root: Node, place: Place) -> None:
    if root.tag == "configurations":
        return
    name = etree.QName(root).localname
    if name in ("wordDocument", "package", "html"):
        raise refusal(place, "not-text", f"this is a Word or web document; {_SAVE_AS_TEXT}")
    message = (
        f"the file starts with <{name}>, not a plain <configurations>; put your definitions into "
        "a copy of smconfig.custom.empty.xml"
    )
    raise refusal(place, "not-smconfig", message)
