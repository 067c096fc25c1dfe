"""A cross-linker, and peptides with one on them."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from modchem.chemistry import Chemistry, Formula, Site, default_chemistry
from modchem.chemistry.frozen import FrozenMap
from modchem.errors import ModchemError
from modchem.ontology import Ontology, Term, load_ontology
from modchem.peptides.fragments import to_mz
from modchem.peptides.peptide import Peptide

Kind = Literal["crosslink", "looplink", "monolink"]
HYDROLYSED = "hydrolysed"


@dataclass(frozen=True)
class LinkerPart:
    """What a linker leaves on one residue: a monolink, or a stub after cleavage."""

    name: str
    formula: Formula | None
    mono_mass: float
    unimod: Term | None = None


@dataclass(frozen=True)
class LinkedPeptides:
    """`mass` is neutral. `problems` names each link that the linker cannot make."""

    kind: Kind
    linker: Linker
    peptides: tuple[Peptide, ...]
    positions: tuple[int, ...]
    mass: float
    problems: tuple[str, ...]

    def mz(self, charge: int) -> float:
        return to_mz(self.mass, charge, self.linker.chemistry)


@dataclass(frozen=True, repr=False)
class Linker:
    """`formula` and `mono_mass` are of the bridge: what a link adds to the two peptides.

    Each of the two `ends` holds the sites that it reacts with; none means any, or not known.
    `spacer_length` is in Å. Whatever no source states is None.
    """

    name: str
    formula: Formula | None = None
    mono_mass: float | None = None
    ends: tuple[tuple[Site, ...], tuple[Site, ...]] = ((), ())
    spacer_length: float | None = None
    synonyms: tuple[str, ...] = ()
    xlmod: Term | None = None
    # Each monolink less the bridge, and each stub; `monolinks` and `stubs` weigh them.
    quenchers: Mapping[str, Formula | float] = field(default_factory=FrozenMap)
    cleaved: Mapping[str, Formula] = field(default_factory=FrozenMap)
    chemistry: Chemistry = field(default_factory=default_chemistry, compare=False)

    @property
    def unimod(self) -> Term | None:
        return self._unimod_term(self.formula)

    @functools.cached_property
    def monolinks(self) -> Mapping[str, LinkerPart]:
        """By what ended the free end: ``hydrolysed``, ``ammonia``, ``tris``."""
        quenchers = {} if self.mono_mass is None else self.quenchers
        return FrozenMap((name, self._quenched(name, added)) for name, added in quenchers.items())

    def _quenched(self, name: str, added: Formula | float) -> LinkerPart:
        if isinstance(added, Formula) and self.formula is not None:
            return self._part(name, self.formula + added)
        mass = added.mono_mass if isinstance(added, Formula) else added
        return LinkerPart(name, None, self._bridge_mass() + mass)

    @functools.cached_property
    def stubs(self) -> Mapping[str, LinkerPart]:
        """What stays on a peptide when the bridge is cleaved."""
        return FrozenMap((name, self._part(name, stub)) for name, stub in self.cleaved.items())

    def _part(self, name: str, formula: Formula) -> LinkerPart:
        formula = formula.on(self.chemistry.elements)
        return LinkerPart(name, formula, formula.mono_mass, self._unimod_term(formula))

    def _unimod_term(self, formula: Formula | None) -> Term | None:
        # A laboratory's own linker may be an isomer of Unimod's, so it gets no term.
        return unimod_links(load_ontology()).get(formula) if self.xlmod and formula else None

    def crosslink(
        self,
        first: Peptide | str,
        first_position: int,
        second: Peptide | str,
        second_position: int,
        *,
        proteins: Iterable[str] = (),
    ) -> LinkedPeptides:
        """Two peptides joined at these positions, which start at 1.

        Any peptide may start or end its protein, unless the `proteins`' sequences say otherwise.
        """
        links = [(self._peptide(first), first_position), (self._peptide(second), second_position)]
        return self._linked("crosslink", links, self._bridge_mass(), proteins)

    def looplink(
        self, peptide: Peptide | str, first: int, second: int, *, proteins: Iterable[str] = ()
    ) -> LinkedPeptides:
        """One peptide joined to itself."""
        links = [(self._peptide(peptide), position) for position in (first, second)]
        return self._linked("looplink", links, self._bridge_mass(), proteins)

    def monolink(
        self,
        peptide: Peptide | str,
        position: int,
        form: str = HYDROLYSED,
        *,
        proteins: Iterable[str] = (),
    ) -> LinkedPeptides:
        """One peptide with a linker whose other end is spent, in one of the `monolinks` forms."""
        self._bridge_mass()
        part = self.monolinks.get(form.casefold().replace("yzed", "ysed"))
        if part is None:
            known = ", ".join(self.monolinks) or "none"
            raise ModchemError(f"{self.name} has no {form} monolink; it has: {known}")
        links = [(self._peptide(peptide), position)]
        return self._linked("monolink", links, part.mono_mass, proteins)

    def _peptide(self, given: Peptide | str) -> Peptide:
        return Peptide.parse(given, chemistry=self.chemistry) if isinstance(given, str) else given

    def _bridge_mass(self) -> float:
        if self.mono_mass is None:
            raise ModchemError(
                f"neither XLMOD nor Unimod gives a mass for {self.name}; supply its formula, as in "
                f'define_linker("{self.name}", formula, like="{self.name}")'
            )
        return self.mono_mass

    def _linked(
        self,
        kind: Kind,
        links: Sequence[tuple[Peptide, int]],
        added: float,
        proteins: Iterable[str],
    ) -> LinkedPeptides:
        sequences = (proteins,) if isinstance(proteins, str) else tuple(proteins)
        places = [_Link(peptide.sequence, position, sequences) for peptide, position in links]
        peptides = tuple(peptide for peptide, _ in links[: 2 if kind == "crosslink" else 1])
        mass = sum(peptide.mass for peptide in peptides) + added
        problems = self._problems(places)
        if kind == "looplink" and places[0] == places[1] and not problems:
            problems = [f"{self.name} cannot join {places[0]} to itself"]
        positions = tuple(position for _, position in links)
        return LinkedPeptides(kind, self, peptides, positions, mass, tuple(problems))

    def _problems(self, links: Sequence[_Link]) -> list[str]:
        fits = [[link.is_among(end) for end in self.ends] for link in links]
        faults = [f"reach {link}" for link, ends in zip(links, fits, strict=True) if not any(ends)]
        if len(links) == 2 and not faults:
            (a_first, a_second), (b_first, b_second) = fits
            if not ((a_first and b_second) or (a_second and b_first)):
                faults = [f"join {links[0]} to {links[1]}"]
        return [f"{self.name} cannot {fault}: it links {self._reach()}" for fault in faults]

    def _reach(self) -> str:
        return " to ".join(" or ".join(map(str, end)) or "any site" for end in self.ends)

    def describe(self) -> dict[str, str | float | None]:
        """Flat fields for a listing."""
        return {
            "name": self.name,
            "accession": ", ".join(t.accession for t in (self.xlmod, self.unimod) if t) or None,
            "formula": None if self.formula is None else str(self.formula),
            "mono_mass": self.mono_mass,
            "sites": self._reach() if any(self.ends) else None,
            "spacer": self.spacer_length,
            "monolinks": _listing(self.monolinks),
            "stubs": _listing(self.stubs),
        }

    def __repr__(self) -> str:
        return f"<Linker {self.name}>"


def _listing(parts: Mapping[str, LinkerPart]) -> str | None:
    return ", ".join(f"{name} {part.mono_mass:.4f}" for name, part in parts.items()) or None


@functools.lru_cache(maxsize=4)
def unimod_links(ontology: Ontology) -> Mapping[Formula, Term]:
    """Unimod's bridges, monolinks and stubs. Of two, ``Xlink:DSS[138]`` is the current form."""
    links = [term for term in ontology.terms("UNIMOD") if term.name.startswith("Xlink:")]
    links.sort(key=lambda term: "[" in term.name)
    return {term.formula: term for term in links if term.formula}


