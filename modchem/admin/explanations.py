"""Everything about one definition, and what differs in meaning between two configurations."""

from __future__ import annotations

import bisect
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from modchem.admin import records
from modchem.admin.records import Record
from modchem.chemistry import AminoAcid, Chemistry, Element, HomologyMode, MarkerIon, Modification
from modchem.chemistry.configuration import Configuration
from modchem.errors import ModchemError
from smconfig import folder
from smconfig.document import parse_document
from smconfig.layout import definition_lines
from smconfig.spelling import suggestion

_Definition = Modification | HomologyMode | Element | AminoAcid
_DECIMALS = 5  # editions of the NIST table differ in the sixth
_ORIGINS = {"added": "custom", "replaced": "overridden"}


def _tables(chemistry: Chemistry) -> dict[str, Mapping[str, _Definition]]:
    return {
        "mod": chemistry.modifications,
        "mode": chemistry.homology,
        "element": chemistry.elements,
        "aa": chemistry.amino_acids,
    }


def _record(definition: _Definition) -> Record:
    if isinstance(definition, Element):
        return records.element_record(definition)
    if isinstance(definition, HomologyMode):
        return records.mode_record(definition)
    record = (
        records.mod_record(definition)
        if isinstance(definition, Modification)
        else records.amino_acid_record(definition)
    )
    return {**record, "marker_ions": [records.marker_record(m) for m in definition.marker_ions]}


def describe(name: str, configuration: Configuration) -> list[Record]:
    """A record of each definition in `configuration` with the id or symbol `name`.

    There may be two: ``C`` is an element and an amino acid. Raises `ModchemError` if there is
    none, and `SmconfigError` if the configuration has errors.
    """
    chemistry = configuration.usable_chemistry()
    found = [
        _described(kind, key, definition, configuration, chemistry)
        for kind, table in _tables(chemistry).items()
        for key, definition in table.items()
        if name in (key, getattr(definition, "id", None))
    ]
    if not found:
        raise _not_found(name, configuration, chemistry)
    return found


def _not_found(name: str, configuration: Configuration, chemistry: Chemistry) -> ModchemError:
    for change in configuration.result.merged.changes:
        if (change.id, change.action) == (name, "removed"):
            message = f'"{name}" is a standard definition that is removed here'
            return ModchemError(message, change.place)
    for flaw in chemistry.left_out:
        if flaw.id == name:
            return ModchemError(f"this definition cannot be used: {flaw.message}", flaw.place)
    known = [key for table in _tables(chemistry).values() for key in table]
    advice = suggestion(name, known) or " See modchem list-mods --all."
    return ModchemError(f'nothing has the id or symbol "{name}".{advice}')


def as_xml(name: str, configuration: Configuration) -> list[str]:
    """The lines of each definition with the id or symbol `name`, as the merged file has them.

    Raises `ModchemError` as `describe` does.
    """
    chemistry = configuration.usable_chemistry()
    merged = parse_document(configuration.result.merged.content, folder.MERGED)
    entries = (
        node for kind in ("mod", "mode", "element", "aa") for node in merged.definitions(kind)
    )
    found = [node for node in entries if name in (node.get("id"), node.get("symbol"))]
    if not found:
        raise _not_found(name, configuration, chemistry)
    return [line for node in found for line in definition_lines(node)]


def _described(
    kind: str, key: str, definition: _Definition, configuration: Configuration, chemistry: Chemistry
) -> Record:
    changes = configuration.result.merged.changes
    change = next((c for c in changes if (c.kind, c.id) == (kind, key)), None)
    is_merged = Path(configuration.standard.file).name.lower() == folder.MERGED
    record: Record = {
        "kind": kind,
        "origin": _ORIGINS.get(
            change.action if change else "", "merged" if is_merged else "standard"
        ),
        "defined_at": str(definition.place),
        **_record(definition),
    }
    if change and change.action == "replaced":
        record["overrides"] = str(
            getattr(_tables(configuration.alone.chemistry)[kind].get(key), "place", "")
        )
    elif change and change.action != "added":
        record["hidden_at" if change.action == "hid" else "shown_at"] = str(change.place)
    if isinstance(definition, Modification):
        record.update(records.with_terms(definition, chemistry))
        record["used_by"] = [mod.id for mod in chemistry.modifications.values() if _uses(mod, key)]
    return record


def _uses(mod: Modification, key: str) -> bool:
    lenders = {marker.owner for marker in mod.marker_ions} | {entry.ref for entry in mod.sites}
    return mod.id != key and (key in lenders or any(key in cycle.mods for cycle in mod.cycles))


def differences(old: Configuration, new: Configuration) -> list[Record]:
    """A record of each thing that means something else in `new` than in `old`.

    Layout, comments and the spelling of formulas make no difference.
    """
    before, after = _facts_of_all(old), _facts_of_all(new)
    return [
        {"kind": kind, "id": key, "change": change, "field": field, "old": was, "new": now}
        for kind in before
        for key, change, field, was, now in _compare(
            before[kind], after[kind], kind in ("mod", "mode")
        )
    ]


def _facts_of_all(configuration: Configuration) -> dict[str, dict[str, Record]]:
    tables = _tables(configuration.usable_chemistry())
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


def _facts(definition: _Definition) -> Record:
    """One flat value for each thing that can change on its own."""
    facts = {k: v for k, v in _record(definition).items() if not isinstance(v, list | dict)}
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
    old: Mapping[str, Record], new: Mapping[str, Record], ordered: bool
) -> Iterator[tuple[str, str, str | None, object, object]]:
    yield from ((key, "removed", None, None, None) for key in old if key not in new)
    common_old, common_new = [k for k in old if k in new], [k for k in new if k in old]
    rank = {key: index for index, key in enumerate(common_old)}
    moved = _moved(common_new, rank) if ordered else set()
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
