"""Find a linker: in a laboratory's table, the bundled table, XLMOD or Unimod. Or define one."""

from __future__ import annotations

import dataclasses
import functools
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from modchem.chemistry import (
    Chemistry,
    Formula,
    Site,
    chosen_chemistry,
    default_chemistry,
    parse_sites,
)
from modchem.chemistry.frozen import FrozenMap
from modchem.chemistry.printed_mass import NAMED_DRIFT, PrintedMass, read_mass
from modchem.errors import ModchemError
from modchem.files.delimited import number_text
from modchem.files.inputs import FilePath
from modchem.files.tables import Row, open_table
from modchem.ontology import Ontology, canonical_accession, load_ontology
from modchem.peptides.linkers.model import Linker
from modchem.peptides.linkers.xlmod import xlmod_linkers
from smconfig.spelling import suggestion

TABLE_NAME = "linkers.tsv"
_COLUMNS = {
    "name": ("linker",),
    "like": (),
    "aliases": ("synonyms",),
    "formula": (),
    "sites": ("sites_a",),
    "other_sites": ("sites_b",),
    "spacer": ("spacer_length", "spacer_angstrom"),
    "monolinks": (),
    "stubs": (),
}


def search_linkers(
    query: str | float,
    *,
    tolerance: float | None = None,
    table: FilePath | None = None,
    chemistry: Chemistry | None = None,
) -> tuple[Linker, ...]:
    """Every linker that fits, best first; empty if none does. The arguments are `find_linker`'s.

    >>> search_linkers(138.068)[:2]
    (<Linker DSS>, <Linker BS3>)
    """
    chemistry = chosen_chemistry(chemistry)
    known = _known(table, chemistry)
    try:
        mass = read_mass(number_text(str(query)), tolerance)
    except ModchemError:  # a number too large to be a mass
        return ()
    found = _weighing(mass, known) if mass else _named(str(query), known)
    return tuple(_weighed(linker, chemistry) for linker in found)


def find_linker(
    query: str | float,
    *,
    tolerance: float | None = None,
    table: FilePath | None = None,
    chemistry: Chemistry | None = None,
) -> Linker:
    """A cross-linker by its name or its mass. Of several that leave the same bridge, the first.

    Args:
        query: A name, a synonym, an XLMOD or Unimod accession, or the mass of the bridge, which
            is what a link adds to the two peptides.
        tolerance: How far a mass may be off, in Da. By default it matches to its last digit.
        table: A laboratory's own linkers: a file, or a folder that may hold ``linkers.tsv``.
        chemistry: The configuration whose elements weigh it. By default, the bundled one.

    Raises:
        ModchemError: No linker fits, linkers with different bridges fit, or the table has a fault.

    >>> find_linker("dsso"), find_linker(96.021)
    (<Linker DSSO>, <Linker DSG>)
    """
    found = search_linkers(query, tolerance=tolerance, table=table, chemistry=chemistry)
    if not found:
        names = [linker.name for linker in _known(table, chosen_chemistry(chemistry))]
        advice = suggestion(str(query), names) or f" Define it in {TABLE_NAME} or by define_linker."
        raise ModchemError(f'no known linker matches "{query}".{advice}')
    if len({linker.formula or linker.mono_mass or linker.name for linker in found}) > 1:
        names = [linker.name for linker in found]
        raise ModchemError(f'"{query}" fits several linkers: {", ".join(names)}; name one')
    return found[0]


