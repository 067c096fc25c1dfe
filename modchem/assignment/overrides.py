"""A curator's table that pins labels to terms."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from modchem.assignment.by_name import SourceClaim
from modchem.assignment.labels.reader import read_accession
from modchem.assignment.labels.vocabulary import Vocabulary
from modchem.assignment.sites import Sites
from modchem.chemistry import parse_sites
from modchem.chemistry.sites import meets
from modchem.errors import ModchemError, Place
from modchem.ontology import Ontology, load_ontology

if TYPE_CHECKING:
    from modchem.files.tables import Row

_COLUMNS = {
    "label": ("name", "modification"),
    "accession": ("term",),
    "residues": ("sites", "site", "residue"),
}


@dataclass(frozen=True)
class Pin:
    """One row of an overrides file."""

    label: str
    accession: str
    sites: Sites
    place: Place

    def claim(self, vocabulary: Vocabulary) -> SourceClaim:
        meanings = read_accession(self.accession, vocabulary).meanings
        pinned = tuple(replace(meaning, pinned=True) for meaning in meanings)
        return SourceClaim(f'the pin for "{self.label}" at {self.place}', pinned, exact=True)


class Overrides:
    """A curator's pins, as `load_overrides` reads them. Pass them to `assign` as `overrides`.

    >>> load_overrides("examples/overrides.tsv")
    <Overrides: 3 pins from examples/overrides.tsv>
    """

    def __init__(self, pins: Iterable[Pin]) -> None:
        self._pins: dict[str, list[Pin]] = {}
        for pin in pins:
            rivals = self._pins.setdefault(_key(pin.label), [])
            for rival in rivals:
                if rival.accession != pin.accession and _compete(rival.sites, pin.sites):
                    raise ModchemError(
                        f'"{pin.label}" is already pinned to {rival.accession} on line '
                        f"{rival.place.line}; keep one row, or give each its own residues",
                        pin.place,
                    )
            rivals.append(pin)

    @property
    def files(self) -> tuple[str, ...]:
        """The files that the pins were read from."""
        return tuple(dict.fromkeys(pin.place.file for pins in self._pins.values() for pin in pins))

    def __repr__(self) -> str:
        count = sum(map(len, self._pins.values()))
        origin = f" from {', '.join(self.files)}" if count else ""
        return f"<Overrides: {count} pin{'' if count == 1 else 's'}{origin}>"

    def pin_for(self, label: str, sites: Sites) -> Pin | None:
        """The pin whose residues cover these sites, else the one that names none."""
        pins = self._pins.get(_key(label), [])
        covering = [p for p in pins if sites and all(_compete((s,), p.sites) for s in sites)]
        return next(iter(covering or [pin for pin in pins if not pin.sites]), None)


def _key(label: str) -> str:
    """A mass is the same however it is written: ``42``, ``+42.00``, ``42,0``."""
    from modchem.files.delimited import number_text

    number = number_text(label)
    return repr(float(number)) if number else " ".join(label.split()).casefold()


def _compete(ones: Sites, others: Sites) -> bool:
    return ones == others or any(meets(one, other) for one in ones for other in others)


def load_overrides(path: str | os.PathLike[str], ontology: Ontology | None = None) -> Overrides:
    """Read a curator's table that pins labels to terms.

    Args:
        path: A table with the columns ``label``, ``accession`` and, if wanted, ``residues``.
            Tabs, commas or semicolons may part the cells.
        ontology: The index in which to find the accessions, if not the usual one.

    Returns:
        The pins, to be passed to `assign` as `overrides`.

    Raises:
        ModchemError: The file cannot be read, or a row lacks its label, cites no current term
            with a composition, or contradicts another row. The error gives the line.

    >>> import modchem
    >>> modchem.assign("TMT", overrides=load_overrides("examples/overrides.tsv")).name
    'TMT6plex'
    """
    from modchem.files.inputs import place_in
    from modchem.files.tables import open_table

    with open_table(path, _COLUMNS) as table:
        if not {"label", "accession"} <= set(table.positions):
            message = "an overrides file needs the columns label and accession"
            raise ModchemError(message, place_in(path))
        rows = [row for row in table.rows if row["accession"] or not row["label"].startswith("#")]
    return Overrides(_pin(row, ontology or load_ontology()) for row in rows)


def _pin(row: Row, ontology: Ontology) -> Pin:
    term = ontology.get(row["accession"])
    current = ontology.current(term) if term else None
    if not row["label"]:
        raise ModchemError("this row has no label; write the label or mass to pin", row.place)
    if current is None or not current.formula:
        raise ModchemError(
            f'"{row["accession"]}" is not a current term with a composition; write one such as '
            "UNIMOD:35 or MOD:00719, which `modchem lookup` finds",
            row.place,
        )
    try:
        sites = parse_sites(row["residues"])
    except ModchemError as error:
        raise ModchemError(error.message, row.place) from None
    # A spreadsheet keeps a label such as +42 as text by an apostrophe.
    return Pin(row["label"].removeprefix("'"), current.accession, sites, row.place)
