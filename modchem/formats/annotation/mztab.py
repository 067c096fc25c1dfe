"""Terms for mzTab's declared modifications, and for the ``modifications`` column of its rows."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Generator, Iterator
from dataclasses import replace
from typing import NamedTuple

from modchem.errors import ModchemError
from modchem.files.inputs import Progress, too_large
from modchem.files.missing import is_missing
from modchem.formats.annotation.byte_edits import ByteEdit, FileBytes
from modchem.formats.annotation.findings import Ruling
from modchem.formats.annotation.judge import Judge
from modchem.formats.annotation.places import NOT_CHECKED, on_peptide, without_residues
from modchem.formats.mztab_reader import (
    HEADERS,
    ROWS,
    Declarations,
    cell_items,
    metadata_line,
    split_modifications,
)
from modchem.formats.statements import Statement
from modchem.limits import MAX_LINE_LENGTH
from modchem.ontology import VOCABULARIES, Term, load_ontology

_CV = re.compile(r"cv\[(\d{1,9})\]-(.*)")
_CV_LABELS = {"MOD": ("MOD", "PSI-MOD"), "UNIMOD": ("UNIMOD",)}
_ACCESSION = re.compile(r"(?<![A-Z])(?:UNI)?MOD:[0-9]")


class _Line(NamedTuple):
    """`text` has one character for each byte, so that an index in it is a place in the file."""

    number: int
    start: int
    text: str

    @property
    def prefix(self) -> str:
        return self.text.lstrip(' "')[:3].upper()

    def replace(self, start: int, end: int, new: str) -> ByteEdit:
        return ByteEdit(self.start + start, self.start + end, new.encode("latin-1", "replace"))


class MzTab:
    """The annotator for mzTab 1.0: it reads `source`, and asks `judge` about each modification."""

    sources = ("MOD", "UNIMOD")

    def __init__(self, source: FileBytes, judge: Judge) -> None:
        self._source, self._judge = source, judge
        self._declarations: dict[int | None, Statement] = {}  # by line number
        self._cv_labels: dict[str, str] = {}
        self._cv_count = 0
        self._before_cv = _Line(0, 0, "")

    def survey(self, progress: Progress | None) -> list[Statement]:
        """The declarations, in the metadata before the first table."""
        declarations = Declarations()
        whole = False  # the tables are optional, but a run's location is not
        with contextlib.closing(self._lines(progress)) as lines:
            for line in lines:
                if line.prefix in HEADERS:
                    whole = True
                    break
                if (found := metadata_line(line.text)) and found.separator.isspace():
                    declarations.add(found.key, self._decoded(found.value), line.number)
                    self._note_vocabulary(line, found.key, found.value)
                    whole = (whole or "location" in found.key) and line.text.endswith(("\r", "\n"))
        if not whole:
            raise ModchemError(
                "the file ends within its metadata; it was cut off, so copy it again",
                self._source.place(),
            )
        self._declarations = {mod.line: mod for text, mod in declarations.stated() if text}
        return list(self._declarations.values())

    def _note_vocabulary(self, line: _Line, key: str, value: str) -> None:
        if cv := _CV.fullmatch(key):
            self._cv_count = max(self._cv_count, int(cv[1]))
            for source, labels in _CV_LABELS.items():
                if cv[2] == "label" and value.upper() in labels:
                    self._cv_labels[source] = value
        if not key.startswith("colunit"):  # which alone comes after the vocabularies
            self._before_cv = line

    def edits(self, progress: Progress | None) -> Iterator[ByteEdit]:
        """The bytes to change, in the order of the file."""
        header: list[str] = []
        for line in self._lines(progress):
            prefix = line.prefix
            if prefix in HEADERS:
                header = [_cell(cell).lower() for cell in self._cells(line, 2)]
            elif prefix in ROWS and "modifications" in header:
                yield from self._row(line, header)
            elif prefix in ROWS:
                self._pass_over(line, f"{prefix} row", "no header names its modifications column")
            elif line.number in self._declarations:
                yield from self._declaration(line)
            elif header and prefix == "MTD" and "mod[" in line.text.lower():
                self._pass_over(line, "MTD row", "metadata is read only before the first table")

    def vocabulary_edits(self, sources: list[str]) -> list[ByteEdit]:
        """Declare those of these vocabularies that the metadata lacks."""
        missing = [source for source in sources if source not in self._cv_labels]
        line = self._before_cv
        line_end = line.text[len(line.text.rstrip("\r\n")) :]
        added = []
        for number, source in enumerate(missing, self._cv_count + 1):
            (name, url), version = VOCABULARIES[source], load_ontology().versions[source]
            cv = {"label": source, "full_name": name, "version": version, "url": url}
            added += [f"MTD\tcv[{number}]-{key}\t{value}{line_end}" for key, value in cv.items()]
        return [line.replace(len(line.text), len(line.text), "".join(added))]

    def _pass_over(self, line: _Line, what: str, reason: str) -> None:
        self._judge.pass_over(Statement(what), line.number, reason)

    def _declaration(self, line: _Line) -> Iterator[ByteEdit]:
        ruling = self._judge.decide(self._declarations[line.number], line.number, declaration=True)
        if ruling.new_term and (found := metadata_line(line.text)):
            old = line.text[found.start : found.end]
            is_quoted = line.text[found.start - 1] == '"'  # as a spreadsheet saves the cell
            new = self._parameter(old, ruling.new_term, ruling, '""' if is_quoted else '"')
            yield line.replace(found.start, found.end, new)

    def _parameter(self, old: str, term: Term, ruling: Ruling, quote: str) -> str:
        """The old value stays. Where there is none, a name of the file's own moves there."""
        fields = split_modifications(old[1:-1])
        value = fields[-1].strip() if len(fields) > 3 else ""
        if not value and ruling.name_to_keep() and len(fields) in (3, 4):
            value = fields[2].strip()
        name = f"{quote}{term.name}{quote}" if re.search(r"[,\[\]]", term.name) else term.name
        label = self._cv_labels.get(term.source, term.source)
        return f"[{label}, {term.accession}, {name}, {value}]"

    def _row(self, line: _Line, header: list[str]) -> Iterator[ByteEdit]:
        column = header.index("modifications")
        cells = self._cells(line, column + 1)
        sequence = self._sequence(line, header, cells)
        self._note_terms_elsewhere(line, header, cells)
        text = cells[column].strip(' \r\n"')
        entries = cell_items(text)
        if not entries:
            return
        substituted = {at for one in entries if one.mod is None for at in one.positions}
        sequence = without_residues(sequence, substituted)
        start = sum(map(len, cells[:column])) + column + cells[column].index(text)
        for entry in entries:
            if entry.mod is None:
                continue
            statement = on_peptide(entry.mod, sequence, entry.positions)
            if statement.label and not statement.label.isascii():
                statement = replace(statement, label=self._decoded(statement.label))
            if line.prefix != "PRT" and entry.positions and not sequence:
                statement = statement.noting(NOT_CHECKED)
            ruling = self._judge.decide(statement, line.number)
            if term := ruling.new_term:
                first = entry.start if ruling.overruled else entry.accession_start
                yield line.replace(start + first, start + entry.end, term.accession)

    def _sequence(self, line: _Line, header: list[str], cells: list[str]) -> str:
        """Nothing unless it is bare residues: Casanovo writes ``AAM+15.995K`` there."""
        column = header.index("sequence") if "sequence" in header else len(cells)
        sequence = _cell(cells[column]) if column < len(cells) else ""
        if is_missing(sequence):
            return ""
        if sequence.isalpha():
            return sequence
        reason = "it holds more than residues, and modifications are read only from their column"
        self._pass_over(line, "sequence", reason)
        return ""

    def _note_terms_elsewhere(self, line: _Line, header: list[str], cells: list[str]) -> None:
        """An optional column may repeat the peptide with its terms, as ``M[UNIMOD:35]``."""
        if "MOD:" not in line.text.upper():
            return
        for name, cell in zip(header, cells, strict=False):
            if name.startswith("opt_") and _ACCESSION.search(cell.upper()):
                self._pass_over(line, name, "terms in optional columns are not checked or replaced")

    def _decoded(self, text: str) -> str:
        return self._source.decode(text.encode("latin-1", "replace"))

    def _cells(self, line: _Line, needed: int) -> list[str]:
        cells = line.text.split("\t")
        if len(cells) < needed:
            raise ModchemError(
                "this row has too few cells: the file is cut off, or is not separated by tabs",
                self._source.place(line.number),
            )
        return cells

    def _lines(self, progress: Progress | None) -> Generator[_Line]:
        number, start, unfinished = 1, 0, b""
        with contextlib.closing(self._source.chunks(progress)) as chunks:
            for chunk in chunks:
                *lines, unfinished = (unfinished + chunk).splitlines(keepends=True) or [b""]
                for data in lines:
                    yield _Line(number, start, data.decode("latin-1"))
                    number, start = number + 1, start + len(data)
                if len(unfinished) > MAX_LINE_LENGTH:
                    raise too_large("this line", self._source.place(number))
        yield _Line(number, start, unfinished.decode("latin-1"))


def _cell(text: str) -> str:
    text = text.strip(" \t\r\n")
    return text.strip('"').replace('""', '"') if text.endswith('"') else text
