"""Sites, in the spellings that several formats share."""

from __future__ import annotations

import re

from modchem.chemistry import Site, Terminus
from modchem.errors import ModchemError
from modchem.formats.source import shown

PEPTIDE_N, PEPTIDE_C = Terminus.PEPTIDE_N, Terminus.PEPTIDE_C
PROTEIN_N, PROTEIN_C = Terminus.PROTEIN_N, Terminus.PROTEIN_C
#: Positions as Unimod names them, and mzTab and SDRF after it.
POSITIONS = {
    None: "Anywhere",
    PEPTIDE_N: "Any N-term",
    PEPTIDE_C: "Any C-term",
    PROTEIN_N: "Protein N-term",
    PROTEIN_C: "Protein C-term",
}

STANDARD_RESIDUES = "ACDEFGHIKLMNPQRSTVWY"

_TERMINUS = re.compile(
    r"(?:(any|pep(?:tide)?|prot(?:ein)?)[\s_-]*)?([nc])[\s_-]?term(?:inus|inal)?"
    r"(?:[\s_-]*(peptide|protein))?",
    re.IGNORECASE,
)
#: Lower-case letters and brackets where a format's capitals are residues.
END_SIGNS = {"n": PEPTIDE_N, "c": PEPTIDE_C, "[": PEPTIDE_N, "]": PEPTIDE_C}
_ANY_RESIDUE = frozenset("*.-")
_RESIDUE_NAMES = dict(
    zip(
        "ala cys asp glu phe gly his ile lys leu met asn pro gln arg ser thr val trp tyr".split(),  # noqa: SIM905
        STANDARD_RESIDUES,
        strict=True,
    )
)
_RESIDUE_NAMES |= zip(
    (  # noqa: SIM905
        "alanine cysteine aspartate glutamate phenylalanine glycine histidine isoleucine lysine "
        "leucine methionine asparagine proline glutamine arginine serine threonine valine "
        "tryptophan tyrosine"
    ).split(),
    STANDARD_RESIDUES,
    strict=True,
)
_FILLERS = ("and", "or", "any", "anywhere", "none", "null", "unknown")
_WORD = re.compile(r"\b[A-Z]?[a-z]{2,}\b")
_PUNCTUATION = re.compile(r"""[\s,;/|()\[\]"']+""")


def terminus_in(text: str) -> Terminus | None:
    """The terminus named in `text`, as in ``Prot-N-term``, ``anyCterm`` or ``N-Term Peptide``."""
    match = _TERMINUS.search(text)
    if match is None:
        return None
    protein = (match[1] or match[3] or "").lower().startswith("prot")
    if match[2] in "nN":
        return PROTEIN_N if protein else PEPTIDE_N
    return PROTEIN_C if protein else PEPTIDE_C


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
    named, stated = terminus_in(site), terminus_in(position)
    if named and "," in site:  # a list, such as "K, N-term"; the position qualifies its terminus
        items = ((item, position if terminus_in(item) else "") for item in site.split(","))
        return tuple(found for item in items for found in described(*item))
    terminus = named if named in (PROTEIN_N, PROTEIN_C) else stated or named
    return on_residues(_WORD.sub(_as_letters, _TERMINUS.sub("", site)), terminus)


def _as_letters(word: re.Match[str]) -> str:
    """``Lys`` is not L, Y and S."""
    text = word[0].lower()
    if text in _FILLERS:
        return ""
    if text in _RESIDUE_NAMES:
        return _RESIDUE_NAMES[text]
    if len(text) > 2 and text != "sty":
        raise ModchemError(f"expected one-letter residue codes, but found {shown(word[0])}")
    return text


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


def by_terminus(sites: tuple[Site, ...]) -> list[tuple[Terminus | None, str]]:
    """Group sites as (terminus, residue letters); no letters means any residue."""
    groups: dict[tuple[Terminus | None, bool], str] = {}
    for site in sites:
        key = (site.terminus, site.residue is None)
        groups[key] = groups.get(key, "") + (site.residue or "")
    return [(terminus, letters) for (terminus, _), letters in groups.items()]


def in_words(terminus: Terminus | None, letters: str) -> str:
    """As in a Mascot title: ``ST``, ``N-term Q``, ``Protein N-term``."""
    position = POSITIONS[terminus].removeprefix("Any ") if terminus else ""
    return f"{position} {letters}".strip()


def spelled(sites: tuple[Site, ...]) -> str:
    return ", ".join(in_words(*group) for group in by_terminus(sites))
