"""Each format's traps, on the samples. The expectations follow the formats' documentation."""

import json
import re

import pytest

from modchem import ModchemError, scan
from modchem.formats.registry import FORMATS, detect
from tests.formats.helpers import SAMPLES, sample, summary, written

EXPECTED = {
    ("comet.params", "comet"): """
        fixed -0.984 @Protein C-term
        fixed 57.021 @C
        variable 15.995 @M
        variable 42.011 @Protein N-term
        variable -17.027 @N-term:Q
        variable 43.006 @N-term,K""",
    ("sequest.params", "sequest"): """
        fixed 4.008 @C-term
        fixed 57.021 @C
        variable 79.966 @S,T,Y
        variable 15.995 @M
        variable 14.016 @C-term
        variable 42.011 @N-term""",
    ("msfragger.params", "msfragger"): """
        fixed 57.021 @C
        variable 15.995 @M
        variable 42.011 @Protein N-term
        variable -17.026 @N-term:Q
        variable -17.026 @N-term:C
        variable 14.016 @C-term,K""",
    ("fragpipe.workflow", "fragpipe"): """
        fixed 229.163 @N-term
        fixed 57.021 @C
        variable 15.995 @M""",
    ("crux.params", "crux"): """
        fixed 57.021 @C
        variable 79.966 @S,T,Y
        variable -18.011 @N-term:E
        variable 42.011 @Protein N-term""",
    ("crux.old.params", "crux"): """
        variable 15.995 @M,W
        variable 79.966 @S
        variable 42.011 @Protein N-term
        variable 14.016 @C-term
        fixed implicit 57.021 @C""",
    ("crux-results.txt", "crux-results"): """
        fixed observed -17.026 @N-term:Q
        fixed observed 57.022 @C
        variable observed 15.995 @M
        variable observed 42.011 @N-term""",
    ("msgf.txt", "msgf"): """
        fixed TMT6plex 229.163 @N-term
        fixed Carbamidomethyl 57.021 @C
        variable Deamidated 0.984 @N,Q
        variable Water 18.011 @Protein C-term""",
    ("msgf.conf", "msgf"): "variable Gln->pyro-Glu -17.027 @N-term:Q",
    ("msgf-results.tsv", "msgf-results"): """
        observed 144.102 @N-term
        observed -17.027 @N-term:Q
        observed 144.102 @K
        observed 15.995 @M
        observed 57.021 @C""",
    ("sage.json", "sage"): """
        fixed 57.022 @C
        fixed 304.207 @N-term
        variable 15.995 @M
        variable 31.990 @M
        variable -17.026 @N-term:Q
        variable 42.011 @Protein N-term
        variable -0.984 @Protein C-term""",
    ("mascot.dat", "mascot"): """
        fixed Carbamidomethyl (C) 57.021 @C
        variable Label:18O(2) (C-term) 4.008 @C-term
        variable Gln->pyro-Glu (N-term Q) -17.027 @N-term:Q
        variable Acetyl (Protein N-term) 42.011 @Protein N-term""",
    ("xtandem.input.xml", "xtandem"): """
        fixed 57.021 @C
        variable 79.966 @S
        variable 14.016 @C-term
        variable 0.984 @N
        variable implicit -17.027 @N-term:Q
        variable implicit -18.011 @N-term:E
        variable implicit -17.027 @N-term:C
        fixed 8.014 @K""",
    ("xtandem.result.xml", "xtandem"): """
        variable 43.006 @Protein N-term
        variable 15.995 @M
        variable implicit 42.011 @Protein N-term
        variable implicit -17.027 @N-term:Q
        variable implicit -18.011 @N-term:E""",
    ("mzid.mzid", "mzid"): """
        fixed unknown modification 58.005 @C
        variable Phospho @S,T
        variable Acetyl 42.011 @Protein N-term
        variable -17.026 @N-term:Q""",
    ("pepxml.pep.xml", "pepxml"): """
        fixed 57.021 @C
        variable 15.995 @M
        variable -17.027 @N-term:Q
        variable 42.011 @N-term
        variable -18.011 @N-term:E
        variable -0.984 @Protein C-term""",
    ("mztab.mzTab", "mztab"): """
        fixed CHEMMOD:57.0214637236 57.021 @C
        variable Acetyl @Protein N-term
        variable N,O-diacetylated L-serine @""",
    ("pride-report.xml", "pride-report"): """
        variable * 15.995 @M
        fixed TMT6plex 229.163 @K,N-term""",
    ("pride-xml.xml", "pride-xml"): """
        observed 42.011 @N-term
        observed iodoacetamide derivatized residue 57.021 @C""",
    ("omssa.csv", "omssa"): """
        variable observed acetylation of protein n-term @Protein N-term
        variable observed oxidation of M @M
        variable observed pyro-glu from n-term Q @N-term:Q""",
    ("omssa-xml.xml", "omssa-xml"): """
        catalogue pyro-glu from n-term E -18.011 @N-term:E
        catalogue amide -0.984 @Protein C-term""",
    ("spectrast.xls", "spectrast"): """
        observed C[160] 57.021 @C
        observed M[147] 15.995 @M
        observed n[43] 42.011 @N-term""",
    ("spectral-library.msp", "spectral-library"): """
        observed Gln->pyro-Glu @N-term:Q
        observed ICAT-C:13C(9) @C
        observed Acetyl @N-term
        observed Oxidation @M
        observed CAM @C""",
    ("spectrum-mill.ssv", "spectrum-mill"): """
        observed TMT10 @N-term
        fixed observed Carbamidomethylation @C
        fixed observed TMT10 @K
        variable observed Deamidated @N
        variable observed Phosphorylated S @S
        variable observed LysAcetyl @K
        variable observed Oxidized-Methionine @M""",
    ("sdrf.tsv", "sdrf"): """
        fixed Carbamidomethyl @C
        variable Deamidated @N,Q
        variable Acetyl 42.011 @Protein N-term
        variable Gln->pyro-Glu @N-term:Q""",
    ("maxquant.xml", "maxquant"): """
        fixed Carbamidomethyl (C) @C
        variable Oxidation (M) @M
        variable Acetyl (Protein N-term) @Protein N-term
        label Arg10 @R
        label Lys8 @K""",
    ("maxquant-modifications.xml", "maxquant-modifications"): """
        catalogue Lys8 8.014 @K
        catalogue DimethNter4 32.056 @N-term""",
    ("diann.cfg", "diann"): """
        fixed UniMod:4 57.021 @C
        variable UniMod:21 79.966 @S,T,Y
        variable UniMod:1 42.011 @Protein N-term,K
        variable Propionyl 56.026 @N-term,K""",
    ("diann.log.txt", "diann"): """
        variable UniMod:35 15.995 @M
        fixed UniMod:4 57.021 @C
        variable UniMod:121 114.043 @K""",
    ("spectronaut.txt", "spectronaut"): """
        fixed Carbamidomethyl (C) @C
        variable Acetyl (Protein N-term) @Protein N-term
        variable Phospho (STY) @S,T,Y""",
    ("metamorpheus.toml", "metamorpheus"): """
        fixed Carbamidomethyl on C @C
        fixed TMT11 on X @N-term
        variable Acetylation on X @Protein N-term
        variable Water Loss on E @N-term:E
        variable Gln->pyro-Glu on Q @N-term:Q
        variable Nitrosylation on Y @Y""",
    ("discoverer.pdAnalysis", "pdanalysis"): """
        variable Oxidation 15.995 @M
        variable Met-loss -131.040 @Protein N-term:M
        fixed TMTpro 304.207 @N-term""",
    ("smconfig.custom.xml", "smconfig"): "variable catalogue Crotonyl 68.026 @K",
}


