"""``modchem search-setup``: what each search cycle takes from the configuration."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator, Sequence

import click

from modchem.admin.listings.marker_labels import label_text
from modchem.admin.listings.records import Record, rounded
from modchem.chemistry import Chemistry
from modchem.chemistry.model import cation_mass
from modchem.cli.output import print_json, print_problem, print_records, print_tsv
from modchem.cli.shared import config_option, format_option
from modchem.files.delimited import number_text
from modchem.search.cycles import SearchCycle, search_cycles

_TABLES = {
    "masses": ("site", "mass", "shift", "mods", "variable"),
    "markers": ("mz", "residues", "label", "is_loss", "bonus", "penalty"),
    "variants": ("peptide", "position", "mass", "shift"),
}


def _numbers(
    context: click.Context, option: click.Parameter, text: str | None
) -> list[float] | None:
    words = [] if text is None else [number_text(word) for word in text.replace(",", " ").split()]
    if None in words:
        raise click.BadParameter("give m/z values with decimal points, between commas")
    return None if text is None else [float(word) for word in words if word]


@click.command("search-setup")
@click.option("--fixed", multiple=True, metavar="ID", help="A fixed or cyclic modification.")
@click.option("--variable", multiple=True, metavar="ID", help="A variable modification.")
@click.option("--average", is_flag=True, help="Use average masses.")
@click.option("--peptide", help="Show its marker ions instead; lower case is modified.")
@click.option("--charge", type=click.IntRange(1, 100), default=2, show_default=True)
@click.option("--peaks", metavar="MZ,MZ", callback=_numbers, help="Score the marker ions.")
@click.option("--tolerance", type=float, default=0.02, show_default=True, help="For peaks, in m/z.")
@click.option("--hi-cid", is_flag=True, help="The instrument has high-energy CID.")
@click.option("--homology", metavar="MODE", help="Show the peptide's variants instead.")
@click.option("--window", type=(float, float), metavar="LOW HIGH", help="Of mass shifts, in Da.")
@config_option
@format_option()
def command(
    fixed: Sequence[str],
    variable: Sequence[str],
    average: bool,
    peptide: str | None,
    charge: int,
    peaks: list[float] | None,
    tolerance: float,
    hi_cid: bool,
    homology: str | None,
    window: tuple[float, float] | None,
    chemistry: Chemistry,
    output_format: str,
) -> None:
    """Show a search's masses, markers or variants."""
    if (peptide is None and (peaks is not None or homology)) or (window and not homology):
        raise click.UsageError("--peaks and --homology need --peptide; --window needs --homology")
    reports = []
    for cycle in search_cycles(fixed, variable, average=average, chemistry=chemistry):
        for note in cycle.notes:
            print_problem(None, "warning", f"cycle {cycle.number}: {note}")
        report: Record = {"cycle": cycle.number, "fixed": list(cycle.fixed)}
        if peptide is None:
            report["masses"] = list(_masses(cycle))
        elif homology:
            variants = cycle.variants(peptide, homology, window=window)
            report["variants"] = [dataclasses.asdict(variant) for variant in variants]
        else:
            mz = cycle.mass(peptide) / charge + cation_mass(chemistry.elements, average)
            markers = cycle.marker_ions(peptide, mz, charge, hi_cid=hi_cid)
            report |= {"mass": cycle.mass(peptide), "precursor_mz": mz}
            report["markers"] = [dataclasses.asdict(marker) for marker in markers]
            if peaks is not None:
                report["score"] = cycle.score_markers(
                    peptide, mz, charge, peaks=peaks, tolerance=tolerance, hi_cid=hi_cid
                ).score
        reports.append(report)
    _print(reports, output_format)


def _masses(cycle: SearchCycle) -> Iterator[Record]:
    """`shift` is from the unmodified site or, for a variable form, from this cycle's own."""
    bare = search_cycles(average=cycle.average, chemistry=cycle.chemistry)[0]
    fixed = (cycle.n_term, cycle.c_term, *cycle.residues.values(), *cycle.conditional)
    for forms, base in ((fixed, bare), (cycle.variable, cycle)):
        for form in forms:
            end = base.n_term if form.site.terminus and form.site.terminus.is_n else base.c_term
            before = base.residues[form.site.residue] if form.site.residue else end
            yield {
                "site": str(form.site),
                "mass": rounded(form.formula.mass(cycle.average)),
                "shift": rounded((form.formula - before.formula).mass(cycle.average))
                if form.mods
                else None,
                "mods": list(form.mods),
                "variable": base is cycle,
                "removes_methionine": form.removes_methionine,
                **dataclasses.asdict(form.traits),
            }


def _print(reports: list[Record], output_format: str) -> None:
    name = next(name for name in _TABLES if name in reports[0])
    keys = _TABLES[name]
    if output_format == "json":
        print_json(reports)
    elif output_format == "tsv":
        print_tsv(
            ("cycle", *keys),
            ([r["cycle"], *map(row.get, keys)] for r in reports for row in r[name]),
        )
    else:
        for report in reports:
            click.echo(nl=report is not reports[0])
            click.echo(
                f"cycle {report['cycle']}: {', '.join(report['fixed']) or 'no fixed modification'}"
            )
            for key in (key for key in ("mass", "precursor_mz", "score") if key in report):
                click.echo(f"{key.replace('_mz', ' m/z')}: {report[key]:.4f}")
            rows = [
                {
                    **row,
                    "label": label_text(row.get("label", "")),
                    "variable": row.get("variable") or None,
                }
                for row in report[name]
            ]
            print_records(rows, output_format, keys)
