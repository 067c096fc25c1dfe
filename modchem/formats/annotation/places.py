"""Put a modification on its peptide, and check a term against that place."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from modchem.chemistry import Site, Terminus
from modchem.chemistry.sites import covers, meets
from modchem.errors import fault, warning
from modchem.formats.sites import UNCERTAIN_RESIDUES
from modchem.formats.source import shown
from modchem.formats.statements import UNREADABLE, Statement
from modchem.ontology import Term, load_ontology

OUTSIDE, OTHER_RESIDUE = "outside", "other-residue"  # the codes of errors
NOT_CHECKED = warning("its position was not checked against a sequence")
_POSITION = re.compile(r"[+-]?[0-9]{1,9}")


def on_peptide(statement: Statement, sequence: str, positions: Sequence[str]) -> Statement:
    """The statement on its place in a peptide, or with an error if there is no such place.

    Args:
        statement: Its sites, if any, are what the file says is at the position.
        sequence: The residues; empty if they are not known, as on a protein's row.
        positions: As written. 0 is the N-terminus, and the length plus one the C-terminus.
            Several mean "one or the other".
    """
    sites: list[Site] = []
    ends: list[Site] = []
    for text in positions:
        if not _POSITION.fullmatch(text):
            reason = f"the position {shown(text)} is not a whole number"
            return statement.noting(fault(reason, UNREADABLE))
        position = int(text)
        if position < 0 or (sequence and position > len(sequence) + 1):
            chain = shown(sequence) if sequence else "the sequence"
            reason = f"position {position} is outside {chain}"
            return statement.noting(fault(reason, OUTSIDE))
        if position and not sequence:
            return statement
        readings = _readings(sequence.upper(), position)
        sites.append(readings[0])
        ends += readings[1:]
    if not sites:
        return statement
    if _names_another_place(statement.sites, [*sites, *ends]):
        reason = (
            f"the file puts it on {listed(statement.sites)}, but position {positions[0]} of "
            f"{shown(sequence)} is {listed(sites)}"
        )
        return statement.noting(fault(reason, OTHER_RESIDUE))
    if Site() in sites:  # an uncertain residue, of which the file may have said more
        return replace(statement, ends=tuple(ends))
    return replace(statement, sites=_distinct(sites), ends=_distinct(ends), placed=bool(sequence))


def somewhere_on(statement: Statement, sequence: str) -> Statement:
    """A statement without a position, with an error if the peptide has none of its residues."""
    named, present = {site.residue for site in statement.sites}, set(sequence.upper())
    is_open = None in named or (named | present) & UNCERTAIN_RESIDUES
    if not (named and present) or is_open or named & present:
        return statement
    reason = f"the file puts it on {listed(statement.sites)}, but {shown(sequence)} has none"
    return statement.noting(fault(reason, OTHER_RESIDUE))


def without_residues(sequence: str, positions: Collection[str]) -> str:
    """The sequence with X where a residue was substituted: either may carry a modification."""
    if not positions:
        return sequence
    return "".join("X" if str(at) in positions else code for at, code in enumerate(sequence, 1))


def _readings(sequence: str, position: int) -> list[Site]:
    """The plainest first. Many programs put a terminal modification on position 1, not 0."""
    length = len(sequence)
    letter = sequence[min(max(position, 1), length) - 1] if sequence else "X"
    residue = letter if "A" <= letter <= "Z" and letter not in UNCERTAIN_RESIDUES else None
    sites = [Site(residue)] if 1 <= position <= length else []
    if position <= 1:
        sites += [Site(residue, Terminus.PEPTIDE_N), Site(residue, Terminus.PROTEIN_N)]
    if position >= length > 0:
        sites += [Site(residue, Terminus.PEPTIDE_C), Site(residue, Terminus.PROTEIN_C)]
    return sites


def _names_another_place(named: Sequence[Site], readings: Sequence[Site]) -> bool:
    """As ``residues="S"`` does, at a position that holds A."""
    if not named or Site() in named or any(site.residue is None for site in readings):
        return False
    letters = {site.residue for site in named if site.residue}
    if letters & UNCERTAIN_RESIDUES:
        return False
    end = readings[0].terminus
    if end and letters == {"N" if end.is_n else "C"}:  # residues="N" at 0 may name the terminus
        return False
    return not any(meets(site, reading) for site in named for reading in readings)


def is_wholly_terminal(term: Term) -> bool:
    """Whether its ontology knows the term only at a terminus."""
    return bool(term.sites) and all(site.terminus for site in term.sites)


def only_at_another_end(statement: Statement, term: Term) -> str:
    """Why a term that exists only at a terminus cannot be here: pyro-Glu on an inner Q."""
    here = (*statement.sites, *statement.ends)
    for one in filter(None, (term, load_ontology().unimod_for(term))):
        ends = [Site(None, site.terminus) for site in one.sites if site.terminus]
        if statement.placed and is_wholly_terminal(one) and not _any_covers(ends, here):
            return f"{one} is only at a terminus ({listed(one.sites)}), and this place is not"
    return ""


def here_only_at_an_end(statement: Statement, term: Term) -> str:
    """Why a term is unlikely here, though not on other residues: acetyl on an inner A."""
    record = load_ontology().unimod_for(term)
    if not (statement.placed and record):
        return ""
    here = (*statement.sites, *statement.ends)
    residues = {None, *(site.residue for site in here)}
    possible = [site for site in record.sites if site.residue in residues]
    if not possible or _any_covers(possible, here):
        return ""
    return f"on this residue {record} is only at a terminus, and this place is not"


def unlisted(statement: Statement, term: Term) -> str:
    """A warning if the term's ontology does not know it on these sites: oxidation on A."""
    home = term if term.sites else load_ontology().unimod_for(term)
    if home is None or not home.sites:
        return ""
    here = (*statement.sites, *statement.ends)
    if statement.placed:
        strangers = [] if _any_covers(home.sites, here) else list(statement.sites)
    else:
        named = [site for site in statement.sites if site != Site()]
        strangers = [site for site in named if not any(meets(site, one) for one in home.sites)]
    return f"{home} is not listed on {listed(strangers)}" if strangers else ""


def may_be_on_the_terminus(statement: Statement, record: Term) -> bool:
    """Acetyl on position 1 of SDK may be on the serine's side chain, or on the N-terminus."""
    if any(site.terminus for site in statement.sites):
        return False
    return _any_covers([site for site in record.sites if site.terminus], statement.ends)


def listed(sites: Sequence[Site]) -> str:
    """Sites as a message names them."""
    return ", ".join(map(str, _distinct(sites)))


def _any_covers(wide: Sequence[Site], sites: Sequence[Site]) -> bool:
    return any(covers(one, site) for one in wide for site in sites)


def _distinct(sites: Sequence[Site]) -> tuple[Site, ...]:
    return tuple(dict.fromkeys(sites))
