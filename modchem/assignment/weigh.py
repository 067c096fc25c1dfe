"""Bring the label, accession, formula, sites and mass together into one outcome."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from modchem.assignment.by_mass import by_mass
from modchem.assignment.by_name import SourceClaim, agreeing, by_name
from modchem.assignment.evidence import Evidence, Outcome, plain_fits
from modchem.assignment.labels.reader import LabelReading, read_accession, read_label
from modchem.assignment.labels.vocabulary import Vocabulary
from modchem.assignment.meaning import ModMeaning
from modchem.assignment.overrides import Overrides, Pin
from modchem.assignment.sites import Sites, refine, spell_sites
from modchem.assignment.unnamed import without_a_name
from modchem.assignment.verdict import Status
from modchem.chemistry import Formula
from modchem.chemistry.printed_mass import PrintedMass

# PSI-MS's "unknown modification", and what engines write in place of an accession.
_NO_ACCESSION = re.compile(r"(?i)|MS:\d+|(UNIMOD:|MOD:)?(0+|-1|unknown|null|n/?a|none|[?._-]+)")
# ChEBI's or another ontology's, which says nothing against a name.
_FOREIGN = re.compile(r"(?i)(?!uni|(?:psi-?|xl)?mod|resid|[umxr][:_-])[a-z]+[:_-][a-z]?\d+\w*")
_ADDRESS = re.compile(r"(?i)^(?:https?://\S+[/#]|obo:)(?=\w+[:_]\d+$)")
# Only PSI-MOD pads its numbers. A data frame with gaps turns 35 into 35.0.
_BARE_NUMBER = re.compile(r"(?P<padded>0[0-9]{4})|[0-9]+(?:\.0)?")


@dataclass(frozen=True)
class Question:
    """The arguments of `assign`, once they are read."""

    label: str
    mass: PrintedMass | None
    sites: Sites
    accession: str
    formula: Formula | None
    tolerance: float | None


def weigh(
    question: Question, vocabulary: Vocabulary, overrides: Overrides | None
) -> tuple[Outcome, Evidence]:
    """The outcome, and the sites and the mass that it rests on."""
    label = read_label(question.label, vocabulary)
    cited = _read_cited(question.accession, vocabulary)
    if cited.missing and label.meanings and _FOREIGN.fullmatch(question.accession):
        note = f"{question.accession} is in another vocabulary, and was not checked"
        cited = LabelReading(notes=(note,))
    # Capitals after a name that we cannot read may be no site at all.
    stated = () if label.unread and question.sites else label.sites
    sites = refine(question.sites, stated)
    masses = _masses(question, label, cited)
    evidence = Evidence(vocabulary, sites or question.sites, masses[0] if masses else None)
    if label.clash or sites is None:
        clash = label.clash or (
            f"the label puts it on {spell_sites(stated)}, "
            f"but the site is {spell_sites(question.sites)}"
        )
        return Outcome(Status.CONFLICT, (clash,), others=plain_fits(label.meanings)), evidence
    nameless = [] if label.meanings or cited.meanings else [mass.text for mass in masses]
    pin = _first_pin(overrides, [question.label, *nameless], evidence.sites)
    outcome = _pinned(pin, question, evidence) if pin else _decide(question, label, cited, evidence)
    for other in masses[1:]:
        outcome = _confirm(outcome, evidence, other)
    placeholder = question.mass is not None and not question.mass.value
    note = "the mass 0 was taken as a placeholder" if placeholder else ""
    return outcome.noting(note, *label.notes, *cited.notes), evidence


def _read_cited(accession: str, vocabulary: Vocabulary) -> LabelReading:
    if _NO_ACCESSION.fullmatch(accession):
        return LabelReading()
    if accession.upper().startswith("CHEMMOD:"):  # mzTab's mass or formula
        return read_label(accession[8:], vocabulary)
    accession = _ADDRESS.sub("", accession)
    if number := _BARE_NUMBER.fullmatch(accession):
        accession = f"{'MOD' if number['padded'] else 'UNIMOD'}:{accession.partition('.')[0]}"
    return read_accession(accession, vocabulary)


def _masses(question: Question, *readings: LabelReading) -> list[PrintedMass]:
    """The most precise first. A zero only holds a place."""
    # The caller's tolerance is for their own mass: beside it, M[147] is still a nominal one.
    tolerance = None if question.mass and question.mass.value else question.tolerance
    inside = [replace(reading.mass, tolerance=tolerance) for reading in readings if reading.mass]
    stated = [mass for mass in (question.mass, *inside) if mass and mass.value]
    return sorted(stated, key=lambda mass: mass.unit)


def _first_pin(overrides: Overrides | None, keys: list[str], sites: Sites) -> Pin | None:
    pins = (overrides.pin_for(key, sites) for key in keys) if overrides else ()
    return next(filter(None, pins), None)


def _pinned(pin: Pin, question: Question, evidence: Evidence) -> Outcome:
    return by_name([pin.claim(evidence.vocabulary), *_formula_claims(question)], evidence)


def _formula_claims(question: Question) -> list[SourceClaim]:
    if not question.formula:
        return []
    bare = ModMeaning(str(question.formula), question.formula, bare=True)
    return [SourceClaim(f"the formula {question.formula}", (bare,), exact=True)]


def _decide(
    question: Question, label: LabelReading, cited: LabelReading, evidence: Evidence
) -> Outcome:
    name = f'the label "{question.label}"'
    inside = (
        read_accession(label.accession, evidence.vocabulary) if label.accession else LabelReading()
    )
    claims = [
        SourceClaim(name, label.meanings),
        SourceClaim(f"the accession {question.accession}", cited.meanings, exact=True),
        SourceClaim(f"its accession {label.accession}", inside.meanings, exact=True),
    ]
    if absent := [reading.unread for reading in (label, cited, inside) if reading.missing]:
        return _absent(absent[0], claims, evidence)
    claims = [claim for claim in claims if claim.meanings] + _formula_claims(question)
    unread = f"{name} is not a known name" if label.unread else ""
    if not claims:
        return without_a_name(label.unread or cited.unread, unread, evidence)
    outcome = by_name(claims, evidence)
    slight = label.meanings and all(meaning.weak for meaning in label.meanings)
    if outcome.status == Status.CONFLICT and slight and (evidence.mass or claims[1:]):
        return _decide(question, replace(label, meanings=()), cited, evidence)
    return outcome.noting(unread)


def _absent(accession: str, claims: list[SourceClaim], evidence: Evidence) -> Outcome:
    """An accession that we lack may be newer than the index, so nothing else can replace it."""
    reason = f"{accession} is not in the ontology index"
    for claim in claims:
        if claim.meanings:
            return Outcome(
                Status.CONFLICT, (f"{claim}, but {reason}",), None, plain_fits(claim.meanings)
            )
    others = by_mass(evidence, evidence.mass).fits if evidence.mass else ()
    advice = "check it, or build a newer index with `modchem ontology build`"
    return Outcome(Status.UNKNOWN, (reason, advice), others=others)


def _confirm(outcome: Outcome, evidence: Evidence, other: PrintedMass) -> Outcome:
    """A label may hold a mass of its own, which must tell the same story."""
    first = evidence.mass
    if first is None or other.fits(first.value, first.unit) or outcome.status == Status.CONFLICT:
        return outcome
    fits = [outcome.chosen] if outcome.chosen else list(outcome.others)
    if agreeing([fit.meaning for fit in fits], evidence, other):
        return outcome
    if outcome.status == Status.UNKNOWN and other.total:
        return outcome
    reason = f"the masses {first.text} and {other.text} disagree"
    return Outcome(Status.CONFLICT, (reason,), others=tuple(fits))
