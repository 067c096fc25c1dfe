"""Find DIA-NN's options in a configuration file, a script or a log."""

from __future__ import annotations

import bisect
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from modchem.errors import Problem
from modchem.files.rows import read_rows
from modchem.formats.export.job import BLOCK_HEADING
from modchem.formats.model import omitted
from modchem.formats.source import Source, shown
from modchem.formats.unread import bears_on_modifications

_BANNER = re.compile(r"DIA-NN \d.{0,40}\(Data.Independent Acquisition by")
#: The program's name before its options, or before a script's sign that the line goes on.
_PROGRAM = re.compile(r"(?i)(--[\w-]+\s+)?[^\s]*dia-?nn[\w.%-]*[}\"']*\s+(?:--|[\\^`]$)")
_REMARK = re.compile(r"(?i)#|::|@?rem\b")  # in shell scripts and batch files
_PROGRESS = re.compile(r"\s*(?:\[\d+:\d\d\]|\d+ files will be processed|ERROR)")
_DASHES = "\u2010-\u2015\u2212"  # what word processors and web pages make of a hyphen
_OPTION = re.compile(rf"(?<![^\s\"'])(--[a-z][\w-]*|[{_DASHES}]+[a-z][\w{_DASHES}-]*)")
_WARNING = re.compile(
    r"(?:WARNING|ERROR): (?!peptidoform scoring).*(?:modification|unrecognised option)"
)
_UNDECLARED = re.compile(r"ERROR: .*unknown modifications found in the library.*: (.+)")
_SENTENCES = read_rows(Path(__file__).with_name("diann_sentences.tsv"))
_LONGEST_SENTENCE = 300  # characters
_REGISTERED = re.compile(r"Registered (\S+) channel (\S+) with following masses:(.*)")
_OTHER_SENTENCE = re.compile(r"Modification .*|.* as a (?:fixed|variable) modification")


class DiannOption(NamedTuple):
    """An option without its dashes. If `repeated`, it is a log's sentence, with rounded masses."""

    name: str
    value: str
    line: int
    repeated: bool = False


@dataclass
class DiannRun:
    """The options of one call of DIA-NN, and what else bears on modifications."""

    options: list[DiannOption] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    calls: list[int] = field(default_factory=list)  # the lines that start the program
    is_log: bool = False
    started: bool = False  # the log has got past its settings

    @property
    def names_modifications(self) -> bool:
        return any(bears_on_modifications(option.name) for option in self.options)

    def named(self, *names: str) -> list[DiannOption]:
        return [option for option in self.options if option.name in names]


def runs_in(source: Source) -> Iterator[DiannRun]:
    """One run, unless the text is a pipeline's log or script, or has exported blocks."""
    run = DiannRun()
    for number, line in enumerate(map(str.strip, source.text().split("\n")), 1):
        is_call = _is_call(line)
        is_next_log = run.started and (is_call or _BANNER.search(line))
        if is_next_log or (run.options and BLOCK_HEADING.match(line.lstrip("# "))):
            yield from _by_call(run)
            run = DiannRun()
        if is_call:
            run.calls.append(number)
        _read_line(run, line, number)
    if run.is_log and not run.started:
        raise source.cut_off("DIA-NN has listed its settings")
    if not (run.is_log or run.options):
        raise source.foreign("this is not DIA-NN's: it has neither its heading nor an --option")
    yield from _by_call(run)


def _is_call(line: str) -> bool:
    """A folder's name may end like the program's, as in ``--temp /data/diann --threads 4``."""
    found = _PROGRAM.search(line[:_LONGEST_SENTENCE])
    return bool(found and not found[1] and not _REMARK.match(line))


def _by_call(run: DiannRun) -> list[DiannRun]:
    """A run for each call of a script that names modifications, if there are several.

    Options above the first call are in a variable, which any call may use.
    """
    if run.is_log or len(run.calls) < 2:
        return [run]
    calls = [DiannRun(problems=run.problems) for _ in run.calls]
    shared = [option for option in run.options if option.line < run.calls[0]]
    for option in run.options[len(shared) :]:
        calls[bisect.bisect(run.calls, option.line) - 1].options.append(option)
    calls = [call for call in calls if call.names_modifications]
    if len(calls) < 2:  # the others only convert files, or use the library that this one made
        return [run]
    return [DiannRun([*shared, *call.options], call.problems) for call in calls]


def _read_line(run: DiannRun, line: str, number: int) -> None:
    if _BANNER.search(line):
        run.is_log = True
    elif undeclared := _UNDECLARED.match(line):
        run.problems.append(omitted(f"the spectral library's undeclared {shown(undeclared[1])}"))
    elif _WARNING.match(line):
        run.started = run.started or (run.is_log and line.startswith("ERROR"))
        if "modification" in line or bears_on_modifications(line.partition("[")[2]):
            run.problems.append(omitted(f"what DIA-NN warns of: {shown(line.partition(': ')[2])}"))
    elif run.is_log and _PROGRESS.match(line):
        run.started = True
        if "Loading spectral library" in line:
            run.options.append(DiannOption("lib", line, number, repeated=True))
    elif not run.started and not _REMARK.match(line):
        if repeated := _repeated_option(line, number):
            run.options.append(repeated)
        elif _OTHER_SENTENCE.fullmatch(line):
            run.problems.append(omitted(f"what the log means by {shown(line)}"))
        else:
            _read_options(run, line, number)


def _repeated_option(line: str, number: int) -> DiannOption | None:
    if len(line) > _LONGEST_SENTENCE:
        return None
    for row in _SENTENCES:
        if found := re.fullmatch(row["sentence"], line):
            return DiannOption(row["option"], ",".join(found.groups()), number, repeated=True)
    if found := _REGISTERED.fullmatch(line):
        pairs = re.findall(r"(\S+)\[([^\]]*)\]", found[3])
        sites, masses = "".join(s for s, _ in pairs), ":".join(m for _, m in pairs)
        name = "decoy-channel" if found[2] == "decoy" else "channels"
        return DiannOption(name, f"{found[1]},{found[2]},{sites},{masses}", number, repeated=True)
    return None


def _read_options(run: DiannRun, line: str, number: int) -> None:
    before, *pieces = _OPTION.split(line)
    last = run.options[-1] if run.options else None
    if last and last.name == "channels" and last.value.endswith(";") and "," in before:
        run.options[-1] = last._replace(value=last.value + _unquoted(before))
    for name, value in zip(pieces[::2], pieces[1::2], strict=True):
        if name.startswith("--"):
            run.options.append(DiannOption(name[2:], _unquoted(value), number))
        elif bears_on_modifications(name):
            run.problems.append(
                omitted(
                    f"{shown(name + value.rstrip())}, which DIA-NN ignores: an option starts with "
                    "two plain hyphens"
                )
            )


def _unquoted(value: str) -> str:
    """A value without what a script puts around it: quotes, a comment, a pipe or a line's join."""
    bare = re.split(r"\s(?:#|\||&|[12]?>)", value)[0]
    return re.sub(r"[\"']", "", bare).rstrip(" \t\\^`").strip()
