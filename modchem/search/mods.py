"""A modification as one search uses it."""

from __future__ import annotations

import functools
from dataclasses import dataclass, field, replace

from modchem.assignment import Assignment
from modchem.chemistry import Chemistry, Formula, Modification, Site
from modchem.chemistry.sites import spelled
from modchem.errors import ModchemError
from modchem.ontology import Term
from modchem.ontology.nomenclature import is_kind
from modchem.search.atoms import is_isotope_label
from modchem.search.identify import usual_sites
from modchem.search.stated import Ptm, Stacking
from modchem.search.tags import Tag, formula_tag, title_of


@dataclass(frozen=True)
class SearchMod:
    """A modification, which is its `tag`, on the sites where a search may put it."""

    tag: Tag
    sites: tuple[Site, ...]
    fixed: bool = False
    #: What it does to a fixed modification of the same site.
    stacking: Stacking = field(default=Stacking.BY_CHEMISTRY, compare=False)
    #: Its mass was given as a number, so a label on its site cannot change it.
    by_mass: bool = field(default=False, compare=False)
    #: It is the light form of what the labels on its site make heavy.
    is_impossible: bool = field(default=False, compare=False)
    #: The line of the search's file, or the definition of the configuration, that it comes from.
    declared: Ptm | None = field(default=None, compare=False)
    defined: Modification | None = field(default=None, compare=False)
    #: How often a peptide may have it, and the sites that count towards that together.
    limit: int | None = None
    limit_sites: tuple[Site, ...] = field(default=(), compare=False)

    @classmethod
    def of(cls, tag: Tag, *, by_mass: bool = False) -> SearchMod:
        """A modification that a peptide shows, and that no search is known to have declared."""
        return cls(tag, usual_sites(tag), tag.fixed, by_mass=by_mass)

    @classmethod
    def from_ptm(cls, ptm: Ptm, chemistry: Chemistry) -> SearchMod:
        """With its exact mass if it was identified. Raises `ModchemError` if it has no mass."""
        verdict = ptm.assignment
        if verdict.formula is not None:
            tag = formula_tag(verdict.formula, chemistry, verdict.name or "", verdict)
        elif ptm.mass is not None:
            tag = Tag.of_mass(ptm.mass)
        else:
            raise ModchemError(
                f'the mass of the search\'s modification "{ptm.label}" is unknown: {verdict.reason}'
            )
        tag = replace(tag, label=ptm.label or tag.label, fixed=bool(ptm.fixed))
        return cls(tag, ptm.sites, tag.fixed, ptm._rule, bool(ptm.mass), declared=ptm)

    def on(self, *sites: Site) -> SearchMod:
        return replace(self, sites=sites)

    @property
    def site(self) -> Site:
        """The site of one that has only one."""
        (site,) = self.sites
        return site

    @property
    def name(self) -> str:
        return self.tag.name

    @property
    def title(self) -> str:
        return title_of(self.tag)

    @property
    def mass(self) -> float:
        return self.tag.mass

    @property
    def mass_text(self) -> str:
        return f"{self.mass:.6f}"

    @property
    def formula(self) -> Formula | None:
        return self.tag.formula

    @property
    def assignment(self) -> Assignment | None:
        return self.tag.assignment

    @property
    def term(self) -> Term | None:
        """Unimod's term, else PSI-MOD's."""
        found = self.assignment
        return (found.unimod or found.psimod) if found else None

    @property
    def searched_mass(self) -> float:
        """The number that the search was given, which may be rounded or relative."""
        ptm = self.declared
        if ptm is None or ptm.mass is None or ptm.assignment.mass_kind in ("total", "placeholder"):
            return self.mass
        return ptm.mass

    @property
    def is_relative(self) -> bool:
        """Whether it was searched as a difference from a fixed one: acetyl as -187.15 on TMT."""
        return self.assignment is not None and self.assignment.mass_kind == "relative"

    @property
    def relabels(self) -> bool:
        """Whether it is one residue's share of a label of all residues, such as N-15."""
        return bool(self.defined and self.defined.swap)

    @functools.cached_property
    def is_label(self) -> bool:
        """Whether it is part of what the residue is made of, and not a group on it."""
        is_marked = bool(self.defined and self.defined.metabolic)
        return is_marked or self.relabels or is_isotope_label(self.formula)

    @property
    def metabolic(self) -> bool:
        """Whether it stays under a variable modification.

        By Spectrum Mill's guide, a fixed definition does so only if it is marked ``metabolic``.
        """
        if self.fixed and self.defined:
            return self.defined.metabolic or self.relabels
        return self.is_label

    @property
    def includes_label(self) -> bool:
        """Whether it is one of Unimod's sums with a label, such as ``Label:13C(6)15N(2)+GG``.

        The formula cannot tell: TMTpro has all the heavy atoms of Lys8 too.
        """
        return is_kind(self.title, "isotope label") and "+" in self.title

    def __str__(self) -> str:
        return f"{'fixed' if self.fixed else 'variable'} {self.name} on {spelled(self.sites)}"
