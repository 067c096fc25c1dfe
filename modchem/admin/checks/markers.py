"""Marker ions that lie where no peak will be."""

from __future__ import annotations

import functools
from collections.abc import Iterator

from modchem.admin.deltas import has_odd_hydrogen, spelt, unimod_records
from modchem.admin.fragments import reporter_ions
from modchem.admin.tables import name_words
from modchem.assignment import common_sites
from modchem.chemistry import Chemistry, Formula, MarkerIon, Modification, default_chemistry
from modchem.ontology import Term
from smconfig.errors import Problem
from smconfig.rules import warning

_LIGHTEST_MARKER = 50  # m/z; instruments do not record below, and no modified residue gives one
_MAKE_ABSOLUTE = 'if this is the ion\'s own formula, add absoluteFormula="1"'


def marker_problems(chemistry: Chemistry) -> Iterator[Problem]:
    """A warning for each marker ion of `chemistry` that is never used or has a doubtful mass."""
    seen: set[tuple[object, ...]] = set()
    for ion in chemistry.marker_ions:
        key = (ion.owner, ion.residues, ion.ion, ion.loss, ion.hi_cid)
        subject = f'has a marker ion (for="{ion.residues}" formula="{ion.formula_text}") that'
        mod = chemistry.modifications.get(ion.owner)
        letters = {entry.site.residue or "*" for entry in mod.sites} if mod else {"*"}
        if "*" not in {*letters, *ion.residues} and not letters & set(ion.residues.upper()):
            message = f"{subject} is never used; for= must name a residue that it modifies"
            yield warning(ion, "marker-residue", ion.owner, message)
        elif _is_off_residue(ion) and not letters & {"*", ion.residues[:1].upper()}:
            message = (
                f"{subject} is weighed from the first letter of for=; put its own residue first"
            )
            yield warning(ion, "marker-residue", ion.owner, message)
        elif fault := _fault(ion, mod, chemistry):
            yield warning(ion, "marker-mass", ion.owner, f"{subject} {fault}")
        elif mod and (fault := _foreign_atoms(ion, mod, chemistry)):
            yield warning(ion, "marker-atoms", ion.owner, f"{subject} {fault}")
        elif key in seen and ion.absolute:
            message = f"{subject} repeats an earlier one; change its formula, or delete it"
            yield warning(ion, "marker-mass", ion.owner, message)
        seen.add(key)


def _is_off_residue(ion: MarkerIon) -> bool:
    """Whether its formula is what the residue loses, as CO is for an immonium ion."""
    return ion.ion is not None and ion.loss is None and not ion.absolute


def _fault(ion: MarkerIon, mod: Modification | None, chemistry: Chemistry) -> str | None:
    mass = ion.neutral_loss if ion.mz is None else ion.mz
    if mass is None:
        advice = 'start for= with a modified amino acid, or set absoluteFormula="1"'
        return f"has no mass; {advice}" if ion.is_ionized else None
    written = chemistry.formula(ion.formula_text)
    is_lost_from_residue = _is_off_residue(ion)
    if written.mono_mass < 0 and not (is_lost_from_residue and _has_right_nominal(ion, mass)):
        return _signed_loss(ion, written, chemistry)
    if not written and not is_lost_from_residue:
        return "has an empty formula; give the ion, or what the precursor loses"
    if ion.mz is not None and ion.mz <= 0:
        return 'has no mass left; give what the residue loses, or set absoluteFormula="1"'
    if ion.ion is None and written in _bundled_reporters():
        return 'is a reporter ion, not a loss; write absoluteFormula="1" ionized="1" pmni="0"'
    if _has_right_nominal(ion, mass):
        return None
    if ion.nominal_mass is not None:
        what = "is a loss of" if ion.mz is None else "comes to m/z"
        advice = _nominal_advice(ion, written, chemistry)
        return f'{what} {mass:.4f}, but has nMass="{ion.nominal_mass:g}"; {advice}'
    if mod and is_lost_from_residue:
        return _residue_loss_fault(ion, written, mod, chemistry)
    if ion.ion is not None and mass < _LIGHTEST_MARKER:
        return (
            f"comes to m/z {mass:.4f}, because the formula is taken as the ion itself; for what "
            'the residue loses, write ionized="1" pmni="0" and no absoluteFormula'
        )
    if ion.ion is not None and not is_lost_from_residue and has_odd_hydrogen(written):
        return f"comes to m/z {mass:.4f}; {_without_proton(written, chemistry)}"
    return None


def _residue_loss_fault(
    ion: MarkerIon, written: Formula, mod: Modification, chemistry: Chemistry
) -> str | None:
    """For a formula that is taken off the residue, and has no ``nMass`` to confirm it."""
    result = f"comes to m/z {ion.mz:.4f}, because the formula is taken off the residue"
    if written in _precursor_losses():
        return f'{result}; for a loss from the precursor, write ionized="0" pmni="1"'
    if _is_the_ion_itself(ion, written, mod):
        return f"{result}; {_MAKE_ABSOLUTE}, which gives {written.mono_mass + chemistry.proton:.4f}"
    if has_odd_hydrogen(written):
        return f"{result}; {_without_proton(written, chemistry)}"
    return None


