"""SDRF-Proteomics: a column for each modification, and a row for each sample and file."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Iterator, Sequence

from modchem.assignment import assign
from modchem.chemistry import Formula
from modchem.chemistry.printed_mass import decimals_of
from modchem.chemistry.sites import by_terminus
from modchem.errors import ModchemError, Problem, warning
from modchem.files.delimited import format_row
from modchem.files.missing import is_missing
from modchem.files.tables import open_table
from modchem.formats.engines.built_in import built_in
from modchem.formats.export.job import Job, plain
from modchem.formats.model import Settings, omitted
from modchem.formats.sites import described, restriction_in, sign_of
from modchem.formats.source import Source, shift_text, shown
from modchem.formats.unread import NamedValue, is_of_interest, stated_limit, the_setting, unread
from modchem.search.mods import SearchMod
from modchem.search.stated import StatedMod

_HEADING = "comment[modification parameters]"
_HEADINGS = re.compile(r"comment ?\[ ?modification[ _]parameters? ?\](?:\.\d+)?", re.IGNORECASE)
_COLUMNS = {_HEADING: ("comment[modification parameter]",), "source name": ()}
_KEYS = {"NM": "NT"}  # the name's key in the first drafts
_UNMODIFIED = "PRIDE:0000398"  # the term for a data set without modifications
_KINDS = {"fixed": True, "static": True, "variable": False, "dynamic": False}
_PAIR = re.compile(r"(?:^|[;|]\s*|[,\s]\s*(?=[A-Za-z]{2}\s*=))([A-Za-z]{2,20})\s*=")
_RESIDUES = r"[A-Z]{1,3}|[A-Z](?:, ?[A-Z])+"
_READ_KEYS = ("", "NT", "AC", "CF", "MM", "MT", "PP", "TA", "TS")
_OTHER_HEADING = re.compile(r"comment ?\[(.*)\](?:\.\d+)?", re.IGNORECASE)
_LABEL = "label"
_UNLABELLED = re.compile(r"label[ _-]?free|unlabell?ed|silac light|MS:1002038", re.IGNORECASE)
_EXACT_DECIMALS = 6  # an MM with fewer only describes its modification


def read(source: Source) -> Iterator[Settings]:
    with open_table(source.path, _COLUMNS, progress=source.progress) as table:
        columns = [i for i, heading in enumerate(table.header) if _HEADINGS.fullmatch(heading)]
        if not columns:
            raise source.error(f"this SDRF has no {_HEADING} column, so it does not tell them")
        others = {
            column: found[1].strip().lower()
            for column, heading in enumerate(table.header)
            if column not in columns and (found := _OTHER_HEADING.fullmatch(heading))
        }
        others = {c: name for c, name in others.items() if is_of_interest(name)}
        seen = set()
        for row in source.whole_rows(table):
            if any(map(str.strip, row.cells[len(table.header) :])):
                raise source.error(
                    "this row has more cells than the header, so its modifications may be in the "
                    "wrong columns; look for a stray tab",
                    row.place.line,
                )
            cells = tuple(row.cells[column].strip() for column in columns)
            settings = tuple((name, row.cells[column].strip()) for column, name in others.items())
            if (cells, settings) not in seen:
                seen.add((cells, settings))
                with source.at(row.place.line):
                    search = _search(source, cells, settings, row.place.line)
                yield dataclasses.replace(search, name=row["source name"])


def _search(
    source: Source, cells: Sequence[str], settings: Sequence[NamedValue], line: int | None
) -> Settings:
    items = [item for cell in cells for item in _items(cell) if _is_stated(item)]
    entries = tuple(_entry(source, item, line) for item in items)
    problems = []
    if not entries and not any(map(_says_none, cells)):
        problems.append(warning("the SDRF leaves the modifications of some rows unstated"))
    for item, entry in zip(items, entries, strict=True):
        problems += _unread_keys(source, item, entry)
    rest = [(name, value) for name, value in settings if not _is_told(name, value, entries)]
    problems += unread(rest, "sdrf", "limit")
    return Settings(entries, "", stated_limit(settings), tuple(problems))


def _says_none(cell: str) -> bool:
    return cell.lower() in ("not applicable", "none") or _UNMODIFIED in cell.upper()


def _is_told(name: str, value: str, entries: Sequence[StatedMod]) -> bool:
    """Whether this is a sample's label that weighs nothing, or is among its modifications."""
    if name != _LABEL:
        return False
    names = " ".join(entry.label or "" for entry in entries).lower()
    for row in built_in("sdrf", "label"):
        is_listed = any(word and word.lower() in names for word in (row.name, row.means))
        if is_listed and row.name.lower() in value.lower():
            return True
    return bool(_UNLABELLED.search(value))


