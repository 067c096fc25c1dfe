"""Names that spell out their chemistry: substitutions, isotopes, glycans, sums and formulas."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, product
from typing import NamedTuple

from modchem.assignment.labels.glycans import glycan
from modchem.assignment.labels.vocabulary import Vocabulary
from modchem.assignment.meaning import Meanings, ModMeaning
from modchem.assignment.sites import Sites
from modchem.chemistry import Formula, Site
from modchem.chemistry.residue_names import LETTERS, RESIDUE_NAME, THREE_LETTERS
from modchem.errors import ModchemError
from modchem.ontology.nomenclature import is_kind

_RESIDUE = rf"CamCys|{RESIDUE_NAME}|[AC-IK-WY]"
_SUBSTITUTION = re.compile(
    rf"(?P<old>{_RESIDUE})(?: ?(?:->|=>|>|→) ?| to |(?<=[a-z])(?:To|2))(?P<new>{_RESIDUE}|.{{3,}})"
    r"(?: substitution)?"
)
# An isotope as Unimod writes it, 13C(6) or 13C6; as people do, C13 or 6C13; or deuterium, D4.
_ISOTOPE = (
    r"(?P<isotope>13C|15N|18O|2H)(?:\((?P<enclosed>\d\d?)\)|(?P<count>\d\d??)??)"
    r"|(?:(?P<times>\d\d?)x?)??(?P<reversed>C13|N15|O18)|[Dd](?P<deuterium>\d\d?)"
)
_NEXT_ISOTOPE = re.compile(
    rf"(?:, |[ ,_-])?(?:{_ISOTOPE})(?=$|[ ,_-]|13C|15N|18O|2H|\d*x?[CNO]1[358])"
)
_MOST_LABELLED = 12  # atoms of one element in a reagent
_NEUCODE = re.compile(r"K(\d)(\d)(\d)(\d)?")
_NEUCODE_ORDER = ("13C", "2H", "15N", "18O")
_SIGNED_ATOM = re.compile(r"([+-])([A-Z][a-z]?)(\d{0,4})")


class _Residue(NamedTuple):
    name: str
    letters: str
    formula: Formula


def composed(name: str, vocabulary: Vocabulary) -> Meanings:
    """What the first reader that understands the whole name makes of it."""
    for reader in (_substitution, _labelled, _neucode, glycan, _sum, _formula, _variant):
        if meanings := reader(name, vocabulary):
            return meanings
    return ()


def _substitution(name: str, vocabulary: Vocabulary) -> Meanings:
    """``A->S``, ``W to G``, ``AsnToCys``, ``CamCys->Ala``, ``arginine to ornithine``."""
    found = _SUBSTITUTION.fullmatch(name)
    if not found:
        return ()
    old, new = (_residue(found[side], vocabulary) for side in ("old", "new"))
    if old is None:
        return ()
    if new is None:
        return vocabulary.names.established(f"{old.name}->{found['new']}")
    # Cysteine that is replaced loses its fixed adduct, which the reader may or may not count.
    plain = _residue("C", vocabulary) if old.name == "CamCys" else None
    pairs = [(start, new) for start in (old, plain) if start and start.formula != new.formula]
    return tuple(_replacement(*pair, vocabulary) for pair in pairs)


def _variant(name: str, vocabulary: Vocabulary) -> Meanings:
    """``K27M`` and ``F2Y``. It takes a mass, since T47D is a cell line and H2A a histone."""
    found = re.fullmatch(r"([A-Z])[1-9][0-9]{0,4}([A-Z])", name)
    meanings = _substitution(f"{found[1]}->{found[2]}", vocabulary) if found else ()
    return tuple(replace(meaning, needs="mass", weak=True) for meaning in meanings)


def _replacement(old: _Residue, new: _Residue, vocabulary: Vocabulary) -> ModMeaning:
    title, delta = f"{old.name}->{new.name}", new.formula - old.formula
    sites = tuple(Site(letter) for letter in old.letters)
    record = vocabulary.ontology.named(re.sub("Leu|Ile", "Xle", title), "UNIMOD")
    if record and record.formula == delta:
        return ModMeaning(record.name, delta, record, only=sites)
    return ModMeaning(title, delta, only=sites)


def _residue(text: str, vocabulary: Vocabulary) -> _Residue | None:
    """MaxQuant's CamCys is alkylated cysteine."""
    alkylated = text == "CamCys"
    letters = "C" if alkylated else LETTERS.get(text.lower(), text)
    acid = vocabulary.chemistry.amino_acids.get(letters[0]) if letters in THREE_LETTERS else None
    if acid is None:
        return None
    if alkylated:
        adducts = vocabulary.names.established("Carbamidomethyl")
        return _Residue(text, letters, acid.formula + adducts[0].formula) if adducts else None
    return _Residue(THREE_LETTERS[letters], letters, acid.formula)


