import re
from pathlib import Path

import pytest

from smconfig import folder, snapshot
from tests.admin.checks.slips import element
from tests.laboratory import FIRST_LINE, custom_text, findings, make_folder, mix, mod, read_tsv

N_TERM = '<site aa="*" term="n"/>'


def with_marker(attributes):
    ion = f'<markerIon for="K" label="K" formula="C O" bonus="1" penalty="0" {attributes}/>'
    return mod("x", inside='<site aa="K"/>' + ion)


def homology(name, maps):
    return custom_text(homology=f'<mode id="x" name="{name}">{maps}</mode>')


LIGHT = mod("l", 'DEQ="1" DEQId="g"')
GROUP = 'DEQ="M" DEQId="g" DEQType="normal"'
MOD_CASES = [
    ("id-space", mod("x y"), 'use "x_y"'),
    ("cycles", mix("x", "LysAcetyl").replace("LysAcetyl", "guanididation"), "two or more"),
    ("cycles", mix("x", None, 'guanididation"/><cyclemod mod="Lys_imidazole'), "second <cyclemod>"),
    ("cycles", mix("x", None, None).replace("cyclic", "fixed"), 'type="cyclic"'),
    ("cycles", mix("x", None, "guanididation").replace('n="2"', 'n="1"'), "cycles 1, 1"),
    ("cyclemod-type", mix("x", None, "LysAcetyl"), "is variable"),
    ("cycle-sites", mix("x", None, "TMT6"), f"add {N_TERM}"),
    ("deq", LIGHT, "define the mix"),
    ("deq", mod("x", 'DEQ="1"'), "no DEQId"),
    ("deq", mod("x", 'DEQId="g"'), "no DEQ;"),
    ("deq", mod("x", GROUP), "the cyclic mix"),
    ("deq", LIGHT + mix("x", None, "l", extra=GROUP), 'must have DEQ="2"'),
    (
        "deq",
        LIGHT + LIGHT.replace('"l"', '"h"') + mix("x", "l", None, extra=GROUP),
        "its own cycle",
    ),
    ("terminus-not-fixed", mod("x", inside=N_TERM), 'type="fixed"'),
    ("deprecated", mod("x", 'isobaric="1"'), "absoluteFormula"),
    ("unknown-attribute", mod("x", 'abrev="X"'), "did you mean abbrev?"),
    ("unknown-tag", mod("x", inside='<site aa="K"/><markIon/>'), "did you mean <markerIon>?"),
    ("stray-text", mod("x", inside='<site aa="K"/>oops'), '"oops"'),
    ("marker-mass", with_marker('ionized="1" pmni="0" nMass="101"'), "143.1179"),
    ("marker-kind", with_marker('ionized="0" pmni="0"'), "no kind"),
    ("impossible-delta", mod("x", formula="S-1"), "removes more S than Lysine"),
    ("name-formula", mod("Phospho", formula="O3 S", inside='<site aa="Y"/>'), "that of Sulfo"),
    ("name-formula", mod("Acetylation", formula="C3 H6"), 'formula="C2 H2 O1"'),
    ("name-formula", mod("iTRAQ8plex", formula="C4 c3 H12 N n O"), "UNIMOD:730"),
    ("whole-residue", mod("x", formula="C8 H14 N2 O2"), '"C2 H2 O1"'),
    ("whole-residue", mod("x", formula="C3 H8 N O6 P", inside='<site aa="S"/>'), '"H1 O3 P1"'),
    ("zero-for-o", mod("x", formula="C2 H2 01"), "zero typed"),
    ("zero-for-o", mod("x", formula="H20"), "zero typed"),
    ("zero-for-o", mod("x", formula="C0"), "zero typed"),
    ("zero-for-o", mod("x", formula="0"), "zero typed"),
    ("bad-formula", mod("x", formula="C2 Sn"), 'unknown element "Sn"'),
    ("formula-spelling", mod("x", formula="C2H2O"), 'write "C2 H2 O1"'),
    ("formula-spelling", mod("x", formula="C(-6) 13C(6)"), 'write "C-6 c6"'),
    ("missing-attribute", mod("x", formula=None), "formula="),
    ("bad-value", mod("x", inside='<site aa="k"/>'), "in capitals"),
    ("bad-value", mod("x", inside='<site aa=","/>'), "one-letter"),
    ("bad-value", mod("x", inside='<site aa="Lys"/>'), 'aa="K"'),
    ("bad-value", mod("x", inside='<site aa="N-term"/>'), 'aa="*" term="n"'),
    ("unknown-residue", mod("x", inside='<site aa="LYS"/>'), 'aa="K"'),
    ("unknown-residue", mod("x", inside='<site aa="B"/>'), "not in the amino acid table"),
    ("every-residue", mod("x", inside='<site aa="*"/>'), 'term="n"'),
    ("similar-id", mod("mmts", formula="C H2 S"), '"MMTS"'),
    ("unknown-tag", '<group><mod id="MMTS" REMOVE=""/></group>', "have no effect"),
    ("missing-attribute", '<mod id="MMTS" hidden="1"/>', "did you mean hide?"),
    ("marker-mass", with_marker('ionized="1" pmni="0"').replace("C O", "C30"), "no mass left"),
    ("marker-residue", with_marker('ionized="1" pmni="0"').replace('for="K"', 'for="R"'), "never"),
    ("name-formula", mod("TMT10plex", formula="C12 H20 N2 O2"), "229.1629"),
    ("name-formula", mod("Lys8", formula="c6 n2"), 'formula="C-6 c6 N-2 n2"'),
    ("impossible-delta", mod("x", formula="c6 h3 n o"), "lower case"),
    ("zero-for-o", mod("x", formula="C2 H3 N0"), "zero typed"),
    ("bad-formula", mod("x", formula="105.02"), "not a mass"),
    ("repeated-site", mod("x", inside='<site aa="KK"/>'), "twice"),
    ("ref-site", mod("x", formula=None, inside='<site aa="K" ref="MMTS"/>'), "no such site"),
    ("remove-absent", '<mod id="MMST" REMOVE=""/>', 'Did you mean "MMTS"?'),
]
OTHER_CASES = [
    ("config", custom_text(mod("x")).replace("default", "mine"), 'id="default"'),
    ("symbol", element("Fe2", (55.9, 1)), "ends in a digit"),
    ("isotope-order", element("Ga", (70.9247013, 0.39892), (68.9255736, 0.60108)), "first"),
    ("abundance-sum", element("Cs", (132.905451933, 100)), "sum to 100"),
    ("isotope-mass", element("Cs", (132.9045, 1)), "NIST gives 132.90545"),
    ("isotope-mass", element("n", (15.001, 1)), "NIST gives 15.00010"),
    ("isotope-order", element("Cl", (36.96590259, 1)), "35Cl"),
    ("genetic-code", homology("Single base pair", '<map aa="W" to="CGLRA"/>'), 'to="CGLRS"'),
    ("map", homology("x", '<map aa="W" to="A"/><map aa="W" to="C"/>'), "twice"),
]


