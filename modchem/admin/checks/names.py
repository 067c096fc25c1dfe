"""Hold a modification's formula against what its name leads one to expect."""

from __future__ import annotations

import functools
import itertools
import re
from collections.abc import Iterable, Iterator
from typing import TypeVar

from modchem.admin.checks.elements import ELECTRONS
from modchem.admin.deltas import (
    HEAVY_SYMBOLS,
    all_records,
    cycle_effects,
    heavy_atoms,
    in_words,
    own_deltas,
    spelt,
    unimod_records,
    usual_sites,
)
from modchem.admin.tables import name_words
from modchem.assignment import Candidate, what_is_named
from modchem.chemistry import AminoAcid, Chemistry, Formula, HomologyMode, Modification, Site
from modchem.chemistry.elements import default_elements
from modchem.chemistry.printed_mass import AVERAGE_DRIFT, NAMED_DRIFT, read_mass
from modchem.chemistry.residue_names import RESIDUE_NAME
from modchem.ontology import Ontology, Term, load_ontology
from modchem.search.atoms import is_isotope_label
from smconfig import folder
from smconfig.errors import Problem
from smconfig.rules import warning

_Shown = TypeVar("_Shown", Modification, HomologyMode)

_SHORTEST_NAME = 3  # shorter ones are some engine's codes only by chance
_ENDS_IN_D = re.compile(r"-d\d+$")  # unlike vitamin D3, or a compound in well D5
_MASS_IN_NAME = re.compile(r"(?<![\d.+])(\+\d{2,4}(?:\.\d{1,6})?)(?=$|[\s)\]]|Da)")
_MOST_RESIDUES = 3  # nobody takes one residue's whole formula for that of many
_JOINT = re.compile(r"(?<=[A-Za-z])[-_](?=[A-Za-z])")  # as in a name that is also the id
_RESIDUE_WORD = re.compile(rf"(?<![A-Za-z]){RESIDUE_NAME}(?![A-Za-z])")


def formula_problem(mod: Modification, chemistry: Chemistry) -> Problem | None:
    """A warning if the formula of `mod` is not the one that its name, or its residue, suggests."""
    deltas = own_deltas(mod)
    formulas = list(deltas.values())
    if not formulas:
        return None
    named = named_by(mod, formulas)
    for site, delta in deltas.items() if len(deltas) <= _MOST_RESIDUES else ():
        residue = chemistry.amino_acids.get(site.residue or "")
        if residue and (meant := _delta_within(delta, residue, named, chemistry)):
            message = (
                f"seems to give the whole modified {residue.id} as its formula; give only the "
                f'difference from the unmodified residue: "{spelt(meant, chemistry)}"'
            )
            return warning(mod, "whole-residue", mod.id, message)
    if named and named.formula and not any(_is_named(formula, named) for formula in formulas):
        other = unimod_records(formulas[0])
        message = (
            f"is named like {named.unimod or named.name}, {named.formula.mono_mass:+.4f}, but its "
            f"formula is {f'that of {other[0]}, ' if other else ''}{formulas[0].mono_mass:+.4f}; "
            f'write formula="{spelt(named.formula, chemistry)}", or change the name'
        )
        return warning(mod, "name-formula", mod.id, message)
    return None


def claim_problem(mod: Modification) -> Problem | None:
    """A warning if the name of `mod` states isotopes, or a mass, that its formula does not have."""
    deltas = [entry.formula for entry in mod.sites if entry.formula]
    if not deltas:
        return None
    message = _isotope_claim(mod.name, deltas) or _mass_claim(mod.name, deltas)
    if not message:
        return None
    named = named_by(mod, deltas)
    if named and any(_is_named(delta, named) for delta in deltas):
        return None
    return warning(mod, "name-formula", mod.id, message)


def _isotope_claim(name: str, deltas: list[Formula]) -> str | None:
    is_labelled = any(map(heavy_atoms, deltas))
    if name_words("heavy").search(name) and not is_labelled:
        return f"is called heavy, but has no heavy atom; {HEAVY_SYMBOLS}"
    for isotope in ("2H", "13C", "15N", "18O"):
        counts = [int(count) for count in name_words(isotope).findall(name)]
        held = {delta.composition.get(isotope, 0) for delta in deltas}
        if len(counts) != 1 or not (is_labelled or isotope != "2H" or _ENDS_IN_D.search(name)):
            continue
        # A name may count the reagent's: acetic anhydride-d6 adds three, formaldehyde-d2 four.
        if not held & {counts[0], counts[0] * 2, counts[0] / 2}:
            return (
                f"is named for {isotope}({counts[0]}), but its formula has {max(held)} of that "
                f"isotope; correct one or the other ({HEAVY_SYMBOLS})"
            )
    return None


def _mass_claim(name: str, deltas: list[Formula]) -> str | None:
    """``Probe (+464.286)``. The number may be an average mass, or just what the isotopes add."""
    numbers = _MASS_IN_NAME.findall(name)
    stated = read_mass(numbers[0]) if len(numbers) == 1 else None
    if stated is None:
        return None
    for delta in deltas:
        label = delta - delta.unlabelled()
        if stated.fits(delta.mono_mass, NAMED_DRIFT) or stated.fits(label.mono_mass, NAMED_DRIFT):
            return None
        if stated.fits(delta.average_mass, AVERAGE_DRIFT):
            return None
    return (
        f"has {numbers[0]} in its name, but its formula gives {deltas[0].mono_mass:+.4f}; searches "
        "use the formula, so correct whichever is wrong"
    )


