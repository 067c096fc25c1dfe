"""What check advises, mends, lets pass as intended, and says that a custom file does."""

import pytest

from smconfig.snapshot import STANDARD
from tests.admin.checks.slips import element, marker, mode, named, whole_file
from tests.laboratory import (
    FIRST_LINE,
    copy_real_folder,
    custom_text,
    findings,
    make_folder,
    merged_tree,
    mod,
)

CUSTOM = "smconfig.custom.xml"
PASTED = named("NEM", "C6 H7 N1 O2", "C", "any", key="carbamidomethylation")
BEGIN = 'INSERT-AT="begin"'


def custom_of(folder):
    return (folder / CUSTOM).read_bytes().decode()


def summary(cli, folder, command="check"):
    return [" ".join(line.split()) for line in cli(command, folder).stdout.splitlines()]


# The custom file, words of the right advice, and words of a wrong one.
ADVICE = {
    "O for zero in an id": ('<mod id="ICAT-DO" REMOVE=""/>', '"ICAT-D0"', "ICAT-D8"),
    "average weight": (element("Br", (79.904, 1)), "average weight of Br", "80Br"),
    "wrong digit": (element("Na", (29.98977, 1)), "22.98976", "30.00"),
    "wrong decimals": (element("o", (17.9991312, 1)), "17.99916", "17O"),
    "hidden element": (
        custom_text(elements='<element symbol="D" hide="1"/>'),
        "elements cannot be hidden",
        "did you mean",
    ),
    "own mod and a stub": (mod("x") + '\n<mod id="x" hide="1"/>', 'put hide="1" on', "rename"),
    "mod for mode": (
        custom_text(homology='<mod id="homology" hide="1"/>'),
        "write <mode>",
        "<modifications>",
    ),
    "name for id": ('<mod name="MMTS" hide="1"/>', 'write id="MMTS"', "type="),
    "capitals": (mod("x", formula="NA H-1"), 'write "Na"', '"A"'),
    "bare REMOVE": ('<mod id="MMTS" REMOVE/>', 'REMOVE=""', "name="),
    "unquoted hide": ('<mod id="MMTS" hide=1/>', 'hide="1"', "name="),
}


@pytest.mark.parametrize("case", ADVICE)
def test_the_advice_is_right_if_followed(cli, tmp_path, case):
    custom, right, wrong = ADVICE[case]
    [finding] = findings(cli, make_folder(tmp_path, whole_file(custom)))
    assert right in finding["message"]
    assert wrong not in finding["message"]


def test_an_unclosed_comment_is_named_where_it_opens(cli, tmp_path):
    custom = custom_text(f"<!-- ours\n{mod('x')}\n<!-- theirs -->")
    assert [f["line"] for f in findings(cli, make_folder(tmp_path, custom))] == [FIRST_LINE]


NOT_BY_THE_GUIDE = {
    "commas in aa": ("separators", mod("x", inside='<site aa="S,T,Y"/>')),
    "commas in to": ("separators", mode('<map aa="N" to="D,E"/>')),
    "metabolic off": ("zero-flag", mod("x", 'metabolic="0"')),
    "phos off": ("zero-flag", mod("x", inside='<site aa="K" phos="0"/>')),
    "hiCID off": ("zero-flag", named("x", "C2 H2 O", inside=marker("k", "C O", extra='hiCID="0"'))),
    "two sections": ("section", custom_text(more=f"<modifications>{mod('x')}</modifications>")),
    "no proton": ("remove-proton", custom_text(elements='<element symbol="h" REMOVE=""/>')),
    "variable terminus": ("terminus-not-fixed", named("x", "C2 H2 O", "K *@n")),
    "two at the top": ("insert-order", mod("x", BEGIN) + mod("y", BEGIN)),
    "target moves later": ("insert-order", mod("x", 'INSERT-AT="y"') + mod("y", BEGIN)),
}


@pytest.mark.parametrize("case", NOT_BY_THE_GUIDE)
def test_what_the_guide_does_not_allow_warns_and_still_merges(cli, tmp_path, case):
    code, custom = NOT_BY_THE_GUIDE[case]
    assert [f["code"] for f in findings(cli, make_folder(tmp_path, whole_file(custom)))] == [code]
    calls = (["merge"], ["check"], ["check", "--strict"])
    assert [cli(*call, tmp_path).exit_code for call in calls] == [0, 0, 1]


def test_commas_do_not_reach_the_merged_file(cli, tmp_path):
    cli("merge", make_folder(tmp_path, custom_text(mod("x", inside='<site aa="S,T,Y"/>'))))
    assert merged_tree(tmp_path).xpath('//mod[@id="x"]/site/@aa') == ["STY"]


