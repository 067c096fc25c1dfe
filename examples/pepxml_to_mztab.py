"""Convert pepXML to mzTab 1.0 identifications, with PSI-MOD terms and recomputed m/z.

python pepxml_to_mztab.py samples/search.pep.xml -o search.mztab
"""

import argparse
import dataclasses
import itertools
import re
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO, Any
from urllib.parse import quote
from xml.etree.ElementTree import ParseError, iterparse

from pyteomics import pepxml
from pyteomics.auxiliary import PyteomicsError

import modchem

Record = dict[str, Any]  # a spectrum query or a search hit, as pyteomics reads it
Search = Sequence[modchem.Ptm]

# PSI-MS terms, by pepXML's names in small letters. Others are written as user parameters.
TERMS = {
    "comet": "MS:1002251, Comet",
    "mascot": "MS:1001207, Mascot",
    "ms-gf+": "MS:1002048, MS-GF+",
    "msfragger": "MS:1003014, MSFragger",
    "myrimatch": "MS:1001585, MyriMatch",
    "omssa": "MS:1001475, OMSSA",
    "sequest": "MS:1001208, SEQUEST",
    "spectrast": "MS:1001477, SpectraST",
    "x! tandem": "MS:1001476, X!Tandem",
    "comet:expect": "MS:1002257, Comet:expectation value",
    "comet:xcorr": "MS:1002252, Comet:xcorr",
    "mascot:expect": "MS:1001172, Mascot:expectation value",
    "mascot:ionscore": "MS:1001171, Mascot:score",
    "omssa:expect": "MS:1001328, OMSSA:evalue",
    "omssa:pvalue": "MS:1001329, OMSSA:pvalue",
    "sequest:xcorr": "MS:1001155, SEQUEST:xcorr",
    "x! tandem:expect": "MS:1001330, X!Tandem:expect",
    "x! tandem:hyperscore": "MS:1001331, X!Tandem:hyperscore",
    "no fixed": "MS:1002453, No fixed modifications searched",
    "no variable": "MS:1002454, No variable modifications searched",
}
TOLERANCE = 0.01  # Da
AVERAGE_TOLERANCE = 0.1  # Da; programs differ on average atomic weights
MASSLESS = "[BXZ]"
# The declaration would name the old encoding, and pyteomics stumbles over a score's type.
UNWANTED = re.compile(r'<\?xml\s[^>]*>| type="[^"]*"')


# The chemistry


def identifier(assignment: modchem.Assignment | None, mass: float) -> tuple[str, str]:
    """Accession and name: PSI-MOD, else Unimod, else the bare mass. Never a guess."""
    term = assignment and (assignment.psimod or assignment.unimod)
    return (term.accession, term.name) if term else (f"CHEMMOD:{mass:+.4f}", "unknown modification")


def searches_of(ptms: Search) -> list[Search]:
    """Some engines leave fixed modifications out of a hit, and runs need not share them."""
    optional = [dataclasses.replace(ptm, fixed=False) for ptm in ptms]
    fixed = [site for ptm in ptms if ptm.fixed for site in ptm.sites]
    if len(fixed) == len(set(fixed)):
        return [ptms, optional]
    return [optional, *([ptm, *optional] for ptm in ptms if ptm.fixed)]


def peptide_of(hit: Record, searches: list[Search], average: bool) -> tuple[modchem.Peptide, float]:
    """The peptide, and our mass less the engine's: 0 if one of the `searches` makes them agree."""
    totals = [(mod["position"], mod["mass"]) for mod in hit["modifications"] if mod["mass"]]
    sequence = re.sub(MASSLESS, "G", hit["peptide"].upper())
    misses = []
    for ptms in searches:
        peptide = modchem.Peptide.build(sequence, totals, totals=True, ptms=ptms)
        theirs = float(hit.get("calc_neutral_pep_mass", peptide.mass))
        gap = (peptide.average_mass if average else peptide.mass) - theirs
        if abs(peptide.mass - theirs) <= TOLERANCE or (average and abs(gap) <= AVERAGE_TOLERANCE):
            return peptide, 0.0
        misses.append((peptide, gap))
    return misses[0]


