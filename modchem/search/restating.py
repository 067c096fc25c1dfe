"""Restate a search's masses under another engine's rule, so that each site weighs the same."""

from __future__ import annotations

import itertools
from dataclasses import replace

from modchem.assignment import assign, assign_formula
from modchem.chemistry import Chemistry
from modchem.chemistry.printed_mass import same_mass
from modchem.chemistry.sites import covers
from modchem.errors import Problem, fault, warning
from modchem.search.mods import SearchMod
from modchem.search.search import Search
from modchem.search.stacking import compete, displaces, displaces_under
from modchem.search.stated import Stacking
from modchem.search.tags import Tag


def restated(search: Search, rule: Stacking, engine: str) -> tuple[list[SearchMod], list[Problem]]:
    """The modifications, each with one site, as an `engine` with this `rule` must be given them.

    An error among the problems means that the engine cannot search the same peptides.
    """
    problems = search.problems()
    fixed = [search.real(mod, mod.site) for mod in search.fixed]
    for one, other in itertools.combinations(fixed, 2):
        if why := _why_not_both(one, other, rule, engine):
            problems.append(fault(f"{one}: {why}"))
    mods = list(fixed)
    seen: list[SearchMod] = []
    for mod in search.variable:
        real = search.real(mod, mod.site)
        if not any(_is_repeat(real, other) for other in seen):
            seen.append(real)
            mods.append(_variable(real, fixed, rule, engine, search.chemistry, problems))
    return mods, problems


def _is_repeat(one: SearchMod, other: SearchMod) -> bool:
    """Files repeat a modification for each tool or label channel, rounded in different ways."""
    if one.site != other.site or one.is_relative != other.is_relative:  # GG on TMT, and instead
        return False
    if one.formula and other.formula:
        return one.formula == other.formula
    return same_mass(one.mass_text, other.mass_text)


def _why_not_both(one: SearchMod, other: SearchMod, rule: Stacking, engine: str) -> str | None:
    were_summed = one.stacking is other.stacking is Stacking.ADDS
    if compete(one, other) and not were_summed:
        return f"{other.name} is fixed there too, and a site takes only one"
    takes_their_sum = rule is Stacking.ONE_PER_SLOT and one.site == other.site
    if displaces_under(rule, one, other) and not takes_their_sum:
        return f"{engine} cannot add it to the fixed {other.name}"
    return None


def _variable(
    mod: SearchMod,
    fixed: list[SearchMod],
    rule: Stacking,
    engine: str,
    chemistry: Chemistry,
    problems: list[Problem],
) -> SearchMod:
    """The variable modification that gives the same total on its site under the engine's rule."""
    kept = [other for other in fixed if not displaces(mod, other)]
    kept_by_engine = [other for other in fixed if not displaces_under(rule, mod, other)]
    plus = [other for other in kept if other not in kept_by_engine]
    minus = [other for other in kept_by_engine if other not in kept]
    for other in *plus, *minus:
        if not covers(other.site, mod.site):
            why = f"it meets {other} in some peptides only, and needs another mass there"
            problems.append(fault(f"{mod}: {why}"))
    if not (plus or minus):
        return mod

    written = replace(mod, tag=_shifted(mod, plus, minus, chemistry))
    name = (minus or plus)[0].name
    if same_mass(f"{written.mass:.3f}", "0.000"):
        problems.append(fault(f"{mod}: beside the fixed {name}, {engine} would need a mass of 0"))
    how = "adds a variable mass to" if minus else "puts a variable mass in place of"
    note = f"{mod} is written as {written.mass_text}: {engine} {how} the fixed {name}"
    if written.term and written.name != mod.name:  # propionyl and methyl are isomers of butyryl
        note += f", so it goes by the name {written.name}"
    problems.append(warning(note))
    return written


def _shifted(
    mod: SearchMod, plus: list[SearchMod], minus: list[SearchMod], chemistry: Chemistry
) -> Tag:
    mass, formula, name = mod.mass, mod.formula, mod.name
    for sign, word, others in (1, "plus", plus), (-1, "minus", minus):
        for other in others:
            mass += sign * other.mass
            formula = formula and other.formula and formula + other.formula * sign
            name += f" {word} {other.name}"
    tag = replace(mod.tag, name=name, mass=mass, formula=formula, assignment=None)
    if minus:  # a remainder is no modification, whatever it weighs
        return tag
    if formula:
        found = assign_formula(formula, mod.sites, (), chemistry)
    else:
        found = assign(mass=f"{mass:.4f}", residues=mod.sites, chemistry=chemistry)
    if found.mass_kind not in (None, "monoisotopic"):
        return tag
    name = found.unimod.name if found.unimod else name
    return replace(tag, name=name, formula=found.formula, assignment=found)
