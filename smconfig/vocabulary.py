"""The dialect's names: which element holds which, and which attributes each takes and needs."""

from __future__ import annotations

import dataclasses
from typing import Any, NamedTuple, get_args

from smconfig.definitions import MODELS


class Section(NamedTuple):
    """What one section of a configuration, such as ``<modifications>``, holds."""

    item: str  # the tag of its definitions
    key: str  # the attribute that identifies one
    field: str  # where `Config` keeps them


SECTIONS = {
    "elements": Section("element", "symbol", "elements"),
    "aminoAcids": Section("aa", "symbol", "amino_acids"),
    "modifications": Section("mod", "id", "mods"),
    "homology": Section("mode", "id", "modes"),
    "compatibility": Section("searchType", "old", "search_types"),
}
MERGED_SECTIONS = ("elements", "modifications", "homology")
REMOVE, INSERT_AT = "REMOVE", "INSERT-AT"
ELEMENTS_CANNOT_HIDE = "elements cannot be hidden, and no dialog lists them"

# Without one of these the meaning is unknown; the guide requires the second kind too.
ESSENTIAL = {
    "element": ("symbol",),
    "isotope": ("mass", "abund"),
    "aa": ("symbol", "formula"),
    "markerIon": ("for", "formula", "ionized", "pmni"),
    "mod": ("id", "type"),
    "site": ("aa",),
    "cyclemod": ("mod",),
    "mode": ("id",),
    "map": ("aa", "to"),
}
ALSO_REQUIRED = {
    "aa": ("id", "AChain", "BChain", "pkCterm", "pkNterm", "pkAside", "pkBside"),
    "markerIon": ("label", "bonus", "penalty"),
    "mod": ("name",),
    "cycle": ("n",),
    "mode": ("name",),
}
# The guide's spellings, where Agilent's own files use another. Both are right.
GUIDE_SPELLINGS = {
    "pKCterm": "pkCterm",
    "pKNterm": "pkNterm",
    "pKAside": "pkAside",
    "pKBside": "pkBside",
    "h2oLoss": "h2oloss",
    "nh3Loss": "nh3loss",
}
# Agilent's slips, read as meant but still reported.
KNOWN_SLIPS = {"h20loss": "h2oloss"}
# The guide makes these true by their presence, so that "0" does not switch one off.
RESIDUE_FLAGS = ("basic", "nh3loss", "h2oloss", "phos")
PRESENCE_FLAGS = (*RESIDUE_FLAGS, "metabolic", "useMetabolicIsotope", "hiCID")


def _fields(kind: str) -> dict[str, dict[str, dataclasses.Field[Any]]]:
    return {
        tag: {f.metadata[kind]: f for f in dataclasses.fields(model) if kind in f.metadata}
        for tag, model in MODELS.items()
    }


ATTRIBUTE_FIELDS = _fields("attribute")
CHILD_FIELDS = _fields("tag")

CHILDREN: dict[str, tuple[str, ...]] = {
    "": ("configurations",),
    "configurations": ("config",),
    "config": tuple(SECTIONS),
    **{tag: (section.item,) for tag, section in SECTIONS.items()},
    **{tag: tuple(fields) for tag, fields in CHILD_FIELDS.items()},
}
PARENTS = {child: parent for parent, children in CHILDREN.items() for child in children}
_MERGED_ITEMS = {SECTIONS[tag].item for tag in MERGED_SECTIONS}
ATTRIBUTES: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("configurations", *SECTIONS), ()),
    "config": ("id",),
    "aminoAcids": ("id",),
    **{
        tag: (*fields, *((REMOVE, INSERT_AT) if tag in _MERGED_ITEMS else ()))
        for tag, fields in ATTRIBUTE_FIELDS.items()
    },
}


def value_types(tag: str, attribute: str) -> tuple[object, ...]:
    """The types that the value of this `attribute` of a `tag` may have, such as `float`."""
    field = ATTRIBUTE_FIELDS.get(tag, {}).get(attribute)
    return (field.type, *get_args(field.type)) if field else ()


def usual_value(attribute: str) -> str:
    """What to suggest for an `attribute` that was written without a value.

    >>> usual_value("REMOVE"), usual_value("hide"), usual_value("formula")
    ('', '1', '...')
    """
    if attribute.upper() == REMOVE:
        return ""
    switches = ("hide", "absoluteFormula", "ionized", "pmni", *PRESENCE_FLAGS)
    return "1" if attribute.casefold() in map(str.casefold, switches) else "..."
