"""Unimod, in either of its XML layouts, as index rows."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from modchem.errors import ModchemError
from modchem.files.inputs import FilePath, place_in
from modchem.files.rows import Row, joined, spell_composition
from modchem.files.xml_stream import Element, local_name, stream_xml

_TABLES = (
    "modifications specificity alt_names mod2brick bricks brick2element positions classifications"
)
_TERMINI = {
    "Any N-term": "peptide N-term",
    "Any C-term": "peptide C-term",
    "Protein N-term": "protein N-term",
    "Protein C-term": "protein C-term",
}

Bricks = dict[str, Counter[str]]


@dataclass
class _Record:
    """A modification in the terms of ``unimod.xml``, whichever layout it came from."""

    facts: Row
    interim: str = ""
    atoms: Counter[str] = field(default_factory=Counter)
    specificities: list[Row] = field(default_factory=list)
    other_names: list[str] = field(default_factory=list)


def read_unimod(path: FilePath) -> tuple[str, list[Row], list[Row]]:
    """The version, records and bricks of ``unimod.xml`` or ``unimod_tables.xml``.

    Unimod has no release numbers, so the day of its latest change stands in.
    """
    try:
        records, bricks = _read(path)
        records.sort(key=lambda record: int(record.facts["record_id"]))
        version = max(record.facts["date_time_modified"] for record in records)[:10]
        rows = [_row(record) for record in records]
    except ModchemError:
        raise
    except (KeyError, ValueError):
        raise ModchemError(
            "no complete Unimod records found; give unimod.xml or unimod_tables.xml",
            place_in(path),
        ) from None
    groups = sorted(name for name, atoms in bricks.items() if atoms and set(atoms) != {name})
    return version, rows, [{"name": n, "formula": spell_composition(bricks[n])} for n in groups]


def _read(path: FilePath) -> tuple[list[_Record], Bricks]:
    records: list[_Record] = []
    bricks: Bricks = defaultdict(Counter)
    tables: dict[str, list[Row]] = defaultdict(list)
    wanted = ["mod", "brick", *(f"{table}_row" for table in _TABLES.split())]
    for _, name, element in stream_xml(path, whole=wanted):
        if name == "mod":
            records.append(_nested_record(element))
        elif name == "brick" and element.get("title"):
            bricks[_attributes(element)["title"]] = _atoms(element)
        else:
            tables[name.removesuffix("_row")].append(_attributes(element))
    return (records, bricks) if records else _join_tables(tables)


def _attributes(element: Element) -> Row:
    return {str(key): str(value) for key, value in element.items()}


def _atoms(parent: Element) -> Counter[str]:
    rows = map(_attributes, parent.iterfind("{*}element"))
    return Counter({row["symbol"]: int(row["number"]) for row in rows})


def _nested_record(element: Element) -> _Record:
    record = _Record(_attributes(element))
    for child in element:
        if local_name(child) == "delta":
            record.atoms = _atoms(child)
        elif local_name(child) == "specificity":
            record.specificities.append(_attributes(child))
        elif local_name(child) == "alt_name":
            record.other_names.append(child.text or "")
    return record


def _join_tables(tables: dict[str, list[Row]]) -> tuple[list[_Record], Bricks]:
    def column(table: str, name: str) -> Row:
        return {row["record_id"]: row[name] for row in tables[table]}

    brick_names = column("bricks", "brick")
    positions = column("positions", "position")
    classes = column("classifications", "classification")
    bricks: Bricks = defaultdict(Counter)
    for row in tables["brick2element"]:
        bricks[brick_names[row["brick_key"]]][row["element"]] += int(row["num_element"])
    records = {
        row["record_id"]: _Record(
            row | {"title": row.get("ex_code_name") or row["code_name"]}, row["code_name"]
        )
        for row in tables["modifications"]
    }

    def owned(table: str) -> Iterable[tuple[_Record, Row]]:
        return ((records[r["mod_key"]], r) for r in tables[table] if r["mod_key"] in records)

    for record, row in owned("mod2brick"):
        for symbol, count in (bricks.get(row["brick"]) or {row["brick"]: 1}).items():
            record.atoms[symbol] += count * int(row["num_brick"])
    for record, row in owned("specificity"):
        position, kind = positions[row["position_key"]], classes[row["classifications_key"]]
        words = {"site": row["one_letter"], "position": position, "classification": kind}
        record.specificities.append(row | words)
    for record, row in owned("alt_names"):
        record.other_names.append(row["alt_name"])
    return list(records.values()), bricks


def _site(specificity: Row) -> str:
    site = specificity["site"]
    if site.endswith("-term"):
        return _TERMINI.get(specificity["position"], f"peptide {site}")
    return f"{_TERMINI.get(specificity['position'], '')} {site}".strip()


def _row(record: _Record) -> Row:
    title = record.facts["title"]
    listed = sorted(record.specificities, key=lambda s: (int(s["spec_group"]), _site(s)))
    groups: dict[str, list[str]] = defaultdict(list)
    for specificity in listed:
        groups[specificity["spec_group"]].append(_site(specificity))
    names = [record.facts["full_name"], *sorted(record.other_names)]
    return {
        "accession": f"UNIMOD:{record.facts['record_id']}",
        "name": joined([title]),
        "formula": spell_composition(record.atoms),
        "sites": joined(", ".join(group) for group in groups.values()),
        "classes": joined(sorted(s["classification"] for s in listed)),
        "interim": joined([record.interim] if record.interim != title else []),
        "synonyms": joined(name for name in names if name != title),
    }
