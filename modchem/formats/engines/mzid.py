"""mzIdentML 1.1 to 1.3."""

from __future__ import annotations

import contextlib
import dataclasses
import functools
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple
from xml.sax.saxutils import quoteattr

from modchem.chemistry import Site
from modchem.chemistry.printed_mass import NOMINAL
from modchem.chemistry.residue_names import STANDARD_RESIDUES
from modchem.chemistry.sites import by_terminus
from modchem.errors import Problem, warning
from modchem.files.delimited import number_text
from modchem.files.inputs import read_text_chunks
from modchem.files.xml_stream import Element
from modchem.formats.engines.built_in import end_group
from modchem.formats.engines.copied_settings import with_settings
from modchem.formats.engines.observed import SUBSTITUTIONS, Observations
from modchem.formats.export.job import Job, Plan, plain
from modchem.formats.model import AVERAGE_MASSES, Settings, omitted
from modchem.formats.sites import END_SIGNS, described, on_residues, sign_of, termini
from modchem.formats.source import Source, line_of, shown, truth, whole_number
from modchem.formats.statements import (
    MISSPELLING,
    UNKNOWN_MODIFICATION,
    UNREADABLE,
    Statement,
    XmlNode,
    attribute,
    child_text,
    children,
    own_name,
)
from modchem.formats.unread import NamedValue, open_search
from modchem.ontology import VOCABULARIES, canonical_accession
from modchem.search.stacking import stacking_among, stacking_of
from modchem.search.stated import StatedMod

_RULES = termini("mzid")
_CROSS_LINK_ACCEPTOR = "MS:1002510"
CROSS_LINK = "it is one end of a cross-link"
#: The id that we give each vocabulary, then others that files give it.
CV_IDS = {"MOD": ("PSI-MOD", "MOD", "PSIMOD"), "UNIMOD": ("UNIMOD",), "MS": ("PSI-MS", "MS")}
_NO_BLOCK = "<!-- No modifications: leave ModificationParams out of this protocol. -->"
_PROTOCOL = "SpectrumIdentificationProtocol"
_AVERAGE_PRECURSORS = "MS:1001212"
_INDEXES = ("MS:1002504", "MS:1003392")  # they only number a modification
_RESTRICTIONS = {
    "MS:1001875": "it applies only within a motif",
    "MS:1002509": CROSS_LINK,
    _CROSS_LINK_ACCEPTOR: CROSS_LINK,
}


class CvParam(NamedTuple):
    """A ``cvParam``'s attributes."""

    accession: str
    name: str
    value: str
    reference: str

    @classmethod
    def of(cls, node: XmlNode) -> CvParam:
        return cls(*(attribute(node, name) for name in ("accession", "name", "value", "cvRef")))

    @property
    def is_placeholder(self) -> bool:
        """Whether it is PSI-MS's unknown modification, or its accession has no number."""
        return self.accession == UNKNOWN_MODIFICATION or not any(map(str.isdecimal, self.accession))


def declaration(node: XmlNode) -> Statement:
    """What a ``SearchModification`` states. Version 1.0 keeps most of it in a ``ModParam``."""
    inner = next(iter(children(node, "ModParam")), node)
    rules = [p for holder in children(node, "SpecificityRules") for p in _cv_params(holder)]
    # Some programs put the terminus beside the term, outside SpecificityRules.
    accessions = tuple(param.accession for param in (*rules, *_cv_params(node)))
    masses = (attribute(inner, "massDelta"),)
    mod = _stated(_cv_params(inner), masses, attribute(inner, "residues"), accessions)
    unknown = [rule.name or rule.accession for rule in rules if rule.accession not in _RULES]
    if unknown and not mod.restriction:
        mod = dataclasses.replace(mod, restriction=f"it has the rule {shown(unknown[0])}")
    return dataclasses.replace(mod, fixed=truth(attribute(node, "fixedMod")))


def modification(node: XmlNode) -> Statement:
    """What a peptide's ``Modification`` states, but for its location."""
    masses = attribute(node, "monoisotopicMassDelta"), attribute(node, "avgMassDelta")
    return _stated(_cv_params(node), masses, attribute(node, "residues"), ())


def sequence_of(peptide: XmlNode) -> str:
    text = child_text(peptide, "PeptideSequence") or child_text(peptide, "peptideSequence")
    return "".join(text.split())


def _cv_params(node: XmlNode) -> tuple[CvParam, ...]:
    return tuple(map(CvParam.of, children(node, "cvParam")))


