"""The guide's rules that need no chemistry. Breaking one still leaves a usable file."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Protocol

from smconfig.definitions import (
    Config,
    Definition,
    ElementDefinition,
    MarkerIonDefinition,
    ModDefinition,
    Mode,
    SiteDefinition,
)
from smconfig.document import Node, the_config
from smconfig.errors import Place, Problem
from smconfig.references import by_key
from smconfig.vocabulary import MERGED_SECTIONS

_FIXED = ("fixed", "any")
_HIGHEST_PK = 20  # some write 14 or more for a group that never ionises
_HIGHEST_SCORE = 10  # Agilent's marker ions give 2 at most


class Located(Protocol):
    """Anything that knows its file and line."""

    @property
    def place(self) -> Place | None:
        """Where it is defined."""


def warning(
    part: Located, code: str, owner: str, message: str, about: str | None = None
) -> Problem:
    """A warning with this `code` on the line of `part`, which belongs to the definition `owner`.

    `message` continues a sentence that starts with the owner's id. `about` names a second
    definition that the finding depends on.
    """
    assert part.place is not None
    return Problem(part.place, "warning", code, owner, f'"{owner}" {message}', about)


def outline_problems(root: Node, places: Mapping[Node, Place]) -> Iterator[Problem]:
    """Where `root` lacks what a complete file needs: one ``default`` config, with four sections."""
    config = the_config(root)
    if config is None:
        yield Problem(places[root], "error", "config", None, 'add a <config id="default">')
        return
    for other in root.iterfind("config"):
        if other is not config or other.get("id") != "default":
            message = 'there must be one <config>, with id="default"'
            yield Problem(places[other], "warning", "config", None, message)
    for tag in (*MERGED_SECTIONS, "aminoAcids"):
        sections = config.findall(tag)
        if len(sections) != 1:
            message = f"a complete file has one <{tag}> section; this one has {len(sections)}"
            yield Problem(places[[config, *sections][-1]], "warning", "section", None, message)


def rule_problems(config: Config) -> Iterator[Problem]:
    """A warning for each of the guide's rules that a definition in `config` breaks."""
    mods = by_key(config.mods)
    for element in config.elements:
        yield from _element(element)
    for aa in config.amino_acids:
        if len(aa.symbol) > 1:
            yield warning(aa, "symbol", aa.id, "must have a symbol of one character")
    for mod in (mod for mod in config.mods if mod.sound):
        yield from _id(mod)
        yield from _mod(mod)
        yield from _cycles(mod, mods)
        yield from (problem for ion in mod.marker_ions for problem in _marker(ion, mod))
    yield from _deq_groups(mods)
    for mode in config.modes:
        yield from _id(mode)
        yield from _maps(mode)


def _id(definition: ModDefinition | Mode) -> Iterator[Problem]:
    if len(words := definition.id.split()) > 1:
        message = f'has a space in its id, which is not allowed; use "{"_".join(words)}"'
        yield warning(definition, "id-space", definition.id, message)


def _element(element: ElementDefinition) -> Iterator[Problem]:
    symbol = element.symbol
    if symbol[-1:].isdigit():
        message = f'ends in a digit, which a formula would read as a count; use "{symbol}p"'
        yield warning(element, "symbol", symbol, message)
    elif len(symbol.split()) > 1:
        yield warning(
            element, "symbol", symbol, "has a space, so no formula can name it; remove it"
        )
    if element.sound:
        most = max(element.isotopes, key=lambda isotope: isotope.abundance)
        if most is not element.isotopes[0]:
            message = (
                f"must list its most abundant isotope ({most.mass}) first, since the first gives "
                "the monoisotopic mass; move it up"
            )
            yield warning(element, "isotope-order", symbol, message)


