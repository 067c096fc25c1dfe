"""All that is known of a peptide as plain values, for one string or for each row of a table."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from modchem.chemistry import Chemistry
from modchem.errors import ModchemError
from modchem.files.delimited import Columns, Row, number_text
from modchem.files.missing import is_missing
from modchem.peptides.declared import Declared
from modchem.peptides.peptide import Peptide
from modchem.peptides.structure import Tag

#: The headings that engines give these columns, the most telling first.
_MODIFIED = (
    "modified sequence", "modified peptide", "peptide modified sequence", "full sequence",
    "EG.ModifiedSequence", "EG.ModifiedPeptide", "modified peptide sequence", "peptidoform",
    "notation", "proforma",
)  # fmt: skip
_PLAIN = ("peptide", "sequence", "peptide sequence", "peptides")
_SETTINGS: Columns = {
    "charge": ("precursor charge", "parent charge", "FG.Charge", "z"),
    "observed_mz": (
        "observed m/z",
        "exp mass to charge",
        "precursor mz",
        "precursor m/z",
        "m/z",
        "mz",
    ),
    "engine": (),
    "fixed": ("fixed mods",),
}
KEYS = (
    "proforma", "resolved", "formula", "mono_mass", "average_mass", "charge", "mz",
    "error_da", "error_ppm", "pi", "gravy",
)  # fmt: skip


def summary(peptide: Peptide, charge: int | None, observed_mz: float | None) -> dict[str, object]:
    """The values of `KEYS`; None for what this peptide does not have."""
    charge = charge or peptide.charge
    error = peptide.mass_error(observed_mz, charge) if observed_mz and charge else None
    return {
        "proforma": peptide.proforma,
        "resolved": peptide.resolved,
        "formula": None if peptide.formula is None else str(peptide.formula),
        "mono_mass": peptide.mass,
        "average_mass": peptide.average_mass,
        "charge": charge,
        "mz": peptide.mz(charge) if charge else None,
        "error_da": error and error.da,
        "error_ppm": error and error.ppm,
        "pi": _if_defined(peptide, "pi"),
        "gravy": _if_defined(peptide, "gravy"),
    }


def _if_defined(peptide: Peptide, name: str) -> object:
    try:
        return getattr(peptide, name)
    except ModchemError:
        return None


def modification_record(position: int | None, tag: Tag) -> dict[str, object]:
    verdict = tag.assignment
    return {
        "position": position,
        "name": tag.name,
        "mono_mass": tag.mass,
        "formula": None if tag.formula is None else str(tag.formula),
        "unimod": verdict.unimod.accession if verdict and verdict.unimod else None,
        "psimod": verdict.psimod.accession if verdict and verdict.psimod else None,
        "fixed": tag.fixed,
        "resolved": tag.resolved,
        "reason": verdict.reason if verdict and not tag.resolved else None,
    }


def table_columns(column: str | None) -> Columns:
    """MSFragger leaves its modified column empty for a plain peptide, so both kinds are read."""
    if column is not None:
        return {column: (), **_SETTINGS}
    return {_MODIFIED[0]: _MODIFIED, _PLAIN[0]: _PLAIN, **_SETTINGS}


@dataclass(frozen=True)
class Settings:
    """What was said for all rows. A row's own charge wins; its engine and fixed cells fill in."""

    engine: str | None
    fixed: Sequence[str]
    ptms: Sequence[Declared]
    charge: int | None
    chemistry: Chemistry

    def row_summary(self, row: Row, peptide_keys: Sequence[str]) -> dict[str, object]:
        text = next(filter(None, (row[key] for key in peptide_keys)), "")
        peptide = Peptide.parse(
            text.removeprefix("'"),  # how spreadsheets keep +42.011PEPTIDE as text
            self.engine or row["engine"] or None,
            fixed=self.fixed or tuple(split_fixed(row["fixed"].removeprefix("'"))),
            ptms=self.ptms,
            chemistry=self.chemistry,
        )
        charge = _charge(row["charge"]) or peptide.charge or self.charge
        return summary(peptide, charge, _observed(row["observed_mz"]))


def split_fixed(text: str) -> Iterator[str]:
    """Part ``57.02@C,TMT6plex@K,N-term`` where a new modification starts."""
    pieces = re.split(r";|(?<=[A-Za-z)])\s*,(?=[^,@;]*@)", text)
    return filter(None, map(str.strip, pieces))


def _charge(cell: str) -> int | None:
    if is_missing(cell):
        return None
    found = re.fullmatch(r"'?([+-]?)([0-9]{1,4})(?:[.,]0*)?([+-]?)", cell)
    if found is None:
        raise ModchemError(f"the charge {cell[:20]!r} is not a whole number")
    return int(found[2]) * (-1 if "-" in found[1] + found[3] else 1)


def _observed(cell: str) -> float | None:
    if is_missing(cell):
        return None
    number = number_text(cell)
    if number is None or not math.isfinite(float(number)):
        raise ModchemError(f"the m/z {cell[:20]!r} is not a number")
    return float(number)
