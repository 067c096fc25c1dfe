"""What one whole name means in the ontologies, and the chemistry to weigh it with."""

from __future__ import annotations

from modchem.assignment.catalogue import catalogue_of
from modchem.assignment.labels.names import names_of
from modchem.assignment.meaning import Meanings
from modchem.chemistry import Chemistry, Formula, chosen_chemistry
from modchem.ontology import Ontology


class Vocabulary:
    """The ontologies' names alone. `ConfiguredVocabulary` adds those of a configuration."""

    def __init__(self, ontology: Ontology, chemistry: Chemistry | None) -> None:
        self.ontology = ontology
        self.names = names_of(ontology)
        self.catalogue = catalogue_of(ontology)
        self._laboratory = chemistry

    @property
    def chemistry(self) -> Chemistry:
        """The laboratory's, else the bundled one, which is loaded on first use."""
        return chosen_chemistry(self._laboratory)

    def weighed(self, formula: Formula) -> Formula:
        """The formula with the laboratory's element masses."""
        return formula.on(self._laboratory.elements) if self._laboratory else formula

    def find(self, name: str) -> Meanings:
        """Everything that this whole name may mean; nothing if it is unknown."""
        return self.names.established(name) or self.names.descriptive(name)

    def own_meanings(self, low: float, high: float) -> Meanings:
        """The configuration's modifications between two masses that no ontology has."""
        return ()
