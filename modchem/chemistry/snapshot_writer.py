"""Write ``standard.tsv``, the bundled standard file as it is once resolved.

After changing that file, or how definitions are resolved, run
``python -m modchem.chemistry.snapshot_writer``.
"""

from __future__ import annotations

import dataclasses
import json
from collections.abc import Mapping
from typing import Any

from modchem.chemistry.build import build_chemistry
from modchem.chemistry.formula import Formula
from modchem.chemistry.model import Chemistry
from modchem.chemistry.sites import Site
from modchem.chemistry.snapshot import SNAPSHOT
from smconfig.errors import Place, SmconfigError
from smconfig.reader import read
from smconfig.snapshot import STANDARD

_TABLES = ("elements", "amino_acids", "modifications", "homology")


def resolved_afresh() -> Chemistry:
    """The bundled standard file's chemistry, read from its XML."""
    chemistry, problems = build_chemistry(read(STANDARD))
    if problems:
        raise SmconfigError(problems)
    return chemistry


def render() -> str:
    """The snapshot that the standard file gives today, with one definition on each line."""
    chemistry = resolved_afresh()
    rows = [(table, *item) for table in _TABLES for item in getattr(chemistry, table).items()]
    mods = chemistry.modifications.values()
    names = [name for mod in mods for name in (mod.id, mod.name, mod.abbrev) if name]
    rows.append(("names", "modifications", names))
    return "".join(f"{table}\t{key}\t{_json(value)}\n" for table, key, value in rows)


def _json(value: object) -> str:
    return json.dumps(value, default=_record, separators=(",", ":"))


def _record(value: Any) -> object:
    """What `modchem.chemistry.bundled` makes the same value from."""
    if isinstance(value, Place):
        return value.line
    if isinstance(value, Formula):
        return {"is": "Formula", **value.composition}
    if isinstance(value, Site):
        return {"is": "Site", "residue": value.residue, "terminus": value.terminus}
    if isinstance(value, Mapping):
        return dict(value)
    stated = {
        field.name: getattr(value, field.name)
        for field in dataclasses.fields(value)
        if getattr(value, field.name) != field.default
    }
    return {"is": type(value).__name__, **stated}


if __name__ == "__main__":
    SNAPSHOT.write_bytes(render().encode())
