"""The bundled chemistry. Each definition is made from its record when it is first asked for."""

from __future__ import annotations

import copyreg
import dataclasses
import functools
import json
from typing import Any

from modchem.chemistry import model
from modchem.chemistry.elements import default_elements
from modchem.chemistry.formula import Formula
from modchem.chemistry.frozen import FrozenMap, LazyMap
from modchem.chemistry.sites import Site
from modchem.chemistry.snapshot import standard_place, standard_records


@functools.cache
def default_chemistry() -> model.Chemistry:
    """The bundled standard file's chemistry."""
    tables = standard_records()
    return model.Chemistry(
        default_elements(),
        LazyMap(tables["amino_acids"], _definition),
        LazyMap(tables["modifications"], _definition),
        LazyMap(tables["homology"], _definition),
    )


def _pickled(chemistry: model.Chemistry) -> tuple[Any, tuple[object, ...]]:
    """The bundled chemistry travels by name, since every pickled peptide refers to it."""
    if chemistry is default_chemistry():
        return default_chemistry, ()
    return model.Chemistry, tuple(getattr(chemistry, f.name) for f in dataclasses.fields(chemistry))


copyreg.pickle(model.Chemistry, _pickled)


def _definition(record: str) -> Any:
    return json.loads(record, object_hook=_value)


def _value(fields: dict[str, Any]) -> object:
    """What a JSON object stands for. Its ``is`` names the class; without one it is a mapping."""
    kind = fields.pop("is", None)
    if kind is None:
        return FrozenMap(fields)
    if kind == "Formula":
        return Formula(fields)
    if kind == "Site":
        return Site(**fields)
    fields = {name: tuple(v) if isinstance(v, list) else v for name, v in fields.items()}
    if "place" in fields:
        fields["place"] = standard_place(fields["place"])
    return getattr(model, kind)(**fields)
