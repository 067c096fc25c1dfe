"""Write one set of modifications for any search engine, keeping its meaning."""

from __future__ import annotations

import dataclasses
import itertools
from collections.abc import Iterable
from dataclasses import dataclass

from modchem.assignment import Overrides
from modchem.chemistry import Chemistry, chosen_chemistry
from modchem.errors import ModchemError
from modchem.files.inputs import FilePath, place_in
from modchem.formats import registry
from modchem.formats.export.grouping import grouped
from modchem.formats.export.job import USUAL_MAX_VARIABLE, Job, Plan
from modchem.formats.export.methionine import without_met_loss
from modchem.formats.export.selection import by_name, from_reading, note_the_rest, note_wide_sites
from modchem.formats.export.terms import with_terms
from modchem.formats.model import Terms, check_terms
from modchem.formats.scanner import loaded, read_searches
from modchem.formats.sites import PROTEIN_N
from modchem.formats.source import Source, counted
from modchem.search.restating import restated
from modchem.search.search import Search
from modchem.search.stated import Origin

_MOST_SHOWN = 12  # refusals
_MOST_SITES = 1_000  # modified in one search


@dataclass(frozen=True, repr=False)
class Exported:
    """What `export` returns. Printing it prints the settings.

    Attributes:
        text: The settings, ready to paste, with a line end after the last line.
        notes: A sentence on each thing that the settings do not carry over exactly, or that
            must be done besides pasting them. Show these to whoever runs the search.

    >>> exported = export("sage", fixed=["Carbamidomethyl@C"])
    >>> exported
    <Exported: 7 lines of settings, 0 notes>
    >>> exported.text.splitlines()[2].strip()
    '"static_mods": {"C": 57.021464},'
    """

    text: str
    notes: tuple[str, ...]

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        lines, notes = counted(self.text.count("\n"), "line"), counted(len(self.notes), "note")
        return f"<Exported: {lines} of settings, {notes}>"


def export(
    to: str,
    *,
    fixed: Iterable[str] = (),
    variable: Iterable[str] = (),
    source: FilePath | None = None,
    implicit: bool = True,
    max_variable: int | None = None,
    chemistry: Chemistry | None = None,
    overrides: Overrides | FilePath | None = None,
    terms: Terms | None = None,
) -> Exported:
    """Write modifications as a search engine's settings, keeping the total mass on each site.

    Args:
        to: The target: ``comet``, ``diann``, ``mascot``, ``maxquant``, ``msfragger``,
            ``msgf``, ``mzid``, ``mztab``, ``sage``, ``sdrf``, ``smconfig`` or ``xtandem``.
        fixed: Fixed modifications. Each is a configuration id (``TMT10``), a label that names
            its sites (``Oxidation (M)``), or an id, label or mass with sites (``Phospho@STY``).
        variable: Variable modifications, written in the same way.
        source: A file that `scan` reads. Its modifications come before the named ones.
        implicit: Whether to include the defaults that the file's engine applies unasked.
        max_variable: The most variable modifications in one peptide. By default it is the
            file's limit, or else 3.
        chemistry: A laboratory's configuration; by default the bundled one.
        overrides: Labels or masses that are pinned to terms, or the path of a table of them.
        terms: For ``mzid``, ``mztab`` and ``sdrf``: ``psimod`` for general PSI-MOD terms,
            ``psimod-site`` for each site's own, or ``unimod``, which is the default. Where that
            vocabulary has no term, the other's is written.

    Returns:
        The settings, and notes on whatever they do not carry over exactly.

    Raises:
        ModchemError: If the file cannot be read, or if a modification is unknown, contradicts
            itself, or is one that the target cannot express. The message names each of them.

    >>> print(export("mascot", fixed=["TMT6plex@K"], variable=["15.9949@M"]), end="")
    MODS=TMT6plex (K)
    IT_MODS=Oxidation (M)
    """
    target = registry.named(to, writing=True)
    if max_variable is not None and (not isinstance(max_variable, int) or max_variable < 1):
        raise ModchemError("the limit on variable modifications must be 1 or more")
    if terms is not None:
        check_terms(terms)
    job = Job(target, chosen_chemistry(chemistry), loaded(overrides))
    if terms and not target.terms:
        job.note(f"the choice of terms changes nothing: {job.engine} has its own way to name them")
        terms = None
    read = _from_file(job, source, implicit) if source is not None else [Plan()]
    if source is not None and max_variable is None:
        _check_limits(job, read)
    named = list(by_name(job, _listed(fixed), _listed(variable)))
    selections = (
        Plan(
            (*base.mods, *added.mods),
            ", ".join(filter(None, (base.name, added.name))),
            max_variable or base.max_variable,
            base.clips_methionine,
        )
        for base, added in itertools.product(read, named)
    )
    job.plans = list(dict.fromkeys(_plan(job, chosen, terms) for chosen in selections))
    _note_separate_searches(job)
    for plan in job.plans:
        job.note_limits(plan)
    text = target.write(job)
    if job.messages("error"):
        raise _refusal(job, source)
    return Exported(text, tuple(job.messages("warning")))


