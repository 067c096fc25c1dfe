"""Cyclic modifications whose cycles cannot give a right ratio."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import NamedTuple

from modchem.admin.deltas import (
    Effect,
    cycle_effects,
    effect_in_words,
    heavy_atoms,
    listed,
    spelt,
)
from modchem.chemistry import Chemistry, Formula, Modification, Site
from modchem.searchmods.model import is_isotope_label
from smconfig.errors import Problem
from smconfig.rules import warning

_GROWN_IN = ("SILAC", "isotope")  # the DEQTypes of labels that cells take up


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
        return
    channels = [
        _Channel(cycle.number, chemistry.modifications[cycle.mods[0]] if cycle.mods else None, does)
        for cycle, does in zip(mix.cycles, cycle_effects(mix, chemistry), strict=True)
    ]
    if alike := list(_same_cycles(mix, channels)):
        yield from alike
    elif _is_quantitative(mix, channels):
        yield from _sites(mix, channels)
        yield from _isotopic_forms(mix, channels, chemistry)
    yield from _metabolic(mix, channels)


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
            advice = "heavy atoms are written c (13C), n (15N), o (18O) and D, not C, N, O and H"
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
                    f"has forms that differ by more than isotopes: {channel} has {extra} more "
                    f'than {light}. With its light atoms taken off, that is "'
                    f'{spelt(delta - extra, chemistry)}"'
                )
                yield _finding(mix, "mix-formulas", channel, message)
                return
    for earlier, later in itertools.pairwise(channels):
        if earlier.is_heavy and _weight(later) < _weight(earlier) and mix.deq == "M":
            message = (
                f"has the heavier form in {earlier} and the lighter in {later}, which turns the "
                "ratios upside down; number the cycles from light to heavy"
            )
            yield _finding(mix, "mix-order", earlier, message)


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
                f'applies "{part.id}", which lacks metabolic="1", so a variable modification '
                "such as acetyl-K would replace the label and weigh the same in each cycle; add it"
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
