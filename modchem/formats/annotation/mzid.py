"""Terms for mzIdentML's search modifications and peptide modifications."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator

from modchem.errors import ModchemError
from modchem.formats.annotation.claims import Claim, mass_text, stated_terms
from modchem.formats.annotation.judge import Judge, Rules
from modchem.formats.annotation.nodes import Node, overwritten, read_nodes
from modchem.formats.annotation.splicing import Edit, Source
from modchem.formats.mzid import declared_sites
from modchem.inputs import Progress
from modchem.ontology import VOCABULARIES, Term, canonical_accession, load_ontology

_UNKNOWN = "MS:1001460"
# The two ends of a cross-link, which is no modification of one residue.
_CROSS_LINK = frozenset({"MS:1002509", "MS:1002510"})
# The id that we give each vocabulary, then others that files give it.
_CV_IDS = {"MOD": ("PSI-MOD", "MOD", "PSIMOD"), "UNIMOD": ("UNIMOD",)}


class MzIdentML:
    rules = Rules()

    def __init__(self, source: Source, judge: Judge) -> None:
        self._source, self._judge = source, judge
        self._cv_list: Node | None = None

    def survey(self, progress: Progress | None) -> list[Claim]:
        """The declarations, which come after the peptides that need them."""
        names = ("cvList", "SearchModification", "Inputs")
        declarations = []
        with contextlib.closing(read_nodes(self._source, names, progress)) as nodes:
            for node in nodes:
                if node.name == "cvList":
                    self._cv_list = node
                elif node.name == "SearchModification":
                    declarations.append(self._declaration(node))
                else:
                    break
        return declarations

    def edits(self, progress: Progress | None) -> Iterator[Edit]:
        for node in read_nodes(self._source, ("Peptide", "SearchModification"), progress):
            if node.name == "SearchModification":
                yield from self._annotate(node, self._declaration(node), None)
                continue
            for modification in node.all("Modification"):
                claim = self._occurrence(modification, node.text_of("PeptideSequence"))
                yield from self._annotate(modification, claim, node)

    def vocabulary_edits(self, sources: list[str]) -> list[Edit]:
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

    def _declaration(self, node: Node) -> Claim:
        rules = [p.get("accession") for rule in node.all("SpecificityRules") for p in rule.children]
        return self._claim(node, node.get("massDelta"), rules)

    def _occurrence(self, node: Node, sequence: str) -> Claim:
        mass = mass_text(node.get("monoisotopicMassDelta")) or node.get("avgMassDelta")
        claim, location = self._claim(node, mass, []), node.get("location")
        return claim.at(sequence, int(location[:9])) if location.isdecimal() else claim

    def _claim(self, node: Node, mass: str, rules: list[str]) -> Claim:
        parameters = node.all("cvParam")
        label = next((p.get("value") for p in parameters if p.get("accession") == _UNKNOWN), "")
        stated = stated_terms((p.get("accession"), p.get("name")) for p in parameters)
        try:
            sites = declared_sites(node.get("residues"), rules)
        except ModchemError as error:
            raise ModchemError(error.message, self._source.place(node.line)) from None
        return Claim("" if stated else label, mass_text(mass), sites, stated)

    def _annotate(self, node: Node, claim: Claim, peptide: Node | None) -> list[Edit]:
        parameters = node.all("cvParam")
        if any(parameter.get("accession") in _CROSS_LINK for parameter in parameters):
            return []
        place = self._source.place(node.line)
        verdict = self._judge.decide(claim, place, declaration=peptide is None)
        if verdict.outcome != "written" or verdict.term is None:
            return []
        attributes = self._attributes(verdict.term)
        if verdict.replaces:
            terms = [p for p in parameters if canonical_accession(p.get("accession"))]
            return overwritten(terms, attributes)
        unknown = [p for p in parameters if p.get("accession") == _UNKNOWN]
        if unknown and not claim.stated:
            return [unknown[0].set_attributes(attributes)]
        markup = node.new("cvParam", None, **attributes)
        if parameters and not claim.stated:  # readers take the first for the modification itself
            return [parameters[0].put_before(markup)]
        return [node.append([markup], peptide)]

    def _attributes(self, term: Term) -> dict[str, str]:
        cv_id = self._declared_id(term.source) or _CV_IDS[term.source][0]
        return {"cvRef": cv_id, "accession": term.accession, "name": term.name}
