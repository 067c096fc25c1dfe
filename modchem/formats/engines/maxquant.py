"""MaxQuant's mqpar.xml, which has only titles, and modifications.xml, which defines them."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Iterable, Iterator, Mapping
from xml.sax.saxutils import escape, quoteattr

from modchem.chemistry import Formula, Site
from modchem.chemistry.sites import by_terminus, in_words, terminus_in
from modchem.errors import ModchemError, warning
from modchem.files.xml_stream import Element, local_name
from modchem.formats.engines.built_in import built_in
from modchem.formats.export.job import Job, Plan, plain
from modchem.formats.model import Settings, omitted
from modchem.formats.sites import on_residues, restriction_in, sign_of
from modchem.formats.source import (
    Source,
    all_texts,
    first_text,
    line_of,
    shown,
    texts,
    truth,
    whole_number,
)
from modchem.formats.unread import NamedValue, unread
from modchem.ontology.nomenclature import is_kind
from modchem.search.mods import SearchMod
from modchem.search.stated import Origin, StatedMod

ISOTOPE_SYMBOLS = {"Cx": "13C", "Nx": "15N", "Ox": "18O", "Hx": "2H"}
_ATOM = re.compile(r"([A-Z][a-z]?)(?:\((-?[0-9]{1,6})\))?")
_OTHER_LISTS = {
    "additionalVariableModifications": "hasAdditionalVariableModifications",
    "variableModificationsFirstSearch": "useVariableModificationsFirstSearch",
    "multiModifications": "useMultiModification",
}
_WITHOUT_REPORTERS = ("0", "Standard")  # run types; their isobaric labels are left-overs
_LISTS = ("fixedModifications", "variableModifications")
_ITEMS = ("string", "int", "short", "boolean", "double")  # the tags of a list's members


def read(source: Source) -> Iterator[Settings]:
    root = None
    for _, _, root in source.xml(["MaxQuantParams"]):
        if all(next(root.iter(f"{{*}}{name}"), None) is None for name in _LISTS):
            raise source.error("these MaxQuant parameters have no lists of modifications")
        defined = {e.label: e for e in _definitions(source, root.iter("{*}modification"))}
        groups = [e for e in root.iter() if e.find("{*}variableModifications") is not None]
        groups = groups or [root]
        shared = [e for e in root.iterfind("{*}fixedModifications") if root not in groups]
        is_dia = any("DIA" in run_type for run_type in texts(root, "lcmsRunType"))
        problems = unread(_settings(root), "maxquant" if is_dia else "maxquant without dia")
        for number, group in enumerate(groups, 1):
            with source.at(line_of(group)):
                name = f"group {number}" * (len(groups) > 1)
                for search in _searches(group, shared, defined, name):
                    yield search.noting(problems)
    if root is None:
        raise source.error("these are not MaxQuant parameters: there is no <MaxQuantParams>")


def _settings(parent: Element) -> Iterator[NamedValue]:
    """Early versions keep some of them as attributes."""
    yield from ((str(name), str(value)) for name, value in parent.attrib.items())
    for element in parent:
        name = local_name(element)
        if all(local_name(item) in _ITEMS for item in element):
            yield name, "; ".join(dict.fromkeys(all_texts(element)))
        elif name != "modifications":  # definitions, which are read
            yield from _settings(element)


def _searches(
    group: Element, shared: list[Element], defined: Mapping[str | None, StatedMod], name: str
) -> Iterator[Settings]:
    """Each channel of a labelled experiment is a search; isobaric channels share one."""
    fixed = [*shared, *group.iterfind("{*}fixedModifications")]
    variable = list(group.iterfind("{*}variableModifications"))
    entries = [*_titled(fixed, "string", True), *_titled(variable, "string", False)]
    problems = [omitted(key) for key, on in _OTHER_LISTS.items() if truth(first_text(group, on))]
    not_last = [row.name for row in built_in("maxquant", "not last")]
    for title in (entry.label for entry in entries if entry.label in not_last):
        message = f"MaxQuant keeps {title} off a peptide's last residue, which other engines do not"
        problems.append(warning(message))
    if first_text(group, "lcmsRunType") not in _WITHOUT_REPORTERS:
        for tag in ("internalLabel", "terminalLabel", "string"):
            entries += _titled(group.iterfind("{*}isobaricLabels"), tag, None)
    most = whole_number(first_text(group, "maxNmods") or "0") or None
    channels = [*group.iterfind("{*}labelMods/{*}string"), *group.iterfind("{*}labels/{*}string")]
    channels = channels[: whole_number(first_text(group, "multiplicity") or "0") or None]
    for number, labels in enumerate([list(_titled([c], "string", None)) for c in channels] or [[]]):
        title = f"{name} channel {number + 1}".strip() if len(channels) > 1 else name
        found = tuple(_as_defined(entry, defined) for entry in (*entries, *labels))
        yield Settings(found, title, most, tuple(problems), clips_methionine=True)


def _titled(lists: Iterable[Element], tag: str, fixed: bool | None) -> Iterator[StatedMod]:
    origin = Origin.LABEL if fixed is None else Origin.DECLARED
    for element in (found for listed in lists for found in listed.iter(f"{{*}}{tag}")):
        for title in filter(None, map(str.strip, (element.text or "").split(";"))):
            yield StatedMod(title, fixed=fixed, origin=origin, line=line_of(element))


def _as_defined(entry: StatedMod, defined: Mapping[str | None, StatedMod]) -> StatedMod:
    definition = defined.get(entry.label, entry)
    return dataclasses.replace(
        definition, fixed=entry.fixed, origin=entry.origin, replaces_labels=entry.fixed is False
    )


def read_catalogue(source: Source) -> Iterator[Settings]:
    """A laboratory's modifications.local.xml is often empty."""
    for _, _, root in source.xml(["modifications"]):
        entries = tuple(_definitions(source, root.iter("{*}modification")))
        if len(root) and not entries:
            break
        yield Settings(entries)
        return
    raise source.foreign("this file has no <modification> with a composition, as MaxQuant's has")


