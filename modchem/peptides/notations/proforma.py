"""ProForma 2.0, read into a `Molecule` and written from one."""

from __future__ import annotations

import functools
import operator
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from modchem.chemistry import Chemistry, Site
from modchem.errors import ModchemError, ParseError
from modchem.peptides.chains import ChainBuilder, WrittenSite
from modchem.peptides.notations import proforma_syntax as syntax
from modchem.peptides.notations.engine_syntax import bounds_of
from modchem.peptides.notations.tokens import Token
from modchem.peptides.structure import Chain, Molecule, Rule, Span, rule_tags
from modchem.search.proforma_tags import Unsupported, proforma_tag
from modchem.search.search import Search
from modchem.search.spots import Spot, spot_at
from modchem.search.tags import Tag

_TEXT = operator.attrgetter("text")
_ISOTOPE = re.compile(r"([0-9]{1,3})([A-Z][a-z]?)")
_HYDROGEN_ISOTOPES = {"D": "2H", "T": "3H"}


class ProformaReader:
    """Reads ProForma for one search, and remembers each site it read."""

    def __init__(self, search: Search, builder: ChainBuilder) -> None:
        self._search, self._builder, self._chemistry = search, builder, search.chemistry
        self._known_site = functools.lru_cache(maxsize=8192)(self._site_by_itself)

    def read(self, text: str) -> Molecule:
        bounds = bounds_of(text)
        parts = syntax.read_parts(text, bounds)
        tags = _TagReader(text, self._chemistry)
        rules = tuple(tags.rule(*rule) for rule in parts.rules) if parts.rules else ()
        chains = []
        for written in parts.chains:
            sites = self._sites(written, rules, tags)
            chain = self._builder.chain(written.letters, sites, bounds.before, bounds.after)
            if written.labile or written.unlocalised or written.stretches:
                chain = tags.with_loose_tags(chain, written, self._search)
            chains.append(chain)
        tags.check_links()
        if rules and not all(_follows(chain, rules) for chain in chains):
            rules = ()  # labels have changed a rule's tag somewhere, so each site shows its own
        isotopes = tags.isotopes(parts.isotopes) if parts.isotopes else ()
        before, after = bounds.before, bounds.after
        return Molecule(
            tuple(chains), self._chemistry, isotopes, rules, parts.charge, before, after
        )

    def _sites(
        self, written: syntax.WrittenChain, rules: tuple[Rule, ...], tags: _TagReader
    ) -> dict[int, WrittenSite]:
        letters, sites = written.letters, {}
        for position in range(len(letters) + 2) if rules else written.tags:
            spot, tokens = spot_at(letters, position), written.tags.get(position, ())
            ruled = rule_tags(rules, letters, position) if rules else ()
            site = None if ruled else self._known_site(spot, *map(_TEXT, tokens))
            if site is None:
                own = [*ruled, *(tags.read(token, spot.site) for token in tokens)]
                site = self._site(own, spot)
            sites[position] = site
        return sites

    def _site(self, tags: Iterable[Tag], spot: Spot) -> WrittenSite:
        return WrittenSite([(spot, self._search.named(tag, spot)) for tag in tags])

    def _site_by_itself(self, spot: Spot, *written: str) -> WrittenSite | None:
        """None if a tag needs the rest of its string: to be linked, or to be pointed at."""
        try:
            own = [proforma_tag(text[1:-1], spot.site, self._chemistry) for text in written]
        except ModchemError:
            return None
        return None if any(tag.link for tag in own) else self._site(own, spot)


def _follows(chain: Chain, rules: tuple[Rule, ...]) -> bool:
    """Whether each site's first tags are those that the rules put there."""
    letters = chain.sequence
    sites = [chain.n_term, *(residue.tags for residue in chain.residues), chain.c_term]
    ruled = [rule_tags(rules, letters, position) for position in range(len(sites))]
    return all(tags[: len(first)] == first for tags, first in zip(sites, ruled, strict=True))


