"""Convert pepXML to mzTab 1.0 identifications, with PSI-MOD terms and recomputed m/z.

python pepxml_to_mztab.py samples/search.pep.xml -o search.mztab
"""

from __future__ import annotations

import argparse
import dataclasses
import itertools
import re
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import IO, Any
from urllib.parse import quote
from xml.etree import ElementTree

from pyteomics import pepxml
from pyteomics.auxiliary import PyteomicsError

import modchem

Record = dict[str, Any]  # a spectrum query or a search hit, as pyteomics reads it

# PSI-MS terms, by pepXML's names in small letters. Others are written as user parameters.
ENGINES = {
    "comet": "MS:1002251, Comet",
    "mascot": "MS:1001207, Mascot",
    "ms-gf+": "MS:1002048, MS-GF+",
    "msfragger": "MS:1003014, MSFragger",
    "myrimatch": "MS:1001585, MyriMatch",
    "omssa": "MS:1001475, OMSSA",
    "sequest": "MS:1001208, SEQUEST",
    "spectrast": "MS:1001477, SpectraST",
    "x! tandem": "MS:1001476, X!Tandem",
}
SCORES = {
    "comet:expect": "MS:1002257, Comet:expectation value",
    "comet:xcorr": "MS:1002252, Comet:xcorr",
    "mascot:expect": "MS:1001172, Mascot:expectation value",
    "mascot:ionscore": "MS:1001171, Mascot:score",
    "omssa:expect": "MS:1001328, OMSSA:evalue",
    "omssa:pvalue": "MS:1001329, OMSSA:pvalue",
    "sequest:xcorr": "MS:1001155, SEQUEST:xcorr",
    "x! tandem:expect": "MS:1001330, X!Tandem:expect",
    "x! tandem:hyperscore": "MS:1001331, X!Tandem:hyperscore",
}
NONE_SEARCHED = {
    "fixed": "[MS, MS:1002453, No fixed modifications searched, ]",
    "variable": "[MS, MS:1002454, No variable modifications searched, ]",
}
TOLERANCE = 0.01  # Da
AVERAGE_TOLERANCE = 0.1  # Da; programs differ on average atomic weights


@dataclasses.dataclass
class Run:
    """One msms_run_summary. pyteomics streams the queries without saying whose they are."""

    number: int
    spectra: str
    engine: str = "unknown"
    database: str = ""
    average: bool = False
    queries: int = 0
    scores: dict[str, None] = dataclasses.field(default_factory=dict)


def read_runs(stream: IO[bytes]) -> list[Run]:
    runs: list[Run] = []
    for event, element in ElementTree.iterparse(stream, ("start", "end")):
        tag, get = element.tag.rpartition("}")[2], element.attrib.get
        if event == "end":
            element.clear()
        elif tag == "msms_run_summary":
            suffix = re.sub(r"^\.?(\w*).*", r".\1", get("raw_data", "")).rstrip(".")
            name = get("base_name", "").removesuffix(suffix)
            runs.append(Run(len(runs) + 1, name and name + suffix))
        elif tag == "search_summary" and runs:
            fragger = "MSFragger" in get("search_engine_version", "")  # it poses as X! Tandem
            runs[-1].engine = "MSFragger" if fragger else get("search_engine", "").split(" (")[0]
            runs[-1].average = get("precursor_mass_type") == "average"
        elif tag == "search_database" and runs:
            runs[-1].database = re.split(r"[\\/]", get("local_path", ""))[-1]
        elif tag == "spectrum_query" and runs:
            runs[-1].queries += 1
        elif tag == "search_score" and runs:
            runs[-1].scores[f"{runs[-1].engine}:{get('name')}"] = None
        elif tag in ("peptideprophet_result", "interprophet_result") and runs:
            runs[-1].scores[f"{tag.removesuffix('_result')}:probability"] = None
    return runs


def identifier(assignment: modchem.Assignment | None, mass: float) -> tuple[str, str]:
    """Accession and name: PSI-MOD, else Unimod, else the bare mass. Never a guess."""
    term = assignment and (assignment.psimod or assignment.unimod)
    return (term.accession, term.name) if term else (f"CHEMMOD:{mass:+.4f}", "unknown modification")


def quoted(name: str) -> str:
    name = name.replace('"', "'")
    return f'"{name}"' if re.search(r"[,\[\]]", name) else name


def parameter(name: str, terms: dict[str, str]) -> str:
    term = terms.get(name.lower())
    return f"[MS, {term}, ]" if term else f"[, , {quoted(name)}, ]"


