"""Custom definitions that take a standard id, and change what that id means."""

from __future__ import annotations

from collections.abc import Iterator

from modchem.admin.checks.custom_changes import tables_of
from modchem.admin.checks.elements import real_element
from modchem.admin.deltas import cycle_effects, in_words, listed
from modchem.chemistry import Chemistry, Element, HomologyMode, Modification, Site
from modchem.chemistry.configuration import Configuration
from modchem.chemistry.printed_mass import DRIFT
from modchem.chemistry.sites import covers
from smconfig.errors import Problem
from smconfig.rules import warning

_OWN_ID = "If this is meant to be a new one, give it an id of its own"


def redefinition_problems(configuration: Configuration) -> Iterator[Problem]:
    """A warning for each replacement in the custom file that looks like a pasted id left in."""
    before, after = configuration.alone.chemistry, configuration.result.chemistry
    for change in configuration.result.merged.changes:
        old, new = (tables_of(side)[change.kind].get(change.id) for side in (before, after))
        if change.action != "replaced" or old is None or new is None:
            continue
        if change.kind == "mod":
            how = _changed_mod(old, before, new, after)
        elif change.kind == "mode":
            how = _changed_mode(old, new)
        else:
            how = _changed_element(old, new)
        if how:
            yield warning(change, "redefinition", change.id, how)


def _changed_mod(
    old: Modification, before: Chemistry, new: Modification, after: Chemistry
) -> str | None:
    replaces = f'replaces the standard "{old.name}"'
    if _changes_mass(old, before, new, after):
        return (
            f"{replaces} ({in_words(old, before)}) with {in_words(new, after)}, for every user "
            f"and for old results too. {_OWN_ID}"
        )
    kept = [entry.site for entry in new.sites]
    if dropped := [e.site for e in old.sites if not any(covers(site, e.site) for site in kept)]:
        return (
            f"{replaces} and drops its {listed(dropped)}: a redefinition has only the sites that "
            f"it lists. {_OWN_ID}"
        )
    for site in (entry.site for entry in old.sites if entry.site.terminus):
        if site not in kept and Site(site.residue) in kept:
            return f"{replaces} and drops the term of its {site}; add that again. {_OWN_ID}"
    if old.metabolic and not new.metabolic and not new.cycles:
        return f'{replaces} and drops its metabolic="1"; add that again'
    has_nitrogen = any(e.formula and "N" in e.formula.composition for e in new.sites)
    if old.use_metabolic_isotope and not new.use_metabolic_isotope and has_nitrogen:
        return f"{replaces} and drops its useMetabolicIsotope, which 15N searches need; add it"
    return None


def _changes_mass(
    old: Modification, before: Chemistry, new: Modification, after: Chemistry
) -> bool:
    """On a site that both have or, if they share none, at all."""
    was, now = cycle_effects(old, before), cycle_effects(new, after)
    if len(was) != len(now):
        return True
    shared = {entry.site for entry in old.sites} & {entry.site for entry in new.sites}
    for old_effect, new_effect in zip(was, now, strict=True):
        if any(old_effect.get(site) != new_effect.get(site) for site in shared):
            return True
        if not shared and set(old_effect.values()) != set(new_effect.values()):
            return True
    return False


def _changed_mode(old: HomologyMode, new: HomologyMode) -> str | None:
    """Under the same name, other substitutions are a correction."""
    if old.substitutions == new.substitutions:
        return None
    if dropped := [letter for letter in old.substitutions if letter not in new.substitutions]:
        return (
            f'replaces the standard "{old.name}" and drops its maps of {"".join(dropped)}: a '
            f"redefinition has only the maps that it lists. {_OWN_ID}"
        )
    if old.name != new.name:
        return f'replaces the standard "{old.name}" with "{new.name}", for every user. {_OWN_ID}'
    return None


def _changed_element(old: Element, new: Element) -> str | None:
    """A real element is held against NIST's table instead."""
    if real_element(new) == new.symbol:
        return None
    # A hydrogen atom is only 0.0005 heavier than the proton, but isotopes are a dalton apart.
    shift = abs(old.mono_mass - new.mono_mass)
    if shift < DRIFT or (real_element(new) and round(shift) == 0):
        return None
    return (
        f"replaces the standard element of mass {old.mono_mass} with one of {new.mono_mass}, in "
        "every formula. If this is meant to be a new one, give it a symbol of its own"
    )
