"""Crux's parameter files, old and new."""

from __future__ import annotations

import re
from collections.abc import Iterator

from modchem.chemistry import Site
from modchem.chemistry.printed_mass import same_mass
from modchem.chemistry.residue_names import STANDARD_RESIDUES
from modchem.chemistry.sites import terminus_in
from modchem.errors import ModchemError
from modchem.formats.engines import comet, params
from modchem.formats.engines.built_in import built_in
from modchem.formats.engines.params import KeyedSettings, Setting
from modchem.formats.model import AVERAGE_MASSES, Settings, omitted
from modchem.formats.sites import on_residues
from modchem.formats.source import Source, shift_text, shown, truth, whole_number
from modchem.formats.unread import NO_LIMIT, is_off, names_in
from modchem.search.stated import Origin, StatedMod

_SPECIFICATION = re.compile(r"(\d{0,6})([A-Za-z]+)(?:([+-].+)|\[(.+)\])")
_SPEC_KEYS, _OLD_KEYS = names_in("crux spec").pattern, names_in("crux old").pattern
_FEW = 5  # settings, too few to show who wrote a file


def read_parameters(source: Source) -> Iterator[Settings]:
    text = source.text()
    settings = params.read_settings(source, text)[0]
    if _ends_in_explanation(text, settings):
        raise source.cut_off("its last setting")
    if not settings.matching(rf"{_SPEC_KEYS}|{_OLD_KEYS}|[a-z]|add_\w+|variable_mod\d+"):
        raise source.error("these Crux parameters set no modification; were they cut off?")
    entries: list[StatedMod] = []
    for setting in settings.every:
        if settings.last[setting.key] is setting or re.fullmatch(_OLD_KEYS, setting.key):
            with source.at(setting.line):
                entries += _entries(setting)
    fixed, weights = params.fixed_masses(settings)
    entries += [*fixed, *comet.variable_entries(settings)]
    most = settings.number("max-mods")
    understood = ["crux", "comet", "limit", "kojak"]
    if settings.text("max-aas-modified") == str(NO_LIMIT):
        understood.append("crux without limit")
    problems = [AVERAGE_MASSES] if settings.text("isotopic-mass") == "average" else []
    problems += [*settings.overruled(repeatable=_OLD_KEYS), *weights]
    problems += [*comet.neutral_losses(settings), *settings.not_read(*understood)]
    kojak = settings.matching(names_in("kojak").pattern)
    if names := ", ".join(setting.name for setting in kojak if not is_off(setting.value)):
        phrase = f"the settings that only a cross-link search with Kojak uses: {names}"
        problems.append(omitted(phrase))
    yield Settings(
        (*_distinct(entries), *_default(settings, entries)),
        max_variable=most if most and most < NO_LIMIT else None,
        problems=tuple(problems),
        clips_methionine=bool(truth(settings.text("clip-nterm-methionine"))),
    )


def _ends_in_explanation(text: str, settings: KeyedSettings) -> bool:
    """Crux explains each setting above it, so a file of its own ends with a setting."""
    explained = text.count("\n#") >= 2 * len(settings.every) > 2 * _FEW
    last = text.rstrip().rpartition("\n")[2]
    return explained and last.startswith("#") and not re.match(r"#\s*[\w-]+=\S*$", last)


def _entries(setting: Setting) -> Iterator[StatedMod]:
    key, value, line = setting.key, setting.value, setting.line
    if not value or value.upper() == "NO MODS":
        return
    if re.fullmatch(_SPEC_KEYS, key):
        yield from filter(None, (_specified(item.strip(), key, line) for item in value.split(",")))
    elif re.fullmatch(_OLD_KEYS, key):
        yield from _old_entry(key, value, line)
    elif re.fullmatch("[a-z]", key) and (mass := shift_text(value)):
        site = Site(key.upper(), None)
        if not params.defines_residue(site, mass):
            yield StatedMod(None, mass, (site,), True, line=line)


def _specified(item: str, key: str, line: int) -> StatedMod | None:
    """Read ``2STY+79.97``: a leading count makes it variable, and X is any residue."""
    match = _SPECIFICATION.fullmatch(item)
    if item and not match:
        raise ModchemError(f"expected a form such as C+57.02 or 2M+15.99, but found {shown(item)}")
    if not match or not ((mass := shift_text(match[3])) or match[4]):
        return None
    terminus = terminus_in(key)
    letters = match[2] if terminus else match[2].replace("X", STANDARD_RESIDUES)
    sites, limit = on_residues(letters, terminus), int(match[1] or 0) or None
    return StatedMod(match[4], mass, sites, not match[1], limit=limit, line=line)


def _old_entry(key: str, value: str, line: int) -> Iterator[StatedMod]:
    """Read ``mod=mass:residues:most``, or ``nmod=mass:distance`` from the protein's terminus."""
    text, second, third = (*value.split(":"), "", "")[:3]
    mass = shift_text(text)
    if mass and key == "mod":
        limit = whole_number(third) if third else None
        yield StatedMod(None, mass, on_residues(second), False, limit=limit, line=line)
    elif mass:
        distance = whole_number(second) if second else -1
        yield comet.near_terminus(mass, key[0], distance, key.endswith("fixed"), line)


def _distinct(entries: list[StatedMod]) -> list[StatedMod]:
    """Each of Crux's tools has its own key for a modification. Keep the most precise mass."""
    kept: list[StatedMod] = []
    for entry in entries:
        twin = next((other for other in kept if _is_repeat(entry, other)), None)
        if twin is None:
            kept.append(entry)
        elif len(entry.mass or "") > len(twin.mass or ""):
            kept[kept.index(twin)] = entry
    return kept


def _is_repeat(one: StatedMod, other: StatedMod) -> bool:
    if one.line == other.line:  # 1K+42.0,1K+42.047 is acetyl and trimethyl
        return one == other
    if (one.label, one.sites, one.fixed) != (other.label, other.sites, other.fixed):
        return False
    return same_mass(one.mass or 0, other.mass or 0)


def _default(settings: KeyedSettings, entries: list[StatedMod]) -> Iterator[StatedMod]:
    """Crux carbamidomethylates cysteine unless it is given another mass for it, zero included."""
    zeroed = re.search(r"(?:^|,)\s*[A-Z]*C[A-Z]*[+-]", settings.text("mods-spec"))
    (default,) = built_in("crux", "default")
    stated = any(entry.fixed and default.sites[0] in entry.sites for entry in entries)
    if not (zeroed or stated or settings.matching("c|add_c_cysteine")):
        mass = f"{settings.source.formula(default.formula).mono_mass:.6f}"
        yield StatedMod(None, mass, default.sites, True, Origin.IMPLICIT)
