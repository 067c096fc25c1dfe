"""Spectral libraries, as SpectraST and NIST write them (.sptxt, .msp)."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Iterator

from modchem.errors import ModchemError
from modchem.files.delimited import number_text
from modchem.formats.engines.inline import inline_entries
from modchem.formats.engines.observed import Observations
from modchem.formats.model import Settings
from modchem.formats.sites import END_SIGNS, on_residues, termini
from modchem.formats.source import Source, mass_text, shown
from modchem.peptides.notations.dialects import DIALECTS
from modchem.search.stated import StatedMod

_PEPTIDE_ION = re.compile(r"(.+)/[0-9]+(?:_([0-9]{1,6})(\(.*\))|[^/]*)")  # NIST adds its Mods
_LINK = re.compile(r"\([0-9]+\)")  # where a cross-link joins two peptides
_COUNT = re.compile(r"[ \t]*[0-9]{1,9}")
_POSITIONS = termini("spectrast")
_MODS = re.compile(r'(?:^|\s)Mods="?([0-9]{1,6})([/(].*?)?"?(?=\s+[\w/]+=|\s*$)', re.IGNORECASE)
_ITEM_START = re.compile(r"(?:\(|//?|; ?)(-?[0-9]+),([A-Za-z^$\[\]-]?),")


def read_library(source: Source) -> Iterator[Settings]:
    """A spectrum's ``Mods=`` names its modifications; without one, its name may hold them."""
    seen, name, named = Observations(source), (0, ""), False
    spectra = peaks_due = 0
    for number, line in source.lines():
        if line[:1].isdigit():  # a peak
            peaks_due -= 1
            continue
        key, _, value = line.strip().partition(":")
        key = key.lower().replace(" ", "")
        if key == "name":
            name, named = (number, value.strip()), False
        elif key in ("comment", "comments") and (mods := _MODS.search(value)):
            with source.at(number):
                _add_named(seen, int(mods[1]), mods[2] or "", number)
            named = True
        elif key.startswith("num") and key.endswith("peaks"):
            if not named:
                _add_from_name(source, seen, *name)
            name, spectra = (0, ""), spectra + 1
            peaks_due = int(value) if _COUNT.fullmatch(value) else 0
    if name[0] or not spectra or (peaks_due > 0 and source.unfinished_line()):
        raise source.cut_off("its last spectrum does")
    yield seen.search()


def _add_from_name(source: Source, seen: Observations, line: int, name: str) -> None:
    ion = _PEPTIDE_ION.fullmatch(name)
    if ion is None:
        raise source.error(f"{shown(name)} has no Mods= and is not a peptide with a charge", line)
    with source.at(line):
        _add_named(seen, int(ion[2] or 0), ion[3] or "", line)
        for peptide in filter(None, _LINK.split(ion[1])):
            sequence, inline = inline_entries(peptide, line, DIALECTS["spectrast"])
            for location, entry in inline:
                seen.add_at(entry, sequence, location)


def _add_named(seen: Observations, count: int, items: str, line: int) -> None:
    """Read ``/0,M,Oxidation/3,C,CAM`` or ``(0,M,Oxidation)(3,C,CAM)``; positions start at 0."""
    _, *fields = _ITEM_START.split(items)
    if count and not fields:
        raise ModchemError(f"expected position,residue,name after Mods=, but found {shown(items)}")
    for position, residue, text in zip(fields[::3], fields[1::3], fields[2::3], strict=True):
        name = text.strip().removesuffix(")") if items.startswith("(") else text.strip()
        entry = StatedMod(mass=mass_text(name)) if number_text(name) else StatedMod(name)
        terminus = _POSITIONS.get(position) or END_SIGNS.get(residue.strip("nc"))
        sites = on_residues("" if terminus else residue.strip("^$"), terminus)
        seen.add(dataclasses.replace(entry, sites=sites, line=line), first=position == "0")
