"""Read the modifications that search engines' files declare, and write them for other engines."""

from typing import TYPE_CHECKING

from smconfig._lazy import lazy_attributes

if TYPE_CHECKING:
    from modchem.formats.exporting import Exported as Exported
    from modchem.formats.exporting import export as export
    from modchem.formats.model import Origin as Origin
    from modchem.formats.model import Ptm as Ptm
    from modchem.formats.scanning import scan as scan
else:
    _NAMES = {
        "modchem.formats.exporting": "Exported export",
        "modchem.formats.model": "Origin Ptm",
        "modchem.formats.scanning": "scan",
    }
    __all__, __getattr__, __dir__ = lazy_attributes(__name__, _NAMES)
