"""What differs in meaning between two configurations."""

from __future__ import annotations

import bisect
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from modchem.admin.checks.custom_changes import tables_of
from modchem.admin.listings import records
from modchem.admin.listings.descriptions import Definition, record_of
from modchem.admin.listings.records import Record
from modchem.chemistry import Element, HomologyMode, MarkerIon, Modification
from modchem.chemistry.configuration import Configuration

KEYS = ("kind", "id", "change", "field", "old", "new")
_DECIMALS = 5  # editions of the NIST table differ in the sixth


def differences(old: Configuration, new: Configuration) -> list[Record]:
    """A record of each thing that means something else in `new` than in `old`.

    Layout, comments and the spelling of formulas make no difference.
    """
    before, after = _facts_of_all(old), _facts_of_all(new)
    rows = ((kind, *row) for kind in before for row in _compare(kind, before[kind], after[kind]))
    return [dict(zip(KEYS, row, strict=True)) for row in rows]


def _facts_of_all(configuration: Configuration) -> dict[str, dict[str, Record]]:
    tables = tables_of(configuration.usable_chemistry())
    facts = {kind: {key: _facts(d) for key, d in table.items()} for kind, table in tables.items()}
    facts["searchType"] = {
        search.old: {
            "new": search.new,
            "variableMods": search.variable_mods,
            "multiple": search.multiple,
        }
        for search in configuration.result.merged.config.search_types
    }
    return facts


def _facts(definition: Definition) -> Record:
    """One flat value for each thing that can change on its own."""
    facts = {k: v for k, v in record_of(definition).items() if not isinstance(v, list | dict)}
    if isinstance(definition, Element):
        isotopes = {round(mass): f"{mass} ({share})" for mass, share in definition.isotopes}
        facts |= {f"isotope {number}": text for number, text in isotopes.items()}
    elif isinstance(definition, HomologyMode):
        facts |= {f"map {aa}": "".join(sorted(to)) for aa, to in definition.substitutions.items()}
    else:
        facts |= _marker_facts(definition.marker_ions)
    if isinstance(definition, Modification):
        facts |= _mod_facts(definition)
    return {k: round(v, _DECIMALS) if isinstance(v, float) else v for k, v in facts.items()}


def _mod_facts(mod: Modification) -> Record:
    facts: Record = {"swap": " to ".join(mod.swap) if mod.swap else None}
    facts |= {f"cycle {c.number}": ", ".join(c.mods) or "no modification" for c in mod.cycles}
    for entry in mod.sites:
        facts[f"site {entry.site}"] = "listed" if entry.formula is None else str(entry.formula)
        extras = {**records.masses(entry.formula), **entry.overrides}
        facts |= {
            f"site {entry.site} {k}": "none" if v is None and k in entry.overrides else v
            for k, v in extras.items()
        }
    return facts


def _marker_facts(markers: Sequence[MarkerIon]) -> Record:
    facts: Record = {}
    seen: Counter[str] = Counter()
    for marker in markers:
        parts = (("ion", marker.ion), ("loss", marker.loss))
        name = f"marker {marker.residues} " + " ".join(
            f"{k} {f}" for k, f in parts if f is not None
        )
        seen[name] += 1
        record = records.marker_record(marker)
        facts[name + " again" * (seen[name] - 1)] = ", ".join(
            f"{key} {round(value, _DECIMALS) if isinstance(value, float) else value}"
            for key in ("mz", "neutral_loss", "label", "bonus", "penalty", "hi_cid")
            if (value := record[key])
        )
    return facts


def _compare(
    kind: str, old: Mapping[str, Record], new: Mapping[str, Record]
) -> Iterator[tuple[str, str, str | None, object, object]]:
    yield from ((key, "removed", None, None, None) for key in old if key not in new)
    common_old, common_new = [k for k in old if k in new], [k for k in new if k in old]
    rank = {key: index for index, key in enumerate(common_old)}
    moved = _moved(common_new, rank) if kind in ("mod", "mode") else set()
    old_place = {key: index for index, key in enumerate(old, 1)}
    for place, (key, facts) in enumerate(new.items(), 1):
        if key not in old:
            yield key, "added", None, None, None
            continue
        if key in moved:
            yield key, "moved", "position", old_place[key], place
        for field in dict.fromkeys([*old[key], *facts]):
            if old[key].get(field) != facts.get(field):
                yield key, "changed", field, old[key].get(field), facts.get(field)


def _moved(keys: Sequence[str], rank: Mapping[str, int]) -> set[str]:
    """The fewest moves that explain the order: all but a longest run that kept it."""
    tails: list[str] = []
    previous: dict[str, str | None] = {}
    for key in keys:
        length = bisect.bisect_left(tails, rank[key], key=rank.__getitem__)
        previous[key] = tails[length - 1] if length else None
        tails[length : length + 1] = [key]
    moved, stayed = set(keys), tails[-1] if tails else None
    while stayed is not None:
        moved.remove(stayed)
        stayed = previous[stayed]
    return moved
