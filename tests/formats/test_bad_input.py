"""Files as people save them, and files that are cut short, garbled or foreign."""

import contextlib
import gzip
import random
import tracemalloc

import pytest

from modchem import ModchemError, scan
from modchem.formats.registry import FORMATS
from tests.formats.helpers import SAMPLES, sample, summary, written

NAMES = sorted(path.name for path in SAMPLES.iterdir())
SAVED = {
    "marked UTF-8": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "Windows": lambda text: text.replace("\n", "\r\n").encode("cp1252", "replace"),
    "old Mac": lambda text: text.replace("\n", "\r").encode(),
    "blank lines around": lambda text: f"\n\n{text}\n\n".encode(),
    "no last line end": lambda text: text.rstrip("\n").encode(),
    "gzipped": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("name", NAMES)
def test_however_it_is_saved_it_reads_the_same(tmp_path, name):
    for way, save in SAVED.items():
        if (name, way) != ("smconfig.custom.xml", "gzipped"):
            assert summary(written(tmp_path, save(sample(name)))) == summary(SAMPLES / name), way


@pytest.mark.parametrize(
    "name", ["sdrf.tsv", "msgf-results.tsv", "crux-results.txt", "mztab.mzTab"]
)
@pytest.mark.parametrize("separator", [",", ";"])
def test_a_table_that_went_through_a_spreadsheet(tmp_path, name, separator):
    rows = [line.split("\t") for line in sample(name).splitlines()]
    lines = [separator.join('"{}"'.format(c.replace('"', '""')) for c in row) for row in rows]
    text = "\n".join(["Our search", separator * 3, *lines])
    assert summary(written(tmp_path, text)) == summary(SAMPLES / name)


def test_decimal_commas_and_capitals_in_parameters(tmp_path):
    path = written(tmp_path, "ADD_C_CYSTEINE = 57,021464\nVariable_Mod01\t=\t15,9949 M 0 3\n")
    assert summary(path) == ["fixed 57.021 @C", "variable 15.995 @M"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "the file is empty"),
        (b" \r\n", "the file is empty"),
        (b">P1\nMKWVTFISLL\n", "no format that modchem reads"),
        (b"<mzML><run/></mzML>", "<mzML> is of no format"),
        (b'{"name": "package"}', "no format that modchem reads"),
        (b"PK\x03\x04", "Word, Excel or zip"),
        (b"<bioml><taxon/></bioml>", "neither X!Tandem's input nor its results"),
        (b"<Report><Title/></Report>", "no <PTMs> list"),
        (b'<!DOCTYPE bioml [<!ENTITY e "1@K">]><bioml/>', "entities"),
        (b"source name\tcomment[label]\nS1\tTMT126\n", "no comment.modification parameters"),
        (b"Peptide\tMSGFScore\n", "no rows"),
        (b"Peptide\tMSGFScore\n\t1\n", "input:2: this row has no peptide"),
        (b"Name: Caffeine\nNum Peaks: 0\n", "is not a peptide"),
        (b"variable_mod01 = 15.99\n", r"input:1: variable_mod01 needs residues"),
        (b"\nadd_C_cysteine = nan\n", r"input:2: expected a mass in daltons, but found 'nan'"),
        (b"NumMods=2\nO1,M,maybe,any,Oxidation\n", r"input:2: expected mass or formula"),
        (b'{"database": {"static_mods": {"Cys": 57}}}', "expected a site"),
    ],
)
def test_what_cannot_be_read_is_refused_with_the_cause(tmp_path, content, message):
    with pytest.raises(ModchemError, match=message) as refusal:
        scan(written(tmp_path, content))
    assert refusal.value.place.file.endswith("input")


@pytest.mark.parametrize("format_name", FORMATS)
@pytest.mark.parametrize("content", ["", "Dear reviewer,\nthank you.\n", "<other><thing/></other>"])
def test_a_foreign_file_is_refused_as_every_format(tmp_path, format_name, content):
    with pytest.raises(ModchemError):
        scan(written(tmp_path, content), format=format_name)


