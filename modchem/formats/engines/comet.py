"""Comet's and SEQUEST's parameter files."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Callable, Iterable, Iterator

from modchem.chemistry import Site, Terminus
from modchem.chemistry.sites import by_terminus
from modchem.errors import ModchemError, Problem
from modchem.formats.engines import params
from modchem.formats.engines.params import KeyedSettings
from modchem.formats.export.job import Job, Plan
from modchem.formats.model import NOT_LAST, Settings, omitted
from modchem.formats.sites import (
    PEPTIDE_C,
    PEPTIDE_N,
    PROTEIN_C,
    PROTEIN_N,
    on_residues,
    sign_of,
    termini,
)
from modchem.formats.source import Source, shift_text, shown, whole_number
from modchem.search.mods import SearchMod
from modchem.search.stated import StatedMod

BINARY = "it modifies all of its sites or none"
_SYMBOLS = "*#@^~$%!+"  # of the variable modifications, by slot
_WHICH_TERMINUS, _TERMINAL_CODES = termini("comet distance"), termini("comet")
_OF_PROTEIN = {PEPTIDE_N: PROTEIN_N, PEPTIDE_C: PROTEIN_C}
_ANYWHERE, _NOT_LAST = -1, -2  # distances from a terminus
_MAX_KEYS = ("max_variable_mods_in_peptide", "max_num_differential_per_peptide")


def read(source: Source) -> Iterator[Settings]:
    return _read(source, variable_entries)


def read_sequest(source: Source) -> Iterator[Settings]:
    return _read(source, _differential_entries)


def _read(
    source: Source, variable: Callable[[KeyedSettings], Iterable[StatedMod]]
) -> Iterator[Settings]:
    text = source.text()
    if "_enzyme_info]" not in text.lower():
        params.check_whole(source, text)
    for settings in params.read_settings(source, text):
        if not settings.matching(r"add_\w+|variable_\w+|\w*diff_search_options"):
            raise source.cut_off("its modifications begin")
        fixed, weights = params.fixed_masses(settings)
        yield Settings(
            (*fixed, *variable(settings)),
            max_variable=settings.number(*_MAX_KEYS),
            problems=tuple(params.problems(settings, "comet", *weights, *neutral_losses(settings))),
            clips_methionine=settings.text("clip_nterm_methionine") == "1",
        )


def neutral_losses(settings: KeyedSettings) -> Iterator[Problem]:
    for setting in settings.matching(r"variable_mod\d{1,2}"):
        fields = setting.value.split()
        if fields and shift_text(fields[0]) and re.search("[1-9]", "".join(fields[7:8])):
            yield omitted(f"the neutral loss of {setting.key}")


def variable_entries(settings: KeyedSettings) -> Iterator[StatedMod]:
    for setting in settings.matching(r"variable_mod\d{1,2}"):
        with settings.source.at(setting.line):
            if entry := variable_entry(setting.key, setting.value, setting.line):
                yield entry
    yield from _old_terminal_entries(settings)


def variable_entry(key: str, value: str, line: int | None) -> StatedMod | None:
    """Read ``mass residues binary most distance terminus required loss``; the tail is optional."""
    fields = value.split()
    mass = shift_text(fields[0]) if fields else None
    if mass is None:
        return None
    if len(fields) < 2:
        raise ModchemError(f"{key} needs residues after its mass, but is {shown(value)}")
    defaults = ["0", "0", str(_ANYWHERE), "0", "0"]
    options = [*fields[2:7], *defaults[len(fields) - 2 :]]
    binary, most, distance, which, required = (whole_number(o.split(",")[-1]) for o in options)
    if distance >= 0 and str(which) not in _WHICH_TERMINUS:
        raise ModchemError(f"the terminus in {key} must be 0, 1, 2 or 3, but is {which}")
    rules = {
        "its limit in a peptide is 0, so Comet never searches it": len(fields) > 3 and not most,
        BINARY: binary,
        "peptides must carry it, or must not carry certain others": required or "," in options[1],
        f"it applies within {distance} residues of a terminus": distance > 0,
        NOT_LAST: distance == _NOT_LAST,
    }
    slot = int(key.lower().removeprefix("variable_mod"))
    return StatedMod(
        mass=mass,
        sites=_sites(fields[1], _WHICH_TERMINUS[str(which)] if distance == 0 else None),
        fixed=False,
        symbol=_SYMBOLS[slot - 1 : slot] or None,
        limit=most or None,
        restriction=next((rule for rule, holds in rules.items() if holds), None),
        line=line,
    )


def _sites(codes: str, at: Terminus | None = None) -> tuple[Site, ...]:
    sites: list[Site] = []
    for code in codes:
        if terminus := _TERMINAL_CODES.get(code):
            sites.append(Site(None, at if at and _OF_PROTEIN.get(terminus) == at else terminus))
        else:
            sites += on_residues(code, at)
    return tuple(dict.fromkeys(sites))


def _old_terminal_entries(settings: KeyedSettings) -> Iterator[StatedMod]:
    for setting in settings.matching("variable_[nc]_terminus"):
        with settings.source.at(setting.line):
            mass = shift_text(setting.value)
        distance = settings.number(f"{setting.key}_distance")
        if mass:
            yield near_terminus(mass, setting.key.split("_")[1], distance, False, setting.line)


def near_terminus(mass: str, end: str, distance: int | None, fixed: bool, line: int) -> StatedMod:
    """A mass on the peptide's ``n`` or ``c`` end, within a distance of the protein's."""
    site = Site(None, termini("protein end" if distance == 0 else "peptide end")[end])
    is_near = distance is not None and distance > 0
    rule = f"it applies within {distance} residues of a terminus" if is_near else None
    return StatedMod(None, mass, (site,), fixed, restriction=rule, line=line)


def _pairs(settings: KeyedSettings, key: str) -> Iterator[StatedMod]:
    """Read ``mass residues mass residues``, each with the symbol of its slot."""
    for setting in settings.matching(key):
        fields = setting.value.split()
        with settings.source.at(setting.line):
            if len(fields) % 2 and shift_text(fields[-1]):
                raise ModchemError(f"{key} needs residues after each mass")
            for slot, (text, codes) in enumerate(zip(fields[::2], fields[1::2], strict=False)):
                if mass := shift_text(text):
                    symbol = _SYMBOLS[slot : slot + 1] or None
                    yield StatedMod(None, mass, _sites(codes), symbol=symbol, line=setting.line)


def _differential_entries(settings: KeyedSettings) -> Iterator[StatedMod]:
    limit = settings.number("max_num_differential_aa_per_mod") or None
    for entry in _pairs(settings, "add_static_mod"):  # Blazmass's
        yield dataclasses.replace(entry, fixed=True, symbol=None)
    for entry in _pairs(settings, "diff_search_options"):
        yield dataclasses.replace(entry, fixed=False, limit=limit)
    for setting in settings.matching("term_diff_search_options"):
        ends = ((PEPTIDE_C, "["), (PEPTIDE_N, "]"))
        with settings.source.at(setting.line):
            for text, (terminus, symbol) in zip(setting.value.split(), ends, strict=False):
                if mass := shift_text(text):
                    sites = (Site(None, terminus),)
                    yield StatedMod(None, mass, sites, False, symbol=symbol, line=setting.line)
    yield from _old_terminal_entries(settings)


def lines(job: Job, plan: Plan) -> Iterator[str]:
    slots = [(mod, value) for mod in plan.variable for value in _values(mod, plan)]
    job.check_slots(len(slots))
    for number, (mod, value) in enumerate(slots, 1):
        yield params.commented(f"variable_mod{number:02} = {value}", mod.name)
    for number in range(len(slots) + 1, int(job.target.slots) + 1):
        yield f"variable_mod{number:02} = 0.0 X 0 3 -1 0 0 0.0"
    yield "# Remove variable_mod10 to variable_mod15, if your file has them."
    yield f"max_variable_mods_in_peptide = {plan.most_variable}"
    if plan.clips_methionine:
        yield "clip_nterm_methionine = 1"
    yield from params.fixed_lines(job, plan)


def _values(mod: SearchMod, plan: Plan) -> Iterator[str]:
    """One slot takes residues and peptide termini together; other termini need their own."""
    free = ""
    for terminus, letters in by_terminus(mod.sites):
        end = "n" if terminus in (PEPTIDE_N, PROTEIN_N) else "c"
        if terminus is None or (terminus in _OF_PROTEIN and not letters):
            free += letters or end
        else:
            which = sign_of("comet distance", terminus)
            yield f"{mod.mass_text} {letters or end} 0 1 0 {which} 0 0.0"
    if free:
        yield f"{mod.mass_text} {free} 0 {mod.limit or plan.most_variable} {_ANYWHERE} 0 0 0.0"
