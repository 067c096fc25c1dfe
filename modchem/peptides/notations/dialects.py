"""How each engine writes a peptide. ProForma has a grammar of its own, in `proforma`."""

from __future__ import annotations

import enum
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from modchem.errors import ModchemError
from modchem.files.rows import read_rows, values
from modchem.ontology.nomenclature import sugar_names
from modchem.search.numbers import Conventions
from modchem.search.stacking import stacking_of
from smconfig.spelling import suggestion


class TagKind(str, enum.Enum):
    """What the text of a tag is."""

    NAME = "a name"
    DELTA = "a mass to add"
    TOTAL = "the residue's whole mass"
    GAP = "a gap"
    SYMBOL = "a symbol"
    LOWER_CASE = "a modified residue"
    NOTE = "a note"


_COUNT = "([1-9][0-9]{0,3})"
_SLASH = f"/{_COUNT}"
_BARE = f"{_SLASH}|([1-9][0-9]?)"
_AFTER_UNDERSCORE = rf"{_SLASH}|(?<=_)\.?{_COUNT}"


@dataclass(frozen=True, eq=False)
class Dialect(Conventions):
    """One notation. Everywhere, a number with a plus sign is a mass to add."""

    brackets: str = "["  # those that enclose a tag
    integers: TagKind | None = None  # M[147]
    decimals: TagKind | None = None  # M[15.9949]
    negative_totals: bool = False  # n[-16] is a total, not a loss of 16
    bare_numbers: bool = False  # M+15.995
    n_marks: str = ""  # may open the peptide, before the N-terminus's tags
    c_marks: str = ""  # may close it, before the C-terminus's tags
    initials: int = 0  # a tag may be this many letters from the start of a declared name
    own_tags: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # and their names
    glycans: str = ""  # pattern of tags whose group is a composition such as H5N2
    lower_case: bool = False  # a small letter is a modified residue
    prefixes: Mapping[str, tuple[str, str]] = field(default_factory=dict)  # name, residues
    notes: str = ""  # pattern of tags that weigh nothing
    own_channels: bool = False  # a tag may name a channel whose mass each user defines
    ignored: str = ""  # marks between residues
    own_letters: str = ""  # residues that each user defines, whatever they mean elsewhere
    charge: str = _SLASH  # pattern of what may follow the peptide; one group is the charge

    def names_for(self, tag: str) -> tuple[str, ...]:
        """What a tag of the engine's own vocabulary stands for; nothing for any other."""
        if self.glycans and (found := re.fullmatch(self.glycans, tag)):
            return tuple(filter(None, [glycan_name(found[1])]))
        return self.own_tags.get(tag, ())


def glycan_name(letters: str) -> str | None:
    """A composition such as ``H5N2`` as ProForma names it; None if it has another sugar."""
    sugars = sugar_names("pGlyco")
    if not re.fullmatch(f"(?:[{''.join(sugars)}][0-9]+)+", letters):
        return None
    return "Glycan:" + letters.translate(str.maketrans(sugars))


#: How DIA-NN's tag for a channel of plexDIA ends, as in ``(mTRAQ-K-4)``.
CHANNEL_SUFFIX = r"-(?:n|[A-Z])-(?:[0-9]+|[LMH])$"


def with_channel(text: str, channel: str) -> str:
    """DIA-NN 2 has the channel in a column of its own, where DIA-NN 1 had it in each tag.

    >>> with_channel("(mTRAQ)AGK(mTRAQ)", "4")
    '(mTRAQ-n-4)AGK(mTRAQ-K-4)'
    """
    return re.sub(
        r"([A-Z]?)\((mTRAQ|Dimethyl|SILAC)\)",
        lambda tag: f"{tag[1]}({tag[2]}-{tag[1] or 'n'}-{channel})",
        text,
    )


_TPP = Dialect(
    integers=TagKind.TOTAL,
    decimals=TagKind.DELTA,
    negative_totals=True,
    n_marks="n",
    c_marks="c",
)
_MSFRAGGER = replace(_TPP, brackets="[(", charge=_BARE)

