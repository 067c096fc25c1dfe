"""The five tables, resolved: immutable values that pickle."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from modchem.chemistry.elements import ElementTable, default_elements
from modchem.chemistry.formula import Formula
from modchem.chemistry.frozen import FrozenMap
from modchem.chemistry.sites import Site
from modchem.errors import ModchemError, Place
from smconfig.definitions import ModType
from smconfig.errors import Problem
from smconfig.spelling import suggestion

_PROTON = "h"  # the dialect's symbol


@dataclass(frozen=True)
class Traits:
    """What a residue does besides weighing. A pK of None means that it has no such group."""

    a_chain: str = "0"
    b_chain: str = "0"
    pk_c_term: float | None = None
    pk_n_term: float | None = None
    pk_acid: float | None = None
    pk_base: float | None = None
    basic: bool = False
    nh3_loss: bool = False
    h2o_loss: bool = False
    phos: bool = False


@dataclass(frozen=True)
class MarkerIon:
    """`ion` is the fragment without its cation, and `loss` what leaves the precursor."""

    owner: str
    residues: str
    label: str
    formula_text: str
    ion: Formula | None
    loss: Formula | None
    mz: float | None
    average_mz: float | None
    is_ionized: bool
    absolute: bool
    bonus: float
    penalty: float
    hi_cid: bool
    nominal_mass: float | None
    place: Place | None = field(default=None, compare=False, repr=False)

    @property
    def neutral_loss(self) -> float | None:
        return None if self.loss is None else self.loss.mono_mass


@dataclass(frozen=True)
class AminoAcid:
    """A residue: the amino acid less one water."""

    symbol: str
    id: str
    formula: Formula
    traits: Traits
    marker_ions: tuple[MarkerIon, ...] = ()
    place: Place | None = field(default=None, compare=False, repr=False)

    @property
    def mono_mass(self) -> float:
        return self.formula.mono_mass

    @property
    def average_mass(self) -> float:
        return self.formula.average_mass


@dataclass(frozen=True)
class ModSite:
    """What a modification does on one site.

    `formula` is the delta. It is None where there is no single one: in a cyclic modification,
    and in one that swaps an element.
    """

    site: Site
    formula: Formula | None
    formula_text: str | None = None
    overrides: Mapping[str, Any] = field(default_factory=FrozenMap)
    ref: str | None = None
    place: Place | None = field(default=None, compare=False, repr=False)

    def traits(self, unmodified: Traits) -> Traits:
        return dataclasses.replace(unmodified, **self.overrides)


@dataclass(frozen=True)
class Cycle:
    """One search of a cyclic modification, with the ids it applies: none, or by the guide one."""

    number: int
    mods: tuple[str, ...]


@dataclass(frozen=True)
class Modification:
    """`swap` is an atom and the isotope that replaces it throughout, as ``("N", "15N")``."""

    id: str
    name: str
    type: ModType
    sites: tuple[ModSite, ...]
    hidden: bool = False
    abbrev: str | None = None
    marker_ions: tuple[MarkerIon, ...] = ()
    cycles: tuple[Cycle, ...] = ()
    swap: tuple[str, str] | None = None
    metabolic: bool = False
    use_metabolic_isotope: bool = False
    deq: str | None = None
    deq_id: str | None = None
    deq_type: str | None = None
    pmf_scoring: int = 0
    place: Place | None = field(default=None, compare=False, repr=False)

    @property
    def formula(self) -> Formula | None:
        """The delta, if every site has the same."""
        formulas = {entry.formula for entry in self.sites}
        return formulas.pop() if len(formulas) == 1 else None


@dataclass(frozen=True)
class HomologyMode:
    """`substitutions` gives, for a database letter, the letters that may stand in its place."""

    id: str
    name: str
    substitutions: Mapping[str, str]
    hidden: bool = False
    place: Place | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True, eq=False, repr=False)
class Chemistry:
    """A configuration, resolved. `left_out` says why any standard definition is missing."""

    elements: ElementTable
    amino_acids: Mapping[str, AminoAcid]
    modifications: Mapping[str, Modification]
    homology: Mapping[str, HomologyMode]
    left_out: tuple[Problem, ...] = ()

    @functools.cached_property
    def marker_ions(self) -> tuple[MarkerIon, ...]:
        """Every marker ion once, under the amino acid or modification that defines it."""
        owners: list[AminoAcid | Modification] = [*self.amino_acids.values()]
        owners += self.modifications.values()
        return tuple(ion for owner in owners for ion in owner.marker_ions if ion.owner == owner.id)

    @functools.cached_property
    def deq_groups(self) -> Mapping[str, tuple[Modification, ...]]:
        """The modifications that share each DEQId."""
        groups: dict[str, list[Modification]] = {}
        for mod in self.modifications.values():
            if mod.deq_id:
                groups.setdefault(mod.deq_id, []).append(mod)
        return FrozenMap((key, tuple(mods)) for key, mods in groups.items())

    @functools.cached_property
    def proton(self) -> float:
        return cation_mass(self.elements)

    @functools.cached_property
    def water(self) -> Formula:
        return Formula({"H": 2, "O": 1}, self.elements)

    def formula(self, text: str) -> Formula:
        return Formula.parse(text, self.elements)

    def modification(self, mod_id: str) -> Modification:
        """The modification with this id, or an error that suggests the nearest."""
        if mod_id not in self.modifications:
            advice = suggestion(mod_id, self.modifications) or " See modchem list-mods --all."
            raise ModchemError(f'no modification has the id "{mod_id}".{advice}')
        return self.modifications[mod_id]

    @functools.cached_property
    def _meaning(self) -> str:
        """Compared in place of the tables, since caches compare their keys on every call."""
        import hashlib

        tables = (self.elements, self.amino_acids, self.modifications, self.homology)
        return hashlib.sha256(repr(tables).encode()).hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Chemistry) and (self is other or self._meaning == other._meaning)

    def __hash__(self) -> int:
        return len(self.modifications)

    def __reduce__(self) -> tuple[object, ...]:
        """The bundled chemistry travels by name, since every pickled peptide refers to it."""
        from modchem.chemistry import default_chemistry

        if self is default_chemistry():
            return default_chemistry, ()
        return Chemistry, tuple(getattr(self, part.name) for part in dataclasses.fields(self))

    def __repr__(self) -> str:
        return (
            f"<Chemistry: {len(self.elements)} elements, {len(self.modifications)} modifications>"
        )


def cation_mass(elements: ElementTable, average: bool = False) -> float:
    """What charges an ion: the proton for monoisotopic masses, hydrogen for average ones."""
    if average:
        return elements.of_atom("H").average_mass
    return (elements.get(_PROTON) or default_elements()[_PROTON]).mono_mass
