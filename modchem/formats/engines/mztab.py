"""mzTab 1.0."""

from __future__ import annotations

import contextlib
import dataclasses
import re
from collections.abc import Iterator
from typing import NamedTuple

from modchem.chemistry import Site
from modchem.errors import ModchemError
from modchem.files.delimited import number_text, split_row
from modchem.formats.engines.observed import Observations
from modchem.formats.export.job import ANOTHER_MASS, BLOCK_HEADING, Job, Plan, plain
from modchem.formats.model import Entry, Search
from modchem.formats.sites import POSITIONS, described, end_of
from modchem.formats.source import Source, mass_text, shown
from modchem.searchmods.model import SearchMod

_NONE_SEARCHED = {
    "fixed": "[MS, MS:1002453, No fixed modifications searched, ]",
    "variable": "[MS, MS:1002454, No variable modifications searched, ]",
}
_PLACEHOLDER = re.compile(r"null$|.*(?:MS:100245[34]|no \w+ modifications searched)", re.IGNORECASE)
_UNKNOWN = "MS:1001460"
_VOCABULARIES = ("UNIMOD:", "MOD:", "XLMOD:")
_CHEMMOD = "CHEMMOD:"
_KEY = re.compile(
    r"((?:fixed_|variable_|var_)?mod\[\d+\])(?:-(site|position))?"
)  # drafts had only mod[n]
_KINDS = {"fixed": True, "variable": False, "var": False}
_PREFIX = re.compile(r'[ "]*([A-Za-z]{3})"?([\t,; ])')
_HEADERS = {"PRH": "PRT", "PEH": "PEP", "PSH": "PSM", "SMH": "SML"}
_TOKEN = re.compile(r'"[^"]*"|[\[\],]')
_BRACKETED = re.compile(r"\[[^\]]*\]")
_ITEM = re.compile(r"(?:([\d|]*|null)-)?([A-Za-z]+:[^|]+)\|?")
_LOOSE_ITEM = re.compile(r"(?:^|;) ?(\d{0,6})[^;]*?\b([A-Z]*MOD:[-+.\d]+)", re.IGNORECASE)

_Metadata = dict[str, dict[str | None, tuple[str, int]]]  # fixed_mod[1] -> part -> value, line


class Parameter(NamedTuple):
    cv: str
    accession: str
    name: str
    value: str


def split_modifications(cell: str) -> list[str]:
    """Split at commas outside brackets and quotes; joining with commas gives the cell back."""
    items, depth, start = [], 0, 0
    for token in _TOKEN.finditer(cell):
        depth += (token[0] == "[") - (token[0] == "]")
        if token[0] == "," and depth <= 0:
            items.append(cell[start : token.start()])
            start = token.end()
    return [*items, cell[start:]]


def parse_parameter(text: str) -> Parameter:
    """Read ``[cv, accession, name, value]``, forgiving unquoted commas in the name."""
    text = text.strip()
    if text.upper().startswith(_CHEMMOD):  # as early MaxQuant releases write it
        return Parameter("", text, "", "")
    fields = split_modifications(text[1:-1]) if text[:1] + text[-1:] == "[]" else []
    if len(fields) < 3:
        raise ModchemError(f"expected [cv, accession, name, value], but found {shown(text)}")
    name, value = (",".join(fields[2:-1]), fields[-1]) if len(fields) > 3 else (fields[2], "")
    return Parameter(*(field.strip().strip('"') for field in (*fields[:2], name, value)))


def parse_modification(item: str) -> tuple[str, str] | None:
    """The positions (``3|4``, without their scores) and identifier of one item of a row.

    None for ``null``, ``0`` and a bare neutral loss.
    """
    match = _ITEM.fullmatch(_BRACKETED.sub("", item).strip())
    return (match[1] or "", match[2].strip()) if match else None


def declared_sites(site: str, position: str = "") -> tuple[Site, ...]:
    return described("" if site.lower() in ("null", "anywhere") else site, position)


def read(source: Source) -> Iterator[Search]:
    metadata: _Metadata = {}
    whole_file, last_key = False, ""
    with contextlib.closing(source.lines()) as lines:
        rows = ((number, cells) for number, line in lines if (cells := _cells(line)))
        for number, (prefix, key, value, *rest) in rows:
            if prefix in _HEADERS:
                search = _declared(source, metadata)
                header = [prefix, key, value, *rest]
                yield search if search.entries else _observed(source, header, rows)
                return
            if prefix == "COM" and metadata and BLOCK_HEADING.match(key):
                yield _declared(source, metadata)
                metadata = {}
            elif prefix == "MTD":
                last_key = key.lower()
                whole_file = whole_file or last_key == "mztab-version"
                _record(source, metadata, last_key, value, number)
    # An excerpt has no version. A file has other metadata after its variable modifications.
    past = "variable_mod[1]" in metadata and not last_key.startswith(("v", "f"))
    if not metadata or (whole_file and not (past and _declared(source, metadata).entries)):
        raise source.cut_off("its metadata does")
    yield _declared(source, metadata)


