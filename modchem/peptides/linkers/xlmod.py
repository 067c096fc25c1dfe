"""Read XLMOD's cross-linkers, whose records are uneven and at times contradict themselves."""

from __future__ import annotations

import re
from pathlib import Path

from modchem.chemistry import Formula, Site, parse_sites
from modchem.chemistry.frozen import FrozenMap
from modchem.chemistry.printed_mass import same_mass
from modchem.files.rows import read_rows
from modchem.ontology import Ontology, Term, xlmod_formula
from modchem.peptides.linkers.model import Linker

_CROSS_LINKER = "XLMOD:00004"
_QUENCHERS = read_rows(Path(__file__).with_name("quenchers.tsv"))
_MONOLINK_NAMES = {row["xlmod"]: row["monolink"] for row in _QUENCHERS}


def xlmod_linkers(ontology: Ontology) -> list[Linker]:
    """A linker for each current XLMOD record that is a cross-linker."""
    terms = [term for term in ontology.terms("XLMOD") if not term.obsolete]
    # Matched by name, since some cite another linker's accession.
    side_products = [term for term in terms if "is_side_product_of" in term.properties]
    return [
        _linker(term, side_products, ontology)
        for term in terms
        if "reactionSites" in term.properties and _is_linker(term, ontology)
    ]


def _is_linker(term: Term, ontology: Ontology) -> bool:
    """Most of XLMOD is derivatisation reagents."""
    above = (parent.accession for parent in ontology.ancestors(term))
    return "bridgeFormula" in term.properties or _CROSS_LINKER in above


def _linker(term: Term, side_products: list[Term], ontology: Ontology) -> Linker:
    groups = _related(term, "has_reactive_group", ontology)
    formula = _bridge(term, ontology)
    quenchers = {
        row["monolink"]: Formula(row["formula"])
        for group in groups
        for row in _QUENCHERS
        if group.accession in row["groups"].split()
    }
    for product in side_products:
        how = product.name.removesuffix(f" {term.name}")
        if formula is not None and how != product.name and (whole := _trusted_formula(product)):
            quenchers.setdefault(_MONOLINK_NAMES.get(how, how), whole - formula)
    return Linker(
        name=term.name,
        formula=formula,
        mono_mass=_number(term, "monoIsotopicMass") if formula is None else formula.mono_mass,
        ends=_ends(term, groups),
        spacer_length=_number(term, "spacerLength") or _number(term, "minSpacerLength"),
        synonyms=term.synonyms,
        xlmod=term,
        quenchers=FrozenMap(quenchers),
        cleaved=FrozenMap((str(stub), stub) for stub in _stubs(term) if stub and stub != formula),
    )


def _related(term: Term, relation: str, ontology: Ontology) -> list[Term]:
    return list(filter(None, map(ontology.get, term.properties.get(relation, ()))))


def _number(term: Term, key: str) -> float | None:
    return next(map(float, term.properties.get(key, ())), None)


def _trusted_formula(term: Term) -> Formula | None:
    stated = _number(term, "monoIsotopicMass")
    if term.formula is None or stated is None:
        return term.formula
    return term.formula if same_mass(stated, term.formula.mono_mass) else None


def _bridge(term: Term, ontology: Ontology) -> Formula | None:
    """A deuterated linker is the light one plus its label; XLMOD's formula often loses some."""
    label = re.search(r"-d(\d+)$", term.name)
    for light in _related(term, "is_labelled_version_of", ontology):
        if label and (formula := _trusted_formula(light)):
            return formula + Formula({"2H": 1, "H": -1}) * int(label[1])
    return _trusted_formula(term) if "bridgeFormula" in term.properties else None


def _ends(term: Term, groups: list[Term]) -> tuple[tuple[Site, ...], tuple[Site, ...]]:
    own = _specificities(term)
    ends = [end for group in groups for end in _specificities(group) or [()]]
    if len(own) > 1 or (own and len(ends) < 2):
        ends = own
    if _number(term, "reactionSites") == 1:  # a photo amino acid: its other end is the backbone
        ends.append(())
    return (ends[0], ends[min(1, len(ends) - 1)]) if ends else ((), ())


def _specificities(term: Term) -> list[tuple[Site, ...]]:
    texts = term.properties.get("specificities", ())
    return [parse_sites(end.strip("() ")) for text in texts for end in text.split("&")]


def _stubs(term: Term) -> list[Formula]:
    """From ``CID = stub, loss : stub``."""
    definitions = term.properties.get("stubDefinition", ())
    sides = [side for text in definitions for side in text.partition("=")[2].split(":")]
    return [xlmod_formula(side.partition(",")[0]) for side in sides]