@pytest.mark.parametrize(
    ("code", "custom", "words"),
    [*((code, custom_text(mods), words) for code, mods, words in MOD_CASES), *OTHER_CASES],
    ids=[case[0] for case in (*MOD_CASES, *OTHER_CASES)],
)
def test_each_mistake_gives_its_finding_and_no_other(cli, tmp_path, code, custom, words):
    [finding] = findings(cli, make_folder(tmp_path, custom))
    assert (finding["code"], Path(finding["file"]).name) == (code, folder.CUSTOM)
    assert words in finding["message"]
    assert finding["line"] == FIRST_LINE or (code, custom, words) in OTHER_CASES


def test_sound_oddities_raise_no_finding(cli, tmp_path):
    mods = [
        mod("Dimethyl-H", formula="c2 D6 H-2"),
        mod("TMT", formula="C8 c4 H20 N n O2").replace('name="TMT"', 'name="Our TMT"'),
        mod("Lys", formula="C6 H12 N2 O"),
        mod("Biotin-LC", formula="C16 H25 N3 O3 S"),
        mod("TMT", formula="C8 c4 H20 N n O2").replace('id="TMT"', 'id="t6"'),
        mod("zeros", formula="C2 H2 N0 O1 S0"),
        mod("big", formula="C10 H20 O"),
        mod("pyro", formula="H-2 O-1", inside='<site aa="E" term="n"/>', kind="variable"),
        with_marker('ionized="0" pmni="1" nMass="29"'),
    ]
    assert findings(cli, make_folder(tmp_path, custom_text("".join(mods)))) == []


def test_warnings_fail_only_under_strict_and_merge_gives_them_too(cli, tmp_path):
    make_folder(tmp_path, custom_text(mod("x", formula="S-1")))
    assert [cli("check", tmp_path, *flag).exit_code for flag in ([], ["--strict"])] == [0, 1]
    result = cli("merge", tmp_path)
    assert (result.exit_code, result.stderr) == (0, cli("check", tmp_path).stderr)
    assert re.match(r".*smconfig\.custom\.xml:5: warning: ", result.stderr)


@pytest.mark.parametrize("name", [folder.STANDARD, folder.MISC, folder.EXAMPLE, folder.EMPTY])
def test_our_own_files_pass_strict(cli, name):
    result = cli("check", "--strict", snapshot.DATA / name)
    assert (result.exit_code, result.stderr) == (0, "")


def test_the_real_standard_files_mistakes(cli, shared):
    found = findings(cli, shared / "smconfig" / folder.STANDARD)
    rows = read_tsv(shared / "smconfig" / "expected-markers.tsv")
    wrong = [row for row in rows if row["nMass_agrees"] == "no"]
    markers = [finding for finding in found if finding["code"] == "marker-mass"]
    assert len(markers) == 18
    for finding, row in zip(markers, wrong, strict=True):
        assert (finding["id"], f'formula="{row["formula"]}"' in finding["message"]) == (
            row["owner"],
            True,
        )
    assert [(f["line"], f["code"]) for f in found if f not in markers] == [
        (52, "isotope-mass"),
        (56, "isotope-mass"),
        (91, "unknown-attribute"),  # h20loss
        (214, "deprecated"),  # iTRAQ="1"
        (502, "deq"),  # DEQ="3", applied in cycle 2
        (589, "genetic-code"),
    ]


def test_every_code_is_documented():
    root = Path(__file__).parents[3]
    documented = set(
        re.findall(r"^\| `([a-z-]+)`", (root / "docs/check-codes.md").read_text("utf-8"), re.M)
    )
    sources = [
        *root.glob("smconfig/*.py"),
        *root.glob("modchem/admin/checks/*.py"),
        *root.glob("modchem/chemistry/*.py"),
    ]
    text = "".join(path.read_text("utf-8") for path in sources)
    assert {case[0] for case in (*MOD_CASES, *OTHER_CASES)} <= documented
    assert [code for code in documented if f'"{code}"' not in text] == []
