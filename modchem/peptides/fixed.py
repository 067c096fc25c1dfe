"""Fixed modifications, put on a peptide by the configuration's rules.

A tag in the string replaces the fixed modification of its site, unless that one is metabolic.
"""

from __future__ import annotations

import itertools
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from modchem.assignment import assign, assign_formula
from modchem.chemistry import Chemistry, Formula, Modification, Site, parse_sites
from modchem.chemistry.search.forms import FormMaker
from modchem.errors import ModchemError
from modchem.peptides.declared import Option
from modchem.peptides.notations.engine_syntax import NUMBER
from modchem.peptides.notations.proforma_tags import proforma_tag
from modchem.peptides.residues import RARE_RESIDUES, plain_residue, residues_of
from modchem.peptides.spots import Spot, spot_at, spot_of
from modchem.peptides.structure import GAP, Chain, Tag
from modchem.peptides.tags import assigned_tag, formula_tag
from modchem.peptides.verdicts import common_sites_of, tag_for_mass


class Fixed(NamedTuple):
    site: Site
    tag: Tag
    metabolic: bool = False

    @property
    def is_certain(self) -> bool:
        """False at a protein's terminus, which a peptide's may or may not be."""
        return not (self.site.terminus and self.site.terminus.is_protein)


class FixedModifications:
    """The caller's `specs` overrule what the search `declared` for the same site."""

    def __init__(self, specs: Sequence[str], declared: Iterable[Option], chemistry: Chemistry):
        self._chemistry = chemistry
        ids = dict.fromkeys(spec for spec in specs if spec in chemistry.modifications)
        search = FormMaker([_fixable(chemistry.modifications[key]) for key in ids], chemistry)
        self._relabelled = dict(_following_the_label(search))
        labelled = [r for spec in specs if spec not in ids for r in _labelled(spec, chemistry)]
        chosen = [*_configured(search), *map(self._relabel_rule, labelled)]
        _refuse_clashes(chosen, _could_meet)
        taken = {rule.site for rule in chosen if not rule.metabolic}
        own = [Fixed(site, o.tag) for o in declared for site in o.sites if site not in taken]
        _refuse_clashes(own, operator.eq)  # engines add a protein's terminus to a peptide's
        self.rules = [*chosen, *map(self._relabel_rule, own)]
        self._on_residues = {
            letter: found
            for letter in _letters(chemistry)
            if (found := self.at(Spot(letter, False, ())))
        }
        self._on_termini = [rule for rule in self.rules if rule.site.terminus]

    @property
    def options(self) -> list[Option]:
        """What a string might spell out: the fixed modifications, and the relabelled ones."""
        own = [Option(rule.tag, rule.tag.mass, (rule.site,)) for rule in self.rules]
        return own + list(self._relabelled.values())

    def at(self, spot: Spot) -> list[Fixed]:
        """The rules for a residue, or for a terminus."""
        rules = (rule for rule in self.rules if bool(rule.site.terminus) == spot.terminal)
        fitting = (rule for rule in rules if spot.allows(rule.site) and spot.letter != GAP)
        return _distinct(fitting)

    def chain(
        self, letters: str, tags: dict[int, list[Tag]], before: str | None, after: str | None
    ) -> Chain:
        """The chain with `tags` and the fixed modifications. An empty list keeps a site bare."""
        end = len(letters) + 1
        if self._relabelled:
            for position, own in tags.items():
                own[:] = [self._relabel(tag, spot_at(letters, position)) for tag in own]
        if self._on_termini:
            self._fix_terminus(letters, tags, 0, before == "-")
            self._fix_terminus(letters, tags, end, after == "-")
        if self._on_residues:
            for terminus, beside in (0, 1), (end, end - 1):
                if any(_is_whole_residue(t, letters[beside - 1]) for t in tags.get(terminus, ())):
                    tags.setdefault(beside, [])
            for position, letter in enumerate(letters, 1):
                if letter in self._on_residues:
                    _fix(tags, position, self._on_residues[letter])
        residues = residues_of(letters, tags, self._chemistry)
        return Chain(residues, tuple(tags.get(0, ())), tuple(tags.get(end, ())))

    def _relabel(self, tag: Tag, spot: Spot) -> Tag:
        option = self._relabelled.get(tag.formula) if tag.formula and not tag.link else None
        return option.tag if option and option.fits(spot) and not tag.fixed else tag

    def _relabel_rule(self, rule: Fixed) -> Fixed:
        tag = self._relabel(replace(rule.tag, fixed=False), spot_of(rule.site))
        return rule._replace(tag=replace(tag, fixed=True))

    def _fix_terminus(
        self, letters: str, tags: dict[int, list[Tag]], position: int, ends_protein: bool
    ) -> None:
        spot = spot_at(letters, position)
        beside = tags.get(max(1, position - 1), ())
        rules = [
            rule
            for rule in self._on_termini
            if spot.allows(rule.site)
            and (ends_protein or rule.is_certain)
            # Engines write a terminus that needs a residue, such as pyro-Glu, on that residue.
            and not (rule.site.residue and _among(rule.tag, beside))
        ]
        _fix(tags, position, _distinct(rules))


def _letters(chemistry: Chemistry) -> list[str]:
    return sorted({*chemistry.amino_acids, *RARE_RESIDUES})


