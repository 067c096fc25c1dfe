"""pepXML. Any run may bring a search summary of its own, so the whole file is read."""

from __future__ import annotations

import contextlib
import dataclasses
import re
from collections.abc import Iterator

from modchem.chemistry import Site, Terminus
from modchem.chemistry.printed_mass import printed_like
from modchem.chemistry.residue_names import STANDARD_RESIDUES
from modchem.errors import ModchemError, Problem
from modchem.files.xml_stream import Element, local_name
from modchem.formats.engines import comet, msfragger, params
from modchem.formats.engines.built_in import end_group
from modchem.formats.engines.copied_settings import with_settings
from modchem.formats.engines.observed import SUBSTITUTIONS, Observations
from modchem.formats.model import AVERAGE_MASSES, Settings, omitted
from modchem.formats.sites import END_SIGNS, end_of, on_residues, termini
from modchem.formats.source import (
    Source,
    line_of,
    mass_text,
    shift_text,
    shown,
    truth,
    whole_number,
)
from modchem.search.stacking import stacking_of
from modchem.search.stated import Stacking, StatedMod

_PEPTIDE_ENDS, _PROTEIN_ENDS = termini("peptide end"), termini("protein end")
_NOISE = 0.01  # Da; Tandem2XML declares its rounding error as a C-terminal modification
_N_TERMINAL_ONLY = "^"  # Tandem2XML's symbol


def read(source: Source) -> Iterator[Settings]:
    declared = summarised = False
    linkers: list[Problem] = []
    for _, name, element in source.xml(["search_summary", "cross_linker"], skim="spectrum_query"):
        if name == "cross_linker":
            linkers = [omitted(f"the cross-linker {shown(element.get('identifier', ''))}")]
            continue
        search = _search(source, element)
        declared, summarised = declared or bool(search.entries), True
        yield search.noting(linkers)
    if not declared:
        yield _observed(source, summarised)


def _search(source: Source, summary: Element) -> Settings:
    engine = summary.get("search_engine", "").lower()
    entries = list(_declared(source, summary, "tandem" in engine))
    average = summary.get("precursor_mass_type") == "average"
    search = Settings(
        tuple(_with_termini(source, summary, entries)),
        problems=(AVERAGE_MASSES,) * average,
        stacking=stacking_of(engine, otherwise=Stacking.ADDS),  # as SEQUEST, its first
    )
    parameters = summary.iter("{*}parameter")
    return with_settings(search, ((p.get("name", ""), p.get("value", "")) for p in parameters))


def _declared(source: Source, summary: Element, tandem: bool) -> Iterator[StatedMod]:
    for element in summary.iter("{*}aminoacid_modification", "{*}terminal_modification"):
        line, symbol = line_of(element), element.get("symbol") or None
        marked = tandem and symbol == _N_TERMINAL_ONLY
        with source.at(line):
            sites = _sites(element, marked)
            mass = shift_text(element.get("massdiff"))
            if mass is None and not element.get("massdiff") and sites and element.get("mass"):
                mass = _shift(source, sites[0], element.get("mass", ""))
        if mass and (abs(float(mass)) > _NOISE or local_name(element) != "terminal_modification"):
            variable = truth(element.get("variable"))
            if not variable and len(sites) == 1 and _weighs_letter(element, sites[0], mass):
                continue
            is_binary = variable and truth(element.get("binary"))
            yield StatedMod(
                element.get("description", "").strip() or None,
                mass,
                sites,
                None if variable is None else not variable,
                symbol=None if marked else symbol,
                restriction=comet.BINARY if is_binary else None,
                line=line,
            )


def _weighs_letter(element: Element, site: Site, mass: str) -> bool:
    """Mascot's converters declare the weights of B, X, Z and U as fixed modifications."""
    is_rare = site.residue is not None and site.residue not in STANDARD_RESIDUES
    whole = is_rare and element.get("mass") == element.get("massdiff")
    return whole or params.defines_residue(site, mass)


