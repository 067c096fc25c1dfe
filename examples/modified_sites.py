"""Turn any engine's result table into a table of modified sites with PSI-MOD terms.

Usage: python modified_sites.py RESULTS -o SITES.tsv

A row with a problem is left out, since a wrong term is worse than none.
"""

import argparse
import csv
import io
import re
import sys
from collections import Counter

import modchem

HEADER = ["peptide", "position", "site", "modification", "mass", "psimod", "rows"]


def sites(peptide):
    """Position 0 is the N-terminus. The term is the one for that very site, or empty."""
    names = ["N-term", *peptide.sequence, "C-term"]
    for position, tag in peptide.modifications:
        alone = modchem.Peptide.build(peptide.sequence, [(position, tag)])
        term = re.search(r"\[(MOD:\d+)\]", alone.spell("psimod"))
        site = "" if position is None else names[position]
        yield peptide.sequence, position, site, tag.name, round(tag.mass, 6), term and term[1]


def convert(source, target):
    table = modchem.read_results(source)
    peptides = Counter(row.peptide for row in table if not row.problem)
    counts = Counter()
    for peptide, rows in peptides.items():
        counts.update(dict.fromkeys(sites(peptide), rows))
    text = io.StringIO()
    csv.writer(text, "excel-tab").writerows([HEADER, *((*key, n) for key, n in counts.items())])
    with modchem.replacing(target) as stream:
        stream.write(text.getvalue().encode())
    for note in table.notes:
        print(f"note: {note}", file=sys.stderr)
    for place, _, message, rows in table.summary.problems:
        print(f"{place}: left out {rows} like this: {message}", file=sys.stderr)


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("results")
    parser.add_argument("-o", "--output", required=True)
    options = parser.parse_args(arguments)
    try:
        convert(options.results, options.output)
    except ValueError as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
