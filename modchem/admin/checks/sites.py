"""Hold a modification's sites against its name, and against where its formula is known."""

from __future__ import annotations

from modchem.admin.checks.names import named_by
from modchem.admin.deltas import (
    all_records,
    heavy_atoms,
    is_listed_on,
    is_substitution,
    listed,
    own_deltas,
    unimod_records,
    usual_sites,
)
from modchem.admin.tables import residues_with, table_rows
from modchem.assignment import assign, common_sites
from modchem.chemistry import Formula, Modification, Site, Terminus
from modchem.chemistry.residue_names import THREE_LETTERS
from modchem.chemistry.sites import TERM_CODES, meets
from modchem.ontology import Term, load_ontology
from modchem.search.atoms import is_isotope_label
from smconfig.errors import Problem
from smconfig.rules import warning

_TERMINUS_BY_LETTER = {"N": Terminus.PEPTIDE_N, "C": Terminus.PEPTIDE_C}
_MOST_SITES_OF_A_REAGENT = 8  # with more, it is a radical or a carbene that hits anything


def site_problem(mod: Modification) -> Problem | None:
    """A warning if the sites of `mod` are not those that its name, or Unimod, suggests."""
    deltas = own_deltas(mod)
    if not deltas or _is_as_psimod_has_it(mod):
        return None
    messages = [
        _side_chain_at_terminus(deltas),
        *map(_label_on_other_residue, deltas, deltas.values()),
    ]
    if delta := mod.formula:
        sites = list(deltas)
        messages += [
            _letter_for_terminus(delta, sites),
            _against_name(mod, delta, sites),
            _terminus_left_out(unimod_records(delta), sites),
            _residue_left_out(mod, delta, sites),
            _inert_residue(delta, sites),
        ]
    message = next(filter(None, messages), None)
    return warning(mod, "unusual-site", mod.id, message) if message else None


def _is_as_psimod_has_it(mod: Modification) -> bool:
    """Lanthionine is a loss of water from cysteine, which Unimod knows only at the N-terminus."""
    if mod.formula is None:
        return False
    if all(is_listed_on(unimod_records(mod.formula), entry.site) for entry in mod.sites):
        return False
    term = load_ontology().named(mod.name, "MOD")
    if term is None or term.formula != mod.formula:
        return False
    return all(entry.site in term.sites for entry in mod.sites)


def _is_recorded(delta: Formula, site: Site) -> bool:
    """Unimod is asked first, since PSI-MOD is slower to read."""
    return is_listed_on(unimod_records(delta), site) or is_listed_on(all_records(delta), site)


def _side_chain_at_terminus(deltas: dict[Site, Formula]) -> str | None:
    """``aa="K" term="n"``, written for lysines and the N-terminus, means an N-terminal lysine."""
    for row in table_rows("side-chains.tsv"):
        here = [site for site in deltas if site.terminus == row["terminus"]]
        letters = {site.residue or "*" for site in here}
        if not letters or not letters <= set(row["residues"]):
            continue
        if any(site in term.sites for site in here for term in all_records(deltas[site])):
            continue
        terminus = Terminus(row["terminus"])
        aa = "".join(sorted(letters))
        return (
            f"applies only where the peptide {'starts' if terminus.is_n else 'ends'} with "
            f'{" or ".join(aa)}; for the residue and the terminus, write <site aa="{aa}"/> '
            f'<site aa="*" term="{TERM_CODES[terminus]}"/>'
        )
    return None


def _label_on_other_residue(site: Site, delta: Formula) -> str | None:
    """Lys8's formula on ``aa="KR"`` gives an arginine that nobody sells."""
    if not site.residue or not is_isotope_label(delta) or len(heavy_atoms(delta)) < 2:
        return None
    records = unimod_records(delta)
    if not records or _is_recorded(delta, site):
        return None
    return (
        f"puts {records[0]}, a label of {listed(records[0].sites)}, on {site}; check aa, or give "
        "each <site> its own formula"
    )


