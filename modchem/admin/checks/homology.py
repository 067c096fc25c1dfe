"""Homology modes that would try other substitutions than were meant."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

from modchem.admin.checks.names import standard_first
from modchem.admin.tables import name_words, table_rows
from modchem.chemistry import Chemistry, HomologyMode
from modchem.chemistry.residue_names import LETTERS
from smconfig import definitions
from smconfig.errors import Problem
from smconfig.rules import warning


def homology_problems(config: definitions.Config, chemistry: Chemistry) -> Iterator[Problem]:
    """Warnings about the maps and the names of the modes of `config`."""
    for defined in config.modes:
        if defined.id in chemistry.homology:
            yield from _maps(defined, chemistry.homology[defined.id], chemistry)
    firsts: dict[str, HomologyMode] = {}
    for mode in standard_first(chemistry.homology.values()):
        first = firsts.setdefault(mode.name.casefold(), mode)
        if first.substitutions != mode.substitutions:
            message = f'is shown as "{mode.name}", and so is "{first.id}"; change the name'
            yield warning(mode, "same-name", mode.id, message, first.id)


def _maps(defined: definitions.Mode, mode: HomologyMode, chemistry: Chemistry) -> Iterator[Problem]:
    follows_code = name_words("single base").search(f"{mode.id} {mode.name}")
    if not any(set(to) - {letter} for letter, to in mode.substitutions.items()):
        message = 'substitutes nothing; give each <map> the other letters to try, as in to="DE"'
        yield warning(defined, "map", mode.id, message)
    for entry in defined.maps:
        mapped = set(mode.substitutions[entry.residue]) - {entry.residue}
        if not entry.residue.isupper() and entry.residue not in ("*", *chemistry.amino_acids):
            message = f'maps "{entry.residue}", which no database has; write a letter in capitals'
            yield warning(entry, "unknown-residue", mode.id, message)
        if not follows_code and (letter := _three_letter_code(entry.to)):
            message = (
                f'has to="{entry.to}", which means three residues; for one, write to="{letter}"'
            )
            yield warning(entry, "unknown-residue", mode.id, message)
        if unknown := sorted(mapped - set(chemistry.amino_acids)):
            message = (
                f"maps {entry.residue} to {', '.join(unknown)}, which has no mass; use amino "
                "acid letters"
            )
            yield warning(entry, "unknown-residue", mode.id, message)
        expected = _one_base_from(entry.residue) if follows_code else set()
        if expected and mapped != expected:
            faults = (("cannot give", mapped - expected), ("also gives", expected - mapped))
            said = " and ".join(f"{verb} {', '.join(sorted(to))}" for verb, to in faults if to)
            message = (
                f'maps {entry.residue} to "{entry.to}", but by the genetic code one changed base '
                f'{said}; write to="{"".join(sorted(expected))}"'
            )
            yield warning(entry, "genetic-code", mode.id, message)


def _three_letter_code(to: str) -> str | None:
    """D for ``ASP``. Letters in alphabetical order, as in ``GLY``, are more likely a list."""
    if to.isupper() and len(to) == 3 and list(to) != sorted(to):
        return LETTERS.get(to.lower())
    return None


def _one_base_from(residue: str) -> set[str]:
    """The other residues that a change of one base can give."""
    codons = {row["residue"]: row["codons"].split() for row in table_rows("genetic-code.tsv")}
    reached = set()
    for other in codons:
        for old, new in itertools.product(codons.get(residue, ()), codons[other]):
            if sum(one != two for one, two in zip(old, new, strict=True)) == 1:
                reached.add(other)
    return reached - {residue}
