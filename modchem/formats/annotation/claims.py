"""What a file says about one modification, and what its declarations add to that."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from modchem.chemistry import Site, Terminus
from modchem.files.delimited import number_text
from modchem.files.missing import is_missing
from modchem.ontology import canonical_accession

_ROUNDING = 0.0006  # Da; engines weigh the same formula with slightly different tables

_NO_NAMES = ("unknown modification", "unknown")
UNKNOWN_MODIFICATION = "MS:1001460"


class Claim(NamedTuple):
    """`stated` holds the accession and name of each term that is written there already.

    `mass` keeps its printed digits. `ends` are other readings of a site that is the first or
    last of its peptide, and `placed` says that the peptide is known, so that there are no more.
    `declared` is the accession that the matching declaration has.
    """

    label: str = ""
    mass: str = ""
    sites: tuple[Site, ...] = ()
    stated: tuple[tuple[str, str], ...] = ()
    ends: tuple[Site, ...] = ()
    placed: bool = False
    declared: str = ""

    def at(self, sequence: str, position: int) -> Claim:
        """On this place of a peptide, where 0 is the N-terminus and length + 1 the C-terminus."""
        length = len(sequence)
        if position > (length + 1 if sequence else 0):
            return self
        letter = sequence[min(max(position, 1), length) - 1].upper() if sequence else "X"
        residue = letter if "A" <= letter <= "Z" and letter != "X" else None
        sites = [Site(residue)] if 1 <= position <= length else []
        if position <= 1:
            sites += [Site(residue, Terminus.PEPTIDE_N), Site(residue, Terminus.PROTEIN_N)]
        if position >= length > 0:
            sites += [Site(residue, Terminus.PEPTIDE_C), Site(residue, Terminus.PROTEIN_C)]
        return self._replace(sites=tuple(sites[:1]), ends=tuple(sites[1:]), placed=bool(sequence))


def stated_terms(pairs: Iterable[tuple[str, str]]) -> tuple[tuple[str, str], ...]:
    """Those of the accessions and names that come from Unimod, PSI-MOD or XLMOD."""
    named = ((canonical_accession(accession), name) for accession, name in pairs)
    return tuple({accession: name for accession, name in named if accession}.items())


def own_name(text: str) -> str:
    """Nothing for the words that programs write in place of a name."""
    return "" if is_missing(text) or text.lower() in _NO_NAMES else text


def mass_text(text: str) -> str:
    """The number, or nothing. A zero is what several programs write for "not given"."""
    number = number_text(text)
    return number if number and 0 < abs(float(number)) < float("inf") else ""


def with_declaration(claim: Claim, declarations: Sequence[Claim]) -> Claim:
    """A peptide's modification, with the name, term and site of the one declaration it fits."""
    fits = [
        (declared, sites)
        for declared in declarations
        if _same_thing(claim, declared) and (sites := _sites_within(claim, declared)) is not None
    ]
    if len({(declared.label, declared.stated) for declared, _ in fits}) != 1:
        return claim
    declared, sites = min(fits, key=lambda fit: fit[1] != claim.sites)
    if not claim.sites:
        sites = tuple(dict.fromkeys(site for _, some in fits for site in some))
    if claim.stated:
        return claim._replace(sites=sites, ends=()) if claim.sites else claim
    masses = filter(None, (claim.mass, declared.mass))
    accession, name = next(iter(declared.stated), ("", ""))
    return Claim(
        label=claim.label or declared.label or name,
        mass=min(masses, key=_last_digit, default=""),
        sites=sites,
        declared=accession,
    )


def declared_elsewhere(claim: Claim, declarations: Sequence[Claim]) -> list[Claim]:
    """The declarations that a peptide's modification fits but for its site, if none fits it."""
    alike = [declared for declared in declarations if _same_thing(claim, declared)]
    return alike if all(_sites_within(claim, declared) is None for declared in alike) else []


def _same_thing(claim: Claim, declared: Claim) -> bool:
    if claim.stated and declared.stated and not dict(claim.stated).keys() & dict(declared.stated):
        return False
    if claim.label and declared.label and claim.label != declared.label:
        return False
    if claim.mass and declared.mass:
        slack = max(_last_digit(claim.mass), _last_digit(declared.mass)) / 2 + _ROUNDING
        return abs(float(claim.mass) - float(declared.mass)) <= slack
    return bool((claim.label and declared.label) or (claim.stated and declared.stated))


def _sites_within(claim: Claim, declared: Claim) -> tuple[Site, ...] | None:
    """The first reading of the claim's place that the declaration allows."""
    if not claim.sites:
        return declared.sites
    for reading in (claim.sites, *((end,) for end in claim.ends)):
        if allowed := tuple(site for site in reading if _allows(declared.sites, site)):
            return allowed
    return None


def _allows(sites: Sequence[Site], site: Site) -> bool:
    return not sites or any(
        one.terminus == site.terminus and one.residue in (None, site.residue) for one in sites
    )


def _last_digit(number: str) -> float:
    return float(f"1e{Decimal(number).as_tuple().exponent}")
