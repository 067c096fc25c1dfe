"""Fixed modifications, put on a peptide by the configuration's rules.

A tag in the string replaces the fixed modification of its site, unless that one is metabolic.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from modchem.assignment import assign, assign_formula
from modchem.chemistry import Chemistry, Formula, Modification, Site, parse_sites
from modchem.errors import ModchemError
from modchem.peptides.declared import Option
from modchem.peptides.notation import NUMBER
from modchem.peptides.proforma_tags import proforma_tag
from modchem.peptides.residues import RARE_RESIDUES, plain_residue, residues_of
from modchem.peptides.spots import Spot, spot_at, spot_of
from modchem.peptides.structure import GAP, Chain, Tag
from modchem.peptides.tags import assigned_tag, formula_tag
from modchem.peptides.verdicts import tag_for_mass


class Fixed(NamedTuple):
    site: Site
    tag: Tag
    metabolic: bool = False
    declared: bool = False  # by the search itself, not by the caller

    @property
    def is_certain(self) -> bool:
        """False at a protein's terminus, which a peptide's may or may not be."""
        return not (self.site.terminus and self.site.terminus.is_protein)


class FixedModifications:
    def __init__(self, specs: Iterable[str], declared: Iterable[Option], chemistry: Chemistry):
        self._chemistry = chemistry
        self._swaps: list[tuple[str, str]] = []
        rules = [rule for spec in specs for rule in self._read(spec)]
        taken = {rule.site for rule in rules if not rule.metabolic}
        for option in declared:
            sites = [site for site in option.sites if site not in taken]
            rules += [Fixed(site, option.tag, declared=True) for site in sites]
        self.rules = _without_clashes(rules)
        self._on_residues = {
            letter: found
            for letter in self._letters()
            if (found := self.at(Spot(letter, False, ())))
        }
        self._on_termini = [rule for rule in self.rules if rule.site.terminus]
        self._relabelled = dict(self._following_swaps())

    def _letters(self) -> set[str]:
        return {*self._chemistry.amino_acids, *RARE_RESIDUES}

    def _read(self, spec: str) -> list[Fixed]:
        if not isinstance(spec, str):
            raise ModchemError(f"a fixed modification is text such as Acetyl@K, not {spec!r}")
        if spec.strip() in self._chemistry.modifications:
            return list(self._configured(self._chemistry.modifications[spec.strip()]))
        try:
            return _labelled(spec.strip(), self._chemistry)
        except ModchemError as error:
            raise ModchemError(f'fixed modification "{spec[:80]}": {error.message}') from None

    def _configured(self, mod: Modification) -> Iterator[Fixed]:
        if mod.type == "variable":
            raise ModchemError(
                f'the configuration has "{mod.id}" as a variable modification only; '
                f"to fix it anyway, give its site, as in {mod.id}@{mod.sites[0].site}"
            )
        if mod.cycles:
            ids = ", ".join(name for cycle in mod.cycles for name in cycle.mods)
            raise ModchemError(f'"{mod.id}" is cyclic; choose the modification of one cycle: {ids}')
        self._swaps += [mod.swap] if mod.swap else []
        for site, formula in self._deltas(mod):
            tag = configured_tag(mod, formula, site, self._chemistry)
            yield Fixed(site, replace(tag, fixed=True), mod.metabolic or bool(mod.swap))

    def _deltas(self, mod: Modification) -> Iterator[tuple[Site, Formula]]:
        if mod.swap is None:
            yield from ((entry.site, entry.formula) for entry in mod.sites if entry.formula)
            return
        named = {entry.site.residue for entry in mod.sites}
        for letter in sorted(self._letters()):
            bare = plain_residue(letter, self._chemistry).bare
            if named & {None, letter} and (delta := bare.relabel(*mod.swap) - bare):
                yield Site(letter), delta

    def _following_swaps(self) -> Iterator[tuple[Formula, Option]]:
        """In a metabolic label's presence, what useMetabolicIsotope modifications become."""
        for mod in self._chemistry.modifications.values() if self._swaps else ():
            for entry in mod.sites if mod.use_metabolic_isotope else ():
                heavy = light = entry.formula or self._chemistry.formula("")
                for swap in self._swaps:
                    heavy = heavy.relabel(*swap)
                if heavy != light:
                    tag = formula_tag(heavy, self._chemistry, mod.name)
                    yield light, Option(tag, tag.mass, tuple(entry.site for entry in mod.sites))

    @property
    def options(self) -> list[Option]:
        """What a string might spell out: the fixed modifications, and the relabelled ones."""
        own = [Option(rule.tag, rule.tag.mass, (rule.site,)) for rule in self.rules]
        return own + list(self._relabelled.values())

    def at(self, spot: Spot) -> list[Fixed]:
        """The rules for a residue, or for a terminus."""
        rules = (rule for rule in self.rules if bool(rule.site.terminus) == spot.terminal)
        return [rule for rule in rules if spot.allows(rule.site) and spot.letter != GAP]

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
            for position, letter in enumerate(letters, 1):
                if letter in self._on_residues:
                    _fix(tags, position, self._on_residues[letter])
        residues = residues_of(letters, tags, self._chemistry)
        return Chain(residues, tuple(tags.get(0, ())), tuple(tags.get(end, ())))

    def _relabel(self, tag: Tag, spot: Spot) -> Tag:
        option = self._relabelled.get(tag.formula) if tag.formula and not tag.link else None
        return option.tag if option and option.fits(spot) and not tag.fixed else tag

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
        _fix(tags, position, rules)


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
    what, at, where = spec.rpartition("@")
    if not at:
        what, sites = spec, assign(spec, chemistry=chemistry).sites
    else:
        what, sites = what.strip(), parse_sites(where)
    if not sites or not what:
        raise ModchemError("give a modification and its sites, as in TMT6plex@K,N-term")
    return [Fixed(site, _fixed_tag(what, site, chemistry)) for site in sites]


def _fixed_tag(what: str, site: Site, chemistry: Chemistry) -> Tag:
    if NUMBER.fullmatch(what):
        tag = tag_for_mass(what, spot_of(site), chemistry)
    else:
        verdict = assign(what, residues=site, chemistry=chemistry)
        tag = assigned_tag(verdict, chemistry) or proforma_tag(what, site, chemistry)
    if tag.link:
        raise ModchemError("a fixed modification cannot be in a cross-link or group")
    return replace(tag, label=what, fixed=True)


def _without_clashes(rules: Iterable[Fixed]) -> list[Fixed]:
    kept: dict[tuple[Site, bool], Fixed] = {}
    for rule in rules:
        first = kept.setdefault((rule.site, rule.metabolic), rule)
        if not same_modification(first.tag, rule.tag):
            raise ModchemError(
                f"two fixed modifications on {rule.site}: {first.tag.name} and {rule.tag.name}; "
                "keep one"
            )
    return list(kept.values())
