"""The ``key = value`` syntax, and the fixed modifications, of SEQUEST and its descendants."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from modchem.chemistry import Site
from modchem.errors import Problem
from modchem.formats.engines.built_in import built_in
from modchem.formats.export.job import BLOCK_HEADING, Job, Plan, plain
from modchem.formats.model import AVERAGE_MASSES, omitted
from modchem.formats.sites import UNCERTAIN_RESIDUES
from modchem.formats.source import Source, shift_text, shown, whole_number
from modchem.formats.unread import bears_on_modifications, given_twice, unread
from modchem.search.stated import StatedMod

_KEYS = built_in("sequest", "fixed key")
_SITES = {row.name.lower(): row.sites[0] for row in (*_KEYS, *built_in("sequest", "old key"))}
_SETTING = re.compile(r"\s*([\w.-]+)\s*=(.*)")
_KEY_ALONE = re.compile(r"\s*([A-Za-z]+[_.-][\w.-]+)")
_FIXED_KEY = r"add_(?:[a-z]|[nc]term)_\w+"
_HEADING = re.compile(r"comet_version|\[SEQUEST\]")
_STOCK_SIZE = 20  # settings of other kinds that show a file to be a whole one, not an excerpt
_STOCK_START = 8  # as many under the engine's heading: its variable modifications come next
_LIGHTEST_RARE_RESIDUE = 110.0  # Da; ornithine weighs 114


@dataclass(frozen=True)
class Setting:
    key: str  # in lower case
    value: str
    line: int
    name: str  # the key as written


@dataclass
class KeyedSettings:
    """One search's settings. A key that is set twice has its last value."""

    source: Source
    every: list[Setting] = field(default_factory=list)
    last: dict[str, Setting] = field(default_factory=dict)
    stray_lines: list[Problem] = field(default_factory=list)  # on modifications, but no settings

    def not_read(self, *understood: str) -> tuple[Problem, ...]:
        """A problem for each setting or line that bears on modifications and is not understood."""
        named = ((setting.name, setting.value) for setting in self.last.values())
        return (*unread(named, *understood), *self.stray_lines)

    def overruled(self, repeatable: str = "") -> tuple[Problem, ...]:
        """A problem for each key that is set twice, unless it matches `repeatable`."""
        return given_twice(
            (s.name, s.value) for s in self.every if not re.fullmatch(repeatable, s.key)
        )

    def matching(self, pattern: str) -> list[Setting]:
        return [setting for key, setting in self.last.items() if re.fullmatch(pattern, key)]

    def text(self, key: str) -> str:
        return self.last[key].value if key in self.last else ""

    def number(self, *keys: str) -> int | None:
        """The value of the first of these keys that is set."""
        for key in filter(self.text, keys):
            with self.source.at(self.last[key].line):
                return whole_number(self.text(key))
        return None


def read_settings(source: Source, text: str, remark: str = "[#;]") -> list[KeyedSettings]:
    """The settings of each search: one, unless headings divide the text into blocks."""
    blocks = [KeyedSettings(source)]
    for number, line in enumerate(text.split("\n"), 1):
        if blocks[-1].every and BLOCK_HEADING.match(line.lstrip("# ")):
            blocks.append(KeyedSettings(source))
        elif match := _SETTING.match(line):
            value = re.split(remark, match[2])[0].strip()
            setting = Setting(match[1].lower(), value, number, match[1])
            blocks[-1].every.append(setting)
            blocks[-1].last[setting.key] = setting
        elif (key := _KEY_ALONE.match(line)) and bears_on_modifications(key[1]):
            stray = f"line {number}, which is not key = value: {shown(line)}"
            blocks[-1].stray_lines.append(omitted(stray))
    return blocks


def check_whole(source: Source, text: str) -> None:
    """These files have no end mark, but one that an engine wrote lists every residue, late."""
    settings = read_settings(source, text)[-1]
    others = len(settings.last) - len(settings.matching(r"(?:add|variable)_\w+"))
    stock = others >= _STOCK_SIZE or (others >= _STOCK_START and _HEADING.search(text))
    if not stock or len(settings.matching(r"add_[wy]_\w+")) > 1:  # the last, by mass or by letter
        return
    fixed = settings.matching(_FIXED_KEY)
    zeros = any(not re.search("[1-9]", setting.value) for setting in fixed)
    if not fixed or (zeros and settings.every[-1] in fixed):
        raise source.error(
            "the file ends before its fixed modifications (add_...) do; if it was not cut off, "
            "end it with add_W_tryptophan = 0.0 and add_Y_tyrosine = 0.0"
        )


def fixed_masses(settings: KeyedSettings) -> tuple[list[StatedMod], list[Problem]]:
    """The fixed modifications, and a problem for each mass that only gives a letter its weight."""
    entries, weights = [], []
    for setting in settings.matching(_FIXED_KEY):
        with settings.source.at(setting.line):  # the engines read one number; a remark may follow
            mass = shift_text(next(iter(setting.value.split()), None))
        code = setting.key.split("_")[1].upper()
        site = _SITES.get(setting.key) or (Site(code) if len(code) == 1 else None)
        if mass and site and defines_residue(site, mass, setting.key):
            weights.append(letter_weight(site, mass))
        elif mass and site:
            entries.append(StatedMod(mass=mass, sites=(site,), fixed=True, line=setting.line))
    return entries, weights


def defines_residue(site: Site, mass: str, key: str = "") -> bool:
    """Whether a fixed mass gives a spare letter its weight, rather than modifying a residue."""
    if site.residue in UNCERTAIN_RESIDUES:
        return True
    return "user_amino_acid" in key and float(mass) > _LIGHTEST_RARE_RESIDUE


def letter_weight(site: Site, mass: str) -> Problem:
    return omitted(f"the mass {mass} for the letter {site.residue}")


def problems(settings: KeyedSettings, engine: str, *more: Problem) -> Iterator[Problem]:
    """What these engines' settings say besides their modifications."""
    yield from (*more, *settings.not_read(engine, "limit"), *settings.overruled())
    if settings.text("mass_type_parent") == "0":
        yield AVERAGE_MASSES


def fixed_lines(job: Job, plan: Plan) -> Iterator[str]:
    """Every key, zeros included, so that no mass already in the file survives the paste."""
    masses = plan.fixed_masses()
    rare = [row for row in built_in(job.target.name, "rare key") if row.sites[0] in masses]
    keys = {row.sites[0]: row.name for row in (*_KEYS, *rare)}
    for mod in plan.fixed:
        if any(site.residue and site.terminus for site in mod.sites):
            job.refuse(
                mod, f"{job.engine} cannot fix a terminus on certain residues; make it variable"
            )
        elif not set(mod.sites) <= set(keys):
            job.refuse(mod, f"{job.engine} has no setting for this site")
    for site, key in keys.items():
        names = " and ".join(mod.name for mod in plan.fixed if site in mod.sites)
        yield commented(f"{key} = {masses[site]:.6f}", names) if names else f"{key} = 0.0"


def commented(line: str, comment: str) -> str:
    return f"{line:<47} # {plain(comment)}"
