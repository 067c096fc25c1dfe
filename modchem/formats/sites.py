"""Sites, in the spellings that several formats share."""

from __future__ import annotations

import functools
import re
from pathlib import Path

from modchem.chemistry import Site, Terminus
from modchem.chemistry.residue_names import RESIDUES
from modchem.chemistry.sites import sites_in_phrase, terminus_in
from modchem.errors import ModchemError
from modchem.files.missing import is_missing
from modchem.files.rows import read_rows
from modchem.formats.model import NOT_LAST
from modchem.formats.source import shown

PEPTIDE_N, PEPTIDE_C = Terminus.PEPTIDE_N, Terminus.PEPTIDE_C
PROTEIN_N, PROTEIN_C = Terminus.PROTEIN_N, Terminus.PROTEIN_C
_SPELLINGS = {row["spelling"]: row for row in read_rows(Path(__file__).with_name("termini.tsv"))}
#: Lower-case letters and brackets where a format's capitals are residues.
END_SIGNS = {"n": PEPTIDE_N, "c": PEPTIDE_C, "[": PEPTIDE_N, "]": PEPTIDE_C}
#: The letters that stand for several residues.
UNCERTAIN_RESIDUES = {"X", *(code for code, row in RESIDUES.items() if row["stands for"])}
_ANY_RESIDUE = frozenset("*.-")
_NEGATION = re.compile(r"\s*(?:not|non|no\b|except)", re.IGNORECASE)
_ANYWHERE = re.compile(r"any ?(?:where)?\.?|unknown", re.IGNORECASE)
_PUNCTUATION = re.compile(r"""[\s,;/|()\[\]"']+""")


def sign_of(spelling: str, terminus: Terminus | None) -> str:
    """How a row of ``termini.tsv`` writes a terminus, or no terminus; empty if it does not."""
    return _SPELLINGS[spelling][terminus.value if terminus else "anywhere"]


def termini(spelling: str) -> dict[str, Terminus]:
    """The terminus that each sign in a row of ``termini.tsv`` stands for."""
    return {sign: terminus for terminus in Terminus if (sign := sign_of(spelling, terminus))}


@functools.lru_cache(maxsize=256)  # it is asked for each modification of each row
def on_residues(letters: str, terminus: Terminus | None = None) -> tuple[Site, ...]:
    """A site for each letter. At a terminus, no letter or a wildcard stands for any residue."""
    letters = _PUNCTUATION.sub("", letters).upper()
    if not re.fullmatch(r"[A-Z*.-]*", letters):
        raise ModchemError(f"expected one-letter residue codes, but found {shown(letters)}")
    if terminus and (not letters or set(letters) & {"X", *_ANY_RESIDUE}):
        return (Site(None, terminus),)
    return tuple(Site(code, terminus) for code in dict.fromkeys(letters) if code.isalpha())


def described(site: str, position: str = "") -> tuple[Site, ...]:
    """Sites from words: ``STY``, ``N-term Q``, or ``Q`` with the position ``Any N-term``."""
    says_nothing = is_missing(site) or site.strip(" .").lower() in ("", "unknown")
    sites = () if says_nothing else sites_in_phrase(site)
    stated = None if _NEGATION.match(position) else terminus_in(position)
    if stated is None:
        return sites
    # In a list such as "K, N-term", the position speaks of the terminus alone.
    is_mixed = any(found.terminus for found in sites)
    placed = []
    for found in sites or (Site(),):
        keeps_its_own = found.terminus.is_protein if found.terminus else is_mixed
        placed.append(found if keeps_its_own else on_residues(found.residue or "", stated)[0])
    return tuple(dict.fromkeys(placed))


def restriction_in(position: str) -> str | None:
    """The rule in a position that names no terminus to be on, such as ``Not peptide C-term``."""
    terminus = terminus_in(position)
    if _NEGATION.match(position) and terminus is PEPTIDE_C:
        return NOT_LAST
    if _NEGATION.match(position) or not (terminus or _ANYWHERE.fullmatch(position.strip())):
        return None if is_missing(position) else f"its position is given as {shown(position)}"
    return None


def site_at(sequence: str, location: int) -> tuple[Site, ...]:
    """The site at a one-based location, where 0 and the length plus one are the termini."""
    if location == 0:
        return (Site(None, PEPTIDE_N),)
    if sequence and location == len(sequence) + 1:
        return (Site(None, PEPTIDE_C),)
    letter = sequence[location - 1 : location] if location > 0 else ""
    return on_residues(letter) if letter.isascii() and letter.isalpha() else ()


def end_of(site: Site) -> str | None:
    """``"N"`` or ``"C"`` for a terminal site."""
    if site.terminus is None:
        return None
    return "N" if site.terminus.is_n else "C"
