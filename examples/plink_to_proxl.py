"""Convert a pLink 2 result folder to proxl XML.

python plink_to_proxl.py samples/plink -o search.proxl.xml
"""

import argparse
import contextlib
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path, PureWindowsPath
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

import modchem
from modchem import ModchemError

PROGRAM = "pLink"
# Lower is better in both; pLink has filtered by FDR already.
SCORES = {"Score": "pLink's SVM score", "Evalue": "pLink's expectation value"}
MASSES = ("Precursor_Mass", "Peptide_Mass", "Precursor_Mass_Error(ppm)")
DETAILS = ("Peptide", *MASSES, "Alpha_Matched", "Beta_Matched", "Alpha_Evalue", "Beta_Evalue")
COLUMNS = ("Title", "Charge", "Linker", "Modifications", "Proteins", *SCORES, *DETAILS)
REPORT = r"(?i)filtered_.*_spectra\.csv(\.gz)?$"
SECOND_PEPTIDE_OFFSET = 3  # pLink numbers both peptides as one, with three places between
TOLERANCE = 0.001  # Da


# Reading pLink's folder


@dataclass
class LinkSearch:
    """The .plink file, with pLink's own tables of linkers and modifications, if at hand."""

    settings: dict[str, str]
    linker_table: dict[str, str]
    modification_table: dict[str, str]
    proteins: dict[str, tuple[str, str]]  # name -> description, sequence
    linkers: dict[str, modchem.Linker] = field(default_factory=dict)

    def numbered(self, key: str) -> list[str]:
        return [value for name, value in self.settings.items() if re.fullmatch(key + r"\d+", name)]

    def modification(self, label: str) -> modchem.Assignment:
        """A line of modification.ini is: residues, place, mass, and more."""
        mass = self.modification_table.get(label.lower(), "").split()[2:3]
        return modchem.assign(label, mass=mass[0] if mass else None)

    def linker(self, name: str) -> modchem.Linker:
        key = name.lower().rstrip(".")
        if key not in self.linkers:
            self.linkers[key] = linker_of(name, self.linker_table.get(key, "").split())
        return self.linkers[key]


def linker_of(name: str, entry: list[str]) -> modchem.Linker:
    """A line of xlink.ini is: both ends' sites, bridge mass twice, monolink mass twice, more."""
    if len(entry) < 5:
        return modchem.find_linker(name)
    words = {"[": ",Protein N-term,", "]": ",Protein C-term,", "(": ",N-term,", ")": ",C-term,"}
    ends = [end.translate(str.maketrans(words)) for end in entry[:2]]
    bridge, monolink = (float(number(text)) for text in (entry[2], entry[4]))
    monolinks = {"hydrolysed": monolink} if monolink else {}
    with contextlib.suppress(ModchemError):  # ours is exact, where the file has three decimals
        known = modchem.find_linker(name)
        if known.mono_mass is not None and abs(known.mono_mass - bridge) < TOLERANCE:
            usual = known.monolinks.get("hydrolysed")
            own = None if usual and abs(usual.mono_mass - monolink) < TOLERANCE else monolinks
            return modchem.define_linker(name, None, *ends, like=known, monolinks=own)
    return modchem.define_linker(name, bridge, *ends, monolinks=monolinks)


@dataclass
class Match:
    """A row of a report. `links` has each peptide's linked positions."""

    row: dict[str, str]
    peptides: list[modchem.Peptide]
    links: list[list[int]]
    linked: modchem.LinkedPeptides | None


def number(text: str) -> Decimal:
    if not re.fullmatch(r"[+-]?\d+([.,]\d*)?([eE][+-]?\d{1,3})?", text):
        raise ModchemError(f'"{text}" is not a number')
    return Decimal(text.replace(",", "."))


def read_settings(path: Path | None) -> dict[str, str]:
    lines = (re.split(r"\s+#", text)[0] for _, text in modchem.read_lines(path)) if path else ()
    pairs = (text.split("=", 1) for text in lines if "=" in text)
    return {key.strip().lower(): value.strip().strip('"') for key, value in pairs}


def read_fasta(path: Path | None) -> dict[str, tuple[str, str]]:
    text = "".join(f"{line}\n" for _, line in modchem.read_lines(path)) if path else ""
    entries = re.findall(r"(?m)^>[ \t]*(\S+)(.*)([^>]*)", text)
    return {name: (about.strip(), re.sub("[^A-Z]", "", s.upper())) for name, about, s in entries}


