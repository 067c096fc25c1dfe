"""The one reader of what mzTab's metadata and cells state, for scan, annotate and result tables.

The standard entry is ``3-UNIMOD:35`` or ``3-CHEMMOD:+15.9949``. Programs also write
``3-Oxidation (M):UNIMOD:35`` and ``3-[+15.9949]`` (Casanovo), ``3-15.9949``, ``3-Oxidation`` and
``3-[UNIMOD, UNIMOD:35, Oxidation, ]``.
"""

from __future__ import annotations

import functools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from modchem.chemistry import Formula
from modchem.errors import ModchemError, fault, warning
from modchem.files.delimited import number_text
from modchem.files.missing import is_missing
from modchem.formats.sites import described, restriction_in
from modchem.formats.source import shown
from modchem.formats.statements import (
    MISSPELLING,
    UNKNOWN_MODIFICATION,
    UNREADABLE,
    Statement,
    own_name,
)
from modchem.ontology import canonical_accession
from modchem.search.stated import Origin

CHEMMOD = "CHEMMOD:"
HEADERS = ("PRH", "PEH", "PSH", "SMH")
ROWS = ("PRT", "PEP", "PSM")  # no small molecule is a protein modification
NONE_SEARCHED = re.compile(r"MS:100245[34]|no \w+ modifications searched", re.I)
NUMBER_TWICE = "number-twice"  # the code of an error
_NOT_STANDARD = "mzTab has only a position and an accession here, as in 3-UNIMOD:35"

#: A spreadsheet may have saved the file with quotes, and with commas or semicolons for tabs.
_METADATA = re.compile(r'[ "]*MTD"?([\t,; ])["\s]*([^"\s,;]+)["\s]*\1?["\s]*([^\t\r\n]*)', re.I)
_KEY = re.compile(r"((?:.*_)?mod\[\d+\])(-site|-position|)")  # drafts had only mod[n]
_KINDS = {"fixed": True, "variable": False, "var": False}
_TOKEN = re.compile(r'"[^"]*"|[\[\],]')
_NEUTRAL_LOSS = re.compile(r"MS:1001524|MS:1000336|,\s*(?:fragment )?neutral loss\s*,", re.I)
_LONGEST_ENTRY = 10_000  # characters; room for a score on each of a hundred positions

_PARAMETER = r'\[(?:"[^"]*"|[^\[\]"])*\]'
_POSITION = rf"(?:-?[0-9]{{1,9}}|null) *(?:{_PARAMETER} *)?"
_POSITIONS = re.compile(rf"({_POSITION}(?:\| *{_POSITION})*)- *", re.I)
_LOSS_AFTER = re.compile(rf"\| *{_PARAMETER}$")
_NEXT_ENTRY = re.compile(r";(?= *[0-9]+-)")  # Casanovo's separator
_NAME_AND_ACCESSION = re.compile(r"(.+):((?:UNI|XL)?MOD:[0-9]+)", re.I)
_BARE_MASS = re.compile(r"\[?([+-][0-9]+(?:\.[0-9]+)?|[0-9]+\.[0-9]+)\]?")
_WHOLE_MASS = re.compile(r"(?:CHEMMOD:|[+-])[0-9]{1,5}$", re.I)
_NAME = re.compile(r"[A-Za-z][^|;]*")


def split_modifications(cell: str) -> list[str]:
    """Split at commas outside brackets and quotes; joining with commas gives the cell back."""
    items, depth, start = [], 0, 0
    for token in _TOKEN.finditer(cell):
        depth += (token[0] == "[") - (token[0] == "]")
        if token[0] == "," and depth <= 0:
            items.append(cell[start : token.start()])
            start = token.end()
    return [*items, cell[start:]]


def parse_parameter(text: str) -> list[str]:
    """The last three of ``[cv, accession, name, value]``. The name may have unquoted commas."""
    text = text.strip()
    if _is_chemmod(text):  # as early MaxQuant releases write it
        return [text, "", ""]
    fields = split_modifications(text[1:-1]) if text[:1] + text[-1:] == "[]" else []
    if len(fields) < 3:
        raise ModchemError(f"expected [cv, accession, name, value], but found {shown(text)}")
    name, value = (",".join(fields[2:-1]), fields[-1]) if len(fields) > 3 else (fields[2], "")
    return [field.strip().strip('"') for field in (fields[1], name, value)]


