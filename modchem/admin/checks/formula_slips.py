"""Formulas that are possible, but look like one of the slips that chemists make.

A formula that Unimod lists on its site is never doubted here.
"""

from __future__ import annotations

import itertools
import re
from collections import Counter
from typing import NamedTuple

from modchem.admin.checks.impossible_formulas import written_deltas
from modchem.admin.deltas import (
    HEAVY_SYMBOLS,
    all_records,
    as_label,
    has_odd_hydrogen,
    heavy_atoms,
    hydrogen_room,
    is_in_a_mix,
    is_listed_on,
    is_substitution,
    spelt,
    unimod_records,
)
from modchem.admin.tables import name_words, residues_with, table_rows
from modchem.assignment import common_sites
from modchem.chemistry import Chemistry, Formula, Modification, Site
from modchem.chemistry.formula_text import split_atom
from modchem.chemistry.sites import covers, parse_sites
from modchem.ontology import Term, load_ontology
from smconfig.errors import Problem
from smconfig.rules import warning

_HYDROGEN = Formula({"H": 1})
_USUAL_LABEL = {row["element"]: row["label"] for row in table_rows("bonds.tsv") if row["label"]}
_ORGANIC = {row["element"] for row in table_rows("bonds.tsv") if row["organic"]}


class _SiteFormula(NamedTuple):
    """The formula of one site, as `text` and as a `delta`, with all that a guess about it needs."""

    mod: Modification
    site: Site
    delta: Formula
    text: str
    chemistry: Chemistry

    def record_of(self, other: Formula) -> Term | None:
        """The Unimod record that has the formula `other` on this site."""
        return next((t for t in unimod_records(other) if is_listed_on([t], self.site)), None)

    def advice(self, meant: Formula) -> str:
        return f'formula="{spelt(meant, self.chemistry)}"'

    def slip(self, code: str, reason: str) -> Problem:
        message = f'has formula="{self.text}", {self.delta.mono_mass:+.4f}, {reason}'
        return warning(self.mod, code, self.mod.id, message)


def likely_slip(mod: Modification, chemistry: Chemistry) -> Problem | None:
    """A warning about the likeliest slip in the formula of `mod`, if there is one."""
    for entry, delta in written_deltas(mod, chemistry):
        written = _SiteFormula(mod, entry.site, delta, entry.formula_text or "", chemistry)
        if problem := _first_slip(written):
            return problem
    return None


def _first_slip(written: _SiteFormula) -> Problem | None:
    if not written.delta:
        return _empty(written.mod, written.text)
    if problem := _carbon_twice(written):
        return problem
    if written.record_of(written.delta):
        return None
    for test in _TESTS:
        if problem := test(written):
            # PSI-MOD is slow to read, so it is asked last.
            return None if is_listed_on(all_records(written.delta), written.site) else problem
    return None


def _empty(mod: Modification, text: str) -> Problem | None:
    """A fixed mod may weigh nothing: it can be the light form of a mix, or change only a pK."""
    if text.strip():
        cause = f'has formula="{text}", whose atoms cancel'
        advice = "heavy isotopes are lower case: c, n and o"
    elif mod.type != "fixed" and not mod.deq:
        cause = "has an empty formula, so a search cannot tell it from the unmodified residue"
        advice = "give the atoms that it adds"
    else:
        return None
    return warning(mod, "empty-formula", mod.id, f"{cause}; {advice}")


def _terms(written: _SiteFormula) -> list[tuple[str, int]]:
    """The symbols and counts as they were typed, before equal symbols were summed."""
    words = (re.fullmatch(r"([A-Za-z]+)(-?\d{1,6})?", word) for word in written.text.split())
    return [(word[1], int(word[2] or 1)) for word in words if word]


def _carbon_twice(written: _SiteFormula) -> Problem | None:
    """``C8 C4 H20 N N O2`` is TMT typed in capitals, and ``N-2 N2`` half of Lys8."""
    for (symbol, count), (following, more) in itertools.pairwise(_terms(written)):
        is_split = symbol == "C" and min(count, more) > 1
        cancels = symbol in ("C", "N", "O") and count == -more != 0
        if symbol == following and (is_split or cancels):
            return written.slip("repeated-element", f"which has {symbol} twice; {HEAVY_SYMBOLS}")
    return None


def _element_twice(written: _SiteFormula) -> Problem | None:
    """``C6 H7 H O2`` for ``C6 H7 N O2``. A sum of two groups repeats several elements."""
    added = Counter(symbol for symbol, count in _terms(written) if count > 0)
    repeated = [symbol for symbol, times in added.items() if times > 1]
    if len(repeated) != 1:
        return None
    message = f"which has {repeated[0]} twice; if no other element was meant, add the two up"
    return written.slip("repeated-element", message)


