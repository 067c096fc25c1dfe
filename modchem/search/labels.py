"""What isotope labels make of a modification: it takes atoms from the residue as that really is."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from modchem.assignment import Assignment, Status
from modchem.chemistry import Chemistry, Formula, Site
from modchem.chemistry.residue_names import STANDARD_RESIDUES
from modchem.chemistry.sites import meets, same_end
from modchem.files.rows import values
from modchem.ontology import Term
from modchem.search.atoms import (
    CELL,
    REAGENT,
    UNKNOWN,
    exchanged_residues,
    heavy_isotopes,
    is_isotope_label,
    maker_of,
    replaces_hydrogen,
    residue_formulas,
    taken_from,
)
from modchem.search.mods import SearchMod
from modchem.search.spots import terminal_group
from modchem.search.tables import fact
from modchem.search.tags import LINK, Tag, formula_tag, in_doubt, with_link


class _UnknownIsotopes(Exception):
    """The message says which atoms of a modification may be light or heavy."""


class Labels:
    """The `fixed` modifications of a search, as far as they label its residues."""

    def __init__(self, fixed: Sequence[SearchMod], chemistry: Chemistry) -> None:
        self._chemistry = chemistry
        self._bare = residue_formulas(chemistry)
        #: Each residue as the cells made it.
        self._grown = dict(self._bare)
        labels = [mod for mod in fixed if mod.is_label]
        #: The elements that some label makes heavy.
        self.elements = {atom for atom, n in _total(labels).composition.items() if n < 0}
        #: The isotope of each element that is labelled throughout, as by N-15.
        self._medium: dict[str, str] = {}
        names = {f"{mod.title}@{mod.site}" for mod in labels}
        self._has_heavy_methyl = not names.isdisjoint(values(fact("heavy methyl donors")))
        for site in {mod.site for mod in labels}:
            if site.residue and site.residue in self._bare and not site.terminus:
                here = [mod for mod in labels if mod.site == site]
                self._grown[site.residue] += _total(self.apply(site.residue, here))
        for element in self.elements:
            # Most residues are enough: a file may give one of them a mass that is not understood.
            grown = [self._grown[letter] for letter in STANDARD_RESIDUES]
            heavy = [residue for residue in grown if element not in residue.composition]
            isotopes = [one for residue in heavy for one in heavy_isotopes(residue, element)]
            if len(isotopes) > len(grown) / 2:
                self._medium[element] = isotopes[0]

    def may_change(self, record: Term) -> bool:
        """Whether a modification has atoms that these labels could make heavy, on some site."""
        formula = record.formula or Formula()
        if is_isotope_label(formula):
            return False
        loses = {atom for atom, count in formula.composition.items() if count < 0}
        if loses & self.elements or not self._medium.keys().isdisjoint(formula.composition):
            return True
        return any(exchanged_residues(record.name))

    def apply(self, letter: str | None, mods: Sequence[SearchMod]) -> list[SearchMod]:
        """All that a residue and the termini beside it carry, each with its real atoms.

        Each of `mods` has one site, and the residue's labels are among them. Without a `letter`,
        the residue may be any.
        """
        real = list(mods)
        if not (self.elements or any(mod.is_label for mod in mods)):
            return real
        labels: list[SearchMod] = []
        groups = [mod for mod in mods if not mod.is_label]
        for at in sorted(range(len(mods)), key=lambda at: _order_of_making(mods[at])):
            real[at] = self._real(mods[at], letter, labels, groups)
            if mods[at].is_label:
                labels.append(real[at])
        return real

    def _real(
        self, mod: SearchMod, letter: str | None, labels: list[SearchMod], groups: list[SearchMod]
    ) -> SearchMod:
        if not mod.formula or mod.relabels:
            return mod
        # Spectrum Mill takes a definition's formula as it stands, unless told otherwise.
        is_stated = mod.by_mass or bool(mod.defined and not mod.defined.use_metabolic_isotope)
        try:
            formula = self._real_formula(mod, mod.formula, letter, labels, groups)
        except _UnknownIsotopes as unknown:
            return mod if is_stated else replace(mod, tag=in_doubt(mod.tag, str(unknown)))
        if formula == mod.formula:
            return mod
        if not is_stated:
            return replace(mod, tag=self._relabelled(mod.tag, formula))
        problem = (
            f"{mod.mass:+.4f} is {mod.name} without labels; on this labelled {mod.site} "
            f"it would be {formula.mono_mass:+.4f}"
        )
        if mod.defined:
            problem += f', which "{mod.defined.id}" gives with useMetabolicIsotope="1"'
        return replace(mod, tag=in_doubt(mod.tag, problem), is_impossible=True)

    def _real_formula(
        self,
        mod: SearchMod,
        formula: Formula,
        letter: str | None,
        labels: list[SearchMod],
        groups: list[SearchMod],
    ) -> Formula:
        """Whole residues come and go as they are. Of the rest, some atoms leave and some arrive."""
        residue = self._bare.get(letter or "", Formula())
        residue += _total([label for label in labels if label.site.residue])
        added, removed = exchanged_residues(mod.title) if mod.term else ("", "")
        if added and removed == letter and residue != self._grown[removed]:
            added = removed = ""  # a label that is only written says nothing of other residues
        whole = sum((self._grown[key] for key in added), Formula())
        rest = formula - sum((self._bare[key] for key in added), Formula())
        if removed:
            whole -= residue if removed == letter else self._grown[removed]
            rest += self._bare[removed]

        at_hand = residue if mod.site.residue else self._terminal_group(mod.site, residue, labels)
        reagents = [one for one in groups if one is not mod and one.site == Site(letter)]
        if reagents and f"{formula}@{letter}" in values(fact("losses from a reagent")):
            at_hand = _total(reagents)  # carbamidomethyl cysteine cyclises
        real = taken_from(rest, at_hand)
        if real is None or (heavy_isotopes(at_hand, "H") and replaces_hydrogen(mod.tag, letter)):
            raise _UnknownIsotopes(
                f"{mod.name} takes atoms from {mod.site}, which has them both light and heavy; "
                "write the formula that applies"
            )
        return whole + self._brought(mod, real)

    def _terminal_group(self, site: Site, residue: Formula, labels: list[SearchMod]) -> Formula:
        """The residue's atoms that bear the terminus, with the terminus's own and its labels."""
        is_n = site.terminus is None or site.terminus.is_n
        group = Formula(fact("bears the N-terminus" if is_n else "bears the C-terminus"))
        for element, isotope in self._medium.items():
            group = group.relabel(element, isotope)
        here = [label for label in labels if same_end(label.site, site) and not label.site.residue]
        return group.labelled_like(residue) + terminal_group(site, self._chemistry) + _total(here)

    def _brought(self, mod: SearchMod, formula: Formula) -> Formula:
        """Under N-15, the nitrogen of HexNAc is heavy, and that of carbamidomethyl is not."""
        if self._has_heavy_methyl and mod.title in values(fact("methyls")) and not mod.fixed:
            raise _UnknownIsotopes(
                f"{mod.name} is heavy if the cells made it from their labelled methionine; "
                "write the formula that applies"
            )
        for element, isotope in self._medium.items():
            if formula.composition.get(element, 0) <= 0:
                continue
            maker = self._maker(mod)
            if maker == CELL:
                formula = formula.relabel(element, isotope)
            elif maker == UNKNOWN:
                raise _UnknownIsotopes(
                    f"{mod.name} has {isotope} if the cells made it, and not if a reagent did; "
                    "write the formula that applies, or define it in the configuration"
                )
        return formula

    def _maker(self, mod: SearchMod) -> str:
        """The configuration's word first. Its silence counts only where nothing else is known."""
        alike = (
            defined
            for defined in self._chemistry.modifications.values()
            if any(e.formula == mod.formula and meets(e.site, mod.site) for e in defined.sites)
        )
        definitions = [mod.defined] if mod.defined else list(alike)
        if any(defined.use_metabolic_isotope for defined in definitions):
            return CELL
        maker = maker_of(mod.tag)
        return REAGENT if maker == UNKNOWN and definitions else maker

    def _relabelled(self, tag: Tag, formula: Formula) -> Tag:
        """No ontology has a term for it, and the light one's term would give another mass."""
        name = "" if tag.name == str(tag.formula) else tag.name
        reason = f"{tag.name} is {formula} here, because of the isotope labels, and has no term"
        verdict = Assignment(Status.ASSIGNED, reason, tag.label, name=name, formula=formula)
        real = formula_tag(formula, self._chemistry, name, verdict)
        link = LINK.search(tag.proforma) if tag.link else None
        return replace(
            tag,
            proforma=with_link(real.proforma, link[0]) if link else real.proforma,
            mass=real.mass,
            formula=formula,
            name=real.name,
            assignment=verdict,
        )


def _order_of_making(mod: SearchMod) -> int:
    """N-15 comes before Lys8, which then has no light nitrogen to swap, and both before GG."""
    if mod.relabels:
        return 0
    return 1 if mod.is_label else 2


def _total(mods: Sequence[SearchMod]) -> Formula:
    return sum((mod.formula for mod in mods if mod.formula), Formula())
