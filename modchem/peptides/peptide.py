"""A peptide: read from any engine's notation, weighed, and written as ProForma."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Iterable
from typing import NamedTuple

from modchem.chemistry import Chemistry, Formula
from modchem.errors import ModchemError
from modchem.peptides import properties
from modchem.peptides.fragments import Fragment, fragments_of, to_mz
from modchem.peptides.identity import key_of
from modchem.peptides.notations.proforma import write_proforma
from modchem.peptides.notations.reader import Given, reader_for
from modchem.peptides.notations.spelling import spell_molecule
from modchem.peptides.properties import Peak
from modchem.peptides.structure import Chain, Molecule, Residue
from modchem.search.stated import Declared
from modchem.search.tags import Tag


class MassError(NamedTuple):
    """Observed less calculated: `da` on the scale of the neutral mass, `ppm` of the m/z."""

    da: float
    ppm: float


@functools.total_ordering
@dataclasses.dataclass(frozen=True, init=False, repr=False, eq=False)
class Peptide:
    """A peptide with its modifications. It cannot be changed, and can be hashed and pickled.

    Peptides are equal when their `key` and `charge` are, and are sorted by those two.

    ``Peptide(text, ...)`` is the same as `Peptide.parse`, which explains the arguments and errors.
    `Peptide.build` makes one from a sequence and a list of modifications.

    >>> peptide = Peptide("_AM(ox)CK_", engine="maxquant", fixed=["Carbamidomethyl@C"])
    >>> peptide.proforma, round(peptide.mass, 4)
    ('AM[Oxidation]C[Carbamidomethyl]K', 524.2087)
    >>> peptide == Peptide("AM[MOD:00719]C[UNIMOD:4]K")
    True
    """

    _molecule: Molecule

    def __init__(
        self,
        text: str,
        engine: str | None = None,
        *,
        fixed: Iterable[str] = (),
        ptms: Iterable[Declared] = (),
        chemistry: Chemistry | None = None,
    ) -> None:
        molecule = reader_for(fixed, ptms, chemistry).parse(text, engine)
        object.__setattr__(self, "_molecule", molecule)

    @classmethod
    def _of(cls, molecule: Molecule) -> Peptide:
        peptide = object.__new__(cls)
        object.__setattr__(peptide, "_molecule", molecule)
        return peptide

    @classmethod
    def parse(
        cls,
        text: str,
        engine: str | None = None,
        *,
        fixed: Iterable[str] = (),
        ptms: Iterable[Declared] = (),
        chemistry: Chemistry | None = None,
    ) -> Peptide:
        """Read a peptide as a search engine wrote it.

        Args:
            text: The peptide, with any modifications, flanking residues and charge.
            engine: Whose notation it is, such as ``proforma``, ``maxquant`` or ``diann``. Without
                it, text that would weigh differently in two notations is refused.
            fixed: Fixed modifications that the text may not show. Each is a configuration id or
                a name with its sites, such as ``Carbamidomethyl@C``.
            ptms: The search's own modifications, as `scan` returns them. They settle rounded
                masses and symbols, and the fixed ones among them are applied.
            chemistry: A configuration from `load`; by default the bundled one.

        Returns:
            The peptide. Its `resolved` says whether every modification was identified.

        Raises:
            ModchemError: The text cannot be read, a name in it is unknown, or two fixed
                modifications clash. A `ParseError` points at the place in the text.

        >>> Peptide.parse("n[43]AM[147]K", "msfragger")
        <Peptide [Acetyl]-AM[Oxidation]K>
        """
        return cls._of(reader_for(fixed, ptms, chemistry).parse(text, engine))

    @classmethod
    def build(
        cls,
        sequence: str,
        modifications: Iterable[tuple[int | None, Given]] = (),
        *,
        totals: bool = False,
        charge: int | None = None,
        fixed: Iterable[str] = (),
        ptms: Iterable[Declared] = (),
        chemistry: Chemistry | None = None,
    ) -> Peptide:
        """Put modifications on a plain sequence.

        Args:
            sequence: The residues, in capitals.
            modifications: Pairs of a position and a modification. Position 0 is the N-terminus,
                one past the end is the C-terminus, and None is unlocalised. A modification is a
                label, a mass, a `Formula`, an `Assignment`, a `Ptm` or a `Tag`.
            totals: Whether each mass includes its residue or terminus, as in pepXML.
            charge: The peptide's charge, if it has one.
            fixed, ptms, chemistry: As for `parse`.

        Raises:
            ModchemError: A position is outside the peptide, or a modification is unknown.

        >>> Peptide.build("MSK", [(0, "Acetyl"), (1, 15.9949)])
        <Peptide [Acetyl]-M[Oxidation]SK>
        """
        reader = reader_for(fixed, ptms, chemistry)
        return cls._of(reader.build(sequence, modifications, totals=totals, charge=charge))

    @property
    def _chain(self) -> Chain:
        if len(self._molecule.chains) > 1:
            raise ModchemError("this peptide has several chains; ask each of its `chains`")
        return self._molecule.chains[0]

    @property
    def chains(self) -> tuple[Peptide, ...]:
        """Each chain by itself, without cross-linkers or charge."""
        return tuple(map(Peptide._of, self._molecule.separated()))

    @property
    def sequence(self) -> str:
        """The letters. A gap is ``X``, and ``//`` parts linked chains."""
        return "//".join(chain.sequence for chain in self._molecule.chains)

    @property
    def residues(self) -> tuple[Residue, ...]:
        """Each residue with its tags. Raises `ModchemError` if there are several `chains`."""
        return self._chain.residues

    @property
    def n_term(self) -> tuple[Tag, ...]:
        """The N-terminus's modifications, without those of the first residue."""
        return self._chain.n_term

    @property
    def c_term(self) -> tuple[Tag, ...]:
        """The C-terminus's modifications, without those of the last residue."""
        return self._chain.c_term

    @property
    def modifications(self) -> tuple[tuple[int | None, Tag], ...]:
        """Each modification, fixed ones too, with its position as for `build`, or None.

        Gaps are not among them. In linked chains, a position is within the tag's own chain.
        """
        return tuple(pair for chain in self._molecule.chains for pair in chain.modifications())

    @property
    def flanks(self) -> tuple[str | None, str | None]:
        """The residues before and after: ``-`` at a protein's end, None if the text has none."""
        return self._molecule.before, self._molecule.after

    @property
    def charge(self) -> int | None:
        """The charge that it was read or built with, or None."""
        return self._molecule.charge

    @property
    def resolved(self) -> bool:
        """Whether every modification was identified, and there is no gap of unknown content."""
        return self._molecule.resolved

    @functools.cached_property
    def proforma(self) -> str:
        """The peptide in ProForma 2.0, with its fixed modifications written out."""
        return write_proforma(self._molecule)

    @functools.cached_property
    def key(self) -> str:
        """Canonical ProForma without the charge, to join tables on: one molecule, one text.

        The notation, the ontology, the order of tags, notes and flanks make no difference. Nor
        does writing on the first or last residue what only its terminus can have. Isomers stay
        apart, and a bare mass or formula is not the modification that has it.

        >>> Peptide("Q[Ammonia-loss]AM[MOD:00719]K/2").key
        '[Gln->pyro-Glu]-QAM[Oxidation]K'
        """
        return key_of(self._molecule)

    def spell(self, style: str = "proforma") -> str:
        """The peptide as text for another program, in one of these styles.

        - ``proforma``: as `proforma`, with names.
        - ``unimod``, ``psimod``: ProForma with that ontology's accessions. Where it has no term,
          the other ontology's is written, else the formula, else the mass.
        - ``mass``: ProForma with masses.
        - ``mztab``: mzTab's ``modifications`` cell, with Unimod, else PSI-MOD, else ``CHEMMOD``.
        - ``diann``: DIA-NN's ``Modified.Sequence``, with Unimod, else PSI-MOD, else the mass.

        A PSI-MOD term that says more than Unimod's record is kept in every style but ``mass``.
        The text reads back as an equal peptide, unless a modification is written as its mass.

        Raises `ModchemError` for another style, or if the style cannot hold this peptide, as
        mzTab's cell cannot hold a cross-link.

        >>> peptide = Peptide.parse("AM[Oxidation]S[Phospho]K")
        >>> peptide.spell("psimod"), peptide.spell("mztab")
        ('AM[MOD:00719]S[MOD:00046]K', '2-UNIMOD:35,3-UNIMOD:21')
        """
        return spell_molecule(self._molecule, style)

    @functools.cached_property
    def formula(self) -> Formula | None:
        """The neutral formula. None if a modification or a gap is known only by its mass."""
        complete = all(tag.formula is not None for tag in self._molecule.tags())
        return self._molecule.known_formula if complete else None

    @property
    def mass(self) -> float:
        """The neutral monoisotopic mass."""
        return self._molecule.mass

    @property
    def average_mass(self) -> float:
        """The neutral average mass. What is known only by its mass counts as that mass."""
        return self._molecule.average_mass

    def mz(self, charge: int | None = None) -> float:
        """The m/z with `charge` protons gained, or lost if it is negative.

        Without `charge` the peptide's own is used. Raises `ModchemError` if there is none.

        >>> round(Peptide("PEPTIDE").mz(2), 4)
        400.6873
        """
        return to_mz(self.mass, self._charge(charge), self._molecule.chemistry)

    def _charge(self, given: int | None) -> int:
        charge = self.charge if given is None else given
        if charge is None:
            raise ModchemError("the peptide has no charge of its own; give one")
        return charge

    def mass_error(self, observed_mz: float, charge: int | None = None) -> MassError:
        """How far `observed_mz` lies above the calculated m/z. `charge` is as for `mz`.

        >>> round(Peptide("PEPTIDE").mass_error(400.6893, 2).ppm, 1)
        5.1
        """
        calculated = self.mz(charge)
        if calculated <= 0:
            raise ModchemError(f"the calculated m/z is {calculated:.4f}; check the modifications")
        off = observed_mz - calculated
        return MassError(off * abs(self._charge(charge)), off / calculated * 1e6)

    def isotope_pattern(
        self, charge: int | None = None, *, threshold: float = 0.001
    ) -> tuple[Peak, ...]:
        """One peak for each number of extra neutrons, with its `mz` and `abundance`.

        Peaks below `threshold` times the tallest are left out. Without a `charge`, given or the
        peptide's own, `mz` is a neutral mass. Raises `ModchemError` if there is no `formula`.

        >>> [round(peak.mz, 3) for peak in Peptide("PEPTIDE").isotope_pattern(2, threshold=0.2)]
        [400.687, 401.189]
        """
        if self.formula is None:
            raise ModchemError("an isotope pattern needs a formula, but a tag has only a mass")
        chemistry = self._molecule.chemistry
        peaks = properties.isotope_peaks(self.formula, chemistry)
        floor = threshold * max(peak.abundance for peak in peaks)
        charge = self.charge if charge is None else charge
        return tuple(
            Peak(to_mz(mass, charge, chemistry) if charge else mass, abundance)
            for mass, abundance in peaks
            if abundance >= floor
        )

    def fragments(self, series: str = "by", charges: Iterable[int] = (1,)) -> tuple[Fragment, ...]:
        """The ions of each of the `series`, at each of the `charges`.

        The series are any of ``abcxyz``, and ``z.`` for z+1. Labile modifications are lost from
        all. Raises `ModchemError` if a cross-link or an unlocalised modification leaves them open.

        >>> [round(ion.mz, 3) for ion in Peptide("AGK").fragments("y")]
        [147.113, 204.134]
        """
        return tuple(fragments_of(self._molecule, series, charges))

    @property
    def pi(self) -> float:
        """Bjellqvist's isoelectric point, from the configuration's pK values and overrides."""
        return properties.isoelectric_point(self._molecule)

    @property
    def gravy(self) -> float:
        """The mean Kyte-Doolittle hydropathy of the residues, whatever their modifications."""
        return properties.gravy(self._molecule)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Peptide):
            return NotImplemented
        return self.key == other.key and self.charge == other.charge

    def __lt__(self, other: Peptide) -> bool:
        if not isinstance(other, Peptide):
            return NotImplemented
        return (self.key, self.charge or 0) < (other.key, other.charge or 0)

    def __hash__(self) -> int:
        return hash((self.key, self.charge))

    def __str__(self) -> str:
        return self.proforma

    def __repr__(self) -> str:
        return f"<Peptide {self.proforma}>"
