"""Custom files as administrators really save them."""

import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import modchem
import smconfig
from smconfig import limits, snapshot
from smconfig.document import parse_document
from tests.laboratory import SMALL_STANDARD, custom_text, findings, make_folder, mod

CLEAN = custom_text(
    '<mod id="µ" name="é" type="fixed" formula="C2 H-1" INSERT-AT="begin">\n<site '
    'aa="K"/>\n</mod>\n'
    '<mod id="a" REMOVE=""/>\n<mod id="c" hide="1"/>'
)
HARMLESS = {
    "mark": CLEAN.encode("utf-8-sig"),
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "declared utf-16": CLEAN.replace("UTF-8", "UTF-16").encode("utf-16"),
    "declared 1252": CLEAN.replace("UTF-8", "windows-1252").encode("cp1252"),
    "no declaration": CLEAN.partition("\n")[2].encode(),
}
SLIPS = {
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 big-endian": ("\ufeff" + CLEAN).encode("utf-16-be"),
    "utf-16 unmarked": CLEAN.encode("utf-16-le"),
    "ansi": CLEAN.encode("cp1252"),
    "utf-8 declared latin-1": CLEAN.replace("UTF-8", "ISO-8859-1").encode(),
    "mixed encodings": CLEAN.encode().replace("é".encode(), b"\xe9"),
    "blank lines first": ("\r\n\r\n " + CLEAN).encode("utf-8-sig"),
    **{
        new: CLEAN.replace(old, new).encode()
        for old, new in [
            ("REMOVE", "remove"),
            ("INSERT-AT", "insert-at"),
            ('INSERT-AT="begin"', 'Insert_At="Begin"'),
            ('hide="1"', 'Hide="true"'),
            ('"fixed"', '"Fixed"'),
            ("C2 H-1", "C2\u00a0H\u22121"),
            ("C2 H-1", "C2 H\u20131"),
            ("<site aa", "<Site\u00a0AA"),
            ("</mod>", "</Mod>"),
            ("modifications", "Modifications"),
            ('"default"', '"Default"'),
        ]
    },
}


def merged(cli, folder, custom):
    result = cli("merge", make_folder(folder, custom, SMALL_STANDARD))
    assert result.exit_code == 0, result.stderr
    return (folder / "smconfig.xml").read_bytes(), result.stderr


@pytest.mark.parametrize("name", [*HARMLESS, *SLIPS])
def test_each_way_of_saving_gives_the_clean_result(cli, tmp_path, name):
    clean, _ = merged(cli, tmp_path, CLEAN)
    assert 'id="µ" name="é"'.encode() in clean
    content, warnings = merged(cli, tmp_path, {**HARMLESS, **SLIPS}[name])
    assert content == clean
    assert "the file itself needs mending" in warnings if name in SLIPS else not warnings


@pytest.mark.parametrize("name", SLIPS)
def test_check_fails_on_slips_and_fix_mends_just_those(cli, tmp_path, name):
    custom = make_folder(tmp_path, SLIPS[name], SMALL_STANDARD) / "smconfig.custom.xml"
    (tmp_path / "smconfig.custom.xml.bak").write_text("an older backup")
    assert cli("check", custom).exit_code == 1
    assert cli("check", "--fix", custom).exit_code == 0
    assert custom.read_bytes().decode("utf-8-sig") == CLEAN
    assert (tmp_path / "smconfig.custom.xml.bak1").read_bytes() == SLIPS[name]
    assert (tmp_path / "smconfig.custom.xml.bak").read_text() == "an older backup"


