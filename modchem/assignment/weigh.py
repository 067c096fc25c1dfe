"""Bring the label, accession, formula, sites and mass together into one outcome."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from modchem.assignment.by_mass import by_mass
from modchem.assignment.by_name import Claim, agreeing, by_name
from modchem.assignment.evidence import Evidence, Outcome, listing, plain_fits
from modchem.assignment.labels import Reading, read_accession, read_label
from modchem.assignment.masses import Mass
from modchem.assignment.meaning import Meaning, Meanings
from modchem.assignment.overrides import Pin
from modchem.assignment.sites import Sites, refine, spell_sites
from modchem.assignment.verdict import Status
from modchem.assignment.vocabulary import Vocabulary
from modchem.chemistry import Formula
from modchem.ontology import Term

# PSI-MS's "unknown modification", and what engines write in place of an accession.
_NO_ACCESSION = re.compile(r"(?i)|MS:\d+|(UNIMOD:|MOD:)?(0+|-1|unknown|null|n/?a|none)")
_WORD = re.compile(r"[A-Za-z][a-z]{4,}")  # a shorter one may be anything
_VAGUE_WORDS = frozenset(("amino", "heavy", "hydroxy"))
# Only PSI-MOD pads its numbers. A data frame with gaps turns 35 into 35.0.
_BARE_NUMBER = re.compile(r"(?P<padded>0[0-9]{4})|[0-9]+(?:\.0)?")


@dataclass(frozen=True)
class Question:
    label: str
    mass: Mass | None
    sites: Sites
    accession: str
    formula: Formula | None
    tolerance: float | None
    pin: Pin | None


def weigh(question: Question, vocabulary: Vocabulary) -> tuple[Outcome, Evidence]:
    label = read_label(question.label, vocabulary)
    cited = _read_cited(question.accession, vocabulary)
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
    outcome = _decide(question, label, cited, evidence)
    for other in masses[1:]:
        outcome = _confirm(outcome, evidence, other)
    placeholder = question.mass is not None and not question.mass.value
    note = "the mass 0 was taken as a placeholder" if placeholder else ""
    return outcome.noting(note, *label.notes, *cited.notes), evidence


def _read_cited(accession: str, vocabulary: Vocabulary) -> Reading:
    if _NO_ACCESSION.fullmatch(accession):
        return Reading()
    if accession.upper().startswith("CHEMMOD:"):  # mzTab's mass or formula
        return read_label(accession[8:], vocabulary)
    if number := _BARE_NUMBER.fullmatch(accession):
        accession = f"{'MOD' if number['padded'] else 'UNIMOD'}:{accession.partition('.')[0]}"
    return read_accession(accession, vocabulary)


def _masses(question: Question, *readings: Reading) -> list[Mass]:
    """The most precise first. A zero only holds a place."""
    inside = [replace(r.mass, tolerance=question.tolerance) for r in readings if r.mass]
    stated = [mass for mass in (question.mass, *inside) if mass and mass.value]
    return sorted(stated, key=lambda mass: mass.unit)


def _decide(question: Question, label: Reading, cited: Reading, evidence: Evidence) -> Outcome:
    name = f'the label "{question.label}"'
    claims = [
        Claim(name, label.meanings),
        Claim(f"the accession {question.accession}", cited.meanings, exact=True),
    ]
    inside = read_accession(label.accession, evidence.vocabulary) if label.accession else Reading()
    claims.append(Claim(f"its accession {label.accession}", inside.meanings, exact=True))
    if question.pin:
        claims = [question.pin.claim(evidence.vocabulary)]
    elif absent := [reading.unread for reading in (label, cited, inside) if reading.missing]:
        return _absent(absent[0], claims, evidence)
    if question.formula:
        bare = Meaning(str(question.formula), question.formula, bare=True)
        claims.append(Claim(f"the formula {question.formula}", (bare,), exact=True))
    claims = [claim for claim in claims if claim.meanings]
    unread = f"{name} is not a known name" if label.unread and not question.pin else ""
    if not claims:
        return _unnamed(label.unread, unread, evidence)
    outcome = by_name(claims, evidence)
    slight = not question.pin and label.meanings and all(m.weak for m in label.meanings)
    if outcome.status == Status.CONFLICT and slight and (evidence.mass or claims[1:]):
        return _decide(question, replace(label, meanings=()), cited, evidence)
    return outcome.noting(unread)


def _absent(accession: str, claims: list[Claim], evidence: Evidence) -> Outcome:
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


def _unnamed(name: str, unread: str, evidence: Evidence) -> Outcome:
    """By mass alone. A near spelling or a word is never taken, but it can cast doubt."""
    if evidence.mass is None:
        similar = _spelt_like(name, evidence)
        outcome = Outcome(Status.UNKNOWN, (unread or "there is no name and no mass to go by",))
        hint = f"did you mean {listing(similar)}?" if similar else ""
        return replace(outcome, others=plain_fits(similar)).noting(hint)
    outcome = by_mass(evidence, evidence.mass).noting(unread)
    if outcome.chosen is None:
        return outcome
    chosen = outcome.chosen.meaning
    similar = _spelt_like(name, evidence, slip=True)
    if similar and chosen.unimod not in [meaning.unimod for meaning in similar]:
        return outcome.doubted(f"but it is spelt much like {listing(similar)}", plain_fits(similar))
    if hinted := _hinted(name, outcome, evidence):
        new = [meaning for meaning in hinted if meaning not in [f.meaning for f in outcome.others]]
        return outcome.doubted(f"but its words suggest {listing(hinted)}", plain_fits(new))
    return outcome


def _hinted(name: str, outcome: Outcome, evidence: Evidence) -> list[Meaning]:
    """What the words of an unknown name point to, unless one points to the mass's choice."""
    words = {word.casefold() for word in _WORD.findall(name)} - _VAGUE_WORDS
    named = [m for word in sorted(words) for m in evidence.vocabulary.names.established(word)]
    chosen, *passed_over = (fit.meaning for fit in outcome.fits)
    records = {meaning.unimod for meaning in named}
    if chosen.unimod in records:
        return []
    if twins := [m for m in passed_over if m.unimod in records or words & _own_words(m, chosen)]:
        return twins
    return [] if any(m.name.casefold() in chosen.name.casefold() for m in named) else named


def _own_words(meaning: Meaning, other: Meaning) -> set[str]:
    """The first word of each of its names, as in Acrolein addition +56, unless `other` has it."""

    def heads(record: Term | None) -> set[str]:
        names = (record.name, *record.synonyms) if record else ()
        return {word[0].casefold() for word in map(_WORD.match, names) if word}

    return heads(meaning.unimod) - heads(other.unimod)


def _spelt_like(name: str, evidence: Evidence, *, slip: bool = False) -> Meanings:
    names = evidence.vocabulary.names
    spellings = names.near(name, slip=slip) if 4 < len(name) < 100 else []
    return tuple(dict.fromkeys(m for spelling in spellings for m in names.established(spelling)))


def _confirm(outcome: Outcome, evidence: Evidence, other: Mass) -> Outcome:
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
