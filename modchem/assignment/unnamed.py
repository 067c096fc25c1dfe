"""What to make of a label that is no known name.

A mass may settle an opaque label, such as ``Mod1``. It may not overrule chemistry in a label that
could not be read, since isomers weigh the same: ``Isopropyl`` has the mass of Trimethyl.
"""

from __future__ import annotations

import re
from dataclasses import replace
from functools import lru_cache

from modchem.assignment.by_mass import by_mass
from modchem.assignment.evidence import Evidence, Outcome, listing, plain_fits
from modchem.assignment.labels.names import words_in
from modchem.assignment.meaning import Meanings, ModMeaning
from modchem.assignment.tables import table
from modchem.assignment.verdict import Status
from modchem.chemistry.residue_names import LETTERS
from modchem.ontology.nomenclature import is_kind

_ATOM_OR_POSITION = re.compile(r"\b(?:[NOS][0-9]?|[0-9]'?)-[A-Za-z]{4,}")
_MULTIPLE = re.compile(r"(?i)\b[2-9] ?x ?[a-z]+|[a-z]{2,}[ _]?x ?[2-9]\b")
_LOSS = re.compile(r"^[-!][A-Za-z]+")
_UNLABELLED = r"(?i)light|\b(?:Lys|Arg|K|R)[ _-]?0\b"
_REVERSING = ("un", "non", "de", "des")
_SAYS_WHICH_ISOMER = re.compile(r"(?i)iso|tert|cyclo|ortho|meta\b|para\b|cis\b|trans\b")
_CODE = re.compile(r"(?=\w+[A-Z])\w{3,8}")  # words cut short and run together, as in SeIodo
_SHORT_WORD = 2  # letters; Am or Gl inside a code could stand for anything
_LONG_WORD = 6  # letters; a shorter word may end another by chance
_LONGEST = 100  # characters of a label in which a misspelling is looked for


def without_a_name(name: str, unread: str, evidence: Evidence) -> Outcome:
    """By mass alone. A near spelling or a word is never taken, but it can cast doubt.

    `name` is the part of the label that meant nothing, and `unread` the clause that says so.
    """
    if evidence.mass is None:
        similar = _spelt_like(name, evidence)
        outcome = Outcome(Status.UNKNOWN, (unread or "there is no name and no mass to go by",))
        hint = f"did you mean {listing(similar)}?" if similar else ""
        return replace(outcome, others=plain_fits(similar)).noting(hint)
    outcome = by_mass(evidence, evidence.mass).noting(unread)
    if outcome.chosen is None or not name:
        return outcome
    name = name.replace("w/o", "without")
    doubt, rivals = _doubt(name, outcome, evidence)
    if not doubt:
        return _unless_a_reagent(name, outcome, evidence)
    listed = {fit.meaning.unimod or fit.meaning for fit in outcome.fits}
    new = [rival for rival in rivals if (rival.unimod or rival) not in listed]
    return outcome.doubted(f"but {doubt}", plain_fits(new))


def _unless_a_reagent(name: str, outcome: Outcome, evidence: Evidence) -> Outcome:
    """A private code on no stated residue is some reagent, even if it weighs what Phe->Trp does."""
    fit = outcome.fits[0]
    words = [word for word in words_in(name) if not _says_nothing(word, evidence)]
    if evidence.sites or not fit.meaning.substitution or not words:
        return outcome
    if any(_describes(word, fit.meaning, evidence) for word in words):
        return outcome
    formula = fit.meaning.formula
    bare = replace(fit, meaning=ModMeaning(str(formula), formula))
    note = "nothing in it suggests a substitution, so only the composition is given"
    return replace(outcome, chosen=bare, others=outcome.fits).noting(note)


