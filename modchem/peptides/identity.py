"""A molecule's key: one ProForma text for it, however it was written."""

from __future__ import annotations

import functools
import itertools
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from modchem.chemistry import Chemistry, Formula
from modchem.ontology import Term
from modchem.peptides.notations.proforma import write_proforma
from modchem.peptides.structure import Chain, Molecule
from modchem.peptides.synonyms import (
    joined,
    label_record,
    mass_tag,
    meaning_of,
    parts_of,
    placed,
    usual_term,
)
from modchem.search.atoms import exchanged_residues, is_isotope_label
from modchem.search.spots import ANYWHERE, Spot, spot_at
from modchem.search.tags import GAP, Tag, formula_tag, spelling, title_of, with_link

_MOST_CHAINS = 5  # every order of this many is tried; more are sorted, each by its own text


def key_of(molecule: Molecule) -> str:
    """The text that `Peptide.key` describes."""
    # Other isotopes become each residue's label, but no tag can stand for the water's.
    water = molecule.chemistry.water.composition
    kept = tuple(swap for swap in molecule.isotopes if swap[0] in water)
    if kept:
        molecule = replace(molecule, isotopes=tuple(set(molecule.isotopes) - set(kept)))

    def text(chains: Sequence[Chain]) -> str:
        return write_proforma(Molecule(tuple(chains), molecule.chemistry, kept))

    tags = molecule.tags()
    if len(molecule.chains) == 1 and not (tags or molecule.isotopes):
        return text(molecule.chains)
    links = Counter(tag.link for tag in tags if tag.link)
    chains = [_without_lone_groups(chain, links) for chain in molecule.chains]
    chains = [_usual_chain(chain, molecule) for chain in chains]
    if len(chains) == 1 and not links:
        return text(chains)

    def linked_text(order: Sequence[Chain]) -> str:
        return text(_with_numbered_links(order))

    if len(chains) > _MOST_CHAINS:
        return linked_text(sorted(chains, key=lambda chain: linked_text([chain])))
    return min(map(linked_text, itertools.permutations(chains)))


def _without_lone_groups(chain: Chain, links: Counter[str]) -> Chain:
    """``S[Phospho#g1]`` with no other member is ``S[Phospho]``."""

    def unlinked(tag: Tag) -> Tag:
        if tag.link and links[tag.link] == 1 and not tag.is_cross_link:
            return replace(tag, link=None)
        return tag

    return chain.with_tags(lambda tags, _: map(unlinked, tags)) if links else chain


def _usual_chain(chain: Chain, molecule: Molecule) -> Chain:
    """Each modification under its usual name and on its own place, without notes or rules."""
    letters, chemistry = chain.sequence, molecule.chemistry
    sites: dict[int, list[Tag]] = defaultdict(list)
    for position, tag in chain.placed_tags():
        if position is not None:
            for part, at in _placed_parts(tag, position, letters, chemistry):
                sites[at].append(_labelled(part, molecule))
    if molecule.isotopes:  # <15N>AK is A[Label:15N(1)]K[Label:15N(2)]
        for at, residue in enumerate(chain.residues, 1):
            sites[at].append(_tag("", molecule.labelled(residue.bare) - residue.bare, chemistry))
    if 0 in sites and 1 in sites:
        _join(sites[0], sites[1], spot_at(letters, 0), chemistry)

    def usual(written: tuple[Tag, ...], position: int | None) -> Iterable[Tag]:
        if position is None:
            found = (part for tag in written for part, _ in _parts(tag, ANYWHERE, chemistry))
            return _in_order(_labelled(part, molecule) for part in found)
        if position not in sites:
            return ()
        tags = _with_one_label(sites[position], chemistry)
        if spot_at(letters, position).letter == GAP:  # X[Hex] would be an unknown residue
            tags = [_as_formula(tag, chemistry) for tag in tags]
        return _in_order(tags)

    return chain.with_tags(usual)


def _placed_parts(
    tag: Tag, position: int, letters: str, chemistry: Chemistry
) -> Iterator[tuple[Tag, int]]:
    for part, spot in _parts(tag, spot_at(letters, position), chemistry):
        if spot.terminal:
            yield part, 0 if spot.ends[0].is_n else len(letters) + 1
        else:
            yield part, position


