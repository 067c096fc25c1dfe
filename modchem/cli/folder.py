"""Commands that work on a laboratory's folder: init, merge and check."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from modchem.cli.output import print_note, print_problem, print_problems, print_records
from modchem.cli.shared import config_path, config_path_option, format_option
from smconfig import folder
from smconfig.errors import Place

if TYPE_CHECKING:
    from modchem.admin.checks.findings import Findings

PATH = click.Path(path_type=Path, readable=False)
_FINDING_KEYS = ("file", "line", "severity", "code", "id", "message")
#: Pass a command `directory` and `config`, for `chosen_folder`.
directory_argument = click.argument("directory", metavar="[DIR]", type=PATH, required=False)
folder_option = click.option("--config", metavar="DIR", help="The folder, if DIR is not given.")


def chosen_folder(given: Path | None, config: str | None) -> Path:
    """The folder that was `given`, else the configured one, else the current one."""
    path = given or Path(config_path(config) or ".")
    is_member = path.name.lower() in (folder.STANDARD, folder.CUSTOM, folder.MERGED)
    if path.is_file() and not is_member:
        raise click.UsageError(f"{path} is a file; name the folder that holds {folder.STANDARD}")
    return path.parent if is_member else path


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


@click.command()
@click.argument("directory", metavar="DIR", type=PATH)
def init(directory: Path) -> None:
    """Start a folder with modchem's standard files.

    Nothing is overwritten. A Spectrum Mill server has Agilent's files and needs no init.
    """
    for path, is_new in folder.init(directory):
        click.echo(f"created {path}" if is_new else f"kept    {path} (it was there already)")
    if not folder.find(directory, folder.CUSTOM):
        click.echo(
            f"Next, start {folder.CUSTOM}: run modchem add-mod, or copy\n"
            f"{folder.EMPTY} to that name and edit it. Then run modchem merge."
        )


@click.command()
@directory_argument
@click.option("--std", "standard", type=PATH, help=f"Instead of DIR/{folder.STANDARD}.")
@click.option("--custom", type=PATH, help=f"Instead of DIR/{folder.CUSTOM}.")
@click.option("-o", "--output", type=PATH, help=f"Instead of DIR/{folder.MERGED}; - is stdout.")
@click.option("--mods-js", type=PATH, help="Also write the dialog's lists as JavaScript.")
@click.option("--dry-run", is_flag=True, help="Check and report, but write nothing.")
@folder_option
def merge(
    directory: Path | None,
    standard: Path | None,
    custom: Path | None,
    output: Path | None,
    mods_js: Path | None,
    dry_run: bool,
    config: str | None,
) -> None:
    """Merge the custom file onto the standard one.

    Writes smconfig.xml, unless the custom file has errors. DIR is the current folder by default.
    """
    from modchem.admin.checks.findings import review
    from modchem.admin.edits import merging
    from modchem.admin.listings.mods_js import mods_js as render_js

    if str(mods_js) == "-":
        raise click.BadParameter("name a file", param_hint="--mods-js")
    directory = chosen_folder(directory, config)
    configuration = merging.prepare_merge(directory, standard, custom)
    merged, target = configuration.result.merged, output or directory / folder.MERGED
    to_stdout = str(target) == "-"
    files = [*([] if to_stdout else [target]), *([mods_js] if mods_js else [])]
    merging.check_targets(files, configuration)
    findings = review(configuration)
    if configuration.custom is not None:
        print_problems(findings.problems)
    if not dry_run:
        script = render_js(configuration.result.chemistry).encode() if mods_js else b""
        merging.write_together({f: script if f is mods_js else merged.content for f in files})
        if to_stdout:
            sys.stdout.buffer.write(merged.content)
    report = [str(change) for change in findings.changes]
    if configuration.custom is None:
        report.append(f"no file here is named {folder.CUSTOM}, so nothing was merged in")
    if not merged.config.amino_acids:
        message = "this has no amino acids, so no search can use the result; is it the right file?"
        print_problem(Place(configuration.standard.file), "warning", message)
    verb = "would write" if dry_run else "wrote"
    total = _count(len(merged.config.mods), "modification")
    report.append(f"{verb} {'stdout' if to_stdout else target}: {total}")
    report += [f"{verb} {mods_js}"] if mods_js else []
    click.echo("\n".join(report), err=to_stdout)


@click.command()
@click.argument("path", type=PATH, required=False)
@click.option("--strict", is_flag=True, help="Fail on warnings too.")
@click.option("--fix", is_flag=True, help="Mend spelling and encoding slips, keeping a backup.")
@config_path_option
@format_option()
@click.option(
    "--all",
    "with_standard",
    is_flag=True,
    help="List the standard file's own warnings too, and count them under --strict.",
)
def check(
    path: Path | None,
    strict: bool,
    fix: bool,
    config: str | None,
    output_format: str,
    with_standard: bool,
) -> None:
    """Name every mistake in a configuration, and say what the custom file does.

    PATH is a folder (the current one by default) or a file. To keep something that draws a
    warning, put <!-- intended: CODE --> above its definition.
    """
    from modchem.admin.checks.findings import check as check_path
    from modchem.admin.edits.merging import mend

    path = path or Path(config_path(config) or ".")
    findings = check_path(path)
    if fix and findings.editable and findings.repairs:
        backup = mend(findings)
        mended = f"mended {_count(findings.mendable, 'slip')} in {findings.editable.file}"
        click.echo(f"{mended}; the old file is {backup}", err=output_format != "table")
        findings = check_path(path)
    if output_format == "table":
        _print_findings(path, findings, with_standard)
    else:
        rows = [
            (p.place.file, p.place.line, p.severity, p.code, p.id, p.message)
            for p in findings.problems
        ]
        records = [dict(zip(_FINDING_KEYS, row, strict=True)) for row in rows]
        print_records(records, output_format, _FINDING_KEYS)
    sys.exit(0 if findings.passes(strict, with_standard) else 1)


def _print_findings(path: Path, findings: Findings, with_standard: bool) -> None:
    problems = findings.problems if with_standard else findings.yours
    print_problems(problems)
    if findings.of_standard and not with_standard:
        print_note(
            f"{folder.STANDARD} has {_count(len(findings.of_standard), 'warning')} of its own, "
            "which are not yours to mend; --all lists them"
        )
    errors = sum(problem.severity == "error" for problem in problems)
    summary = f"{path}: {_count(errors, 'error')}, {_count(len(problems) - errors, 'warning')}"
    if folder.is_folder(path) and not errors and not findings.editable:
        summary += f" (no file here is named {folder.CUSTOM})"
    if findings.intended:
        summary += f"; {len(findings.intended)} more marked as intended"
    if findings.repairs:
        summary += f"; --fix mends {findings.mendable}"
    click.echo(summary)
    if findings.editable and findings.changes:
        click.echo(f"{Path(findings.editable.file).name} does this:")
        click.echo("\n".join(f"  {change}" for change in findings.changes))
    elif findings.editable and not errors and folder.is_custom(findings.editable.file):
        click.echo(f"{folder.CUSTOM} changes nothing: it has no definition outside <!-- -->")
