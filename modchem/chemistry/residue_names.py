"""The table of residues, ``residues.tsv``: their names, and the classes that they fall into."""

from pathlib import Path

from modchem.files.rows import read_rows, values

#: The table's rows by letter. Its header explains the columns.
RESIDUES = {row["letter"]: row for row in read_rows(Path(__file__).with_name("residues.tsv"))}


def residues_that_are(kind: str) -> str:
    """The letters of one class of the table, in alphabetical order.

    >>> residues_that_are("O-glycosylated")
    'ST'
    """
    return "".join(sorted(code for code, row in RESIDUES.items() if kind in values(row["classes"])))


STANDARD_RESIDUES = residues_that_are("standard")
_NAMES = {row["stands for"] or code: values(row["names"]) for code, row in RESIDUES.items()}
#: One-letter codes by a residue's name in lower case. Xle has two, ``IL``.
LETTERS = {name.lower(): letters for letters, names in _NAMES.items() for name in names}
THREE_LETTERS = {letters: names[0] for letters, names in _NAMES.items() if names}
#: A pattern without groups, for other patterns to embed.
RESIDUE_NAME = "(?i:" + "|".join(sorted(LETTERS, key=len, reverse=True)) + ")"
