"""`assign`: check the arguments, weigh the evidence, and put the verdict together."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

from modchem.assignment.atoms import site_of_atom
from modchem.assignment.catalogue import catalogue_of
from modchem.assignment.choice import by_composition
from modchem.assignment.evidence import Evidence, Outcome, plain_fits
from modchem.assignment.explain import Fit
from modchem.assignment.labels.definitions import by_hints, vocabulary_of
from modchem.assignment.labels.reader import read_label
from modchem.assignment.meaning import ModMeaning
from modchem.assignment.overrides import Overrides, load_overrides
from modchem.assignment.psimod_terms import archive_term, named_term, site_term
from modchem.assignment.sites import Sites, refine
from modchem.assignment.verdict import Assignment, Candidate, SiteTerms, Status
from modchem.assignment.weigh import Question, weigh
from modchem.chemistry import Chemistry, Formula, Site, parse_sites
from modchem.chemistry.printed_mass import check_tolerance, read_mass
from modchem.errors import ModchemError
from modchem.files.missing import is_missing
from modchem.limits import MAX_LABEL_LENGTH
from modchem.ontology import Ontology, Term, load_ontology

Residues = str | Site | Iterable[Site | str] | None

CACHE_SIZE = 8192  # verdicts
_MOST_CANDIDATES = 20


def assign(
    label: str | None = None,
    *,
    mass: float | str | None = None,
    residues: Residues = None,
    accession: str | None = None,
    tolerance: float | None = None,
    chemistry: Chemistry | None = None,
    formula: Formula | str | None = None,
    overrides: Overrides | str | os.PathLike[str] | None = None,
    ontology: Ontology | None = None,
) -> Assignment:
    """Find the Unimod and PSI-MOD terms for whatever an engine wrote, or say why there are none.

    Give all the evidence that you have. The pieces are checked against each other.

    Args:
        label: The modification's name as the engine or a person wrote it, such as
            ``Oxidation (M)``, ``M[+16]`` or ``H3K27ac``. It may hold a site, mass or accession.
        mass: Its mass in daltons. Prefer text to a float, because the printed digits set the
            tolerance: ``"42.0470"`` says more than ``42.047``.
        residues: Where it is: ``"STY"``, ``["S", "T"]``, ``"0"`` or ``"N-term"``, ``"1"`` or
            ``"C-term"``, ``"Protein N-term"``, ``"0:Q"`` for N-terminal Q, or `Site` objects.
        accession: A Unimod, PSI-MOD, XLMOD or RESID accession that the file cites.
        tolerance: How far the mass may be off, in daltons, in place of what its digits allow.
        chemistry: A laboratory's configuration, from `modchem.load`. Its own modifications
            become names, and masses are computed with its elements.
        formula: A composition that the file states, such as ``"C2 H2 O"``.
        overrides: A curator's table that pins labels to terms: its path, or what
            `modchem.load_overrides` returned.
        ontology: Another index of the ontologies, from `modchem.ontology.load_ontology`.

    Returns:
        An `Assignment`. Look at its `status` first: only an assigned one has terms, and any
        other says why not in `reason`. A label that cannot be read is a verdict, not an error.

    Raises:
        ModchemError: The mass, a site, the formula, the tolerance or the overrides file cannot
            be read, or the label is longer than 2,000 characters.

    >>> found = assign("Oxidation (M)", mass="15.9949")
    >>> found.psimod.accession, found.site_terms["M"].accession
    ('MOD:00425', 'MOD:00719')
    >>> assign("Phospho", residues=["S", "T"])
    <Assignment assigned: Phospho on S, T; +79.9663; UNIMOD:21, MOD:00696>
    >>> print(assign(mass="42", residues="K").status)
    ambiguous
    """
    if residues is not None and type(residues) is not str and isinstance(residues, Iterable):
        residues = residues if isinstance(residues, str) else tuple(residues)
    if overrides is not None and not isinstance(overrides, Overrides):
        overrides = load_overrides(overrides, ontology)
    if type(mass) is not str and type(mass) is not float and mass is not None:
        mass = str(mass)  # 42 and Decimal("42.000") equal 42.0 as keys, but have other digits
    return _assign(
        label, mass, residues, accession, tolerance, chemistry, formula, overrides, ontology
    )


@lru_cache(maxsize=CACHE_SIZE)
def _assign(
    label: object,
    mass: object,
    residues: object,
    accession: object,
    tolerance: float | None,
    chemistry: Chemistry | None,
    formula: Formula | str | None,
    overrides: Overrides | None,
    ontology: Ontology | None,
) -> Assignment:
    check_tolerance(tolerance)
    vocabulary = vocabulary_of(ontology or load_ontology(), chemistry)
    text, stated, sites = _text(label, "label"), read_mass(mass, tolerance), read_residues(residues)
    if isinstance(formula, str):
        formula = vocabulary.chemistry.formula(formula)
    question = Question(text, stated, sites, _text(accession, "accession"), formula, tolerance)
    verdict = _verdict(*weigh(question, vocabulary, overrides), sites, residues)
    kind = "placeholder" if stated and not stated.value else verdict.mass_kind
    value = stated.value if stated else None
    return replace(verdict, label=text or None, mass=value, mass_kind=kind)


def assign_formula(
    formula: Formula,
    sites: Residues = (),
    names: Iterable[str] = (),
    chemistry: Chemistry | None = None,
) -> Assignment:
    """The terms for a known composition. `names` decide between isomers, where they can.

    Args:
        formula: What the modification adds.
        sites: Where it is, written as for `assign`.
        names: What its definition calls it. Names that mean another composition are ignored.
        chemistry: The configuration whose elements weigh it.

    Returns:
        An `Assignment` that always has the formula. It is ambiguous when isomers tie, and
        unknown when no ontology has the composition on these sites.

    Raises:
        ModchemError: A site cannot be read.

    >>> assign_formula(Formula("C2H4"), "K", ["Ethylated lysine"]).name
    'Ethyl'
    """
    vocabulary = vocabulary_of(load_ontology(), chemistry)
    evidence = Evidence(vocabulary, read_residues(sites), None)
    bare = ModMeaning(str(formula), formula, usual=evidence.sites, bare=True)
    named = by_hints(bare, filter(None, names), vocabulary.ontology)
    if named.bare:
        outcome = by_composition(bare, evidence)
    else:
        reason = f"the name and the composition {formula} mean {named}"
        outcome = Outcome(Status.ASSIGNED, (reason,), plain_fits([named])[0])
    return replace(_verdict(outcome, evidence, evidence.sites, sites), formula=formula)


def what_is_named(label: str, sites: Sites = ()) -> Candidate | None:
    """What `assign` makes of a bare name, or None; far cheaper for a name that means nothing.

    Args:
        label: A name, without a mass to help.
        sites: Where it is, for a name that alone may mean several things.

    Returns:
        The one modification that it means; None if it means none, or may mean several.

    >>> what_is_named("Phosphorylation").name, what_is_named("TMT"), what_is_named("Our probe")
    ('Phospho', None, None)
    """
    if not read_label(label, vocabulary_of(load_ontology(), None)).meanings:
        return None
    found = assign(label[:MAX_LABEL_LENGTH])
    if sites and found.status is Status.AMBIGUOUS:
        found = assign(label[:MAX_LABEL_LENGTH], residues=sites)
    if found.name is None or found.formula is None:
        return None
    return Candidate(found.name, found.unimod, found.psimod, found.formula)


def common_sites(record: Term) -> Sites:
    """The sites on which a Unimod record is commonly searched; none for a rare record.

    Args:
        record: A Unimod record, such as an assignment's `unimod`.

    >>> [str(site) for site in common_sites(assign("Acetyl").unimod)]
    ['K', 'N-term']
    """
    return catalogue_of(load_ontology()).common_sites(record)


def _text(given: object, what: str) -> str:
    text = "" if is_missing(given) else str(given).strip()
    if len(text) > MAX_LABEL_LENGTH:
        raise ModchemError(
            f"the {what} is longer than the limit of {MAX_LABEL_LENGTH:,} characters"
        )
    return text


def read_residues(given: object) -> Sites:
    """The sites in any value that `assign` takes as `residues`; none for "anywhere"."""
    parts = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    sites: list[Site] = []
    for part in parts:
        sites += [part] if isinstance(part, Site) else parse_sites(_text(part, "list of sites"))
    return () if Site() in sites else tuple(dict.fromkeys(sites))


def _verdict(outcome: Outcome, evidence: Evidence, given: Sites, written: object) -> Assignment:
    catalogue = evidence.catalogue
    others = dict.fromkeys(_candidate(fit, evidence) for fit in outcome.others[:_MOST_CANDIDATES])
    verdict = Assignment(
        outcome.status, "; ".join(outcome.reasons), sites=evidence.sites, candidates=tuple(others)
    )
    if outcome.chosen is None:
        return verdict
    meaning = outcome.chosen.meaning
    stated = evidence.sites or meaning.only or meaning.usual
    sites = tuple(_with_terminus(site, site_of_atom(meaning, site, catalogue)) for site in stated)
    terms = [
        (_site_key(asked, written), (asked, site), site_term(meaning, site, sites, catalogue))
        for asked, site in zip(given or stated, sites, strict=True)
    ]
    psimod = archive_term(meaning, sites, catalogue)
    gap = "" if psimod or not meaning.unimod else _why_no_term(meaning.unimod, evidence)
    return replace(
        verdict,
        reason=verdict.reason + gap,
        mass_kind=outcome.chosen.kind,
        name=meaning.name,
        unimod=meaning.unimod,
        psimod=psimod,
        named_term=named_term(meaning, catalogue.ontology),
        site_terms=SiteTerms((key, found, term) for key, found, term in terms if term),
        formula=evidence.vocabulary.weighed(meaning.formula),
        sites=tuple(dict.fromkeys(sites)),
    )


def _with_terminus(site: Site, of_atom: Site | None) -> Site:
    """N-acetyl on S is on N-terminal S."""
    return of_atom if of_atom and of_atom.terminus else site


def _why_no_term(record: Term, evidence: Evidence) -> str:
    linked = evidence.vocabulary.ontology.linked(record)
    if not linked:
        return "; PSI-MOD has no term for it"
    gap = f"; PSI-MOD has no one term for it{evidence.where or ' on every site'}"
    here = [term for term in linked if term.sites and refine(evidence.sites, term.sites)]
    if len(evidence.sites) == 1 and len(here) == 1:  # FMNH on C need not be bound at carbon 6
        return f"{gap}, only the narrower {here[0]}, which is given if you name or pin it"
    return gap


def _site_key(site: Site, written: object) -> str:
    """The caller's own words for a terminus, if they used words; else PRIDE's code."""
    if site.terminus and isinstance(written, str):
        for words in map(str.strip, re.split("[,;/|]", written)):
            if "ter" in words.lower() and parse_sites(words) == (site,):
                return words
        return str(site) if str(site) in written else site.code
    return site.code


def _candidate(fit: Fit, evidence: Evidence) -> Candidate:
    meaning, vocabulary = fit.meaning, evidence.vocabulary
    return Candidate(
        meaning.name,
        meaning.unimod,
        archive_term(meaning, evidence.sites, vocabulary.catalogue),
        vocabulary.weighed(meaning.formula),
        evidence.error(fit) if evidence.mass else None,
    )
