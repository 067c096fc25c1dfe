"""X!Tandem's input files, and its results, which end with a copy of the input."""

from __future__ import annotations

import contextlib
import dataclasses
import re
from collections.abc import Iterator

from modchem.chemistry import Chemistry, Site
from modchem.chemistry.printed_mass import NOMINAL, same_mass
from modchem.errors import ModchemError, Problem, warning
from modchem.files.delimited import number_text
from modchem.files.missing import is_missing
from modchem.formats.engines.built_in import built_in, end_group
from modchem.formats.engines.observed import SUBSTITUTIONS, Observations
from modchem.formats.export.job import Job, Plan
from modchem.formats.model import Settings, omitted
from modchem.formats.sites import PEPTIDE_N, PROTEIN_C, PROTEIN_N, on_residues, sign_of, termini
from modchem.formats.source import Source, line_of, shift_text, shown, truth, whole_number
from modchem.formats.unread import NamedValue, given_twice, unread
from modchem.search.mods import SearchMod
from modchem.search.stated import Origin, StatedMod

_ENDS = termini("xtandem")
_FIXED, _VARIABLE = "residue, modification mass", "residue, potential modification mass"
_FIXED_ON_PROTEIN = {
    "protein, N-terminal residue modification mass": Site(None, PROTEIN_N),
    "protein, C-terminal residue modification mass": Site(None, PROTEIN_C),
}
_VARIABLE_ON_PROTEIN = {
    "refine, potential N-terminus modifications": Site(None, PROTEIN_N),
    "refine, potential C-terminus modifications": Site(None, PROTEIN_C),
}
_QUICK = built_in("xtandem", "switch")
_SWITCHES = tuple(dict.fromkeys(row.name for row in _QUICK))
_NEEDED = 0.1  # Da; X!Tandem itself looks only roughly at the fixed mass that a switch needs
_END_GROUP = re.compile(r"protein, cleavage ([nc])-terminal mass change")
_MOTIF_RESIDUE = re.compile(r"\[([A-Z]+)!\]|\[([A-Z]+)\]!|([A-Z])!")
_BLOCK = re.compile(r"search \d+")

_Notes = dict[str, tuple[str, int | None]]  # by lower-case label, with the line


def read(source: Source) -> Iterator[Settings]:
    notes: _Notes = {}
    every: list[NamedValue] = []
    results = has_input = False
    with contextlib.closing(source.xml(["note"], ["group"])) as events:
        for event, name, element in events:
            label = " ".join(element.get("label", "").lower().split())
            if name == "note" and element.get("type", "").lower() == "input":
                has_input = True
                text = (element.text or "").strip()
                every.append((label, text))
                notes[label] = ("" if is_missing(text) else text, line_of(element))
            elif name == "group" and _BLOCK.fullmatch(label):
                if event == "start" and notes:
                    yield from _searches(source, notes, every, results=False)
                    notes, every = {}, []
            elif name == "group":
                results = True
                if (event, label) == ("end", "input parameters") or label.startswith("unused"):
                    break
    if not has_input and not results:
        raise source.foreign("this bioml file holds neither X!Tandem's input nor its results")
    searches = list(_searches(source, notes, every, results=results)) if has_input else []
    yield from searches
    entries = [entry for search in searches for entry in search.entries]
    if results and all(entry.origin is Origin.IMPLICIT for entry in entries):
        yield from _observed(source, entries)


def _searches(
    source: Source, notes: _Notes, every: list[NamedValue], *, results: bool
) -> Iterator[Settings]:
    """Each numbered set of fixed masses is searched on its own, with the same variable ones."""
    refine = truth(notes.get("refine", ("", None))[0])
    if refine is False or (refine is None and results):  # an input may leave it to the defaults
        notes = {label: note for label, note in notes.items() if not label.startswith("refine")}
    common: list[StatedMod] = []
    sets: dict[str, list[StatedMod]] = {_FIXED: []}
    for label, (text, line) in notes.items():
        with source.at(line):
            entries = list(_entries(label, text, line))
        if re.fullmatch(r"(?:residue|refine), modification mass(?: \d+)?", label):
            sets[label] = list(_last_on_each_site(entries))
        else:
            common += entries
    twice = given_twice(pair for pair in every if pair[0] in notes)
    problems = (*_problems(source.chemistry, notes, results), *twice)
    for label, fixed in sets.items():
        if fixed or label == _FIXED:
            found = (*fixed, *common, *_implicit(source.chemistry, notes, fixed))
            yield Settings(found, label, problems=problems)


