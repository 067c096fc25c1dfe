"""A model for every element and attribute of the dialect, each knowing its file and line.

Plain dataclasses, so that using a definition does not import pydantic; the reader validates
against these same annotations. Each field names the attribute or child element it comes from.
"""

from dataclasses import dataclass, field
from typing import Any, ClassVar, Literal

from smconfig.errors import Place

Pk = float | Literal[""] | None  # "" states that there is no such group; None states nothing
ModType = Literal["fixed", "variable", "any", "cyclic"]


def _attribute(name: str, default: object = None, *, flag: bool = False) -> Any:
    """`flag`: an empty value means true."""
    return field(default=default, metadata={"attribute": name, "flag": flag})


def _children(tag: str) -> Any:
    return field(default=(), metadata={"tag": tag})


@dataclass(frozen=True, kw_only=True)
class Definition:
    """What every part of a configuration has.

    `place` is its file and line. `sound` is false when a fault leaves its meaning unknown.
    `unknown` keeps the attributes that the dialect does not know, as name and value.
    """

    __pydantic_config__: ClassVar[dict[str, object]] = {"allow_inf_nan": False}

    place: Place = field(compare=False, repr=False)
    sound: bool = True
    unknown: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True, kw_only=True)
class IsotopeDefinition(Definition):
    """An ``<isotope>``: its mass in daltons, and its abundance as a fraction of 1."""

    mass: float = _attribute("mass", 0.0)
    abundance: float = _attribute("abund", 0.0)


@dataclass(frozen=True, kw_only=True)
class ElementDefinition(Definition):
    """An ``<element>``. The first of its isotopes gives the monoisotopic mass."""

    symbol: str = _attribute("symbol", "")
    valency: int | None = _attribute("valency")
    isotopes: tuple[IsotopeDefinition, ...] = _children("isotope")


@dataclass(frozen=True, kw_only=True)
class MarkerIonDefinition(Definition):
    """A ``<markerIon>``: a peak that shows a residue or a modification to be present.

    `formula` is what the residue loses if only `ionized` is set, what the precursor loses if
    only `pmni` is, and the ion itself, without its proton, if both or `absolute` are.
    """

    residues: str = _attribute("for", "")
    ref: str | None = _attribute("ref")
    label: str = _attribute("label", "")
    formula: str = _attribute("formula", "")
    absolute: bool = _attribute("absoluteFormula", False, flag=True)
    ionized: bool = _attribute("ionized", False)
    pmni: bool = _attribute("pmni", False)
    bonus: float = _attribute("bonus", 0.0)
    penalty: float = _attribute("penalty", 0.0)
    hi_cid: bool = _attribute("hiCID", False, flag=True)
    charge: int | None = _attribute("charge")
    nominal_mass: float | Literal[""] | None = _attribute("nMass")


@dataclass(frozen=True, kw_only=True)
class WithTraits(Definition):
    """What an amino acid states about itself, and a site may override."""

    a_chain: str | None = _attribute("AChain")
    b_chain: str | None = _attribute("BChain")
    pk_c_term: Pk = _attribute("pkCterm")
    pk_n_term: Pk = _attribute("pkNterm")
    pk_acid: Pk = _attribute("pkAside")
    pk_base: Pk = _attribute("pkBside")
    basic: bool | None = _attribute("basic", flag=True)
    nh3_loss: bool | None = _attribute("nh3loss", flag=True)
    h2o_loss: bool | None = _attribute("h2oloss", flag=True)
    phos: bool | None = _attribute("phos", flag=True)


@dataclass(frozen=True, kw_only=True)
class AminoAcidDefinition(WithTraits):
    """An ``<aa>``. Its formula is the residue's: the amino acid less one water."""

    symbol: str = _attribute("symbol", "")
    id: str = _attribute("id", "")
    formula: str = _attribute("formula", "")
    marker_ions: tuple[MarkerIonDefinition, ...] = _children("markerIon")


@dataclass(frozen=True, kw_only=True)
class SiteDefinition(WithTraits):
    """A ``<site>``: residue letters or ``*``, and perhaps a terminus.

    Its `formula`, if it has one, counts instead of the modification's. `ref` names another
    modification to take the formula from.
    """

    residues: str = _attribute("aa", "")
    term: Literal["n", "c", "^", "$", ""] = _attribute("term", "")
    formula: str | None = _attribute("formula")
    ref: str | None = _attribute("ref")


