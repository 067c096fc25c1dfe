"""Options that several commands take."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click
from click.core import ParameterSource

from modchem.cli.output import print_note, print_problem
from modchem.errors import ModchemError
from smconfig.folder import CUSTOM, STANDARD

if TYPE_CHECKING:
    from modchem.chemistry import Chemistry, Site

_Command = TypeVar("_Command", bound=Callable[..., Any])


def typed_config(given: str | None) -> str | None:
    """``--config`` as `given` after the command's name, else as typed before it."""
    return given or click.get_current_context().find_root().params.get("config")


def config_path(given: str | None) -> str | None:
    """``--config`` as `given` after the command's name, else before it, else ``MODCHEM_CONFIG``."""
    return typed_config(given) or os.environ.get("MODCHEM_CONFIG") or None


def _load(context: click.Context, _: click.Parameter, given: str | None) -> Chemistry | None:
    from modchem.chemistry import load

    if context.resilient_parsing:
        return None
    path = config_path(given)
    chemistry = load(path)
    if path:
        remember_inputs(path, *(Path(path, name) for name in (STANDARD, CUSTOM)))
    warn_of_flaws(chemistry)
    return chemistry


def remember_inputs(*paths: str | Path | None) -> None:
    """Record the `paths` that this command reads, for `refuse_as_output`."""
    click.get_current_context().meta.setdefault("modchem.inputs", []).extend(filter(None, paths))


def refuse_as_output(path: str | None) -> None:
    """No output may replace a file that an option has read."""
    from modchem.files.outputs import refuse_overwriting

    if not path:
        return
    try:
        refuse_overwriting(path, click.get_current_context().meta.get("modchem.inputs", ()))
    except ModchemError as error:
        raise click.UsageError(str(error)) from None


def warn_of_flaws(chemistry: Chemistry) -> None:
    """Say which standard definitions could not be understood, and are missing from `chemistry`."""
    for flaw in chemistry.left_out:
        print_problem(flaw.place, "warning", f"a flaw of the standard file: {flaw.message}")


def warn_of_code_page(path: str | os.PathLike[str]) -> None:
    """For a table whose cells are copied to the output. A pipe cannot be read twice."""
    from modchem.files.inputs import is_pipe, place_in, read_head
    from smconfig.text import CODE_PAGE_ADVICE, is_unmarked_code_page

    if not is_pipe(path) and is_unmarked_code_page(read_head(path)):
        print_problem(place_in(path), "warning", CODE_PAGE_ADVICE)


def note_unused_folder(parameter: str) -> None:
    """Inside a laboratory's folder, one might expect its files to be read without asking."""
    is_given = (
        click.get_current_context().get_parameter_source(parameter) is ParameterSource.COMMANDLINE
    )
    if not is_given and not config_path(None) and Path(STANDARD).exists():
        print_note("this reads modchem's bundled file; for this folder, add --config .")


_CONFIG_HELP = (
    "An smconfig file, or a folder whose standard and custom files are merged in memory. "
    "Default: MODCHEM_CONFIG, else the bundled standard file."
)
#: Passes the command a `chemistry: Chemistry`.
config_option = click.option(
    "--config", "chemistry", metavar="PATH", callback=_load, help=_CONFIG_HELP
)
#: Passes the command `config: str | None`, for `config_path`.
config_path_option = click.option("--config", metavar="PATH", help=_CONFIG_HELP)


def _sites(context: click.Context, _: click.Parameter, given: tuple[str, ...]) -> list[Site]:
    from modchem.chemistry import parse_sites

    try:
        return list(dict.fromkeys(site for text in given for site in parse_sites(text)))
    except ModchemError as error:
        raise click.BadParameter(error.message) from None


def sites_option(help_text: str) -> Callable[[_Command], _Command]:
    """Passes the command `sites: list[Site]`, from any number of ``--site``."""
    return click.option(
        "--site", "sites", multiple=True, metavar="SITE", callback=_sites, help=help_text
    )


def format_option(*more: str) -> Callable[[_Command], _Command]:
    """Passes the command an `output_format`: table, json, tsv, or one of `more`."""
    return click.option(
        "--format",
        "output_format",
        type=click.Choice(["table", "json", "tsv", *more], case_sensitive=False),
        default="table",
        show_default=True,
        help="How to print the result.",
    )
