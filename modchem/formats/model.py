"""What readers report, and what `scan` makes of it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Literal, get_args

from modchem.errors import ModchemError, Problem, warning
from modchem.search.stated import Stacking, StatedMod

Terms = Literal["psimod", "psimod-site", "unimod"]

OMITTED = "omitted"  # the code of a problem whose message is a phrase, not a sentence
AVERAGE_MASSES = warning("the search weighs its peptides by average masses, not monoisotopic ones")
NOT_LAST = "it does not apply to a peptide's last residue"


def omitted(phrase: str) -> Problem:
    """Something that may modify peptides too, but is not among a search's entries."""
    return warning(phrase, OMITTED)


def check_terms(terms: Terms) -> None:
    """Raise `ModchemError` for a choice that there is not."""
    if terms not in get_args(Terms):
        raise ModchemError(f"terms must be one of {', '.join(get_args(Terms))}, not {terms!r}")


@dataclass(frozen=True)
class Settings:
    """Modifications that were searched together. A file may hold several such sets."""

    entries: tuple[StatedMod, ...]
    name: str = field(default="", compare=False)
    max_variable: int | None = None  # variable modifications in one peptide
    #: How the settings were read, what they mean, and what was `omitted`.
    problems: tuple[Problem, ...] = field(default=(), compare=False)
    stacking: Stacking | None = None  # where it is not the format's usual rule
    #: Names that the engine's peptides may carry, but that are no part of this search.
    defined: tuple[StatedMod, ...] = ()
    #: The file declares nothing, so the entries are those that its results carry.
    observed: bool = field(default=False, compare=False)
    clips_methionine: bool = False  # proteins are also searched without their first methionine

    def noting(self, problems: Iterable[Problem]) -> Settings:
        """The same search, with more problems."""
        return replace(self, problems=tuple(dict.fromkeys((*self.problems, *problems))))
