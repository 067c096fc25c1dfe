"""What holds for every format: encodings, whole-or-nothing output, limits, the command."""

import contextlib
import gzip
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import modchem
from modchem.files import inputs
from modchem.formats.annotation import findings, nodes
from smconfig.errors import SmconfigError

from .conftest import SAMPLES, sample

NAMES = ["search.mzid", "report.xml", "search.mztab"]
SAVINGS = {
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "ansi": lambda text: text.encode("cp1252"),
    "blank lines first": lambda text: b"\n\n" + text.encode(),
}


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("saving", SAVINGS)
def test_a_file_comes_back_as_it_was_saved(annotated, name, saving):
    text = sample(name).replace("sample<", "é€<").replace("PROT1", "é€")
    assert annotated(SAVINGS[saving](text))[0] == SAVINGS[saving](annotated(text)[0])


@pytest.mark.parametrize("name", NAMES)
def test_chunk_boundaries_do_not_matter(annotated, monkeypatch, name):
    text = sample(name).replace("\n", "\r\n")
    expected = annotated(text)
    for size in (97, 101, 128):
        monkeypatch.setattr(inputs, "CHUNK_SIZE", size)
        assert annotated(text) == expected


def test_gzip_in_and_out_and_in_place(annotated, tmp_path):
    path = tmp_path / "search.mzid.gz"
    path.write_bytes(gzip.compress(sample("search.mzid").encode()))
    modchem.annotate(path, path)
    once = path.read_bytes()
    modchem.annotate(path, path)
    assert path.read_bytes() == once
    assert gzip.decompress(once).decode() == annotated(sample("search.mzid"))[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (sample("search.mzid")[:-40], "cut off"),
        (sample("search.mzid", ("</Inputs>", "</Input>")), "not well formed"),
        (sample("report.xml", ("<Report>", '<!DOCTYPE R [<!ENTITY e "x">]><Report>')), "entities"),
        (sample("search.pep.xml"), "only into mzIdentML"),
        ("", "empty"),
    ],
    ids=["cut", "garbled", "entity", "pepxml", "empty"],
)
def test_bad_input_leaves_the_old_output_and_no_litter(tmp_path, text, message):
    source, output = tmp_path / "in", tmp_path / "out"
    source.write_text(text, encoding="utf-8")
    output.write_text("old")
    with pytest.raises(modchem.ModchemError, match=message):
        modchem.annotate(source, output)
    assert output.read_text() == "old"
    assert sorted(tmp_path.iterdir()) == [source, output]


def test_an_output_that_cannot_be_written(tmp_path):
    with pytest.raises(SmconfigError, match="cannot write"):
        modchem.annotate(SAMPLES / "search.mzid", tmp_path / "absent" / "out")


def test_an_endless_element_is_refused(annotated, monkeypatch):
    monkeypatch.setattr(nodes, "_MOST_NODES", 50)
    with pytest.raises(modchem.ModchemError, match="larger than the limit"):
        annotated(sample("search.mzid", ("</Peptide>", "<a/>" * 60 + "</Peptide>")))


def test_findings_are_bounded_and_problems_come_through(annotated, monkeypatch):
    monkeypatch.setattr(findings, "MOST_FINDINGS", 2)
    _, report = annotated(sample("search.mztab"))
    assert [finding.outcome for finding in report.findings] == ["written", "left"]
    assert sum(report.totals.values()) == 6


def test_progress_runs_once_from_start_to_end(tmp_path):
    seen = []
    modchem.annotate(
        SAMPLES / "report.xml", tmp_path / "o", progress=lambda a, b: seen.append(a / b)
    )
    assert seen == sorted(seen)
    assert seen[-1] == 1


@settings(max_examples=200)
@given(st.sampled_from(NAMES), st.floats(0, 1), st.integers(0, 30), st.binary(max_size=3))
def test_damage_raises_only_our_errors(tmp_path_factory, name, where, length, junk):
    data, folder = sample(name).encode(), tmp_path_factory.getbasetemp()
    at = int(where * len(data))
    (folder / "damaged").write_bytes(data[:at] + junk + data[at + length :])
    with contextlib.suppress(modchem.ModchemError):
        modchem.annotate(folder / "damaged", folder / "once")
        assert (folder / "once").stat().st_size > len(data) / 2


def test_the_command_succeeds(cli, tmp_path):
    result = cli("annotate", SAMPLES / "report.xml", "-o", tmp_path / "out", "--format", "json")
    assert (result.exit_code, result.stderr) == (0, "")
    assert [(r["term"], r["count"]) for r in json.loads(result.stdout)] == [
        ("MOD:00425", 2),
        ("MOD:00696", 2),
    ]


def test_the_command_reports_what_it_left(cli, tmp_path, pins):
    arguments = ("annotate", SAMPLES / "search.mztab", "-o", tmp_path / "out")
    result = cli(*arguments)
    assert result.exit_code == 1
    assert "search.mztab:10: error: 42 on K: ambiguous" in result.stderr
    assert "--overrides" in result.stderr
    assert "MOD:00397" in (tmp_path / "out").read_text()
    assert cli(*arguments, "--overrides", pins("42", "UNIMOD:1")).exit_code == 0


def test_the_command_takes_no_pipes(cli, tmp_path):
    assert cli("annotate", SAMPLES / "report.xml", "-o", "-").exit_code == 2
    assert "not a pipe" in cli("annotate", "-", "-o", tmp_path / "out").stderr
