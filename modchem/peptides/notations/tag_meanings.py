"""What one tag in an engine's string stands for: first by the search's list, then by `assign`."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from modchem.assignment import assign
from modchem.chemistry import Chemistry, Site
from modchem.chemistry.printed_mass import printed_tolerance
from modchem.errors import ModchemError
from modchem.peptides.declared import tag_of
from modchem.peptides.fixed import FixedModifications
from modchem.peptides.notations.dialects import (
    CHANNEL_SUFFIX,
    CUSTOMARY_LOWER_CASE,
    CUSTOMARY_ON_N_TERMINUS,
    Dialect,
)
from modchem.search.atoms import is_isotope_label
from modchem.search.identify import (
    could_be_common,
    is_common,
    tag_for_mass,
    tag_for_name,
    usual_sites,
)
from modchem.search.mods import SearchMod
from modchem.search.specs import configured_mods
from modchem.search.spots import Spot
from modchem.search.stacking import beneath
from modchem.search.tags import Tag, assigned_tag, formula_tag, same_modification, signed_text

_EXACT = 1e-5  # Da


class Part(NamedTuple):
    """One modification that a tag holds. ``M[+58.0]`` has two parts, acetyl and oxidation."""

    tag: Tag
    sites: tuple[Site, ...]  # where it is known to go
    source: SearchMod | None = None  # if it is one of the search's own
    is_remainder: bool = False  # `tag` is `source` less the fixed modifications under it

    @classmethod
    def of(cls, tag: Tag) -> Part:
        return cls(tag, usual_sites(tag))


class TagMeanings:
    """Finds the parts of a tag, for one search."""

    def __init__(self, declared: Sequence[SearchMod], fixed: FixedModifications, chem: Chemistry):
        self._fixed, self._chemistry = fixed, chem
        self._declared = [self.part_for(mod) for mod in declared]
        self._variable = [part for part in self._declared if not part.tag.fixed]
        self._variable += map(self.part_for, fixed.relabelled.values())

    def part_for(self, mod: SearchMod) -> Part:
        return Part(tag_of(mod, self._chemistry), mod.sites, mod)

    def _as_searched(self, part: Part, spot: Spot) -> Part:
        """What the search itself put on: with fixed TMT on K, Comet's acetyl is -187.15."""
        mod = part.source
        if not (mod and mod.stated and mod.assignment and mod.assignment.mass_kind == "relative"):
            return part
        under = self.beneath(part, spot)
        formula = mod.formula
        for fixed in under:
            formula = formula - fixed.formula if formula and fixed.formula else None
        name = " minus ".join([part.tag.name, *(fixed.name for fixed in under)])
        tag = formula_tag(formula, self._chemistry, name) if formula else Tag.of_mass(mod.stated)
        return Part(replace(tag, label=part.tag.label), part.sites, mod, is_remainder=True)

    def beneath(self, part: Part, spot: Spot) -> list[SearchMod]:
        """The fixed reagents on the site that the part has here."""
        site = next(filter(spot.allows, part.sites), spot.site)
        return beneath(site, self._fixed.mods)

    def by_delta(self, text: str, spot: Spot, dialect: Dialect) -> list[Part]:
        """For a mass to add, as it was printed."""
        number, tolerance = signed_text(text), printed_tolerance(text)
        fixed = self._includable(spot, dialect)
        if searched := self._searched(number, tolerance, spot, dialect, fixed):
            return searched
        expected = fixed if dialect.shows_fixed else []
        if dialect.rounds:
            sharper = printed_tolerance(text, rounded=True)
            rounded = Part.of(tag_for_mass(number, spot, self._chemistry, sharper))
            parts = self._or_sum(rounded, float(number), sharper, spot, dialect, expected)
            if all_resolved(parts) or any(part.tag.fixed for part in parts):
                return parts
        whole = Part.of(tag_for_mass(number, spot, self._chemistry))
        if not whole.tag.resolved and (names := dialect.names_for(text)):
            return self._named(names, spot)
        if dialect.rounds:  # sums were tried above, and a wider window would fit some by chance
            return [whole]
        return self._or_sum(whole, float(number), tolerance, spot, dialect, expected)

    def by_shift(self, mass: float, tolerance: float, spot: Spot, dialect: Dialect) -> list[Part]:
        """For what is left of a total without its residue and label. No parts means nothing."""
        if abs(mass) <= tolerance:
            return []
        reagents = [mod for mod in self._includable(spot, dialect) if not mod.metabolic]
        if searched := self._searched(f"{mass:+.6f}", tolerance, spot, dialect, reagents):
            return searched
        if not dialect.shows_fixed:  # then nothing suggests that it holds the terminus's
            reagents = [mod for mod in reagents if mod in self._fixed.at(spot)]
        whole = self.assigned(mass, tolerance, spot)
        return self._or_sum(whole, mass, tolerance, spot, dialect, reagents)

    def assigned(self, mass: float, tolerance: float, spot: Spot) -> Part:
        return Part.of(tag_for_mass(f"{mass:+.6f}", spot, self._chemistry, tolerance))

    def _searched(
        self,
        text: str,
        tolerance: float,
        spot: Spot,
        dialect: Dialect,
        includable: Sequence[SearchMod],
    ) -> list[Part]:
        """The fewest of the search's modifications that make up a mass, if any do."""
        mass = float(text)
        fitting = [
            [*fixed, *variable]
            for fixed in self._fixed_sets(includable)
            for variable in self._variable_sets(spot)
            if (fixed or variable) and _weigh([*fixed, *variable], mass, tolerance)
        ]
        if not fitting:
            return []
        if dialect.shows_fixed and _of_terminus(includable, spot):
            # The number holds the terminus's fixed modification, or what took its place.
            at_end = {_composition(parts) for parts in fitting if _may_take_terminus(parts)}
            fitting = [parts for parts in fitting if _composition(parts) in at_end] or fitting
        fewest = min(map(len, fitting))
        fitting = [parts for parts in fitting if len(parts) == fewest]
        if len(set(map(_composition, fitting))) > 1:  # +42.0, where both acetyl and trimethyl were
            return [Part.of(Tag.of_mass(text))]
        if fewest > 1:
            return max(fitting, key=_places_taken)
        return [fitting[0][0]._replace(sites=tuple(s for (part,) in fitting for s in part.sites))]

    def _includable(self, spot: Spot, dialect: Dialect) -> list[SearchMod]:
        """The fixed modifications that a number here may include, the terminus's first."""
        beside = self._fixed.at(spot.terminus) if spot.ends and not spot.terminal else []
        shown_here = [mod for mod in beside if dialect.termini_on_residues or mod.sites[0].residue]
        return [*shown_here, *self._fixed.at(spot)]

    def _fixed_sets(self, mods: Sequence[SearchMod]) -> Iterator[tuple[Part, ...]]:
        """Each choice among them, starting with none."""
        parts = list(map(self.part_for, mods))
        for count in range(len(parts) + 1):
            for chosen in itertools.combinations(parts, count):
                if len({(part.tag, _is_terminal(part)) for part in chosen}) == count:
                    yield chosen

    def _variable_sets(self, spot: Spot) -> Iterator[tuple[Part, ...]]:
        """None, one, or at an end of the peptide one for the terminus and one for the residue."""
        fitting = _fitting(self._variable, spot)
        searched = (self._as_searched(part, spot) for part in fitting)
        fitting += [part for part in searched if part.is_remainder]
        yield ()
        yield from zip(fitting)
        for first, second in itertools.product(fitting, repeat=2) if spot.ends else ():
            at_end = tuple(site for site in first.sites if site.terminus)
            beside = tuple(site for site in second.sites if site.residue)
            if at_end and spot.allows_any(at_end) and beside and spot.allows_any(beside):
                yield first._replace(sites=at_end), second._replace(sites=beside)

    def _or_sum(
        self,
        whole: Part,
        mass: float,
        tolerance: float,
        spot: Spot,
        dialect: Dialect,
        includable: Sequence[SearchMod],
    ) -> list[Part]:
        """A mass that is no common modification may be a common one on top of expected ones."""
        # With fixed dimethyl on the N-terminus, Skyline's K[+70.0] is that and acetyl, not butyryl.
        hides_one = _of_terminus(includable, spot) and not is_common(whole.tag, spot.terminus)
        if is_common(whole.tag, spot) and not hides_one:
            return [whole]
        groups = [filter(None, self._fixed_sets(includable))]
        if not (whole.tag.resolved or could_be_common(whole.tag, spot)):
            groups.append(filter(None, self._customary_on_terminus(mass, tolerance, spot, dialect)))
        for expected in groups:
            sums = []
            for under in expected:
                rest = self.assigned(mass - sum(part.tag.mass for part in under), tolerance, spot)
                if is_common(rest.tag, spot):
                    sums.append([*under, rest])
                elif under[0].tag.fixed and could_be_common(rest.tag, spot):
                    sums.append([*under, self._beside_fixed(rest, under[0], tolerance, spot)])
            fullest = [parts for parts in sums if len(parts) == max(map(len, sums))]
            if len(set(map(_composition, fullest))) == 1:
                return fullest[0]
        return [whole]

    def _beside_fixed(self, rest: Part, fixed: Part, tolerance: float, spot: Spot) -> Part:
        """A first K has two amines. Beside one's label, the other has it too, or else acetyl."""
        is_first_lysine = spot.letter == "K" and spot.ends and spot.ends[0].is_n
        if is_first_lysine and not is_isotope_label(fixed.tag.formula):
            again = self.assigned(fixed.tag.mass, _EXACT, spot)
            for part in again, *self._named([CUSTOMARY_ON_N_TERMINUS], spot):
                if _weigh([part], rest.tag.mass, tolerance):
                    return part
        return rest

    def _customary_on_terminus(
        self, mass: float, tolerance: float, spot: Spot, dialect: Dialect
    ) -> Iterator[tuple[Part, ...]]:
        """What a first residue's number often includes: acetyl, or on K the same label again."""
        if dialect.moves_tags_at(spot) and spot.ends[0].is_n:
            found = self._named([CUSTOMARY_ON_N_TERMINUS], spot.terminus)
            half = self.assigned(mass / 2, tolerance / 2, spot.terminus)
            if spot.letter == "K" and is_common(half.tag, spot.terminus):
                found.append(half)
            yield from ((part._replace(sites=(Site(None, spot.ends[0]),)),) for part in found)

    def by_name(self, text: str, spot: Spot, dialect: Dialect) -> list[Part]:
        fitting = _fitting(self._declared, spot)
        if found := [part for part in fitting if part.tag.label.casefold() == text.casefold()]:
            return [self._as_searched(found[0], spot)]
        if len(text) == dialect.initials:  # MaxQuant's (ox)
            found = [p for p in fitting if p.tag.label.lower().startswith(text) and not p.tag.fixed]
        if found:
            return [self._as_searched(_only(found, f"{text!r} on {spot}"), spot)]
        if dialect.own_channels and re.search(CHANNEL_SUFFIX, text) and not dialect.names_for(text):
            raise ModchemError(
                f'"{text}" is a channel whose mass only the search defines, so it is unknown here'
            )
        return self._named(dialect.names_for(text) or [text], spot)

    def _named(self, names: Iterable[str], spot: Spot) -> list[Part]:
        return [Part.of(tag_for_name(name, spot, self._chemistry)) for name in names]

    def by_symbol(self, symbol: str, spot: Spot) -> Part:
        found = [
            p for p in _fitting(self._declared, spot) if p.source and p.source.symbol == symbol
        ]
        if not found:
            raise ModchemError(
                f"only the search's own modifications can say what {symbol!r} on {spot} means, "
                + ("and they do not" if self._declared else "so pass them: ptms=, or --from")
            )
        return self._as_searched(_only(found, f"{symbol!r} on {spot}"), spot)

    def by_lower_case(self, letter: str, spot: Spot) -> Part:
        """The search's modification of the residue, else the configuration's, else custom's."""
        found = _on_residue((part for part in self._declared if not part.tag.fixed), spot)
        if not found:
            found = _on_residue(self._configured(spot), spot)
            customary = self._customary(spot)
            agreed = [p for p in found if customary and same_modification(p.tag, customary[0].tag)]
            found = agreed or found or customary
        if not found:
            raise ModchemError(
                f"no variable modification of {spot} is known to explain {letter!r}; "
                "pass the search's own: ptms=, or --from"
            )
        return _only(found, repr(letter))

    def _configured(self, spot: Spot) -> Iterator[Part]:
        for defined in self._chemistry.modifications.values():
            here = [e.site for e in defined.sites if e.formula and spot.allows(e.site)]
            if here and defined.type in ("variable", "any") and not defined.hidden:
                mods = configured_mods(
                    defined, self._chemistry, fixed=False, residues={}, sites=here
                )
                yield from map(self.part_for, mods)

    def _customary(self, spot: Spot) -> list[Part]:
        if spot.letter not in CUSTOMARY_LOWER_CASE:
            return []
        verdict = assign(CUSTOMARY_LOWER_CASE[spot.letter], chemistry=self._chemistry)
        tag = assigned_tag(verdict, self._chemistry)
        return _on_residue([Part.of(tag)] if tag else [], spot)


