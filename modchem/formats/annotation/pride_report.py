"""PSI-MOD terms for the PTMs of a PRIDE Converter 2 report file, listed and on peptides."""

from __future__ import annotations

from collections.abc import Iterator

from modchem.errors import warning
from modchem.files.inputs import Progress
from modchem.formats.annotation.byte_edits import ByteEdit, FileBytes
from modchem.formats.annotation.judge import Judge
from modchem.formats.annotation.nodes import Node, read_nodes
from modchem.formats.annotation.places import on_peptide
from modchem.formats.engines.pride import accession_of, modification
from modchem.formats.statements import Statement, child_text
from modchem.ontology import VOCABULARIES, Term, canonical_accession, load_ontology

_LABEL = "MOD"  # PSI-MOD's name in a report, unless the file has given it another
_CV_LABELS = (_LABEL, "PSI-MOD")
# A PTM's children, in the schema's order.
_ORDER = (
    *("SearchEnginePTMLabel", "ModAccession", "ModName", "ModDatabase", "ModDatabaseVersion"),
    *("FixedModification", "ModMonoDelta", "ModAvgDelta", "Residues", "additional"),
)


class PrideReport:
    """The annotator for PRIDE reports: it reads `source`, and asks `judge` about each PTM."""

    sources = ("MOD",)

    def __init__(self, source: FileBytes, judge: Judge) -> None:
        self._source, self._judge = source, judge
        self._description: Node | None = None
        self._cv_label: str | None = None

    def survey(self, progress: Progress | None) -> list[Statement]:
        """The list of PTMs, which comes after the peptides that need it."""
        declarations: list[Statement] = []
        for node in read_nodes(self._source, ("MzDataDescription", "PTMs"), progress):
            if node.name == "PTMs":
                declarations += map(modification, node.all("PTM"))
            else:
                labels = (lookup.get("cvLabel") for lookup in node.all("cvLookup"))
                self._cv_label = next((one for one in labels if one.upper() in _CV_LABELS), None)
                self._description = node
        return declarations

    def edits(self, progress: Progress | None) -> Iterator[ByteEdit]:
        """The bytes to change, in the order of the file."""
        for owner in read_nodes(self._source, ("Peptide", "PTMs"), progress):
            is_list = owner.name == "PTMs"
            for ptm in owner.all("PTM"):
                statement = modification(ptm) if is_list else _occurrence(ptm, owner)
                ruling = self._judge.decide(statement, ptm.line, declaration=is_list)
                if ruling.term and ruling.outcome != "unchecked":
                    yield from self._completed(ptm, ruling.term, bool(ruling.swaps))

    def vocabulary_edits(self, sources: list[str]) -> list[ByteEdit]:
        """Declare PSI-MOD, if a term from it was written and no ``cvLookup`` names it."""
        if self._cv_label or not sources or self._description is None:
            return []
        name, address = VOCABULARIES["MOD"]
        version = load_ontology().versions["MOD"]
        markup = self._description.new(
            "cvLookup", cvLabel=_LABEL, fullName=name, version=version, address=address
        )
        return [_first_of_kind(self._description, "cvLookup", markup, None)]

    def _completed(self, ptm: Node, term: Term, replaces: bool) -> list[ByteEdit]:
        """A new accession brings its name and database. Beside an old one, only gaps are filled."""
        if term.source != "MOD":
            return []
        values = {
            "ModAccession": term.accession,
            "ModName": term.name,
            "ModDatabase": _LABEL,
            "ModDatabaseVersion": load_ontology().versions["MOD"],
        }
        new = replaces or not accession_of(ptm)
        same = canonical_accession(accession_of(ptm)) == term.accession
        names = [name for name in values if new or (same and not child_text(ptm, name))]
        edits = [_field(ptm, name, values[name]) for name in names]
        edits += self._parameter(ptm, term, replaces)
        return sorted(edits, key=lambda edit: (edit.start, edit.end))  # ties keep their order

    def _parameter(self, ptm: Node, term: Term, replaces: bool) -> list[ByteEdit]:
        parameters = [one for holder in ptm.all("additional") for one in holder.all("cvParam")]
        terms = [(p, canonical_accession(p.get("accession"))) for p in parameters]
        if not replaces and term.accession in (accession for _, accession in terms):
            return []
        self._judge.ledger.sources_written.add("MOD")
        label = self._cv_label or _LABEL
        attributes = {"cvLabel": label, "accession": term.accession, "name": term.name}
        if replaces and (old := [parameter for parameter, accession in terms if accession]):
            return [old[0].set_attributes(attributes), *(one.remove() for one in old[1:])]
        markup = ptm.new("cvParam", None, **attributes)
        for additional in ptm.all("additional"):
            return [_first_of_kind(additional, "cvParam", markup, ptm)]
        return [_inserted(ptm, "additional", ptm.new("additional", markup))]


def _occurrence(ptm: Node, peptide: Node) -> Statement:
    location, sequence = child_text(ptm, "ModLocation"), child_text(peptide, "Sequence")
    if not (location and sequence.isalpha()):
        unchecked = warning("without a ModLocation and a Sequence, its place is unchecked")
        return modification(ptm).noting(unchecked)
    return on_peptide(modification(ptm), sequence, [location])


def _field(ptm: Node, name: str, text: str) -> ByteEdit:
    for present in ptm.all(name):
        return present.set_text(text)
    return _inserted(ptm, name, ptm.new(name, text))


def _inserted(ptm: Node, name: str, markup: bytes) -> ByteEdit:
    earlier = [child for child in ptm.children if child.name in _ORDER[: _ORDER.index(name)]]
    return earlier[-1].put_after(markup) if earlier else ptm.children[0].put_before(markup)


def _first_of_kind(node: Node, name: str, markup: bytes, parent: Node | None) -> ByteEdit:
    """Add an element of the kind that the schema wants before all others in `node`."""
    if same := node.all(name):
        return same[-1].put_after(markup)
    return node.children[0].put_before(markup) if node.children else node.append([markup], parent)
