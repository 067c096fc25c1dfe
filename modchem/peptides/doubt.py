"""Masses that were printed too roughly to weigh a peptide by, and that nothing identified."""

from __future__ import annotations

import re

from modchem.search.tags import Tag

_ROUNDED = re.compile(r"[+-]?[0-9]*(?:\.([0-9]{0,2}))?")


def rounding_of(tag: Tag) -> float:
    """How far, in Da, an unidentified `tag` can be from its true mass; 0 if it is not in doubt.

    A number with three decimals or more is taken as it stands. One with fewer may have been
    rounded or cut short, so it is good to one unit of its last digit.

    >>> rounding_of(Tag.of_mass("+305")), rounding_of(Tag.of_mass("+357.1801"))
    (1.0, 0.0)
    """
    number = _ROUNDED.fullmatch(tag.label) if tag.formula is None and tag.label else None
    return 10.0 ** -len(number[1] or "") if number else 0.0


def rounded_mass_problem(tag: Tag) -> str:
    """What to tell the user of a `tag` that has a `rounding_of`."""
    return (
        f"the rounded mass {tag.label} is not identified, so the peptide's mass may be off by "
        f"{rounding_of(tag):g} Da; pass the search's own modifications: ptms=, or --from"
    )
