"""Write new ``<mod>`` and ``<element>`` definitions, as lines indented with tabs from zero."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from xml.sax.saxutils import escape

from modchem.chemistry.elements import Element, ElementTable
from modchem.chemistry.formula import Formula
from modchem.chemistry.model import Chemistry, MarkerIon
from modchem.chemistry.sites import TERM_CODES, Site
from modchem.errors import ModchemError
from smconfig.vocabulary import ATTRIBUTE_FIELDS

_ESCAPES = {'"': "&quot;", "\t": "&#9;", "\n": "&#10;", "\r": "&#13;"}
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def id_for(name: str) -> str:
    """An id has no spaces."""
    return "_".join(name.split())


def tag(name: str, attributes: Mapping[str, object], end: str = "/>") -> str:
    """A start tag; attributes that are None are left out."""
    stated = {key: str(value) for key, value in attributes.items() if value is not None}
    for key, value in stated.items():
        if _NOT_IN_XML.search(value):
            raise ModchemError(f"{key} {value!r} holds a control character, which XML cannot")
    return f"<{name}" + "".join(f' {k}="{escape(v, _ESCAPES)}"' for k, v in stated.items()) + end


def missing_elements(formulas: Iterable[Formula], elements: ElementTable) -> list[Element]:
    """What must be added to `elements` before the formulas can be written."""
    needed = {element.atom: element for formula in formulas for element in formula.elements()}
    added: list[Element] = []
    for known in (known for atom, known in needed.items() if elements.symbol_of(atom) is None):
        # Cl37 may not end in a digit, so it becomes Cl37i.
        symbol = re.sub(r"^(\d+)(.*)", r"\2\1i", known.symbol)
        while symbol in elements:
            symbol += "x"
        added.append(Element(symbol, known.atom, known.isotopes, known.valency))
    return added


def element_lines(element: Element) -> list[str]:
    isotopes = (
        tag("isotope", {"mass": mass, "abund": f"{share:g}"}) for mass, share in element.isotopes
    )
    start = tag("element", {"symbol": element.symbol, "valency": element.valency}, ">")
    return [start, *(f"\t{line}" for line in isotopes), "</element>"]


def override_attributes(overrides: Mapping[str, object]) -> dict[str, str]:
    """A site's overrides, as the dialect writes them."""
    names = {field.name: name for name, field in ATTRIBUTE_FIELDS["site"].items()}
    return {
        names[key]: "" if value is None else str(int(value) if isinstance(value, bool) else value)
        for key, value in overrides.items()
    }


def _site_line(site: Site, overrides: Mapping[str, object]) -> str:
    where = {"aa": site.residue or "*", "term": site.terminus and TERM_CODES[site.terminus]}
    return tag("site", {**where, **override_attributes(overrides)})


def mod_lines(
    attributes: Mapping[str, object],
    formula: Formula,
    sites: Sequence[Site],
    elements: ElementTable,
    marker_lines: Iterable[str] = (),
    overrides: Mapping[Site, Mapping[str, object]] | None = None,
) -> list[str]:
    """`attributes` has at least id, name and type; `elements` must have every atom."""
    start = tag("mod", {**attributes, "formula": formula.on(elements).spell("smconfig")}, ">")
    inside = [_site_line(site, (overrides or {}).get(site, {})) for site in sites]
    return [start, *(f"\t{line}" for line in (*inside, *marker_lines)), "</mod>"]


def marker_line(
    model: MarkerIon, residues: str, formula: Formula, mz: float, elements: ElementTable
) -> str:
    """A marker ion with the kind and the scores of `model`."""
    attributes = {
        "for": residues,
        "label": model.label if model.absolute or model.loss is not None else residues.upper(),
        "formula": formula.on(elements).spell("smconfig"),
        "absoluteFormula": 1 if model.absolute else None,
        "ionized": int(model.ion is not None),
        "pmni": int(model.loss is not None),
        "bonus": f"{model.bonus:g}",
        "penalty": f"{model.penalty:g}",
        "hiCID": 1 if model.hi_cid else None,
        "nMass": round(mz),
    }
    return tag("markerIon", attributes)


def residue_markers(
    formula: Formula, sites: Sequence[Site], variable: bool, chemistry: Chemistry
) -> Iterator[str]:
    """The unmodified residues' marker ions, moved by the modification, as the guide advises."""
    for letter in dict.fromkeys(site.residue for site in sites if site.residue):
        residue = chemistry.amino_acids.get(letter)
        for model in residue.marker_ions if residue else ():
            assert residue is not None
            lost = _loss(model, residue.formula, residue.formula + formula)
            if lost is not None:
                mz = (residue.formula + formula - lost).mono_mass + chemistry.proton
                name = letter.lower() if variable else letter
                yield marker_line(model, name, lost, mz, chemistry.elements)


def _loss(model: MarkerIon, plain: Formula, modified: Formula) -> Formula | None:
    """What the modified residue loses; None if it can't, or the model itself is in doubt."""
    if model.ion is None or model.mz is None or model.loss is not None or model.absolute:
        return None
    if model.nominal_mass is not None and abs(model.mz - model.nominal_mass) >= 0.5:
        return None
    lost = (plain - model.ion).labelled_like(modified)
    return lost if all(n > 0 for n in (modified - lost).composition.values()) else None
