"""A search keeps its masses from `export`, through `scan`, to the peptides that its engine writes.

The engines are played by the small functions below. Their rules come from each engine's own
documentation and output, and nothing here asks modchem what they are:

- Comet, MSFragger, X!Tandem, MS-GF+ and MaxQuant add a variable mass to the fixed mass of its
  residue or terminus. `test_real_engines.py` sees Comet and X!Tandem do so.
- Sage keeps one mass for each residue and each terminus, and a variable one comes first. A mass
  for N-terminal Q is Q's (``peptide.rs``). Spectrum Mill does the same, but adds to a metabolic
  label (its guide to smconfig.xml).
- Mascot puts a variable modification in place of a fixed one, on a terminus too.
- SDRF, mzIdentML and mzTab name whole modifications, so they must say what was asked for.
"""

import random
from typing import NamedTuple

import pytest
from pyteomics.mass import fast_mass, std_aa_mass

from modchem import ModchemError, Peptide, Site, export, peptide_masses, scan
from modchem.formats.registry import detect
from tests.formats.helpers import written


class Wanted(NamedTuple):
    """A modification to ask for, with Unimod's mass."""

    name: str
    site: str
    mass: float

    def __str__(self):
        return f"{self.name}@{self.site}"


LYS8 = Wanted("Label:13C(6)15N(2)", "K", 8.014199)
FIXED = (
    [Wanted("Carbamidomethyl", "C", 57.021464), Wanted("Propionamide", "C", 71.037114)],
    [Wanted("TMT6plex", "K", 229.162932), Wanted("TMTpro", "K", 304.207146), LYS8],
    [Wanted("TMT6plex", "N-term", 229.162932), Wanted("Dimethyl", "N-term", 28.0313)],
)
VARIABLE = (
    [Wanted("Oxidation", "M", 15.994915), Wanted("Dioxidation", "M", 31.989829)],
    [Wanted("Acetyl", "K", 42.010565), Wanted("GG", "K", 114.042927), LYS8],
    [Wanted("Nethylmaleimide", "C", 125.047679), Wanted("Trioxidation", "C", 47.984744)],
    [Wanted("Phospho", "Y", 79.966331)],
    [
        Wanted("Acetyl", "Protein N-term", 42.010565),
        Wanted("Carbamyl", "N-term", 43.005814),
        Wanted("Gln->pyro-Glu", "N-term:Q", -17.026549),
    ],
    [Wanted("123.4567", "H", 123.4567)],
)
SEQUENCES = ("KMCYHKA", "QKCHMA", "MCKYA", "CHKA")
HYDROGEN = 1.007825
DESCRIPTIONS = ("sdrf", "mzid", "mztab")


def searches(seed, count):
    chance = random.Random(seed)
    for _ in range(count):
        fixed = [chance.choice(group) for group in FIXED if chance.random() < 0.7]
        variable = [chance.choice(group) for group in VARIABLE if chance.random() < 0.5]
        yield fixed, [mod for mod in variable if mod not in fixed]


def slots(site, sequence):
    """Where a site is in a protein's first peptide: 0 is the N-terminus, 1 the first residue."""
    if site.terminus is None:
        return [at for at, letter in enumerate(sequence, 1) if letter == site.residue]
    if not site.terminus.is_n:
        return []
    if site.residue is None:
        return [0]
    return [1] if sequence[0] == site.residue else []


def true_masses(sequence, fixed, mod, at):
    """By chemistry: a reagent takes a reagent's place, and an isotope label is in nobody's way."""
    masses = [0.0] * (len(sequence) + 1)
    for other in fixed:
        for slot in slots(Site.parse(other.site), sequence):
            is_pyro_glu = mod is not None and mod.site == "N-term:Q"
            replaced = (slot == at and LYS8 not in (mod, other)) or (is_pyro_glu and slot == 0)
            masses[slot] += 0 if replaced else other.mass
    if mod:
        masses[at] += mod.mass
    return masses


class Slot(NamedTuple):
    """What an engine holds on one residue or terminus."""

    letter: str
    fixed: tuple[float, ...]
    variable: float | None = None
    title: str | None = None

    @property
    def masses(self):
        return self.fixed if self.variable is None else (*self.fixed, self.variable)


def stated(ptm):
    return ptm.assignment.mono_mass if ptm.mass is None else ptm.mass


def is_label(mass):
    return abs(mass - LYS8.mass) < 0.001