def _labelled(name: str, vocabulary: Vocabulary) -> Meanings:
    """``13C6-15N4``, ``Dimethyl 2H(6) 13C(2)``, ``d5-NEM``: a base with atoms swapped."""
    for base, rest in _splits(name):
        if isotopes := _isotopes(rest):
            base = re.sub(r"(?i)^L-|^(SILAC ?)?(label)?$", "", base)
            if not base or base.lower() in LETTERS:  # Lys is the residue here, not Unimod's +Lys
                sites = tuple(map(Site, LETTERS.get(base.lower(), "")))
                return _residue_labels(isotopes, sites, vocabulary)
            return tuple(
                _with_isotopes(meaning, counts, vocabulary)
                for meaning in vocabulary.find(base)
                for counts in _countings(isotopes, meaning.formula)
                if _can_take(meaning.formula, counts)
            )
    return ()


def _splits(name: str) -> Iterator[tuple[str, str]]:
    """Each way of cutting it into a base and what may be isotopes, after it or before it."""
    gaps = list(re.finditer("[ :_-]+", name))
    yield "", name
    yield from ((name[: gap.start()], name[gap.end() :]) for gap in gaps)
    yield from ((name[gap.end() :], name[: gap.start()]) for gap in reversed(gaps))
    if enclosed := re.fullmatch(r"(.+?) ?\((.+)\)", name):
        yield enclosed[1], enclosed[2]


def _countings(isotopes: dict[str, int | None], base: Formula) -> list[dict[str, int]]:
    """Beside a count, a missing count is 1. With none at all, ``Acetyl 13C`` leaves it open."""
    if any(count is not None for count in isotopes.values()):
        return [{isotope: 1 if n is None else n for isotope, n in isotopes.items()}]
    most = (base.composition.get(isotope.lstrip("0123456789"), 0) for isotope in isotopes)
    ranges = [range(1, min(n, _MOST_LABELLED) + 1) for n in most]
    return [dict(zip(isotopes, counts, strict=True)) for counts in islice(product(*ranges), 100)]


def _isotopes(text: str) -> dict[str, int | None]:
    """Counts by isotope, None where none is written; empty if the text holds anything else."""
    found: dict[str, int | None] = {}
    position = 0
    while position < len(text):
        piece = _NEXT_ISOTOPE.match(text, position)
        if piece is None:
            return {}
        turned = piece["reversed"] and piece["reversed"][1:] + piece["reversed"][0]
        count = piece["enclosed"] or piece["count"] or piece["times"] or piece["deuterium"]
        if (isotope := piece["isotope"] or turned or "2H") in found:
            return {}
        found[isotope] = int(count) if count else None
        position = piece.end()
    return found


def _can_take(formula: Formula, counts: dict[str, int]) -> bool:
    """Deuterium may replace the site's own hydrogen; other isotopes must come with the group."""
    atoms = formula.composition
    own = all(i == "2H" or atoms.get(i.lstrip("0123456789"), 0) >= n for i, n in counts.items())
    return own and not any(atom[0].isdigit() for atom in atoms)


