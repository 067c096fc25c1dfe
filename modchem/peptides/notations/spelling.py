"""Write a peptide for another program: with accessions or masses, for mzTab, or for DIA-NN."""

from __future__ import annotations

import functools
from collections.abc import Iterator
from dataclasses import replace

from modchem.assignment import Status, assign
from modchem.chemistry import Site
from modchem.errors import ModchemError
from modchem.ontology import Term
from modchem.peptides.notations.proforma import write_proforma
from modchem.peptides.structure import Chain, Molecule
from modchem.peptides.synonyms import mass_tag, meaning_of, placed
from modchem.search.spots import ANYWHERE, Spot, spot_at
from modchem.search.tags import GAP, LINK, Tag, with_link
from smconfig.spelling import suggestion

STYLES = ("proforma", "unimod", "psimod", "mass", "mztab", "diann")

_SOURCES = {"unimod": "UNIMOD", "psimod": "MOD"}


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
    chains = tuple(_renamed_chain(chain, _SOURCES.get(style)) for chain in molecule.chains)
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


def _term(tag: Tag, spot: Spot, source: str) -> Term | None:
    """A term that means on `spot` just what the tag does: of `source`, if that has one."""
    written = meaning_of(tag)
    if isinstance(written, str) or written.source == "XLMOD":
        return None
    if written.formula != tag.formula or _is_misplaced(tag):
        return None
    usual = placed(written, spot)
    terms = [written, usual[0]]
    if source == "MOD":
        # In S[Phospho#g1]T[#g1] the phosphate may be on either residue, so it gets a general term.
        site = None if tag.link or spot is ANYWHERE else spot.site
        terms.insert(0, _term_on_site(written.accession, site) or written)
    same = [term for term in terms if term.formula == tag.formula and placed(term, spot) == usual]
    return next((term for term in same if term.source == source), written)


def _is_misplaced(tag: Tag) -> bool:
    """Whether it names what its residue cannot have, as ``A[Phospho]`` does."""
    return tag.assignment is not None and tag.assignment.status is Status.CONFLICT


def _by_term(tag: Tag, spot: Spot, source: str) -> str:
    """Else the formula, glycan, XLMOD term or mass that ProForma already has for it."""
    if tag.assignment and (term := _term(tag, spot, source)):
        return term.accession
    if _is_misplaced(tag):
        return _by_mass(tag)
    return LINK.sub("", tag.proforma) if tag.link else tag.proforma


def _by_mass(tag: Tag) -> str:
    """A mass that was only ever a number keeps its digits."""
    if tag.formula is None:
        return mass_tag(tag.mass).proforma
    return f"{tag.mass:+.6f}"


def _renamed_chain(chain: Chain, source: str | None) -> Chain:
    """With the accessions of `source`, or without one with masses."""
    letters = chain.sequence

    def renamed(tags: tuple[Tag, ...], position: int | None) -> Iterator[Tag]:
        for tag in tags:
            spot = ANYWHERE if position is None or tag.is_cross_link else spot_at(letters, position)
            link = LINK.search(tag.proforma) if tag.link else None
            if tag.is_weightless:
                yield replace(tag, proforma=link[0]) if link else tag
                continue
            text = _by_term(tag, spot, source) if source else _by_mass(tag)
            yield replace(tag, proforma=with_link(text, link[0]) if link else text)

    return chain.with_tags(renamed)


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
        spot = spot_at(chain.sequence, places[0]) if len(places) == 1 else ANYWHERE
        term = _term(tag, spot, "UNIMOD")
        identifier = term.accession if term else f"CHEMMOD:{_by_mass(tag)}"
        items.append(f"{'|'.join(map(str, places)) or 'null'}-{identifier}")
    return ",".join(items) or "null"


def _diann_sequence(chain: Chain) -> str:
    """The C-terminus's tags follow the last residue's, after a dash if it could have them too."""
    letters = chain.sequence
    pieces = ["", *letters, ""]
    dash = ""
    for places, tag in _possible_places(chain):
        if tag.is_weightless:
            continue
        if len(places) != 1:
            raise _cannot_hold("DIA-NN's notation", "a modification without a certain site")
        spot = spot_at(letters, places[0])
        term = _term(tag, spot, "UNIMOD")
        name = term.accession.replace("UNIMOD", "UniMod") if term else _by_mass(tag)
        pieces[places[0]] += f"({name})"
        is_c_terminal = places[0] > len(letters)
        if is_c_terminal and not (term and placed(term, spot_at(letters, len(letters)))[1] == spot):
            dash = "-"  # K(UniMod:34) would be methyllysine, but K(UniMod:2) can only be the amide
    return "".join(pieces[:-1]) + dash + pieces[-1]
