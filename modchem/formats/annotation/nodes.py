"""XML elements that know their bytes, and edits that follow the file's own layout.

This is the one XML reader that is not lxml: only expat tells where in the file a tag is.
"""

from __future__ import annotations

import contextlib
import functools
import itertools
import re
from collections.abc import Collection, Generator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NoReturn
from xml.parsers import expat

from modchem.errors import ModchemError
from modchem.files.inputs import Progress, too_large
from modchem.formats.annotation.byte_edits import ByteEdit, FileBytes
from modchem.limits import MAX_LINE_LENGTH

_TAG = re.compile(rb"""<(?:[^>"']|"[^"]*"|'[^']*')*>""")
_ATTRIBUTE = re.compile(rb"""\s([^\s=]+)\s*=\s*("[^"]*"|'[^']*')""")
_LEAD = re.compile(rb"(?:\r\n|\r|\n)[ \t]*\Z")
_LONGEST_LEAD = 120
_MOST_NODES = 200_000  # in one element that is held whole
_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&apos;"}


@dataclass(slots=True)
class Node:
    """`before` is what precedes the start `tag`, and `inner_end` where the end tag starts."""

    qualified_name: str
    attributes: dict[str, str]
    line: int
    start: int
    tag: bytes
    before: bytes
    inner_end: int = 0
    end: int = 0
    text: str = ""
    children: list[Node] = field(default_factory=list)

    @property
    def name(self) -> str:
        """The name without its namespace prefix."""
        return self.qualified_name.rpartition(":")[2]

    @property
    def lead(self) -> bytes:
        """The line end and indentation before the element; empty if it shares a line."""
        found = _LEAD.search(self.before)
        return found[0] if found else b""

    def get(self, attribute: str, default: str = "") -> str:
        """An attribute's value without space around it."""
        return self.attributes.get(attribute, default).strip()

    def all(self, name: str) -> list[Node]:
        """The children of this name."""
        return [child for child in self.children if child.name == name]

    def findall(self, path: str) -> list[Node]:
        """The children that lxml would find for ``{*}name``."""
        return self.all(path.removeprefix("{*}"))

    def new(self, name: str, content: str | bytes | None = None, /, **attributes: str) -> bytes:
        """Markup for a new element in this one's namespace. Text is escaped, bytes are markup."""
        tag = (self.qualified_name.removesuffix(self.name) + name).encode("ascii", "replace")
        written = b"".join(b' %s="%s"' % (k.encode(), _escaped(v)) for k, v in attributes.items())
        if content is None:
            return b"<%s%s/>" % (tag, written)
        inner = content if isinstance(content, bytes) else _escaped(content)
        return b"<%s%s>%s</%s>" % (tag, written, inner, tag)

    def put_before(self, markup: bytes) -> ByteEdit:
        """Add a sibling before this element, indented like it."""
        return ByteEdit(self.start, self.start, markup + self.lead)

    def put_after(self, markup: bytes) -> ByteEdit:
        """Add a sibling after this element, indented like it."""
        return ByteEdit(self.end, self.end, self.lead + markup)

    def append(self, markups: Sequence[bytes], parent: Node | None = None) -> ByteEdit:
        """Add last children, indented by as much as this element is within `parent`."""
        if self.children:
            last = self.children[-1]
            return last.put_after(last.lead.join(markups))
        lead = self.lead
        step = lead.removeprefix(parent.lead) if parent and parent.lead else b"  "
        inner = b"".join((lead and lead + step) + markup for markup in markups)
        if self.text and not self.text.strip():  # the end tag has its own line already
            return ByteEdit(self.start + len(self.tag), self.start + len(self.tag), inner)
        return self._fill(inner + lead)

    def set_text(self, text: str) -> ByteEdit:
        """Make this text the element's whole content."""
        if self.tag.endswith(b"/>"):
            return self._fill(_escaped(text))
        return ByteEdit(self.start + len(self.tag), self.inner_end, _escaped(text))

    def remove(self) -> ByteEdit:
        """Drop the element, and its line if it has one to itself."""
        return ByteEdit(self.start - len(self.lead), self.end, b"")

    def _fill(self, inner: bytes) -> ByteEdit:
        if not self.tag.endswith(b"/>"):
            return ByteEdit(self.inner_end, self.inner_end, inner)
        name = self.qualified_name.encode("latin-1")
        return ByteEdit(self.end - len(b"/>"), self.end, b">%s</%s>" % (inner, name))

    def set_attributes(self, values: Mapping[str, str]) -> ByteEdit:
        """Change or add these attributes. The others keep their order and their quotes."""
        missing = {name.encode(): _escaped(value) for name, value in values.items()}

        def replaced(old: re.Match[bytes]) -> bytes:
            if old[1] not in missing:
                return old[0]
            quote = old[2][:1]
            return old[0].removesuffix(old[2]) + quote + missing.pop(old[1]) + quote

        tag = _ATTRIBUTE.sub(replaced, self.tag)
        body = tag.rstrip(b"/>")
        added = b"".join(b' %s="%s"' % pair for pair in missing.items())
        return ByteEdit(self.start, self.start + len(self.tag), body + added + tag[len(body) :])


