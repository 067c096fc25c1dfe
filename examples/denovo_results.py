"""Read Lutefisk, PepNovo and PEAKS results into one small model, for denovo_to_dnml.py."""

import functools
import itertools
import math
import re
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import modchem
from modchem import ModchemError, Peptide

CHEMISTRY = modchem.load()
NAN = math.nan  # a number that the input does not have
STANDARD = "ACDEFGHIKLMNPQRSTVWY"
PEAKS_SCORES = ("ALC (%)", "Denovo Score", "Deep Novo Score (%)", "TLC")
PEAKS_COLUMNS = ("Peptide", "Scan", "Source File", "m/z", "z", "Mass", "local confidence (%)")


@dataclass(frozen=True)
class Mod:
    """On a residue's `letter`, or on the terminus `end`: -1 for N and 1 for C, as in DNMSO."""

    name: str
    mass: float
    letter: str = ""
    end: int = 0
    psimod: str = ""


@dataclass(frozen=True)
class Unit:
    """An amino acid, a modified one or, without a letter, a gap."""

    letter: str
    mass: float
    mod: Mod | None = None
    confidence: float = NAN


@dataclass(frozen=True)
class Spectrum:
    file: str
    scan: str = ""
    mz: float = NAN


@dataclass
class Prediction:
    spectrum: Spectrum
    text: str
    units: list[Unit]
    termini: list[Mod]
    charge: int | None = None
    confidence: float = NAN
    scores: dict[str, float] = field(default_factory=dict)  # the main score first

    @property
    def mass(self) -> float:
        """Neutral and monoisotopic, gaps included."""
        masses = [unit.mass for unit in self.units] + [mod.mass for mod in self.termini]
        return CHEMISTRY.water.mono_mass + sum(masses)


@dataclass
class Results:
    program: str
    version: str
    tolerance: float = NAN
    fixed: list[str] = field(default_factory=list)
    predictions: list[Prediction] = field(default_factory=list)


def number(text: str) -> float:
    """NaN for an empty cell."""
    text = text.removesuffix("%")
    if not re.fullmatch(r"-?|[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d\d?)?|-?nan", text, re.I):
        raise ModchemError(f'"{text}" is not a number')
    return float(text.replace(",", ".")) if text.strip("-") else NAN


def found(pattern: str, text: str) -> str:
    match = re.search(pattern, text, re.IGNORECASE)
    return match[1].strip() if match else ""


def mod_of(tags: Sequence[modchem.Tag], letter: str = "", end: int = 0) -> Mod:
    """Both formats allow one modification in a place, so several become one."""
    term = tags[0].assignment and tags[0].assignment.psimod if len(tags) == 1 else None
    name = f"{' + '.join(tag.name for tag in tags)} ({letter or ('N-term', 'C-term')[end > 0]})"
    return Mod(name, sum(tag.mass for tag in tags), letter, end, term.accession if term else "")


def predict(spectrum: Spectrum, text: str, peptide: Peptide) -> Prediction:
    units = [
        Unit("", residue.gap)
        if residue.gap
        else Unit(residue.letter, residue.mass, mod_of(tags, residue.letter) if tags else None)
        for residue in peptide.residues
        for tags in [[tag for tag in residue.tags if tag.mass]]
    ]
    ends = ((peptide.n_term, -1), (peptide.c_term, 1))
    return Prediction(spectrum, text, units, [mod_of(tags, end=end) for tags, end in ends if tags])


def set_confidences(prediction: Prediction, values: Sequence[float]) -> None:
    if values and len(values) != len(prediction.units):
        raise ModchemError(f"{prediction.text} has {len(values)} confidences, not one per residue")
    for index, value in enumerate(values):
        prediction.units[index] = replace(prediction.units[index], confidence=value)


def table_beside(path: Path, name: str) -> list[list[str]]:
    """One of the program's own tables, if the user has put it beside the results."""
    table = path.with_name(name)
    return [text.split() for _, text in modchem.read_lines(table)] if table.exists() else []


def lutefisk_fixed(header: str) -> Iterator[str]:
    for site, title, bare in (
        ("C", "Cysteine residue", CHEMISTRY.amino_acids["C"].mono_mass),
        ("N-term", "N-terminal", modchem.formula_mass("H")),
        ("C-term", "C-terminal", modchem.formula_mass("OH")),
    ):
        if abs(shift := number(found(title + r" mass:\s*(\S+)", header)) - bare) > 0.1:
            yield f"{shift:.2f}@{site}"


