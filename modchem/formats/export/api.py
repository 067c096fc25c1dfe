"""Write one set of modifications for any search engine, keeping its meaning."""

from __future__ import annotations

import dataclasses
import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from modchem.assignment import Overrides, assign, assign_formula
from modchem.chemistry import Chemistry, chosen_chemistry
from modchem.chemistry.sites import covers, meets
from modchem.errors import ModchemError
from modchem.files.inputs import FilePath, place_in
from modchem.formats import registry
from modchem.formats.export.job import USUAL_MAX_VARIABLE, Job, Plan
from modchem.formats.export.selection import Selection, by_name, from_reading
from modchem.formats.model import Limits, Origin
from modchem.formats.scanner import loaded, read_searches
from modchem.formats.source import Source
from modchem.searchmods.model import SearchMod
from modchem.searchmods.stacking import Stacking, displaces

_SAME_MASS = 0.002  # Da
_MOST_SHOWN = 12  # refusals
_MOST_SITES = 1_000  # modified in one search


@dataclass(frozen=True)
class Exported:
    """The settings to paste, and `notes` on whatever they do not carry over exactly."""

    text: str
    notes: tuple[str, ...]

    def __str__(self) -> str:
        return self.text


def export(
    to: str,
    *,
    fixed: Iterable[str] = (),
    variable: Iterable[str] = (),
    source: FilePath | None = None,
    implicit: bool = True,
    max_variable: int | None = None,
    chemistry: Chemistry | None = None,
    overrides: Overrides | FilePath | None = None,
) -> Exported:
    """An engine's settings for modifications that are named, read from `source`, or both.

    A name is a configuration id or a label, and either, or a mass, may be followed by
    ``@sites``. `implicit` includes the source engine's unstated defaults.
    `max_variable` limits the variable modifications in one peptide. What the engine
    cannot express raises `ModchemError`.

    >>> print(export("mascot", fixed=["TMT6plex@K"], variable=["15.9949@M"]), end="")
    MODS=TMT6plex (K)
    IT_MODS=Oxidation (M)
    """
    target = registry.named(to, writing=True)
    if max_variable is not None and (not isinstance(max_variable, int) or max_variable < 1):
        raise ModchemError("the limit on variable modifications must be 1 or more")
    job = Job(target.title, chosen_chemistry(chemistry), loaded(overrides))
    read = _from_file(job, source, implicit) if source is not None else [Selection()]
    if source is not None and max_variable is None:
        _check_limits(job, read, target)
    named = list(by_name(job, _listed(fixed), _listed(variable)))
    plans = (
        Plan(
            _grouped(_translated(job, [*base.mods, *added.mods], target.stacking)),
            ", ".join(filter(None, (base.name, added.name))),
            max_variable or base.max_variable,
        )
        for base, added in itertools.product(read, named)
    )
    job.plans = list(dict.fromkeys(plans))
    if len(job.plans) > 1:
        names = "; ".join(filter(None, (plan.name for plan in job.plans[:_MOST_SHOWN])))
        listed = f" ({names}{'; ...' * (len(job.plans) > _MOST_SHOWN)})" if names else ""
        job.note(f"these are {len(job.plans)} separate searches{listed}; use one block in each")
    for plan in job.plans:
        job.note_limits(plan, target.limits)
    text = target.write(job)
    if job.refusals:
        raise _refusal(job, source)
    return Exported(text, tuple(dict.fromkeys(job.notes)))


def _listed(names: Iterable[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def _from_file(job: Job, source: FilePath, implicit: bool) -> list[Selection]:
    readings = read_searches(Source(source, job.chemistry, None, job.overrides))
    if any(ptm.origin is Origin.CATALOGUE for reading in readings for _, ptm in reading.ptms):
        raise ModchemError(
            "this is a catalogue of definitions, not a search; name the ones you want with "
            "--fixed and --variable",
            place_in(source),
        )
    if not implicit:
        readings = [
            dataclasses.replace(r, ptms=tuple(p for p in r.ptms if p[1].origin != Origin.IMPLICIT))
            for r in readings
        ]
    filled = [reading for reading in readings if reading.ptms]
    # Empty searches precede observed modifications; otherwise each is a search of its own.
    observed = any(ptm.origin is Origin.OBSERVED for r in filled for _, ptm in r.ptms)
    return [from_reading(job, reading) for reading in (filled if observed else readings)]


def _check_limits(job: Job, read: list[Selection], target: registry.Format) -> None:
    for selection in read:
        if all(mod.fixed for mod in selection.mods):
            continue
        if selection.max_variable is None and target.limits is not Limits.NONE:
            job.note(
                "the file states no limit on the variable modifications in a peptide; "
                f"{USUAL_MAX_VARIABLE} is written, and --max-variable sets another"
            )
        elif selection.max_variable is not None and selection.max_variable < 1:
            job.refuse(
                "its variable modifications",
                f"the file allows {selection.max_variable} in a peptide; give --max-variable",
            )


def _refusal(job: Job, source: FilePath | None) -> ModchemError:
    reasons = list(dict.fromkeys(job.refusals))
    more = [f"and {len(reasons) - _MOST_SHOWN} more"] if len(reasons) > _MOST_SHOWN else []
    lines = "".join(f"\n  {reason}" for reason in (*reasons[:_MOST_SHOWN], *more))
    place = None if source is None else place_in(source)
    return ModchemError(f"cannot write these modifications for {job.engine}:{lines}", place)


def _translated(job: Job, mods: list[SearchMod], rule: Stacking) -> Iterator[SearchMod]:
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
        meant = displaces(mod.stacking, mod, other, job.chemistry)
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
    return SearchMod(name, mass, mod.sites, False, formula, found, mod.limit)


def _grouped(mods: Iterable[SearchMod]) -> tuple[SearchMod, ...]:
    """Engines have few slots, so sites that share a mass share an entry."""
    groups: dict[object, SearchMod] = {}
    for mod in mods:
        key = (mod.fixed, mod.name, mod.mass_text, mod.term, mod.limit)
        sites = (*groups[key].sites, *mod.sites) if key in groups else mod.sites
        groups[key] = dataclasses.replace(mod, sites=tuple(dict.fromkeys(sites)))
    return tuple(sorted(groups.values(), key=lambda mod: not mod.fixed))
