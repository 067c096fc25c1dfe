"""Decide which PSI-MOD terms belong to each Unimod record.

Equal composition is necessary but never enough: a cross-reference, a name, a curated row or
the hierarchy must also tie the two, and a term that cites an isomer stays with the isomer.
A term that says more than its record is tied to it, but is never the term for a site.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from modchem.chemistry.residue_names import residues_that_are
from modchem.files.rows import Row, joined, read_rows, values

_CURATED = Path(__file__).with_name("curated-links.tsv")
_NO_PLACE = ("same", "narrow")  # curated roles that are not the name of a site
_ONE_SUGAR = re.compile(r"(gluc|galact|mann|fuc|xyl|arabin)os(?:yl|amine|e)[ -]")
# A numbered atom of a residue that is still itself: 3-hydroxy-L-asparagine, but not 2-oxobutanoate.
_ONE_POSITION = re.compile(
    r"(?:L-|\([\dRSEZ,]+\)-)?\d'?(?:,\d'?)*-\S*"
    r"(?:tyrosine|tryptophan|histidine|phenylalanine|proline|lysine|arginine|asparagine|leucine"
    r"|valine|aspartic acid|glutamic acid)"
)
_NO_REACTIVE_SIDE_CHAIN = frozenset(residues_that_are("unreactive"))


@dataclass(frozen=True)
class _Term:
    accession: str
    name: str
    residue: str  # empty for any; an accession where it starts from a protonated residue
    terminus: str
    ancestors: frozenset[str]
    cites: frozenset[str]
    unimod_names: tuple[str, ...]


def link(unimod: list[Row], psimod: list[Row]) -> list[Row]:
    """One row for each tie, with the role that the term plays for the record."""
    terms = _by_composition(psimod)
    isomers, curated = defaultdict(set), defaultdict[str, dict[str, str]](dict)
    for record in unimod:
        isomers[record["formula"]].add(record["accession"])
    for row in read_rows(_CURATED):
        curated[row["unimod"]][row["psimod"]] = row["role"]
    return [
        row
        for record in unimod
        for row in _rows(
            record,
            _ties(record, terms[record["formula"]], isomers[record["formula"]], curated),
            curated[record["accession"]],
        )
    ]


def _by_composition(psimod: list[Row]) -> dict[str, list[_Term]]:
    """Current terms of one residue, by their neutral composition."""
    rows = {row["accession"]: row for row in psimod}
    found = defaultdict(list)
    for row in psimod:
        composition = row["neutral"] or row["formula"]
        protonated = rows.get(row["origin"], {}).get("neutral") == "0"
        is_one_residue = protonated or len(row["origin"]) <= 1
        if is_one_residue and composition not in ("", "0") and not row["obsolete"]:
            found[composition].append(_term(row, rows))
    return found


def _term(row: Row, rows: dict[str, Row]) -> _Term:
    ancestors: set[str] = set()
    waiting = list(values(row["parents"]))
    while waiting:
        if (parent := waiting.pop()) in rows and parent not in ancestors:
            ancestors.add(parent)
            waiting += values(rows[parent]["parents"])
    cites = frozenset(xref.partition("#")[0] for xref in values(row["xrefs"]) if "UNIMOD" in xref)
    # Some terms leave their terminus to their name or, if they cite nothing, to their parents.
    inherited = sorted(rows[parent]["terminus"] for parent in ancestors) if not cites else []
    named = "N-term" if "alpha-amino" in row["name"] else ""
    terminus = row["terminus"] or named or "".join(inherited[-1:])
    return _Term(
        row["accession"],
        row["name"],
        row["origin"].replace("X", ""),
        terminus,
        frozenset(ancestors),
        cites,
        values(row["unimod_names"]),
    )


def _ties(
    record: Row, terms: list[_Term], isomers: set[str], curated: dict[str, dict[str, str]]
) -> dict[_Term, str]:
    own, roles = record["accession"], curated[record["accession"]]
    free = [
        term
        for term in terms
        if roles.get(term.accession) != "never" and (own in term.cites or not term.cites & isomers)
    ]
    ties = {term: "name" for term in free if record["name"] in term.unimod_names}
    ties |= {term: "curated" for term in free if term.accession in roles}
    ties |= {term: "xref" for term in free if own in term.cites}
    above = {accession for term in ties for accession in term.ancestors}
    ties = {term: "parent" for term in free if term.accession in above} | ties
    tied = {term.accession for term in ties}
    return {term: "child" for term in free if term.ancestors & tied} | ties


def _rows(record: Row, ties: dict[_Term, str], curated: dict[str, str]) -> Iterator[Row]:
    pinned = {role: term for term in ties for role in values(curated.get(term.accession, ""))}
    places: dict[str, list[_Term]] = defaultdict(list)
    for term in ties:
        narrow = curated.get(term.accession) == "narrow" or _says_more(term, record)
        if len(term.residue) <= 1 and not narrow:
            places[_place(term)].append(term)
    anywhere = [term for term in places[""] if term not in _pinned_to_sites(pinned)]
    general = pinned.pop("general", None) or _best(anywhere, ties, None)
    chosen = {place: _best(terms, ties, general) for place, terms in places.items() if place}
    chosen |= {place: term for place, term in pinned.items() if place not in _NO_PLACE}
    roles = {"general": general} | _implied(record, chosen) | chosen
    for term in sorted(ties, key=lambda term: term.accession):
        yield {
            "unimod": record["accession"],
            "psimod": term.accession,
            "tie": ties[term],
            "role": joined(sorted(role for role, holder in roles.items() if holder is term)),
            "names": joined([f"{record['name']} = {term.name}"]),
        }


def _pinned_to_sites(pinned: dict[str, _Term]) -> list[_Term]:
    return [term for role, term in pinned.items() if role not in (*_NO_PLACE, "general")]


def _says_more(term: _Term, record: Row) -> bool:
    """Hex on Y need not be glucosyl, nor Oxidation on D the 3-hydroxy isomer."""
    sugar = _ONE_SUGAR.search(term.name)
    if sugar and sugar[1] not in record["name"].lower():
        return True
    return bool(_ONE_POSITION.fullmatch(term.name))


def _place(term: _Term) -> str:
    return f"{term.terminus} {term.residue}".strip()


def _best(terms: list[_Term], ties: dict[_Term, str], general: _Term | None) -> _Term | None:
    """The term that claims least; none if that leaves a choice between isomers."""
    pool = [term for term in terms if ties[term] == "xref"] or terms
    present = {term.accession for term in pool}
    pool = [term for term in pool if not term.ancestors & present]
    if len(pool) > 1 and general:
        pool = [term for term in pool if general.accession in term.ancestors]
    return pool[0] if len(pool) == 1 else None


def _implied(record: Row, chosen: dict[str, _Term | None]) -> dict[str, _Term | None]:
    """The terms for sites that leave out a residue or a terminus which the chemistry implies."""
    sites = (site for group in values(record["sites"]) for site in group.split(", "))
    places = {site.removeprefix("peptide ").removeprefix("protein ") for site in sites}
    implied = {}
    for place in sorted(place for place in places if " " in place):
        terminus, residue = place.split()
        implied[place] = term = chosen.get(place) or chosen.get(residue)
        # Gln->pyro-Glu is always N-terminal, and G can be myristoylated nowhere else. But
        # Dehydrated on a bare N need not be the C-terminal imide.
        always_terminal = all(other.startswith(terminus) for other in places)
        no_other_group = terminus == "N-term" and residue in _NO_REACTIVE_SIDE_CHAIN
        if residue not in places and (always_terminal or no_other_group):
            implied[residue] = term
        if places <= {place, residue}:  # and on an N-terminus, Gln->pyro-Glu implies the Q
            implied[terminus] = term
    return implied
