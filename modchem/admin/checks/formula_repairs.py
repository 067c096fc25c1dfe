"""Formulas in a file that are not in Spectrum Mill's spelling, and what they should be."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Iterator

from modchem.admin.typed_formulas import element_in_capitals, read_formula
from modchem.chemistry import ElementTable
from modchem.chemistry.formula_text import is_smconfig_spelling
from modchem.errors import ModchemError
from smconfig.document import Document
from smconfig.errors import Place, Problem
from smconfig.repairs import FORMULA_ATTRIBUTES, Repair, known_spelling
from smconfig.tags import Attribute
from smconfig.text import plain_typography

_CODES = ("bad-formula", "formula-spelling")


def formula_repairs(document: Document, elements: ElementTable) -> list[Repair]:
    """A repair for each formula of `document` that has just one meaning, such as ``C2H2O``."""
    return [
        Repair(attribute.value_start, attribute.end - 1, right)
        for _, attribute, text in _foreign_formulas(document, elements)
        if (right := _respelt(text, elements))
    ]


def with_formula_advice(
    problems: Iterable[Problem], document: Document, elements: ElementTable
) -> Iterator[Problem]:
    """`problems`, with better advice where `read_formula` understands a formula of `document`.

    The reader of configurations knows only the element table, so to it ``NA`` is N and an
    unknown A, and ``Hex(1)`` is an unknown element.
    """
    by_line: dict[Place, list[str]] = {}
    for place, _, text in _foreign_formulas(document, elements):
        by_line.setdefault(place, []).append(text)
    for problem in problems:
        texts = by_line.get(problem.place, []) if problem.code in _CODES else []
        advice = None
        if len(texts) == 1:  # on a line with two, the finding may be about the other
            advice = _advice(texts[0], elements, is_unread=problem.code == "bad-formula")
        if advice:
            message = f'"{problem.id}" has the formula "{texts[0]}", {advice}'
            yield dataclasses.replace(problem, message=message)
        else:
            yield problem


def _advice(text: str, elements: ElementTable, is_unread: bool) -> str | None:
    if word := element_in_capitals(text, elements):
        symbol = word[0].capitalize()
        advice = f'in which "{word[0]}" is no element; write "{symbol}"'
        if symbol not in elements:
            advice += ", and copy its <element> from the standard file that modchem init writes"
        return advice
    if is_unread and (right := _respelt(text, elements)):
        return f'which is not in Spectrum Mill\'s spelling; write "{right}"'
    return None


def _foreign_formulas(
    document: Document, elements: ElementTable
) -> Iterator[tuple[Place, Attribute, str]]:
    for node, tag in document.tag_of.items():
        for attribute in tag.attributes:
            name = known_spelling(attribute.name, FORMULA_ATTRIBUTES)
            if name and node.tag in ("mod", "site", "markerIon"):
                text = plain_typography(node.get(name, ""))
                if not is_smconfig_spelling(text, elements):
                    yield document.places[node], attribute, text


def _respelt(text: str, elements: ElementTable) -> str | None:
    if element_in_capitals(text, elements):
        return None
    try:
        return read_formula(text, elements).on(elements).spell("smconfig")
    except ModchemError:
        return None
