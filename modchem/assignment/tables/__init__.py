"""The curated tables: names, codes, and what is commonly searched."""

from __future__ import annotations

from pathlib import Path

from modchem.files.rows import Row, read_rows
from modchem.ontology import Ontology, Term


def table(name: str) -> list[Row]:
    """The rows of one of the tables in this folder."""
    return read_rows(Path(__file__).with_name(f"{name}.tsv"))


def record(cell: str, ontology: Ontology) -> Term | None:
    """The term in ``35 Oxidation`` or ``MOD:00464 formylkynurenine``. The number counts."""
    number = cell.split()[0]
    return ontology.get(number if ":" in number else f"UNIMOD:{number}")
