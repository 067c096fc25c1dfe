"""`Search`: what does this site carry?"""

from __future__ import annotations

import functools
import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from modchem.assignment.catalogue import catalogue_of
from modchem.chemistry import Chemistry, Site, Terminus
from modchem.chemistry.printed_mass import NAMED_DRIFT, NOMINAL, PrintedMass
from modchem.chemistry.sites import covers, meets
from modchem.errors import Problem, warning
from modchem.ontology import load_ontology
from modchem.search.atoms import exchanged_residues, residue_formulas
from modchem.search.identify import is_common
from modchem.search.labels import Labels
from modchem.search.mods import SearchMod
from modchem.search.proforma_tags import proforma_tag
from modchem.search.specs import spread
from modchem.search.spots import Spot, spot_of
from modchem.search.stacking import displaces, doubt_on_displacing, is_beneath
from modchem.search.stated import Stacking
from modchem.search.tags import GAP, Tag, in_doubt, same_modification

_HEAVIEST = 20  # Da that labels add to a modification, or take from it

#: A modification, and the residue or terminus where a peptide's string has it.
Placed = tuple[Spot, SearchMod]


class Search:
    """The modifications that were searched together, under one configuration.

    Attributes:
        fixed: The fixed modifications, each with one site.
        variable: The variable ones.
    """

    def __init__(self, mods: Sequence[SearchMod], chemistry: Chemistry) -> None:
        self.chemistry = chemistry
        self.fixed: list[SearchMod] = []
        for mod in [mod for mod in mods if mod.fixed]:
            for site in spread(mod.sites, residue_formulas(chemistry)):
                # Files repeat a modification for each tool, rounded in different ways.
                if not _among(mod, [other for other in self.fixed if other.site == site]):
                    self.fixed.append(mod.on(site))
        self.variable = [self._checked_remainder(mod) for mod in mods if not mod.fixed]
        self._labels = Labels(self.fixed, chemistry)
        self.fixed_at = functools.lru_cache(maxsize=512)(self._fixed_at)

    def mass_beneath(self, site: Site) -> float:
        """What the fixed reagents weigh that a mass on this site may be relative to."""
        return math.fsum(mod.searched_mass for mod in self.fixed if is_beneath(mod, site))

    def _checked_remainder(self, mod: SearchMod) -> SearchMod:
        """`assign` takes -187.15 on K for acetyl less TMT, but only this search knows its TMT."""
        totals = (mod.searched_mass + self.mass_beneath(site) for site in mod.sites)
        if not mod.is_relative or any(abs(total - mod.mass) < NOMINAL for total in totals):
            return mod
        return replace(mod, tag=replace(Tag.of_mass(mod.searched_mass), label=mod.tag.label))

    def _fixed_at(self, spot: Spot) -> list[SearchMod]:
        """The fixed modifications of a residue, or of a terminus, without those beside it."""
        return [
            mod
            for mod in self.fixed
            if bool(mod.site.terminus) == spot.terminal and spot.allows(mod.site)
        ]

    def reagents_at(self, spot: Spot) -> list[SearchMod]:
        """The fixed modifications that every peptide has here, without the labels."""
        return [m for m in self.fixed_at(spot) if not m.metabolic and _is_certain(m, spot, ())]

    def variable_at(self, spot: Spot) -> list[SearchMod]:
        """The variable modifications that could be written here. One without a site always can."""
        return [mod for mod in self.variable if not mod.sites or spot.allows_any(mod.sites)]

    def on_site(self, site: Site, variable: SearchMod | None = None) -> list[SearchMod]:
        """All that one site has, with their real atoms. The `variable` one comes last.

        The site of N-terminal Q is the residue alone: a tag of any N-terminus is on another.
        """
        mods = [m for m in self.fixed if m.site.residue == site.residue and covers(m.site, site)]
        if variable:
            variable, mods = _take_place(variable.on(site), mods)
            mods.append(variable)
        return self._labels.apply(site.residue, mods)

    def real(self, mod: SearchMod, site: Site) -> SearchMod:
        """One modification, as the fixed labels of a site make it."""
        others = [other for other in self.fixed if meets(other.site, site) and other != mod]
        mod = mod.on(site)
        if not mod.fixed:
            mod, others = _take_place(mod, others)
        return self._labels.apply(site.residue, [*others, mod])[-1]

    def real_at(self, mod: SearchMod, spot: Spot) -> SearchMod:
        """The same, on whichever of its sites a peptide has it here."""
        return self.real(mod, _site_taken(mod, spot))

    def problems(self) -> list[Problem]:
        """What is in doubt about any of the modifications, on any of its sites."""
        found = []
        for mod in *self.fixed, *self.variable:
            for real in (self.real(mod, site) for site in mod.sites):
                if real.tag.problem:
                    found.append(warning(f"{real}: {real.tag.problem}"))
                elif real.formula != mod.formula and mod.declared and mod.declared.place:
                    why = f"the labels make it {real.mass:+.4f}, which its engine may not know"
                    found.append(warning(f"{real}: {why}"))
        return list(dict.fromkeys(found))

    def labelled_forms(self, mass: PrintedMass, spot: Spot) -> list[SearchMod]:
        """The modifications that weigh this only under the labels: -0.013 on 15N Asn.

        They are the common ones, if any fit. A rare one needs a precise mass.
        """
        if not self._labels.elements:
            return []
        found = []
        catalogue = catalogue_of(load_ontology())
        for meaning in catalogue.between(mass.value - _HEAVIEST, mass.value + _HEAVIEST):
            record = meaning.unimod
            if record and self._labels.may_change(record) and spot.allows_any(record.sites):
                mod = SearchMod.of(proforma_tag(record.accession, None, self.chemistry))
                real = self.real_at(mod, spot)
                if real.formula != mod.formula and mass.fits(real.mass, NAMED_DRIFT):
                    found.append(mod)
        common = [mod for mod in found if is_common(mod.tag, spot)]
        return common or (found if mass.precise else [])

    def named(self, tag: Tag, spot: Spot) -> SearchMod:
        """A modification that a peptide names. If it was declared, it stacks as it did then."""
        mod = SearchMod.of(tag)
        declared = [m for m in self.variable_at(spot) if same_modification(tag, m.tag)]
        if not declared or mod.fixed or any(other.is_relative for other in declared):
            return mod
        return replace(mod, stacking=declared[0].stacking, declared=declared[0].declared)

    def unlocalised(self, tag: Tag, letters: str) -> Tag:
        """A modification that may be on any of these residues that can have it."""
        mod = SearchMod.of(tag)
        possible = [letter for letter in letters if Site(letter) in mod.sites] or letters
        forms = [
            self._labels.apply(letter, [*self._labels_of(letter), mod.on(Site(letter))])[-1].tag
            for letter in dict.fromkeys(possible)
        ]
        if len(set(forms)) > 1:
            return in_doubt(tag, f"the mass of {tag.name} depends on the label of its residue")
        return next((form for form in forms if form.problem), forms[0])

    def _labels_of(self, letter: str) -> list[SearchMod]:
        return [mod for mod in self.fixed_at(spot_of(Site(letter))) if mod.is_label]

    def carried(
        self,
        spot: Spot,
        written: Sequence[Placed] = (),
        absent: Collection[SearchMod] = (),
        protein_ends: Collection[Terminus] = (),
    ) -> dict[Spot, tuple[Tag, ...]]:
        """What a residue carries, and each terminus beside it.

        Args:
            spot: The residue.
            written: What the peptide's string has on it, and on those termini.
            absent: Fixed modifications that the string's numbers leave no room for.
            protein_ends: Those of the peptide's termini that are known to end its protein.
        """
        places = (spot, *spot.termini)
        expected = [
            mod
            for place in places
            for mod in self.fixed_at(place)
            if _is_certain(mod, place, protein_ends)
        ]

        # 1. Each written modification may take the place of fixed ones.
        shown, fixed = [], expected
        for place, mod in written:
            site = _site_taken(mod, place)
            if mod.tag.link or not mod.tag.is_weightless:  # a note changes nothing
                mod, fixed = _take_place(mod.on(_slot(mod, place)), fixed)
            shown.append((place, self._checked_substitution(mod.on(site))))
        # MS-GF+'s K+229.163-187.152 shows the TMT that its acetyl replaces.
        for remainder in [mod for _, mod in shown if mod.is_relative]:
            shown = [
                (at, mod) for at, mod in shown if not (mod.fixed and displaces(remainder, mod))
            ]

        # 2. The other fixed ones are put on, unless they are written already.
        for place in places:
            for mod in self.fixed_at(place):
                if mod in fixed and mod not in absent and not self._is_shown(mod, place, shown):
                    index = 0 if _goes_first(mod, place, written) else len(shown)
                    shown.insert(index, (place, mod))

        # 3. Each takes its atoms from the residue as the labels leave it.
        real = self._labels.apply(spot.letter, [mod for _, mod in shown])
        # Comet's M[147] is a light methionine, which no peptide that was grown on 15N has.
        has_label = any(mod.is_label or mod.includes_label for mod in real)
        lacks_label = not has_label and any(mod.relabels and mod.formula for mod in expected)
        tags: dict[Spot, tuple[Tag, ...]] = dict.fromkeys(places, ())
        for (place, _), mod in zip(shown, real, strict=True):
            tag = _as_mass(mod.tag) if mod.is_impossible else mod.tag
            if lacks_label and not mod.fixed:
                tag = in_doubt(tag, f"this mass leaves {spot} without the label of all residues")
            tags[place] += (tag,)
        return tags

    def _is_shown(self, fixed: SearchMod, place: Spot, shown: Sequence[Placed]) -> bool:
        """Engines write pyro-Glu on its residue, and MS-GF+ writes the C-terminus's 18O there."""
        fits_side_chain = fixed.term is None or Site(place.letter) in fixed.term.sites
        on_residue_too = fixed.site.residue or not fits_side_chain
        here = [mod for at, mod in shown if at == place or (on_residue_too and not at.terminal)]
        is_nothing = fixed.tag.is_weightless
        return is_nothing or _among(fixed, here) or _among(self.real(fixed, fixed.site), here)

    def _checked_substitution(self, mod: SearchMod) -> SearchMod:
        """Arg->Cys makes a cysteine, which the search would have alkylated."""
        added, removed = exchanged_residues(mod.title)
        fixed = self.fixed_at(spot_of(Site(added))) if added and removed else []
        if reagents := [other.name for other in fixed if not other.is_label]:
            problem = f"{mod.name} makes {added}, but its fixed {reagents[0]} is not counted"
            return replace(mod, tag=in_doubt(mod.tag, problem))
        return mod