def _last_on_each_site(fixed: list[StatedMod]) -> Iterator[StatedMod]:
    """X!Tandem does not add two fixed masses on a site: it keeps the later one."""
    last = {entry.sites: entry for entry in fixed}
    rule = "X!Tandem replaces it with a later fixed mass on the same site"
    for entry in fixed:
        yield entry if entry == last[entry.sites] else dataclasses.replace(entry, restriction=rule)


def _entries(label: str, text: str, line: int | None) -> Iterator[StatedMod]:
    on_protein = {k.lower(): v for k, v in (_FIXED_ON_PROTEIN | _VARIABLE_ON_PROTEIN).items()}
    fixed_end = label.startswith("protein,") and label in on_protein
    if fixed_end and (mass := shift_text(text.partition("@")[0])):  # X!Tandem reads one number
        yield StatedMod(None, mass, (on_protein[label],), True, line=line)
    if not re.match(r"(?:residue|refine), (?:potential )?(?:[nc]-terminus )?modification", label):
        return
    for item in filter(str.strip, text.split(",")) if "limit" not in label else ():
        number, at, where = item.strip().partition("@")
        mass = shift_text(number.partition(":")[0])  # a neutral loss may follow the colon
        if (mass and not (where or label in on_protein)) or (at and not number):
            raise ModchemError(f"expected mass@residue in {label!r}, but found {shown(item)}")
        if mass is None:
            continue
        rule = f"it applies only within the motif {where}" if "motif" in label else None
        if label in on_protein:
            sites = on_residues(where, on_protein[label].terminus)
        else:
            sites = _sites(where.strip(), bool(rule))
        yield StatedMod(None, mass, sites, "potential" not in label, restriction=rule, line=line)


def _sites(where: str, motif: bool) -> tuple[Site, ...]:
    if motif:
        marked = _MOTIF_RESIDUE.search(where) or re.match(r"\[?([A-Z](?:[A-Z]*(?=\]))?)", where)
        return on_residues("".join(filter(None, marked.groups())) if marked else "")
    return on_residues(where[1:], _ENDS[where[0]]) if where[0] in _ENDS else on_residues(where)


def _quick_masses(chemistry: Chemistry, switch: str, fixed: dict[Site, float]) -> dict[Site, float]:
    """What a switch searches: it takes ammonia from a first C only if that is alkylated."""
    masses = {}
    for name, formula, (site,), _, needs in _QUICK:
        beneath = fixed.get(Site(site.residue), 0.0)
        is_searched = not needs or abs(beneath - chemistry.formula(needs).mono_mass) < _NEEDED
        if name == switch and is_searched:
            masses[site] = chemistry.formula(formula).mono_mass
    return masses


def _implicit(chemistry: Chemistry, notes: _Notes, fixed: list[StatedMod]) -> Iterator[StatedMod]:
    masses = {site: float(entry.mass or 0) for entry in fixed for site in entry.sites}
    for switch in _SWITCHES:
        text, line = notes.get(switch, ("", None))
        if truth(text) is not False:
            for site, mass in _quick_masses(chemistry, switch, masses).items():
                yield StatedMod(None, f"{mass:.6f}", (site,), False, Origin.IMPLICIT, line=line)


def _problems(chemistry: Chemistry, notes: _Notes, results: bool) -> Iterator[Problem]:
    yield from unread(((label, text) for label, (text, _) in notes.items()), "xtandem")
    for label, (text, _) in notes.items():
        if label.startswith("refine, ") and "@" in text:
            yield warning(f"{label!r} applies only during refinement, not throughout the search")
        if label == _VARIABLE and "@[" in text:
            yield warning(
                "X!Tandem skips its quick acetyl and pyrolidone beside a variable N-terminus"
            )
        if re.search(r":[-+\d.]+@", text):
            yield omitted(f"the neutral loss in {label!r}")
        if text and label == "protein, modified residue mass file":
            yield omitted(f"the residue masses in {text}")
        if text and label == "list path, default parameters" and not results:
            yield omitted(f"any modifications in {text}, which was not read")
        if (end := _END_GROUP.fullmatch(label)) and (mass := number_text(text)):
            usual = chemistry.formula(end_group(end[1])).mono_mass
            if float(mass) and abs(float(mass) - usual) > NOMINAL:
                yield omitted(f"the unusual {label!r} of {text}")


