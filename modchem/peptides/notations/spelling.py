"""Write a peptide for another program: with accessions or masses, for mzTab, or for DIA-NN."""

from __future__ import annotations

import functools
import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from modchem.assignment import assign
from modchem.chemistry import Site
from modchem.errors import ModchemError
from modchem.ontology import Term
from modchem.peptides.notations.proforma import write_proforma
from modchem.peptides.structure import Chain, Molecule, Residue, Span
from modchem.search.spots import spot_at
from modchem.search.tags import GAP, Tag
from smconfig.spelling import suggestion

STYLES = ("proforma", "unimod", "psimod", "mass", "mztab", "diann")

_LINK = re.compile(r"#[A-Za-z0-9]+(?:\([^()]*\))?")  # #XL1, or #g1(0.9) with its score

_Namer = Callable[[Tag, Site | None], str]


def spell_molecule(molecule: Molecule, style: str) -> str:
    """The text of `molecule` in one of `STYLES`; `Peptide.spell` describes them.

    Raises `ModchemError` for an unknown style, and for a molecule that the style cannot hold.
    """
    if style not in STYLES:
        raise ModchemError(
            f"unknown style {style!r}.{suggestion(str(style), STYLES)} "
            f"Choose one of: {', '.join(STYLES)}"
        )
    if style == "proforma":
        return write_proforma(molecule)
    if style == "mztab":
        return _mztab_cell(_simple_chain(molecule, "mzTab's modifications cell"))
    if style == "diann":
        return _diann_sequence(_simple_chain(molecule, "DIA-NN's notation"))
    namer = {"unimod": _by_unimod, "psimod": _by_psimod, "mass": _by_mass}[style]
    chains = tuple(_renamed_chain(chain, namer) for chain in molecule.chains)
    # A rule's tag already stands on each of its sites, where its PSI-MOD term may differ.
    return write_proforma(replace(molecule, chains=chains, rules=()))


def unimod_term(tag: Tag) -> Term | None:
    """The Unimod record of an identified `tag`, if there is one of just its composition."""
    return _if_exact(tag.assignment.unimod, tag) if tag.assignment else None


def psimod_term(tag: Tag, site: Site | None) -> Term | None:
    """The narrowest PSI-MOD term that is true of an identified `tag` on `site`, if any is.

    The term is looked up for this very site, so phosphoserine never stands on a threonine.
    """
    if tag.assignment is None:
        return None
    known = unimod_term(tag) or _if_exact(tag.assignment.psimod, tag)
    return _if_exact(known and _term_on_site(known.accession, site), tag)


@functools.lru_cache(maxsize=4096)
def _term_on_site(accession: str, site: Site | None) -> Term | None:
    verdict = assign(accession=accession, residues=site)
    for term in (*(verdict.site_terms.values() if site else ()), verdict.psimod):
        if term and _may_stand_on(term, site):
            return term
    return None


def _may_stand_on(term: Term, site: Site | None) -> bool:
    if site is None or not term.origin:
        return True
    return "X" in term.origin or site.residue in term.origin


def _if_exact(term: Term | None, tag: Tag) -> Term | None:
    return term if term and tag.resolved and term.formula == tag.formula else None


def _by_unimod(tag: Tag, site: Site | None) -> str:
    term = unimod_term(tag) or psimod_term(tag, site)
    return term.accession if term else _without_term(tag)


def _by_psimod(tag: Tag, site: Site | None) -> str:
    term = psimod_term(tag, site) or unimod_term(tag)
    return term.accession if term else _without_term(tag)


def _without_term(tag: Tag) -> str:
    """The formula, glycan, XLMOD term or mass that ProForma already has for it."""
    if tag.assignment and tag.formula and not tag.resolved:  # its name would be read as its term
        return _by_mass(tag)
    return _LINK.sub("", tag.proforma) if tag.link else tag.proforma


