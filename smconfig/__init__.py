"""Spectrum Mill's configuration dialect: read, locate, merge, write. Knows no chemistry."""

from typing import TYPE_CHECKING

from smconfig._lazy import lazy_attributes

if TYPE_CHECKING:
    from smconfig.definitions import Config as Config
    from smconfig.errors import Error as Error
    from smconfig.errors import Place as Place
    from smconfig.errors import Problem as Problem
    from smconfig.errors import SmconfigError as SmconfigError
    from smconfig.merged import Merged as Merged
    from smconfig.merged import merge as merge
    from smconfig.reader import read as read
else:
    _NAMES = {
        "smconfig.definitions": "Config",
        "smconfig.errors": "Error Place Problem SmconfigError",
        "smconfig.merged": "Merged merge",
        "smconfig.reader": "read",
    }
    __all__, __getattr__, __dir__ = lazy_attributes(__name__, _NAMES)
