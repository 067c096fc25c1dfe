"""What to make of a label that is no known name: the mass decides, unless the label casts doubt."""

from __future__ import annotations

import re
from dataclasses import replace

from modchem.assignment.by_mass import by_mass
from modchem.assignment.evidence import Evidence, Outcome, listing, plain_fits
from modchem.assignment.meaning import Meanings, ModMeaning
from modchem.assignment.verdict import Status
from modchem.ontology import Term

_WORD = re.compile(r"[A-Za-z][a-z]{4,}")  # a shorter one may be anything
_VAGUE_WORDS = frozenset(("amino", "heavy", "hydroxy"))


def without_a_name(name: str, unread: str, evidence: Evidence) -> Outcome:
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


def _hinted(name: str, outcome: Outcome, evidence: Evidence) -> list[ModMeaning]:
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


def _own_words(meaning: ModMeaning, other: ModMeaning) -> set[str]:
    """The first word of each of its names, as in Acrolein addition +56, unless `other` has it."""

    def heads(record: Term | None) -> set[str]:
        names = (record.name, *record.synonyms) if record else ()
        return {word[0].casefold() for word in map(_WORD.match, names) if word}

    return heads(meaning.unimod) - heads(other.unimod)


def _spelt_like(name: str, evidence: Evidence, *, slip: bool = False) -> Meanings:
    names = evidence.vocabulary.names
    spellings = names.near(name, slip=slip) if 4 < len(name) < 100 else []
    return tuple(dict.fromkeys(m for spelling in spellings for m in names.established(spelling)))
