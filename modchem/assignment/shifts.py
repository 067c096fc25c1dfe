"""Match the mass shifts of an open search, many at a time."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from modchem.assignment.api import Residues, read_residues
from modchem.assignment.catalogue import Catalogue, catalogue_of
from modchem.assignment.meaning import ModMeaning
from modchem.assignment.sites import Sites
from modchem.chemistry.printed_mass import check_tolerance
from modchem.errors import ModchemError
from modchem.ontology import Ontology, Term, load_ontology

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray


@dataclass(frozen=True, eq=False)
class ShiftMatches:
    """For each shift: the nearest Unimod record, and how many lie within the tolerance.

    `unimod` holds record numbers, 0 where there is none, and `error` the shift less the
    record's mass, NaN where there is none. ``matches[i]`` is the record as a `Term`.
    """

    unimod: NDArray[np.int64]
    error: NDArray[np.float64]
    count: NDArray[np.int64]
    _ontology: Ontology

    def __len__(self) -> int:
        return len(self.unimod)

    def __getitem__(self, position: int) -> Term | None:
        return self._ontology.get(f"UNIMOD:{self.unimod[position]}")


def match_shifts(
    masses: ArrayLike,
    tolerance: float = 0.01,
    residues: Residues = None,
    *,
    ontology: Ontology | None = None,
) -> ShiftMatches:
    """The nearest record for each shift, within `tolerance` daltons and on `residues` if given.

    Of records with one composition, the most commonly searched stands for all. A match with a
    `count` above 1 is a lead, not an assignment.

    >>> matches = match_shifts([79.9665, 15.995, 1234.5])
    >>> matches.unimod.tolist(), matches[0].name
    ([21, 35, 0], 'Phospho')
    """
    import numpy as np

    check_tolerance(tolerance)
    try:
        shifts = np.asarray(masses, dtype=np.float64).ravel()
    except (TypeError, ValueError):
        raise ModchemError("mass shifts must be numbers, in a list or an array") from None
    catalogue = catalogue_of(ontology or load_ontology())
    records = _records(catalogue, read_residues(residues))
    # The ends stand for "no record", so that every shift has a neighbour on each side.
    known = np.array([-np.inf, *(mass for mass, _ in records), np.inf])
    numbers = np.array([0, *(number for _, number in records), 0], dtype=np.int64)
    first = np.searchsorted(known, known)  # the likeliest record of each mass
    with np.errstate(invalid="ignore"):
        above = np.searchsorted(known, shifts).clip(1, len(known) - 1)
        nearest = first[above - (shifts - known[above - 1] <= known[above] - shifts)]
        error = shifts - known[nearest]
    found = np.abs(error) <= tolerance
    count = np.zeros(len(shifts), dtype=np.int64)
    hits = shifts[found]
    within = np.searchsorted(known, hits + tolerance, "right") - np.searchsorted(
        known, hits - tolerance
    )
    count[found] = np.maximum(within, 1)
    return ShiftMatches(
        np.where(found, numbers[nearest], 0),
        np.where(found, error, np.nan),
        count,
        catalogue.ontology,
    )


def _records(catalogue: Catalogue, sites: Sites) -> list[tuple[float, int]]:
    """Masses and record numbers, by mass and then the likeliest first."""

    def order(meaning: ModMeaning) -> tuple[object, ...]:
        return meaning.formula.mono_mass, catalogue.rank(meaning, sites)

    fitting = sorted((m for m in catalogue.meanings if catalogue.fits_site(m, sites)), key=order)
    return [
        (meaning.formula.mono_mass, int(meaning.unimod.accession.partition(":")[2]))
        for meaning in fitting
        if meaning.unimod
    ]
