"""All that is known of a peptide, as plain values."""

from __future__ import annotations

from modchem.errors import ModchemError
from modchem.peptides.peptide import Peptide
from modchem.search.tags import Tag

KEYS = (
    "proforma", "resolved", "formula", "mono_mass", "average_mass", "charge", "mz",
    "error_da", "error_ppm", "pi", "gravy",
)  # fmt: skip


def decimals_for(key: str) -> int:
    """How many decimals of one of `KEYS` are worth printing."""
    return 3 if key in ("pi", "error_ppm", "gravy") else 6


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
        "reason": tag.problem or (verdict.reason if verdict and not tag.resolved else None),
    }