def _take_place(mod: SearchMod, fixed: Sequence[SearchMod]) -> tuple[SearchMod, list[SearchMod]]:
    """The modification, in doubt if it need not displace one, and the fixed ones that stay."""
    kept = []
    for other in fixed:
        if not displaces(mod, other):
            kept.append(other)
        elif doubt := doubt_on_displacing(mod, other):
            mod = replace(mod, tag=in_doubt(mod.tag, doubt))
    return mod, kept


def _as_mass(tag: Tag) -> Tag:
    """Its name would be read back as the labelled form, and its formula is no molecule's."""
    bare = Tag.of_mass(f"{tag.mass:.6f}")
    return replace(bare, label=tag.label, fixed=tag.fixed, problem=tag.problem)


def _site_taken(mod: SearchMod, spot: Spot) -> Site:
    """``Q[Gln->pyro-Glu]`` takes both the residue and the N-terminus, wherever it is written."""
    here = [site for site in mod.sites if spot.allows(site)]
    if here and all(site.residue and site.terminus for site in here):
        return here[0]
    if spot.terminal and exchanged_residues(mod.title)[1] == spot.letter:  # K-[Lys-loss]
        return spot.site
    return _where_written(spot)


def _slot(mod: SearchMod, spot: Spot) -> Site:
    """An engine knows only where it keeps a mass. Chemistry knows which groups are taken."""
    if mod.stacking is Stacking.BY_CHEMISTRY or mod.is_relative:
        return _site_taken(mod, spot)
    return _where_written(spot)


def _where_written(spot: Spot) -> Site:
    return Site(None, spot.ends[0]) if spot.terminal else Site(spot.letter)


def _is_certain(fixed: SearchMod, spot: Spot, protein_ends: Collection[Terminus]) -> bool:
    """A peptide's terminus may or may not be its protein's."""
    if fixed.site.terminus is None:
        return spot.letter != GAP
    return not fixed.site.terminus.is_protein or spot.ends[0] in protein_ends


def _goes_first(fixed: SearchMod, place: Spot, written: Sequence[Placed]) -> bool:
    """A reagent stands before a variable modification, and a label after it."""
    here = [mod for at, mod in written if at == place and not mod.tag.is_weightless]
    return bool(here) and not any(mod.fixed for mod in here) and not fixed.metabolic


def _among(mod: SearchMod, others: Iterable[SearchMod]) -> bool:
    return any(same_modification(mod.tag, other.tag) for other in others)