def _isotope_as_count(written: _SiteFormula) -> Problem | None:
    """``O18`` is eighteen oxygens. A molecule with that many has hydrogens too."""
    atoms = written.delta.unlabelled().composition
    if atoms.get("H", 0) >= 4:
        return None
    for word in written.text.split():
        if word in ("C13", "N15", "O18"):
            message = f'in which "{word}" is {word[1:]} ordinary atoms; {HEAVY_SYMBOLS}'
            return written.slip("label-balance", message)
    return None


def _unbalanced_label(written: _SiteFormula) -> Problem | None:
    """Lys8's bottle says 13C6 15N2. As a delta that is +108.02; ``C-6 c6 N-2 n2`` is +8.01."""
    heavy = heavy_atoms(written.delta)
    if heavy:
        left_over = set(written.delta.unlabelled().composition)
        is_unbalanced = left_over and left_over <= {split_atom(atom)[1] for atom in heavy}
        if not is_unbalanced or _may_be_a_labelled_group(written):
            return None
    elif not (heavy := _heavy_typed_as_light(written.delta)):
        return None
    return _balanced(written, as_label(heavy))


def _balanced(written: _SiteFormula, meant: Formula) -> Problem:
    return written.slip(
        "label-balance",
        "but a label takes off one light atom for each heavy one; "
        f"for {meant.mono_mass:+.4f}, write {written.advice(meant)}",
    )


def _heavy_typed_as_light(delta: Formula) -> dict[str, int]:
    """``C6 N2``: nothing attaches that much carbon without hydrogen or oxygen."""
    atoms = delta.composition
    if not set(atoms) <= set(_USUAL_LABEL) or not 4 <= atoms.get("C", 0) <= 11:
        return {}
    return {_USUAL_LABEL[atom]: count for atom, count in atoms.items() if count > 0}


def _may_be_a_labelled_group(written: _SiteFormula) -> bool:
    """``c2 D4`` is a heavy dimethyl, and ``o1`` on methionine an oxidation with 18O."""
    if written.mod.metabolic:
        return False
    net = written.delta.unlabelled()
    elements = set(net.composition)
    if {"C", "H"} <= elements and written.delta.composition.keys() & {"C", "H"}:
        return True
    if _hydrogens_kept(written):
        return True
    return bool(elements & {"H", "O"}) and written.record_of(net) is not None


def _light_atoms_kept(written: _SiteFormula) -> Problem | None:
    """``C6 H7 D5 N O2`` is NEM with five deuteriums added, instead of put in place of H."""
    heavy = heavy_atoms(written.delta)
    takes_off_atoms = min(written.delta.composition.values()) < 0
    if not heavy or takes_off_atoms or written.record_of(written.delta.unlabelled()):
        return None
    meant = written.delta - Formula(heavy).unlabelled()
    return _balanced(written, meant) if written.record_of(meant.unlabelled()) else None


def _whole_reagent(written: _SiteFormula) -> Problem | None:
    """Iodoacetamide is C2 H4 I N O, and adds that less HI. An acid or a sugar loses water."""
    for row in table_rows("leaving-groups.tsv"):
        rest = written.delta - Formula(row["formula"])
        if row["adds"] and rest != Formula(row["adds"]):
            continue
        is_on_amine = any(covers(site, written.site) for site in parse_sites(row["sites"]))
        if row["sites"] and not (is_on_amine and "O" in rest.composition):
            continue  # an active ester acylates an amine
        if record := written.record_of(rest) if row["adds"] else _group_record(written, rest):
            return _without_leaving_group(written, row["name"], record, rest)
    rest = written.delta - written.chemistry.water
    record = _group_record(written, rest)
    if record and _is_condensation(record, rest, written.site):
        return _without_leaving_group(written, "water", record, rest)
    return None


def _without_leaving_group(
    written: _SiteFormula, name: str, record: Term, rest: Formula
) -> Problem:
    reason = f"which looks like the whole reagent; without the {name} that leaves, it is {record}"
    return written.slip("whole-reagent", f"{reason}: {written.advice(rest)}")


def _group_record(written: _SiteFormula, group: Formula) -> Term | None:
    atoms = group.composition
    record = written.record_of(group) if "C" in atoms and min(atoms.values()) > 0 else None
    return None if record is None or is_substitution(record) else record


