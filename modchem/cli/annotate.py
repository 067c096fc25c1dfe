"""modchem annotate"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from modchem.cli.assign import overrides_option
from modchem.cli.output import print_problem, print_records, progress_bar
from modchem.cli.shared import config_option, format_option, refuse_as_output

if TYPE_CHECKING:
    from modchem.assignment import Overrides
    from modchem.chemistry import Chemistry
    from modchem.formats.annotation import AnnotationReport, Finding
    from modchem.formats.annotation.judge import Terms

_KEYS = ("line", "label", "mass", "sites", "count", "outcome", "status", "term", "name", "reason")
_TABLE_KEYS = ("label", "mass", "sites", "count", "outcome", "term", "name")


@click.command("annotate")
@click.argument("file")
@click.option("-o", "--output", required=True, metavar="OUT", help="May be FILE itself, or *.gz.")
@click.option(
    "--terms",
    type=click.Choice(["psimod", "psimod-site", "unimod"], case_sensitive=False),
    default="psimod",
    show_default=True,
    help="General PSI-MOD terms, site-specific ones, or Unimod's (not for PRIDE reports).",
)
@overrides_option
@format_option()
@config_option
def command(
    file: str,
    output: str,
    terms: Terms,
    overrides: Overrides | None,
    output_format: str,
    chemistry: Chemistry,
) -> None:
    """Write ontology terms into an mzIdentML, mzTab or PRIDE report file.

    Terms that are there already are checked and kept, and nothing else is changed. What is in
    conflict, ambiguous or unknown is left as it was and reported; the exit status is then 1.
    """
    from modchem.formats.annotation import annotate

    if output == "-":
        raise click.BadParameter("name a file: it is written whole or not at all", param_hint="-o")
    refuse_as_output(output)
    with progress_bar(Path(file).name) as progress:
        report = annotate(
            file, output, terms=terms, overrides=overrides, chemistry=chemistry, progress=progress
        )
    if report.findings or output_format != "table":
        print_records(list(map(_record, report.findings)), output_format, _KEYS, _TABLE_KEYS)
    if output_format == "table":
        counts = ", ".join(f"{n:,} {outcome}" for outcome, n in report.totals.items() if n)
        click.echo(f"Wrote {output}: {counts or 'it has no modifications'}.")
    _print_problems(report)
    if not report.complete:
        raise SystemExit(1)


def _record(finding: Finding) -> dict[str, object]:
    return {
        "line": finding.place.line,
        "label": finding.label,
        "mass": finding.mass,
        "sites": [str(site) for site in finding.sites],
        "count": finding.count,
        "outcome": finding.outcome,
        "status": finding.status.value,
        "term": finding.term and finding.term.accession,
        "name": finding.term and finding.term.name,
        "reason": finding.reason,
    }


def _print_problems(report: AnnotationReport) -> None:
    for finding in report.findings:
        mass = finding.mass and f"{finding.mass:.15g}"
        name = " ".join(str(part) for part in (finding.label, mass) if part)
        where = f" on {', '.join(map(str, finding.sites))}" if finding.sites else ""
        subject = f"{name or 'a modification'}{where}"
        if finding.outcome == "left":
            print_problem(finding.place, "error", f"{subject}: {finding.status}: {finding.reason}")
        elif finding.outcome == "unchecked":
            print_problem(finding.place, "warning", f"{subject}: kept unchecked: {finding.reason}")
    if unlisted := sum(report.totals.values()) - sum(found.count for found in report.findings):
        print_problem(None, "note", f"too many kinds to list: {unlisted:,} places are not shown")
    if not report.complete:
        print_problem(
            None,
            "note",
            "these were left as they were. To settle one, pin it in an overrides file (columns "
            "label and accession; for a nameless one, the label is its mass) and pass --overrides "
            "FILE. A pin overrules the file's term, but never its mass.",
        )
