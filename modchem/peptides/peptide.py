"""A peptide: read from any engine's notation, weighed, and written as ProForma."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Iterable
from typing import NamedTuple

from modchem.chemistry import Chemistry, Formula
from modchem.errors import ModchemError
from modchem.peptides import properties
from modchem.peptides.declared import Declared
from modchem.peptides.fragments import Fragment, fragments_of, to_mz
from modchem.peptides.notations.proforma import write_proforma
from modchem.peptides.notations.reader import Given, reader_for
from modchem.peptides.notations.spelling import spell_molecule
from modchem.peptides.properties import Peak
from modchem.peptides.structure import Chain, Molecule, Residue, Tag


class MassError(NamedTuple):
    """Observed less calculated: `da` on the scale of the neutral mass, `ppm` of the m/z."""

    da: float
    ppm: float


@dataclasses.dataclass(frozen=True, repr=False)
class Peptide:
    """An immutable peptide, made by `parse` or `build`.

    >>> peptide = Peptide.parse("_AM(ox)CK_", engine="maxquant", fixed=["Carbamidomethyl@C"])
    >>> peptide.proforma, round(peptide.mass, 4)
    ('AM[Oxidation]C[Carbamidomethyl]K', 524.2087)
    """

    _molecule: Molecule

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
        """Read an `engine`'s string. Without one, refuse text whose readings differ in mass.

        `fixed` holds configuration ids and labels such as ``Carbamidomethyl@C``, for sites with
        no tag. `ptms` are the search's own modifications, as `scan` returns them: they settle
        rounded masses and symbols, and the fixed ones among them are applied.
        """
        return cls(reader_for(fixed, ptms, chemistry).parse(text, engine))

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
        """Put `modifications` on a sequence: 0 is the N-terminus, one past the end the C-terminus.

        Each is a label, a mass, a `Formula`, an `Assignment`, a `Ptm` or a `Tag`. With `totals`,
        a mass includes its residue or terminus, as in pepXML. Position None is unlocalised.
        """
        reader = reader_for(fixed, ptms, chemistry)
        return cls(reader.build(sequence, modifications, totals=totals, charge=charge))

    @property
    def _chain(self) -> Chain:
        if len(self._molecule.chains) > 1:
            raise ModchemError("this peptide has several chains; ask each of its `chains`")
        return self._molecule.chains[0]

    @property
    def chains(self) -> tuple[Peptide, ...]:
        """Each chain by itself, without cross-linkers or charge."""
        return tuple(map(Peptide, self._molecule.separated()))

    @property
    def sequence(self) -> str:
        """The letters. A gap is ``X``, and ``//`` parts linked chains."""
        return "//".join(chain.sequence for chain in self._molecule.chains)

    @property
    def residues(self) -> tuple[Residue, ...]:
        return self._chain.residues

    @property
    def n_term(self) -> tuple[Tag, ...]:
        return self._chain.n_term

    @property
    def c_term(self) -> tuple[Tag, ...]:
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
        return self._molecule.charge

    @property
    def resolved(self) -> bool:
        """Whether every modification was identified, and there is no gap of unknown content."""
        return self._molecule.resolved

    @functools.cached_property
    def proforma(self) -> str:
        return write_proforma(self._molecule)

    def spell(self, style: str = "proforma") -> str:
        """The peptide as text for another program, in one of these styles.

        - ``proforma``: as `proforma`, with names.
        - ``unimod``, ``psimod``: ProForma with that ontology's accessions. Where it has no term,
          the other ontology's is written, else the formula, else the mass.
        - ``mass``: ProForma with masses.
        - ``mztab``: mzTab's ``modifications`` cell, with Unimod, else PSI-MOD, else ``CHEMMOD``.
        - ``diann``: DIA-NN's ``Modified.Sequence``, with Unimod, else the mass.

        Raises `ModchemError` for another style, or if the style cannot hold this peptide, as
        mzTab's cell cannot hold a cross-link.

        >>> peptide = Peptide.parse("AM[Oxidation]S[Phospho]K")
        >>> peptide.spell("psimod"), peptide.spell("mztab")
        ('AM[MOD:00719]S[MOD:00046]K', '2-UNIMOD:35,3-UNIMOD:21')
        """
        return spell_molecule(self._molecule, style)

    @functools.cached_property
    def formula(self) -> Formula | None:
        """None if a modification or a gap is known only by its mass."""
        complete = all(tag.formula is not None for tag in self._molecule.tags())
        return self._molecule.known_formula if complete else None

    @functools.cached_property
    def mass(self) -> float:
        """The neutral monoisotopic mass."""
        return self._molecule.mass

    @property
    def average_mass(self) -> float:
        """What is known only by its mass counts as that mass."""
        return self._molecule.average_mass

    def mz(self, charge: int | None = None) -> float:
        """With `charge` protons gained, or lost if negative; by default the peptide's own."""
        return to_mz(self.mass, self._charge(charge), self._molecule.chemistry)

    def _charge(self, given: int | None) -> int:
        charge = self.charge if given is None else given
        if charge is None:
            raise ModchemError("the peptide has no charge of its own; give one")
        return charge

    def mass_error(self, observed_mz: float, charge: int | None = None) -> MassError:
        calculated = self.mz(charge)
        if calculated <= 0:
            raise ModchemError(f"the calculated m/z is {calculated:.4f}; check the modifications")
        off = observed_mz - calculated
        return MassError(off * abs(self._charge(charge)), off / calculated * 1e6)

    def isotope_pattern(
        self, charge: int | None = None, *, threshold: float = 0.001
    ) -> tuple[Peak, ...]:
        """Peaks of at least `threshold` times the tallest; neutral masses if there is no charge."""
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
        """Any of ``abcxyz``, and ``z.`` for z+1. Labile modifications are lost from all."""
        return tuple(fragments_of(self._molecule, series, charges))

    @property
    def pi(self) -> float:
        """Bjellqvist's isoelectric point, from the configuration's pK values and overrides."""
        return properties.isoelectric_point(self._molecule)

    @property
    def gravy(self) -> float:
        """The mean Kyte-Doolittle hydropathy of the residues, whatever their modifications."""
        return properties.gravy(self._molecule)

    def __str__(self) -> str:
        return self.proforma

    def __repr__(self) -> str:
        return f"<Peptide {self.proforma}>"