@dataclass(frozen=True)
class _Link:
    sequence: str
    position: int
    proteins: tuple[str, ...]

    def __post_init__(self) -> None:
        if not 0 <= self.position <= len(self.sequence) + 1:
            raise ModchemError(f"{self.sequence} has no position {self.position}")

    @property
    def _letter(self) -> str:
        return self.sequence[min(max(self.position, 1), len(self.sequence)) - 1]

    def is_among(self, sites: Sequence[Site]) -> bool:
        return not sites or any(map(self._is, sites))

    def _is(self, site: Site) -> bool:
        if site.residue not in (None, self._letter):
            return False
        if site.terminus is None:
            return 1 <= self.position <= len(self.sequence)
        anywhere = not (site.terminus.is_protein and self.proteins)
        if site.terminus.is_n:  # the first methionine is often cut off
            starts = (p.startswith(self.sequence, skip) for p in self.proteins for skip in (0, 1))
            return self.position <= 1 and (anywhere or any(starts))
        ends = (protein.endswith(self.sequence) for protein in self.proteins)
        return self.position >= len(self.sequence) and (anywhere or any(ends))

    def __str__(self) -> str:
        if 1 <= self.position <= len(self.sequence):
            return f"{self._letter}{self.position} of {self.sequence}"
        return f"the {'C' if self.position else 'N'}-terminus of {self.sequence}"