def declared(kind: str, ptms: Sequence[modchem.Ptm]) -> Iterator[tuple[str, str]]:
    """mzTab wants one entry for each site, and a placeholder if there is none."""
    entries = {
        (identifier(ptm.assignment, ptm.mass or 0), site): None
        for ptm in ptms
        if bool(ptm.fixed) == (kind == "fixed")
        for site in ptm.sites
    }
    if not entries:
        yield f"{kind}_mod[1]", NONE_SEARCHED[kind]
    for number, ((accession, name), site) in enumerate(entries, 1):
        key, terminus = f"{kind}_mod[{number}]", str(site.terminus or "Anywhere")
        yield key, f"[{accession.partition(':')[0]}, {accession}, {quoted(name)}, ]"
        yield f"{key}-site", site.residue or terminus.split()[-1]
        yield f"{key}-position", terminus.replace("peptide", "Any").replace("protein", "Protein")


def metadata(
    source: Path, runs: list[Run], scores: list[str], ptms: Sequence[modchem.Ptm]
) -> Iterator[tuple[str, str]]:
    yield "mzTab-version", "1.0.0"
    yield "mzTab-mode", "Summary"
    yield "mzTab-type", "Identification"
    yield "description", f"Search hits of {source.name}"
    for number, engine in enumerate(dict.fromkeys(run.engine for run in runs), 1):
        yield f"software[{number}]", parameter(engine, ENGINES)
    for number, score in enumerate(scores, 1):
        yield f"psm_search_engine_score[{number}]", parameter(score, SCORES)
    yield from declared("fixed", ptms)
    yield from declared("variable", ptms)
    for run in runs:
        path = quote(re.sub(r"^(?=[A-Za-z]:)", "/", run.spectra.replace("\\", "/")), "/:")
        yield f"ms_run[{run.number}]-location", path and f"file://{path}"


def peptide_of(hit: Record, run: Run, searches: Sequence[Sequence[modchem.Ptm]]) -> modchem.Peptide:
    """pepXML gives the total mass of each modified residue; the declared PTMs explain it."""
    totals = [(mod["position"], mod["mass"]) for mod in hit.get("modifications", ())]
    sequence = re.sub("[BXZ]", "G", hit["peptide"].upper())  # these have no mass: see psm_rows
    peptides = (modchem.Peptide.build(sequence, totals, totals=True, ptms=s) for s in searches)
    first = next(peptides)
    return next((p for p in itertools.chain([first], peptides) if not mass_gap(p, hit, run)), first)


def mass_gap(peptide: modchem.Peptide, hit: Record, run: Run) -> float:
    """Our mass less the engine's, or 0 if they agree."""
    theirs = float(hit.get("calc_neutral_pep_mass", peptide.mass))
    if abs(peptide.mass - theirs) <= TOLERANCE:
        return 0.0
    gap = (peptide.average_mass if run.average else peptide.mass) - theirs
    return 0.0 if run.average and abs(gap) <= AVERAGE_TOLERANCE else gap


def searches_of(ptms: Sequence[modchem.Ptm]) -> list[Sequence[modchem.Ptm]]:
    """Some engines leave fixed modifications out of a hit, and runs need not share them."""
    optional = [dataclasses.replace(ptm, fixed=False) for ptm in ptms]
    fixed = [site for ptm in ptms if ptm.fixed for site in ptm.sites]
    if len(fixed) == len(set(fixed)):
        return [ptms, optional]
    return [optional, *([ptm, *optional] for ptm in ptms if ptm.fixed)]


def scores_of(hit: Record, run: Run) -> dict[str, float]:
    scores = {f"{run.engine}:{name}": value for name, value in hit.get("search_score", {}).items()}
    for analysis in hit.get("analysis_result", ()):
        name = analysis.get("analysis")
        scores[f"{name}:probability"] = analysis.get(f"{name}_result", {}).get("probability")
    return {name: value for name, value in scores.items() if isinstance(value, int | float)}


def spectrum_reference(query: Record) -> str:
    native = str(query.get("native_id") or query.get("spectrumNativeID"))
    if re.fullmatch(r"\w+=\w+( \w+=\w+)*", native):  # and not an MGF title
        return native
    scan = query.get("start_scan")
    return f"scan={scan}" if scan else f"index={query.get('index', 1) - 1}"


