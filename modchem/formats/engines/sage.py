"""Sage's JSON parameters."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator

from modchem.chemistry import Site
from modchem.errors import ModchemError, Problem, warning
from modchem.formats.export.job import Job, Plan
from modchem.formats.model import Settings, omitted
from modchem.formats.sites import on_residues, sign_of, termini
from modchem.formats.source import Source, shift_text, shown, whole_number
from modchem.formats.unread import flattened, given_twice, is_off, open_search, the_setting, unread
from modchem.search.stated import StatedMod

_PREFIXES = termini("sage")
_KEY = re.compile(r"([\^$\[\]]?)([A-Z]?)")
_TABLES = {"static_mods": True, "variable_mods": False}
_DEFAULT_MAX_VARIABLE = "2"
_FOREIGN = 'these are not Sage parameters: there is no "database" object'
_BLANK = re.compile(r"\s*")


def read(source: Source) -> Iterator[Settings]:
    for document, repeats in _documents(source):
        database = document.get("database", document) if isinstance(document, dict) else None
        if not isinstance(document, dict) or not isinstance(database, dict):
            raise source.foreign(_FOREIGN)
        if database is document and not _TABLES.keys() & database:
            raise source.foreign(_FOREIGN)
        with source.at(None):
            entries = tuple(_entries(database))
            most = whole_number(str(database.get("max_variable_mods") or _DEFAULT_MAX_VARIABLE))
        if most == 0:
            most, repeats = 1, [*repeats, warning("Sage reads a max_variable_mods of 0 as 1")]
        problems = (*repeats, *_omitted(document), *_unread_details(database))
        yield Settings(entries, max_variable=most, problems=problems)


def _omitted(document: dict[str, object]) -> Iterator[Problem]:
    yield from unread(flattened(document), "sage")
    tolerance = document.get("precursor_tol")
    daltons = tolerance.get("da") if isinstance(tolerance, dict) else None
    if isinstance(daltons, list):
        yield from open_search(*map(str, daltons))


def _unread_details(database: dict[str, object]) -> Iterator[Problem]:
    """Later releases take an object in the place of a mass."""
    for _, key, details in _masses(database):
        for detail, value in details.items():
            if detail not in ("mass", "max_count") and not is_off(str(value)):
                setting = the_setting(detail, str(value))
                yield omitted(f"{setting} of {details.get('mass')} on {key}")


def _documents(source: Source) -> Iterator[tuple[object, list[Problem]]]:
    """Each search's document, with a problem for each key that it gives twice.

    Exported settings hold a document for each search. Numbers keep their printed digits.
    """
    repeats: list[Problem] = []

    def as_object(pairs: list[tuple[str, object]]) -> dict[str, object]:
        named = ((key, json.dumps(value).replace('"', "")) for key, value in pairs)
        if len(dict(pairs)) < len(pairs):
            repeats.extend(given_twice(named, whatever_the_name=True))
        return dict(pairs)

    text, position = source.text().rstrip(), 0
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, object_pairs_hook=as_object)
    while True:
        blank = _BLANK.match(text, position)
        try:
            document, position = decoder.raw_decode(text, blank.end() if blank else position)
        except json.JSONDecodeError as error:
            cause = f"the JSON is cut off or not well formed ({error.msg})"
            if text.startswith(("//", "/*"), error.pos):
                cause = "JSON has no comments, and Sage would refuse this one too; remove it"
            raise source.error(cause, error.lineno) from None
        except RecursionError:
            raise source.error("the JSON is nested too deeply to be Sage parameters") from None
        yield document, repeats.copy()
        repeats.clear()
        if position == len(text):
            return


def _masses(database: dict[str, object]) -> Iterator[tuple[bool, str, dict[str, object]]]:
    """Whether each mass is fixed, its site, and its details."""
    for name, fixed in _TABLES.items():
        table = database.get(name) or {}
        if not isinstance(table, dict):
            raise ModchemError(f'"{name}" must be an object, such as {{"C": 57.0215}}')
        for key, values in table.items():
            for value in values if isinstance(values, list) else [values]:
                yield fixed, key, value if isinstance(value, dict) else {"mass": value}


def _entries(database: dict[str, object]) -> Iterator[StatedMod]:
    for fixed, key, details in _masses(database):
        site = _KEY.fullmatch(key)
        if not site or not key:
            raise ModchemError(f'expected a site such as "M", "^" or "^Q", but found {shown(key)}')
        limit = whole_number(str(details.get("max_count") or 0)) or None
        if mass := shift_text(str(details.get("mass"))):
            sites = on_residues(site[2], _PREFIXES.get(site[1]))
            yield StatedMod(None, mass, sites, fixed, limit=limit)


def write(job: Job) -> str:
    return "\n".join(_document(job, plan) for plan in job.plans)


def _document(job: Job, plan: Plan) -> str:
    job.check_residues(*plan.mods)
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
    return sign_of("sage", site.terminus) + (site.residue or "")
