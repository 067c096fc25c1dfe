"""What a file says about one modification, in one form for all formats."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

from modchem.assignment import Status
from modchem.chemistry import Formula, Site
from modchem.files.delimited import number_text
from modchem.files.missing import is_missing
from modchem.ontology import Term, canonical_accession, load_ontology

UNKNOWN_MODIFICATION = "MS:1001460"
_NO_NAMES = ("unknown modification", "unknown")
_LONGEST_QUOTE = 60


class StatedTerm(NamedTuple):
    """A term that the file has: its standard accession, and the name beside it, if any."""

    accession: str
    name: str = ""


class Flaw(NamedTuple):
    """Why an entry cannot be judged at all.

    Flaws of one `kind` are reported together, with the `reason` of the first.
    """

    kind: str
    reason: str
    status: Status = Status.CONFLICT


UNREADABLE = "unreadable"


class Statement(NamedTuple):
    """One modification, declared for a search or found on a peptide.

    Attributes:
        label: The file's name for it, other than the name of a term.
        mass: The mass shift with its printed digits, or nothing.
        sites: Where it is, or may be.
        stated: The terms that are written there already.
        ends: Other readings of a site that is the first or last of its peptide.
        placed: The peptide is known, so there are no readings but `sites` and `ends`.
        declared: The accession of the declaration that it fits.
        alternatives: Several terms mean "one or the other", as they do in mzIdentML.
        unsigned: A hyphen before the mass may be its minus sign.
        flaw: What keeps it from being judged.
        warnings: What its reader has to say about it.
        misspellings: Warnings that no longer hold once the term is written anew.
    """

    label: str = ""
    mass: str = ""
    sites: tuple[Site, ...] = ()
    stated: tuple[StatedTerm, ...] = ()
    ends: tuple[Site, ...] = ()
    placed: bool = False
    declared: str = ""
    alternatives: bool = False
    unsigned: bool = False
    flaw: Flaw | None = None
    warnings: tuple[str, ...] = ()
    misspellings: tuple[str, ...] = ()

    def with_terms(self, pairs: Iterable[tuple[str, str]]) -> Statement:
        """With those of the accessions and names that come from Unimod, PSI-MOD or XLMOD."""
        names: dict[str, str] = {}
        misspellings = list(self.misspellings)
        for written, name in pairs:
            accession = canonical_accession(written)
            if accession is None:
                continue
            names[accession] = name or names.get(accession, "")
            if written != accession:
                misspellings.append(f"archives such as PRIDE reject {written} for {accession}")
        stated = tuple(StatedTerm(*pair) for pair in names.items())
        return self._replace(stated=stated, misspellings=tuple(dict.fromkeys(misspellings)))

    def with_mass(self, *texts: str) -> Statement:
        """With the first mass that is given. Several programs write a zero for "not given"."""
        for text in texts:
            if is_missing(text):
                continue
            number = number_text(text)
            if number is None or not math.isfinite(float(number)):
                return self.unreadable(f"the mass {quoted(text)} is not a number")
            if float(number):
                return self._replace(mass=number)
        return self

    def unreadable(self, reason: str) -> Statement:
        """Marked as something that could not be read, for this reason."""
        return self.flawed(Flaw(UNREADABLE, reason, Status.UNKNOWN))

    def flawed(self, flaw: Flaw) -> Statement:
        """With this flaw, unless it has one already."""
        return self._replace(flaw=self.flaw or flaw)

    def warned(self, warning: str) -> Statement:
        """With one more warning."""
        return self._replace(warnings=(*self.warnings, warning))

    def known_terms(self) -> list[Term]:
        """Those of the stated terms that modchem's ontologies have."""
        terms = (load_ontology().get(term.accession) for term in self.stated)
        return [term for term in terms if term]

    def known_formulas(self) -> set[Formula]:
        """The compositions of its known terms."""
        return {term.formula for term in self.known_terms() if term.formula}


def own_name(text: str) -> str:
    """The name, or nothing for the words that programs write in place of one."""
    return "" if is_missing(text) or text.lower() in _NO_NAMES else text


def quoted(text: str) -> str:
    """A piece of the file for a message: in quotes, and cut short if it is long."""
    return repr(text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}...")


def meanings(terms: Iterable[Term]) -> frozenset[object]:
    """What terms stand for, such that UNIMOD:35, MOD:00425 and MOD:00719 are one thing."""
    ontology = load_ontology()
    current = (ontology.current(term) or term for term in terms)
    return frozenset(ontology.unimod_for(term) or term.formula or term for term in current)