def lutefisk_prediction(text: str, header: str, letters: dict[str, float]) -> Prediction:
    """Brackets are gaps, and the header has the masses of cysteine and the termini."""
    charge = int(found(r"Charge State:\s*(\d+)", header) or 0)
    weight = number(found(r"Molecular Weight:\s*(\S+)", header))
    mz = weight / charge + CHEMISTRY.proton if charge else NAN
    tokens = re.findall(r"\[[^\]]*\]|[A-Za-z]", text)
    if "".join(tokens) != text:
        raise ModchemError(f'cannot read the sequence "{text}"')
    own = {at: t for at, t in enumerate(tokens) if is_own_letter(t, letters)}
    plain = "".join("G" if at in own else unordered_as_mass(t) for at, t in enumerate(tokens))
    spectrum = Spectrum(found(r"Filename:(.*)", header), mz=mz)
    prediction = predict(
        spectrum, text, Peptide.parse(plain, "lutefisk", fixed=lutefisk_fixed(header))
    )
    for at, letter in own.items():
        prediction.units[at] = lutefisk_letter(letter, letters.get(letter) or NAN)
    return replace(prediction, charge=charge or None)


def is_own_letter(token: str, letters: dict[str, float]) -> bool:
    """An extra letter, or one that Lutefisk.residues has given another mass."""
    if token not in set(STANDARD) - {"C"}:  # whose mass is in the header
        return token.isalpha() and token != "C"
    return abs(letters.get(token, NAN) - CHEMISTRY.amino_acids[token].mono_mass) > 0.1


def unordered_as_mass(token: str) -> str:
    """``[AG]`` is two residues in unknown order, which is a gap too."""
    if not re.fullmatch(r"\[[A-Z]+\]", token):
        return token
    return f"[{Peptide.build(token[1:-1]).mass - CHEMISTRY.water.mono_mass:.4f}]"


@functools.cache
def lutefisk_letter(letter: str, mass: float) -> Unit:
    """Lutefisk.residues gives a letter's whole mass, but not what an extra one is made of."""
    if math.isnan(mass) and letter in "Bm":
        return predict(Spectrum(""), "", Peptide.parse("M[Oxidation]")).units[0]
    if math.isnan(mass):
        print(f"warning: no mass for {letter} without its Lutefisk.residues", file=sys.stderr)
    shift = mass - CHEMISTRY.amino_acids[letter].mono_mass if letter in STANDARD else NAN
    return Unit(letter, mass, Mod(f"Lutefisk residue {letter}", shift, letter))


def read_lutefisk(path: Path, lines: Iterator[str], results: Results) -> None:
    rows = table_beside(path, "Lutefisk.residues")
    letters = {row[0]: number(row[1]) for row in rows if len(row) > 2 and len(row[0]) == 1}
    header, columns = "", list[str]()
    for text in lines:
        cells = text.split()
        if cells[:2] == ["Sequence", "Rank"]:
            columns = cells[1:]
            results.fixed = [rule for rule in lutefisk_fixed(header) if rule.endswith("@C")]
        elif columns and len(cells) > 1 and cells[1].isdecimal():
            scores = dict(zip(columns, map(number, cells[1:]), strict=False))
            scores["Rank"] = scores.pop("Rank")
            prediction = lutefisk_prediction(cells[0], header, letters)
            prediction.scores, prediction.confidence = scores, scores.get("Pr(c)", NAN)
            results.predictions.append(prediction)
        else:
            header = text + "\n" if "Filename:" in text else header + text + "\n"


def pepnovo_peptide(text: str, table: list[list[str]], fixed: list[str]) -> Peptide:
    """``K+42`` could be acetyl or trimethyl; PepNovo_PTMs.txt has the exact mass of each symbol."""
    exact = {
        row[4]: f"{row[4][0]}{number(row[1]):+f}"
        for row in table
        if len(row) > 4 and row[0][0] != "#"
    }
    text = re.sub(r"[A-Z^$][+-]\d+(?![\d.])", lambda tag: exact.get(tag[0], tag[0]), text)
    return Peptide.parse(text, "pepnovo", fixed=fixed)


def read_pepnovo_1(path: Path, lines: Iterator[str], results: Results) -> None:
    """A start mass and a sequence, then a probability for each residue. C is always alkylated."""
    name, table, results.fixed = "", table_beside(path, "PepNovo_PTMs.txt"), ["Carbamidomethyl@C"]
    for text in lines:
        name = found(r"^\s*File \d+:(.*)", text) or name
        if text.split() == ["Start", "Sequence"]:
            filled = (line.split() for line in lines if line.strip("- \t"))
            start, sequence, *_ = [*next(filled, []), "", ""]
            peptide = pepnovo_peptide(sequence, table, results.fixed)
            scan = found(r"\.(\d+)\.\d+\.\d+\.dta$", name)
            prediction = predict(Spectrum(name, scan), sequence, peptide)
            prediction.charge = int(found(r"\.\d+\.\d+\.(\d+)\.dta$", name) or 0) or None
            rows = itertools.islice(filled, 1, len(prediction.units) + 1)
            set_confidences(prediction, [number(row[-1]) for row in rows])
            prediction.units[:0] = gap(number(start))
            results.predictions.append(prediction)


