"""Write ontology terms into a result file, and leave every other byte as it is."""

from __future__ import annotations

import heapq
import tempfile
from collections.abc import Iterator

from modchem.assignment import Overrides
from modchem.chemistry import Chemistry
from modchem.errors import ModchemError
from modchem.files.inputs import FilePath, Progress, is_pipe, place_in
from modchem.files.outputs import refuse_overwriting, scratch_folder, writing
from modchem.formats.annotation.byte_edits import FileBytes, spooled
from modchem.formats.annotation.findings import AnnotationReport, Finding
from modchem.formats.annotation.judge import Judge
from modchem.formats.annotation.mzid import MzIdentML
from modchem.formats.annotation.mztab import MzTab
from modchem.formats.annotation.pride_report import PrideReport
from modchem.formats.annotation.term_choice import TermChoice
from modchem.formats.model import Terms, check_terms
from modchem.formats.registry import detect
from modchem.formats.scanner import loaded
from modchem.ontology import load_ontology

__all__ = ["AnnotationReport", "Finding", "annotate"]

#: Each reads the declarations (`survey`), says what to change (`edits`), and declares the
#: vocabularies that those changes used (`vocabulary_edits`).
ANNOTATORS: dict[str, type[MzIdentML | MzTab | PrideReport]] = {
    "mzid": MzIdentML,
    "mztab": MzTab,
    "pride-report": PrideReport,
}
_PASSES = 3


def annotate(
    path: FilePath,
    output: FilePath,
    *,
    terms: Terms = "psimod",
    overrides: Overrides | FilePath | None = None,
    chemistry: Chemistry | None = None,
    progress: Progress | None = None,
    replace: bool = False,
) -> AnnotationReport:
    """Copy an mzIdentML, mzTab or PRIDE report file, with ontology terms for its modifications.

    Terms that the file has are checked. What is in doubt or unreadable stays as it was, and is
    reported. No other byte changes, and the output appears whole or not at all.

    Args:
        path: The file to read, which may be gzipped.
        output: The file to write, gzipped if it ends in ``.gz``. It may be `path` itself, but no
            other input.
        terms: ``psimod`` for PSI-MOD's general terms, ``psimod-site`` for those of each site, or
            ``unimod``.
        overrides: Pins from labels to terms, or the path of a table of them.
        chemistry: A laboratory's configuration, whose names are then known too.
        progress: Called with the work done so far and the work in all.
        replace: Also turn the terms that the file has into `terms`. One that has no exact
            equivalent is kept, with a warning.

    Returns:
        What became of each modification.

    Raises:
        ModchemError: If the file is damaged, cut off or of another format, or if `output` is the
            overrides table, a configuration file or the ontology index.
        smconfig.SmconfigError: If `output` cannot be written.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "search.mztab")
    ...     _ = file.write_text(
    ...         "MTD\\tmzTab-version\\t1.0.0\\n"
    ...         "PSH\\tsequence\\tmodifications\\n"
    ...         "PSM\\tACMK\\t3-UNIMOD:35\\n"
    ...     )
    ...     annotate(file, file, replace=True).findings
    (<Finding Oxidation on M: 1 replaced MOD:00425>,)
    """
    name = _format_of(path, terms)
    refuse_overwriting(output, _other_inputs(overrides, chemistry))
    source = FileBytes(path)
    choice = TermChoice(terms, ANNOTATORS[name].sources, replace, chemistry)
    judge = Judge(path, choice, loaded(overrides), alternatives=name == "mzid")
    annotator = ANNOTATORS[name](source, judge)
    with writing(output) as stream, tempfile.TemporaryFile(dir=scratch_folder(output)) as spool:
        judge.declarations = [one for one in annotator.survey(_pass(progress, 0)) if not one.error]
        # The vocabularies come first in the file, but are known only after all other edits.
        edits = spooled(annotator.edits(_pass(progress, 1)), spool)
        declared = annotator.vocabulary_edits(sorted(judge.ledger.sources_written))
        source.write(heapq.merge(declared, edits), stream, _pass(progress, 2))
    return judge.ledger.report(name)


def _other_inputs(
    overrides: Overrides | FilePath | None, chemistry: Chemistry | None
) -> Iterator[FilePath | None]:
    """The files behind the arguments, even those that were read before this call."""
    yield load_ontology().path
    if isinstance(overrides, Overrides):
        yield from overrides.files
    else:
        yield overrides
    if isinstance(chemistry, Chemistry):
        tables = (
            *(chemistry.elements, chemistry.amino_acids),
            *(chemistry.modifications, chemistry.homology),
        )
        yield from {one.place.file for table in tables for one in table.values() if one.place}


def _format_of(path: FilePath, terms: Terms) -> str:
    check_terms(terms)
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
