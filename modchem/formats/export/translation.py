"""Restate a search's masses under another engine's rule, so that each site weighs the same."""

from __future__ import annotations

import dataclasses
import itertools
from collections import Counter
from collections.abc import Iterable, Iterator

from modchem.assignment import assign, assign_formula
from modchem.chemistry import Chemistry, Site
from modchem.chemistry.sites import covers, meets, spelled
from modchem.errors import ModchemError
from modchem.formats.export.job import FileMod, Job
from modchem.search.mods import SearchMod
from modchem.search.stacking import Stacking, displaces

_SAME_MASS = 0.002  # Da
_MOST_SITES = 1_000  # modified in one search


def translated(job: Job, mods: list[SearchMod], rule: Stacking) -> Iterator[SearchMod]:
    """Modifications of one site each, with the masses that mean the same under `rule`."""
    if len(mods) > _MOST_SITES:
        raise ModchemError(f"a search may modify at most {_MOST_SITES:,} sites")
    distinct = _distinct(mods)
    fixed = [mod for mod in distinct if mod.fixed]
    for one, other in itertools.combinations(fixed, 2):
        _check_both_fixed(job, one, other, rule)
    for mod in distinct:
        yield mod if mod.fixed else _restated(job, mod, fixed, rule)


def _distinct(mods: list[SearchMod]) -> list[SearchMod]:
    """Files repeat a modification for each tool or label channel, rounded in different ways."""
    kept: list[SearchMod] = []
    for mod in mods:
        if not any(_same(mod, other) for other in kept):
            kept.append(mod)
    return kept


def _same(one: SearchMod, other: SearchMod) -> bool:
    alike = abs(one.mass - other.mass) < _SAME_MASS or (
        one.formula and one.formula == other.formula
    )
    return bool(alike) and (one.sites, one.fixed) == (other.sites, other.fixed)


def _check_both_fixed(job: Job, first: SearchMod, second: SearchMod, rule: Stacking) -> None:
    if not meets(first.sites[0], second.sites[0]):
        return
    summed = first.stacking is second.stacking is Stacking.ADDS
    clash = not summed and displaces(Stacking.BY_CHEMISTRY, first, second, job.chemistry)
    if clash and displaces(Stacking.BY_CHEMISTRY, second, first, job.chemistry):
        job.refuse(first, f"{second.name} is fixed there too, and a site takes only one")
    elif rule is not Stacking.ADDS and displaces(rule, first, second, job.chemistry):
        one_mass = rule is Stacking.ONE_PER_SLOT and first.sites == second.sites
        if not one_mass:
            job.refuse(first, f"{job.engine} cannot add it to the fixed {second.name}")


def _restated(job: Job, mod: SearchMod, fixed: list[SearchMod], rule: Stacking) -> SearchMod:
    """The variable modification that gives the same total on its site under the engine's rule."""
    (site,) = mod.sites
    changes: list[tuple[int, SearchMod]] = []
    for other in (other for other in fixed if meets(site, other.sites[0])):
        meant = displaces(_own_rule(mod, other), mod, other, job.chemistry)
        sign = displaces(rule, mod, other, job.chemistry) - meant
        if sign and covers(other.sites[0], site):
            changes.append((sign, other))
        elif sign:
            job.refuse(mod, f"it meets {other} in some peptides only, and needs another mass there")
    if not changes:
        return mod
    restated = _shifted(job.chemistry, mod, changes)
    if abs(restated.mass) < _SAME_MASS:
        job.refuse(
            mod, f"beside the fixed {changes[0][1].name}, {job.engine} would need a mass of 0"
        )
    job.note(
        f"{mod} is written as {restated.mass_text}: {job.engine} "
        + ("adds a variable mass to" if changes[0][0] < 0 else "puts a variable mass in place of")
        + f" the fixed {changes[0][1].name}"
    )
    return restated


def _own_rule(mod: SearchMod, fixed: SearchMod) -> Stacking:
    """MaxQuant adds to a fixed mass, but its N-terminal acetyl takes the place of a TMT label."""
    is_terminal_label = isinstance(fixed, FileMod) and fixed.is_channel and fixed.sites[0].terminus
    if is_terminal_label and isinstance(mod, FileMod) and mod.replaces_labels:
        return Stacking.BY_CHEMISTRY
    return mod.stacking


def _shifted(
    chemistry: Chemistry, mod: SearchMod, changes: list[tuple[int, SearchMod]]
) -> SearchMod:
    mass, formula, name = mod.mass, mod.formula, mod.name
    for sign, other in changes:
        mass += sign * other.mass
        formula = formula and other.formula and formula + other.formula * sign
        name += f" {'plus' if sign > 0 else 'minus'} {other.name}"
    found = None
    if all(sign > 0 for sign, _ in changes):  # a remainder is no modification, whatever it weighs
        found = (
            assign_formula(formula, mod.sites, (), chemistry)
            if formula
            else assign(mass=f"{mass:.4f}", residues=mod.sites, chemistry=chemistry)
        )
        found = found if found.mass_kind in (None, "monoisotopic") else None
        formula = formula or (found.formula if found else None)
        name = found.unimod.name if found and found.unimod else name
    return dataclasses.replace(mod, name=name, mass=mass, formula=formula, assignment=found)


def grouped(job: Job, mods: Iterable[SearchMod], most: int | None) -> tuple[SearchMod, ...]:
    """Engines have few slots, so sites that share a mass share an entry.

    `most` is the limit on all variable modifications in a peptide, if the engine takes a limit
    for each entry too. Sites with separate limits below it stay apart: "NQ at most 2" and
    "R at most 2" allow more than "NQR at most 2".
    """
    groups: dict[object, SearchMod] = {}
    parts: Counter[tuple[object, tuple[Site, ...]]] = Counter()
    for mod in mods:
        sharing = _sharing_its_limit(mod, most)
        key = (mod.fixed, mod.name, mod.mass_text, mod.term, mod.limit, sharing)
        if sharing and key not in groups:
            parts[mod.limit, sharing] += 1
        sites = (*groups[key].sites, *mod.sites) if key in groups else mod.sites
        groups[key] = dataclasses.replace(mod, sites=tuple(dict.fromkeys(sites)))
    for mod in groups.values():
        sharing = _sharing_its_limit(mod, most)
        if parts[mod.limit, sharing] > 1 and set(mod.sites) < set(sharing):
            job.note(
                f"the limit of {mod.limit} on {spelled(sharing)} together now holds for each of "
                "their entries, because these need different masses"
            )
    return tuple(sorted(groups.values(), key=lambda mod: not mod.fixed))


def _sharing_its_limit(mod: SearchMod, most: int | None) -> tuple[Site, ...]:
    """No sites, unless its own limit can ever hold a peptide back."""
    if not (isinstance(mod, FileMod) and mod.limit and most and mod.limit < most):
        return ()
    is_one_end = all(site.terminus for site in mod.limit_sites)
    return () if is_one_end else mod.limit_sites
