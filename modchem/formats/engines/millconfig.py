"""Spectrum Mill's smconfig files, as catalogues of modifications."""

from __future__ import annotations

import itertools
import os
from collections.abc import Iterator

from modchem.chemistry import ElementTable, Formula, Modification, Site, definition_xml
from modchem.chemistry.configuration import configuration_of
from modchem.errors import ModchemError
from modchem.files.inputs import read_text
from modchem.formats.engines.built_in import built_in
from modchem.formats.export.job import Job, Plan, plain
from modchem.formats.model import Settings
from modchem.formats.source import Source
from modchem.search.mods import SearchMod
from modchem.search.stated import Origin, StatedMod
from smconfig.document import parse_document
from smconfig.errors import SmconfigError, first_error

_KINDS = {"fixed": True, "variable": False}


def read(source: Source) -> Iterator[Settings]:
    """The file's own definitions; a custom file is resolved over the standard one."""
    ids = [element.get("id", "") for _, _, element in source.xml(["mod"])]
    try:
        data = read_text(source.path).encode()  # gunzipped and decoded like any other input
        document = parse_document(data, os.fspath(source.path).removesuffix(".gz"))
        defined = configuration_of(document).usable_chemistry().modifications
    except SmconfigError as error:
        first = first_error(error.problems)
        raise ModchemError(f"{first.message} (see modchem check)", first.place) from None
    yield Settings(
        tuple(entry for key in ids if key in defined for entry in _entries(defined[key]))
    )


def _entries(mod: Modification) -> Iterator[StatedMod]:
    sites: dict[Formula, list[Site]] = {}
    for entry in mod.sites:
        if entry.formula:
            sites.setdefault(entry.formula, []).append(entry.site)
    line = mod.place.line if mod.place else None
    for formula, listed in sites.items():
        mass, fixed = f"{formula.mono_mass:.6f}", _KINDS.get(mod.type)
        yield StatedMod(
            mod.name, mass, tuple(listed), fixed, Origin.CATALOGUE, None, formula, line=line
        )


def write(job: Job) -> str:
    formulas = [mod.formula for plan in job.plans for mod in plan.mods if mod.formula]
    added = definition_xml.missing_elements(formulas, job.chemistry.elements)
    elements = ElementTable([*job.chemistry.elements.values(), *added])
    taken = set(job.chemistry.modifications)
    written: dict[SearchMod, str] = {}
    mods = job.blocks("\t\t\t<!-- {} -->", lambda _, p: _lines(job, p, elements, taken, written))
    defined = "".join(
        f"\t\t\t{line}\n" for new in added for line in definition_xml.element_lines(new)
    )
    return (
        '<configurations>\n\t<config id="default">\n'
        + (f"\t\t<elements>\n{defined}\t\t</elements>\n" if added else "")
        + f"\t\t<modifications>\n{mods}\t\t</modifications>\n\t</config>\n</configurations>\n"
    )


def _lines(
    job: Job, plan: Plan, elements: ElementTable, taken: set[str], written: dict[SearchMod, str]
) -> Iterator[str]:
    for one, other in itertools.combinations(plan.fixed, 2):
        if set(one.sites) & set(other.sites):
            job.refuse(
                one, f"Spectrum Mill takes one fixed modification on a site, not {other.name} too"
            )
    for mod in plan.mods:
        if mod in written:
            yield f"\t\t\t<!-- and {written[mod]}, as above -->"
        elif formula := job.formula_of(mod):
            _check(job, mod, formula)
            written[mod] = _free_id(mod, taken)
            yield from (f"\t\t\t{line}" for line in _mod(mod, written[mod], formula, elements))


def _check(job: Job, mod: SearchMod, formula: Formula) -> None:
    rows = built_in("smconfig", "variable terminus")
    allowed = [row.sites[0] for row in rows if formula == job.chemistry.formula(row.formula)]
    for site in mod.sites:
        if site.residue is None and not mod.fixed and site not in allowed:
            job.refuse(
                mod, "Spectrum Mill allows a terminus to be variable only on a certain residue"
            )
        elif site.residue and site.residue not in job.chemistry.amino_acids:
            job.refuse(mod, f"the configuration has no amino acid {site.residue}")
    kinds = ("any", "fixed" if mod.fixed else "variable")
    for known in job.chemistry.modifications.values():
        sites = {entry.site for entry in known.sites}
        if known.formula == formula and sites == set(mod.sites) and known.type in kinds:
            job.note(f'{mod}: the configuration has this already, as "{known.id}"')
            break


def _free_id(mod: SearchMod, taken: set[str]) -> str:
    """A custom definition with a standard id would replace the standard one."""
    stem = definition_xml.id_for(plain(mod.name, "<>&\"'"))
    ids = (stem if number == 1 else f"{stem}-{number}" for number in itertools.count(1))
    lowered = {known.lower() for known in taken}
    chosen = next(candidate for candidate in ids if candidate.lower() not in lowered)
    taken.add(chosen)
    return chosen


def _mod(mod: SearchMod, mod_id: str, formula: Formula, elements: ElementTable) -> list[str]:
    attributes = {
        "id": mod_id,
        "name": plain(mod.name),
        "type": "fixed" if mod.fixed else "variable",
        "abbrev": None if mod.fixed else mod_id,
        "metabolic": 1 if mod.fixed and mod.metabolic else None,
    }
    return definition_xml.mod_lines(attributes, dict.fromkeys(mod.sites, formula), elements)
