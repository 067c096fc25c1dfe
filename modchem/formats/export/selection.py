"""What to export: modifications chosen by name, or taken from a file, one site at a time."""

from __future__ import annotations

import dataclasses
import statistics
from collections.abc import Iterable, Iterator

from modchem.assignment import Assignment, Status, assign
from modchem.chemistry import Formula, Modification, Site
from modchem.chemistry.printed_mass import ANOTHER_MASS, NOMINAL, decimals_of
from modchem.chemistry.residue_names import STANDARD_RESIDUES
from modchem.chemistry.sites import covers, spelled
from modchem.errors import ModchemError
from modchem.formats.export.job import Job, Plan
from modchem.formats.model import OMITTED
from modchem.formats.scanner import NOTHING_OBSERVED, ScannedSearch, in_brief, sites_in_title
from modchem.search.mods import SearchMod
from modchem.search.specs import configured_mods, each_cycle, read_spec, spread
from modchem.search.stacking import is_beneath
from modchem.search.stated import Origin, Ptm, StatedMod
from modchem.search.tags import Tag, unimod_record
from smconfig.spelling import suggestion

_ENOUGH_DECIMALS = 3


def by_name(job: Job, fixed: Iterable[str], variable: Iterable[str]) -> Iterator[Plan]:
    """One search, or one for each cycle of the cyclic modifications among `fixed`."""
    for name, always in each_cycle(fixed, job.chemistry):
        texts = [(text, True) for text in always] + [(text, False) for text in variable]
        mods = [mod for text, is_fixed in texts for mod in _named(job, text, is_fixed)]
        yield Plan(tuple(mods), name)


def _named(job: Job, text: str, fixed: bool) -> Iterable[SearchMod]:
    """Read ``id``, ``label``, or either or a mass followed by ``@sites``."""
    stated = read_spec(text)
    name, sites = stated.label or stated.mass or "", stated.sites
    if defined := job.chemistry.modifications.get(name):
        return _configured(job, defined, sites, fixed)
    found = assign(
        stated.label,
        mass=stated.mass,
        residues=sites or None,
        chemistry=job.chemistry,
        overrides=job.overrides,
    )
    if stated.label and found.status is Status.UNKNOWN and found.mass is None:
        advice = suggestion(name, job.chemistry.modifications)
        job.refuse(text, f"it is neither a configuration id nor a known label.{advice}")
        return ()
    if not (sites or found.sites):
        job.refuse(text, f"say where it applies, as in {name}@K or {name}@N-term")
        return ()
    ptm = Ptm(stated.label, found.mass, sites or found.sites, fixed, Origin.DECLARED, found)
    return _from_ptm(job, StatedMod(), ptm, ())


def _configured(
    job: Job, defined: Modification, sites: tuple[Site, ...], fixed: bool
) -> list[SearchMod]:
    try:
        if defined.cycles or (defined.swap and (sites or not fixed)):
            raise ModchemError(
                "it applies to a whole search, so it must be fixed and take no sites"
            )
        mods = configured_mods(
            defined, job.chemistry, fixed=fixed, sites=sites, letters=STANDARD_RESIDUES
        )
        return [mod for mod in mods if mod.formula]
    except ModchemError as error:
        job.refuse(defined.id, error.message)
        return []


def note_the_rest(job: Job, reading: ScannedSearch) -> None:
    """Note what a search of a file holds besides its modifications."""
    if reading.search.observed and not reading.ptms:
        job.note(NOTHING_OBSERVED)
    for entry, ptm in reading.defined:
        if entry.origin is Origin.CATALOGUE:
            job.note(f"not carried over: {in_brief(ptm)}, which the file only defines")
    for problem in sorted(reading.search.problems, key=lambda problem: problem.code == OMITTED):
        prefix = "not carried over: " if problem.code == OMITTED else ""
        job.note(prefix + problem.message)


def from_reading(job: Job, reading: ScannedSearch) -> Plan:
    """The modifications of one search of a file."""
    fixed = [
        mod for entry, ptm in reading.ptms if ptm.fixed for mod in _from_ptm(job, entry, ptm, ())
    ]
    fixed += _labels(job, reading)
    mods = list(fixed)
    for entry, ptm in reading.ptms:
        if not ptm.fixed and not entry.is_channel:
            mods += _from_ptm(job, entry, ptm, fixed)
    search = reading.search
    return Plan(tuple(mods), search.name, search.max_variable, search.clips_methionine)


def _labels(job: Job, reading: ScannedSearch) -> Iterator[SearchMod]:
    """Labels are fixed. Isobaric channels are one label, though iTRAQ's differ by a few mDa."""
    channels: dict[object, list[SearchMod]] = {}
    for entry, ptm in reading.ptms:
        for mod in _from_ptm(job, entry, ptm, ()) if entry.is_channel else ():
            channels.setdefault((mod.sites, round(mod.mass)), []).append(mod)
    for mods in channels.values():
        masses = [mod.mass_text for mod in mods]
        usual = mods[masses.index(statistics.mode(masses))]
        if len(set(masses)) > 1:
            job.note(f"{usual}: its channels differ in mass; {usual.mass_text} stands for all")
        yield usual


