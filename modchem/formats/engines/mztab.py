"""mzTab 1.0."""

from __future__ import annotations

import contextlib
import dataclasses
import re
from collections.abc import Iterator

from modchem.chemistry import Formula, Site
from modchem.errors import ModchemError
from modchem.files.delimited import number_text, split_row
from modchem.files.missing import is_missing
from modchem.formats.engines.copied_settings import with_settings
from modchem.formats.engines.inline import inline_entries
from modchem.formats.engines.observed import SUBSTITUTIONS, Observations
from modchem.formats.export.job import ANOTHER_MASS, BLOCK_HEADING, Job, Plan, plain
from modchem.formats.model import Settings, omitted
from modchem.formats.mztab_grammar import (
    CHEMMOD,
    NONE_SEARCHED,
    CellItem,
    Spelling,
    cell_items,
    chemmod_formula,
    chemmod_shift,
    is_chemmod,
    parse_parameter,
)
from modchem.formats.sites import POSITIONS, described, end_of, restriction_in
from modchem.formats.source import Source, mass_text, shown
from modchem.formats.unread import NamedValue
from modchem.search.mods import SearchMod
from modchem.search.stacking import stacking_among
from modchem.search.stated import StatedMod

_PLACEHOLDER = re.compile(r".*(?:MS:100245[34]|no \w+ modifications searched)", re.IGNORECASE)
_UNKNOWN = "MS:1001460"
_VOCABULARIES = ("UNIMOD:", "MOD:", "XLMOD:")
#: Drafts had only mod[n].
_KEY = re.compile(r"((?:fixed_|variable_|var_)?mod\[\d+\])(?:-(site|position))?")
_SOFTWARE = re.compile(r"software\[\d+\](-setting(?:\[\d+\])?)?")
_KINDS = {"fixed": True, "variable": False, "var": False}
_PREFIX = re.compile(r'[ "]*([A-Za-z]{3})"?([\t,; ])')
_HEADERS = {"PRH": "PRT", "PEH": "PEP", "PSH": "PSM", "SMH": "SML"}
_MODIFIED_SEQUENCE = re.compile(r"opt_.*(?:proforma|peptidoform|modified_sequence).*")


@dataclasses.dataclass
class _Metadata:
    #: fixed_mod[1] -> None, site or position -> value, line
    mods: dict[str, dict[str | None, tuple[str, int]]] = dataclasses.field(default_factory=dict)
    programs: list[str] = dataclasses.field(default_factory=list)
    labels: list[str] = dataclasses.field(default_factory=list)
    others: list[NamedValue] = dataclasses.field(default_factory=list)

    @property
    def says_none(self) -> bool:
        values = (self.mods.get(f"{kind}_mod[1]", {}).get(None, ("",))[0] for kind in NONE_SEARCHED)
        return all(map(_PLACEHOLDER.match, values))


def declared_sites(site: str, position: str = "") -> tuple[Site, ...]:
    return described("" if site.lower() in ("null", "anywhere") else site, position)


def read(source: Source) -> Iterator[Settings]:
    metadata = _Metadata()
    whole_file, last_key = False, ""
    with contextlib.closing(source.lines()) as lines:
        rows = ((number, cells) for number, line in lines if (cells := _cells(line)))
        for number, (prefix, key, value, *rest) in rows:
            if prefix in _HEADERS:
                search = _declared(source, metadata)
                if not search.entries:
                    found = _observed(source, [prefix, key, value, *rest], rows)
                    search = dataclasses.replace(
                        found.noting(search.problems), observed=not metadata.says_none
                    )
                yield search
                return
            if prefix == "COM" and metadata.mods and BLOCK_HEADING.match(key):
                yield _declared(source, metadata)
                metadata = _Metadata()
            elif prefix == "MTD":
                last_key = key.lower()
                whole_file = whole_file or last_key == "mztab-version"
                _record(source, metadata, last_key, value, number)
    # An excerpt has no version. A file has other metadata after its variable modifications.
    past = "variable_mod[1]" in metadata.mods and not last_key.startswith(("v", "f"))
    if not metadata.mods or (whole_file and not (past and _declared(source, metadata).entries)):
        raise source.cut_off("its metadata does")
    yield _declared(source, metadata)


