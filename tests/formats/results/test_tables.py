import csv
import io
import json
import pickle
import sys
from pathlib import Path

import pytest

import modchem
from modchem.files.tables import BLOCK_ROWS
from modchem.peptides import description

from .conftest import CAM, weigh

ROOT = Path(__file__).parents[3]
EVIDENCE = ROOT / "examples/samples/evidence.txt"
REAL = sorted((ROOT.parent / "shared/tables").rglob("*.expected.json"))
DIANN = ["Modified.Sequence", "Stripped.Sequence", "Precursor.Charge"]


def records(text):
    return list(csv.DictReader(io.StringIO(text), delimiter="\t"))


def test_a_row_has_its_cells_and_its_place():
    with modchem.read_results(EVIDENCE) as table:
        row = next(table)
    assert (row["Raw file"], row["raw.file"], row.place.line, row.charge) == ("run1", "run1", 2, 2)
    assert list(table) == []
    with pytest.raises(KeyError, match="Raw file"):
        row["Raw fil"]
    copy = pickle.loads(pickle.dumps(row))
    assert (copy.peptide, copy.cells, repr(copy)) == (row.peptide, row.cells, repr(row))


def test_the_command_sums_up_and_fails_on_a_disagreement(cli):
    result = cli("peptide", EVIDENCE, "--spell", "psimod")
    rows = records(result.stdout)
    assert result.exit_code == 1
    assert rows[0]["spelled"] == "AGLC[MOD:01060]DEYTNSPFR"
    assert [(row["proved"], row["resolved"]) for row in rows[-2:]] == [("yes", "yes"), ("no", "no")]
    assert "MaxQuant table: 6 rows, 5 proved by the engine's mass, 1 in doubt" in result.stderr
    assert "2  fixed Carbamidomethyl on C  UNIMOD:4 MOD:01060" in result.stderr


def test_one_peptide_is_spelt(cli):
    result = cli("peptide", "AM[Oxidation]K", "--spell", "mztab", "--format", "json")
    assert json.loads(result.stdout)["spelled"] == "2-UNIMOD:35"


def test_a_repeated_problem_is_reported_once(cli, write):
    rows = ([f"A{'G' * (n % 50)}C(Ours)K", "", 2] for n in range(3000))
    result = cli("peptide", write(DIANN, *rows))
    assert result.stderr.count("unknown name") == 1
    assert "results.tsv:2: error" in result.stderr
    assert "(3,000 rows like this)" in result.stderr


def test_a_list_that_was_not_read_leaves_no_row_resolved(cli, write):
    path = write(["Peptide", "Mods"], ["ACK", "C2(Carbamidomethyl)"], ["AGK", ""])
    assert [row["resolved"] for row in records(cli("peptide", path).stdout)] == ["no", "no"]
    rows = records(cli("peptide", path, "--modifications", "mods").stdout)
    assert [row["resolved"] for row in rows] == ["yes", "yes"]
    assert float(rows[0]["mono_mass"]) == pytest.approx(weigh("ACK", CAM))
    assert 'no column is named "ptm"' in cli("peptide", path, "--modifications", "ptm").stderr


def test_odd_lines_far_down_a_plain_table(cli, write):
    plain = [["AGK", "AGK", 2]] * (2 * BLOCK_ROWS)
    odd = [["", "", ""], DIANN, ['"ACK"', "=1+1", 2], ["AMK"]]
    result = cli("peptide", write(DIANN, *plain, ["AGK", "=2+2", 2], *plain, *odd))
    rows = records(result.stdout)
    assert len(rows) == 2 * len(plain) + 3
    assert [rows[at]["Stripped.Sequence"] for at in (len(plain), -2)] == ["'=2+2", "'=1+1"]
    assert "cut off" in rows[-1]["problem"]


@pytest.mark.parametrize("fixed", [[], ["Carbamidomethyl@C", "TMT6plex@K,N-term", "12.3456@W"]])
def test_columns_are_those_of_each_peptide_by_itself(cli, write, fixed):
    texts = ["A", "AK", "QGCK", "_(ac)QCCM(ox)AAK_", "K.GGCAS[167]PWK.A", "AAOGGUK", "-17.027QAGCK"]
    texts += ["[Acetyl]-GGK[+12.5]AAK/3", "<13C>AGGK", "A(GGS)[Phospho]LLK", "AX[+200.1]GGK"]
    texts += ["[Phospho]?AGSSTK", "AAK[XLMOD:02001#XL1]GG//GGK[#XL1]AR", "GGK[Label:13C(6)]AAR"]
    options = [word for spec in fixed for word in ("--fixed", spec)]
    path = write(["Peptide", "z"], *([text, 2] for text in texts))
    for text, row in zip(texts, records(cli("peptide", path, *options).stdout), strict=True):
        expected = description.summary(modchem.Peptide.parse(text, fixed=fixed), 2, None)
        assert (row["proforma"], row["formula"]) == (
            expected["proforma"],
            expected["formula"] or "",
        )
        for key in "mono_mass", "average_mass", "mz", "pi", "gravy":
            found = float(row[key]) if row[key] else None
            assert found == pytest.approx(expected[key], abs=10 ** -description.decimals_for(key))


def test_parquet(tmp_path):
    arrow = pytest.importorskip("pyarrow")
    columns = dict(zip(DIANN, [["AC(UniMod:4)K"], ["ACK"], [1]], strict=True))
    columns["Precursor.Mz"] = arrow.array([weigh("ACK", CAM, 1.007276)], "float32")
    pytest.importorskip("pyarrow.parquet").write_table(arrow.table(columns), tmp_path / "report")
    assert [row.proved for row in modchem.read_results(tmp_path / "report")] == [True]
    assert modchem.scan(tmp_path / "report")[0].assignment.name == "Carbamidomethyl"


def test_a_missing_library_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    (tmp_path / "report").write_bytes(b"PAR1\0\0")
    for read in modchem.read_results, modchem.scan:
        with pytest.raises(modchem.ModchemError, match=r"modchem\[tables\]"):
            read(tmp_path / "report")


def test_a_workbook_says_which_sheet_was_read(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    for name, peptide in ("first", "AGK"), ("second", "AMK"):
        sheet = book.create_sheet(name)
        sheet.append(DIANN)
        sheet.append([peptide, peptide, 2])
    book.save(tmp_path / "a.xlsx")
    with modchem.read_results(tmp_path / "a.xlsx") as table:
        assert '"first" was read; choose "second"' in table.notes[0]
    (row,) = modchem.read_results(tmp_path / "a.xlsx", sheet="second")
    assert row.peptide.sequence == "AMK"


@pytest.mark.skipif(not REAL, reason="the real tables are not beside the checkout")
@pytest.mark.parametrize("path", REAL, ids=lambda path: f"{path.parent.name}/{path.name[:-14]}")
def test_real_tables(path):
    pytest.importorskip("pyarrow")
    expected = json.loads(path.read_text("utf-8"))
    masses = expected["masses"] if any(expected["masses"]) else expected["calculated"]
    rows = modchem.read_results(path.with_name(path.name.removesuffix(".expected.json")))
    for row, mass in zip(rows, masses, strict=True):
        if mass is not None:
            assert row.peptide.mass == pytest.approx(mass, abs=expected["tolerance"]), row
