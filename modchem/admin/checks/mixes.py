"""Cyclic modifications whose cycles cannot give a right ratio."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import NamedTuple

from modchem.admin.deltas import (
    HEAVY_SYMBOLS,
    Effect,
    as_label,
    cycle_effects,
    effect_in_words,
    heavy_atoms,
    is_in_a_mix,
    listed,
    spelt,
)
from modchem.admin.tables import name_words
from modchem.chemistry import Chemistry, Formula, Modification, Site
from modchem.search.atoms import is_isotope_label
from smconfig.errors import Problem
from smconfig.rules import warning

_GROWN_IN = ("SILAC", "isotope")  # the DEQTypes of labels that cells take up
_LACKS_METABOLIC = (
    'lacks metabolic="1", so a variable modification such as acetyl-K would replace the label'
)


class _Channel(NamedTuple):
    """One cycle of a mix, with the modification that it applies, if any."""

    number: int
    mod: Modification | None
    effect: Effect

    def __str__(self) -> str:
        return f'cycle {self.number} ("{self.mod.id}")' if self.mod else f"cycle {self.number}"

    @property
    def deltas(self) -> dict[Site, Formula]:
        return {site: d for site, d in self.effect.items() if isinstance(d, Formula)}

    @property
    def is_heavy(self) -> bool:
        return any(heavy_atoms(delta) for delta in self.deltas.values())


def mix_problems(mix: Modification, chemistry: Chemistry) -> Iterator[Problem]:
    """Warnings about the cycles of `mix`; none for a modification that has no cycles."""
    if mix.type != "cyclic" or len(mix.cycles) < 2:
        yield from _lone_label(mix, chemistry)
        return
    channels = [
        _Channel(cycle.number, chemistry.modifications[cycle.mods[0]] if cycle.mods else None, does)
        for cycle, does in zip(mix.cycles, cycle_effects(mix, chemistry), strict=True)
    ]
    found = [*_same_cycles(mix, channels), *_pasted_cycles(mix, chemistry)]
    if not found and _is_quantitative(mix, channels):
        found = [*_sites(mix, channels), *_isotopic_forms(mix, channels, chemistry)]
        found = found or list(_chemical_label(mix, channels))
    yield from found
    if not any(problem.code == "mix-formulas" for problem in found):
        yield from _metabolic(mix, channels)


def _lone_label(mod: Modification, chemistry: Chemistry) -> Iterator[Problem]:
    """A label of cultured cells that no mix applies. A mix reports its own forms."""
    is_silac = name_words("metabolic").search(mod.name) and is_isotope_label(mod.formula)
    if mod.metabolic or mod.type != "fixed" or not (mod.swap or is_silac):
        return
    if not is_in_a_mix(mod, chemistry):
        yield warning(mod, "metabolic", mod.id, f"{_LACKS_METABOLIC}; add it")


def _pasted_cycles(mix: Modification, chemistry: Chemistry) -> Iterator[Problem]:
    """``NEM-mix``, pasted from ``ICAT-mix``, still runs ICAT although there are NEM mods."""
    stem = mix.id.casefold().removesuffix("mix").rstrip("-_")
    applied = {key for cycle in mix.cycles for key in cycle.mods}
    others = [mod for mod in chemistry.modifications.values() if mod is not mix]
    twin = next((mod for mod in others if mod.cycles == mix.cycles), None)
    namesakes = [m.id for m in others if not m.cycles and m.id.casefold().startswith(stem)]
    if twin and stem != mix.id.casefold() and namesakes and not applied.intersection(namesakes):
        message = (
            f'runs the same cycles as "{twin.id}", and none with "{namesakes[0]}"; '
            "correct each <cyclemod>"
        )
        yield warning(mix, "same-cycles", mix.id, message)


def _finding(mix: Modification, code: str, channel: _Channel, message: str) -> Problem:
    return warning(mix, code, mix.id, message, channel.mod.id if channel.mod else None)


def _same_cycles(mix: Modification, channels: list[_Channel]) -> Iterator[Problem]:
    seen: dict[frozenset[object], _Channel] = {}
    for channel in channels:
        first = seen.setdefault(frozenset(channel.effect.items()), channel)
        if first is channel:
            continue
        advice = "give each cycle a different <cyclemod>"
        if first.mod and channel.mod and first.mod is not channel.mod:
            advice = HEAVY_SYMBOLS
        message = (
            f"weighs the same in {first} and {channel}, {effect_in_words(channel.effect)}; {advice}"
        )
        yield _finding(mix, "same-cycles", channel, message)


def _is_quantitative(mix: Modification, channels: list[_Channel]) -> bool:
    """Unlike a "partial" mix, which tries one tag on several sets of sites."""
    if mix.deq == "M":
        return True
    return len({channel.is_heavy for channel in channels if channel.mod}) == 2


def _sites(mix: Modification, channels: list[_Channel]) -> Iterator[Problem]:
    applied = [(c, {entry.site for entry in c.mod.sites}) for c in channels if c.mod]
    if not applied:
        return
    first, first_sites = applied[0]
    differing = [(channel, sites) for channel, sites in applied if sites != first_sites]
    for channel, sites in differing:
        message = (
            f"labels {listed(sorted(first_sites, key=str))} in {first}, but "
            f"{listed(sorted(sites, key=str))} in {channel}; give both the same sites"
        )
        yield _finding(mix, "mix-sites", channel, message)
    unused = [entry.site for entry in mix.sites if entry.site not in (*first_sites, Site())]
    if unused and not differing and Site() not in first_sites:
        message = f"lists {listed(unused)}, which no cycle labels; add it to them, or delete it"
        yield _finding(mix, "mix-sites", first, message)


def _isotopic_forms(
    mix: Modification, channels: list[_Channel], chemistry: Chemistry
) -> Iterator[Problem]:
    """Without their isotopes the forms are one compound, and they get heavier cycle by cycle."""
    light = next((channel for channel in channels if not channel.is_heavy), channels[0])
    for channel in (c for c in channels if c.is_heavy and c is not light):
        for site, delta in channel.deltas.items():
            plain = light.deltas.get(site)
            if plain is not None and (extra := delta.unlabelled() - plain.unlabelled()):
                message = (
                    f"has forms that differ by more than isotopes: {channel} less {light} is "
                    f"{extra}; check each <cyclemod> and formula"
                )
                if len(extra.composition) <= 2 or not delta.unlabelled():
                    meant = spelt(plain + as_label(heavy_atoms(delta)), chemistry)
                    message += f'. The light form with those heavy atoms is formula="{meant}"'
                yield _finding(mix, "mix-formulas", channel, message)
                return
    for earlier, later in itertools.pairwise(channels):
        if earlier.is_heavy and _weight(later) < _weight(earlier) and mix.deq == "M":
            message = (
                f"has the heavier form in {earlier} and the lighter in {later}, which turns the "
                "ratios upside down; number the cycles from light to heavy"
            )
            yield _finding(mix, "mix-order", earlier, message)


def _chemical_label(mix: Modification, channels: list[_Channel]) -> Iterator[Problem]:
    """A heavy tag, unlike a heavy amino acid, needs a light form and ``DEQType="normal"``."""
    tagged = [c for c in channels if c.is_heavy and any(d.unlabelled() for d in c.deltas.values())]
    if mix.deq != "M" or not tagged or any(c.mod and c.mod.metabolic for c in tagged):
        return
    if mix.deq_type == "normal" and (bare := next((c for c in channels if not c.effect), None)):
        message = f"has a heavy tag in {tagged[0]}, but none in {bare}; give that the light form"
        yield _finding(mix, "mix-formulas", bare, message)
    elif mix.deq_type in _GROWN_IN and all(channel.effect for channel in channels):
        message = f'has DEQType="{mix.deq_type}", but applies a chemical label; write "normal"'
        yield _finding(mix, "metabolic", tagged[0], message)


def _weight(channel: _Channel) -> float:
    """What its isotopes add, in whole daltons: NeuCode channels differ by less, in any order."""
    deltas = channel.deltas.values()
    return round(sum(delta.mono_mass - delta.unlabelled().mono_mass for delta in deltas))


def _metabolic(mix: Modification, channels: list[_Channel]) -> Iterator[Problem]:
    """A variable modification replaces a fixed one, unless that is metabolic."""
    for channel in channels:
        part = channel.mod
        if part is None or not channel.effect:
            continue
        is_label = _is_labelled_amino_acid(channel)
        if not part.metabolic and is_label and (mix.deq_type in _GROWN_IN or not mix.deq):
            message = (
                f'applies "{part.id}", which {_LACKS_METABOLIC} and weigh the same in each cycle; '
                "add it"
            )
            yield _finding(mix, "metabolic", channel, message)
        elif part.metabolic and not is_label and mix.deq_type == "normal":
            message = (
                f'applies "{part.id}", a chemical label with metabolic="1", so a variable '
                "modification would add to it instead of replacing it; delete that attribute"
            )
            yield _finding(mix, "metabolic", channel, message)
        elif is_label and mix.deq_type == "normal":
            wanted = "isotope" if part.swap else "SILAC"
            message = (
                f'applies "{part.id}", which labels amino acids as they are made; give the mix '
                f'DEQType="{wanted}"' + ("" if part.metabolic else ', and that mod metabolic="1"')
            )
            yield _finding(mix, "metabolic", channel, message)


def _is_labelled_amino_acid(channel: _Channel) -> bool:
    """Not 18O, which an enzyme or an acid exchanges after the cells are grown."""
    if channel.mod and channel.mod.swap:
        return True
    return any(
        site.residue and is_isotope_label(delta) and set(heavy_atoms(delta)) != {"18O"}
        for site, delta in channel.deltas.items()
    )
