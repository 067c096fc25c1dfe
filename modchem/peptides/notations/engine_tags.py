"""Ask the search what an engine's tags stand for, as that engine writes them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from modchem.chemistry.printed_mass import PrintedMass, printed
from modchem.errors import ModchemError
from modchem.limits import MAX_LABEL_LENGTH
from modchem.peptides.chains import WrittenSite
from modchem.peptides.notations.dialects import CHANNEL_SUFFIX, Dialect, TagKind
from modchem.peptides.residues import bare_mass
from modchem.search.identify import tag_for_name
from modchem.search.mods import SearchMod
from modchem.search.numbers import NumberReader, TagContent, are_resolved, is_expected
from modchem.search.placement import place
from modchem.search.search import Search
from modchem.search.specs import configured_mods
from modchem.search.spots import Spot, terminal_group
from modchem.search.tags import Tag, note_tag, same_modification, signed_text

_NUMBERS = TagKind.DELTA, TagKind.TOTAL


def read_site(
    search: Search, dialect: Dialect, spot: Spot, written: Sequence[tuple[TagKind, str] | SearchMod]
) -> WrittenSite:
    """All the tags of one residue or terminus. A `SearchMod` among them is taken as it is."""
    contents = [
        TagContent([one])
        if isinstance(one, SearchMod)
        else read_tag(search, dialect, spot, *one, alone=len(written) == 1)
        for one in written
    ]
    masses = [one[1] for one in written if isinstance(one, tuple) and one[0] is TagKind.DELTA]
    mods = [mod for content in contents for mod in content.mods]
    if len(masses) == len(written) == 2 and not are_resolved(mods):
        # MS-GF+ and Comet write acetyl on a lysine with fixed TMT as +229.163 and -187.152.
        labels = [mod for mod in mods if mod.is_label]
        total = _mass(masses[0]).plus(_mass(masses[1])).less(sum(mod.mass for mod in labels))
        whole = NumberReader(search, dialect, spot).identified(total)
        if is_expected([whole], spot) or (whole.tag.resolved and min(map(float, masses)) < 0):
            mods = [*labels, replace(whole, tag=replace(whole.tag, label=total.text))]
            contents = [TagContent(mods, search.reagents_at(spot))]
    absent = [mod for content in contents for mod in content.absent]
    return WrittenSite(place(mods, spot, search, dialect), absent)


def read_tag(
    search: Search, dialect: Dialect, spot: Spot, kind: TagKind, text: str, *, alone: bool = False
) -> TagContent:
    """One tag. `alone` says that its site has no other."""
    if len(text) > MAX_LABEL_LENGTH:
        raise ModchemError(f"the tag is longer than the limit of {MAX_LABEL_LENGTH:,} characters")
    if kind in _NUMBERS:
        content = _by_number(NumberReader(search, dialect, spot), dialect, kind, text, alone)
    elif kind is TagKind.NAME:
        content = TagContent(dialect.stack(_by_name(search, dialect, spot, text)))
    elif kind is TagKind.SYMBOL:
        content = TagContent(dialect.stack([_by_symbol(search, spot, text)], as_mass=True))
    elif kind is TagKind.LOWER_CASE:
        content = TagContent(dialect.stack([_by_small_letter(search, dialect, spot, text)]))
    elif kind is TagKind.GAP:
        content = TagContent([SearchMod.of(Tag.of_mass(text))])
    else:
        content = TagContent([SearchMod.of(note_tag(text, search.chemistry))])
    labelled = [replace(mod, tag=replace(mod.tag, label=text)) for mod in content.mods]
    return TagContent(labelled, content.absent)


def _mass(text: str) -> PrintedMass:
    return printed(signed_text(text))


def _by_number(
    reader: NumberReader, dialect: Dialect, kind: TagKind, text: str, alone: bool
) -> TagContent:
    """Versions of one engine disagree on whether a number without a sign is a total."""
    spot, chemistry, mass = reader.spot, reader.search.chemistry, _mass(text)
    if spot.terminal:
        bare = terminal_group(spot.site, chemistry).mono_mass
    else:
        bare = bare_mass(spot.letter, chemistry)

    def read(as_kind: TagKind) -> TagContent:
        if as_kind is TagKind.DELTA:
            return reader.delta(mass, alone=alone)
        return reader.total((mass.rounded() if mass.unit >= 1 else mass).less(bare))

    first = read(kind)
    if not are_resolved(first.mods) and dialect.names_for(text):  # Casanovo's +25.98
        return TagContent(dialect.stack(_by_name(reader.search, dialect, spot, text)))
    if is_expected(first.mods, spot):
        return first
    if kind is TagKind.DELTA and text[0] not in "+-":  # DIA-NN's C(160.03065)
        second = read(TagKind.TOTAL)
    elif kind is TagKind.TOTAL and mass.value < bare and dialect.decimals is TagKind.DELTA:  # M[16]
        second = read(TagKind.DELTA)
    else:
        return first
    if not second.mods:
        return first
    if are_resolved(first.mods):  # a rare modification yields to a common one of the exact mass
        is_likelier = mass.precise and is_expected(second.mods, spot)
    else:
        is_likelier = is_expected(second.mods, spot) or (mass.precise and are_resolved(second.mods))
    return second if is_likelier else first


def _by_name(search: Search, dialect: Dialect, spot: Spot, text: str) -> list[SearchMod]:
    """The search's own name, else the engine's, else any that `assign` knows."""
    variable = search.variable_at(spot)
    declared = variable + [mod for mod in search.fixed if mod.declared and spot.allows(mod.site)]
    found = [mod for mod in declared if mod.tag.label.casefold() == text.casefold()][:1]
    if not found and len(text) == dialect.initials:  # MaxQuant's (ox)
        found = [mod for mod in variable if mod.tag.label.lower().startswith(text)]
    if found:
        return [replace(_only(found, f"{text!r} on {spot}"), by_mass=False)]
    names = dialect.names_for(text)
    if dialect.own_channels and re.search(CHANNEL_SUFFIX, text) and not names:
        raise ModchemError(
            f'"{text}" is a channel whose mass only the search defines, so it is unknown here'
        )
    tags = [tag_for_name(name, spot, search.chemistry) for name in names or [text]]
    return [search.named(tag, spot) for tag in tags]


def _by_symbol(search: Search, spot: Spot, symbol: str) -> SearchMod:
    declared = [*search.variable_at(spot), *search.fixed_at(spot)]
    found = [mod for mod in declared if mod.declared and mod.declared.symbol == symbol]
    if found:
        return _only(found, f"{symbol!r} on {spot}")
    has_ptms = any(mod.declared for mod in (*search.variable, *search.fixed))
    raise ModchemError(
        f"only the search's own modifications can say what {symbol!r} on {spot} means, "
        + ("and they do not" if has_ptms else "so pass them: ptms=, or --from")
    )


def _by_small_letter(search: Search, dialect: Dialect, spot: Spot, letter: str) -> SearchMod:
    """The search's modification of the residue, else the configuration's, else the usual one."""
    if declared := _on_residue(search.variable, spot):
        return _only(declared, repr(letter))
    chemistry = search.chemistry
    configured: list[SearchMod] = []
    for defined in chemistry.modifications.values():
        here = [entry.site for entry in defined.sites if entry.formula and spot.allows(entry.site)]
        if here and defined.type in ("variable", "any") and not defined.hidden:
            configured += configured_mods(defined, chemistry, fixed=False, sites=here)
    configured = _on_residue(configured, spot)
    tags = [tag_for_name(name, spot, chemistry) for name in dialect.names_for(letter)]
    usual = _on_residue(list(map(SearchMod.of, tags)), spot)
    agreed = [mod for mod in configured if any(same_modification(mod.tag, u.tag) for u in usual)]
    if found := agreed or configured or usual:
        return _only(found, repr(letter))
    raise ModchemError(
        f"no variable modification of {spot} is known to explain {letter!r}; "
        "pass the search's own: ptms=, or --from"
    )


def _on_residue(mods: Sequence[SearchMod], spot: Spot) -> list[SearchMod]:
    return [mod for mod in mods if any(site.residue and spot.allows(site) for site in mod.sites)]


def _only(mods: Sequence[SearchMod], what: str) -> SearchMod:
    if all(same_modification(mods[0].tag, other.tag) for other in mods):
        return mods[0]
    names = " or ".join(dict.fromkeys(mod.name for mod in mods))
    raise ModchemError(f"{what} could be {names}; pass just the one that was searched as ptms")
