"""Proteome Discoverer's .msf files, which are SQLite databases."""

from __future__ import annotations

import contextlib
import dataclasses
import html
import re
import sqlite3
import tempfile
from collections.abc import Iterator
from pathlib import Path

from modchem.files.inputs import read_chunks
from modchem.formats.engines.observed import Observations
from modchem.formats.engines.params import defines_residue
from modchem.formats.model import Entry, Search
from modchem.formats.sites import PEPTIDE_C, PEPTIDE_N, PROTEIN_C, PROTEIN_N, described, on_residues
from modchem.formats.source import Source, mass_text

_TERMINI = {"1": PEPTIDE_N, "2": PEPTIDE_C, "3": PROTEIN_N, "4": PROTEIN_C}  # by PositionType
_DISPLAYED = re.compile(r"(.+?) ?/ ?([+-]?[0-9][0-9.,]*) Da \((.+)\)")  # Oxidation / +15.995 Da (M)
_PARAMETER = re.compile(r"<ProcessingNodeParameter\s([^<>]*)>([^<]*(?:<Modification\s[^<>]*>)?)")
_ATTRIBUTE = re.compile(r'(\w+)="([^"]*)"')
_FIXED_PURPOSE = "4"

_Catalogue = dict[str, tuple[Entry, str]]  # by id, with the PositionType


def read(source: Source) -> Iterator[Search]:
    try:
        with _connect(source) as database, source.at(None):
            tables = {
                name for (name,) in _select(database, "name", "sqlite_master WHERE type='table'")
            }
            if not tables & {"SchemaInfo", "ProcessingNodeParameters", "Workflows"}:
                raise source.foreign("this SQLite database is not a Proteome Discoverer file")
            catalogue = _catalogue(database) if "AminoAcidModifications" in tables else {}
            searches = [
                *(
                    _node_searches(database, catalogue)
                    if "ProcessingNodeParameters" in tables
                    else ()
                ),
                *(_workflow_searches(database) if "Workflows" in tables else ()),
            ]
            return iter(searches or [_observed(source, database, catalogue, tables)])
    except (sqlite3.Error, UnicodeDecodeError) as error:
        raise source.error(f"the database is damaged or cut off ({error})") from None


@contextlib.contextmanager
def _connect(source: Source) -> Iterator[sqlite3.Connection]:
    """Open it as immutable, so that SQLite writes nothing beside it, not even a journal."""
    with contextlib.ExitStack() as stack:
        path = Path(source.path)
        if not _is_unpacked(source):
            path = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "unpacked.msf"
            with path.open("wb") as copy:
                copy.writelines(read_chunks(source.path, source.progress))
        # as_uri puts a network share's server where SQLite allows no host.
        address = re.sub("^file://(?!/)", "file:////", path.absolute().as_uri())
        database = sqlite3.connect(f"{address}?mode=ro&immutable=1", uri=True)
        stack.callback(database.close)
        database.text_factory = lambda data: data.decode("utf-8", "replace")
        yield database


def _is_unpacked(source: Source) -> bool:
    with contextlib.suppress(OSError), Path(source.path).open("rb") as stored:
        return stored.read(6) == b"SQLite"
    return False


def _select(database: sqlite3.Connection, columns: str, tables: str) -> Iterator[list[str]]:
    for row in database.execute(f"SELECT {columns} FROM {tables}"):
        cells = (
            cell.decode("utf-8", "replace") if isinstance(cell, bytes) else cell for cell in row
        )
        yield ["" if cell is None else str(cell) for cell in cells]


def _catalogue(database: sqlite3.Connection) -> _Catalogue:
    catalogue = {}
    rows = database.execute("SELECT * FROM AminoAcidModifications")  # columns vary by version
    names = [column[0] for column in rows.description]
    for row in rows:
        cells = {name: str(cell) for name, cell in zip(names, row, strict=True) if cell is not None}
        entry = _entry(
            cells.get("ModificationName"), cells.get("DeltaMass", "0"), cells.get("UnimodAccession")
        )
        catalogue[cells.get("AminoAcidModificationID", "")] = entry, cells.get("PositionType", "")
    return catalogue


