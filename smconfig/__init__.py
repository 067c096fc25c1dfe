"""Spectrum Mill's configuration dialect."""
