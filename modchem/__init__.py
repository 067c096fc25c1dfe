"""The modification and chemistry engine for mass-spectrometry proteomics."""

from smconfig._lazy import lazy_attributes

__version__ = "0.1.0"
__all__, __getattr__, __dir__ = lazy_attributes(__name__, __file__)