def all_resolved(parts: Iterable[Part]) -> bool:
    return all(part.tag.resolved for part in parts)


def _of_terminus(fixed: Iterable[SearchMod], spot: Spot) -> bool:
    """Whether one of a residue's `fixed` modifications is that of the terminus beside it."""
    return not spot.terminal and any(mod.sites[0].terminus for mod in fixed)


def _fitting(parts: Iterable[Part], spot: Spot) -> list[Part]:
    """A modification that names no site may be anywhere."""
    return [part for part in parts if not part.sites or spot.allows_any(part.sites)]


def _on_residue(parts: Iterable[Part], spot: Spot) -> list[Part]:
    return [p for p in parts if any(site.residue and spot.allows(site) for site in p.sites)]


def _only(parts: Sequence[Part], what: str) -> Part:
    if all(same_modification(parts[0].tag, other.tag) for other in parts):
        return parts[0]
    names = " or ".join(dict.fromkeys(part.tag.name for part in parts))
    raise ModchemError(f"{what} could be {names}; pass just the one that was searched as ptms")


def _weigh(parts: Sequence[Part], mass: float, tolerance: float) -> bool:
    """Whether they add up to `mass`, exactly or with the numbers that the search stated."""
    exact = sum(part.tag.mass for part in parts)
    return min(abs(exact - mass), abs(sum(map(_stated, parts)) - mass)) <= tolerance


def _stated(part: Part) -> float:
    mod = part.source
    if mod is None or mod.stated is None:
        return part.tag.mass
    is_relative = mod.assignment is not None and mod.assignment.mass_kind == "relative"
    return mod.stated if part.is_remainder == is_relative else part.tag.mass


def _composition(parts: Sequence[Part]) -> frozenset[object]:
    return frozenset(part.tag.formula or round(part.tag.mass, 3) for part in parts)


def _is_terminal(part: Part) -> bool:
    return all(site.terminus for site in part.sites)


def _may_take_terminus(parts: Iterable[Part]) -> bool:
    return any(site.terminus for part in parts for site in part.sites)


def _places_taken(parts: Sequence[Part]) -> int:
    """TMT and acetyl on a first K are more likely one on each amine than both on one."""
    return len(set(map(_is_terminal, parts)))
