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
from modchem.formats.annotation.places import on_peptide, somewhere_on, without_residues
from modchem.formats.annotation.statements import UNKNOWN_MODIFICATION, Statement, own_name, quoted
from modchem.formats.engines.mzid import declared_sites
from modchem.ontology import VOCABULARIES, Term, canonical_accession, load_ontology

# The two ends of a cross-link, which is no modification of one residue.
_CROSS_LINK = frozenset({"MS:1002509", "MS:1002510"})
# The id that we give each vocabulary, then others that files give it.
_CV_IDS = {"MOD": ("PSI-MOD", "MOD", "PSIMOD"), "UNIMOD": ("UNIMOD",)}
_PSI_MS_IDS = ("PSI-MS", "MS")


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
                    declarations.append(_declaration(node))
                else:
                    break
        return declarations

    def edits(self, progress: Progress | None) -> Iterator[ByteEdit]:
        """The bytes to change, in the order of the file."""
        for node in read_nodes(self._source, ("Peptide", "SearchModification"), progress):
            if node.name == "SearchModification":
                yield from self._annotate(_described_in(node), _declaration(node), None)
            elif modifications := node.all("Modification"):
                sequence = _sequence(node)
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
        markups = [
            self._cv_list.new(
                "cv",
                id=_CV_IDS[source][0],
                fullName=VOCABULARIES[source][0],
                version=load_ontology().versions[source],
                uri=VOCABULARIES[source][1],
            )
            for source in missing
        ]
        return [self._cv_list.append(markups)]

    def _declared_id(self, source: str) -> str | None:
        ids = [cv.get("id") for cv in self._cv_list.children] if self._cv_list else []
        return next((one for one in ids if one.upper() in _CV_IDS[source]), None)

    def _annotate(self, node: Node, statement: Statement, peptide: Node | None) -> list[ByteEdit]:
        parameters, place = node.all("cvParam"), self._source.place(node.line)
        if any(parameter.get("accession") in _CROSS_LINK for parameter in parameters):
            self._judge.pass_over(statement, place, "it is one end of a cross-link")
            return []
        ruling = self._judge.decide(statement, place, declaration=peptide is None)
        if ruling.new_term is None:
            return []
        if ruling.swaps:
            return self._swapped(parameters, ruling)
        attributes = self._attributes(ruling.new_term)
        for placeholder in filter(_is_placeholder, parameters):
            return [
                placeholder.set_attributes(attributes | _as_value(statement.label, placeholder))
            ]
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
        cv_id = self._declared_id(term.source) or _CV_IDS[term.source][0]
        return {"cvRef": cv_id, "accession": term.accession, "name": term.name}


def _described_in(declaration: Node) -> Node:
    """Version 1.0 keeps a declaration's mass, residues and term in a ``ModParam``."""
    return next(iter(declaration.all("ModParam")), declaration)


def _declaration(node: Node) -> Statement:
    # Some programs put the rule for a terminus beside the term, outside SpecificityRules.
    holders = [node, *node.all("SpecificityRules")]
    rules = [rule.get("accession") for holder in holders for rule in holder.all("cvParam")]
    described = _described_in(node)
    return _statement(described, rules).with_mass(described.get("massDelta"))


def _sequence(peptide: Node) -> str:
    text = peptide.text_of("PeptideSequence") or peptide.text_of("peptideSequence")
    substituted = {one.get("location") for one in peptide.all("SubstitutionModification")}
    return without_residues("".join(text.split()), substituted)


def _occurrence(node: Node, sequence: str) -> Statement:
    masses = node.get("monoisotopicMassDelta"), node.get("avgMassDelta")
    statement, location = _statement(node, []).with_mass(*masses), node.get("location")
    if is_missing(location):  # which the format allows, for a place that is not known
        return somewhere_on(statement, sequence)
    if not sequence.isalpha():
        return statement.warned("its position was not checked against a sequence")
    return on_peptide(statement, sequence, [location])


def _statement(node: Node, rules: list[str]) -> Statement:
    parameters = node.all("cvParam")
    wrong_references = tuple(filter(None, map(_wrong_reference, parameters)))
    statement = Statement(alternatives=True, misspellings=wrong_references).with_terms(
        (parameter.get("accession"), own_name(parameter.get("name"))) for parameter in parameters
    )
    foreign = list(filter(_is_foreign, parameters))
    for parameter in foreign:
        statement = statement.warned(f"{quoted(parameter.get('accession'))} is not a known term")
    if not statement.stated:
        labels = [*map(_label, filter(_is_placeholder, parameters))]
        labels += [own_name(parameter.get("name")) for parameter in foreign]
        statement = statement._replace(label=next(filter(None, labels), ""))
    try:
        return statement._replace(sites=declared_sites(node.get("residues"), rules))
    except ModchemError as error:
        return statement.unreadable(error.message)


def _is_foreign(parameter: Node) -> bool:
    """From no vocabulary that we read, as ``35`` and ``RESID:AA0037`` are. Its name is evidence."""
    accession = parameter.get("accession")
    is_known = accession.upper().startswith("MS:") or canonical_accession(accession)
    return not (is_known or _is_placeholder(parameter))


def _wrong_reference(parameter: Node) -> str:
    """MetaMorpheus has written ``cvRef="PSI-MS"`` beside Unimod's accessions."""
    reference = parameter.get("cvRef")
    source = (canonical_accession(parameter.get("accession")) or "").partition(":")[0]
    if source not in _CV_IDS or reference.upper() in _CV_IDS[source]:
        return ""
    if reference.upper() in (*_PSI_MS_IDS, *_CV_IDS["MOD"], *_CV_IDS["UNIMOD"]):
        return f'its cvRef is "{reference}", but the term is from {VOCABULARIES[source][0]}'
    return ""


def _as_value(name: str, parameter: Node) -> dict[str, str]:
    """The file's own name for a modification stays as the value, if there is none."""
    return {"value": name} if name and not parameter.get("value") else {}


def _is_placeholder(parameter: Node) -> bool:
    """PSI-MS's unknown modification, or a parameter whose accession is missing or has no number."""
    accession = parameter.get("accession")
    return accession == UNKNOWN_MODIFICATION or not any(map(str.isdecimal, accession))


def _label(placeholder: Node) -> str:
    return own_name(placeholder.get("value")) or own_name(placeholder.get("name"))
