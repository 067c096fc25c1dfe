"""An independent model of modified peptides, which counts atoms.

Nothing here comes from modchem. The masses are AME 2020's, and each modification is written from
its structure: the atoms that leave, the atoms that arrive, and who made those.
"""

import re
from collections import Counter
from dataclasses import dataclass, field

MASSES = {
    "H": 1.00782503190,
    "2H": 2.01410177784,
    "C": 12.0,
    "13C": 13.00335483534,
    "N": 14.00307400425,
    "15N": 15.00010889827,
    "O": 15.99491461926,
    "18O": 17.99915961214,
    "P": 30.97376199768,
    "S": 31.97207117354,
}
HEAVY = {"H": "2H", "C": "13C", "N": "15N", "O": "18O"}

RESIDUES = {
    "G": "C2 H3 N O",
    "A": "C3 H5 N O",
    "S": "C3 H5 N O2",
    "P": "C5 H7 N O",
    "V": "C5 H9 N O",
    "T": "C4 H7 N O2",
    "C": "C3 H5 N O S",
    "L": "C6 H11 N O",
    "I": "C6 H11 N O",
    "N": "C4 H6 N2 O2",
    "D": "C4 H5 N O3",
    "Q": "C5 H8 N2 O2",
    "K": "C6 H12 N2 O",
    "E": "C5 H7 N O3",
    "M": "C5 H9 N O S",
    "H": "C6 H7 N3 O",
    "F": "C9 H9 N O",
    "R": "C6 H12 N4 O",
    "Y": "C9 H9 N O2",
    "W": "C11 H10 N2 O",
}
N_TERM, C_TERM = "N-term", "C-term"
SITES = {**RESIDUES, N_TERM: "H", C_TERM: "O H"}


class Atoms(dict):
    """Counts of atoms, which may be negative."""

    def __add__(self, other):
        counts = Counter(self)
        counts.update(other)
        return Atoms({atom: count for atom, count in counts.items() if count})

    def __sub__(self, other):
        return self + {atom: -count for atom, count in other.items()}

    @property
    def mass(self):
        return sum(MASSES[atom] * count for atom, count in self.items())


def atoms(text):
    """Count the atoms of a text such as ``C-6 13C6 N``."""
    total = Atoms()
    for word in text.split():
        atom, count = re.fullmatch(r"(\d*[A-Z])(-?\d*)", word).groups()
        total += {atom: int(count or 1)}
    return total


class Doubt(Exception):
    """Chemistry cannot tell which atoms the site has."""


class Named:
    """Hypothesis prints its name, and not every field, in a failing example."""

    def _repr_pretty_(self, printer, cycle):
        printer.text(self.name)


@dataclass(frozen=True)
class Label(Named):
    """Heavy atoms that stand in for light ones. `heavy` says which, for each site."""

    name: str
    heavy: dict
    other_names: tuple = ()

    def shift(self, site):
        heavy = atoms(self.heavy.get(site, ""))
        return heavy - {atom.lstrip("0123456789"): count for atom, count in heavy.items()}


N15 = Label("N-15", {letter: f"15N{atoms(text)['N']}" for letter, text in RESIDUES.items()})
LYS4 = Label("Lys4", {"K": "2H4"}, ("Label:2H(4)", "UNIMOD:481"))
LYS6 = Label("Lys6", {"K": "13C6"}, ("Label:13C(6)", "UNIMOD:188"))
LYS8 = Label("Lys8", {"K": "13C6 15N2"}, ("Label:13C(6)15N(2)", "UNIMOD:259"))
ARG6 = Label("Arg6", {"R": "13C6"}, ("Label:13C(6)", "UNIMOD:188"))
ARG10 = Label("Arg10", {"R": "13C6 15N4"}, ("Label:13C(6)15N(4)", "UNIMOD:267"))
MET4 = Label("Label:13C(4)", {"M": "13C4"}, ("UNIMOD:1266",))  # four carbons of five
O18 = Label("Label:18O(2)", {C_TERM: "18O2"}, ("UNIMOD:193",))  # both of the carboxyl's
LABELS = (N15, LYS4, LYS6, LYS8, ARG6, ARG10, MET4, O18)

