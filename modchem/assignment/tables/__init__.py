"""The curated tables: names, codes, and what is commonly searched."""

from __future__ import annotations

from pathlib import Path

from modchem.ontology import Ontology, Term
from modchem.ontology.rows import Row, read_rows


def table(name: str) -> list[Row]:
    return read_rows(Path(__file__).with_name(f"{name}.tsv"))


def record(cell: str, ontology: Ontology) -> Term | None:
    """The Unimod record in a cell such as ``35 Oxidation``. The number counts: titles change."""
    return ontology.get(f"UNIMOD:{cell.split()[0]}")