def define_linker(
    name: str,
    formula: str | Formula | float | None = None,
    sites: str | None = None,
    other_sites: str | None = None,
    *,
    like: Linker | str | None = None,
    spacer_length: float | None = None,
    monolinks: Mapping[str, str | Formula | float] | None = None,
    stubs: Mapping[str, str | Formula] | None = None,
    chemistry: Chemistry | None = None,
) -> Linker:
    """A cross-linker of one's own.

    Args:
        name: What to call it.
        formula: The bridge, which is what a link adds to the two peptides. A mass will do.
        sites: What its ends react with, such as ``"K, Protein N-term"``.
        other_sites: What its second end reacts with, if that differs.
        like: A linker, or the name of one, that supplies whatever is not given here.
        spacer_length: The length of the bridge, in Å.
        monolinks: By name, the whole formula or mass that it adds when only one end has reacted.
        stubs: By name, the whole formula that stays on a peptide when the bridge is cleaved.
        chemistry: The configuration whose elements weigh it. By default, the bundled one.

    Raises:
        ModchemError: There is neither a formula nor a linker to be like, or an argument cannot be
            read.

    >>> heavy = define_linker("DSS-13C8", "[13C8]H10O2", like="DSS")
    >>> round(heavy.monolinks["hydrolysed"].mono_mass, 4)
    164.1055
    """
    chemistry = chosen_chemistry(chemistry)
    base = find_linker(like) if isinstance(like, str) else like or Linker(name)
    known = base.mono_mass if base.formula is None else base.formula
    bridge = known if formula is None else _amount(formula, chemistry)
    if not name.strip() or (bridge is None and (like is None or monolinks)):
        raise ModchemError("a linker needs a name, and a formula or another linker to be like")
    if spacer_length is not None and not 0 <= spacer_length < math.inf:
        raise ModchemError(f"a spacer length is 0 Å or more, not {spacer_length}")
    same = formula is None or base.formula in (None, bridge)
    quenchers, cleaved = base.quenchers, base.cleaved if same else FrozenMap()
    if monolinks is not None and bridge is not None:
        wholes = {key.casefold(): _amount(whole, chemistry) for key, whole in monolinks.items()}
        quenchers = {key: _less(whole, bridge) for key, whole in wholes.items()}
    if stubs is not None:
        cleaved = {key: _formula(stub, chemistry) for key, stub in stubs.items()}
    linker = Linker(
        name=name.strip(),
        formula=bridge if isinstance(bridge, Formula) else None,
        mono_mass=None if bridge is None else _mass(bridge),
        ends=_ends(sites, other_sites, base),
        spacer_length=base.spacer_length if spacer_length is None else spacer_length,
        xlmod=base.xlmod if same else None,
        quenchers=FrozenMap(quenchers),
        cleaved=FrozenMap(cleaved),
    )
    return _weighed(linker, chemistry)


def _formula(given: str | Formula, chemistry: Chemistry) -> Formula:
    return chemistry.formula(given) if isinstance(given, str) else given


def _amount(given: str | Formula | float, chemistry: Chemistry) -> Formula | float:
    """A formula or, failing that, a mass."""
    if isinstance(given, Formula | str) and number_text(str(given)) is None:
        return _formula(given, chemistry)
    mass = float(number_text(str(given)) or math.nan)
    if not math.isfinite(mass):
        raise ModchemError(f"{given} is neither a formula nor a mass")
    return mass


def _mass(amount: Formula | float) -> float:
    return amount.mono_mass if isinstance(amount, Formula) else amount


def _less(whole: Formula | float, part: Formula | float) -> Formula | float:
    if isinstance(whole, Formula) and isinstance(part, Formula):
        return whole - part
    return _mass(whole) - _mass(part)


def _ends(
    sites: str | None, other: str | None, base: Linker
) -> tuple[tuple[Site, ...], tuple[Site, ...]]:
    first, second = (parse_sites(sites),) * 2 if sites else base.ends
    return first, parse_sites(other) if other else second


def _weighed(linker: Linker, chemistry: Chemistry) -> Linker:
    if linker.formula is None:
        return dataclasses.replace(linker, chemistry=chemistry)
    formula = linker.formula.on(chemistry.elements)
    return dataclasses.replace(
        linker, formula=formula, mono_mass=formula.mono_mass, chemistry=chemistry
    )


def _key(name: str) -> str:
    return canonical_accession(name) or re.sub(r"[\s_.-]+", "", name).casefold()