class MetadataLine(NamedTuple):
    """An ``MTD`` line. Its value, without any quotes around it, runs from `start` to `end`."""

    separator: str
    key: str
    value: str
    start: int
    end: int


def metadata_line(line: str) -> MetadataLine | None:
    """None for a line of another kind. The key is in lower case."""
    found = _METADATA.match(line)
    if found is None:
        return None
    value, start = found[3].rstrip(f' "{found[1]}'), found.start(3)
    end = start + len(value)
    return MetadataLine(found[1], found[2].lower(), value.replace('""', '"'), start, end)


@dataclass
class Declarations:
    """What the metadata has under keys such as ``variable_mod[2]``, each value with its line."""

    keys: dict[str, list[tuple[str, str, int]]] = field(default_factory=dict)

    def add(self, key: str, value: str, line: int) -> bool:
        """Keep a line if it declares a modification or its site, and say whether it does."""
        if found := _KEY.fullmatch(key):
            self.keys.setdefault(found[1], []).append((found[2], value, line))
        return found is not None

    def stated(self) -> Iterator[tuple[str, Statement]]:
        """Each declaration as it is written, and what it states."""
        for key, lines in self.keys.items():
            texts = [(text, line) for part, text, line in lines if not part] or [("", lines[0][2])]
            sites = [text for part, text, _ in lines if part == "-site"]
            positions = [text for part, text, _ in lines if part == "-position"]
            origin = Origin.LABEL if "quantification" in key else Origin.DECLARED
            fixed = _KINDS.get(key.partition("_")[0])
            for text, line in texts:
                if (text and is_missing(text)) or NONE_SEARCHED.search(text):
                    continue
                mod = replace(_in_parameter(text), fixed=fixed, origin=origin, line=line)
                if sites and len(dict(texts)) > 1:
                    rule = "its number is used for two modifications, so its site is unclear"
                    yield text, replace(mod, restriction=rule).noting(fault(rule, NUMBER_TWICE))
                else:
                    yield text, _on_sites(mod, sites, positions or [""])


def _on_sites(mod: Statement, sites: list[str], positions: list[str]) -> Statement:
    """Some programs repeat ``-site`` for each residue, and some ``-position`` with it."""
    sites = ["" if site.lower() in ("null", "anywhere") else site for site in sites]
    if len(sites) != len(positions):
        sites = [",".join(filter(None, sites))] * len(positions)
    pairs = zip(sites, positions, strict=True)
    mod = replace(mod, restriction=next(filter(None, map(restriction_in, positions)), None))
    return mod.with_sites(lambda: (site for pair in pairs for site in described(*pair)))


class CellItem(NamedTuple):
    """One entry of a cell. `mod` is None for a substitution, which needs no term.

    What follows its positions runs from `start` to `end` in the cell. An accession that has a
    name before it begins at `accession_start`.
    """

    text: str
    positions: tuple[str, ...]
    mod: Statement | None
    start: int = 0
    accession_start: int = 0
    end: int = 0

    @property
    def position(self) -> int | None:
        """Its position, if it has just one."""
        return int(self.positions[0]) if len(self.positions) == 1 else None


@functools.lru_cache(maxsize=4096)
def cell_items(cell: str) -> tuple[CellItem, ...]:
    """The entries of a cell, without neutral losses. An unreadable one has an error that says so.

    >>> [(item.positions, item.mod.mass) for item in cell_items("2|5-CHEMMOD:+79.97, 0-[+42.01]")]
    [(('2', '5'), '+79.97'), (('0',), '+42.01')]
    """
    return tuple(filter(None, (_item(text, start) for text, start in _pieces(cell))))


def _pieces(cell: str) -> Iterator[tuple[str, int]]:
    start = 0
    items: list[str] = []
    for item in split_modifications(cell):
        if items and item.isdecimal() and _WHOLE_MASS.search(items[-1]):
            items[-1] += f",{item}"  # a decimal comma: 16,04 must not be read as 16
        else:
            items.append(item)
    for item in items:
        for piece in _NEXT_ENTRY.split(item):
            yield piece.strip(), start + len(piece) - len(piece.lstrip())
            start += len(piece) + 1


