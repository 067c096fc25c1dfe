"""Add definitions to a file's text, keeping every other byte of it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from smconfig.document import Document
from smconfig.errors import Place, refusal
from smconfig.repairs import Edit
from smconfig.tags import Tag
from smconfig.text import declared_codec


def with_definitions(document: Document, data: bytes, new: Mapping[str, Sequence[str]]) -> bytes:
    """`data` with each section's `new` lines at its end; missing sections are created."""
    config = _child(document, document.tags[0], "config")
    if config is None:
        raise refusal(Place(document.file), "config", 'add a <config id="default"> to this file')
    edits, sections = [], []
    for name, lines in new.items():
        section = _child(document, config, name)
        if section and lines:
            edits.append(_append(document, section, lines))
        elif lines:
            sections += [f"<{name}>", *(f"\t{line}" for line in lines), f"</{name}>"]
    if sections:
        edits.append(_append(document, config, sections))
    for edit in sorted(edits, key=lambda edit: edit.start, reverse=True):
        start, end = (_byte_offset(document, data, offset) for offset in edit[:2])
        data = data[:start] + edit.text.encode(_codec(document), "xmlcharrefreplace") + data[end:]
    return data


def _child(document: Document, parent: Tag, name: str) -> Tag | None:
    named = (
        t for t in document.tags if t.parent is parent and t.name.casefold() == name.casefold()
    )
    return next(named, None)


def _indent_before(text: str, offset: int) -> str | None:
    """The line's indentation, if nothing else precedes `offset` on it."""
    line = text[max(text.rfind("\n", 0, offset), text.rfind("\r", 0, offset)) + 1 : offset]
    return None if line.strip() else line


def _append(document: Document, parent: Tag, lines: Sequence[str]) -> Edit:
    text, newline = document.source.text, document.newline
    outer = _indent_before(text, parent.start) or ""
    step = "  " if outer.startswith(" ") else "\t"
    body = "".join(outer + f"\t{line}".replace("\t", step) + newline for line in lines)
    if parent.close is None:
        return Edit(parent.end - 2, parent.end, f">{newline}{body}{outer}</{parent.name}>")
    indent = _indent_before(text, parent.close)
    if indent is None:
        return Edit(parent.close, parent.close, newline + body + outer)
    return Edit(parent.close - len(indent), parent.close - len(indent), body)


def _codec(document: Document) -> str:
    """A plain ASCII file shows its encoding only in its declaration."""
    encoding, text = document.encoding, document.source.text
    if encoding.codec == "utf-8" and not encoding.mark and text.isascii():
        declared = declared_codec(text) or "utf-8"
        return "ascii" if declared.startswith(("utf-16", "utf-32")) else declared
    return encoding.codec


def _byte_offset(document: Document, data: bytes, offset: int) -> int:
    before = document.encoding.encode_xml(document.source.text[:offset])
    if not data.startswith(before):
        message = "the file mixes two encodings; run modchem check --fix first"
        raise refusal(Place(document.file), "encoding", message)
    return len(before)
