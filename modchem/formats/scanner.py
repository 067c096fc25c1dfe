"""Read a file's modifications, and assign each."""

from __future__ import annotations

import contextlib
import dataclasses
import os
import re
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from modchem.assignment import Assignment, Overrides, Status, assign, load_overrides
from modchem.chemistry import Chemistry, Site, chosen_chemistry
from modchem.chemistry.printed_mass import printed_like
from modchem.errors import ModchemError
from modchem.files.inputs import FilePath, Progress, is_pipe, place_in, read_chunks
from modchem.formats import registry
from modchem.formats.model import Entry, Ptm, Search
from modchem.formats.source import Source
from modchem.limits import MAX_FILE_MODIFICATIONS
from modchem.searchmods.model import SearchMod
from modchem.searchmods.stacking import Stacking, beneath


@dataclass(frozen=True)
class ScannedSearch:
    """One search of a file, with each entry as the `Ptm` that it makes."""

    search: Search
    stacking: Stacking
    ptms: tuple[tuple[Entry, Ptm], ...]


def scan(
    path: FilePath,
    *,
    format: str | None = None,
    chemistry: Chemistry | None = None,
    overrides: Overrides | FilePath | None = None,
    progress: Progress | None = None,
) -> tuple[Ptm, ...]:
    """The modifications that a search engine's file declares or, failing that, carries.

    The format is recognised by content unless `format` names it. `progress` is called with the
    bytes read and the file's size. An empty result means that the file says there are none: one
    that cannot tell raises `ModchemError`.
    """
    source = Source(path, chosen_chemistry(chemistry), progress, loaded(overrides))
    return distinct_ptms(read_searches(source, format))


def distinct_ptms(readings: Iterable[ScannedSearch]) -> tuple[Ptm, ...]:
    ptms: dict[object, Ptm] = {}
    for reading in readings:
        for entry, ptm in reading.ptms:
            stated = dataclasses.replace(entry, limit=None, restriction=None, mass=None)
            ptms.setdefault((stated, ptm.mass, ptm.sites, ptm.assignment.name), ptm)
    return tuple(ptms.values())


def loaded(overrides: Overrides | FilePath | None) -> Overrides | None:
    return load_overrides(overrides) if isinstance(overrides, str | os.PathLike) else overrides


def read_searches(source: Source, format_name: str | None = None) -> list[ScannedSearch]:
    """The distinct searches in a file."""
    path = source.path
    forced = registry.named(format_name) if format_name else None
    with _rereadable(path) as readable:
        chosen = forced or registry.detect(readable)
        searches: dict[Search, None] = {}
        held = 0
        for search in chosen.read(dataclasses.replace(source, path=readable)):
            held += 0 if search in searches else len(search.entries)
            searches.setdefault(search)
            if held > MAX_FILE_MODIFICATIONS:
                raise ModchemError(
                    f"the file has more than the limit of {MAX_FILE_MODIFICATIONS:,} "
                    "modifications; is it the right file?",
                    place_in(path),
                )
    return [_reading(source, search, search.stacking or chosen.stacking) for search in searches]


@contextlib.contextmanager
def _rereadable(path: FilePath) -> Iterator[FilePath]:
    """Recognising a format and reading it are two passes, which a pipe does not allow."""
    if not is_pipe(path):
        yield path
        return
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "input"
        with copy.open("wb") as stream:
            stream.writelines(read_chunks(path))
        try:
            yield copy
        except ModchemError as error:
            error.place = place_in(path, error.place.line if error.place else None)
            raise


def _reading(source: Source, search: Search, stacking: Stacking) -> ScannedSearch:
    ptms = [(entry, _ptm(source, entry)) for entry in search.entries]
    adds = stacking is Stacking.ADDS
    fixed = _fixed_mods(ptm for _, ptm in ptms)
    if fixed and stacking not in (Stacking.ONE_PER_SLOT, Stacking.UNLESS_METABOLIC):
        ptms = [(e, part) for e, ptm in ptms for part in _beside_fixed(source, e, ptm, fixed, adds)]
    if adds:
        ptms = [(e, dataclasses.replace(p, adds_to_fixed=p.fixed is False)) for e, p in ptms]
    return ScannedSearch(search, stacking, tuple(ptms))


