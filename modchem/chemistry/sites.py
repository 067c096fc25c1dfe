"""Where a modification sits: a residue, a terminus, or a terminus that needs a residue.

This module owns the grammar for sites in words, and the answers to "can these two be one place?"
(`meets`) and "is this one wherever that one is?" (`covers`).
"""

from __future__ import annotations

import enum
import functools
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from modchem.chemistry.residue_names import LETTERS, RESIDUE_NAME
from modchem.errors import ModchemError, ParseError
from modchem.limits import MAX_LABEL_LENGTH


class Terminus(str, enum.Enum):
    """An end of a peptide or of its protein. Each member equals its text, as in ``peptide N-term``.

    >>> Site("Q", "peptide N-term").terminus is Terminus.PEPTIDE_N
    True
    """

    PEPTIDE_N = "peptide N-term"
    PEPTIDE_C = "peptide C-term"
    PROTEIN_N = "protein N-term"
    PROTEIN_C = "protein C-term"

    def __str__(self) -> str:
        return self.value

    @property
    def is_n(self) -> bool:
        """Whether it is an N-terminus, of the peptide or the protein."""
        return self in (Terminus.PEPTIDE_N, Terminus.PROTEIN_N)

    @property
    def is_protein(self) -> bool:
        """Whether it is an end of the whole protein."""
        return self in (Terminus.PROTEIN_N, Terminus.PROTEIN_C)


SMCONFIG_TERMS = {
    "n": Terminus.PEPTIDE_N,
    "c": Terminus.PEPTIDE_C,
    "^": Terminus.PROTEIN_N,
    "$": Terminus.PROTEIN_C,
}
TERM_CODES = {terminus: code for code, terminus in SMCONFIG_TERMS.items()}
_SIGNS = {
    **SMCONFIG_TERMS,
    "0": Terminus.PEPTIDE_N,  # PRIDE's
    "1": Terminus.PEPTIDE_C,
    "*n": Terminus.PROTEIN_N,  # DIA-NN's
    "*c": Terminus.PROTEIN_C,
}
_WORDS = {
    Terminus.PEPTIDE_N: "N-term",
    Terminus.PEPTIDE_C: "C-term",
    Terminus.PROTEIN_N: "Protein N-term",
    Terminus.PROTEIN_C: "Protein C-term",
}
#: A terminus in words: ``N-term``, ``anyCterm``, ``Prot-N-terminus``, ``N-Term Peptide``. It has no
#: groups, so other patterns can embed it.
END = (
    r"(?i:(?:(?:any|peptide|pep|protein|prot)[\s_-]*)?[nc][\s_-]?ter(?:minus|minal|m)?"
    r"(?:[\s_-]*(?:peptide|protein)(?![\s_-]*[nc][\s_-]?ter))?)"
)
_HOW = "write residues (STY), 0 or N-term, 1 or C-term, Protein N-term, or 0:Q"


@dataclass(frozen=True)
class Site:
    """A residue, a terminus, or a terminus that needs a certain residue.

    Args:
        residue: A one-letter code, or None for any residue.
        terminus: A `Terminus` or its text, such as ``"peptide N-term"``; None for anywhere.

    Raises:
        ModchemError: If the residue is not one letter, or the terminus is none of the four.

    >>> [str(site) for site in (Site("K"), Site(None, "protein N-term"), Site.parse("0:Q"))]
    ['K', 'Protein N-term', 'N-term:Q']
    """

    residue: str | None = None
    terminus: Terminus | None = None

    if TYPE_CHECKING:  # the terminus may be given as text, but is always a Terminus afterwards

        def __init__(
            self, residue: str | None = None, terminus: Terminus | str | None = None
        ) -> None: ...

    def __post_init__(self) -> None:
        if self.residue is not None and not (len(self.residue) == 1 and self.residue.isalpha()):
            raise ModchemError(f"a residue is one letter, not {self.residue!r}")
        if self.terminus is not None and not isinstance(self.terminus, Terminus):
            if self.terminus not in list(Terminus):
                raise ModchemError(f"a terminus is one of: {', '.join(Terminus)}")
            object.__setattr__(self, "terminus", Terminus(self.terminus))

    @classmethod
    def parse(cls, text: str) -> Site:
        """One site, as `str` or `code` prints it."""
        sites = parse_sites(text)
        if len(sites) != 1:
            raise ParseError(f"expected one site; {_HOW}", text, 0, len(text))
        return sites[0]

    @property
    def code(self) -> str:
        """PRIDE's spelling, where it has one: ``K``, ``0``, ``1``, and ``0:Q``."""
        return re.sub(r"^N-term", "0", re.sub(r"^C-term", "1", str(self)))

    def __str__(self) -> str:
        if self.terminus is None:
            return self.residue or "*"
        return _WORDS[self.terminus] + (f":{self.residue}" if self.residue else "")