def _plan(job: Job, chosen: Plan, terms: Terms | None) -> Plan:
    mods, must_clip = without_met_loss(job, chosen.mods)
    note_wide_sites(job, mods)
    at_start = any(mod.sites[0].terminus is PROTEIN_N for mod in mods)
    if at_start and chosen.clips_methionine and not job.target.clipping:
        job.note(
            "not carried over: the source also takes the residue after a first methionine for the "
            "protein N-terminus"
        )
    if len(mods) > _MOST_SITES:
        raise ModchemError(f"a search may modify at most {_MOST_SITES:,} sites")
    mods, problems = restated(Search(mods, job.chemistry), job.target.stacking, job.engine)
    job.problems += problems
    if terms:
        mods = [with_terms(job, mod, terms) for mod in mods]
    most = chosen.most_variable if "each" in job.target.limits else None
    clips = must_clip or chosen.clips_methionine
    return Plan(grouped(job, mods, most), chosen.name, chosen.max_variable, clips)


def _note_separate_searches(job: Job) -> None:
    if len(job.plans) < 2:
        return
    names = [plan.name for plan in job.plans[:_MOST_SHOWN] if plan.name]
    if names and len(job.plans) > _MOST_SHOWN:
        names.append("...")
    listed = f" ({'; '.join(names)})" if names else ""
    job.note(f"these are {len(job.plans)} separate searches{listed}; use one block in each")


def _listed(names: Iterable[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def _from_file(job: Job, source: FilePath, implicit: bool) -> list[Plan]:
    readings = read_searches(Source(source, job.chemistry, None, job.overrides))
    if any(ptm.origin is Origin.CATALOGUE for reading in readings for _, ptm in reading.ptms):
        raise ModchemError(
            "this is a catalogue of definitions, not a search; name the ones you want with "
            "--fixed and --variable",
            place_in(source),
        )
    if not implicit:
        readings = [
            dataclasses.replace(r, ptms=tuple(p for p in r.ptms if p[1].origin != Origin.IMPLICIT))
            for r in readings
        ]
    filled = [reading for reading in readings if reading.ptms]
    # Empty searches precede observed modifications; otherwise each is a search of its own.
    observed = any(ptm.origin is Origin.OBSERVED for r in filled for _, ptm in r.ptms)
    for reading in readings:
        note_the_rest(job, reading)
    return [from_reading(job, reading) for reading in (filled if observed else readings)]


def _check_limits(job: Job, read: list[Plan]) -> None:
    for selection in read:
        if all(mod.fixed for mod in selection.mods):
            continue
        if selection.max_variable is None and job.target.limits:
            job.note(
                "the file states no limit on the variable modifications in a peptide; "
                f"{USUAL_MAX_VARIABLE} is written, and --max-variable sets another"
            )
        elif selection.max_variable is not None and selection.max_variable < 1:
            job.refuse(
                "its variable modifications",
                f"the file allows {selection.max_variable} in a peptide; give --max-variable",
            )


def _refusal(job: Job, source: FilePath | None) -> ModchemError:
    reasons = job.messages("error")
    more = [f"and {len(reasons) - _MOST_SHOWN} more"] if len(reasons) > _MOST_SHOWN else []
    lines = "".join(f"\n  {reason}" for reason in (*reasons[:_MOST_SHOWN], *more))
    place = None if source is None else place_in(source)
    return ModchemError(f"cannot write these modifications for {job.engine}:{lines}", place)