def chemistry_of(query: Record, hit: Record, searches: list[Search], average: bool) -> Record:
    """A PSM's modifications and both m/z, with a warning if they are in doubt."""
    peptide, gap = peptide_of(hit, searches, average)
    massless = [letter.end() for letter in re.finditer(MASSLESS, hit["peptide"].upper())]
    if massless:
        warn(query, f"{hit['peptide']} has a residue without a mass, so its m/z is null")
    elif gap:
        warn(query, f"the mass of {peptide} disagrees with the engine's by {gap:+.4f} Da")
    charge, observed = query.get("assumed_charge") or 0, query.get("precursor_neutral_mass")
    ion = observed + charge * modchem.load().proton if charge and observed else None
    return {
        "modifications": ",".join(
            f"{position}-{identifier(tag.assignment, tag.mass)[0]}"
            for position, tag in peptide.modifications
            if position not in massless
        ),
        "retention_time": query.get("retention_time_sec"),
        "charge": charge or None,
        "exp_mass_to_charge": ion / abs(charge) if ion else None,
        "calc_mass_to_charge": peptide.mz(charge) if charge and not massless else None,
    }


def warn(query: Record, message: str) -> None:
    print(f"warning: {query.get('spectrum')}: {message}", file=sys.stderr)


# Reading pepXML


@dataclasses.dataclass
class Run:
    """One msms_run_summary. pyteomics streams the queries without saying whose they are."""

    number: int
    spectra: str
    engines: list[str] = dataclasses.field(default_factory=list)
    scores: dict[str, None] = dataclasses.field(default_factory=dict)
    database: str = ""
    average: bool = False
    queries: int = 0

    @property
    def engine(self) -> str:
        return " + ".join(dict.fromkeys(self.engines)) or "unknown"


def read_runs(stream: IO[bytes]) -> list[Run]:
    runs, run = [], Run(0, "")
    for event, element in iterparse(stream, ("start", "end")):
        tag, get = element.tag.rpartition("}")[2], element.attrib.get
        if event == "end":
            element.clear()
        elif tag == "msms_run_summary":
            suffix = re.sub(r"^\.?(\w*).*", r".\1", get("raw_data", "")).rstrip(".")
            name = get("base_name", "").removesuffix(suffix)
            runs.append(run := Run(run.number + 1, name and name + suffix))
        elif tag == "search_summary":
            fragger = "MSFragger" in get("search_engine_version", "")  # it poses as X! Tandem
            run.engines.append("MSFragger" if fragger else get("search_engine", "").split(" (")[0])
            run.average = get("precursor_mass_type") == "average"
        elif tag == "search_database":
            run.database = re.split(r"[\\/]", get("local_path", ""))[-1]
        elif tag == "spectrum_query":
            run.queries += 1
        elif tag == "search_score":
            run.scores[f"{run.engine}:{get('name')}"] = None
        elif tag in ("peptideprophet_result", "interprophet_result", "percolator_result"):
            run.scores[f"{tag.removesuffix('_result')}:probability"] = None
    return runs


def read_hits(stream: IO[bytes], runs: list[Run]) -> Iterator[tuple[Record, Record, Run]]:
    queries = pepxml.PepXML(stream, read_schema=False, use_index=False)
    for run in runs:
        for query in itertools.islice(queries, run.queries):
            for result in query.get("search_result", [query]):
                yield from ((query, hit, run) for hit in result.get("search_hit", ()))


def scores_of(hit: Record, run: Run) -> dict[str, float]:
    scores = {f"{run.engine}:{name}": value for name, value in hit.get("search_score", {}).items()}
    for analysis in hit.get("analysis_result", ()):
        if isinstance(result := analysis.get(f"{analysis.get('analysis')}_result"), dict):
            scores[f"{analysis['analysis']}:probability"] = result.get("probability")
    return {name: value for name, value in scores.items() if isinstance(value, float)}


def spectrum_reference(query: Record) -> str:
    native = str(query.get("native_id") or query.get("spectrumNativeID"))
    if re.fullmatch(r"\w+=\w+( \w+=\w+)*", native):  # and not an MGF title
        return native
    scan = query.get("start_scan")  # Mascot has none, and does not keep the spectra's order
    return f"scan={scan}" if scan else f"query={query.get('index')}"


# Writing mzTab


def cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.10g}".replace("nan", "NaN").replace("inf", "INF")
    text = "" if value is None else " ".join(str(value).split())
    runs_in_spreadsheet = isinstance(value, str) and re.match(r'["=+@-].', text)
    return f"'{text}" if runs_in_spreadsheet else text or "null"


def line(*values: object) -> bytes:
    return "\t".join(map(cell, values)).encode() + b"\n"


def quoted(name: str) -> str:
    name = name.replace('"', "'")
    return f'"{name}"' if re.search(r"[,\[\]]", name) else name


def parameter(name: str) -> str:
    term = TERMS.get(name.lower())
    return f"[MS, {term}, ]" if term else f"[, , {quoted(name)}, ]"


