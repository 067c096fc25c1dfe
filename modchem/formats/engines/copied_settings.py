"""The copy of an engine's own settings that pepXML, mzIdentML and mzTab keep beside their lists."""

from __future__ import annotations

import contextlib
import dataclasses
import re
from collections.abc import Iterable, Iterator

from modchem.errors import ModchemError
from modchem.files.delimited import number_text
from modchem.formats.engines import comet, crux, mascot, msfragger, xtandem
from modchem.formats.model import Settings
from modchem.formats.unread import LIMIT_NAMES, NamedValue, stated_limit, the_setting, unread

#: What an engine's own reader understands, the file has declared in its standard way too.
_UNDERSTOOD = "|".join(
    (
        LIMIT_NAMES,
        *(engine.UNDERSTOOD for engine in (comet, crux, mascot, msfragger, xtandem)),
        r"(?:allowed[_ ])?(?:fixed|var|variable|static|dynamic)[_ ]?mod(?:ification)?s",
        "maxpeptidevariants",  # MyriMatch's limit on the forms of one peptide
    )
)
#: SEQUEST's and its descendants' keys that start with a modification's mass.
_HAS_MASS = re.compile(r"(?i)add_(?:[ac-ik-np-tvwy]|[nc]term)_\w+|variable_mod_?\d+")
_SAME_MASS = 0.05  # Da; a declaration may be rounded


def with_settings(search: Settings, settings: Iterable[NamedValue]) -> Settings:
    """The search, with the limit that the settings state and notes on what else they ask for."""
    # OpenMS and Mascot put the program's name before its key: CometAdapter:1:peff_format.
    bare = [(name.rpartition(":")[2].strip(), value.strip()) for name, value in settings]
    with contextlib.suppress(ModchemError):  # the declarations stand without this copy
        search = dataclasses.replace(search, max_variable=stated_limit(bare))
    return search.noting(omitted=(*unread(bare, _UNDERSTOOD), *_undeclared(search, bare)))


def _undeclared(search: Settings, settings: list[NamedValue]) -> Iterator[str]:
    """Converters drop what they have no place for, such as a fixed mass on a terminus."""
    if not all(entry.mass for entry in search.entries):
        return
    declared = [0.0, *(float(entry.mass or 0) for entry in search.entries)]
    for name, value in settings:
        mass = number_text(value.partition(" ")[0]) if _HAS_MASS.fullmatch(name) else None
        if mass and all(abs(float(mass) - other) > _SAME_MASS for other in declared):
            yield f"{the_setting(name, value)}, which the file's list of modifications lacks"