def _named(text: str, known: Sequence[Linker]) -> list[Linker]:
    """A linker's own name wins over another's synonym, and that over a Unimod record."""
    key, ontology = _key(text), load_ontology()
    if found := [linker for linker in known if key == _key(linker.name)]:
        return found
    if found := [linker for linker in known if key in map(_key, _other_names(linker))]:
        return found
    record = ontology.get(text) or ontology.named(text, "UNIMOD")
    if record is None or not record.name.startswith("Xlink:"):
        return []
    whole = [linker for linker in known if linker.xlmod and linker.formula == record.formula]
    return whole or [
        linker
        for linker in known
        if record in (part.unimod for part in (*linker.monolinks.values(), *linker.stubs.values()))
    ]


def _other_names(linker: Linker) -> tuple[str, ...]:
    return (*linker.synonyms, linker.xlmod.accession) if linker.xlmod else linker.synonyms


def _weighing(mass: PrintedMass, known: Sequence[Linker]) -> list[Linker]:
    """The nearest first."""
    found = [one for one in known if one.mono_mass and mass.fits(one.mono_mass, NAMED_DRIFT)]
    return sorted(found, key=lambda one: round(abs((one.mono_mass or 0) - mass.value), 6))


def _known(table: FilePath | None, chemistry: Chemistry) -> Sequence[Linker]:
    bundled = _bundled(load_ontology())
    if table is not None and Path(table).is_dir():
        table = own if (own := Path(table, TABLE_NAME)).exists() else None
    return bundled if table is None else _with_table(bundled, table, chemistry)


@functools.lru_cache(maxsize=4)
def _bundled(ontology: Ontology) -> tuple[Linker, ...]:
    table = Path(__file__).with_name(TABLE_NAME)
    return _with_table(xlmod_linkers(ontology), table, default_chemistry())


def _with_table(
    known: Iterable[Linker], path: FilePath, chemistry: Chemistry
) -> tuple[Linker, ...]:
    """The table's linkers first, in place of those that they redefine."""
    own: list[Linker] = []
    others = list(known)
    with open_table(path, _COLUMNS) as table:
        for row in table.rows:
            if row.cells[0].startswith("#"):
                continue
            try:
                linker, replaced = _from_row(row, [*own, *others], chemistry)
            except ModchemError as error:
                raise ModchemError(error.message, row.place) from None
            if any(_key(earlier.name) == _key(linker.name) for earlier in own):
                raise ModchemError(f"{linker.name} is defined twice; keep one row", row.place)
            others = [o for o in others if o is not replaced and _key(o.name) != _key(linker.name)]
            own.append(linker)
    return (*own, *others)


def _from_row(
    row: Row, known: Sequence[Linker], chemistry: Chemistry
) -> tuple[Linker, Linker | None]:
    """A row that is `like` an accession completes that record, and takes its place."""
    like = next(iter(_named(row["like"], known)), None) if row["like"] else None
    if row["like"] and like is None:
        raise ModchemError(f'no known linker matches "{row["like"]}"')
    spacer = number_text(row["spacer"])
    if row["spacer"] and spacer is None:
        raise ModchemError(f'the spacer length "{row["spacer"]}" is not a number of Å')
    linker = define_linker(
        row["name"],
        row["formula"] or None,
        row["sites"],
        row["other_sites"],
        like=like,
        spacer_length=None if spacer is None else float(spacer),
        monolinks=_parts(row["monolinks"]),
        stubs=_parts(row["stubs"]),
        chemistry=chemistry,
    )
    replaced = like if canonical_accession(row["like"]) else None
    names = [*_items(row["aliases"]), *((replaced.name, *replaced.synonyms) if replaced else ())]
    synonyms = tuple(name for name in dict.fromkeys(names) if name != linker.name)
    return dataclasses.replace(linker, synonyms=synonyms), replaced


def _items(cell: str) -> list[str]:
    return [item.strip() for item in re.split("[;,]", cell) if item.strip()]


def _parts(cell: str) -> dict[str, str | Formula] | None:
    """``name=formula; name=formula``, where a bare formula is its own name."""
    pairs = (item.rpartition("=") for item in _items(cell))
    return {(name or formula).strip(): formula.strip() for name, _, formula in pairs} or None
