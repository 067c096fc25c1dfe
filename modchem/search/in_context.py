"""What a file's modifications mean beside each other, where a mass alone would mislead."""

from __future__ import annotations

import contextlib
import itertools
from collections.abc import Callable, Sequence
from dataclasses import replace

from modchem.assignment import Assignment, Status
from modchem.assignment.catalogue import EVER_FIXED, catalogue_of
from modchem.chemistry import Chemistry, Site
from modchem.chemistry.printed_mass import NAMED_DRIFT, printed_like, read_mass, same_mass
from modchem.chemistry.sites import meets
from modchem.errors import ModchemError
from modchem.ontology import load_ontology
from modchem.search.atoms import is_isotope_label, residue_formulas
from modchem.search.identify import is_common
from modchem.search.mods import SearchMod
from modchem.search.proforma_tags import proforma_tag
from modchem.search.search import Search
from modchem.search.specs import configured_mods
from modchem.search.spots import spot_of
from modchem.search.stacking import is_beneath, still_takes
from modchem.search.stated import Ptm, Stacking, StatedMod

#: Makes the `Ptm` of a statement by itself, as if its search had nothing else.
Identify = Callable[[StatedMod], Ptm]


def declared_mods(ptm: Ptm, chemistry: Chemistry) -> list[SearchMod]:
    """A `Ptm` as a search uses it. Raises `ModchemError` if its mass is unknown.

    Comet has one fixed mass for each residue, so 237.177 on K is two: Lys8 and TMT.
    """
    mod = SearchMod.from_ptm(ptm, chemistry)
    if not mod.fixed or len(mod.sites) != 1 or is_common(mod.tag, spot_of(mod.site)):
        return [mod]
    catalogue = catalogue_of(load_ontology())
    usual = [one.unimod for one in catalogue.common_on(mod.sites, EVER_FIXED)]
    known = [proforma_tag(term.accession, mod.site, chemistry) for term in usual if term]
    labels = [tag for tag in known if is_isotope_label(tag.formula)]
    reagents = [tag for tag in known if tag not in labels]
    for defined in chemistry.modifications.values():
        if defined.swap and mod.site.residue in residue_formulas(chemistry):
            labels += [
                m.tag for m in configured_mods(defined, chemistry, fixed=True, sites=mod.sites)
            ]
    pairs = itertools.product(dict.fromkeys(labels), reagents)
    fitting = [pair for pair in pairs if same_mass(mod.searched_mass, pair[0].mass + pair[1].mass)]
    if len(fitting) != 1:
        return [mod]
    parts = [replace(tag, fixed=True) for tag in fitting[0]]
    return [replace(mod, tag=tag, declared=replace(ptm, mass=tag.mass)) for tag in parts]


def search_of(ptms: Sequence[Ptm], chemistry: Chemistry) -> Search:
    """The search that has those of these modifications whose mass is known."""
    mods = []
    for ptm in ptms:
        with contextlib.suppress(ModchemError):
            mods += declared_mods(ptm, chemistry)
    return Search(mods, chemistry)


def declared_together(
    statements: Sequence[StatedMod], rule: Stacking, identify: Identify, chemistry: Chemistry
) -> list[tuple[StatedMod, Ptm]]:
    """Each statement of one search as a `Ptm`, or as several if its sites differ in meaning."""
    alone = [(stated, identify(stated)) for stated in statements]
    search = search_of([ptm for _, ptm in alone if ptm.fixed], chemistry)
    channels = [ptm for stated, ptm in alone if stated.is_channel]
    tags = [ptm for ptm in channels if not is_isotope_label(ptm.assignment.formula)]
    tagged = [site for ptm in tags for site in ptm.sites]
    together = []
    for stated, ptm in alone:
        own_rule = rule
        # MaxQuant adds to a fixed mass, but its N-terminal acetyl takes the place of a TMT label.
        termini = [site for site in ptm.sites if site.terminus and stated.replaces_labels]
        if any(meets(site, other) for site in termini for other in tagged):
            own_rule = Stacking.BY_CHEMISTRY
        for part in _site_by_site(stated, ptm, search, rule, identify):
            adds = own_rule is Stacking.ADDS and part.fixed is False
            together.append((stated, replace(part, adds_to_fixed=adds, _stacking=own_rule)))
    return together


