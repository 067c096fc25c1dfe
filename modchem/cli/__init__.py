"""The ``modchem`` command: finds the subcommand, and turns errors into messages."""

from __future__ import annotations

import contextlib
import importlib
import io
import os
import sys
from typing import Any

import click

from modchem import __version__
from modchem.errors import ModchemError
from smconfig.errors import SmconfigError, system_reason

# Command -> "module" (its `command`) or "module:name", imported only when it is run.
_COMMANDS = {
    "init": "folder:init",
    "merge": "folder:merge",
    "check": "folder:check",
    "add-mod": "edits:add_mod",
    "remove-mod": "edits:remove_mod",
    "hide-mod": "edits:hide_mod",
    "move-mod": "edits:move_mod",
    "list-mods": "listings:list_mods",
    "list-elements": "listings:list_elements",
    "list-amino-acids": "listings:list_amino_acids",
    "list-markers": "listings:list_markers",
    "list-homology": "listings:list_homology",
    "show": "explain:show",
    "diff": "explain:diff",
    "search-setup": "search_setup",
    "mass": "explain:mass",
    "peptide": "peptide",
    "assign": "assign",
    "lookup": "lookup",
    "ontology": "ontology",
    "scan": "scan",
    "annotate": "annotate",
    "export": "export",
}
_INTERRUPTED = 130


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            from smconfig.spelling import suggestion

            if ctx.resilient_parsing:
                return None
            ctx.fail(f"No such command {cmd_name!r}.{suggestion(cmd_name, _COMMANDS)}")
        module, _, name = _COMMANDS[cmd_name].partition(":")
        command: click.Command = getattr(
            importlib.import_module(f"{__name__}.{module}"), name or "command"
        )
        return command

    def main(self, *args: Any, **kwargs: Any) -> Any:
        try:
            # On Windows click would expand * and [ ] as file names, in sites and peptides too.
            return super().main(*args, **{"windows_expand_args": False, **kwargs})
        except OSError as error:
            _abandon_output()
            click.echo(f"{error.filename or 'modchem'}: error: {system_reason(error)}", err=True)
            sys.exit(1)

    def invoke(self, ctx: click.Context) -> Any:
        from modchem.cli.output import print_error

        _never_fail_to_encode()
        try:
            try:
                return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except (ModchemError, SmconfigError) as error:
            print_error(error)
        except KeyboardInterrupt:
            sys.exit(_INTERRUPTED)
        except BrokenPipeError:
            _abandon_output()
        sys.exit(1)


def _never_fail_to_encode() -> None:
    """Redirected output on Windows defaults to a code page that lacks most characters."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            chosen = stream.isatty() or "PYTHONIOENCODING" in os.environ
            stream.reconfigure(encoding=None if chosen else "utf-8", errors="backslashreplace")


def _abandon_output() -> None:
    """Python flushes once more on exit, and would print the same failure again."""
    with contextlib.suppress(io.UnsupportedOperation):
        descriptor = sys.stdout.fileno()
        os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="modchem")
@click.option("--config", metavar="PATH", help="As on the commands that take it.", hidden=True)
def main(config: str | None) -> None:
    """Modifications and chemistry for mass-spectrometry proteomics.

    Exit status: 0 on success, 1 when the input has errors or the answer is "no", 2 for a
    wrong call.
    """
