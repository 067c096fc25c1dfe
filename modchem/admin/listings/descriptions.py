"""Everything about one definition."""

from __future__ import annotations

from modchem.admin.checks.custom_changes import tables_of
from modchem.admin.listings import records
from modchem.admin.listings.origins import BY_ACTION, Listed, listed_from
from modchem.admin.listings.records import Record
from modchem.chemistry import AminoAcid, Element, HomologyMode, Modification
from modchem.chemistry.configuration import Configuration
from modchem.errors import ModchemError
from smconfig import folder
from smconfig.document import parse_document
from smconfig.layout import definition_lines
from smconfig.spelling import suggestion

Definition = Modification | HomologyMode | Element | AminoAcid


def record_of(definition: Definition) -> Record:
    """A definition of any kind as a record, with its marker ions."""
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
    listed = listed_from(configuration)
    found = [
        _described(kind, key, definition, configuration, listed)
        for kind, table in tables_of(listed.chemistry).items()
        for key, definition in table.items()
        if name in (key, getattr(definition, "id", None))
    ]
    if not found:
        raise _not_found(name, configuration)
    return found


def _not_found(name: str, configuration: Configuration) -> ModchemError:
    chemistry = configuration.usable_chemistry()
    for change in configuration.result.merged.changes:
        if (change.id, change.action) == (name, "removed"):
            message = f'"{name}" is a standard definition that is removed here'
            return ModchemError(message, change.place)
    for flaw in chemistry.left_out:
        if flaw.id == name:
            return ModchemError(f"this definition cannot be used: {flaw.message}", flaw.place)
    known = [key for table in tables_of(chemistry).values() for key in table]
    advice = suggestion(name, known) or " See modchem list-mods --all."
    return ModchemError(f'nothing has the id or symbol "{name}".{advice}')


def as_xml(name: str, configuration: Configuration) -> list[str]:
    """The lines of each definition with the id or symbol `name`, as the merged file has them.

    Raises `ModchemError` as `describe` does.
    """
    chemistry = configuration.usable_chemistry()
    merged = parse_document(configuration.result.merged.content, folder.MERGED)
    entries = (node for kind in tables_of(chemistry) for node in merged.definitions(kind))
    found = [node for node in entries if name in (node.get("id"), node.get("symbol"))]
    if not found:
        raise _not_found(name, configuration)
    return [line for node in found for line in definition_lines(node)]


def _described(
    kind: str, key: str, definition: Definition, configuration: Configuration, listed: Listed
) -> Record:
    chemistry, changes = listed.chemistry, configuration.result.merged.changes
    change = next((c for c in changes if (c.kind, c.id) == (kind, key)), None)
    origin = listed.origin(kind, key)
    record: Record = {
        "kind": kind,
        "origin": BY_ACTION.get(change.action, origin) if change else origin,
        "defined_at": str(definition.place),
        **record_of(definition),
    }
    if change and change.action == "replaced":
        standard = tables_of(configuration.alone.chemistry)[kind].get(key)
        record["overrides"] = str(standard.place) if standard else ""
    elif change and change.action != "added":
        record["hidden_at" if change.action == "hid" else "shown_at"] = str(change.place)
    if isinstance(definition, Modification):
        record.update(records.with_terms(definition, chemistry))
        record["used_by"] = [mod.id for mod in chemistry.modifications.values() if _uses(mod, key)]
    return record


def _uses(mod: Modification, key: str) -> bool:
    lenders = {marker.owner for marker in mod.marker_ions} | {entry.ref for entry in mod.sites}
    return mod.id != key and (key in lenders or any(key in cycle.mods for cycle in mod.cycles))
