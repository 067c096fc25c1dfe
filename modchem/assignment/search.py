"""Browse the ontologies by accession, name, formula or mass."""

from __future__ import annotations

import contextlib

from modchem.assignment.labels.definitions import vocabulary_of
from modchem.assignment.labels.names import name_key
from modchem.assignment.labels.reader import read_label
from modchem.assignment.labels.vocabulary import Vocabulary
from modchem.chemistry import Chemistry, Formula
from modchem.chemistry.printed_mass import PrintedMass, check_tolerance, read_mass
from modchem.errors import ModchemError
from modchem.ontology import Ontology, Term, canonical_accession, load_ontology

_SHORTEST_PART = 3  # characters


def lookup(
    text: str | float,
    tolerance: float | None = None,
    *,
    chemistry: Chemistry | None = None,
    ontology: Ontology | None = None,
) -> list[Term]:
    """The terms with this accession, mass, name or formula; failing those, with it in a name.

    This browses, and so matches parts of names, which `assign` never does.

    Args:
        text: An accession, a mass in daltons, a name or a formula.
        tolerance: How far a mass may be off, in daltons, in place of what its digits allow.
        chemistry: A laboratory's configuration, whose modifications become names.
        ontology: Another index of the ontologies, from `modchem.ontology.load_ontology`.

    Returns:
        The terms, with their counterparts in the other ontology; an empty list if nothing fits.
        Terms that were found by mass come nearest first.

    Raises:
        ModchemError: The tolerance is negative or no number.

    >>> [term.accession for term in lookup("MOD:00412")]
    ['MOD:00412', 'MOD:00425', 'UNIMOD:35']
    """
    check_tolerance(tolerance)
    vocabulary = vocabulary_of(ontology or load_ontology(), chemistry)
    query = str(text).strip()
    if term := vocabulary.ontology.get(query):
        return _with_counterparts([term], vocabulary.ontology)
    if canonical_accession(query):
        return []
    with contextlib.suppress(ModchemError):
        if mass := read_mass(query, tolerance):
            return _weighing(mass, vocabulary)
    found = _named(query, vocabulary) + _composed(query, vocabulary)
    return list(dict.fromkeys(found)) or _containing(query, vocabulary.ontology)


def _current_terms(ontology: Ontology) -> list[Term]:
    return [t for source in ontology.versions for t in ontology.terms(source) if not t.obsolete]


def _with_counterparts(terms: list[Term], ontology: Ontology) -> list[Term]:
    found: list[Term | None] = []
    for term in terms:
        current = ontology.current(term)
        record = ontology.unimod_for(current) if current else None
        found += [term, current, record]
        if record and term.source == "UNIMOD":
            found.append(ontology.general_term(record))
            found += [ontology.site_term(record, site) for site in record.sites]
    return list(dict.fromkeys(filter(None, found)))


def _weighing(mass: PrintedMass, vocabulary: Vocabulary) -> list[Term]:
    terms = _current_terms(vocabulary.ontology)
    fitting = [term for term in terms if term.formula and mass.fits(term.formula.mono_mass)]
    return sorted(fitting, key=lambda term: round(abs((term.mono_mass or 0) - mass.value), 6))


def _named(query: str, vocabulary: Vocabulary) -> list[Term]:
    key, ontology = name_key(query), vocabulary.ontology
    meant = [m.term or m.unimod for m in read_label(query, vocabulary).meanings]
    linkers = [t for t in ontology.terms("XLMOD") if key in map(name_key, (t.name, *t.synonyms))]
    exact = [ontology.named(query, source) for source in ontology.versions]
    return _with_counterparts([term for term in (*exact, *meant, *linkers) if term], ontology)


def _composed(query: str, vocabulary: Vocabulary) -> list[Term]:
    formulas: set[Formula | None] = {
        m.formula for m in read_label(query, vocabulary).meanings if m.bare
    }
    with contextlib.suppress(ModchemError):
        formulas.add(vocabulary.chemistry.formula(query))
    wanted = set(filter(None, formulas))
    return [t for t in _current_terms(vocabulary.ontology) if t.formula in wanted] if wanted else []


def _containing(query: str, ontology: Ontology) -> list[Term]:
    part = query.casefold()
    if len(part) < _SHORTEST_PART:
        return []
    terms = _current_terms(ontology)
    return [t for t in terms if any(part in name.casefold() for name in (t.name, *t.synonyms))]
