"""Take a label apart into what it names, where, and with what mass."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from modchem.assignment.consistency import agreed
from modchem.assignment.labels.classes import class_meanings
from modchem.assignment.labels.compositions import composed
from modchem.assignment.labels.dialects import RULES, LabelRule
from modchem.assignment.labels.vocabulary import Vocabulary
from modchem.assignment.meaning import Meanings, ModMeaning, term_meanings
from modchem.assignment.sites import Sites, read_sites, refine, spell_sites
from modchem.chemistry.printed_mass import PrintedMass, read_mass
from modchem.ontology import Ontology, Term, canonical_accession
from modchem.ontology.nomenclature import is_kind
from smconfig.text import plain_typography

_DEEPEST = 5  # wrappings around a name
_LONGEST = 250  # characters; a longer label can still be a whole name
_CHANNEL = re.compile(r"[ _-][LMH]$")  # light, medium and heavy are also residues
_CHANNEL_IN_BRACKETS = re.compile(r"\([LMH]\)$")
_SMALL_LETTERS = re.compile(r"[ (][a-z]{2,3}\)?$")
_ATOM_FIRST = re.compile(r"([NOS])[ _-]?(.{4,})")
_POSITION = re.compile(r"\d|epsilon|delta")
_GREEK = {0x3B1: "alpha", 0x3B2: "beta", 0x3B3: "gamma", 0x3B4: "delta", 0x3B5: "epsilon"}
_IN_ASCII = _GREEK | {0xD7: "x"}  # Proteome Discoverer may count with a multiplication sign
_DOUBLED_LETTER = re.compile(r"[A-Z]*([A-Z])[A-Z]*\1[A-Z]*")
_RESID = re.compile(r"(?i)(?:RESID:)?AA\d{4}")


@dataclass(frozen=True)
class LabelReading:
    """`unread` is the name that meant nothing; `clash` how the label contradicts itself."""

    meanings: Meanings = ()
    sites: Sites = ()
    mass: PrintedMass | None = None
    notes: tuple[str, ...] = ()
    accession: str = ""  # one that stands beside a name
    unread: str = ""
    clash: str = ""
    missing: bool = False  # an accession that the index lacks


def read_label(label: str, vocabulary: Vocabulary) -> LabelReading:
    """Everything that a label states. It never raises for a label that it cannot read."""
    text = " ".join(plain_typography(label).translate(_IN_ASCII).split()).replace("&gt;", ">")
    return _LabelReader(vocabulary).read(text, _DEEPEST) if text else LabelReading()


def read_accession(text: str, vocabulary: Vocabulary) -> LabelReading:
    """What an accession stands for. An obsolete one leads to its successor."""
    ontology = vocabulary.ontology
    term = ontology.get(text)
    if term is None:
        return LabelReading(unread=canonical_accession(text) or text, missing=True)
    current = ontology.current(term)
    if current is None:
        formulas = tuple(replace(m, term=None, bare=True) for m in term_meanings(term, ontology))
        return LabelReading(formulas, notes=(f"{term.accession} is obsolete and has no successor",))
    notes = [f"{term.accession} is obsolete; its successor is {current}"] if term.obsolete else []
    if meanings := term_meanings(current, ontology):
        return LabelReading(meanings, notes=tuple(notes))
    return _read_class(current, vocabulary, notes)


def _read_class(group: Term, vocabulary: Vocabulary, notes: Sequence[str] = ()) -> LabelReading:
    members = class_meanings(group, vocabulary) if group.source == "MOD" else ()
    what = "has no composition of its own" if group.formula is None else "changes no atoms"
    return LabelReading(
        members, notes=(*notes, f"{group} {what}"), unread="" if members else group.name
    )


def _in_channel(meaning: ModMeaning, reporter: str, ontology: Ontology) -> ModMeaning:
    """With PSI-MOD's term for this reporter ion, if it has one."""
    linked = ontology.linked(meaning.unimod) if meaning.unimod else ()
    terms = [term for term in linked if f"plex-{reporter}" in term.name]
    widest = [term for term in terms if not set(ontology.ancestors(term)) & set(terms)]
    return replace(meaning, term=widest[0]) if len(widest) == 1 else meaning