def _fixable(mod: Modification) -> Modification:
    if mod.type == "variable":
        raise ModchemError(
            f'the configuration has "{mod.id}" as a variable modification only; '
            f"to fix it anyway, give its site, as in {mod.id}@{mod.sites[0].site}"
        )
    if mod.cycles:
        ids = ", ".join(name for cycle in mod.cycles for name in cycle.mods)
        raise ModchemError(f'"{mod.id}" is cyclic; choose the modification of one cycle: {ids}')
    return mod


def _configured(search: FormMaker) -> Iterator[Fixed]:
    chemistry, label = search.chemistry, search.relabelling
    swap = label.swap if label else None
    deltas = []
    for mod, entry in search.applied:
        if delta := entry.formula:
            follows = swap if mod.use_metabolic_isotope else None
            deltas.append((mod, entry.site, delta.relabel(*follows) if follows else delta))
    if label and swap:
        for letter in _letters(chemistry):
            bare = plain_residue(letter, chemistry).bare
            deltas.append((label, Site(letter), bare.relabel(*swap) - bare))
    for mod, site, delta in deltas:
        if delta:
            tag = configured_tag(mod, delta, site, chemistry)
            yield Fixed(site, replace(tag, fixed=True), mod.metabolic or mod is label)


def _following_the_label(search: FormMaker) -> Iterator[tuple[Formula, Option]]:
    """Under a label such as N-15, what the useMetabolicIsotope modifications become."""
    swap = search.relabelling and search.relabelling.swap
    if not swap:
        return
    for mod in search.chemistry.modifications.values():
        for entry in mod.sites if mod.use_metabolic_isotope else ():
            if (light := entry.formula) and (heavy := light.relabel(*swap)) != light:
                tag = formula_tag(heavy, search.chemistry, mod.name)
                yield light, Option(tag, tag.mass, tuple(entry.site for entry in mod.sites))


def _is_whole_residue(tag: Tag, letter: str) -> bool:
    """Pyro-carbamidomethyl may be written on the terminus, yet holds its cysteine's reagent."""
    sites = common_sites_of(tag)
    return tag.mass > 0 and any(site.terminus and site.residue == letter for site in sites)


def _distinct(rules: Iterable[Fixed]) -> list[Fixed]:
    """One modification that is fixed twice over is put on once."""
    kept: list[Fixed] = []
    for rule in rules:
        if not _among(rule.tag, (other.tag for other in kept)):
            kept.append(rule)
    return kept


def _among(tag: Tag, others: Iterable[Tag]) -> bool:
    return any(same_modification(tag, other) for other in others)


def same_modification(one: Tag, other: Tag) -> bool:
    if one.formula is not None and other.formula is not None:
        return one.formula == other.formula
    return abs(one.mass - other.mass) < 0.01


def _fix(tags: dict[int, list[Tag]], position: int, rules: Sequence[Fixed]) -> None:
    own = tags.get(position)
    free = own is None or (bool(own) and all(tag.is_weightless and not tag.link for tag in own))
    added = [r.tag for r in rules if free or (r.metabolic and not _among(r.tag, own or ()))]
    if added:
        tags[position] = [*(own or ()), *added]


def configured_tag(mod: Modification, formula: Formula, site: Site, chemistry: Chemistry) -> Tag:
    names = tuple(filter(None, (mod.id, mod.name, mod.abbrev)))
    verdict = assign_formula(formula, (site,), names, chemistry=chemistry)
    return replace(formula_tag(formula, chemistry, mod.name, verdict), label=mod.id)


def _labelled(spec: str, chemistry: Chemistry) -> list[Fixed]:
    """``Acetyl@K``, ``42.010565@N-term``, or a label that holds its sites: ``Acetyl (K)``."""
    what, at, where = map(str.strip, spec.rpartition("@"))
    try:
        sites = parse_sites(where) if at else assign(spec, chemistry=chemistry).sites
        if not sites or (at and not what):
            raise ModchemError("give a modification and its sites, as in TMT6plex@K,N-term")
        return [Fixed(site, _fixed_tag(what or spec, site, chemistry)) for site in sites]
    except ModchemError as error:
        raise ModchemError(f'fixed modification "{spec[:80]}": {error.message}') from None


def _fixed_tag(what: str, site: Site, chemistry: Chemistry) -> Tag:
    if NUMBER.fullmatch(what):
        tag = tag_for_mass(what, spot_of(site), chemistry)
    else:
        verdict = assign(what, residues=site, chemistry=chemistry)
        tag = assigned_tag(verdict, chemistry) or proforma_tag(what, site, chemistry)
    if tag.link:
        raise ModchemError("a fixed modification cannot be in a cross-link or group")
    return replace(tag, label=what, fixed=True)


def _could_meet(one: Site, other: Site) -> bool:
    """A terminus and the residue beside it are two places."""
    ends = {site.terminus and site.terminus.is_n for site in (one, other)}
    return len(ends) == 1 and (one.residue == other.residue or None in (one.residue, other.residue))


def _refuse_clashes(rules: Sequence[Fixed], meet: Callable[[Site, Site], bool]) -> None:
    distinct = {(rule.site, rule.tag, rule.metabolic): rule for rule in rules}
    for one, other in itertools.combinations(distinct.values(), 2):
        rivals = one.metabolic == other.metabolic and meet(one.site, other.site)
        if rivals and not same_modification(one.tag, other.tag):
            raise ModchemError(
                f"two fixed modifications on {other.site}: {one.tag.name} and {other.tag.name}; "
                "keep one"
            )
