"""Sites as labels spell them, and how two statements about a site combine."""

from __future__ import annotations

import re
from collections.abc import Sequence

from modchem.chemistry import Site, Terminus
from modchem.chemistry.residue_names import RESIDUE_NAME
from modchem.chemistry.sites import END, meets, sites_in_phrase

Sites = tuple[Site, ...]

# Capitals that spell residues, but that people write for something else.
_WORDS = "HEAVY|LIGHT|MEDIUM|STATIC|FIXED|DYNAMIC|SILAC|ITRAQ|TMT|NHS|LC|NL|ETD|HCD|CID|GG"
_RUN = rf"(?!(?:{_WORDS})\b)[AC-IK-NP-Y]{{1,22}}"
_RESIDUES = rf"(?:(?:{RESIDUE_NAME}|{_RUN})(?![a-z])|Nx[st])"
_ONE = rf"(?:{END}(?:[ _:-]?{_RESIDUES})?|{_RESIDUES}(?:[ ^]{END})?)"
#: What part of a label may be sites. It has no groups, so the dialects can embed it.
SITES = rf"(?:the )?{_ONE}(?:(?:,? (?:and|or) |, ?|/){_ONE}){{0,24}}"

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
    words = re.sub("Nx[st]", "N", text.removeprefix("the "))  # the sequon of N-glycans
    words = re.sub(r"[0-9.^]", " ", words)  # positions and their scores, as in S5(99.4)
    return tuple(site for site in sites_in_phrase(words) if site.residue != "X")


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
    direct = any(meets(site, other) for site in given for other in stated)
    met = [
        {_meet(site, other) for other in stated if not direct or meets(site, other)} - {None}
        for site in given
    ]
    if not any(met):
        return None
    chosen = (found.pop() if len(found) == 1 else None for found in met)
    return tuple(better or site for site, better in zip(given, chosen, strict=True))


def spell_sites(sites: Sequence[Site]) -> str:
    """``K, N-term``, for a reason."""
    return ", ".join(map(str, sites))
