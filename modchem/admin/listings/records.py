"""The five tables as plain records, for listings, the details page and comparisons."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Sequence
from typing import Any

from modchem.chemistry import (
    AminoAcid,
    Chemistry,
    Element,
    Formula,
    HomologyMode,
    MarkerIon,
    Modification,
    ModSite,
    Site,
)
from modchem.chemistry.definition_xml import override_attributes
from modchem.chemistry.sites import TERM_CODES, covers

Record = dict[str, Any]

# The dialog's two lists: "any" stands in both, and "cyclic" among the fixed.
TYPES = {
    "fixed": ("fixed", "any", "cyclic"),
    "variable": ("variable", "any"),
    "any": ("any",),
    "cyclic": ("cyclic",),
}


def select_mods(
    chemistry: Chemistry,
    hidden: bool = False,
    mod_type: str | None = None,
    sites: Sequence[Site] = (),
    text: str = "",
) -> list[Modification]:
    """The modifications of `chemistry` that pass every filter, in the order of the file.

    That is also the order within each list of Spectrum Mill's Choose dialog.

    Args:
        hidden: Include the hidden ones.
        mod_type: One of `TYPES`, or None for all.
        sites: Keep those on any of these sites.
        text: Keep those whose id, name or abbreviation holds this, in either case.

    >>> import modchem
    >>> select_mods(modchem.load(), sites=[Site("C")], text="mmts")
    [<Modification MMTS (any): +45.9877 on C>]
    """
    return [
        mod
        for mod in chemistry.modifications.values()
        if (hidden or not mod.hidden)
        and (mod_type is None or mod.type in TYPES[mod_type])
        and (not sites or any(_has_site(mod, site) for site in sites))
        and any(
            text.casefold() in (name or "").casefold() for name in (mod.id, mod.name, mod.abbrev)
        )
    ]


def _has_site(mod: Modification, wanted: Site) -> bool:
    """``N-term`` finds all at that end, and ``Q`` finds pyro-Glu too. ``*`` finds only itself."""
    if wanted == Site():
        return any(entry.site == wanted for entry in mod.sites)
    return any(covers(wanted, entry.site) for entry in mod.sites)


def fixed_by_site(mods: Iterable[Modification]) -> dict[Site, list[Modification]]:
    """The dialog's fixed lists: termini first, then residues, then labels of every residue."""
    groups: dict[Site, list[Modification]] = {}
    for mod in (mod for mod in mods if mod.type in TYPES["fixed"]):
        for site in dict.fromkeys(entry.site for entry in mod.sites):
            groups.setdefault(site, []).append(mod)

    def order(site: Site) -> tuple[int, str]:
        end = site.terminus
        return (2 + (site.residue is None) if end is None else not end.is_n), str(site)

    return {site: groups[site] for site in sorted(groups, key=order)}


def masses(formula: Formula | None) -> Record:
    """The ``mono_mass`` and ``average_mass`` of `formula`; both are None without one."""
    return {
        "mono_mass": None if formula is None else rounded(formula.mono_mass),
        "average_mass": None if formula is None else rounded(formula.average_mass),
    }


def rounded(mass: float | None) -> float | None:
    """To nine decimals, which drops only the noise of binary fractions."""
    return None if mass is None else round(mass, 9) + 0.0


def element_record(element: Element) -> Record:
    """An element with its masses and isotopes, as ``list-elements`` gives it."""
    return {
        "symbol": element.symbol,
        "atom": element.atom,
        "valency": element.valency,
        "mono_mass": element.mono_mass,
        "average_mass": rounded(element.average_mass),
        "isotopes": [isotope._asdict() for isotope in element.isotopes],
    }


def amino_acid_record(aa: AminoAcid) -> Record:
    """A residue with its masses and traits, as ``list-amino-acids`` gives it."""
    formula = aa.formula.spell("smconfig")
    traits = dataclasses.asdict(aa.traits)
    return {"symbol": aa.symbol, "id": aa.id, "formula": formula, **masses(aa.formula), **traits}


