"""Decide which term a modification gets, and keep the account."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from modchem.assignment import Assignment, Overrides, Status, assign
from modchem.chemistry import Chemistry, Site
from modchem.errors import ModchemError, Place
from modchem.formats.annotation.claims import Claim, declared_elsewhere, with_declaration
from modchem.ontology import VOCABULARIES, Term, load_ontology

Terms = Literal["psimod", "psimod-site", "unimod"]
Outcome = Literal["written", "kept", "unchecked", "left"]

# An open search has a mass of its own for nearly every peptide, so both are bounded.
_REMEMBERED = 4096
MOST_FINDINGS = 1000


@dataclass(frozen=True)
class Finding:
    """What became of one modification, in all `count` places that have it; `place` is the first.

    `outcome` is ``written``, ``kept`` (the file's own term is right), ``unchecked`` (kept, but
    the term is not known here) or ``left`` (see `status` and `reason`).
    """

    place: Place
    label: str | None
    mass: float | None
    sites: tuple[Site, ...]
    count: int
    outcome: Outcome
    status: Status
    term: Term | None
    reason: str


class Verdict(NamedTuple):
    claim: Claim
    outcome: Outcome
    status: Status
    term: Term | None = None
    reason: str = ""
    replaces: bool = False  # the terms that are there, because a curator has overruled them


class Judge:
    """`sources` are the vocabularies that the format takes. Set `declarations` before `decide`."""

    def __init__(
        self,
        terms: Terms,
        sources: tuple[str, ...],
        overrides: Overrides | None,
        chemistry: Chemistry | None,
    ) -> None:
        self._terms, self._sources = terms, sources
        self._overrides, self._chemistry = overrides, chemistry
        self._source = "UNIMOD" if terms == "unimod" else "MOD"
        self.declarations: Sequence[Claim] = ()
        self.sources_used: set[str] = set()
        self.totals: dict[Outcome, int] = {"written": 0, "kept": 0, "unchecked": 0, "left": 0}
        self._first: dict[object, tuple[Place, Verdict]] = {}
        self._counts: dict[object, int] = {}
        self._sites: dict[object, dict[Site, None]] = {}
        self._verdict = functools.lru_cache(_REMEMBERED)(self._work_out)

    def decide(self, claim: Claim, place: Place, *, declaration: bool = False) -> Verdict:
        verdict = self._verdict(claim, declaration)
        self.totals[verdict.outcome] += 1
        if verdict.outcome == "written" and verdict.term:
            self.sources_used.add(verdict.term.source)
        self._record(verdict, place)
        return verdict

    def _record(self, verdict: Verdict, place: Place) -> None:
        doubt = verdict.reason if verdict.outcome in ("left", "unchecked") else ""
        key = (_name(verdict), verdict.claim.mass, verdict.outcome, verdict.term, doubt)
        if key not in self._first:
            # What went well never takes the room of a problem.
            if len(self._first) >= MOST_FINDINGS // (1 if verdict.outcome == "left" else 2):
                return
            self._first[key], self._counts[key], self._sites[key] = (place, verdict), 0, {}
        self._counts[key] += 1
        self._sites[key].update(dict.fromkeys(verdict.claim.sites))

    def findings(self) -> tuple[Finding, ...]:
        return tuple(
            Finding(
                place,
                _name(verdict) or None,
                float(verdict.claim.mass) if verdict.claim.mass else None,
                tuple(self._sites[key]),
                self._counts[key],
                *verdict[1:5],
            )
            for key, (place, verdict) in self._first.items()
        )

    def _work_out(self, claim: Claim, declaration: bool) -> Verdict:
        if declaration:
            return self._weigh(claim)
        verdict = self._weigh_readings(with_declaration(claim, self.declarations))
        if verdict.term is None or claim.stated:
            return verdict
        if doubt := _misplaced(claim, verdict.term) or self._undeclared(claim, verdict.term):
            return Verdict(verdict.claim, "left", Status.CONFLICT, reason=doubt)
        return verdict

    def _undeclared(self, claim: Claim, term: Term) -> str:
        """A searched mass on a site that was not searched is mostly a slip in the position."""
        others = declared_elsewhere(claim, self.declarations)
        terms = [verdict.term for verdict in map(self._weigh, others) if verdict.term]
        if not terms or _meanings([term]) <= _meanings(terms):
            return ""
        sites = ", ".join(str(site) for other in others for site in other.sites)
        return f"here it would be {term}, but the search declares it as {terms[0]} on {sites}"

    def _weigh_readings(self, claim: Claim) -> Verdict:
        verdict = self._weigh(claim)
        if verdict.outcome != "left" or verdict.status == Status.AMBIGUOUS:
            return verdict
        # Many programs put a terminal modification on the first or last residue.
        others = (self._weigh(claim._replace(sites=(end,))) for end in claim.ends)
        return next((other for other in others if other.outcome != "left"), verdict)

    def _weigh(self, claim: Claim) -> Verdict:
        try:
            return self._check(claim) if claim.stated else self._fill(claim)
        except ModchemError as error:  # one unreadable entry must not cost the whole file
            return Verdict(claim, "left", Status.UNKNOWN, reason=error.message)

    def _ask(self, claim: Claim, label: str, accession: str) -> Assignment:
        term = load_ontology().get(accession)
        if term and term.name.startswith(f"{label}["):  # Xlink:DSS has become Xlink:DSS[156]
            label = term.name
        return assign(
            label or None,
            mass=claim.mass or None,
            residues=claim.sites or None,
            accession=accession or None,
            overrides=self._overrides,
            chemistry=self._chemistry,
        )

    def _fill(self, claim: Claim) -> Verdict:
        if not (claim.label or claim.mass or claim.declared):
            return Verdict(claim, "left", Status.UNKNOWN, reason="it has neither name nor mass")
        answer = self._ask(claim, claim.label, claim.declared)
        if answer.status != Status.ASSIGNED:
            return Verdict(claim, "left", answer.status, reason=answer.reason)
        if answer.mass_kind in ("total", "relative") and not (claim.label or claim.declared):
            reason = (
                f"only if this is not the plain shift that the format asks for: {answer.reason}"
            )
            return Verdict(claim, "left", Status.AMBIGUOUS, reason=reason)
        choices = self._choices(answer, claim)
        if not choices:
            names = " or ".join(VOCABULARIES[source][0] for source in self._sources)
            reason = f"it is {answer.name or answer.formula}, which has no {names} term"
            return Verdict(claim, "left", Status.UNKNOWN, reason=reason)
        if choices[0].source == self._source:
            return Verdict(claim, "written", answer.status, choices[0], answer.reason)
        reason = f"{VOCABULARIES[self._source][0]} has no term for it"
        return Verdict(claim, "written", answer.status, choices[0], reason)

    def _check(self, claim: Claim) -> Verdict:
        terms = [load_ontology().get(accession) for accession, _ in claim.stated]
        known = [term for term in terms if term]
        if overruled := self._overruled(claim, known):
            return overruled
        if len(known) < len(terms):
            reason = f"{claim.stated[terms.index(None)][0]} is not in modchem's ontologies"
            return Verdict(claim, "unchecked", Status.UNKNOWN, reason=reason)
        answers = [
            self._ask(claim, label, accession)
            for accession, name in claim.stated
            for label in dict.fromkeys(filter(None, (claim.label, name))) or [""]
        ]
        if conflict := next((a for a in answers if a.status == Status.CONFLICT), None):
            return Verdict(claim, "left", conflict.status, reason=conflict.reason)
        own = next((term for term in known if term.source == self._source), None)
        if doubt := next((a for a in answers if a.status != Status.ASSIGNED), None):
            return Verdict(claim, "unchecked", doubt.status, own or known[0], doubt.reason)
        # A second term is never put beside a usable one: to mzIdentML, two mean "one or the other".
        if any(term.source in (*self._sources, "XLMOD") for term in known):
            return Verdict(claim, "kept", Status.ASSIGNED, own or known[0])
        choices = self._choices(answers[0], claim) if len(_meanings(known)) == 1 else []
        if choices:
            return Verdict(claim, "written", Status.ASSIGNED, choices[0], f"beside {known[0]}")
        reason = f"{VOCABULARIES[self._source][0]} has no term for {' or '.join(map(str, known))}"
        return Verdict(claim, "left", Status.UNKNOWN, reason=reason)

    def _overruled(self, claim: Claim, known: list[Term]) -> Verdict | None:
        """A pin for a different modification is the one reason to replace the file's term."""
        for label in filter(None, (claim.label, *(name for _, name in claim.stated))):
            pin = self._overrides.pin_for(label, claim.sites) if self._overrides else None
            pinned = load_ontology().get(pin.accession) if pin else None
            if pinned and _meanings(known) != _meanings([pinned]):
                verdict = self._fill(claim._replace(label=label))
                return verdict._replace(claim=claim, replaces=True)
        return None

    def _choices(self, answer: Assignment, claim: Claim) -> list[Term]:
        """Best first. One entry for several sites gets the general term, unless they share one."""
        on_sites = {answer.site_terms.get(site.code) for site in claim.sites or answer.sites}
        specific = on_sites.pop() if len(on_sites) == 1 else None
        declared = load_ontology().get(claim.declared)  # a person's choice, which peptides share
        agrees = declared and _meanings([declared]) == {answer.unimod or answer.formula}
        chosen = declared if agrees and declared and declared.source == "MOD" else None
        order = {
            "psimod": (chosen, answer.psimod, specific, answer.unimod),
            "psimod-site": (specific, answer.psimod, answer.unimod),
            "unimod": (answer.unimod, answer.psimod, specific),
        }[self._terms]
        return [term for term in order if term and term.source in self._sources]


def _misplaced(claim: Claim, term: Term) -> str:
    """`assign` reads Q as any Q, but here it is known whether that one ends its peptide."""
    record = load_ontology().unimod_for(term)
    if not (claim.placed and record):
        return ""
    here = (*claim.sites, *claim.ends)
    residues = {None, *(site.residue for site in here)}
    termini = {site.terminus for site in record.sites if site.residue in residues}
    if not termini or None in termini or termini & {site.terminus for site in here}:
        return ""
    return f"it fits {record}, but that is only at a terminus, and this residue is not"


def _meanings(terms: list[Term]) -> set[object]:
    return {load_ontology().unimod_for(term) or term.formula for term in terms}


def _name(verdict: Verdict) -> str:
    """What the file calls it. A bare accession that is right goes by its term's name."""
    term = verdict.term.name if verdict.term and verdict.outcome == "kept" else ""
    names = (name or term or accession for accession, name in verdict.claim.stated)
    return verdict.claim.label or next(names, "")
