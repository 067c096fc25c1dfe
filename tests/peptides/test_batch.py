import functools
import multiprocessing
import pickle
import random
import tracemalloc
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyteomics.mass import fast_mass

import modchem
from modchem import ModchemError, Peptide, peptide_gravies, peptide_masses, peptide_pis
from modchem.peptides.batch import pieces
from modchem.peptides.notations.dialects import ENGINES
from modchem.peptides.notations.reader import Reader
from tests.peptides import strategies
from tests.peptides.test_notations import ONE_PEPTIDE

BATCHES = {
    "mass": peptide_masses,
    "average_mass": functools.partial(peptide_masses, average=True),
    "pi": peptide_pis,
    "gravy": peptide_gravies,
}


def assert_batch_equals_one_by_one(rows, name, engine=None, **options):
    def one(text):
        try:
            return getattr(Peptide.parse(text, engine, **options), name)
        except ModchemError:
            return np.nan

    found = BATCHES[name](rows, engine, errors="nan", **options)
    np.testing.assert_allclose(found, [one(text) for text in rows], rtol=0, atol=1e-6)


def sequences(count, seed=0):
    choose = random.Random(seed)
    letters = "ACDEFGHIKLMNPQRSTVWY"
    return ["".join(choose.choices(letters, k=choose.randint(1, 30))) for _ in range(count)]


@settings(max_examples=60)
@given(st.lists(strategies.proforma, max_size=6), st.sampled_from(list(BATCHES)))
def test_generated_proforma(rows, name):
    assert_batch_equals_one_by_one(rows, name)


@pytest.mark.parametrize("engine", [None, *ENGINES])
def test_mixed_good_and_garbled_rows(engine):
    choose = random.Random(engine or "")
    scraps = strategies.SCRAPS + list("ACKMQS") * 8
    rows = ["".join(choose.choices(scraps, k=choose.randint(0, 6))) for _ in range(500)]
    rows += ONE_PEPTIDE.values()
    assert_batch_equals_one_by_one(rows, "mass", engine)
    fixed = ["TMT6plex@K", "Gln->pyro-Glu@0:Q", "Amidated@1:K", "Formyl@Protein N-term:M"]
    assert_batch_equals_one_by_one(rows, "mass", engine, fixed=fixed)
    assert_batch_equals_one_by_one(rows, "mass", engine, fixed=["TMT10", "57.021464@C"])


@pytest.mark.parametrize("name", BATCHES)
def test_plain_rows_of_every_length(name):
    long = ["W" * size for size in (250, 254, 256, 1020, 1024, 5000)] + ["K" * 300, "D" * 253]
    assert_batch_equals_one_by_one(sequences(700) + long, name)


@pytest.mark.parametrize("engine", ONE_PEPTIDE)
@pytest.mark.parametrize("batch", [peptide_masses, peptide_pis])
def test_rows_are_not_parsed_one_by_one(engine, batch, monkeypatch):
    text = ONE_PEPTIDE[engine]
    rows = [text.replace("K", f"G{middle}K") for middle in sequences(200)]
    parsed, parse = [], Reader.parse
    monkeypatch.setattr(Reader, "parse", lambda *a: parsed.append(a[1]) or parse(*a))
    batch(rows, engine)
    assert len(set(parsed) & set(rows)) < 3


def test_across_chunks_against_pyteomics():
    rows = sequences(20_000)
    modified = [row.replace("M", "M[Oxidation]") for row in rows]
    expected = [fast_mass(row) + 15.994915 * row.count("M") for row in rows]
    np.testing.assert_allclose(peptide_masses(modified), expected, rtol=0, atol=1e-5)


def test_more_distinct_tags_than_the_table_holds(monkeypatch):
    monkeypatch.setattr(pieces, "_MOST_PIECES", 100)
    monkeypatch.setattr(pieces, "_SLOT_BITS", 3)
    shifts = np.arange(1, 700) / 8
    found = peptide_masses([f"GA[+{shift}]K" for shift in shifts])
    np.testing.assert_allclose(found, fast_mass("GAK") + shifts, rtol=0, atol=1e-6)


@pytest.mark.parametrize("bad", ["PEBK", "", None, float("nan"), "A\0A", "A[", "A]", b"AA"])
def test_a_bad_row_is_named_or_nan(bad):
    rows = ["PEM[Oxidation]K"] * 9000 + [bad, "PEM[Oxidation]K"]
    with pytest.raises(ModchemError, match=r"^row 9000: ") as caught:
        peptide_masses(rows)
    assert pickle.loads(pickle.dumps(caught.value)).index == 9000
    assert np.flatnonzero(np.isnan(peptide_masses(rows, errors="nan"))).tolist() == [9000]


@pytest.mark.parametrize("kind", [tuple, iter, np.array, lambda rows: np.array(rows, object)])
def test_any_sequence_of_strings(kind):
    rows = sequences(9000)
    assert np.array_equal(peptide_masses(kind(rows)), peptide_masses(rows))
    assert peptide_masses(kind([])).shape == (0,)


def test_a_data_frames_column_goes_by_position():
    pandas = pytest.importorskip("pandas")
    column = pandas.Series(["PEPTIDE", None, "AAK"], index=[7.5, 3, 1])
    found = peptide_masses(column, errors="nan")
    np.testing.assert_allclose(found, [fast_mass("PEPTIDE"), np.nan, fast_mass("AAK")])
    with pytest.raises(ModchemError, match="one column"):
        peptide_masses(column.to_frame("PEPTIDE"))


def test_wrong_calls():
    with pytest.raises(ModchemError, match="not one string"):
        peptide_masses("PEPTIDE")
    for table in None, np.array([["AK", "GK"]]), np.array("AK"):
        with pytest.raises(ModchemError, match="one column"):
            peptide_masses(table, errors="nan")
    with pytest.raises(ModchemError, match="errors is"):
        peptide_masses([], errors="ignore")


def test_memory_is_bounded():
    count = 400_000
    tracemalloc.start()
    peptide_masses("PEPTIDEM[Oxidation]PEPTIDEPEPTIDEK" for _ in range(count))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak - 8 * count < 12 * 2**20  # the text alone is 13 MiB


def test_a_batch_maps_over_processes():
    rows = sequences(300)
    weigh = functools.partial(peptide_masses, fixed=["TMT10"], chemistry=modchem.load())
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        parts = list(pool.map(weigh, [rows[:100], rows[100:]]))
        peptide = pool.submit(Peptide.parse, "_AM(ox)K_").result()
    assert np.array_equal(np.concatenate(parts), weigh(rows))
    assert peptide == Peptide.parse("AM[Oxidation]K")
