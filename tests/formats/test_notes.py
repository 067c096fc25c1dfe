"""Nothing that bears on modifications is passed over, whether or not modchem has heard of it."""

import pytest

from modchem import ModchemError, export, scan
from tests.formats.helpers import SAMPLES, sample, written
from tests.formats.test_dialects import MQPAR, MZTAB, dat, mzid, pepxml, sdrf, tandem

COMET = "add_C_cysteine = 57.021464\n"
WORKFLOW = "msfragger.table.fix-mods=\nmsfragger.table.var-mods=\n"
ROWS = f"{MZTAB}PSH\tsequence\tmodifications\n"


def sdrf_with(heading, value):
    return (
        f"source name\tcomment[modification parameters]\tcomment[{heading}]\n"
        f"S1\tNT=Oxidation;TA=M;MT=Variable\t{value}\n"
    )


def protocol(body):
    declared = mzid("K", "")
    return (
        f"<AnalysisProtocolCollection><SpectrumIdentificationProtocol>{declared}{body}"
        "</SpectrumIdentificationProtocol></AnalysisProtocolCollection>"
    )


def node(name, value):
    parameter = f'<ProcessingNodeParameter Name="{name}" DisplayValue="{value}"/>'
    return sample("discoverer.pdAnalysis").replace(
        "</Analysis>", f"<WorkflowNode>{parameter}</WorkflowNode></Analysis>"
    )


#: Each takes a setting's name and value, and gives a file that has it.
WITH_SETTING = {
    "comet": lambda name, value: f"{COMET}{name} = {value}\n",
    "sequest": lambda name, value: f"[SEQUEST]\n{COMET}{name} = {value}\n",
    "msfragger": lambda name, value: f"variable_mod_01 = 15.9949 M\n{name} = {value}\n",
    "fragpipe": lambda name, value: f"{WORKFLOW}msfragger.{name}={value}\n",
    "a tool of fragpipe": lambda name, value: (
        f"{WORKFLOW}tool.run-tool=true\ntool.{name}={value}\n"
    ),
    "crux": lambda name, value: f"mods-spec=C+57.02146\n{name}={value}\n",
    "msgf": lambda name, value: f"NumMods=2\n{name}={value}\n",
    "sage": lambda name, value: f'{{"database": {{"static_mods": {{}}, "{name}": {value}}}}}',
    "mascot": lambda name, value: dat(f"MODS=\n{name}={value}", ""),
    "xtandem": lambda name, value: tandem(**{f"protein, {name}": value}),
    "maxquant": lambda name, value: MQPAR.format(f"<{name}>{value}</{name}>"),
    "omssa": lambda name, value: (
        f"<MSSearchSettings><MSSearchSettings_fixed/><{name}>{value}</{name}></MSSearchSettings>"
    ),
    "pepxml": lambda name, value: pepxml(
        '<aminoacid_modification aminoacid="M" massdiff="15.9949" variable="Y"/>'
        f'<parameter name="{name}" value="{value}"/>'
    ),
    "mzid": lambda name, value: protocol(
        f'<AdditionalSearchParams><userParam name="{name}" value="{value}"/>'
        "</AdditionalSearchParams>"
    ),
    "mztab": lambda name, value: (
        f"MTD\tsoftware[1]-setting[1]\t{name} = {value}\n{export('mztab', fixed=['TMT6'])}"
    ),
    "sdrf": sdrf_with,
    "diann": lambda name, value: f"--unimod4 --{name} {value}\n",
    "spectronaut": lambda name, value: f"{sample('spectronaut.txt')}   └─ {name}:\t{value}\n",
    "metamorpheus": lambda name, value: f"{sample('metamorpheus.toml')}{name} = {value}\n",
    "pdanalysis": node,
}


@pytest.mark.parametrize("reader", WITH_SETTING)
def test_a_setting_from_next_years_release_is_reported(tmp_path, reader):
    def notes(name, value):
        return scan(written(tmp_path, WITH_SETTING[reader](name, value))).notes

    (note,) = notes("guess_mods", 7)
    assert "guess_mods = 7" in note
    assert notes("guess_mods", 0) == ()
    assert notes("guess_mode", 7) == ()


