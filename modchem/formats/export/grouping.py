"""Gather the sites of each modification into as few of an engine's entries as can be."""

from __future__ import annotations

import dataclasses
from collections import Counter
from collections.abc import Iterable

from modchem.chemistry import Site
from modchem.chemistry.sites import spelled
from modchem.formats.export.job import Job
from modchem.search.mods import SearchMod


def grouped(job: Job, mods: Iterable[SearchMod], most: int | None) -> tuple[SearchMod, ...]:
    """Engines have few slots, so sites that share a mass share an entry.

    `most` is the limit on all variable modifications in a peptide, if the engine takes a limit
    for each entry too. Sites with separate limits below it stay apart: "NQ at most 2" and
    "R at most 2" allow more than "NQR at most 2".
    """
    groups: dict[object, SearchMod] = {}
    parts: Counter[tuple[object, tuple[Site, ...]]] = Counter()
    for mod in mods:
        sharing = _sharing_its_limit(mod, most)
        key = (mod.fixed, mod.name, mod.mass_text, mod.term, mod.limit, sharing)
        if sharing and key not in groups:
            parts[mod.limit, sharing] += 1
        sites = (*groups[key].sites, *mod.sites) if key in groups else mod.sites
        groups[key] = dataclasses.replace(mod, sites=tuple(dict.fromkeys(sites)))
    for mod in groups.values():
        sharing = _sharing_its_limit(mod, most)
        if parts[mod.limit, sharing] > 1 and set(mod.sites) < set(sharing):
            job.note(
                f"the limit of {mod.limit} on {spelled(sharing)} together now holds for each of "
                "their entries, because these need different masses"
            )
    return tuple(sorted(groups.values(), key=lambda mod: not mod.fixed))


def _sharing_its_limit(mod: SearchMod, most: int | None) -> tuple[Site, ...]:
    """No sites, unless its own limit can ever hold a peptide back."""
    if not (mod.limit and most and mod.limit < most):
        return ()
    is_one_end = all(site.terminus for site in mod.limit_sites)
    return () if is_one_end else mod.limit_sites
