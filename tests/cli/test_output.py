"""Tables and problems, redirected and on a terminal."""

import re

import pytest

from modchem.cli.output import print_fields, print_table
from tests.laboratory import SMALL_STANDARD, custom_text, make_folder, mod

LONG_ID = "Carbamidomethylated-and-then-oxidised-Cysteine"
STYLE = re.compile(r"\x1b\[[\d;]*m")


def test_redirected_rows_and_fields_take_one_line_each(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "20")
    monkeypatch.setenv("FORCE_COLOR", "1")
    print_table(("id", "mass", "why"), [(LONG_ID, 1.5, "two\nlines"), ("b", -10.0, None)], 1)
    print_fields([("file", "C:\\Spectrum Mill\\msparams_mill\\smconfig.xml"), ("empty", None)])
    assert capsys.readouterr().out.splitlines() == [
        f"{'id':46}   mass  why",
        f"{'-' * 46}  -----  ---------",
        f"{LONG_ID}    1.5  two lines",
        f"{'b':46}  -10.0",
        "file  C:\\Spectrum Mill\\msparams_mill\\smconfig.xml",
    ]


def test_one_huge_cell_does_not_widen_the_other_rows(capsys):
    print_table(("peptide", "n"), [("A" * 5000, 1), ("AK", 2)])
    assert capsys.readouterr().out.splitlines()[-1] == "AK       2"


@pytest.mark.parametrize("columns", [40, 80, 200])
def test_a_terminal_shows_every_word_whole_within_its_width(cli, terminal, columns):
    shown = STYLE.sub("", terminal("list-mods", "--all", columns=columns))
    words = {word for word in cli("list-mods", "--all").stdout.split() if word.strip("-")}
    assert words <= set(shown.split())
    assert max(map(len, shown.splitlines())) <= max(columns, 60)


def test_brackets_in_a_name_are_not_taken_for_markup(terminal, tmp_path):
    definition = mod("x").replace('name="x"', 'name="[red]K[/b]:smile:"')
    make_folder(tmp_path, custom_text(definition), SMALL_STANDARD)
    assert "[red]K[/b]:smile:" in terminal("list-mods", "--config", tmp_path)


def test_a_terminal_colours_the_severity_unless_told_not_to(terminal):
    assert "modchem: \x1b[1;31merror\x1b[0m: " in terminal("mass", "Qq")
    assert "\x1b" not in terminal("mass", "Qq", NO_COLOR="1")
    assert "\x1b" not in terminal("list-homology", NO_COLOR="1")
