"""Rule on one modification: check the terms that it has, or find the one that it lacks."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from dataclasses import replace

from modchem.assignment import Assignment, Overrides, Status
from modchem.errors import ModchemError
from modchem.files.inputs import FilePath
from modchem.formats.annotation import places
from modchem.formats.annotation.findings import Ledger, Ruling
from modchem.formats.annotation.term_choice import TermChoice
from modchem.formats.statements import MISSPELLING, Statement
from modchem.ontology import VOCABULARIES, Term, load_ontology
from modchem.search.declarations import (
    declared_elsewhere,
    declared_here,
    known_terms,
    meanings,
    with_declaration,
)

_REMEMBERED = 4096  # rulings; an open search has a mass of its own for nearly every peptide


class Judge:
    """Rules on statements and records the rulings. Set `declarations` before calling `decide`.

    With `alternatives`, several terms mean "one or the other", as they do in mzIdentML.
    """

    def __init__(
        self, path: FilePath, choice: TermChoice, pins: Overrides | None, alternatives: bool
    ) -> None:
        self._choice, self._pins, self._alternatives = choice, pins, alternatives
        self._ruling = functools.lru_cache(_REMEMBERED)(self._work_out)
        self.declarations: Sequence[Statement] = ()
        self.ledger = Ledger(path, choice.replace)

    def decide(self, statement: Statement, line: int, *, declaration: bool = False) -> Ruling:
        """The ruling on a peptide's modification or, with `declaration`, on a searched one."""
        if error := statement.error:
            is_conflict = error.code in (places.OUTSIDE, places.OTHER_RESIDUE)
            status = Status.CONFLICT if is_conflict else Status.UNKNOWN
            ruling = _left(statement, status, error.message)
        else:
            ruling = self._ruling(statement, declaration)
        self.ledger.record(ruling, line)
        return ruling

    def pass_over(self, statement: Statement, line: int, reason: str) -> None:
        """Record something that is not for annotate to check or change, and say why."""
        ruling = Ruling(replace(statement, problems=()), "unchecked", Status.UNKNOWN, reason=reason)
        self.ledger.record(ruling, line)

    def _work_out(self, statement: Statement, declaration: bool) -> Ruling:
        if declaration:
            ruling = self._weigh(statement)
        else:
            signed = replace(statement, unsigned=False)
            declared = with_declaration(signed, self._filled_declarations)
            ruling = self._weigh_readings(declared or statement)
            ruling = self._check_place(self._unless_isomers(ruling, statement), statement)
        if ruling.outcome == "left":
            return ruling
        if ruling.outcome != "unchecked":
            ruling = self._finish(ruling, statement)
        advice = "" if self._choice.replace else "; --replace mends that"
        for problem in statement.problems:
            if problem.code != MISSPELLING:
                ruling = ruling.warned(problem.message)
            elif not ruling.swaps:
                ruling = ruling.warned(problem.message + advice)
        return ruling

    @functools.cached_property
    def _filled_declarations(self) -> list[Statement]:
        """With the terms that this run gives them, so that a second run finds nothing new."""
        filled = []
        for declared in self.declarations:
            term = None if declared.terms else self._weigh(declared).term
            filled.append(declared.with_terms([(term.accession, "")]) if term else declared)
        return filled

    def _finish(self, ruling: Ruling, statement: Statement) -> Ruling:
        """Replace the terms that were found right, if that is wanted, and warn of odd sites."""
        warnings = [problem.message for problem in ruling.problems]
        if self._choice.replace and statement.terms and not ruling.swaps:
            ruling = self._choice.replaced(ruling._replace(problems=()))
        terms = _terms_judged(ruling)
        obsolete = [f"{term} is obsolete" for term in terms if term.obsolete]
        return ruling.warned(*warnings, *obsolete, *(places.unlisted(statement, t) for t in terms))

    def _unless_isomers(self, ruling: Ruling, statement: Statement) -> Ruling:
        """A bare mass cannot choose between two isomers that were both searched for."""
        if ruling.term is None or statement.terms or statement.label:
            return ruling
        if self._has_pinned_mass(statement):
            return ruling
        fits = declared_here(statement, self._filled_declarations)
        terms = [t for fit in fits for t in known_terms(fit) if t.formula == ruling.term.formula]
        if len(meanings(terms)) < 2:
            return ruling
        names = " and ".join(map(str, dict.fromkeys(terms)))
        return _left(statement, Status.AMBIGUOUS, f"the search declares both {names} here")

    def _check_place(self, ruling: Ruling, statement: Statement) -> Ruling:
        """`assign` reads Q as any Q, but here it is known whether that Q begins its peptide."""
        if ruling.outcome in ("left", "unchecked"):
            return ruling
        for term in _terms_judged(ruling):
            doubt = places.only_at_another_end(statement, term)
            if statement.terms:
                doubt = doubt or self._searched_only_at_an_end(statement, term)
            else:
                doubt = doubt or places.here_only_at_an_end(statement, term)
                doubt = doubt or self._searched_as_another(statement, term)
            if doubt:
                return _left(ruling.statement, Status.CONFLICT, doubt)
        return ruling

    def _searched_only_at_an_end(self, statement: Statement, term: Term) -> str:
        """Acetyl on an inner A, where both the search and Unimod have it on the N-terminus."""
        others = declared_elsewhere(statement, self._filled_declarations)
        sites = [site for other in others for site in other.sites]
        if sites and all(site.terminus for site in sites):
            return places.here_only_at_an_end(statement, term)
        return ""

    def _searched_as_another(self, statement: Statement, term: Term) -> str:
        """A searched mass on a site that was not searched is mostly a slip in the position."""
        others = declared_elsewhere(statement, self.declarations)
        terms = [ruling.term for ruling in map(self._weigh, others) if ruling.term]
        if not terms or meanings([term]) <= meanings(terms):
            return ""
        sites = places.listed([site for other in others for site in other.sites])
        return f"here it would be {term}, but the search declares it as {terms[0]} on {sites}"

    def _weigh_readings(self, statement: Statement) -> Ruling:
        ruling = self._weigh(statement)
        # Many programs put a terminal modification on the first or last residue.
        others = (self._weigh(replace(statement, sites=(end,))) for end in statement.ends)
        term = ruling.term if ruling.outcome == "written" else None
        if term and len(statement.sites) > 1 and places.is_wholly_terminal(term):
            # Of the positions 1|2, pyro-Glu can have only the first.
            same = (o for o in others if o.term and meanings([o.term]) == meanings([term]))
            return next(same, ruling)
        if ruling.outcome != "left" or ruling.status == Status.AMBIGUOUS:
            return ruling
        return next((other for other in others if other.outcome != "left"), ruling)

    def _weigh(self, statement: Statement) -> Ruling:
        try:
            if statement.terms:
                return self._pinned(statement) or self._check(statement)
            return self._fill(statement)
        except ModchemError as error:  # one unreadable entry must not cost the whole file
            return _left(statement, Status.UNKNOWN, error.message)

    def _fill(self, statement: Statement) -> Ruling:
        """Find the term for a modification that has none."""
        named = bool(statement.label or statement.accession)
        if not (named or statement.mass):
            return _left(statement, Status.UNKNOWN, "it has neither name nor mass")
        choice = self._choice
        answer = choice.ask(statement, statement.label, statement.accession or "", self._pins)
        if answer.status != Status.ASSIGNED:
            return _left(statement, answer.status, answer.reason)
        if not named and _not_a_plain_shift(answer):
            reason = "only if this is not the plain shift that the format asks for: "
            return _left(statement, Status.AMBIGUOUS, reason + answer.reason)
        if statement.unsigned and (loss := self._as_a_loss(statement)):
            reason = f"it is {answer.name}, or {loss.name} if the hyphen is a minus sign"
            return _left(statement, Status.AMBIGUOUS, reason)
        terms = choice.ranked(answer, statement)
        if not terms:
            names = " or ".join(VOCABULARIES[source][0] for source in choice.sources)
            reason = f"it is {answer.name or answer.formula}, which has no {names} term"
            return _left(statement, Status.UNKNOWN, reason)
        reason = answer.reason
        if terms[0].source != choice.source:
            reason = f"{choice.vocabulary} has no term for it alone"
        ruling = Ruling(statement, "written", answer.status, terms[0], reason)
        return ruling.warned(_not_a_plain_shift(answer))

    def _as_a_loss(self, statement: Statement) -> Term | None:
        """``1-17.0265`` is +17.0265 by mzTab's grammar, but its writer may mean -17.0265."""
        if self._has_pinned_mass(statement):
            return None
        loss = replace(statement, mass=f"-{statement.mass}")
        if declared := with_declaration(replace(loss, unsigned=False), self.declarations):
            return self._weigh(declared).term
        record = self._choice.ask(loss, "", "").unimod
        return record if record and not places.unlisted(loss, record) else None

    def _check(self, statement: Statement) -> Ruling:
        """Check the terms that a modification has against its names, mass and sites."""
        choice, known = self._choice, known_terms(statement)
        for accession, _ in statement.terms:
            if load_ontology().get(accession) is None:
                reason = f"{accession} is not in modchem's ontologies"
                return Ruling(statement, "unchecked", Status.UNKNOWN, reason=reason)
        if len({term.formula for term in known if term.formula}) > 1 and not self._alternatives:
            return _left(statement, Status.CONFLICT, f"it is both {' and '.join(map(str, known))}")
        answers = [
            choice.ask(statement, label, accession, self._pins)
            for accession, name in statement.terms
            for label in dict.fromkeys(filter(None, (statement.label, name))) or [""]
        ]
        if conflict := next((a for a in answers if a.status == Status.CONFLICT), None):
            return _left(statement, conflict.status, conflict.reason)
        own = next((term for term in known if term.source == choice.source), known[0])
        if doubt := next((a for a in answers if a.status != Status.ASSIGNED), None):
            return Ruling(statement, "unchecked", doubt.status, own, doubt.reason)
        warning = _not_a_plain_shift(answers[0])
        # A second term is never put beside a usable one: to mzIdentML, two mean "one or the other".
        if any(term.source in (*choice.sources, "XLMOD") for term in known):
            return Ruling(statement, "kept", Status.ASSIGNED, own).warned(warning)
        terms = choice.ranked(answers[0], statement) if len(meanings(known)) == 1 else []
        if terms:  # a Unimod accession in a PRIDE report
            beside = Ruling(statement, "written", Status.ASSIGNED, terms[0], f"beside {known[0]}")
            return beside.warned(warning)
        reason = f"{choice.vocabulary} has no term for {' or '.join(map(str, known))}"
        return _left(statement, Status.UNKNOWN, reason)

    def _has_pinned_mass(self, statement: Statement) -> bool:
        return bool(self._pins and self._pins.pin_for(statement.mass or "", statement.sites))

    def _pinned(self, statement: Statement) -> Ruling | None:
        """The ruling where a curator's pin asks for another term than the file has."""
        label, pinned = self._pin_for(statement)
        known = known_terms(statement)
        if pinned is None or known == [pinned]:
            return None
        overruled = meanings(known) != meanings([pinned])
        if not overruled and pinned.source != self._choice.source:
            return None  # the pin agrees with the file, and --terms chooses the vocabulary
        by_pin = replace(statement, label=label, accession=None)
        ruling = self._fill(by_pin)._replace(statement=statement)
        if ruling.term is None:
            return ruling
        if known == [ruling.term]:
            return None
        swaps = tuple((accession, ruling.term) for accession, _ in statement.terms)
        return ruling._replace(swaps=swaps, overruled=overruled)

    def _pin_for(self, statement: Statement) -> tuple[str, Term | None]:
        """The first of its names that is pinned. A bare accession goes by its term's name."""
        if self._pins is None:
            return "", None
        labels = [statement.label]
        for accession, name in statement.terms:
            term = load_ontology().get(accession)
            labels += [name or (term.name if term else ""), accession]
        for label in filter(None, labels):
            if pin := self._pins.pin_for(label, statement.sites):
                return label, load_ontology().get(pin.accession)
        return "", None


def _left(statement: Statement, status: Status, reason: str) -> Ruling:
    return Ruling(statement, "left", status, reason=reason)


def _terms_judged(ruling: Ruling) -> list[Term]:
    """The terms that the modification has once the ruling is carried out."""
    if ruling.swaps:
        return [term for _, term in ruling.swaps]
    return [ruling.new_term] if ruling.new_term else known_terms(ruling.statement)


def _not_a_plain_shift(answer: Assignment) -> str:
    """A warning for 160.03 as Carbamidomethyl: every reader takes the mass as the shift."""
    if answer.mass_kind in ("total", "relative", "sum"):
        return f"the mass is not the term's own shift: {answer.reason}"
    return ""
