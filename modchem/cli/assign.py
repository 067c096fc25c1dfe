"""``modchem assign``: one label, or a table of them."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Callable, Iterator

import click

from modchem.assignment import Assignment, Overrides, Status, assign, load_overrides
from modchem.chemistry import Chemistry
from modchem.cli import output
from modchem.cli.shared import config_option, format_option, remember_inputs, warn_of_code_page
from modchem.errors import ModchemError
from modchem.ontology import load_ontology

_COLUMNS = {
    "label": ("modification", "name", "mod", "ptm", "title"),
    "mass": ("delta mass", "mass delta", "mass shift", "massdiff", "delta", "monoisotopic mass"),
    "residues": ("residue", "sites", "site", "specificity", "amino acids", "aa"),
    "accession": (),
}
_KEYS = (
    "status",
    "psimod",
    "unimod",
    "name",
    "formula",
    "mono_mass",
    "site_terms",
    "reason",
    "named_term",
)
_ECHOED = ("label", "mass", "residues")

Ask = Callable[[str | None, str | None, str | None, str | None], Assignment]


def _load_overrides(context: click.Context, _: click.Parameter, path: str) -> Overrides | None:
    remember_inputs(path)
    return load_overrides(path) if path and not context.resilient_parsing else None


#: Passes the command `overrides: Overrides | None`.
overrides_option = click.option(
    "--overrides",
    metavar="FILE",
    envvar="MODCHEM_OVERRIDES",
    callback=_load_overrides,
    help="A table that pins labels to terms, with the columns label and accession. "
    "Default: MODCHEM_OVERRIDES.",
)
tolerance_option = click.option(
    "--tolerance",
    type=click.FloatRange(min=0),
    metavar="DA",
    help="How far a mass may be off. Default: what its printed digits allow.",
)


def signed_argument(_: click.Context, __: click.Parameter, text: str | None) -> str | None:
    """Lets ``-17.027`` and ``-2H`` through, but not a misspelt option."""
    if text and text.startswith("--"):
        raise click.NoSuchOption(text)
    return text


@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("label", required=False, callback=signed_argument)
@click.option("--mass", metavar="M", help="The mass, with all the digits that the engine printed.")
@click.option("--residues", metavar="R", help="Sites: STY, 0 or N-term, 1 or C-term, 0:Q.")
@click.option("--accession", metavar="A", help="A Unimod, PSI-MOD or XLMOD accession.")
@click.option(
    "--input",
    "-i",
    "table",
    metavar="FILE",
    help="A table with any of the columns label, mass, residues and accession; - is stdin.",
)
@tolerance_option
@overrides_option
@config_option
@format_option()
def command(
    label: str | None,
    mass: str | None,
    residues: str | None,
    accession: str | None,
    table: str | None,
    tolerance: float | None,
    overrides: Overrides | None,
    chemistry: Chemistry,
    output_format: str,
) -> None:
    """Find the PSI-MOD and Unimod terms for what a search engine wrote.

    The exit status is 0 only if everything was assigned.

    \b
    modchem assign "Oxidation (M)" --mass 15.9949
    modchem assign --input labels.tsv --format tsv
    """
    if label and not table and label.lower().endswith((".tsv", ".csv", ".txt", ".gz")):
        label, table = None, label
    if bool(table) == bool(label or mass or accession) or (table and residues):
        raise click.UsageError("Give a LABEL, --mass or --accession, or else a table as --input.")
    ontology = load_ontology()

    def ask(
        label: str | None, mass: str | None, residues: str | None, accession: str | None
    ) -> Assignment:
        return assign(
            label,
            mass=mass,
            residues=residues,
            accession=accession,
            tolerance=tolerance,
            chemistry=chemistry,
            overrides=overrides,
            ontology=ontology,
        )

    if table:
        settled = _assign_table(table, ask, output_format)
    else:
        verdict = ask(label, mass, residues, accession)
        _print_one(verdict, output_format)
        settled = verdict.status == Status.ASSIGNED
    click.get_current_context().exit(0 if settled else 1)


def _flat(verdict: Assignment) -> dict[str, object]:
    terms = [f"{site}={term.accession}" for site, term in verdict.site_terms.items()]
    return verdict.as_dict() | {"site_terms": terms}


def _print_one(verdict: Assignment, output_format: str) -> None:
    if output_format == "json":
        output.print_json(verdict.as_dict())
        return
    if output_format == "tsv":
        output.print_records([_flat(verdict)], "tsv", ("label", "mass", *_KEYS))
        return
    terms = [("PSI-MOD", verdict.psimod), ("Unimod", verdict.unimod)]
    terms += [(f"on {site}", term) for site, term in verdict.site_terms.items()]
    if verdict.named_term not in [term for _, term in terms]:
        terms.append(("named", verdict.named_term))
    output.print_fields(
        [
            ("status", verdict.status),
            *((title, f"{term.accession} {term.name}") for title, term in terms if term),
            ("formula", verdict.formula),
            ("mass", verdict.mono_mass),
            ("sites", verdict.sites),
            ("reason", verdict.reason),
        ]
    )
    if verdict.candidates:
        click.echo("\nAlso considered:" if verdict.status == Status.ASSIGNED else "\nCandidates:")
        records = [candidate.as_dict() for candidate in verdict.candidates]
        keys = ("name", "unimod", "psimod", "mono_mass", "error")
        output.print_records(
            records, "table", keys if any(r["error"] is not None for r in records) else keys[:-1]
        )


def _assign_table(path: str, ask: Ask, output_format: str) -> bool:
    """TSV repeats the input's own columns, then adds ours. A bad row stops no other."""
    from modchem.files.tables import Row, open_table

    counts: Counter[Status] = Counter()

    def answered(rows: Iterator[Row]) -> Iterator[tuple[Row, Assignment]]:
        for row in rows:
            label = row["label"].removeprefix("'")  # how a spreadsheet keeps +42 as text
            try:
                verdict = ask(label, row["mass"], row["residues"], row["accession"])
            except ModchemError as error:
                output.print_problem(row.place, "error", error.message)
                verdict = Assignment(
                    Status.UNKNOWN, error.message.partition("\n")[0], label or None
                )
            else:
                if output_format == "table" and verdict.status != Status.ASSIGNED:
                    output.print_problem(row.place, "warning", verdict.reason)
            counts[verdict.status] += 1
            yield row, verdict

    warn_of_code_page(path)
    with open_table(path, _COLUMNS) as table:
        results = answered(table.rows)
        if output_format == "tsv":
            taken, width = {cell.lower() for cell in table.header}, len(table.header)
            added = [f"assigned_{key}" if key in taken else key for key in _KEYS]
            rows = ([*row.cells[:width], *map(_flat(v).get, _KEYS)] for row, v in results)
            output.print_tsv([*table.header, *added], rows)
        elif output_format == "json":
            output.print_json([verdict.as_dict() for _, verdict in results])
        else:
            records = [v.as_dict() | {key: row[key] for key in _ECHOED} for row, v in results]
            output.print_records(records, "table", (*_ECHOED, "status", "psimod", "unimod"))
    sys.stdout.flush()
    summary = ", ".join(f"{counts[status]} {status}" for status in Status if counts[status])
    click.echo(summary or "the table has no rows", err=True)
    return set(counts) <= {Status.ASSIGNED}
