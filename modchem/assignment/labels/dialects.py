"""How engines wrap a name, a site and a mass into a label: the rules of ``label-rules.tsv``."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from modchem.assignment.sites import SITES
from modchem.assignment.tables import table
from modchem.chemistry.residue_names import RESIDUE_NAME
from modchem.chemistry.sites import END

_SITE_PIECES = {"SITE_LIST": SITES, "TERMINUS": END, "RESIDUE_NAME": RESIDUE_NAME}
_PIECES = {row["piece"]: row["pattern"] for row in table("label-pieces")} | _SITE_PIECES
_PIECES_WITH_ANY_SITE = _PIECES | dict.fromkeys(_SITE_PIECES, "(?:.+)")


@dataclass(frozen=True)
class LabelRule:
    """One way of wrapping a name. The table's head explains each field."""

    engines: str
    example: str
    pattern: str
    name: str = "{name}"
    site: str = "{site}"
    atom: str = "{atom}"
    flag: str = ""

    def match(self, text: str) -> re.Match[str] | None:
        """The groups, if the rule takes the whole text apart."""
        return self._regex_with_any_site.fullmatch(text) and self._regex.fullmatch(text)

    @cached_property
    def _regex(self) -> re.Pattern[str]:
        return re.compile(_written_out(self.pattern, _PIECES))

    @cached_property
    def _regex_with_any_site(self) -> re.Pattern[str]:
        """Sites are slow to compile, so that is done only for the rules that a label may fit."""
        return re.compile(_written_out(self.pattern, _PIECES_WITH_ANY_SITE))


def _written_out(pattern: str, pieces: Mapping[str, str]) -> str:
    return re.sub("<([A-Z_]+)>", lambda word: _written_out(pieces[word[1]], pieces), pattern)


RULES = [LabelRule(**{k: cell for k, cell in row.items() if cell}) for row in table("label-rules")]