def read_pepnovo_plus(path: Path, lines: Iterator[str], results: Results) -> None:
    spectrum, columns, table = Spectrum(""), list[str](), table_beside(path, "PepNovo_PTMs.txt")
    for text in lines:
        cells = text.split()
        if text.startswith("PTMs considered") and "C+57" in text:
            results.fixed = ["Carbamidomethyl@C"]
        elif header := re.match(r"\s*>>\s*\d+\s+(-?\d+)(.*?)(\(SQS.*)?$", text):
            spectrum = Spectrum(header[2].strip(), header[1])
        elif cells[:1] == ["#Index"]:
            columns = ["Index", *cells[1:]]
        elif columns and cells and cells[0].isdecimal():
            if len(cells) != len(columns):
                raise ModchemError(f"expected the {len(columns)} columns {' '.join(columns)}")
            row = dict(zip(columns[:-1], map(number, cells), strict=False))
            prediction = predict(
                spectrum, cells[-1], pepnovo_peptide(cells[-1], table, results.fixed)
            )
            # C-Gap is measured to MH+, so it includes a water and a proton.
            after = row.get("C-Gap", 0) - CHEMISTRY.water.mono_mass - CHEMISTRY.proton
            prediction.units = gap(row.get("N-Gap", 0)) + prediction.units + gap(after)
            charge, row["Index"] = row.pop("Charge", 0), row.pop("Index")
            prediction.charge, prediction.scores = int(charge) if charge > 0 else None, row
            results.predictions.append(prediction)


def gap(mass: float) -> list[Unit]:
    return [Unit("", round(mass, 4))] if mass > 0 else []


def read_peaks(path: Path, results: Results) -> None:
    with modchem.open_table(path, PEAKS_COLUMNS + PEAKS_SCORES) as table:
        for row in table.rows:
            try:
                fraction, _, scan = row["Scan"].rpartition(":")
                spectrum = Spectrum(row["Source File"] or fraction, scan, number(row["m/z"]))
                one = predict(spectrum, row["Peptide"], Peptide.parse(row["Peptide"], "peaks"))
                set_confidences(one, [number(v) / 100 for v in row["local confidence (%)"].split()])
                one.scores = {name: number(row[name]) for name in PEAKS_SCORES if row[name]}
                one.confidence = one.scores.get("ALC (%)", NAN) / 100
                one.charge = int(charge) if (charge := number(row["z"])) > 0 else None
                if abs(one.mass - number(row["Mass"])) > 0.02:
                    message = f"{one.text} weighs {one.mass:.4f}, but PEAKS has {row['Mass']}"
                    print(f"{row.place}: warning: {message}", file=sys.stderr)
            except ModchemError as error:
                raise ModchemError(error.message, row.place) from None
            results.predictions.append(one)


def read(path: Path) -> Results:
    """The program is known by the file's content."""
    numbered = [(at, text.replace("\xa0", " ")) for at, text in modchem.read_lines(path)]
    head = "\n".join(text for _, text in numbered[:100])
    version = found(r"(?:Lutefisk\w*|PepNovo\+?),? +(v[\d.]+|Build \d+)", head) or "unknown"
    tolerance = number(found(r"Fragment (?:Ion )?Tolerance\s*:\s*([\d.]+)", head))
    if re.search(r"(?i)\bALC ?\(%\)|local.confidence|novo score", head):
        read_peaks(path, results := Results("PEAKS", version))
        return results
    for sign, program, reader in (
        (r"Lutefisk", found(r"(Lutefisk\w*)", head), read_lutefisk),
        (r"(?m)PepNovo\+|^#Index", "PepNovo+", read_pepnovo_plus),
        (r"(?m)PepNovo|^Start\s+Sequence", "PepNovo", read_pepnovo_1),
    ):
        if re.search(sign, head):
            results, lines = Results(program, version, tolerance), (text for _, text in numbered)
            try:
                reader(path, lines, results)
            except ModchemError as error:
                line = len(numbered) - len(list(lines))
                raise ModchemError(error.message, modchem.Place(str(path), line)) from None
            return results
    raise ModchemError("this is not Lutefisk, PepNovo or PEAKS output", modchem.Place(str(path)))


def modifications(results: Results) -> dict[Mod, float]:
    """Each one that is used, with the mass of its modified residue."""
    used = {mod: NAN for prediction in results.predictions for mod in prediction.termini}
    return used | {u.mod: u.mass for p in results.predictions for u in p.units if u.mod}
