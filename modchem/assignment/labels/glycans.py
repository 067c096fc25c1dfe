"""Glycans by their composition: ``HexNAc(2)Hex(5)``, and shorthand such as ``H5N2`` or ``G0F``."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace

from modchem.assignment.labels.vocabulary import Vocabulary
from modchem.assignment.meaning import Meanings, ModMeaning, Needs
from modchem.chemistry import Formula, Site
from modchem.chemistry.residue_names import residues_that_are
from modchem.ontology.nomenclature import sugar_names

_BLOCKS = sugar_names("labels", "beside")
_LETTERS = sugar_names("pGlyco", "letter")
_SUGARS = sugar_names("labels")  # a glycan has at least one of these

_COUNT = r"(?:\((\d\d?)\)|(\d\d?))"
_LETTER = re.compile(rf"([{''.join(_LETTERS)}]){_COUNT}")
_HIGH_MANNOSE = re.compile(r"(?:Man-?|M)([3-9])")
_ANTIBODY = re.compile(
    r"G(?P<Hex>[012])(?P<dHex>F)?(?:(?<=1)[ab]|(?<=1F)[ab])?"  # a and b say which arm has the Gal
    r"(?P<bisected>B)?(?:S(?P<NeuAc>[12]))?(?P<short>-G?N)?"
)
_OXFORD = re.compile(
    r"(?P<dHex>F)?A(?P<arms>[1-4])(?P<bisected>B)?(?:G(?P<Hex>[0-4]))?(?:S(?P<NeuAc>[1-4]))?"
)
# Thermo's names count arms by what ends them, so the S in A2S1G1F has a galactose beneath it.
_BY_ARMS = re.compile(
    r"A(?P<arms>[1-4])(?:S(?P<capped>[1-4]))?G(?P<Hex>[0-4])(?P<dHex>F)?(?P<bisected>B)?"
)
_ENCLOSED = re.compile(r"\(([A-Za-z]\w+)\)")  # GlycoMod's (Hex)2 + (Man)3(GlcNAc)2
_N_LINKED = tuple(map(Site, residues_that_are("N-glycosylated")))
_N_OR_O_LINKED = (*_N_LINKED, *map(Site, residues_that_are("O-glycosylated")))


def glycan(name: str, vocabulary: Vocabulary) -> Meanings:
    """Sugars in any order. Unimod's record has the same sugars, not merely the same atoms."""
    name = name.removeprefix("Glycan:")
    if sugars := _n_glycan(name) or _altered_n_glycan(name):
        # G0, M5 and A2 are also the names of many other things, but Man5 is not.
        needs: Needs = "" if name.startswith("Man") else "site"
        found = _meanings(name, sugars, vocabulary)
        return tuple(replace(m, only=_N_LINKED, needs=needs, weak=bool(needs)) for m in found)
    if sugars := _in_letters(name):  # H5N2 is also a formula, and a virus
        found = _meanings(name, sugars, vocabulary)
        return tuple(replace(m, only=_N_OR_O_LINKED, needs="site", weak=True) for m in found)
    sugars = _in_words(name)
    if sugars.keys().isdisjoint(_SUGARS):
        return ()
    return _meanings(name, sugars, vocabulary)


def sugars_in(name: str) -> Counter[str]:
    """The building blocks that a glycan's name counts, in any of the spellings that are read."""
    return _n_glycan(name) or _altered_n_glycan(name) or _in_letters(name) or _in_words(name)


def _meanings(name: str, sugars: Counter[str], vocabulary: Vocabulary) -> Meanings:
    bricks = vocabulary.ontology.bricks
    if not set(sugars) <= set(bricks):
        return ()
    formula = sum((bricks[sugar] * count for sugar, count in sugars.items()), Formula())
    isomers = vocabulary.catalogue.composed_of(formula)
    same = tuple(meaning for meaning in isomers if _in_words(meaning.name) == sugars)
    return same or (ModMeaning(name, formula),)


def _in_words(name: str) -> Counter[str]:
    """``Hex5HexNAc4Fuc``. The longest word is taken, so HexNAc is not Hex and NAc."""
    if name[:1].isdigit() or not any(sugar in name for sugar in _SUGARS):
        return Counter()
    if name.startswith("("):
        name = _ENCLOSED.sub(r"\1", name).replace(" + ", " ")
    words = sorted(_BLOCKS, key=len, reverse=True)
    # In HexNeuAc the N is NeuAc's, and in HexAc the A is Ac's.
    block = re.compile(rf" ?({'|'.join(words)})(?:{_COUNT}|(?![a-z])|(?=dHex))")
    counts: Counter[str] = Counter()
    position = 0
    while position < len(name):
        piece = block.match(name, position)
        if piece is None:
            return Counter()
        counts[_BLOCKS[piece[1]]] += int(piece[2] or piece[3] or 1)
        position = piece.end()
    return +counts


def _in_letters(name: str) -> Counter[str]:
    """``H5N4F1S2`` and pGlyco's ``H(5)N(4)A(2)``."""
    if _LETTER.sub("", name):
        return Counter()
    pieces = _LETTER.findall(name)
    counts = Counter({_LETTERS[letter]: int(a or b) for letter, a, b in pieces})
    return +counts if len(counts) == len(pieces) and {"Hex", "HexNAc"} <= set(counts) else Counter()


def _n_glycan(name: str) -> Counter[str]:
    """Names that count what is added to the core, Hex(3)HexNAc(2): ``Man5``, ``G1F``, ``FA2G2``."""
    if mannoses := _HIGH_MANNOSE.fullmatch(name):
        return Counter(Hex=int(mannoses[1]), HexNAc=2)
    found = _ANTIBODY.fullmatch(name) or _OXFORD.fullmatch(name) or _BY_ARMS.fullmatch(name)
    if found is None:
        return Counter()
    parts = found.groupdict("")
    arms = int(parts.get("arms", 2)) - bool(parts.get("short"))
    capped = int(parts.get("capped") or 0)
    return +Counter(
        Hex=3 + int(parts["Hex"] or 0) + capped,
        HexNAc=2 + arms + bool(parts["bisected"]),
        dHex=int(bool(parts["dHex"])),
        NeuAc=int(parts.get("NeuAc") or 0) + capped,
    )


def _altered_n_glycan(name: str) -> Counter[str]:
    """``G0F-GlcNAc`` and ``G2F+2NeuAc``: a known glycan with fewer or more of one sugar."""
    found = re.fullmatch(r"(\w+) ?([+-]) ?([1-4]?)([A-Z]\w+)", name)
    sugars = _n_glycan(found[1]) if found else None
    if not (found and sugars):
        return Counter()
    sugar = _BLOCKS.get(found[4], found[4])
    sugars[sugar] += int(found[2] + (found[3] or "1"))
    return +sugars if sugar in _LETTERS.values() and sugars[sugar] >= 0 else Counter()
