"""Mascot's result files (.dat), and the MODS and IT_MODS lines of its search parameters."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterator

from modchem.chemistry import Site
from modchem.chemistry.sites import by_terminus, in_words
from modchem.errors import Problem
from modchem.formats.export.job import BLOCK_HEADING, Job, Plan
from modchem.formats.model import AVERAGE_MASSES, Settings, omitted
from modchem.formats.sites import described
from modchem.formats.source import Source, shift_text
from modchem.formats.unread import unread
from modchem.search.mods import SearchMod
from modchem.search.stated import StatedMod
from modchem.search.tags import unimod_record

_SECTION = re.compile(r'Content-Type:.*name="?(\w+)', re.IGNORECASE)
_KEY = re.compile(r"[\w-]+")
_SITE = re.compile(r"\(((?:(?:Protein )?[NC]-term ?)?[A-Z]*)\)\s*$")
#: Sites as titles had them until Mascot 2.2: N-Acetyl (Protein), Pyro-cmC (N-term camC).
_OLD_SITES = (
    (r"^([NC])-.*\(Protein\)$", r"(Protein \1-term)"),
    (r"\(N-term camC\)$", "(N-term C)"),
)
_BETWEEN_TITLES = re.compile(r"(?<=\))\s*[,@]\s*")
_LISTS = {"mods": True, "it_mods": False}

_Values = dict[str, tuple[str, int]]  # by lower-case key, with the line


def read(source: Source) -> Iterator[Settings]:
    values: _Values = {}
    section = None
    with contextlib.closing(source.lines()) as numbered:
        for number, line in numbered:
            key, _, value = (part.strip() for part in line.partition("="))
            key = key.lower()
            if key == "begin ions" or (section == "masses" and key.startswith("--")):
                break
            if "mascot" in line.lower() and re.match("mime-version|content-type", key):
                found = _SECTION.search(line)
                section = found[1].lower() if found else ""
            elif values and section is None and BLOCK_HEADING.match(line.lstrip("# ")):
                yield _search(source, values)
                values = {}
            elif section in (None, "parameters", "masses") and _KEY.fullmatch(key) and "=" in line:
                earlier = values[key][0] + "," if key in _LISTS and key in values else ""
                values[key] = (earlier + value, number)
        else:
            if section is not None:
                raise source.cut_off("its masses section does")
    if not values.keys() & _LISTS and section is None:
        raise source.error("these are not Mascot parameters: there is no MODS or IT_MODS line")
    yield _search(source, values)


def _search(source: Source, values: _Values) -> Settings:
    """The masses section outranks MODS and IT_MODS, which a quantitation method leaves empty."""
    entries: list[StatedMod] = []
    for (key, fixed), prefix in zip(_LISTS.items(), ("fixedmod", "delta"), strict=True):
        weighed = list(_weighed(source, values, prefix, fixed))
        titles, line = values.get(key, ("", 0))
        entries += weighed or [
            StatedMod(title, None, _sites_in(title), fixed, line=line)
            for title in filter(None, _BETWEEN_TITLES.split(titles.strip(", ")))
        ]
    stated = {key: text for key, (text, _) in values.items() if text.lower() not in ("", "none")}
    return Settings(tuple(entries), problems=tuple(_problems(stated)))


def _problems(stated: dict[str, str]) -> Iterator[Problem]:
    if stated.get("mass", "").lower() == "average":
        yield AVERAGE_MASSES
    if stated.get("errortolerant") == "1":
        yield omitted("what the error tolerant search tried")
    if method := stated.get("quantitation"):
        yield omitted(
            f"any isotopes and exclusive labels that the quantitation method {method!r} sets"
        )
    if method := stated.get("crosslinking"):
        yield omitted(f"the links of the method {method!r}")
    yield from unread(stated.items(), "mascot")


def _weighed(source: Source, values: _Values, prefix: str, fixed: bool) -> Iterator[StatedMod]:
    for key, (value, line) in values.items():
        number = key.removeprefix(prefix)
        if not number.isdigit() or not key.startswith(prefix):
            continue
        pointed = re.sub(r"^(\s*[+-]?\d+),(\d+\s*,)", r"\1.\2", value)  # a decimal comma
        text, _, title = (part.strip() for part in pointed.partition(","))
        residues = values.get(f"fixedmodresidues{number}", ("", 0))[0] if fixed else ""
        with source.at(line):
            mass, sites = shift_text(text), _sites_in(title) or described(residues)
        if mass or title:
            yield StatedMod(title or None, mass, sites, fixed, line=line)


def _sites_in(title: str) -> tuple[Site, ...]:
    """The site is the last parenthesis, as in ``Label:18O(2) (C-term)``."""
    for old, new in _OLD_SITES:
        title = re.sub(old, new, title)
    match = _SITE.search(title)
    return described(match[1]) if match else ()


def lines(job: Job, plan: Plan) -> Iterator[str]:
    taken: set[Site] = set()
    for mod in plan.fixed:
        if any(site.terminus and site.residue for site in mod.sites):
            job.refuse(mod, "Mascot cannot fix a terminus on certain residues; make it variable")
        if taken.intersection(mod.sites):
            job.refuse(mod, "Mascot takes one fixed modification on a site")
        taken.update(mod.sites)
    variable = [title for mod in plan.variable for title in _titles(job, mod)]
    job.check_slots(len(variable))
    yield "MODS=" + ",".join(title for mod in plan.fixed for title in _titles(job, mod))
    yield "IT_MODS=" + ",".join(variable)


def _titles(job: Job, mod: SearchMod) -> Iterator[str]:
    """Mascot offers each Unimod record once for each of its groups of sites."""
    term = unimod_record(mod.tag)
    if term is None or term.mono_mass is None:
        job.refuse(mod, "Mascot takes Unimod's titles, and Unimod has no sure match for this")
        return
    job.check_exact(mod, term.mono_mass)
    left = set(mod.sites)
    offered = []
    for group in term.site_groups:
        in_order = tuple(sorted(group, key=lambda site: site.residue or ""))
        offered.append(f"({in_words(*by_terminus(in_order)[0])})")
        if left.issuperset(group):
            left.difference_update(group)
            yield f"{term.name} {offered[-1]}"
    if left:
        job.refuse(mod, f"Mascot offers {term.name} only as {', '.join(offered)}")
