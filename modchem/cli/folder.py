"""Commands that work on a laboratory's folder: init, merge, check and add-mod."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

import click

from modchem.chemistry import Site
from modchem.cli.output import print_problem, print_records
from modchem.cli.shared import config_path, config_path_option, format_option, sites_option
from smconfig import folder
from smconfig.errors import Place, Problem

_PATH = click.Path(path_type=Path, readable=False)
_FINDING_KEYS = ("file", "line", "severity", "code", "id", "message")
_directory = click.argument("directory", metavar="[DIR]", type=_PATH, required=False)
_config = click.option("--config", metavar="DIR", help="The folder, if DIR is not given.")


def _folder(given: Path | None, config: str | None) -> Path:
    """The one named, else the configured one, else the current one."""
    path = given or Path(config_path(config) or ".")
    is_member = path.name.lower() in (folder.STANDARD, folder.CUSTOM, folder.MERGED)
    if path.is_file() and not is_member:
        raise click.UsageError(f"{path} is a file; name the folder that holds {folder.STANDARD}")
    return path.parent if is_member else path


def _print_problems(problems: Iterable[Problem]) -> None:
    for problem in problems:
        click.echo(str(problem), err=True)


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


@click.command()
@click.argument("directory", metavar="DIR", type=_PATH)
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
@_directory
@click.option("--std", "standard", type=_PATH, help=f"Instead of DIR/{folder.STANDARD}.")
@click.option("--custom", type=_PATH, help=f"Instead of DIR/{folder.CUSTOM}.")
@click.option("-o", "--output", type=_PATH, help=f"Instead of DIR/{folder.MERGED}; - is stdout.")
@click.option("--mods-js", type=_PATH, help="Also write the dialog's lists as JavaScript.")
@click.option("--dry-run", is_flag=True, help="Check and report, but write nothing.")
@_config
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
    from modchem.admin import folder_checks
    from modchem.admin.mods_js import mods_js as render_js

    if str(mods_js) == "-":
        raise click.BadParameter("name a file", param_hint="--mods-js")
    directory = _folder(directory, config)
    configuration = folder_checks.prepare_merge(directory, standard, custom)
    merged, target = configuration.result.merged, output or directory / folder.MERGED
    to_stdout = str(target) == "-"
    files = [*([] if to_stdout else [target]), *([mods_js] if mods_js else [])]
    folder_checks.check_targets(files, configuration)
    _print_problems(configuration.brought)
    if not dry_run:
        script = render_js(configuration.result.chemistry).encode() if mods_js else b""
        folder_checks.write_together({f: script if f is mods_js else merged.content for f in files})
        if to_stdout:
            sys.stdout.buffer.write(merged.content)
    report = [f"{change.action:9}{change.kind} {change.id}" for change in merged.changes]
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
@click.argument("path", type=_PATH, required=False)
@click.option("--strict", is_flag=True, help="Fail on warnings too.")
@click.option("--fix", is_flag=True, help="Mend spelling and encoding slips, keeping a backup.")
@config_path_option
@format_option()
def check(
    path: Path | None, strict: bool, fix: bool, config: str | None, output_format: str
) -> None:
    """Name every mistake in a configuration.

    PATH is a folder (the current one by default) or a file. Name the custom file to leave out
    the standard file's own flaws.
    """
    from modchem.admin import folder_checks

    path = path or Path(config_path(config) or ".")
    findings = folder_checks.check(path)
    if fix and findings.editable and findings.slips:
        backup = folder_checks.mend(findings.editable)
        mended = f"mended {_count(len(findings.slips), 'slip')} in {findings.editable.file}"
        click.echo(f"{mended}; the old file is {backup}", err=output_format != "table")
        findings = folder_checks.check(path)
    problems = findings.problems
    if output_format == "table":
        _print_problems(problems)
        errors = sum(problem.severity == "error" for problem in problems)
        summary = f"{path}: {_count(errors, 'error')}, {_count(len(problems) - errors, 'warning')}"
        if path.is_dir() and not errors and not findings.editable:
            summary += f" (no file here is named {folder.CUSTOM})"
        click.echo(summary + (f"; --fix mends {len(findings.slips)}" if findings.slips else ""))
    else:
        rows = [(p.place.file, p.place.line, p.severity, p.code, p.id, p.message) for p in problems]
        print_records(
            [dict(zip(_FINDING_KEYS, row, strict=True)) for row in rows],
            output_format,
            _FINDING_KEYS,
        )
    sys.exit(0 if findings.passes(strict) else 1)


@click.command("add-mod")
@click.argument("name")
@_directory
@sites_option("Where it goes: K, STY, n, c, n:Q or 'Protein N-term'. May be repeated.")
@click.option("--formula", help='The delta of your own modification, in quotes: "C2 H2 O".')
@click.option("--id", "mod_id", help="Default: NAME, with _ for spaces.")
@click.option(
    "--type",
    "mod_type",
    type=click.Choice(["fixed", "variable", "any"], case_sensitive=False),
    help="Default: fixed if it sits on a peptide terminus, else any.",
)
@click.option("--dry-run", is_flag=True, help="Print the definition, but write nothing.")
@_config
def add_mod(
    name: str,
    directory: Path | None,
    sites: Sequence[Site],
    formula: str | None,
    mod_id: str | None,
    mod_type: str | None,
    dry_run: bool,
    config: str | None,
) -> None:
    """Write a new modification into the custom file.

    NAME is a Unimod or PSI-MOD name or accession, an id in smconfig.misc.xml or in modchem's
    standard file, or, with --formula, any name.
    """
    from modchem.admin import additions, drafts

    if (
        formula
        and re.fullmatch(r"[A-Z][a-z]?-?\d*", str(directory))
        and not _folder(directory, config).exists()
    ):
        raise click.UsageError(
            f'there is no folder {directory}; put a formula in quotes: "{formula} {directory}"'
        )
    added = additions.add_mod(
        _folder(directory, config), drafts.Request(name, sites, formula, mod_id, mod_type), dry_run
    )
    draft, formulas = added.draft, dict.fromkeys(entry.formula for entry in added.mod.sites)
    masses = "".join(f" {delta.mono_mass:+.4f}" for delta in formulas if delta is not None)
    click.echo("\n".join([*draft.elements, *draft.mods]).expandtabs(2))
    click.echo(f"{'would add' if dry_run else 'added'} {draft.id}{masses}, from {draft.source}")
    click.echo(f"at {added.mod.place}" + ("" if dry_run else "; next, run modchem merge"))
    _print_problems(added.warnings)
    for note in draft.notes:
        click.echo(click.wrap_text(f"note: {note}"), err=True)