def _observed(source: Source, implicit: list[StatedMod]) -> Iterator[Settings]:
    seen = Observations(source)
    for _, _, domain in source.xml(["domain"]):
        for residue in domain.iterfind("{*}aa"):
            with source.at(line_of(residue)):
                if residue.get("pm"):
                    seen.pass_over(SUBSTITUTIONS)
                    continue
                mass = shift_text(residue.get("modified"))
                if mass and not any(same_mass(mass, e.mass or 0) for e in implicit):
                    at, start = residue.get("at", "0"), domain.get("start", "-1")
                    entry = StatedMod(mass=mass, sites=on_residues(residue.get("type", "")))
                    first = whole_number(at) == whole_number(start)
                    seen.add(dataclasses.replace(entry, line=line_of(residue)), first=first)
    search = seen.search()
    if search.entries or search.problems or not implicit:
        yield search


def write(job: Job) -> str:
    return f'<?xml version="1.0"?>\n<bioml>\n{job.blocks("<!-- {} -->", _lines)}</bioml>\n'


def _lines(job: Job, plan: Plan) -> list[str]:
    settings = _settings(job, plan).items()
    notes = [f'  <note type="input" label="{label}">{value}</note>' for label, value in settings]
    if len(job.plans) == 1:
        return notes
    return [f'<group label="search {job.plans.index(plan) + 1}">', *notes, "</group>"]


def _settings(job: Job, plan: Plan) -> dict[str, str]:
    """Every note that can hold a modification, so that none is left to a default file."""
    fixed = plan.fixed_masses()
    left = [(mod, site) for mod in plan.variable for site in mod.sites]
    switches = {switch: _take_quick(job, switch, fixed, left) for switch in _SWITCHES}
    variable = _listed_variable(job, left)
    if any(switches.values()) and Site(None, PEPTIDE_N) in variable:
        job.refuse(
            "a variable modification on any N-terminus",
            "it stops X!Tandem from searching protein acetylation and pyro-Glu",
        )
    for mod in plan.fixed:
        if any(site.residue and site.terminus for site in mod.sites):
            job.refuse(mod, "X!Tandem cannot fix a terminus on certain residues")
    settings = {
        _FIXED: _mass_list(fixed),
        _VARIABLE: _mass_list(variable),
        "residue, potential modification motif": "",
        **{label: f"{fixed.get(site, 0.0):.6f}" for label, site in _FIXED_ON_PROTEIN.items()},
        **{switch: "yes" if on else "no" for switch, on in switches.items()},
    }
    return settings | _refinement(job, variable)


def _take_quick(
    job: Job, switch: str, fixed: dict[Site, float], left: list[tuple[SearchMod, Site]]
) -> bool:
    """Turn a switch on if all that it searches is wanted, and strike that from `left`."""
    masses = _quick_masses(job.chemistry, switch, fixed)
    served = [(m, s) for m, s in left if s in masses and same_mass(m.mass_text, masses[s])]
    if {site for _, site in served} != set(masses):
        return False
    for mod, site in served:
        job.check_exact(mod, masses[site])
        left.remove((mod, site))
    if Site(None, PROTEIN_N) in masses:
        job.note("X!Tandem tries protein acetylation only on proteins that start with methionine")
    return True


def _listed_variable(job: Job, left: list[tuple[SearchMod, Site]]) -> dict[Site, float]:
    masses: dict[Site, float] = {}
    for mod, site in left:
        if site.residue and site.terminus:
            job.refuse(
                mod,
                "X!Tandem has no terminus that needs a residue, except for one switch that "
                "searches all of these together: ammonia loss from Q, water loss from E, and "
                "ammonia loss from carbamidomethylated C",
            )
        elif site in masses:
            job.refuse(mod, "X!Tandem searches only one variable mass on a site")
        masses[site] = mod.mass
    return masses


def _refinement(job: Job, variable: dict[Site, float]) -> dict[str, str]:
    ends = {
        label: f"{variable[site]:+.6f}@{code}" if site in variable else ""
        for (label, site), code in zip(_VARIABLE_ON_PROTEIN.items(), _ENDS, strict=True)
    }
    needed = any(ends.values())
    if needed:
        job.note(
            "X!Tandem searches a variable protein terminus only during refinement, near the "
            "terminus of proteins found without it; refinement is switched on"
        )
    return {
        **({"refine": "yes"} if needed else {}),
        "refine, modification mass": "",
        "refine, potential modification mass": _mass_list(variable) if needed else "",
        "refine, potential modification motif": "",
        **ends,
    }


def _mass_list(masses: dict[Site, float]) -> str:
    codes = {site: sign_of("xtandem", site.terminus) or site.residue for site in masses}
    return ",".join(f"{mass:.6f}@{codes[site]}" for site, mass in masses.items() if codes[site])
