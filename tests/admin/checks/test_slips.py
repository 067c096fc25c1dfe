"""Well-formed definitions that would spoil a search, and right ones that look much like them."""

import re
from pathlib import Path

import pytest

from tests.admin.checks.slips import (
    METABOLIC,
    element,
    marker,
    mode,
    named,
    pair,
    silac,
    whole_file,
)
from tests.laboratory import copy_real_folder, findings, make_folder, mix

NEM, NEM_D5, PROBE = "C6 H7 N1 O2", "C6 H2 D5 N1 O2", "C9 H9 N O2"
TMT, LYS8, SUCCINYL = "C8 c4 H20 N n O2", "C-6 c6 N-2 n2", "C4 H4 O3"
ABSOLUTE = 'absoluteFormula="1"'
ON_C = '<site aa="C"/>'


def succinyl(inside):
    return named("Succinyl", SUCCINYL, inside=inside)


# What was done -> the custom file, the code, and words of the message.
SLIPS = {
    "pasted id": (
        named("NEM", NEM, "C", "any", key="carbamidomethylation"),
        "redefinition",
        "(+57.0215 on C) with +125.0477 on C",
    ),
    "redefinition drops a site": (
        named("Methylated R", "C H2", "R", key="Methylated-K"),
        "redefinition",
        "drops its K",
    ),
    "redefinition drops a term": (
        named("Ours", "H-3 N-1", "Q", key="pyroGlu"),
        "redefinition",
        "drops the term",
    ),
    "redefinition drops a flag": (
        named("Pyroglutamic acid", "H-3 N-1", "Q@n", key="pyroGlu"),
        "redefinition",
        "useMetabolicIsotope",
    ),
    "hydrogen for the proton": (element("h", (1.007825, 1)), "redefinition", "in every formula"),
    "two methyl groups": (named("x", "C2 H6"), "hydrogen-count", '"C2 H4"'),
    "glutathione whole": (named("x", "C10 H17 N3 O6 S", "C"), "hydrogen-count", "Glutathione"),
    "sulfate for sulfo": (named("x", "S O4", "Y"), "whole-reagent", '"O3 S1"'),
    "l for 1": (named("x", "Cl H2"), "impossible-delta", "chlorine"),
    "N and n": (named("x", PROBE, "N@n", "fixed"), "unusual-site", 'aa="*"'),
    "pyro-Glu on any residue": (named("x", "H-3 N-1", "*@n", "fixed"), "unusual-site", "N-term:Q"),
    "reporter as a loss": (
        named("x", TMT, "K *@n", "fixed", inside=marker("*", "C8 H15 N", 0, 1)),
        "marker-mass",
        "not a loss",
    ),
    "iTRAQ's reporter on TMT": (
        named("x", TMT, "K *@n", "fixed", inside=marker("*", "C5 c H12 N2", extra=ABSOLUTE)),
        "marker-atoms",
        "another tag's",
    ),
    "another residue first": (
        named("x", "H O3 P", "Y", inside=marker("sy", "C O")),
        "marker-residue",
        "first letter",
    ),
    "no light tag": (pair("", "C2 D4"), "mix-formulas", "light form"),
    "a tag called SILAC": (
        pair("C2 H4", "C2 D4").replace("normal", "SILAC"),
        "metabolic",
        '"normal"',
    ),
    "pasted mode id": (mode('<map aa="N" to="D"/>', key="homology"), "redefinition", "drops its"),
    "isotope symbol redefined": (element("c", (12, 1)), "redefinition", "in every formula"),
    "C6 for c6": (pair("C6 H3 N O", "C6 H3 N O"), "same-cycles", "c for 13C"),
    "one mod in two cycles": (
        mix("x", "MMTS", "MMTS", sites=ON_C),
        "same-cycles",
        "different <cyclemod>",
    ),
    "pasted mix keeps its cycles": (
        named("NEM", NEM, "C", "fixed") + mix("NEM-mix", "ICAT-D0", "ICAT-D8", sites=ON_C),
        "same-cycles",
        '"ICAT-mix"',
    ),
    "forms on different sites": (pair("C2 H4", "C2 D4", "K *@n", "K"), "mix-sites", "same sites"),
    "mix without DEQType": (
        pair(NEM, NEM_D5, "C").replace('DEQType="normal"', ""),
        "deq",
        "no DEQType",
    ),
    "pasted DEQId": (named("NEM", NEM, "C", "fixed", 'DEQ="3" DEQId="ICAT"'), "deq", "no such"),
    "deuterium added": (pair(NEM, "C6 H7 D5 N O2", "C"), "mix-formulas", f'"{NEM_D5}"'),
    "heavy form is only the label": (pair(NEM, "H-5 D5", "C"), "mix-formulas", f'"{NEM_D5}"'),
    "heavy before light": (pair(NEM_D5, NEM, "C", names=("A", "B")), "mix-order", "upside down"),
    "SILAC without metabolic": (silac(LYS8, extra=""), "metabolic", "acetyl-K"),
    "swap without metabolic": (
        named("All 13C", None, "*", "fixed", 'element="C" isotope="c"'),
        "metabolic",
        "add it",
    ),
    "variable swap": (
        named("All 13C", None, "*", extra=f'element="C" isotope="c" {METABOLIC}'),
        "every-residue",
        'type="fixed"',
    ),
    "label as on the bottle": (named("x", "c6 n2"), "label-balance", f'formula="{LYS8}"'),
    "half a label": (silac("C-6 c6 n2"), "label-balance", f'formula="{LYS8}"'),
    "label in capitals": (named("x", "C6 N2"), "label-balance", f'formula="{LYS8}"'),
    "light atoms kept": (named("x", "C12 c4 H20 N2 n O2"), "label-balance", "+229.1629"),
    "isotope as a count": (named("x", "O18", "*@c", "fixed"), "label-balance", "18 ordinary"),
    "TMT in capitals": (named("x", "C8 C4 H20 N N O2"), "repeated-element", "C twice"),
    "H for N": (named("x", "C6 H7 H O2", "C"), "repeated-element", "H twice"),
    "missed shift key": (named("Probe", "C9 H9 n O2", "C"), "stray-isotope", '"C9 H9 N1 O2"'),
    "empty variable mod": (named("x", ""), "empty-formula", "unmodified residue"),
    "the group for the delta": (named("x", "C2 H3 O"), "hydrogen-count", '"C2 H2 O1"'),
    "sodium keeps the proton": (named("x", "Na", "D E"), "hydrogen-count", '"H-1 Na1"'),
    "a digit too many in H": (named("x", "C6 H71 N O2", "C"), "hydrogen-count", "more H"),
    "a digit too many in C": (named("x", "C66 H7 N O2", "C"), "hydrogen-count", "hardly any H"),
    "iodoacetamide whole": (named("x", "C2 H4 I N O", "C"), "whole-reagent", '"C2 H3 N1 O1"'),
    "NHS ester whole": (named("x", "C14 H19 N3 O5 S"), "whole-reagent", "Biotin"),
    "anhydride whole": (named("x", "C6 H10 O3"), "whole-reagent", "Propionyl"),
    "sugar whole": (named("x", "C8 H15 N O6", "S T"), "whole-reagent", "HexNAc"),
    "deamidation backwards": (named("x", "H N O-1", "N"), "wrong-sign", '"H-1 N-1 O1"'),
    "as for another engine": (named("x", "C4 H4 O", "C"), "on-top-of-fixed", f'"{NEM}"'),
    "acetyl less TMT": (
        named("x", "C-6 c-4 H-18 N-1 n-1 O-1"),
        "on-top-of-fixed",
        '"C2 H2 O1"',
    ),
    "methyl backwards": (named("x", "C-1 H-2"), "wrong-sign", '"C1 H2"'),
    "name with more words": (named("Our acetylation", "C2 H4 O2"), "name-formula", "UNIMOD:1"),
    "name counts other isotopes": (
        pair(PROBE, "C9 H6 D3 N O2", "C", names=("Probe-d0", "Probe-d5")),
        "name-formula",
        "2H(5)",
    ),
    "name states another mass": (named("Probe +125", PROBE, "C"), "name-formula", "+163.0633"),
    "name is off in its last digit": (
        named("Probe +57.03", "C2 H3 N O", "C", extra='hide="1"'),
        "name-formula",
        "+57.0215",
    ),
    "heavy in name only": (named("Probe heavy", PROBE, "C"), "name-formula", "no heavy atom"),
    "one name, two masses": (
        named("Probe", PROBE, key="a") + named("Probe", SUCCINYL, key="b"),
        "same-name",
        "variable list",
    ),
    "pasted abbrev": (named("x", SUCCINYL, extra='abbrev="LysAcet"'), "same-name", "PMF"),
    "pasted phos": (named("x", PROBE, '<site aa="S" phos=""/>'), "phosphate-flag", "adds no P"),
    "formula beside ref": (
        named("x", "O", '<site aa="S" ref="Phosphorylated-S"/>'),
        "unused-formula",
        "ref",
    ),
    "N for the N-terminus": (named("x", TMT, "K N", "fixed"), "unusual-site", 'term="n"'),
    "K and term in one site": (named("x", TMT, "K@n", "fixed"), "unusual-site", "starts with K"),
    "L for lysine": (named("x", PROBE, "L"), "unusual-site", "Lys is K"),
    "T for tyrosine": (named("Phospho Tyr", "H O3 P", "T"), "unusual-site", "named for Y"),
    "pyro-Glu anywhere": (named("pyroE", "H-2 O-1", "E"), "unusual-site", 'add term="n"'),
    "an id for a name": (named("PyroGlu-from-E", "H-2 O-1", "E"), "unusual-site", 'add term="n"'),
    "variable twin, unlabelled": (named("TMT6-var", "C12 H20 N2 O2"), "name-formula", "229.1629"),
    "serine's loss on C": (named("Dehydroalanine", "H-2 O-1", "C"), "name-formula", '"H-2 S-1"'),
    "Lys8 on arginine too": (silac(LYS8, "K R"), "unusual-site", "its own formula"),
    "the ion's own formula": (
        named("x", "C2 H2 O", inside=marker("k", "C7 H11 N O")),
        "marker-mass",
        f"{ABSOLUTE}, which gives 126.0913",
    ),
    "loss with signs": (
        named("x", "H O3 P", "S", inside=marker("s", "H-3 P-1 O-4", 0, 1)),
        "marker-mass",
        'above the precursor; write it without minus signs: formula="H3 O4 P1"',
    ),
    "loss as an ion": (
        named("x", "H O3 P", "S", inside=marker("s", "H3 P O4")),
        "marker-mass",
        'pmni="1"',
    ),
    "immonium made absolute": (succinyl(marker("k", "C O", extra=ABSOLUTE)), "marker-mass", "29."),
    "reporter with its proton": (
        named("x", TMT, "K *@n", "fixed", inside=marker("*", "C8 H16 N", extra=ABSOLUTE)),
        "marker-mass",
        '"C8 H15 N1"',
    ),
    "reporter not edited": (
        named("x", TMT, "K *@n", "fixed", inside=2 * marker("*", "C8 H15 N", extra=ABSOLUTE)),
        "marker-mass",
        "repeats",
    ),
    "pasted phosphate loss": (
        named("Sulfo", "O3 S", "Y", inside=marker("y", "H3 P O4", 0, 1)),
        "marker-atoms",
        "more P",
    ),
    "light CO from a label": (silac(LYS8, inside=marker("K", "C O")), "marker-atoms", '"c1 O1"'),
    "light marker on the heavy form": (
        pair("C6 H3 N O", "c6 H3 N O", inside=marker("K", "C6 H3 N O", 1, 1)),
        "marker-atoms",
        "light form",
    ),
    "penalty with a minus": (
        succinyl(marker("k", "C O", scores='bonus="1" penalty="-1"')),
        "marker-score",
        "drop the minus",
    ),
    "mass as bonus": (
        succinyl(marker("k", "C O", scores='bonus="201" penalty="0"')),
        "marker-score",
        "0 to 2",
    ),
    "one bromine isotope": (element("Br", (78.9183371, 1)), "abundances", "81Br"),
    "ion by average weight": (element("Fe2p", (55.845, 1)), "isotope-mass", "56Fe"),
    "ion by a rare isotope": (element("Fe2p", (53.9385, 1)), "isotope-order", "56Fe"),
    "three letters in a map": (mode('<map aa="N" to="ASP"/>'), "unknown-residue", 'to="D"'),
    "small letter in a map": (mode('<map aa="n" to="D"/>'), "unknown-residue", "capitals"),
    "empty map": (mode('<map aa="N" to=""/>'), "map", "substitutes nothing"),
    "pasted mode name": (
        mode('<map aa="N" to="D"/>', "Homology - All mutations"),
        "same-name",
        '"homology"',
    ),
}
RIGHT = {
    "dead end": named("DSS", "C8 H12 O3"),
    "intact linker": named("DSS", "C8 H10 O2"),
    "pair": pair(NEM, NEM_D5, "C"),
    "d for delta": pair("C7 H12 N2 O", "C4 c3 H12 N n O", names=("mTRAQ d0", "mTRAQ d4")),
    "dimethyl": pair("C2 H4", "c2 D6 H-2", "K *@n"),
    "SILAC": silac(LYS8, inside=marker("K", "c O", extra='nMass="108"')),
    "one label on two residues": silac("C-6 c6", "K R"),
    "spiked standard": named("AQUA Leu", "C-6 c6 N-1 n", "L"),
    "a label that Unimod lacks": named("Heavy Trp", "N-2 n2 O-1 o", "W"),
    "deamidation in heavy water": named("Deamidation 18O", "H-1 N-1 o", "N"),
    "either of two reagents": named("NEM", NEM, "C", "fixed")
    + mix("NEM-or-IAA", "carbamidomethylation", "NEM", sites=ON_C),
    "more sites for a standard id": named("Oxidized C or W", "O", "C W", key="sulfoxide"),
    "half a disulfide": named("half cystine", "H-1", "C"),
    "hydrolysed maleimide": named("Hydrolysed NEM", "C6 H9 N O3", "C"),
    "two groups summed": named("TMT-GG", f"{TMT} C4 H6 N2 O2"),
    "an unknown probe": named("Probe D5", PROBE, "C"),
    "a drug": named("Ibrutinib (+440.196)", "C25 H24 N6 O2", "C"),
    "an average mass": named("Probe +163.17", PROBE, "C"),
    "thirteen carbons": named("C13 acyl", "C13 H24 O"),
    "the reagent's deuteriums": named("Anhydride-d6", "C2 H-1 D3 O"),
    "formyl on methionine": named("N-formyl Met", "C O", "M@^"),
    "a substitution": named("A to S", "O", "A"),
    "a carbene": named("Diazirine", PROBE, "ACDEFGHIKLMNPQRSTVWY"),
    "an ion and a loss": named(
        "O-GlcNAc", "C8 H13 N O5", "S T", inside=marker("st", "C8 H13 N O5", 1, 1)
    ),
    "chlorine": element("Cl", (34.96885268, 0.7576), (36.96590259, 0.2424)),
    "a mode": mode('<map aa="Z" to="EQ"/><map aa="T" to="APS"/>'),
}


