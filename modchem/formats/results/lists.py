"""The few grammars in which engines list a peptide's modifications beside its sequence."""

from __future__ import annotations

import functools
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from modchem.chemistry import Site
from modchem.chemistry.sites import terminus_in
from modchem.errors import ModchemError
from modchem.files.delimited import number_text
from modchem.files.rows import read_rows
from modchem.formats.mztab_reader import cell_items
from modchem.formats.source import shown
from modchem.peptides.notations.dialects import glycan_name
from modchem.search.stated import StatedMod


class Item(NamedTuple):
    """Position 0 is the N-terminus, and None is unknown. `residue` is what should be there."""

    position: int | None
    stated: StatedMod
    residue: str = ""


#: Takes the letters as they were written, the list's cell, and any cells that go with it.
Grammar = Callable[..., Iterator[Item]]

_MOST_ON_A_PEPTIDE = "[0-9]{1,3}"
_NUMBER = "[0-9]{1,6}"
_END = r"(?i:(?:(?:any|protein|peptide)[ _]?)?[nc][-_ ]?term(?:inus|inal)?)"
_SITE = rf"(?:{_END}|[A-Za-z]{_NUMBER}|{_NUMBER}[A-Za-z]?|[nc])"
_NESTED = r"(?:[^()]|\([^()]*\))+"  # as in Label:13C(6)
_BETWEEN = re.compile(r"[\s,;|]*")

_SITE_FIRST = re.compile(rf"({_SITE})(?:\(Prot\))? ?\(({_NESTED})\)")
_NAME_FIRST = re.compile(rf"([^;]+?) ?\(({_SITE})(?: [A-Z])?\)(?=\s*(?:[;,]|$))")
_COUNTED = re.compile(
    rf"({_MOST_ON_A_PEPTIDE}) ?[x\u00d7]([^;]+?)(?: \[([^\[\]]*)\])?(?=\s*(?:;|$))"
)
_NUMBER_FIRST = re.compile(rf"(-?{_NUMBER}|x)[,|]([^;|]+)")
_NAME_AND_SITE = re.compile(r"(?:\[([0-9]+)\])?(.+?)(?:\[([A-Z]|[^\[\]]*(?i:term)[A-Z]?)\].*)?")
_NAME_AND_NUMBER = re.compile(rf"([^:].*?):({_NUMBER})(?=\s*(?:[,;]|$))")
_UNDERSCORED = re.compile(rf"({_NUMBER})_([SV])_([-+]?[0-9.]+)(?:_([nNcC]))?")
_BY_LETTER = re.compile(r"([A-Za-z]):?((?:[^,()]|\([^()]*\))+?)(?=,|\s+[A-Za-z]:|\s*$)")
_NAMES = re.compile(rf"(?:({_MOST_ON_A_PEPTIDE}) )?((?:[^,;()]|\([^()]*\))+)")
_IS_FIXED = {"fixed": True, "variable": False}
_NO_MODIFICATION = re.compile(r"(?:semi|non)[_ -]?(?:tryptic|specific)|ragging|unmodified", re.I)

_PREFIXES = {row["prefix"]: row for row in read_rows(Path(__file__).with_name("alphapept.tsv"))}
_PREFIX = re.compile("|".join(sorted(_PREFIXES, key=len, reverse=True)))


def _entries(pattern: re.Pattern[str], cell: str, example: str) -> Iterator[re.Match[str]]:
    """Every entry of a list. Text that is no entry is an error, so none can be lost."""
    at = 0
    while (at := _skipped(cell, at)) < len(cell):
        found = pattern.match(cell, at)
        if found is None:
            raise ModchemError(
                f"cannot read the modifications {shown(cell)}; expected a list such as {example}"
            )
        yield found
        at = found.end()


def _skipped(cell: str, at: int) -> int:
    between = _BETWEEN.match(cell, at)
    return between.end() if between else at


def _end_named(text: str, letters: str) -> int | None:
    """The position of the terminus that `text` speaks of, if it does."""
    terminus = terminus_in(
        re.sub("(?<=[a-z])(?=[NC]-)|(?<=term)(?=[A-Z])|_", " ", text)
    )  # AnyN-termQ
    if terminus is None:
        return None
    return 0 if terminus.is_n else len(letters) + 1


def _at(site: str, stated: StatedMod, letters: str) -> Item:
    """For a site written ``C4``, ``4C``, ``4``, ``N-Term`` or ``n``."""
    if number := re.search("[0-9]+", site):
        return Item(int(number[0]), stated, site.strip("0123456789").upper())
    return Item(_end_named(f"{site}-term" if len(site) == 1 else site, letters), stated)