def _record(source: Source, metadata: _Metadata, key: str, value: str, line: int) -> None:
    if key == "mztab-version" and value.upper().endswith("-M"):
        raise source.foreign("this is mzTab-M, which describes no peptides")
    if match := _KEY.fullmatch(key):
        parts = metadata.mods.setdefault(match[1], {})
        if match[2] == "site" and "site" in parts:  # a line for each residue
            value = f"{parts['site'][0]},{value}"
        parts[match[2]] = (value, line)
    elif "quantification_mod[" in key:
        if key.endswith("]") and not is_missing(value):  # its site and position follow
            metadata.labels.append(value)
    elif (software := _SOFTWARE.fullmatch(key)) and software[1]:
        name, _, setting = value.partition("=")
        metadata.others.append((name.strip("[], "), setting.strip("[], ")))
    elif software:
        with contextlib.suppress(ModchemError):
            metadata.programs.append(parse_parameter(value).name)
    else:
        metadata.others.append((re.sub(r"\[\d+\]", "", key), value))


def _cells(line: str) -> list[str] | None:
    match = _PREFIX.match(line)
    if match is None:
        return None
    cells = line.split(None, 2) if match[2] == " " else split_row(line.lstrip(), match[2])
    return [match[1].upper(), *map(str.strip, cells[1:]), "", ""]


def _declared(source: Source, metadata: _Metadata) -> Settings:
    entries = []
    for key, parts in metadata.mods.items():
        text, line = parts.get(None) or ("", next(iter(parts.values()))[1])
        site, position = (parts.get(part, ("", 0))[0] for part in ("site", "position"))
        if text.lower() == "null" or _PLACEHOLDER.match(text):
            continue
        with source.at(line):
            parameter = parse_parameter(text)
            entry = _identified(parameter.accession, parameter.name, line)
            if parameter.accession == _UNKNOWN and number_text(parameter.value):
                entry = dataclasses.replace(entry, mass=mass_text(parameter.value))
            sites = declared_sites(site, position)
        fixed = _KINDS.get(key.partition("_")[0])
        rule = restriction_in(position)
        entries.append(dataclasses.replace(entry, sites=sites, fixed=fixed, restriction=rule))
    search = Settings(tuple(entries), stacking=stacking_among(metadata.programs))
    labels = (omitted(f"the quantitation label {shown(text)}") for text in metadata.labels)
    return with_settings(search.noting(labels), metadata.others)


def _identified(accession: str, name: str, line: int) -> StatedMod:
    label = name or accession or None
    if is_chemmod(accession) or is_chemmod(name):
        shift = chemmod_shift(accession, name)
        if number_text(shift):
            return StatedMod(label, mass_text(shift), line=line)
        formula = chemmod_formula(shift)
        mass = None if formula is None else f"{formula.mono_mass:.6f}"
        return StatedMod(label, mass, formula=formula, line=line)
    known = accession.upper().startswith(_VOCABULARIES)
    return StatedMod(label, accession=accession if known else None, line=line)


def _observed(source: Source, header: list[str], rows: Iterator[tuple[int, list[str]]]) -> Settings:
    """Peptides tell the residues; proteins count only for what no peptide carries."""
    seen, on_proteins = Observations(source), Observations(source)
    names, cells = [cell.lower() for cell in header], header
    for number, cells in rows:
        if cells[0] in _HEADERS:
            names = [cell.lower() for cell in cells]
        elif cells[0] in ("PRT", "PEP", "PSM"):
            row = dict(zip(names, cells, strict=False))
            with source.at(number):
                _observe(on_proteins if cells[0] == "PRT" else seen, row, number)
    if (len(cells) < len(names) or cells[0] in _HEADERS) and source.unfinished_line():
        raise source.cut_off("its last row does")
    peptides, proteins = seen.search(), on_proteins.search()
    placed = [entry for entry in peptides.entries if entry.sites]
    labels = {entry.label for entry in placed}
    unplaced = (e for e in (*peptides.entries, *proteins.entries) if e.label not in labels)
    unplaced = (entry for entry in unplaced if not entry.sites)
    return Settings((*placed, *unplaced)).noting((*peptides.problems, *proteins.problems))