def test_fix_leaves_a_sound_file_and_the_standard_file_alone(cli, tmp_path):
    standard = SMALL_STANDARD.replace('type="any"', 'type="Any"')
    make_folder(tmp_path, CLEAN, standard)
    assert cli("check", "--fix", tmp_path).exit_code == 0
    assert len(list(tmp_path.iterdir())) == 2
    assert (tmp_path / "smconfig.std.xml").read_text() == standard


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ('"fixed"', "\u201cfixed\u201d", 5, "curly quotes"),
        ('"fixed"', '"fixed\u201d', 5, "curly quotes"),
        ('"K"', '"K\u201d', 6, "curly quotes"),
        ('"1.0"', "\u201c1.0\u201d", 1, "curly quotes"),
        ('"é"', '"R&D"', 5, "write &amp;"),
        ('"é"', '"&micro;"', 5, "does not know &micro;"),
        ('"é"', '"a<sub>1</sub>"', 5, "&lt;"),
        ('"é"', '"é', 5, "closing quote of name"),
        ('"K"', '"K', 6, "closing quote"),
        ('"K"', "K", 6, "without quotes"),
        ('REMOVE=""', "REMOVE", 8, "without a value"),
        ('" type', '"type', 5, "lacks a space"),
        ("</mod>", "</mod><!-- a -- b -->", 7, "two dashes"),
        ("</mod>", "</mod><!-- open", 7, "never closed"),
        ("</mod>", "", 5, "<mod> is never closed; add </mod>"),
        ('"K"/>', '"K">', 6, "<site> is never closed; end it with />"),
        ('"K"/>', '"K"', 6, "does not end"),
        ('"begin">', '"begin"/>', 7, "closes nothing"),
        ('aa="K"', 'aa="K" aa="R"', 6, "aa twice"),
        ("</configurations>", "</configurations>\nthanks", 15, "after the end"),
        (
            "<configurations>",
            '<!DOCTYPE x [<!ENTITY e SYSTEM "secret.txt">]>\n<configurations>',
            2,
            "DOCTYPE",
        ),
        (CLEAN, mod("x"), 1, "smconfig.custom.empty.xml"),
        (CLEAN, "{\\rtf1\\ansi <configurations/>}", None, "RTF"),
        (CLEAN, "PK\x03\x04", None, "Word"),
        (CLEAN, " ", None, "empty"),
    ],
)
@pytest.mark.parametrize("newline", ["\n", "\r"])
def test_syntax_slips_are_named_in_plain_words(cli, tmp_path, old, new, line, words, newline):
    custom = CLEAN.replace(old, new, 1).replace("\n", newline)
    [finding] = findings(cli, make_folder(tmp_path, custom, SMALL_STANDARD))
    assert (finding["severity"], finding["line"]) == ("error", line)
    assert words in finding["message"]


def test_another_code_page_must_be_declared(cli, tmp_path):
    name = "\u043c\u0435\u0442\u043a\u0430"
    text = custom_text(mod(name))
    found = findings(cli, make_folder(tmp_path, text.encode("cp1251")))
    assert {finding["code"] for finding in found} == {"encoding", "code-page"}
    ruled = custom_text("<!-- \u2014\u2014\u2014\u2014 -->").encode("cp1252")
    assert [f["code"] for f in findings(cli, make_folder(tmp_path, ruled))] == ["encoding"]
    make_folder(tmp_path, text.replace("UTF-8", "windows-1251").encode("cp1251"))
    assert name in modchem.load(tmp_path).modifications


def test_a_custom_file_saved_as_txt(cli, tmp_path):
    (make_folder(tmp_path) / "smconfig.custom.xml.txt").write_text(CLEAN, encoding="utf-8")
    result = cli("merge", tmp_path)
    assert result.exit_code == 1
    assert "smconfig.custom.xml.txt: error: Spectrum Mill reads only" in result.stderr
    make_folder(tmp_path, custom_text())
    assert "smconfig.custom.xml.txt: warning" in cli("merge", tmp_path).stderr


def test_file_names_in_any_letter_case(tmp_path):
    (make_folder(tmp_path) / "SMConfig.Custom.XML").write_text(custom_text(mod("x")))
    assert "x" in modchem.load(tmp_path).modifications


@pytest.mark.parametrize(
    "text",
    [
        "<configurations>" + " " * limits.MAX_FILE_SIZE,
        "<configurations>" + "<a>" * limits.MAX_DEPTH,
        "<configurations " + 'a="" ' * (limits.MAX_ATTRIBUTES + 1),
    ],
    ids=["size", "depth", "attributes"],
)
def test_limits(text):
    with pytest.raises(smconfig.SmconfigError, match="past the limit"):
        parse_document(text.encode(), "big.xml")


EXAMPLE = (snapshot.DATA / "smconfig.custom.example.xml").read_bytes()
SCRAPS = st.sampled_from(
    [b"<", b">", b'"', b"&", b"/", b"-", b"\xff", b"\0", b"1e999", b"x:", b" "]
)


@settings(max_examples=120)
@given(st.lists(st.tuples(st.integers(0, len(EXAMPLE)), st.integers(0, 12), SCRAPS), max_size=3))
def test_garbled_files_raise_only_our_errors(tmp_path_factory, damage):
    data = EXAMPLE
    for start, length, scrap in damage:
        data = data[:start] + scrap + data[start + length :]
    folder = make_folder(tmp_path_factory.getbasetemp() / "garbled", data, SMALL_STANDARD)
    with contextlib.suppress(smconfig.SmconfigError):
        assert "K" in modchem.load(folder).amino_acids
