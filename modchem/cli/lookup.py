"""``modchem lookup``: browse the ontologies and the cross-linkers."""

from __future__ import annotations

from pathlib import Path

import click

from modchem.assignment import assign, lookup
from modchem.chemistry import Chemistry, load
from modchem.cli import output
from modchem.cli.assign import signed_argument, tolerance_option
from modchem.cli.shared import config_path, config_path_option, format_option
from modchem.limits import MAX_LABEL_LENGTH
from modchem.ontology import Ontology, Term, load_ontology

_KEYS = ("kind", "accession", "name", "formula", "mono_mass", "sites", "see", "spacer")
_TABLE_KEYS = ("accession", "name", "formula", "mono_mass", "sites")


@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("text", callback=signed_argument)
@tolerance_option
@config_path_option
@format_option()
def command(text: str, tolerance: float | None, config: str | None, output_format: str) -> None:
    """Look up terms and cross-linkers by accession, name, formula or mass.

    If no name is exactly TEXT, names that contain it are listed.
    """
    path = config_path(config)
    chemistry, ontology = load(path), load_ontology()
    found = lookup(text, tolerance, chemistry=chemistry, ontology=ontology)
    terms = [_record(term, ontology) for term in found]
    linkers = _linkers(text, tolerance, chemistry, path)
    if output_format != "table":
        output.print_records([*terms, *linkers], output_format, _KEYS)
    else:
        _print_tables(terms, linkers)
    if not terms and not linkers:
        output.print_problem(None, "error", _why_nothing(text, chemistry))
        click.get_current_context().exit(1)


def _why_nothing(text: str, chemistry: Chemistry) -> str:
    known = assign(text[:MAX_LABEL_LENGTH], chemistry=chemistry)
    if known.formula and not (known.unimod or known.psimod):
        return f'"{text}" is {known.formula}, for which no ontology has a term'
    return f'nothing has the accession, name, formula or mass "{text}"'


def _record(term: Term, ontology: Ontology) -> dict[str, object]:
    if term.obsolete:
        counterpart = ontology.current(term)
    else:
        general = ontology.general_term(term) if term.source == "UNIMOD" else None
        counterpart = ontology.unimod_for(term) if term.source == "MOD" else general
    return {
        "kind": "term",
        "accession": term.accession,
        "name": term.name,
        "formula": None if term.formula is None else str(term.formula),
        "mono_mass": None if term.mono_mass is None else round(term.mono_mass, 6),
        "charge": term.charge,
        "sites": [str(site) for site in term.sites],
        "obsolete": term.obsolete,
        "see": counterpart and counterpart.accession,
        "synonyms": list(term.synonyms),
    }


def _linkers(
    text: str, tolerance: float | None, chemistry: Chemistry, config: str | None
) -> list[dict[str, object]]:
    from modchem.peptides.linkers import search_linkers

    folder = config and (Path(config) if Path(config).is_dir() else Path(config).parent)
    found = search_linkers(text, tolerance=tolerance, chemistry=chemistry, table=folder or None)
    return [{"kind": "linker", **linker.describe()} for linker in found]


def _print_tables(terms: list[dict[str, object]], linkers: list[dict[str, object]]) -> None:
    rows = [
        term | {"name": f"{term['name']} (obsolete)"} if term["obsolete"] else term
        for term in terms
    ]
    if rows:
        output.print_records(rows, "table", _TABLE_KEYS)
    for position, linker in enumerate(linkers):
        if rows or position:
            click.echo()
        length = output.cell_text(linker["spacer"], 1)
        spacer = length and f"{length} \u00c5"
        fields = linker | {"spacer": spacer, "kind": None, "name": None}
        output.print_fields([("linker", linker["name"]), *fields.items()])
