"""Gather the distinct modifications that results carry, in memory that stays flat."""

from __future__ import annotations

import dataclasses
from collections import Counter
from collections.abc import Iterator

from modchem.assignment import assign
from modchem.chemistry import Site
from modchem.formats.model import Settings, omitted
from modchem.formats.sites import PEPTIDE_N, end_of, site_at
from modchem.formats.source import Source
from modchem.limits import MAX_FILE_MODIFICATIONS
from modchem.search.stated import Origin, StatedMod

_SPECIFIC = 2  # residues that a residue-specific terminal modification may have: Q and C lose NH3
_MOST_PASSED_OVER = 5  # phrases
SUBSTITUTIONS = "the substitutions of residues in the results"


class Observations:
    """Results seldom tell the first residue from the N-terminus; all of them together can."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._seen: dict[StatedMod, set[bool]] = {}  # each value of `first` that it came with
        self._passed_over: list[str] = []

    def pass_over(self, phrase: str) -> None:
        """Record something in the results that may be a modification, but makes no entry."""
        if len(self._passed_over) >= _MOST_PASSED_OVER and phrase not in self._passed_over:
            phrase = "more in the results that cannot be read"
        if phrase not in self._passed_over:
            self._passed_over.append(phrase)

    def add(self, entry: StatedMod, *, first: bool = False) -> None:
        """Record an entry; `first` says that it sat on its peptide's first residue."""
        self._seen.setdefault(entry, set()).add(first)
        if len(self._seen) > MAX_FILE_MODIFICATIONS:
            raise self._source.error(
                f"the results carry more than {MAX_FILE_MODIFICATIONS:,} different modifications; "
                "scan the search's parameter file instead",
                entry.line,
            )

    def add_at(self, entry: StatedMod, sequence: str, location: int) -> None:
        """Record an entry at a one-based location, where 0 is the N-terminus."""
        placed = dataclasses.replace(entry, sites=site_at(sequence, location))
        self.add(placed, first=location == 1)

    def search(self) -> Settings:
        entries = (dataclasses.replace(e, origin=Origin.OBSERVED) for e in self._settled())
        problems = tuple(map(omitted, self._passed_over))
        return Settings(tuple(dict.fromkeys(entries)), problems=problems, observed=True)

    def _settled(self) -> Iterator[StatedMod]:
        residues = Counter(_any_residue(e) for e in self._seen if e.sites and e.sites[0].terminus)
        for entry, firsts in self._seen.items():
            site = entry.sites[0] if entry.sites else Site()
            if site.residue and site.terminus:
                listed = self._unimod_sites(entry, site)
                at_end = {s.residue for s in listed if end_of(s) == end_of(site)}
                general = None in at_end or residues[_any_residue(entry)] > _SPECIFIC
                yield _any_residue(entry) if general and site.residue not in at_end else entry
            elif site.residue and True in firsts:
                yield from self._on_first_residue(entry, site, inside=False in firsts)
            else:
                yield entry

    def _on_first_residue(
        self, entry: StatedMod, site: Site, *, inside: bool
    ) -> Iterator[StatedMod]:
        """It is terminal if Unimod knows it there, unless it is the side chain's elsewhere too."""
        terminal = Site(site.residue, PEPTIDE_N)
        listed = self._unimod_sites(entry, terminal)
        known = any(end_of(s) == "N" and s.residue in (None, site.residue) for s in listed)
        is_terminal = known and not (inside and site in listed)
        if is_terminal:
            yield dataclasses.replace(entry, sites=(terminal,))
        if inside or not is_terminal:
            yield entry

    def _unimod_sites(self, entry: StatedMod, site: Site) -> tuple[Site, ...]:
        with self._source.at(entry.line):
            term = assign(
                entry.meaning or entry.label,
                mass=None if entry.meaning else entry.mass,
                residues=[site],
                accession=entry.accession,
                chemistry=self._source.chemistry,
            ).unimod
        return term.sites if term else ()


def _any_residue(entry: StatedMod) -> StatedMod:
    return dataclasses.replace(entry, sites=(Site(None, entry.sites[0].terminus),))
