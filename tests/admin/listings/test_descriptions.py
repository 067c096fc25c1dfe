import pytest

from tests.laboratory import SMALL_STANDARD, custom_text, make_folder, mod, printed_json


@pytest.mark.parametrize(
    ("key", "origin"),
    [
        ("a", "overridden"),
        ("b", "standard"),
        ("x", "custom"),
        ("m", "standard"),
        ("Lysine", "standard"),
    ],
)
def test_show_says_where_a_definition_comes_from(cli, tmp_path, key, origin):
    make_folder(
        tmp_path, custom_text(mod("a") + mod("x") + '<mod id="b" hide="0"/>'), SMALL_STANDARD
    )
    assert (
        printed_json(cli("show", key, "--config", tmp_path, "--format", "json"))["origin"] == origin
    )


def test_show_prints_every_part(cli):
    text = cli("show", "Phosphorylated-S").stdout
    for part in (
        "79.9663",
        "MOD:00046",
        "UNIMOD:21",
        "H3PO4",
        'phos="1"',
        "PTM-STY",
        "smconfig.std.xml",
    ):
        assert part in text
    assert "cICAT-C13" in cli("show", "cICAT-mix").stdout
    assert "isotopes 1 mass\t12.000000" in cli("show", "C", "--format", "tsv").stdout


def test_show_explains_what_it_cannot_find(cli, tmp_path):
    assert 'Did you mean "pyroGlu"?' in cli("show", "pyroglu").stderr
    make_folder(tmp_path, custom_text('<mod id="MMTS" REMOVE=""/>'))
    assert "custom.xml:5: error" in cli("show", "MMTS", "--config", tmp_path).stderr


def diff(cli, tmp_path, custom, standard=SMALL_STANDARD):
    old, new = (
        make_folder(tmp_path / "old", None, SMALL_STANDARD),
        make_folder(tmp_path / "new", custom, standard),
    )
    result = cli("diff", old, new, "--format", "json")
    assert result.exit_code == cli("diff", old, new).exit_code == bool(printed_json(result))
    return [tuple(row.values())[1:] for row in printed_json(result)]


def test_diff_ignores_layout_and_spelling(cli, tmp_path):
    respelt = SMALL_STANDARD.replace('"C2"', '"C1 C"').replace("about a", "").replace("pKC", "pkC")
    assert diff(cli, tmp_path, None, respelt) == []


def test_diff_names_definitions_order_and_masses(cli, tmp_path):
    moved = '<mod id="a" name="A" type="fixed" formula="C1"><site aa="K"/></mod>'
    assert diff(
        cli, tmp_path, custom_text(moved + mod("x"), homology='<mode id="m" REMOVE=""/>')
    ) == [
        ("a", "moved", "position", 1, 3),
        ("x", "added", None, None, None),
        ("m", "removed", None, None, None),
    ]
    heavier = diff(cli, tmp_path, custom_text(), SMALL_STANDARD.replace('"12.0"', '"12.01"'))
    assert ("b", "changed", "site K mono_mass", 24.0, 24.02) in heavier