def _definitions(source: Source, elements: Iterable[Element]) -> Iterator[StatedMod]:
    for element in elements:
        with source.at(line_of(element)):
            formula = _formula(source, element.get("composition", ""))
            position = first_text(element, "position") or ""
            rule = restriction_in(position)
            terminus = None if rule else terminus_in(position)
            letters = (site.get("site", "") for site in element.iterfind("{*}modification_site"))
            sites = tuple(site for code in letters for site in on_residues(code, terminus))
        if formula:
            mass, title = f"{formula.mono_mass:.6f}", element.get("title")
            yield StatedMod(
                title,
                mass,
                sites,
                None,
                Origin.CATALOGUE,
                formula=formula,
                restriction=rule,
                line=line_of(element),
            )


def _formula(source: Source, composition: str) -> Formula:
    if _ATOM.sub("", composition).strip():
        raise ModchemError(
            f"expected a composition such as C(2) H(2) O, but found {shown(composition)}"
        )
    formula = Formula("", source.chemistry.elements)
    for symbol, count in _ATOM.findall(composition):
        atom = ISOTOPE_SYMBOLS.get(symbol, symbol)
        formula += Formula({atom: int(count or 1)}, source.chemistry.elements)
    return formula


def write(job: Job) -> str:
    definitions: dict[str, list[str]] = {}
    groups = job.blocks("  <!-- {} -->", lambda _, plan: _group(job, plan, definitions))
    lines = [line for definition in definitions.values() for line in definition]
    if lines:
        job.note(
            "add each <modification> to MaxQuant's bin/conf/modifications.xml before the search"
        )
        lines = ["<!-- For bin/conf/modifications.xml -->", "<modifications>", *lines]
        lines.append("</modifications>")
    catalogue = "".join(f"  {line}\n" for line in lines)
    return f"<MaxQuantParams>\n{groups}{catalogue}</MaxQuantParams>\n"


def _group(job: Job, plan: Plan, definitions: dict[str, list[str]]) -> Iterator[str]:
    for mod in plan.fixed:
        if is_kind(mod.name, "isobaric tag"):
            job.note(
                f"{mod.name} is written as an ordinary fixed modification. A search with reporter "
                "ions sets it under isobaricLabels instead: export the others without it"
            )
    yield "  <parameterGroup>"
    yield f"    <maxNmods>{plan.most_variable}</maxNmods>"
    for tag, mods in zip(_LISTS, (plan.fixed, plan.variable), strict=True):
        yield f"    <{tag}>"
        for mod in mods:
            for title in _titles(job, mod, definitions):
                yield f"      <string>{escape(title)}</string>"
        yield f"    </{tag}>"
    yield "  </parameterGroup>"


def _titles(job: Job, mod: SearchMod, definitions: dict[str, list[str]]) -> Iterator[str]:
    formula = job.formula_of(mod)
    if formula is None:
        return
    left = dict.fromkeys(mod.sites)
    for title, stock, sites, *_ in built_in("maxquant", "stock"):
        if formula == job.chemistry.formula(stock) and all(site in left for site in sites):
            left = {site: None for site in left if site not in sites}
            yield title
    for terminus, letters in by_terminus(tuple(left)):
        # MaxQuant's own titles may mean something else, so a definition never takes one.
        stem = f"{plain(mod.name, ';')} on {in_words(terminus, letters)}"
        sites = on_residues(letters, terminus)
        title, copy = stem, 1
        while definitions.get(title) not in (None, lines := _definition(job, title, mod, sites)):
            title, copy = f"{stem} no. {copy + 1}", copy + 1
        definitions[title] = lines
        yield title


def _definition(job: Job, title: str, mod: SearchMod, sites: tuple[Site, ...]) -> list[str]:
    symbols = {atom: symbol for symbol, atom in ISOTOPE_SYMBOLS.items()}
    assert mod.formula is not None
    atoms = {symbols.get(atom, atom): n for atom, n in mod.formula.composition.items()}
    for atom in atoms:
        if not _ATOM.fullmatch(atom):
            job.refuse(mod, f"MaxQuant has no symbol for {atom}")
    composition = " ".join(atom if n == 1 else f"{atom}({n})" for atom, n in atoms.items())
    name = quoteattr(title)
    return [
        f'  <modification title={name} description={name} composition="{composition}">',
        f"    <position>{sign_of('maxquant', sites[0].terminus)}</position>",
        *(f'    <modification_site site="{site.residue or "-"}" />' for site in sites),
        "    <type>Standard</type>",
        "    <terminus_type>none</terminus_type>",
        "  </modification>",
    ]