def _record(source: Source, metadata: _Metadata, key: str, value: str, line: int) -> None:
    if key == "mztab-version" and value.upper().endswith("-M"):
        raise source.foreign("this is mzTab-M, which describes no peptides")
    if match := _KEY.fullmatch(key):
        parts = metadata.setdefault(match[1], {})
        if match[2] == "site" and "site" in parts:  # a line for each residue
            value = f"{parts['site'][0]},{value}"
        parts[match[2]] = (value, line)


def _cells(line: str) -> list[str] | None:
    match = _PREFIX.match(line)
    if match is None:
        return None
    cells = line.split(None, 2) if match[2] == " " else split_row(line.lstrip(), match[2])
    return [match[1].upper(), *map(str.strip, cells[1:]), "", ""]


def _declared(source: Source, metadata: _Metadata) -> Search:
    entries = []
    for key, parts in metadata.items():
        text, line = parts.get(None) or ("", next(iter(parts.values()))[1])
        site, position = (parts.get(part, ("", 0))[0] for part in ("site", "position"))
        if _PLACEHOLDER.match(text):
            continue
        with source.at(line):
            parameter = parse_parameter(text)
            entry = _identified(parameter.accession, parameter.name, line)
            if parameter.accession == _UNKNOWN and number_text(parameter.value):
                entry = dataclasses.replace(entry, mass=mass_text(parameter.value))
            sites = declared_sites(site, position)
        fixed = _KINDS.get(key.partition("_")[0])
        entries.append(dataclasses.replace(entry, sites=sites, fixed=fixed))
    return Search(tuple(entries))


def _identified(accession: str, name: str, line: int) -> Entry:
    """``CHEMMOD:`` and a mass or formula turns up in the place of the accession or the name."""
    label = name or accession or None
    for text in (accession, name):
        if text.upper().startswith(_CHEMMOD):
            shift = text[len(_CHEMMOD) :]
            return Entry(label, mass_text(shift) if number_text(shift) else None, line=line)
    known = accession.upper().startswith(_VOCABULARIES)
    return Entry(label, accession=accession if known else None, line=line)


def _observed(source: Source, header: list[str], rows: Iterator[tuple[int, list[str]]]) -> Search:
    """Peptides tell the residues; proteins count only for what no peptide carries."""
    seen, on_proteins = Observations(source), Observations(source)
    names, cells = [cell.lower() for cell in header], header
    for number, cells in rows:
        if cells[0] in _HEADERS:
            names = [cell.lower() for cell in cells]
        elif cells[0] in ("PRT", "PEP", "PSM"):
            row = dict(zip(names, cells, strict=False))
            with source.at(number):
                found = list(_in_row(row.get("modifications", ""), number))
            for positions, entry in found:
                if cells[0] == "PRT":
                    on_proteins.add(entry)
                elif re.fullmatch(r"[0-9]{1,6}", positions):
                    seen.add_at(entry, row.get("sequence", ""), int(positions))
                else:
                    seen.add(entry)
    if (len(cells) < len(names) or cells[0] in _HEADERS) and source.unfinished_line():
        raise source.cut_off("its last row does")
    entries = seen.search().entries
    placed = {entry.label for entry in entries if entry.sites}
    unplaced = (e for e in (*entries, *on_proteins.search().entries) if e.label not in placed)
    return Search((*(entry for entry in entries if entry.sites), *unplaced))


def _in_row(cell: str, line: int) -> Iterator[tuple[str, Entry]]:
    for item in split_modifications(cell):
        positions, identifier = parse_modification(item) or ("", "")
        if identifier and not identifier.upper().startswith("SUBST:"):
            yield positions, _identified(identifier, "", line)
        elif not identifier and re.search(r"(?i)MOD:", item):  # names and brackets around a term
            for place, accession in _LOOSE_ITEM.findall(item):
                yield place, _identified(accession, "", line)


def write(job: Job) -> str:
    return job.blocks("COM\t{}", lambda plan: _lines(job, plan))


def _lines(job: Job, plan: Plan) -> Iterator[str]:
    for kind, mods in (("fixed", plan.fixed), ("variable", plan.variable)):
        if not mods:
            yield f"MTD\t{kind}_mod[1]\t{_NONE_SEARCHED[kind]}"
        placed = ((mod, site) for mod in mods for site in mod.sites)
        for number, (mod, site) in enumerate(placed, 1):
            key = f"MTD\t{kind}_mod[{number}]"
            yield f"{key}\t{_parameter(job, mod)}"
            yield f"{key}-site\t{site.residue or f'{end_of(site)}-term'}"
            yield f"{key}-position\t{POSITIONS[site.terminus]}"


def _parameter(job: Job, mod: SearchMod) -> str:
    exact = mod.term.mono_mass if mod.term else None
    if mod.term is None or exact is None or abs(exact - mod.mass) > ANOTHER_MASS:
        return f"[CHEMMOD, CHEMMOD:{mod.mass:+.6f}, {_quoted(mod.name)}, ]"
    job.check_exact(mod, exact)
    return f"[{mod.term.source}, {mod.term.accession}, {_quoted(mod.term.name)}, ]"


def _quoted(name: str) -> str:
    name = plain(name, '"')
    return f'"{name}"' if re.search(r"[,\[\]]", name) else name
