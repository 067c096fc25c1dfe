"""The five tables, resolved: immutable values that pickle."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from modchem.chemistry.elements import ElementTable, default_elements
from modchem.chemistry.formula import Formula
from modchem.chemistry.frozen import FrozenMap
from modchem.chemistry.sites import Site
from modchem.errors import ModchemError, Place, Problem
from smconfig.spelling import suggestion

if TYPE_CHECKING:
    from smconfig.definitions import ModType

_PROTON = "h"  # the dialect's symbol

_Tables = tuple[tuple[tuple[str, object], ...], ...]


@dataclass(frozen=True, repr=False)
class Traits:
    """What a residue does besides weighing.

    Attributes:
        a_chain, b_chain: The formulas of the configuration's ``AChain`` and ``BChain``.
        pk_c_term, pk_n_term: The pK of a peptide's terminus when this residue stands there.
        pk_acid, pk_base: The pK of its side chain. Any pK is None where there is no such group.
        basic: Whether it is a basic residue.
        nh3_loss, h2o_loss, phos: Whether a fragment with it can lose ammonia, water or phosphate.
    """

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

    def __repr__(self) -> str:
        values = ((part, getattr(self, part.name)) for part in dataclasses.fields(self))
        stated = (f"{part.name}={value!r}" for part, value in values if value != part.default)
        return f"Traits({', '.join(stated)})"


@dataclass(frozen=True, repr=False)
class MarkerIon:
    """A peak that shows that a residue or a modification is present, such as an immonium ion.

    Attributes:
        owner: The id of the amino acid or modification that defines it.
        residues: The residues that it is evidence for: its ``for`` attribute.
        label: Its label in a spectrum.
        formula_text: Its formula as the configuration writes it.
        ion: The fragment without its cation, or None if it is only a loss.
        loss: What leaves the precursor, or None if it is only an ion.
        mz, average_mz: The singly charged ion's m/z, or None if there is no ion.
        is_ionized: Whether it is seen as an ion of its own.
        absolute: Whether the formula is the ion itself, and not what the residue loses.
        bonus, penalty: What a match gains if the peak is there, and loses if it is not.
        hi_cid: Whether it appears only in high-energy CID.
        nominal_mass: The configuration's ``nMass``, if it states one.
        place: The file and line that define it.

    >>> import modchem
    >>> modchem.load().amino_acids["F"].marker_ions
    (<MarkerIon F of Phenylalanine: m/z 120.0808>,)
    """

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
        """The monoisotopic mass of `loss` in Da, or None."""
        return None if self.loss is None else self.loss.mono_mass

    def __repr__(self) -> str:
        facts = [] if self.mz is None else [f"m/z {self.mz:.4f}"]
        if self.loss is not None:
            facts.append(f"loss of {self.loss.mono_mass:.4f}")
        return f"<MarkerIon {self.label} of {self.owner}: {', '.join(facts) or 'no peak'}>"


@dataclass(frozen=True, repr=False)
class AminoAcid:
    """A residue: the amino acid less one water.

    Attributes:
        symbol: Its letter.
        id: Its name.
        formula: The residue's composition.
        traits: Its pK values, and how it fragments.
        marker_ions: The peaks that show it.
        place: The file and line that define it.

    >>> import modchem
    >>> modchem.load().amino_acids["G"]
    <AminoAcid G Glycine: C2 H3 N O 57.0215>
    """

    symbol: str
    id: str
    formula: Formula
    traits: Traits
    marker_ions: tuple[MarkerIon, ...] = ()
    place: Place | None = field(default=None, compare=False, repr=False)

    @property
    def mono_mass(self) -> float:
        """The residue's monoisotopic mass, in Da."""
        return self.formula.mono_mass

    @property
    def average_mass(self) -> float:
        """The residue's average mass, in Da."""
        return self.formula.average_mass

    def __repr__(self) -> str:
        return f"<AminoAcid {self.symbol} {self.id}: {self.formula} {self.mono_mass:.4f}>"


