"""PRIDE XML, which declares nothing, and PRIDE Converter's report file."""

from __future__ import annotations

import contextlib
import dataclasses
import re
from collections.abc import Iterator

from modchem.chemistry import parse_sites
from modchem.files.xml_stream import Element
from modchem.formats.engines.observed import Observations
from modchem.formats.model import Settings
from modchem.formats.source import Source, first_text, line_of, truth, whole_number
from modchem.formats.statements import (
    BAD_MASS,
    Statement,
    XmlNode,
    attribute,
    child_text,
    children,
    own_name,
)
from modchem.ontology import canonical_accession
from modchem.search.stated import StatedMod

#: PeptideShaker puts a name where it has no accession.
_NAME = re.compile(r"(?!(?i:unknown|none|null|not ))[^:]*[a-z]{3}")


def read_report(source: Source) -> Iterator[Settings]:
    entries: tuple[StatedMod, ...] | None = None
    with contextlib.closing(source.xml(["PTMs"])) as events:
        for _, _, listed in events:
            entries = tuple(_listed(source, ptm) for ptm in listed.iterfind("{*}PTM"))
            break
    if entries is None:
        raise source.foreign("this is not a whole PRIDE report: it has no <PTMs> list")
    yield Settings(entries) if entries else _observed(source, "Peptide", "PTM")


def read_experiments(source: Source) -> Iterator[Settings]:
    with contextlib.closing(source.xml(bare=["Experiment"])) as events:
        if next(events, None) is None:
            raise source.error("this is not PRIDE XML: it has no <Experiment>")
    yield _observed(source, "PeptideItem", "ModificationItem")


def modification(ptm: XmlNode) -> Statement:
    """What a ``PTM`` or a ``ModificationItem`` states, but for its location."""
    accession, name = accession_of(ptm), child_text(ptm, "ModName")
    pairs = [(attribute(one, "accession"), attribute(one, "name")) for one in _cv_params(ptm)]
    mod = Statement(fixed=truth(child_text(ptm, "FixedModification")))
    mod = mod.with_terms([(accession, name), *pairs])
    deltas = (*children(ptm, "ModMonoDelta"), *children(ptm, "ModAvgDelta"))
    mod = mod.with_mass(*((delta.text or "").strip() for delta in deltas))
    written = child_text(ptm, "ModAccession")
    names = [child_text(ptm, "SearchEnginePTMLabel")]
    if not canonical_accession(accession):
        names += [name, dict(pairs).get(written, ""), written if _NAME.match(written) else ""]
    label = names[0] or next(filter(own_name, names), None)
    symbol = label if label and len(label) == 1 and not label.isalnum() else None
    unnamed = name or (None if mod.mass else accession or written)
    mod = dataclasses.replace(mod, label=label, symbol=symbol, unnamed=unnamed)
    return mod.with_sites(lambda: parse_sites(child_text(ptm, "Residues")))


def accession_of(ptm: XmlNode) -> str:
    """A bare number is an accession only beside the name of its database, which is free text."""
    accession = own_name(child_text(ptm, "ModAccession"))
    database = re.sub(r"\W|PSI", "", child_text(ptm, "ModDatabase").upper())
    whole = canonical_accession(f"{database}:{accession}") if accession.isdecimal() else None
    return whole or accession


def _cv_params(ptm: XmlNode) -> list[XmlNode]:
    return [one for holder in children(ptm, "additional") for one in children(holder, "cvParam")]


def _listed(source: Source, ptm: Element) -> StatedMod:
    with source.at(line_of(ptm)):  # the schema lets a mass be any text
        return modification(ptm).listed(line_of(ptm), despite=BAD_MASS)


def _observed(source: Source, peptide_tag: str, modification_tag: str) -> Settings:
    seen = Observations(source)
    for _, _, peptide in source.xml([peptide_tag]):
        for element in peptide.iterfind(f"{{*}}{modification_tag}"):
            location = first_text(element, "ModLocation") or first_text(element, "PTMPosition")
            with source.at(line_of(element)):
                sequence = first_text(peptide, "Sequence") or ""
                seen.add_at(_listed(source, element), sequence, whole_number(location or "-1"))
    return seen.search()