def _from_ptm(
    job: Job, entry: StatedMod, ptm: Ptm, fixed: Iterable[SearchMod]
) -> Iterator[SearchMod]:
    found = ptm.assignment
    if ptm.origin is Origin.LABEL and ptm.mass == 0:  # the light channel of SILAC
        return
    if why := _obstacle(entry, ptm):
        job.refuse(in_brief(ptm), why)
        return
    if ptm.origin is Origin.OBSERVED:
        job.note(
            "the file declares no modifications; these are the ones that its results carry, "
            "and fixed ones may be missing"
        )
    if ptm.origin is Origin.IMPLICIT:
        job.note(
            f"{found.name or ptm.mass} on {spelled(ptm.sites)} is not spelt out in the source; "
            "--no-implicit leaves it out"
        )
    formula = entry.formula or _composition(found)
    mass = _mass_to_write(job, entry, ptm, formula)
    for site in spread(_narrowed_by_title(job, ptm)):
        base = sum(under.mass for under in fixed if is_beneath(under, site))
        shift = mass + base if formula and _weighs(formula, mass + base) else mass
        tag = Tag(f"{shift:+.6f}", shift, name=ptm.label or f"{shift:+.6f}")
        if formula and _weighs(formula, shift):
            here = _on_site(job, ptm, formula, site)
            name = here.unimod.name if here.unimod else ptm.label or here.name or tag.name
            tag = dataclasses.replace(tag, name=name, formula=formula, assignment=here)
        yield SearchMod(
            tag,
            (site,),
            fixed=ptm.fixed is not False,
            stacking=ptm._rule,
            by_mass=bool(ptm.mass) and not entry.rounded,
            declared=ptm,
            limit=entry.limit,
            limit_sites=entry.limit_sites or entry.sites,
        )


def _narrowed_by_title(job: Job, ptm: Ptm) -> tuple[Site, ...]:
    """Converters declare ``Gln->pyro-Glu (N-term Q)`` on any Q, or on any N-terminus."""
    titled = [site for site in sites_in_title(ptm.label, job.chemistry) if site.terminus]
    sites: list[Site] = []
    for stated in ptm.sites:
        sites += [site for site in titled if covers(stated, site)] or [stated]
    if tuple(sites) != ptm.sites:
        job.note(f"{in_brief(ptm)} is written on {spelled(tuple(sites))}, as its title says")
    return tuple(sites)


def note_wide_sites(job: Job, mods: Iterable[SearchMod]) -> None:
    """Note each term that is put on more than the terminus where it can form."""
    for mod in mods:
        (site,), term = mod.sites, unimod_record(mod.tag)
        known = term.sites if term else ()
        narrower = tuple(listed for listed in known if covers(site, listed))
        if term and narrower and not any(covers(listed, site) for listed in known):
            job.note(
                f"{mod} is written for every such site, but Unimod knows {term.name} there only "
                f"on {spelled(narrower)}"
            )


def _on_site(job: Job, ptm: Ptm, formula: Formula, site: Site) -> Assignment:
    """A bare mass may have a term for each site: -17.0265 is pyro-Glu on Q, but not on C."""
    found = ptm.assignment
    is_named = ptm.label or ptm.accession
    if is_named or len(ptm.sites) < 2 or found.unimod is None or site in found.unimod.sites:
        return found
    own = assign(mass=ptm.mass, residues=[site], chemistry=job.chemistry, overrides=job.overrides)
    fits = own.unimod and own.formula == formula and site in own.unimod.sites
    return own if fits else found


def _mass_to_write(job: Job, entry: StatedMod, ptm: Ptm, formula: Formula | None) -> float:
    """The mass that the search used: as stated, unless the file only describes it."""
    found, stated = ptm.assignment, ptm.mass
    exact = formula.mono_mass if formula else found.mono_mass
    if stated is None:
        assert exact is not None
        return exact
    if exact is None or found.mass_kind == "relative":
        if entry.rounded and decimals_of(entry.mass or "") < _ENOUGH_DECIMALS:
            job.note(f"{in_brief(ptm)}: {entry.mass} looks rounded, but no more digits are known")
        return stated
    if found.mass_kind in ("average", "total", "charged"):
        job.note(f"{in_brief(ptm)}: the {found.mass_kind} mass is written as the shift {exact:.6f}")
        return exact
    is_another = abs(exact - stated) > ANOTHER_MASS
    if entry.rounded:  # an SDRF's MM=144 is iTRAQ's 144.102063
        if is_another:
            job.note(f"{in_brief(ptm)}: the rounded mass {entry.mass} is written as {exact:.6f}")
        return exact
    if is_another and entry.mass:
        job.note(f"{in_brief(ptm)}: {entry.mass} is written as stated; {exact:.6f} is exact")
    return stated


def _obstacle(entry: StatedMod, ptm: Ptm) -> str | None:
    found = ptm.assignment
    if found.status is Status.CONFLICT:
        return f"its description contradicts itself ({found.reason})"
    if ptm.mass is None and found.mono_mass is None:
        return f"its mass is not known ({found.reason})"
    if not ptm.sites:
        return "the file does not say where it applies"
    if ptm.fixed is None and ptm.origin is not Origin.LABEL:
        return "the file does not say whether it is fixed or variable"
    return entry.restriction and f"{entry.restriction}, which cannot be carried over"


def _composition(found: Assignment) -> Formula | None:
    """Isomers leave the term open, but not the formula."""
    if found.status is not Status.AMBIGUOUS:
        return found.formula
    formulas = {candidate.formula for candidate in found.candidates}
    return formulas.pop() if len(formulas) == 1 else None


def _weighs(formula: Formula, mass: float) -> bool:
    """Further off, a stated mass is a total or a remainder, not a rounded shift."""
    return abs(formula.mono_mass - mass) < NOMINAL
