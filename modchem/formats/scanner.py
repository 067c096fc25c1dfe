"""Read a file's modifications, and assign each."""

from __future__ import annotations

import contextlib
import dataclasses
import functools
import os
import re
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from modchem.assignment import Assignment, Overrides, Status, assign, load_overrides
from modchem.chemistry import Chemistry, Site, chosen_chemistry
from modchem.chemistry.sites import spelled
from modchem.errors import ModchemError
from modchem.files.inputs import FilePath, Progress, is_pipe, place_in, read_chunks
from modchem.formats import registry
from modchem.formats.model import OMITTED, Settings
from modchem.formats.source import Source, counted
from modchem.limits import MAX_FILE_MODIFICATIONS
from modchem.search.in_context import declared_together, search_of
from modchem.search.stated import Origin, Ptm, Stacking, StatedMod

NOTHING_OBSERVED = "the file declares no modifications, and none were found in its results"
_MOST_NAMED = 6  # modifications in a repr


@dataclass(frozen=True)
class ScannedSearch:
    """One search of a file, with each entry, and each further name, as the `Ptm` that it makes."""

    search: Settings
    ptms: tuple[tuple[StatedMod, Ptm], ...]
    defined: tuple[tuple[StatedMod, Ptm], ...] = ()


class Scanned(tuple[Ptm, ...]):
    """A file's modifications, as a tuple of `Ptm`.

    Attributes:
        notes: A sentence on each thing that the file says about modifications and that the tuple
            does not hold, such as mass offsets, a motif, or a setting that is new to modchem.
    """

    notes: tuple[str, ...] = ()

    def __repr__(self) -> str:
        names = [ptm.assignment.name or ptm.label or str(ptm.mass) for ptm in self]
        listed = ", ".join(names[:_MOST_NAMED]) + ", ..." * (len(names) > _MOST_NAMED)
        found = counted(len(self), "modification") + (f" ({listed})" if names else "")
        return f"<Scanned: {found}, {counted(len(self.notes), 'note')}>"


def scan(
    path: FilePath,
    *,
    format: str | None = None,
    chemistry: Chemistry | None = None,
    overrides: Overrides | FilePath | None = None,
    progress: Progress | None = None,
) -> Scanned:
    """List the modifications that a search engine's file declares or, failing that, carries.

    Args:
        path: A parameter or result file, which may be gzipped, or ``-`` for standard input.
        format: The format's name, such as ``comet``. By default the content tells it.
        chemistry: A laboratory's configuration; by default the bundled one.
        overrides: Labels or masses that are pinned to terms, or the path of a table of them.
        progress: Called with the bytes read so far and the file's size.

    Returns:
        A tuple of `Ptm`, each modification once. Its `notes` tell what else in the file bears on
        modifications. Only an empty tuple without notes means that the file says there are none.

    Raises:
        ModchemError: If the file cannot be read, is of no known format, is cut off, has a
            modification that is not well formed, or does not tell its modifications.

    >>> found = scan("examples/samples/comet.params")
    >>> found
    <Scanned: 3 modifications (Carbamidomethyl, Oxidation, Acetyl), 0 notes>
    >>> found[1]
    <Ptm variable Oxidation +15.9949 on M: MOD:00425>
    """
    source = Source(path, chosen_chemistry(chemistry), progress, loaded(overrides))
    readings = read_searches(source, format)
    scanned = Scanned(_distinct_ptms(readings))
    scanned.notes = tuple(dict.fromkeys(_notes(readings, source.chemistry)))
    return scanned


def _distinct_ptms(readings: Iterable[ScannedSearch]) -> Iterable[Ptm]:
    ptms: dict[object, Ptm] = {}
    for reading in readings:
        for entry, ptm in (*reading.ptms, *reading.defined):
            stated = dataclasses.replace(entry, limit=None, restriction=None, mass=None)
            ptms.setdefault((stated, ptm.mass, ptm.sites, ptm.assignment.name), ptm)
    return ptms.values()


