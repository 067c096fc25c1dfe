"""mzIdentML 1.1 to 1.3."""

from __future__ import annotations

import contextlib
import dataclasses
import re
from collections.abc import Iterable, Iterator
from xml.sax.saxutils import quoteattr

from modchem.chemistry import Site
from modchem.chemistry.sites import by_terminus
from modchem.files.xml_stream import Element
from modchem.formats.engines.observed import Observations
from modchem.formats.export.job import Job, Plan, plain
from modchem.formats.model import Entry, Search
from modchem.formats.sites import (
    END_SIGNS,
    PEPTIDE_C,
    PEPTIDE_N,
    PROTEIN_C,
    PROTEIN_N,
    described,
    on_residues,
)
from modchem.formats.source import Source, first_text, line_of, shift_text, truth, whole_number
from modchem.searchmods.model import SearchMod

_RULES = {
    "MS:1001189": PEPTIDE_N,
    "MS:1001190": PEPTIDE_C,
    "MS:1002057": PROTEIN_N,
    "MS:1002058": PROTEIN_C,
}
_UNKNOWN = "MS:1001460"
_VOCABULARIES = ("UNIMOD:", "MOD:", "XLMOD:")
_CROSS_LINK_ACCEPTOR = "MS:1002510"
_RESTRICTIONS = {
    "MS:1001875": "it applies only within a motif",
    "MS:1002509": "it is one end of a cross-link",
    _CROSS_LINK_ACCEPTOR: "it is one end of a cross-link",
}


def declared_sites(residues: str, rules: Iterable[str] = ()) -> tuple[Site, ...]:
    """The sites of a ``residues`` attribute under the accessions of its specificity rules."""
    termini = [_RULES[rule] for rule in rules if rule in _RULES]
    if not termini and residues in END_SIGNS:
        return (Site(None, END_SIGNS[residues]),)
    if not termini:
        return tuple(site for word in re.split(r"[\s,]+", residues) for site in described(word))
    letters = "" if "term" in residues.lower() or residues in END_SIGNS else residues
    return tuple(site for terminus in termini for site in on_residues(letters, terminus))


def read(source: Source) -> Iterator[Search]:
    declared, passed = False, False
    bare = ["AnalysisProtocolCollection"]
    with contextlib.closing(source.xml(["ModificationParams"], bare)) as events:
        for event, name, element in events:
            passed = True
            if name == "ModificationParams":
                entries = tuple(_declared(source, element))
                declared = declared or bool(entries)
                yield Search(entries)
            elif event == "end":
                break
    if not passed:
        raise source.error("this mzIdentML has no AnalysisProtocolCollection; it is incomplete")
    if not declared:
        yield _observed(source)


def _declared(source: Source, parameters: Element) -> Iterator[Entry]:
    for element in parameters.iter("{*}SearchModification"):
        rules = element.iterfind("{*}SpecificityRules/{*}cvParam")
        with source.at(line_of(element)):
            old = element.find("{*}ModParam")  # where version 1.0 keeps all but fixedMod
            stated = element if old is None else old
            entry = _entry(stated, stated.get("massDelta"))
            accessions = [rule.get("accession", "").strip() for rule in rules]
            sites = declared_sites(stated.get("residues", ""), accessions)
        if entry:
            terms = (param.get("accession", "") for param in element.iter("{*}cvParam"))
            rule = next(filter(None, map(_RESTRICTIONS.get, terms)), None)
            fixed = truth(element.get("fixedMod"))
            yield dataclasses.replace(entry, sites=sites, fixed=fixed, restriction=rule)


def _entry(element: Element, mass_attribute: str | None) -> Entry | None:
    """Of several cvParams, the one that names the modification; others index or qualify it."""
    params = {p.get("accession", "").strip(): p for p in element.iterfind("{*}cvParam")}
    mass, line = shift_text(mass_attribute), line_of(element)
    for accession, param in params.items():
        if accession.upper().startswith(_VOCABULARIES):
            return Entry(param.get("name") or None, mass, accession=accession, line=line)
    if mass is None and _CROSS_LINK_ACCEPTOR in params:
        return None  # the nameless, weightless second end of a link that its donor declares
    if _UNKNOWN in params:
        label = params[_UNKNOWN].get("value") or params[_UNKNOWN].get("name")
        return Entry(label or None, mass, line=line)
    names = (param.get("name") for key, param in params.items() if not key.startswith("MS:"))
    label = next(filter(None, names), None)
    return Entry(label, mass, line=line) if label or mass else None


def _observed(source: Source) -> Search:
    seen = Observations(source)
    with contextlib.closing(source.xml(["Peptide"], ["SequenceCollection"])) as events:
        for event, name, peptide in events:
            if name == "SequenceCollection" and event == "end":
                break
            for element in peptide.iterfind("{*}Modification") if name == "Peptide" else ():
                with source.at(line_of(element)):
                    _observe(seen, element, first_text(peptide, "PeptideSequence") or "")
    return seen.search()


def _observe(seen: Observations, element: Element, sequence: str) -> None:
    entry = _entry(element, element.get("monoisotopicMassDelta") or element.get("avgMassDelta"))
    location = element.get("location")
    if entry and location:
        seen.add_at(entry, sequence, whole_number(location))
    elif entry:
        seen.add(dataclasses.replace(entry, sites=declared_sites(element.get("residues", ""))))


def write(job: Job) -> str:
    text = job.blocks("<!-- {} -->", lambda plan: _lines(job, plan))
    if len(job.plans) == 1:
        return text
    job.note("each ModificationParams belongs in a SpectrumIdentificationProtocol of its own")
    return f"<AnalysisProtocolCollection>\n{text}</AnalysisProtocolCollection>\n"


def _lines(job: Job, plan: Plan) -> Iterator[str]:
    rules = {terminus: accession for accession, terminus in _RULES.items()}
    yield "<ModificationParams>"
    for mod in plan.mods:
        for terminus, letters in by_terminus(mod.sites):
            yield (
                f'  <SearchModification fixedMod="{str(mod.fixed).lower()}" '
                f'massDelta="{mod.mass_text}" residues="{" ".join(letters) or "."}">'
            )
            if terminus:
                rule = _param(rules[terminus], f"modification specificity {terminus.value}")
                yield from ("    <SpecificityRules>", f"      {rule}", "    </SpecificityRules>")
            yield f"    {_term(mod)}"
            yield "  </SearchModification>"
    yield "</ModificationParams>"


def _term(mod: SearchMod) -> str:
    if mod.term:
        return _param(mod.term.accession, mod.term.name)
    return _param(_UNKNOWN, "unknown modification", plain(mod.name))


def _param(accession: str, name: str, value: str = "") -> str:
    prefix = accession.partition(":")[0]
    reference = {"MS": "PSI-MS", "MOD": "PSI-MOD"}.get(prefix, prefix)
    stated = f" value={quoteattr(value)}" if value else ""
    return f'<cvParam cvRef="{reference}" accession="{accession}" name={quoteattr(name)}{stated}/>'
