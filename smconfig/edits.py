"""Change a file's definitions, keeping every other byte of it.

Each function takes a `Document` and returns a new one, whose `data` is the changed file. Nothing
is written. Each raises `SmconfigError` if the file mixes two encodings, since its bytes could
then not be kept.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from xml.sax.saxutils import escape

from smconfig.document import Document, Node, parse_document, the_config
from smconfig.errors import Place, refusal
from smconfig.intentions import is_mark
from smconfig.repairs import known_spelling
from smconfig.tags import StartTag
from smconfig.text import LINE_END, declared_codec

_Splice = tuple[int, int, str]  # the text between two offsets gives way to this text
_REST_OF_LINE = re.compile(r"[ \t\u00a0]*(?:\r\n|\r|\n)")
_COMMENTS_BESIDE = re.compile(r"(?:[ \t]*<!--(?:(?!-->).)*-->)+(?=[ \t]*[\r\n])")


def with_lines(document: Document, section: str, lines: Sequence[str]) -> Document:
    r"""`document` with `lines` at the end of `section`, which is created if it is missing.

    The lines are indented with tabs from zero, and get the file's own indentation and line ends.

    >>> text = b'<configurations><config id="default"/></configurations>'
    >>> edited = with_lines(parse_document(text, "a.xml"), "modifications", ['<mod id="x"/>'])
    >>> [node.get("id") for node in edited.definitions("mod")]
    ['x']
    """
    config = the_config(document.root)
    if config is None:
        raise refusal(Place(document.file), "config", 'add a <config id="default"> to this file')
    if not lines:
        return document
    parent = config.find(section)
    if parent is None:
        parent = config
        lines = [f"<{section}>", *(f"\t{line}" for line in lines), f"</{section}>"]
    tag = document.tag_of[parent]
    outer = _indent_before(document, tag.start) or ""
    step = "  " if outer.startswith(" ") else "\t"
    indented = (outer + f"\t{line}".replace("\t", step) if line else "" for line in lines)
    body = "".join(line + document.newline for line in indented)
    return _spliced(document, [_at_end(document, tag, body)])


def with_attribute(document: Document, node: Node, name: str, value: str | None) -> Document:
    """`document` with the attribute `name` of `node` set to `value`, or deleted for None."""
    tag, text = document.tag_of[node], document.source.text
    old = next((a for a in tag.attributes if known_spelling(a.name, [name])), None)
    escaped = escape(value or "", {'"': "&quot;", "'": "&apos;"})
    if old is None and value is None:
        return document
    if old is None:
        end = tag.attributes[-1].end if tag.attributes else tag.start + 1 + len(tag.name)
        return _spliced(document, [(end, end, f' {name}="{escaped}"')])
    if value is None:
        start = old.name_start - (text[old.name_start - 1] == " ")
        return _spliced(document, [(start, old.end, "")])
    return _spliced(document, [(old.value_start, old.end - 1, escaped)])


def without_entry(document: Document, node: Node) -> Document:
    """`document` without the entry `node`, and without its line if nothing else is on it.

    Comments stay, except those that mark its findings as intended: they would pass to the next.
    """
    tag, text = document.tag_of[node], document.source.text
    spans = [(start, end) for start, end in tag.comments if is_mark(text[start:end])]
    spans.append((tag.start, tag.element_end))
    return _spliced(document, [(*_with_own_line(document, *span), "") for span in spans])


def with_entry_last(document: Document, node: Node) -> Document:
    """`document` with the entry `node` at the end of its section, with the comments it has."""
    tag, text = document.tag_of[node], document.source.text
    assert tag.parent is not None
    start = tag.start
    for comment_start, comment_end in reversed(tag.comments):
        is_heading = len(LINE_END.findall(text, comment_end, start)) > 1
        if is_heading and not is_mark(text[comment_start:comment_end]):
            break
        start = comment_start
    beside = _COMMENTS_BESIDE.match(text, tag.element_end)
    start, end = _with_own_line(document, start, beside.end() if beside else tag.element_end)
    entry = text[start:end]
    entry += "" if entry.endswith(("\r", "\n")) else document.newline
    return _spliced(document, [(start, end, ""), _at_end(document, tag.parent, entry)])


def _indent_before(document: Document, offset: int) -> str | None:
    """The line's indentation, if nothing else precedes `offset` on it."""
    text = document.source.text
    line = text[max(text.rfind("\n", 0, offset), text.rfind("\r", 0, offset)) + 1 : offset]
    return None if line.strip() else line


def _with_own_line(document: Document, start: int, end: int) -> tuple[int, int]:
    """The span, widened to whole lines if it has them to itself."""
    indent, rest = _indent_before(document, start), _REST_OF_LINE.match(document.source.text, end)
    if indent is None or rest is None:
        return start, end
    return start - len(indent), rest.end()


def _at_end(document: Document, parent: StartTag, body: str) -> _Splice:
    """Put `body`, which is whole lines, last inside `parent`."""
    newline, outer = document.newline, _indent_before(document, parent.start) or ""
    if parent.close is None:
        return parent.end - 2, parent.end, f">{newline}{body}{outer}</{parent.name}>"
    indent = _indent_before(document, parent.close)
    if indent is None:
        return parent.close, parent.close, newline + body + outer
    return parent.close - len(indent), parent.close - len(indent), body


def _spliced(document: Document, splices: Iterable[_Splice]) -> Document:
    data = document.data
    for start, end, text in sorted(splices, reverse=True):
        new = text.encode(_codec(document), "xmlcharrefreplace")
        data = data[: _byte_offset(document, start)] + new + data[_byte_offset(document, end) :]
    return parse_document(data, document.file)


def _codec(document: Document) -> str:
    """A plain ASCII file shows its encoding only in its declaration."""
    encoding, text = document.encoding, document.source.text
    if encoding.codec == "utf-8" and not encoding.mark and text.isascii():
        declared = declared_codec(text) or "utf-8"
        return "ascii" if declared.startswith(("utf-16", "utf-32")) else declared
    return encoding.codec


def _byte_offset(document: Document, offset: int) -> int:
    before = document.encoding.encode_xml(document.source.text[:offset])
    if not document.data.startswith(before):
        message = "the file mixes two encodings; run modchem check --fix first"
        raise refusal(Place(document.file), "encoding", message)
    return len(before)