@pytest.mark.parametrize("slip", SLIPS)
def test_a_slip_gives_one_warning_that_says_what_to_write(cli, tmp_path, slip):
    custom, code, words = SLIPS[slip]
    found = findings(cli, make_folder(tmp_path, whole_file(custom)))
    assert [(f["code"], f["severity"], Path(f["file"]).name) for f in found] == [
        (code, "warning", "smconfig.custom.xml")
    ]
    assert words in found[0]["message"]
    if proposed := re.findall(r'(?:write|:|is) (formula="[^"]+")', found[0]["message"]):
        *_, last = re.finditer(r'formula="[^"]*"', custom)
        mended = custom[: last.start()] + proposed[-1] + custom[last.end() :]
        assert findings(cli, make_folder(tmp_path, whole_file(mended))) == []


@pytest.mark.parametrize("name", RIGHT)
def test_a_right_definition_draws_no_warning(cli, tmp_path, name):
    assert findings(cli, make_folder(tmp_path, whole_file(RIGHT[name]))) == []


def test_the_real_laboratory_breaks_only_the_guides_rule_on_cycles(cli, shared, tmp_path):
    found = findings(cli, copy_real_folder(shared, tmp_path) / "smconfig.custom.xml")
    assert [finding["code"] for finding in found] == ["cyclemod-type"] * 2


def test_every_code_of_a_slip_is_documented():
    page = (Path(__file__).parents[3] / "docs" / "check-codes.md").read_text("utf-8")
    assert [code for _, code, _ in SLIPS.values() if f"| `{code}` |" not in page] == []