NOTED = [
    (f"{COMET}peff_format = 2\n", "peff_format = 2"),
    (f"{COMET}mass_offsets = 0.0 42.0106\n", "mass_offsets = 0.0 42.0106"),
    (f"{COMET}protein_modslist_file = list.txt\n", "protein_modslist_file = list.txt"),
    (f"{COMET}require_variable_mod = 1\n", "require_variable_mod = 1"),
    (f"{COMET}add_Nterm_other = 42.0106\n", "add_Nterm_other"),
    (f"{COMET}variable_mod01 15.9949 M\n", "line 2, which is not key = value"),
    (f"{COMET}add_C_cysteine = 0.0\n", "add_C_cysteine is given twice; 0.0 is read"),
    (f"{COMET}peptide_mass_tolerance = 250\npeptide_mass_units = 0\n", "open search"),
    (
        f"{WORKFLOW}msfragger.precursor_mass_upper=500\nmsfragger.precursor_mass_units=0\n",
        "open search",
    ),
    (f"{WORKFLOW}msfragger.run-msfragger=false\n", "does not run MSFragger"),
    ("mods-spec=C+57.02\nmods-spec=C+45.99\n", "mods-spec is given twice"),
    ("NumMods=2\nPrecursorMassTolerance=300Da\n", "open search"),
    ('{"database": {"static_mods": {"C": 57.02, "C": 45.99}}}', "C is given twice; 45.99 is read"),
    ('{"database": {"static_mods": {}}, "precursor_tol": {"da": [-500, 100]}}', "open search"),
    ('{"database": {"static_mods": {"K": {"mass": 42.01, "losses": [17]}}}}', "losses"),
    (MQPAR.format("<dependentPeptides>True</dependentPeptides>"), "dependentPeptides = True"),
    (MQPAR.format("<crosslinkSearch>true</crosslinkSearch>"), "crosslinkSearch = true"),
    (
        MQPAR.format("").replace("<MaxQuantParams", '<MaxQuantParams dependentPeptides="true"'),
        "dependentPeptides = true",
    ),
    (protocol('<Enzymes><Enzyme nTermGain="H" cTermGain="NH2"/></Enzymes>'), "cTermGain of 'NH2'"),
    (MQPAR.format("<crossLinker>DSSO</crossLinker>"), "crossLinker = DSSO"),
    (tandem(**{"refine": "yes", "refine, point mutations": "yes"}), "point mutations"),
    (sdrf_with("cross-linker", "NT=DSSO;AC=XLMOD:02010"), "cross-linker = NT=DSSO"),
    (sdrf_with("label", "SILAC heavy"), "label = SILAC heavy"),
    (sdrf_with("precursor mass tolerance", "500 Da"), "open search"),
    (sdrf("NT=Acetyl;AC=UNIMOD:1;TA=K;MT=Variable;CF=C2H4O2"), "CF = C2H4O2"),
    (mzid("K", '<cvParam accession="MS:1001524" name="fragment neutral loss"/>'), "neutral loss"),
    (protocol('<MassTable><Residue code="G" mass="58.0185"/></MassTable>'), "MassTable gives G"),
    (
        protocol('<ParentTolerance><cvParam value="200" unitName="dalton"/></ParentTolerance>'),
        "open search",
    ),
    (
        '<ModificationParams><SearchModification massDelta="0"/></ModificationParams>',
        "neither a name",
    ),
    (f"{ROWS}PSM\tAMK\t2-???\n", "the entry '2-???', which cannot be read"),
    (f"{ROWS}PSM\tAM{{ox}}K\tnull\n", "what the peptide 'AM{ox}K' carries"),
    (f"{ROWS}PSM\tAMK\t2-SUBST:R\n", "substitutions"),
    (
        pepxml(
            '<aminoacid_modification aminoacid="M" massdiff="15.9949" variable="Y"/>'
            '<parameter name="add_Nterm_peptide" value="229.1629"/>'
        ),
        "add_Nterm_peptide = 229.1629, which the file's list of modifications lacks",
    ),
    (
        f"MTD\tassay[1]-quantification_mod[1]\t[UNIMOD, UNIMOD:188, Label:13C(6), ]\n{ROWS}",
        "the quantitation label '[UNIMOD, UNIMOD:188",
    ),
    ("mods-spec=C+57.02\ncross_link=nK nK 138.07\n", "with Kojak uses: cross_link"),
    (f"{WORKFLOW}diann.run-dia-nn=true\ndiann.heavy=K8.014199\n", "heavy = K8.014199"),
    (f"{WORKFLOW}diann.cmd-opts=--fixed-mod Ours,12.5,K\n", "--fixed-mod Ours"),
    (
        MQPAR.format(
            "<lcmsRunType>MaxDIA</lcmsRunType><diaMaxModifications>1</diaMaxModifications>"
        ),
        "diaMaxModifications = 1",
    ),
    (pepxml('<cross_linker identifier="BS3"/>'), "the cross-linker 'BS3'"),
    (node("QuantificationMethod", "SILAC 2plex"), "QuantificationMethod = SILAC 2plex"),
]


