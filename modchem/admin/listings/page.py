"""The "modification details" as one self-contained web page."""

from __future__ import annotations

import html
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from string import Template

from modchem.admin.checks.custom_changes import tables_of
from modchem.admin.checks.findings import Findings, check
from modchem.admin.listings import records
from modchem.admin.listings.origins import Listed
from modchem.admin.listings.page_entries import (
    Excuses,
    findings_html,
    mod_entry,
    mode_entry,
    short_place,
    site_key,
)
from modchem.chemistry import Chemistry, HomologyMode, Modification, Site
from modchem.ontology import load_ontology
from smconfig import folder
from smconfig.errors import Place, Problem

_TEMPLATE = Path(__file__).with_name("page.html")
_MOST_UNFOLDED = 4
# A column's class in the style sheet, and its heading.
_MOD_HEADINGS = {
    "name": "Name",
    "id": "Id",
    "sites": "Sites",
    "mass": "Mass shift",
    "terms": "Unimod and PSI-MOD",
}
_MODE_HEADINGS = {"name": "Name", "id": "Id", "sites": "Residues", "mass": "Substitutions"}


def details_page(
    mods: Sequence[Modification], modes: Sequence[HomologyMode], listed: Listed
) -> str:
    """The page for these `mods` and homology `modes` of `listed`, as HTML in plain ASCII.

    Each finding of a check stands beside its definition, or at the top if that is not on the page.

    >>> import modchem
    >>> chemistry = modchem.load()
    >>> "+45.9877" in details_page([chemistry.modification("MMTS")], [], Listed(chemistry))
    True
    """
    chemistry = listed.chemistry
    findings = check(Path(listed.path)) if listed.path else None
    beside: dict[tuple[str, str] | None, dict[Problem, str]] = defaultdict(dict)
    on_page = {("mod", mod.id) for mod in mods} | {("mode", mode.id) for mode in modes}
    for problem, excuse in _excuses(findings or Findings(())).items():
        owner = _definition_of(problem, chemistry)
        beside[owner if owner in on_page else None][problem] = excuse
    entries = {
        mod.id: mod_entry(mod, chemistry, listed.origin("mod", mod.id), beside["mod", mod.id])
        for mod in mods
    }
    mode_entries = [mode_entry(m, listed.origin("mode", m.id), beside["mode", m.id]) for m in modes]
    variable = [entries[mod.id] for mod in mods if mod.type in records.TYPES["variable"]]
    fixed = _fixed_groups(mods, entries, chemistry)
    sections = (
        _section("fixed", "Fixed modifications", _MOD_HEADINGS, fixed),
        _section("variable", "Variable modifications", _MOD_HEADINGS, [_group(variable)]),
        _section("homology", "Homology modes", _MODE_HEADINGS, [_group(mode_entries)]),
    )
    versions = load_ontology().versions
    text = Template(_TEMPLATE.read_text(encoding="utf-8")).substitute(
        source=html.escape(_source(listed) + _check_summary(findings)),
        findings=_other_findings(beside[None]),
        sites=_site_options(mods, chemistry),
        sections="\n".join(sections),
        versions=html.escape(f"Unimod {versions['UNIMOD']}, PSI-MOD {versions['MOD']}"),
    )
    # ASCII survives whatever encoding a Windows shell redirects it in.
    return text.encode("ascii", "xmlcharrefreplace").decode()


def _excuses(findings: Findings) -> Excuses:
    excuses = dict.fromkeys(findings.yours, "")
    excuses |= dict.fromkeys(findings.intended, "marked as intended")
    return excuses | dict.fromkeys(findings.of_standard, "in the standard file")


def _definition_of(problem: Problem, chemistry: Chemistry) -> tuple[str, str] | None:
    """The kind and id of the definition that a finding is about.

    A finding has only an id, which a mod, a mode and an element may share. Then it is about the
    one that starts last above its line.
    """
    key = problem.id or ""
    tables = tables_of(chemistry).items()
    places = {kind: table[key].place for kind, table in tables if key in table}
    if len(places) == 1:
        return next(iter(places)), key
    above = [
        (place.line or 0, kind)
        for kind, place in places.items()
        if place and place.file == problem.place.file
        if (place.line or 0) <= (problem.place.line or 0)
    ]
    return (max(above)[1], key) if above else None


def _source(listed: Listed) -> str:
    if listed.is_merged:
        return f"From {folder.MERGED}, which does not say which definitions are your own."
    definitions: list[Modification | HomologyMode] = [*listed.chemistry.modifications.values()]
    definitions += listed.chemistry.homology.values()
    names = {short_place(Place(d.place.file)) for d in definitions if d.place}
    return f"From {' and '.join(sorted(names, reverse=True))}."


def _check_summary(findings: Findings | None) -> str:
    if findings is None:
        return ""
    count = len(findings.yours)
    summary = f" The check has {count or 'no'} finding{'' if count == 1 else 's'}"
    if findings.of_standard:
        summary += f", besides {len(findings.of_standard)} in the standard file"
    return summary + "."


def _other_findings(excuses: Excuses) -> str:
    """Those whose definition is not on the page. Folded, they leave the lists in sight."""
    urgent, excused = findings_html(excuses)
    if len(urgent) > _MOST_UNFOLDED:
        return _folded("Findings", urgent) + _folded("Notes", excused)
    return "".join(urgent) + _folded("Notes", excused)


def _folded(kind: str, lines: Sequence[str]) -> str:
    if not lines:
        return ""
    title = f"{kind} on other parts of the configuration ({len(lines)})"
    return f"<details><summary>{title}</summary>{''.join(lines)}</details>"


def _site_name(site: Site, chemistry: Chemistry) -> str:
    if site == Site():
        return "Every residue"
    residue = chemistry.amino_acids.get(site.residue or "")
    return html.escape(f"{site} ({residue.id})" if residue and not site.terminus else str(site))


def _site_options(mods: Sequence[Modification], chemistry: Chemistry) -> str:
    names = {_site_name(entry.site, chemistry): entry.site for mod in mods for entry in mod.sites}
    return "".join(f'<option value="{site_key(names[n])}">{n}</option>' for n in sorted(names))


def _fixed_groups(
    mods: Sequence[Modification], entries: dict[str, str], chemistry: Chemistry
) -> Iterator[str]:
    """As in the Choose dialog, which has one list for each site."""
    for site, members in records.fixed_by_site(mods).items():
        heading = f"<h3>{_site_name(site, chemistry)}</h3>"
        yield _group([heading, *(entries[mod.id] for mod in members)], site_key(site))


def _group(parts: Sequence[str], site: str = "") -> str:
    return "\n".join([f'<div class="group" data-site="{site}">', *parts, "</div>"])


def _section(name: str, title: str, headings: dict[str, str], groups: Iterable[str]) -> str:
    cells = "".join(f'<span class="{column}">{text}</span>' for column, text in headings.items())
    start = f'<section data-list="{name}"><h2>{title}</h2><div class="headings">{cells}</div>'
    return "\n".join([start, *groups, "</section>"])
