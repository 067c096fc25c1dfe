"""remove-mod, hide-mod, move-mod and show --format xml."""

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from lxml import etree

import modchem
from modchem.admin.checks.findings import check
from modchem.admin.edits import mod_list
from modchem.admin.edits.backups import replace_with_backup
from smconfig.document import open_document
from tests.laboratory import SMALL_STANDARD, copy_real_folder, custom_text, make_folder, mix, mod

CUSTOM = "smconfig.custom.xml"
OURS = f"\t<!-- é, kept -->\n\t{mod('x')}\n\t{mod('y', formula='O')}"
EDITS = [
    ["remove-mod", "x"],
    ["remove-mod", "a"],
    ["hide-mod", "x"],
    ["hide-mod", "b", "--show"],
    ["move-mod", "x", "--at", "begin"],
    ["move-mod", "a", "--at", "end"],
    ["add-mod", "z", "--formula", "C H2", "--site", "K"],
]


@pytest.fixture
def lab(tmp_path):
    return make_folder(tmp_path, custom_text(OURS), SMALL_STANDARD)


def listed(folder):
    """The ids in their order, a hidden one in brackets."""
    mods = modchem.load(folder).modifications.values()
    return " ".join(f"({mod.id})" if mod.hidden else mod.id for mod in mods)


def files(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ("remove-mod x", "a (b) c y"),
        ("remove-mod a", "(b) c x y"),
        ("hide-mod x", "a (b) c (x) y"),
        ("hide-mod a", "(a) (b) c x y"),
        ("hide-mod b --show", "a b c x y"),
        ("move-mod y --at begin", "y a (b) c x"),
        ("move-mod x --at end", "a (b) c y x"),
        ("move-mod x --at c", "a (b) x c y"),
        ("move-mod a --at y", "(b) c x a y"),
        ("move-mod b --at end", "a c x y (b)"),
    ],
)
def test_standard_and_custom_mods_alike(cli, lab, call, expected):
    assert cli(*call.split(), lab).exit_code == 0
    assert listed(lab) == expected
    assert check(lab).yours == ()


@pytest.mark.parametrize("call", EDITS, ids=" ".join)
def test_a_dry_run_writes_nothing_and_an_edit_names_its_backup(cli, lab, call):
    before = files(lab)
    assert "would " in cli(*call, "--dry-run", lab).stdout
    assert files(lab) == before
    assert f"the old file is {lab / CUSTOM}.bak\n" in cli(*call, lab).stdout
    assert files(lab)[f"{CUSTOM}.bak"] == before[CUSTOM] != files(lab)[CUSTOM]


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_every_other_byte_is_kept(cli, tmp_path, codec, newline):
    def saved(mods):
        text = custom_text(mods).replace("UTF-8", codec.removesuffix("-sig"))
        return text.replace("\n", newline).encode(codec)

    make_folder(tmp_path, saved(OURS), SMALL_STANDARD)
    cli("hide-mod", "y", tmp_path)
    assert files(tmp_path)[CUSTOM] == saved(OURS.replace('formula="O"', 'formula="O" hide="1"'))
    for call in ("hide-mod y --show", "hide-mod a", "hide-mod a --show", "remove-mod c"):
        cli(*call.split(), tmp_path)
    cli("remove-mod", "c", "--restore", tmp_path)
    assert files(tmp_path)[CUSTOM] == saved(OURS)
    cli("remove-mod", "x", tmp_path)
    assert files(tmp_path)[CUSTOM] == saved(OURS.replace(f"\t{mod('x')}\n", ""))


