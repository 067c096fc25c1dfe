"""The copy of an engine's own settings that pepXML, mzIdentML and mzTab keep beside their lists."""

from __future__ import annotations

import contextlib
import dataclasses
import re
from collections.abc import Iterable, Iterator

from modchem.chemistry.printed_mass import same_mass
from modchem.errors import ModchemError, Problem
from modchem.files.delimited import number_text
from modchem.formats.model import Settings, omitted
from modchem.formats.unread import NamedValue, stated_limit, the_setting, unread

#: What an engine's own reader understands, the file has declared in its standard way too.
_UNDERSTOOD = ("copy", "limit", "comet", "crux", "mascot", "msfragger", "xtandem")
#: SEQUEST's and its descendants' keys that start with a modification's mass.
_HAS_MASS = re.compile(r"(?i)add_(?:[ac-ik-np-tvwy]|[nc]term)_\w+|variable_mod_?\d+")


def with_settings(search: Settings, settings: Iterable[NamedValue]) -> Settings:
    """The search, with the limit that the settings state and notes on what else they ask for."""
    # OpenMS and Mascot put the program's name before its key: CometAdapter:1:peff_format.
    bare = [(name.rpartition(":")[2].strip(), value.strip()) for name, value in settings]
    with contextlib.suppress(ModchemError):  # the declarations stand without this copy
        search = dataclasses.replace(search, max_variable=stated_limit(bare))
    return search.noting((*unread(bare, *_UNDERSTOOD), *_undeclared(search, bare)))


def _undeclared(search: Settings, settings: list[NamedValue]) -> Iterator[Problem]:
    """Converters drop what they have no place for, such as a fixed mass on a terminus."""
    if not all(entry.mass for entry in search.entries):
        return
    declared = [entry.mass for entry in search.entries if entry.mass]
    for name, value in settings:
        mass = number_text(value.partition(" ")[0]) if _HAS_MASS.fullmatch(name) else None
        if mass and float(mass) and not any(same_mass(mass, other) for other in declared):
            setting = the_setting(name, value)
            yield omitted(f"{setting}, which the file's list of modifications lacks")
