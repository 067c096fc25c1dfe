"""MS-GF+: Mods.txt and the ``-conf`` file."""

from __future__ import annotations

import re
from collections.abc import Iterator

from modchem.chemistry.sites import by_terminus, terminus_in
from modchem.errors import ModchemError, Problem
from modchem.files.delimited import number_text
from modchem.formats.export.job import BLOCK_HEADING, Job, Plan, plain
from modchem.formats.model import Settings, omitted
from modchem.formats.sites import on_residues, sign_of
from modchem.formats.source import Source, mass_text, shown, whole_number
from modchem.formats.unread import given_twice, unread
from modchem.search.stated import StatedMod

_KINDS = {"fix": True, "opt": False}
_LISTS = {"staticmod", "dynamicmod"}
_CUSTOM = re.compile(r",\s*custom\s*,", re.IGNORECASE)
_SETTING = re.compile(r"(\w+)\s*=(.*)")


def read(source: Source) -> Iterator[Settings]:
    block: list[tuple[int, str]] = []
    for number, text in enumerate(source.text().split("\n"), 1):
        if block and BLOCK_HEADING.match(text.lstrip("# ")):
            yield _search(source, block)
            block = []
        elif line := text.partition("#")[0].strip():
            block.append((number, line))
    yield _search(source, block)


def _search(source: Source, block: list[tuple[int, str]]) -> Settings:
    entries: list[StatedMod] = []
    problems: list[Problem] = []
    keys: set[str] = set()
    others = [(found[1], found[2].strip()) for _, line in block if (found := _SETTING.match(line))]
    most = None
    for number, line in block:
        setting = _SETTING.fullmatch(line)
        key, value = (setting[1].lower(), setting[2].strip()) if setting else ("", line)
        with source.at(number):
            if key in ("nummods", "maxnummods"):
                most = whole_number(value)
            elif key.startswith("modificationfile") and value:
                raise ModchemError(f"the modifications are in {shown(value)}; scan that file")
            elif _CUSTOM.search(value):
                problems.append(omitted(f"the custom amino acid {shown(value)}"))
            elif key in _LISTS or (not key and (keys or "," in value)):
                entries += _entries(source, value, number)
            else:
                continue
        keys.add(key)
    # A file that lists none ends with its last setting, or says "None".
    unsure = not entries and not keys >= _LISTS
    if not keys or (unsure and re.match(r"(?i)\s*#(?!.*none)", source.unfinished_line())):
        raise source.cut_off("its modifications begin")
    problems += given_twice(pair for pair in others if pair[0].lower().endswith("nummods"))
    return Settings(
        tuple(entries),
        max_variable=most,
        problems=(*problems, *unread(others, "msgf")),
        clips_methionine=any(k.lower() == "ignoremetcleavage" and v == "0" for k, v in others),
    )


def _entries(source: Source, value: str, line: int) -> Iterator[StatedMod]:
    fields = [field.strip() for field in value.split(",")]
    kind = fields[2].lower() if len(fields) >= 5 else None
    if value.lower() in ("", "none"):
        return
    terminus = terminus_in(fields[3]) if kind else None
    if kind not in _KINDS or not (terminus or fields[3].lower() == "any"):
        form = "mass or formula, residues, fix or opt, position, name"
        raise ModchemError(f"expected {form}; but found {shown(value)}")
    formula = None if number_text(fields[0]) else source.formula(fields[0])
    mass = mass_text(fields[0]) if formula is None else f"{formula.mono_mass:.6f}"
    if float(mass):
        sites = on_residues(fields[1], terminus)
        yield StatedMod(fields[4] or None, mass, sites, _KINDS[kind], formula=formula, line=line)


def lines(job: Job, plan: Plan) -> Iterator[str]:
    """Masses, not formulas: MS-GF+ has no spelling for heavy isotopes, nor for most elements."""
    yield f"NumMods={plan.most_variable}"
    masses: dict[str, str] = {}  # MS-GF+ keeps one mass for each name
    for mod in plan.mods:
        # MetaMorpheus and others alkylate U along with C, but MS-GF+ searches no peptide with U.
        others = tuple(site for site in mod.sites if site.residue != "U")
        if others and others != mod.sites:
            job.note(f"{mod} is written without U: MS-GF+ has no such residue")
            mod = mod.on(*others)
        job.check_residues(mod)
        name = plain(mod.term.name if mod.term else mod.name, ",#=").replace(" ", "_")
        if masses.setdefault(name, mod.mass_text) != mod.mass_text:
            name += f"_{mod.mass_text}"
        kind = "fix" if mod.fixed else "opt"
        for terminus, letters in by_terminus(mod.sites):
            yield f"{mod.mass_text},{letters or '*'},{kind},{sign_of('msgf', terminus)},{name}"
