"""Sites as labels spell them, and how two statements about a site combine."""

from __future__ import annotations

import re
from collections.abc import Sequence

from modchem.assignment.tables import table
from modchem.chemistry import Site, Terminus
from modchem.chemistry.sites import overlap

Sites = tuple[Site, ...]

_ROWS = {row["letters"]: row["names"].split("; ") for row in table("residues")}
#: One-letter codes by a residue's name in lower case.
LETTERS = {name.lower(): letters for letters, names in _ROWS.items() for name in names}
THREE_LETTERS = {letters: names[0] for letters, names in _ROWS.items()}

#: Patterns without groups, for the dialects to embed.
RESIDUE_NAME = "(?i:" + "|".join(sorted(LETTERS, key=len, reverse=True)) + ")"
END = (
    r"(?i:(?:(?:any|peptide|pep|protein|prot)[ _-]?)?[nc][ _-]?ter(?:minus|minal|m)?"
    r"(?: (?:peptide|protein))?)"
)
# Capitals that spell residues, but that people write for something else.
_WORDS = "HEAVY|LIGHT|MEDIUM|STATIC|FIXED|DYNAMIC|SILAC|ITRAQ|TMT|NHS|LC|NL|ETD|HCD|CID|GG"
_RUN = rf"(?!(?:{_WORDS})\b)[AC-IK-NP-Y]{{1,22}}"
_RESIDUES = rf"(?:(?:{RESIDUE_NAME}|{_RUN})(?![a-z])|Nx[st])"
_ONE = rf"(?:{END}(?:[ _:-]?{_RESIDUES})?|{_RESIDUES}(?:[ ^]{END})?)"
SITES = rf"(?:the )?{_ONE}(?:(?:,? (?:and|or) |, ?|/){_ONE}){{0,24}}"

_PIECE = re.compile(rf"(?P<end>{END})|(?P<residues>{_RESIDUES})|(?P<gap>[,;/]| and | or )")
_SIGNS = {
    **dict.fromkeys(("n", "[", "_", "<^", "<"), Terminus.PEPTIDE_N),
    **dict.fromkeys(("c", "]", ">^", ">"), Terminus.PEPTIDE_C),
}


def read_sites(text: str) -> Sites:
    """The sites in text that matches `SITES`, or in an engine's sign for a terminus.

    >>> [site.code for site in read_sites("AnyN-termQ") + read_sites("N and Gln")]
    ['0:Q', 'N', 'Q']
    """
    sign, rest = (text[:2], text[2:]) if text[:2] in _SIGNS else (text[:1], text[1:])
    if sign in _SIGNS and re.fullmatch("[A-Z]?", rest):
        return (Site(rest or None, _SIGNS[sign]),)
    sites: list[Site] = []
    terminus, letters = None, ""
    for piece in _PIECE.finditer(text.removeprefix("the ") + ","):
        if piece["end"]:
            terminus = _terminus(piece["end"].lower())
        elif word := piece["residues"]:
            letters += LETTERS.get(word.lower()) or ("N" if word.startswith("Nx") else word)
        else:
            residues = [None if letter == "X" else letter for letter in letters] or [None]
            sites += [Site(residue, terminus) for residue in residues if residue or terminus]
            terminus, letters = None, ""
    return tuple(dict.fromkeys(sites))


def _terminus(words: str) -> Terminus:
    end = "C" if re.search("c[ _-]?ter", words) else "N"
    return Terminus(f"{'protein' if 'prot' in words else 'peptide'} {end}-term")


def _meet(one: Site, other: Site) -> Site | None:
    if one.residue and other.residue and one.residue != other.residue:
        return None
    if one.terminus and other.terminus and one.terminus.is_n != other.terminus.is_n:
        return None
    ends = [end for end in (one.terminus, other.terminus) if end]
    return Site(one.residue or other.residue, max(ends, key=lambda e: e.is_protein, default=None))


def refine(given: Sites, stated: Sites) -> Sites | None:
    """Each given site with what `stated` adds to it; None if the two exclude each other.

    ``N-term`` and ``M`` combine into N-terminal M, unless some sites overlap more directly.
    """
    if not given or not stated:
        return given or stated
    direct = any(overlap(site, other) for site in given for other in stated)
    met = [
        {_meet(site, other) for other in stated if not direct or overlap(site, other)} - {None}
        for site in given
    ]
    if not any(met):
        return None
    chosen = (found.pop() if len(found) == 1 else None for found in met)
    return tuple(better or site for site, better in zip(given, chosen, strict=True))


def spell_sites(sites: Sequence[Site]) -> str:
    return ", ".join(map(str, sites))
