"""DIA-NN. The options are as its README gives them, and the sentences as its logs have them."""

import json

import pytest

from modchem import ModchemError, Peptide, export, scan
from tests.formats.helpers import SAMPLES, sample, summary, written

SILAC = (
    "--fixed-mod SILAC,0.0,KR,label\n--lib-fixed-mod SILAC\n"
    "--channels SILAC,L,KR,0:0;\n SILAC,H,KR,8.014199:10.008269\n--original-mods\n"
)
MTRAQ = (
    "--fixed-mod mTRAQ,140.0949630177,nK --channels mTRAQ,0,nK,0:0;mTRAQ,4,nK,4.0070994:4.0070994\n"
)


def log(*sentences):
    banner = sample("diann.log.txt").splitlines()[0]
    return "\n".join([banner, *sentences, "[0:00] Loading FASTA a.fasta\n"])


def static_mods(source):
    blocks = export("sage", source=source).text.split("\n\n")
    return [json.loads(block)["database"]["static_mods"] for block in blocks]


def test_options_are_written():
    variable = ["Oxidation@M", "Acetyl@*n", "Propionyl@N-term,K", "123.4567@H"]
    exported = export("diann", fixed=["Carbamidomethyl@C"], variable=variable, max_variable=2)
    assert exported.text.splitlines() == [
        "--unimod4",
        "--var-mod UniMod:35,15.994915,M",
        "--var-mod UniMod:1,42.010565,*n",
        "--var-mod UniMod:58,56.026215,nK",
        "--var-mod Shift+123.456700,123.456700,H",
        "--var-mods 2",
    ]
    assert exported.notes == ()


def test_an_isotope_label_is_marked_and_the_windows_default_is_mentioned():
    exported = export("diann", fixed=["Label:13C(6)15N(2)@K"])
    assert exported.text == "--fixed-mod UniMod:259,8.014199,K,label\n--var-mods 0\n"
    assert "switch off C carbamidomethylation" in exported.notes[0]


def test_a_remainder_does_not_take_the_number_of_the_whole():
    text = export("diann", fixed=["Carbamidomethyl@C"], variable=["Propionamide@C"]).text
    assert "--var-mod Propionamide_minus_Carbamidomethyl,14.015650,C\n" in text


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"variable": ["Amidated@C-term"]}, "no C-terminal site"),
        ({"fixed": ["Dimethyl@N-term"], "variable": ["Acetyl@*n"]}, "one modification on an N-"),
    ],
)
def test_what_diann_cannot_search_is_refused(options, message):
    with pytest.raises(ModchemError, match=message):
        export("diann", **options)


def test_a_log_has_the_command_lines_digits_or_else_the_terms():
    assert [ptm.mass for ptm in scan(SAMPLES / "diann.log.txt")] == [15.994915, 57.021464, 114.043]
    assert '"K": [114.042927]' in export("sage", source=SAMPLES / "diann.log.txt").text


@pytest.mark.parametrize(
    "text",
    [
        SILAC,
        log(
            "Modification SILAC with mass delta 0 at KR will be considered as fixed",
            "Registered SILAC channel L with following masses: K[0] R[0] ",
            "Registered SILAC channel H with following masses: K[8.0142] R[10.0083] ",
            "Registered SILAC channel decoy with following masses: K[16.0284] R[20.0165] ",
        ),
    ],
)
def test_each_channel_is_a_search(tmp_path, text):
    assert static_mods(written(tmp_path, text)) == [{}, {"K": 8.014199, "R": 10.008269}]


def test_a_channel_adds_to_its_reagent_and_keeps_its_name(tmp_path):
    source = written(tmp_path, MTRAQ)
    assert [mods["K"] for mods in static_mods(source)] == [140.094963, 144.102062]
    heavy = next(ptm for ptm in scan(source) if ptm.label == "mTRAQ-K-4")
    assert heavy.assignment.unimod.accession == "UNIMOD:889"  # not iTRAQ4plex, of the same mass


@pytest.mark.parametrize(
    ("text", "shift"), [("AK(SILAC)", 0), ("AK(SILAC-K-L)", 0), ("AK(SILAC-K-H)", 8.014199)]
)
def test_the_settings_settle_a_peptides_label(cli, tmp_path, text, shift):
    source = written(tmp_path, SILAC)
    result = cli("peptide", text, "--engine", "diann", "--from", source)
    assert (result.exit_code, result.stdout.splitlines()[1].split()) == (0, ["resolved", "yes"])
    assert f"{Peptide.parse('AK').mass + shift:.4f}"[:-1] in result.stdout