CELL, REAGENT, EITHER = "the cell", "a reagent", "the cell or a reagent"


@dataclass(frozen=True)
class Mod(Named):
    """A modification. Hydrogens on N, O or S exchange with water, so they are always light."""

    name: str
    unimod: int
    sites: tuple
    exchanged: int  # hydrogens that leave from N, O or S
    leaves: str  # every other atom that leaves
    arrives: str
    maker: str
    aliases: tuple = ()
    residues: str = ""  # that arrive whole, as a remnant's do

    @property
    def light(self):
        """What it adds to a site without labels."""
        return self.shift(self.sites[0], ())

    def shift(self, site, labels):
        """What it adds to a site under these labels."""
        leaving = taken_from(labelled(site, labels), atoms(self.leaves))
        arriving = made_by(self.maker, atoms(self.arrives), labels)
        for letter in self.residues:
            arriving += labelled(letter, labels)
        return arriving - leaving - {"H": self.exchanged}


K, AMINES = ("K",), ("K", N_TERM)
CAM = Mod("Carbamidomethyl", 4, ("C",), 1, "", "C2 H4 N O", REAGENT, ("carbamidomethylation",))
TMT = Mod("TMT6plex", 737, AMINES, 1, "", "C8 13C4 H21 N 15N O2", REAGENT)
PROPIONYL = Mod("Propionyl", 58, AMINES, 1, "", "C3 H5 O", REAGENT, ("propionylation",))
ITRAQ8 = Mod("iTRAQ8plex", 730, AMINES, 1, "", "C7 13C7 H25 N3 15N O3", REAGENT)
REAGENTS = (CAM, TMT, PROPIONYL, ITRAQ8)

ACETYL = Mod("Acetyl", 1, AMINES, 1, "", "C2 H3 O", CELL, ("acetylation",))
METHYL = Mod("Methyl", 34, ("K", "R"), 1, "", "C H3", CELL, ("methylation",))
TRIMETHYL = Mod("Trimethyl", 37, K, 3, "", "C3 H9", CELL, ("trimethylation",))
GG = Mod("GG", 121, K, 0, "", "", CELL, ("GlyGly",), residues="GG")
LRGG = Mod("LRGG", 535, K, 0, "", "", CELL, ("LeuArgGlyGly",), residues="LRGG")
BIOTIN = Mod("Biotin", 3, K, 1, "", "C10 H15 N2 O2 S", EITHER, ("biotinylation",))
HYDROXYL = Mod("Oxidation", 35, ("K", "P"), 0, "H", "O H", CELL, ("hydroxylation",))
ALLYSINE = Mod("Lys->Allysine", 352, K, 2, "N H", "O", CELL)
SULFOXIDE = Mod("Oxidation", 35, ("M",), 0, "", "O", EITHER, ("oxidized",))
DETHIOMETHYL = Mod("Dethiomethyl", 526, ("M",), 0, "C H4 S", "", REAGENT)
DEAMIDATED = Mod("Deamidated", 7, ("N", "Q"), 2, "N", "O H", EITHER, ("deamidation",))
CITRULLINE = Mod("Deamidated", 7, ("R",), 1, "N", "O", CELL, ("Citrullination",))
ORNITHINE = Mod("Arg->Orn", 372, ("R",), 3, "C N2", "H", CELL)
PHOSPHO = Mod("Phospho", 21, ("S", "T", "Y"), 1, "", "P O3 H2", CELL, ("phosphorylation",))
HEXNAC = Mod("HexNAc", 43, ("S", "N"), 1, "", "C8 H14 N O5", CELL)
GLUTATHIONE = Mod("Glutathione", 55, ("C",), 1, "", "C10 H16 N3 O6 S", CELL, ("GSH",))
VARIABLE = (
    *(ACETYL, METHYL, TRIMETHYL, GG, LRGG, BIOTIN, HYDROXYL, ALLYSINE, SULFOXIDE, DETHIOMETHYL),
    *(DEAMIDATED, CITRULLINE, ORNITHINE, PHOSPHO, HEXNAC, GLUTATHIONE),
)

