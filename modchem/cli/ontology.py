"""``modchem ontology``: show the index in use, or build a newer one."""

from __future__ import annotations

import os

import click

from modchem.cli import output
from modchem.cli.shared import format_option
from modchem.ontology import VOCABULARIES, Ontology, load_ontology


@click.group()
def command() -> None:
    """Show or rebuild the index of Unimod, PSI-MOD and XLMOD."""


@command.command()
@format_option()
def info(output_format: str) -> None:
    """The versions and sizes of the ontologies in use."""
    ontology = load_ontology()
    _print_summary(ontology, output_format)
    if output_format == "table":
        chosen = os.environ.get("MODCHEM_ONTOLOGY")
        click.echo(f"\nIndex: {chosen} (MODCHEM_ONTOLOGY)" if chosen else "\nIndex: bundled")


@command.command()
@click.option("--unimod", metavar="FILE", help="unimod.xml or unimod_tables.xml, gzipped or not.")
@click.option("--psimod", metavar="FILE", help="PSI-MOD.obo.")
@click.option("--xlmod", metavar="FILE", help="XLMOD.obo.")
@click.option(
    "--output", "-o", "target", metavar="FILE", default="ontology-index.tsv", show_default=True
)
def build(unimod: str | None, psimod: str | None, xlmod: str | None, target: str) -> None:
    """Build an index from the ontologies' own files.

    An ontology that is not given comes from the psims package if that is installed, and
    otherwise stays as it is in the bundled index. Nothing is downloaded.
    """
    from modchem.ontology.build import build_index

    build_index(target, unimod, psimod, xlmod)
    _print_summary(load_ontology(target), "table")
    click.echo(f"\nWrote {target}. To use it, set MODCHEM_ONTOLOGY to that file.")


def _print_summary(ontology: Ontology, output_format: str) -> None:
    records = [
        {
            "ontology": name,
            "version": ontology.versions[source],
            "terms": len(ontology.terms(source)),
            "linked": sum(bool(ontology.linked(term)) for term in ontology.terms(source)),
            "index": str(ontology.path),
        }
        for source, (name, _) in VOCABULARIES.items()
    ]
    keys = ("ontology", "version", "terms", "linked")
    output.print_records(records, output_format, (*keys, "index"), keys)
