"""What a number in a peptide's string is made of: one modification, or the sum of a few."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from modchem.chemistry import Site
from modchem.chemistry.printed_mass import NAMED_DRIFT, PrintedMass, printed
from modchem.search.identify import could_be_common, is_common, tag_for_mass, tag_for_name
from modchem.search.mods import SearchMod
from modchem.search.search import Search
from modchem.search.spots import Spot
from modchem.search.stacking import is_beneath
from modchem.search.stated import Stacking
from modchem.search.tables import fact
from modchem.search.tags import Tag, in_doubt

Mods = Sequence[SearchMod]


@dataclass(frozen=True, eq=False)
class Conventions:
    """What an engine means by the tags that it writes."""

    stacking: Stacking = Stacking.BY_CHEMISTRY
    shows_fixed: bool = True  # it writes its fixed modifications, as it does the others
    termini_on_residues: bool = False  # a terminus's tag is written on the nearest residue
    rounds: bool = False  # masses are rounded from its own table, and never cut short

    def moves_tags_at(self, spot: Spot) -> bool:
        """Whether a tag on this residue may be meant for the terminus beside it."""
        return self.termini_on_residues and bool(spot.termini)

    def stack(self, mods: Mods, *, as_mass: bool = False) -> list[SearchMod]:
        """The modifications under this engine's rule, where that has more to say than theirs."""
        if self.stacking is Stacking.ADDS and not as_mass:  # K(Acetyl) names all that K has
            return list(mods)
        if self.stacking is Stacking.BY_CHEMISTRY and not self.termini_on_residues:
            return list(mods)
        return [mod if mod.fixed else replace(mod, stacking=self.stacking) for mod in mods]


class TagContent(NamedTuple):
    """What one tag holds. Skyline's ``M[+58.0]`` has two `mods`, acetyl and oxidation."""

    mods: Mods
    absent: Mods = ()  # fixed modifications that the site has only if they are among `mods`


def is_expected(mods: Mods, spot: Spot) -> bool:
    """Whether each is the search's own, or is commonly searched here."""
    return all(mod.fixed or mod.declared or is_common(mod.tag, spot) for mod in mods)


def are_resolved(mods: Mods) -> bool:
    return all(mod.tag.resolved for mod in mods)


