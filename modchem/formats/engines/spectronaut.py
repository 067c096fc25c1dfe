"""Spectronaut's settings, as its experiment setup overview prints them: a tree of names."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterator

from modchem.formats.engines.params import Setting
from modchem.formats.model import Settings
from modchem.formats.source import Source, truth
from modchem.formats.unread import is_off, stated_limit, unread
from modchem.search.stated import Origin, StatedMod

#: Whatever draws the tree comes before the first letter; a wrong encoding garbles it.
_LEAF = re.compile(r"[^A-Za-z]*([A-Za-z][^:\t]*)[:\t][:\s]*(.*)")
_BETWEEN_TITLES = re.compile(r"[,;](?![^()]*\))")
_LISTS = {"fixed modifications": True, "variable modifications": False}
_CHANNEL = re.compile(r"channel \d+")
_LABELS = re.compile(r"labels?(?: in channel.*)?")


def read(source: Source) -> Iterator[Settings]:
    blocks = [block for block in _blocks(source) if any(leaf.key in _LISTS for leaf in block)]
    if not blocks:
        raise source.error(
            "these are not the settings of a Spectronaut search: they have no Fixed Modifications "
            "line. An analysis with a spectral library takes its modifications from that library"
        )
    for block in blocks:
        if missing := _LISTS.keys() - {leaf.key for leaf in block}:
            raise source.cut_off(f"its {missing.pop()}")
        yield from _searches(source, block)


def _blocks(source: Source) -> list[list[Setting]]:
    """The settings of each search. A library's own settings may follow those of the analysis."""
    blocks: list[list[Setting]] = [[]]
    is_open = False
    with contextlib.closing(source.lines()) as lines:
        for number, line in lines:
            if "[BEGIN-LOG]" in line:
                break
            if "-SETTINGS]" in line:
                is_open = "[BEGIN" in line
            elif "Settings Used:" in line and any(leaf.key in _LISTS for leaf in blocks[-1]):
                blocks.append([])
            elif found := _LEAF.match(line.replace("\N{NO-BREAK SPACE}", " ")):
                name, value = map(str.strip, found.groups())
                leaf = Setting(name.lower(), value, number, name)
                if leaf.key in _LISTS and any(other.key == leaf.key for other in blocks[-1]):
                    blocks.append([])
                blocks[-1].append(leaf)
    if is_open:
        raise source.cut_off("its settings do")
    return blocks


def _searches(source: Source, leaves: list[Setting]) -> Iterator[Settings]:
    """Each channel of a labelled experiment is a search."""
    entries: list[StatedMod] = []
    channels: dict[str, list[StatedMod]] = {}
    others: dict[str, str] = {}
    channel = None
    for leaf in leaves:
        if leaf.key in _LISTS:
            entries += _titled(leaf, _LISTS[leaf.key], Origin.DECLARED)
        elif channel and _LABELS.fullmatch(leaf.key):
            channels[channel] = _titled(leaf, None, Origin.LABEL)
            others.pop(channel, None)
        else:
            others[leaf.name] = leaf.value
            channel = leaf.name if _CHANNEL.fullmatch(leaf.key) and truth(leaf.value) else None
    with source.at(None):
        most = stated_limit(others.items())
    for name, labels in channels.items() or [("", [])]:
        yield Settings(
            (*entries, *labels),
            name,
            most,
            problems=unread(others.items(), "spectronaut", "limit"),
            clips_methionine=bool(truth(others.get("Toggle N-terminal M"))),
        )


def _titled(leaf: Setting, fixed: bool | None, origin: Origin) -> list[StatedMod]:
    titles = (title.strip() for title in _BETWEEN_TITLES.split(leaf.value))
    return [
        StatedMod(t, fixed=fixed, origin=origin, line=leaf.line) for t in titles if not is_off(t)
    ]