def _doubt(name: str, outcome: Outcome, evidence: Evidence) -> tuple[str, Meanings]:
    """Why the label may not mean what the mass chose, and what it points to instead."""
    chosen, *passed_over = (fit.meaning for fit in outcome.fits)
    words = [word for word in words_in(name) if not _says_nothing(word, evidence)]
    if denial := _denial(name, words, chosen, evidence):  # not oxidized
        return f'"{denial}" denies or reverses a modification', ()
    if others := _alternatives(name, chosen, evidence):  # Cation:Na/Cation:Mg[II]
        return f"it also names {listing(others)}", others
    if _is_singled_out(outcome, evidence) and _is_short_for(name, words, chosen, evidence):
        return "", ()  # BioPeoAm at 356.188202 is Biotin-PEO-Amine
    similar = _spelt_like(name, evidence, slip=True)
    if similar and not any(_is_part_of(meaning, chosen, evidence) for meaning in similar):
        return f"it is spelt much like {listing(similar)}", similar  # Oxidaton at 42.0106
    if similar and _is_slip(name, chosen, evidence):  # Dimethly at 28.0313
        return "", ()
    unexplained = [word for word in words if not _describes(word, chosen, evidence)]
    if named := tuple(m for word in unexplained for m in _named_by(word, evidence)):
        return f"its words suggest {listing(named)}", named  # Phospho/Sulfo
    if chemistry := _chemistry_in(name, unexplained, evidence):  # Isopropyl
        return f'a mass cannot tell whether "{chemistry}" means that or an isomer', ()
    twins = [meaning for meaning in passed_over if _is_twin(meaning, chosen, evidence)]
    if twins and unexplained:  # MGO at 72.0211
        return f'"{unexplained[0]}" may as well stand for {listing(twins)}', ()
    return "", ()


@lru_cache(maxsize=1)
def _word_lists() -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for row in table("label-words"):
        found.setdefault(row["kind"], []).extend(row["words"].split())
    return found


def _says_nothing(word: str, evidence: Evidence) -> bool:
    """A residue's name is no news on that residue. In "glycine adduct" on K, it is chemistry."""
    if letters := LETTERS.get(word.lower()):
        return not evidence.sites or any((s.residue or letters) in letters for s in evidence.sites)
    spells_sites = word.isupper() and set(word) <= {site.residue for site in evidence.sites}
    return spells_sites or len(word) < 2 or word.lower() in _word_lists()["empty"]


def _is_singled_out(outcome: Outcome, evidence: Evidence) -> bool:
    """Whether a precise mass fits one rare record alone, which is unlikely to be chance."""
    if len(outcome.fits) > 1 or not (evidence.mass and evidence.mass.precise):
        return False
    meaning = outcome.fits[0].meaning
    return bool(meaning.unimod) and not evidence.catalogue.common_sites(meaning.unimod)


def _is_short_for(name: str, words: list[str], chosen: ModMeaning, evidence: Evidence) -> bool:
    """Whether the label is a code or echoes the record's title, and names nothing else."""
    if _SAYS_WHICH_ISOMER.search(name) or _ATOM_OR_POSITION.search(name) or _MULTIPLE.search(name):
        return False
    description = " ".join((chosen.name, *(chosen.unimod.synonyms if chosen.unimod else ())))
    names = (word for word in words if len(word) > _SHORT_WORD and _named_by(word, evidence))
    if any(word.lower() not in description.lower() for word in names):  # Sulfo/Phospho
        return False
    title = (word for word in words_in(chosen.name) if not _says_nothing(word, evidence))
    echoed = any(word[:3].lower() in name.lower() for word in title if len(word) > _SHORT_WORD)
    return echoed or bool(_CODE.fullmatch(name))


def _denial(name: str, words: list[str], chosen: ModMeaning, evidence: Evidence) -> str:
    """The word that undoes a modification. A loss does so only where the mass is a gain."""
    gains = chosen.formula.mono_mass > 0 and "neutral" not in name.lower()
    if gains and (loss := _LOSS.match(name)):
        return loss[0]
    if is_kind(chosen.name, "isotope label") and (light := re.search(_UNLABELLED, name)):
        return light[0]
    for word in words:
        if word.lower() in _word_lists()["denial"]:
            return word
        if gains and word.lower() in _word_lists()["loss"]:
            return word
        small = word.lower()  # unoxidized, but not deamidated
        undone = (small.removeprefix(prefix) for prefix in _REVERSING if small.startswith(prefix))
        stems = (stem for stem in undone if len(stem) > 1 and _named_by(stem, evidence))
        if any(stems) and not _named_by(word, evidence):
            return word
    return ""