def _has_channels(meaning: ModMeaning) -> bool:
    """A labelling reagent. A residue's own label, such as 13C(6), may well be on L, M or H."""
    isotopic = meaning.unimod is not None and "Isotopic label" in meaning.unimod.classes
    return isotopic and not is_kind(meaning.name, "isotope label")


class _LabelReader:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._seen: dict[str, LabelReading] = {}

    def read(self, text: str, depth: int) -> LabelReading:
        if text not in self._seen:
            self._seen[text] = self._read(text, depth)
        return self._seen[text]

    def _read(self, text: str, depth: int) -> LabelReading:
        whole = self._whole(text)
        if whole and not self._may_say_less(text, whole.meanings):
            return whole
        parts = self._unwrapped(text, depth)
        if whole:
            records = {meaning.unimod for meaning in whole.meanings}
            agree = any(meaning.unimod in records for meaning in parts.meanings)
            return parts if agree else whole
        return self._as_class(text, parts) or self._named_twice(text, parts, depth) or parts

    def _named_twice(self, text: str, parts: LabelReading, depth: int) -> LabelReading | None:
        """``Ubiquitination (GlyGly)`` is whatever both of its names can mean."""
        if not (parts.unread and depth and len(text) <= _LONGEST):
            return None
        found = re.fullmatch(r"(.+) \((.{2,})\)|(.+), (.{2,})", text)
        gloss = self._whole(found[2] or found[4]) if found else None
        if found is None or gloss is None:
            return None
        first = self.read(found[1] or found[3], depth - 1)
        both = agreed(first.meanings, gloss.meanings, self._vocabulary.catalogue)
        return replace(first, meanings=both) if both else None

    def _as_class(self, text: str, parts: LabelReading) -> LabelReading | None:
        """PSI-MOD's "methylated lysine" covers Dimethyl too, whatever its words seem to say."""
        group = self._vocabulary.names.psimod_class(text)
        reading = _read_class(group, self._vocabulary) if group else None
        if reading is None or not reading.meanings:
            return None
        records = {meaning.unimod or meaning.term for meaning in reading.meanings}
        if records == {meaning.unimod for meaning in parts.meanings}:
            return None  # the words name its only member
        others = (replace(m, needs="mass") for m in parts.meanings if m.unimod not in records)
        return replace(reading, meanings=(*reading.meanings, *others))

    def _may_say_less(self, text: str, meanings: Meanings) -> bool:
        """PSI-MOD files Iodotyrosine under the 3' isomer, and O-linked (HexNAc) under GlcNAc."""
        ontology = self._vocabulary.ontology
        if _POSITION.search(text):
            return False
        return any(
            m.unimod and m.term and m.term.sites and m.term.name != text
            for m in meanings
            if m.unimod and m.term not in [ontology.site_term(m.unimod, site) for site in m.only]
        )

    def _whole(self, text: str) -> LabelReading | None:
        if canonical_accession(text) or _RESID.fullmatch(text):
            return read_accession(text, self._vocabulary)
        meanings = self._vocabulary.find(text)
        if not meanings and len(text) <= _LONGEST:
            meanings = composed(text, self._vocabulary)
        if meanings and re.fullmatch(r"\+\d+", text):  # SCIEX's +10 is also a plain mass
            return LabelReading(
                tuple(replace(m, only=m.sites, weak=True) for m in meanings), mass=read_mass(text)
            )
        return LabelReading(self._with_atom(text, meanings)) if meanings else None

    def _with_atom(self, text: str, meanings: Meanings) -> Meanings:
        """O-Sulfonation is a whole name, but still names the atom. N-ethylmaleimide does not."""
        found = _ATOM_FIRST.fullmatch(text)
        if found is None or any(meaning.name == text for meaning in meanings):
            return meanings
        records = {meaning.unimod for meaning in self._vocabulary.names.established(found[2])}
        return tuple(replace(m, atom=found[1]) if m.unimod in records else m for m in meanings)

    def _unwrapped(self, text: str, depth: int) -> LabelReading:
        """The first rule that leads to something known; else the first that finds a site."""
        partial = None
        for rule in RULES if depth and len(text) <= _LONGEST else ():
            found = rule.match(text)
            reading = self._apply(rule, found, depth) if found else None
            if reading and (reading.missing or reading.accession or not reading.unread):
                return reading
            if reading and rule.flag != "loose":
                partial = partial or reading
        return partial or LabelReading(unread=text)

    def _apply(self, rule: LabelRule, found: re.Match[str], depth: int) -> LabelReading | None:
        groups = found.groupdict("")
        name = rule.name.format_map({"name": ""} | groups).strip()
        inner = self.read(name, depth - 1) if name else LabelReading()
        site_text = groups.get("site", "")
        if self._repeats_name(site_text, inner):
            return inner
        sites = read_sites(rule.site.format_map({"site": "", "upper": site_text.upper()} | groups))
        is_loose = rule.flag == "loose"
        if (is_loose or inner.unread) and _DOUBLED_LETTER.fullmatch(site_text):
            return None  # DTT is no list of residues, nor is the II of Mg[II]
        if is_loose and not self._plausible(inner, sites, found[0]):
            return None
        if sites and self._is_word_or_channel(found[0], sites, inner):
            return None
        if atom := rule.atom.format_map({"atom": ""} | groups):
            inner = replace(inner, meanings=tuple(replace(m, atom=atom) for m in inner.meanings))
        if reporter := groups.get("reporter"):
            channels = (_in_channel(m, reporter, self._vocabulary.ontology) for m in inner.meanings)
            inner = replace(inner, meanings=tuple(channels))
        if mass := read_mass(groups.get("mass")):
            inner = replace(inner, mass=replace(mass, total=rule.flag == "total"))
        if accession := groups.get("accession"):
            inner = replace(inner, accession=accession)
        merged = refine(sites, inner.sites)
        if merged is None:
            clash = (
                f"the label puts it both on {spell_sites(sites)} and on {spell_sites(inner.sites)}"
            )
            return replace(inner, sites=sites, clash=clash)
        return replace(inner, sites=merged)

    def _repeats_name(self, site_text: str, inner: LabelReading) -> bool:
        """In ``Carbamidomethyl (CAM)`` the capitals are no residues."""
        other = self._vocabulary.names.established(site_text) if len(site_text) > 2 else ()
        return site_text.isupper() and any(
            a.formula == b.formula for a in other for b in inner.meanings
        )

    def _is_word_or_channel(self, text: str, sites: Sites, inner: LabelReading) -> bool:
        """The letters that end ``Methyl (mix)`` and ``Dimethyl (H)`` are no residues."""
        rank = self._vocabulary.catalogue.rank
        if _SMALL_LETTERS.search(text) and len(sites) > 1 and all(s.residue for s in sites):
            return any(all(rank(m, (site,)).rare for m in inner.meanings) for site in sites)
        reagents = filter(_has_channels, inner.meanings)
        return bool(_CHANNEL_IN_BRACKETS.search(text)) and any(
            rank(meaning, sites).unlisted for meaning in reagents
        )

    def _plausible(self, inner: LabelReading, sites: Sites, text: str) -> bool:
        if not inner.meanings:  # as in "+16 M"
            return inner.mass is not None and not inner.sites and " " in text and len(sites) < 4
        if _CHANNEL.search(text) and any(map(_has_channels, inner.meanings)):
            return False
        rank = self._vocabulary.catalogue.rank
        return any(m.allows(sites) and not rank(m, sites).unlisted for m in inner.meanings)
