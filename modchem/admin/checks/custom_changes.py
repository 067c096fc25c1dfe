"""What a custom file does to the standard one, in masses and sites."""

from __future__ import annotations

import itertools
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from modchem.admin.deltas import effect_of, in_words
from modchem.chemistry import Chemistry, Element, HomologyMode, Modification
from modchem.chemistry.configuration import Configuration

_Definition = Modification | HomologyMode | Element | None


@dataclass(frozen=True)
class CustomChange:
    """One entry of a custom file, and what it does.

    `action` is added, replaced, moved, removed, hid or showed. `details` gives the masses and
    sites and, for a replacement, the standard definition's too.
    """

    action: str
    kind: str
    id: str
    details: str

    def __str__(self) -> str:
        return f"{self.action:9}{self.kind} {self.id}: {self.details}"


def tables_of(chemistry: Chemistry) -> dict[str, Mapping[str, Any]]:
    """The tables of `chemistry`, each by the tag of its definitions."""
    return {
        "mod": chemistry.modifications,
        "mode": chemistry.homology,
        "element": chemistry.elements,
        "aa": chemistry.amino_acids,
    }


def custom_changes(configuration: Configuration) -> list[CustomChange]:
    """What each entry of the custom file of `configuration` does, in the order of that file."""
    before, after = configuration.alone.chemistry, configuration.result.chemistry
    following = dict(itertools.pairwise(after.modifications))
    found = []
    for change in configuration.result.merged.changes:
        old, new = (tables_of(side)[change.kind].get(change.id) for side in (before, after))
        action: str = change.action
        details = _facts(old, before) if action == "removed" else _facts(new, after)
        if action == "added":
            if getattr(new, "hidden", False):
                details += ", hidden"
            if isinstance(new, Modification) and (twin := _twin(new, before)):
                details += f', as the standard "{twin.id}" gives too'
        elif action == "replaced" and (copied := _copied_action(old, new)):
            action = copied
            if change.kind == "mod":
                successor = following.get(change.id)
                details += f', now before "{successor}"' if successor else ", now last"
        elif action == "replaced":
            was = _facts(old, before)
            if isinstance(old, Modification) and isinstance(new, Modification):
                details, was = (
                    _with_differences(new, old, details),
                    _with_differences(old, new, was),
                )
            details += f"; the standard one is {was}"
        found.append(CustomChange(action, change.kind, change.id, details))
    return found


def _copied_action(old: _Definition, new: _Definition) -> str | None:
    """For a replacement that copies the standard definition: moved, hid or showed. Else None."""
    if old is None or new is None:
        return None
    if isinstance(old, Element) or isinstance(new, Element):
        return "moved" if old == new else None
    if _comparable(old) != _comparable(new):
        return None
    if old.hidden == new.hidden:
        return "moved"
    return "hid" if new.hidden else "showed"


def _comparable(definition: Modification | HomologyMode) -> object:
    """Without what does not change its meaning: hiding, and the spelling of its formula."""
    if isinstance(definition, HomologyMode):
        return replace(definition, hidden=False)
    sites = tuple(replace(entry, formula_text=None) for entry in definition.sites)
    return replace(definition, hidden=False, sites=sites)


def _twin(mod: Modification, standard: Chemistry) -> Modification | None:
    """A pasted definition whose formula was not edited still does what its model does."""
    effect = effect_of(mod)
    others = standard.modifications.values()
    return next((other for other in others if effect and effect_of(other) == effect), None)


def _with_differences(mod: Modification, other: Modification, facts: str) -> str:
    """`facts`, with whatever else sets `mod` apart from `other`."""
    parts = [f'"{mod.name}" {facts}' if mod.name != other.name else facts]
    if mod.type != other.type:
        parts.append(f'type "{mod.type}"')
    if (count := len(mod.marker_ions)) != len(other.marker_ions):
        parts.append(f"{count} marker ion{'' if count == 1 else 's'}")
    if mod.hidden and not other.hidden:
        parts.append("hidden")
    return ", ".join(parts)


def _facts(definition: _Definition, chemistry: Chemistry) -> str:
    if definition is None:
        return "cannot be used as it is"
    if isinstance(definition, Modification):
        return in_words(definition, chemistry)
    if isinstance(definition, Element):
        return f"{definition.mono_mass:.6f}"
    return f'"{definition.name}", which maps {"".join(definition.substitutions)}'
