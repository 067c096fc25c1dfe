"""A marker ion's label, which may hold ``<sub>`` and ``<sup>``, as HTML or as plain text."""

from __future__ import annotations

import html
import re

_SCRIPT_TAG = re.compile(r"<(/?)(sub|sup)>", re.I)


def label_html(label: str) -> str:
    """The `label` as HTML: ``sub`` and ``sup`` are kept and balanced, and all else is text.

    >>> label_html("H<sub>2<b>O")
    'H<sub>2&lt;b&gt;O</sub>'
    """
    pieces: list[str] = []
    opened: list[str] = []
    position = 0
    for tag in _SCRIPT_TAG.finditer(label):
        pieces.append(html.escape(label[position : tag.start()]))
        position, name = tag.end(), tag[2].lower()
        if not tag[1]:
            opened.append(name)
            pieces.append(f"<{name}>")
        elif name in opened:
            while (closed := opened.pop()) != name:
                pieces.append(f"</{closed}>")
            pieces.append(f"</{name}>")
    pieces.append(html.escape(label[position:]))
    return "".join(pieces) + "".join(f"</{name}>" for name in reversed(opened))


def label_text(label: str) -> str:
    """The `label` without its ``sub`` and ``sup`` tags, for a table of plain text.

    >>> label_text("H<sub>2</sub>O")
    'H2O'
    """
    return _SCRIPT_TAG.sub("", label)