def test_a_script_around_the_options(tmp_path):
    text = (
        '#!/bin/sh\n# --var-mod Old,1.5,A\ndiann --f "a--b.raw" \\\n'
        '  --var-mod "UniMod:1,42.010565,*n" \\\n  --fixed-mod UniMod:39,45.987721,C > run.log\n'
    )
    assert summary(written(tmp_path, text)) == [
        "variable UniMod:1 42.011 @Protein N-term",
        "fixed UniMod:39 45.988 @C",
    ]


def test_a_pipelines_log_has_a_search_for_each_call(tmp_path):
    first = "diann.exe --unimod4\n" + log()
    second = "diann.exe --fixed-mod UniMod:39,45.987721,C\n" + log()
    assert static_mods(written(tmp_path, first + second)) == [{"C": 57.021464}, {"C": 45.987721}]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("--unimod4 \u2010\u2010fixed\u2010mod Dimethyl,28.0313,nK", "which DIA-NN ignores"),
        ("--unimod4 --cfg more.cfg", "'more.cfg', which was not read"),
        ("--unimod4 --lib a.speclib", "spectral library"),
        ("--unimod4 --no-cut-after-mod UniMod:121", "--no-cut-after-mod = UniMod:121"),
        ("--unimod4 --mod Ours,12.5", "Ours, which the file only defines"),
        ("--var-mods 1 --var-mods 2", "given twice"),
        (log("WARNING: unrecognised option [--var-mod-x 1]"), "what DIA-NN warns of"),
        (log("Lysine tagging enabled as a fixed modification"), "Lysine tagging"),
    ],
)
def test_what_is_not_carried_over_is_noted(tmp_path, text, words):
    assert words in "\n".join(export("sage", source=written(tmp_path, text)).notes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("--unimod4\n--var-mod UniMod:35,15.9949", "input:2: expected name,mass,sites after"),
        ("--fixed-mod SILAC,0,0,KR,label", "expected name,mass,sites"),
        ("--var-mod Ours,12.5,Lys", "expected sites such as"),
        ("--channels SILAC,H,KR,8.014199", "with a mass for each site"),
    ],
)
def test_a_malformed_option_is_an_error(tmp_path, text, message):
    with pytest.raises(ModchemError, match=message):
        scan(written(tmp_path, text))


def test_a_batch_files_remarks_are_no_options(tmp_path):
    text = (
        "@echo off\nREM diann.exe --var-mod UniMod:21,79.966331,STY\n"
        ":: --var-mod UniMod:7,0.984,N\ndiann.exe --unimod4 ^\n --var-mod UniMod:35,15.994915,M\n"
    )
    assert [ptm.label for ptm in scan(written(tmp_path, text))] == ["UniMod:4", "UniMod:35"]


def test_each_call_of_a_script_is_a_search_with_the_options_above_it(tmp_path):
    text = (
        'TAG="--fixed-mod UniMod:36,28.0313,K"\n$DIANN --convert --f a.raw\n'
        "${DIANN} --unimod4 --temp /data/diann \\\n --threads 4 --temp /data/diann --f a.dia\n"
        "/opt/diann-linux \\\n --fixed-mod UniMod:39,45.987721,C\n"
    )
    assert static_mods(written(tmp_path, text)) == [
        {"K": 28.0313, "C": 57.021464},
        {"K": 28.0313, "C": 45.987721},
    ]


def test_a_script_that_makes_a_library_and_uses_it_is_one_search(tmp_path):
    source = written(tmp_path, "diann --fasta-search --unimod4\ndiann --lib a.speclib --f a.raw\n")
    assert (static_mods(source), scan(source).notes) == ([{"C": 57.021464}], ())


def test_the_modifications_that_a_log_finds_undeclared_are_named(tmp_path):
    error = "ERROR: below are the unknown modifications found in the library. Use --mod: UniMod:34"
    assert "undeclared 'UniMod:34'" in scan(written(tmp_path, f"{log()}{error}\n")).notes[-1]
