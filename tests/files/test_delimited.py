import pytest

from modchem import ModchemError, open_table
from modchem.files.delimited import format_row, number_text

COLUMNS = {"label": ["name"], "mass": []}


def read(tmp_path, text):
    (tmp_path / "table").write_text(text, encoding="utf-8")
    with open_table(tmp_path / "table", COLUMNS) as table:
        return [(row["label"], number_text(row["mass"])) for row in table.rows]


@pytest.mark.parametrize(
    "text",
    [
        "label\tmass\na, b\t-1.50\nc\n",
        'Name,MASS\n"a, b",-1.50\nc,\n',
        "sep=;\nOur mods;\n\n mass ;label\n\u22121,50;a, b\n;\n;c",
        'label\tmass\n"a, b"\t-1.50\nlabel\tmass\nc\t\n',
    ],
)
def test_tables_as_people_save_them(tmp_path, text):
    assert read(tmp_path, text) == [("a, b", "-1.50"), ("c", None)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a\tb\n", "table:1: no header"),
        ("label,mass\na,1,5\n", "table:2: .*3 cells"),
        ('label,mass\n"a,1\nb,2\n', "table:2: .*quote"),
    ],
)
def test_what_is_ambiguous_is_named(tmp_path, text, words):
    with pytest.raises(ModchemError, match=words):
        read(tmp_path, text)


def test_a_spreadsheets_cell_may_span_lines_but_a_lone_quote_is_text(tmp_path):
    text = 'label\tmass\n"a\n\nb"\t1\nc\t2\t"x\nd\t3\n"e'
    assert read(tmp_path, text) == [("a\n\nb", "1"), ("c", "2"), ("d", "3"), ('"e', None)]


@pytest.mark.parametrize(
    ("codec", "word"), [("cp1251", "\u043c\u0435\u0442\u043a\u0430"), ("gbk", "\u6807\u8bb0")]
)
@pytest.mark.parametrize(("command", "heading"), [("assign", "label"), ("peptide", "peptide")])
def test_another_code_page_is_named(cli, tmp_path, codec, word, command, heading):
    for encoding, text in ((codec, word), ("utf-8", word), ("cp1252", "gr\u00f6\u00dfer")):
        (tmp_path / "t.tsv").write_bytes(f"{heading}\tnote\nAK\t{text}\n".encode(encoding))
        warned = "code page" in cli(command, "--input", tmp_path / "t.tsv").stderr
        assert warned == (encoding == codec)


def test_cells_stay_text():
    assert format_row(["=A1", "-17.03", "@x", "a\tb", '"q']) == '\'=A1\t-17.03\t\'@x\ta b\t"""q"'
    assert format_row(["a,b"], ",") == '"a,b"'