#: The termini of any peptide, whatever residue is there.
N_TERM, C_TERM = Site(None, Terminus.PEPTIDE_N), Site(None, Terminus.PEPTIDE_C)


def same_end(one: Site, other: Site) -> bool:
    """Whether both are N-termini or both C-termini, of the peptide or the protein."""
    return bool(one.terminus and other.terminus and one.terminus.is_n == other.terminus.is_n)


def meets(one: Site, other: Site) -> bool:
    """Whether both name the same residue or the same end, and neither denies the other.

    Q meets N-terminal Q, which meets the N-terminus. N-terminal Q does not meet N-terminal E.
    """
    if one.terminus and other.terminus:
        either_is_open = None in (one.residue, other.residue)
        return same_end(one, other) and (either_is_open or one.residue == other.residue)
    return one.residue is not None and one.residue == other.residue


def covers(wide: Site, site: Site) -> bool:
    """Whether every place that is `site` is `wide` too.

    The peptide's N-terminus covers the protein's, and N-terminal Q. K does not cover the
    N-terminus, even though some peptides begin with K.
    """
    if wide.residue not in (None, site.residue):
        return False
    if wide.terminus is None:
        return site.residue is not None or site.terminus is None
    return wide.terminus == site.terminus or (same_end(wide, site) and not wide.terminus.is_protein)


def terminus_in(text: str) -> Terminus | None:
    """The first terminus that `text` names in words, whatever else it says."""
    found = re.search(END, text)
    if found is None:
        return None
    words = found[0].lower()
    end = "C" if re.search(r"c[\s_-]?ter", words) else "N"
    return Terminus(f"{'protein' if 'prot' in words else 'peptide'} {end}-term")


def parse_sites(text: str) -> tuple[Site, ...]:
    """Read a list of sites as a user types it. Spaces part its sites, as commas do.

    It may hold residues (``STY``, ``Lys``), termini in words, with the residues that they need
    after them (``N-term QC``), PRIDE's ``0``, ``1`` and ``0:Q``, smconfig's ``n c ^ $``, and
    DIA-NN's ``*n``. Anything else raises `ParseError`.

    >>> [str(site) for site in parse_sites("K0, Protein N-term:M")]
    ['K', 'N-term', 'Protein N-term:M']
    """
    sites: list[Site] = []
    for piece in _pieces(text):
        if piece["end"]:
            sites += _on(_letters(piece, "needed"), terminus_in(piece["end"]))
        elif piece["sign"]:
            sites += _on(piece["after_sign"], _SIGNS[piece["sign"]])
        elif piece["anywhere"]:
            sites.append(Site())
        elif piece["name"]:
            sites += _on(_letters(piece, "name"), None)
        elif piece["run"]:
            sites += _signs_and_letters(piece)
    return tuple(dict.fromkeys(sites))


def sites_in_phrase(text: str) -> tuple[Site, ...]:
    """Read sites as labels and files phrase them, in the words that `parse_sites` knows.

    Here only a comma or the like parts sites, so ``Q N-term`` is N-terminal Q. Small letters are
    residues, and so is X away from a terminus, since searches give it a mass of their own.

    >>> [site.code for site in sites_in_phrase("AnyN-termQ, N and Gln")]
    ['0:Q', 'N', 'Q']
    """
    sites: list[Site] = []
    terminus, letters = None, ""
    for piece in _pieces(text):
        if piece["sign"]:
            raise _unreadable(piece)
        if piece["comma"] or (piece["end"] and terminus):
            sites += _phrased(letters, terminus)
            terminus, letters = None, ""
        if piece["end"]:
            terminus = terminus_in(piece["end"])
        letters += _letters(piece, "needed") + _letters(piece, "name") + _letters(piece, "run")
    sites += _phrased(letters, terminus)
    return tuple(dict.fromkeys(sites))


