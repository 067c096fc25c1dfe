"""Sage's JSON parameters."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator

from modchem.chemistry import Site
from modchem.chemistry.residue_names import STANDARD_RESIDUES
from modchem.errors import ModchemError
from modchem.formats.export.job import Job, Plan
from modchem.formats.model import Entry, Search
from modchem.formats.sites import PEPTIDE_C, PEPTIDE_N, PROTEIN_C, PROTEIN_N, on_residues
from modchem.formats.source import Source, shift_text, shown, whole_number

_PREFIXES = {"^": PEPTIDE_N, "$": PEPTIDE_C, "[": PROTEIN_N, "]": PROTEIN_C}
_CODES = {terminus: prefix for prefix, terminus in _PREFIXES.items()}
_KEY = re.compile(r"([\^$\[\]]?)([A-Z]?)")
_TABLES = {"static_mods": True, "variable_mods": False}
_DEFAULT_MAX_VARIABLE = "2"
_BLANK = re.compile(r"\s*")


def read(source: Source) -> Iterator[Search]:
    for document in _documents(source):
        database = document.get("database", document) if isinstance(document, dict) else None
        if not isinstance(database, dict) or (
            database is document and not _TABLES.keys() & database
        ):
            raise source.foreign('these are not Sage parameters: there is no "database" object')
        with source.at(None):
            entries = [
                entry for key, fixed in _TABLES.items() for entry in _entries(database, key, fixed)
            ]
            most = whole_number(str(database.get("max_variable_mods") or _DEFAULT_MAX_VARIABLE))
        yield Search(tuple(entries), max_variable=most)


def _documents(source: Source) -> Iterator[object]:
    """Exported settings hold a document for each search. Numbers keep their printed digits."""
    text = source.text().rstrip()
    decoder, position = json.JSONDecoder(parse_float=str, parse_int=str), 0
    while True:
        blank = _BLANK.match(text, position)
        try:
            document, position = decoder.raw_decode(text, blank.end() if blank else position)
        except json.JSONDecodeError as error:
            cause = f"the JSON is cut off or not well formed ({error.msg})"
            raise source.error(cause, error.lineno) from None
        except RecursionError:
            raise source.error("the JSON is nested too deeply to be Sage parameters") from None
        yield document
        if position == len(text):
            return


def _entries(database: dict[str, object], name: str, fixed: bool) -> Iterator[Entry]:
    table = database.get(name) or {}
    if not isinstance(table, dict):
        raise ModchemError(f'"{name}" must be an object, such as {{"C": 57.0215}}')
    for key, values in table.items():
        site = _KEY.fullmatch(key)
        if not site or not key:
            raise ModchemError(f'expected a site such as "M", "^" or "^Q", but found {shown(key)}')
        for value in values if isinstance(values, list) else [values]:
            details = value if isinstance(value, dict) else {"mass": value}
            limit = whole_number(str(details.get("max_count") or 0)) or None
            if mass := shift_text(str(details.get("mass"))):
                sites = on_residues(site[2], _PREFIXES.get(site[1]))
                yield Entry(None, mass, sites, fixed, limit=limit)


def write(job: Job) -> str:
    return "\n".join(_document(job, plan) for plan in job.plans)


def _document(job: Job, plan: Plan) -> str:
    job.check_residues(plan, STANDARD_RESIDUES + "OU")
    static = {_key(site): round(mass, 6) for site, mass in plan.fixed_masses().items()}
    variable: dict[str, list[float]] = {}
    for mod in plan.variable:
        for site in mod.sites:
            variable.setdefault(_key(site), []).append(round(mod.mass, 6))
    return (
        '{\n  "database": {\n'
        f'    "static_mods": {json.dumps(static)},\n'
        f'    "variable_mods": {json.dumps(variable)},\n'
        f'    "max_variable_mods": {plan.most_variable}\n'
        "  }\n}\n"
    )


def _key(site: Site) -> str:
    return (_CODES[site.terminus] if site.terminus else "") + (site.residue or "")
