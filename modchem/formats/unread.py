"""Find the settings that bear on modifications and that a reader does not understand.

``settings.tsv`` lists what each reader does understand. Every other setting that speaks of
modifications, and is on, is reported. So an option from next year's release is not missed.
"""

from __future__ import annotations

import functools
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from modchem.errors import Problem, warning
from modchem.files.delimited import number_text
from modchem.files.missing import is_missing
from modchem.files.rows import read_rows, values
from modchem.formats.model import omitted
from modchem.formats.source import whole_number

#: A setting's name and its value.
NamedValue = tuple[str, str]

_WORD_BREAK = re.compile(r"[^A-Za-z]+|(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
#: Searched in a name's words, which are in lower case and have one space between them.
_SUBJECTS = re.compile(
    r"mod(?!e\b|es\b|el|ern|ul|al)|ptm|peff|label|silac|isobaric|neucode|channel|glyc|adduct"
    r"|cross ?link|xlink|linker|mono ?link|mutat|variant|variation|substitution|\bsaps\b"
    r"|(?:mass|detailed) ?(?:offset|shift|diff|delta)|delta ?mass|residue mass|custom aa"
    r"|dependent peptides|error ?tolerant|open search|wild ?card|labile|use annotations|\bicat\b"
    r"|\bheavy\b|^(?:add|set|static|variable|diff) "
)
#: Words for judging or reporting what a search found. Such a setting changes no peptide.
_AFTER_THE_SEARCH = re.compile(
    r"\b(?:q ?values?|fdr|scores?|scoring|probability|tolerance|smoothing|normali[sz]ation"
    r"|locali[sz]ation|ptm loc)\b|^(?:print|write) "
)
_MASS_ON_A_SITE = re.compile(r"\d\.\d+@[A-Z\[\]]|(?i:unimod:)\d|--(?:var|fixed)-mod ")
_OFF = re.compile(r"(?i)false|no|off|no mods|\[\]|\{\}|[-+]?0[0.,/ ]*")
_LONGEST_VALUE = 60  # characters shown
_MOST_NAMED = 12  # settings of one search
_OPEN_WINDOW = 10.0  # Da; the widest closed searches, on ion traps, allow about 5
_UNDERSTOOD = read_rows(Path(__file__).with_name("settings.tsv"))
_WINDOWS = read_rows(Path(__file__).with_name("precursor_windows.tsv"))
#: Other programs write the unit after the number.
_TOLERANCE_WITH_UNIT = re.compile(r"(?:precursor|parent)[ _]?(?:mass|ion)?[ _]?tol")
_DALTONS = re.compile(r"(?i)(?<![\d.])(\d{1,9}(?:\.\d{1,9})?) ?(?:da|absolute)")
NO_LIMIT = 255  # Crux's way of saying so


@functools.cache
def names_in(*groups: str) -> re.Pattern[str]:
    """A pattern for the settings that ``settings.tsv`` has in any of these groups."""
    rows = (row for row in _UNDERSTOOD if set(groups) & set(values(row["groups"])))
    return re.compile("|".join(name for row in rows for name in values(row["names"])), re.I)


def bears_on_modifications(name: str, value: str = "") -> bool:
    """Whether a setting's name speaks of modifications, or its value looks like one.

    >>> [bears_on_modifications(name) for name in ("protein_modslist_file", "enzymeMode")]
    [True, False]
    """
    return _speaks_of_modifications(name[:200]) or bool(_MASS_ON_A_SITE.search(value))


@functools.lru_cache(maxsize=2048)  # pepXML repeats its settings for each run
def _speaks_of_modifications(name: str) -> bool:
    words = " ".join(filter(None, _WORD_BREAK.split(name))).lower()
    return bool(_SUBJECTS.search(words) and not _AFTER_THE_SEARCH.search(words))


def is_of_interest(name: str) -> bool:
    """Whether `unread` or `stated_limit` could make anything of a setting with this name."""
    return bears_on_modifications(name) or bool(_TOLERANCE_WITH_UNIT.search(name.lower()))


def is_off(value: str) -> bool:
    """Whether a value is empty, zero or a no."""
    return is_missing(value) or bool(_OFF.fullmatch(value.strip()))


def unread(settings: Iterable[NamedValue], *understood: str) -> tuple[Problem, ...]:
    """A problem for each setting that is on, bears on modifications, and is not understood.

    `understood` names groups of ``settings.tsv``. An open search gets a problem too.

    >>> settings = [("peff_format", "2"), ("mass_offsets", "0.0"), ("max_mods", "3")]
    >>> [problem.message for problem in unread(settings, "limit")]
    ['the setting peff_format = 2']
    """
    known = names_in(*understood)
    listed = list(settings)
    phrases = (
        the_setting(name, value)
        for name, value in listed
        if bears_on_modifications(name, value) and not is_off(value) and not known.fullmatch(name)
    )
    found = list(dict.fromkeys(phrases))
    if len(found) > _MOST_NAMED + 1:
        found[_MOST_NAMED:] = [f"{len(found) - _MOST_NAMED} more settings about modifications"]
    return (*map(omitted, found), *open_search(*_precursor_tolerances(listed)))


def _precursor_tolerances(settings: list[NamedValue]) -> Iterator[str]:
    """Those that are in daltons."""
    stated = {name.lower(): value for name, value in settings}
    for row in _WINDOWS:
        if stated.get(row["unit"], "").lower() == row["daltons"]:
            yield from (value for name, value in stated.items() if re.fullmatch(row["names"], name))
    for name in filter(_TOLERANCE_WITH_UNIT.search, stated):
        yield from _DALTONS.findall(stated[name])


def the_setting(name: str, value: str) -> str:
    """A setting, as a note names it."""
    return f"the setting {_shortened(name)} = {_shortened(value)}".removesuffix(" = ")


def _shortened(text: str) -> str:
    line = " ".join("".join(c if c.isprintable() else " " for c in text[:1000]).split())
    return line if len(line) <= _LONGEST_VALUE else line[: _LONGEST_VALUE - 3] + "..."


def given_twice(
    settings: Iterable[NamedValue], *, whatever_the_name: bool = False
) -> tuple[Problem, ...]:
    """A problem for each value about modifications that a later one of its name overrules."""
    listed = [
        (name, value)
        for name, value in settings
        if whatever_the_name or bears_on_modifications(name)
    ]
    last = {name.lower(): value for name, value in listed}
    sentences = (
        f"{_shortened(name)} is given twice; {_shortened(last[name.lower()]) or 'an empty value'} "
        f"is read, and {_shortened(value) or 'an empty value'} is not"
        for name, value in listed
        if value.split() != last[name.lower()].split()
    )
    return tuple(map(warning, dict.fromkeys(sentences)))


def stated_limit(settings: Iterable[NamedValue]) -> int | None:
    """The most variable modifications in one peptide, under any engine's name for that."""
    stated = [value for name, value in settings if names_in("limit").fullmatch(name)]
    limits = [whole_number(value) for value in stated if number_text(value)]
    return next((limit for limit in reversed(limits) if limit != NO_LIMIT), None)


def open_search(*tolerances: str) -> tuple[Problem, ...]:
    """A problem if a precursor tolerance, in daltons, is wide enough to hide a modification."""
    widest = max((abs(float(number_text(text) or 0)) for text in tolerances), default=0.0)
    if widest < _OPEN_WINDOW:
        return ()
    phrase = f"any mass shift of this open search, whose precursor tolerance is {widest:g} Da"
    return (omitted(phrase),)


def flattened(document: Mapping[str, object]) -> Iterator[NamedValue]:
    """The settings of a JSON or TOML document. A table that is about modifications is one."""
    for key, value in document.items():
        if isinstance(value, dict) and not bears_on_modifications(key):
            yield from flattened(value)
        else:
            yield key, str(value)
