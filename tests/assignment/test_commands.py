import json

import pytest


def test_json_has_the_promised_keys(cli):
    result = cli("assign", "Oxidation (M)", "--mass", "15.994919", "--format", "json")
    expected = {
        "label": "Oxidation (M)",
        "mass": 15.994919,
        "status": "assigned",
        "psimod": "MOD:00425",
        "unimod": "UNIMOD:35",
        "formula": "O",
        "mono_mass": 15.994915,
    }
    assert result.exit_code == 0
    assert expected.items() <= json.loads(result.stdout).items()


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (["-17.027"], 0),
        (["--mass", "-17.027", "--residues", "Q"], 0),
        (["--mass", "42", "--residues", "K"], 1),
        (["ox", "--mass", "heavy"], 1),
        ([], 2),
        (["ox", "--masss"], 2),
        (["ox", "--input", "labels.tsv"], 2),
    ],
)
def test_exit_status(cli, arguments, code):
    assert cli("assign", *arguments).exit_code == code


def test_a_verdict_fits_the_terminal(terminal):
    lines = terminal("assign", "--mass", "304.2", "--residues", "K", NO_COLOR="1").splitlines()
    assert max(map(len, lines)) <= 80
    assert any(line.startswith("TMTpro ") for line in lines)


def test_a_table_keeps_its_columns_and_survives_a_bad_row(cli, tmp_path):
    table = tmp_path / "labels.csv"
    table.write_text("Name;Mass;Site;Note\n;-17,0265;Q;=1+1\nox;heavy;M;\nox;;M;\n")
    result = cli("assign", table, "--format", "tsv")
    header, *rows = (line.split("\t") for line in result.stdout.splitlines())
    records = [dict(zip(header, row, strict=True)) for row in rows]
    assert [record["unimod"] for record in records] == ["UNIMOD:28", "", "UNIMOD:35"]
    assert (records[0]["Mass"], records[0]["Note"]) == ("-17,0265", "'=1+1")
    assert (records[2]["Name"], records[2]["assigned_name"]) == ("ox", "Oxidation")
    assert (result.exit_code, "labels.csv:3: error:" in result.stderr) == (1, True)


def test_a_named_term_without_a_site_is_printed(cli):
    assert "MOD:01728" in cli("assign", "TMT6plex-127").stdout
    header, row = cli("assign", "TMT6plex-127", "--format", "tsv").stdout.splitlines()
    assert (header.split("\t")[-1], row.split("\t")[-1]) == ("named_term", "MOD:01728")


def test_a_table_on_standard_input_with_pins(cli, tmp_path, monkeypatch):
    (tmp_path / "pins.tsv").write_text("label\taccession\nTMT\tUNIMOD:2016\n")
    monkeypatch.setenv("MODCHEM_OVERRIDES", str(tmp_path / "pins.tsv"))
    result = cli("assign", "--input", "-", "--format", "json", input="label\nTMT\nCAM\n")
    assert [row["name"] for row in json.loads(result.stdout)] == ["TMTpro", "Carbamidomethyl"]
    assert result.exit_code == 0


def test_lookup_shows_terms_and_linkers(cli):
    found = json.loads(cli("lookup", "DSSO", "--format", "json").stdout)
    assert {record["kind"] for record in found} == {"term", "linker"}
    assert "monolinks" in cli("lookup", "DSSO").stdout
    assert "Gln->pyro-Glu" in cli("lookup", "-17.0265").stdout
    assert cli("lookup", "no such thing").exit_code == 1


def test_lookup_tells_a_name_without_terms_from_an_unknown_one(cli):
    result = cli("lookup", "Methacrylation")
    assert result.exit_code == 1
    assert "is C4 H4 O, for which no ontology has a term" in result.stderr