def _item(text: str, start: int) -> CellItem | None:
    if is_missing(text) or text == "0":  # the latter is a protein's "no modifications"
        return None
    if len(text) > _LONGEST_ENTRY:
        return CellItem(text, (), _unreadable(text))
    placed = _POSITIONS.match(text)
    positions = re.sub(_PARAMETER, "", placed[1]).split("|") if placed else []
    numbers = tuple(one.strip() for one in positions if not is_missing(one))
    skipped = placed.end() if placed else 0
    identifier = _LOSS_AFTER.sub("", text[skipped:]).rstrip()
    if re.fullmatch(_PARAMETER, identifier) and _NEUTRAL_LOSS.search(identifier):
        return None
    if re.fullmatch("SUBST:[A-Z]", identifier, re.I):
        return CellItem(text, numbers, None)
    mod = _in_cell(identifier, has_position=placed is not None) or _unreadable(text)
    named = _NAME_AND_ACCESSION.fullmatch(identifier)
    start += skipped
    accession_start = start + named.start(2) if named else start
    return CellItem(text, numbers, mod, start, accession_start, start + len(identifier))


def _unreadable(text: str) -> Statement:
    error = fault(f"cannot read this entry; {_NOT_STANDARD}", UNREADABLE)
    return Statement(shown(text), problems=(error,))


@functools.lru_cache(maxsize=1024)  # few modifications, at many positions
def _in_cell(identifier: str, has_position: bool) -> Statement | None:
    """What follows an entry's positions; None if it cannot be read."""
    if canonical_accession(identifier):  # UNIMOD:35
        return _identified(identifier, "")
    if _is_chemmod(identifier):  # CHEMMOD:+15.9949
        is_one_shift = re.fullmatch(r"[^\s|;\[\]]+", identifier[len(CHEMMOD) :].strip())
        return _identified(identifier, "") if is_one_shift else None
    if named := _NAME_AND_ACCESSION.fullmatch(identifier):  # Oxidation (M):UNIMOD:35
        mod = Statement(named[1].strip(), problems=(warning(_NOT_STANDARD),))
        return None if "MOD:" in named[1].upper() else mod.with_terms([(named[2], "")])
    if not has_position:
        return None
    if _BARE_MASS.fullmatch(identifier):  # 15.9949, but not 35, which may be Unimod's number
        mod = Statement(unsigned=identifier[0].isdecimal()).with_mass(identifier.strip("[]"))
        return mod if mod.mass else replace(mod, unnamed=identifier)
    if re.fullmatch(_PARAMETER, identifier) and identifier.count(",") >= 2:
        if NONE_SEARCHED.search(identifier):
            return None
        mod = _in_parameter(identifier.replace('""', '"'))  # [UNIMOD, UNIMOD:35, Oxidation, ]
        return replace(mod, problems=(warning(_NOT_STANDARD, MISSPELLING),)) if mod.terms else mod
    if _NAME.fullmatch(identifier) and "MOD:" not in identifier.upper():  # Oxidation
        return Statement(own_name(identifier) or None, unnamed=identifier)
    return None


def _in_parameter(text: str) -> Statement:
    try:
        accession, name, value = parse_parameter(text)
    except ModchemError as error:
        return Statement(problems=(fault(error.message, UNREADABLE),))
    mod = _identified(accession, name)
    if accession.upper() != UNKNOWN_MODIFICATION:
        return mod
    if number_text(value):  # [MS, MS:1001460, unknown modification, 15.9949]
        return mod.with_mass(value)
    return _identified(accession, value) if own_name(value) and not own_name(name) else mod


def _identified(accession: str, name: str) -> Statement:
    """``CHEMMOD:`` and its mass or formula turn up as the accession, or as the name."""
    shift = next((text[len(CHEMMOD) :] for text in (accession, name) if _is_chemmod(text)), "")
    label = "" if _is_chemmod(name) else own_name(name)
    mod = Statement(unnamed=name or accession).with_terms([(accession, label)])
    if label and not mod.terms:
        mod = replace(mod, label=label)
    if number_text(shift):
        return mod.with_mass(shift)
    if formula := _formula(shift):
        label = mod.label or f"Formula:{formula.spell('proforma')}"
        return replace(mod, label=label, formula=formula)
    return replace(mod, label=mod.label or shift or None)


def _is_chemmod(text: str) -> bool:
    return text.upper().startswith(CHEMMOD)


def _formula(shift: str) -> Formula | None:
    """The formula of a shift such as ``+NH4-H``; None for whatever is no formula."""
    parts = re.findall(r"([+-]?)([^+-]+)", shift)
    try:
        return sum((Formula(text) * int(f"{sign}1") for sign, text in parts), Formula()) or None
    except ModchemError:
        return None