@functools.lru_cache(maxsize=1024)
def _escaped(text: str) -> bytes:
    return "".join(_ESCAPES.get(char, char) for char in text).encode("ascii", "xmlcharrefreplace")


def read_nodes(
    source: FileBytes, names: Collection[str], progress: Progress | None
) -> Generator[Node]:
    """Yield the outermost elements with these local names, whole. Faulty XML is refused."""
    reader = _NodeParser(source, names)
    with contextlib.closing(source.chunks(progress)) as chunks:
        for chunk in itertools.chain(chunks, [None]):
            yield from reader.feed(chunk)


class _NodeParser:
    def __init__(self, source: FileBytes, names: Collection[str]) -> None:
        self._source, self._names = source, frozenset(names)
        # Any bytes are good Latin-1. The few values that matter are decoded properly later.
        self._parser = expat.ParserCreate("iso-8859-1")
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._search
        self._parser.EntityDeclHandler = self._refuse_entities
        self._window = b""  # the latest bytes, from `_window_start` as expat counts them
        self._window_start = self._skipped = self._skipped_lines = self._held = 0
        self._open: list[Node] = []
        self._finished: list[Node] = []

    def feed(self, chunk: bytes | None) -> list[Node]:
        data = self._without_leading_space(chunk or b"")
        self._window += data
        try:
            self._parser.Parse(data, chunk is None)
        except expat.ExpatError as error:
            raise ModchemError(
                "the file ends before its XML does; it was cut off, so copy or write it again"
                if chunk is None
                else f"the XML is not well formed ({expat.ErrorString(error.code)}); "
                "the file may be damaged",
                self._source.place(error.lineno + self._skipped_lines),
            ) from None
        unneeded = max(0, self._parser.CurrentByteIndex - self._window_start - _LONGEST_LEAD)
        self._window, self._window_start = self._window[unneeded:], self._window_start + unneeded
        if len(self._window) > MAX_LINE_LENGTH:
            self._refuse_size()
        finished, self._finished = self._finished, []
        return finished

    def _without_leading_space(self, data: bytes) -> bytes:
        if self._window:
            return data
        rest = data.lstrip()
        self._skipped += len(data) - len(rest)
        self._skipped_lines += data.count(b"\n", 0, len(data) - len(rest))
        return rest

    def _search(self, name: str, attributes: dict[str, str]) -> None:
        if name in self._names or (":" in name and name.rpartition(":")[2] in self._names):
            self._parser.StartElementHandler = self._start
            self._parser.EndElementHandler = self._end
            self._parser.CharacterDataHandler = self._text
            self._held = 0
            self._start(name, attributes)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        index = self._parser.CurrentByteIndex
        at = index - self._window_start
        tag = self._tag_at(at)
        if not tag.isascii():
            attributes = {key: self._decoded(value) for key, value in attributes.items()}
        line = self._parser.CurrentLineNumber + self._skipped_lines
        before = self._window[max(0, at - _LONGEST_LEAD) : at]
        node = Node(name, attributes, line, index + self._skipped, tag, before)
        if self._open:
            self._open[-1].children.append(node)
        self._open.append(node)
        self._held += 1
        if self._held > _MOST_NODES:
            self._refuse_size()

    def _text(self, text: str) -> None:
        node = self._open[-1]
        if not node.children:
            node.text += text
            if len(node.text) > MAX_LINE_LENGTH:
                self._refuse_size()

    def _end(self, _: str) -> None:
        node = self._open.pop()
        if node.tag.endswith(b"/>"):
            node.end = node.inner_end = node.start + len(node.tag)
        else:
            index = self._parser.CurrentByteIndex
            node.inner_end = index + self._skipped
            node.end = node.inner_end + len(self._tag_at(index - self._window_start))
            node.text = self._decoded(node.text)
        if not self._open:
            self._finished.append(node)
            self._parser.StartElementHandler = self._search
            self._parser.EndElementHandler = self._parser.CharacterDataHandler = None

    def _tag_at(self, at: int) -> bytes:
        tag = self._window[at : self._window.index(b">", at) + 1]
        if tag.count(b'"') % 2 or b"'" in tag:  # that > may be inside a value
            whole = _TAG.match(self._window, at)
            return whole[0] if whole else tag
        return tag

    def _decoded(self, text: str) -> str:
        if text.isascii() or max(text) > "\xff":  # the latter comes from a character reference
            return text
        return self._source.decode(text.encode("latin-1"))

    def _refuse_entities(self, *_: object) -> NoReturn:
        raise ModchemError(
            "the file defines XML entities, which modchem never expands; "
            "remove the <!DOCTYPE> block",
            self._source.place(self._parser.CurrentLineNumber + self._skipped_lines),
        )

    def _refuse_size(self) -> NoReturn:
        raise too_large("one XML element", self._source.place(self._parser.CurrentLineNumber))