def _foreign_atoms(ion: MarkerIon, mod: Modification, chemistry: Chemistry) -> str | None:
    """A marker that came with a pasted definition is made of atoms that the new one lacks."""
    deltas = [entry.formula for entry in mod.sites if entry.formula]
    residues = [chemistry.amino_acids.get(entry.site.residue or "") for entry in mod.sites]
    if len(deltas) < len(mod.sites) or not deltas:
        return None
    written = chemistry.formula(ion.formula_text)
    if ion.ion is not None and _is_off_residue(ion):
        return _light_atoms_of_a_label(ion.ion, written, chemistry)
    for delta in deltas:
        if written == delta.unlabelled() != delta:
            return f'is the light form of this tag; write formula="{spelt(delta, chemistry)}"'
    if written in _bundled_reporters() and (record := _gives_no_such_reporter(deltas[0], written)):
        return f"is a reporter ion that {record} does not give; is it another tag's?"
    if None in residues:
        return None  # on a terminus, any residue may be in the fragment
    wholes = [(r.formula + d).unlabelled() for r, d in zip(residues, deltas, strict=True) if r]
    for atom, count in written.unlabelled().composition.items():
        most = max(whole.composition.get(atom, 0) for whole in wholes)
        # A precursor with two modified residues can lose the piece twice.
        is_too_large = ion.ion is not None and atom == "C" and count > most
        if is_too_large or (most <= 0 and atom not in ("h", "e")):
            return f"has more {atom} than the modified residue; is it another modification's?"
    return None


def _gives_no_such_reporter(delta: Formula, reporter: Formula) -> Term | None:
    """The record of `delta`, if it is common and either no isobaric tag or one of another kind."""
    records = unimod_records(delta)
    common = next((record for record in records if common_sites(record)), None)
    if common is None or reporter.unlabelled() == delta.unlabelled():
        return None
    if not any(name_words("isobaric").search(record.name) for record in records):
        return common
    own = {piece.formula.unlabelled() for piece in reporter_ions(common.name, delta)}
    return common if own and reporter.unlabelled() not in own else None


def _light_atoms_of_a_label(ion: Formula, lost: Formula, chemistry: Chemistry) -> str | None:
    """Lysine that is all 13C cannot lose light CO."""
    meant = lost.labelled_like(ion + lost)
    if meant == lost:
        return None
    return f'takes off light atoms where all are heavy; write formula="{spelt(meant, chemistry)}"'


def _has_right_nominal(ion: MarkerIon, mass: float) -> bool:
    """For a loss, Agilent's file gives the mass itself, and its guide asks for one more."""
    return _is_nominal(ion, mass) or (ion.mz is None and _is_nominal(ion, mass + 1))


def _is_nominal(ion: MarkerIon, mass: float) -> bool:
    return ion.nominal_mass is not None and round(ion.nominal_mass - mass) == 0


def _signed_loss(ion: MarkerIon, written: Formula, chemistry: Chemistry) -> str:
    """``H-3 P-1 O-4`` for the loss of phosphoric acid: taking it off adds 98."""
    where = "precursor" if ion.loss is not None else "residue"
    effect = "has a negative mass" if ion.absolute else f"lies above the {where}"
    return f'{effect}; write it without minus signs: formula="{spelt(-written, chemistry)}"'


def _nominal_advice(ion: MarkerIon, written: Formula, chemistry: Chemistry) -> str:
    protonated = written.mono_mass + chemistry.proton
    if ion.ion is not None and ion.ion != written and _is_nominal(ion, protonated):
        return f"the formula is taken off the residue, so {_MAKE_ABSOLUTE}"
    if ion.ion == written and _is_nominal(ion, protonated - 1) and has_odd_hydrogen(written):
        return _without_proton(written, chemistry)
    return "searches use the formula, so correct whichever is wrong"


def _without_proton(written: Formula, chemistry: Chemistry) -> str:
    neutral = spelt(written - Formula({"H": 1}), chemistry)
    return f'Spectrum Mill adds the proton itself, so leave it out: formula="{neutral}"'


def _is_the_ion_itself(ion: MarkerIon, written: Formula, mod: Modification) -> bool:
    """Acetyl-lysine less its own 126 ion, C7 H11 N O, leaves m/z 46."""
    assert ion.ion is not None
    assert ion.mz is not None
    takes_too_much = any(count < 0 for count in ion.ion.unlabelled().composition.values())
    if takes_too_much or ion.mz < _LIGHTEST_MARKER or written in _bundled_reporters():
        return True
    # HexNAc's 204 has the formula of the delta. Formyl's delta is CO, as every immonium loss is.
    is_large = written.mono_mass > _LIGHTEST_MARKER
    return is_large and any(written == entry.formula for entry in mod.sites)


@functools.cache
def _bundled_reporters() -> set[Formula | None]:
    return {ion.ion for ion in default_chemistry().marker_ions if ion.absolute}


@functools.cache
def _precursor_losses() -> set[Formula | None]:
    return {ion.loss for ion in default_chemistry().marker_ions if ion.ion is None}
