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
    """What `match_shifts` found. ``matches[i]`` is a shift's record as a `Term`, or None.

    Attributes:
        unimod: For each shift, the number of the nearest Unimod record; 0 where there is none.
        error: Each shift less its record's mass, in daltons; NaN where there is none.
        count: How many records lie within the tolerance of each shift.

    >>> match_shifts([79.9665, 1234.5])
    <ShiftMatches: 1 of 2 shifts matched>
    """

    unimod: NDArray[np.int64]
    error: NDArray[np.float64]
    count: NDArray[np.int64]
    _ontology: Ontology

    def __len__(self) -> int:
        return len(self.unimod)

    def __repr__(self) -> str:
        return f"<ShiftMatches: {int((self.count > 0).sum()):,} of {len(self):,} shifts matched>"

    def __getitem__(self, position: int) -> Term | None:
        return self._ontology.get(f"UNIMOD:{self.unimod[position]}")


def match_shifts(
    masses: ArrayLike,
    tolerance: float = 0.01,
    residues: Residues = None,
    *,
    ontology: Ontology | None = None,
) -> ShiftMatches:
    """Find the nearest Unimod record for each mass shift of an open search.

    Of records with one composition, the most commonly searched stands for all. A match with a
    `count` above 1 is a lead, not an assignment.

    Args:
        masses: The shifts in daltons, as a list or an array.
        tolerance: How far a record may lie from a shift, in daltons.
        residues: Sites, written as for `assign`. Only records that are listed there are matched.
        ontology: Another index of the ontologies, from `modchem.ontology.load_ontology`.

    Returns:
        A `ShiftMatches`, whose arrays are in the order of `masses`.

    Raises:
        ModchemError: A shift is no number, or the tolerance or a site cannot be read.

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
