"""Commands that edit a laboratory's custom file: add-mod, remove-mod, hide-mod and move-mod."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from modchem.chemistry import Site
from modchem.cli.folder import PATH, chosen_folder, directory_argument, folder_option
from modchem.cli.output import print_note, print_problems
from modchem.cli.shared import sites_option

if TYPE_CHECKING:
    from modchem.admin.edits.custom_file import Edit

_mod_id = click.argument("mod_id", metavar="ID")
_dry_run = click.option("--dry-run", is_flag=True, help="Print the change, but write nothing.")


def _codes(_: click.Context, __: click.Parameter, given: tuple[str, ...]) -> tuple[str, ...]:
    for code in given:
        if not re.fullmatch("[a-z]+(-[a-z]+)*", code):
            raise click.BadParameter("give the code that ends a finding, such as name-formula")
    return given


@click.command("add-mod")
@click.argument("name")
@directory_argument
@sites_option("Where it goes: K, STY, n, c, n:Q or 'Protein N-term'. May be repeated.")
@click.option("--formula", help='The delta of your own modification, in quotes: "C2 H2 O".')
@click.option("--id", "mod_id", help="Default: NAME, in letters, digits, - and _.")
@click.option(
    "--type",
    "mod_type",
    type=click.Choice(["fixed", "variable", "any"], case_sensitive=False),
    help="Default: fixed if it sits on a peptide terminus, else any.",
)
@click.option("--dry-run", is_flag=True, help="Print the definition, but write nothing.")
@folder_option
@click.option(
    "--heavy",
    multiple=True,
    metavar="FORM",
    help="The name or formula of the heavy form: writes a light and heavy pair with its mix. "
    "Give it twice for medium and heavy.",
)
@click.option(
    "--from",
    "catalogue",
    type=PATH,
    metavar="FILE",
    help="A MaxQuant modifications.xml or modifications.local.xml in which NAME is a title.",
)
@click.option(
    "--intended",
    multiple=True,
    metavar="CODE",
    callback=_codes,
    help="Mark the finding with this code as intended.",
)
def add_mod(
    name: str,
    directory: Path | None,
    sites: Sequence[Site],
    formula: str | None,
    mod_id: str | None,
    mod_type: str | None,
    dry_run: bool,
    config: str | None,
    heavy: tuple[str, ...],
    catalogue: Path | None,
    intended: tuple[str, ...],
) -> None:
    """Write a new modification into the custom file.

    NAME is a Unimod or PSI-MOD name or accession, an id in smconfig.misc.xml or in modchem's
    standard file, or, with --formula, any name.

    \b
    modchem add-mod Succinyl --site K
    modchem add-mod "Our probe" --formula "C6 H3 N O" --site C
    modchem add-mod NEM --site C --heavy NEM-d5
    modchem add-mod "Our SILAC" --heavy Lys8+Arg10
    """
    from modchem.admin.edits import additions
    from modchem.admin.edits.drafts import ModRequest

    folder = chosen_folder(directory, config)
    if formula and re.fullmatch(r"[A-Z][a-z]?-?\d*", str(directory)) and not folder.exists():
        raise click.UsageError(
            f'there is no folder {directory}; put a formula in quotes: "{formula} {directory}"'
        )
    if formula is not None and catalogue:
        raise click.UsageError("give either --formula or --from")
    request = ModRequest(name, sites, formula, mod_id, mod_type, heavy, catalogue, intended)
    added = additions.add_mod(folder, request, dry_run)
    click.echo("\n".join(added.lines).expandtabs(2))
    click.echo(f"{'would add' if dry_run else 'added'} {added.subject}")
    click.echo(f"at {added.place}" + ("" if dry_run else "; next, run modchem merge"))
    _print_afterwards(added)


@click.command("remove-mod")
@_mod_id
@directory_argument
@click.option(
    "--restore",
    is_flag=True,
    help="Remove only what the custom file says about a standard mod, so that it is as shipped.",
)
@_dry_run
@folder_option
def remove_mod(
    mod_id: str, directory: Path | None, restore: bool, dry_run: bool, config: str | None
) -> None:
    """Remove a modification, standard or custom.

    Old results that used it can no longer be read; hide-mod keeps them readable.
    """
    from modchem.admin.edits import mod_list

    folder = chosen_folder(directory, config)
    if restore:
        edit = mod_list.restore_mod(folder, mod_id, dry_run)
        _report(edit, "restore", "restored", "as in the standard file", dry_run)
    else:
        edit = mod_list.remove_mod(folder, mod_id, dry_run)
        _report(edit, "remove", "removed", "removed", dry_run)


@click.command("hide-mod")
@_mod_id
@directory_argument
@click.option("--show", is_flag=True, help="Show a hidden modification instead.")
@_dry_run
@folder_option
def hide_mod(
    mod_id: str, directory: Path | None, show: bool, dry_run: bool, config: str | None
) -> None:
    """Hide a modification from the Choose dialog.

    It still serves old results, and the mixes that apply it.
    """
    from modchem.admin.edits import mod_list

    edit = mod_list.hide_mod(chosen_folder(directory, config), mod_id, not show, dry_run)
    if show:
        _report(edit, "show", "showed", "shown", dry_run)
    else:
        _report(edit, "hide", "hid", "hidden", dry_run)


@click.command("move-mod")
@_mod_id
@directory_argument
@click.option("--at", required=True, metavar="begin|end|ID", help="An ID means just before it.")
@_dry_run
@folder_option
def move_mod(
    mod_id: str, directory: Path | None, at: str, dry_run: bool, config: str | None
) -> None:
    """Move a modification in the Choose dialog's lists."""
    from modchem.admin.edits import mod_list

    edit = mod_list.move_mod(chosen_folder(directory, config), mod_id, at, dry_run)
    where = {"begin": " to the top", "end": " to the end"}.get(at.lower(), f" before {at}")
    _report(edit, "move", "moved", "there", dry_run, where)


def _report(edit: Edit, verb: str, past: str, state: str, dry_run: bool, where: str = "") -> None:
    if not edit.lines:
        click.echo(f"{edit.subject} is {state} already; nothing was changed")
    elif dry_run:
        click.echo("\n".join(edit.lines).expandtabs(2))
        click.echo(f"would {verb} {edit.subject}{where}")
    else:
        click.echo(f"{past} {edit.subject}{where}")
        click.echo(f"in {edit.place}; next, run modchem merge")
    _print_afterwards(edit)


def _print_afterwards(edit: Edit) -> None:
    if edit.backup:
        click.echo(f"the old file is {edit.backup}")
    print_problems(edit.warnings)
    for note in edit.notes:
        print_note(note)
