"""``modchem scan``."""

from __future__ import annotations

import functools
import os
import signal
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import click

from modchem.cli.assign import overrides_option
from modchem.cli.output import Record, print_error, print_problem, print_records, progress_bar
from modchem.cli.shared import config_option, format_option
from modchem.errors import ModchemError
from modchem.files.inputs import is_pipe, place_in
from modchem.formats.registry import FORMATS
from modchem.formats.source import UnknownFormatError
from smconfig.folder import is_folder

if TYPE_CHECKING:
    from modchem.assignment import Overrides
    from modchem.chemistry import Chemistry
    from modchem.files.inputs import Progress
    from modchem.search.stated import Ptm

_KEYS = (  # noqa: SIM905
    "file line label mass sites fixed origin symbol accession "
    "status name psimod unimod formula mono_mass reason"
).split()
_TABLE_KEYS = ("label", "mass", "sites", "kind", "assignment")
_MOST_PROCESSES = 61  # Windows allows no more


class _Listing(NamedTuple):
    records: list[Record]
    notes: tuple[str, ...]


_Outcome = _Listing | ModchemError


@click.command(epilog=f"Formats: {', '.join(sorted(FORMATS))}.")
@click.argument("paths", metavar="FILE...", nargs=-1, required=True)
@click.option(
    "--as",
    "format_name",
    metavar="FORMAT",
    type=click.Choice(sorted(FORMATS), case_sensitive=False),
    help="Read every file as this format, instead of recognising it by content.",
)
@click.option(
    "--jobs", "-j", type=click.IntRange(min=1), default=1, help="Processes to read files with."
)
@format_option()
@overrides_option
@config_option
def command(
    paths: Sequence[str],
    format_name: str | None,
    jobs: int,
    output_format: str,
    overrides: Overrides | None,
    chemistry: Chemistry,
) -> None:
    """List the modifications in search engines' files, with their terms.

    A FILE may be gzipped, a folder, or - for standard input. A file that cannot be read is
    reported, the rest go on, and the exit status is 1. Settings that bear on modifications
    but are not in the list are named in notes.
    """
    files = [file for path in paths for file in _files_in(path)]
    records: list[Record] = []
    read = failed = 0
    scan = functools.partial(_scan, format_name, chemistry, overrides)
    for file, outcome in zip(files, _outcomes(files, scan, jobs), strict=True):
        if isinstance(outcome, UnknownFormatError) and file not in paths:
            print_problem(place_in(file), "note", "skipped: not a format that modchem reads")
        elif isinstance(outcome, ModchemError):
            print_error(outcome)
            failed += 1
        else:
            read += 1
            records += outcome.records
            if output_format == "table":
                _print_table(file, outcome, heading=files != [paths[0]], first=read == 1)
            for note in outcome.notes:
                print_problem(place_in(file), "note", note)
    if not read and not failed:
        raise ModchemError("there is no file here that modchem reads", place_in(paths[0]))
    if read and output_format != "table":
        print_records(records, output_format, _KEYS)
    click.get_current_context().exit(1 if failed else 0)


def _files_in(path: str) -> list[str]:
    folder = Path(path)
    if path == "-" or not is_folder(folder):
        is_pattern = any(wildcard in folder.name for wildcard in "*?")  # cmd.exe leaves them
        return (sorted(map(str, folder.parent.glob(folder.name))) if is_pattern else []) or [path]
    # A folder that cannot be listed is passed on like a file, so that reading it reports why.
    unlisted: list[OSError] = []
    found: list[str] = []
    for parent, folders, files in os.walk(folder, onerror=unlisted.append):
        folders[:] = [name for name in folders if not name.startswith(".")]
        paths = (Path(parent, name) for name in files if not name.startswith("."))
        found += [str(file) for file in paths if not is_pipe(file)]
    return sorted([*found, *(error.filename for error in unlisted)])


def _outcomes(files: Sequence[str], read: Callable[..., _Outcome], jobs: int) -> Iterator[_Outcome]:
    if jobs == 1 or len(files) < 2 or "-" in files:
        for file in files:
            with progress_bar(file) as progress:
                outcome = read(file, progress=progress)
            yield outcome
        return
    import multiprocessing

    # Only this process answers Ctrl-C; leaving the pool ends the others.
    processes = min(jobs, len(files), _MOST_PROCESSES)
    quiet = (signal.SIGINT, signal.SIG_IGN)
    handler = signal.signal(*quiet)  # inherited, so that they are quiet while starting too
    try:
        pool = multiprocessing.get_context("spawn").Pool(processes, signal.signal, quiet)
    finally:
        signal.signal(signal.SIGINT, handler)
    outcomes: list[_Outcome] = []
    with (
        pool,
        progress_bar(f"{len(files)} files") as progress,
    ):
        for outcome in pool.imap(read, files):
            outcomes.append(outcome)
            if progress:
                progress(len(outcomes), len(files))
    yield from outcomes


def _scan(
    format_name: str | None,
    chemistry: Chemistry,
    overrides: Overrides | None,
    file: str,
    progress: Progress | None = None,
) -> _Outcome:
    from modchem.formats.scanner import scan

    try:
        found = scan(
            file, format=format_name, chemistry=chemistry, overrides=overrides, progress=progress
        )
    except ModchemError as error:
        return error
    return _Listing([_record(ptm) for ptm in found], found.notes)


def _record(ptm: Ptm) -> Record:
    stated = {
        "file": ptm.place and ptm.place.file,
        "line": ptm.place and ptm.place.line,
        "label": ptm.label,
        "mass": ptm.mass,
        "sites": [str(site) for site in ptm.sites],
        "fixed": ptm.fixed,
        "origin": ptm.origin.value,
        "symbol": ptm.symbol,
        "accession": ptm.accession,
    }
    return {**stated, **{k: v for k, v in ptm.assignment.as_dict().items() if k not in stated}}


def _print_table(file: str, listing: _Listing, *, heading: bool, first: bool) -> None:
    records = listing.records
    if heading:
        click.echo(f"{'' if first else chr(10)}{file}")
    if not records:
        click.echo("Nothing to list; see the note." if listing.notes else "No modifications.")
        return
    rows = [{**record, "kind": _kind(record), "assignment": _verdict(record)} for record in records]
    labelled = any(record["label"] for record in records)
    print_records(rows, "table", _TABLE_KEYS if labelled else _TABLE_KEYS[1:])


def _kind(record: Record) -> str:
    kind = record["fixed"] is not None and ("fixed" if record["fixed"] else "variable")
    origin = None if record["origin"] == "declared" else record["origin"]
    return ", ".join(str(word) for word in (kind, origin) if word)


def _verdict(record: Record) -> str:
    if record["status"] != "assigned":
        return f"{record['status']}: {record['reason']}"
    return " ".join(str(record[key]) for key in ("name", "unimod", "psimod") if record[key])