def _mod(mod: ModDefinition) -> Iterator[Problem]:
    bare_ends = [site for site in mod.sites if site.residues == "*" and site.term in ("n", "c")]
    if mod.type in ("variable", "any") and bare_ends:
        message = 'modifies only a peptide terminus, and so must have type="fixed"'
        if len(bare_ends) < len(mod.sites):
            message = (
                "modifies a peptide terminus, which Spectrum Mill allows only as fixed; give it "
                'type="fixed", or give the terminus a fixed <mod> of its own'
            )
        yield warning(mod, "terminus-not-fixed", mod.id, message)
    if why := _why_formula_is_unused(mod):
        message = f'has formula="{mod.formula}", which has no effect because {why}; keep one'
        yield warning(mod, "unused-formula", mod.id, message)
    for site in mod.sites:
        yield from _pk_values(site, mod)
    for name, value in (("iTRAQ", mod.itraq), ("isobaric", mod.isobaric)):
        if value is not None:
            message = (
                f'uses the deprecated {name}; put absoluteFormula="1" on each <markerIon> instead'
            )
            yield warning(mod, "deprecated", mod.id, message)
    if mod.formula and any(site.residues == "*" and not site.term for site in mod.sites):
        message = 'adds its formula to every residue; for a terminus, add term="n" or term="c"'
        yield warning(mod, "every-residue", mod.id, message)
    if mod.type == "cyclic" and mod.formula:
        message = "is cyclic, so its formula is ignored; remove it"
        yield warning(mod, "cycles", mod.id, message)


def _why_formula_is_unused(mod: ModDefinition) -> str | None:
    if not mod.formula or mod.type == "cyclic":
        return None
    if mod.element and mod.isotope:
        return "element and isotope are given too"
    if all(site.formula not in (None, mod.formula) for site in mod.sites):
        return "each <site> has a formula of its own"
    if all(site.ref for site in mod.sites):
        return "each <site> takes its formula from a ref"
    return None


def _pk_values(site: SiteDefinition, mod: ModDefinition) -> Iterator[Problem]:
    for value in (site.pk_acid, site.pk_base, site.pk_c_term, site.pk_n_term):
        if isinstance(value, float) and abs(value) > _HIGHEST_PK:
            message = f"has a pK of {value:g}, far outside 0 to 14; is the decimal point missing?"
            yield warning(site, "pk-range", mod.id, message)


def _marker(ion: MarkerIonDefinition, mod: ModDefinition) -> Iterator[Problem]:
    if ion.sound and not (
        ion.ref or ion.ionized or ion.pmni or ion.absolute or mod.itraq or mod.isobaric
    ):
        message = 'has a marker ion of no kind; set ionized="1", pmni="1" or both'
        yield warning(ion, "marker-kind", mod.id, message)
    for name, score in (("bonus", ion.bonus), ("penalty", ion.penalty)):
        if score < 0:
            message = f'has {name}="{score:g}", which works the wrong way round; drop the minus'
            yield warning(ion, "marker-score", mod.id, message)
        elif score > _HIGHEST_SCORE:
            message = f'has {name}="{score:g}", enough to decide a match alone; 0 to 2 is usual'
            yield warning(ion, "marker-score", mod.id, message)


def _cycles(mod: ModDefinition, mods: Mapping[str, ModDefinition]) -> Iterator[Problem]:
    def breach(part: Definition, message: str) -> Problem:
        return warning(part, "cycles", mod.id, message)

    if mod.cycle_sets and mod.type != "cyclic":
        yield breach(mod, 'has <cycles>, and so must have type="cyclic"')
    if len(mod.cycle_sets) > 1:
        yield breach(mod.cycle_sets[1], "has a second <cycles>; join them into one")
    if mod.type == "cyclic" and len(mod.cycles) < 2:
        yield breach(mod, "is cyclic, and so needs <cycles> with two or more <cycle>s")
    if (numbers := [cycle.number for cycle in mod.cycles]) != list(range(1, len(numbers) + 1)):
        yield breach(
            mod, f"has cycles {', '.join(map(str, numbers[:20]))}; number them from 1, without gaps"
        )
    listed = _sites(mod)
    for cycle in mod.cycles:
        if len(cycle.mods) > 1:
            yield breach(
                cycle.mods[1],
                "has a second <cyclemod> in one cycle; define one <mod> that does both",
            )
        for step in cycle.mods:
            part = mods.get(step.mod)
            if part is None or not part.sound:
                continue
            if part.type not in _FIXED:
                message = (
                    f'has a cycle with "{part.id}", which is {part.type}; give that '
                    'type="fixed" or "any"'
                )
                yield warning(step, "cyclemod-type", mod.id, message, part.id)
            if missing := sorted(
                s for s in _sites(part) if s not in listed and ("*", s[1]) not in listed
            ):
                wanted = " ".join(
                    f'<site aa="{aa}"' + (f' term="{term}"/>' if term else "/>")
                    for aa, term in missing
                )
                message = f'must list every site of its cycle "{part.id}"; add {wanted}'
                yield warning(mod, "cycle-sites", mod.id, message, part.id)


