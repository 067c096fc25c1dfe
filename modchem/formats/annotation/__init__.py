"""Write ontology terms into a result file, and leave every other byte as it is."""

from __future__ import annotations

import heapq
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import get_args

from modchem.assignment import Overrides
from modchem.chemistry import Chemistry
from modchem.chemistry.frozen import FrozenMap
from modchem.errors import ModchemError
from modchem.files.inputs import FilePath, Progress, is_pipe, place_in
from modchem.files.outputs import writing
from modchem.formats.annotation.byte_edits import FileBytes, spooled
from modchem.formats.annotation.judge import Finding, Judge, Outcome, Terms
from modchem.formats.annotation.mzid import MzIdentML
from modchem.formats.annotation.mztab import MzTab
from modchem.formats.annotation.pride_report import PrideReport
from modchem.formats.registry import detect
from modchem.formats.scanner import loaded

__all__ = ["AnnotationReport", "Finding", "annotate"]

#: Each reads the declarations (`survey`), says what to change (`edits`), and declares the
#: vocabularies that those changes used (`vocabulary_edits`).
ANNOTATORS: dict[str, type[MzIdentML | MzTab | PrideReport]] = {
    "mzid": MzIdentML,
    "mztab": MzTab,
    "pride-report": PrideReport,
}
_PASSES = 3


@dataclass(frozen=True)
class AnnotationReport:
    """`totals` counts every place by outcome; `findings` holds at most 1,000 kinds of them."""

    format: str
    findings: tuple[Finding, ...]
    totals: Mapping[Outcome, int]

    @property
    def complete(self) -> bool:
        """Whether nothing had to be left as it was."""
        return not self.totals["left"]


def annotate(
    path: FilePath,
    output: FilePath,
    *,
    terms: Terms = "psimod",
    overrides: Overrides | FilePath | None = None,
    chemistry: Chemistry | None = None,
    progress: Progress | None = None,
) -> AnnotationReport:
    """Copy an mzIdentML, mzTab or PRIDE report file to `output`, with its modifications' terms.

    `terms` is ``psimod`` (general), ``psimod-site`` or ``unimod``. What is in doubt stays as it
    was and is reported. `output` may be `path` itself, and is gzipped if it ends in ``.gz``.
    """
    name = _format_of(path, terms)
    source = FileBytes(path)
    judge = Judge(terms, ANNOTATORS[name].sources, loaded(overrides), chemistry)
    annotator = ANNOTATORS[name](source, judge)
    with writing(output) as stream, tempfile.TemporaryFile(dir=Path(output).parent) as spool:
        judge.declarations = annotator.survey(_pass(progress, 0))
        # The vocabularies come first in the file, but are known only after all other edits.
        edits = spooled(annotator.edits(_pass(progress, 1)), spool)
        declared = annotator.vocabulary_edits(sorted(judge.sources_used))
        source.write(heapq.merge(declared, edits), stream, _pass(progress, 2))
    return AnnotationReport(name, judge.findings(), FrozenMap(judge.totals))


def _format_of(path: FilePath, terms: str) -> str:
    if terms not in get_args(Terms):
        raise ModchemError(f"terms is one of {', '.join(get_args(Terms))}, not {terms!r}")
    if is_pipe(path):
        raise ModchemError("annotate reads its input more than once; give a file, not a pipe")
    name = detect(path).name
    if name not in ANNOTATORS:
        raise ModchemError(
            f"this is a {name} file, and terms can be written only into mzIdentML, mzTab and "
            "PRIDE report files; `modchem scan` lists its terms",
            place_in(path),
        )
    if terms == "unimod" and "UNIMOD" not in ANNOTATORS[name].sources:
        raise ModchemError(
            "a PRIDE report takes PSI-MOD terms only; choose psimod or psimod-site", place_in(path)
        )
    return name


def _pass(progress: Progress | None, number: int) -> Progress | None:
    if progress is None:
        return None
    return lambda done, total: progress(number * total + done, _PASSES * total)