class _TagReader:
    """Reads the tags of one string, and keeps track of their links."""

    def __init__(self, text: str, chemistry: Chemistry) -> None:
        self.text, self.chemistry = text, chemistry
        self.defined: dict[str, Tag] = {}
        self.mentioned: dict[str, Token] = {}

    def _error(self, cause: str, token: Token) -> ParseError:
        return ParseError(cause, self.text, token.start, token.end)

    def read(self, token: Token, site: Site | None = None) -> Tag:
        try:
            tag = proforma_tag(token.inside, site, self.chemistry)
        except Unsupported as error:
            raise syntax.unsupported(error.message, self.text, token) from None
        except ModchemError as error:
            raise self._error(error.message, token) from None
        return tag if tag.link is None else self._linked(tag, tag.link, token)

    def _linked(self, tag: Tag, link: str, token: Token) -> Tag:
        """A linker may be named at both of its ends, but weighs once."""
        self.mentioned.setdefault(link, token)
        if tag.is_weightless and re.match(r"#|.*\|#", tag.proforma):
            return tag
        if link not in self.defined:
            self.defined[link] = tag
            return tag
        if not tag.is_cross_link or tag.mass != self.defined[link].mass:
            raise self._error(f"#{link} already has its modification; write [#{link}] here", token)
        return replace(tag, mass=0.0, formula=self.chemistry.formula(""), resolved=True)

    def check_links(self) -> None:
        for link, token in self.mentioned.items():
            if link not in self.defined:
                feature = f"a link whose modification is never given (#{link}), so has no mass"
                raise syntax.unsupported(feature, self.text, token)

    def _unlinked(self, token: Token, kind: str) -> Tag:
        tag = self.read(token)
        if tag.link is not None:
            raise self._error(f"a {kind} modification cannot be in a cross-link or group", token)
        return tag

    def rule(self, token: Token, targets: tuple[str, ...]) -> Rule:
        return Rule(replace(self._unlinked(token, "fixed"), fixed=True), targets)

    def with_loose_tags(self, chain: Chain, written: syntax.WrittenChain, search: Search) -> Chain:
        def among(letters: str, tags: Iterable[Tag]) -> tuple[Tag, ...]:
            return tuple(search.unlocalised(tag, letters) for tag in tags)

        letters = written.letters
        spans = [
            Span(first, last, among(letters[first - 1 : last], map(self.read, tokens)))
            for first, last, tokens in written.stretches
        ]
        return chain._replace(
            labile=among(letters, [self._unlinked(token, "labile") for token in written.labile]),
            unlocalised=among(letters, map(self.read, written.unlocalised)),
            spans=tuple(spans),
        )

    def isotopes(self, tokens: Iterable[Token]) -> tuple[tuple[str, str], ...]:
        swaps: dict[str, str] = {}
        for token in tokens:
            found = _ISOTOPE.fullmatch(_HYDROGEN_ISOTOPES.get(token.text, token.text))
            if found is None:
                raise self._error("expected an isotope such as 13C, or a tag and its sites", token)
            try:
                self.chemistry.elements.of_atom(found[0])
            except ModchemError as error:
                raise self._error(error.message, token) from None
            if swaps.setdefault(found[2], found[0]) != found[0]:
                raise self._error(f"{found[2]} already has an isotope", token)
        return tuple(sorted(swaps.items()))


def write_proforma(molecule: Molecule) -> str:
    parts = [f"<{'D' if isotope == '2H' else isotope}>" for _, isotope in molecule.isotopes]
    parts += [f"<[{tag.proforma}]@{','.join(targets)}>" for tag, targets in molecule.rules]
    parts.append("//".join(_chain_text(chain, molecule.rules) for chain in molecule.chains))
    return "".join(parts) + ("" if molecule.charge is None else f"/{molecule.charge}")


def _brackets(tags: Iterable[Tag]) -> str:
    return "".join([f"[{tag.proforma}]" for tag in tags])


def _chain_text(chain: Chain, rules: tuple[Rule, ...]) -> str:
    own: Sequence[Sequence[Tag]] = [chain.n_term, *(r.tags for r in chain.residues), chain.c_term]
    if rules:
        sequence = chain.sequence
        own = [tags[len(rule_tags(rules, sequence, at)) :] for at, tags in enumerate(own)]
    pairs = zip(chain.residues, own[1:-1], strict=True)
    body = [residue.letter + _brackets(tags) if tags else residue.letter for residue, tags in pairs]
    for first, last, tags in chain.spans:
        body[first - 1] = ("(" if tags else "(?") + body[first - 1]
        body[last - 1] += ")" + _brackets(tags)
    lead = [_brackets(chain.unlocalised) + "?"] if chain.unlocalised else []
    lead += [f"{{{tag.proforma}}}" for tag in chain.labile]
    lead += [_brackets(own[0]) + "-"] if own[0] else []
    return "".join(lead + body) + ("-" + _brackets(own[-1]) if own[-1] else "")
