"""From whatever an engine wrote to Unimod and PSI-MOD terms, or to the reason why not."""

from smconfig._lazy import lazy_attributes

__all__, __getattr__, __dir__ = lazy_attributes(__name__, __file__)
