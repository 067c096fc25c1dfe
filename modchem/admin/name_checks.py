"""Hold a modification's formula and sites against what its name leads one to expect."""

from __future__ import annotations

import re
from collections.abc import Iterator

from modchem.admin.deltas import (
    all_records,
    cycle_effects,
    heavy_atoms,
    in_words,
    is_listed_on,
    listed,
    spelt,
    unimod_records,
)
from modchem.assignment import Candidate, assign, what_is_named
from modchem.chemistry import AminoAcid, Chemistry, Formula, Modification, ModSite, Site, Terminus
from modchem.chemistry.sites import meets
from modchem.ontology import Term, load_ontology
from modchem.searchmods.model import is_isotope_label
from smconfig import folder
from smconfig.errors import Problem
from smconfig.rules import warning

_SHORTEST_NAME = 3  # shorter ones are some engine's codes only by chance
_HEAVY_IN_NAME = re.compile(r"(?<![a-z])heavy(?![a-z])(?! ?(chain|metal))", re.I)
_TERMINUS_BY_LETTER = {"N": Terminus.PEPTIDE_N, "C": Terminus.PEPTIDE_C}
# The residues whose side chains react as each terminus does.
_REACT_ALIKE = {Terminus.PEPTIDE_N: {"K"}, Terminus.PEPTIDE_C: {"D", "E"}}


def formula_problem(mod: Modification, chemistry: Chemistry) -> Problem | None:
    """A warning if the formula of `mod` is not the one that its name, or its residue, suggests."""
    deltas = [entry for entry in mod.sites if entry.formula and not entry.ref]
    formulas = [entry.formula for entry in deltas if entry.formula]
    if not formulas:
        return None
    named = _named(mod, formulas)
    for entry in deltas:
        residue = chemistry.amino_acids.get(entry.site.residue or "")
        if residue and (meant := _delta_within(entry, residue, named, chemistry)):
            message = (
                f"seems to give the whole modified {residue.id} as its formula; give only the "
                f'difference from the unmodified residue: "{spelt(meant, chemistry)}"'
            )
            return warning(mod, "whole-residue", mod.id, message)
    if named and named.formula and not set(formulas) & _formulas_of(named):
        other = unimod_records(formulas[0])
        message = (
            f"is named like {named.unimod or named.name}, {named.formula.mono_mass:+.4f}, but its "
            f"formula is {f'that of {other[0]}, ' if other else ''}{formulas[0].mono_mass:+.4f}; "
            f'write formula="{spelt(named.formula, chemistry)}", or change the name'
        )
        return warning(mod, "name-formula", mod.id, message)
    return None


def site_problems(mod: Modification) -> Iterator[Problem]:
    """A warning if the sites of `mod` are not those that its name, or Unimod, suggests."""
    entries = [entry for entry in mod.sites if entry.formula and not entry.ref]
    if message := _side_chain_at_terminus(mod) or _other_site(mod, entries):
        yield warning(mod, "unusual-site", mod.id, message)


def heavy_name_problems(mod: Modification) -> Iterator[Problem]:
    """A warning if `mod` is called heavy but has no heavy atom."""
    formulas = [entry.formula for entry in mod.sites if entry.formula]
    if not formulas or not _HEAVY_IN_NAME.search(mod.name) or any(map(heavy_atoms, formulas)):
        return
    message = "is called heavy, but has no heavy atom; write c for 13C, n for 15N, o for 18O, or D"
    yield warning(mod, "name-formula", mod.id, message)


def same_name_problems(chemistry: Chemistry) -> Iterator[Problem]:
    """A warning for each mod that the dialog shows just like another, of a different mass."""
    shown = [mod for mod in chemistry.modifications.values() if not mod.hidden]
    # The standard ones first, so that the finding falls on the one that can be edited.
    shown.sort(key=lambda mod: not (mod.place and folder.is_standard(mod.place.file)))
    firsts: dict[tuple[str, Site, str], Modification] = {}
    for mod in shown:
        name = " ".join(mod.name.casefold().split())
        lists = {"any": ("fixed", "variable"), "cyclic": ("fixed",)}.get(mod.type, (mod.type,))
        for key in ((name, entry.site, kind) for entry in mod.sites for kind in lists):
            first = firsts.setdefault(key, mod)
            if first is not mod and _on(key[1], first, chemistry) != _on(key[1], mod, chemistry):
                message = (
                    f'({in_words(mod, chemistry)}) is shown as "{mod.name}" in the {key[2]} list, '
                    f'and so is "{first.id}" ({in_words(first, chemistry)}); nobody can tell '
                    "which they choose, so change the name"
                )
                yield warning(mod, "same-name", mod.id, message, first.id)
                break


