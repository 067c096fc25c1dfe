"""The atom that a name puts a group on: N-acetyl on serine is not O-acetyl on serine."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from modchem.assignment.catalogue import Catalogue
from modchem.assignment.meaning import ModMeaning
from modchem.assignment.tables import table
from modchem.chemistry import Site, Terminus
from modchem.chemistry.residue_names import STANDARD_RESIDUES
from modchem.chemistry.sites import N_TERM, same_end, terminus_in
from modchem.ontology import Ontology, Term

# In N-acetylaminohexosylated, the N belongs to the sugar.
_IN_CLASS_NAME = re.compile(r"(?:mono )?([NOSC])-(?!acetyl\w+ated)\w+ated residue")
_IN_RESIDUE_NAME = re.compile(r"(?:omega-)?([NOS])[\d']*[-,]")


class AtomPlaces(NamedTuple):
    """One row of ``atoms.tsv``."""

    words: str
    side_chains: frozenset[str | None]
    terminus: Terminus | None


@lru_cache(maxsize=1)
def _places() -> dict[str, AtomPlaces]:
    return {
        row["atom"]: AtomPlaces(
            row["words"], frozenset(row["side chains"]), terminus_in(row["terminus"])
        )
        for row in table("atoms")
    }


def atom_in_words(atom: str) -> str:
    """``a sulfur`` for ``S``."""
    return _places()[atom].words


def is_inert(site: Site) -> bool:
    """Whether it is only a side chain with no reactive group, as A is and N-terminal A is not."""
    if site.terminus or not site.residue or site.residue not in STANDARD_RESIDUES:
        return False
    return not any(site.residue in places.side_chains for places in _places().values())


def atom_of(term: Term, ontology: Ontology) -> str:
    """The atom that a PSI-MOD term's name or class states; empty if it states none."""
    if term.name.startswith("alpha-amino"):
        return "N2"
    if term.sites and (own := _IN_RESIDUE_NAME.match(term.name)):
        return own[1]
    classes = (_IN_CLASS_NAME.fullmatch(t.name) for t in (term, *ontology.ancestors(term)))
    return next((found[1] for found in classes if found), "")


def named_atom(meaning: ModMeaning, ontology: Ontology) -> str:
    """The atom in the label, else that of a term with no site, such as N-formylated residue."""
    if meaning.atom or meaning.term is None or meaning.term.sites:
        return meaning.atom
    return atom_of(meaning.term, ontology)


def atom_on(meaning: ModMeaning, site: Site, catalogue: Catalogue) -> str:
    """The named atom, unless its letter is the residue's own, as in C-carbamidomethyl on C."""
    atom = named_atom(meaning, catalogue.ontology)
    if atom == site.residue and site in catalogue.common_sites(meaning.unimod):
        return ""
    return atom


def site_of_atom(meaning: ModMeaning, site: Site, catalogue: Catalogue) -> Site | None:
    """The part of `site` that has the atom which the meaning names; None if no part has it."""
    atom = atom_on(meaning, site, catalogue)
    if not atom or (atom == "C" and not _is_glycan(meaning)):  # any carbon can take a methyl
        return site
    if atom == "C":
        return site if site.residue in _places()[atom].side_chains else None
    places, residue = _places()[atom], Site(site.residue)
    if same_end(site, Site(None, places.terminus)):  # N-acetyl on N-terminal K is N2-acetyl
        return site
    in_side_chain = site.residue in places.side_chains
    if in_side_chain and residue in meaning.sites:  # N-acetyl on K is N6-acetyl
        return residue
    if places.terminus == Terminus.PEPTIDE_N and not site.terminus and _takes_amine(meaning):
        usual_end = any(same_end(N_TERM, known) for known in meaning.sites)
        if usual_end or not in_side_chain:  # N-acetyl on S or Q is on the N-terminus
            return Site(site.residue, Terminus.PEPTIDE_N)
    if in_side_chain or _brings_its_own(atom, meaning, residue, catalogue.ontology):
        return residue
    return None


def _takes_amine(meaning: ModMeaning) -> bool:
    """An N-glycan on S is a mistake, not a glycosylated N-terminus. Glycation can be there."""
    return not _is_glycan(meaning) or any(same_end(N_TERM, known) for known in meaning.sites)


def _is_glycan(meaning: ModMeaning) -> bool:
    classes = meaning.unimod.classes if meaning.unimod else ()
    return any("glycosylation" in kind for kind in classes)


def _brings_its_own(atom: str, meaning: ModMeaning, residue: Site, ontology: Ontology) -> bool:
    """O-glucosylgalactosyl on K includes the oxygen of hydroxylysine."""
    linked = ontology.linked(meaning.unimod) if meaning.unimod else ()
    return any(term.sites == (residue,) and atom_of(term, ontology) == atom for term in linked)
