"""Resolve definitions into a `Chemistry`. What cannot be resolved is reported and left out."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Iterator, Sequence
from string import ascii_uppercase
from typing import Any

from modchem.chemistry.elements import ElementTable, build_elements, default_elements, is_usable
from modchem.chemistry.formula import Formula
from modchem.chemistry.formula_text import is_smconfig_spelling
from modchem.chemistry.frozen import FrozenMap
from modchem.chemistry.model import (
    AminoAcid,
    Chemistry,
    Cycle,
    HomologyMode,
    MarkerIon,
    Modification,
    ModSite,
    Traits,
    cation_mass,
)
from modchem.chemistry.sites import SMCONFIG_TERMS, Site
from modchem.errors import ModchemError, ParseError
from smconfig import definitions as defined
from smconfig.errors import Problem, Severity
from smconfig.references import by_key, in_dependency_order, references

_TRAITS = [field.name for field in dataclasses.fields(Traits)]


def build_chemistry(config: defined.Config) -> tuple[Chemistry, list[Problem]]:
    """The chemistry of all the definitions that can be resolved, and what is wrong with others."""
    builder = _Builder(build_elements(by_key(config.elements).values()))
    return builder.build(config), builder.problems


def _mode(mode: defined.Mode) -> HomologyMode:
    substitutions: dict[str, str] = {}
    for entry in mode.maps:
        letters = substitutions.get(entry.residue, "") + "".join(filter(str.isalpha, entry.to))
        substitutions[entry.residue] = "".join(dict.fromkeys(letters))
    return HomologyMode(mode.id, mode.name, FrozenMap(substitutions), mode.hidden, mode.place)


class _Builder:
    def __init__(self, elements: ElementTable) -> None:
        self.elements = elements
        self.problems: list[Problem] = []
        self.residues: dict[str, Formula] = {}
        self.names: dict[str, str] = {}
        self.mods: dict[str, Modification] = {}
        self.formulas: dict[str, Formula] = {}
        self.owner = ""

    def build(self, config: defined.Config) -> Chemistry:
        for element in config.elements:
            if element.sound and not is_usable(element):
                self.owner = element.symbol
                message = (
                    "has isotopes that give no mass; each mass is positive, and each abund a "
                    "fraction of 1"
                )
                self._report(element, "bad-value", message)
        amino_acids = FrozenMap((aa.symbol, aa) for aa in self._amino_acids(config))
        mods = by_key(config.mods)
        for key in in_dependency_order(mods):
            if resolved := self._modification(mods[key]):
                self.mods[key] = resolved
        in_order = FrozenMap((key, self.mods[key]) for key in mods if key in self.mods)
        modes = FrozenMap((key, _mode(m)) for key, m in by_key(config.modes).items() if m.sound)
        return Chemistry(self.elements, amino_acids, in_order, modes)

    def _report(
        self,
        part: defined.Definition,
        code: str,
        message: str,
        about: str | None = None,
        severity: Severity = "error",
    ) -> None:
        text = f'"{self.owner}" {message}'
        self.problems.append(Problem(part.place, severity, code, self.owner, text, about))

    def _formula(self, text: str, part: defined.Definition) -> Formula | None:
        if text in self.formulas:
            return self.formulas[text]
        try:
            formula = Formula.parse(text, self.elements)
        except ParseError as error:
            symbol = error.text[error.start : error.end]
            message = error.message
            if error.cause.startswith("unknown element") and symbol in default_elements():
                advice = (
                    f'unknown element "{symbol}"; correct it, or copy its <element> from the '
                    "standard file that modchem init writes"
                )
                message = message.replace(error.cause, advice)
            code = "zero-for-o" if "a zero" in error.cause else "bad-formula"
            self._report(part, code, f"has a bad formula: {message}", symbol)
            return None
        if is_smconfig_spelling(text, self.elements):
            self.formulas[text] = formula
        else:
            self._foreign_spelling(text, formula, part)
        return formula

    def _foreign_spelling(self, text: str, formula: Formula, part: defined.Definition) -> None:
        try:
            advice = f'write "{formula.spell("smconfig")}"'
        except ModchemError as error:
            advice = error.message
        only_compact = all(word[0].isalpha() for word in text.split()) and not set(text) & set("([")
        message = f'has the formula "{text}", which is not in Spectrum Mill\'s spelling; {advice}'
        severity: Severity = "warning" if only_compact else "error"
        self._report(part, "formula-spelling", message, None, severity)

    def _traits(self, definition: defined.WithTraits) -> dict[str, Any]:
        for chain in (definition.a_chain, definition.b_chain):
            self._formula(chain or "", definition)
        stated = {name: v for name in _TRAITS if (v := getattr(definition, name)) is not None}
        return {k: None if k.startswith("pk_") and v == "" else v for k, v in stated.items()}

    def _amino_acids(self, config: defined.Config) -> Iterator[AminoAcid]:
        usable = []
        for aa in by_key(config.amino_acids).values():
            self.owner = aa.id or aa.symbol
            if aa.sound and (formula := self._formula(aa.formula, aa)) is not None:
                self.residues[aa.symbol] = formula
                self.names[aa.symbol] = aa.id
                usable.append(aa)
        for aa in usable:
            self.owner = aa.id or aa.symbol
            markers = self._markers(aa.marker_ions, None, absolute=False)
            traits = Traits(**self._traits(aa))
            yield AminoAcid(
                aa.symbol, self.owner, self.residues[aa.symbol], traits, markers, aa.place
            )

    def _modification(self, mod: defined.ModDefinition) -> Modification | None:
        self.owner = mod.id
        swap = self._swap(mod)
        own = self._formula(mod.formula, mod) if mod.formula is not None else None
        groups = [self._sites(mod, site, own, swap) for site in mod.sites]
        complete = mod.sound and None not in groups and (swap or not (mod.element or mod.isotope))
        resolved = Modification(
            id=mod.id,
            name=mod.name or mod.id,
            type=mod.type,
            sites=tuple(entry for group in groups for entry in group or ()),
            hidden=mod.hidden,
            abbrev=mod.abbrev,
            cycles=tuple(Cycle(c.number, tuple(step.mod for step in c.mods)) for c in mod.cycles),
            swap=swap if any(site.residues == "*" for site in mod.sites) else None,
            metabolic=mod.metabolic,
            use_metabolic_isotope=mod.use_metabolic_isotope,
            deq=mod.deq,
            deq_id=mod.deq_id,
            deq_type=mod.deq_type,
            pmf_scoring=int(mod.pmf_scoring or 0),
            place=mod.place,
        )
        markers = self._markers(mod.marker_ions, resolved, bool(mod.itraq or mod.isobaric))
        needed = (name for _, kind, name in references(mod) if kind != "markerIon ref")
        if not complete or any(name not in self.mods for name in needed):
            return None
        return dataclasses.replace(resolved, marker_ions=markers) if markers else resolved

    def _swap(self, mod: defined.ModDefinition) -> tuple[str, str] | None:
        if not (mod.element or mod.isotope):
            return None
        if not (mod.element and mod.isotope):
            self._report(mod, "missing-attribute", 'needs both element="..." and isotope="..."')
            return None
        for symbol in (mod.element, mod.isotope):
            if symbol not in self.elements:
                message = f'swaps the unknown element "{symbol}"; define it under <elements>'
                self._report(mod, "bad-formula", message, symbol)
                return None
        return self.elements[mod.element].atom, self.elements[mod.isotope].atom

    def _sites(
        self,
        mod: defined.ModDefinition,
        site: defined.SiteDefinition,
        own: Formula | None,
        swap: tuple[str, str] | None,
    ) -> list[ModSite] | None:
        formula, text = own, mod.formula
        if site.formula is not None:
            formula, text = self._formula(site.formula, site), site.formula
        needs_formula = not (mod.cycle_sets or mod.type == "cyclic" or mod.element or mod.isotope)
        if needs_formula and text is None and not site.ref:
            message = 'lacks a required attribute; add formula="..." to the <mod> or to each <site>'
            self._report(mod, "missing-attribute", message)
        overrides, entries = FrozenMap(self._traits(site)), []
        for where in self._places(site):
            if not needs_formula:
                # On a named residue, swapping an element is a delta like any other.
                residue = self.residues.get(where.residue or "")
                formula = residue.relabel(*swap) - residue if swap and residue is not None else None
                text = None if formula is None else formula.spell("smconfig")
            entry = ModSite(where, formula, text, overrides, site.ref, site.place)
            entries += self._borrowed(entry, site) if site.ref else [entry]
        is_whole = entries and not (needs_formula and any(e.formula is None for e in entries))
        return entries if is_whole else None

    def _places(self, site: defined.SiteDefinition) -> list[Site]:
        letters = site.residues.replace(" ", "").replace(",", "")
        known = all(c == "*" or c in self.residues or c in ascii_uppercase for c in letters)
        if letters and known:
            return [Site(None if c == "*" else c, SMCONFIG_TERMS.get(site.term)) for c in letters]
        if site.sound:
            self._report(site, "bad-value", f'has aa="{site.residues}"; {self._meant(letters)}')
        return []

    def _meant(self, letters: str) -> str:
        if terminus := re.fullmatch(r"([nc])(?:-?term\w*)?", letters, re.I):
            return f'for a terminus, write aa="*" term="{terminus[1].lower()}"'
        named = [s for s, name in self.names.items() if name.lower().startswith(letters.lower())]
        if len(letters) > 2 and len(named) == 1:
            return f'write its one-letter code, aa="{named[0]}"'
        return 'give one-letter codes in capitals, or "*" with term="n" or "c"'

    def _borrowed(self, entry: ModSite, site: defined.SiteDefinition) -> list[ModSite]:
        """The site as the modification that it refers to defines it."""
        lender = self.mods.get(site.ref or "")
        if lender is None:
            return [entry]
        fitting = _fitting(lender.sites, entry.site)
        if not fitting and lender.formula is not None:
            message = (
                f'borrows {entry.site} from "{lender.id}", which has no such site; check aa and ref'
            )
            self._report(site, "ref-site", message, lender.id, "warning")
            fitting = [ModSite(entry.site, lender.formula, lender.sites[0].formula_text)]
        if not fitting or fitting[0].formula is None:
            message = (
                f'borrows {entry.site} from "{lender.id}", which has no formula for it; '
                "check aa and ref"
            )
            self._report(site, "dangling-ref", message, lender.id)
            return []
        source = entry if site.formula is not None else fitting[0]
        where = Site(entry.site.residue, entry.site.terminus or fitting[0].site.terminus)
        overrides = FrozenMap({**fitting[0].overrides, **entry.overrides})
        return [
            ModSite(where, source.formula, source.formula_text, overrides, site.ref, site.place)
        ]

    def _markers(
        self, ions: Sequence[defined.MarkerIonDefinition], mod: Modification | None, absolute: bool
    ) -> tuple[MarkerIon, ...]:
        markers: list[MarkerIon] = []
        for ion in (ion for ion in ions if ion.sound):
            if ion.ref:
                markers += [lent for lent in self._borrowed_markers(ion) if lent not in markers]
            elif (formula := self._formula(ion.formula, ion)) is not None:
                markers.append(self._marker(ion, formula, mod, absolute or ion.absolute))
        return tuple(markers)

    def _borrowed_markers(self, ion: defined.MarkerIonDefinition) -> list[MarkerIon]:
        lender = self.mods.get(ion.ref or "")
        if lender is None:
            return []
        lent = [m for m in lender.marker_ions if set(m.residues) == set(ion.residues)]
        if not lent:
            message = (
                f'borrows marker ions for="{ion.residues}" from "{lender.id}", which has none such'
            )
            self._report(ion, "ref-site", message, lender.id, "warning")
        return lent

    def _marker(
        self,
        ion: defined.MarkerIonDefinition,
        formula: Formula,
        mod: Modification | None,
        absolute: bool,
    ) -> MarkerIon:
        fragment = None
        if absolute or (ion.ionized and ion.pmni):
            fragment = formula
        elif ion.ionized and (residue := self._residue(ion.residues[0], mod)) is not None:
            fragment = residue - formula
        mz, average_mz = (
            None if fragment is None else fragment.mass(avg) + cation_mass(self.elements, avg)
            for avg in (False, True)
        )
        return MarkerIon(
            owner=self.owner,
            residues=ion.residues,
            label=ion.label,
            formula_text=ion.formula,
            ion=fragment,
            loss=formula if ion.pmni and not absolute else None,
            mz=mz,
            average_mz=average_mz,
            is_ionized=ion.ionized or absolute,
            absolute=absolute,
            bonus=ion.bonus,
            penalty=ion.penalty,
            hi_cid=ion.hi_cid,
            nominal_mass=None if ion.nominal_mass == "" else ion.nominal_mass,
            place=ion.place,
        )

    def _residue(self, letter: str, mod: Modification | None) -> Formula | None:
        """The residue that a marker ion falls from; lower case is a variable modification's."""
        if mod is None:
            return self.residues.get(letter, self.residues.get(letter.upper()))
        residue = self.residues.get(letter.upper())
        if residue is None or mod.swap:
            return residue.relabel(*mod.swap) if residue and mod.swap else None
        fitting = _fitting(mod.sites, Site(letter.upper()))
        delta = fitting[0].formula if fitting else mod.formula
        return None if delta is None else residue + delta


def _fitting(entries: Sequence[ModSite], site: Site) -> list[ModSite]:
    """The entries that cover `site`, the most exact first."""
    covering = [
        entry
        for entry in entries
        if entry.site.residue in (site.residue, None)
        and site.terminus in (entry.site.terminus, None)
    ]
    return sorted(covering, key=lambda e: (e.site.residue != site.residue, e.site != site))
