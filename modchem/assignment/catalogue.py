"""Every record by mass and by composition, and how likely each is on a site."""

from __future__ import annotations

import bisect
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from modchem.assignment.meaning import Meanings, ModMeaning, term_meanings
from modchem.assignment.sites import Sites
from modchem.assignment.tables import record, table
from modchem.chemistry import Formula, Site, parse_sites
from modchem.chemistry.sites import meets
from modchem.ontology import Ontology, Term
from modchem.ontology.nomenclature import is_kind

#: For `Catalogue.common_on`: what searches fix at all.
EVER_FIXED = ("often", "sometimes")


class Rank(NamedTuple):
    """How likely a record is on some sites. Lower is likelier, and the first field counts most."""

    unlisted: int  # how many of the sites its ontology does not list
    rare: bool  # not commonly searched on any of them
    only_in_psimod: bool
    other_kind: bool  # a substitution, a cross-link or a fragment ion

    @property
    def ordinary(self) -> bool:
        """Whether it is a modification in the everyday sense, of the kind that Unimod has."""
        return not (self.only_in_psimod or self.other_kind)


class Catalogue:
    """The records of one index, with what the tables say of how common each is."""

    def __init__(self, ontology: Ontology) -> None:
        self.ontology = ontology

    @cached_property
    def meanings(self) -> Meanings:
        """Unimod's records, and the PSI-MOD terms that have none, lightest first."""
        terms = [*self.ontology.terms("UNIMOD"), *self._psimod_alone()]
        found = [meaning for term in terms for meaning in term_meanings(term, self.ontology)]
        return tuple(sorted(found, key=lambda meaning: meaning.formula.mono_mass))

    def _psimod_alone(self) -> Iterable[Term]:
        """Not a term that only narrows its parent, since a mass cannot choose it."""
        for term in self.ontology.terms("MOD"):
            single = len(term.origin) == 1 and len(term.origin[0]) == 1 and not term.obsolete
            if single and not self.ontology.linked(term) and not is_kind(term.name, "fragment ion"):
                parents = filter(None, map(self.ontology.get, term.parents))
                if not any(parent.formula == term.formula for parent in parents):
                    yield term

    @cached_property
    def masses(self) -> list[float]:
        return [meaning.formula.mono_mass for meaning in self.meanings]

    def between(self, low: float, high: float) -> Meanings:
        return self.meanings[
            bisect.bisect_left(self.masses, low) : bisect.bisect(self.masses, high)
        ]

    def composed_of(self, formula: Formula) -> Meanings:
        mass = formula.mono_mass
        return tuple(m for m in self.between(mass - 0.05, mass + 0.05) if m.formula == formula)

    @cached_property
    def _common(self) -> dict[Term | None, list[tuple[Site, str]]]:
        found: dict[Term | None, list[tuple[Site, str]]] = defaultdict(list)
        for row in table("common"):
            if term := record(row["record"], self.ontology):
                found[term] += [(site, row["fixed"]) for site in parse_sites(row["sites"])]
        return dict(found)

    def common_sites(self, term: Term | None) -> Sites:
        return tuple(site for site, _ in self._common.get(term, ()))

    @cached_property
    def _confined(self) -> dict[Term | None, Sites]:
        rows = table("confined")
        return {record(row["record"], self.ontology): parse_sites(row["sites"]) for row in rows}

    def confined_to(self, term: Term | None) -> Sites:
        """The only sites where a record is chemically possible; empty if that is not known."""
        return self._confined.get(term, ()) if term else ()

    def common_on(self, sites: Sites, fixed: Sequence[str] = ()) -> Meanings:
        """What is commonly searched on any of these sites, or anywhere if there are none.

        `fixed` keeps only what is "often" or "sometimes" a fixed modification there.
        """
        return tuple(
            meaning
            for term, entries in self._common.items()
            if _touches([site for site, how in entries if how in fixed or not fixed], sites)
            for meaning in term_meanings(term, self.ontology)
        )

    def rank(self, meaning: ModMeaning, sites: Sites) -> Rank:
        common = self.common_sites(meaning.unimod)
        known = (*meaning.sites, *common)
        unlisted = sum(not _touches(known, (site,)) for site in sites) if known else 0
        rare = not _touches(common, sites)
        if meaning.unimod is None:
            return Rank(unlisted, rare, only_in_psimod=meaning.term is not None, other_kind=False)
        linker_or_ion = is_kind(meaning.name, "cross-link") or is_fragment_ion(meaning)
        return Rank(unlisted, rare, False, other_kind=meaning.substitution or linker_or_ion)

    def fits_site(self, meaning: ModMeaning, sites: Sites) -> bool:
        return not sites or self.rank(meaning, sites).unlisted < len(sites)

    @cached_property
    def _generalisations(self) -> list[tuple[Term, Term]]:
        pairs = (
            (record(row["special"], self.ontology), record(row["general"], self.ontology))
            for row in table("special-cases")
        )
        return [(special, general) for special, general in pairs if special and general]

    def covers(self, general: ModMeaning, special: ModMeaning) -> bool:
        return (special.unimod, general.unimod) in self._generalisations

    def special_cases(self, general: Term) -> list[Term]:
        """The records that are this one's reaction on one site."""
        return [special for special, wider in self._generalisations if wider == general]

    def related(self, one: ModMeaning, other: ModMeaning) -> bool:
        return self.covers(one, other) or self.covers(other, one)

    def ranked(self, meanings: Iterable[ModMeaning], sites: Sites) -> list[ModMeaning]:
        return sorted(meanings, key=lambda meaning: self.rank(meaning, sites))


def is_fragment_ion(meaning: ModMeaning) -> bool:
    """Unimod's a-type-ion and its kin arise in the instrument, so only a name can choose one."""
    return meaning.unimod is not None and is_kind(meaning.name, "fragment ion")


def _touches(known: Sequence[Site], sites: Sites) -> bool:
    return any(meets(one, site) for one in known for site in sites) if sites else bool(known)


@lru_cache(maxsize=4)
def catalogue_of(ontology: Ontology) -> Catalogue:
    """The one catalogue for this index."""
    return Catalogue(ontology)
