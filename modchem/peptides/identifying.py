"""What a tag in an engine's string stands for: first by the search's own list, then by `assign`."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from modchem.assignment import assign
from modchem.chemistry import Chemistry, Site
from modchem.errors import ModchemError
from modchem.limits import MAX_LABEL_LENGTH
from modchem.peptides.declared import Option
from modchem.peptides.dialects import CUSTOMARY_LOWER_CASE, Dialect, Meaning
from modchem.peptides.fixed import FixedModifications, configured_tag, same_modification
from modchem.peptides.residues import bare_mass
from modchem.peptides.spots import Spot
from modchem.peptides.structure import Tag, signed_text
from modchem.peptides.tags import assigned_tag, note_tag
from modchem.peptides.verdicts import printed_tolerance, tag_for_mass, tag_for_name, usual_sites

_TERMINAL_GROUPS = {True: "H", False: "O H"}  # by whether it is the N-terminus
_AHEAD_OF_THE_AMINE = "KC"  # side chains that a reagent takes no later than the N-terminus


class Found(NamedTuple):
    """`moves` ranks its possible places: True is the terminus, False the residue as written."""

    tag: Tag
    moves: tuple[bool, ...] = ()


class Identifier:
    def __init__(self, declared: Sequence[Option], fixed: FixedModifications, chemistry: Chemistry):
        self._declared, self._fixed, self._chemistry = declared, fixed, chemistry
        self._options = [*declared, *fixed.options]

    def identify(self, meaning: Meaning, text: str, spot: Spot, dialect: Dialect) -> list[Found]:
        """No tags means that the text states the unmodified mass."""
        if len(text) > MAX_LABEL_LENGTH:
            raise ModchemError(
                f"the tag is longer than the limit of {MAX_LABEL_LENGTH:,} characters"
            )
        options = self._meant(meaning, text, spot)
        if dialect.adds_to_fixed and meaning in (Meaning.DELTA, Meaning.SYMBOL):
            options = self._underneath(options, spot) + options
        movable = dialect.termini_on_residues and spot.ends and not spot.terminal
        return [
            Found(replace(option.tag, label=text), _moves(option.sites, spot) if movable else ())
            for option in options
        ]

    def _meant(self, meaning: Meaning, text: str, spot: Spot) -> list[Option]:
        if meaning is Meaning.DELTA:
            return self._by_mass(signed_text(text), printed_tolerance(text), spot)
        if meaning is Meaning.TOTAL:
            return self._by_total(text, spot)
        if meaning is Meaning.NAME:
            return [self._by_name(text, spot)]
        if meaning is Meaning.SYMBOL:
            return [self._by_symbol(text, spot)]
        if meaning is Meaning.LOWER_CASE:
            return [self._by_lower_case(text, spot)]
        tag = Tag.of_mass(text) if meaning is Meaning.GAP else note_tag(text, self._chemistry)
        return [Option(tag, tag.mass, ())]

    def _underneath(self, options: list[Option], spot: Spot) -> list[Option]:
        if any(option.includes_fixed or option.tag.fixed for option in options):
            return []
        rules = [rule for rule in self._fixed.at(spot) if rule.declared and rule.is_certain]
        return [Option(rule.tag, rule.tag.mass, (rule.site,)) for rule in rules]

    def _by_total(self, text: str, spot: Spot) -> list[Option]:
        if spot.terminal:
            bare = self._chemistry.formula(_TERMINAL_GROUPS[spot.ends[0].is_n]).mono_mass
        else:
            bare = bare_mass(spot.letter, self._chemistry)
        # Metabolic labels are part of the total, and are put on later with the fixed ones.
        bare += sum(rule.tag.mass for rule in self._fixed.at(spot) if rule.metabolic)
        delta, tolerance = float(signed_text(text)) - bare, printed_tolerance(text)
        if abs(delta) <= tolerance:
            return []
        return self._by_mass(f"{delta:+.6f}", tolerance, spot, is_total=True)

    def _by_mass(
        self, text: str, tolerance: float, spot: Spot, is_total: bool = False
    ) -> list[Option]:
        fitting = [option for option in self._options if option.fits(spot)]
        mass = float(text)
        explanations = [[option] for option in fitting if option.weighs(mass, tolerance)]
        explanations = explanations or _sums(fitting, mass, tolerance)
        distinct = {_composition(explanation) for explanation in explanations}
        if len(distinct) == 1:
            sites = tuple(site for found in explanations for site in found[0].sites)
            single = len(explanations[0]) == 1
            return [explanations[0][0]._replace(sites=sites)] if single else explanations[0]
        if distinct:  # the search itself had several of this mass
            return [Option(Tag.of_mass(text), mass, ())]
        tag = tag_for_mass(text, spot, self._chemistry, tolerance if is_total else None)
        return [Option(tag, mass, usual_sites(tag))]

    def _by_name(self, text: str, spot: Spot) -> Option:
        for option in self._declared:
            if option.tag.label.casefold() == text.casefold() and option.fits(spot):
                return option
        tag = tag_for_name(text, spot, self._chemistry)
        return Option(tag, tag.mass, usual_sites(tag))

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
        options = [Option(tag, tag.mass, usual_sites(tag))] if tag else []
        return _on_residue(options, spot)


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
