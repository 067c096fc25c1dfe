"""Hold a modification's formula against what its name, and Unimod, lead one to expect."""

from __future__ import annotations

import functools
from collections.abc import Iterator

from modchem.assignment import Candidate, what_is_named
from modchem.chemistry import AminoAcid, Chemistry, Formula, Modification, ModSite
from modchem.errors import ModchemError
from modchem.ontology import Ontology, Term, load_ontology
from smconfig.errors import Problem
from smconfig.rules import warning

_SHORTEST_NAME = 3  # shorter ones are some engine's codes only by chance


def name_problems(mod: Modification, chemistry: Chemistry) -> Iterator[Problem]:
    ontology = load_ontology()
    deltas = [entry for entry in mod.sites if entry.formula and not entry.ref]
    named = _named(mod, [entry.formula for entry in deltas if entry.formula]) if deltas else None
    for entry in deltas:
        residue = chemistry.amino_acids.get(entry.site.residue or "")
        if residue and (meant := _delta_within(entry, residue, named, chemistry, ontology)):
            message = (
                f"seems to give the whole modified {residue.id} as its formula; give only the "
                f'difference from the unmodified residue: "{_spelt(meant, chemistry)}"'
            )
            yield warning(mod, "whole-residue", mod.id, message)
            return
    if named and named.formula and all(entry.formula != named.formula for entry in deltas):
        formula = deltas[0].formula or Formula()
        other = _records(ontology).get(formula)
        message = (
            f"is named like {named.unimod or named.name}, {named.formula.mono_mass:+.4f}, but its "
            f"formula is {f'that of {other[0]}, ' if other else ''}{formula.mono_mass:+.4f}; "
            f'write formula="{_spelt(named.formula, chemistry)}", or change the name'
        )
        yield warning(mod, "name-formula", mod.id, message)


def _named(mod: Modification, deltas: list[Formula]) -> Candidate | None:
    """The name counts before the id, which may stand for a heavy form too."""
    by_name = what_is_named(mod.name) if len(mod.name) >= _SHORTEST_NAME else None
    if by_name or mod.id == mod.name or len(mod.id) < _SHORTEST_NAME:
        return by_name
    by_id = what_is_named(mod.id)
    is_heavy_form = by_id and any(delta.unlabelled() == by_id.formula for delta in deltas)
    return None if is_heavy_form else by_id


def _spelt(formula: Formula, chemistry: Chemistry) -> str:
    try:
        return formula.on(chemistry.elements).spell("smconfig")
    except ModchemError:
        return str(formula)


@functools.lru_cache(maxsize=2)
def _records(ontology: Ontology) -> dict[Formula, list[Term]]:
    found: dict[Formula, list[Term]] = {}
    for term in ontology.terms("UNIMOD"):
        if term.formula is not None:
            found.setdefault(term.formula, []).append(term)
    return found


def _delta_within(
    entry: ModSite,
    residue: AminoAcid,
    named: Candidate | None,
    chemistry: Chemistry,
    ontology: Ontology,
) -> Formula | None:
    """The delta that remains without the residue, if that is known here and the whole is not."""

    def is_known(delta: Formula) -> bool:
        records = _records(ontology).get(delta, ())
        return any(site.residue == residue.symbol for term in records for site in term.sites)

    assert entry.formula is not None
    for rest in (
        entry.formula - residue.formula,
        entry.formula - residue.formula - chemistry.water,
    ):
        if named and rest == named.formula:
            return rest
        if is_known(rest) and entry.formula not in _records(ontology):
            return rest
    return None
