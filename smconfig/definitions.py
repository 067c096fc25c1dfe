"""A model for every element and attribute of the dialect, each knowing its file and line.

Plain dataclasses, so that the bundled snapshot loads without pydantic; the reader validates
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
    """`sound` is false when a fault leaves the meaning unknown; `unknown` keeps the rest."""

    __pydantic_config__: ClassVar[dict[str, object]] = {"allow_inf_nan": False}

    place: Place = field(compare=False, repr=False)
    sound: bool = True
    unknown: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True, kw_only=True)
class Isotope(Definition):
    mass: float = _attribute("mass", 0.0)
    abundance: float = _attribute("abund", 0.0)


@dataclass(frozen=True, kw_only=True)
class Element(Definition):
    symbol: str = _attribute("symbol", "")
    valency: int | None = _attribute("valency")
    isotopes: tuple[Isotope, ...] = _children("isotope")


@dataclass(frozen=True, kw_only=True)
class MarkerIon(Definition):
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
class AminoAcid(WithTraits):
    symbol: str = _attribute("symbol", "")
    id: str = _attribute("id", "")
    formula: str = _attribute("formula", "")
    marker_ions: tuple[MarkerIon, ...] = _children("markerIon")


@dataclass(frozen=True, kw_only=True)
class Site(WithTraits):
    residues: str = _attribute("aa", "")
    term: Literal["n", "c", "^", "$", ""] = _attribute("term", "")
    formula: str | None = _attribute("formula")
    ref: str | None = _attribute("ref")


@dataclass(frozen=True, kw_only=True)
class CycleMod(Definition):
    mod: str = _attribute("mod", "")


@dataclass(frozen=True, kw_only=True)
class Cycle(Definition):
    number: int = _attribute("n", 0)
    mods: tuple[CycleMod, ...] = _children("cyclemod")


@dataclass(frozen=True, kw_only=True)
class Cycles(Definition):
    cycles: tuple[Cycle, ...] = _children("cycle")


@dataclass(frozen=True, kw_only=True)
class Mod(Definition):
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
    sites: tuple[Site, ...] = _children("site")
    marker_ions: tuple[MarkerIon, ...] = _children("markerIon")
    cycle_sets: tuple[Cycles, ...] = _children("cycles")

    @property
    def cycles(self) -> tuple[Cycle, ...]:
        listed = (cycle for group in self.cycle_sets for cycle in group.cycles)
        return tuple(sorted(listed, key=lambda cycle: cycle.number))


@dataclass(frozen=True, kw_only=True)
class Map(Definition):
    residue: str = _attribute("aa", "")
    to: str = _attribute("to", "")


@dataclass(frozen=True, kw_only=True)
class Mode(Definition):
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
    """All the definitions of one file, or of a merge, in order."""

    elements: tuple[Element, ...] = ()
    amino_acids: tuple[AminoAcid, ...] = ()
    mods: tuple[Mod, ...] = ()
    modes: tuple[Mode, ...] = ()
    search_types: tuple[SearchType, ...] = ()


MODELS: dict[str, type[Definition]] = {
    "element": Element,
    "isotope": Isotope,
    "aa": AminoAcid,
    "markerIon": MarkerIon,
    "mod": Mod,
    "site": Site,
    "cycles": Cycles,
    "cycle": Cycle,
    "cyclemod": CycleMod,
    "mode": Mode,
    "map": Map,
    "searchType": SearchType,
}
