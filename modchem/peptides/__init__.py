"""Peptides in every engine's notation: masses, properties and batches."""

from smconfig._lazy import lazy_attributes

__all__, __getattr__, __dir__ = lazy_attributes(__name__, __file__)
