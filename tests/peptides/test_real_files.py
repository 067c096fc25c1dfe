"""Real engines' strings against their own masses, and the ProForma grammar's examples."""

import collections
import csv
import gzip
import re

import numpy as np
import pytest

import modchem
from modchem import ModchemError, Peptide


@pytest.fixture
def rows(shared):
    with (shared / "peptides/peptides.tsv").open(encoding="utf-8") as stream:
        return list(csv.DictReader(stream, delimiter="\t", quoting=csv.QUOTE_NONE))


def lines(shared, name):
    return (shared / "peptides" / name).read_text(encoding="utf-8").splitlines()


def fixed_of(row):
    return tuple(filter(None, row["fixed_mods"].split(",")))


def verdict(row):
    try:
        peptide = Peptide.parse(row["notation"], row["engine"], fixed=fixed_of(row))
    except ModchemError:
        return "open"
    charge = {"M": 0, "MH+": 1}.get(row["mass_kind"], int(row["charge"] or 0))
    off = (peptide.mz(charge) if charge else peptide.mass) - float(row["reported_mass"])
    rounding = 0.5 * 10 ** -len(row["reported_mass"].partition(".")[2])
    if (abs(off) - rounding) * max(charge, 1) <= 0.003 + 1e-6 * peptide.mass:
        return "right"
    return "wrong" if peptide.resolved else "open"


def test_masses_agree_with_the_engines(rows):
    counts = collections.Counter(map(verdict, rows))
    assert counts["right"] >= 0.96 * len(rows)
    assert counts["wrong"] == 0


def test_batches_and_recognition_agree_with_the_named_engine(rows):
    groups = collections.defaultdict(list)
    for row in rows:
        groups[row["engine"], fixed_of(row)].append(row["notation"])
    for (engine, fixed), texts in groups.items():
        named = modchem.peptide_masses(texts, engine, fixed=fixed, errors="nan")
        recognised = modchem.peptide_masses(texts, fixed=fixed, errors="nan")
        read = ~np.isnan(named)
        singly = [Peptide.parse(t, engine, fixed=fixed).mass for t in np.array(texts)[read]]
        np.testing.assert_allclose(named[read], singly, rtol=0, atol=1e-6)
        # Skyline's and Sage's rounded masses are also ProForma, where they stay literal.
        assert not (np.abs(named - recognised) > 0.2).any()


@pytest.mark.parametrize("name", ["PSMexport_bi_1.excerpt.ssv", "PSMexport_bi_p1.excerpt.ssv.gz"])
def test_spectrum_mill_exports_give_their_own_ppm(shared, name):
    path = shared / "engine-files/spectrum-mill" / name
    with (gzip.open if name.endswith(".gz") else open)(path, "rt", encoding="utf-8") as stream:
        psms = list(csv.DictReader(stream, delimiter=";"))
    assert len(psms) > 200
    for psm in psms:
        fixed = ["carbamidomethylation", "TMT10@K", f"{psm['nterm']}@N-term"]
        peptide = Peptide.parse(psm["sequence"], "spectrum-mill", fixed=fixed)
        observed = float(psm["matched_parent_mass"]) + float(psm["delta_parent_mass"])
        expected = float(psm["delta_parent_mass_ppm"])
        assert peptide.mass_error(observed, 1).ppm == pytest.approx(expected, abs=1)


@pytest.mark.parametrize("engine", ["proforma", None])
def test_invalid_proforma_is_refused(shared, engine):
    for text in lines(shared, "proforma-invalid.txt"):
        with pytest.raises(ModchemError):
            Peptide.parse(text, engine)


def test_valid_proforma_is_read_or_refused_by_name(shared):
    causes = []
    for text in lines(shared, "proforma-valid.txt"):
        try:
            peptide = Peptide.parse(text, "proforma")
        except ModchemError as error:
            causes.append(error.message)
        else:
            assert Peptide.parse(peptide.proforma, "proforma") == peptide
    assert all(cause.startswith(("unsupported feature: ", "unknown name")) for cause in causes)
    assert len(causes) < 30


# Where rustyms 0.10 gives another mass; docs/peptides.md says why.
_RUSTYMS_DIFFERS = re.compile(r"^\{|^<\[|^\[[^]]*\](\^\d)?\?|Obs:|RESID:|XLMOD:|X:DSS|//|#XL")


def test_masses_agree_with_rustyms(shared):
    rustyms = pytest.importorskip("rustyms")
    compared = 0
    for text in lines(shared, "proforma-valid.txt"):
        try:
            ours, theirs = Peptide.parse(text, "proforma"), rustyms.Peptidoform(text).formula()
        except (ValueError, TypeError):
            continue
        if not _RUSTYMS_DIFFERS.search(text) and "O" not in ours.sequence:
            assert ours.mass == pytest.approx(theirs[0].monoisotopic_mass(), abs=1e-4), text
            compared += 1
    assert compared > 60


def test_a_real_laboratorys_configuration(shared, rows):
    chemistry = modchem.load(shared / "smconfig")
    texts = [row["notation"] for row in rows if row["engine"] == "maxquant"]
    options = {"engine": "maxquant", "fixed": ["carbamidomethylation"]}
    theirs = modchem.peptide_masses(texts, chemistry=chemistry, **options)
    np.testing.assert_allclose(theirs, modchem.peptide_masses(texts, **options), rtol=1e-6)
    pis = [Peptide.parse(text, chemistry=chemistry, **options).pi for text in texts]
    np.testing.assert_allclose(modchem.peptide_pis(texts, chemistry=chemistry, **options), pis)