_NOTATIONS = {
    "maxquant": Dialect(
        brackets="(",
        n_marks="_",
        c_marks="_",
        prefixes={"p": ("Phospho", "STY")},
        shows_fixed=False,
        initials=2,
        charge=_AFTER_UNDERSCORE,
    ),
    "msfragger": _MSFRAGGER,
    "fragpipe": _MSFRAGGER,
    "comet": replace(_TPP, shows_fixed=False),
    "xtandem": replace(_TPP, termini_on_residues=True, shows_fixed=False),
    "msgf": Dialect(decimals=TagKind.DELTA, bare_numbers=True),
    "sage": Dialect(brackets="[(", decimals=TagKind.DELTA, c_marks="-"),
    "diann": Dialect(
        brackets="([",
        decimals=TagKind.DELTA,
        n_marks="_.",
        c_marks="_-.",
        own_channels=True,
        notes="SILAC-[A-Z]-L",
        charge=_BARE,
    ),
    "spectronaut": Dialect(brackets="[(", n_marks="_", c_marks="_", charge=_AFTER_UNDERSCORE),
    "peaks": Dialect(
        brackets="([", termini_on_residues=True, rounds=True, notes=r"sub [A-Z]|ins|del(?: [A-Z]+)?"
    ),
    "metamorpheus": Dialect(
        brackets="[(",
        c_marks="-",
        glycans=r"[NO]-(?:linked g|G)lycosylation:((?:[HNAGF][0-9]+)+) on \w+",
    ),
    "skyline": Dialect(
        brackets="[({",
        decimals=TagKind.DELTA,
        termini_on_residues=True,
        rounds=True,
        charge=rf"{_SLASH}|(\+{{1,4}})|, \+{_COUNT}",
    ),
    "spectrast": replace(_TPP, decimals=TagKind.TOTAL, charge=rf"{_SLASH}(?: \([A-Z-]{{3,12}}\))?"),
    "openms": Dialect(
        brackets="([", integers=TagKind.TOTAL, decimals=TagKind.TOTAL, n_marks=".n", c_marks=".c"
    ),
    "casanovo": Dialect(
        brackets="[(",
        bare_numbers=True,
        c_marks="-",
    ),
    "spectrum-mill": Dialect(brackets="", shows_fixed=False, lower_case=True, ignored="/\\| "),
    "lutefisk": Dialect(integers=TagKind.GAP, decimals=TagKind.GAP, own_letters="BJOUXZ"),
    "pepnovo": Dialect(brackets="", bare_numbers=True, n_marks="^", c_marks="$"),
}
_OWN_TAGS = read_rows(Path(__file__).with_name("engine-tags.tsv"))


def _own_tags(engine: str) -> dict[str, tuple[str, ...]]:
    rows = [row for row in _OWN_TAGS if row["engine"] == engine]
    return {tag: values(row["holds"]) for row in rows for tag in values(row["tags"])}


DIALECTS: Mapping[str, Dialect] = {
    engine: replace(dialect, stacking=stacking_of(engine), own_tags=_own_tags(engine))
    for engine, dialect in _NOTATIONS.items()
}
PROFORMA = "proforma"
ENGINES = (PROFORMA, *DIALECTS)

#: Symbols that a search's parameters tie to its variable modifications, as in ``M*``.
SYMBOLS = "*#@^~$%!&+"


def _folded(name: str) -> str:
    return "".join(filter(str.isalnum, name)).lower()


_SPELLINGS = {_folded(name): name for name in ENGINES} | {"msgfplus": "msgf", "tandem": "xtandem"}


def engine_named(name: str) -> str:
    """Our name for an engine, from any spelling of it: ``MS-GF+``, ``X!Tandem``, ``DIA-NN``."""
    found = name if name in ENGINES else _SPELLINGS.get(_folded(str(name)))
    if found is None:
        raise ModchemError(
            f"unknown engine {name!r}.{suggestion(str(name), ENGINES)} "
            f"Choose one of: {', '.join(ENGINES)}"
        )
    return found