@pytest.mark.parametrize(("name", "format_name"), EXPECTED)
def test_sample_is_recognised_and_read(name, format_name):
    assert detect(SAMPLES / name).name == format_name
    expected = EXPECTED[name, format_name].strip().splitlines()
    assert summary(SAMPLES / name) == [line.strip() for line in expected]


def test_every_text_format_has_a_sample():
    assert {format_name for _, format_name in EXPECTED} == set(FORMATS) - {"msf", "results"}


def test_a_ptm_has_its_symbol_place_and_terms():
    oxidation = next(ptm for ptm in scan(SAMPLES / "comet.params") if ptm.symbol == "*")
    assert (oxidation.label, oxidation.mass, oxidation.place.line) == (None, 15.9949, 4)
    assert oxidation.assignment.psimod.accession == "MOD:00425"
    assert [p.symbol for p in scan(SAMPLES / "sequest.params") if not p.fixed] == list("*@[]")


@pytest.mark.parametrize(
    ("name", "declarations", "expected"),
    [
        (
            "mzid.mzid",
            r"<ModificationParams>.*</ModificationParams>",
            ["observed Acetyl 42.011 @N-term", "observed Oxidation @M"],
        ),
        (
            "pepxml.pep.xml",
            r"<(aminoacid|terminal)_modification [^>]*>",
            ["observed 42.011 @N-term", "observed 15.995 @M"],
        ),
        (
            "mztab.mzTab",
            r"MTD\t\w+_mod[^\n]*\n",
            [
                "observed UNIMOD:35 @M",
                "observed CHEMMOD:+42.0106 42.011 @N-term",
                "observed UNIMOD:21 @",
            ],
        ),
        ("pride-report.xml", r"(?<=<PTMs>).*(?=</PTMs>)", ["variable observed * 15.995 @M"]),
        (
            "xtandem.result.xml",
            r'<group label="input.*(?=</bioml>)',
            ["observed -17.027 @N-term:Q", "observed 15.995 @M"],
        ),
    ],
)
def test_without_declarations_the_results_tell(tmp_path, name, declarations, expected):
    assert (
        summary(written(tmp_path, re.sub(declarations, "", sample(name), flags=re.S))) == expected
    )


