"""What stands between ProForma's brackets: names, accessions, masses, formulas and glycans."""

from __future__ import annotations

import functools
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from modchem.assignment import Assignment, Status, assign
from modchem.chemistry import Chemistry, Formula, Site
from modchem.chemistry.printed_mass import NUMBER
from modchem.errors import ModchemError, ParseError
from modchem.limits import MAX_LABEL_LENGTH
from modchem.ontology import Term, load_ontology
from modchem.ontology.nomenclature import sugar_names
from modchem.search.tags import Tag, formula_tag, named_tag, spelling

# The vocabulary that each prefix restricts a name or a mass to.
_SOURCES = {
    "u": "UNIMOD", "unimod": "UNIMOD", "m": "MOD", "mod": "MOD", "x": "XLMOD", "xlmod": "XLMOD",
    "r": "RESID", "resid": "RESID", "g": "GNO", "gno": "GNO",
}  # fmt: skip
_PLACEMENT = re.compile(r"(?:position|limit):.*|comkp|comup|colocalise\w*", re.IGNORECASE)
_LINK = re.compile(r"(.*?)\s*#([A-Za-z0-9]+)(\([0-9]*\.?[0-9]+(?:[eE][+-]?[0-9]+)?\))?", re.DOTALL)
_MOST_DRIFT = 0.5  # Da between a name and a mass that are given for the same modification


class Unsupported(ModchemError):
    """The message is the name of a feature."""


class UnknownName(ModchemError):
    pass


@functools.lru_cache(maxsize=8192)
def proforma_tag(text: str, site: Site | None, chemistry: Chemistry) -> Tag:
    """Read a tag. Of its ``|``-separated descriptions, one with a composition gives the mass."""
    if len(text) > MAX_LABEL_LENGTH:
        raise ModchemError(f"the tag is longer than the limit of {MAX_LABEL_LENGTH:,} characters")
    written, links = [], set()
    readings: list[Tag] = []
    failures: list[ModchemError] = []
    for part in map(str.strip, text.split("|")):
        body, link, suffix = _split_link(part)
        links.add(link)
        try:
            reading = _describe(body, site, chemistry) if body or not link else None
        except (UnknownName, _NoVocabulary) as failure:
            reading = None
            failures.append(failure)
        readings += [reading] if reading else []
        written.append((reading.proforma if reading else body) + suffix)
    if failures and not readings:
        raise failures[0]
    if len(links - {None}) > 1:
        raise ModchemError("a tag can belong to one cross-link or group only")
    chosen = _agreed(readings) if readings else Tag("", 0.0, chemistry.formula(""), name=text)
    return replace(chosen, proforma="|".join(written), link=max(links, key=bool), label=text)


class _NoVocabulary(Unsupported):
    """Harmless when another description in the same tag gives the mass."""


def _split_link(part: str) -> tuple[str, str | None, str]:
    """The description, the name of its link, and the link as it is written back."""
    if "#" not in part or part[:5].lower() == "info:":
        return part, None, ""
    found = _LINK.fullmatch(part)
    if found is None:
        raise ModchemError("after '#' comes a label of letters and digits, as in #XL1 or #g1(0.9)")
    link = found[2].upper() if found[2].upper().startswith(("XL", "BRANCH")) else found[2].lower()
    return found[1], link, f"#{link}{found[3] or ''}"


def _agreed(readings: Sequence[Tag]) -> Tag:
    exact = [tag for tag in readings if tag.formula is not None]
    stated = [tag for tag in readings if tag.formula is None]
    chosen = exact[0] if len({tag.formula for tag in exact}) == 1 else (stated or exact)[0]
    drift = _MOST_DRIFT if stated else 0
    for other in readings:
        if abs(other.mass - chosen.mass) > drift:
            raise ModchemError(
                f"this tag's descriptions disagree: {chosen.name} weighs {chosen.mass:.4f} "
                f"and {other.name} {other.mass:.4f}"
            )
    return chosen


def _describe(text: str, site: Site | None, chemistry: Chemistry) -> Tag | None:
    """None for a note."""
    prefix, _, rest = (piece.strip() for piece in text.partition(":"))
    prefix = prefix.lower() if ":" in text else ""
    if not text:
        raise ModchemError("the tag, or a part of it, is empty")
    if prefix == "info":
        return None
    if _PLACEMENT.fullmatch(text):
        raise Unsupported("placement rules such as Position and CoMKP (ProForma 2.1)")
    if NUMBER.fullmatch(text):
        return _literal(text)
    if (prefix == "obs" or prefix in _SOURCES) and NUMBER.fullmatch(rest) and rest[0] in "+-":
        tag = _literal(rest)
        return replace(tag, proforma=f"{text.partition(':')[0].strip()}:{tag.proforma}")
    if prefix == "formula":
        return _formula(rest, chemistry)
    if prefix == "glycan":
        return _glycan(rest, chemistry)
    return _named(text, _SOURCES.get(prefix), rest, site, chemistry)


