"""How other producers and releases spell the same formats."""

import pytest

from modchem import ModchemError, export, scan
from tests.formats.helpers import summary, written

SETTINGS = "".join(f"setting_{number} = 1\n" for number in range(30))
CRUX = "scan\txcorr score\tsequence\tmodified sequence"
MZTAB = "MTD\tmzTab-version\t1.0.0\n"
NO_ROWS = "PSH\tsequence\tmodifications\n"
MQPAR = (
    "<MaxQuantParams><fixedModifications/><groupParam><variableModifications/>{}</groupParam>"
    "</MaxQuantParams>"
)


def sdrf(cell):
    return f"source name\tcomment[modification parameters]\nS1\t{cell}\n"


def library(name, comment=""):
    return f"Name: {name}\nComment: Parent=500 {comment}\nNum peaks: 1\n100\t1\n"


def pepxml(body):
    return (
        f"<msms_pipeline_analysis><search_summary>{body}</search_summary></msms_pipeline_analysis>"
    )


def mzid(residues, params):
    return (
        '<ModificationParams><SearchModification fixedMod="false" massDelta="42.0106" '
        f'residues="{residues}">{params}</SearchModification></ModificationParams>'
    )


def dat(parameters, masses):
    part = '--b\nContent-Type: application/x-Mascot; name="{}"\n\n{}\n'
    return part.format("parameters", parameters) + part.format("masses", masses) + "--b\n"


def tandem(**notes):
    listed = "".join(f'<note type="input" label="{k}">{v}</note>' for k, v in notes.items())
    off = '<note type="input" label="protein, quick {}">no</note>'
    return f"<bioml>{listed}{off.format('acetyl')}{off.format('pyrolidone')}</bioml>"


READ = {
    "residues in words": (sdrf("NT=Methyl;TA=Lys and Arg"), ["Methyl @K,R"]),
    "a residue beside a terminus": (
        sdrf("NT=TMTpro;TA=K,N-term;PP=Any N-term"),
        ["TMTpro @K,N-term"],
    ),
    "several in one cell": (
        sdrf("NT=Methyl;TA=K;TA=R|NT=Oxidation;TA=M;NT=Sulfo;TA=Y"),
        ["Methyl @K,R", "Oxidation @M", "Sulfo @Y"],
    ),
    "n is not asparagine in pepXML": (
        pepxml('<aminoacid_modification aminoacid="n" massdiff="42.0106" variable="Y"/>'),
        ["variable 42.011 @N-term"],
    ),
    "nor in mzIdentML, whose term may be any vocabulary's": (
        mzid("n", '<cvParam accession="1" name="Acetyl"/>'),
        ["variable Acetyl 42.011 @N-term"],
    ),
    "nor in FragPipe": (
        "msfragger.table.fix-mods=229.163,n,true,-1; 150.954,U ,true,-1\nmsfragger.table.var-mods=",
        ["fixed 229.163 @N-term"],
    ),
    "MSFragger's parameters in pepXML": (
        pepxml(
            '<aminoacid_modification aminoacid="Q" massdiff="-17.0265" variable="Y"/>'
            '<parameter name="variable_mod_01" value="-17.0265 nQ 1"/>'
            '<parameter name="variable_mod_02" value="unset"/>'
        ),
        ["variable -17.026 @N-term:Q"],
    ),
    "Mascot's old titles": (
        dat("", "delta1=27.995,N-Formyl (Protein)\ndelta2=-17.027,Pyro-cmC (N-term camC)"),
        [
            "variable N-Formyl (Protein) 27.995 @Protein N-term",
            "variable Pyro-cmC (N-term camC) -17.027 @N-term:C",
        ],
    ),
    "MaxQuant 1.3's labels, and left-over ones": (
        MQPAR.format(
            "<lcmsRunType>0</lcmsRunType><multiplicity>2</multiplicity>"
            "<isobaricLabels><string>iTRAQ4plex-Lys114</string></isobaricLabels>"
            "<labels><string/><string>Lys4</string><string>Lys8</string></labels>"
        ),
        ["label Lys4 @K"],
    ),
    "no local MaxQuant definitions": ("<modifications/>", []),
    "remarks after a mass, and an unused terminus": (
        "add_C_cysteine = 57.021 added to C\nvariable_mod01 = 15.995 M 0 3 -1 -1 ; oxidised\n",
        ["fixed 57.021 @C", "variable 15.995 @M"],
    ),
    "Blazmass's pairs": (
        "diff_search_options = 15.995 M\nadd_static_mod = 57.021 C\n",
        ["fixed 57.021 @C", "variable 15.995 @M"],
    ),
    "a long file with only the fixed masses in use": (
        f"{SETTINGS}add_C_cysteine = 57.021\n",
        ["fixed 57.021 @C"],
    ),
    "MS-GF+ says None, and ends in a comment": ("StaticMod=None\nDynamicMod=None\n# end", []),
    "Tide's terms": ("mods-spec=C[Unimod:4]\n", ["fixed Unimod:4 @C"]),
    "Comet's masses are only in the modified sequence": (
        f"{CRUX}\n1\t2\tAMK\tR.AM[15.995]K.L\n",
        ["variable observed 15.995 @M"],
    ),
    "Comet's termini take any residue": (
        f"{CRUX}\tmodifications\n1\t2\tAMP\tR.AMPc[123.456].L\t3_V_123.456_c\n",
        ["variable observed 123.456 @C-term"],
    ),
    "a symbol for a mass": ("Peptide\tMSGFScore\nK.AM*K.L\t1\n", ["observed * @M"]),
    "Comet's ninth symbol": ("Peptide\tMSGFScore\nK.AM+K.L\t1\n", ["observed + @M"]),
    "a bracket for the terminus": (
        library("EVK/2", "Mods=1(0,[,Acetyl)"),
        ["observed Acetyl @N-term"],
    ),
    "other separators": (
        library("ACMK/2", "Mods=3/1,C,CAM//2,M,Oxidation; 3,K,GG"),
        ["observed CAM @C", "observed Oxidation @M", "observed GG @K"],
    ),
    "names in a linked peptide's name": (
        library("AKR(2)GM[Oxidation on M]KR(3)/3"),
        ["observed Oxidation on M @M"],
    ),
    "a list after the charge": (library("ACK/2_1(1,C,CAM)"), ["observed CAM @C"]),
    "mzTab repeats a site, and words its placeholder": (
        f"{MZTAB}MTD\tfixed_mod[1]\t[,,No fixed modifications searched,]\n"
        "MTD\tvariable_mod[1]\t[MS, MS:1001460, unknown modification, 79.966]\n"
        f"MTD\tvariable_mod[1]-site\tS\nMTD\tvariable_mod[1]-site\tT\n{NO_ROWS}",
        ["variable unknown modification 79.966 @S,T"],
    ),
    "mzTab's drafts": (
        f"{MZTAB}MTD\tmod[1]\t[UNIMOD, UNIMOD:35, Oxidation, ]\n{NO_ROWS}",
        ["Oxidation @"],
    ),
    "mzTab ends after its declarations": (
        f"{MZTAB}MTD\tvariable_mod[1]\t[UNIMOD, UNIMOD:35, Oxidation, ]\nMTD\tcustom[1]\t[,,a,]\n",
        ["variable Oxidation @"],
    ),
    "mzTab's rows wrap their terms": (
        f"{MZTAB}{NO_ROWS}PSM\tASK\t2-[UNIMOD, UNIMOD:21, Phospho, ]\n",
        ["observed UNIMOD:21 @S"],
    ),
    "X!Tandem refines a terminal residue": (
        tandem(**{"refine, potential N-terminus modifications": "-17.027@Q"}),
        ["variable -17.027 @Protein N-term:Q"],
    ),
}


