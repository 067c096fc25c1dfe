"""Spectronaut and MetaMorpheus, whose settings have only names from their own catalogues."""

import pytest

from modchem import ModchemError, export, scan
from tests.formats.helpers import SAMPLES, sample, summary, written


def task(variable, more=""):
    return f'{more}\nListOfModsFixed = ""\nListOfModsVariable = "{variable}"\n'


def test_spectronauts_tree_in_a_wrong_encoding(tmp_path):
    garbled = sample("spectronaut.txt").encode().decode("cp1252")
    assert summary(written(tmp_path, garbled)) == summary(SAMPLES / "spectronaut.txt")


def test_spectronauts_channels_are_read_or_reported(tmp_path):
    text = sample("spectronaut.txt").replace("Channel 1:\tFalse", "Channel 1:\tTrue{}")
    labelled = written(tmp_path, text.format("\n └─ Labels in Channel:\tArg10, Lys8"))
    assert (summary(labelled)[-2:], scan(labelled).notes) == (
        ["label Arg10 @R", "label Lys8 @K"],
        (),
    )
    assert "Channel 1 = True" in scan(written(tmp_path, text.format(""))).notes[0]


def test_a_spectronaut_analysis_with_a_library_does_not_say_none(tmp_path):
    text = "Spectronaut 18.7\n[BEGIN-SETTINGS]\n └─ Precision iRT:\tTrue\n[END-SETTINGS]\n"
    with pytest.raises(ModchemError, match="takes its modifications from that library"):
        scan(written(tmp_path, text))


def test_metamorpheuss_names_mean_what_its_catalogue_says():
    terms = [ptm.assignment.unimod.accession for ptm in scan(SAMPLES / "metamorpheus.toml")]
    assert terms == [f"UNIMOD:{number}" for number in (4, 737, 1, 23, 28, 354)]


def test_a_metamorpheus_motif_is_not_exported_as_its_residue(tmp_path):
    source = written(tmp_path, task(r"Common Biological\tHexNAc on Nxs"))
    assert summary(source) == ["variable HexNAc on Nxs @N"]
    with pytest.raises(ModchemError, match="only within the motif Nxs"):
        export("sage", source=source)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (task("", r'ListOfModsGptmd = "Metal\tZinc on D\t\tMetal\tZinc on E"'), "2 modifications"),
        (task("", 'MassDiffAcceptorType = "Open"'), "MassDiffAcceptorType = Open"),
        (task("", 'SilacLabels = [{OriginalAminoAcid = "K"}]'), "SilacLabels"),
        (task("", 'Protease = "CNBr"'), "homoserine lactone"),
        (task(r"PeptideTermMod\tAmmonia loss on Q"), "only at a terminus"),
        (task(r"Mine\tMethyl on X"), "tells where 'Methyl on X' applies"),
    ],
)
def test_what_else_a_task_searches_is_noted(tmp_path, text, words):
    assert words in scan(written(tmp_path, text)).notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (task("Oxidation on M"), "input:3: expected a category, a tab and a name"),
        ("[CommonParameters]\nScoreCutoff = 5.0\n", "has no ListOfModsFixed"),
    ],
)
def test_a_malformed_task_is_an_error(tmp_path, text, message):
    with pytest.raises(ModchemError, match=message):
        scan(written(tmp_path, text))


@pytest.mark.parametrize(
    ("pair", "site"),
    [
        (r"UniProt\tN-acetylserine on S", "Protein N-term:S"),
        (r"UniProt\tPhosphoserine on S", "S"),
        (r"Protease\tHomoserine lactone on M", "C-term:M"),
    ],
)
def test_a_metamorpheus_name_may_imply_a_terminus(tmp_path, pair, site):
    (ptm,) = scan(written(tmp_path, task(pair)))
    assert list(map(str, ptm.sites)) == [site]


def test_metamorpheuss_usual_selenocysteine_does_not_stop_an_export_to_msgf(tmp_path):
    pairs = r"Common Fixed\tCarbamidomethyl on C\t\tCommon Fixed\tCarbamidomethyl on U"
    exported = export("msgf", source=written(tmp_path, task(pairs)))
    assert exported.text.splitlines()[1:] == ["57.021464,C,opt,any,Carbamidomethyl"]
    assert "is written without U" in exported.notes[-1]