def marker_record(ion: MarkerIon) -> Record:
    """A marker ion with its m/z or its loss, as ``list-markers`` gives it."""
    return {
        "owner": ion.owner,
        "for": ion.residues,
        "label": ion.label,
        "formula": ion.formula_text,
        "mz": rounded(ion.mz),
        "average_mz": rounded(ion.average_mz),
        "neutral_loss": rounded(ion.neutral_loss),
        "absolute": ion.absolute,
        "bonus": ion.bonus,
        "penalty": ion.penalty,
        "hi_cid": ion.hi_cid,
        "nominal_mass": ion.nominal_mass,
    }


def mode_record(mode: HomologyMode) -> Record:
    """A homology mode with its substitutions, as ``list-homology`` gives it."""
    return {
        "id": mode.id,
        "name": mode.name,
        "hidden": mode.hidden,
        "maps": dict(mode.substitutions),
    }


def site_record(entry: ModSite) -> Record:
    """One site of a modification; ``aa`` and ``term`` are spelt as in the configuration."""
    return {
        "aa": entry.site.residue or "*",
        "term": TERM_CODES[entry.site.terminus] if entry.site.terminus else None,
        "site": str(entry.site),
        "formula": entry.formula_text,
        **masses(entry.formula),
        "ref": entry.ref,
        "overrides": dict(entry.overrides),
    }


def mod_record(mod: Modification) -> Record:
    """A modification with its sites and cycles. `with_terms` adds the ontologies' terms."""
    return {
        "id": mod.id,
        "name": mod.name,
        "type": mod.type,
        "hidden": mod.hidden,
        "abbrev": mod.abbrev,
        "sites": [site_record(entry) for entry in mod.sites],
        "cycles": [{"n": cycle.number, "mods": list(cycle.mods)} for cycle in mod.cycles],
        "swap": list(mod.swap) if mod.swap else None,
        "metabolic": mod.metabolic,
        "use_metabolic_isotope": mod.use_metabolic_isotope,
        "deq": mod.deq,
        "deq_id": mod.deq_id,
        "deq_type": mod.deq_type,
        "pmf_scoring": mod.pmf_scoring,
    }


def with_terms(mod: Modification, chemistry: Chemistry) -> Record:
    """Each site gets its delta's terms; the modification gets them if it has only one delta."""
    from modchem.assignment import assign_formula

    record: Record = {**mod_record(mod), "psimod": None, "unimod": None}
    for entry, site in zip(mod.sites, record["sites"], strict=True):
        site.update(psimod=None, unimod=None, site_psimod=None)
        if entry.formula:
            names = [name for name in (mod.name, mod.id, mod.abbrev, entry.ref) if name]
            alike = [other.site for other in mod.sites if other.formula == entry.formula]
            found = assign_formula(entry.formula, alike, names, chemistry)
            specific = found.site_terms.get(entry.site.code)
            terms = {"psimod": found.psimod, "unimod": found.unimod, "site_psimod": specific}
            site.update({key: term.accession for key, term in terms.items() if term})
    if mod.formula is not None:
        record.update({key: record["sites"][0][key] for key in ("psimod", "unimod")})
    return record


def sites_by_delta(record: Record) -> list[tuple[str, Record]]:
    """For each distinct delta of a modification: its sites in words, and the first of them."""
    groups: dict[float | None, list[Record]] = {}
    for site in record["sites"]:
        groups.setdefault(site["mono_mass"], []).append(site)
    return [(", ".join(site["site"] for site in sites), sites[0]) for sites in groups.values()]


def without_delta(record: Record) -> str:
    """What stands in place of the mass, for a modification that has no single one."""
    return " to ".join(record["swap"]) if record["swap"] else f"{len(record['cycles'])} cycles"


def site_row(site: Record) -> tuple[str, str | None, float | None, float | None, str | None, str]:
    """A site as ``show`` and the page tabulate it: its formula, two masses, a term and notes."""
    notes = [f"as in {site['ref']}"] if site["ref"] else []
    notes += [f'{k}="{v}"' for k, v in override_attributes(site["overrides"]).items()]
    masses, term = (site["mono_mass"], site["average_mass"]), site["site_psimod"] or site["psimod"]
    return site["site"], site["formula"], *masses, term, ", ".join(notes)
