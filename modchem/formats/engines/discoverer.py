"""Proteome Discoverer's workflows: in a .pdAnalysis or .pdProcessingWF file, or inside an .msf."""

from __future__ import annotations

import dataclasses
import html
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from modchem.chemistry.printed_mass import same_mass
from modchem.errors import ModchemError, Problem
from modchem.files.xml_stream import Element
from modchem.formats.engines.params import defines_residue
from modchem.formats.model import AVERAGE_MASSES, Settings, omitted
from modchem.formats.sites import described, termini
from modchem.formats.source import Source, line_of, mass_text, shown, whole_number
from modchem.formats.unread import is_off, stated_limit, the_setting, unread
from modchem.search.stated import StatedMod

_DISPLAYED = re.compile(r"(.+?) ?/ ?([+-]?[0-9][0-9.,]*) Da \((.+)\)")  # Oxidation / +15.995 Da (M)
_ATTRIBUTE = re.compile(r'(\w{1,40})="([^"]*)"')
#: The purposes of a parameter that holds a modification: 4 and 5 are version 1's.
_SLOT = re.compile(r"(?:Static|Dynamic)(?:Terminal)?Modification|4|5")
_MASCOT_TITLE = re.compile(r"(?:Dyn|Static)Mod_\d+")
_RECALIBRATION = "Spectrum Files RC"  # this node's quick search identifies nothing
_EACH_LIMIT = "MaxEqualModificationsPerPeptide"


class NodeParameter(NamedTuple):
    """A parameter of a workflow's node.

    `display` has a modification's sites and rounded mass. `definition` has the exact mass, and
    `position` and `residues` are that definition's.
    """

    name: str
    purpose: str
    display: str
    definition: StatedMod | None = None
    position: str = ""
    residues: str = ""
    line: int | None = None
    node: str = ""  # as the program shows it, such as Sequest HT


def read(source: Source) -> Iterator[Settings]:
    nodes = (node for _, _, node in source.xml(["WorkflowNode"]))
    searches = searches_of(source, [workflow_parameters(source, node) for node in nodes])
    if not searches:
        raise source.foreign(
            "this has no search node whose modifications modchem can read; a consensus workflow "
            "has none, so scan the processing workflow or the .pdAnalysis file"
        )
    return iter(searches)


def workflow_parameters(source: Source, node: Element) -> list[NodeParameter]:
    """A node's parameters; none in a consensus workflow, which only reports what was found."""
    if any(above.get("WorkflowType") == "Consensus" for above in node.iterancestors()):
        return []
    parameters = []
    for element in node.iter("{*}ProcessingNodeParameter"):
        inner = _definition_attributes(element)
        with source.at(line_of(element)):
            definition = None
            if inner.get("DeltaMass") and inner.get("Name"):
                definition = defined(
                    inner["Name"], inner["DeltaMass"], inner.get("UnimodAccession")
                )
        parameters.append(
            NodeParameter(
                element.get("Name", ""),
                element.get("IntendedPurpose", ""),
                element.get("DisplayValue", element.text or "").strip(),
                definition,
                inner.get("PositionType", ""),
                inner.get("AminoAcids", ""),
                line_of(element),
                node.get("FriendlyName", ""),
            )
        )
    return parameters


def _definition_attributes(parameter: Element) -> dict[str, str]:
    """The <Modification> in a parameter is usually escaped, and sometimes an element."""
    nested = parameter.find("{*}Modification")
    if nested is not None:
        return {str(name): str(value) for name, value in nested.attrib.items()}
    text = (parameter.text or "").strip()
    pairs = _ATTRIBUTE.findall(text) if text.startswith("<Modification") else []
    return {name: html.unescape(value) for name, value in pairs}


def defined(name: str | None, mass: str, unimod: str | None) -> StatedMod:
    """A modification of the program's catalogue, where Unimod's number is 0 or -1 for none."""
    known = unimod and unimod.isdecimal() and unimod.strip("0")
    return StatedMod(name, mass_text(mass), accession=f"UNIMOD:{unimod}" if known else None)


def searches_of(source: Source, nodes: Iterable[Sequence[NodeParameter]]) -> list[Settings]:
    """A search for each node that takes modifications, with notes on what other nodes do."""
    searches: list[Settings] = []
    problems: list[Problem] = []
    for parameters in nodes:
        others = [(p.name, p.display) for p in parameters if not _is_slot(p)]
        problems += unread(others, "discoverer", "limit")
        problems += [
            omitted(f"any labels that {the_setting(name, value)} brings")
            for name, value in others
            if name == "QuantificationMethod" and not is_off(value)
        ]
        if len(others) < len(parameters):
            with source.at(parameters[0].line):
                searches.append(_search(source, parameters, dict(others)))
    searches = [search for search in searches if search.name != _RECALIBRATION]
    # A node without modifications beside one that has them only recalibrates or filters.
    searches = [search for search in searches if search.entries] or searches
    return [search.noting(problems) for search in searches]


def _is_slot(parameter: NodeParameter) -> bool:
    named = _SLOT.fullmatch(parameter.purpose) or _MASCOT_TITLE.fullmatch(parameter.name)
    return bool(named or parameter.definition or _DISPLAYED.fullmatch(parameter.display))


def _search(
    source: Source, parameters: Sequence[NodeParameter], others: dict[str, str]
) -> Settings:
    each = whole_number(others[_EACH_LIMIT]) if others.get(_EACH_LIMIT) else None
    entries = []
    for parameter in parameters:
        if _is_slot(parameter) and (parameter.definition or not is_off(parameter.display)):
            with source.at(parameter.line):
                entry = _entry(parameter)
            is_letter = entry.sites and defines_residue(entry.sites[0], entry.mass or "0")
            if not (entry.fixed and is_letter):
                entries.append(dataclasses.replace(entry, limit=None if entry.fixed else each))
    # A Mascot node lists each modification twice: by its title, and by its definition.
    weighed = tuple(f"{entry.label} (" for entry in entries if entry.mass)
    entries = [e for e in entries if e.mass or not (e.label or "").startswith(weighed)]
    average = others.get("UseAveragePrecursorMass") == "True"
    return Settings(
        tuple(entries),
        parameters[0].node,
        max_variable=stated_limit(others.items()),
        problems=(AVERAGE_MASSES,) * average,
    )


def _entry(parameter: NodeParameter) -> StatedMod:
    entry, position, residues = parameter.definition, parameter.position, parameter.residues
    if match := _DISPLAYED.fullmatch(parameter.display):
        displayed, residues = StatedMod(match[1], mass_text(match[2]), rounded=True), match[3]
        if entry is None or not same_mass(entry.mass or 0, displayed.mass or 0):
            entry, position = displayed, ""
    elif _MASCOT_TITLE.fullmatch(parameter.name):
        entry = StatedMod(parameter.display)
    elif entry is None or not residues:
        raise ModchemError(
            "expected a modification such as 'Oxidation / +15.995 Da (M)' in "
            f"{shown(parameter.name)}, but found {shown(parameter.display)}"
        )
    slot = parameter.name.rstrip("0123456789").rpartition("Modification")[2]
    terminus = termini("discoverer slot").get(slot) or termini("discoverer").get(position)
    sites = described(residues, terminus.value if terminus else position)
    fixed = parameter.purpose == "4" or "stat" in (parameter.purpose + parameter.name).lower()
    return dataclasses.replace(entry, sites=sites, fixed=fixed, line=parameter.line)
