"""What an engine's tags on one site come to, beside the search's fixed modifications."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from modchem.chemistry import Chemistry
from modchem.chemistry.printed_mass import printed_tolerance
from modchem.errors import ModchemError
from modchem.limits import MAX_LABEL_LENGTH
from modchem.peptides.fixed import FixedModifications, SiteTags, is_certain
from modchem.peptides.notations.dialects import Dialect, TagKind
from modchem.peptides.notations.tag_meanings import Part, TagMeanings, all_resolved
from modchem.peptides.residues import bare_mass
from modchem.search.atoms import is_isotope_label
from modchem.search.identify import is_common
from modchem.search.mods import SearchMod
from modchem.search.spots import Spot
from modchem.search.stacking import Stacking
from modchem.search.tags import Tag, note_tag, same_modification, signed_text

_TERMINAL_GROUPS = {True: "H", False: "O H"}  # by whether it is the N-terminus
_AHEAD_OF_THE_AMINE = "KC"  # side chains that a reagent takes no later than the N-terminus
_PRECISE = 0.005  # Da; a number this exact fits a rare modification for a reason


class TagReading(NamedTuple):
    """A tag's parts, and the fixed modifications that its number has already accounted for."""

    parts: Sequence[Part]
    rule: Stacking = Stacking.BY_CHEMISTRY  # what the parts do to other fixed modifications
    accounted_for: Sequence[SearchMod] = ()