@pytest.mark.parametrize(
    ("written", "mended"),
    [
        ('formula="C2 H2 O" metabolic="no"', 'formula="C2 H2 O"'),
        ('formula="C2 H2 O" metabolic="0"', 'formula="C2 H2 O"'),
        ('formula="C2H2O"', 'formula="C2 H2 O1"'),
        ('formula="H(2) C(2) O"', 'formula="C2 H2 O1"'),
        ('formula="Hex(1)"', 'formula="C6 H10 O5"'),
    ],
)
def test_fix_mends_the_attribute_and_nothing_else(cli, tmp_path, written, mended):
    make_folder(tmp_path, custom_text(mod("x", written, None)))
    assert cli("check", "--fix", "--strict", tmp_path).exit_code == 0
    assert custom_of(tmp_path) == custom_text(mod("x", mended, None))
    assert (tmp_path / f"{CUSTOM}.bak").read_bytes() == custom_text(
        mod("x", written, None)
    ).encode()


def test_the_standard_files_own_warnings_take_one_line_unless_asked(cli, tmp_path):
    flawed = STANDARD.read_text("utf-8").replace('nMass="133"', 'nMass="13"')
    make_folder(tmp_path, custom_text(mod("x")), flawed)
    quiet, full = cli("check", "--strict", tmp_path), cli("check", "--strict", "--all", tmp_path)
    [line] = quiet.stderr.splitlines()
    assert (quiet.exit_code, "--all lists them" in line) == (0, True)
    assert (full.exit_code, "[marker-mass]" in full.stderr) == (1, True)


def test_agilents_warnings_are_counted(cli, shared, tmp_path):
    assert "has 24 warnings of its own" in cli("check", copy_real_folder(shared, tmp_path)).stderr


@pytest.mark.parametrize(
    "comment",
    [
        "<!-- intended: redefinition -->",
        "<!--Intended: [redefinition] we alkylate only with NEM-->",
        "<!-- intended: same-name, redefinition -->\n<!-- since May -->",
    ],
)
def test_a_comment_marks_a_warning_as_intended(cli, tmp_path, comment):
    result = cli("check", "--strict", make_folder(tmp_path, custom_text(f"{comment}\n{PASTED}")))
    assert (result.exit_code, result.stderr) == (0, "")
    assert "1 more marked as intended" in result.stdout


@pytest.mark.parametrize(
    "mods",
    [
        f"<!-- intended: same-name -->\n{PASTED}",
        f"<!-- intended: redefinition -->\n{mod('x')}\n{PASTED}",
        f"<!-- intended: bad-formula -->\n{mod('x', formula='Qq')}",
        f"<!-- intended: value-spelling -->\n{mod('x', kind='Any')}",
    ],
    ids=["another code", "another definition", "an error", "a slip"],
)
def test_a_mark_covers_nothing_else(cli, tmp_path, mods):
    assert cli("check", "--strict", make_folder(tmp_path, custom_text(mods))).exit_code == 1


def test_check_ends_with_what_the_custom_file_does(cli, tmp_path):
    copy = cli("show", "acrylamide", "--format", "xml").stdout.replace("<mod ", f"<mod {BEGIN} ")
    mods = [
        named("Succinyl", "C4 H4 O3"),
        named("Ours", "C H2 S", "C"),
        PASTED,
        '<mod id="ICAT-mix" REMOVE=""/><mod id="pyridylethylation" hide="1"/>',
        copy,
    ]
    make_folder(tmp_path, custom_text("".join(mods)))
    assert summary(cli, tmp_path)[2:] == [
        "added mod Succinyl: +100.0160 on K",
        'added mod Ours: +45.9877 on C, as the standard "MMTS" gives too',
        'replaced mod carbamidomethylation: "NEM" +125.0477 on C, 0 marker ions; the standard one '
        'is "Carbamidomethylation" +57.0215 on C, 1 marker ion',
        "removed mod ICAT-mix: +442.2250 on C / +450.2752 on C",
        "hid mod pyridylethylation: +105.0578 on C",
        'moved mod acrylamide: +71.0371 on C, now before "carboxymethylation"',
    ]
    assert summary(cli, tmp_path, "merge")[:-1] == summary(cli, tmp_path)[2:]


def test_after_an_upgrade_an_addition_shows_as_a_replacement(cli, tmp_path):
    make_folder(tmp_path, custom_text(named("Ours", "C4 H4 O3")))
    assert summary(cli, tmp_path)[-1].startswith("added mod Ours")
    theirs = named("Theirs", "C3 H2 O3", key="Ours")
    upgraded = STANDARD.read_text("utf-8").replace("</modifications>", f"{theirs}</modifications>")
    make_folder(tmp_path, None, upgraded)
    assert 'the standard one is "Theirs" +86.0004 on K' in summary(cli, tmp_path)[-1]


def test_a_definition_left_inside_a_comment_changes_nothing(cli, tmp_path):
    make_folder(tmp_path, custom_text(f"<!-- {mod('x')} -->"))
    assert "changes nothing" in summary(cli, tmp_path)[-1]