def _unread_keys(source: Source, item: dict[str, str], entry: StatedMod) -> Iterator[Problem]:
    name = shown(entry.label or entry.accession or entry.mass or "")
    for key, value in item.items():
        is_read = key in _READ_KEYS
        if key == "MT":
            is_read = entry.fixed is not None
        elif key == "CF" and entry.accession:
            is_read = _is_formula_of(source, value, entry.accession)
        if not is_read and not is_missing(value):
            yield omitted(f"{the_setting(key, value)} of {name}")


def _is_formula_of(source: Source, text: str, accession: str) -> bool:
    """Annotators often give the whole reagent's formula, so an accession outranks it."""
    try:
        return source.formula(text) == assign(accession=accession).formula
    except ModchemError:
        return False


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


def _entry(source: Source, item: dict[str, str], line: int | None) -> StatedMod:
    values = {key: value for key, value in item.items() if not is_missing(value)}
    label = values.get("NT") or values.get("")
    if not (label or values.keys() & {"AC", "MM", "CF"}):
        raise ModchemError("expected a modification such as NT=Oxidation;AC=UNIMOD:35;TA=M")
    mass, accession = shift_text(values.get("MM", "").removesuffix("Da")), values.get("AC")
    formula = source.formula(values["CF"]) if "CF" in values and not accession else None
    motif, target, position = values.get("TS"), values.get("TA", ""), values.get("PP", "")
    if not target and position != "ANY" and re.fullmatch(_RESIDUES, position):
        target, position = position, ""  # residues under the wrong key
    rule = f"it applies only within the motif {motif}" if motif else restriction_in(position)
    return StatedMod(
        label,
        mass or (None if formula is None else f"{formula.mono_mass:.6f}"),
        described(target, position),
        _KINDS.get(values.get("MT", "").lower()),
        accession=f"UNIMOD:{accession}" if accession and accession.isdecimal() else accession,
        formula=formula,
        restriction=rule,
        rounded=mass is not None and decimals_of(mass) < _EXACT_DECIMALS,
        line=line,
    )


def write(job: Job) -> str:
    rows = [[cell for mod in plan.mods for cell in _cells(mod)] for plan in job.plans]
    width = max(1, *map(len, rows))
    padded = (row + ["not applicable"] * (width - len(row)) for row in rows)
    return "".join(format_row(row) + "\n" for row in ([_HEADING] * width, *padded))


def _formula_text(formula: Formula) -> str:
    """As Unimod writes it. The specification has no spaces, but an isotope needs one."""
    return re.sub(r" (?=[A-Z])", "", formula.spell("unimod"))


def _cells(mod: SearchMod) -> Iterator[str]:
    """A mass is stated unless the term alone gives it."""
    term = mod.term
    implied = term and term.mono_mass is not None and abs(term.mono_mass - mod.mass) < 1e-4
    for terminus, letters in by_terminus(mod.sites):
        values = {
            "NT": plain(term.name if term else mod.name, ";="),
            "AC": term and term.accession,
            "CF": None if term or not mod.formula else _formula_text(mod.formula),
            "TA": ",".join(letters),
            "PP": sign_of("unimod", terminus),
            "MT": "Fixed" if mod.fixed else "Variable",
            "MM": None if implied else mod.mass_text,
        }
        yield ";".join(f"{key}={value}" for key, value in values.items() if value)
