"""Hold a modification's formula against what its name, and Unimod, lead one to expect."""

from __future__ import annotations

import functools
import re
from collections import Counter
from collections.abc import Iterator

from modchem.chemistry import (
    AminoAcid,
    Chemistry,
    Formula,
    Modification,
    ModSite,
    default_chemistry,
)
from modchem.chemistry.formula_text import split_atom
from modchem.errors import ModchemError
from modchem.ontology import Ontology, Term, load_ontology
from smconfig.errors import Problem
from smconfig.rules import warning

_SITE_SUFFIX = re.compile(r"[\s_-]*\([^()]*\)$|[\s_-]+[A-Z]{1,3}$")
_ENDING = re.compile(r"(?:ation|ated)$", re.I)


def name_problems(mod: Modification, chemistry: Chemistry) -> Iterator[Problem]:
    ontology = load_ontology()
    deltas = [entry for entry in mod.sites if entry.formula and not entry.ref]
    named = _named(mod, ontology) if deltas else None
    for entry in deltas:
        residue = chemistry.amino_acids.get(entry.site.residue or "")
        if residue and (meant := _delta_within(entry, residue, named, chemistry, ontology)):
            message = (
                f"seems to give the whole modified {residue.id} as its formula; give only the "
                f'difference from the unmodified residue: "{_spelt(meant, chemistry)}"'
            )
            yield warning(mod, "whole-residue", mod.id, message)
            return
    if named and named.formula and not any(_is_meant(e, named, mod) for e in deltas):
        formula = deltas[0].formula or Formula()
        other = _records(ontology).get(formula)
        message = (
            f"is named like {named}, {named.formula.mono_mass:+.4f}, but its formula is "
            f"{f'that of {other[0]}, ' if other else ''}{formula.mono_mass:+.4f}; write "
            f'formula="{_spelt(named.formula, chemistry)}", or change the name'
        )
        yield warning(mod, "name-formula", mod.id, message)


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


def _stem(name: str) -> str:
    """``Acetylation (K)`` and ``Acetylated K`` are both ``acetyl``."""
    return _ENDING.sub("", _SITE_SUFFIX.sub("", name.strip())).casefold()


@functools.lru_cache(maxsize=2)
def _standard_names(ontology: Ontology) -> dict[str, Term]:
    """The standard file's names, such as ``Phosphorylated S``, where one record fits."""
    names = {}
    for mod in default_chemistry().modifications.values():
        records = _records(ontology).get(mod.formula, []) if mod.formula else []
        if fitting := [t for t in records if mod.sites[0].site in t.sites]:
            names[_stem(mod.name)] = fitting[0]
    return names


def _named(mod: Modification, ontology: Ontology) -> Term | None:
    """The name counts before the id, since users see only the name."""
    for name in (mod.name, mod.id):
        stem = _stem(name[:200])
        spellings = (name, _SITE_SUFFIX.sub("", name[:200]), stem)
        term = next(filter(None, (ontology.named(text, "UNIMOD") for text in spellings)), None)
        if found := term or _standard_names(ontology).get(stem):
            return found
    return None


def _unlabelled(formula: Formula) -> Counter[str]:
    counts: Counter[str] = Counter()
    for atom, count in formula.composition.items():
        counts[split_atom(atom)[1]] += count
    return counts


def _is_meant(entry: ModSite, named: Term, mod: Modification) -> bool:
    """A name that only resembles the record's, as ``Dimethyl-H`` does, may mean a heavy form."""
    assert entry.formula is not None
    assert named.formula is not None
    if entry.formula == named.formula:
        return True
    is_exact = mod.name.casefold() == named.name.casefold()
    return not is_exact and _unlabelled(entry.formula) == _unlabelled(named.formula)


def _delta_within(
    entry: ModSite, residue: AminoAcid, named: Term | None, chemistry: Chemistry, ontology: Ontology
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