def declared(kind: str, ptms: Search) -> Iterator[tuple[str, str]]:
    """mzTab wants one entry for each site, and a placeholder if there is none."""
    entries = dict.fromkeys(
        (identifier(ptm.assignment, ptm.mass or 0), site)
        for ptm in ptms
        if bool(ptm.fixed) == (kind == "fixed")
        for site in ptm.sites
    )
    if not entries:
        yield f"{kind}_mod[1]", parameter(f"no {kind}")
    for number, ((accession, name), site) in enumerate(entries, 1):
        key, terminus = f"{kind}_mod[{number}]", str(site.terminus or "Anywhere")
        yield key, f"[{accession.partition(':')[0]}, {accession}, {quoted(name)}, ]"
        yield f"{key}-site", f"{terminus.partition(' ')[2]} {site.residue or ''}"
        yield f"{key}-position", terminus.replace("peptide", "Any").replace("protein", "Protein")


def metadata(
    source: Path, runs: list[Run], scores: list[str], ptms: Search
) -> Iterator[tuple[str, str]]:
    yield "mzTab-version", "1.0.0"
    yield "mzTab-mode", "Summary"
    yield "mzTab-type", "Identification"
    yield "description", f"Search hits of {source.name}"
    for number, engine in enumerate(dict.fromkeys(run.engine for run in runs), 1):
        yield f"software[{number}]", parameter(engine)
    for number, score in enumerate(scores, 1):
        yield f"psm_search_engine_score[{number}]", parameter(score)
    yield from declared("fixed", ptms)
    yield from declared("variable", ptms)
    for run in runs or [Run(1, "")]:
        path = quote(re.sub(r"^(?=[A-Za-z]:)", "/", run.spectra.replace("\\", "/")), "/:")
        scheme = "file://" if path.startswith("/") else "file:"
        yield f"ms_run[{run.number}]-location", path and scheme + path


def psm_rows(
    number: int, query: Record, hit: Record, run: Run, scores: list[str], chemistry: Record
) -> Iterator[Record]:
    """One row for each protein of a hit."""
    proteins, values = hit.get("proteins") or [{}], scores_of(hit, run)
    for protein in proteins:
        yield {
            "sequence": hit["peptide"],
            "PSM_ID": number,
            "accession": protein.get("protein"),
            "unique": int(max(len(proteins), hit.get("num_tot_proteins", 1)) == 1),
            "database": run.database,
            "database_version": None,
            "search_engine": parameter(run.engine),
            **{f"search_engine_score[{n}]": values.get(name) for n, name in enumerate(scores, 1)},
            **chemistry,
            "spectra_ref": f"ms_run[{run.number}]:{spectrum_reference(query)}",
            "pre": protein.get("peptide_prev_aa"),
            "post": protein.get("peptide_next_aa"),
            "start": None,
            "end": None,
            "opt_global_hit_rank": hit["hit_rank"],
            "opt_global_spectrum": query.get("spectrum"),
        }


def mztab(source: Path, plain: IO[bytes]) -> Iterator[bytes]:
    ptms = modchem.scan(source, format="pepxml")
    # read_lines undoes gzip and any encoding, which pyteomics would not.
    plain.writelines(f"{UNWANTED.sub('', t)}\n".encode() for _, t in modchem.read_lines(source))
    plain.seek(0)
    runs, searches = read_runs(plain), searches_of(ptms)
    scores = list(dict.fromkeys(name for run in runs for name in run.scores)) or ["score"]
    yield from (line("MTD", *entry) for entry in metadata(source, runs, scores, ptms))
    plain.seek(0)
    for number, (query, hit, run) in enumerate(read_hits(plain, runs), 1):
        try:
            chemistry = chemistry_of(query, hit, searches, run.average)
        except ValueError as error:
            raise modchem.ModchemError(f"{source}: {query.get('spectrum')}: {error}") from None
        rows = list(psm_rows(number, query, hit, run, scores, chemistry))
        if number == 1:
            yield b"\n" + line("PSH", *rows[0])
        yield from (line("PSM", *row.values()) for row in rows)


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description="Convert pepXML to mzTab 1.0.")
    parser.add_argument("input", type=Path, help="a pepXML file, plain or gzipped")
    parser.add_argument("-o", "--output", type=Path, required=True)
    options = parser.parse_args(arguments)
    if options.input.resolve() == options.output.resolve():
        parser.error("the output would replace the input")
    try:
        with modchem.replacing(options.output) as out, tempfile.TemporaryFile() as plain:
            out.writelines(mztab(options.input, plain))
    except KeyboardInterrupt:
        sys.exit(130)
    except ValueError as error:  # which is what modchem's errors are; they name file and line
        sys.exit(str(error))
    except (PyteomicsError, ParseError, KeyError, AttributeError, OverflowError) as error:
        sys.exit(f"{options.input}: pyteomics cannot read this pepXML: {error}")


if __name__ == "__main__":
    main()
