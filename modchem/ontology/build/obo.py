"""Read the parts of an OBO file that the index needs."""

from __future__ import annotations

import re
from collections import defaultdict

from modchem.errors import ModchemError
from modchem.files.inputs import FilePath, place_in, read_text

Stanza = defaultdict[str, list[str]]

_QUOTED = re.compile(r'"((?:[^"\\]|\\.)*)"(.*)')


def read_obo(path: FilePath, prefix: str) -> tuple[str, list[Stanza]]:
    """The file's version, and its terms whose accession starts with `prefix`, in order."""
    stanzas: list[Stanza] = [defaultdict(list)]
    for line in map(str.strip, read_text(path).split("\n")):
        if line.startswith("["):
            stanzas.append(defaultdict(list))
        elif line:
            tag, _, value = line.partition(":")
            stanzas[-1][tag].append(value.strip())
    header = stanzas[0]
    terms = [s for s in stanzas if re.fullmatch(rf"{prefix}:\d{{5}}", first(s["id"]))]
    if not terms:
        raise ModchemError(f"no {prefix} terms found; is it the right OBO file?", place_in(path))
    version = first(header["data-version"]) or first(header["date"]) or "unknown"
    return version, sorted(terms, key=lambda term: term["id"])


def first(items: list[str]) -> str:
    """The first value of a tag, or nothing."""
    return items[0] if items else ""


def unquoted(value: str) -> tuple[str, str]:
    """The quoted text in a value and what follows it, or the bare value."""
    found = _QUOTED.search(value)
    return (re.sub(r"\\(.)", r"\1", found[1]), found[2]) if found else (value.strip(), "")


def keyed(entries: list[str]) -> Stanza:
    """``Origin: "M"`` and ``has_part MOD:1 ! name`` entries, by their first word."""
    found: Stanza = defaultdict(list)
    for entry in entries:
        key, value = [*re.split(r"[:\s]\s*", entry, maxsplit=1), ""][:2]
        found[key].append(unquoted(value)[0] if '"' in value else value.partition(" !")[0])
    return found


def targets(entries: list[str]) -> list[str]:
    """The accessions that entries such as ``MOD:00425 ! its name`` point to."""
    return [entry.split()[0] for entry in entries if entry]
