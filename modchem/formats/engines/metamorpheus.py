"""MetaMorpheus's task files, which name modifications of its own catalogue."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator

from modchem.assignment import assign
from modchem.chemistry import Site
from modchem.errors import ModchemError, Problem, warning
from modchem.formats.engines.built_in import built_in
from modchem.formats.model import Settings, omitted
from modchem.formats.sites import PEPTIDE_N, PROTEIN_C, PROTEIN_N, end_of
from modchem.formats.source import Source, counted, shown
from modchem.formats.unread import flattened, stated_limit, the_setting, unread
from modchem.search.stated import StatedMod

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

_LISTS = {"ListOfModsFixed": True, "ListOfModsVariable": False}
_DISCOVERY = "ListOfModsGptmd"
_TITLE = re.compile(r"(.+?) +o[nf] ([a-z]*)([A-Z])([a-z]*)")  # HexNAc on Nxs
_TITLES = {row.name.lower(): row for row in built_in("metamorpheus", "title")}
_OF_PROTEIN = {None: None, "N": PROTEIN_N, "C": PROTEIN_C}
_TAGS = "Multiplex Label"  # the category of TMT and iTRAQ, whose X is any peptide N-terminus
_OLD_TERMINAL = ("PeptideTermMod", "ProteinTermMod")  # categories before 2018, for either end
_CLOSED_SEARCHES = ("Exact", "OneMM", "TwoMM", "ThreeMM", "PlusOrMinusThreeMM")


def read(source: Source) -> Iterator[Settings]:
    text = source.text()
    try:
        settings = dict(flattened(tomllib.loads(text)))
    except (ValueError, RecursionError) as error:
        raise source.error(f"the TOML is cut off or not well formed ({error})") from None
    entries: list[StatedMod] = []
    for key, fixed in _LISTS.items():
        if key not in settings:
            raise source.error(f"this is not a whole MetaMorpheus task: it has no {key}")
        line = text.partition(key)[0].count("\n") + 1
        with source.at(line):
            entries += [_entry(source, *pair, fixed, line) for pair in _pairs(settings[key])]
    with source.at(None):
        most, problems = stated_limit(settings.items()), list(_omitted(settings))
    for name in (shown(entry.label or "") for entry in entries if not entry.sites):
        problems.append(warning(f"only MetaMorpheus's own catalogue tells where {name} applies"))
    yield Settings(
        tuple(entries),
        max_variable=most,
        problems=tuple(problems),
        clips_methionine=settings.get("InitiatorMethionineBehavior") in ("Variable", "Cleave"),
    )


def _pairs(text: str) -> Iterator[tuple[str, str]]:
    """One tab parts a category from its title, and two tabs part the pairs."""
    for pair in filter(str.strip, text.split("\t\t")):
        category, _, title = (part.strip() for part in pair.strip().partition("\t"))
        if not title or "\t" in title:
            raise ModchemError(f"expected a category, a tab and a name, but found {shown(pair)}")
        yield category, title


def _entry(source: Source, category: str, title: str, fixed: bool, line: int) -> StatedMod:
    parts = _TITLE.fullmatch(title)
    if parts is None:
        return StatedMod(title, fixed=fixed, line=line)
    name, before, letter, after = parts.groups()
    known = _TITLES.get(f"{name} on {letter}".lower())
    if category == _TAGS and letter == "X":
        sites: tuple[Site, ...] = (Site(None, PEPTIDE_N),)
    elif known:
        sites = known.sites
    else:
        sites = _sites(source, name, letter, category)
    rule = f"it applies only within the motif {before}{letter}{after}" if before or after else None
    if category in _OLD_TERMINAL and not any(site.terminus for site in sites):
        rule = "it applies only at a terminus, and the file does not say at which"
    meaning = known.means if known and known.means else name
    return StatedMod(title, None, sites, fixed, restriction=rule, line=line, meaning=meaning)


def _sites(source: Source, name: str, letter: str, category: str) -> tuple[Site, ...]:
    """The program also offers Unimod and UniProt, which may know a residue only at a terminus."""
    residue = None if letter == "X" else letter
    known: tuple[Site, ...] = ()
    if category == "Unimod" and (term := assign(name, chemistry=source.chemistry).unimod):
        known = term.sites
    elif category == "UniProt":  # its N-acetylalanine starts a protein
        named = assign(name, chemistry=source.chemistry).sites
        known = tuple(Site(site.residue, _OF_PROTEIN[end_of(site)]) for site in named)
    listed = [site for site in known if site.residue == residue]
    if len(listed) == 1:
        return (listed[0],)
    return (Site(residue, None),) if residue else ()


def _omitted(settings: dict[str, str]) -> Iterator[Problem]:
    if candidates := list(_pairs(settings.get(_DISCOVERY, ""))):
        yield omitted(f"the {counted(len(candidates), 'modification')} that G-PTM-D looks for")
    if settings.get("Protease") == "CNBr":
        yield omitted(
            "the homoserine lactone that the protease CNBr puts on each methionine that it cuts"
        )
    accepted = settings.get("MassDiffAcceptorType", "Exact")
    if accepted not in _CLOSED_SEARCHES:
        yield omitted(
            f"any mass shift that {the_setting('MassDiffAcceptorType', accepted)} accepts"
        )
    yield from unread(settings.items(), "metamorpheus", "limit")