def _letter_for_terminus(delta: Formula, sites: list[Site]) -> str | None:
    """``aa="KN"`` for TMT: N is asparagine."""
    for letter, terminus in _TERMINUS_BY_LETTER.items():
        end = Site(None, terminus)
        typed = next((site for site in sites if site.residue == letter), None)
        if typed is None or end in sites or _is_recorded(delta, typed):
            continue
        others = {site.residue for site in sites} - {letter}
        # aa="N" term="n" says it twice, and aa="NT" is short for N-terminal.
        is_spelt_out = typed.terminus is terminus or (letter == "N" and others in ({"K"}, {"T"}))
        if is_spelt_out or (end in usual_sites(delta) and not typed.terminus):
            return (
                f'has aa="{letter}", which is {THREE_LETTERS[letter]}; for the {letter}-terminus, '
                f'write <site aa="*" term="{TERM_CODES[terminus]}"/>'
            )
    return None


def _against_name(mod: Modification, delta: Formula, sites: list[Site]) -> str | None:
    named = named_by(mod, [delta])
    if named is None or named.formula != delta:
        return None
    stated = assign(mod.name).sites
    if stated and not any(meets(one, other) for one in stated for other in sites):
        return (
            f"is named for {listed(stated)}, but modifies {listed(sites)}; correct the site or "
            "the name"
        )
    term = named.unimod
    if term is None:
        return None
    if message := _terminus_left_out([term], sites):
        return message
    if any(is_listed_on([term], s) or _is_recorded(delta, s) for s in sites):
        return None
    return f"modifies {listed(sites)}, but {term} is known on {listed(term.sites)}; check aa"


def _terminus_left_out(records: list[Term], sites: list[Site]) -> str | None:
    """Glutamine closes to pyro-Glu only where it starts the peptide."""
    if any(site.terminus or is_listed_on(records, site) for site in sites):
        return None
    usual = [(record, known) for record in records for known in common_sites(record)]
    for record, known in usual:
        if known.terminus and known.residue and Site(known.residue) in sites:
            return (
                f"applies to every {known.residue}, but {record} is known only at a terminus; "
                f'add term="{TERM_CODES[known.terminus]}" to the <site>'
            )
    return None


def _residue_left_out(mod: Modification, delta: Formula, sites: list[Site]) -> str | None:
    """Only some residues can lose ammonia when they start a peptide.

    Unimod also lists that loss on any N-terminus, as a z ion, which counts only if it is named.
    """
    if delta.mono_mass > 0 or any(site.residue for site in sites):
        return None
    named = named_by(mod, [delta])
    if named and named.unimod and all(is_listed_on([named.unimod], site) for site in sites):
        return None
    needed = [known for known in usual_sites(delta) if any(meets(known, site) for site in sites)]
    if needed and all(known.residue for known in needed):
        return f"applies whatever the residue, but is known only on {listed(needed)}; correct aa"
    return None


def _inert_residue(delta: Formula, sites: list[Site]) -> str | None:
    """``aa="L"`` for lysine, or ``aa="A"`` for asparagine."""
    atoms = delta.unlabelled().composition
    adds_a_group = atoms.keys() & {"C", "P"} and min(atoms.values()) > 0
    if (
        len(sites) > _MOST_SITES_OF_A_REAGENT
        or not atoms
        or not (adds_a_group or usual_sites(delta))
    ):
        return None
    inert = residues_with("hydrocarbon")
    for site in sites:
        letter = site.residue or ""
        if letter not in inert or site.terminus or _reacts(delta, site, sites):
            continue
        reactive = {code: name for code, name in THREE_LETTERS.items() if not set(code) <= inert}
        alike = [f"{name} is {code}" for code, name in reactive.items() if name[0] == letter]
        advice = f" ({', '.join(alike)})" if alike else ""
        return (
            f'has aa="{letter}", which is {THREE_LETTERS[letter]}, and that side chain has no '
            f"group to react; check the letter{advice}"
        )
    return None


def _reacts(delta: Formula, site: Site, sites: list[Site]) -> bool:
    """CH2 on glycine alone may be its substitution by alanine. Beside aspartate it is an ester."""
    records = unimod_records(delta)
    if all(is_listed_on(filter(is_substitution, records), other) for other in sites):
        return True
    return is_listed_on((term for term in records if not is_substitution(term)), site)
