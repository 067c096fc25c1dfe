"""Terms for mzIdentML's search modifications and peptide modifications."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator

from modchem.errors import ModchemError
from modchem.files.inputs import Progress
from modchem.formats.annotation.byte_edits import Edit, FileBytes
from modchem.formats.annotation.claims import (
    UNKNOWN_MODIFICATION,
    Claim,
    mass_text,
    own_name,
    stated_terms,
)
from modchem.formats.annotation.judge import Judge
from modchem.formats.annotation.nodes import Node, overwritten, read_nodes
from modchem.formats.engines.mzid import declared_sites
from modchem.ontology import VOCABULARIES, Term, canonical_accession, load_ontology

# The two ends of a cross-link, which is no modification of one residue.
_CROSS_LINK = frozenset({"MS:1002509", "MS:1002510"})
# The id that we give each vocabulary, then others that files give it.
_CV_IDS = {"MOD": ("PSI-MOD", "MOD", "PSIMOD"), "UNIMOD": ("UNIMOD",)}


class MzIdentML:
    sources = ("MOD", "UNIMOD")

    def __init__(self, source: FileBytes, judge: Judge) -> None:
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
        if not location.isdecimal():
            return claim
        placed = claim.at(sequence, int(location[:9]))
        named = {site.residue for site in claim.sites}
        if named and not named & {None, *(site.residue for site in placed.sites)}:
            # The two disagree, so the term must be true of either.
            return claim._replace(sites=(*claim.sites, *placed.sites))
        return placed

    def _claim(self, node: Node, mass: str, rules: list[str]) -> Claim:
        parameters = node.all("cvParam")
        label = next(map(_label, filter(_is_placeholder, parameters)), "")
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
        for placeholder in filter(_is_placeholder, parameters):
            kept = {"value": claim.label} if claim.label and not placeholder.get("value") else {}
            return [placeholder.set_attributes(attributes | kept)]
        markup = node.new("cvParam", None, **attributes)
        if parameters:  # readers take the first for the modification itself
            return [parameters[0].put_before(markup)]
        return [node.append([markup], peptide)]

    def _attributes(self, term: Term) -> dict[str, str]:
        cv_id = self._declared_id(term.source) or _CV_IDS[term.source][0]
        return {"cvRef": cv_id, "accession": term.accession, "name": term.name}


def _is_placeholder(parameter: Node) -> bool:
    """PSI-MS's unknown modification, or a parameter whose accession is missing or has no number."""
    accession = parameter.get("accession")
    return accession == UNKNOWN_MODIFICATION or not any(map(str.isdecimal, accession))


def _label(placeholder: Node) -> str:
    return own_name(placeholder.get("value")) or own_name(placeholder.get("name"))
