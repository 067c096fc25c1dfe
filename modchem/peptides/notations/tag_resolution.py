"""What a tag in an engine's string stands for: first by the search's own list, then by `assign`."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from modchem.assignment import assign
from modchem.chemistry import Chemistry, Site
from modchem.errors import ModchemError
from modchem.limits import MAX_LABEL_LENGTH
from modchem.peptides.declared import Option
from modchem.peptides.fixed import FixedModifications, configured_tag, same_modification
from modchem.peptides.notations.dialects import (
    CUSTOMARY_LOWER_CASE,
    CUSTOMARY_ON_N_TERMINUS,
    Dialect,
    Meaning,
)
from modchem.peptides.residues import bare_mass
from modchem.peptides.spots import Spot
from modchem.peptides.structure import Tag, signed_text
from modchem.peptides.tags import assigned_tag, note_tag
from modchem.peptides.verdicts import (
    could_be_common,
    is_common,
    printed_tolerance,
    rounding_tolerance,
    tag_for_mass,
    tag_for_name,
    usual_sites,
)

_TERMINAL_GROUPS = {True: "H", False: "O H"}  # by whether it is the N-terminus
_LABEL = "Label:"  # opens the titles of Unimod's isotope labels, which replace no reagent
_AHEAD_OF_THE_AMINE = "KC"  # side chains that a reagent takes no later than the N-terminus


class Found(NamedTuple):
    """`moves` ranks its possible places: True is the terminus, False the residue as written."""

    tag: Tag
    moves: tuple[bool, ...] = ()


class Identifier:
    def __init__(self, declared: Sequence[Option], fixed: FixedModifications, chemistry: Chemistry):
        self._declared, self._fixed, self._chemistry = declared, fixed, chemistry
        self._options = [*declared, *fixed.options]

    def identify(
        self, meaning: Meaning, text: str, spot: Spot, dialect: Dialect, alone: bool
    ) -> list[Found]:
        """No tags means that the text states the unmodified mass. `alone`: its site's only tag."""
        if len(text) > MAX_LABEL_LENGTH:
            raise ModchemError(
                f"the tag is longer than the limit of {MAX_LABEL_LENGTH:,} characters"
            )
        options = self._meant(meaning, text, spot, dialect)
        other = None if _resolved(options) else self._other_meaning(meaning, text, spot, dialect)
        if other and _all_common(instead := self._meant(other, text, spot, dialect), spot):
            meaning, options = other, instead
        if dialect.adds_to_fixed and meaning in (Meaning.DELTA, Meaning.SYMBOL):
            options = self._with_fixed(options, text, spot, alone)
        return [
            Found(
                replace(option.tag, label=text),
                _moves(option.sites, spot) if _movable(spot, dialect) else (),
            )
            for option in options
        ]

    def _meant(self, meaning: Meaning, text: str, spot: Spot, dialect: Dialect) -> list[Option]:
        if meaning is Meaning.DELTA:
            return self._by_delta(text, spot, dialect)
        if meaning is Meaning.TOTAL:
            return self._by_total(text, spot, dialect)
        if meaning is Meaning.NAME:
            return self._by_name(text, spot, dialect)
        if meaning is Meaning.SYMBOL:
            return [self._by_symbol(text, spot)]
        if meaning is Meaning.LOWER_CASE:
            return [self._by_lower_case(text, spot)]
        tag = Tag.of_mass(text) if meaning is Meaning.GAP else note_tag(text, self._chemistry)
        return [Option(tag, tag.mass, ())]

    def _other_meaning(
        self, meaning: Meaning, text: str, spot: Spot, dialect: Dialect
    ) -> Meaning | None:
        """Where only a decimal point tells totals from deltas, some versions print otherwise."""
        if (dialect.integers, dialect.decimals) != (Meaning.TOTAL, Meaning.DELTA):
            return None
        if meaning is Meaning.DELTA and text[0] not in "+-":
            return Meaning.TOTAL
        if meaning is Meaning.TOTAL and float(text) < self._bare(spot):
            return Meaning.DELTA
        return None

    def _with_fixed(
        self, options: list[Option], text: str, spot: Spot, alone: bool
    ) -> list[Option]:
        """Put back the fixed modification that the engine left out, where it plainly did."""
        under = [_option(r.tag) for r in self._fixed.at(spot) if r.is_certain and not r.metabolic]
        if not under or any(option.includes_fixed or option.tag.fixed for option in options):
            return options
        declared = [option.tag for option in self._declared]
        if all(option.tag in declared for option in options):
            return under + options
        is_label = all(option.tag.name.startswith(_LABEL) for option in options)
        if alone:
            mass = sum(option.tag.mass for option in under) + float(text)
            whole = self._assigned(mass, printed_tolerance(text), spot)
            if is_common(whole.tag, spot):
                return under + options if _all_common(options, spot) and not is_label else [whole]
        return under + options if is_label else options

    def _bare(self, spot: Spot) -> float:
        """Metabolic labels are part of a total, and are put on later with the fixed ones."""
        if spot.terminal:
            bare = self._chemistry.formula(_TERMINAL_GROUPS[spot.ends[0].is_n]).mono_mass
        else:
            bare = bare_mass(spot.letter, self._chemistry)
        return bare + sum(rule.tag.mass for rule in self._fixed.at(spot) if rule.metabolic)

    def _by_total(self, text: str, spot: Spot, dialect: Dialect) -> list[Option]:
        delta, tolerance = float(signed_text(text)) - self._bare(spot), printed_tolerance(text)
        if abs(delta) <= tolerance:
            return []
        if searched := self._searched(f"{delta:+.6f}", tolerance, spot):
            return searched
        return self._or_parts(self._assigned(delta, tolerance, spot), tolerance, spot, dialect)

    def _by_delta(self, text: str, spot: Spot, dialect: Dialect) -> list[Option]:
        number, tolerance = signed_text(text), printed_tolerance(text)
        if searched := self._searched(number, tolerance, spot):
            return searched
        if dialect.rounds:
            sharper = rounding_tolerance(text)
            rounded = _option(tag_for_mass(number, spot, self._chemistry, sharper))
            if _resolved(options := self._or_parts(rounded, sharper, spot, dialect)):
                return options
        found = _option(tag_for_mass(number, spot, self._chemistry))
        if not found.tag.resolved and (names := dialect.names_for(text)):
            return self._named(names, spot)
        return [found] if dialect.rounds else self._or_parts(found, tolerance, spot, dialect)

    def _searched(self, text: str, tolerance: float, spot: Spot) -> list[Option]:
        """What the search's own and the fixed modifications make of a mass, if anything."""
        fitting = [option for option in self._options if option.fits(spot)]
        mass = float(text)
        explanations = [[option] for option in fitting if option.weighs(mass, tolerance)]
        explanations = explanations or _sums(fitting, mass, tolerance)
        distinct = {_composition(explanation) for explanation in explanations}
        if len(distinct) == 1:
            sites = tuple(site for found in explanations for site in found[0].sites)
            single = len(explanations[0]) == 1
            return [explanations[0][0]._replace(sites=sites)] if single else explanations[0]
        return [_option(Tag.of_mass(text))] if distinct else []

    def _assigned(self, mass: float, tolerance: float, spot: Spot) -> Option:
        return _option(tag_for_mass(f"{mass:+.6f}", spot, self._chemistry, tolerance))

    def _or_parts(
        self, whole: Option, tolerance: float, spot: Spot, dialect: Dialect
    ) -> list[Option]:
        """A mass that fits no one modification may be a common one on top of an expected one."""
        if whole.tag.resolved or could_be_common(whole.tag, spot):
            return [whole]
        sums = []
        for under in self._expected(whole.stated, tolerance, spot, dialect):
            rest = self._assigned(whole.stated - under.tag.mass, tolerance, spot)
            sums += [[under, rest]] if is_common(rest.tag, spot) else []
        return sums[0] if len(set(map(_composition, sums))) == 1 else [whole]

    def _expected(
        self, mass: float, tolerance: float, spot: Spot, dialect: Dialect
    ) -> Iterator[Option]:
        """What a number may include: its site's fixed modification, or its terminus's."""
        rules = self._fixed.at(spot)
        if _movable(spot, dialect) and spot.ends[0].is_n:
            terminus = Spot(spot.letter, True, spot.ends[:1])
            rules = rules + self._fixed.at(terminus)
            yield from self._named([CUSTOMARY_ON_N_TERMINUS], terminus)
            half = self._assigned(mass / 2, tolerance / 2, terminus)  # a label on both amines
            yield from [half] if is_common(half.tag, terminus) and spot.letter == "K" else []
        yield from (Option(r.tag, r.tag.mass, (r.site,)) for r in rules if not r.metabolic)

    def _by_name(self, text: str, spot: Spot, dialect: Dialect) -> list[Option]:
        fitting = [option for option in self._declared if option.fits(spot)]
        if found := [o for o in fitting if o.tag.label.casefold() == text.casefold()]:
            return found[:1]
        if dialect.initials and len(text) == dialect.initials:
            found = [o for o in fitting if o.tag.label.lower().startswith(text) and not o.tag.fixed]
        if found:
            return [_only(found, f"{text!r} on {spot}")]
        return self._named(dialect.names_for(text) or [text], spot)

    def _named(self, names: Iterable[str], spot: Spot) -> list[Option]:
        return [_option(tag_for_name(name, spot, self._chemistry)) for name in names]

    def _by_symbol(self, symbol: str, spot: Spot) -> Option:
        found = [o for o in self._declared if o.symbol == symbol and o.fits(spot)]
        if not found:
            raise ModchemError(
                f"only the search's own modifications can say what {symbol!r} on {spot} means, "
                + ("and they do not" if self._declared else "so pass them: ptms=, or --from")
            )
        return _only(found, f"{symbol!r} on {spot}")

    def _by_lower_case(self, letter: str, spot: Spot) -> Option:
        """The search's modification of the residue, else the configuration's, else custom's."""
        found = _on_residue((o for o in self._declared if not o.tag.fixed), spot)
        if not found:
            found = _on_residue(self._configured(spot), spot)
            customary = self._customary(spot)
            agreed = [o for o in found if customary and same_modification(o.tag, customary[0].tag)]
            found = agreed or found or customary
        if not found:
            raise ModchemError(
                f"no variable modification of {spot} is known to explain {letter!r}; "
                "pass the search's own: ptms=, or --from"
            )
        return _only(found, repr(letter))

    def _configured(self, spot: Spot) -> Iterable[Option]:
        for mod in self._chemistry.modifications.values():
            for entry in mod.sites if mod.type in ("variable", "any") and not mod.hidden else ():
                if entry.formula and spot.allows(entry.site):
                    tag = configured_tag(mod, entry.formula, entry.site, self._chemistry)
                    yield Option(tag, tag.mass, (entry.site,))

    def _customary(self, spot: Spot) -> list[Option]:
        if spot.letter not in CUSTOMARY_LOWER_CASE:
            return []
        verdict = assign(CUSTOMARY_LOWER_CASE[spot.letter], chemistry=self._chemistry)
        tag = assigned_tag(verdict, self._chemistry)
        return _on_residue([_option(tag)] if tag else [], spot)


