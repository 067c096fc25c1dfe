"""Terms for mzIdentML's search modifications and peptide modifications."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator

from modchem.errors import ModchemError
from modchem.files.inputs import Progress
from modchem.files.missing import is_missing
from modchem.formats.annotation.byte_edits import ByteEdit, FileBytes
from modchem.formats.annotation.findings import Ruling
from modchem.formats.annotation.judge import Judge
from modchem.formats.annotation.nodes import Node, read_nodes
from modchem.formats.annotation.places import (
    NOT_CHECKED,
    on_peptide,
    somewhere_on,
    without_residues,
)
from modchem.formats.engines.mzid import (
    CROSS_LINK,
    CV_IDS,
    CvParam,
    declaration,
    modification,
    sequence_of,
)
from modchem.formats.statements import Statement
from modchem.ontology import VOCABULARIES, Term, canonical_accession, load_ontology


class MzIdentML:
    """The annotator for mzIdentML: it reads `source`, and asks `judge` about each modification."""

    sources = ("MOD", "UNIMOD")

    def __init__(self, source: FileBytes, judge: Judge) -> None:
        self._source, self._judge = source, judge
        self._cv_list: Node | None = None

    def survey(self, progress: Progress | None) -> list[Statement]:
        """The declarations, which come after the peptides that need them."""
        names = ("cvList", "SearchModification", "Inputs")
        declarations = []
        with contextlib.closing(read_nodes(self._source, names, progress)) as nodes:
            for node in nodes:
                if node.name == "cvList":
                    self._cv_list = node
                elif node.name == "SearchModification":
                    declarations.append(declaration(node))
                else:
                    break
        return declarations

    def edits(self, progress: Progress | None) -> Iterator[ByteEdit]:
        """The bytes to change, in the order of the file."""
        for node in read_nodes(self._source, ("Peptide", "SearchModification"), progress):
            if node.name == "SearchModification":
                inner = next(iter(node.all("ModParam")), node)  # where version 1.0 has the term
                yield from self._annotate(inner, declaration(node), None)
            elif modifications := node.all("Modification"):
                substituted = {one.get("location") for one in node.all("SubstitutionModification")}
                sequence = without_residues(sequence_of(node), substituted)
                for one in modifications:
                    yield from self._annotate(one, _occurrence(one, sequence), node)

    def vocabulary_edits(self, sources: list[str]) -> list[ByteEdit]:
        """Declare those of these vocabularies that the ``cvList`` lacks."""
        missing = [source for source in sources if not self._declared_id(source)]
        if not missing:
            return []
        if self._cv_list is None:
            raise ModchemError(
                "the file has no <cvList> to declare the vocabulary in", self._source.place()
            )
        markups = []
        for source in missing:
            (name, uri), version = VOCABULARIES[source], load_ontology().versions[source]
            cv = {"id": CV_IDS[source][0], "fullName": name, "version": version, "uri": uri}
            markups.append(self._cv_list.new("cv", None, **cv))
        return [self._cv_list.append(markups)]

    def _declared_id(self, source: str) -> str | None:
        ids = [cv.get("id") for cv in self._cv_list.children] if self._cv_list else []
        return next((one for one in ids if one.upper() in CV_IDS[source]), None)

    def _annotate(self, node: Node, statement: Statement, peptide: Node | None) -> list[ByteEdit]:
        parameters = node.all("cvParam")
        if statement.restriction == CROSS_LINK:
            self._judge.pass_over(statement, node.line, CROSS_LINK)
            return []
        ruling = self._judge.decide(statement, node.line, declaration=peptide is None)
        if ruling.new_term is None:
            return []
        if ruling.swaps:
            return self._swapped(parameters, ruling)
        attributes = self._attributes(ruling.new_term)
        for parameter in parameters:
            if CvParam.of(parameter).is_placeholder:
                attributes |= _as_value(statement.label, parameter)
                return [parameter.set_attributes(attributes)]
        markup = node.new("cvParam", None, **attributes)
        if parameters:  # readers take the first for the modification itself
            return [parameters[0].put_before(markup)]
        return [node.append([markup], peptide)]

    def _swapped(self, parameters: list[Node], ruling: Ruling) -> list[ByteEdit]:
        """Each term takes the old one's place. Two that become the same are written once."""
        swaps, edits, written = dict(ruling.swaps), [], set()
        for parameter in parameters:
            term = swaps.get(canonical_accession(parameter.get("accession")) or "")
            if term in written:
                edits.append(parameter.remove())
            elif term:
                kept = _as_value(ruling.name_to_keep(), parameter) if len(swaps) == 1 else {}
                edits.append(parameter.set_attributes(self._attributes(term) | kept))
                written.add(term)
        return edits

    def _attributes(self, term: Term) -> dict[str, str]:
        cv_id = self._declared_id(term.source) or CV_IDS[term.source][0]
        return {"cvRef": cv_id, "accession": term.accession, "name": term.name}


def _occurrence(node: Node, sequence: str) -> Statement:
    statement, location = modification(node), node.get("location")
    if is_missing(location):  # which the format allows, for a place that is not known
        return somewhere_on(statement, sequence)
    if not sequence.isalpha():
        return statement.noting(NOT_CHECKED)
    return on_peptide(statement, sequence, [location])


def _as_value(name: str | None, parameter: Node) -> dict[str, str]:
    """The file's own name for a modification stays as the value, if there is none."""
    return {"value": name} if name and not parameter.get("value") else {}