def _sites(mod: ModDefinition) -> set[tuple[str, str]]:
    return {(aa, site.term) for site in mod.sites for aa in site.residues if aa not in " ,"}


def _deq_groups(mods: Mapping[str, ModDefinition]) -> Iterator[Problem]:
    mixed = {mod.deq_id: mod for mod in mods.values() if mod.deq == "M"}
    applied = {step.mod for mod in mods.values() for cycle in mod.cycles for step in cycle.mods}
    channels: dict[tuple[str, str], ModDefinition] = {}
    for mod in (mod for mod in mods.values() if mod.sound and (mod.deq or mod.deq_id)):
        if fault := _deq_fault(mod):
            yield warning(mod, "deq", mod.id, fault)
        elif mod.deq == "M":
            yield from _deq_cycles(mod, mods)
            if mod.deq_type is None:
                message = (
                    'has DEQ="M" but no DEQType; add DEQType="normal" for a chemical label, '
                    '"SILAC" for labelled amino acids, or "isotope" for a swap such as 15N'
                )
                yield warning(mod, "deq", mod.id, message)
        elif mod.deq_id not in mixed:
            message = (
                f'has DEQId="{mod.deq_id}", but no cyclic <mod> with DEQ="M" has; define the mix'
            )
            yield warning(mod, "deq", mod.id, message)
        elif (first := channels.setdefault((mod.deq_id or "", mod.deq or ""), mod)) is not mod:
            message = (
                f'has DEQ="{mod.deq}", as "{first.id}" of the same group has; give each '
                "its own cycle"
            )
            yield warning(mod, "deq", mod.id, message, first.id)
        elif mod.id not in applied and int(mod.deq or 0) > len(mixed[mod.deq_id].cycles) > 0:
            message = (
                f'has DEQ="{mod.deq}", but "{mixed[mod.deq_id].id}" has no such cycle; add the '
                "cycle, or give this another DEQId"
            )
            yield warning(mod, "deq", mod.id, message, mixed[mod.deq_id].id)


def _deq_fault(mod: ModDefinition) -> str | None:
    if not mod.deq:
        return 'has DEQId but no DEQ; add its cycle number, or DEQ="M" for the mix'
    if mod.deq != "M" and not (mod.deq.isascii() and mod.deq.isdigit() and len(mod.deq) < 9):
        return f'has DEQ="{mod.deq}"; it must be a cycle number, or "M" for the mix'
    if (mod.deq == "M") != (mod.type == "cyclic"):
        return (
            f'has DEQ="{mod.deq}" and type="{mod.type}"; the cyclic mix, and only it, has DEQ="M"'
        )
    # A whole-proteome isotope mix forms no group in Agilent's own file.
    if not mod.deq_id and mod.deq_type != "isotope":
        return "has DEQ but no DEQId; give all modifications of the group the same DEQId"
    return None


def _deq_cycles(mix: ModDefinition, mods: Mapping[str, ModDefinition]) -> Iterator[Problem]:
    for cycle in mix.cycles if mix.deq_id else ():
        for step in cycle.mods:
            part = mods.get(step.mod)
            if part and (part.deq_id, part.deq) != (mix.deq_id, str(cycle.number)):
                message = (
                    f'applies "{part.id}" in cycle {cycle.number}, so that must have '
                    f'DEQ="{cycle.number}" and DEQId="{mix.deq_id}"'
                )
                yield warning(step, "deq", mix.id, message, part.id)


def _maps(mode: Mode) -> Iterator[Problem]:
    seen: set[str] = set()
    for entry in (entry for entry in mode.maps if entry.sound):
        if len(entry.residue) != 1:
            message = f'maps aa="{entry.residue}"; give each letter a <map> of its own'
            yield warning(entry, "map", mode.id, message)
        elif entry.residue in seen:
            yield warning(entry, "map", mode.id, f"maps {entry.residue} twice; join the two")
        seen.add(entry.residue)