def _by_mass(tag: Tag, site: Site | None = None) -> str:
    """A mass that was only ever a number keeps its digits."""
    if tag.formula is None:
        return f"{tag.mass:+.6f}".rstrip("0").rstrip(".")
    return f"{tag.mass:+.6f}"


def _renamed_chain(chain: Chain, namer: _Namer) -> Chain:
    letters = chain.sequence

    def renamed(tags: tuple[Tag, ...], position: int | None = None) -> tuple[Tag, ...]:
        if not tags:
            return tags
        site = None if position is None else spot_at(letters, position).site
        return tuple(_renamed_tag(tag, site, namer) for tag in tags)

    residues = tuple(
        Residue(residue.letter, residue.bare, renamed(residue.tags, at))
        if residue.tags
        else residue
        for at, residue in enumerate(chain.residues, 1)
    )
    return Chain(
        residues,
        renamed(chain.n_term, 0),
        renamed(chain.c_term, len(letters) + 1),
        renamed(chain.labile),
        renamed(chain.unlocalised),
        tuple(Span(first, last, renamed(tags)) for first, last, tags in chain.spans),
    )


def _renamed_tag(tag: Tag, site: Site | None, namer: _Namer) -> Tag:
    if tag.is_weightless:
        link = _LINK.search(tag.proforma) if tag.link else None
        return replace(tag, proforma=link[0]) if link else tag
    if tag.link is None:
        return replace(tag, proforma=namer(tag, site))
    # In S[Phospho#g1]T[#g1] the phosphate may be on either residue, so it gets a general term.
    link = _LINK.search(tag.proforma)
    return replace(tag, proforma=namer(tag, None) + (link[0] if link else ""))


def _simple_chain(molecule: Molecule, target: str) -> Chain:
    chain = molecule.chains[0]
    if len(molecule.chains) > 1 or any(tag.is_cross_link for tag in molecule.tags()):
        raise _cannot_hold(target, "a cross-link")
    if molecule.isotopes:
        raise _cannot_hold(target, "an isotope label of the whole peptide")
    if GAP in chain.sequence or any(not span.tags for span in chain.spans):
        raise _cannot_hold(target, "a gap, or residues in unknown order")
    return chain


def _cannot_hold(target: str, what: str) -> ModchemError:
    return ModchemError(f"{target} cannot hold {what}; spell this peptide as ProForma instead")


def _possible_places(chain: Chain) -> Iterator[tuple[list[int], Tag]]:
    """Each modification with every position that it may have; none if it could be anywhere."""
    placed = [(at, tag) for at, tag in chain.placed_tags() if at is not None]
    for position, tag in placed:
        if tag.link:
            yield [at for at, other in placed if other.link == tag.link], tag
        else:
            yield [position], tag
    for first, last, tags in chain.spans:
        yield from ((list(range(first, last + 1)), tag) for tag in tags)
    for tag in (*chain.labile, *chain.unlocalised):
        yield [at for at, other in placed if tag.link and other.link == tag.link], tag


def _mztab_cell(chain: Chain) -> str:
    items = []
    for places, tag in _possible_places(chain):
        if tag.is_weightless:
            continue
        site = spot_at(chain.sequence, places[0]).site if len(places) == 1 else None
        term = unimod_term(tag) or psimod_term(tag, site)
        identifier = term.accession if term else f"CHEMMOD:{_by_mass(tag)}"
        items.append(f"{'|'.join(map(str, places)) or 'null'}-{identifier}")
    return ",".join(items) or "null"


def _diann_sequence(chain: Chain) -> str:
    """DIA-NN has no place for the C-terminus, whose tags follow the last residue's."""
    pieces = ["", *chain.sequence, ""]
    for places, tag in _possible_places(chain):
        if tag.is_weightless:
            continue
        if len(places) != 1:
            raise _cannot_hold("DIA-NN's notation", "a modification without a certain site")
        term = unimod_term(tag)
        name = term.accession.replace("UNIMOD", "UniMod") if term else _by_mass(tag)
        pieces[places[0]] += f"({name})"
    return "".join(pieces)
