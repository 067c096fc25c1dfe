"""One file, read: its text and encoding, its XML tree, and the line of every element."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from lxml import etree

from smconfig.errors import Place, Problem, parser_reason, refusal, system_reason
from smconfig.limits import MAX_FILE_SIZE
from smconfig.repairs import apply_edits, find_slips, mended_encoding
from smconfig.tags import FileText, Tag, find_tags
from smconfig.text import (
    CODE_PAGE_ADVICE,
    LINE_END,
    Encoding,
    detect_encoding,
    is_unmarked_code_page,
    not_plain_text,
)

Node = etree._Element

DECLARATION = re.compile(r"<\?xml\s[^>]*\?>")
_SAVE_AS_TEXT = 'paste its text into Notepad, and save that with "Save as type: All files"'


@dataclass(frozen=True)
class Document:
    """`root` is the tree of `mended`: the text with its `slips` put right."""

    source: FileText
    encoding: Encoding
    tags: list[Tag]
    mended: str
    slips: tuple[Problem, ...]
    doubts: tuple[Problem, ...]
    root: Node
    places: dict[Node, Place]

    @property
    def file(self) -> str:
        return self.source.file

    @property
    def newline(self) -> str:
        first = LINE_END.search(self.source.text)
        return first[0] if first else "\n"

    @property
    def mended_encoding(self) -> Encoding:
        return mended_encoding(self.encoding, self.source.text)


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    try:
        with Path(path).open("rb") as stream:
            return stream.read(MAX_FILE_SIZE + 1)
    except OSError as error:
        message = f"cannot read this file: {system_reason(error)}"
        raise refusal(Place(os.fspath(path)), "cannot-read", message) from None


def open_document(path: str | os.PathLike[str]) -> Document:
    return parse_document(read_bytes(path), os.fspath(path))


def parse_document(data: bytes, file: str) -> Document:
    encoding = detect_encoding(data)
    source = FileText(file, _decode(data, encoding, Place(file)))
    tags = find_tags(source)
    edits = find_slips(source, encoding, tags, is_mixed=encoding.encode_xml(source.text) != data)
    mended = apply_edits(source.text, edits)
    root = _parse(mended, source)
    nodes = zip(root.iter("*"), tags, strict=True)
    places = {node: source.place(tag.start) for node, tag in nodes}
    _require_configuration(root, places[root])
    slips = tuple(edit.problem for edit in edits if edit.problem)
    doubt = Problem(Place(file, 1), "warning", "code-page", None, CODE_PAGE_ADVICE)
    doubts = (doubt,) if is_unmarked_code_page(data) else ()
    return Document(source, encoding, tags, mended, slips, doubts, root, places)


def child_elements(node: Node) -> Iterator[Node]:
    """The children that are neither comments nor processing instructions."""
    return node.iterchildren("*")


def attributes_of(node: Node) -> dict[str, str]:
    return {str(name): str(value) for name, value in node.items()}


def the_config(root: Node) -> Node | None:
    """The one that counts: ``default``, or else the first."""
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
        cause = parser_reason(error)
        place = Place(source.file, (error.lineno or 1) + skipped)
        raise refusal(place, "syntax", _in_plain_words(cause)) from None


def _in_plain_words(cause: str) -> str:
    if repeated := re.match(r"Attribute (\S+) redefined", cause):
        return f"this tag has {repeated[1]} twice; keep one"
    if cause.startswith("Extra content"):
        return "there is text after the end; everything belongs inside <configurations>"
    if "declaration allowed only" in cause:
        return "the <?xml ...?> line must be the very first; move it up, or delete this second one"
    if cause.startswith("Start tag expected"):
        return "there is text before <configurations>; remove it, or put it in <!-- -->"
    return f"the XML is not well formed: {cause}"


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