@dataclass(frozen=True, repr=False)
class ModSite:
    """What a modification does on one site.

    Attributes:
        site: The residue or terminus.
        formula: What it adds there. None where there is no single answer: in a cyclic
            modification, and in one that swaps an element in every residue.
        formula_text: That formula as the configuration writes it.
        overrides: The `Traits` that it changes, by name.
        ref: The id of the modification that this site is borrowed from, if any.
        place: The file and line that define it.

    >>> import modchem
    >>> modchem.load().modifications["LysAcetyl"].sites
    (<ModSite +42.0106 on K>,)
    """

    site: Site
    formula: Formula | None
    formula_text: str | None = None
    overrides: Mapping[str, Any] = field(default_factory=FrozenMap)
    ref: str | None = None
    place: Place | None = field(default=None, compare=False, repr=False)

    def traits(self, unmodified: Traits) -> Traits:
        """The traits of the modified residue, given those of the `unmodified` one."""
        return dataclasses.replace(unmodified, **self.overrides)

    def __repr__(self) -> str:
        return f"<ModSite {_effect(self.formula, [self.site])}>"


@dataclass(frozen=True)
class Cycle:
    """One of the searches that a cyclic modification stands for.

    Attributes:
        number: Its ``n`` in the configuration.
        mods: The ids of the modifications that it applies. The guide allows one, or none.

    >>> import modchem
    >>> modchem.load().modifications["cICAT-mix"].cycles[1]
    Cycle(number=2, mods=('cICAT-C13',))
    """

    number: int
    mods: tuple[str, ...]


@dataclass(frozen=True, repr=False)
class Modification:
    """One ``<mod>`` of a configuration, with everything that it borrows from others resolved.

    Attributes:
        id: Its key in `Chemistry.modifications`.
        name: What Spectrum Mill's forms call it.
        type: How it can be chosen: ``fixed``, ``variable``, ``any`` (either) or ``cyclic``.
        sites: What it does on each of its sites.
        hidden: Whether the forms leave it out.
        abbrev: Its short name, if it has one.
        marker_ions: The peaks that show it.
        cycles: For a cyclic modification, the searches that it stands for.
        swap: An atom and the isotope that replaces it throughout, such as ``("N", "15N")``.
        metabolic: Whether it is a label that the cells took up, so that others add to it.
        use_metabolic_isotope: Whether its own atoms take the isotope of a `swap`.
        deq, deq_id, deq_type: Its ``DEQ``, ``DEQId`` and ``DEQType``, for quantitation.
        pmf_scoring: Its ``PMFScoring``: 0, 1 or 2.
        place: The file and line that define it.

    >>> import modchem
    >>> modchem.load().modifications["TMT6-Lys-only"]
    <Modification TMT6-Lys-only (fixed): +229.1629 on K>
    >>> modchem.load().modifications["cICAT-mix"]
    <Modification cICAT-mix (cyclic): cICAT-C12, then cICAT-C13>
    """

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
        """What it adds, if that is the same on every site; otherwise None."""
        formulas = {entry.formula for entry in self.sites}
        return formulas.pop() if len(formulas) == 1 else None

    def _summary(self) -> str:
        if self.cycles:
            return ", then ".join(" and ".join(cycle.mods) or "nothing" for cycle in self.cycles)
        if self.swap:
            return f"{self.swap[1]} for every {self.swap[0]}"
        sites: dict[Formula | None, list[Site]] = {}
        for entry in self.sites:
            sites.setdefault(entry.formula, []).append(entry.site)
        return "; ".join(_effect(*pair) for pair in sites.items())

    def __repr__(self) -> str:
        return f"<Modification {self.id} ({self.type}): {self._summary()}>"


def _effect(formula: Formula | None, sites: list[Site]) -> str:
    where = f"on {', '.join(map(str, sites))}"
    return where if formula is None else f"{formula.mono_mass:+.4f} {where}"


