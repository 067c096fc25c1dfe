"""One record of Unimod, PSI-MOD or XLMOD."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Mapping
from functools import cached_property
from types import MappingProxyType

from modchem.chemistry import Formula, Site, Terminus
from modchem.errors import ModchemError
from modchem.files.rows import Row, parse_row, read_composition, values

_XLMOD_ATOM = re.compile(r"(-?)(\d*[A-Z][a-z]?)(\d*)")


class Term:
    """An ontology's record, read-only. Terms are equal when their accessions are.

    >>> import modchem
    >>> term = modchem.lookup("MOD:00046")[0]
    >>> print(term, term.formula, round(term.mono_mass, 4))
    O-phospho-L-serine (MOD:00046) H O3 P 79.9663
    """

    def __init__(self, line: str, columns: list[str]) -> None:
        self._accession = line[: line.index("\t")]
        self._line, self._columns = line, columns

    @cached_property
    def _row(self) -> Row:
        """Most programs need only the accession and the name of most terms."""
        return parse_row(self._line, self._columns)

    @property
    def accession(self) -> str:
        """Such as ``UNIMOD:35`` or ``MOD:00719``."""
        return self._accession

    @property
    def name(self) -> str:
        """Unimod's title, or the term's name."""
        return self._line.split("\t", 2)[1]

    @property
    def source(self) -> str:
        """``UNIMOD``, ``MOD`` or ``XLMOD``."""
        return self.accession.partition(":")[0]

    @property
    def charge(self) -> int:
        """The formal charge that PSI-MOD gives it. `formula` is neutral all the same."""
        return int(self._row.get("charge") or 0)

    @cached_property
    def formula(self) -> Formula | None:
        """What the modification adds to a neutral peptide. None for a class of modifications."""
        return known_formula(self._row.get("neutral") or self._row["formula"])

    @property
    def mono_mass(self) -> float | None:
        """The monoisotopic mass of `formula`, in daltons."""
        return None if self.formula is None else self.formula.mono_mass

    @property
    def origin(self) -> tuple[str, ...]:
        """PSI-MOD's starting residues: several for a cross-link, ``X`` for any."""
        return tuple(filter(None, self._row.get("origin", "").split(", ")))

    @cached_property
    def site_groups(self) -> tuple[tuple[Site, ...], ...]:
        """Unimod's sites as it groups them: Mascot offers ``Phospho (ST)`` and ``Phospho (Y)``."""
        groups = values(self._row.get("sites", ""))
        return tuple(tuple(map(_site, group.split(", "))) for group in groups)

    @cached_property
    def sites(self) -> tuple[Site, ...]:
        """Where the ontology places it; empty for anywhere."""
        if self.source != "MOD":
            return tuple(dict.fromkeys(site for group in self.site_groups for site in group))
        end = self._row["terminus"] and f"peptide {self._row['terminus']}"
        residues = [residue for residue in self.origin if len(residue) == 1 and residue != "X"]
        places = dict.fromkeys(f"{end} {residue}".strip() for residue in residues or [""])
        return tuple(_site(place) for place in places if place)

    @property
    def classes(self) -> tuple[str, ...]:
        """Unimod's classifications, such as ``Artefact`` and ``AA substitution``."""
        return values(self._row.get("classes", ""))

    @property
    def synonyms(self) -> tuple[str, ...]:
        """Its other names; for a Unimod record, the description is among them."""
        return values(self._row.get("interim", "")) + values(self._row["synonyms"])

    @property
    def parents(self) -> tuple[str, ...]:
        """The accessions of the terms that it is a kind of."""
        return values(self._row.get("parents", ""))

    @property
    def xrefs(self) -> tuple[str, ...]:
        """The Unimod and RESID accessions that a PSI-MOD term cites, rightly or not."""
        cited = values(self._row.get("xrefs", ""))
        return tuple(dict.fromkeys(xref.partition("#")[0] for xref in cited))

    @property
    def obsolete(self) -> bool:
        """Whether its ontology has withdrawn it."""
        return bool(self._row.get("obsolete"))

    @property
    def replaced_by(self) -> str | None:
        """The accession of an obsolete term's successor, if it has one."""
        successor = self._row.get("obsolete", "")
        return successor if ":" in successor else None

    @property
    def properties(self) -> Mapping[str, tuple[str, ...]]:
        """XLMOD's property values and relationships, as written there."""
        found: dict[str, tuple[str, ...]] = {}
        for key, _, value in (p.partition("=") for p in values(self._row.get("properties", ""))):
            found[key] = (*found.get(key, ()), value)
        return MappingProxyType(found)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Term) and other._accession == self._accession

    def __hash__(self) -> int:
        return hash(self._accession)

    def __repr__(self) -> str:
        return f"<Term {self.accession} {self.name}>"

    def __str__(self) -> str:
        return f"{self.name} ({self.accession})"


def _site(text: str) -> Site:
    if len(text) == 1:
        return Site(text, None)
    terminus, _, residue = text.partition("-term")
    return Site(residue.strip() or None, Terminus(f"{terminus}-term"))


def known_formula(cell: str) -> Formula | None:
    """None for an empty cell, and for one with an element that the standard table lacks."""
    try:
        formula = Formula(read_composition(cell))
        return formula if cell and math.isfinite(formula.mono_mass) else None
    except ValueError:
        return None


def xlmod_composition(text: str) -> dict[str, int]:
    """The atoms in XLMOD's spelling, where the sign comes first; empty if it is no formula."""
    atoms: Counter[str] = Counter()
    for part in map(_XLMOD_ATOM.fullmatch, text.split()):
        if part is None:
            return {}
        atoms["2H" if part[2] == "D" else part[2]] += int(part[1] + (part[3] or "1"))
    return dict(atoms)


def xlmod_formula(text: str) -> Formula:
    """Read a formula as XLMOD spells it. Empty text is the empty formula.

    Raises:
        ModchemError: The text is no such formula.

    >>> print(xlmod_formula("-H2 -O1"))
    H-2 O-1
    """
    atoms = xlmod_composition(text)
    if text.strip() and not atoms:
        raise ModchemError(f"{text!r} is not a formula as XLMOD writes them")
    return Formula(atoms)
