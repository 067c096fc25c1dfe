"""Find DIA-NN's options in a configuration file, a script or a log."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from modchem.formats.export.job import BLOCK_HEADING
from modchem.formats.source import Source, shown
from modchem.formats.unread import bears_on_modifications

_BANNER = re.compile(r"DIA-NN \d.{0,40}\(Data-Independent Acquisition by")
_COMMAND = re.compile(r"(?i)dia-?nn[\w.-]*\"?\s+--")
_PROGRESS = re.compile(r"\s*(?:\[\d+:\d\d\]|\d+ files will be processed|ERROR)")
_DASHES = "\u2010-\u2015\u2212"  # what word processors and web pages make of a hyphen
_OPTION = re.compile(rf"(?<![^\s\"'])(--[a-z][\w-]*|[{_DASHES}]+[a-z][\w{_DASHES}-]*)")
_WARNING = re.compile(r"\s*WARNING: (?!peptidoform scoring).*(?:modification|unrecognised option)")
#: The sentences in which a log repeats its options, and the option that each stands for.
_SENTENCES = (
    (r"Cysteine carbamidomethylation enabled as a fixed modification", "unimod4", ""),
    (r"Methionine oxidation enabled as a variable modification", "unimod35", ""),
    (r"N-terminal methionine excision enabled", "met-excision", ""),
    (r"Library-free search enabled|DIA-NN will carry out FASTA digest.*", "fasta-search", ""),
    (r"Maximum number of variable modifications set to (\S+)", "var-mods", "{}"),
    (r"Modification (.+) with mass delta (\S+) at (.+) will be .* fixed", "fixed-mod", "{},{},{}"),
    (r"Modification (.+) with mass delta (\S+) at (.+) will be .* variable", "var-mod", "{},{},{}"),
    (r"Modification (.+) with mass delta (\S+) added to the list.*", "mod", "{},{}"),
)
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
    """The options of one call of DIA-NN, and phrases for what else bears on modifications."""

    options: list[DiannOption] = field(default_factory=list)
    omitted: list[str] = field(default_factory=list)
    is_log: bool = False
    started: bool = False  # the log has got past its settings

    def named(self, *names: str) -> list[DiannOption]:
        return [option for option in self.options if option.name in names]


def runs_in(source: Source) -> Iterator[DiannRun]:
    """One run, unless the text is the log of a pipeline or has exported blocks."""
    run = DiannRun()
    for number, line in enumerate(source.text().split("\n"), 1):
        is_next_call = run.started and (_BANNER.search(line) or _COMMAND.search(line))
        if is_next_call or (run.options and BLOCK_HEADING.match(line.lstrip("# "))):
            yield run
            run = DiannRun()
        _read_line(run, line.strip(), number)
    if run.is_log and not run.started:
        raise source.cut_off("DIA-NN has listed its settings")
    if not (run.is_log or run.options):
        raise source.foreign("this is not DIA-NN's: it has neither its heading nor an --option")
    yield run


def _read_line(run: DiannRun, line: str, number: int) -> None:
    if _BANNER.search(line):
        run.is_log = True
    elif _WARNING.match(line):
        if "modification" in line or bears_on_modifications(line.partition("[")[2]):
            run.omitted.append(f"what DIA-NN warns of: {shown(line.removeprefix('WARNING: '))}")
    elif run.is_log and _PROGRESS.match(line):
        run.started = True
        if "Loading spectral library" in line:
            run.options.append(DiannOption("lib", line, number, repeated=True))
    elif not run.started and not line.startswith("#"):
        if repeated := _repeated_option(line, number):
            run.options.append(repeated)
        elif _OTHER_SENTENCE.fullmatch(line):
            run.omitted.append(f"what the log means by {shown(line)}")
        else:
            _read_options(run, line, number)


def _repeated_option(line: str, number: int) -> DiannOption | None:
    if len(line) > _LONGEST_SENTENCE:
        return None
    for pattern, name, value in _SENTENCES:
        if found := re.fullmatch(pattern, line):
            return DiannOption(name, value.format(*found.groups()), number, repeated=True)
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
            run.omitted.append(
                f"{shown(name + value.rstrip())}, which DIA-NN ignores: an option starts with "
                "two plain hyphens"
            )


def _unquoted(value: str) -> str:
    """A value without what a script puts around it: quotes, a comment, a pipe or a line's join."""
    bare = re.split(r"\s(?:#|\||&|[12]?>)", value)[0]
    return re.sub(r"[\"']", "", bare).rstrip(" \t\\^`").strip()
