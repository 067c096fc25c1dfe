"""PSI-MOD's OBO file as index rows."""

from __future__ import annotations

import re
from collections import Counter

from modchem.errors import ModchemError
from modchem.files.inputs import FilePath, place_in
from modchem.files.rows import Row, joined, read_composition, spell_composition, values
from modchem.ontology.build.obo import Stanza, first, keyed, read_obo, targets, unquoted

_ATOM = re.compile(r"(?:\((\d+)\))?([A-Z][a-z]?) (-?\d+)")
_CHARGE = re.compile(r"(\d+)([+-])")
_CITED = re.compile(r"\b(Unimod:\d+(?:#[\w-]+)?|RESID:AA\d+)", re.I)
# PSI-MOD numbers even the ordinary isotope in a labelled compound.
_ORDINARY = {"1H", "12C", "14N", "16O", "35Cl", "79Br"}
# Synonyms that name this very term. The others are Unimod's names, or marked as misnomers.
_OWN_NAMES = (
    *("PSI-MOD-", "UniProt-", "OMSSA-", "DeltaMass-"),
    *("RESID-name", "RESID-alternate", "RESID-systematic"),
)
_UNIMOD_NAMES = ("PSI-MS-label", "Unimod-interim")
_FEATURE_KEY = re.compile(r"(MOD_RES|LIPID|CARBOHYD|CROSSLNK|NON_STD) ")
_ROLE_KEY = re.compile(r"ACT_SITE|BINDING|METAL|DISULFID|SITE")  # a role, not a structure


def read_psimod(path: FilePath) -> tuple[str, list[Row]]:
    """PSI-MOD's version, and a row of the index for each term."""
    version, stanzas = read_obo(path, "MOD")
    rows = {row["accession"]: row for row in map(_row, stanzas)}
    if not any(row["formula"] for row in rows.values()):
        message = "its terms have no DiffFormula; give a current release of PSI-MOD.obo"
        raise ModchemError(message, place_in(path))
    for row in rows.values():
        row["neutral"] = _neutral(row, rows) if row["formula"] and row["charge"] else ""
    return version, list(rows.values())


def _neutral(row: Row, rows: dict[str, Row]) -> str:
    """An ion's formula less its protons, unless the formula never included them."""
    parents = (rows[parent] for parent in values(row["parents"]) if parent in rows)
    as_uncharged = any(p["formula"] == row["formula"] and not p["charge"] for p in parents)
    if as_uncharged or row["origin"].startswith("MOD:"):  # as in "(from L-lysinium)"
        return row["formula"]
    atoms = Counter(read_composition(row["formula"]))
    atoms["H"] -= int(row["charge"])
    return spell_composition(atoms)


def _row(stanza: Stanza) -> Row:
    facts = keyed(stanza["xref"] + stanza["property_value"])  # releases differ
    name = first(stanza["name"])
    charge = _CHARGE.fullmatch(first(facts["FormalCharge"]))
    obsolete = first(stanza["is_obsolete"]) == "true"
    successors = [*facts["Remap"], *targets(stanza["replaced_by"])]
    return {
        "accession": first(stanza["id"]),
        "name": joined([name]),
        "formula": _composition(first(facts["DiffFormula"])),
        "charge": charge[2] + charge[1] if charge else "",
        "neutral": "",
        "origin": joined([first(facts["Origin"]).replace("none", "")]),
        "terminus": joined([first(facts["TermSpec"]).replace("none", "")]),
        "parents": joined(targets(stanza["is_a"])),
        "xrefs": joined(sorted(_cited(stanza, facts))),
        "obsolete": (first(successors) or "yes") if obsolete else "",
        "unimod_names": joined(_synonyms(stanza, _UNIMOD_NAMES)),
        "synonyms": joined(s for s in _synonyms(stanza, _OWN_NAMES) if s != name),
    }


def _composition(text: str) -> str:
    atoms: Counter[str] = Counter()
    for number, symbol, count in _ATOM.findall(text):
        atoms[symbol if number + symbol in _ORDINARY else number + symbol] += int(count)
    return spell_composition(atoms) if atoms else ""


def _cited(stanza: Stanza, facts: Stanza) -> set[str]:
    sources = " ".join([unquoted(first(stanza["def"]))[1], *facts["Unimod"]])
    return {
        "UNIMOD" + cited[6:] if cited[0] in "Uu" else cited for cited in _CITED.findall(sources)
    }


def _synonyms(stanza: Stanza, kinds: tuple[str, ...]) -> list[str]:
    pairs = map(unquoted, stanza["synonym"])
    names = [text for text, rest in pairs if any(kind in rest for kind in kinds)]
    return [_FEATURE_KEY.sub("", name) for name in names if not _ROLE_KEY.match(name)]
