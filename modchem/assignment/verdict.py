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


class Status(str, enum.Enum):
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
    """Something that the evidence might mean. `error` is the given mass less this one's, in Da."""

    name: str
    unimod: Term | None
    psimod: Term | None
    formula: Formula
    error: float | None = None

    @property
    def mono_mass(self) -> float:
        return self.formula.mono_mass

    def as_dict(self) -> dict[str, object]:
        error = None if self.error is None else round(self.error, 6) + 0.0
        return {"name": self.name, **_identity(self), "error": error}


@dataclass(frozen=True)
class Assignment:
    """A verdict. Only an assigned one has terms; its candidates are those passed over."""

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

    @property
    def mono_mass(self) -> float | None:
        return None if self.formula is None else self.formula.mono_mass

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
            "reason": self.reason,
            "candidates": [candidate.as_dict() for candidate in self.candidates],
        }


def _identity(found: Assignment | Candidate) -> dict[str, object]:
    return {
        "psimod": found.psimod and found.psimod.accession,
        "unimod": found.unimod and found.unimod.accession,
        "formula": None if found.formula is None else str(found.formula),
        "mono_mass": None if found.mono_mass is None else round(found.mono_mass, 6),
    }
