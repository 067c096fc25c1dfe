"""Choose the term for a modification, or the one that takes another's place without loss."""

from __future__ import annotations

from dataclasses import dataclass

from modchem.assignment import Assignment, Overrides, Status, assign
from modchem.chemistry import Chemistry
from modchem.formats.annotation.findings import Ruling
from modchem.formats.annotation.places import listed, may_be_on_the_terminus, only_at_another_end
from modchem.formats.model import Terms
from modchem.formats.statements import MISSPELLING, Statement
from modchem.ontology import VOCABULARIES, Term, load_ontology
from modchem.search.declarations import known_terms, meanings


class _NoEquivalent(Exception):
    """The chosen vocabulary has nothing that says the same. The message says why."""


@dataclass(frozen=True)
class TermChoice:
    """What the user asked for, and the terms that follow from it.

    Attributes:
        terms: The kind of term that is wanted.
        sources: The vocabularies that the file's format takes.
        replace: Whether terms that the file has are to be turned into that kind.
        chemistry: For the names in a laboratory's configuration.
    """

    terms: Terms
    sources: tuple[str, ...]
    replace: bool
    chemistry: Chemistry | None

    @property
    def source(self) -> str:
        """The chosen vocabulary: ``UNIMOD`` or ``MOD``."""
        return "UNIMOD" if self.terms == "unimod" else "MOD"

    @property
    def vocabulary(self) -> str:
        """The chosen vocabulary, as people call it."""
        return VOCABULARIES[self.source][0]

    def ask(
        self, statement: Statement, label: str | None, accession: str, pins: Overrides | None = None
    ) -> Assignment:
        """What `assign` makes of a label and an accession, with the statement's mass and sites."""
        term = load_ontology().get(accession)
        if term and term.name.startswith(f"{label}["):  # Xlink:DSS has become Xlink:DSS[156]
            label = term.name
        return assign(
            label or None,
            mass=statement.mass,
            formula=statement.formula,
            residues=statement.sites or None,
            accession=accession or None,
            overrides=pins,
            chemistry=self.chemistry,
        )

    def ranked(self, answer: Assignment, statement: Statement) -> list[Term]:
        """The terms that the format takes for an assigned modification, best first."""
        specific = _site_term(answer, statement)
        order = {
            "psimod": (_declared_term(answer, statement), answer.psimod, specific, answer.unimod),
            "psimod-site": (specific, answer.psimod, answer.unimod),
            "unimod": (answer.unimod, answer.psimod, specific),
        }[self.terms]
        usable = [term for term in order if term and term.source in self.sources]
        if self.replace:  # peptides with only a mass must end like their declaration
            usable.sort(key=_is_shared)
        return [
            term for term in usable if term.source == "UNIMOD" or not _misplaced(term, statement)
        ]

    def replaced(self, ruling: Ruling) -> Ruling:
        """A ruling on terms that were found right, with the swaps that lead to the chosen kind."""
        statement, old_terms = ruling.statement, known_terms(ruling.statement)
        misspelt = any(problem.code == MISSPELLING for problem in statement.problems)
        try:
            swaps = [(old, self._for_group(statement, old, old_terms)) for old in old_terms]
        except _NoEquivalent as why:
            if not misspelt:
                return ruling.warned(f"not replaced: {why}")
            respelt = _swapped(statement, [(old, old) for old in old_terms])
            return respelt.warned(f"only its spelling is mended: {why}")
        if all(old == new for old, new in swaps) and not misspelt:
            return ruling
        lost = (_detail_lost(old, new, statement) for old, new in swaps)
        return _swapped(statement, swaps).warned(*lost)

    def _for_group(self, statement: Statement, old: Term, all_terms: list[Term]) -> Term:
        """UNIMOD:35 beside MOD:00719 is one modification named twice, and ends with one term."""
        twins = [term for term in all_terms if meanings([term]) == meanings([old])]
        chosen = next((term for term in twins if term.source == self.source), twins[0])
        new = self._equivalent(statement, chosen)
        if old.source == "UNIMOD" and new.source == "MOD":
            self._require_way_back(statement, new, old)
        return new

    def _equivalent(self, statement: Statement, old: Term) -> Term:
        if old.source == "XLMOD":
            raise _NoEquivalent(f"{old} is from XLMOD, which says more about a linker")
        current = load_ontology().current(old) or old
        if current.source == self.source:
            return self._sharpened(statement, current)
        if self.source == "UNIMOD":
            return self._record_of(statement, current)
        answer = self.ask(statement, "", current.accession)
        for term in self.ranked(answer, statement):
            if term.source == "MOD":
                return term
        if load_ontology().linked(current):
            where = listed(statement.sites) or "every site"
            raise _NoEquivalent(f"PSI-MOD has no one term for {old} on {where}")
        raise _NoEquivalent(f"PSI-MOD has no term for {old}")

    def _sharpened(self, statement: Statement, term: Term) -> Term:
        """A general PSI-MOD term may become its site's. No term is made vaguer within PSI-MOD."""
        if self.terms != "psimod-site":
            return term
        answer = self.ask(statement, "", term.accession)
        is_general = answer.unimod and load_ontology().general_term(answer.unimod) == term
        return self.ranked(answer, statement)[0] if is_general and not _is_shared(term) else term

    def _record_of(self, statement: Statement, term: Term) -> Term:
        if _is_shared(term):
            records = " and ".join(map(str, load_ontology().linked(term)))
            raise _NoEquivalent(f"{term.accession} stands for both {records}")
        record = self.ask(statement, "", term.accession).unimod
        if record is None:
            raise _NoEquivalent(f"Unimod has no term for {term}")
        return record

    def _require_way_back(self, statement: Statement, term: Term, record: Term) -> None:
        if self._record_of(statement, term) != record:
            raise _NoEquivalent(f"{term} would not lead back to {record}")


