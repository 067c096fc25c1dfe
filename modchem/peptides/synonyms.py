"""Which terms are one modification on one place, and which of them `Peptide.key` writes.

Only a tag's ProForma text counts here, so whatever is read back from that text means the same.
"""

from __future__ import annotations

import functools
from collections import Counter

from modchem.assignment import common_sites
from modchem.assignment.labels.glycans import sugars_in
from modchem.assignment.psimod_terms import is_general
from modchem.assignment.tables import record as record_in
from modchem.assignment.tables import table
from modchem.chemistry import Formula, Site
from modchem.chemistry.residue_names import residues_that_are
from modchem.ontology import Term, load_ontology
from modchem.ontology.nomenclature import is_kind
from modchem.search.atoms import is_isotope_label
from modchem.search.proforma_tags import monosaccharides
from modchem.search.spots import Spot
from modchem.search.tags import LINK, Tag


def mass_tag(mass: float) -> Tag:
    """A bare mass in its shortest spelling: ``+15.9950`` is ``+15.995``."""
    return Tag.of_mass(int(mass) if mass == int(mass) else mass)


@functools.lru_cache(maxsize=4096)
def meaning_of(tag: Tag) -> Term | str:
    """The narrowest term that a tag names, else its own name, which is empty if it has none.

    The first note beside a formula is its name, as in ``Formula:C13H9|INFO:Our probe``.
    """
    formula = tag.formula
    if formula is None:
        return ""
    ontology = load_ontology()
    if is_isotope_label(formula):  # it is known by its formula, whatever it is called
        return label_record(formula) or ""
    terms, glycans, notes = [], [], []
    for part in tag.proforma.split("|"):
        text = LINK.sub("", part)
        prefix, _, rest = text.partition(":")
        if prefix.strip().upper() == "INFO":
            notes.append(rest.strip())
        elif prefix == "Glycan":
            sugars = [Counter(blocks.split() * count) for blocks, count in monosaccharides(rest)]
            glycans.append(_glycan(sum(sugars, Counter()), formula))
        elif term := ontology.get(text) or ontology.named(text, "UNIMOD"):
            terms.append(term)
    if terms:
        return min(terms, key=lambda term: (-len(ontology.ancestors(term)), term.accession))
    if glycans:
        return glycans[0]
    return _named(notes[0], formula) if notes else ""


def _named(name: str, formula: Formula) -> Term | str:
    """On a heavy residue, ``Formula:H-1[15N-1]O|INFO:Deamidated`` is still Unimod's record."""
    for source in ("UNIMOD", "MOD", "XLMOD"):
        term = load_ontology().named(name, source)
        if term and term.formula and term.formula.unlabelled() == formula.unlabelled():
            return term
    return _glycan(sugars_in(name), formula) or name


def _glycan(sugars: Counter[str], formula: Formula) -> Term | str:
    """Unimod's record of just these sugars, else a name in its manner; empty if they do not fit."""
    ontology = load_ontology()
    whole = sum((ontology.bricks[sugar] * count for sugar, count in sugars.items()), Formula())
    if whole != formula.unlabelled():
        return ""
    for record in ontology.terms("UNIMOD"):
        if record.formula == whole and sugars in (sugars_in(record.name), Counter([record.name])):
            return record
    return "".join(f"{sugar}({count})" for sugar, count in sorted(sugars.items()))


@functools.lru_cache(maxsize=256)
def label_record(formula: Formula) -> Term | None:
    """Unimod's record of the isotope label that has this formula."""
    records = (
        term for term in load_ontology().terms("UNIMOD") if is_kind(term.name, "isotope label")
    )
    return next((record for record in records if record.formula == formula), None)


def parts_of(term: Term, formula: Formula) -> list[tuple[Term, Formula]]:
    """The records that Unimod's title adds up, as in ``Met-loss+Acetyl``, with their atoms."""
    names = term.name.split("+")
    found = (load_ontology().named(name, "UNIMOD") for name in names)
    parts = [(part, part.formula) for part in found if part and part.formula and part.name in names]
    total = sum((atoms for _, atoms in parts), Formula())
    if len(parts) < len(names) or total != term.formula or term.source != "UNIMOD":
        return [(term, formula)]
    # Under N-15, the heavy nitrogen of Label:13C(6)+GG goes to the part that has nitrogen.
    heavy = formula - total
    parts.sort(key=lambda part: heavy.composition.keys().isdisjoint(part[1].composition))
    (first, atoms), *others = parts
    return [(first, atoms + heavy), *others]


@functools.lru_cache(maxsize=4096)
def placed(term: Term, spot: Spot) -> tuple[Term, Spot]:
    """The usual term for one that is written on `spot`, and the place that it is really on."""
    here = usual_term(term, spot)
    for end in () if spot.terminal else spot.ends:
        terminus = Spot(spot.letter, True, (end,))
        there = usual_term(term, terminus)
        if here.source == "MOD" and there.source == "UNIMOD":  # N-acetyl-L-serine
            return there, terminus
        if _needs_terminus(there, terminus):
            return there, terminus
    return here, spot


def usual_term(term: Term, spot: Spot) -> Term:
    """Unimod's record, unless the term says more; of two for one reaction, the one searched."""
    record = _record(term, spot.site)
    for special, general in _special_cases():
        is_one_reaction = special.formula == general.formula and spot.allows_any(special.sites)
        if record in (special, general) and is_one_reaction:
            # Ammonia-loss on a first Q is pyro-Glu, and Asn->Asp is Deamidated.
            return special if spot.allows_any(common_sites(special)) else general
    return record


@functools.cache
def _special_cases() -> list[tuple[Term, Term]]:
    rows, ontology = table("special-cases"), load_ontology()
    pairs = [[record_in(row[key], ontology) for key in ("special", "general")] for row in rows]
    return [(special, general) for special, general in pairs if special and general]


def _record(term: Term, site: Site) -> Term:
    """On M, methionine sulfoxide is Oxidation. On P, 4-hydroxyproline says more than that."""
    ontology = load_ontology()
    for record in ontology.linked(term) if term.source == "MOD" else ():
        on_site = ontology.site_term(record, site)
        if is_general(term, record, ontology):
            return record
        if on_site and term in (on_site, *ontology.ancestors(on_site)):
            return record
    return term


def _needs_terminus(term: Term, terminus: Spot) -> bool:
    """Whether, written on the residue beside it, it can only be the terminus's."""
    sites = (*term.sites, *common_sites(term))
    at_end = [site for site in sites if terminus.allows(site)]
    if any(site.residue for site in at_end):  # pyro-Glu and Met-loss change both
        return True
    if Site(terminus.letter) in sites:  # S[Acetyl]
        return False
    # What reacts with the N-terminus reacts with K too, whether or not Unimod says so.
    group = "amine" if terminus.ends[0].is_n else "carboxyl"
    return bool(at_end) and terminus.letter not in residues_that_are(group)


@functools.lru_cache(maxsize=4096)
def joined(on_terminus: Term | str, on_residue: Term | str, terminus: Spot) -> Term | None:
    """The one record for both: Ammonia-loss and Carbamidomethyl make Pyro-carbamidomethyl."""
    if isinstance(on_terminus, str) or isinstance(on_residue, str):
        return None
    if Site(terminus.letter) not in common_sites(on_residue):  # as Gly, its isomer, is not
        return None
    both = sum((term.formula for term in (on_terminus, on_residue) if term.formula), Formula())
    for special, general in _special_cases():
        if (
            general == on_terminus
            and special.formula == both
            and terminus.allows_any(special.sites)
        ):
            return special
    return None