def _alternatives(name: str, chosen: ModMeaning, evidence: Evidence) -> Meanings:
    """What a list of whole names holds besides the choice."""
    parts = [part.strip() for part in re.split(r"[/;&|]|, | or | and ", name)]
    if len(parts) == 1:
        return ()
    named = [_named_by(part, evidence) for part in parts if not _says_nothing(part, evidence)]
    others = [ms for ms in named if not any(_is_part_of(m, chosen, evidence) for m in ms)]
    return tuple(m for meanings in others for m in meanings)


def _named_by(word: str, evidence: Evidence) -> Meanings:
    return tuple(m for m in evidence.vocabulary.names.established(word) if not m.weak)


def _is_part_of(meaning: ModMeaning, chosen: ModMeaning, evidence: Evidence) -> bool:
    """Dimethyl is part of Dimethyl:2H(4) and of Label:13C(6)+Dimethyl, but Ethyl is not."""
    if meaning.unimod and meaning.unimod == chosen.unimod:
        return True
    related = evidence.catalogue.related(meaning, chosen)
    return related or meaning.name.casefold() in re.split("[:+]", chosen.name.casefold())


def _is_slip(name: str, chosen: ModMeaning, evidence: Evidence) -> bool:
    """A slip keeps the first letters, where iso-, di- and their like change the chemistry."""
    spellings = evidence.vocabulary.names.near(name, slip=True)
    return any(
        spelling[:2].casefold() == name[:2].casefold()
        and any(_is_part_of(m, chosen, evidence) for m in _named_by(spelling, evidence))
        for spelling in spellings
    )


def _describes(word: str, chosen: ModMeaning, evidence: Evidence) -> bool:
    """Whether the word names the choice, or begins a word of its title or description."""
    named = _named_by(word, evidence)
    if any(_is_part_of(meaning, chosen, evidence) for meaning in named):
        return True
    names = [chosen.name]
    if chosen.unimod and not named:  # a description may mention other modifications
        names += chosen.unimod.synonyms
    own = [part.lower() for name in names for part in words_in(name)]
    if len(word) > 2 and any(part.startswith(word.lower()) for part in own):
        return True
    return not named and len(word) > 4 and _is_slip(word, chosen, evidence)


def _chemistry_in(name: str, unexplained: list[str], evidence: Evidence) -> str:
    """The first piece of the label that reads as chemistry."""
    if found := _ATOM_OR_POSITION.search(name) or _MULTIPLE.search(name):  # N6-foo, 2xCAM
        return found[0]
    lists = _word_lists()
    for word in unexplained:
        small = word.lower()
        shorthand = word == name and len(word) < 6 and word[1:].islower()  # Kce
        if shorthand and any(site.residue == word[0] for site in evidence.sites):
            return word
        if small in LETTERS or small.endswith(tuple(lists["ending"])):
            return word
        if any(stem in small for stem in lists["stem"]):
            return word
        if _SAYS_WHICH_ISOMER.match(word) or _is_in_ontologies(small, evidence):
            return word
    return ""


def _is_in_ontologies(word: str, evidence: Evidence) -> bool:
    """Whether their names use the word, as they do Nle, or the end of it, as of norbiotin."""
    known = evidence.vocabulary.names.words
    endings = (word[-length:] for length in range(_LONG_WORD, min(len(word), _LONGEST)))
    return (len(word) > _SHORT_WORD and word in known) or not known.isdisjoint(endings)


def _is_twin(meaning: ModMeaning, chosen: ModMeaning, evidence: Evidence) -> bool:
    """An isomer that someone might well have searched for."""
    isomer = meaning.formula == chosen.formula and not evidence.catalogue.related(meaning, chosen)
    return isomer and evidence.rank(meaning).ordinary


def _spelt_like(name: str, evidence: Evidence, *, slip: bool = False) -> Meanings:
    names = evidence.vocabulary.names
    spellings = names.near(name, slip=slip) if 4 < len(name) < _LONGEST else []
    return tuple(dict.fromkeys(m for spelling in spellings for m in names.established(spelling)))