@pytest.mark.parametrize(("text", "words"), NOTED, ids=[words for _, words in NOTED])
def test_scan_and_export_both_tell(tmp_path, text, words):
    path = written(tmp_path, text)
    assert words in "\n".join(scan(path).notes)
    assert words in "\n".join(export("mztab", source=path).notes)


@pytest.mark.parametrize(
    "text",
    [
        f"{COMET}peptide_mass_tolerance = 20\npeptide_mass_units = 2\npeff_format = 0\n",
        f"{COMET}add_C_cysteine = 57.021464\nnum_threads = 1\nnum_threads = 2\n",
        f"{WORKFLOW}tool.run-tool=false\ntool.guess_mods=true\n",
        f"{WORKFLOW}tool.part.run-part=false\ntool.part.guess_mods=true\n",
        f"{WORKFLOW}tmtintegrator.run-tmtintegrator=true\ntmtintegrator.allow_overlabel=true\n",
        WITH_SETTING["mztab"]("train_label_smoothing", "0.01"),
        WITH_SETTING["comet"]("min_score_of_modified_peptides", "40"),
        WITH_SETTING["maxquant"]("diaMaxModifications", "1"),
        WITH_SETTING["pepxml"]("variable_mod01", "15.99 M 0 3"),
        protocol('<Enzymes><Enzyme nTermGain="H" cTermGain="OH"/></Enzymes>'),
        sdrf_with("label", "label free sample"),
        sdrf("NT=Acetyl;AC=UNIMOD:1;TA=K;MT=Variable;CF=H(2)C(2)O"),
    ],
)
def test_an_ordinary_search_has_no_notes(tmp_path, text):
    assert scan(written(tmp_path, text)).notes == ()


@pytest.mark.parametrize(
    ("text", "says_none"),
    [
        (f"{MZTAB}{export('mztab')}PSH\tsequence\tmodifications\nPSM\tAK\tnull\n", True),
        (sdrf("not applicable"), True),
        (f"{ROWS}PSM\tAK\tnull\n", False),
        (sdrf("not available"), False),
        ("Peptide\tMSGFScore\nK.AK.L\t1\n", False),
        (pepxml(""), False),
        ("--lib library.tsv --gen-spec-lib\n", False),
        ("add_C_cysteine = 0.0\npeff_format = 2\n", False),
    ],
)
def test_no_modifications_is_said_only_where_the_file_says_so(cli, tmp_path, text, says_none):
    result = cli("scan", written(tmp_path, text))
    assert (result.stdout == "No modifications.\n", result.stderr == "") == (says_none, says_none)


def test_a_file_full_of_unknown_settings_gets_a_short_list(tmp_path):
    text = COMET + "".join(f"guess_mods_{number} = 1\n" for number in range(100))
    notes = scan(written(tmp_path, text)).notes
    assert (len(notes), notes[-1]) == (13, "not listed: 88 more settings about modifications")


def test_a_discoverer_modification_without_a_mass_is_an_error(tmp_path):
    text = sample("discoverer.pdAnalysis").replace("Oxidation / +15.995 Da (M)", "Oxidation")
    with pytest.raises(ModchemError, match=r"input:7: expected a modification such as"):
        scan(written(tmp_path, text))


def test_a_discoverer_definition_stands_in_for_a_display_text_without_a_mass(tmp_path):
    text = sample("discoverer.pdAnalysis").replace("Met-loss / -131.040 Da (M)", "Met-loss")
    assert scan(written(tmp_path, text)) == scan(SAMPLES / "discoverer.pdAnalysis")
