"""PSI-MOD's classes, which have no composition of their own."""

from __future__ import annotations

import re
from dataclasses import replace

from modchem.assignment.atoms import atom_of
from modchem.assignment.labels.names import FROM_RESIDUE
from modchem.assignment.labels.vocabulary import Vocabulary
from modchem.assignment.meaning import Meanings, ModMeaning, term_meanings
from modchem.ontology import Ontology, Term

_NAMED_AFTER = re.compile(r"(\S+) (?:residue|reporter\+balance .*)")
_SAME_NOMINAL_MASS = 0.5  # Da


def class_meanings(group: Term, vocabulary: Vocabulary) -> Meanings:
    """What a class may stand for. It takes a mass to choose a member, even a sole one.

    PSI-MOD lists few of the things that a class covers: "S-acylated L-cysteine" has only
    stearoyl beneath it.
    """
    if group.formula is not None:  # D-serine (Ser) changes no atoms, and is no class
        return ()
    ontology = vocabulary.ontology
    terms = _beneath(group, ontology)
    if terms and all(FROM_RESIDUE.search(t.name) for t in terms if group.accession in t.parents):
        # One product of several residues, as pyruvic acid is of C and S, so the site decides.
        products = (t for t in terms if group.accession in t.parents)
        return tuple(replace(m, needs="site") for t in products for m in term_meanings(t, ontology))
    records = dict.fromkeys(ontology.unimod_for(term) or term for term in terms)
    members = [meaning for record in records for meaning in term_meanings(record, ontology)]
    namesake = _namesake(group, members, vocabulary)
    atom = atom_of(group, ontology)
    if namesake:
        return (replace(namesake, atom=atom, only=group.sites or namesake.only),)
    return tuple(replace(m, atom=atom, only=m.only or group.sites, needs="mass") for m in members)


def _beneath(group: Term, ontology: Ontology) -> list[Term]:
    found, size = {group.accession}, 0
    while size < len(found):
        size = len(found)
        found |= {t.accession for t in ontology.terms("MOD") if found.intersection(t.parents)}
    return [term for term in ontology.terms("MOD") if term.accession in found and term != group]


def _namesake(group: Term, members: list[ModMeaning], vocabulary: Vocabulary) -> ModMeaning | None:
    """ "acetylated residue" is Acetyl. But "methylated residue" has Dimethyl beneath it too."""
    stem = _NAMED_AFTER.fullmatch(group.name)
    named = vocabulary.names.established(stem[1]) if stem else ()
    if len(named) != 1 or named[0].unimod not in [member.unimod for member in members]:
        return None
    mass = named[0].formula.mono_mass
    # The channels of a reagent differ by millidaltons, and isotopic forms have other names.
    rivals = [m for m in members if m.unimod and ":" not in m.name]
    alone = all(abs(m.formula.mono_mass - mass) < _SAME_NOMINAL_MASS for m in rivals)
    return named[0] if alone and not named[0].needs else None
