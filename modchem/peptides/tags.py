"""Make a `Tag` of a term, a formula or a verdict, spelt so that ProForma reads it back the same."""

from __future__ import annotations

import re

from modchem.assignment import Assignment
from modchem.chemistry import Chemistry, Formula
from modchem.errors import ModchemError
from modchem.ontology import Term, load_ontology
from modchem.peptides.structure import Tag

_RESERVED = re.compile(r"[|#{}]|^[+-]?[0-9.]+$")
_SAME_MASS = 0.01  # Da


def spelling(term: Term) -> str:
    """Unimod's title, which readers know best, where it is safe; else the accession."""
    name = term.name
    safe = not _RESERVED.search(name) and name.count("[") == name.count("]")
    by_name = term.source == "UNIMOD" and safe and load_ontology().named(name, "UNIMOD") == term
    return name if by_name else term.accession


def info(text: str) -> str:
    return "INFO:" + re.sub(r"[\[\]|#\s]+", " ", text).strip()


def note_tag(text: str, chemistry: Chemistry) -> Tag:
    return Tag(info(text), 0.0, chemistry.formula(""), name=text, label=text)


def formula_tag(
    formula: Formula, chemistry: Chemistry, name: str = "", assignment: Assignment | None = None
) -> Tag:
    """Under Unimod's or PSI-MOD's term if the `assignment` has one, else as a formula."""
    formula = formula.on(chemistry.elements)
    term = assignment and (assignment.unimod or assignment.psimod)
    if term and term.formula == formula:
        text, name = spelling(term), term.name
    else:
        parts = [_formula_text(formula) if formula else "", name and info(name)]
        text = "|".join(filter(None, parts)) or info("unmodified")
    name = name or str(formula)
    return Tag(text, formula.mono_mass, formula, name=name, label=name, assignment=assignment)


def _formula_text(formula: Formula) -> str:
    text = formula.spell("proforma")
    try:
        if Formula.parse(text) == formula:
            return f"Formula:{text}"
    except ModchemError:
        pass
    return f"{formula.mono_mass:+.6f}"  # a laboratory's own element, which no other reader knows


def named_tag(label: str, verdict: Assignment, chemistry: Chemistry) -> Tag | None:
    """None, too, for unknown text that `assign` settled only by a number somewhere in it."""
    by_number = verdict.mass_kind and (verdict.name or "").casefold() not in label.casefold()
    return None if by_number else assigned_tag(verdict, chemistry)


def assigned_tag(assignment: Assignment, chemistry: Chemistry) -> Tag | None:
    """None unless the verdict gives a composition."""
    if assignment.formula is None:
        return None
    return formula_tag(assignment.formula, chemistry, assignment.name or "", assignment)


def same_modification(one: Tag, other: Tag) -> bool:
    if one.formula is not None and other.formula is not None:
        return one.formula == other.formula
    return abs(one.mass - other.mass) < _SAME_MASS