def protein_names(row: dict[str, str]) -> list[str]:
    """From ``one(12)-other(30)/third(7)-other(30)/``."""
    end = r"(?:\(\d+\))+(?:[-/]|$)" if "(" in row["Peptide"] else "/"  # a name may hold a slash
    pieces = re.split(end, row["Proteins"])
    return [piece.split()[0] for piece in pieces if piece.strip()]


def read_match(row: dict[str, str], search: LinkSearch) -> Match:
    """``PEPK(4)-KTIDE(1)`` is a cross-link, ``KPEPK(1)(5)`` a loop and ``PEPK(4)`` a monolink."""
    text = row["Peptide"]
    if not re.fullmatch(r"[A-Z]+(\(\d+\)){0,2}|[A-Z]+\(\d+\)-[A-Z]+\(\d+\)", text):
        raise ModchemError(f'cannot read the peptide "{text}"')
    sequences = re.findall("[A-Z]+", text)
    links = [[int(at) for at in re.findall(r"\d+", part)] for part in text.split("-")]
    placed: list[list[tuple[int, modchem.Assignment]]] = [[] for _ in sequences]
    for label, at in re.findall(r"\s*([^;]+)\((\d+)\)\s*(?:;|$)", row["Modifications"]):
        later = len(sequences) == 2 and int(at) > len(sequences[0]) + 1
        position = int(at) - (len(sequences[0]) + SECOND_PEPTIDE_OFFSET if later else 0)
        placed[later].append((position, search.modification(label)))
    peptides = list(map(modchem.Peptide.build, sequences, placed))
    if not links[0]:
        return Match(row, peptides, links, None)
    linker = search.linker(row["Linker"])
    proteins = [search.proteins[name][1] for name in protein_names(row) if name in search.proteins]
    if len(peptides) == 2:
        (first,), (second,) = links
        linked = linker.crosslink(peptides[0], first, peptides[1], second, proteins=proteins)
    elif len(links[0]) == 2:
        linked = linker.looplink(peptides[0], *links[0], proteins=proteins)
    elif linker.monolinks:
        linked = linker.monolink(peptides[0], links[0][0], proteins=proteins)
    else:  # pLink reports weightless monolinks for zero-length linkers
        return Match(row, peptides, [[]], None)
    return Match(row, peptides, links, linked)


def doubts(match: Match) -> Iterator[str]:
    yield from match.linked.problems if match.linked else ()
    ours, theirs = (match.linked or match.peptides[0]).mz(1), number(match.row["Peptide_Mass"])
    last_digit = 10.0 ** int(theirs.as_tuple().exponent)
    if abs(ours - float(theirs)) > max(TOLERANCE, last_digit):
        yield f"the MH+ of {match.row['Peptide']} is {ours:.4f}, but pLink has {theirs:f}"


def read_matches(reports: Iterable[Path], search: LinkSearch) -> Iterator[Match]:
    for report in reports:
        with modchem.open_table(report, COLUMNS) as table:
            for row in table.rows:
                try:
                    cells = {column: row[column] for column in COLUMNS}
                    cells |= {name: f"{number(row[name]):f}" for name in ("Charge", *SCORES)}
                    match = read_match(cells, search)
                    for doubt in doubts(match):
                        print(f"{row.place}: warning: {doubt}", file=sys.stderr)
                except ModchemError as error:
                    raise ModchemError(error.message, row.place) from None
                yield match


# Writing proxl XML


def add(parent: Element, path: str, **attributes: object) -> Element:
    """Add the last element of `path`, making those above it if they are missing."""
    *above, name = path.split("/")
    for step in above:
        found = parent.find(step)
        parent = SubElement(parent, step) if found is None else found
    given = {key: value for key, value in attributes.items() if value not in (None, "")}
    texts = {key: f"{v:.6f}" if isinstance(v, float) else str(v) for key, v in given.items()}
    return SubElement(parent, name, {k: re.sub(r"[\x00-\x1f]", " ", v) for k, v in texts.items()})


