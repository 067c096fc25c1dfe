"""The forms that residues and termini take in one of Spectrum Mill's search cycles."""

from __future__ import annotations

from dataclasses import dataclass

from modchem.chemistry import Formula, Site, Terminus, Traits
from modchem.chemistry.sites import covers
from modchem.search.mods import SearchMod
from modchem.search.search import Search
from modchem.search.spots import terminal_group
from modchem.search.tables import fact


@dataclass(frozen=True, repr=False)
class Form:
    """A whole residue, or a whole terminal group (H or OH when bare), with modifications applied.

    Attributes:
        site: The residue or terminus.
        formula: Its composition with all of `mods`.
        grown: Its composition with the metabolic labels alone.
        traits: Its pK values and fragmentation, as the modifications leave them.
        mods: The ids of the modifications, in the order applied.
        removes_methionine: Whether a protein's first methionine goes when this form is used.
    """

    site: Site
    formula: Formula
    grown: Formula
    traits: Traits
    mods: tuple[str, ...] = ()
    removes_methionine: bool = False

    def __repr__(self) -> str:
        mods = f" with {', '.join(self.mods)}" if self.mods else ""
        return f"<Form {self.site}{mods}: {self.formula.mono_mass:.4f}>"


def form_of(search: Search, site: Site, variable: SearchMod | None = None) -> Form:
    """A site with what it carries. All the search's modifications are the configuration's."""
    chemistry = search.chemistry
    if site.residue is None:
        formula, traits = terminal_group(site, chemistry), Traits()
    else:
        residue = chemistry.amino_acids[site.residue]
        formula, traits = residue.formula, residue.traits
    grown, ids, removes_methionine = formula, [], False
    for mod in sorted(search.on_site(site, variable), key=lambda mod: not mod.relabels):
        assert mod.defined is not None
        entry = next((e for e in mod.defined.sites if covers(e.site, mod.site)), None)
        formula += mod.formula or Formula()
        if mod.fixed and mod.metabolic:
            grown = formula
        if entry and not mod.relabels:
            traits = entry.traits(traits)
        ids.append(mod.defined.id)
        if mod.site == Site(None, Terminus.PROTEIN_N):
            removes_methionine |= mod.formula == Formula(fact("acetyl that removes methionine"))
    return Form(site, formula, grown, traits, tuple(ids), removes_methionine)