def _swapped(statement: Statement, swaps: list[tuple[Term, Term]]) -> Ruling:
    return Ruling(
        statement,
        "replaced",
        Status.ASSIGNED,
        swaps[0][1],
        f"in place of {' or '.join(str(old) for old, _ in swaps)}",
        tuple((old.accession, new) for old, new in swaps),
    )


def _is_shared(term: Term) -> bool:
    """PSI-MOD has one term for iTRAQ4plex-117 and heavy mTRAQ, which Unimod keeps apart."""
    return term.source == "MOD" and len(load_ontology().linked(term)) > 1


def _misplaced(term: Term, statement: Statement) -> bool:
    """N-acetylalanine is no term for an inner A, which may still take the general one."""
    record = load_ontology().unimod_for(term)
    if record is None or only_at_another_end(statement, record):
        return False  # no term fits, and the judge says why
    return bool(only_at_another_end(statement, term))


def _site_term(answer: Assignment, statement: Statement) -> Term | None:
    """None for an entry on several sites, unless they share one term."""
    if answer.unimod and may_be_on_the_terminus(statement, answer.unimod):
        return None
    terms = {answer.site_terms.get(site.code) for site in statement.sites or answer.sites}
    return terms.pop() if len(terms) == 1 else None


def _declared_term(answer: Assignment, statement: Statement) -> Term | None:
    """A PSI-MOD term that a person gave the declaration, which its peptides then share."""
    term = None if statement.terms else load_ontology().get(statement.accession or "")
    if term and term.source == "MOD" and meanings([term]) == {answer.unimod or answer.formula}:
        return term
    return None


def _detail_lost(old: Term, new: Term, statement: Statement) -> str:
    """Unimod has no word for the R in L-methionine (R)-sulfoxide, nor for a TMT channel."""
    ontology = load_ontology()
    if new.source != "UNIMOD" or old.source != "MOD" or old.obsolete or not old.formula:
        return ""
    ways_back = {ontology.site_term(new, site) for site in (*statement.sites, *new.sites)}
    if old in ways_back or old == ontology.general_term(new):
        return ""
    return f"{new} says less than {old} did, and will not lead back to it"
