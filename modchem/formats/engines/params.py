"""The ``key = value`` syntax, and the fixed modifications, of SEQUEST and its descendants."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from modchem.chemistry import Site
from modchem.errors import Problem
from modchem.formats.export.job import BLOCK_HEADING, Job, Plan, plain
from modchem.formats.model import AVERAGE_MASSES, omitted
from modchem.formats.sites import PEPTIDE_C, PEPTIDE_N, PROTEIN_C, PROTEIN_N, UNCERTAIN_RESIDUES
from modchem.formats.source import Source, shift_text, shown, whole_number
from modchem.formats.unread import NamedValue, bears_on_modifications, given_twice, unread
from modchem.search.stated import StatedMod

_TERMINAL_KEYS = {
    "add_Nterm_peptide": PEPTIDE_N,
    "add_Cterm_peptide": PEPTIDE_C,
    "add_Nterm_protein": PROTEIN_N,
    "add_Cterm_protein": PROTEIN_C,
}
_TERMINI = {key.lower(): terminus for key, terminus in _TERMINAL_KEYS.items()}
_TERMINI |= {"add_n_terminus": PEPTIDE_N, "add_c_terminus": PEPTIDE_C}  # not Asn and Cys
_RESIDUE_KEYS = (  # noqa: SIM905
    "G_glycine A_alanine S_serine P_proline V_valine T_threonine C_cysteine L_leucine "
    "I_isoleucine N_asparagine D_aspartic_acid Q_glutamine K_lysine E_glutamic_acid "
    "M_methionine H_histidine F_phenylalanine R_arginine Y_tyrosine W_tryptophan"
).split()
_RESIDUE_KEY = re.compile(r"add_([a-z])_\w+")
_SETTING = re.compile(r"\s*([\w.-]+)\s*=(.*)")
_KEY_ALONE = re.compile(r"\s*([A-Za-z]+[_.-][\w.-]+)")
_FIXED_KEY = r"add_(?:[a-z]|[nc]term)_\w+"
#: The keys that `fixed_entries` reads.
FIXED_KEYS = r"add_[a-z]_\w+|add_[nc]term_(?:peptide|protein)"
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

    def not_read(self, understood: str) -> tuple[Problem, ...]:
        """A problem for each setting or line that bears on modifications and is not understood."""
        return (*unread(_named(self.last.values()), understood), *self.stray_lines)

    def overruled(self, repeatable: str = "") -> tuple[Problem, ...]:
        """A problem for each key that is set twice, unless it matches `repeatable`."""
        return given_twice(_named(s for s in self.every if not re.fullmatch(repeatable, s.key)))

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


def _named(settings: Iterable[Setting]) -> Iterator[NamedValue]:
    return ((setting.name, setting.value) for setting in settings)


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


def fixed_entries(settings: KeyedSettings) -> Iterator[StatedMod]:
    for setting in settings.matching(_FIXED_KEY):
        with settings.source.at(setting.line):
            mass = _fixed_mass(setting)
        site = _fixed_site(setting.key)
        if mass and site and not defines_residue(site, mass, setting.key):
            yield StatedMod(mass=mass, sites=(site,), fixed=True, line=setting.line)


def _fixed_mass(setting: Setting) -> str | None:
    """The engines read one number, so a remark may follow it unmarked."""
    return shift_text(next(iter(setting.value.split()), None))


def _fixed_site(key: str) -> Site | None:
    if key in _TERMINI:
        return Site(None, _TERMINI[key])
    return Site(key[4].upper(), None) if _RESIDUE_KEY.fullmatch(key) else None


def defines_residue(site: Site, mass: str, key: str = "") -> bool:
    """Whether a fixed mass gives a spare letter its weight, rather than modifying a residue."""
    if site.residue in UNCERTAIN_RESIDUES:
        return True
    return "user_amino_acid" in key and float(mass) > _LIGHTEST_RARE_RESIDUE


def letter_weights(settings: KeyedSettings) -> Iterator[Problem]:
    """A problem for each mass that `fixed_entries` leaves out."""
    for setting in settings.matching(_RESIDUE_KEY.pattern):
        site, mass = _fixed_site(setting.key), _fixed_mass(setting)
        if site and mass and defines_residue(site, mass, setting.key):
            yield letter_weight(site, mass)


def letter_weight(site: Site, mass: str) -> Problem:
    return omitted(f"the mass {mass} for the letter {site.residue}")


def problems(settings: KeyedSettings, understood: str, *more: Problem) -> Iterator[Problem]:
    """What these engines' settings say besides their modifications."""
    yield from (*letter_weights(settings), *more, *settings.not_read(understood))
    yield from settings.overruled()
    if settings.text("mass_type_parent") == "0":
        yield AVERAGE_MASSES


def fixed_lines(job: Job, plan: Plan, rare_keys: tuple[str, ...]) -> Iterator[str]:
    """Every key, zeros included, so that no mass already in the file survives the paste."""
    keys = {Site(None, terminus): key for key, terminus in _TERMINAL_KEYS.items()}
    keys |= {Site(key[0], None): f"add_{key}" for key in _RESIDUE_KEYS}
    masses = plan.fixed_masses()
    keys |= {site: f"add_{key}" for key in rare_keys if (site := Site(key[0], None)) in masses}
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
