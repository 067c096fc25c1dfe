"""Stacking: what happens where a variable modification meets a fixed one on the same site."""

from __future__ import annotations

import functools
from collections.abc import Iterable

from modchem.chemistry import Formula, Site
from modchem.chemistry.printed_mass import same_mass
from modchem.chemistry.sites import covers, meets, parse_sites
from modchem.files.rows import Row, values
from modchem.ontology import load_ontology
from modchem.ontology.nomenclature import is_kind
from modchem.search.atoms import exchanged_residues
from modchem.search.mods import SearchMod
from modchem.search.stated import Stacking
from modchem.search.tables import fact, table


def stacking_of(engine: str, otherwise: Stacking = Stacking.BY_CHEMISTRY) -> Stacking:
    """An engine's rule, from any name that starts with its own: ``MS-GF+``, ``crux-results``."""
    folded = "".join(filter(str.isalpha, engine)).lower()
    for name, row in table("engines").items():
        if folded.startswith(name):
            return Stacking[row["rule"]]
    return otherwise


def stacking_among(programs: Iterable[str]) -> Stacking:
    """The rule of the engines among a file's programs; chemistry, if they have several or none."""
    rules = set(map(stacking_of, programs)) - {Stacking.BY_CHEMISTRY}
    return rules.pop() if len(rules) == 1 else Stacking.BY_CHEMISTRY


def displaces(mod: SearchMod, fixed: SearchMod) -> bool:
    """Whether `mod` takes the place of `fixed` in its own search. Each has one site."""
    if mod.is_relative:  # Comet's K[-187.15] on fixed TMT is acetyl alone
        return is_beneath(fixed, mod.site)
    if fixed.metabolic and mod.declared and not fixed.declared:
        # Mascot's rule says nothing of a label that the caller adds to its search.
        return displaces_under(Stacking.BY_CHEMISTRY, mod, fixed)
    return displaces_under(mod.stacking, mod, fixed)


def displaces_under(rule: Stacking, mod: SearchMod, fixed: SearchMod) -> bool:
    """Whether `mod` would take the place of `fixed` under an engine's `rule`."""
    if rule is Stacking.ADDS or not meets(mod.site, fixed.site):
        return False
    same_slot = mod.site.residue == fixed.site.residue
    if rule is Stacking.ONE_PER_SLOT:  # Sage holds N-terminal Q's mass on Q, not on the terminus
        return same_slot
    if rule is Stacking.UNLESS_METABOLIC:  # Spectrum Mill's pyro-Glu peptides keep their TMT
        return same_slot and not fixed.metabolic
    if fixed.site.terminus and not mod.site.terminus:  # oxidised M keeps the acetyl of N-terminal M
        return False
    return rule is Stacking.REPLACES or _needs_the_same_group(mod, fixed)


def _needs_the_same_group(mod: SearchMod, fixed: SearchMod) -> bool:
    if fixed.metabolic:
        # Lys8 stands in for Lys4. Neither stands in for N-15, and GG on Lys8 weighs 114 + 8.
        brings_a_label = mod.metabolic or mod.includes_label
        return brings_a_label and not (mod.relabels or fixed.relabels)
    if mod.metabolic:  # a heavy lysine still takes TMT
        return False
    _, removed = exchanged_residues(mod.title)
    if removed and not fixed.site.terminus:  # Lys-loss takes the lysine's TMT away with it
        return True
    if is_kind(mod.title, "loss of a residue alone"):  # after Met-loss, the next one takes the TMT
        return False
    if mod.site.terminus and not fixed.site.terminus:
        # Ammonia loss leaves a cysteine's reagent alone, but Pyro-carbamidomethyl includes it.
        losses = (Formula(text).mono_mass for text in values(fact("ring closures")))
        return any(same_mass(fixed.mass - loss, mod.mass) for loss in losses)
    return not still_takes(mod, fixed)  # acetylated lysine carries no TMT


@functools.cache
def _still_reactive_rows() -> dict[Formula, Row]:
    """By their atoms: on a lysine, CH2 is a methyl whatever it is called."""
    ontology, rows = load_ontology(), table("still-reactive")
    records = ((ontology.named(name, "UNIMOD"), row) for name, row in rows.items())
    return {record.formula: row for record, row in records if record and record.formula}


def _still_reactive(mod: SearchMod) -> Row | None:
    row = _still_reactive_rows().get(mod.formula) if mod.formula else None
    return row if row and _is_for(row, mod) else None


def _is_for(row: Row, mod: SearchMod) -> bool:
    return any(covers(site, mod.site) for site in parse_sites(row["sites"]))


def still_takes(mod: SearchMod, fixed: SearchMod) -> bool:
    """Monomethyl lysine is still propionylated. A definition goes by Spectrum Mill's guide."""
    row = _still_reactive(mod)
    return row is not None and not fixed.defined and _takes(row, mod, fixed)


def _takes(row: Row, mod: SearchMod, fixed: SearchMod) -> bool:
    return _is_for(row, mod) and (row["takes"] == "*" or fixed.title in values(row["takes"]))


def doubt_on_displacing(mod: SearchMod, fixed: SearchMod) -> str | None:
    """Why `fixed`, which `mod` displaces, may be there all the same."""
    if fixed.is_label or mod.is_relative:
        return None
    row = _still_reactive(mod)
    if row and mod.stacking is Stacking.BY_CHEMISTRY:  # TMT on monomethyl lysine
        return (
            f"{mod.name} is taken to replace the fixed {fixed.name}, but {row['why']}; "
            "give their sum if the site has both"
        )
    is_named = not mod.by_mass or bool(mod.declared and mod.declared.label)
    if is_named or not (mod.formula and fixed.formula):
        return None
    row = _still_reactive_rows().get(mod.formula - fixed.formula)  # +70.0419 under propionyl
    if row and _takes(row, mod, fixed):
        name = row["modification"]
        return f"this mass is {mod.name}, and also {name} with the fixed {fixed.name}"
    return None


def compete(one: SearchMod, other: SearchMod) -> bool:
    """Whether two fixed modifications cannot both be on a site that they share."""
    rule = Stacking.BY_CHEMISTRY
    return displaces_under(rule, one, other) and displaces_under(rule, other, one)


def is_beneath(fixed: SearchMod, site: Site) -> bool:
    """Whether a mass on `site` may be relative to `fixed`: TMT, under Comet's -187.15 on K."""
    return not fixed.metabolic and covers(fixed.site, site)
