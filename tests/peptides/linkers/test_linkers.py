import csv
import pickle
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from modchem import Formula, ModchemError, Peptide, define_linker, find_linker
from modchem.peptides.linkers import search_linkers

SAMPLES = Path(__file__).parents[3] / "examples" / "samples"


def test_the_proxl_guides_candidate_masses():
    dss = find_linker("dss")
    pair = dss.crosslink("KDVLLR", 1, "TNQSSQEDFNNFMDSMKNESSLHLR", 17)
    assert pair.mz(1) == pytest.approx(3839.8327, abs=0.0002)
    assert dss.monolink("SFSLEKISAPDQR", 6).mz(1) == pytest.approx(1633.8432, abs=0.0002)
    assert pair.problems == ()


def test_every_linker_that_proxl_knows(shared):
    def sites(text):
        text = text.replace("protein-N(pos 1,2)", "Protein N-term")
        return set(text.replace("protein-C", "Protein C-term").split(","))

    lines = (shared / "crosslinks/linkers.tsv").read_text().splitlines()
    for row in csv.DictReader(lines, delimiter="\t"):
        linker = find_linker(row["name"])
        assert linker.formula == Formula(row["formula"])
        assert linker.spacer_length == float(row["spacer_angstrom"])
        ends = [set(map(str, end)) for end in linker.ends]
        assert ends == [sites(row["sites_a"]), sites(row["sites_b"])]
        stubs = {Formula(part) for part in re.findall(r"(\w+)=", row["cleaved_parts"])}
        assert {stub.formula for stub in linker.stubs.values()} == stubs


def test_monolinks_and_stubs_carry_unimods_terms():
    dsso = find_linker("DSSO")
    parts = {**dsso.monolinks, **dsso.stubs}
    assert {name: part.unimod.name for name, part in parts.items()} == {
        "hydrolysed": "Xlink:DSSO[176]",
        "ammonia": "Xlink:DSSO[175]",
        "tris": "Xlink:DSSO[279]",
        "alkene": "Xlink:DSSO[54]",
        "thiol": "Xlink:DSSO[86]",
        "sulfenic acid": "Xlink:DSSO[104]",
    }


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("BuUrBu", "DSBU"),
        ("sulfo smcc", "Sulfo-SMCC"),
        ("xlmod:2000", "BS3"),
        ("UNIMOD:1896", "DSSO"),
        ("Xlink:DSSO[176]", "DSSO"),
        ("BS3_heavy", "BS3-d4"),
        ("158,004", "DSSO"),
        (-17.0265, "TG"),
    ],
)
def test_ways_to_name_one(query, name):
    assert find_linker(query).name == name


def test_a_mass_is_as_exact_as_its_digits():
    assert {"DSS", "BS3"} <= {linker.name for linker in search_linkers(138.068)}
    assert "ADH" not in {linker.name for linker in search_linkers(138.068)}
    with pytest.raises(ModchemError, match=r"several linkers.*ADH"):
        find_linker("138.1")


def test_deuterated_linkers_have_xlmods_masses_though_not_its_formulas():
    masses = [find_linker(name).mono_mass for name in ("DSS-d12", "DSG-d6", "EGS-d12")]
    assert masses == pytest.approx([150.1434, 102.0588, 238.1231], abs=0.001)


def test_unknown_and_massless_linkers_say_so():
    with pytest.raises(ModchemError, match="DSSO"):
        find_linker("DSSOO")
    with pytest.raises(ModchemError, match="supply its formula"):
        find_linker("DHSO").looplink("DEK", 1, 2)
    with pytest.raises(ModchemError, match="no hydrolysed monolink"):
        find_linker("EDC").monolink("AK", 2)
    with pytest.raises(ModchemError, match="no position 9"):
        find_linker("DSS").monolink("AK", 9)


@pytest.mark.parametrize(
    ("name", "first", "second", "proteins", "problem"),
    [
        ("DSS", 2, 3, (), "cannot reach S3 of AKSDE"),
        ("DSS", 1, 2, (), None),
        ("DSS", 1, 2, ["MAKSDEG"], None),
        ("DSS", 1, 2, ["MRAKSDE"], "cannot reach A1"),
        ("DSS", 2, 2, (), "to itself"),
        ("DSS.sty", 3, 2, (), None),
        ("EDC", 4, 2, (), None),
        ("EDC", 4, 5, (), "cannot join D4 of AKSDE to E5"),
        ("SDA", 3, 2, (), None),
    ],
)
def test_reach(name, first, second, proteins, problem):
    problems = find_linker(name).looplink("AKSDE", first, second, proteins=proteins).problems
    assert [problem in text for text in problems] == ([True] if problem else [])


def test_modified_peptides_and_a_laboratorys_mass_only_linker():
    peptide = Peptide.parse("AM[Oxidation]KC")
    linker = define_linker("Mine", 100.5, "K", monolinks={"Hydrolysed": 118.5})
    assert linker.looplink(peptide, 3, 4).mass == pytest.approx(peptide.mass + 100.5)
    assert linker.monolink(peptide, 3).mass == pytest.approx(peptide.mass + 118.5)
    assert pickle.loads(pickle.dumps(linker)) == linker


def test_an_isomer_of_ones_own_gets_no_term():
    assert define_linker("Isomer", "C8H10O2", "K").unimod is None


def test_a_laboratorys_table():
    mine = find_linker("ml1", table=SAMPLES)
    assert (mine.name, mine.spacer_length, str(mine.ends[1][0])) == ("MyLink", 9.5, "C")
    completed = find_linker("DSSeb", table=SAMPLES / "linkers.tsv")
    assert completed.monolinks["hydrolysed"].formula == Formula("C10H16O3")
    assert search_linkers("MyLink") == ()


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("A;C2Xx;K;1", "Xx"),
        ("A;;K;1", "needs a name, and a formula"),
        ("A;C2;K;long", "not a number"),
        ("First;C3;K;1", "twice"),
    ],
)
def test_a_faulty_row_is_named(tmp_path, row, message):
    path = tmp_path / "linkers.tsv"
    path.write_text(
        f"Name;Formula;Sites;Spacer\r\nFirst;C2;K;7,5\r\n{row}\r\n", "utf-16", newline=""
    )
    with pytest.raises(ModchemError, match=message) as raised:
        find_linker("DSS", table=path)
    assert raised.value.place.line == 3


@given(st.text(max_size=12) | st.floats() | st.from_regex(r"\d\.?\de-?\d{1,25}", fullmatch=True))
def test_any_query_gives_linkers_or_none(query):
    assert all(linker.name for linker in search_linkers(query))


def test_plinks_stock_linkers_have_plinks_masses(shared):
    table = (shared / "crosslinks/plink2/xlink.ini").read_text()
    entries = [line.replace("=", " ").split() for line in table.splitlines() if " " in line]
    assert len(entries) == 16
    for name, _, _, bridge, _, monolink, *_ in entries:
        if float(bridge):  # SS_0 is a search trick, and no linker
            linker = find_linker(name)
            part = linker.monolinks.get("hydrolysed")
            masses = linker.mono_mass, part.mono_mass if part else 0
            assert masses == pytest.approx((float(bridge), float(monolink)), abs=0.0011)
