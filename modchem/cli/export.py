"""``modchem export``."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import click

from modchem.cli.assign import overrides_option
from modchem.cli.output import print_problem
from modchem.cli.shared import config_option
from modchem.formats.registry import TARGETS

if TYPE_CHECKING:
    from modchem.assignment import Overrides
    from modchem.chemistry import Chemistry
    from modchem.formats.model import Terms


@click.command()
@click.option(
    "--to",
    metavar="ENGINE",
    required=True,
    type=click.Choice(sorted(TARGETS), case_sensitive=False),
    help=f"One of {', '.join(sorted(TARGETS))}.",
)
@click.option("--from", "source", metavar="FILE", help="Any search that modchem scan reads.")
@click.option("--fixed", metavar="MOD", multiple=True, help="A fixed modification; repeatable.")
@click.option("--variable", metavar="MOD", multiple=True, help="A variable one; repeatable.")
@click.option(
    "--no-implicit", is_flag=True, help="Leave out the defaults that FILE does not spell out."
)
@click.option(
    "--max-variable",
    metavar="N",
    type=click.IntRange(min=1),
    help="Variable modifications allowed in one peptide. Default: as in FILE, else 3.",
)
@click.option(
    "--terms",
    type=click.Choice(["psimod", "psimod-site", "unimod"], case_sensitive=False),
    help="For mzid, mztab and sdrf: general PSI-MOD terms, site-specific ones, or Unimod's, "
    "which is the default.",
)
@overrides_option
@config_option
def command(
    to: str,
    source: str | None,
    fixed: Sequence[str],
    variable: Sequence[str],
    no_implicit: bool,
    max_variable: int | None,
    terms: Terms | None,
    overrides: Overrides | None,
    chemistry: Chemistry,
) -> None:
    """Print modifications as a search engine's settings, ready to paste.

    A MOD is a configuration id (TMT10), a label ("Oxidation (M)"), or an id, label or mass with
    its sites (Phospho@STY, 42.0106@"Protein N-term"). What the engine cannot express is an error.
    """
    from modchem.formats.export.api import export

    if source is None and not fixed and not variable:
        raise click.UsageError("Give the modifications with --from, --fixed or --variable.")
    exported = export(
        to,
        fixed=fixed,
        variable=variable,
        source=source,
        implicit=not no_implicit,
        max_variable=max_variable,
        terms=terms,
        chemistry=chemistry,
        overrides=overrides,
    )
    click.echo(exported.text, nl=False)
    for note in exported.notes:
        print_problem(None, "note", note)