@dataclass(frozen=True)
class NumberReader:
    """Reads the numbers that an `engine` wrote on one `spot` of a peptide."""

    search: Search
    engine: Conventions
    spot: Spot

    def delta(self, mass: PrintedMass, *, alone: bool) -> TagContent:
        """A mass to add. `alone` says that its site has no other tag."""
        engine, fixed = self.engine, self._includable()
        mods = self._searched(mass, fixed)
        if not mods:
            mass = mass.rounded() if engine.rounds else mass
            mods = self._unsearched(mass, fixed if engine.shows_fixed else [], alone=alone)
        if engine.stacking is not Stacking.ADDS:
            return self._with_terminus(TagContent(engine.stack(mods)))
        if any(mod.fixed and not mod.is_label for mod in mods):  # C[57.0215] shows its reagent
            return TagContent(mods)

        reagents = self.search.reagents_at(self.spot)
        if reagents and alone and not any(mod.declared or mod.fixed for mod in mods):
            whole = self.identified(mass.less(-sum(mod.mass for mod in reagents)))
            if is_common(whole.tag, self.spot):
                if all(is_common(mod.tag, self.spot) and not mod.is_label for mod in mods):
                    return TagContent(engine.stack(mods, as_mass=True))  # methyl on propionyl
                return TagContent(engine.stack([whole], as_mass=True), reagents)  # K[-187.15]
        # Comet hides its fixed TMT, so its K[42.0106] weighs 271.
        return TagContent(engine.stack(mods, as_mass=not engine.shows_fixed))

    def total(self, shift: PrintedMass) -> TagContent:
        """All that a site has gained: on Lys8, ``K[250]`` is GG and Lys8, ``K[242]`` GG alone."""
        fixed = self.search.fixed_at(self.spot)
        labels = [mod for mod in fixed if mod.metabolic]
        label_mass = sum(self.search.real(mod, mod.site).mass for mod in labels)
        mods, absent = self._gained(shift.less(label_mass)), [m for m in fixed if m not in labels]
        relabelled = any(mod.is_label for mod in mods) and not all(m.relabels for m in labels)
        if labels and (relabelled or not is_expected(mods, self.spot)):
            unlabelled = self._gained(shift)
            if is_expected(unlabelled, self.spot):
                mods, absent = unlabelled, fixed
        # The number speaks for this site alone, so pyro-Glu leaves a terminus's TMT where it is.
        mods = [replace(mod, stacking=Stacking.UNLESS_METABOLIC) for mod in mods]
        return self._with_terminus(TagContent(mods, absent))

    def _gained(self, mass: PrintedMass) -> Mods:
        reagents = [mod for mod in self._includable() if not mod.metabolic]
        if mass.fits(0, NAMED_DRIFT):
            return self._nothing(mass)
        if searched := self._searched(mass, reagents):
            return searched
        if not self.engine.shows_fixed:  # then nothing suggests that it holds the terminus's
            reagents = [mod for mod in reagents if mod in self.search.fixed_at(self.spot)]
        return self._unsearched(mass, reagents)

    def _nothing(self, mass: PrintedMass) -> Mods:
        """Under N-15, ``N[116]`` is the plain residue and the deamidated one alike."""
        mods = self._searched(mass, [])
        if not self.engine.shows_fixed:  # it brackets only what has a variable modification
            mods = mods or self.search.labelled_forms(mass, self.spot)
            if len(mods) == 1:
                return mods
        if not mods:
            return []
        problem = f"this rounded mass fits the residue both with and without {mods[0].name}"
        return [SearchMod.of(in_doubt(Tag.of_mass(0), problem))]

    def _includable(self) -> list[SearchMod]:
        """The fixed modifications that a number here may include, the terminus's first."""
        beside = [mod for end in self.spot.termini[:1] for mod in self.search.fixed_at(end)]
        shown_here = [mod for mod in beside if self.engine.termini_on_residues or mod.site.residue]
        return [*shown_here, *self.search.fixed_at(self.spot)]

    def _with_terminus(self, content: TagContent) -> TagContent:
        """Skyline's ``K[+271.2]`` is all that the first K and the N-terminus carry."""
        if not (self.engine.shows_fixed and self.engine.moves_tags_at(self.spot)):
            return content
        if len(content.mods) <= 1 and are_resolved(content.mods):
            return content
        reagents = self.search.reagents_at(self.spot) + self.search.reagents_at(self.spot.terminus)
        return TagContent(content.mods, [*content.absent, *reagents])

    # What the search declares comes first.

    def _searched(self, mass: PrintedMass, fixed: Mods) -> Mods:
        """The fewest of the search's own modifications that make up a mass, if any do."""
        sums = [
            [*some_fixed, *variable]
            for some_fixed in _subsets(fixed)
            for variable in self._variable_sets()
            if self._is_possible(some_fixed, variable)
        ]
        fitting = [mods for mods in sums if mods and self._weigh(mods, mass)]
        if not fitting:
            return []
        if self.engine.shows_fixed and self._includes_terminus(fixed):
            # The number holds the terminus's fixed modification, or what took its place.
            at_end = {_composition(m) for m in fitting if any(s.terminus for s in _sites(m))}
            fitting = [mods for mods in fitting if _composition(mods) in at_end] or fitting
        fewest = min(map(len, fitting))
        fitting = [mods for mods in fitting if len(mods) == fewest]
        if len(set(map(_composition, fitting))) > 1:  # +42.0, where both acetyl and trimethyl were
            return [SearchMod.of(Tag.of_mass(mass.text))]
        if fewest > 1:  # TMT and acetyl on a first K are one on each amine, not both on one
            return max(fitting, key=lambda mods: len(set(map(_is_terminal, mods))))
        return [fitting[0][0].on(*_sites([mod for (mod,) in fitting]))]

    def _variable_sets(self) -> Iterator[Mods]:
        """None, one, or at an end of the peptide one for the terminus and one for the residue."""
        fitting = self.search.variable_at(self.spot)
        yield ()
        yield from zip(fitting)
        for first, second in itertools.product(fitting, repeat=2) if self.spot.ends else ():
            at_end = [site for site in first.sites if site.terminus]
            beside = [site for site in second.sites if site.residue]
            if self.spot.allows_any(at_end) and self.spot.allows_any(beside):
                yield first.on(*at_end), second.on(*beside)

    def _is_possible(self, fixed: Mods, variable: Mods) -> bool:
        """Acetyl that was searched as -187.15 on TMT is never on top of that TMT."""
        relative = _sites([mod for mod in variable if mod.is_relative])
        return not any(is_beneath(other, site) for site in relative for other in fixed)

    def _weigh(self, mods: Mods, mass: PrintedMass) -> bool:
        """Whether they add up to `mass`, exactly or with the numbers that the search was given."""
        real = [self.search.real_at(mod, self.spot) for mod in mods]
        sums = sum(mod.mass for mod in real), sum(mod.searched_mass for mod in real)
        return any(mass.fits(total, NAMED_DRIFT) for total in sums)

    def _includes_terminus(self, fixed: Mods) -> bool:
        return not self.spot.terminal and any(mod.site.terminus for mod in fixed)

    # Then comes what is commonly searched, and last whatever has the mass.

    def identified(self, mass: PrintedMass, spot: Spot | None = None) -> SearchMod:
        """The one modification that has this mass, with or without the labels of its site."""
        spot = spot or self.spot
        labelled = self.search.labelled_forms(mass, spot)
        plain = SearchMod.of(tag_for_mass(mass, spot, self.search.chemistry), by_mass=True)
        if not labelled:
            return plain
        # A record of the plain mass is a rival, unless it is the rarer one or a guessed sum.
        is_rival = is_common(plain.tag, spot) or (
            plain.term and not is_common(labelled[0].tag, spot)
        )
        rivals = [*labelled, plain] if is_rival else labelled
        return (
            labelled[0] if len(_composition(rivals)) == 1 else SearchMod.of(Tag.of_mass(mass.text))
        )

    def _unsearched(self, mass: PrintedMass, fixed: Mods, *, alone: bool = True) -> Mods:
        """One common modification, else a common one on top of others, else a rare one."""
        spot, whole = self.spot, self.identified(mass)
        # With fixed dimethyl on the N-terminus, Skyline's K[+70.0] is that and acetyl, not butyryl.
        lacks_terminus = self._includes_terminus(fixed) and not is_common(whole.tag, spot.terminus)
        if is_common(whole.tag, spot) and not lacks_terminus:
            return [whole]
        if on_fixed := self._on_top_of(filter(None, _subsets(fixed)), mass):
            return on_fixed
        # A residue always has its labels, so its only number holds them, even beside a rare one.
        if alone and (labels := [mod for mod in fixed if mod.is_label]):
            rest = self.identified(mass.less(sum(mod.mass for mod in labels)))
            if rest.tag.resolved and not (rest.by_mass and whole.tag.resolved):
                return [*labels, rest]
        if whole.tag.resolved or could_be_common(whole.tag, spot):
            return [whole]
        return self._on_top_of(zip(self._usual_on_terminus(mass)), mass) or [whole]

    def _on_top_of(self, choices: Iterable[Mods], mass: PrintedMass) -> Mods:
        """The fullest of the `choices` that leaves a common modification, if only one does."""
        sums = []
        for under in choices:
            left = mass.less(sum(mod.mass for mod in under))
            rest = self.identified(left)
            if is_common(rest.tag, self.spot):
                sums.append([*under, rest])
            elif under[0].fixed and could_be_common(rest.tag, self.spot):
                sums.append([*under, self._on_second_amine(under[0], left) or rest])
        fullest = [mods for mods in sums if len(mods) == max(map(len, sums))]
        return fullest[0] if len(set(map(_composition, fullest))) == 1 else []

    @property
    def _has_two_amines(self) -> bool:
        is_first = any(end.is_n for end in self.spot.ends)
        return is_first and self.spot.letter in fact("side chains with an amine")

    def _on_second_amine(self, fixed: SearchMod, mass: PrintedMass) -> SearchMod | None:
        """Beside the label of one amine of a first K, the other has it too, or else acetyl."""
        if fixed.is_label or not self._has_two_amines:
            return None
        options = self.identified(printed(fixed.mass_text)), self._usual(self.spot)
        return next((mod for mod in options if mass.fits(mod.mass, NAMED_DRIFT)), None)

    def _usual_on_terminus(self, mass: PrintedMass) -> Mods:
        """What a first residue's number often includes: acetyl, or on K the same label again."""
        if not (self.engine.moves_tags_at(self.spot) and self.spot.ends[0].is_n):
            return []
        terminus = self.spot.terminus
        found = [self._usual(terminus)]
        half = self.identified(mass.halved(), terminus)
        if self._has_two_amines and is_common(half.tag, terminus):
            found.append(half)
        return [mod.on(Site(None, terminus.ends[0])) for mod in found]

    def _usual(self, spot: Spot) -> SearchMod:
        name = fact("usual on the N-terminus")
        return SearchMod.of(tag_for_name(name, spot, self.search.chemistry))


def _subsets(fixed: Mods) -> Iterator[Mods]:
    """Each choice among them, starting with none. One that is fixed twice over counts once."""
    distinct = list({(mod.tag, _is_terminal(mod)): mod for mod in fixed}.values())
    for count in range(len(distinct) + 1):
        yield from itertools.combinations(distinct, count)


def _sites(mods: Mods) -> list[Site]:
    return [site for mod in mods for site in mod.sites]


def _is_terminal(mod: SearchMod) -> bool:
    return all(site.terminus for site in mod.sites)


def _composition(mods: Mods) -> frozenset[object]:
    return frozenset(mod.formula or round(mod.mass, 3) for mod in mods)
