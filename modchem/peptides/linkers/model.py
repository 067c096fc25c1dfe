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


@dataclass(frozen=True, repr=False)
class LinkerPart:
    """What a linker leaves on one residue: a monolink, or a stub after cleavage.

    Attributes:
        name: Its key in `Linker.monolinks` or `Linker.stubs`.
        formula: What it adds to the residue, or None if only the mass is known.
        mono_mass: The monoisotopic mass that it adds, in Da.
        unimod: Unimod's record for it, if there is one.

    >>> import modchem
    >>> modchem.find_linker("DSSO").stubs["alkene"]
    <LinkerPart alkene +54.0106>
    """

    name: str
    formula: Formula | None
    mono_mass: float
    unimod: Term | None = None

    def __repr__(self) -> str:
        return f"<LinkerPart {self.name} {self.mono_mass:+.4f}>"


@dataclass(frozen=True, repr=False)
class LinkedPeptides:
    """One or two peptides with a linker on them, as a `Linker`'s methods make them.

    Attributes:
        kind: ``crosslink``, ``looplink`` or ``monolink``.
        linker: The linker.
        peptides: The two peptides of a cross-link, or else the one.
        positions: Where each end of the linker sits, counted from 1 in its own peptide.
        mass: The neutral monoisotopic mass of the whole, in Da.
        problems: A sentence for each link that this linker cannot make. The mass stands even so.

    >>> import modchem
    >>> modchem.find_linker("DSS").looplink("AKSKR", 2, 3)
    <LinkedPeptides DSS looplink AKSKR at 2 and 3: 726.4388, 1 problem>
    """

    kind: Kind
    linker: Linker
    peptides: tuple[Peptide, ...]
    positions: tuple[int, ...]
    mass: float
    problems: tuple[str, ...]

    def mz(self, charge: int) -> float:
        """The m/z with `charge` protons gained, or lost if it is negative. It cannot be 0."""
        return to_mz(self.mass, charge, self.linker.chemistry)

    def __repr__(self) -> str:
        peptides = " and ".join(map(str, self.peptides))
        positions = " and ".join(map(str, self.positions))
        facts = f"{self.linker.name} {self.kind} {peptides} at {positions}: {self.mass:.4f}"
        if self.problems:
            facts += f", {len(self.problems)} problem{'s' if self.problems[1:] else ''}"
        return f"<LinkedPeptides {facts}>"


@dataclass(frozen=True, repr=False)
class Linker:
    """A cross-linker. `find_linker` and `define_linker` make one.

    Whatever no source states is None. Positions in a peptide count from 1; 0 is its N-terminus,
    and one past the end its C-terminus.

    Attributes:
        name: Its name.
        formula, mono_mass: The bridge, which is what a link adds to the two peptides.
        ends: For each of its two ends, the sites that it reacts with. None listed means any site,
            or that the sites are not known.
        spacer_length: The length of the bridge, in Å.
        synonyms: Its other names.
        xlmod: XLMOD's record for it.
        quenchers: What each monolink has beyond the bridge. `monolinks` weighs them.
        cleaved: The formula of each stub. `stubs` weighs them.
        chemistry: The configuration that weighs it and its peptides.

    >>> import modchem
    >>> dss = modchem.find_linker("DSS")
    >>> dss.formula, dss.unimod.accession
    (Formula('C8 H10 O2'), 'UNIMOD:1898')
    """

    name: str
    formula: Formula | None = None
    mono_mass: float | None = None
    ends: tuple[tuple[Site, ...], tuple[Site, ...]] = ((), ())
    spacer_length: float | None = None
    synonyms: tuple[str, ...] = ()
    xlmod: Term | None = None
    quenchers: Mapping[str, Formula | float] = field(default_factory=FrozenMap)
    cleaved: Mapping[str, Formula] = field(default_factory=FrozenMap)
    chemistry: Chemistry = field(default_factory=default_chemistry, compare=False)

    @property
    def unimod(self) -> Term | None:
        """Unimod's record for the bridge, if there is one."""
        return self._unimod_term(self.formula)

    @functools.cached_property
    def monolinks(self) -> Mapping[str, LinkerPart]:
        """What it adds when only one end reacts, by what spent the other, such as ``tris``."""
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
        """Two peptides joined by this linker.

        Args:
            first, second: The peptides, as objects or as text.
            first_position, second_position: The linked residue of each, counted from 1.
            proteins: The proteins' sequences. Without them, any peptide may start or end a protein.

        Raises:
            ModchemError: A peptide cannot be read, a position is outside it, or the linker has no
                known mass. A site that the linker cannot reach is listed in `problems` instead.

        >>> import modchem
        >>> modchem.find_linker("DSS").crosslink("AKR", 2, "GKR", 2)
        <LinkedPeptides DSS crosslink AKR and GKR at 2 and 2: 870.5399>
        """
        links = [(self._peptide(first), first_position), (self._peptide(second), second_position)]
        return self._linked("crosslink", links, self._bridge_mass(), proteins)

    def looplink(
        self, peptide: Peptide | str, first: int, second: int, *, proteins: Iterable[str] = ()
    ) -> LinkedPeptides:
        """One `peptide` joined to itself at positions `first` and `second`; else as `crosslink`.

        >>> import modchem
        >>> round(modchem.find_linker("DSS").looplink("AKSKR", 2, 4).mass, 4)
        726.4388
        """
        links = [(self._peptide(peptide), position) for position in (first, second)]
        return self._linked("looplink", links, self._bridge_mass(), proteins)

    def monolink(
        self,
        peptide: Peptide | str,
        position: int,
        form: str = "hydrolysed",
        *,
        proteins: Iterable[str] = (),
    ) -> LinkedPeptides:
        """One `peptide` with one end of the linker at `position`; else as `crosslink`.

        `form` says what spent the other end. It must be a key of `monolinks`.

        >>> import modchem
        >>> round(modchem.find_linker("DSS").monolink("AKR", 2, "ammonia").mass, 4)
        528.3384
        """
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
        """Its facts as plain text and numbers by name, as ``modchem lookup`` lists them."""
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