def _is_condensation(record: Term, group: Formula, site: Site) -> bool:
    """Not a maleimide or a cross-linker, which may well take up water afterwards."""
    if any("glycosylation" in kind for kind in record.classes):
        return record.name in load_ontology().bricks  # larger glycans differ by a water by chance
    may_hydrolyse = site.residue in residues_with("thiol") and "N" in group.composition
    return site in common_sites(record) and "O" in group.composition and not may_hydrolyse


def _wrong_sign(written: _SiteFormula) -> Problem | None:
    """``H N O-1`` on asparagine is deamidation backwards, and ``N-1 H3`` half a loss of ammonia."""
    atoms = dict(written.delta.composition)
    flipped = [Formula({**atoms, atom: -count}) for atom, count in atoms.items()]
    for meant in (-written.delta, *flipped):
        record = written.record_of(meant)
        if record and common_sites(record):
            return written.slip(
                "wrong-sign",
                f"but atoms that leave have a minus, and those that come have none; for {record}, "
                f"{meant.mono_mass:+.4f}, write {written.advice(meant)}",
            )
    return None


def _hydrogens_kept(written: _SiteFormula) -> Problem | None:
    """A sodium ion replaces a proton. Two methyls, or a disulfide, cost two hydrogens."""
    atoms = set(written.delta.composition)
    is_metal = len(atoms) == 1 and not atoms & _ORGANIC and not heavy_atoms(written.delta)
    is_alkyl = set(written.delta.unlabelled().composition) == {"C", "H"}
    is_thiol = "S" in atoms and written.site.residue in residues_with("thiol")
    if not (is_metal or is_alkyl or is_thiol):
        return None
    for count in (1, 2, 3) if is_metal else (2,):
        meant = written.delta - _HYDROGEN * count
        if (record := written.record_of(meant)) and not is_substitution(record):
            message = f"but keeps the H that leaves; for {record}, write {written.advice(meant)}"
            return written.slip("hydrogen-count", message)
    return None


def _hydrogen_count(written: _SiteFormula) -> Problem | None:
    """``C6 H71 N O2`` or ``C66 H7 N O2``: a digit too many, or a missing H."""
    atoms = written.delta.unlabelled().composition
    if not set(atoms) <= _ORGANIC or min(atoms.values(), default=-1) < 0:
        return None
    carbon, hydrogen = atoms.get("C", 0), atoms.get("H", 0)
    advice = "check each count"
    if hydrogen > hydrogen_room(written.delta):
        return written.slip("hydrogen-count", f"which has more H than its atoms can hold; {advice}")
    if carbon >= 6 and hydrogen + atoms.get("N", 0) < carbon / 4:
        return written.slip("hydrogen-count", f"which has hardly any H for so much C; {advice}")
    return None


def _spare_hydrogen(written: _SiteFormula) -> Problem | None:
    """The acetyl group is C2 H3 O, but acetylation adds C2 H2 O."""
    if not has_odd_hydrogen(written.delta):
        return None
    atoms, meant = written.delta.unlabelled().composition, written.delta - _HYDROGEN
    is_organic_group = atoms.get("C", 0) > 0 and atoms.get("H", 0) > 0
    if not is_organic_group and not written.record_of(meant):
        return None
    return written.slip(
        "hydrogen-count",
        "which has one hydrogen too many or too few for a neutral molecule; if it is the attached "
        f"group, take off the hydrogen it replaces: {written.advice(meant)}",
    )


def _stray_isotope(written: _SiteFormula) -> Problem | None:
    """``C2 H3 N o`` under a name that speaks of no label: the shift key was missed."""
    mod, atoms = written.mod, written.delta.composition
    heavy = heavy_atoms(written.delta)
    if set(heavy) not in ({"15N"}, {"18O"}) or atoms.get("C", 0) <= 0:
        return None
    [isotope] = heavy
    is_announced = mod.deq or mod.metabolic or name_words("label").search(f"{mod.name} {mod.id}")
    if split_atom(isotope)[1] in atoms or is_announced or is_in_a_mix(mod, written.chemistry):
        return None
    return written.slip(
        "stray-isotope",
        f"in which the small letter means {isotope}, though its name speaks of no label; for "
        f"ordinary atoms, write {written.advice(written.delta.unlabelled())}",
    )


#: The likeliest slip first.
_TESTS = (
    _isotope_as_count,
    _unbalanced_label,
    _light_atoms_kept,
    _whole_reagent,
    _wrong_sign,
    _hydrogens_kept,
    _element_twice,
    _hydrogen_count,
    _spare_hydrogen,
    _stray_isotope,
)
