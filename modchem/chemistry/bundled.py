"""The bundled chemistry. Each definition is made from its record when it is first asked for."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

from modchem.chemistry import model
from modchem.chemistry.elements import default_elements
from modchem.chemistry.formula import Formula
from modchem.chemistry.frozen import FrozenMap, LazyMap
from modchem.chemistry.sites import Site
from modchem.chemistry.snapshot import standard_place, standard_records

_KINDS: dict[str, Callable[..., object]] = {
    "AminoAcid": model.AminoAcid,
    "Cycle": model.Cycle,
    "HomologyMode": model.HomologyMode,
    "MarkerIon": model.MarkerIon,
    "Modification": model.Modification,
    "ModSite": model.ModSite,
    "Site": Site,
    "Traits": model.Traits,
}


@functools.cache
def default_chemistry() -> model.Chemistry:
    """The bundled standard file's chemistry."""
    tables = standard_records()
    return model.Chemistry(
        default_elements(),
        LazyMap(tables["amino_acids"], _revived),
        LazyMap(tables["modifications"], _revived),
        LazyMap(tables["homology"], _revived),
    )


def _revived(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(map(_revived, value))
    if not isinstance(value, dict):
        return value
    fields = {name: _revived(part) for name, part in value.items()}
    kind = fields.pop("is", None)
    if kind is None:
        return FrozenMap(fields)
    if kind == "Formula":
        return Formula(fields)
    if "place" in fields:
        fields["place"] = standard_place(fields["place"])
    return _KINDS[kind](**fields)
