"""A modification in mzIdentML, mzTab or a PRIDE report, as `scan` and `annotate` both read it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Protocol

from modchem.chemistry import Site
from modchem.errors import ModchemError, Problem, fault, warning
from modchem.files.missing import is_missing
from modchem.formats.source import shift_text
from modchem.ontology import canonical_accession
from modchem.search.stated import StatedMod, StatedTerm

UNKNOWN_MODIFICATION = "MS:1001460"
UNREADABLE, BAD_MASS = "unreadable", "bad-mass"
MISSPELLING = "misspelling"  # the code of a warning that ends once the term is written anew
_STATED = [one.name for one in fields(StatedMod)]
_NO_NAMES = ("unknown modification", "unknown")


@dataclass(frozen=True)
class Statement(StatedMod):
    """A `StatedMod` with its reader's doubts. Its `label` is never the name beside a term."""

    problems: tuple[Problem, ...] = ()
    placed: bool = False  # the peptide is known, so it is on one of `sites` and `ends`
    unsigned: bool = False  # the hyphen before its mass may be a minus sign
    #: What the file has in place of a name, such as ``CHEMMOD:+15.9949``.
    unnamed: str | None = field(default=None, compare=False)

    @property
    def error(self) -> Problem | None:
        """What keeps it from being judged."""
        return next((problem for problem in self.problems if problem.severity == "error"), None)

    @property
    def name(self) -> str | None:
        """Its label, or else the name beside its first term."""
        return self.label or next((term.name or None for term in self.terms), None)

    def noting(self, *problems: Problem) -> Statement:
        """With these problems too."""
        return replace(self, problems=(*self.problems, *problems))

    def with_terms(self, pairs: Iterable[tuple[str, str]]) -> Statement:
        """With those of the accessions and names that come from Unimod, PSI-MOD or XLMOD."""
        names: dict[str, str] = {}
        statement = self
        for written, name in pairs:
            accession = canonical_accession(written)
            if accession is None:
                continue
            names[accession] = own_name(name) or names.get(accession, "")
            statement = replace(statement, accession=statement.accession or written)
            if written != accession:
                message = f"archives such as PRIDE reject {written} for {accession}"
                statement = statement.noting(warning(message, MISSPELLING))
        return replace(statement, terms=tuple(StatedTerm(*pair) for pair in names.items()))

    def with_mass(self, *texts: str) -> Statement:
        """With the first mass that is given. Several programs write a zero for "not given"."""
        statement = self
        for text in texts:
            try:
                if not is_missing(text) and (mass := shift_text(text)):
                    return replace(statement, mass=mass)
            except ModchemError as error:
                statement = statement.noting(fault(error.message, BAD_MASS))
        return statement

    def with_sites(self, read: Callable[[], Iterable[Site]]) -> Statement:
        """With the sites that `read` gives, or with the error that it raises."""
        try:
            return replace(self, sites=tuple(dict.fromkeys(read())))
        except ModchemError as error:
            return self.noting(fault(error.message, UNREADABLE))

    def listed(self, line: int | None = None, despite: str = "", **changes: object) -> StatedMod:
        """As `scan` lists it: with one name, one accession, and the mass of its formula.

        `changes` are fields that the caller knows better.

        Raises:
            ModchemError: If it has an error whose code is not `despite`.
        """
        for problem in self.problems:
            if problem.severity == "error" and problem.code != despite:
                raise ModchemError(problem.message)
        stated = {name: getattr(self, name) for name in _STATED}
        stated.update(label=self.name or self.unnamed or None, terms=(), line=line)
        if self.formula:
            stated.update(label=self.unnamed, mass=f"{self.formula.mono_mass:.6f}")
        stated.update(changes)
        return StatedMod(**stated)


def own_name(text: str) -> str:
    """The name, or nothing for the words that programs write in place of one."""
    return "" if is_missing(text) or text.lower() in _NO_NAMES else text


class XmlNode(Protocol):
    """What lxml's elements, which `scan` reads, share with those of `annotate`."""

    @property
    def text(self) -> str | None: ...
    def get(self, key: str, default: str, /) -> str: ...
    def findall(self, path: str, /) -> Sequence[XmlNode]: ...


def children(node: XmlNode, name: str) -> Sequence[XmlNode]:
    """The children of this name, in any namespace."""
    return node.findall(f"{{*}}{name}")


def child_text(node: XmlNode, name: str) -> str:
    """The first text that a child of this name has."""
    return next(filter(None, ((child.text or "").strip() for child in children(node, name))), "")


def attribute(node: XmlNode, name: str) -> str:
    """An attribute's value without space around it; empty if it is absent."""
    return node.get(name, "").strip()