def test_a_terminal_modification_seen_inside_is_reported_on_both_sites(tmp_path):
    text = sample("msgf-results.tsv") + "a.mzML\t2\tK.ASQ-17.027GR.A\tP3\t9\t1\n"
    found = [line for line in summary(written(tmp_path, text)) if "-17" in line]
    assert found == ["observed -17.027 @N-term:Q", "observed -17.027 @Q"]


def test_mascot_without_masses_for_its_fixed_modifications(tmp_path):
    text = re.sub(r"FixedMod.*\n", "", sample("mascot.dat")).replace(
        "\nMODS=", "\nMODS=Carbamidomethyl (C),TMT6plex (N-term)"
    )
    found = summary(written(tmp_path, "<HTML><PRE>\n" + text))
    assert found[:2] == ["fixed Carbamidomethyl (C) @C", "fixed TMT6plex (N-term) @N-term"]


def test_a_plus_before_a_negative_mass(tmp_path):
    text = sample("pepxml.pep.xml").replace('"-18.0106"', '"+-18.0106"')
    assert "variable -18.011 @N-term:E" in summary(written(tmp_path, text))


def test_comets_own_table(tmp_path):
    text = "CometVersion 2019\nscan\txcorr\tplain_peptide\tmodifications\n"
    path = written(tmp_path, text + "1\t2.5\tAMK\t1_V_42.010565_N\n2\t1.5\tAK\t-\n")
    assert summary(path) == ["variable observed 42.011 @Protein N-term"]


def test_a_summary_after_many_results_is_found_on_its_line(tmp_path):
    query = '<spectrum_query index="1">\n<search_result/>\n</spectrum_query>\n'
    many = f"{query * 3000}<!-- {query} -->{query * 3000}</msms_run_summary>"
    text = sample("pepxml.pep.xml").replace("</msms_run_summary>", many)
    path = written(tmp_path, text)
    assert summary(path) == summary(SAMPLES / "pepxml.pep.xml")
    assert "-0.9840" in text.splitlines()[scan(path)[-1].place.line - 1]


