"""Let the engine's mass settle what a row's own words leave open."""

from __future__ import annotations

import contextlib
import functools
import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from modchem.assignment import assign
from modchem.assignment.catalogue import catalogue_of
from modchem.chemistry import Chemistry, Formula, Site
from modchem.chemistry.printed_mass import printed
from modchem.chemistry.sites import meets
from modchem.errors import ModchemError, ParseError, Problem, warning
from modchem.formats.results.candidates import (
    cell_labels,
    configured,
    is_often_labelled,
    isotope_labels,
)
from modchem.formats.results.engine_mass import Weight, cell_number
from modchem.ontology import load_ontology
from modchem.ontology.nomenclature import is_kind
from modchem.peptides import Tag
from modchem.peptides.batch.weighed import Listed, WrittenPeptide
from modchem.peptides.batch.weigher import WeighedPeptide, Weigher
from modchem.peptides.doubt import rounding_of
from modchem.peptides.notations.dialects import CHANNEL_SUFFIX, DIALECTS, TagKind
from modchem.peptides.notations.engine_syntax import read_draft
from modchem.search.atoms import is_isotope_label
from modchem.search.identify import tag_for_mass
from modchem.search.spots import spot_at
from modchem.search.stated import StatedMod

_MOST_TRIALS = 200
_ANY_LABEL = "label of a channel"  # the kind of name that DIA-NN's SILAC is

Repair = tuple[WeighedPeptide, Problem | None]  # a row's new peptide, and any doubt that remains


class Parts(NamedTuple):
    """A peptide taken apart: the tags that it is known to have, and the names that are unknown."""

    letters: str
    known: list[tuple[int | None, Tag]]
    unknown: list[tuple[int | None, str]]


def parts_of(written: WrittenPeptide, weigher: Weigher) -> Parts | None:
    """None if more is wrong with it than unknown names. Fixed modifications are left out."""
    try:
        if written.listed is None:
            rest, unknown = _without_unknown_tags(written, weigher)
        else:
            rest, unknown = _without_unknown_items(written, written.listed, weigher)
        peptide = weigher.read(rest._replace(fixed=()))
    except ModchemError:
        return None
    return Parts(peptide.sequence, list(peptide.modifications), unknown)


def _without_unknown_items(
    written: WrittenPeptide, listed: Listed, weigher: Weigher
) -> tuple[WrittenPeptide, list[tuple[int | None, str]]]:
    known, unknown = [], []
    for position, what in listed:
        try:
            weigher.read(written._replace(listed=((position, what),)))
            known.append((position, what))
        except ModchemError:
            if isinstance(what, Tag) or not (what.label or what.accession):
                raise
            weigher.read(written._replace(listed=((position, Tag.of_mass(0)),)))
            unknown.append((position, what.label or what.accession or ""))
    return written._replace(listed=tuple(known)), unknown


def _without_unknown_tags(
    written: WrittenPeptide, weigher: Weigher
) -> tuple[WrittenPeptide, list[tuple[int | None, str]]]:
    unknown: list[tuple[int | None, str]] = []
    while True:
        try:
            weigher.read(written)
            return written, unknown
        except ParseError as error:
            text, dialect = written.text, DIALECTS.get(written.engine or "")
            if dialect is None:
                raise
            tags = ((at, t) for at, own in read_draft(text, dialect).tags.items() for t in own)
            position, tag = next((p for p in tags if p[1].start == error.start), (None, None))
            if tag is None or tag.kind not in (TagKind.NAME, TagKind.SYMBOL):
                raise
            unknown.append((position, tag.text))
            written = written._replace(text=(text[: tag.start] + text[tag.end :]).strip("-"))