@pytest.mark.parametrize(
    ("name", "before"),
    [
        ("mzid.mzid", '<SearchModification fixedMod="0"'),
        ("pepxml.pep.xml", '<msms_run_summary base_name="two"'),
        ("mascot.dat", "FixedMod1"),
        ("mztab.mzTab", "MTD\tvariable_mod[2]"),
        ("xtandem.result.xml", '<group label="input'),
        ("xtandem.input.xml", "</bioml>"),
        ("pride-report.xml", "</PTMs>"),
        ("maxquant.xml", "<variableModifications>"),
        ("sage.json", '"variable_mods"'),
        ("fragpipe.workflow", "msfragger.table.var-mods"),
        ("comet.params", "variable_mod01"),
        ("msgf.conf", "StaticMod"),
        ("diann.log.txt", "Modification UniMod:121"),
        ("spectronaut.txt", "Phospho"),
        ("metamorpheus.toml", "Water Loss"),
        ("discoverer.pdAnalysis", '<ProcessingNodeParameter Name="Static'),
        ("sdrf.tsv", ";MT=variable;MM"),
        ("spectrast.xls", "SAMPLER"),
        ("spectral-library.msp", "Comment: Mods=3"),
    ],
)
def test_a_file_cut_before_its_declarations_end_is_refused(tmp_path, name, before):
    text = sample(name)
    with pytest.raises(ModchemError, match="cut off"):
        scan(written(tmp_path, text[: text.index(before)]))


def test_whole_parameters_cut_among_their_fixed_modifications(tmp_path):
    settings = "".join(f"setting_{number} = 1\n" for number in range(30))
    text = f"{settings}variable_mod01 = 15.9949 M\nadd_G_glycine = 0.0\n"
    with pytest.raises(ModchemError, match="cut off"):
        scan(written(tmp_path, text))


@pytest.mark.parametrize(
    ("name", "before"),
    [("mzid.mzid", "<DataCollection"), ("mascot.dat", "version=2"), ("mztab.mzTab", "PSM\tACK")],
)
def test_reading_stops_once_the_declarations_are_past(tmp_path, name, before):
    text = sample(name)
    path = written(tmp_path, text[: text.index(before)] + "<<& damaged\n" * 100_000)
    done = []
    assert summary(path, progress=lambda read, size: done.append(read / size)) == summary(
        SAMPLES / name
    )
    assert 0 < max(done) < 0.2


def test_repeated_summaries_take_no_more_memory(tmp_path):
    head, run, _ = sample("pepxml.pep.xml").split("<msms_run_summary")

    def peak(runs):
        text = head + f"<msms_run_summary{run}" * runs + "</msms_pipeline_analysis>"
        path = written(tmp_path, text)
        scan(path)
        tracemalloc.start()
        try:
            assert len(scan(path)) == 4
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(900) < peak(300) * 1.5


def test_endless_distinct_masses_are_refused(tmp_path):
    rows = "".join(f"PEP+{number}.5K\t1\n" for number in range(20_001))
    with pytest.raises(ModchemError, match="more than 20,000 different modifications"):
        scan(written(tmp_path, "Peptide\tMSGFScore\n" + rows))


@pytest.mark.parametrize("name", NAMES)
def test_garbled_files_raise_only_our_own_errors(tmp_path, name):
    chance, text = random.Random(name), sample(name)
    noise = [*'\t\n ,;:=@[]()<>"#-+.0X*²ß', "", "1e999", "9" * 5000, "nan", "\0"]
    for _ in range(40):
        start = chance.randrange(len(text))
        tail = chance.choice(["", text[start:], text[start + 1 :], text[start + 9 :]])
        with contextlib.suppress(ModchemError):
            ptms = scan(written(tmp_path, text[:start] + chance.choice(noise) + tail))
            assert all(ptm.assignment.reason for ptm in ptms)


def test_a_control_character_before_a_peak_count(tmp_path):
    """Found by atheris: a pattern's whitespace takes in more than `int` does."""
    text = "Name: AMK/2\nComment: Mods=1/1,M,Oxidation\nNum peaks:\x1d1\n100 1\n"
    assert [ptm.label for ptm in scan(written(tmp_path, text))] == ["Oxidation"]
