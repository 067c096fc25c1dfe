"""The copy of an engine's own settings that pepXML, mzIdentML and mzTab keep beside their lists."""

from __future__ import annotations

import contextlib
import dataclasses
from collections.abc import Iterable

from modchem.errors import ModchemError
from modchem.formats.engines import comet, crux, mascot, msfragger, xtandem
from modchem.formats.model import Search
from modchem.formats.unread import LIMIT_NAMES, NamedValue, stated_limit, unread

#: What an engine's own reader understands, the file has declared in its standard way too.
_UNDERSTOOD = "|".join(
    (
        LIMIT_NAMES,
        *(engine.UNDERSTOOD for engine in (comet, crux, mascot, msfragger, xtandem)),
        r"(?:allowed[_ ])?(?:fixed|var|variable|static|dynamic)[_ ]?mod(?:ification)?s",
    )
)


def with_settings(search: Search, settings: Iterable[NamedValue]) -> Search:
    """The search, with the limit that the settings state and notes on what else they ask for."""
    # OpenMS and Mascot put the program's name before its key: CometAdapter:1:peff_format.
    bare = [(name.rpartition(":")[2].strip(), value.strip()) for name, value in settings]
    with contextlib.suppress(ModchemError):  # the declarations stand without this copy
        search = dataclasses.replace(search, max_variable=stated_limit(bare))
    return search.noting(omitted=unread(bare, _UNDERSTOOD))
