"""SDRF-Proteomics: a column for each modification, and a row for each sample and file."""

from __future__ import annotations

import re
from collections.abc import Iterator

from modchem.chemistry import Site
from modchem.chemistry.sites import by_terminus
from modchem.errors import ModchemError
from modchem.files.delimited import format_row, open_table
from modchem.files.missing import is_missing
from modchem.formats.export.job import Job, plain
from modchem.formats.model import Entry, Search
from modchem.formats.sites import POSITIONS, described
from modchem.formats.source import Source, shift_text
from modchem.searchmods.model import SearchMod

_HEADING = "comment[modification parameters]"
_HEADINGS = re.compile(r"comment ?\[ ?modification[ _]parameters? ?\](?:\.\d+)?", re.IGNORECASE)
_COLUMNS = {_HEADING: ("comment[modification parameter]",), "source name": ()}
_KEYS = {"NM": "NT"}  # the name's key in the first drafts
_UNMODIFIED = "PRIDE:0000398"  # the term for a data set without modifications
_KINDS = {"fixed": True, "static": True, "variable": False, "dynamic": False}
_PAIR = re.compile(r"(?:^|[;,|]\s*|\s+)([A-Za-z]{2})\s*=")


def read(source: Source) -> Iterator[Search]:
    with open_table(source.path, _COLUMNS, progress=source.progress) as table:
        columns = [i for i, heading in enumerate(table.header) if _HEADINGS.fullmatch(heading)]
        if not columns:
            raise source.error(f"this SDRF has no {_HEADING} column, so it does not tell them")
        previous = None
        for row in source.whole_rows(table):
            cells = [row.cells[column].strip() for column in columns]
            if cells != previous:
                with source.at(row.place.line):
                    items = (item for cell in cells for item in _items(cell) if _is_stated(item))
                    entries = tuple(_entry(source, item, row.place.line) for item in items)
                yield Search(entries, row["source name"])
            previous = cells


def _items(cell: str) -> Iterator[dict[str, str]]:
    """A cell's values by key. A key that comes again starts another modification."""
    bare, *pairs = _PAIR.split(cell)
    item = {"": bare.strip(" ;")}
    for written, value in zip(map(str.upper, pairs[::2]), pairs[1::2], strict=True):
        key, text = _KEYS.get(written, written), value.strip(" ;")
        if key == "TA" and key in item:  # a residue each
            text = f"{item[key]},{text}"
        elif key in item and (key in ("NT", "AC") or item[key] != text):
            yield item
            item = {}
        item[key] = text
    yield item


def _is_stated(item: dict[str, str]) -> bool:
    return not all(map(is_missing, item.values())) and item.get("AC", "").upper() != _UNMODIFIED


def _sites(target: str, position: str) -> tuple[Site, ...]:
    if (
        not target
        and re.fullmatch(r"[A-Z]{1,3}|[A-Z](?:, ?[A-Z])+", position)
        and position != "ANY"
    ):
        target = position  # residues under the wrong key
    return described(target, position)


def _entry(source: Source, item: dict[str, str], line: int | None) -> Entry:
    values = {key: value for key, value in item.items() if not is_missing(value)}
    label = values.get("NT") or values.get("")
    if not (label or values.keys() & {"AC", "MM", "CF"}):
        raise ModchemError("expected a modification such as NT=Oxidation;AC=UNIMOD:35;TA=M")
    mass, accession = shift_text(values.get("MM", "").removesuffix("Da")), values.get("AC")
    formula = source.formula(values["CF"]) if "CF" in values and not accession else None
    motif = values.get("TS")
    return Entry(
        label,
        mass or (None if formula is None else f"{formula.mono_mass:.6f}"),
        _sites(values.get("TA", ""), values.get("PP", "")),
        _KINDS.get(values.get("MT", "").lower()),
        accession=f"UNIMOD:{accession}" if accession and accession.isdecimal() else accession,
        formula=formula,
        restriction=motif and f"it applies only within the motif {motif}",
        line=line,
    )


def write(job: Job) -> str:
    rows = [[cell for mod in plan.mods for cell in _cells(mod)] for plan in job.plans]
    width = max(1, *map(len, rows))
    padded = (row + ["not applicable"] * (width - len(row)) for row in rows)
    return "".join(format_row(row) + "\n" for row in ([_HEADING] * width, *padded))


def _cells(mod: SearchMod) -> Iterator[str]:
    """A mass is stated unless the term alone gives it."""
    term = mod.term
    implied = term and term.mono_mass is not None and abs(term.mono_mass - mod.mass) < 1e-4
    for terminus, letters in by_terminus(mod.sites):
        values = {
            "NT": plain(term.name if term else mod.name, ";="),
            "AC": term and term.accession,
            "TA": ",".join(letters),
            "PP": POSITIONS[terminus],
            "MT": "Fixed" if mod.fixed else "Variable",
            "MM": None if implied else mod.mass_text,
        }
        yield ";".join(f"{key}={value}" for key, value in values.items() if value)