@dataclass(frozen=True, kw_only=True)
class CycleMod(Definition):
    """A ``<cyclemod>``: the id of the fixed modification that a search cycle applies."""

    mod: str = _attribute("mod", "")


@dataclass(frozen=True, kw_only=True)
class CycleDefinition(Definition):
    """A ``<cycle>``: one of the searches of a cyclic modification. It may apply nothing."""

    number: int = _attribute("n", 0)
    mods: tuple[CycleMod, ...] = _children("cyclemod")


@dataclass(frozen=True, kw_only=True)
class Cycles(Definition):
    """The ``<cycles>`` element, which holds the cycles of a modification."""

    cycles: tuple[CycleDefinition, ...] = _children("cycle")


@dataclass(frozen=True, kw_only=True)
class ModDefinition(Definition):
    """A ``<mod>`` as it is written: `formula` is still text, and ids are not yet followed."""

    id: str = _attribute("id", "")
    name: str = _attribute("name", "")
    type: ModType = _attribute("type", "any")
    formula: str | None = _attribute("formula")
    hidden: bool = _attribute("hide", False, flag=True)
    abbrev: str | None = _attribute("abbrev")
    pmf_scoring: Literal["0", "1", "2"] | None = _attribute("PMFScoring")
    deq: str | None = _attribute("DEQ")
    deq_id: str | None = _attribute("DEQId")
    deq_type: Literal["normal", "SILAC", "isotope"] | None = _attribute("DEQType")
    metabolic: bool = _attribute("metabolic", False, flag=True)
    use_metabolic_isotope: bool = _attribute("useMetabolicIsotope", False, flag=True)
    element: str | None = _attribute("element")
    isotope: str | None = _attribute("isotope")
    itraq: bool | None = _attribute("iTRAQ", flag=True)
    isobaric: bool | None = _attribute("isobaric", flag=True)
    sites: tuple[SiteDefinition, ...] = _children("site")
    marker_ions: tuple[MarkerIonDefinition, ...] = _children("markerIon")
    cycle_sets: tuple[Cycles, ...] = _children("cycles")

    @property
    def cycles(self) -> tuple[CycleDefinition, ...]:
        """Its cycles, by their numbers."""
        listed = (cycle for group in self.cycle_sets for cycle in group.cycles)
        return tuple(sorted(listed, key=lambda cycle: cycle.number))


@dataclass(frozen=True, kw_only=True)
class Map(Definition):
    """A ``<map>``: a homology search may put any letter of `to` in place of `residue`."""

    residue: str = _attribute("aa", "")
    to: str = _attribute("to", "")


@dataclass(frozen=True, kw_only=True)
class Mode(Definition):
    """A ``<mode>``: one homology search mode, with the substitutions that it tries."""

    id: str = _attribute("id", "")
    name: str = _attribute("name", "")
    hidden: bool = _attribute("hide", False, flag=True)
    maps: tuple[Map, ...] = _children("map")


@dataclass(frozen=True, kw_only=True)
class SearchType(Definition):
    """How a search mode of releases before 3.2 is read today."""

    old: str = _attribute("old", "")
    new: str = _attribute("new", "")
    variable_mods: str = _attribute("variableMods", "")
    multiple: bool = _attribute("multiple", False)


@dataclass(frozen=True, kw_only=True)
class Config(Definition):
    """All the definitions of one file, or of a merge, in order.

    Each attribute holds the definitions of one section of the file.

    >>> from smconfig import read, snapshot
    >>> read(snapshot.STANDARD).mods[0].id
    'carbamidomethylation'
    """

    elements: tuple[ElementDefinition, ...] = ()
    amino_acids: tuple[AminoAcidDefinition, ...] = ()
    mods: tuple[ModDefinition, ...] = ()
    modes: tuple[Mode, ...] = ()
    search_types: tuple[SearchType, ...] = ()

    def __repr__(self) -> str:
        return (
            f"<Config: {len(self.elements)} elements, {len(self.amino_acids)} amino acids, "
            f"{len(self.mods)} modifications, {len(self.modes)} homology modes>"
        )


MODELS: dict[str, type[Definition]] = {
    "element": ElementDefinition,
    "isotope": IsotopeDefinition,
    "aa": AminoAcidDefinition,
    "markerIon": MarkerIonDefinition,
    "mod": ModDefinition,
    "site": SiteDefinition,
    "cycles": Cycles,
    "cycle": CycleDefinition,
    "cyclemod": CycleMod,
    "mode": Mode,
    "map": Map,
    "searchType": SearchType,
}