def _observe(seen: Observations, row: dict[str, str], line: int) -> None:
    """The modifications column tells; without it, the sequence may carry them, as in Casanovo 5."""
    items = cell_items(row.get("modifications", ""))
    written = row.get("sequence", "")
    if not items and written.isalpha():
        written = next((row[name] for name in filter(_MODIFIED_SEQUENCE.match, row)), written)
    sequence = written
    inline: list[tuple[int, StatedMod]] = []
    if not (written.isalpha() or is_missing(written)):
        try:
            sequence, inline = inline_entries(written, line)
        except ModchemError:
            sequence = ""
            seen.pass_over(f"what the peptide {shown(written)} carries, which cannot be read")
    for location, entry in inline if not items else ():
        seen.add_at(entry, sequence, location)
    for item in items:
        if item.spelling is Spelling.SUBSTITUTION:
            seen.pass_over(SUBSTITUTIONS)
        elif item.spelling is Spelling.UNREADABLE:
            seen.pass_over(f"the entry {shown(item.text)}, which cannot be read")
        elif sequence and re.fullmatch("[0-9]{1,6}", "|".join(item.positions)):
            seen.add_at(_in_cell(item, line), sequence, int(item.positions[0]))
        else:
            seen.add(_in_cell(item, line))


def _in_cell(item: CellItem, line: int) -> StatedMod:
    if item.spelling is Spelling.MASS:
        return StatedMod(mass=mass_text(item.identifier.strip("[]")), line=line)
    if item.spelling is Spelling.PARAMETER:
        _, accession, name, _ = parse_parameter(item.identifier.replace('""', '"'))
        is_term = accession.upper().startswith(_VOCABULARIES)
        return _identified(accession, "" if is_term else name, line)
    return _identified(item.identifier[len(item.name) :], "", line)


def write(job: Job) -> str:
    return job.blocks("COM\t{}", lambda plan: _lines(job, plan))


def _lines(job: Job, plan: Plan) -> Iterator[str]:
    for kind, mods in (("fixed", plan.fixed), ("variable", plan.variable)):
        if not mods:
            none = f"[MS, {NONE_SEARCHED[kind]}, No {kind} modifications searched, ]"
            yield f"MTD\t{kind}_mod[1]\t{none}"
        placed = ((mod, site) for mod in mods for site in mod.sites)
        for number, (mod, site) in enumerate(placed, 1):
            key = f"MTD\t{kind}_mod[{number}]"
            yield f"{key}\t{_parameter(job, mod)}"
            yield f"{key}-site\t{site.residue or f'{end_of(site)}-term'}"
            yield f"{key}-position\t{POSITIONS[site.terminus]}"


def _parameter(job: Job, mod: SearchMod) -> str:
    exact = mod.term.mono_mass if mod.term else None
    if mod.term is None or exact is None or abs(exact - mod.mass) > ANOTHER_MASS:
        return f"[CHEMMOD, {CHEMMOD}{_shift(job, mod)}, {_quoted(mod.name)}, ]"
    job.check_exact(mod, exact)
    return f"[{mod.term.source}, {mod.term.accession}, {_quoted(mod.term.name)}, ]"


def _shift(job: Job, mod: SearchMod) -> str:
    """The specification asks for a formula wherever one is known, and gives it one sign."""
    formula = mod.formula
    if formula is None or abs(formula.mono_mass - mod.mass) > ANOTHER_MASS:
        return f"{mod.mass:+.6f}"
    for sign, atoms in (("+", formula), ("-", formula * -1)):
        if _is_plain(atoms):
            job.check_exact(mod, formula.mono_mass)
            return sign + atoms.spell("proforma").replace(" ", "")
    job.note(f"{mod} is written as a mass: mzTab has no spelling for its formula, {formula}")
    return f"{mod.mass:+.6f}"


def _is_plain(formula: Formula) -> bool:
    """Whether it has neither isotopes nor losses."""
    return all(n > 0 and re.fullmatch("[A-Z][a-z]?", a) for a, n in formula.composition.items())


def _quoted(name: str) -> str:
    name = plain(name, '"')
    return f'"{name}"' if re.search(r"[,\[\]]", name) else name
