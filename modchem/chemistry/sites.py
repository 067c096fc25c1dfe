"""Where a modification sits: a residue, a terminus, or a terminus that needs a residue."""

from __future__ import annotations

import enum
import re
from dataclasses import dataclass

from modchem.errors import ModchemError, ParseError
from modchem.limits import MAX_LABEL_LENGTH


class Terminus(str, enum.Enum):
    PEPTIDE_N = "peptide N-term"
    PEPTIDE_C = "peptide C-term"
    PROTEIN_N = "protein N-term"
    PROTEIN_C = "protein C-term"

    def __str__(self) -> str:
        return self.value

    @property
    def is_n(self) -> bool:
        return self in (Terminus.PEPTIDE_N, Terminus.PROTEIN_N)

    @property
    def is_protein(self) -> bool:
        return self in (Terminus.PROTEIN_N, Terminus.PROTEIN_C)


SMCONFIG_TERMS = {
    "n": Terminus.PEPTIDE_N,
    "c": Terminus.PEPTIDE_C,
    "^": Terminus.PROTEIN_N,
    "$": Terminus.PROTEIN_C,
}
TERM_CODES = {terminus: code for code, terminus in SMCONFIG_TERMS.items()}
_SIGNS = {"0": Terminus.PEPTIDE_N, "1": Terminus.PEPTIDE_C, **SMCONFIG_TERMS}
_WORDS = {
    Terminus.PEPTIDE_N: "N-term",
    Terminus.PEPTIDE_C: "C-term",
    Terminus.PROTEIN_N: "Protein N-term",
    Terminus.PROTEIN_C: "Protein C-term",
}
_PIECE = re.compile(
    r"(?P<words>(?i:(?:(?P<scope>protein|prot|peptide|pep|any)[ _-]?)?"
    r"(?P<end>[nc])[ _-]?ter(?:minus|minal|m)?))"
    r"(?:(?:\s*:\s*| (?=[A-Z](?![\w-])))(?P<after>[A-Z*]+))?(?![a-z])"
    r"|(?P<sign>[01nc^$]):(?P<needs>[A-Z*]+)"
    r"|(?P<anywhere>(?i:anywhere|any)\b)"
    r"|(?P<letters>(?:(?![01nc^$]:|(?i:[nc][ _-]?ter(?:m|\b)))[A-Za-z01^$*])+)"
    r"|[\s,;/|+]+"
)
_HOW = "write residues (STY), 0 or N-term, 1 or C-term, Protein N-term, or 0:Q"


@dataclass(frozen=True)
class Site:
    """With neither a residue nor a terminus, any residue anywhere.

    >>> [str(site) for site in parse_sites("K0, Protein N-term:M")]
    ['K', 'N-term', 'Protein N-term:M']
    """

    residue: str | None = None
    terminus: Terminus | None = None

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


def same_end(one: Site, other: Site) -> bool:
    """Whether both are N-termini or both C-termini, of the peptide or the protein."""
    return bool(one.terminus and other.terminus and one.terminus.is_n == other.terminus.is_n)


def overlap(one: Site, other: Site) -> bool:
    """Whether both name the same residue or the same end, and neither denies the other."""
    if one.terminus and other.terminus:
        either_is_open = None in (one.residue, other.residue)
        return same_end(one, other) and (either_is_open or one.residue == other.residue)
    return one.residue is not None and one.residue == other.residue


def parse_sites(text: str) -> tuple[Site, ...]:
    """Read ``STY``, ``K0``, ``0:Q``, ``Protein N-term``, or smconfig's ``n c ^ $``."""
    if len(text) > MAX_LABEL_LENGTH:
        raise ParseError("the list of sites is too long", text, MAX_LABEL_LENGTH)
    sites: list[Site] = []
    position = 0
    while position < len(text):
        piece = _PIECE.match(text, position)
        if piece is None:
            raise ParseError(f"cannot read this site; {_HOW}", text, position)
        sites += _sites(piece)
        position = piece.end()
    return tuple(dict.fromkeys(sites))


def _sites(piece: re.Match[str]) -> list[Site]:
    if piece["words"]:
        scope = "protein" if (piece["scope"] or "").lower().startswith("prot") else "peptide"
        terminus = Terminus(f"{scope} {piece['end'].upper()}-term")
        return [_site(letter, terminus) for letter in piece["after"] or "*"]
    if piece["sign"]:
        return [_site(letter, _SIGNS[piece["sign"]]) for letter in piece["needs"]]
    if piece["anywhere"]:
        return [Site()]
    letters = piece["letters"] or ""
    if re.fullmatch("[sty]+|[abd-mo-z]{2}", letters):  # n and c alone are termini
        letters = letters.upper()
    if re.search("[abd-mo-z]", letters) and len(letters) > 1:  # a word, such as Lys
        raise ParseError(f"cannot read this site; {_HOW}", piece.string, *piece.span())
    return [Site(None, _SIGNS[c]) if c in _SIGNS else _site(c.upper(), None) for c in letters]


def _site(letter: str, terminus: Terminus | None) -> Site:
    return Site(None if letter in "*X" else letter, terminus)
