"""The "modification details" as one self-contained web page."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from string import Template

from modchem.admin import records
from modchem.admin.records import Record
from modchem.chemistry import Chemistry, MarkerIon, Modification, Site
from modchem.ontology import load_ontology

_TEMPLATE = Path(__file__).with_name("page.html")
_SCRIPT_TAG = re.compile(r"<(/?)(sub|sup)>", re.I)
_LINKS = {
    "UNIMOD": "https://www.unimod.org/modifications_view.php?editid1={}",
    "MOD": "http://purl.obolibrary.org/obo/MOD_{}",
}


def details_page(mods: Sequence[Modification], chemistry: Chemistry, source: str) -> str:
    page = _Page(mods, chemistry)
    sites = sorted({entry.site for mod in mods for entry in mod.sites}, key=page.site_name)
    text = Template(_TEMPLATE.read_text(encoding="utf-8")).substitute(
        source=html.escape(source),
        sites="".join(
            f'<option value="{_key(s)}">{html.escape(page.site_name(s))}</option>' for s in sites
        ),
        sections="\n".join(page.sections()),
        versions=", ".join(
            f"{name} {html.escape(load_ontology().versions[key])}"
            for key, name in (("UNIMOD", "Unimod"), ("MOD", "PSI-MOD"))
        ),
    )
    # ASCII survives whatever encoding a Windows shell redirects it in.
    return text.encode("ascii", "xmlcharrefreplace").decode()


def label_html(label: str) -> str:
    """Keep ``sub`` and ``sup``, balanced; all else is text.

    >>> label_html("H<sub>2<b>O")
    'H<sub>2&lt;b&gt;O</sub>'
    """
    pieces: list[str] = []
    opened: list[str] = []
    position = 0
    for tag in _SCRIPT_TAG.finditer(label):
        pieces.append(html.escape(label[position : tag.start()]))
        position, name = tag.end(), tag[2].lower()
        if not tag[1]:
            opened.append(name)
            pieces.append(f"<{name}>")
        elif name in opened:
            while (closed := opened.pop()) != name:
                pieces.append(f"</{closed}>")
            pieces.append(f"</{name}>")
    pieces.append(html.escape(label[position:]))
    return "".join(pieces) + "".join(f"</{name}>" for name in reversed(opened))


def label_text(label: str) -> str:
    return _SCRIPT_TAG.sub("", label)


def _key(site: Site) -> str:
    return html.escape(str(site).replace(" ", "_"))


def _number(value: float | None, sign: str = "") -> str:
    return "" if value is None else f"{value:{sign}.4f}"


def _link(accession: str | None) -> str:
    term = load_ontology().get(accession) if accession else None
    if term is None:
        return ""
    address = _LINKS[term.source].format(term.accession.partition(":")[2])
    return f'<a href="{address}" title="{html.escape(term.name)}">{term.accession}</a>'


def _table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """Cells are HTML already."""
    lines = ["".join(f"<th>{name}</th>" for name in header)]
    lines += ["".join(f"<td>{cell}</td>" for cell in row) for row in rows]
    return "<table>" + "".join(f"<tr>{line}</tr>" for line in lines) + "</table>" if rows else ""


def _markers(markers: Sequence[MarkerIon]) -> str:
    rows = [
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
    ]
    return _table(
        (
            "Marker ion",
            "For",
            "Formula",
            "m/z",
            "Neutral loss",
            "Bonus",
            "Penalty",
            "High-energy CID",
        ),
        rows,
    )


def _sites(record: Record) -> str:
    rows = [
        (
            html.escape(site["site"]),
            html.escape(site["formula"] or ""),
            _number(site["mono_mass"], "+"),
            _number(site["average_mass"], "+"),
            _link(site["site_psimod"] or site["psimod"]),
            html.escape(", ".join(records.site_notes(site))),
        )
        for site in record["sites"]
        if site["formula"] is not None
    ]
    return _table(
        ("Site", "Formula", "Monoisotopic", "Average", "PSI-MOD for the site", "Notes"), rows
    )


class _Page:
    def __init__(self, mods: Sequence[Modification], chemistry: Chemistry) -> None:
        self.mods, self.chemistry = mods, chemistry
        self.entries = {mod.id: self._entry(mod) for mod in mods}

    def site_name(self, site: Site) -> str:
        residue = self.chemistry.amino_acids.get(site.residue or "")
        if site == Site():
            return "Every residue"
        return f"{site} ({residue.id})" if residue and not site.terminus else str(site)

    def sections(self) -> Iterator[str]:
        yield '<section data-list="fixed"><h2>Fixed modifications</h2>'
        for site, mods in records.fixed_by_site(self.mods).items():
            yield (
                f'<div class="group" data-site="{_key(site)}">'
                f"<h3>{html.escape(self.site_name(site))}</h3>"
            )
            yield from (self.entries[mod.id] for mod in mods)
            yield "</div>"
        yield (
            '</section><section data-list="variable"><h2>Variable modifications</h2><div '
            'class="group">'
        )
        yield from (
            self.entries[mod.id] for mod in self.mods if mod.type in records.TYPES["variable"]
        )
        yield "</div></section>"

    def _entry(self, mod: Modification) -> str:
        record = records.with_terms(mod, self.chemistry)
        deltas = records.sites_by_delta(record)
        masses = " / ".join(filter(None, (_number(site["mono_mass"], "+") for _, site in deltas)))
        terms = dict.fromkeys(site[key] for key in ("unimod", "psimod") for _, site in deltas)
        badges = [word for word in ("hidden", "metabolic") if record[word]]
        summary = {
            "name": html.escape(mod.name) + "".join(f" <small>{word}</small>" for word in badges),
            "id": html.escape(mod.id),
            "sites": html.escape("; ".join(sites for sites, _ in deltas)),
            "mass": masses or html.escape(records.without_delta(record)),
            "terms": " ".join(filter(None, map(_link, terms))),
        }
        cells = " ".join(f'<span class="{name}">{text}</span>' for name, text in summary.items())
        sites = " ".join(_key(entry.site) for entry in mod.sites)
        return (
            f'<details data-sites="{sites}" data-hidden="{int(mod.hidden)}">'
            f"<summary>{cells}</summary>"
            f"<div>{self._facts(mod)}{_sites(record)}{self._cycles(mod)}{_markers(mod.marker_ions)}</div></details>"
        )

    def _facts(self, mod: Modification) -> str:
        facts = {
            "Type": mod.type,
            "Abbreviation": mod.abbrev,
            "DEQ": " ".join(filter(None, (mod.deq, mod.deq_id, mod.deq_type))),
            "Follows the metabolic isotope": mod.use_metabolic_isotope and "yes",
        }
        return (
            "<p>"
            + " &middot; ".join(f"{k}: <b>{html.escape(v)}</b>" for k, v in facts.items() if v)
            + "</p>"
        )

    def _cycles(self, mod: Modification) -> str:
        rows = []
        for cycle in mod.cycles:
            parts = [self.chemistry.modifications[key] for key in cycle.mods]
            deltas = (
                f"{e.site} {_number(e.formula.mono_mass, '+')}"
                for p in parts
                for e in p.sites
                if e.formula is not None
            )
            names = ", ".join(part.name for part in parts) or "no modification"
            rows.append((str(cycle.number), html.escape(names), html.escape(", ".join(deltas))))
        return _table(("Cycle", "Applies", "Monoisotopic"), rows)