@pytest.mark.parametrize("case", READ)
def test_what_is_read(tmp_path, case):
    text, expected = READ[case]
    assert summary(written(tmp_path, text)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (sdrf("NT=Methyl;TA=Basic"), "cannot read this site"),
        ("MTD\tmzTab-version\t2.0.0-M\nSMH\tSML_ID\nSML\t1\n", "mzTab-M"),
        (library("ATP"), "is not a peptide"),
        ("Name: ACK/2\nComment: Mods=1/1,C,Carbamidom", "cut off"),
        ("NumMods=2\nModificationFile=Mods.txt\n", "are in 'Mods.txt'; scan that file"),
        (f"{SETTINGS}variable_mod_01 = 15.9949 M 3\n", "cut off"),
        (f"# comet_version\n{SETTINGS[:140]}variable_mod01 = 15.9949 M 0 3\n", "cut off"),
        ("mod=15.99:M:2\n" + "# What it is.\n# Default.\nseed=1\n" * 9 + "# What\n" * 3, "cut off"),
    ],
)
def test_what_is_refused(tmp_path, text, message):
    with pytest.raises(ModchemError, match=message):
        scan(written(tmp_path, text))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (tandem(**{"list path, default parameters": "usual.xml"}), "usual.xml"),
        (tandem(**{"protein, cleavage N-terminal mass change": "+145.11"}), "+145.11"),
        (dat("MODS=\nQUANTITATION=15N Metabolic", ""), "'15N Metabolic'"),
        ("add_C_cysteine = 0\nset_K_lysine = 136.109\nset_R_arginine = 0.0\n", "set_K_lysine"),
        ("variable_mod_01 = 0.0 M\nmass_offsets = 0/79.966\n", "mass_offsets = 0/79.966"),
        ("NumMods=2\nC5H7N1O2,J,custom,P,Hydroxyproline\n", "Hydroxyproline"),
    ],
)
def test_what_is_no_entry_is_noted_by_both_commands(cli, tmp_path, text, words):
    path = written(tmp_path, text)
    (note,) = cli("scan", path).stderr.splitlines()
    assert "note: not listed: " in note
    assert words in note
    assert any(words in note for note in export("sage", source=path).notes)


def test_a_folder_s_other_files_are_skipped(cli, tmp_path):
    written(tmp_path, "add_C_cysteine = 57.021464\n", "comet.params")
    written(tmp_path, b"PK\x03\x04", "samples.xlsx")
    written(tmp_path, "<bioml><taxon/></bioml>", "taxonomy.xml")
    written(tmp_path, "Fill in the `comment[label]` column.\n", "README.md")
    result = cli("scan", tmp_path)
    assert (result.exit_code, result.stderr.count("note: skipped")) == (0, 3)


def test_a_cross_linker_is_not_exported_as_a_modification(tmp_path):
    path = written(tmp_path, mzid("K", '<cvParam accession="MS:1002509"/>'))
    with pytest.raises(ModchemError, match="one end of a cross-link"):
        export("comet", source=path)