@functools.lru_cache(maxsize=8192)
def _parts(tag: Tag, spot: Spot, chemistry: Chemistry) -> tuple[tuple[Tag, Spot], ...]:
    """The modifications in a tag that is written on `spot`, each with the place that it is on."""
    meaning = meaning_of(tag)
    if tag.formula is None:
        return ((replace(mass_tag(tag.mass), link=tag.link), spot),)
    if tag.is_weightless:
        return ((Tag("", 0.0, tag.formula, tag.link), spot),) if tag.link else ()
    if isinstance(meaning, str):
        return ((_tag(meaning, tag.formula, chemistry, tag.link), spot),)
    if tag.link:  # it belongs to all the sites of its link, so it is neither moved nor split
        term = usual_term(meaning, ANYWHERE if tag.is_cross_link else spot)
        return ((_tag(term, tag.formula, chemistry, tag.link), spot),)
    whole, spot = placed(meaning, spot)
    parts = []
    for record, formula in parts_of(whole, tag.formula):
        term, place = placed(record, spot)
        parts.append((_tag(term, formula, chemistry), place))
    return tuple(parts)


def _tag(
    meaning: Term | str, formula: Formula, chemistry: Chemistry, link: str | None = None
) -> Tag:
    """Under its term if it has just that term's atoms, else as a formula with any name."""
    if is_isotope_label(formula):
        meaning = label_record(formula) or ""
    if isinstance(meaning, Term) and meaning.formula == formula:
        return Tag(spelling(meaning), formula.mono_mass, formula, link, name=meaning.name)
    name = meaning.name if isinstance(meaning, Term) else meaning
    tag = formula_tag(formula, chemistry, name)
    if tag.proforma.startswith(("+", "-")):  # it has an element that only one laboratory knows
        tag = mass_tag(round(tag.mass, 6))
    return replace(tag, link=link, name=name)


def _as_formula(tag: Tag, chemistry: Chemistry) -> Tag:
    if not tag.formula:
        return tag
    return replace(formula_tag(tag.formula, chemistry, tag.name), link=tag.link)


def _in_order(tags: Iterable[Tag]) -> list[Tag]:
    """Without those that a label of the whole peptide has made empty."""
    kept = (tag for tag in tags if tag.link or not tag.is_weightless)
    return sorted(kept, key=lambda tag: tag.proforma)


def _join(terminus: list[Tag], residue: list[Tag], spot: Spot, chemistry: Chemistry) -> None:
    """``[Ammonia-loss]-C[Carbamidomethyl]`` becomes ``[Pyro-carbamidomethyl]-C``."""
    for one, other in itertools.product(_in_order(terminus), _in_order(residue)):
        both = None if one.link or other.link else joined(meaning_of(one), meaning_of(other), spot)
        if both and one.formula and other.formula:
            terminus[terminus.index(one)] = _tag(both, one.formula + other.formula, chemistry)
            residue.remove(other)
            return


def _labelled(tag: Tag, molecule: Molecule) -> Tag:
    if not (molecule.isotopes and tag.formula):
        return tag
    return _tag(meaning_of(tag), molecule.labelled(tag.formula), molecule.chemistry, tag.link)


def _with_one_label(tags: list[Tag], chemistry: Chemistry) -> list[Tag]:
    """``K[Label:13C(6)][Label:15N(2)]`` is ``K[Label:13C(6)15N(2)]``."""
    labels = [tag for tag in tags if not tag.link and is_isotope_label(tag.formula)]
    if not labels:
        return tags
    formula = sum((tag.formula for tag in labels if tag.formula), chemistry.formula(""))
    others = [tag for tag in tags if tag not in labels]
    # Beside a label, the name Ala->Asp would not say whether the new residue is heavy too.
    others = [
        _as_formula(tag, chemistry) if all(exchanged_residues(title_of(tag))) else tag
        for tag in others
    ]
    return [_tag("", formula, chemistry), *others]


def _with_numbered_links(chains: Sequence[Chain]) -> list[Chain]:
    """Links and groups are numbered by their sites, and a linker is named at its first end."""
    members = defaultdict(list)
    carriers: dict[str, Tag] = {}
    for number, chain in enumerate(chains):
        for position, tag in chain.placed_tags():
            if tag.link:
                text = "" if tag.is_cross_link else tag.proforma
                members[tag.link].append((number, -1 if position is None else position, text))
            if tag.link and not tag.is_weightless:
                carriers[tag.link] = tag
    texts = {link: carriers.get(link, mass_tag(0)).proforma for link in members}

    names, counts = {}, Counter[str]()
    for link in sorted(members, key=lambda link: (sorted(members[link]), texts[link])):
        kind = next((kind for kind in ("XL", "BRANCH") if link.startswith(kind)), "g")
        counts[kind] += 1
        names[link] = link if kind == "BRANCH" else f"{kind}{counts[kind]}"

    def numbered(tag: Tag) -> Tag:
        if tag.link is None:
            return tag
        is_named_here = tag.is_cross_link or tag.proforma or tag.link not in carriers
        text = texts.pop(tag.link, "") if is_named_here else ""
        return replace(tag, proforma=with_link(text, f"#{names[tag.link]}"))

    return [chain.with_tags(lambda tags, _: _in_order(map(numbered, tags))) for chain in chains]