@functools.lru_cache(maxsize=1024)
def _stated(text: str) -> StatedMod:
    """A name, a mass, ``Oxidation/15.9949``, or ``Oxidation|15.994915|variable``."""
    parts = [part.strip() for part in re.split(r"\||/(?= ?[-+]?[0-9]+[.,][0-9]+ ?$)", text)]
    mass = next(filter(None, map(number_text, parts[:2])), None)
    name = None if number_text(parts[0]) else parts[0]
    return StatedMod(name, mass, fixed=_IS_FIXED.get(parts[-1].lower()))


def site_first(letters: str, cell: str) -> Iterator[Item]:
    """``4C(57.0214)``, ``N-Term(TMTpro); C4(Carbamidomethyl)``, ``N11(NGlycan/1548.5448)``."""
    for found in _entries(_SITE_FIRST, cell, "C4(Carbamidomethyl)"):
        yield _at(found[1], _stated(found[2]), letters)


def name_first(letters: str, cell: str) -> Iterator[Item]:
    """``Oxidation (M2); Acetyl (Protein N-term)``."""
    for found in _entries(_NAME_FIRST, cell, "Oxidation (M2)"):
        yield _at(found[2], _stated(found[1]), letters)


def counted_or_site_first(letters: str, cell: str) -> Iterator[Item]:
    """``2xPhospho [S7(99.5); S/T]``, in which ``S/T`` is no position; or as `site_first`."""
    if not _COUNTED.match(cell):
        yield from site_first(letters, cell)
        return
    for found in _entries(_COUNTED, cell, "2xCarbamidomethyl [C7; C10]"):
        count, stated = int(found[1]), _stated(found[2])
        sites = [re.sub(r"\(.*\)", "", site).strip() for site in (found[3] or "").split(";")]
        sites = [site for site in sites if len(site) > 1 and re.fullmatch(_SITE, site)]
        if len(sites) > count:  # these are all the sites that it may be on
            sites = []
        yield from (_at(site, stated, letters) for site in sites)
        yield from [Item(None, stated)] * (count - len(sites))


def number_first(letters: str, cell: str) -> Iterator[Item]:
    """``2,Oxidation[M];`` or ``2|[35]oxidation[M]|0|Acetyl``. A terminus's name wins."""
    for found in _entries(_NUMBER_FIRST, cell, "2,Oxidation[M];"):
        parts = _NAME_AND_SITE.fullmatch(found[2].strip())
        if parts is None or _NO_MODIFICATION.fullmatch(parts[2]):
            continue
        unimod, name, site = parts[1], parts[2], parts[3] or ""
        stated = StatedMod(name, accession=f"UNIMOD:{unimod}") if unimod else _stated(name)
        position = _end_named(site, letters)
        if position is None and found[1] != "x":
            position = len(letters) + 1 if found[1] == "-1" else int(found[1])
        yield Item(position, stated, site if len(site) == 1 else "")


def underscored(letters: str, cell: str, peptide: str = "") -> Iterator[Item]:
    """``3_S_57.021464,1_V_42.010565_n``: static or variable, and perhaps a terminus.

    ``_N`` is the protein's. Tide marks a variable terminus in its `peptide` alone: ``[42.01]-SK``.
    """
    for found in _entries(_UNDERSCORED, cell, "3_S_57.021464"):
        position, mass, end = found[1], found[3], found[4] or ""
        stated = StatedMod(None, mass, fixed=found[2] == "S")
        if position == "1" and not stated.fixed and peptide.startswith(f"[{mass}]-"):
            end = end or "n"
        if int(position) == len(letters) and not stated.fixed and peptide.endswith(f"-[{mass}]"):
            end = end or "c"
        if end.isupper():
            stated = replace(stated, sites=(Site.parse(f"Protein {end}-term"),))
        elif end and peptide[1:2] in ("", "."):  # only those of Tide, without flanks, need residues
            stated = replace(stated, sites=(Site.parse(f"{end.upper()}-term"),))
        if re.search("[1-9]", mass):  # Crux lists a fixed mass of 0.00 too
            yield _at(end.lower() or position, stated, letters)


def name_and_number(letters: str, cell: str) -> Iterator[Item]:
    """``oxidation of M:4 ,acetylation of protein n-term:1``, all variable. A terminus wins."""
    for found in _entries(_NAME_AND_NUMBER, cell, "oxidation of M:4"):
        terminus, end = terminus_in(found[1]), _end_named(found[1], letters)
        sites = (Site(None, terminus),) if terminus and terminus.is_protein else ()
        yield Item(int(found[2]) if end is None else end, StatedMod(found[1], None, sites, False))