def _with_isotopes(base: ModMeaning, counts: dict[str, int], vocabulary: Vocabulary) -> ModMeaning:
    if not any(counts.values()):
        return base
    light = Formula({isotope.lstrip("0123456789"): n for isotope, n in counts.items()})
    formula = base.formula + Formula(counts) - light
    suffix = "".join(f"{isotope}({count})" for isotope, count in counts.items() if count)
    isomers = vocabulary.catalogue.composed_of(formula)
    records = [meaning for meaning in isomers if _is_form_of(meaning, base, vocabulary)]
    found = records[0] if records else ModMeaning(f"{base.name}:{suffix}", formula)
    return replace(found, only=base.only, usual=base.usual, reserve=base.reserve, needs=base.needs)


def _is_form_of(heavy: ModMeaning, base: ModMeaning, vocabulary: Vocabulary) -> bool:
    """Dimethyl:2H(4) is a form of Dimethyl. NEM:2H(5) is one of Nethylmaleimide, by an alias."""
    stem, colon, _ = heavy.name.partition(":")
    aliases = [meaning.name for meaning in vocabulary.names.established(stem)] if colon else []
    return heavy.name.startswith(f"{base.name}:") or aliases == [base.name]


def _residue_labels(
    isotopes: dict[str, int | None], sites: Sites, vocabulary: Vocabulary
) -> Meanings:
    """With no count at all, as in Skyline's ``Label:13C15N``, every such atom is swapped."""
    label = ModMeaning("Label", Formula(), only=sites)
    if any(isotopes.values()):
        found = _with_isotopes(label, _countings(isotopes, Formula())[0], vocabulary)
        guessed = None in isotopes.values() and found.unimod is None  # PLGS's 13C d9 is an ICAT
        return (replace(found, needs="mass", weak=True) if guessed else found,)
    if not set(isotopes) <= {"13C", "15N"}:
        return ()
    return tuple(
        _with_isotopes(
            replace(label, only=(Site(acid.symbol),)),
            {isotope: acid.formula.composition.get(isotope[2:], 0) for isotope in isotopes},
            vocabulary,
        )
        for acid in vocabulary.chemistry.amino_acids.values()
        if acid.symbol in THREE_LETTERS and acid.formula and label.allows((Site(acid.symbol),))
    )


def _neucode(name: str, vocabulary: Vocabulary) -> Meanings:
    """``K602`` and ``K6020`` count a lysine's 13C, 2H, 15N and 18O."""
    found = _NEUCODE.fullmatch(name)
    if not found:  # before the chemistry is touched, which is slow to load
        return ()
    digits = [int(digit or 0) for digit in found.groups()]
    counts = {isotope: n for isotope, n in zip(_NEUCODE_ORDER, digits, strict=False) if n}
    lysine = vocabulary.chemistry.amino_acids.get("K")
    if not counts or lysine is None or not _can_take(lysine.formula, counts):
        return ()
    label = ModMeaning("Label", Formula(), only=(Site("K"),), weak=True)
    meaning = replace(_with_isotopes(label, counts, vocabulary), weak=True)
    # NeuCode's lysines are 8 Da heavy, or 4. K562 is a cell line, and K120 and K202 positions.
    shift = round(meaning.formula.mono_mass)
    usual = shift == 8 or (shift == 4 and found[4] is not None)
    return (meaning if usual else replace(meaning, needs="mass"),)