def test_the_real_laboratorys_file_comes_back_byte_for_byte(cli, shared, tmp_path):
    before = files(copy_real_folder(shared, tmp_path))[CUSTOM]
    cli("move-mod", "MMTS", "--at", "begin", tmp_path)
    assert listed(tmp_path).startswith("MMTS ")
    cli("remove-mod", "MMTS", "--restore", tmp_path)
    assert files(tmp_path)[CUSTOM] == before


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("remove-mod ICAT-D0", 'needed by "ICAT-mix"'),
        ("remove-mod x", 'needed by "x-mix"'),
        ("remove-mod pyroGlu", 'needed by "PTM-MQ"'),
        ("hide-mod MMST", 'Did you mean "MMTS"?'),
        ("hide-mod Guanidination", 'the name of "guanididation"'),
        ("hide-mod homology", "homology mode"),
        ("move-mod x --at nowhere", "nowhere"),
        ("remove-mod x --restore", "not a standard mod"),
    ],
)
def test_a_refusal_says_why_and_changes_nothing(cli, tmp_path, call, words):
    before = files(make_folder(tmp_path, custom_text(mod("x") + mix("x-mix", None, "x"))))
    result = cli(*call.split(), tmp_path)
    assert (result.exit_code, files(tmp_path)) == (1, before)
    assert words in result.stderr


def test_an_edit_is_refused_while_an_error_remains_but_may_remove_it(cli, tmp_path):
    make_folder(tmp_path, custom_text(mod("x", formula="Qq")), SMALL_STANDARD)
    assert f"{CUSTOM}:5: error: nothing was changed" in cli("hide-mod", "a", tmp_path).stderr
    assert cli("remove-mod", "x", tmp_path).exit_code == 0


def test_doing_it_twice_changes_nothing_more(cli, lab):
    for call in ("hide-mod a", "remove-mod c", "move-mod y --at begin"):
        cli(*call.split(), lab)
        before = files(lab)
        assert "already" in cli(*call.split(), lab).stdout
        assert files(lab) == before


def test_the_first_edit_creates_the_custom_file(cli, tmp_path):
    assert (
        "old file" not in cli("hide-mod", "a", make_folder(tmp_path, None, SMALL_STANDARD)).stdout
    )
    assert listed(tmp_path) == "(a) (b) c"


def test_a_file_saved_in_the_meantime_is_not_overwritten(lab):
    document = open_document(lab / CUSTOM)
    (lab / CUSTOM).write_bytes(b"newer")
    with pytest.raises(modchem.ModchemError, match="was changed while"):
        replace_with_backup(document, b"ours")
    assert files(lab)[CUSTOM] == b"newer"


IDS = st.sampled_from("abcxy")
STEPS = st.tuples(
    st.sampled_from(["move", "move", "move", "hide", "show", "remove"]),
    IDS,
    IDS | st.sampled_from(["begin", "end"]),
)


@settings(max_examples=20)
@example([("move", key, at) for key, at in (("y", "a"), ("x", "end"), ("a", "c"), ("b", "c"))])
@given(st.lists(STEPS, min_size=3, max_size=10))
def test_any_run_of_edits_does_what_it_would_to_a_list(tmp_path_factory, steps):
    folder = make_folder(tmp_path_factory.mktemp("lab"), custom_text(OURS), SMALL_STANDARD)
    order, hidden = list("abcxy"), {"b"}
    for verb, key, at in steps:
        if key not in order or (verb == "move" and at not in (*order, "begin", "end")):
            continue
        if verb == "remove":
            mod_list.remove_mod(folder, key)
            order.remove(key)
        elif verb == "move":
            mod_list.move_mod(folder, key, at)
            if at != key:
                order.remove(key)
                ends = {"begin": 0, "end": len(order)}
                order.insert(ends[at] if at in ends else order.index(at), key)
        else:
            mod_list.hide_mod(folder, key, verb == "hide")
            hidden = hidden | {key} if verb == "hide" else hidden - {key}
        assert listed(folder) == " ".join(f"({k})" if k in hidden else k for k in order)
        assert check(folder).yours == ()


def test_show_prints_xml_that_can_be_pasted(cli, lab):
    printed = cli("show", "b", lab, "--format", "xml").stdout
    assert dict(etree.fromstring(printed).attrib) == {
        "id": "b",
        "name": "B",
        "type": "fixed",
        "formula": "C2",
        "hide": "1",
        "vendor": "x",
    }
    make_folder(lab, custom_text(printed), SMALL_STANDARD)
    assert listed(lab) == "a c (b)"
