"""One definition on the details page: its row, and the tables that open beneath it."""

from __future__ import annotations

import html
from collections.abc import Iterable, Mapping, Sequence
from pathlib import PureWindowsPath

from modchem.admin.listings import records
from modchem.admin.listings.marker_labels import label_html
from modchem.admin.listings.origins import OWN
from modchem.admin.listings.records import Record
from modchem.chemistry import Chemistry, HomologyMode, MarkerIon, Modification, Site
from modchem.ontology import load_ontology
from smconfig.errors import Place, Problem

_LINKS = {
    "UNIMOD": "https://www.unimod.org/modifications_view.php?editid1={}",
    "MOD": "http://purl.obolibrary.org/obo/MOD_{}",
}
_SITE_HEADER = ("Site", "Formula", "Monoisotopic", "Average", "PSI-MOD for the site", "Notes")
_MARKER_HEADER = (
    "Marker ion",
    "For",
    "Formula",
    "m/z",
    "Neutral loss",
    "Bonus",
    "Penalty",
    "High-energy CID",
)


#: Findings, each with why it asks nothing of the reader, as in "marked as intended", or else "".
Excuses = Mapping[Problem, str]


def findings_html(excuses: Excuses) -> tuple[list[str], list[str]]:
    """A line for each finding: first those without an excuse, then those with one."""
    urgent: list[str] = []
    excused: list[str] = []
    for problem, excuse in excuses.items():
        kind = f"{problem.severity}, {excuse}" if excuse else problem.severity
        (excused if excuse else urgent).append(
            f'<span class="finding {"excused" if excuse else problem.severity}">'
            f"<b>{kind.capitalize()}</b> <i>at {html.escape(short_place(problem.place))}:</i> "
            f"{html.escape(problem.message)} <i>[{problem.code}]</i></span>"
        )
    return urgent, excused


def short_place(place: Place) -> str:
    """The `place` without its folder, which a page that is passed round should not show.

    >>> short_place(Place("D:/SpectrumMill/msparams_mill/smconfig.custom.xml", 12))
    'smconfig.custom.xml:12'
    """
    return str(Place(PureWindowsPath(place.file).name, place.line))


def site_key(site: Site) -> str:
    """The `site` as one word, for the page's site filter."""
    return html.escape(str(site).replace(" ", "_"))


def mod_entry(mod: Modification, chemistry: Chemistry, origin: str, findings: Excuses) -> str:
    """The HTML for a modification of `chemistry`, with its `origin` and its `findings`."""
    record = records.with_terms(mod, chemistry)
    deltas = records.sites_by_delta(record)
    masses = " / ".join(filter(None, (_number(site["mono_mass"], "+") for _, site in deltas)))
    terms = dict.fromkeys(site[key] for key in ("unimod", "psimod") for _, site in deltas)
    cells = {
        "sites": html.escape("; ".join(sites for sites, _ in deltas)),
        "mass": masses or html.escape(records.without_delta(record)),
        "terms": " ".join(filter(None, map(_link, terms))),
    }
    facts = {
        "Type": mod.type,
        "Abbreviation": mod.abbrev,
        "DEQ": " ".join(filter(None, (mod.deq, mod.deq_id, mod.deq_type))),
        "Follows the metabolic isotope": "yes" if mod.use_metabolic_isotope else None,
    }
    tables = _sites(record) + _cycles(mod, chemistry) + _markers(mod.marker_ions)
    return _entry(mod, origin, findings, cells, _facts(mod, facts) + tables)


def mode_entry(mode: HomologyMode, origin: str, findings: Excuses) -> str:
    """The HTML for a homology `mode`, with its `origin` and its `findings`."""
    count = sum(map(len, mode.substitutions.values()))
    cells = {"sites": html.escape(" ".join(mode.substitutions)), "mass": str(count)}
    rows = [(html.escape(aa), html.escape(" ".join(to))) for aa, to in mode.substitutions.items()]
    table = _table(("In the database", "May be"), rows)
    return _entry(mode, origin, findings, cells, _facts(mode, {}) + table)


