"""The reporter ions, sugar ions and neutral losses that a new modification should list."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from modchem.admin.tables import table_rows
from modchem.admin.typed_formulas import read_formula
from modchem.chemistry import Formula, MarkerIon, Modification, ModSite, Site, default_chemistry
from modchem.chemistry.definition_xml import FragmentDraft
from modchem.chemistry.elements import default_elements
from modchem.files.rows import values
from modchem.ontology import Term, load_ontology

_REPORTER_BONUS = 0.1  # as in Agilent's iTRAQ


def bundled_alike(deltas: Mapping[Site, Formula]) -> Iterator[tuple[Modification, ModSite]]:
    """Where modchem's standard file makes one of these changes, and so knows how it behaves."""
    for mod in default_chemistry().modifications.values():
        for entry in mod.sites:
            if not entry.ref and entry.formula and deltas.get(entry.site) == entry.formula:
                yield mod, entry


def reporter_ions(name: str, formula: Formula) -> list[FragmentDraft]:
    """The reporters of the isobaric tag with this `formula`; empty if they are not known.

    Where kits share a formula, a number in `name` chooses one. Otherwise it is the largest.
    """
    bundled = default_chemistry().modifications
    mods = [mod for mod in bundled.values() if mod.formula == formula]
    for row in table_rows("reporter-ions.tsv"):
        term = load_ontology().get(f"UNIMOD:{row['unimod'].split()[0]}")
        if term is None or term.formula != formula:
            continue
        if row["ions"]:
            return [_reporter(Formula(text)) for text in values(row["ions"])]
        mods.append(bundled[row["like"]])
    kits = [[_like(ion) for ion in mod.marker_ions if ion.absolute] for mod in mods]
    channels = re.findall(r"\d+", name)
    return max(kits, key=lambda ions: (str(len(ions)) in channels, len(ions)), default=[])


def known_fragments(deltas: Mapping[Site, Formula], term: Term | None) -> list[FragmentDraft]:
    """What modchem's standard file and the Unimod record `term` say these `deltas` break into."""
    markers = (ion for mod, _ in bundled_alike(deltas) for ion in mod.marker_ions if ion.loss)
    found = list(dict.fromkeys(map(_like, markers)))
    if term is not None:
        found += [*_sugar_ions(term, deltas), *_unimod_losses(term, deltas)]
    return joined(found)


def joined(fragments: Iterable[FragmentDraft]) -> list[FragmentDraft]:
    """`fragments` with each formula once on a residue. An ion that is also a loss says both."""
    kept: list[FragmentDraft] = []
    for new in fragments:
        for index, old in enumerate(kept):
            if old.formula != new.formula:
                continue
            if set(new.residues.upper()) == set(old.residues.upper()) or "*" in old.residues:
                is_ion, is_loss = old.is_ion or new.is_ion, old.is_loss or new.is_loss
                kept[index] = replace(old, is_ion=is_ion, is_loss=is_loss)
                break
            if set(new.residues.upper()) < set(old.residues.upper()) and old.is_loss == new.is_loss:
                break
        else:
            kept.append(new)
    return kept


def residues_of(sites: Iterable[Site]) -> str:
    """The ``for`` of a marker ion on these `sites`: their letters, or ``*`` with a terminus."""
    letters = [site.residue or "*" for site in sites]
    return "*" if "*" in letters else "".join(dict.fromkeys(letters))


def _like(ion: MarkerIon) -> FragmentDraft:
    formula = ion.loss or ion.ion or Formula()
    is_ion, is_loss = ion.ion is not None, ion.loss is not None
    return FragmentDraft(ion.residues, ion.label, formula, is_ion, is_loss, ion.bonus, ion.penalty)


def _reporter(formula: Formula) -> FragmentDraft:
    label = f"reporter {round(formula.mono_mass) + 1}"
    return FragmentDraft("*", label, formula, is_ion=True, bonus=_REPORTER_BONUS)


def _sugar_ions(term: Term, sites: Iterable[Site]) -> Iterator[FragmentDraft]:
    bricks = load_ontology().bricks
    sugars = set(re.findall("[A-Za-z]+", term.name))
    for row in table_rows("sugar-ions.tsv"):
        if sugars.issuperset(needed := values(row["sugars"])):
            formula = sum((bricks[sugar] for sugar in needed), -Formula(row["lost"]))
            yield FragmentDraft(residues_of(sites), row["label"], formula, is_ion=True)


def _unimod_losses(term: Term, deltas: Mapping[Site, Formula]) -> Iterator[FragmentDraft]:
    for row in table_rows("neutral-losses.tsv"):
        if f"UNIMOD:{row['unimod']}" != term.accession:
            continue
        listed = row["sites"].split()
        sites = [site for site in deltas if _unimod_name(site) in listed]
        if not sites:
            continue
        if row["loss"] == "all":
            yield FragmentDraft(residues_of(sites), f"-{term.name}", deltas[sites[0]], is_loss=True)
        else:
            loss = read_formula(row["loss"], default_elements())
            label = "-" + str(loss).replace(" ", "")
            yield FragmentDraft(residues_of(sites), label, loss, is_loss=True)


def _unimod_name(site: Site) -> str:
    if site.residue or site.terminus is None:
        return site.residue or "*"
    return "N-term" if site.terminus.is_n else "C-term"
