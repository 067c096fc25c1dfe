"""Terms for mzTab's declared modifications, and for the ``CHEMMOD`` entries of its rows."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Generator, Iterator
from typing import NamedTuple

from modchem.chemistry import Formula
from modchem.errors import ModchemError
from modchem.files.delimited import number_text
from modchem.files.inputs import Progress, too_large
from modchem.files.missing import is_missing
from modchem.formats.annotation.byte_edits import Edit, FileBytes
from modchem.formats.annotation.claims import (
    UNKNOWN_MODIFICATION,
    Claim,
    mass_text,
    own_name,
    stated_terms,
)
from modchem.formats.annotation.judge import Judge
from modchem.formats.engines.mztab import (
    declared_sites,
    parse_modification,
    parse_parameter,
    split_modifications,
)
from modchem.limits import MAX_LINE_LENGTH
from modchem.ontology import VOCABULARIES, Term, load_ontology

_CHEMMOD = "CHEMMOD:"
_NONE_SEARCHED = ("MS:1002453", "MS:1002454")
_METADATA = re.compile(r'[ "]*MTD["\s]+([^"\s]+)["\s]*(.*)', re.I | re.S)
_MODIFICATION = re.compile(r"(?:fixed|variable|var|assay\[\d+\]-quantification)_mod\[\d+\]")
_CV = re.compile(r"cv\[(\d{1,9})\]-(.*)")
_CV_LABELS = {"MOD": ("MOD", "PSI-MOD"), "UNIMOD": ("UNIMOD",)}
_HEADERS = ("PRH", "PEH", "PSH", "SMH")
_ROWS = ("PRT", "PEP", "PSM")  # no small molecule is a protein modification


class _Line(NamedTuple):
    """`text` has one character for each byte, so that an index in it is a place in the file."""

    number: int
    start: int
    text: str

    @property
    def prefix(self) -> str:
        return self.text.lstrip(' "')[:3].upper()

    def replace(self, start: int, end: int, new: str) -> Edit:
        return Edit(self.start + start, self.start + end, new.encode("latin-1", "replace"))


class MzTab:
    sources = ("MOD", "UNIMOD")

    def __init__(self, source: FileBytes, judge: Judge) -> None:
        self._source, self._judge = source, judge
        self._declarations: list[tuple[_Line, Claim]] = []
        self._cv_labels: dict[str, str] = {}
        self._cv_count = 0
        self._before_cv = _Line(0, 0, "")

    def survey(self, progress: Progress | None) -> list[Claim]:
        metadata: dict[str, tuple[_Line, str]] = {}
        whole = False  # the tables are optional, but a run's location is not
        with contextlib.closing(self._lines(progress)) as lines:
            for line in lines:
                if line.prefix in _HEADERS:
                    whole = True
                    break
                if found := _METADATA.fullmatch(line.text):
                    self._note(metadata, line, found[1].lower(), _cell(found[2]))
                    whole = (whole or "location" in found[1]) and line.text.endswith(("\r", "\n"))
        if not whole:
            raise ModchemError(
                "the file ends within its metadata; it was cut off, so copy it again",
                self._source.place(),
            )
        for key in filter(_MODIFICATION.fullmatch, metadata):
            line, value = metadata[key]
            site, position = (
                metadata.get(f"{key}-{p}", (line, ""))[1] for p in ("site", "position")
            )
            if claim := self._declaration(line, value, site, position):
                self._declarations.append((line, claim))
        return [claim for _, claim in self._declarations]

    def _note(
        self, metadata: dict[str, tuple[_Line, str]], line: _Line, key: str, value: str
    ) -> None:
        if _MODIFICATION.match(key):
            metadata.setdefault(key, (line, self._source.decode(value.encode("latin-1"))))
        if cv := _CV.fullmatch(key):
            self._cv_count = max(self._cv_count, int(cv[1]))
            for source, labels in _CV_LABELS.items():
                if cv[2] == "label" and value.upper() in labels:
                    self._cv_labels[source] = value
        if not key.startswith("colunit"):  # which alone comes after the vocabularies
            self._before_cv = line

    def _declaration(self, line: _Line, value: str, site: str, position: str) -> Claim | None:
        if is_missing(value):
            return None
        try:
            _, accession, name, note = parse_parameter(value)
            sites = declared_sites(site, position)
        except ModchemError as error:
            raise ModchemError(error.message, self._source.place(line.number)) from None
        if accession.upper() in _NONE_SEARCHED:
            return None
        if accession.upper() == UNKNOWN_MODIFICATION and not own_name(name):
            name = _CHEMMOD + note if number_text(note) else note  # its value is a mass or a name
        return _claim(accession, name)._replace(sites=sites)

    def edits(self, progress: Progress | None) -> Iterator[Edit]:
        for line, claim in self._declarations:
            if term := self._new_term(claim, line, declaration=True):
                yield self._parameter(line, term)
        header: list[str] = []
        for line in self._lines(progress):
            if line.prefix in _HEADERS:
                header = [_cell(cell).lower() for cell in self._cells(line, 2)]
            elif line.prefix in _ROWS and "modifications" in header:
                yield from self._row(line, header)

    def vocabulary_edits(self, sources: list[str]) -> list[Edit]:
        missing = [source for source in sources if source not in self._cv_labels]
        line = self._before_cv
        line_end = line.text[len(line.text.rstrip("\r\n")) :]
        added = [
            f"MTD\tcv[{number}]-{key}\t{value}{line_end}"
            for number, source in enumerate(missing, self._cv_count + 1)
            for key, value in {
                "label": source,
                "full_name": VOCABULARIES[source][0],
                "version": load_ontology().versions[source],
                "url": VOCABULARIES[source][1],
            }.items()
        ]
        return [line.replace(len(line.text), len(line.text), "".join(added))]

    def _new_term(self, claim: Claim, line: _Line, *, declaration: bool = False) -> Term | None:
        verdict = self._judge.decide(
            claim, self._source.place(line.number), declaration=declaration
        )
        return verdict.term if verdict.outcome == "written" else None

    def _parameter(self, line: _Line, term: Term) -> Edit:
        key_end = line.text.index("]", line.text.lower().index("_mod["))
        start, end = line.text.index("[", key_end), line.text.rindex("]") + 1
        quote = '""' if line.text[start - 1] == '"' else '"'  # in a cell that a spreadsheet quoted
        name = f"{quote}{term.name}{quote}" if re.search(r"[,\[\]]", term.name) else term.name
        fields = split_modifications(line.text[start + 1 : end - 1])
        value = fields[-1].strip() if len(fields) > 3 else ""
        label = self._cv_labels.get(term.source, term.source)
        return line.replace(start, end, f"[{label}, {term.accession}, {name}, {value}]")

    def _row(self, line: _Line, header: list[str]) -> Iterator[Edit]:
        column = header.index("modifications")
        cells = self._cells(line, column + 1)
        if "MOD:" not in cells[column].upper():
            return
        sequence = _cell(dict(zip(header, cells, strict=False)).get("sequence", ""))
        text = _cell(cells[column])
        start = sum(map(len, cells[:column])) + column
        for item in split_modifications(text):
            positions, identifier = parse_modification(item) or ("", "")
            start = line.text.find(identifier, start)
            if "MOD:" in identifier.upper() and start >= 0:
                claim = _placed(_claim(identifier, ""), sequence, positions)
                if term := self._new_term(claim, line):
                    yield line.replace(start, start + len(identifier), term.accession)
            start += len(identifier)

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


def _claim(accession: str, name: str) -> Claim:
    """``CHEMMOD:`` and a mass or formula turns up in the place of the accession or the name."""
    shift = next((t[len(_CHEMMOD) :] for t in (accession, name) if _is_chemmod(t)), "")
    label = "" if _is_chemmod(name) else own_name(name)
    if stated := stated_terms([(accession, label)]):
        return Claim(mass=mass_text(shift), stated=stated)
    return Claim(label, mass_text(shift)) if number_text(shift) else Claim(_formula(shift) or label)


def _formula(shift: str) -> str:
    """A label for ``+NH4-H``; whatever is no formula stays as it is."""
    parts = re.findall(r"([+-]?)([^+-]+)", shift)
    try:
        total = sum((Formula(text) * int(f"{sign}1") for sign, text in parts), Formula())
    except ModchemError:
        return shift
    return f"Formula:{total.spell('proforma')}" if total else shift


def _is_chemmod(text: str) -> bool:
    return text.upper().startswith(_CHEMMOD)


def _placed(claim: Claim, sequence: str, positions: str) -> Claim:
    """``3|4`` is one or the other. A protein's row has positions but no sequence."""
    places = [claim.at(sequence, int(at[:9])) for at in positions.split("|") if at.isdecimal()]
    if len(places) == 1:
        return places[0]
    return claim._replace(sites=tuple(dict.fromkeys(s for place in places for s in place.sites)))
