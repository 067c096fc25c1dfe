"""Write de novo results as DNMSO Turtle, for denovo_to_dnml.py."""

import itertools
import math
from collections import defaultdict
from decimal import Decimal
from urllib.parse import quote

from denovo_results import CHEMISTRY, NAN, STANDARD, Prediction, Results, Unit, modifications
from rdflib import RDF, XSD, BNode, Graph, Literal, Namespace

DNMSO = Namespace("https://github.com/savastakan/dnmso#")
CODES = "Ala Cys Asp Glu Phe Gly His Ile Lys Leu Met Asn Pro Gln Arg Ser Thr Val Trp Tyr"
NOT_SCORES = ("N-Gap", "C-Gap", "[M+H]")  # PepNovo's other columns
SMALLER_IS_BETTER = ("Rank", "Index")


def term(value: object) -> BNode | Literal:
    if isinstance(value, BNode | Literal):
        return value
    if not isinstance(value, float):
        return Literal(value)
    if math.isnan(value):  # which an xsd:decimal cannot be
        return Literal("NaN", datatype=XSD.double, normalize=False)
    return Literal(Decimal(f"{value:.10g}"))


class Turtle:
    def __init__(self, results: Results) -> None:
        self.graph, self.numbers, self.results = Graph(), itertools.count(1), results
        self.graph.bind("dnmso", DNMSO)
        self.software = self.node(
            "Software", softwareName=results.program, softwareVersion=results.version
        )
        self.acids = dict(zip(STANDARD, map(self.acid, STANDARD, CODES.split()), strict=True))
        self.mods, self.modified = {}, {}
        for mod in modifications(results):
            self.mods[mod] = self.node(
                "Modification",
                modificationName=mod.name,
                monoModificationMass=mod.mass,
                isTerminalModification=mod.end,
                **{"PSI-Mod-Ref": mod.psimod},
            )
            if mod.letter:
                self.modified[mod] = self.node(
                    "ModifiedAminoAcid",
                    modAAid=mod.name,
                    hasModification=self.mods[mod],
                    isBasedOn=self.acids.get(mod.letter),
                )
        self.spectra = {
            spectrum: self.node(
                "Spectrum",
                spectrumId=number,
                scanId=int(spectrum.scan) if spectrum.scan.isdecimal() else NAN,
                precursorMZ=spectrum.mz,
                precursorIntensity=NAN,
            )
            for number, spectrum in enumerate({p.spectrum: 0 for p in results.predictions}, 1)
        }

    def node(self, kind: str, **properties: object) -> BNode:
        subject = BNode(f"{kind}{next(self.numbers)}")
        self.graph.add((subject, RDF.type, DNMSO[kind]))
        for name, values in properties.items():
            for value in values if isinstance(values, list) else [values]:
                if value not in (None, ""):
                    self.graph.add((subject, DNMSO[name], term(value)))
        return subject

    def acid(self, letter: str, code: str) -> BNode:
        acid = CHEMISTRY.amino_acids[letter]
        masses = {"monoIsotopicMass": acid.mono_mass, "averageMass": acid.average_mass}
        return self.node("AminoAcid", aminoAcidName=acid.id, threeLetterCode=code, **masses)

    def element(self, position: int, unit: Unit) -> BNode:
        place = {"positionInSequence": position, "confidence": unit.confidence}
        if unit.mod:
            return self.node("seModAminoAcid", isModifiedAminoAcid=self.modified[unit.mod], **place)
        if unit.letter:
            return self.node("seAminoAcid", isAminoAcid=self.acids.get(unit.letter), **place)
        return self.node("Gap", gapValue=unit.mass, **place)

    def prediction(self, one: Prediction) -> BNode:
        sequence = self.node(
            "Sequence",
            peptideSequence=one.text,
            combinedConfidence=one.confidence,
            hasSequenceElement=list(itertools.starmap(self.element, enumerate(one.units, 1))),
            hasNTerminalModification=[self.mods[mod] for mod in one.termini if mod.end < 0],
            hasCTerminalModification=[self.mods[mod] for mod in one.termini if mod.end > 0],
        )
        scores = [
            self.node(
                "Score",
                scoreName=name,
                scoreValue=value,
                mainScore=index == 0,
                largerIsBetter=name not in SMALLER_IS_BETTER,
            )
            for index, (name, value) in enumerate((one.scores or {"score": NAN}).items())
            if name not in NOT_SCORES
        ]
        return self.node(
            "Prediction",
            hasSequence=sequence,
            hasScores=scores,
            hasSoftware=self.software,
            hasSources=self.spectra[one.spectrum],
        )

    def write(self) -> bytes:
        by_file = defaultdict(list)
        for spectrum, node in self.spectra.items():
            by_file[Literal(quote(spectrum.file), datatype=XSD.anyURI)].append(node)
        self.node(
            "DNMSO",
            version="2.0",
            hasPredictions=list(map(self.prediction, self.results.predictions)),
            hasSpectra=[self.node("Spectra", url=u, hasSpectrum=s) for u, s in by_file.items()],
            hasAminoAcid=list(self.acids.values()),
            hasModifications=list(self.mods.values()),
            hasModifiedAminoAcid=list(self.modified.values()),
        )
        return self.graph.serialize(format="turtle", encoding="utf-8")
