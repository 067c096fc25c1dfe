"""The forms that residues and termini take in one search cycle."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from modchem.chemistry.bundled import default_chemistry
from modchem.chemistry.formula import Formula
from modchem.chemistry.model import Chemistry, Modification, ModSite, Traits
from modchem.chemistry.sites import Site, Terminus, covers, meets
from modchem.errors import ModchemError

N_TERM, C_TERM = Site(None, Terminus.PEPTIDE_N), Site(None, Terminus.PEPTIDE_C)

_Applied = tuple[Modification, ModSite]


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


class FormMaker:
    """Applies the guide's rules for one set of fixed modifications."""

    def __init__(self, fixed: Sequence[Modification], chemistry: Chemistry) -> None:
        self.chemistry = chemistry
        self.relabelling = next((mod for mod in fixed if mod.swap), None)
        self.applied = [pair for mod in fixed if not mod.swap for pair in self._spread(mod)]
        self._refuse_clashes(fixed)

    def plain(self, site: Site) -> Form:
        """The site with every fixed modification that covers it."""
        return self._form(site, self._fixed_on(site))

    def conditional(self) -> Iterator[Form]:
        """Fixed forms that need a protein terminus, or a certain residue at a terminus."""
        for _, entry in self.applied:
            if entry.site.terminus and entry.site not in (N_TERM, C_TERM):
                yield self.plain(entry.site)

    def variable(self, mod: Modification) -> Iterator[Form]:
        """A variable modification replaces a fixed one, but adds to a metabolic one."""
        for pair in self._spread(mod):
            site = pair[1].site
            kept = [fixed for fixed in self._fixed_on(site) if fixed[0].metabolic]
            yield self._form(site, [*kept, pair])

    def _fixed_on(self, site: Site) -> list[_Applied]:
        """The form of N-terminal Q is the residue alone: a tag on the terminus is in another."""
        return [
            (mod, entry)
            for mod, entry in self.applied
            if entry.site.residue == site.residue and covers(entry.site, site)
        ]

    def _spread(self, mod: Modification) -> Iterator[_Applied]:
        """One entry for each site; a bare ``*`` is every residue."""
        for entry in mod.sites:
            if entry.site.residue and entry.site.residue not in self.chemistry.amino_acids:
                raise ModchemError(
                    f'"{mod.id}" modifies {entry.site.residue}, which is no amino acid here',
                    mod.place,
                )
            if entry.site != Site():
                yield mod, entry
                continue
            for letter in self.chemistry.amino_acids:
                yield mod, ModSite(Site(letter), entry.formula, None, entry.overrides)

    def _form(self, site: Site, applied: Sequence[_Applied]) -> Form:
        formula, traits = self._bare(site)
        grown = formula
        swap = self.relabelling.swap if self.relabelling else None
        ids = [self.relabelling.id] if self.relabelling and site.residue else []
        for mod, entry in applied:
            delta = entry.formula or Formula()
            formula += delta.relabel(*swap) if swap and mod.use_metabolic_isotope else delta
            grown += delta if mod.metabolic else Formula()
            traits = entry.traits(traits)
            ids.append(mod.id)
        clips = any(_is_protein_acetyl(entry) for _, entry in applied)
        return Form(site, formula, grown, traits, tuple(ids), clips)

    def _bare(self, site: Site) -> tuple[Formula, Traits]:
        if site.residue is None:
            hydrogen = Formula({"H": 1}, self.chemistry.elements)
            is_n = site.terminus is not None and site.terminus.is_n
            return hydrogen if is_n else self.chemistry.water - hydrogen, Traits()
        residue = self.chemistry.amino_acids[site.residue]
        swap = self.relabelling.swap if self.relabelling else None
        return residue.formula.relabel(*swap) if swap else residue.formula, residue.traits

    def _refuse_clashes(self, fixed: Sequence[Modification]) -> None:
        for mod in fixed:
            if self.relabelling and mod is not self.relabelling and (mod.swap or mod.metabolic):
                raise ModchemError(
                    f'"{self.relabelling.id}" and "{mod.id}" are both fixed metabolic '
                    "labels; choose one"
                )
        for (one, here), (other, there) in itertools.combinations(self.applied, 2):
            if one is not other and meets(here.site, there.site):
                raise ModchemError(
                    f'"{one.id}" and "{other.id}" are both fixed on {here.site}, and a site takes '
                    "only one; choose one, or define a modification that is their sum"
                )


def _is_protein_acetyl(entry: ModSite) -> bool:
    """Spectrum Mill has this rule built in, for what the standard file calls ``Acetyl``."""
    if entry.site != Site(None, Terminus.PROTEIN_N):
        return False
    return entry.formula == default_chemistry().modifications["Acetyl"].formula
