"""Stream XML of any size in flat memory, never expanding entities or opening another file."""

from __future__ import annotations

import contextlib
import itertools
import re
from collections.abc import Collection, Generator, Iterator
from typing import Literal, cast

from lxml import etree

from modchem.errors import ModchemError
from modchem.files.inputs import FilePath, Progress, place_in, read_text_chunks, too_large
from modchem.limits import MAX_HELD_SIZE
from smconfig.errors import parser_reason

Element = etree._Element
Event = tuple[Literal["start", "end"], str, Element]

_DECLARATION = re.compile(r"(\s*)<\?xml\s[^>]*>")
_PROLOG_PIECE = re.compile(
    r"<!--.*?(?:-->|\Z)|<\?.*?(?:\?>|\Z)|<!ENTITY|<([^\s<>/!?]+)[\s>/]", re.S
)
_PROLOG_LIMIT = 2**20


def stream_xml(
    path: FilePath,
    whole: Collection[str] = (),
    bare: Collection[str] = (),
    progress: Progress | None = None,
    skim: str | None = None,
) -> Generator[Event]:
    """Yield ``(event, local name, element)`` in any namespace.

    An element named in `whole` comes once, complete, as ``"end"``. One named in `bare` comes
    as ``"start"`` and as ``"end"``, with its attributes but without dependable children.
    Elements are discarded soon after: copy what you need. Elements named `skim` are siblings or
    cousins that hold nothing wanted; most are passed over unparsed, which is much faster.
    """
    with contextlib.closing(read_text_chunks(path, progress)) as chunks:
        head, root_name = _read_prolog(chunks, path)
        parser = etree.XMLPullParser(
            events=("start", "end"),
            tag=[f"{{*}}{name}" for name in {*whole, *bare, root_name}],
            encoding="utf-8",
            resolve_entities=False,
            no_network=True,
            remove_comments=True,
            remove_pis=True,
            collect_ids=False,
        )
        root, depth, held = None, 0, 0
        for chunk in itertools.chain([head], chunks, [None]):
            fault = _feed(parser, _skimmed(chunk, skim, {*whole, *bare}), path)
            if fault and chunk is None:  # closing ends every open element, as if it were whole
                raise fault
            for event, element in cast(Iterator[tuple[str, Element]], parser.read_events()):
                root = element if root is None else root
                name = local_name(element)
                if name in whole:
                    depth += 1 if event == "start" else -1
                    held = held if depth else 0
                if name in bare or (name in whole and event == "end"):
                    yield cast(Event, (event, name, element))
            if fault:
                raise fault
            held += len(chunk or "") if depth else 0
            if held > MAX_HELD_SIZE:
                raise too_large("one XML element", place_in(path))
            if root is not None:
                _discard_finished(root, whole)


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def root_name(text: str, path: FilePath) -> str | None:
    """The local name of the root element, if `text` reaches it. Entities are refused."""
    for piece in _PROLOG_PIECE.finditer(text):
        if piece[0] == "<!ENTITY":
            raise ModchemError(
                "the file defines XML entities, which modchem never expands; "
                "remove the <!DOCTYPE> block",
                place_in(path, text.count("\n", 0, piece.start()) + 1),
            )
        if piece[1]:
            return piece[1].rpartition(":")[2]
    return None


def _read_prolog(chunks: Iterator[str], path: FilePath) -> tuple[str, str]:
    text = ""
    for chunk in chunks:
        text += chunk
        if name := root_name(text, path):
            # The text is decoded already, and blank lines may precede the declaration.
            declaration = _DECLARATION.match(text)
            end = declaration.end() if declaration else 0
            return "\n" * text.count("\n", 0, end) + text[end:], name
        if len(text) > _PROLOG_LIMIT:
            break
    raise ModchemError("no XML element found; the file is empty or not XML", place_in(path))


def _skimmed(chunk: str | None, name: str | None, wanted: Collection[str]) -> str | None:
    """Drop a chunk's run of complete elements, but keep its lines for the line numbers."""
    if chunk is None or name is None:
        return chunk
    start, end = chunk.find(f"<{name} "), chunk.rfind(f"</{name}>") + len(f"</{name}>")
    run = chunk[start:end] if start >= 0 else ""
    if not run.endswith(f"</{name}>") or any(mark in run for mark in (*wanted, "<!", "-->", "]]>")):
        return chunk
    return chunk[:start] + "\n" * run.count("\n") + chunk[end:]


def _feed(parser: etree.XMLPullParser, chunk: str | None, path: FilePath) -> ModchemError | None:
    """Return a fault rather than raise it: what came before it may be all the caller needs."""
    try:
        if chunk is None:
            parser.close()
        else:
            parser.feed(chunk.encode("utf-8", "replace"))
    except etree.XMLSyntaxError as error:
        cause = parser_reason(error)
        message = (
            "the file ends before its XML does; it was cut off, so copy or write it again"
            if chunk is None
            else f"the XML is not well formed ({cause}); the file may be damaged"
        )
        return ModchemError(message, place_in(path, error.lineno or None))
    return None


def _discard_finished(root: Element, whole: Collection[str]) -> None:
    """Only the last child at each level can still be open."""
    element = root
    while len(element) and local_name(element) not in whole:
        del element[:-1]
        element = element[-1]
