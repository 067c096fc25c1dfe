"""OMSSA's catalogues (mods.xml, usermods.xml) and its XML results."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator

from modchem.errors import ModchemError, Problem
from modchem.files.xml_stream import Element, local_name
from modchem.formats.model import Settings, omitted
from modchem.formats.sites import PEPTIDE_C, PEPTIDE_N, PROTEIN_C, PROTEIN_N, on_residues
from modchem.formats.source import (
    Source,
    all_texts,
    first_text,
    line_of,
    shift_text,
    texts,
    whole_number,
)
from modchem.formats.unread import unread
from modchem.search.stated import Origin, StatedMod

#: By MSModType. Even types need one of the listed residues; odd ones take any.
_TERMINI = (None, *[PROTEIN_N] * 2, *[PROTEIN_C] * 2, *[PEPTIDE_N] * 2, *[PEPTIDE_C] * 2)
_SETTINGS = {"MSSearchSettings_fixed": True, "MSSearchSettings_variable": False}
_NITROGEN_15 = "2"  # the MSSearchType monon15


def read_xml(source: Source) -> Iterator[Settings]:
    """A search names its modifications by number, and may or may not define them."""
    defined: list[tuple[str | None, StatedMod]] = []  # real catalogues repeat numbers
    chosen: dict[str, StatedMod] = {}
    hit: dict[tuple[str, str], StatedMod] = {}
    problems: list[Problem] = []
    results = known = lists = False
    whole = ["MSModSpec", "MSHits", "MSSearchSettings", *_SETTINGS]
    for _, name, element in source.xml(whole, ["MSResponse"]):
        known = True
        if name == "MSSearchSettings":
            problems += _unread(element)
            continue
        with source.at(line_of(element)):
            if name == "MSModSpec":
                if entry := _definition(element):
                    defined.append((first_text(element, "MSMod"), entry))
                continue
            results = True
            if name in _SETTINGS:
                lists = True
                chosen |= dict(_numbered(element, _SETTINGS[name]))
            elif name == "MSHits" and not chosen:
                hit |= _hit_modifications(element)
    if not known:
        raise source.error("this holds neither OMSSA's definitions nor its results")
    if not results:
        yield Settings(tuple(entry for _, entry in defined))
        return
    used = chosen.items() or [(number, entry) for (number, _), entry in hit.items()]
    by_number = dict(defined)
    entries = tuple(
        dataclasses.replace(by_number.get(number, use), fixed=use.fixed, origin=use.origin)
        for number, use in used
    )
    yield Settings(entries, problems=tuple(problems), observed=not lists)


def _unread(settings: Element) -> Iterator[Problem]:
    values = [(local_name(child), " ".join(all_texts(child))) for child in settings]
    yield from unread(values, "omssa")
    if ("MSSearchSettings_precursorsearchtype", _NITROGEN_15) in values:
        yield omitted("the nitrogen-15 label of every residue")


def _definition(element: Element) -> StatedMod | None:
    mass = shift_text(first_text(element, "MSModSpec_monomass"))
    if mass is None:  # an unused slot
        return None
    kind = whole_number(first_text(element, "MSModType") or "0")
    if kind not in range(len(_TERMINI)):
        raise ModchemError(f"MSModType must be 0 to {len(_TERMINI) - 1}, but is {kind}")
    letters = "" if kind % 2 else "".join(texts(element, "MSModSpec_residues_E"))
    number = (first_text(element, "MSModSpec_unimod") or "").lstrip("0")
    return StatedMod(
        first_text(element, "MSModSpec_name"),
        mass,
        on_residues(letters, _TERMINI[kind]),
        origin=Origin.CATALOGUE,
        accession=f"UNIMOD:{number}" if number.isdecimal() else None,
        line=line_of(element),
    )


def _numbered(element: Element, fixed: bool) -> Iterator[tuple[str, StatedMod]]:
    for mod in element.iter("{*}MSMod"):
        number = (mod.text or "").strip()
        label = mod.get("value") or f"OMSSA modification {number}"
        yield number, StatedMod(label, fixed=fixed, line=line_of(mod))


def _hit_modifications(hit: Element) -> dict[tuple[str, str], StatedMod]:
    found = {}
    sequence = (first_text(hit, "MSHits_pepstring") or "").upper()
    for element in hit.iter("{*}MSModHit"):
        index = whole_number(first_text(element, "MSModHit_site") or "0")
        letter = sequence[index : index + 1]
        for number, entry in _numbered(element, fixed=False):
            sites = on_residues(letter)
            found[number, letter] = dataclasses.replace(entry, sites=sites, origin=Origin.OBSERVED)
    return found
