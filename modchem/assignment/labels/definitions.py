"""The modifications that a configuration defines, as names that a label may use."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property, lru_cache

from modchem.assignment.labels.names import name_key
from modchem.assignment.labels.reader import read_label
from modchem.assignment.labels.vocabulary import Vocabulary
from modchem.assignment.meaning import Meanings, ModMeaning
from modchem.chemistry import Chemistry, Formula, Modification, Site, default_chemistry
from modchem.chemistry.snapshot import standard_names
from modchem.ontology import Ontology


class ConfiguredVocabulary(Vocabulary):
    """The ontologies' names, with the id, name and abbreviation of each ``<mod>``."""

    def find(self, name: str) -> Meanings:
        """A laboratory's own definition comes first; the bundled file's only fills gaps."""
        established = self.names.established(name)
        if established and self._laboratory is None:
            return established
        if not (defined := self._defined(name)):
            return established or self.names.descriptive(name)
        formulas = {meaning.formula for meaning in defined}
        # The definition called Acetyl must not put every engine's Acetyl on its own sites.
        titled = any(name_key(meaning.name) == name_key(name) for meaning in established)
        if titled and formulas & {meaning.formula for meaning in established}:
            return tuple(replace(m, reserve=m.formula not in formulas) for m in established)
        others = (meaning for meaning in established if meaning.formula not in formulas)
        return (*defined, *(replace(meaning, reserve=True) for meaning in others))

    def _defined(self, name: str) -> Meanings:
        if self._laboratory is None and name_key(name) not in _bundled_keys():
            return ()  # without resolving the bundled file, which would double the start-up
        exact = self.chemistry.modifications.get(name)
        mods = [exact] if exact else self._by_key.get(name_key(name), [])
        return tuple(meaning for mod in mods for meaning in self._meanings(mod))

    @cached_property
    def _by_key(self) -> dict[str, list[Modification]]:
        found = defaultdict(list)
        for mod in self.chemistry.modifications.values():
            for key in {name_key(name) for name in _names(mod)} - {""}:
                found[key].append(mod)
        return dict(found)

    def _meanings(self, mod: Modification) -> Iterable[ModMeaning]:
        """One for each delta that the definition has, through its cycles too."""
        known = self.chemistry.modifications
        members = [known[i] for cycle in mod.cycles for i in cycle.mods if i in known]
        for member in members or [mod]:
            deltas = self._deltas(member)
            for formula, sites in deltas.items():
                only = tuple(sites) if len(deltas) > 1 else ()
                bare = ModMeaning(member.name, formula, only=only, usual=tuple(sites), bare=True)
                yield by_hints(bare, _names(member), self.ontology)

    def _deltas(self, mod: Modification) -> dict[Formula, list[Site]]:
        pairs = [(entry.formula, entry.site) for entry in mod.sites]
        if mod.swap:
            residues = [aa for aa in self.chemistry.amino_acids.values() if aa.symbol.isupper()]
            pairs = [(a.formula.relabel(*mod.swap) - a.formula, Site(a.symbol)) for a in residues]
        found: dict[Formula, list[Site]] = {}
        for formula, site in pairs:
            if formula is not None:
                found.setdefault(formula, []).extend([site] if site != Site() else [])
        return found

    def own_meanings(self, low: float, high: float) -> Meanings:
        return tuple(m for m in self._novel if low <= m.formula.mono_mass <= high)

    @cached_property
    def _novel(self) -> Meanings:
        mods = self._laboratory.modifications.values() if self._laboratory else ()
        return tuple(
            ModMeaning(mod.name, formula, usual=tuple(sites))
            for mod in mods
            for formula, sites in self._deltas(mod).items()
            if formula and not any(entry.ref for entry in mod.sites)
            if not self.catalogue.composed_of(formula)
        )


def by_hints(bare: ModMeaning, hints: Iterable[str], ontology: Ontology) -> ModMeaning:
    """A composition as the record that one of its names points to, if they agree on one."""
    # Without the configuration, or a definition's names would lead back to the definition.
    plain = Vocabulary(ontology, None)
    meanings = (m for hint in hints for m in read_label(hint, plain).meanings)
    fitting = [m for m in meanings if m.formula == bare.formula and m.allows(bare.usual)]
    found = {m.unimod or m.term or m.name: m for m in reversed(fitting) if not m.bare}
    if len(found) != 1:
        return bare
    (named,) = found.values()
    return replace(named, only=bare.only, usual=bare.usual, reserve=False, weak=False)


@lru_cache(maxsize=1)
def _bundled_keys() -> frozenset[str]:
    return frozenset(map(name_key, standard_names()))


def _names(mod: Modification) -> list[str]:
    return [name for name in (mod.id, mod.name, mod.abbrev) if name]


@lru_cache(maxsize=8)
def vocabulary_of(ontology: Ontology, chemistry: Chemistry | None) -> Vocabulary:
    """The one vocabulary for this index and configuration; None is the bundled configuration."""
    if chemistry is not None and chemistry is default_chemistry():
        chemistry = None
    return ConfiguredVocabulary(ontology, chemistry)
