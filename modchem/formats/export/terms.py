"""Choose the vocabulary of the terms in an exported mzIdentML block, mzTab or SDRF."""

from __future__ import annotations

import dataclasses

from modchem.assignment import Assignment, assign
from modchem.formats.export.job import Job
from modchem.formats.model import Terms
from modchem.ontology import Term
from modchem.search.mods import SearchMod


def with_terms(job: Job, mod: SearchMod, terms: Terms) -> SearchMod:
    """A modification of one site, whose `term` is of the chosen kind if there is such a term."""
    found = mod.assignment
    if found is None or mod.term is None:
        job.note(f"{mod} has no sure term, so it is written without one")
        return mod
    if terms == "unimod":
        if found.unimod is None:
            job.note(f"Unimod has no term for {mod.name}, so {mod.term} is written")
        return mod
    chosen = _psimod_term(job, mod, found, by_site=terms == "psimod-site")
    if chosen is None:
        job.note(f"PSI-MOD has no term for {mod}, so {mod.term} is written")
        return mod
    only_that = dataclasses.replace(found, unimod=None, psimod=chosen)
    return dataclasses.replace(mod, tag=dataclasses.replace(mod.tag, assignment=only_that))


def _psimod_term(job: Job, mod: SearchMod, found: Assignment, *, by_site: bool) -> Term | None:
    site = mod.site
    general, specific = found.psimod, found.site_terms.get(site.code)
    if general is None and found.unimod:  # none may cover all of its sites, yet one this site
        here = assign(accession=found.unimod.accession, residues=[site], chemistry=job.chemistry)
        general, specific = here.psimod, specific or here.site_terms.get(site.code)
    return (specific or general) if by_site else (general or specific)
