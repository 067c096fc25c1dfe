"""How each engine writes a peptide. ProForma has a grammar of its own, in `proforma`."""

from __future__ import annotations

import enum
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from modchem.errors import ModchemError
from smconfig.spelling import suggestion


class Meaning(enum.Enum):
    """What the text of a tag is."""

    NAME = "a name"
    DELTA = "a mass to add"
    TOTAL = "the residue's whole mass"
    GAP = "a gap"
    SYMBOL = "a symbol"
    LOWER_CASE = "a modified residue"
    NOTE = "a note"


@dataclass(frozen=True, eq=False)
class Dialect:
    """One notation. Everywhere, a number with a plus sign is a mass to add."""

    brackets: str = "["  # those that enclose a tag
    integers: Meaning | None = None  # M[147]
    decimals: Meaning | None = None  # M[15.9949]
    negative_totals: bool = False  # n[-16] is a total, not a loss of 16
    bare_numbers: bool = False  # M+15.995
    n_marks: str = ""  # may open the peptide, before the N-terminus's tags
    c_marks: str = ""  # may close it, before the C-terminus's tags
    termini_on_residues: bool = False  # a terminus's tag is written on the nearest residue
    adds_to_fixed: bool = False  # a tag leaves out the declared fixed modification under it
    lower_case: bool = False  # a small letter is a modified residue
    prefixes: Mapping[str, tuple[str, str]] = field(default_factory=dict)  # name, residues
    notes: str = ""  # pattern of tags that weigh nothing
    ignored: str = ""  # marks between residues
    own_letters: str = ""  # residues that each user defines, whatever they mean elsewhere
    charge: str = "/"  # pattern of what comes before a trailing charge


_TPP = Dialect(
    integers=Meaning.TOTAL, decimals=Meaning.DELTA, negative_totals=True, n_marks="n", c_marks="c"
)

DIALECTS: Mapping[str, Dialect] = {
    "maxquant": Dialect("(", n_marks="_", c_marks="_", prefixes={"p": ("Phospho", "STY")}),
    "msfragger": _TPP,
    "fragpipe": _TPP,
    "comet": replace(_TPP, adds_to_fixed=True),
    "xtandem": replace(_TPP, termini_on_residues=True),
    "msgf": Dialect(decimals=Meaning.DELTA, bare_numbers=True),
    "sage": Dialect("[(", c_marks="-"),
    "diann": Dialect("([", decimals=Meaning.DELTA, n_marks="_", c_marks="_-", charge="/|(?=..?$)"),
    "spectronaut": Dialect("[(", n_marks="_", c_marks="_", charge=r"/|(?<=_)\."),
    "peaks": Dialect("([", termini_on_residues=True, notes=r"sub [A-Z]|ins|del(?: [A-Z]+)?"),
    "metamorpheus": Dialect(c_marks="-"),
    "skyline": Dialect("[({", decimals=Meaning.DELTA, termini_on_residues=True),
    "spectrast": replace(_TPP, decimals=Meaning.TOTAL),
    "openms": Dialect("([", Meaning.TOTAL, Meaning.TOTAL, n_marks=".n", c_marks=".c"),
    "casanovo": Dialect(bare_numbers=True, c_marks="-"),
    "spectrum-mill": Dialect("", lower_case=True, ignored="/\\|"),
    "lutefisk": Dialect(integers=Meaning.GAP, decimals=Meaning.GAP, own_letters="BJOUXZ"),
    "pepnovo": Dialect("", bare_numbers=True, n_marks="^", c_marks="$"),
}
PROFORMA = "proforma"
ENGINES = (PROFORMA, *DIALECTS)

#: Symbols that a search's parameters tie to its variable modifications, as in ``M*``.
SYMBOLS = "*#@^~$%!&"

#: What Spectrum Mill's small letters mean in its standard searches.
CUSTOMARY_LOWER_CASE = {
    "M": "Oxidation",
    "N": "Deamidated",
    "Q": "Gln->pyro-Glu",
    "S": "Phospho",
    "T": "Phospho",
    "Y": "Phospho",
}


def _folded(name: str) -> str:
    return "".join(filter(str.isalnum, name)).lower()


_SPELLINGS = {_folded(name): name for name in ENGINES} | {"msgfplus": "msgf", "tandem": "xtandem"}


def engine_named(name: str) -> str:
    """Our name for an engine, from any spelling of it: ``MS-GF+``, ``X!Tandem``, ``DIA-NN``."""
    found = name if name in DIALECTS else _SPELLINGS.get(_folded(str(name)))
    if found is None:
        raise ModchemError(
            f"unknown engine {name!r}.{suggestion(str(name), ENGINES)} "
            f"Choose one of: {', '.join(ENGINES)}"
        )
    return found
