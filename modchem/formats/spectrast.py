"""SpectraST's results (.xls, which is text), and spectral libraries (.sptxt, .msp)."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Iterator

from modchem.chemistry import Site
from modchem.errors import ModchemError
from modchem.formats.model import Entry, Search
from modchem.formats.observed import Observations
from modchem.formats.sites import PEPTIDE_C, PEPTIDE_N, on_residues
from modchem.formats.source import Source, mass_text, shown
from modchem.tables import number_text

_COLUMNS = {"ID": (), "Rk": (), "Dot": ()}
_TOTAL = re.compile(r"([A-Znc])\[[0-9.]+\]")  # the mass of the whole residue or terminus
_PLAIN_NAME = re.compile(r"(?:[A-Z-]\.)?[A-Z]*(?:\.[A-Z-])?(?:/[0-9].*)?")
_COUNT = re.compile(r"\s*[0-9]{1,9}")
_ENDS = {"n": PEPTIDE_N, "c": PEPTIDE_C}
_POSITIONS = {"-1": PEPTIDE_N, "-2": PEPTIDE_C}
_MODS = re.compile(r'(?:^|\s)Mods="?([0-9]{1,6})([/(].*?)?"?(?=\s+[\w/]+=|\s*$)', re.IGNORECASE)
_ITEM_START = re.compile(r"[/(](-?[0-9]+),([A-Za-z^$-]?),")


def read_results(source: Source) -> Iterator[Search]:
    seen = Observations(source)
    for row in source.peptide_rows(_COLUMNS, "ID"):
        _add_totals(seen, row["ID"], row.place.line)
    yield seen.search()


def _add_totals(seen: Observations, peptide: str, line: int | None) -> None:
    for total in _TOTAL.finditer(peptide):
        site = Site(None, _ENDS[total[1]]) if total[1] in _ENDS else Site(total[1], None)
        seen.add(Entry(total[0], sites=(site,), line=line), first=total.start() == 0)


def read_library(source: Source) -> Iterator[Search]:
    """A spectrum's ``Mods=`` names its modifications; without one, its name may weigh them."""
    seen, name, spectra = Observations(source), (0, ""), 0
    peaks_due = 0
    for number, line in source.lines():
        if line[:1].isdigit():  # a peak
            peaks_due -= 1
            continue
        key, _, value = line.strip().partition(":")
        key = key.lower().replace(" ", "")
        if key == "name":
            name = (number, value.strip())
        elif key in ("comment", "comments") and (mods := _MODS.search(value)):
            with source.at(number):
                _add_named(seen, int(mods[1]), mods[2] or "", number)
            name = (0, "")
        elif key == "numpeaks":
            if not _PLAIN_NAME.fullmatch(_TOTAL.sub("", name[1])):
                cause = (
                    f"{shown(name[1])} has no Mods= and is not a peptide in SpectraST's notation"
                )
                raise source.error(cause, name[0])
            _add_totals(seen, name[1], name[0])
            name, spectra = (0, ""), spectra + 1
            peaks_due = int(value) if _COUNT.fullmatch(value) else 0
    if name[0] or not spectra or (peaks_due > 0 and source.unfinished_line()):
        raise source.cut_off("its last spectrum does")
    yield seen.search()


def _add_named(seen: Observations, count: int, items: str, line: int) -> None:
    """Read ``/0,M,Oxidation/3,C,CAM`` or ``(0,M,Oxidation)(3,C,CAM)``; positions start at 0."""
    _, *fields = _ITEM_START.split(items)
    if count and not fields:
        raise ModchemError(f"expected position,residue,name after Mods=, but found {shown(items)}")
    for position, residue, text in zip(fields[::3], fields[1::3], fields[2::3], strict=True):
        name = text.strip().removesuffix(")") if items.startswith("(") else text.strip()
        entry = Entry(mass=mass_text(name)) if number_text(name) else Entry(name)
        terminus = _POSITIONS.get(position)
        sites = on_residues("" if terminus else residue.strip("^$"), terminus)
        seen.add(dataclasses.replace(entry, sites=sites, line=line), first=position == "0")