def test_old_comet_terminal_keys(tmp_path):
    text = "variable_mod1 = 15.9949 M 0 3\nvariable_N_terminus = 42.0106\n"
    path = written(tmp_path, text + "variable_N_terminus_distance = 0\n")
    assert summary(path) == ["variable 15.995 @M", "variable 42.011 @Protein N-term"]


def test_an_omssa_search_uses_the_definitions_that_it_holds(tmp_path):
    chosen = (
        '<MSSearchSettings_fixed><MSMod value="usermod2">120</MSMod></MSSearchSettings_fixed>'
        '<MSSearchSettings_variable><MSMod value="oxym">1</MSMod></MSSearchSettings_variable>'
    )
    definitions = sample("omssa-xml.xml").split("\n", 1)[1]
    path = written(tmp_path, f"<MSSearch>{chosen}{definitions}</MSSearch>")
    assert summary(path) == ["fixed amide -0.984 @Protein C-term", "variable oxym @M"]


@pytest.mark.parametrize(
    ("fixed", "variable", "accession"),
    [
        ("add_K_lysine = 229.162932", "-187.152367 K", "UNIMOD:1"),
        ("add_C_cysteine = 57.021464", "14.015650 C", "UNIMOD:24"),
        ("add_C_cysteine = 0.0", "14.015650 C", "UNIMOD:34"),
        ("add_K_lysine = 8.014199", "42.010565 K", "UNIMOD:1"),
    ],
)
def test_a_variable_mass_is_assigned_with_the_fixed_one_beneath(
    tmp_path, fixed, variable, accession
):
    ptm = scan(written(tmp_path, f"{fixed}\nvariable_mod01 = {variable}\n"))[-1]
    assert ptm.mass == float(variable.split()[0])
    assert ptm.assignment.unimod.accession == accession


def test_overrides_settle_an_ambiguous_mass(tmp_path):
    path = written(tmp_path, "add_K_lysine = 304.2\n")
    pins = written(tmp_path, "label\taccession\n304.2\tUNIMOD:730\n", "pins.tsv")
    assert scan(path)[0].assignment.status == "ambiguous"
    assert scan(path, overrides=pins)[0].assignment.unimod.accession == "UNIMOD:730"


def test_the_format_can_be_forced(tmp_path):
    path = written(tmp_path, "C = 57.02\n")
    with pytest.raises(ModchemError, match="no format that modchem reads"):
        scan(path)
    assert summary(path, format="crux") == ["fixed 57.020 @C"]


def _agrees(want, code, ptm, site):
    found = site and (site.residue or ("0" if site.terminus.is_n else "1"))
    mass = ptm.assignment.mono_mass if ptm.mass is None else ptm.mass
    if want["mono_delta"] is None:
        same = want["label"].lower() in (ptm.label or "").lower()
    else:
        same = mass is not None and abs(mass - want["mono_delta"]) < 0.006
    placed = code in ("", found) and want.get("position") in (None, site and site.terminus)
    return same and placed and want["fixed"] in (None, ptm.fixed)


@pytest.mark.parametrize("folder", ["engine-files", "settings-files"])
def test_real_files(shared, folder):
    listed = sorted((shared / folder).rglob("*.expected.json"))
    assert listed
    for expectation in listed:
        path = expectation.with_name(expectation.name.removesuffix(".expected.json"))
        if path.name == "minimal_test.msf":  # stripped of its workflow, so it cannot say "none"
            with pytest.raises(ModchemError, match="does not tell its modifications"):
                scan(path)
            continue
        ptms = json.loads(expectation.read_text(encoding="utf-8"))["ptms"]
        wanted = [(want, code) for want in ptms for code in want["residues"] or [""]]
        found = [(ptm, site) for ptm in scan(path) for site in ptm.sites or [None]]
        missing = [want for want in wanted if not any(_agrees(*want, *f) for f in found)]
        extra = [
            (site.code, ptm.mass)
            for ptm, site in found
            if ptm.origin not in ("implicit", "label")
            and not any(_agrees(*want, ptm, site) for want in wanted)
        ]
        assert (missing, extra) == ([], []), path