# These need a terminus, and the plain tests place them.
PYRO_GLU = Mod("Gln->pyro-Glu", 28, ("Q",), 3, "N", "", EITHER)
AMIDE = Mod("Amidated", 2, (C_TERM,), 1, "O", "N H2", CELL)


def labelled(site, labels):
    """The atoms of a residue or terminus, as the labels left it."""
    return sum((label.shift(site) for label in labels), atoms(SITES[site]))


def taken_from(site, leaving):
    """Which isotopes leave, given how many atoms of each element do."""
    taken = Atoms()
    for element, count in leaving.items():
        light, heavy = site.get(element, 0), site.get(HEAVY.get(element), 0)
        if not heavy:
            taken += {element: count}
        elif light <= 0:
            taken += {HEAVY[element]: count}
        elif count == light + heavy:
            taken += {element: light, HEAVY[element]: heavy}
        else:
            raise Doubt(f"the {element} that leaves may be light or heavy")
    return taken


def made_by(maker, group, labels):
    """A cell that is fed 15N has no other nitrogen to build with."""
    nitrogens = group.get("N", 0)
    if N15 not in labels or not nitrogens or maker == REAGENT:
        return group
    if maker == EITHER:
        raise Doubt("the group is heavy only if the cell made it")
    return group + {"N": -nitrogens, "15N": nitrogens}


def keeps_reagent(mod, reagent):
    """Whether a site that has `mod` still reacts with a fixed reagent."""
    if mod is HYDROXYL:  # it stands on a carbon, and the amine is free
        return True
    if mod is METHYL:  # a secondary amine: anhydrides acylate it, other reagents only in part
        if reagent is PROPIONYL:
            return True
        raise Doubt("monomethyl lysine may have reacted")
    return False


@dataclass(frozen=True)
class Search:
    """Isotope labels, and the fixed and the variable modification of each site that has one."""

    labels: tuple = ()
    fixed: dict = field(default_factory=dict)
    variable: dict = field(default_factory=dict)

    def unmodified(self, site):
        """A site with its labels and its fixed reagent."""
        found = labelled(site, self.labels)
        if site in self.fixed:
            found += self.fixed[site].shift(site, self.labels)
        return found

    def modified(self, site):
        """A site with its variable modification."""
        mod, reagent = self.variable[site], self.fixed.get(site)
        if reagent and keeps_reagent(mod, reagent):
            return self.unmodified(site) + mod.shift(site, self.labels)
        return labelled(site, self.labels) + mod.shift(site, self.labels)

    def in_doubt(self, site):
        try:
            self.modified(site)
        except Doubt:
            return True
        return False

    def fixed_shifts(self):
        """What labels and reagents together add, for each site that has any."""
        shifts = {site: self.unmodified(site) - atoms(SITES[site]) for site in SITES}
        return {site: shift for site, shift in shifts.items() if shift}


@dataclass(frozen=True)
class Hit:
    """A peptide that a search found. Position 0 is the N-terminus."""

    search: Search
    sequence: str
    positions: tuple = ()  # of the variable modifications

    @property
    def sites(self):
        return [N_TERM, *self.sequence, C_TERM]

    @property
    def mods(self):
        return {at: self.search.variable[self.sites[at]] for at in self.positions}

    @property
    def in_doubt(self):
        return any(self.search.in_doubt(self.sites[at]) for at in self.positions)

    def at(self, position):
        if position in self.positions:
            return self.search.modified(self.sites[position])
        return self.search.unmodified(self.sites[position])

    @property
    def atoms(self):
        return sum((self.at(position) for position in range(len(self.sites))), Atoms())


def plain(sequence, *labels):
    """The atoms of a peptide without modifications."""
    return Hit(Search(labels), sequence).atoms