class TagResolver:
    """Reads tags by one search's modifications, and by the engine's rule of stacking."""

    def __init__(self, declared: Sequence[SearchMod], fixed: FixedModifications, chem: Chemistry):
        self._fixed, self._chemistry = fixed, chem
        self._meanings = TagMeanings(declared, fixed, chem)

    def site_tags(
        self, written: Sequence[tuple[TagKind, str]], spot: Spot, dialect: Dialect
    ) -> SiteTags:
        alone = len(written) == 1
        readings = [self.read(kind, text, spot, dialect, alone) for kind, text in written]
        return self.combine(readings, spot, dialect)

    def read(
        self, kind: TagKind, text: str, spot: Spot, dialect: Dialect, alone: bool
    ) -> TagReading:
        """One tag. `alone` says that its site has no other."""
        if len(text) > MAX_LABEL_LENGTH:
            raise ModchemError(
                f"the tag is longer than the limit of {MAX_LABEL_LENGTH:,} characters"
            )
        reading = self._read_as(kind, text, spot, dialect, alone)
        other = self._other_kind(kind, text, spot, dialect)
        if other and not _is_expected(reading.parts, spot):
            instead = self._read_as(other, text, spot, dialect, alone)
            if _is_likelier(instead.parts, reading.parts, text, spot):
                reading = instead
        parts = [part._replace(tag=replace(part.tag, label=text)) for part in reading.parts]
        return reading._replace(parts=parts)

    def _other_kind(self, kind: TagKind, text: str, spot: Spot, dialect: Dialect) -> TagKind | None:
        """Versions of one engine disagree on whether a number without a sign is a total."""
        if kind is TagKind.DELTA and text[0] not in "+-":  # DIA-NN's C(399.19402)
            return TagKind.TOTAL
        too_light = kind is TagKind.TOTAL and float(text) < self._bare(spot)  # M[16]
        return TagKind.DELTA if too_light and dialect.decimals is TagKind.DELTA else None

    def _read_as(
        self, kind: TagKind, text: str, spot: Spot, dialect: Dialect, alone: bool
    ) -> TagReading:
        if kind is TagKind.TOTAL:
            return self._total(text, spot, dialect)
        if kind is TagKind.DELTA:
            return self._delta(text, spot, dialect, alone)
        if kind is TagKind.NAME:
            parts = self._meanings.by_name(text, spot, dialect)
        elif kind is TagKind.SYMBOL:
            return TagReading([self._meanings.by_symbol(text, spot)], dialect.stacking)
        elif kind is TagKind.LOWER_CASE:
            parts = [self._meanings.by_lower_case(text, spot)]
        elif kind is TagKind.GAP:
            parts = [Part(Tag.of_mass(text), ())]
        else:
            parts = [Part(note_tag(text, self._chemistry), ())]
        return TagReading(parts, _rule_for_whole_modifications(parts, dialect))

    def _bare(self, spot: Spot) -> float:
        if spot.terminal:
            return self._chemistry.formula(_TERMINAL_GROUPS[spot.ends[0].is_n]).mono_mass
        return bare_mass(spot.letter, self._chemistry)

    def _total(self, text: str, spot: Spot, dialect: Dialect) -> TagReading:
        """A total is all that its site weighs: ``K[250]`` is GG and Lys8, ``K[242]`` GG alone."""
        shift, tolerance = float(signed_text(text)) - self._bare(spot), printed_tolerance(text)
        fixed = self._fixed.at(spot)
        label = sum(mod.mass for mod in fixed if mod.metabolic)
        parts = self._meanings.by_shift(shift - label, tolerance, spot, dialect)
        reading = TagReading(
            parts, Stacking.UNLESS_METABOLIC, [m for m in fixed if not m.metabolic]
        )
        if label and not _is_expected(parts, spot):
            unlabelled = self._meanings.by_shift(shift, tolerance, spot, dialect)
            if _is_expected(unlabelled, spot):
                reading = TagReading(unlabelled, Stacking.ONE_PER_SLOT, fixed)
        return self._with_terminus(reading, spot, dialect)

    def _delta(self, text: str, spot: Spot, dialect: Dialect, alone: bool) -> TagReading:
        parts = self._meanings.by_delta(text, spot, dialect)
        rule = _rule_for_whole_modifications(parts, dialect)
        reagents = self._reagents(spot)
        if any(part.tag.fixed and not is_isotope_label(part.tag.formula) for part in parts):
            return self._with_terminus(TagReading(parts, rule), spot, dialect)  # C[57.0215]
        if dialect.stacking is Stacking.ADDS and rule is not Stacking.ADDS:
            if reagents and alone and not any(part.source for part in parts):
                mass = sum(mod.mass for mod in reagents) + float(text)
                whole = self._meanings.assigned(mass, printed_tolerance(text), spot)
                if is_common(whole.tag, spot) and _are_common_reagents(parts, spot):
                    return TagReading(parts, Stacking.ADDS)  # K[14.0157] on propionyl is methyl
                if is_common(whole.tag, spot):  # K[-187.15] on TMT is acetyl
                    return TagReading([whole], Stacking.UNLESS_METABOLIC)
            if not dialect.shows_fixed and not any(map(_is_whole_of_a_remainder, parts)):
                return TagReading(parts, Stacking.ADDS)  # Comet's K[42.0106] on TMT weighs 271
        return self._with_terminus(TagReading(parts, rule), spot, dialect)

    def _reagents(self, spot: Spot) -> list[SearchMod]:
        return [mod for mod in self._fixed.at(spot) if is_certain(mod) and not mod.metabolic]

    def _with_terminus(self, reading: TagReading, spot: Spot, dialect: Dialect) -> TagReading:
        """Skyline's ``K[+271.2]`` is all that the first K and the N-terminus carry."""
        is_one_known_part = len(reading.parts) <= 1 and all_resolved(reading.parts)
        if is_one_known_part or not (dialect.shows_fixed and dialect.moves_tags_at(spot)):
            return reading
        included = [*self._reagents(spot), *self._reagents(spot.terminus)]
        return reading._replace(accounted_for=[*reading.accounted_for, *included])

    def combine(self, readings: Sequence[TagReading], spot: Spot, dialect: Dialect) -> SiteTags:
        """The site's tags, and the fixed modifications that they leave no room for."""
        displaced = [mod for reading in readings for mod in reading.accounted_for]
        ruled = [(part, reading.rule) for reading in readings for part in reading.parts]
        for remainder, rule in [pair for pair in ruled if pair[0].is_remainder]:
            under = self._meanings.beneath(remainder, spot)
            written = [pair for pair in ruled if pair[0].tag.fixed and pair[0].source in under]
            is_hidden = rule is Stacking.ADDS and not dialect.shows_fixed
            is_all_here = all(mod in self._fixed.at(spot) for mod in under)
            if remainder.source and (is_hidden or is_all_here):
                # MS-GF+'s K+229.163-187.152 is acetyl, and nothing else.
                whole = self._meanings.part_for(remainder.source)
                whole = whole._replace(tag=replace(whole.tag, label=remainder.tag.label))
                ruled[ruled.index((remainder, rule))] = whole, Stacking.ADDS
                ruled = [pair for pair in ruled if pair not in written]
                displaced += under

        placed: dict[Spot, list[Tag]] = {spot: []}
        for part, rule in sorted(ruled, key=lambda pair: len(_places(pair[0], spot, dialect))):
            places = _places(part, spot, dialect)
            if len(places) > 1 and self._reagents(spot.terminus):
                # Skyline's K[+43.0] shows no TMT on the terminus, so that is where carbamyl is.
                places = (spot.terminus, spot) if dialect.shows_fixed else (spot, spot.terminus)
            place = _freest(places, part.tag, placed)
            placed.setdefault(place, []).append(part.tag)
            if place != spot and not dialect.shows_fixed:  # X!Tandem's M[173] leaves TMT alone
                rule = dialect.stacking
            if not part.tag.fixed:
                displaced += self._fixed.displaced_by(part.tag, place, rule, part.sites)
        own = placed.pop(spot)
        return self._fixed.site_tags(spot, own, next(iter(placed.values()), ()), displaced)