def engine_slots(engine, sequence, ptms, ptm, at):
    """The peptide as the engine builds it from the settings, with `ptm` on the slot `at`."""
    found = []
    for slot, letter in enumerate(" " + sequence):
        fixed = [
            stated(other)
            for other in ptms
            if other.fixed and any(slot in slots(site, sequence) for site in other.sites)
        ]
        found.append(Slot(letter.strip(), tuple(fixed)))
    if ptm is None:
        return found
    kept = found[at].fixed
    is_on_terminus = at == 1 and all(site.terminus for site in ptm.sites)  # as pyro-Glu is
    takes_side_chain = not is_on_terminus or ptm.assignment.name == "Pyro-carbamidomethyl"
    if engine in ("sage", "mascot"):
        kept = ()
    elif engine == "smconfig" or (
        engine in DESCRIPTIONS and takes_side_chain and not is_label(stated(ptm))
    ):
        kept = tuple(filter(is_label, kept))
    found[at] = Slot(found[at].letter, kept, stated(ptm), ptm.label)
    if is_on_terminus and engine in ("mascot", *DESCRIPTIONS):
        found[0] = Slot("", ())
    return found


def comet_text(peptide):
    """Only variable masses are shown, as ``modified_peptide`` has them."""
    tags = ["" if slot.variable is None else f"[{slot.variable:.4f}]" for slot in peptide]
    body = "".join(slot.letter + tag for slot, tag in zip(peptide, tags, strict=True))
    return ("n" if tags[0] else "") + body


def total_text(peptide):
    """pepXML's ``modified_peptide``: whole numbers, for the sites with a variable modification."""
    pieces = []
    for slot in peptide:
        total = std_aa_mass.get(slot.letter, HYDROGEN) + sum(slot.masses)
        pieces.append(
            slot.letter if slot.variable is None else f"{slot.letter or 'n'}[{total:.0f}]"
        )
    return "".join(pieces)


def msgf_text(peptide):
    return "".join(slot.letter + "".join(f"{m:+.3f}" for m in slot.masses) for slot in peptide)


def sage_text(peptide):
    tags = [f"[{sum(slot.masses):+.4f}]" if slot.masses else "" for slot in peptide]
    return "".join(
        s.letter + t + "-" * bool(t and not s.letter) for s, t in zip(peptide, tags, strict=True)
    )


def maxquant_text(peptide):
    tags = ["" if slot.variable is None else f"({slot.title})" for slot in peptide]
    return "_" + "".join(s.letter + t for s, t in zip(peptide, tags, strict=True)) + "_"


def skyline_text(peptide):
    """One sum for each residue, and the first residue's includes the N-terminus."""
    masses = [(*peptide[0].masses, *peptide[1].masses), *(slot.masses for slot in peptide[2:])]
    tags = [f"[{sum(own):+.1f}]" if own else "" for own in masses]
    return "".join(slot.letter + tag for slot, tag in zip(peptide[1:], tags, strict=True))


def peaks_text(peptide):
    masses = [(*peptide[0].masses, *peptide[1].masses), *(slot.masses for slot in peptide[2:])]
    tags = ["".join(f"({mass:+.2f})" for mass in own) for own in masses]
    return "".join(slot.letter + tag for slot, tag in zip(peptide[1:], tags, strict=True))


class Notation(NamedTuple):
    engine: str
    write: object
    precision: float  # Da, for the whole peptide where no name settles its numbers
    shows_fixed: bool = False
    needs_ptms: bool = False


SHOWING_ALL = [
    Notation("skyline", skyline_text, 0.16, True),
    Notation("peaks", peaks_text, 0.03, True),
]
NOTATIONS = {
    "comet": [Notation("comet", comet_text, 0.001), Notation("comet", total_text, 0.52)],
    "msfragger": [Notation("msfragger", total_text, 0.52)],
    "xtandem": [Notation("xtandem", total_text, 0.52)],
    "msgf": [Notation("msgf", msgf_text, 0.003, True)],
    "sage": [Notation("sage", sage_text, 0.001, True)],
    "maxquant": [Notation("maxquant", maxquant_text, 0.001, needs_ptms=True)],
    "smconfig": [],
    "mascot": SHOWING_ALL,
    "sdrf": SHOWING_ALL,
    "mzid": SHOWING_ALL,
    "mztab": SHOWING_ALL,
}


