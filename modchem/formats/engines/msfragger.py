"""MSFragger's parameter file, and the same settings in a FragPipe workflow."""

from __future__ import annotations

import re
from collections.abc import Iterator

from modchem.chemistry import Site
from modchem.chemistry.residue_names import STANDARD_RESIDUES
from modchem.chemistry.sites import terminus_in
from modchem.errors import ModchemError, Problem, warning
from modchem.formats.engines import params
from modchem.formats.engines.built_in import built_in
from modchem.formats.engines.params import KeyedSettings
from modchem.formats.export.job import Job, Plan
from modchem.formats.model import Settings, omitted
from modchem.formats.sites import END_SIGNS, on_residues, sign_of, termini
from modchem.formats.source import Source, shift_text, shown, truth, whole_number
from modchem.formats.unread import NamedValue, names_in, unread
from modchem.search.stated import StatedMod

_MOST_VARIABLE = 5
_PREFIXES = termini("msfragger")
_SITE = re.compile(r"([nc\[\]])([A-Z^*]?)|([A-Z*])")
_DECIMAL_COMMA = re.compile(r"^(\s*[-+]?\d+),(?=\d+,)")
_TABLES = {"msfragger.table.fix-mods": True, "msfragger.table.var-mods": False}
_RUN_SWITCH = re.compile(r"(?:\w+\.)*run-[\w-]+")


def read(source: Source) -> Iterator[Settings]:
    text = source.text()
    params.check_whole(source, text)
    if not re.search(r"(?i)variable_mod_\d|add_(?:[a-z]|[nc]term)_", text):
        raise source.cut_off("its modifications begin")
    for settings in params.read_settings(source, text):
        fixed, weights = params.fixed_masses(settings)
        yield Settings(
            (*fixed, *_variable_entries(settings)),
            max_variable=settings.number("max_variable_mods_per_peptide"),
            problems=tuple(params.problems(settings, "msfragger", *weights)),
            clips_methionine=bool(truth(settings.text("clip_nterm_m"))),
        )


def _variable_entries(settings: KeyedSettings) -> Iterator[StatedMod]:
    usual = settings.text("max_variable_mods_per_mod")  # before each had a limit of its own
    for setting in settings.matching(r"variable_mod_\d+"):
        with settings.source.at(setting.line):
            if entry := variable_entry(setting.value and f"{setting.value} {usual}", setting.line):
                yield entry


def variable_entry(value: str, line: int | None) -> StatedMod | None:
    """Read ``mass sites most``."""
    text, codes, most = (*value.split(), "", "", "")[:3]
    mass = shift_text(text)
    return _variable(mass, codes, most, line) if mass else None


def _variable(mass: str, codes: str, most: str, line: int | None) -> StatedMod:
    if not codes or _SITE.sub("", codes).strip(","):
        raise ModchemError(f"expected sites such as STY, nQ or [^, but found {shown(codes)}")
    sites: list[Site] = []
    for prefix, terminal, inner in _SITE.findall(codes):
        letters = terminal.strip("^") if prefix else inner.replace("*", STANDARD_RESIDUES)
        sites += on_residues(letters, _PREFIXES.get(prefix))
    limit = whole_number(most) if most else 0
    return StatedMod(None, mass, tuple(sites), False, limit=limit if limit > 0 else None, line=line)


def read_workflow(source: Source) -> Iterator[Settings]:
    settings = params.read_settings(source, source.text(), remark="#")[0]
    found: list[StatedMod | Problem | None] = []
    for key, fixed in _TABLES.items():
        if key not in settings.last:
            raise source.cut_off(key)
        line = settings.last[key].line
        with source.at(line):
            rows = filter(str.strip, settings.text(key).replace("\\", "").split(";"))
            found += [_table_row(row, fixed, line) for row in rows]
    problems = list(settings.overruled())
    if truth(settings.text("msfragger.run-msfragger")) is False:
        problems.append(
            warning("this workflow does not run MSFragger, whose modifications these are")
        )
    problems += [weight for weight in found if isinstance(weight, Problem)]
    yield Settings(
        tuple(entry for entry in found if isinstance(entry, StatedMod)),
        max_variable=settings.number("msfragger.max_variable_mods_per_peptide"),
        problems=(*problems, *_unread_by_tool(settings), *settings.stray_lines),
        clips_methionine=bool(truth(settings.text("msfragger.clip_nterm_m"))),
    )


def _unread_by_tool(settings: KeyedSettings) -> Iterator[Problem]:
    """Each of MSFragger's unread settings, and a phrase for each other tool that runs."""
    tools: dict[str, list[NamedValue]] = {}
    for setting in settings.last.values():
        tool, _, name = setting.name.partition(".")
        tools.setdefault(tool.lower(), []).append((name or tool, setting.value))
    yield from unread(tools.pop("msfragger"), "msfragger", "limit", "fragpipe")
    for tool, own in tools.items():
        switches = [truth(value) for name, value in own if _RUN_SWITCH.fullmatch(name)]
        runs = not switches or any(switches)
        is_passive = names_in("passive tool").fullmatch(tool)
        if runs and not is_passive and (found := unread(own, "fragpipe tool")):
            yield omitted(f"what {tool} does with modifications, as in {found[0].message}")


def _table_row(row: str, fixed: bool, line: int) -> StatedMod | Problem | None:
    """An entry, a phrase for the weight of a spare letter, or None for a row that is off."""
    pointed = _DECIMAL_COMMA.sub(r"\1.", row)
    text, site, enabled, most = (*map(str.strip, pointed.split(",")), "", "", "")[:4]
    if truth(enabled) is None:
        raise ModchemError(f"expected mass,site,enabled,most, but found {shown(row.strip())}")
    mass = shift_text(text) if truth(enabled) else None
    if mass is None:
        return None
    if not fixed:
        return _variable(mass, site.replace(" ", ""), most, line)
    terminus = terminus_in(site) or END_SIGNS.get(site)
    if not terminus and not re.match(r"[A-Z]\b", site):
        raise ModchemError(f"expected a site such as C (cysteine), but found {shown(site)}")
    fixed_site = Site(None if terminus else site[0], terminus)
    keys = {row.sites[0].residue: row.name for row in built_in("msfragger", "rare key")}
    if params.defines_residue(fixed_site, mass, keys.get(site[0], "")):
        return params.letter_weight(fixed_site, mass)
    return StatedMod(None, mass, (fixed_site,), True, line=line)


def lines(job: Job, plan: Plan) -> Iterator[str]:
    job.check_slots(len(plan.variable))
    if plan.variable and plan.most_variable > _MOST_VARIABLE:
        job.refuse(
            f"{plan.most_variable} variable modifications in a peptide",
            f"MSFragger takes at most {_MOST_VARIABLE}; lower it with --max-variable",
        )
    for number, mod in enumerate(plan.variable, 1):
        codes = "".join(sign_of("msfragger", s.terminus) + (s.residue or "^") for s in mod.sites)
        inner = any(site.terminus is None for site in mod.sites)
        most = mod.limit or (plan.most_variable if inner else len({s.terminus for s in mod.sites}))
        line = f"variable_mod_{number:02} = {mod.mass_text} {codes} {most}"
        yield params.commented(line, mod.name)
    yield f"# Remove any other variable_mod_ line: this search has {len(plan.variable)}."
    yield f"max_variable_mods_per_peptide = {plan.most_variable}"
    yield "allow_multiple_variable_mods_on_residue = 0"
    if plan.clips_methionine:
        yield "clip_nTerm_M = 1"
    yield from params.fixed_lines(job, plan)