def _entry(name: str | None, mass: str, unimod: str | None) -> Entry:
    known = unimod and unimod.isdecimal() and unimod.strip("0")
    return Entry(name, mass_text(mass), accession=f"UNIMOD:{unimod}" if known else None)


def _node_searches(database: sqlite3.Connection, catalogue: _Catalogue) -> list[Search]:
    """Version 1: a parameter's value is ``residue id#modification id``."""
    nodes: dict[str, list[Entry]] = {}
    columns = "ProcessingNodeNumber, ParameterName, IntendedPurpose, ParameterValue"
    rows = _select(database, f"{columns}, ValueDisplayString", "ProcessingNodeParameters")
    for node, name, purpose, value, display in rows:
        fixed = purpose == _FIXED_PURPOSE or "stat" in name.lower()
        entry, position = catalogue.get(re.split("[#,;]", value)[-1].strip(), (None, ""))
        for found in _displayed(display, fixed, entry, position):
            nodes.setdefault(node, []).append(found)
    return [Search(tuple(entries), f"node {node}") for node, entries in nodes.items()]


def _workflow_searches(database: sqlite3.Connection) -> Iterator[Search]:
    """Version 2 and later keep the parameters as XML, with each definition escaped inside."""
    for (workflow,) in _select(database, "WorkflowXML", "Workflows"):
        for node in re.split(r"<WorkflowNode\s", workflow):
            entries: list[Entry] = []
            for attributes, content in _PARAMETER.findall(node):
                outer, inner = _attributes(attributes), _attributes(html.unescape(content))
                purpose = outer.get("IntendedPurpose", "") + outer.get("Name", "")
                mass, entry = inner.get("DeltaMass"), None
                if mass and inner.get("Name"):
                    entry = _entry(inner["Name"], mass, inner.get("UnimodAccession"))
                position = inner.get("PositionType", "")
                fixed = "stat" in purpose.lower()
                entries += _displayed(outer.get("DisplayValue", ""), fixed, entry, position)
            if entries:
                yield Search(tuple(entries))


def _attributes(text: str) -> dict[str, str]:
    return {name: html.unescape(value) for name, value in _ATTRIBUTE.findall(text)}


def _displayed(display: str, fixed: bool, defined: Entry | None, position: str) -> Iterator[Entry]:
    """The display text has the sites and a rounded mass; the definition has the exact one."""
    match = _DISPLAYED.fullmatch(display.strip())
    if match is None:
        return
    entry = Entry(match[1], mass_text(match[2]))
    if defined and abs(float(defined.mass or 0) - float(entry.mass or 0)) < 0.001:
        entry = defined
    else:
        position = ""
    terminus = _TERMINI.get(position)
    sites = described(match[3], terminus.value if terminus else position)
    if not (fixed and sites and defines_residue(sites[0], entry.mass or "0")):
        yield dataclasses.replace(entry, sites=sites, fixed=fixed)


def _observed(
    source: Source, database: sqlite3.Connection, catalogue: _Catalogue, tables: set[str]
) -> Search:
    seen = Observations(source)
    if {"PeptidesAminoAcidModifications", "Peptides"} <= tables:
        columns = (
            "DISTINCT AminoAcidModificationID, Position = 0, substr(Sequence, Position + 1, 1)"
        )
        joined = "PeptidesAminoAcidModifications JOIN Peptides USING (PeptideID)"
        for key, first, letter in _select(database, columns, joined):
            if key in catalogue:
                entry = dataclasses.replace(catalogue[key][0], sites=on_residues(letter))
                seen.add(entry, first=first == "1")
    if "PeptidesTerminalModifications" in tables:
        for (key,) in _select(
            database, "DISTINCT TerminalModificationID", "PeptidesTerminalModifications"
        ):
            if key in catalogue:
                entry, position = catalogue[key]
                seen.add(dataclasses.replace(entry, sites=on_residues("", _TERMINI.get(position))))
    return seen.search()