def _fixed_mods(ptms: Iterable[Ptm]) -> list[SearchMod]:
    return [
        SearchMod(ptm.label or "", mass, ptm.sites, True, ptm.assignment.formula)
        for ptm in ptms
        if ptm.fixed and (mass := ptm.mass or ptm.assignment.mono_mass)
    ]


def _ptm(source: Source, entry: Entry) -> Ptm:
    with source.at(entry.line):
        found = _assigned(source, entry)
    place = place_in(source.path, entry.line)
    mass = None if entry.mass is None else float(entry.mass)
    sites = entry.sites or (_sites_in_title(source, entry) if entry.accession else found.sites)
    return Ptm(
        entry.label,
        mass,
        sites,
        entry.fixed,
        entry.origin,
        found,
        entry.accession,
        entry.symbol,
        place,
    )


def _sites_in_title(source: Source, entry: Entry) -> tuple[Site, ...]:
    """The sites of a title such as ``Oxidation (M)``; those of an accession are not the file's."""
    if not re.search(r" \([^()]+\)$", entry.label or ""):
        return ()
    return _ptm(source, Entry(entry.label, line=entry.line)).sites


def _assigned(source: Source, entry: Entry) -> Assignment:
    if not (entry.label or entry.mass or entry.accession):
        raise ModchemError("this modification has no name, mass or accession")
    return assign(
        entry.label,
        mass=entry.mass,
        residues=entry.sites or None,
        accession=entry.accession,
        formula=entry.formula,
        chemistry=source.chemistry,
        overrides=source.overrides,
    )


def _beside_fixed(
    source: Source, entry: Entry, ptm: Ptm, fixed: list[SearchMod], adds: bool
) -> list[Ptm]:
    """A variable mass may be what is left after the fixed one: +14 on alkylated C is no methyl."""
    if ptm.fixed is not False or ptm.mass is None:
        return [ptm]
    by_base: dict[float, list[Site]] = {}
    for site in ptm.sites:
        by_base.setdefault(_fixed_mass(site, fixed), []).append(site)
    if not any(by_base):
        return [ptm]
    parts = []
    for base, sites in by_base.items():
        part = dataclasses.replace(entry, sites=tuple(sites))
        alone = _ptm(source, part)
        parts.append(_as_remainder(source, part, alone, base, adds) if base else alone)
    same = all(part.assignment.name == ptm.assignment.name for part in parts)
    return [ptm] if same and len(parts) > 1 else parts


def _fixed_mass(site: Site, fixed: list[SearchMod]) -> float:
    """Files repeat a fixed modification for each tool, rounded in different ways."""
    return sum({round(mod.mass, 2): mod.mass for mod in beneath(site, fixed)}.values())


def _as_remainder(source: Source, entry: Entry, ptm: Ptm, base: float, adds: bool) -> Ptm:
    own = ptm.assignment
    stands = own.status is Status.ASSIGNED and own.mass_kind != "relative"
    terminal = any(site.residue and site.terminus for site in entry.sites)
    if stands and (entry.label or entry.accession or terminal or not adds):
        return ptm
    total = printed_like((ptm.mass or 0) + base, entry.mass or "")
    whole = _assigned(source, dataclasses.replace(entry, mass=total, formula=None))
    if not (whole.unimod or whole.psimod) or whole.mass_kind != "monoisotopic":
        return ptm
    reason = (
        f"{entry.mass} adds to the fixed {base:.4f} on this site, making {total}; {whole.reason}"
    )
    relative = dataclasses.replace(
        whole, label=entry.label, mass=ptm.mass, mass_kind="relative", reason=reason
    )
    return dataclasses.replace(ptm, assignment=relative)
