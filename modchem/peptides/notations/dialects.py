"""How each engine writes a peptide. ProForma has a grammar of its own, in `proforma`."""

from __future__ import annotations

import enum
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from modchem.errors import ModchemError
from modchem.files.rows import Row, read_rows, values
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


@dataclass(frozen=True, eq=False)
class Dialect(Conventions):
    """One notation. The head of ``notations.tsv`` explains each setting."""

    brackets: str = "["
    integers: TagKind | None = None
    decimals: TagKind | None = None
    negative_totals: bool = False
    bare_numbers: bool = False
    n_marks: str = ""
    c_marks: str = ""
    initials: int = 0
    own_tags: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # and their names
    glycans: str = ""
    lower_case: bool = False
    prefixes: Mapping[str, tuple[str, str]] = field(default_factory=dict)  # name, residues
    notes: str = ""
    own_channels: bool = False
    ignored: str = ""
    own_letters: str = ""
    charge: str = "/([1-9][0-9]{0,3})"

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


_SETTINGS = read_rows(Path(__file__).with_name("notations.tsv"))
_OWN_TAGS = read_rows(Path(__file__).with_name("engine-tags.tsv"))


def _dialect(engine: str) -> Dialect:
    settings = {row["setting"]: _value(row) for row in _SETTINGS if row["engine"] == engine}
    rows = [row for row in _OWN_TAGS if row["engine"] == engine]
    own_tags = {tag: values(row["holds"]) for row in rows for tag in values(row["tags"])}
    return Dialect(stacking=stacking_of(engine), own_tags=own_tags, **settings)


def _value(row: Row) -> Any:
    setting, text = row["setting"], row["value"]
    if setting in ("integers", "decimals"):
        return TagKind[text]
    if setting == "prefixes":
        return {letter: (name, on) for letter, name, on in map(str.split, values(text))}
    if isinstance(getattr(Dialect, setting), bool):
        return {"yes": True, "no": False}[text]
    return int(text) if setting == "initials" else text


DIALECTS = {name: _dialect(name) for name in dict.fromkeys(row["engine"] for row in _SETTINGS)}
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