def repair(
    written: WrittenPeptide, engine: Weight, is_heavy: bool, weigher: Weigher
) -> Repair | None:
    """The one peptide that has the `engine`'s mass, if the row's words leave room for it."""
    parts = parts_of(written, weigher)
    if parts is None:
        return None
    chemistry, bare = weigher.chemistry, WrittenPeptide(parts.letters, (), None, written.fixed)
    # Each round is tried only if nothing in the one before it fits.
    rounds = [_with_longer_names(parts, chemistry, only_common=not is_heavy)]
    if is_heavy and not parts.unknown:
        rounds = [itertools.chain(rounds[0], _with_heavy_residues(parts, chemistry))]
        rounds.append(_with_configured_labels(parts, written.fixed, weigher))
    elif parts.unknown and not is_heavy:
        rounds.append(_with_longer_names(parts, chemistry, only_common=False))
    with contextlib.suppress(ModchemError):
        for trials in rounds:
            some = itertools.islice(trials, _MOST_TRIALS)
            tried = (weigher.weigh(bare._replace(listed=listed)) for listed in some)
            near = {p.proforma: p for p in tried if abs(p.mass - engine.mass) <= engine.tolerance}
            if len(near) == 1:
                return near.popitem()[1], None
            if near:
                break
        return _with_engines_mass(parts, bare, engine, weigher)
    return None


def _with_engines_mass(
    parts: Parts, bare: WrittenPeptide, engine: Weight, weigher: Weigher
) -> Repair | None:
    """The row's one unknown name, or one rounded number, takes what is left of the mass."""
    rounded = [(at, tag) for at, tag in parts.known if rounding_of(tag)]
    labels = {name for _, name in parts.unknown} | {f"{tag.mass:+g}" for _, tag in rounded}
    if len(labels) != 1 or any(tag.problem for _, tag in rounded):
        return None
    others = tuple(pair for pair in parts.known if not rounding_of(pair[1]))
    positions = [at for at, _ in (*parts.unknown, *rounded)]
    empty = bare._replace(listed=(*others, *((at, Tag.of_mass(0)) for at in positions)))
    mass = (engine.mass - weigher.weigh(empty).mass) / len(positions)
    if any(abs(mass - tag.mass) > rounding_of(tag) for _, tag in rounded):
        return None
    text, tags = f"{mass:+.4f}", []
    for at in positions:
        tag = Tag.of_mass(text)  # an unknown name is never given a term by its mass
        if rounded and at is not None:
            spot = spot_at(parts.letters, at)
            tag = replace(
                tag_for_mass(printed(text, engine.tolerance), spot, weigher.chemistry), label=text
            )
        tags.append((at, tag))
    weighed = weigher.weigh(bare._replace(listed=(*others, *tags)))
    if all(tag.resolved for _, tag in tags):
        return weighed, None
    return weighed, warning(
        f'"{labels.pop()}" is not identified, so its mass was worked out from the engine\'s '
        "and is not proved; define it with add-mod, or pass the search's file with --from"
    )


@functools.lru_cache(maxsize=1024)
def _longer_names(name: str, site: Site, chemistry: Chemistry, only_common: bool) -> list[str]:
    """``Label`` on K may have been cut from ``Label:13C(6)15N(2)``, and ``SILAC`` may mean it."""
    if is_kind(name, _ANY_LABEL):
        return isotope_labels(site, chemistry)
    catalogue, start = catalogue_of(load_ontology()), re.sub(CHANNEL_SUFFIX, "", name) + ":"
    meanings = catalogue.common_on((site,)) if only_common else catalogue.meanings
    meanings = tuple(one for one in meanings if one.name.casefold().startswith(start.casefold()))
    found = {one.name: one.formula for one in meanings if catalogue.fits_site(one, (site,))}
    for key, where, formula in configured(chemistry, fixed=False):
        names = key.casefold(), chemistry.modifications[key].name.casefold()
        is_longer = any(own.startswith(start.casefold()) for own in names)
        if is_longer and meets(where, site) and formula not in found.values():
            found[key] = formula
    return list(found)