def _rule_for_whole_modifications(parts: Sequence[Part], dialect: Dialect) -> Stacking:
    """Even where the engine adds, ``K(Acetyl)`` names all of K unless its search says otherwise."""
    if dialect.stacking is not Stacking.ADDS:
        return dialect.stacking
    if all(part.is_remainder or _was_searched_on_top(part) for part in parts):
        return Stacking.ADDS
    return Stacking.BY_CHEMISTRY


def _was_searched_on_top(part: Part) -> bool:
    adds = part.source is not None and part.source.stacking is Stacking.ADDS
    return adds and not _is_whole_of_a_remainder(part)


def _is_whole_of_a_remainder(part: Part) -> bool:
    verdict = part.tag.assignment
    return verdict is not None and verdict.mass_kind == "relative"


def _are_common_reagents(parts: Iterable[Part], spot: Spot) -> bool:
    return all(is_common(p.tag, spot) and not is_isotope_label(p.tag.formula) for p in parts)


def _is_expected(parts: Iterable[Part], spot: Spot) -> bool:
    """Whether each is the search's own, or is commonly searched here."""
    return all(part.source or is_common(part.tag, spot) for part in parts)


def _is_likelier(parts: Sequence[Part], first: Sequence[Part], text: str, spot: Spot) -> bool:
    if not parts:
        return False
    is_precise = printed_tolerance(text) < _PRECISE
    if is_precise and all_resolved(parts) and not all_resolved(first):
        return True
    return _is_expected(parts, spot) and (is_precise or not all_resolved(first))


def _places(part: Part, spot: Spot, dialect: Dialect) -> tuple[Spot, ...]:
    """Where a part written on this spot may belong, the likeliest first."""
    allowed = [site for site in part.sites if spot.allows(site)]
    at_ends = [site.terminus for site in allowed if site.terminus and not site.residue]
    if not at_ends or not dialect.moves_tags_at(spot):
        return (spot,)
    if not any(site.residue for site in allowed):
        return (spot.terminus,)
    amine_first = at_ends[0].is_n and spot.letter not in _AHEAD_OF_THE_AMINE
    is_pyro = any(site.residue and site.terminus for site in allowed)
    return (spot.terminus, spot) if amine_first and not is_pyro else (spot, spot.terminus)


def _freest(places: Sequence[Spot], tag: Tag, placed: dict[Spot, list[Tag]]) -> Spot:
    """PEAKS's ``K(+229.16)(+229.16)`` has one label on K and one on the N-terminus."""

    def crowding(place: Spot) -> tuple[bool, bool]:
        there = [other for other in placed.get(place, ()) if not other.is_weightless]
        has_reagent = any(not is_isotope_label(other.formula) for other in there)
        return any(same_modification(tag, other) for other in there), has_reagent

    return min(places, key=crowding)