def same_name_problems(chemistry: Chemistry) -> Iterator[Problem]:
    """A warning for each mod that the dialog shows just like another, of a different mass."""
    shown = standard_first(chemistry.modifications.values())
    yield from _same_abbreviations(shown, chemistry)
    firsts: dict[tuple[str, Site, str], Modification] = {}
    for mod in shown:
        name = " ".join(mod.name.casefold().split())
        lists = {"any": ("fixed", "variable"), "cyclic": ("fixed",)}.get(mod.type, (mod.type,))
        for entry, kind in itertools.product(mod.sites, lists):
            first = firsts.setdefault((name, entry.site, kind), mod)
            if first is mod:
                continue
            if _on(entry.site, first, chemistry) != _on(entry.site, mod, chemistry):
                message = (
                    f'({in_words(mod, chemistry)}) is shown as "{mod.name}" in the {kind} list, '
                    f'and so is "{first.id}" ({in_words(first, chemistry)}); nobody can tell '
                    "which they choose, so change the name"
                )
                yield warning(mod, "same-name", mod.id, message, first.id)
                break


def standard_first(definitions: Iterable[_Shown]) -> list[_Shown]:
    """Those `definitions` that are not hidden, the standard file's first.

    A finding about the later of two then falls on the one that can be edited.
    """
    shown = [definition for definition in definitions if not definition.hidden]
    return sorted(
        shown, key=lambda found: not (found.place and folder.is_standard(found.place.file))
    )


def _same_abbreviations(mods: list[Modification], chemistry: Chemistry) -> Iterator[Problem]:
    firsts: dict[str, Modification] = {}
    for mod in mods:
        first = firsts.setdefault(mod.abbrev, mod) if mod.abbrev else mod
        if first.formula != mod.formula:
            message = (
                f'has abbrev="{mod.abbrev}", as "{first.id}" ({in_words(first, chemistry)}) has, '
                "so PMF reports cannot tell them apart; change it"
            )
            yield warning(mod, "same-name", mod.id, message, first.id)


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


def named_by(mod: Modification, deltas: list[Formula]) -> Candidate | None:
    """The record that the name of `mod` means, or else its id. `deltas` are its formulas.

    Where the name can be read in two ways, a reading that has one of `deltas` wins.
    """
    sites = tuple(entry.site for entry in mod.sites)
    plainer = name_words("filler").sub(" ", mod.name)
    readings = (mod.name, plainer, _JOINT.sub(" ", plainer))
    by_name = next(filter(None, (_meaning(name, sites) for name in readings)), None)
    if by_name is None:
        label = _meaning(name_words("heavy").sub(" ", plainer))
        by_name = label if label and is_isotope_label(label.formula) else None
    if by_name and by_name.formula not in deltas:
        # "N-formyl Met" is a formyl on methionine, and also a formyl-methionine added.
        on_residue = _meaning(_RESIDUE_WORD.sub(" ", mod.name))
        return on_residue if on_residue and on_residue.formula in deltas else by_name
    if by_name or mod.id == mod.name:
        return by_name
    by_id = _meaning(mod.id, sites)
    is_heavy_form = by_id and any(delta.unlabelled() == by_id.formula for delta in deltas)
    return None if is_heavy_form else by_id


def _meaning(name: str, sites: tuple[Site, ...] = ()) -> Candidate | None:
    tidy = " ".join(name.replace("()", "").split()).strip(" -_")
    return _meaning_in(load_ontology(), tidy, sites)


@functools.lru_cache(maxsize=1024)
def _meaning_in(_: Ontology, name: str, sites: tuple[Site, ...]) -> Candidate | None:
    """The ontology is a key of the cache only."""
    return what_is_named(name, sites) if len(name) >= _SHORTEST_NAME else None


def _is_named(formula: Formula, named: Candidate) -> bool:
    """A cross-linker's name stands for its dead ends too. ``Fe2p`` can be told only by mass."""
    assert named.formula is not None
    if any(default_elements().symbol_of(atom) is None for atom in formula.composition):
        return abs(formula.mono_mass - named.formula.mono_mass) < ELECTRONS
    if named.unimod is None and heavy_atoms(named.formula):  # mTRAQ "d4" is delta 4, not deuterium
        is_same_compound = formula.unlabelled() == named.formula.unlabelled()
        return is_same_compound and round(formula.mono_mass - named.formula.mono_mass) == 0
    forms = cross_linker_forms(named.unimod) if named.unimod else []
    return formula in {named.formula, *(term.formula for term in forms)}


def _delta_within(
    whole: Formula, residue: AminoAcid, named: Candidate | None, chemistry: Chemistry
) -> Formula | None:
    """The delta that remains without the residue, if that is known here and the whole is not."""
    if named and whole == named.formula:
        return None
    for rest in (whole - residue.formula, whole - residue.formula - chemistry.water):
        if named and rest == named.formula:
            return rest
        # Among rare records and substitutions, some remainder would often fit by chance.
        is_usual = any(site.residue == residue.symbol for site in usual_sites(rest))
        if is_usual and not all_records(whole):
            return rest
    return None
