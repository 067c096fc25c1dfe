"""The grammar of ProForma 2.0: where each tag stands. What tags mean is in `proforma_tags`."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from modchem.errors import ParseError
from modchem.peptides.notations.engine_syntax import Bounds
from modchem.peptides.notations.tokens import RESIDUE_KINDS, Kind, Token, Tokens

_MOST_COPIES = 1_000  # of one modification, as in [Phospho]^3
_MOST_RULES = 32
_TARGET = re.compile(r"([A-Z])|([NC])-TERM(?::([A-Z]))?")


class UnsupportedFeature(ParseError):
    """Valid ProForma that modchem does not represent."""


def unsupported(feature: str, text: str, token: Token) -> UnsupportedFeature:
    return UnsupportedFeature(f"unsupported feature: {feature}", text, token.start, token.end)


class Stretch(NamedTuple):
    first: int
    last: int
    tags: list[Token]  # none for residues in unknown order


@dataclass(slots=True)
class WrittenChain:
    """Tags by position: 0 is the N-terminus, and one past the end the C-terminus."""

    letters: str = ""
    tags: dict[int, list[Token]] = field(default_factory=dict)
    labile: list[Token] = field(default_factory=list)
    unlocalised: list[Token] = field(default_factory=list)
    stretches: list[Stretch] = field(default_factory=list)


@dataclass(slots=True)
class ProformaParts:
    isotopes: list[Token] = field(default_factory=list)
    rules: list[tuple[Token, tuple[str, ...]]] = field(default_factory=list)
    chains: list[WrittenChain] = field(default_factory=list)
    charge: int | None = None


def read_parts(text: str, bounds: Bounds) -> ProformaParts:
    return _SyntaxReader(Tokens(text, "[{", bounds.start, bounds.end)).read()


class _SyntaxReader:
    def __init__(self, tokens: Tokens) -> None:
        self.tokens, self.parts = tokens, ProformaParts()

    def read(self) -> ProformaParts:
        while self.tokens.accept("<"):
            self._global()
        self._chain()
        while self.tokens.accept("/"):
            if not self.tokens.accept("/"):
                self._charge()
                break
            self._chain()
        if self.tokens.next.text == "+":
            raise self._unsupported("chimeric spectra; read each peptide by itself")
        if self.tokens.next.kind != Kind.END:
            raise self.tokens.unexpected("the end of the peptide")
        return self.parts

    def _unsupported(self, feature: str) -> ParseError:
        return unsupported(feature, self.tokens.text, self.tokens.next)

    def _global(self) -> None:
        if self.tokens.next.kind != Kind.TAG or self.tokens.next.text[0] != "[":
            self.parts.isotopes.append(self._until_closed())
            return
        if len(self.parts.rules) == _MOST_RULES:
            raise self.tokens.error(f"more fixed rules than the limit of {_MOST_RULES}")
        tag = self.tokens.take()
        if not self.tokens.accept("@"):
            raise self.tokens.unexpected("'@' and the residues that the fixed modification is on")
        targets = self._until_closed()
        self.parts.rules.append((tag, self._targets(targets)))

    def _until_closed(self) -> Token:
        start = self.tokens.next.start
        while self.tokens.next.text != ">":
            if self.tokens.next.kind == Kind.END:
                raise self.tokens.unexpected("'>'")
            self.tokens.take()
        return Token(Kind.MARK, self.tokens.text[start : self.tokens.take().start], start)

    def _targets(self, token: Token) -> tuple[str, ...]:
        targets = []
        for part in token.text.split(","):
            found = _TARGET.fullmatch(part.strip().upper())
            if found is None:
                raise self.tokens.error("expected residues, N-term or C-term, with commas", token)
            residue, end, at_end = found.groups()
            targets.append(residue or f"{end}-term" + (f":{at_end}" if at_end else ""))
        return tuple(dict.fromkeys(targets))

    def _chain(self) -> None:
        chain = WrittenChain()
        self.parts.chains.append(chain)
        if self.tokens.next.kind == Kind.TAG:
            self._lead(chain)
        self._residues(chain)
        while self.tokens.accept("("):
            self._stretch(chain)
            self._residues(chain)
        if not chain.letters:
            raise self.tokens.unexpected("a residue")
        if self.tokens.accept("-"):
            chain.tags[len(chain.letters) + 1] = self._some_tags("the C-terminus's modification")

    def _some_tags(self, wanted: str) -> list[Token]:
        if tags := self.tokens.tags():
            return tags
        raise self.tokens.unexpected(f"{wanted} in square brackets")

    def _lead(self, chain: WrittenChain) -> None:
        """Labile and unlocalised modifications, and last of all those of the N-terminus."""
        while True:
            chain.labile += self.tokens.tags("{")
            tags, counted = self._counted_tags()
            if not tags:
                return
            if not counted and self.tokens.accept("-"):
                chain.tags[0] = tags
                return
            if not self.tokens.accept("?"):
                raise self.tokens.unexpected("'?'" if counted else "'-' or '?' after the tag")
            chain.unlocalised += tags

    def _counted_tags(self) -> tuple[list[Token], bool]:
        tags: list[Token] = []
        counted = False
        while more := self.tokens.tags():
            tags += more
            if self.tokens.accept("^"):
                counted, room = True, _MOST_COPIES - len(tags) + 1
                count = self.tokens.next.text
                if not re.fullmatch("[0-9]{1,4}", count) or not 1 <= int(count) <= room:
                    raise self.tokens.unexpected(f"a count, up to {_MOST_COPIES:,} in all")
                tags += more[-1:] * (int(self.tokens.take().text) - 1)
        return tags, counted

    def _residues(self, chain: WrittenChain) -> None:
        tokens = self.tokens
        while tokens.next.kind in RESIDUE_KINDS:
            chain.letters = tokens.take_residues(chain.letters, chain.tags).upper()
            if tags := tokens.tags():  # nested too deeply to be taken with the rest
                chain.tags.setdefault(len(chain.letters), []).extend(tags)

    def _stretch(self, chain: WrittenChain) -> None:
        if self.tokens.next.text == ">":
            raise self._unsupported("names of peptidoforms (ProForma 2.1)")
        unordered, first = self.tokens.accept("?"), len(chain.letters) + 1
        self._residues(chain)
        if len(chain.letters) < first:
            raise self.tokens.unexpected("a residue")
        if not self.tokens.accept(")"):
            raise self.tokens.unexpected("a residue or ')'")
        tags = [] if unordered else self._some_tags("the range's modification")
        chain.stretches.append(Stretch(first, len(chain.letters), tags))

    def _charge(self) -> None:
        if re.fullmatch("[+-]?[0-9]{1,4}", self.tokens.next.text):
            number = self.tokens.take()
            self.parts.charge = int(number.text)
            if not self.parts.charge:
                raise self.tokens.error("a charge cannot be 0; leave it out", number)
        elif self.tokens.next.kind != Kind.TAG:
            raise self.tokens.unexpected("a charge")
        if self.tokens.next.kind == Kind.TAG:
            raise self._unsupported("charge carriers (adduct ions); a charge is always protons")