@functools.lru_cache(maxsize=1024)
def _stated(
    params: tuple[CvParam, ...], masses: tuple[str, ...], residues: str, rules: tuple[str, ...]
) -> Statement:
    """PSI-MS's terms only index or qualify a modification; any other cvParam may name it."""
    mod = Statement(problems=tuple(filter(None, map(_wrong_reference, params))))
    mod = mod.with_terms((param.accession, param.name) for param in params).with_mass(*masses)
    unnamed = None
    names: list[str] = []
    for param in params:
        if param.is_placeholder:
            unnamed, names = param.value or param.name, [param.value, param.name, *names]
        elif not (
            param.accession.upper().startswith("MS:") or canonical_accession(param.accession)
        ):
            names.append(param.name)  # beside 35, or RESID:AA0037
            mod = mod.noting(warning(f"{shown(param.accession)} is not a known term"))
    if not mod.terms:
        mod = dataclasses.replace(mod, label=next(filter(own_name, names), None), unnamed=unnamed)
    accessions = (*(param.accession for param in params), *rules)
    rule = next(filter(None, map(_RESTRICTIONS.get, accessions)), None)
    return dataclasses.replace(mod, restriction=rule).with_sites(lambda: _sites(residues, rules))


def _wrong_reference(param: CvParam) -> Problem | None:
    """MetaMorpheus has written ``cvRef="PSI-MS"`` beside Unimod's accessions."""
    source = (canonical_accession(param.accession) or "").partition(":")[0]
    others = [one for other, ids in CV_IDS.items() if other != source for one in ids]
    if source not in CV_IDS or param.reference.upper() not in others:
        return None
    message = f'its cvRef is "{param.reference}", but the term is from {VOCABULARIES[source][0]}'
    return warning(message, MISSPELLING)


def _sites(residues: str, rules: Iterable[str]) -> tuple[Site, ...]:
    """The sites of a ``residues`` attribute under the accessions of its specificity rules."""
    ends = [_RULES[rule] for rule in rules if rule in _RULES]
    if not ends and residues in END_SIGNS:
        return (Site(None, END_SIGNS[residues]),)
    if not ends:
        return tuple(site for word in re.split(r"[\s,]+", residues) for site in described(word))
    letters = "" if "term" in residues.lower() or residues in END_SIGNS else residues
    return tuple(site for terminus in ends for site in on_residues(letters, terminus))


def read(source: Source) -> Iterator[Settings]:
    with contextlib.closing(read_text_chunks(source.path)) as chunks:
        if next(chunks, "").strip() == _NO_BLOCK:  # as `write` puts it
            yield Settings(())
            return
    programs: dict[str, str] = {}
    searches: list[Settings] = []
    passed = False
    whole = ["AnalysisSoftware", _PROTOCOL, "ModificationParams"]
    with contextlib.closing(source.xml(whole, ["AnalysisProtocolCollection"])) as events:
        for event, name, element in events:
            if name == "AnalysisSoftware":
                names = (param.get("name") for param in element.iterfind("{*}SoftwareName/*"))
                programs[element.get("id", "")] = next(filter(None, names), element.get("name", ""))
                continue
            passed = True
            if name == "AnalysisProtocolCollection" and event == "end":
                break
            protocols = list(element.iterancestors(f"{{*}}{_PROTOCOL}"))
            if name == _PROTOCOL or (name == "ModificationParams" and not protocols):  # an excerpt
                searches.append(_search(source, element, programs))
    if not passed:
        raise source.error("this mzIdentML has no AnalysisProtocolCollection; it is incomplete")
    silent = [search for search in searches if not search.entries]
    for search in [search for search in searches if search.entries] or [_observed(source)]:
        for other in silent:  # the protocol of a tool that only rescores, for example
            search = search.noting(other.problems)
        yield search


def _search(source: Source, protocol: Element, programs: dict[str, str]) -> Settings:
    """A protocol's masses follow the rule of the engine that wrote them."""
    problems: list[Problem] = []
    entries = tuple(_declared(source, protocol, problems))
    problems += _reweighed_residues(source, protocol, entries)
    problems += _unusual_end_groups(protocol)
    tolerances = protocol.iterfind("{*}ParentTolerance/*")
    in_daltons = (one for one in tolerances if one.get("unitName", "").lower() in ("dalton", "da"))
    problems += open_search(*(one.get("value", "").removesuffix("Da") for one in in_daltons))
    own_program = programs.get(protocol.get("analysisSoftware_ref", ""), "")
    others = list(protocol.iterfind("{*}AdditionalSearchParams/*"))
    average = any(param.get("accession") == _AVERAGE_PRECURSORS for param in others)
    search = Settings(
        entries,
        problems=(*problems, *(AVERAGE_MASSES,) * average),
        stacking=stacking_of(own_program, otherwise=stacking_among(programs.values())),
    )
    # A term without a value, such as "cross-linking search", is a switch that is on.
    return with_settings(search, map(_setting, others))


def _setting(param: Element) -> NamedValue:
    is_term = param.get("accession") is not None
    return param.get("name", ""), param.get("value") or ("on" if is_term else "")


def _unusual_end_groups(protocol: Element) -> Iterator[Problem]:
    """Cleavage gives the new termini H and OH, unless it also labels or changes them."""
    for enzyme in protocol.iterfind("{*}Enzymes/{*}Enzyme"):
        for name in ("nTermGain", "cTermGain"):
            gain = enzyme.get(name, "").strip()
            if gain and sorted(gain) != sorted(end_group(name[0]).split()):
                yield omitted(f"the enzyme's {name} of {shown(gain)}")


