"""What `assign` returns."""

from __future__ import annotations

import contextlib
import enum
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal

from modchem.chemistry import Formula, Site, parse_sites
from modchem.errors import ModchemError
from modchem.ontology import Term

MassKind = Literal["monoisotopic", "average", "total", "charged", "relative", "sum", "placeholder"]


_LONGEST_REASON = 100  # characters, in a repr


class Status(str, enum.Enum):
    """What the evidence came to. Each member equals its own text.

    ``assigned``: it agrees on one modification. ``ambiguous``: it leaves a choice.
    ``conflict``: two pieces of it disagree. ``unknown``: nothing fits it.

    >>> Status.ASSIGNED == "assigned"
    True
    """

    ASSIGNED = "assigned"
    AMBIGUOUS = "ambiguous"
    CONFLICT = "conflict"
    UNKNOWN = "unknown"

    def __str__(self) -> str:
        return self.value


class SiteTerms(Mapping[str, Term]):
    """Terms by site, keyed as the sites were written. Any other spelling finds them too."""

    def __init__(self, entries: Iterable[tuple[str, Iterable[Site], Term]] = ()) -> None:
        listed = list(entries)
        self._by_key = {key: term for key, _, term in listed}
        self._by_site = {site: term for _, sites, term in listed for site in sites}

    def __getitem__(self, key: str | Site) -> Term:
        if isinstance(key, Site):
            return self._by_site[key]
        if key not in self._by_key and isinstance(key, str):
            with contextlib.suppress(ModchemError):
                if len(sites := parse_sites(key)) == 1 and sites[0] in self._by_site:
                    return self._by_site[sites[0]]
        return self._by_key[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_key)

    def __len__(self) -> int:
        return len(self._by_key)

    def __repr__(self) -> str:
        return repr(self._by_key)


@dataclass(frozen=True)
class Candidate:
    """Something that the evidence might mean.

    Attributes:
        name: Unimod's title, else PSI-MOD's name, else the configuration's.
        unimod: Its Unimod record, if there is one.
        psimod: Its general PSI-MOD term, if there is one.
        formula: What it adds to a peptide.
        error: The given mass less this one's, in daltons; None if no mass was given.

    >>> import modchem
    >>> modchem.assign(mass="42", residues="K").candidates[0]
    <Candidate Acetyl; +42.0106; UNIMOD:1, MOD:00394; error -0.0106>
    """

    name: str
    unimod: Term | None
    psimod: Term | None
    formula: Formula
    error: float | None = None

    @property
    def mono_mass(self) -> float:
        """The monoisotopic mass of the formula, in daltons."""
        return self.formula.mono_mass

    def __repr__(self) -> str:
        error = "" if self.error is None else f"; error {round(self.error, 4) + 0.0:+.4f}"
        return f"<Candidate {self.name}; {_mass_and_terms(self)}{error}>"

    def as_dict(self) -> dict[str, object]:
        """Plain values for JSON, with terms as accessions."""
        error = None if self.error is None else round(self.error, 6) + 0.0
        return {"name": self.name, **_identity(self), "error": error}


@dataclass(frozen=True)
class Assignment:
    """The verdict of `assign` on one modification. Only an assigned one has terms.

    Attributes:
        status: Assigned, ambiguous, conflict or unknown.
        reason: Why, in a sentence that can be shown to a user.
        label: The label as given.
        mass: The mass as given.
        mass_kind: How that mass was read, such as ``monoisotopic``, ``average`` or ``total``.
        name: Unimod's title, else PSI-MOD's name, else the configuration's.
        unimod: The Unimod record, or None if Unimod has none.
        psimod: The general PSI-MOD term that archives expect, or None if there is none.
        site_terms: The more exact PSI-MOD term for each site that has one.
        formula: What the modification adds to a peptide.
        sites: Where the evidence puts it.
        candidates: What else fitted or, if nothing was assigned, what it might be.
        named_term: The PSI-MOD term that the label or accession itself names, if that says more
            than the Unimod record: one sugar, one isomer, one atom or one reporter channel.

    >>> import modchem
    >>> modchem.assign("Oxidation (M)")
    <Assignment assigned: Oxidation on M; +15.9949; UNIMOD:35, MOD:00425>
    >>> modchem.assign("Mod1")
    <Assignment unknown: the label "Mod1" is not a known name>
    """

    status: Status
    reason: str
    label: str | None = None
    mass: float | None = None
    mass_kind: MassKind | None = None
    name: str | None = None
    unimod: Term | None = None
    psimod: Term | None = None
    site_terms: SiteTerms = field(default_factory=SiteTerms, hash=False)
    formula: Formula | None = None
    sites: tuple[Site, ...] = ()
    candidates: tuple[Candidate, ...] = ()
    named_term: Term | None = None

    @property
    def mono_mass(self) -> float | None:
        """The monoisotopic mass of the formula in daltons, or None if there is no formula."""
        return None if self.formula is None else self.formula.mono_mass

    def __repr__(self) -> str:
        if self.status != Status.ASSIGNED:
            reason = " ".join(self.reason.split())
            if len(reason) > _LONGEST_REASON:
                reason = reason[:_LONGEST_REASON].rpartition(" ")[0] + " ..."
            return f"<Assignment {self.status}: {reason}>"
        where = f" on {', '.join(map(str, self.sites))}" if self.sites else ""
        return f"<Assignment assigned: {self.name}{where}; {_mass_and_terms(self)}>"

    def as_dict(self) -> dict[str, object]:
        """Plain values for JSON, with terms as accessions."""
        return {
            "label": self.label,
            "mass": self.mass,
            "status": self.status.value,
            "name": self.name,
            **_identity(self),
            "mass_kind": self.mass_kind,
            "sites": [str(site) for site in self.sites],
            "site_terms": {key: term.accession for key, term in self.site_terms.items()},
            "named_term": self.named_term and self.named_term.accession,
            "reason": self.reason,
            "candidates": [candidate.as_dict() for candidate in self.candidates],
        }


def _mass_and_terms(found: Assignment | Candidate) -> str:
    terms = ", ".join(term.accession for term in (found.unimod, found.psimod) if term)
    return f"{found.mono_mass or 0:+.4f}; {terms or 'no term'}"


def _identity(found: Assignment | Candidate) -> dict[str, object]:
    return {
        "psimod": found.psimod and found.psimod.accession,
        "unimod": found.unimod and found.unimod.accession,
        "formula": None if found.formula is None else str(found.formula),
        "mono_mass": None if found.mono_mass is None else round(found.mono_mass, 6),
    }
