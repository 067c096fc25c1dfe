"""A result table's modifications, for `scan`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

from modchem.chemistry import Site
from modchem.chemistry.printed_mass import NUMBER, same_mass
from modchem.errors import ModchemError, warning
from modchem.files.binary_tables import MissingLibraryError
from modchem.files.inputs import FilePath
from modchem.files.tables import Wanted, find_table
from modchem.formats.engines.observed import Observations
from modchem.formats.model import Settings
from modchem.formats.results.builder import PeptideBuilder
from modchem.formats.results.judged import JudgedTable
from modchem.formats.results.kinds import USUAL_SHEETS, TableKind, kinds_of
from modchem.formats.results.layout import Choices
from modchem.formats.source import Source
from modchem.ontology import load_ontology
from modchem.peptides import Tag
from modchem.peptides.batch.weighed import PlacedTag
from modchem.peptides.notations.spelling import unimod_term
from modchem.search.stated import Origin, StatedMod

_MOST_OUTCOMES = 2**17
_MOST_PROBLEMS = 5


def program_of(path: FilePath) -> str | None:
    """The program that wrote a result table; None if the file is no such table."""
    wanted = Wanted(lambda row: any(kinds_of(row)), {}, None, USUAL_SHEETS)
    try:
        with find_table(path, wanted) as table:
            return next((kind.name for kind in kinds_of(table.header)), None)
    except MissingLibraryError:
        raise
    except ModchemError:
        return None


def read(source: Source, programs: tuple[str, ...] = ()) -> Iterator[Settings]:
    """One search, of every modification that the rows carry or their masses reveal.

    With `programs`, the table is taken to be by one of them, whatever its header lacks.
    """
    builder = PeptideBuilder((), source.chemistry)
    table = JudgedTable(source.path, Choices(programs=programs), builder, None, source.progress)
    for block, _ in table.blocks(lambda some: [None] * len(some), _MOST_OUTCOMES):
        if block.cut_off and source.unfinished_line():  # a whole short line may be a remark
            table.close()
            raise source.cut_off("its last row does")
    summary = table.tally.summary(table.kind)
    if not summary.rows:
        raise source.error("the table has no rows, so it cannot tell its modifications")
    if summary.unread == summary.rows and not table.tally.first_lines:
        raise ModchemError(summary.problems[0].message, summary.problems[0].place)
    problems = [
        warning(f"line {place.line}, and {rows:,} in all: {message.splitlines()[0]}")
        for place, _, message, rows in summary.problems[:_MOST_PROBLEMS]
    ]
    seen = Observations(source)
    for entry, is_first in _entries(table.tally.first_lines, table.judge.layout.kind):
        seen.add(entry, first=is_first)
    search = seen.search().noting([*table.notes, *problems])
    hidden = {name.lstrip("+") for name in table.judge.hidden_names}
    entries = (
        replace(e, origin=Origin.IMPLICIT) if e.fixed and (e.label or e.mass) in hidden else e
        for e in search.entries
    )
    yield replace(search, entries=tuple(entries))


def _entries(lines: Mapping[PlacedTag, int], kind: TableKind) -> Iterator[tuple[StatedMod, bool]]:
    """What the table wrote, with the meaning that it was read in, so `scan` and the rows agree."""
    meanings: dict[tuple[StatedMod, bool], str | None] = {}
    for placed in sorted(lines, key=lambda one: (lines[one], *_order_in_row(one))):
        tag = placed.tag
        is_unlisted = tag.fixed and not any(_is_read_as(one, tag) for one in placed.stated)
        for stated in () if is_unlisted else placed.stated:
            own = _meaning(tag) if _is_read_as(stated, tag) else None
            key = _on_site(stated, placed, lines[placed]), placed.is_first
            meanings[key] = meanings.get(key) or own
        if is_unlisted or not placed.stated:
            stated = _as_written(placed, kind)
            key = _on_site(stated, placed, lines[placed]), placed.is_first
            meanings[key] = stated.meaning
    for (entry, is_first), meaning in meanings.items():
        yield replace(entry, meaning=meaning), is_first


def _order_in_row(placed: PlacedTag) -> tuple[object, ...]:
    site = placed.site or Site()
    return not site.terminus, not placed.is_first, str(site), placed.tag.name


def _is_read_as(stated: StatedMod, tag: Tag) -> bool:
    """Not so for Comet's 229.1629 and -187.1524, which together are one acetyl."""
    if stated.mass:
        return same_mass(stated.mass, tag.mass)
    return tag.label in (stated.label, stated.accession)


def _on_site(stated: StatedMod, placed: PlacedTag, line: int) -> StatedMod:
    """A list may say that a terminus is the protein's, which a position cannot."""
    sites = stated.sites or ((placed.site,) if placed.site and placed.site != Site() else ())
    mass = stated.mass and stated.mass.lstrip("+")
    is_by_accession = placed.tag.label == stated.accession  # ionbot also has numbers of its own
    label = stated.accession if is_by_accession else stated.label
    return StatedMod(label, mass, sites, stated.fixed, line=line, rounded=stated.rounded)


def _as_written(placed: PlacedTag, kind: TableKind) -> StatedMod:
    """A tag that no list states: one in the peptide's string, or one that the masses reveal."""
    tag, site = placed.tag, placed.site or Site()
    fixed = tag.fixed or (False if kind.writes_variable else None)
    whole = StatedMod(None, f"{tag.mass:.6f}", fixed=fixed, meaning=_meaning(tag))
    if not NUMBER.fullmatch(tag.label):
        mass = whole.mass if tag.mass and not tag.resolved else None
        return replace(whole, label=tag.label or None, mass=mass)
    if same_mass(tag.label, tag.mass):
        return replace(whole, mass=tag.label, rounded=tag.resolved)
    if kind.writes_variable:  # K[-187.15], which Comet adds to the fixed TMT
        return replace(whole, mass=tag.label, meaning=None)
    if tag.label[0].isdigit() and float(tag.label) > tag.mass:  # a total, as in M[147] or n[43]
        ends = {True: "n", False: "c"}
        letter = ends[site.terminus.is_n] if site.terminus else site.residue
        return replace(whole, label=f"{letter}[{tag.label}]")
    return whole


def _meaning(tag: Tag) -> str | None:
    if term := unimod_term(tag):
        return term.accession
    if tag.formula and tag.resolved and tag.assignment is None:
        return f"Formula:{tag.formula.spell('proforma')}"
    record = load_ontology().named(tag.name, "UNIMOD") if tag.resolved else None
    if record and record.formula != tag.formula:  # labels have changed its atoms
        return record.accession
    return None
