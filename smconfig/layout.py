"""Which comments go with which definition, and how a tree is written out."""

from __future__ import annotations

import copy
import re
from dataclasses import dataclass, field

from lxml import etree

from smconfig.document import DECLARATION, Document, Node
from smconfig.text import DECLARED_ENCODING, Encoding, agrees_with_declaration, declared_codec


@dataclass(eq=False)
class Block:
    """An element with its comments. `heading` is those set apart above it by a blank line."""

    node: Node
    heading: list[Node] = field(default_factory=list)
    above: list[Node] = field(default_factory=list)
    beside: list[Node] = field(default_factory=list)

    @property
    def nodes(self) -> list[Node]:
        """The comments and the element, in the order in which they are written."""
        return [*self.heading, *self.above, self.node, *self.beside]


def blocks_of(parent: Node) -> tuple[list[Block], list[Node]]:
    """The children of `parent` as blocks, and the comments left over after the last one."""
    blocks: list[Block] = []
    waiting: list[Node] = []
    beside = _beside(list(parent))
    for child in parent:
        if isinstance(child.tag, str):
            cut = max(
                (i + 1 for i, node in enumerate(waiting) if _breaks(node.tail) > 1), default=0
            )
            blocks.append(Block(child, waiting[:cut], waiting[cut:]))
            waiting = []
        elif child in beside:
            blocks[-1].beside.append(child)
        else:
            waiting.append(child)
    return blocks, waiting


def _breaks(space: str | None) -> int:
    return (space or "").count("\n")


def _beside(children: list[Node]) -> set[Node]:
    """The comments that end the line of the element before them."""
    found: set[Node] = set()
    run: list[Node] | None = None  # the comments since an element on this line
    for child in children:
        if isinstance(child.tag, str):
            run = []
        elif run is not None:
            run.append(child)
        if _breaks(child.tail) or child is children[-1]:
            found.update(run or ())
            run = None
    return found


def tidy(node: Node, depth: int = 0) -> None:
    """Indent everything inside `node` with tabs, in place, as if it stood `depth` levels deep.

    Single blank lines, comments at a line's end and real text stay.
    """
    children = list(node)
    if any(text and text.strip() for text in (node.text, *(child.tail for child in children))):
        return
    if not children:
        node.text = None
        return
    inner = "\t" * (depth + 1)
    beside = _beside(children)
    node.text = "\n" + inner
    for child in children:
        blank = "\n" if _breaks(child.tail) > 1 else ""
        child.tail = " " if child.getnext() in beside else f"{blank}\n{inner}"
        if isinstance(child.tag, str):
            tidy(child, depth + 1)
    children[-1].tail = "\n" + "\t" * depth


def definition_lines(node: Node) -> list[str]:
    """`node` as lines of XML, indented with tabs from zero. The node itself is not changed.

    >>> definition_lines(etree.fromstring('<mod id="x">  <site aa="K"/></mod>'))
    ['<mod id="x">', '\\t<site aa="K"/>', '</mod>']
    """
    tidied = copy.deepcopy(node)
    tidy(tidied)
    return etree.tostring(tidied, encoding="unicode", with_tail=False).split("\n")


def serialise(nodes: list[Node], like: Document) -> bytes:
    """A file of the top-level `nodes`, in the encoding and with the line ends of `like`."""
    declaration = DECLARATION.match(like.mended)
    lines = [re.sub(r"\s+", " ", declaration[0])] if declaration else []
    lines += [etree.tostring(node, encoding="unicode", with_tail=False) for node in nodes]
    text = "\n".join([*lines, ""]).replace("\n", like.newline)
    encoding = like.mended_encoding
    if not agrees_with_declaration(encoding, text) and DECLARED_ENCODING.match(text):
        # A plain ASCII standard file shows its encoding only in its declaration.
        encoding = Encoding(declared_codec(text) or encoding.codec)
    return encoding.encode_xml(text)