def _with_longer_names(parts: Parts, chemistry: Chemistry, only_common: bool) -> Iterator[Listed]:
    """Each way to complete the names. One name on one kind of site is completed in one way."""
    slots: list[tuple[int | None, str, Tag | None]] = [(at, n, None) for at, n in parts.unknown]
    slots += [(at, tag.label, tag) for at, tag in parts.known]
    keys = [(n, Site() if at is None else spot_at(parts.letters, at).site) for at, n, _ in slots]
    options: dict[tuple[str, Site], list[StatedMod | Tag | None]] = {}
    for (name, site), (_, _, tag) in zip(keys, slots, strict=True):
        longer = [StatedMod(one) for one in _longer_names(name, site, chemistry, only_common)]
        # A bare SILAC is also on the rows of the light channel, where it weighs nothing.
        is_bare_label = is_kind(name, _ANY_LABEL) and not re.search(CHANNEL_SUFFIX, name)
        options[name, site] = [tag, *longer] if tag or is_bare_label else [*longer]
    for combination in itertools.product(*options.values()):
        chosen = dict(zip(options, combination, strict=True))
        listed = [(at, chosen[key]) for key, (at, _, _) in zip(keys, slots, strict=True)]
        if not all(isinstance(what, Tag) for _, what in listed):
            yield tuple((at, what) for at, what in listed if what)


def _with_heavy_residues(parts: Parts, chemistry: Chemistry) -> Iterator[Listed]:
    """Each isotope label on every K and R, as in SILAC, or on the last residue alone."""
    letters = parts.letters
    everywhere = [at for at, letter in enumerate(letters, 1) if is_often_labelled(Site(letter))]
    for positions in everywhere, [len(letters)]:
        residues = sorted({letters[at - 1] for at in positions})
        options = [isotope_labels(Site(letter), chemistry) for letter in residues]
        for names in itertools.product(*options) if residues else ():
            label = dict(zip(residues, names, strict=True))
            yield (*parts.known, *((at, StatedMod(label[letters[at - 1]])) for at in positions))


def _with_configured_labels(
    parts: Parts, fixed: tuple[str, ...], weigher: Weigher
) -> Iterator[Listed]:
    """Each isotope label of the configuration as a whole: one of leucine, or N-15."""
    own = configured(weigher.chemistry, fixed=True)
    labels = dict.fromkeys(key for key, _, formula in own if is_isotope_label(formula))
    light = WrittenPeptide(parts.letters, tuple(parts.known), None, fixed)
    for label in (*labels, *cell_labels(weigher.chemistry)):
        with contextlib.suppress(ModchemError):  # it clashes with one that is fixed
            tags = weigher.read(light.fixing(label)).modifications
            # Other rows are light, so the label is not fixed.
            yield tuple((at, replace(t, fixed=False) if t.label == label else t) for at, t in tags)


def without_contradicted(
    weighed: WeighedPeptide, names: Sequence[str], weigher: Weigher
) -> tuple[WeighedPeptide, Problem] | None:
    """The peptide with bare masses where the row's `names` say otherwise, and a doubt.

    PEAKS's ``K(+72.06)`` has the mass of IMID:2H(4), but its user called it Carboxyethyl.
    """
    chemistry = weigher.chemistry
    named = {_formula_named(name, chemistry): name for name in names}
    shown = {seen.tag.formula for seen in weighed.tags}
    unmatched = [name for formula, name in named.items() if formula and formula not in shown]
    suspects = {
        seen.tag
        for seen in weighed.tags
        if seen.tag.resolved and cell_number(seen.tag.label) and seen.tag.formula not in named
    }
    if not (unmatched and suspects):
        return None
    listed = tuple(
        (at, Tag.of_mass(f"{tag.mass:+.4f}") if tag in suspects else tag)
        for at, tag in weighed.peptide.modifications
    )
    ours = " and ".join(sorted(tag.name for tag in suspects))
    return (
        weigher.weigh(WrittenPeptide(weighed.peptide.sequence, listed, None, ())),
        warning(f"the row names {unmatched[0]}, but has the mass of {ours}, so that gets no term"),
    )


@functools.lru_cache(maxsize=1024)
def _formula_named(name: str, chemistry: Chemistry) -> Formula | None:
    return assign(name, chemistry=chemistry).formula
