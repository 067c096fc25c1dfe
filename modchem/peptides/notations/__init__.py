"""Peptide strings in and out: ProForma, the engines' dialects, and telling them apart."""
