"""``modchem annotate``: write, check and replace the terms in a result file."""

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
    from modchem.formats.model import Terms

_KEYS = (
    *("line", "label", "mass", "sites", "count", "outcome", "status", "term", "name", "reason"),
    *("was", "warnings"),
)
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
@click.option(
    "--replace",
    is_flag=True,
    help="Also turn the terms that the file has into those of --terms, after checking them.",
)
@overrides_option
@format_option()
@config_option
def command(
    file: str,
    output: str,
    terms: Terms,
    replace: bool,
    overrides: Overrides | None,
    output_format: str,
    chemistry: Chemistry,
) -> None:
    """Write ontology terms into an mzIdentML, mzTab or PRIDE report file.

    Terms that are there already are checked, and kept unless you pass --replace. Nothing else is
    changed. What is in conflict, ambiguous, unknown or unreadable is left as it was and reported;
    the exit status is then 1.

    \b
    modchem annotate search.mzid -o psimod.mzid --replace
    modchem annotate psimod.mzid -o unimod.mzid --replace --terms unimod
    """
    from modchem.formats.annotation import annotate

    if output == "-":
        raise click.BadParameter("name a file: it is written whole or not at all", param_hint="-o")
    refuse_as_output(output)
    with progress_bar(Path(file).name) as progress:
        report = annotate(
            file,
            output,
            terms=terms,
            overrides=overrides,
            chemistry=chemistry,
            progress=progress,
            replace=replace,
        )
    if report.findings or output_format != "table":
        print_records(list(map(_record, report.findings)), output_format, _KEYS, _TABLE_KEYS)
    if output_format == "table":
        click.echo(f"Wrote {output}: {report.summary}.")
    _print_problems(report)
    if note := _vocabulary_note(report, terms, replace):
        print_problem(None, "note", note)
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
        "was": list(finding.was),
        "warnings": list(finding.warnings),
    }


def _print_problems(report: AnnotationReport) -> None:
    for finding in report.findings:
        more = f" (first of {finding.count:,} places)" if finding.count > 1 else ""
        messages = [("warning", warning) for warning in finding.warnings]
        if finding.outcome == "left":
            messages.append(("error", f"{finding.status}: {finding.reason}"))
        elif finding.outcome == "unchecked":
            messages.append(("warning", f"kept unchecked: {finding.reason}"))
        for severity, message in messages:
            print_problem(finding.place, severity, f"{finding.subject}: {message}{more}")
    if unlisted := sum(report.totals.values()) - sum(found.count for found in report.findings):
        print_problem(None, "note", f"too many kinds to list: {unlisted:,} places are not shown")
    if not report.complete:
        print_problem(
            None,
            "note",
            "what has an error was left as it was. To settle which modification is meant, pin it "
            "in an overrides file (columns label and accession; for a nameless one, the label is "
            "its mass) and pass --overrides FILE. A pin overrules the file's term, but never its "
            "mass or position.",
        )


def _vocabulary_note(report: AnnotationReport, terms: Terms, replace: bool) -> str:
    """Says so if the output has terms from the vocabulary that was not chosen."""
    chosen, other = ("Unimod", "PSI-MOD") if terms == "unimod" else ("PSI-MOD", "Unimod")
    counts = report.vocabularies
    if other not in counts:
        return ""
    if report.mixed:
        fact = (
            f"the output mixes vocabularies: {counts[chosen]:,} {chosen} and "
            f"{counts[other]:,} {other} terms."
        )
    else:
        fact = f"the output has {other} terms and none from {chosen}."
    if replace:
        return fact
    return f"{fact} Pass --replace to turn them into {chosen}'s, where it has an equivalent."