def _reweighed_residues(
    source: Source, protocol: Element, entries: Iterable[StatedMod]
) -> Iterator[Problem]:
    """A MassTable may hold a label such as nitrogen-15. Some programs add fixed masses to it."""
    fixed = {site.residue for entry in entries if entry.fixed for site in entry.sites}
    letters = set()
    for residue in protocol.iterfind("{*}MassTable/{*}Residue"):
        code, mass = residue.get("code", ""), number_text(residue.get("mass", ""))
        if mass and len(code) == 1 and code in STANDARD_RESIDUES and code not in fixed:
            usual = source.chemistry.amino_acids[code].formula.mono_mass
            if abs(float(mass) - usual) > NOMINAL:
                letters.add(code)
    if letters:
        yield omitted(f"the other masses that MassTable gives {''.join(sorted(letters))}")


def _declared(source: Source, parameters: Element, problems: list[Problem]) -> Iterator[StatedMod]:
    """What a SearchModification says besides its entry is added to `problems`."""
    for element in parameters.iter("{*}SearchModification"):
        terms = {param.accession: param for param in map(CvParam.of, element.iter("{*}cvParam"))}
        with source.at(line_of(element)):
            entry = declaration(element).listed(line_of(element))
        if _CROSS_LINK_ACCEPTOR in terms and not (entry.mass or entry.accession):
            continue  # the nameless, weightless second end of a link that its donor declares
        if entry.label or entry.mass or entry.accession:
            problems += _qualifiers(entry, terms)
            yield entry
        else:
            problems.append(omitted("a SearchModification that has neither a name nor a mass"))


def _qualifiers(entry: StatedMod, terms: dict[str, CvParam]) -> Iterator[Problem]:
    """Problems for PSI-MS terms that say more about a modification, such as its neutral loss."""
    for accession, param in terms.items():
        is_read = accession in (*_RULES, *_RESTRICTIONS, UNKNOWN_MODIFICATION, *_INDEXES)
        if accession.startswith("MS:") and not is_read:
            name = entry.label or entry.mass or ""
            yield omitted(f"the {shown(param.name or accession)} of {shown(name)}")


def _observed(source: Source) -> Settings:
    seen = Observations(source)
    with contextlib.closing(source.xml(["Peptide"], ["SequenceCollection"])) as events:
        for event, name, peptide in events:
            if name == "SequenceCollection" and event == "end":
                break
            if name == "Peptide" and peptide.find("{*}SubstitutionModification") is not None:
                seen.pass_over(SUBSTITUTIONS)
            for element in peptide.iterfind("{*}Modification") if name == "Peptide" else ():
                with source.at(line_of(element)):
                    _observe(seen, element, sequence_of(peptide))
    return seen.search()


def _observe(seen: Observations, element: Element, sequence: str) -> None:
    location = element.get("location")
    # The sequence tells the residue, so `residues` need not be readable.
    despite = UNREADABLE if location else ""
    entry = modification(element).listed(line_of(element), despite, restriction=None)
    if not (entry.label or entry.mass or entry.accession):
        seen.pass_over("a Modification that has neither a name nor a mass")
    elif location:
        seen.add_at(entry, sequence, whole_number(location))
    else:
        seen.add(entry)


def write(job: Job) -> str:
    text = job.blocks("<!-- {} -->", _lines)
    if len(job.plans) == 1:
        return text
    job.note("each ModificationParams belongs in a SpectrumIdentificationProtocol of its own")
    return f"<AnalysisProtocolCollection>\n{text}</AnalysisProtocolCollection>\n"


def _lines(job: Job, plan: Plan) -> Iterator[str]:
    if not plan.mods:
        job.note("a search without modifications has no ModificationParams; the schema forbids one")
        yield _NO_BLOCK
        return
    yield "<ModificationParams>"
    for mod in plan.mods:
        for terminus, letters in by_terminus(mod.sites):
            yield (
                f'  <SearchModification fixedMod="{str(mod.fixed).lower()}" '
                f'massDelta="{mod.mass_text}" residues="{" ".join(letters) or "."}">'
            )
            if terminus:
                rule = _param(
                    sign_of("mzid", terminus), f"modification specificity {terminus.value}"
                )
                yield from ("    <SpecificityRules>", f"      {rule}", "    </SpecificityRules>")
            if mod.term:
                yield "    " + _param(mod.term.accession, mod.term.name)
            else:
                yield "    " + _param(UNKNOWN_MODIFICATION, "unknown modification", plain(mod.name))
            yield "  </SearchModification>"
    yield "</ModificationParams>"


def _param(accession: str, name: str, value: str = "") -> str:
    prefix = accession.partition(":")[0]
    reference = CV_IDS.get(prefix, [prefix])[0]
    stated = f" value={quoteattr(value)}" if value else ""
    return f'<cvParam cvRef="{reference}" accession="{accession}" name={quoteattr(name)}{stated}/>'
