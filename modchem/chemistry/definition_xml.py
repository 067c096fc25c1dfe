"""Write new ``<mod>`` and ``<element>`` definitions, as lines indented with tabs from zero."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from xml.sax.saxutils import escape

from modchem.chemistry.elements import Element, ElementTable
from modchem.chemistry.formula import Formula
from modchem.chemistry.formula_text import split_atom
from modchem.chemistry.model import Chemistry, MarkerIon
from modchem.chemistry.sites import TERM_CODES, Site
from modchem.errors import ModchemError
from smconfig.vocabulary import ATTRIBUTE_FIELDS

_ESCAPES = {'"': "&quot;", "\t": "&#9;", "\n": "&#10;", "\r": "&#13;"}
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class FragmentDraft:
    """A piece that a modification gives off: an ion, a neutral loss from the precursor, or both.

    `residues` is the marker ion's ``for``, and `formula` is the piece without a proton.
    """

    residues: str
    label: str
    formula: Formula
    is_ion: bool = False
    is_loss: bool = False
    bonus: float = 1.0
    penalty: float = 0.0


def id_for(name: str) -> str:
    """An id made from `name`, in the letters, digits, ``-`` and ``_`` that Agilent's ids keep to.

    >>> id_for("Xlink:DSS[156]"), id_for("Label:13C(6)15N(2)"), id_for("Gln->pyro-Glu")
    ('Xlink_DSS_156', 'Label_13C6_15N2', 'Gln-to-pyro-Glu')
    """
    text = re.sub(r"\((-?\d+)\)", r"\1 ", name.replace("->", "-to-").replace("+", " plus "))
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    words = re.findall(r"[A-Za-z0-9_-]+", "".join(letters))
    return "_".join(words) or ("mod" if name.strip() else "")


def tag(name: str, attributes: Mapping[str, object], end: str = "/>") -> str:
    """The start tag `name`, with those of its `attributes` that are not None, closed by `end`.

    Raises `ModchemError` for a value that XML cannot hold.

    >>> tag("mod", {"id": "R&D", "hide": 1, "abbrev": None})
    '<mod id="R&amp;D" hide="1"/>'
    """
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
    """The ``<element>`` that defines `element`."""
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
    deltas: Mapping[Site, Formula],
    elements: ElementTable,
    marker_lines: Iterable[str] = (),
    overrides: Mapping[Site, Mapping[str, object]] | None = None,
) -> list[str]:
    """A ``<mod>`` with a formula for each site, marker ions, and sites' pK values and flags.

    `attributes` has at least id, name and type; `elements` must have every atom.
    """
    texts = {site: delta.on(elements).spell("smconfig") for site, delta in deltas.items()}
    is_shared = len(set(texts.values())) == 1
    shared = next(iter(texts.values())) if is_shared else None
    inside = []
    for site, text in texts.items():
        own = {} if is_shared else {"formula": text}
        inside.append(_site_line(site, {**own, **(overrides or {}).get(site, {})}))
    start = tag("mod", {**attributes, "formula": shared}, ">")
    return [start, *(f"\t{line}" for line in (*inside, *marker_lines)), "</mod>"]


def mix_lines(
    attributes: Mapping[str, object], sites: Sequence[Site], cycles: Sequence[str | None]
) -> list[str]:
    """A cyclic ``<mod>``. `cycles` has the id that each cycle applies, or None for no mod."""
    inside = [*(_site_line(site, {}) for site in sites), "<cycles>"]
    for number, mod_id in enumerate(cycles, 1):
        step = "" if mod_id is None else tag("cyclemod", {"mod": mod_id})
        inside.append(f'\t<cycle n="{number}">{step}</cycle>')
    inside.append("</cycles>")
    return [tag("mod", attributes, ">"), *(f"\t{line}" for line in inside), "</mod>"]


def fragment_line(fragment: FragmentDraft, is_variable: bool, chemistry: Chemistry) -> str:
    """The ``<markerIon>`` of `fragment`. A variable mod names its residues in lower case."""
    formula = fragment.formula.on(chemistry.elements)
    attributes = {
        "for": fragment.residues.lower() if is_variable else fragment.residues,
        "label": fragment.label,
        "formula": formula.spell("smconfig"),
        "absoluteFormula": 1 if fragment.is_ion and not fragment.is_loss else None,
        "ionized": int(fragment.is_ion),
        "pmni": int(fragment.is_loss),
        "bonus": f"{fragment.bonus:g}",
        "penalty": f"{fragment.penalty:g}",
        "nMass": round(formula.mono_mass + (chemistry.proton if fragment.is_ion else 0)),
    }
    return tag("markerIon", attributes)


def residue_markers(
    deltas: Mapping[Site, Formula], is_variable: bool, chemistry: Chemistry
) -> Iterator[str]:
    """The unmodified residues' marker ions, moved by their `deltas`, as the guide advises."""
    by_letter = {site.residue: delta for site, delta in deltas.items() if site.residue}
    for letter, delta in by_letter.items():
        residue = chemistry.amino_acids[letter]
        for model in residue.marker_ions:
            lost = _loss(model, residue.formula, delta)
            if lost is None:
                continue
            ion = (residue.formula + delta - lost).on(chemistry.elements)
            attributes = {
                "for": letter.lower() if is_variable else letter,
                "label": letter.upper(),
                "formula": lost.on(chemistry.elements).spell("smconfig"),
                "ionized": 1,
                "pmni": 0,
                "bonus": f"{model.bonus:g}",
                "penalty": f"{model.penalty:g}",
                "hiCID": 1 if model.hi_cid else None,
                "nMass": round(ion.mono_mass + chemistry.proton),
            }
            yield tag("markerIon", attributes)


def _loss(model: MarkerIon, plain: Formula, delta: Formula) -> Formula | None:
    """What the modified residue loses; None if it can't, or if that or the model is in doubt."""
    if model.ion is None or model.mz is None or model.loss is not None or model.absolute:
        return None
    if model.nominal_mass is not None and abs(model.mz - model.nominal_mass) >= 0.5:
        return None
    lost, modified = plain - model.ion, plain + delta
    for isotope, count in _labels_of_residue(delta).items():
        atom = split_atom(isotope)[1]
        if count >= plain.composition.get(atom, 0):
            lost = lost.relabel(atom, isotope)
        elif atom in lost.composition:
            return None  # a formula does not say which of the residue's atoms are the heavy ones
    lost = lost.labelled_like(modified)
    return lost if all(n > 0 for n in (modified - lost).composition.values()) else None


def _labels_of_residue(delta: Formula) -> dict[str, int]:
    """The heavy carbon and nitrogen of `delta`, if they are in the residue and not in a group.

    Acetyl on 13C6 lysine is C-4 13C6 H2 O. Only a labelled residue has light atoms taken off.
    """
    atoms = delta.composition
    heavy = {isotope: atoms[isotope] for isotope in ("13C", "15N") if atoms.get(isotope, 0) > 0}
    return heavy if any(atoms.get(split_atom(isotope)[1], 0) < 0 for isotope in heavy) else {}
