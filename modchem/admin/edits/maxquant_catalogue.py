"""Take one definition from a laboratory's MaxQuant catalogue, ``modifications.local.xml``."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from modchem.admin.edits.drafts import Recipe, on_sites
from modchem.admin.fragments import residues_of
from modchem.admin.typed_formulas import read_formula
from modchem.chemistry import Chemistry, Site
from modchem.chemistry.definition_xml import FragmentDraft
from modchem.errors import ModchemError, Place
from modchem.files.xml_stream import Element, stream_xml
from modchem.formats import registry
from modchem.formats.source import Source, first_text, line_of
from smconfig.spelling import suggestion

# MaxQuant's types that are no more than a mass on a site.
_PLAIN_TYPES = ("Standard", "Label", "IsobaricLabel", "NeuCodeLabel", "Glycan", "AaSubstitution")


def catalogue_recipe(path: Path, title: str, sites: Sequence[Site], chemistry: Chemistry) -> Recipe:
    """The modification with this `title` in the catalogue at `path`, with its fragments.

    `sites`, if there are any, count instead of the catalogue's. The recipe's notes say what
    Spectrum Mill cannot express. Raises `ModchemError` if the file is no MaxQuant catalogue, or
    does not have the title just once.
    """
    searches = registry.named("maxquant-modifications").read(Source(path, chemistry))
    entries = [entry for search in searches for entry in search.entries]
    matching = [entry for entry in entries if entry.label == title]
    if not matching or matching[0].formula is None:
        advice = suggestion(title, [entry.label for entry in entries if entry.label])
        message = f'no modification here has the title "{title}" and a composition.'
        raise ModchemError(message + (advice or " modchem scan lists them."), Place(str(path)))
    entry, place = matching[0], Place(str(path), matching[0].line)
    if any((other.formula, other.sites) != (entry.formula, entry.sites) for other in matching):
        lines = " and ".join(str(other.line) for other in matching)
        raise ModchemError(f'"{title}" has different definitions, on lines {lines}', place)
    deltas = on_sites(matching[0].formula, sites or entry.sites, None)
    for _, _, element in stream_xml(path, whole=["modification"]):
        if (element.get("title") or "").strip() == title.strip():
            pieces = list(_fragments(element, list(deltas), path, chemistry))
            return Recipe(title, deltas, str(place), None, pieces, list(_left_out(element)))
    return Recipe(title, deltas, str(place))


def _fragments(
    modification: Element, sites: list[Site], path: Path, chemistry: Chemistry
) -> Iterator[FragmentDraft]:
    """MaxQuant writes a diagnostic ion without its proton, as Spectrum Mill does."""
    found: dict[FragmentDraft, list[Site]] = {}
    for site_element in modification.iterfind("{*}modification_site"):
        code = site_element.get("site", "-")
        here = [site for site in sites if (site.residue or "-") == code]
        for tag, is_ion in (("diagnostic", True), ("neutralloss", False)):
            for piece in site_element.iter(f"{{*}}{tag}") if here else ():
                try:
                    formula = read_formula(piece.get("composition", ""), chemistry.elements)
                except ModchemError as error:
                    raise ModchemError(error.message, Place(str(path), line_of(piece))) from None
                label = piece.get("shortname") or piece.get("name") or str(formula).replace(" ", "")
                if formula.mono_mass > 0:
                    key = FragmentDraft("", label, formula, is_ion, not is_ion)
                    found.setdefault(key, []).extend(here)
    for key, where in found.items():
        yield replace(key, residues=residues_of(where))


def _left_out(modification: Element) -> Iterator[str]:
    position = first_text(modification, "position") or ""
    if position.startswith("not"):
        yield (
            f'MaxQuant restricts this to the position "{position}". Spectrum Mill has no such '
            "rule, so it will also try the residues at that end of a peptide."
        )
    kind = first_text(modification, "type")
    if kind and kind not in _PLAIN_TYPES:
        yield f'MaxQuant gives this the type "{kind}"; only its mass and its sites were copied.'
    if (terminus_type := first_text(modification, "terminus_type")) not in (None, "", "none"):
        yield f'MaxQuant\'s terminus_type "{terminus_type}" was not copied.'
    for element in modification.iter("{*}diagnostic", "{*}neutralloss"):
        if "(-" in element.get("composition", ""):
            yield f'check the fragment "{element.get("composition")}": it has negative counts.'
