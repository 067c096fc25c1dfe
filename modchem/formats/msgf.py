"""MS-GF+: Mods.txt, the ``-conf`` file, and tab-delimited results."""

from __future__ import annotations

import re
from collections.abc import Iterator

from modchem.errors import ModchemError
from modchem.formats.inline import inline_shifts
from modchem.formats.job import BLOCK_HEADING, Job, Plan, plain
from modchem.formats.model import Entry, Search
from modchem.formats.observed import Observations
from modchem.formats.sites import (
    PEPTIDE_C,
    PEPTIDE_N,
    PROTEIN_C,
    PROTEIN_N,
    by_terminus,
    on_residues,
    terminus_in,
)
from modchem.formats.source import Source, mass_text, shown, whole_number
from modchem.tables import number_text

_POSITIONS = {
    None: "any",
    PEPTIDE_N: "N-term",
    PEPTIDE_C: "C-term",
    PROTEIN_N: "Prot-N-term",
    PROTEIN_C: "Prot-C-term",
}
_KINDS = {"fix": True, "opt": False}
_SETTING = re.compile(r"(\w+)\s*=(.*)")
_COLUMNS = {"Peptide": (), "Protein": (), "Charge": ()}


def read(source: Source) -> Iterator[Search]:
    entries: list[Entry] = []
    most, reached = None, False
    for number, text in source.lines():
        if reached and BLOCK_HEADING.match(text.lstrip("# ")):
            yield Search(tuple(entries), max_variable=most)
            entries = []
        line = text.partition("#")[0].strip()
        setting = _SETTING.fullmatch(line)
        key, value = (setting[1].lower(), setting[2].strip()) if setting else ("", line)
        with source.at(number):
            if key == "nummods":
                most, reached = whole_number(value), True
            elif key in ("staticmod", "dynamicmod") or (not key and "," in value):
                entries += _entries(source, value, number)
                reached = True
            elif value and not key and reached:
                raise _malformed(value)
    # A file that lists none ends with its last setting, or with a comment that says "None".
    if not reached or (not entries and re.match(r"(?i)\s*#(?!.*none)", source.unfinished_line())):
        raise source.cut_off("its modifications begin")
    yield Search(tuple(entries), max_variable=most)


def _entries(source: Source, value: str, line: int) -> Iterator[Entry]:
    fields = [field.strip() for field in value.split(",")]
    kind = fields[2].lower() if len(fields) >= 5 else None
    if value.lower() in ("", "none") or kind == "custom":  # "custom" defines an amino acid
        return
    terminus = terminus_in(fields[3]) if kind else None
    if kind not in _KINDS or not (terminus or fields[3].lower() == "any"):
        raise _malformed(value)
    formula = None if number_text(fields[0]) else source.formula(fields[0])
    mass = mass_text(fields[0]) if formula is None else f"{formula.mono_mass:.6f}"
    if float(mass):
        sites = on_residues(fields[1], terminus)
        yield Entry(fields[4] or None, mass, sites, _KINDS[kind], formula=formula, line=line)


def _malformed(value: str) -> ModchemError:
    return ModchemError(
        f"expected mass or formula, residues, fix or opt, position, name; but found {shown(value)}"
    )


def read_results(source: Source) -> Iterator[Search]:
    seen = Observations(source)
    for row in source.peptide_rows(_COLUMNS, "Peptide"):
        with source.at(row.place.line):
            sequence, shifts = inline_shifts(row["Peptide"])
        for location, mass in shifts:
            seen.add_at(Entry(mass=mass, line=row.place.line), sequence, location)
    yield seen.search()


def write(job: Job) -> str:
    return job.blocks("# {}", lambda plan: _lines(job, plan))


def _lines(job: Job, plan: Plan) -> Iterator[str]:
    """Masses, not formulas: MS-GF+ has no spelling for heavy isotopes, nor for most elements."""
    job.note_limits(plan, has_total=True)
    yield f"NumMods={plan.most_variable}"
    for mod in plan.mods:
        name = plain(mod.term.name if mod.term else mod.name, ",#=").replace(" ", "_")
        kind = "fix" if mod.fixed else "opt"
        for terminus, letters in by_terminus(mod.sites):
            yield f"{mod.mass_text},{letters or '*'},{kind},{_POSITIONS[terminus]},{name}"
