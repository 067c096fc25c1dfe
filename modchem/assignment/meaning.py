"""One thing that a piece of evidence may mean."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from modchem.assignment.sites import Sites, refine
from modchem.chemistry import Formula
from modchem.ontology import Ontology, Term
from modchem.ontology.nomenclature import is_kind

#: What else must agree before a name that has other uses is believed. A mass always suffices.
#: "usual site" lets a rare record pass unless it is put where Unimod does not list it.
Needs = Literal["", "usual site", "site", "mass"]


@dataclass(frozen=True)
class ModMeaning:
    """A composition, with the record and the term that the evidence ties it to."""

    name: str
    formula: Formula
    unimod: Term | None = None
    term: Term | None = None  # the PSI-MOD term, if the evidence names one
    only: Sites = ()  # on other sites this meaning is impossible
    usual: Sites = ()  # where a laboratory's definition puts it
    bare: bool = False  # only the composition is known: the site must pick among isomers
    reserve: bool = False  # meant only if the mass or the site rules out the others
    weak: bool = False  # too slight to contradict a mass
    pinned: bool = False  # a curator chose `term`, so it is not generalised
    atom: str = ""  # what the label says it is on: N, N6, O, S or C
    needs: Needs = ""

    @property
    def sites(self) -> Sites:
        """Where it is known to occur; empty for anywhere."""
        record = self.unimod or self.term
        return record.sites if record else self.usual or self.only

    @property
    def substitution(self) -> bool:
        return self.unimod is not None and self.unimod.classes == ("AA substitution",)

    def allows(self, sites: Sites) -> bool:
        return refine(sites, self.only) is not None

    def __str__(self) -> str:
        return str(self.unimod or self.term or self.name)


Meanings = tuple[ModMeaning, ...]


def term_meanings(term: Term | None, ontology: Ontology) -> Meanings:
    """What a current term stands for; nothing if it has no composition."""
    if term is None or not term.formula:
        return ()
    if term.source == "UNIMOD":
        only = term.sites if is_kind(term.name, "residue change") else ()
        return (ModMeaning(term.name, term.formula, term, only=only),)
    if term.source == "XLMOD":
        record = _linker_record(term, ontology)
        return (ModMeaning((record or term).name, term.formula, record),)
    record = ontology.unimod_for(term)
    only = () if "X" in term.origin else term.sites
    return (ModMeaning((record or term).name, term.formula, record, term, only),)


def _linker_record(linker: Term, ontology: Ontology) -> Term | None:
    titles = tuple(f"Xlink:{word}[" for word in linker.name.split())
    named = (record for record in ontology.terms("UNIMOD") if record.name.startswith(titles))
    return next((record for record in named if record.formula == linker.formula), None)
