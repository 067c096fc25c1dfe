"""Make a `Tag` of a term, a formula or a verdict, spelt so that ProForma reads it back the same."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace

from modchem.assignment import Assignment
from modchem.chemistry import Chemistry, Formula
from modchem.chemistry.printed_mass import same_mass
from modchem.errors import ModchemError
from modchem.ontology import Term, load_ontology

_RESERVED = re.compile(r"[|#{}]|^[+-]?[0-9.]+$")
LINK = re.compile(r"#[A-Za-z0-9]+(?:\([^()]*\))?")  # #XL1, or #g1(0.9) with its score
GAP = "X"
_LARGEST_MASS = 1e9  # Da; no molecule weighs as much, and sums of such stay finite


@dataclass(frozen=True, repr=False)
class Tag:
    """One modification of a peptide, as `Peptide.modifications` gives it.

    Attributes:
        proforma: What stands between its brackets in ProForma.
        mass: What it adds, in Da.
        formula: What it adds, or None when only a mass is known.
        link: Its cross-link or its group of possible sites, or None. One member of a link carries
            the mass and the others weigh nothing.
        name: Its usual name, or its mass if it has none.
        label: The text that it was read from.
        resolved: Whether it was identified, on a site that can have it.
        fixed: Whether it is one of the search's fixed modifications.
        assignment: What `assign` made of it, with its terms, or None.
        problem: Why its mass may not be the molecule's, or None. Such a tag is not `resolved`.

    >>> Tag.of_mass(15.9949)
    <Tag +15.9949, not resolved>
    """

    proforma: str
    mass: float
    formula: Formula | None = None
    link: str | None = None
    name: str = field(default="", compare=False)
    label: str = field(default="", compare=False)
    resolved: bool = field(default=True, compare=False)
    fixed: bool = field(default=False, compare=False)
    assignment: Assignment | None = field(default=None, compare=False)
    problem: str | None = field(default=None, compare=False)

    @classmethod
    def of_mass(cls, mass: float | str) -> Tag:
        """A mass that is taken as it stands; text keeps its digits."""
        text = signed_text(mass)
        return cls(text, float(text), name=text, label=str(mass), resolved=False)

    def __repr__(self) -> str:
        mass = "" if self.formula is None else f" {self.mass:+.4f}"
        remarks = ", fixed" * self.fixed + ", not resolved" * (not self.resolved)
        return f"<Tag {self.proforma}{mass}{remarks}>"

    @property
    def is_cross_link(self) -> bool:
        """Whether it joins two sites, as a linker or a branch does."""
        return self.link is not None and self.link.startswith(("XL", "BRANCH"))

    @property
    def is_weightless(self) -> bool:
        """A note, or a member of a link whose mass stands elsewhere."""
        return self.formula is not None and not self.formula


def signed_text(mass: float | str) -> str:
    """A mass with its sign and no exponent, as ProForma writes one."""
    from decimal import Decimal  # a peptide without a bare mass starts sooner

    try:
        number = Decimal(str(mass))
        usable = abs(number) < _LARGEST_MASS and number.adjusted() > -400
    except ArithmeticError:
        usable = False
    if not usable:
        raise ModchemError(f"{str(mass)[:30]!r} is not a usable mass")
    return f"{number:+f}"


def spelling(term: Term) -> str:
    """Unimod's title, which readers know best, where it is safe; else the accession."""
    name = term.name
    safe = not _RESERVED.search(name) and name.count("[") == name.count("]")
    by_name = term.source == "UNIMOD" and safe and load_ontology().named(name, "UNIMOD") == term
    return name if by_name else term.accession


def with_link(text: str, link: str) -> str:
    """A tag's text with a `LINK`, which after a note would be a part of that note."""
    first, bar, rest = text.partition("|")
    return f"{first}{link}{bar}{rest}"


def info(text: str) -> str:
    return "INFO:" + re.sub(r"[\[\]|#\s]+", " ", text).strip()


def note_tag(text: str, chemistry: Chemistry) -> Tag:
    return Tag(info(text), 0.0, chemistry.formula(""), name=text, label=text)


def formula_tag(
    formula: Formula, chemistry: Chemistry, name: str = "", assignment: Assignment | None = None
) -> Tag:
    """Under Unimod's or PSI-MOD's term if the `assignment` has one, else as a formula."""
    formula = formula.on(chemistry.elements)
    term = assignment and (assignment.unimod or assignment.psimod)
    if term and term.formula == formula:
        text, name = spelling(term), term.name
    else:
        parts = [_formula_text(formula) if formula else "", name and info(name)]
        text = "|".join(filter(None, parts)) or info("unmodified")
    name = name or str(formula)
    return Tag(text, formula.mono_mass, formula, name=name, label=name, assignment=assignment)


def _formula_text(formula: Formula) -> str:
    text = formula.spell("proforma")
    try:
        if Formula.parse(text) == formula:
            return f"Formula:{text}"
    except ModchemError:
        pass
    return f"{formula.mono_mass:+.6f}"  # a laboratory's own element, which no other reader knows


def named_tag(label: str, verdict: Assignment, chemistry: Chemistry) -> Tag | None:
    """None, too, for unknown text that `assign` settled only by a number somewhere in it."""
    by_number = verdict.mass_kind and (verdict.name or "").casefold() not in label.casefold()
    return None if by_number else assigned_tag(verdict, chemistry)


def assigned_tag(assignment: Assignment, chemistry: Chemistry) -> Tag | None:
    """None unless the verdict gives a composition."""
    if assignment.formula is None:
        return None
    return formula_tag(assignment.formula, chemistry, assignment.name or "", assignment)


def unimod_record(tag: Tag) -> Term | None:
    """The record that it was identified as, even if its formula has since been changed."""
    return tag.assignment.unimod if tag.assignment else None


def title_of(tag: Tag) -> str:
    """Unimod's title, by which our tables know it, even if it was written as ``MOD:00085``."""
    record = unimod_record(tag)
    return record.name if record else tag.name


def same_modification(one: Tag, other: Tag) -> bool:
    if one.formula is not None and other.formula is not None:
        return one.formula == other.formula
    return same_mass(one.mass, other.mass)


def in_doubt(tag: Tag, problem: str) -> Tag:
    """The tag with its mass, but not to be trusted."""
    return replace(tag, resolved=False, problem=tag.problem or problem)