def psm_rows(
    number: int, query: Record, hit: Record, run: Run, peptide: modchem.Peptide, scores: list[str]
) -> Iterator[dict[str, object]]:
    """One row for each protein of a hit."""
    charge, proteins = query.get("assumed_charge"), hit.get("proteins") or [{}]
    weighed = peptide.sequence == hit["peptide"].upper()
    if not weighed:
        warn(query, f"{hit['peptide']} has a residue without a mass, so its m/z is null")
    elif gap := mass_gap(peptide, hit, run):
        warn(query, f"the mass of {peptide} disagrees with the engine's by {gap:+.4f} Da")
    observed, values = query.get("precursor_neutral_mass"), scores_of(hit, run)
    for protein in proteins:
        yield {
            "sequence": hit["peptide"],
            "PSM_ID": number,
            "accession": protein.get("protein"),
            "unique": int(max(len(proteins), hit.get("num_tot_proteins", 1)) == 1),
            "database": run.database,
            "database_version": None,
            "search_engine": parameter(run.engine, ENGINES),
            **{f"search_engine_score[{n}]": values.get(name) for n, name in enumerate(scores, 1)},
            "modifications": ",".join(
                f"{position}-{identifier(tag.assignment, tag.mass)[0]}"
                for position, tag in peptide.modifications
            ),
            "retention_time": query.get("retention_time_sec"),
            "charge": charge,
            "exp_mass_to_charge": round(observed / abs(charge) + proton(charge), 6)
            if observed and charge
            else None,
            "calc_mass_to_charge": round(peptide.mz(charge), 6) if weighed and charge else None,
            "spectra_ref": f"ms_run[{run.number}]:{spectrum_reference(query)}",
            "pre": protein.get("peptide_prev_aa"),
            "post": protein.get("peptide_next_aa"),
            "start": None,
            "end": None,
            "opt_global_hit_rank": hit.get("hit_rank"),
        }


def proton(charge: int) -> float:
    return modchem.load().proton * (1 if charge > 0 else -1)


def warn(query: Record, message: str) -> None:
    print(f"warning: {query.get('spectrum')}: {message}", file=sys.stderr)


def hits_of(stream: IO[bytes], runs: list[Run]) -> Iterator[tuple[Record, Record, Run]]:
    queries = pepxml.PepXML(stream, read_schema=False, use_index=False)
    for run in runs:
        for query in itertools.islice(queries, run.queries):
            for result in query.get("search_result", [query]):
                yield from ((query, hit, run) for hit in result.get("search_hit", ()))


def line(*cells: object) -> bytes:
    texts = ("null" if cell in (None, "") else " ".join(str(cell).split()) for cell in cells)
    return "\t".join(texts).encode() + b"\n"


def table(rows: Iterable[dict[str, object]]) -> Iterator[bytes]:
    for index, row in enumerate(rows):
        if index == 0:
            yield b"\n" + line("PSH", *row)
        yield line("PSM", *row.values())


def convert(source: Path, output: Path) -> None:
    ptms = modchem.scan(source, format="pepxml")
    searches = searches_of(ptms)
    with tempfile.TemporaryFile() as plain, modchem.replacing(output) as out:
        # read_lines undoes gzip and any encoding, which pyteomics would not.
        for _, text in modchem.read_lines(source):
            plain.write(re.sub(r"<\?xml\s[^>]*>", "", text).encode() + b"\n")
        plain.seek(0)
        runs = read_runs(plain)
        scores = list({name: None for run in runs for name in run.scores}) or ["score"]
        out.writelines(line("MTD", *entry) for entry in metadata(source, runs, scores, ptms))
        plain.seek(0)
        rows = (
            row
            for number, (query, hit, run) in enumerate(hits_of(plain, runs), 1)
            for row in psm_rows(number, query, hit, run, peptide_of(hit, run, searches), scores)
        )
        out.writelines(table(rows))


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description="Convert pepXML to mzTab 1.0.")
    parser.add_argument("input", type=Path, help="a pepXML file, plain or gzipped")
    parser.add_argument("-o", "--output", type=Path, required=True)
    options = parser.parse_args(arguments)
    if options.input.resolve() == options.output.resolve():
        parser.error("the output would replace the input")
    try:
        convert(options.input, options.output)
    except ValueError as error:  # which is what modchem's errors are; they name file and line
        sys.exit(str(error))
    except (
        PyteomicsError,
        ElementTree.ParseError,
        KeyError,
        AttributeError,
        OverflowError,
    ) as error:
        sys.exit(f"{options.input}: cannot read this pepXML: {error}")


if __name__ == "__main__":
    main()
