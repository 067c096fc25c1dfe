"""PRIDE XML, which declares nothing, and PRIDE Converter's report file."""

from __future__ import annotations

import contextlib
import dataclasses
import re
from collections.abc import Iterator

from modchem.chemistry import parse_sites
from modchem.files.delimited import number_text
from modchem.files.xml_stream import Element
from modchem.formats.engines.observed import Observations
from modchem.formats.model import Settings
from modchem.formats.source import (
    Source,
    first_text,
    line_of,
    shift_text,
    texts,
    truth,
    whole_number,
)
from modchem.search.stated import StatedMod

_ACCESSION = re.compile(r"(?:MOD|UNIMOD|XLMOD):\d+", re.IGNORECASE)
#: PeptideShaker puts a name where it has no accession.
_NAME = re.compile(r"(?!(?i:unknown|none|null|not ))[^:]*[a-z]{3}")


def read_report(source: Source) -> Iterator[Settings]:
    entries: tuple[StatedMod, ...] | None = None
    with contextlib.closing(source.xml(["PTMs"])) as events:
        for _, _, listed in events:
            entries = tuple(_declared(source, ptm) for ptm in listed.iterfind("{*}PTM"))
            break
    if entries is None:
        raise source.foreign("this is not a whole PRIDE report: it has no <PTMs> list")
    yield Settings(entries) if entries else _observed(source, "Peptide", "PTM")


def read_experiments(source: Source) -> Iterator[Settings]:
    with contextlib.closing(source.xml(bare=["Experiment"])) as events:
        if next(events, None) is None:
            raise source.error("this is not PRIDE XML: it has no <Experiment>")
    yield _observed(source, "PeptideItem", "ModificationItem")


def _declared(source: Source, element: Element) -> StatedMod:
    with source.at(line_of(element)):
        residues = first_text(element, "Residues")
        return dataclasses.replace(
            _entry(element), sites=tuple(parse_sites(residues)) if residues else ()
        )


def _entry(element: Element) -> StatedMod:
    accession = _accession(element)
    label = first_text(element, "SearchEnginePTMLabel") or first_text(element, "ModName")
    for param in element.iter("{*}cvParam") if label is None else ():
        if param.get("accession") == first_text(element, "ModAccession"):
            label = param.get("name") or None
    stated = first_text(element, "ModAccession") or ""
    if label is None and not accession and _NAME.match(stated):
        label = stated
    deltas = (*texts(element, "ModMonoDelta"), *texts(element, "ModAvgDelta"))
    mass = next(filter(None, map(shift_text, filter(number_text, deltas))), None)  # free text
    return StatedMod(
        label or (None if mass else stated or None),
        mass,
        fixed=truth(first_text(element, "FixedModification")),
        accession=accession,
        symbol=label if label and len(label) == 1 and not label.isalnum() else None,
        line=line_of(element),
    )


def _accession(element: Element) -> str | None:
    """A bare number is an accession only beside the name of its database, which is free text."""
    stated = first_text(element, "ModAccession") or ""
    database = re.sub(r"\W|PSI", "", (first_text(element, "ModDatabase") or "").upper())
    return next((a for a in (stated, f"{database}:{stated}") if _ACCESSION.fullmatch(a)), None)


def _observed(source: Source, peptide_tag: str, modification_tag: str) -> Settings:
    seen = Observations(source)
    for _, _, peptide in source.xml([peptide_tag]):
        for element in peptide.iterfind(f"{{*}}{modification_tag}"):
            location = first_text(element, "ModLocation") or first_text(element, "PTMPosition")
            with source.at(line_of(element)):
                sequence = first_text(peptide, "Sequence") or ""
                seen.add_at(_entry(element), sequence, whole_number(location or "-1"))
    return seen.search()