def add_program(root: Element, search: LinkSearch) -> None:
    info, version = add(root, "search_program_info"), search.settings.get("version", "2")
    program = add(info, "search_programs/search_program", name=PROGRAM, version=version)
    types = add(program, "psm_annotation_types")
    for name, description in SCORES.items():
        path = "filterable_psm_annotation_types/filterable_psm_annotation_type"
        add(types, path, name=name, description=description, filter_direction="below")
    for name in DETAILS:
        add(types, "descriptive_psm_annotation_types/descriptive_psm_annotation_type", name=name)
    for name in (*SCORES, *MASSES):
        path = "default_visible_annotations/visible_psm_annotations/search_annotation"
        add(info, path, search_program=PROGRAM, annotation_name=name)


def spelt_formula(formula: modchem.Formula | None) -> str:
    """Gains less losses, as in ``C6H6O3S`` and ``-H2O``. proxl has no spelling for isotopes."""
    if not formula or not all(map(str.isalpha, formula.composition)):
        return ""
    losses = modchem.Formula({atom: -n for atom, n in formula.composition.items() if n < 0})
    return f"{formula + losses}-{losses}".replace(" ", "").rstrip("-")


def add_linker(root: Element, linker: modchem.Linker) -> None:
    name = linker.name.lower()
    element = add(root, "linkers/linker", name=name, spacer_arm_length=linker.spacer_length)
    if monolink := linker.monolinks.get("hydrolysed"):
        add(element, "monolink_masses/monolink_mass", mass=monolink.mono_mass)
    parts = [("crosslink_mass", linker.mono_mass, linker.formula)]
    parts += [("cleaved_crosslink_mass", s.mono_mass, s.formula) for s in linker.stubs.values()]
    for tag, mass, formula in parts:
        add(element, f"crosslink_masses/{tag}", mass=mass, chemical_formula=spelt_formula(formula))
    for sites in linker.ends if all(linker.ends) else ():
        end = add(element, "linked_ends/linked_end")
        for site in sites:
            if site.terminus is None:
                add(end, "residues/residue").text = site.residue
        for side in ("n" if t.is_n else "c" for s in sites if (t := s.terminus) and t.is_protein):
            for distance in (0, 1) if side == "n" else (0,):  # the first Met is often cut off
                path = "protein_termini/protein_terminus"
                add(end, path, terminus_end=side, distance_from_terminus=distance)


def add_peptide(parent: Element, match: Match, index: int, static: dict[str, float]) -> None:
    peptide, linked = match.peptides[index], match.linked
    element = add(parent, "peptides/peptide", sequence=peptide.sequence)
    path = "modifications/modification"
    for end, tags in (("is_n_terminal", peptide.n_term), ("is_c_terminal", peptide.c_term)):
        for tag in tags:
            add(element, path, mass=tag.mass, **{end: "true"})
    for position, residue in enumerate(peptide.residues, 1):
        # proxl adds a residue's static modification to whatever is listed here.
        mass = sum(tag.mass for tag in residue.tags) - static.get(residue.letter, 0)
        if residue.tags and abs(mass) > TOLERANCE:
            add(element, path, mass=mass, position=position)
    for position in (min(max(at, 1), len(peptide.sequence)) for at in match.links[index]):
        if linked and linked.kind == "monolink":
            mass = linked.mass - peptide.mass
            add(element, path, mass=mass, position=position, isMonolink="true")
        else:
            add(element, "linked_positions/linked_position", position=position)


def add_psm(parent: Element, match: Match, spectra: dict[str, str]) -> None:
    row, linked = match.row, match.linked
    title = re.search(r"([^\s\"]+?)\.(\d+)\.\d+\.\d+(\.\d+)?(\.dta)?(\s|$)", row["Title"])
    psm = add(
        parent,
        "psms/psm",
        scan_file_name=title and spectra.get(title[1], title[1]),
        scan_number=title and (int(title[2]) or None),
        precursor_charge=int(Decimal(row["Charge"])),
        linker_mass=linked.linker.mono_mass if linked and linked.kind != "monolink" else None,
    )
    for kind, names in (("filterable", SCORES), ("descriptive", DETAILS)):
        for name in filter(row.get, names):
            path = f"{kind}_psm_annotations/{kind}_psm_annotation"
            add(psm, path, search_program=PROGRAM, annotation_name=name, value=row[name])


def spelt(match: Match) -> list[tuple[str, int]]:
    """Each peptide's text and index, in an order that is the same for A-B and B-A."""
    texts = (
        peptide.proforma + "".join(f"({at})" for at in sorted(links))
        for peptide, links in zip(match.peptides, match.links, strict=True)
    )
    return sorted((text, index) for index, text in enumerate(texts))