def _site_by_site(
    stated: StatedMod, ptm: Ptm, search: Search, rule: Stacking, identify: Identify
) -> list[Ptm]:
    """One mass can be acetyl on a lysine that has TMT, and nothing known on a serine."""
    if ptm.mass is None:
        return [ptm]
    if ptm.fixed:
        return [_as_label_and_reagent(ptm, search.chemistry)]
    replaces = rule in (Stacking.ONE_PER_SLOT, Stacking.UNLESS_METABOLIC)
    groups: dict[object, list[Site]] = {}
    for site in ptm.sites:
        labelled = _under_labels(stated, ptm, site, search, identify)
        is_whole = replaces or ptm.fixed is None or _keeps_its_reagent(ptm, site, search)
        base = 0.0 if is_whole else search.mass_beneath(site)
        groups.setdefault(labelled or base, []).append(site)
    if not any(groups):
        return [ptm]
    parts = []
    for meaning, sites in groups.items():
        here = replace(stated, sites=tuple(sites))
        part = identify(here)
        if isinstance(meaning, Assignment):
            part = replace(part, assignment=replace(meaning, mass=ptm.mass, sites=here.sites))
        elif isinstance(meaning, float) and meaning:
            part = _relative_to(meaning, here, part, rule, identify)
        parts.append(part)
    meanings = {(part.assignment.name, part.assignment.formula) for part in (ptm, *parts)}
    return [ptm] if len(parts) > 1 and len(meanings) == 1 else parts


def _as_label_and_reagent(ptm: Ptm, chemistry: Chemistry) -> Ptm:
    """A fixed 58.0185 on C is its 15N and carbamidomethyl, which have no one term."""
    parts = declared_mods(ptm, chemistry)
    if len(parts) == 1 or ptm.assignment.unimod or ptm.label:
        return ptm
    name = "+".join(part.name for part in parts)
    formula = sum((part.formula for part in parts if part.formula), chemistry.formula(""))
    reason = f"this is the one fixed mass of a label and a reagent, {name}"
    verdict = Assignment(Status.ASSIGNED, reason, None, ptm.mass, "sum", name, formula=formula)
    return replace(ptm, assignment=replace(verdict, sites=ptm.sites))


def _keeps_its_reagent(ptm: Ptm, site: Site, search: Search) -> bool:
    """+14.0157 on propionylated lysine is methyl, and not what butyryl weighs more."""
    mod = SearchMod.from_ptm(ptm, search.chemistry).on(site)
    return any(still_takes(mod, fixed) for fixed in search.fixed if is_beneath(fixed, site))


def _under_labels(
    stated: StatedMod, ptm: Ptm, site: Site, search: Search, identify: Identify
) -> Assignment | None:
    """Where the fixed masses put 15N in asparagine, -0.013019 on it is deamidation."""
    mass = read_mass(stated.mass)
    if mass is None or not any(mod.is_label for mod in search.fixed):
        return None
    mods = search.labelled_forms(mass, spot_of(site))
    if stated.label or stated.accession or stated.meaning:
        named = identify(replace(stated, mass=None, formula=None))
        if named.assignment.status is not Status.UNKNOWN:
            mods = search_of([named], search.chemistry).variable
    if len(mods) != 1:
        return None
    real = search.real(mods[0], site)
    if real.assignment and real.formula != mods[0].formula and mass.fits(real.mass, NAMED_DRIFT):
        return replace(real.assignment, label=ptm.label)
    return None


def _relative_to(
    base: float, stated: StatedMod, ptm: Ptm, rule: Stacking, identify: Identify
) -> Ptm:
    """A variable mass may be what is left after the fixed one: +14 on alkylated C is no methyl."""
    own = ptm.assignment
    if own.status is Status.ASSIGNED and own.mass_kind != "relative":
        closes_a_ring = any(site.residue and site.terminus for site in stated.sites)
        if stated.label or stated.accession or closes_a_ring or rule is not Stacking.ADDS:
            return ptm
    total = printed_like((ptm.mass or 0) + base, stated.mass or "")
    whole = identify(replace(stated, mass=total, formula=None)).assignment
    if not (whole.unimod or whole.psimod) or whole.mass_kind != "monoisotopic":
        return ptm
    reason = f"{stated.mass} adds to the fixed {base:.4f} on this site, making {total}"
    relative = replace(
        whole, mass=ptm.mass, mass_kind="relative", reason=f"{reason}; {whole.reason}"
    )
    return replace(ptm, assignment=relative)
