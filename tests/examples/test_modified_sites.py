from .conftest import EXAMPLES, SAMPLES


def test_each_site_gets_its_own_term_and_a_doubtful_row_none(convert):
    out, warnings = convert("modified_sites", SAMPLES / "evidence.txt")
    rows = [line.split("\t") for line in out.read_text().splitlines()[1:]]
    assert {(row[2], row[5]) for row in rows} == {
        ("C", "MOD:01060"),
        ("M", "MOD:00719"),
        ("N-term", "MOD:00060"),  # N-acetyl-L-serine
        ("S", "MOD:00046"),
        ("T", "MOD:00047"),
    }
    assert "evidence.txt:7: left out 1" in warnings[-1]


def test_it_stays_short():
    assert len((EXAMPLES / "modified_sites.py").read_text().splitlines()) <= 60
