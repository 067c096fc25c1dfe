"""Let the engine's mass settle what a row's own words leave open."""

from __future__ import annotations

import contextlib
import dataclasses
import functools
import itertools
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from modchem.assignment import assign
from modchem.assignment.catalogue import catalogue_of
from modchem.chemistry import Chemistry, Formula, Site
from modchem.chemistry.printed_mass import printed
from modchem.errors import ModchemError, ParseError
from modchem.formats.results.engine_mass import Weight, cell_number
from modchem.formats.results.outlines import Outliner, Reading
from modchem.formats.results.wording import Knowledge, Listed, Wording
from modchem.ontology import load_ontology
from modchem.peptides import Tag
from modchem.peptides.doubt import rounding_of
from modchem.peptides.notations.dialects import CHANNEL_SUFFIX, DIALECTS, TagKind
from modchem.peptides.notations.engine_syntax import read_draft
from modchem.search.atoms import is_isotope_label
from modchem.search.identify import tag_for_mass
from modchem.search.spots import spot_at
from modchem.search.stated import StatedMod

_MOST_TRIALS = 200
_LABELLED_RESIDUES = "KR"
_ANY_LABEL = "SILAC"


class RowRepair(NamedTuple):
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
            if isinstance(what, Tag) or not (what.label or what.accession):
                raise
            knowledge.peptide(wording._replace(listed=((position, Tag.of_mass(0)),)))
            unknown.append((position, what.label or what.accession or ""))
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
            if tag is None or tag.kind not in (TagKind.NAME, TagKind.SYMBOL):
                raise
            unknown.append((position, tag.text))
            wording = wording._replace(text=(text[: tag.start] + text[tag.end :]).strip("-"))


def repair(
    wording: Wording, engine: Weight, is_heavy: bool, outliner: Outliner
) -> RowRepair | None:
    """The one reading that has the `engine`'s mass, if the row's words leave room for it."""
    parts = parts_of(wording, outliner.knowledge)
    if parts is None:
        return None

    def read(listed: Listed) -> Reading:
        return outliner.read(Wording(parts.letters, listed, None, wording.fixed))

    def fitting(trials: Iterator[Listed]) -> list[Reading]:
        readings = map(read, itertools.islice(trials, _MOST_TRIALS))
        near = {r.proforma: r for r in readings if abs(r.mass - engine.mass) <= engine.tolerance}
        return list(near.values())

    with contextlib.suppress(ModchemError):
        trials = _with_longer_names(parts, only_common=not is_heavy)
        if is_heavy and not parts.unknown:
            trials = itertools.chain(trials, _with_heavy_residues(parts))
        found = fitting(trials)
        if parts.unknown and not (found or is_heavy):  # a heavy row has tried the rare ones
            found = fitting(_with_longer_names(parts, only_common=False))
        if len(found) == 1:
            return RowRepair(found[0])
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
            return RowRepair(read((*others, *tags)))
        return RowRepair(read((*others, *tags)), label)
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
    tag = tag_for_mass(printed(text, engine.tolerance), spot_at(letters, position), chemistry)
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
def _longer_names(name: str, site: Site, only_common: bool) -> list[str]:
    """``Label`` on K may have been cut from ``Label:13C(6)15N(2)``, and ``SILAC`` may mean it."""
    catalogue = catalogue_of(load_ontology())
    if name.startswith(_ANY_LABEL):
        return _isotope_labels(site)
    start = re.sub(CHANNEL_SUFFIX, "", name).casefold() + ":"
    meanings = catalogue.common_on((site,)) if only_common else catalogue.meanings
    return [
        meaning.name
        for meaning in meanings
        if meaning.name.casefold().startswith(start) and catalogue.fits_site(meaning, (site,))
    ]


@functools.lru_cache(maxsize=256)
def _isotope_labels(site: Site) -> list[str]:
    meanings = catalogue_of(load_ontology()).common_on((site,))
    return [meaning.name for meaning in meanings if is_isotope_label(meaning.formula)]


def _with_longer_names(parts: Parts, only_common: bool) -> Iterator[Listed]:
    """Each way to complete the names. One name on one kind of site is completed in one way."""
    slots: list[tuple[int | None, str, Tag | None]] = [(at, n, None) for at, n in parts.unknown]
    slots += [(at, tag.label, tag) for at, tag in parts.known]
    keys = [(name, _site(parts.letters, at)) for at, name, _ in slots]
    options: dict[tuple[str, Site], list[StatedMod | Tag | None]] = {}
    for (name, site), (_, _, tag) in zip(keys, slots, strict=True):
        longer = [StatedMod(one) for one in _longer_names(name, site, only_common)]
        # A bare SILAC is also on the rows of the light channel, where it weighs nothing.
        options[name, site] = [tag, *longer] if tag or name == _ANY_LABEL else [*longer]
    for combination in itertools.product(*options.values()):
        chosen = dict(zip(options, combination, strict=True))
        listed = [(at, chosen[key]) for key, (at, _, _) in zip(keys, slots, strict=True)]
        if not all(isinstance(what, Tag) for _, what in listed):
            yield tuple((at, what) for at, what in listed if what)


def _site(letters: str, position: int | None) -> Site:
    return Site() if position is None else spot_at(letters, position).site


def _with_heavy_residues(parts: Parts) -> Iterator[Listed]:
    """Each usual isotope label on every K and R, as in SILAC, or on the last residue alone."""
    letters = parts.letters
    everywhere = [at for at, letter in enumerate(letters, 1) if letter in _LABELLED_RESIDUES]
    for positions in everywhere, [len(letters)]:
        residues = sorted({letters[at - 1] for at in positions})
        options = [_isotope_labels(Site(letter)) for letter in residues]
        for names in itertools.product(*options) if residues else ():
            label = dict(zip(residues, names, strict=True))
            yield (*parts.known, *((at, StatedMod(label[letters[at - 1]])) for at in positions))


def without_contradicted(
    reading: Reading, names: Sequence[str], outliner: Outliner
) -> tuple[Reading, str] | None:
    """The reading with bare masses where the row's `names` say otherwise, and a sentence on it.

    PEAKS's ``K(+72.06)`` has the mass of IMID:2H(4), but its user called it Carboxyethyl.
    """
    chemistry = outliner.knowledge.chemistry
    named = {_formula_named(name, chemistry): name for name in names}
    shown = {seen.tag.formula for seen in reading.sightings}
    unmatched = [name for formula, name in named.items() if formula and formula not in shown]
    suspects = {
        seen.tag
        for seen in reading.sightings
        if seen.resolved and cell_number(seen.label) and seen.tag.formula not in named
    }
    if not (unmatched and suspects):
        return None
    listed = tuple(
        (at, Tag.of_mass(f"{tag.mass:+.4f}") if tag in suspects else tag)
        for at, tag in reading.peptide.modifications
    )
    ours = " and ".join(sorted(tag.name for tag in suspects))
    return (
        outliner.read(Wording(reading.peptide.sequence, listed, None, ())),
        f"the row names {unmatched[0]}, but has the mass of {ours}, so that gets no term",
    )


@functools.lru_cache(maxsize=1024)
def _formula_named(name: str, chemistry: Chemistry) -> Formula | None:
    return assign(name, chemistry=chemistry).formula