def parallel(letters: str, cell: str, positions: str) -> Iterator[Item]:
    """``Dimethyl@Any_N-term;Oxidation@M`` beside ``0;4``. The C-terminus is -1."""
    names, numbers = cell.split(";"), [number_text(text) for text in positions.split(";")]
    if len(names) != len(numbers) or not all(numbers):
        raise ModchemError(f"the sites {shown(positions)} do not go with {shown(cell)}")
    for written, number in zip(names, numbers, strict=True):
        name, _, site = written.strip().partition("@")
        position = int(min(float(number or 0), 1e6)) if number != "-1" else len(letters) + 1
        yield Item(position, StatedMod(name), site if len(site) == 1 else "")


def by_letter(letters: str, cell: str) -> Iterator[Item]:
    """``C:Carbamidomethylation,m:Oxidized methionine``, by letter. Capitals are fixed."""
    for found in _entries(_BY_LETTER, cell, "m:Oxidized methionine"):
        stated = StatedMod(found[2].strip(), fixed=found[1].isupper())
        yield from (Item(at, stated) for at, code in enumerate(letters, 1) if code == found[1])


def on_site(letters: str, name: str, site: str) -> Iterator[Item]:
    """A modification that has a column of its own. A terminus's may be fixed or variable."""
    end = _end_named(site, letters)
    if end is not None:
        yield Item(end, StatedMod(name))
    for position in (at for at, code in enumerate(letters, 1) if code == site):
        yield Item(position, StatedMod(name, fixed=True))


def names_only(letters: str, cell: str) -> Iterator[Item]:
    """``Acetyl (Protein N-term),2 Oxidation (M)``, which gives no residue's position."""
    for found in _entries(_NAMES, cell, "2 Oxidation (M)"):
        name = found[2].strip()
        if not _NO_MODIFICATION.fullmatch(name):
            yield from [Item(_end_named(name, letters), StatedMod(name))] * int(found[1] or 1)


def mztab(letters: str, cell: str) -> Iterator[Item]:
    """``3-UNIMOD:35,5|6-CHEMMOD:+79.966``."""
    for item in cell_items(cell):
        mod = item.mod
        if mod is None:  # a substitution, which the sequence already has
            continue
        if mod.error or not (mod.accession or mod.label or mod.mass):
            raise ModchemError(f"cannot tell what the modifications {shown(cell)} are")
        yield Item(item.position, replace(mod.listed(), label=mod.name))


def prefixed(letters: str, cell: str) -> Iterator[Item]:
    """``aAoxMcCK``, where small letters come before the residue that they modify."""
    residues = re.findall(r"([^A-Z]*)([A-Z])", cell.removesuffix("_decoy"))
    for position, (text, letter) in enumerate(residues, 1):
        prefixes = _PREFIX.findall(text)
        if "".join(prefixes) != text:
            prefixes = [text]
        # A first lysine with one label has it on its side chain, unless that is acetyl.
        is_free = letter != "K" or len(prefixes) > 1 or text == "a"
        for prefix in prefixes:
            known = _PREFIXES.get(prefix, {"name": prefix, "on amines": ""})
            if position == 1 and is_free and known["on amines"]:
                yield Item(0, StatedMod(known["name"]))
            else:
                yield Item(position, StatedMod(known["name"]), letter)
            is_free = False


def glycan(letters: str, mass: str, composition: str, site: str) -> Iterator[Item]:
    """One glycan, in three cells: ``2204.77244``, ``H(5)N(4)A(2)`` and its position."""
    name = glycan_name(re.sub("[()]", "", composition))
    is_placed = re.fullmatch(_NUMBER, site) and 0 < int(site) <= len(letters)
    stated = StatedMod(name or None, number_text(mass))
    if stated.mass is None:
        raise ModchemError(f"the glycan's mass {shown(mass)} is not a number")
    if float(stated.mass):
        yield Item(int(site) if is_placed else None, stated)


def any_list(letters: str, cell: str) -> Iterator[Item]:
    """A list in whichever grammar reads it, for a table of no known kind."""
    grammars = [counted_or_site_first, underscored, name_first, number_first, mztab]
    if re.match(r"[0-9|]+-[A-Za-z]", cell):  # in mzTab's 2|3-UNIMOD:21, both are positions
        grammars = [mztab]
    for grammar in grammars if re.search("[0-9]|(?i:term)", cell) else ():
        try:
            items = list(grammar(letters, cell))
        except ModchemError:
            continue
        if items:
            return iter(items)
    return names_only(letters, cell)
