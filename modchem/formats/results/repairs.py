"""Let the engine's mass settle what a row's own words leave open."""

from __future__ import annotations

import contextlib
import dataclasses
import functools
import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from modchem.assignment.catalogue import catalogue_of
from modchem.chemistry import Site
from modchem.errors import ModchemError, ParseError
from modchem.formats.results.engine_mass import Weight
from modchem.formats.results.lists import Stated
from modchem.formats.results.outlines import Outliner, Reading
from modchem.formats.results.wording import Knowledge, Listed, Wording
from modchem.ontology import load_ontology
from modchem.peptides import Tag
from modchem.peptides.doubt import rounding_of
from modchem.peptides.notations.dialects import DIALECTS, TagKind
from modchem.peptides.notations.engine_syntax import read_draft
from modchem.peptides.spots import spot_at
from modchem.peptides.verdicts import tag_for_mass
from modchem.searchmods.model import is_isotope_label

_MOST_TRIALS = 200
_LABELLED_RESIDUES = "KR"


class Repair(NamedTuple):
    """A row's new reading. `borrowed` names what took its mass from the engine's, unidentified."""

    reading: Reading
    borrowed: str | None = None


class Parts(NamedTuple):
    """A wording taken apart: the tags that it is known to have, and the names that are unknown."""

    letters: str
    known: list[tuple[int | None, Tag]]
    unknown: list[tuple[int | None, str]]


def parts_of(wording: Wording, knowledge: Knowledge) -> Parts | None:
    """None if more is wrong with it than unknown names. Fixed modifications are left out."""
    try:
        if wording.listed is None:
            rest, unknown = _without_unknown_tags(wording, knowledge)
        else:
            rest, unknown = _without_unknown_items(wording, wording.listed, knowledge)
        peptide = knowledge.peptide(rest._replace(fixed=()))
    except ModchemError:
        return None
    return Parts(peptide.sequence, list(peptide.modifications), unknown)


def _without_unknown_items(
    wording: Wording, listed: Listed, knowledge: Knowledge
) -> tuple[Wording, list[tuple[int | None, str]]]:
    known, unknown = [], []
    for position, what in listed:
        try:
            knowledge.peptide(wording._replace(listed=((position, what),)))
            known.append((position, what))
        except ModchemError:
            if isinstance(what, Tag) or not what.names:
                raise
            knowledge.peptide(wording._replace(listed=((position, Tag.of_mass(0)),)))
            unknown.append((position, what.names[-1]))
    return wording._replace(listed=tuple(known)), unknown


def _without_unknown_tags(
    wording: Wording, knowledge: Knowledge
) -> tuple[Wording, list[tuple[int | None, str]]]:
    unknown: list[tuple[int | None, str]] = []
    while True:
        try:
            knowledge.peptide(wording)
            return wording, unknown
        except ParseError as error:
            text, dialect = wording.text, DIALECTS.get(wording.engine or "")
            if dialect is None:
                raise
            tags = ((at, t) for at, own in read_draft(text, dialect).tags.items() for t in own)
            position, tag = next((p for p in tags if p[1].start == error.start), (None, None))
            if tag is None or tag.kind is not TagKind.NAME:
                raise
            unknown.append((position, tag.text))
            wording = wording._replace(text=(text[: tag.start] + text[tag.end :]).strip("-"))


def repair(wording: Wording, engine: Weight, is_heavy: bool, outliner: Outliner) -> Repair | None:
    """The one reading that has the `engine`'s mass, if the row's words leave room for it."""
    parts = parts_of(wording, outliner.knowledge)
    if parts is None:
        return None

    def read(listed: Listed) -> Reading:
        return outliner.read(Wording(parts.letters, listed, None, wording.fixed))

    with contextlib.suppress(ModchemError):
        trials = _with_longer_names(parts)
        if is_heavy and not parts.unknown:
            trials = itertools.chain(trials, _with_heavy_residues(parts))
        readings = map(read, itertools.islice(trials, _MOST_TRIALS))
        fitting = {r.proforma: r for r in readings if abs(r.mass - engine.mass) <= engine.tolerance}
        if len(fitting) == 1:
            return Repair(fitting.popitem()[1])
        opened = _open_tags(parts)
        if opened is None:
            return None
        label, positions, rounded, others = opened
        without = read((*others, *((at, Tag.of_mass(0)) for at in positions)))
        mass = (engine.mass - without.mass) / len(positions)
        if rounded and abs(mass - rounded.mass) > rounding_of(rounded):
            return None
        tags = [(at, _tag(mass, at, parts.letters, engine, rounded, outliner)) for at in positions]
        if all(tag.resolved for _, tag in tags):
            return Repair(read((*others, *tags)))
        return Repair(read((*others, *tags)), label)
    return None


