"""XLMOD's OBO file as index rows."""

from __future__ import annotations

from modchem.files.inputs import FilePath
from modchem.files.rows import Row, joined, spell_composition
from modchem.ontology.build.obo import Stanza, first, keyed, read_obo, targets, unquoted
from modchem.ontology.terms import xlmod_composition


def read_xlmod(path: FilePath) -> tuple[str, list[Row]]:
    """XLMOD's version, and a row of the index for each term."""
    version, stanzas = read_obo(path, "XLMOD")
    return version, [_row(stanza) for stanza in stanzas]


def _row(stanza: Stanza) -> Row:
    properties = keyed(stanza["property_value"] + stanza["relationship"])
    stated = [f"{key}={value}" for key, found in sorted(properties.items()) for value in found]
    atoms = xlmod_composition(first(properties["bridgeFormula"] + properties["deadEndFormula"]))
    obsolete = first(stanza["is_obsolete"]) == "true"
    return {
        "accession": first(stanza["id"]),
        "name": joined(stanza["name"][:1]),
        "formula": spell_composition(atoms) if atoms else "",
        "parents": joined(targets(stanza["is_a"])),
        "obsolete": (first(targets(stanza["replaced_by"])) or "yes") if obsolete else "",
        "properties": joined(stated),
        "synonyms": joined(unquoted(synonym)[0] for synonym in stanza["synonym"]),
    }
