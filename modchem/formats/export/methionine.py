"""Met-loss: a modification in some engines, and a way of digesting in others."""

from __future__ import annotations

from collections.abc import Iterable

from modchem.assignment import assign_formula
from modchem.chemistry import Site
from modchem.formats.export.job import Job
from modchem.formats.sites import PROTEIN_N
from modchem.search.atoms import exchanged_residues
from modchem.search.mods import SearchMod
from modchem.search.tags import formula_tag

_FIRST_METHIONINE = Site("M", PROTEIN_N)
_ANY_START = Site(None, PROTEIN_N)


def without_met_loss(job: Job, mods: Iterable[SearchMod]) -> tuple[list[SearchMod], bool]:
    """The modifications with Met-loss as the engine needs it, and whether it must clip proteins.

    As a mass on any protein N-terminus, it would take 131 Da from residues that weigh less.
    """
    kept, clips = [], False
    for mod in mods:
        if not _is_met_loss(mod):
            kept.append(mod)
        elif not job.target.clipping:
            kept.append(mod.on(_FIRST_METHIONINE))
        elif mod.fixed:
            job.refuse(mod, f"{job.engine} searches a protein with its methionine too")
        else:
            clips = True
            kept += _what_is_left(job, mod)
    return kept, clips


def _is_met_loss(mod: SearchMod) -> bool:
    removes_it = exchanged_residues(mod.name) == ("", _FIRST_METHIONINE.residue)
    return removes_it and mod.formula is not None and mod.site in (_ANY_START, _FIRST_METHIONINE)


def _what_is_left(job: Job, mod: SearchMod) -> list[SearchMod]:
    """Met-loss+Acetyl is clipping, and acetyl on the protein's N-terminus."""
    how = "always searches" if job.target.clipping == "always" else "is told to search"
    clips = f"{job.engine} {how} proteins without their first methionine too"
    assert mod.formula is not None
    rest = mod.formula + job.chemistry.amino_acids["M"].formula
    if not rest:
        job.note(f"{mod} is not written as a mass: {clips}")
        return []
    found = assign_formula(rest, (_ANY_START,), (), job.chemistry)
    name = found.name or str(rest)
    job.note(f"{mod} is written as {name}, on any protein N-terminus: {clips}")
    return [SearchMod(formula_tag(rest, job.chemistry, name, found), (_ANY_START,))]
