"""Proteome Discoverer's .msf files, which are SQLite databases."""

from __future__ import annotations

import contextlib
import dataclasses
import re
import sqlite3
import tempfile
from collections.abc import Iterator
from pathlib import Path

from lxml import etree

from modchem.files.inputs import read_chunks
from modchem.files.xml_stream import root_name
from modchem.formats.engines.discoverer import (
    NodeParameter,
    defined,
    searches_of,
    workflow_parameters,
)
from modchem.formats.engines.observed import Observations
from modchem.formats.model import Settings
from modchem.formats.sites import on_residues, termini
from modchem.formats.source import Source
from modchem.search.stated import StatedMod

_DECLARATION = re.compile(r"[\s\ufeff]*<\?xml[^>]*>")
_Catalogue = dict[str, tuple[StatedMod, str]]  # by id, with the PositionType


def read(source: Source) -> Iterator[Settings]:
    try:
        with _connect(source) as database, source.at(None):
            return iter(_searches(source, database))
    except (sqlite3.Error, UnicodeDecodeError, etree.XMLSyntaxError) as error:
        raise source.error(f"the database is damaged or cut off ({error})") from None


def _searches(source: Source, database: sqlite3.Connection) -> list[Settings]:
    tables = {name for (name,) in _select(database, "name", "sqlite_master WHERE type='table'")}
    if not tables & {"SchemaInfo", "ProcessingNodeParameters", "Workflows"}:
        raise source.foreign("this SQLite database is not a Proteome Discoverer file")
    catalogue = _catalogue(database) if "AminoAcidModifications" in tables else {}
    nodes = _numbered_nodes(database, catalogue) if "ProcessingNodeParameters" in tables else []
    if "Workflows" in tables:
        nodes += _workflow_nodes(source, database)
    if searches := searches_of(source, nodes):
        return searches
    if "PeptidesAminoAcidModifications" not in tables:
        raise source.error(
            "this Proteome Discoverer file has no workflow with a search node, so it does not "
            "tell its modifications; scan the study's .pdAnalysis file instead"
        )
    return [_observed(source, database, catalogue, tables)]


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
        entry = defined(
            cells.get("ModificationName"), cells.get("DeltaMass", "0"), cells.get("UnimodAccession")
        )
        catalogue[cells.get("AminoAcidModificationID", "")] = entry, cells.get("PositionType", "")
    return catalogue


def _numbered_nodes(
    database: sqlite3.Connection, catalogue: _Catalogue
) -> list[list[NodeParameter]]:
    """Version 1: a modification's value is ``residue id#modification id``."""
    nodes: dict[str, list[NodeParameter]] = {}
    columns = "ProcessingNodeNumber, ParameterName, IntendedPurpose, ParameterValue"
    rows = _select(database, f"{columns}, ValueDisplayString", "ProcessingNodeParameters")
    for node, name, purpose, value, display in rows:
        entry, position = catalogue.get(re.split("[#,;]", value)[-1].strip(), (None, ""))
        if "#" not in value and " Da (" not in display:  # a number that is no id
            entry = None
        parameter = NodeParameter(name, purpose, display.strip(), entry, position)
        nodes.setdefault(node, []).append(parameter)
    return list(nodes.values())


def _workflow_nodes(source: Source, database: sqlite3.Connection) -> Iterator[list[NodeParameter]]:
    """Version 2 and later keep each workflow as XML."""
    parser = etree.XMLParser(resolve_entities=False, no_network=True)
    for (workflow,) in _select(database, "WorkflowXML", "Workflows"):
        if root_name(workflow, source.path):  # which also refuses entities
            root = etree.fromstring(_DECLARATION.sub("", workflow, count=1), parser)
            for node in root.iter("{*}WorkflowNode"):
                yield [p._replace(line=None) for p in workflow_parameters(source, node)]


def _observed(
    source: Source, database: sqlite3.Connection, catalogue: _Catalogue, tables: set[str]
) -> Settings:
    seen = Observations(source)
    if "Peptides" in tables:
        columns = (
            "DISTINCT AminoAcidModificationID, Position = 0, substr(Sequence, Position + 1, 1)"
        )
        joined = "PeptidesAminoAcidModifications JOIN Peptides USING (PeptideID)"
        for key, first, letter in _select(database, columns, joined):
            if key in catalogue:
                entry = dataclasses.replace(catalogue[key][0], sites=on_residues(letter))
                seen.add(entry, first=first == "1")
    if "PeptidesTerminalModifications" in tables:
        column = "DISTINCT TerminalModificationID"
        for (key,) in _select(database, column, "PeptidesTerminalModifications"):
            if key in catalogue:
                entry, position = catalogue[key]
                sites = on_residues("", termini("discoverer").get(position))
                seen.add(dataclasses.replace(entry, sites=sites))
    return seen.search()
