import gzip

import pytest

from modchem import ModchemError, read_lines
from modchem.files.inputs import CHUNK_SIZE
from modchem.files.xml_stream import stream_xml


def saved(tmp_path, content):
    (tmp_path / "file").write_bytes(content)
    return tmp_path / "file"


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_lines_however_they_are_saved(tmp_path, codec, newline, pack):
    lines = ["x" * (CHUNK_SIZE - 1), "", "µ é €", "last"]
    path = saved(tmp_path, pack(newline.join(lines).encode(codec)))
    assert list(read_lines(path)) == list(enumerate(lines, 1))


@pytest.mark.parametrize(
    ("content", "words"),
    [(gzip.compress(b"x" * 999, mtime=0)[:-9], "cut off"), (b"PK\x03\x04", "Excel")],
)
def test_what_is_not_text_is_named(tmp_path, content, words):
    with pytest.raises(ModchemError, match=words):
        list(read_lines(saved(tmp_path, content)))


def test_xml_is_discarded_as_it_streams(tmp_path):
    filler = b"<other><deep/></other>" * 50_000
    path = saved(
        tmp_path, b'\n<?xml version="1.0"?><r xmlns="u">' + filler + b"<a><b/>\xb5</a></r>"
    )
    [(found, siblings)] = [
        ((e[0].tail, e.sourceline), len(e.getparent())) for *_, e in stream_xml(path, ["a"])
    ]
    assert found == ("µ", 2)
    assert siblings < 5_000


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"<r><a/>", "cut off"),
        (b"<r></a>", "not well formed"),
        (b"", "empty"),
        (b'<!DOCTYPE r [<!ENTITY e "">]><r/>', "entities"),
    ],
)
def test_bad_xml_is_named(tmp_path, content, words):
    with pytest.raises(ModchemError, match=words):
        list(stream_xml(saved(tmp_path, content), ["a"]))