def _sites(element: Element, n_terminal: bool) -> tuple[Site, ...]:
    """``protein_terminus="N"`` means no; ``terminus="N"`` and ``peptide_terminus="N"`` do not."""
    protein = element.get("protein_terminus", "").strip()
    in_protein = bool(truth(protein)) or protein in ("c", "C")
    if local_name(element) == "terminal_modification":
        end = element.get("terminus", "").strip().lower()
        terminus = (_PROTEIN_ENDS if in_protein else _PEPTIDE_ENDS).get(end)
        return on_residues("", terminus)
    ends = element.get("peptide_terminus", "").strip().lower() or "n" * n_terminal
    if protein in _PROTEIN_ENDS:  # on a residue, the lower-case letter is an end
        ends, in_protein = protein, True
    names = _PROTEIN_ENDS if in_protein else _PEPTIDE_ENDS
    places: list[Terminus | None] = [names[end] for end in ends if end in names]
    letters = element.get("aminoacid", "")
    if letters in END_SIGNS:
        return (Site(None, names["n" if END_SIGNS[letters].is_n else "c"]),)
    return tuple(site for at in places or [None] for site in on_residues(letters, at))


def _with_termini(source: Source, summary: Element, entries: list[StatedMod]) -> list[StatedMod]:
    """Comet and MSFragger declare pyro-Glu on any Q; only their parameters have the terminus."""
    settings = []
    for parameter in summary.iter("{*}parameter"):
        name, line = parameter.get("name", ""), line_of(parameter)
        value = parameter.get("value", "")
        with contextlib.suppress(ModchemError):  # the declarations stand without this copy
            if re.fullmatch(r"variable_mod\d\d", name):
                settings.append(comet.variable_entry(name, value, line))
            elif re.fullmatch(r"variable_mod_\d\d", name):
                settings.append(msfragger.variable_entry(value, line))
    stated = list(filter(None, settings))
    return [refined for entry in entries for refined in _refined(entry, stated)]


def _refined(entry: StatedMod, settings: list[StatedMod]) -> list[StatedMod]:
    residues = {site.residue for site in entry.sites if site.residue}
    return [
        dataclasses.replace(
            entry,
            sites=(site,),
            restriction=setting.restriction,
            limit=setting.limit,
            limit_sites=setting.sites,
        )
        for setting in settings
        if not entry.fixed and abs(float(setting.mass or 0) - float(entry.mass or 0)) < 1e-4
        for site in setting.sites
        if site.residue in residues
    ] or [entry]


def _observed(source: Source, summarised: bool) -> Settings:
    seen, hits = Observations(source), False
    for _, _, hit in source.xml(["search_hit"]):
        hits = True
        for info in hit.iterfind("{*}modification_info"):
            with source.at(line_of(info)):
                _observe(source, seen, info, hit.get("peptide", ""))
    if not summarised and not hits:
        raise source.error("this is not a pepXML of a search: it has no search_summary or hit")
    return seen.search()


def _observe(source: Source, seen: Observations, info: Element, sequence: str) -> None:
    line = line_of(info)
    for end, terminus in _PEPTIDE_ENDS.items():
        total, site = shift_text(info.get(f"mod_{end}term_mass")), Site(None, terminus)
        if total and (mass := _shift(source, site, total)):
            seen.add(StatedMod(mass=mass, sites=(site,), line=line))
    if info.find("{*}aminoacid_substitution") is not None:
        seen.pass_over(SUBSTITUTIONS)
    for element in info.iterfind("{*}mod_aminoacid_mass"):
        location = whole_number(element.get("position", ""))
        if not 0 < location <= len(sequence):
            seen.pass_over("a mass at a position outside its peptide")
        for site in on_residues(sequence[max(0, location - 1) : location]):
            if mass := _shift(source, site, element.get("mass", "")):
                seen.add_at(StatedMod(mass=mass, line=line), sequence, location)
            elif site.residue not in source.chemistry.amino_acids:
                seen.pass_over(f"a mass on {site.residue}, which has no mass of its own")


def _shift(source: Source, site: Site, total: str) -> str | None:
    """The total mass of a modified residue or terminus, less the unmodified one."""
    if site.residue is None:
        bare = source.formula(end_group(end_of(site) or "C"))
    elif site.residue in source.chemistry.amino_acids:
        bare = source.chemistry.amino_acids[site.residue].formula
    else:
        return None
    text = mass_text(total)
    shift = float(text) - bare.mono_mass
    return printed_like(shift, text) if abs(shift) > _NOISE else None
