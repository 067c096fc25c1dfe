"""mzTab 1.0."""

from __future__ import annotations

import contextlib
import dataclasses
import re
from collections.abc import Iterator

from modchem.chemistry import Formula, Site
from modchem.chemistry.printed_mass import ANOTHER_MASS
from modchem.errors import ModchemError
from modchem.files.delimited import split_row
from modchem.files.missing import is_missing
from modchem.formats.engines.copied_settings import with_settings
from modchem.formats.engines.inline import inline_entries
from modchem.formats.engines.observed import SUBSTITUTIONS, Observations
from modchem.formats.export.job import BLOCK_HEADING, Job, Plan, plain
from modchem.formats.model import Settings, omitted
from modchem.formats.mztab_reader import (
    CHEMMOD,
    HEADERS,
    NONE_SEARCHED,
    NUMBER_TWICE,
    ROWS,
    Declarations,
    cell_items,
    metadata_line,
    parse_parameter,
)
from modchem.formats.sites import end_of, sign_of, site_at
from modchem.formats.source import Source, shown
from modchem.formats.statements import Statement
from modchem.formats.unread import NamedValue
from modchem.search.mods import SearchMod
from modchem.search.stacking import stacking_among
from modchem.search.stated import Origin, StatedMod

_NONE = {"fixed": "MS:1002453", "variable": "MS:1002454"}
_SOFTWARE = re.compile(r"software\[\d+\](-setting(?:\[\d+\])?)?")
_PREFIX = re.compile(r'[ "]*([A-Za-z]{3})"?([\t,; ])')
_MODIFIED_SEQUENCE = re.compile(r"opt_.*(?:proforma|peptidoform|modified_sequence).*")


@dataclasses.dataclass
class _Metadata:
    mods: Declarations = dataclasses.field(default_factory=Declarations)
    programs: list[str] = dataclasses.field(default_factory=list)
    others: list[NamedValue] = dataclasses.field(default_factory=list)

    @property
    def says_none(self) -> bool:
        firsts = (self.mods.keys.get(f"{kind}_mod[1]") for kind in _NONE)
        return all(lines and NONE_SEARCHED.search(lines[0][1]) for lines in firsts)


def read(source: Source) -> Iterator[Settings]:
    metadata = _Metadata()
    whole_file, last_key = False, ""
    with contextlib.closing(source.lines()) as lines:
        for number, line in lines:
            if found := metadata_line(line):
                last_key = found.key
                whole_file = whole_file or last_key == "mztab-version"
                _record(source, metadata, last_key, found.value, number)
                continue
            cells = _cells(line)
            if cells[0] in HEADERS:
                search = _declared(source, metadata)
                if not search.entries:
                    search = _observed(source, cells, lines).noting(search.problems)
                    search = dataclasses.replace(search, observed=not metadata.says_none)
                yield search
                return
            if cells[0] == "COM" and metadata.mods.keys and BLOCK_HEADING.match(cells[1]):
                yield _declared(source, metadata)
                metadata = _Metadata()
    # An excerpt has no version. A file has other metadata after its variable modifications.
    past = "variable_mod[1]" in metadata.mods.keys and not last_key.startswith(("v", "f"))
    is_cut = whole_file and not (past and _declared(source, metadata).entries)
    if is_cut or not metadata.mods.keys:
        raise source.cut_off("its metadata does")
    yield _declared(source, metadata)


def _record(source: Source, metadata: _Metadata, key: str, value: str, line: int) -> None:
    if key == "mztab-version" and value.upper().endswith("-M"):
        raise source.foreign("this is mzTab-M, which describes no peptides")
    if metadata.mods.add(key, value, line):
        return
    if (software := _SOFTWARE.fullmatch(key)) and software[1]:
        name, _, setting = value.partition("=")
        metadata.others.append((name.strip("[], "), setting.strip("[], ")))
    elif software:
        with contextlib.suppress(ModchemError):
            _, program, _ = parse_parameter(value)
            metadata.programs.append(program)
    else:
        metadata.others.append((re.sub(r"\[\d+\]", "", key), value))


def _cells(line: str) -> list[str]:
    match = _PREFIX.match(line)
    if match is None:
        return [""]
    cells = line.split(None, 2) if match[2] == " " else split_row(line.lstrip(), match[2])
    return [match[1].upper(), *map(str.strip, cells[1:]), "", ""]


def _declared(source: Source, metadata: _Metadata) -> Settings:
    entries, labels = [], []
    for text, mod in metadata.mods.stated():
        if mod.origin is Origin.DECLARED:
            with source.at(mod.line):
                entries.append(mod.listed(mod.line, despite=NUMBER_TWICE))
        elif text:
            labels.append(omitted(f"the quantitation label {shown(text)}"))
    search = Settings(tuple(entries), stacking=stacking_among(metadata.programs))
    return with_settings(search.noting(labels), metadata.others)


def _observed(source: Source, header: list[str], lines: Iterator[tuple[int, str]]) -> Settings:
    """Peptides tell the residues; proteins count only for what no peptide carries."""
    seen, on_proteins = Observations(source), Observations(source)
    names, cells = [cell.lower() for cell in header], header
    rows = ((number, found) for number, line in lines if (found := _cells(line))[0])
    for number, cells in rows:
        if cells[0] in HEADERS:
            names = [cell.lower() for cell in cells]
        elif cells[0] in ROWS:
            row = dict(zip(names, cells, strict=False))
            with source.at(number):
                _observe(on_proteins if cells[0] == "PRT" else seen, row, number)
    if (len(cells) < len(names) or cells[0] in HEADERS) and source.unfinished_line():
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
        if item.mod is None:
            seen.pass_over(SUBSTITUTIONS)
        elif item.mod.error:
            seen.pass_over(f"the entry {shown(item.text)}, which cannot be read")
        else:
            position = item.position if sequence else None
            sites = () if position is None else site_at(sequence, position)
            seen.add(_in_cell(item.mod, sites, line), first=position == 1)


def _in_cell(mod: Statement, sites: tuple[Site, ...], line: int) -> StatedMod:
    """A term is listed by its accession, as the standard has it, and checked against any name."""
    if mod.accession:
        return mod.listed(line, sites=sites, label=mod.accession, meaning=mod.name)
    return mod.listed(line, sites=sites)


def write(job: Job) -> str:
    return job.blocks("COM\t{}", _lines)


def _lines(job: Job, plan: Plan) -> Iterator[str]:
    for kind, mods in (("fixed", plan.fixed), ("variable", plan.variable)):
        if not mods:
            none = f"[MS, {_NONE[kind]}, No {kind} modifications searched, ]"
            yield f"MTD\t{kind}_mod[1]\t{none}"
        placed = ((mod, site) for mod in mods for site in mod.sites)
        for number, (mod, site) in enumerate(placed, 1):
            key = f"MTD\t{kind}_mod[{number}]"
            yield f"{key}\t{_parameter(job, mod)}"
            yield f"{key}-site\t{site.residue or f'{end_of(site)}-term'}"
            yield f"{key}-position\t{sign_of('unimod', site.terminus)}"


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