@dataclass(frozen=True, repr=False)
class HomologyMode:
    """The substitutions that a homology search allows.

    Attributes:
        id: Its key in `Chemistry.homology`.
        name: What Spectrum Mill's forms call it.
        substitutions: For each letter of the database, the letters that may stand in its place.
        hidden: Whether the forms leave it out.
        place: The file and line that define it.

    >>> import modchem
    >>> modchem.load().homology["Homology-Single_base_pair"].substitutions["W"]
    'CGLRS'
    """

    id: str
    name: str
    substitutions: Mapping[str, str]
    hidden: bool = False
    place: Place | None = field(default=None, compare=False, repr=False)

    def __repr__(self) -> str:
        count = sum(map(len, self.substitutions.values()))
        return f"<HomologyMode {self.id}: {count} substitutions>"


@dataclass(frozen=True, eq=False, repr=False)
class Chemistry:
    """A configuration with everything resolved. `modchem.load` makes one.

    It cannot be changed. Two are equal when they hold equal definitions in the same order,
    whichever files those came from.

    Attributes:
        elements: Each `Element` by its symbol.
        amino_acids: Each `AminoAcid` by its letter.
        modifications: Each `Modification` by its id.
        homology: Each `HomologyMode` by its id.
        left_out: The errors in a standard file, whose faulty definitions are not in the tables.

    >>> import modchem
    >>> chemistry = modchem.load()
    >>> round(chemistry.amino_acids["K"].mono_mass, 4), "TMT6" in chemistry.modifications
    (128.095, True)
    """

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
        """The proton's mass, in Da."""
        return cation_mass(self.elements)

    @functools.cached_property
    def water(self) -> Formula:
        """H2O, weighed by this configuration's elements."""
        return Formula({"H": 2, "O": 1}, self.elements)

    def formula(self, text: str) -> Formula:
        """Read `text` with this configuration's elements, as `Formula.parse` does.

        >>> import modchem
        >>> modchem.load().formula("c6 C-6")
        Formula('C-6 13C6')
        """
        return Formula.parse(text, self.elements)

    def modification(self, mod_id: str) -> Modification:
        """The modification whose id is `mod_id`.

        Raises:
            ModchemError: There is none. The message suggests the nearest id.

        >>> import modchem
        >>> modchem.load().modification("pyroglu")
        Traceback (most recent call last):
        modchem.errors.ModchemError: no modification has the id "pyroglu". Did you mean "pyroGlu"?
        """
        if mod_id not in self.modifications:
            advice = suggestion(mod_id, self.modifications) or " See modchem list-mods --all."
            raise ModchemError(f'no modification has the id "{mod_id}".{advice}')
        return self.modifications[mod_id]

    @functools.cached_property
    def _contents(self) -> tuple[int, _Tables]:
        """Every definition, in order. Their hash leads, so that unequal ones differ at once."""
        tables = (self.elements, self.amino_acids, self.modifications, self.homology)
        definitions = tuple(tuple(table.items()) for table in tables)
        return hash(definitions), _first_seen(definitions)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Chemistry):
            return NotImplemented
        return self is other or self._contents == other._contents

    def __hash__(self) -> int:
        return len(self.modifications)  # a program with one chemistry never needs `_contents`

    def __repr__(self) -> str:
        return (
            f"<Chemistry: {len(self.elements)} elements, {len(self.modifications)} modifications>"
        )


@functools.lru_cache(maxsize=16)
def _first_seen(definitions: _Tables) -> _Tables:
    """Equal tables become one object, which Python then compares by identity alone.

    Caches compare their keys on every call, and a worker gets a new copy of the chemistry with
    every task.
    """
    return definitions


def cation_mass(elements: ElementTable, average: bool = False) -> float:
    """What charges an ion: the proton for monoisotopic masses, hydrogen for average ones."""
    if average:
        return elements.of_atom("H").average_mass
    return (elements.get(_PROTON) or default_elements()[_PROTON]).mono_mass