def add_proteins(root: Element, matches: list[Match], search: LinkSearch) -> None:
    elements: dict[str, Element] = {}  # proxl lists each sequence once, with all its names
    for name in dict.fromkeys(name for match in matches for name in protein_names(match.row)):
        if name in search.proteins:
            description, sequence = search.proteins[name]
            if sequence not in elements:
                elements[sequence] = add(root, "matched_proteins/protein", sequence=sequence)
            add(elements[sequence], "protein_annotation", name=name, description=description)
        elif search.proteins:
            print(f"warning: {name} is not in the FASTA file", file=sys.stderr)


def proxl(matches: list[Match], search: LinkSearch, fasta_name: str) -> Element:
    fixed = map(search.modification, search.numbered("fix_mod"))
    static = {
        site.residue: mass
        for mod in fixed
        for site in mod.sites
        if site.residue and not site.terminus and (mass := mod.mono_mass or mod.mass)
    }
    spectra = {p.stem: p.name for p in map(PureWindowsPath, search.numbered("spec_path"))}
    root = Element("proxl_input", fasta_filename=fasta_name)
    add_program(root, search)
    for linker in search.linkers.values():
        add_linker(root, linker)
    reported: dict[str, Element] = {}
    for match in matches:
        text = "-".join(text for text, _ in spelt(match))
        if match.linked and len(search.linkers) > 1:
            text += f" {match.linked.linker.name}"
        if text not in reported:
            kind = match.linked.kind.replace("monolink", "unlinked") if match.linked else "unlinked"
            path = "reported_peptides/reported_peptide"
            reported[text] = add(root, path, reported_peptide_string=text, type=kind)
            for _, index in spelt(match):
                add_peptide(reported[text], match, index, static)
        add_psm(reported[text], match, spectra)
    add_proteins(root, matches, search)
    for residue, mass in static.items():
        add(root, "static_modifications/static_modification", amino_acid=residue, mass_change=mass)
    return root


def convert(folder: Path, output: Path, fasta: Path | None, tables: Path | None) -> None:
    def first(pattern: str, within: Path = folder) -> Path | None:
        return min(within.rglob(pattern), key=lambda path: (len(path.parts), path), default=None)

    reports = sorted(path for path in folder.rglob("*") if re.search(REPORT, path.name))
    settings = read_settings(first("*.plink"))
    if not reports or not settings:
        raise ModchemError(f"{folder} must hold a .plink file and its filtered_*_spectra.csv files")
    fasta_name = settings.get("db_name", "unknown") + ".fasta"
    fasta = fasta or next(filter(None, map(first, (fasta_name, "*.fasta*", "*.fa"))), None)
    if fasta is None:
        print("warning: no FASTA file, so no matched proteins; give --fasta", file=sys.stderr)
    linkers = read_settings(first("xlink.ini", tables or folder))
    modifications = read_settings(first("modification.ini", tables or folder))
    search = LinkSearch(settings, linkers, modifications, read_fasta(fasta))
    for name in search.numbered("linker"):
        search.linker(name)
    matches = list(read_matches(reports, search))
    if not matches or not search.linkers:
        raise ModchemError(f"{folder} has no matches or no linker, and proxl needs both")
    tree = ElementTree(proxl(matches, search, fasta.name if fasta else fasta_name))
    indent(tree)
    with modchem.replacing(output) as out:
        tree.write(out, "UTF-8", xml_declaration=True)


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description="Convert a pLink 2 result folder to proxl XML.")
    parser.add_argument("input", type=Path, help="the folder with the .plink file and the reports")
    parser.add_argument("-o", "--output", type=Path, required=True)
    parser.add_argument("--fasta", type=Path, help="the database, if it is not in the folder")
    parser.add_argument("--bin", type=Path, help="pLink's folder of xlink.ini and modification.ini")
    options = parser.parse_args(arguments)
    folder = options.input.parent if options.input.suffix == ".plink" else options.input
    try:
        convert(folder, options.output, options.fasta, options.bin)
    except KeyboardInterrupt:
        sys.exit(130)
    except ValueError as error:  # which is what modchem's errors are; they name file and line
        sys.exit(str(error))


if __name__ == "__main__":
    main()