def _option(tag: Tag) -> Option:
    return Option(tag, tag.mass, usual_sites(tag))


def _resolved(options: Iterable[Option]) -> bool:
    return all(option.tag.resolved for option in options)


def _all_common(options: Sequence[Option], spot: Spot) -> bool:
    return bool(options) and all(is_common(option.tag, spot) for option in options)


def _movable(spot: Spot, dialect: Dialect) -> bool:
    return dialect.termini_on_residues and bool(spot.ends) and not spot.terminal


def _on_residue(options: Iterable[Option], spot: Spot) -> list[Option]:
    return [o for o in options if any(site.residue and spot.allows(site) for site in o.sites)]


def _only(options: Sequence[Option], what: str) -> Option:
    if all(same_modification(options[0].tag, other.tag) for other in options):
        return options[0]
    names = " or ".join(dict.fromkeys(option.tag.name for option in options))
    raise ModchemError(f"{what} could be {names}; pass just the one that was searched as ptms")


def _sums(options: Sequence[Option], mass: float, tolerance: float) -> list[list[Option]]:
    """One number for a fixed or terminal modification and another on top of it."""
    return [
        [other] if other.includes_fixed else [one, other]
        for one, other in itertools.product(options, repeat=2)
        if abs(one.stated + other.stated - mass) <= tolerance and _stacks(one, other)
    ]


def _stacks(one: Option, other: Option) -> bool:
    terminal = any(site.terminus for site in one.sites)
    return terminal or (one.tag.fixed and one.tag != other.tag)


def _composition(explanation: Sequence[Option]) -> frozenset[object]:
    return frozenset(option.tag.formula or round(option.tag.mass, 3) for option in explanation)


def _moves(sites: Iterable[Site], spot: Spot) -> tuple[bool, ...]:
    allowed = [site for site in sites if spot.allows(site)]
    at_ends = [site.terminus for site in allowed if site.terminus and not site.residue]
    if not at_ends:
        return ()
    if not any(site.residue for site in allowed):
        return (True,)
    amine_first = at_ends[0].is_n and spot.letter not in _AHEAD_OF_THE_AMINE
    pyro = any(site.residue and site.terminus for site in allowed)
    return (True, False) if amine_first and not pyro else (False, True)