def is_beyond(engine, fixed, variable):
    """What the engine's settings cannot say, as its documentation has it."""
    sites = {mod.site for mod in variable}
    has_no_formula = "H" in sites
    if engine == "xtandem":  # its pyro-Glu is a switch for Q and E together
        return "N-term:Q" in sites
    if engine == "smconfig":  # a terminus is variable only for a protein's acetylation
        return has_no_formula or "N-term" in sites
    return engine in ("mascot", "maxquant") and has_no_formula


def peptides_of(engine, fixed, variable, ptms):
    """Each sequence bare and with each variable modification: the engine's, and the true masses."""
    for sequence in SEQUENCES:
        yield (
            engine_slots(engine, sequence, ptms, None, None),
            true_masses(sequence, fixed, None, None),
        )
        for mod in variable:
            site = Site.parse(mod.site)
            (ptm,) = {p for p in ptms if p.fixed is False and site in p.sites}
            for at in slots(site, sequence):
                yield (
                    engine_slots(engine, sequence, ptms, ptm, at),
                    true_masses(sequence, fixed, mod, at),
                )


def ways_to_read(notation, fixed, ptms):
    """Every choice of what to tell the parser that is enough to weigh the string."""
    specs = [str(mod) for mod in fixed]
    yield {"ptms": ptms}
    yield {"ptms": ptms, "fixed": specs}
    if not notation.needs_ptms:
        yield {"fixed": specs}
    if notation.shows_fixed:
        yield {}


@pytest.mark.parametrize("engine", NOTATIONS)
def test_generated_searches(tmp_path, engine):
    for fixed, variable in searches(engine, 30):
        asked = {"fixed": list(map(str, fixed)), "variable": list(map(str, variable))}
        if is_beyond(engine, fixed, variable):
            with pytest.raises(ModchemError, match="cannot write"):
                export(engine, **asked)
            continue
        if not fixed + variable:
            continue
        ptms = scan(written(tmp_path, export(engine, **asked).text))
        for peptide, true in peptides_of(engine, fixed, variable, ptms):
            held = [sum(slot.masses) for slot in peptide]
            # Engines part the first residue from the N-terminus in their own ways.
            by_site = pytest.approx([sum(true[:2]), *true[2:]], abs=1e-4)
            assert [sum(held[:2]), *held[2:]] == by_site, (asked, peptide)
            mass = fast_mass("".join(slot.letter for slot in peptide)) + sum(true)
            for notation in NOTATIONS[engine]:
                text = notation.write(peptide)
                for told in ways_to_read(notation, fixed, ptms):
                    precision = 0.001 if "ptms" in told else notation.precision
                    expected = pytest.approx(mass, abs=precision)
                    case = text, notation.engine, asked, list(told)
                    assert Peptide.parse(text, notation.engine, **told).mass == expected, case
                    assert peptide_masses([text], notation.engine, **told)[0] == expected, case


def totals(path):
    """What each modified site of a file's search weighs, with the fixed masses that stay on it."""
    engine, ptms = detect(path).name, scan(path)
    for ptm in ptms:
        for site in ptm.sites:
            mass = stated(ptm)
            if ptm.fixed is False and (site.terminus is None or site.terminus.is_n):
                sequence = (site.residue or "G") if site.terminus else "G" + site.residue
                (*_, at) = slots(site, sequence)
                peptide = engine_slots(engine, sequence, ptms, ptm, at)
                mass = sum(sum(slot.masses) for slot in peptide[0 if at < 2 else 2 : at + 1])
            yield site, ptm.fixed is False, mass


def missing(ones, others):
    others = list(others)
    return [
        one
        for one in ones
        if not any(one[:2] == other[:2] and abs(one[2] - other[2]) < 0.005 for other in others)
    ]


@pytest.mark.parametrize("engine", NOTATIONS)
def test_real_parameter_files(shared, tmp_path, engine):
    patterns = "*-params/* crux/*params* sage-json/* */mqpar* */*Mods.txt */input_*".split()  # noqa: SIM905
    found = (path for pattern in patterns for path in (shared / "engine-files").glob(pattern))
    moved = 0
    for source in (path for path in found if not path.name.endswith(".expected.json")):
        try:
            exported = export(engine, source=source)
        except ModchemError:
            continue
        before, after = list(totals(source)), list(totals(written(tmp_path, exported.text)))
        assert (missing(before, after), missing(after, before)) == ([], []), source
        moved += 1
    assert moved >= 14
