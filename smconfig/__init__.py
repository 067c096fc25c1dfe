"""Spectrum Mill's configuration dialect: read, locate, merge, write. Knows no chemistry."""

from smconfig._lazy import lazy_attributes

__all__, __getattr__, __dir__ = lazy_attributes(__name__, __file__)