def _sum(name: str, vocabulary: Vocabulary) -> Meanings:
    """``Lys8+GG``, ``TMT6plex + Acetyl``."""
    first, _, second = (part.strip() for part in name.rpartition("+"))
    if len(first) < 2 or len(second) < 2 or not second[0].isalpha() or first.lower() in LETTERS:
        return ()
    ones, others = (
        vocabulary.names.established(p) or glycan(p, vocabulary) or _added_residue(p, vocabulary)
        for p in (first, second)
    )
    pairs = [(a, b) for a in ones for b in others if not (a.reserve or b.reserve)]
    # Lys8+Arg10 lists two modifications, since no site can carry both.
    return tuple(_pair(one, other, vocabulary) for one, other in pairs if one.allows(other.only))


def _added_residue(name: str, vocabulary: Vocabulary) -> Meanings:
    """``Acetylation+Methionine`` may add a methionine or be on one, so a mass must tell."""
    residue = _residue(name, vocabulary) if name.lower() in LETTERS else None
    return (ModMeaning(residue.name, residue.formula, needs="mass"),) if residue else ()


def _pair(one: ModMeaning, other: ModMeaning, vocabulary: Vocabulary) -> ModMeaning:
    """With no site and no mass, ``Phospho+Oxidation`` may as well list two modifications."""
    both = added(one, other, vocabulary)
    is_adduct = is_kind(other.name, "cation adduct")  # a sodiated glycan is one thing
    if both.unimod or both.only or is_adduct:
        return both
    return replace(both, needs="mass" if "mass" in (one.needs, other.needs) else "site")


def added(one: ModMeaning, other: ModMeaning, vocabulary: Vocabulary) -> ModMeaning:
    """Two modifications on one site: Unimod's record for the pair, if it has one."""
    formula, parts = one.formula + other.formula, {one.name, other.name}
    for meaning in vocabulary.catalogue.composed_of(formula):
        related = any(vocabulary.catalogue.covers(part, meaning) for part in (one, other))
        if related or set(meaning.name.split("+")) == parts:
            return meaning
    return ModMeaning(f"{one.name}+{other.name}", formula, only=one.only or other.only)


def _formula(name: str, vocabulary: Vocabulary) -> Meanings:
    """``Formula:C2H2O``, Spectronaut's ``+C2+H3+N+O``, or ``C2H3NO``, which may be a name."""
    text = re.sub(r"(?i)^(formula|delta)[:_]", "", name)
    if re.fullmatch("[+-][A-GI-NP-Z]", name):  # -K is a lost lysine more often than potassium
        return ()
    declared = text != name or bool(re.fullmatch(f"(?:{_SIGNED_ATOM.pattern})+", name))
    if text == name and declared:
        text = " ".join(f"{symbol}{sign}{n or 1}" for sign, symbol, n in _SIGNED_ATOM.findall(name))
    if not declared and not (re.match(r"[A-Z\[(]", name) and re.search(r"\d", name)):
        return ()
    try:
        formula = vocabulary.chemistry.formula(text)
    except ModchemError:
        return ()
    if not formula or not (declared or _looks_organic(name, formula)):
        return ()
    return (ModMeaning(str(formula), formula, bare=True, weak=not declared),)


def _looks_organic(name: str, formula: Formula) -> bool:
    """``PS1``, ``K48`` and the glycan ``H5N2`` parse as formulas, but were not meant as such."""
    atoms = {atom.lstrip("0123456789") for atom in formula.composition}
    plain = atoms <= set("CHNOPS") and "H" in atoms and not atoms.isdisjoint("CP")
    symbols = re.findall("[A-Z][a-z]?", name)
    if name.isalnum() and len(symbols) > len(set(symbols)):  # CH3CN is a solvent
        return False
    return (plain and not _has_too_much_hydrogen(formula)) or name.startswith("H-")


def _has_too_much_hydrogen(formula: Formula) -> bool:
    """``H9C2`` is a cell line: two carbons cannot carry nine hydrogens."""
    atoms = formula.unlabelled().composition
    if any(count < 0 for count in atoms.values()):  # what is lost may have carried them
        return False
    return atoms.get("H", 0) > 2 * atoms.get("C", 0) + atoms.get("N", 0) + atoms.get("P", 0) + 3