def _phrased(letters: str, terminus: Terminus | None) -> list[Site]:
    return _on(letters, terminus) if terminus else [Site(code) for code in letters if code != "*"]


@functools.cache
def _piece_pattern() -> re.Pattern[str]:
    name = rf"{RESIDUE_NAME}(?![A-Za-z])"
    return re.compile(
        rf"(?P<end>{END})"
        rf"(?:(?:\s*:\s*|[ _-]?)(?!{END})(?P<needed>{name}|[A-Z*]+(?![\w:])))?(?![a-z])"
        r"|(?P<sign>[01nc^$]):(?P<after_sign>[A-Z*]+)"
        r"|(?P<comma>[,;/|+]|(?:and|or)\b)"
        r"|(?P<anywhere>(?i:anywhere|any)\b)"
        rf"|(?P<name>{name})"
        r"|(?P<run>(?:(?![01nc^$]:|(?i:[nc][ _-]?ter(?:m|\b)))[A-Za-z01^$*])+)"
        r"""|[\s()\[\]"']+"""
    )


def _pieces(text: str) -> Iterator[re.Match[str]]:
    if len(text) > MAX_LABEL_LENGTH:
        raise ParseError("the list of sites is too long", text, MAX_LABEL_LENGTH)
    position = 0
    while position < len(text):
        piece = _piece_pattern().match(text, position)
        if piece is None:
            raise ParseError(f"cannot read this site; {_HOW}", text, position)
        yield piece
        position = piece.end()


def _letters(piece: re.Match[str], group: str) -> str:
    """The residues in one word. ``Lys`` and ``MET`` are names, and ``TERM`` is a mistake."""
    word = piece[group] or ""
    if word.lower() in LETTERS:
        return LETTERS[word.lower()]
    if re.fullmatch("[A-Z*]*|[sty]+|[A-Za-z]{1,2}", word) and "TERM" not in word:
        return word.upper()
    raise _unreadable(piece)


def _signs_and_letters(piece: re.Match[str]) -> Iterable[Site]:
    run = piece["run"]
    if re.fullmatch("(?:[nc][A-Z]){2,}", run):  # MSFragger's nQnC
        return [Site(letter, _SIGNS[end]) for end, letter in re.findall("(.)(.)", run)]
    if re.fullmatch("[sty]+|[abd-mo-z]{1,2}|[A-Z*]+", run):  # n and c are termini, not residues
        return _on(_letters(piece, "run"), None)
    if re.search("[abd-mo-z]", run):
        raise _unreadable(piece)
    codes = re.findall(r"\*[nc]|.", run)
    return [Site(None, _SIGNS[code]) if code in _SIGNS else _on(code, None)[0] for code in codes]


def _on(letters: str, terminus: Terminus | None) -> list[Site]:
    return [Site(None if letter in "*X" else letter, terminus) for letter in letters or "*"]


def _unreadable(piece: re.Match[str]) -> ParseError:
    return ParseError(f"cannot read this site; {_HOW}", piece.string, *piece.span())


def by_terminus(sites: tuple[Site, ...]) -> list[tuple[Terminus | None, str]]:
    """Group sites as (terminus, residue letters); no letters means any residue."""
    groups: dict[tuple[Terminus | None, bool], str] = {}
    for site in sites:
        key = (site.terminus, site.residue is None)
        groups[key] = groups.get(key, "") + (site.residue or "")
    return [(terminus, letters) for (terminus, _), letters in groups.items()]


def in_words(terminus: Terminus | None, letters: str) -> str:
    """As in a Mascot title: ``ST``, ``N-term Q``, ``Protein N-term``."""
    position = _WORDS[terminus] if terminus else ""
    return f"{position} {letters}".strip()


def spelled(sites: tuple[Site, ...]) -> str:
    """Sites for a message, as in ``ST, N-term Q``."""
    return ", ".join(in_words(*group) for group in by_terminus(sites))
