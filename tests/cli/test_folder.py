import pytest
from lxml import etree

from tests.laboratory import (
    SMALL_STANDARD,
    copy_real_folder,
    custom_text,
    make_folder,
    merged_tree,
    mod,
)

ICPL = ["ICPL_light", "ICPL_heavy", "ICPL-mix"]


def test_init_overwrites_nothing(cli, tmp_path):
    make_folder(tmp_path, standard="Agilent's")
    assert "kept" in cli("init", tmp_path).stdout
    assert (tmp_path / "smconfig.std.xml").read_text() == "Agilent's"
    assert len(list(tmp_path.iterdir())) == 4


def test_the_real_laboratory(cli, shared, tmp_path):
    result = cli("merge", copy_real_folder(shared, tmp_path))
    assert (result.exit_code, "smconfig.std.xml" in result.stderr) == (0, False)
    tree, standard = merged_tree(tmp_path), etree.parse(str(tmp_path / "smconfig.std.xml"))
    assert (len(ids := tree.xpath("//mod/@id")), ids[-3:]) == (56, ICPL)
    assert tree.xpath("//compatibility/*/@*") == standard.xpath("//compatibility/*/@*")
    for source in (standard, etree.parse(str(tmp_path / "smconfig.custom.xml"))):
        assert {c.text for c in source.xpath("//comment()")} <= {
            c.text for c in tree.xpath("//comment()")
        }
    assert (
        (tmp_path / "smconfig.xml")
        .read_bytes()
        .startswith(b'\xef\xbb\xbf<?xml version="1.0" encoding="UTF-8"?>\r\n')
    )


def test_the_real_custom_file_merges_onto_ours(cli, shared, tmp_path):
    cli("merge", make_folder(tmp_path), "--custom", shared / "smconfig" / "smconfig.custom.xml")
    assert merged_tree(tmp_path).xpath("//mod/@id")[-3:] == ICPL


def test_merge_reports_each_change(cli, tmp_path):
    mods = "\n".join([mod("x"), mod("a"), '<mod id="b" hide="0"/>', '<mod id="c" REMOVE=""/>'])
    make_folder(tmp_path, custom_text(mods, homology='<mode id="m" hide=""/>'), SMALL_STANDARD)
    lines = [" ".join(line.split()) for line in cli("merge", tmp_path).stdout.splitlines()]
    assert lines[:5] == [
        "added mod x: +42.0106 on K",
        'replaced mod a: "a" +42.0106 on K, type "any"; the standard one is "A" +12.0000 on K, '
        'type "fixed"',
        "showed mod b: +24.0000 on K",
        "removed mod c: +36.0000 on K",
        'hid mode m: "M", which maps X',
    ]


def test_an_error_leaves_the_old_output(cli, tmp_path):
    (make_folder(tmp_path, custom_text(mod("x", formula="Qq"))) / "smconfig.xml").write_text("old")
    assert cli("merge", tmp_path).exit_code == 1
    assert (tmp_path / "smconfig.xml").read_text() == "old"


def test_removing_an_element_in_use_is_one_error_on_its_line(cli, tmp_path):
    result = cli(
        "merge", make_folder(tmp_path, custom_text(elements='<element symbol="D" REMOVE=""/>'))
    )
    [line] = result.stderr.splitlines()
    assert 'custom.xml:7: error: "D" is removed' in line


def test_dry_run_and_stdout_write_no_file(cli, tmp_path):
    make_folder(tmp_path, custom_text(mod("x")), SMALL_STANDARD)
    assert "would write" in cli("merge", tmp_path, "--dry-run").stdout
    assert (
        etree.fromstring(cli("merge", tmp_path, "-o", "-").stdout_bytes).xpath("//mod/@id")[-1]
        == "x"
    )
    assert len(list(tmp_path.iterdir())) == 2


@pytest.mark.parametrize("option", ["-o", "--mods-js"])
@pytest.mark.parametrize("name", ["smconfig.std.xml", "mine.xml", "link.xml"])
def test_an_output_is_never_an_input(cli, tmp_path, option, name):
    (make_folder(tmp_path) / "mine.xml").write_text(custom_text())
    (tmp_path / "link.xml").hardlink_to(tmp_path / "mine.xml")
    result = cli("merge", tmp_path, "--custom", tmp_path / "mine.xml", option, tmp_path / name)
    assert (result.exit_code, "one of the inputs" in result.stderr) == (1, True)


def test_a_configured_path_is_never_swapped_for_the_current_folder(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(make_folder(tmp_path))
    assert "add --config ." in cli("list-mods").stderr
    monkeypatch.setenv("MODCHEM_CONFIG", "absent")
    assert cli("merge").exit_code == 1
    monkeypatch.setenv("MODCHEM_CONFIG", str(make_folder(tmp_path / "other") / "smconfig.std.xml"))
    assert cli("merge").exit_code == 0
    assert [path.parent.name for path in tmp_path.rglob("smconfig.xml")] == ["other"]


def test_one_unwritable_output_stops_both(cli, tmp_path):
    result = cli("merge", make_folder(tmp_path), "--mods-js", tmp_path / "absent" / "mods.js")
    assert (result.exit_code, [path.name for path in tmp_path.iterdir()]) == (
        1,
        ["smconfig.std.xml"],
    )


@pytest.mark.parametrize("command", [["merge"], ["check"], ["list-mods", "--config"]])
def test_a_folder_without_a_standard_file_names_init(cli, tmp_path, command):
    result = cli(*command, tmp_path)
    assert (result.exit_code, "modchem init" in result.stderr) == (1, True)