def _entry(
    definition: Modification | HomologyMode,
    origin: str,
    findings: Excuses,
    cells: dict[str, str],
    body: str,
) -> str:
    """`cells` and `body` are HTML already."""
    urgent, excused = findings_html(findings)
    badges = [f'<small class="own">{origin}</small>'] if origin in OWN else []
    sites = ""
    if definition.hidden:
        badges.append("<small>hidden</small>")
    if isinstance(definition, Modification):
        sites = " ".join(site_key(entry.site) for entry in definition.sites)
        if definition.metabolic:
            badges.append("<small>metabolic</small>")
    if excused:
        badges.append(f"<small>{len(excused)} note{'s' if len(excused) > 1 else ''}</small>")
    row = {
        "name": html.escape(definition.name) + "".join(f" {badge}" for badge in badges),
        "id": html.escape(definition.id),
        **cells,
    }
    summary = " ".join(f'<span class="{name}">{text}</span>' for name, text in row.items())
    return (
        f'<details data-sites="{sites}" data-hidden="{int(definition.hidden)}" '
        f'data-own="{int(origin in OWN)}" data-findings="{int(bool(urgent))}">'
        f"<summary>{summary}{''.join(urgent)}</summary>"
        f"<div>{''.join(excused)}{body}</div></details>"
    )


def _facts(definition: Modification | HomologyMode, facts: dict[str, str | None]) -> str:
    parts = [f"{name}: <b>{html.escape(value)}</b>" for name, value in facts.items() if value]
    if definition.place:
        parts.append(f"Defined at {html.escape(short_place(definition.place))}")
    return f"<p>{' &middot; '.join(parts)}</p>"


def _number(value: float | None, sign: str = "") -> str:
    return "" if value is None else f"{value:{sign}.4f}"


def _link(accession: str | None) -> str:
    term = load_ontology().get(accession) if accession else None
    if term is None:
        return ""
    address = _LINKS[term.source].format(term.accession.partition(":")[2])
    return f'<a href="{address}" title="{html.escape(term.name)}">{term.accession}</a>'


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Cells are HTML already. Without rows there is no table."""
    lines = ["".join(f"<td>{cell}</td>" for cell in row) for row in rows]
    if not lines:
        return ""
    lines.insert(0, "".join(f"<th>{name}</th>" for name in header))
    return '<div class="wide"><table>' + "".join(f"<tr>{x}</tr>" for x in lines) + "</table></div>"


def _sites(record: Record) -> str:
    rows = []
    for site, formula, mono, average, term, notes in map(records.site_row, record["sites"]):
        if formula is not None:
            masses = _number(mono, "+"), _number(average, "+")
            rows.append(
                (html.escape(site), html.escape(formula), *masses, _link(term), html.escape(notes))
            )
    return _table(_SITE_HEADER, rows)


def _cycles(mod: Modification, chemistry: Chemistry) -> str:
    rows = []
    for cycle in mod.cycles:
        parts = [chemistry.modifications[key] for key in cycle.mods]
        deltas = (
            f"{entry.site} {_number(entry.formula.mono_mass, '+')}"
            for part in parts
            for entry in part.sites
            if entry.formula is not None
        )
        names = ", ".join(part.name for part in parts) or "no modification"
        rows.append((str(cycle.number), html.escape(names), html.escape(", ".join(deltas))))
    return _table(("Cycle", "Applies", "Monoisotopic"), rows)


def _markers(markers: Sequence[MarkerIon]) -> str:
    rows = (
        (
            label_html(marker.label),
            html.escape(marker.residues),
            html.escape(marker.formula_text),
            _number(marker.mz),
            _number(marker.neutral_loss),
            f"{marker.bonus:g}",
            f"{marker.penalty:g}",
            "only" if marker.hi_cid else "",
        )
        for marker in markers
    )
    return _table(_MARKER_HEADER, rows)