def cross_linker_forms(term: Term) -> list[Term]:
    """Unimod's records for one cross-linker, such as DSS intact (+138) and as a dead end (+156).

    Empty if `term` is no cross-linker.
    """
    stem = term.name.partition("[")[0]
    if not stem.startswith("Xlink:"):
        return []
    return [t for t in load_ontology().terms("UNIMOD") if t.name.partition("[")[0] == stem]


def _on(site: Site, mod: Modification, chemistry: Chemistry) -> list[object]:
    return [effect.get(site) for effect in cycle_effects(mod, chemistry)]


def _named(mod: Modification, deltas: list[Formula]) -> Candidate | None:
    """The name counts before the id, which may stand for a heavy form too."""
    by_name = what_is_named(mod.name) if len(mod.name) >= _SHORTEST_NAME else None
    if by_name or mod.id == mod.name or len(mod.id) < _SHORTEST_NAME:
        return by_name
    by_id = what_is_named(mod.id)
    is_heavy_form = by_id and any(delta.unlabelled() == by_id.formula for delta in deltas)
    return None if is_heavy_form else by_id


def _formulas_of(named: Candidate) -> set[Formula | None]:
    """A cross-linker's name stands for its dead ends too."""
    forms = cross_linker_forms(named.unimod) if named.unimod else []
    return {named.formula, *(term.formula for term in forms)}


def _delta_within(
    entry: ModSite, residue: AminoAcid, named: Candidate | None, chemistry: Chemistry
) -> Formula | None:
    """The delta that remains without the residue, if that is known here and the whole is not."""
    whole = entry.formula
    assert whole is not None
    if named and whole == named.formula:
        return None
    for rest in (whole - residue.formula, whole - residue.formula - chemistry.water):
        if named and rest == named.formula:
            return rest
        sites = (site for term in unimod_records(rest) for site in term.sites)
        is_known = any(site.residue == residue.symbol for site in sites)
        if is_known and not all_records(whole):
            return rest
    return None


def _side_chain_at_terminus(mod: Modification) -> str | None:
    """``aa="K" term="n"``, written for lysines and the N-terminus, means an N-terminal lysine."""
    for terminus, alike in _REACT_ALIKE.items():
        entries = [entry for entry in mod.sites if entry.site.terminus is terminus]
        letters = {entry.site.residue or "*" for entry in entries}
        if not letters or not letters <= alike:
            continue
        if any(e.site in t.sites for e in entries if e.formula for t in all_records(e.formula)):
            continue
        aa, term = "".join(sorted(letters)), "n" if terminus.is_n else "c"
        return (
            f"applies only where the peptide {'starts' if terminus.is_n else 'ends'} with "
            f'{" or ".join(aa)}; for the residue and the terminus, write <site aa="{aa}"/> '
            f'<site aa="*" term="{term}"/>'
        )
    return None


def _other_site(mod: Modification, entries: list[ModSite]) -> str | None:
    if not entries:
        return None
    for entry in entries:
        if message := _label_on_other_residue(entry):
            return message
    delta = mod.formula
    named = _named(mod, [delta]) if delta else None
    if delta is None or named is None or named.formula != delta:
        return None
    sites = [entry.site for entry in entries]
    stated = assign(mod.name).sites
    if stated and not any(meets(one, other) for one in stated for other in sites):
        return (
            f"is named for {listed(stated)}, but modifies {listed(sites)}; correct the site or "
            "the name"
        )
    term = named.unimod
    if term is None:
        return None
    unlisted = [site for site in sites if not is_listed_on([term], site)]
    unlisted = [site for site in unlisted if not is_listed_on(all_records(delta), site)]
    for site in unlisted:
        end = _TERMINUS_BY_LETTER.get(site.residue or "")
        if end and not site.terminus and is_listed_on([term], Site(None, end)):
            return (
                f'has aa="{site.residue}", which is a residue; for the {Site(None, end)}inus, '
                f'write <site aa="*" term="{(site.residue or "").lower()}"/>'
            )
    if len(unlisted) == len(sites):
        return f"modifies {listed(sites)}, but {term} is known on {listed(term.sites)}; check aa"
    return None


def _label_on_other_residue(entry: ModSite) -> str | None:
    """Lys8's formula on ``aa="KR"`` gives an arginine that nobody sells."""
    delta, site = entry.formula, entry.site
    if not delta or not site.residue or not is_isotope_label(delta) or len(heavy_atoms(delta)) < 2:
        return None
    records = unimod_records(delta)
    if not records or is_listed_on(all_records(delta), site):
        return None
    return (
        f"puts {records[0]}, a label of {listed(records[0].sites)}, on {site}; check aa, or give "
        "each <site> its own formula"
    )