def _notes(readings: list[ScannedSearch], chemistry: Chemistry) -> Iterator[str]:
    if not any(r.ptms for r in readings) and any(r.search.observed for r in readings):
        yield NOTHING_OBSERVED
    for reading in readings:
        problems = reading.search.problems
        yield from (f"not listed: {p.message}" for p in problems if p.code == OMITTED)
        yield from (p.message for p in problems if p.code != OMITTED)
        for entry, ptm in reading.ptms:
            if entry.restriction:
                yield f"{in_brief(ptm)}: {entry.restriction}"
        searched = [ptm for _, ptm in reading.ptms if ptm.origin is not Origin.CATALOGUE]
        yield from (problem.message for problem in search_of(searched, chemistry).problems())


def in_brief(ptm: Ptm) -> str:
    """A modification as its file knows it, for a message: ``QQTGG on K``."""
    return f"{ptm.label or ptm.accession or ptm.mass} on {spelled(ptm.sites)}".removesuffix(" on ")


def loaded(overrides: Overrides | FilePath | None) -> Overrides | None:
    return load_overrides(overrides) if isinstance(overrides, str | os.PathLike) else overrides


def read_searches(source: Source, format_name: str | None = None) -> list[ScannedSearch]:
    """The distinct searches in a file."""
    path = source.path
    forced = registry.named(format_name) if format_name else None
    with _rereadable(path) as readable:
        chosen = forced or registry.detect(readable)
        searches: dict[Settings, Settings] = {}
        held = 0
        for search in chosen.read(dataclasses.replace(source, path=readable)):
            held += 0 if search in searches else len(search.entries)
            first = searches.setdefault(search, search)
            if first is not search:
                observed = first.observed or search.observed
                merged = first.noting(search.problems)
                searches[search] = dataclasses.replace(merged, observed=observed)
            if held > MAX_FILE_MODIFICATIONS:
                raise ModchemError(
                    f"the file has more than the limit of {MAX_FILE_MODIFICATIONS:,} "
                    "modifications; is it the right file?",
                    place_in(path),
                )
    return [
        _reading(source, search, search.stacking or chosen.stacking) for search in searches.values()
    ]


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


def _reading(source: Source, search: Settings, stacking: Stacking) -> ScannedSearch:
    identify = functools.partial(_ptm, source)
    ptms = declared_together(search.entries, stacking, identify, source.chemistry)
    defined = tuple((entry, identify(entry)) for entry in search.defined)
    return ScannedSearch(search, tuple(ptms), defined)


def _ptm(source: Source, entry: StatedMod) -> Ptm:
    with source.at(entry.line):
        found = _assigned(source, entry)
    place = place_in(source.path, entry.line)
    mass = None if entry.mass is None else float(entry.mass)
    sites = entry.sites or found.sites
    if entry.accession and not entry.sites:  # the sites of an accession are not the file's
        sites = sites_in_title(entry.label, source.chemistry)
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


def sites_in_title(label: str | None, chemistry: Chemistry) -> tuple[Site, ...]:
    """The sites of a title such as ``Oxidation (M)``; none for any other label."""
    if not re.search(r" \([^()]+\)$", label or ""):
        return ()
    return assign(label, chemistry=chemistry).sites


def _assigned(source: Source, entry: StatedMod) -> Assignment:
    if not (entry.label or entry.mass or entry.accession or entry.meaning):
        raise ModchemError("this modification has no name, mass or accession")
    if entry.origin is Origin.LABEL and entry.mass and not float(entry.mass):
        reason = "this label weighs nothing; it only marks the sites that are labelled"
        nothing = source.formula("")
        return Assignment(
            Status.ASSIGNED,
            reason,
            entry.label,
            0.0,
            "monoisotopic",
            "unlabelled",
            formula=nothing,
            sites=entry.sites,
        )
    is_pinned = source.overrides and source.overrides.pin_for(entry.label or "", entry.sites)
    if entry.meaning is None or is_pinned:
        return _asked(source, entry, entry.label)
    return dataclasses.replace(_asked(source, entry, entry.meaning or None), label=entry.label)


def _asked(source: Source, entry: StatedMod, label: str | None) -> Assignment:
    return assign(
        label,
        mass=entry.mass,
        residues=entry.sites or None,
        accession=entry.accession,
        formula=entry.formula,
        chemistry=source.chemistry,
        overrides=source.overrides,
    )