def _tag(
    mass: float,
    position: int | None,
    letters: str,
    engine: Weight,
    rounded: Tag | None,
    outliner: Outliner,
) -> Tag:
    """A rounded number may now be identified. An unknown name is never given a term by its mass."""
    text = f"{mass:+.4f}"
    if rounded is None or position is None:
        return Tag.of_mass(text)
    chemistry = outliner.knowledge.chemistry
    tag = tag_for_mass(text, spot_at(letters, position), chemistry, engine.tolerance)
    return dataclasses.replace(tag, label=text)


def _open_tags(parts: Parts) -> tuple[str, list[int | None], Tag | None, Listed] | None:
    """The one unknown name or rounded mass: its label, positions and tag, and all the others."""
    rounded = [(at, tag) for at, tag in parts.known if rounding_of(tag)]
    labels = {name for _, name in parts.unknown} | {f"{tag.mass:+g}" for _, tag in rounded}
    if len(labels) != 1:
        return None
    others = tuple(pair for pair in parts.known if not rounding_of(pair[1]))
    positions = [at for at, _ in (*parts.unknown, *rounded)]
    return labels.pop(), positions, rounded[0][1] if rounded else None, others


@functools.lru_cache(maxsize=1024)
def _longer_names(name: str, site: Site) -> list[str]:
    """``Label`` on K may have been cut from ``Label:13C(6)15N(2)``."""
    start = f"{name.casefold()}:"
    meanings = catalogue_of(load_ontology()).common_on((site,))
    return [meaning.name for meaning in meanings if meaning.name.casefold().startswith(start)]


def _with_longer_names(parts: Parts) -> Iterator[Listed]:
    """Each way to complete the names. One name on one kind of site is completed in one way."""
    slots: list[tuple[int | None, str, Tag | None]] = [(at, n, None) for at, n in parts.unknown]
    slots += [(at, tag.label, tag) for at, tag in parts.known]
    keys = [(name, _site(parts.letters, at)) for at, name, _ in slots]
    options: dict[tuple[str, Site], Sequence[Stated | Tag]] = {}
    for key, (_, _, tag) in zip(keys, slots, strict=True):
        options[key] = [*filter(None, [tag]), *(Stated((name,)) for name in _longer_names(*key))]
    for combination in itertools.product(*options.values()):
        chosen = dict(zip(options, combination, strict=True))
        listed = tuple((at, chosen[key]) for key, (at, _, _) in zip(keys, slots, strict=True))
        if any(isinstance(what, Stated) for _, what in listed):
            yield listed


def _site(letters: str, position: int | None) -> Site:
    return Site() if position is None else spot_at(letters, position).site


def _with_heavy_residues(parts: Parts) -> Iterator[Listed]:
    """Each usual isotope label on every K and R, as in SILAC, or on the last residue alone."""
    letters, catalogue = parts.letters, catalogue_of(load_ontology())
    everywhere = [at for at, letter in enumerate(letters, 1) if letter in _LABELLED_RESIDUES]
    for positions in everywhere, [len(letters)]:
        residues = sorted({letters[at - 1] for at in positions})
        options = [
            [m.name for m in catalogue.common_on((Site(letter),)) if is_isotope_label(m.formula)]
            for letter in residues
        ]
        for names in itertools.product(*options) if residues else ():
            label = dict(zip(residues, names, strict=True))
            yield (*parts.known, *((at, Stated((label[letters[at - 1]],))) for at in positions))
