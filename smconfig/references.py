"""How definitions name each other: duplicates, names that lead nowhere, and circles."""

from __future__ import annotations

import contextlib
import graphlib
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import TypeVar

from smconfig.definitions import (
    AminoAcidDefinition,
    Config,
    Definition,
    ElementDefinition,
    ModDefinition,
    Mode,
)
from smconfig.errors import Place, Problem
from smconfig.spelling import Suggester

_Named = TypeVar("_Named", ElementDefinition, AminoAcidDefinition, ModDefinition, Mode)


def key_of(definition: ElementDefinition | AminoAcidDefinition | ModDefinition | Mode) -> str:
    """What identifies `definition`: the id of a mod or mode, the symbol of anything else."""
    return definition.id if isinstance(definition, ModDefinition | Mode) else definition.symbol


def by_key(definitions: Iterable[_Named]) -> dict[str, _Named]:
    """Definitions by id or symbol, in order; of duplicates, the first."""
    table: dict[str, _Named] = {}
    for definition in definitions:
        if key := key_of(definition):
            table.setdefault(key, definition)
    return table


def references(mod: ModDefinition) -> Iterator[tuple[Definition, str, str]]:
    """Each part of `mod` that names another mod, what kind of part it is, and the name."""
    yield from ((site, "site ref", site.ref) for site in mod.sites if site.ref)
    yield from ((ion, "markerIon ref", ion.ref) for ion in mod.marker_ions if ion.ref)
    for cycle in mod.cycles:
        yield from ((step, "cyclemod", step.mod) for step in cycle.mods if step.mod)


def in_dependency_order(mods: Mapping[str, ModDefinition]) -> list[str]:
    """Each id after those it names. Mods in a circle, or behind one, are left out."""
    return _sorted(_graph(mods))


def duplicate(
    kind: str, key: str, place: Place, first: Place, advice: str = "rename or delete one of the two"
) -> Problem:
    """The error for a definition of this `kind` and `key` at `place`, which `first` has too."""
    where = f"line {first.line}" if first.file == place.file else str(first)
    message = f'<{kind}> "{key}" is already given on {where}; {advice}'
    return Problem(place, "error", "duplicate-id", key, message)


def reference_problems(config: Config, removed: Collection[str] = ()) -> Iterator[Problem]:
    """The duplicates, the names that lead nowhere and the circles in `config`.

    `removed` has the ids that a custom file removed: those are missing, but not misspelt.
    """
    yield from _duplicates("element", config.elements)
    yield from _duplicates("aa", config.amino_acids)
    yield from _duplicates("mod", config.mods)
    yield from _duplicates("mode", config.modes)
    mods = by_key(config.mods)
    suggest = Suggester(mods)
    for mod in config.mods:
        for part, kind, name in references(mod):
            if name not in mods:
                message = f'the {kind} of "{mod.id}" names "{name}", which is not defined'
                message += "" if name in removed else f".{suggest(name)}"
                yield Problem(part.place, "error", "dangling-ref", mod.id, message, name)
    for search in config.search_types:
        for name in search.variable_mods.replace(",", " ").split():
            if name not in mods:
                message = (
                    f'old searches of type "{search.old}" use "{name}", which is not defined; '
                    "their file details will no longer open"
                )
                yield Problem(search.place, "warning", "dangling-search-type", name, message, name)
    yield from _circles(mods)


def _duplicates(kind: str, definitions: Iterable[_Named]) -> Iterator[Problem]:
    first = by_key(definitions)
    for definition in definitions:
        key = key_of(definition)
        if key and first[key] is not definition:
            yield duplicate(kind, key, definition.place, first[key].place)


def _graph(mods: Mapping[str, ModDefinition]) -> dict[str, list[str]]:
    return {
        key: [name for _, _, name in references(mod) if name in mods] for key, mod in mods.items()
    }


def _sorted(graph: Mapping[str, Iterable[str]]) -> list[str]:
    sorter = graphlib.TopologicalSorter(graph)
    with contextlib.suppress(graphlib.CycleError):  # the sorter still yields all that it can
        sorter.prepare()
    order: list[str] = []
    while ready := sorter.get_ready():
        order += ready
        sorter.done(*ready)
    return order


def _circles(mods: Mapping[str, ModDefinition]) -> Iterator[Problem]:
    graph = _graph(mods)
    named_by: dict[str, list[str]] = {key: [] for key in graph}
    for key, names in graph.items():
        for name in names:
            named_by[name].append(key)
    circling = set(graph) - set(_sorted(graph)) - set(_sorted(named_by))
    for key in (key for key in graph if key in circling):
        part, kind, name = next(ref for ref in references(mods[key]) if ref[2] in circling)
        message = (
            f'the {kind} of "{key}" names "{name}", which leads back in a circle; '
            "give one of them a formula of its own"
        )
        yield Problem(part.place, "error", "circular-ref", key, message, name)