def _literal(text: str) -> Tag:
    if text[0] not in "+-":
        raise ModchemError("in ProForma a mass needs its sign, + or -")
    return Tag.of_mass(text)


def _formula(text: str, chemistry: Chemistry) -> Tag:
    if re.search(r":z[+-]?[0-9]+$", text, re.IGNORECASE):
        raise Unsupported("charged formulas (ProForma 2.1)")
    try:
        formula = chemistry.formula(text)
    except ParseError as error:
        formula = _by_bundled_elements(text, error)
    if not text or not re.search("[A-Z]", text):
        raise ModchemError("expected a formula such as C2H3NO or [13C2]C-2")
    tag = formula_tag(formula, chemistry)
    return tag if formula else replace(tag, proforma=f"Formula:{text}")


def _by_bundled_elements(text: str, error: ParseError) -> Formula:
    """ProForma's symbols are the real elements, which a laboratory's table need not list."""
    try:
        return Formula.parse(text)
    except ParseError:
        raise ModchemError(f"cannot read the formula: {error.cause}") from None


def _glycan(text: str, chemistry: Chemistry) -> Tag:
    bricks = load_ontology().bricks
    formula = chemistry.formula("")
    for parts, count in monosaccharides(text):
        for part in parts.split():
            formula += bricks[part] * count
    name = "".join(text.split())
    return replace(formula_tag(formula, chemistry), proforma=f"Glycan:{name}", name=name)


def monosaccharides(text: str) -> Iterator[tuple[str, int]]:
    """What follows ``Glycan:``, as each unit's building blocks and its count."""
    known = {name.lower(): blocks for name, blocks in sugar_names("ProForma").items()}
    names = "|".join(map(re.escape, sorted(known, key=len, reverse=True)))
    unit = re.compile(rf"({names})(?:([0-9]{{1,3}})|\(([0-9]{{1,3}})\))?", re.I | re.A)
    text, position = "".join(text.split()), 0
    while position < len(text) or not position:
        found = unit.match(text, position)
        if found is None:
            raise UnknownName(f"unknown monosaccharide at {text[position:][:20]!r}")
        yield known[found[1].lower()], int(found[2] or found[3] or 1)
        position = found.end()


def _named(
    text: str, source: str | None, name: str, site: Site | None, chemistry: Chemistry
) -> Tag:
    ontology = load_ontology()
    if source == "GNO":
        raise _NoVocabulary("GNO glycans; give the composition, as in [Glycan:HexNAc2Hex5]")
    if source == "RESID":
        if term := ontology.get(text) or ontology.named(name, "MOD"):
            return _term_tag(term, site, chemistry)
        raise _NoVocabulary("RESID entries that PSI-MOD has no single term for")
    if source:
        term = ontology.get(text) or ontology.named(name, source)
    else:
        term = ontology.named(text, "UNIMOD") or ontology.named(text, "MOD")
    by_term = _term_tag(term, site, chemistry) if term else None
    if by_term and by_term.resolved:
        return by_term
    # On E, Pyro-Glu is glutamate's loss of water, though Unimod gave that name to glutamine's.
    verdict = assign(name if source else text, residues=site, chemistry=chemistry)
    if source in (None, "UNIMOD", "MOD") and (tag := named_tag(text, verdict, chemistry)):
        return tag
    if by_term:
        return by_term
    raise UnknownName(unknown_name(text, verdict))


def unknown_name(text: str, verdict: Assignment) -> str:
    if verdict.status is Status.AMBIGUOUS:
        return f"{verdict.reason}; pass the search's own modifications: ptms=, or --from"
    if verdict.status is Status.CONFLICT:
        return f'unknown name "{text[:80]}" on this site: {verdict.reason}'
    reason = verdict.reason.replace(f'the label "{text}" is not a known name', "check its spelling")
    reason = "only a number in it can be read" if verdict.status is Status.ASSIGNED else reason
    return f'unknown name "{text[:80]}", so its mass is unknown: {reason}'


def _term_tag(term: Term, site: Site | None, chemistry: Chemistry) -> Tag:
    term = load_ontology().current(term) or term
    if term.formula is None:
        raise UnknownName(f"{term} has no formula, so its mass is unknown; use a narrower term")
    verdict = None
    if term.source != "XLMOD":
        verdict = assign(accession=term.accession, residues=site, chemistry=chemistry)
        if verdict.status not in (Status.ASSIGNED, Status.CONFLICT):
            verdict = assign(accession=term.accession, chemistry=chemistry)
    formula = term.formula.on(chemistry.elements)
    tag = Tag(spelling(term), formula.mono_mass, formula, name=term.name, assignment=verdict)
    # ProForma allows a term on any site, so A[Phospho] has a mass; but it is not to be trusted.
    return replace(tag, resolved=verdict is None or verdict.status is not Status.CONFLICT)
