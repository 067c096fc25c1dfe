"""A search means the same after scan and export. Masses are Unimod's."""

import json
import re

import pytest

from modchem import ModchemError, export, load, scan
from modchem.formats.registry import TARGETS
from tests.formats.helpers import SAMPLES, sample, summary, written
from tests.formats.test_dialects import MZTAB, mzid, pepxml, sdrf
from tests.formats.test_export import lines

TMT_MQPAR = (
    "<MaxQuantParams><fixedModifications/><variableModifications><string>{}</string>"
    "</variableModifications><lcmsRunType>Reporter ion MS2</lcmsRunType><isobaricLabels>"
    "<internalLabel>TMT10plex-Lys126C</internalLabel>"
    "<terminalLabel>TMT10plex-Nter126C</terminalLabel></isobaricLabels></MaxQuantParams>"
)


def sage(source):
    return json.loads(export("sage", source=source).text)["database"]


def test_maxquants_terminal_acetyl_takes_the_place_of_the_isobaric_tag(tmp_path):
    source = written(tmp_path, TMT_MQPAR.format("Acetyl (Protein N-term)"))
    assert sage(source)["static_mods"] == {"K": 229.162932, "^": 229.162932}
    assert sage(source)["variable_mods"] == {"[": [42.010565]}
    assert lines("comet", source=source)[0].startswith("variable_mod01 = -187.152367 n 0 1 0 0")
    assert not scan(source)[0].adds_to_fixed


def test_maxquant_adds_to_the_tag_on_a_side_chain(tmp_path):
    source = written(tmp_path, TMT_MQPAR.format("GlyGly (K)"))
    assert sage(source)["variable_mods"] == {"K": [pytest.approx(229.162932 + 114.042927)]}


def protocol(program):
    mod = '<SearchModification fixedMod="{}" massDelta="{}" residues="C"/>'
    return (
        '<MzIdentML><AnalysisSoftwareList><AnalysisSoftware id="a" name="Percolator"/>'
        f'<AnalysisSoftware id="b"><SoftwareName><cvParam name="{program}"/></SoftwareName>'
        "</AnalysisSoftware></AnalysisSoftwareList><AnalysisProtocolCollection>"
        '<SpectrumIdentificationProtocol analysisSoftware_ref="b"><AdditionalSearchParams>'
        '<userParam name="MaxNumModifications" value="2"/></AdditionalSearchParams>'
        f"<ModificationParams>{mod.format('true', 57.021464)}{mod.format('false', 343.031785)}"
        "</ModificationParams></SpectrumIdentificationProtocol></AnalysisProtocolCollection>"
        "</MzIdentML>"
    )


@pytest.mark.parametrize(
    ("program", "mass"),
    [("MS-GF+", "343.031785"), ("Comet", "343.031785"), ("Mascot", "286.010321")],
)
def test_an_mzidentml_follows_its_softwares_rule(tmp_path, program, mass):
    limit, _, variable = lines("msgf", source=written(tmp_path, protocol(program)))
    assert (limit, variable.split(",")[0]) == ("NumMods=2", mass)


def test_an_mztab_follows_its_softwares_rule(tmp_path):
    declared = export("mztab", fixed=["Carbamidomethyl@C"], variable=["343.031785@C"]).text
    source = written(tmp_path, f"MTD\tsoftware[1]\t[MS, MS:1002048, MS-GF+, 1]\n{declared}")
    assert lines("msgf", source=source)[-1].startswith("343.03178")


@pytest.mark.parametrize(
    "identity", ["AC=Unimod:214", "NT=iTRAQ4plex", "NT=Our tag;CF=H(12)C(4) 13C(3)N 15N(1)O"]
)
def test_an_sdrfs_rounded_mass_only_describes(tmp_path, identity):
    source = written(tmp_path, sdrf(f"{identity};MT=fixed;TA=K;MM=144"))
    assert sage(source)["static_mods"] == {"K": pytest.approx(144.102063, abs=2e-6)}
    assert "the rounded mass 144 is written as 144.10206" in export("sage", source=source).notes[0]


def test_a_rounded_mass_of_nothing_known_is_noted(tmp_path):
    source = written(tmp_path, sdrf("NT=Ours;MT=fixed;TA=K;MM=987"))
    assert "looks rounded" in export("sage", source=source).notes[0]


def test_a_negated_position_is_a_restriction_not_the_terminus(tmp_path):
    source = written(tmp_path, sdrf("NT=GG;PP=Not peptide C-term;TA=K;MT=Variable"))
    assert summary(source) == ["variable GG @K"]
    assert scan(source).notes == ("GG on K: it does not apply to a peptide's last residue",)
    with pytest.raises(ModchemError, match="last residue, which cannot be carried over"):
        export("sage", source=source)


def test_a_word_is_not_a_run_of_residues(tmp_path):
    assert summary(written(tmp_path, sdrf("NT=Oxidation;TA=MET"))) == ["Oxidation @M"]
    with pytest.raises(ModchemError, match="cannot read this site"):
        scan(written(tmp_path, sdrf("NT=Biotin;TA=K,TERM")))


def test_a_long_sdrf_key_does_not_stick_to_the_value_before_it(tmp_path):
    source = written(tmp_path, sdrf("NT=Methyl;TA=K;MM=14.0157; PMID=123"))
    assert summary(source) == ["Methyl 14.016 @K"]
    assert scan(source).notes == ("not listed: the setting PMID = 123 of 'Methyl'",)


def workflow(limit):
    return (
        "msfragger.table.fix-mods=\nmsfragger.max_variable_mods_per_peptide=3\n"
        f"msfragger.table.var-mods=0.984016,NQ,true,{limit}; 0.984016,R,true,{limit}\n"
    )


def test_entries_stay_apart_where_a_limit_binds(tmp_path):
    bound = lines("msfragger", source=written(tmp_path, workflow(2)))
    assert bound[:2] == ["variable_mod_01 = 0.984016 NQ 2", "variable_mod_02 = 0.984016 R 2"]
    free = lines("msfragger", source=written(tmp_path, workflow(3)))
    assert free[0] == "variable_mod_01 = 0.984016 NQR 3"


def test_a_limit_that_pepxml_splits_by_residue_is_shared_again(tmp_path):
    residue = '<aminoacid_modification aminoacid="{}" massdiff="0.984016" variable="Y"/>'
    setting = '<parameter name="variable_mod01" value="0.984016 NQ 0 2 -1 0 0"/>'
    source = written(tmp_path, pepxml(residue.format("N") + residue.format("Q") + setting))
    assert lines("msfragger", source=source)[0] == "variable_mod_01 = 0.984016 NQ 2"


def test_a_terminus_beside_the_term_in_mzidentml(tmp_path):
    terms = '<cvParam accession="UNIMOD:1" name="Acetyl"/><cvParam accession="MS:1002057"/>'
    assert summary(written(tmp_path, mzid(".", terms))) == [
        "variable Acetyl 42.011 @Protein N-term"
    ]


@pytest.mark.parametrize(
    "table",
    [
        "PSH\tsequence\tmodifications\nPSM\t[Acetyl]-AM[Oxidation]K\tnull\n",
        "PSH\tsequence\tmodifications\topt_ms_run[1]_proforma\n"
        "PSM\tAMK\tnull\t[Acetyl]-AM[Oxidation]K\n",
        "PSH\tsequence\tmodifications\n"
        "PSM\tAMK\t0-Acetyl (N-term):UNIMOD:1; 2-Oxidation (M):UNIMOD:35\n",
        "PSH\tsequence\tmodifications\nPSM\tAMK\t0-[+42.010565], 2-15.9949\n",
    ],
)
def test_an_mztab_that_declares_none_has_those_of_its_rows(tmp_path, table):
    found = scan(written(tmp_path, MZTAB + export("mztab").text + table))
    assert [(p.assignment.name, str(*p.sites), p.origin) for p in found] == [
        ("Acetyl", "N-term", "observed"),
        ("Oxidation", "M", "observed"),
    ]


@pytest.mark.parametrize(
    ("to", "switch"),
    [
        ("comet", "clip_nterm_methionine = 1"),
        ("msfragger", "clip_nTerm_M = 1"),
        ("diann", "--met-excision"),
    ],
)
def test_met_loss_is_clipping_where_the_engine_has_a_switch(to, switch):
    found = lines(to, variable=["Met-loss (Protein N-term)", "Met-loss+Acetyl@Protein N-term:M"])
    assert switch in found
    assert ("42.010565" in found[0], "-131" in str(found), "-89" in str(found)) == (
        True,
        False,
        False,
    )
    assert switch not in lines(to, variable=["Oxidation@M"])


def test_met_loss_as_a_mass_needs_its_methionine():
    assert '"[M": [-131.040485]' in export("sage", variable=["Met-loss (Protein N-term)"]).text


def test_clipping_is_carried_over_or_noted(tmp_path):
    source = written(tmp_path, "variable_mod_01 = 42.010565 [^ 1\nclip_nTerm_M = 1\n")
    assert "clip_nterm_methionine = 1" in lines("comet", source=source)
    assert any("after a first methionine" in note for note in export("sage", source=source).notes)


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        (sample("discoverer.pdAnalysis").replace('"2"', '"4"'), 4),
        ("MaxNumMods=5\nO1,M,opt,any,Oxidation\n", 5),
        (
            "source name\tcomment[modification parameters]\t"
            "comment[maximum allowed modifications]\n"
            "S1\tNT=Oxidation;TA=M;MT=Variable\t6\n",
            6,
        ),
        (sample("spectronaut.txt"), 4),
        (sample("diann.log.txt"), 2),
        ('{"database": {"variable_mods": {"M": [15.9949]}, "max_variable_mods": 0}}', 1),
    ],
)
def test_a_stated_limit_is_read(tmp_path, text, limit):
    exported = export("msgf", source=written(tmp_path, text))
    assert exported.text.startswith(f"NumMods={limit}\n")
    assert not any("states no limit" in note for note in exported.notes)


def test_discoverers_limit_for_each_modification():
    found = lines("comet", source=SAMPLES / "discoverer.pdAnalysis")
    assert found[0] == "variable_mod01 = 15.994915 M 0 2 -1 0 0 0.0"


def test_a_search_without_modifications_has_no_mzidentml_block(tmp_path):
    """The schema asks for at least one SearchModification in ModificationParams."""
    exported = export("mzid", source=written(tmp_path, "add_C_cysteine = 0.0\n"))
    assert "<ModificationParams" not in exported.text
    assert "the schema forbids one" in exported.notes[0]
    assert scan(written(tmp_path, exported.text)) == ()


def test_a_bare_mass_gets_each_sites_own_term():
    assert lines("mascot", variable=["-17.026549@N-term QC"])[1] == (
        "IT_MODS=Gln->pyro-Glu (N-term Q),Ammonia-loss (N-term C)"
    )


@pytest.mark.parametrize(
    ("formula", "in_mztab", "in_sdrf"),
    [
        ("C31 H7 F9", "CHEMMOD:+C31H7F9,", "CF=H(7)C(31)F(9);"),
        ("C-3 H-1 S-2", "CHEMMOD:-C3HS2,", "CF=H(-1)C(-3)S(-2);"),
        ("C31 H-1", "CHEMMOD:+370.992175,", "CF=H(-1)C(31);"),
    ],
)
def test_a_known_formula_is_kept(tmp_path, formula, in_mztab, in_sdrf):
    mod = f'<mod id="ours" name="Ours" type="any" formula="{formula}"><site aa="K"/></mod>'
    custom = f'<configurations><config id="default"><modifications>{mod}</modifications></config>'
    chemistry = load(written(tmp_path, custom + "</configurations>", "smconfig.custom.xml"))
    mztab, table = (export(to, fixed=["ours"], chemistry=chemistry) for to in ("mztab", "sdrf"))
    assert (in_mztab in mztab.text, in_sdrf in table.text) == (True, True)
    assert ("no spelling for its formula" in str(mztab.notes)) == ("+370" in in_mztab)
    assert scan(written(tmp_path, table.text))[0].assignment.formula == chemistry.formula(formula)
    assert scan(written(tmp_path, mztab.text))[0].mass == pytest.approx(
        chemistry.formula(formula).mono_mass, abs=1e-5
    )


def test_only_maxquants_acetyl_lysine_is_kept_off_the_last_residue(tmp_path):
    notes = {
        title: scan(written(tmp_path, TMT_MQPAR.format(title))).notes
        for title in ("Acetyl (K)", "GlyGly (K)")
    }
    assert ("last residue" in notes["Acetyl (K)"][0], notes["GlyGly (K)"]) == (True, ())


def test_an_isobaric_tag_for_maxquant_says_where_it_belongs():
    assert any("isobaricLabels" in note for note in export("maxquant", fixed=["TMT10"]).notes)
    assert export("maxquant", fixed=["Carbamidomethyl@C"]).notes == ()


@pytest.mark.parametrize("to", sorted(set(TARGETS) - {"xtandem"}))
def test_trimethyl_and_acetyl_stay_two_modifications(tmp_path, to):
    text = export(to, variable=["Acetyl@K", "Trimethyl@K"]).text
    masses = sorted(ptm.mass or ptm.assignment.mono_mass for ptm in scan(written(tmp_path, text)))
    assert masses == pytest.approx([42.010565, 42.04695], abs=1e-5)


def test_xtandem_refuses_trimethyl_beside_acetyl_rather_than_merge_them():
    with pytest.raises(ModchemError, match="one variable mass on a site"):
        export("xtandem", variable=["Acetyl@K", "Trimethyl@K"])


def sites_read_back(folder, to, name):
    found = scan(written(folder, export(to, variable=[name]).text))
    return {(str(s), round(p.mass or p.assignment.mono_mass, 4)) for p in found for s in p.sites}


@pytest.mark.parametrize("to", TARGETS)
def test_a_star_and_n_is_the_protein_terminus_alone(tmp_path, to):
    assert sites_read_back(tmp_path, to, "Acetyl@*n") == {("Protein N-term", 42.0106)}


@pytest.mark.parametrize("to", TARGETS)
def test_residues_after_a_terminus_are_each_terminal(tmp_path, to):
    name = "-17.026549@N-term QC"
    refusals = {
        "diann": "no terminus that needs a residue",
        "xtandem": "no terminus that needs a residue",
    }
    if to in refusals:
        with pytest.raises(ModchemError, match=refusals[to]):
            export(to, variable=[name])
    else:
        assert sites_read_back(tmp_path, to, name) == {
            ("N-term:Q", -17.0265),
            ("N-term:C", -17.0265),
        }


@pytest.mark.parametrize("to", ["mzid", "mztab", "sdrf"])
@pytest.mark.parametrize(
    ("terms", "accessions"),
    [
        (None, {"UNIMOD:21"}),
        ("unimod", {"UNIMOD:21"}),
        ("psimod", {"MOD:00696"}),
        ("psimod-site", {"MOD:00046", "MOD:00047"}),
    ],
)
def test_the_choice_of_terms(tmp_path, to, terms, accessions):
    text = export(to, variable=["Phospho@ST"], terms=terms).text
    assert {ptm.accession for ptm in scan(written(tmp_path, text))} == accessions


def test_a_term_that_the_vocabulary_lacks_is_noted(cli):
    result = cli("export", "--to", "sdrf", "--fixed", "TMTpro@K", "--terms", "psimod")
    assert ("AC=UNIMOD:2016" in result.stdout, "PSI-MOD has no term" in result.stderr) == (
        True,
        True,
    )
    assert "changes nothing" in export("comet", fixed=["TMT6"], terms="psimod").notes[0]
    with pytest.raises(ModchemError, match="terms must be one of"):
        export("mzid", fixed=["TMT6"], terms="resid")


def test_results_print_on_one_line():
    assert repr(scan(SAMPLES / "msgf.conf")) == "<Scanned: 1 modification (Gln->pyro-Glu), 1 note>"
    assert repr(export("mascot", fixed=["TMT6"])) == "<Exported: 2 lines of settings, 0 notes>"


@pytest.mark.parametrize(
    ("where", "title", "mass", "line"),
    [
        ('terminus="n"', "Gln->pyro-Glu (N-term Q)", -17.026549, "Q,opt,N-term"),
        ('terminus="n"', "Acetyl (Protein N-term)", 42.010565, "*,opt,Prot-N-term"),
        ('aminoacid="E"', "Glu->pyro-Glu (N-term E)", -18.010565, "E,opt,N-term"),
        ('aminoacid="K"', "Acetyl (N-term)", 42.010565, "K,opt,any"),
    ],
)
def test_a_title_narrows_the_site_that_a_converter_declares(tmp_path, where, title, mass, line):
    tag = "terminal" if "terminus" in where else "aminoacid"
    declared = f'<{tag}_modification {where} massdiff="{mass}" variable="Y" description="{title}"/>'
    (exported,) = export("msgf", source=written(tmp_path, pepxml(declared))).text.splitlines()[1:]
    assert exported.startswith(f"{mass},{line},")


@pytest.mark.parametrize(
    ("name", "only_on"),
    [
        ("Glu->pyro-Glu@E", ["N-term E"]),
        ("-17.026549@nQ", ["N-term Q", "N-term Q"]),
        ("Met-loss+Acetyl@M", ["Protein N-term M"]),
        ("Glu->pyro-Glu@N-term:E", []),
        ("Acetyl@K,N-term", []),
    ],
)
def test_a_terminal_term_on_a_wider_site_is_noted(name, only_on):
    notes = export("sdrf", variable=[name]).notes
    assert [note.rpartition("there only on ")[2] for note in notes] == only_on


def test_a_discoverer_parameters_name_tells_the_terminus_that_its_text_lacks(tmp_path):
    text = re.sub("&lt;Modification.*&gt;", "", sample("discoverer.pdAnalysis"))
    assert "variable Met-loss -131.040 @Protein N-term:M" in summary(written(tmp_path, text))


def test_discoverers_recalibration_is_no_search(tmp_path):
    node = (
        '<WorkflowNode FriendlyName="{}"><ProcessingNodeParameter Name="StaticModification1" '
        'DisplayValue="Carbamidomethyl / +57.021 Da (C)"/></WorkflowNode></Workflow></Analysis>'
    )
    text = sample("discoverer.pdAnalysis").replace("</Workflow></Analysis>", node)
    plain = export("sdrf", source=SAMPLES / "discoverer.pdAnalysis")
    assert export("sdrf", source=written(tmp_path, text.format("Spectrum Files RC"))) == plain
    two = export("sdrf", source=written(tmp_path, text.format("MS Amanda")))
    assert "(Sequest HT; MS Amanda)" in "\n".join(two.notes)


def test_crux_keeps_two_masses_of_one_setting_and_one_of_two_tools(tmp_path):
    file = tmp_path / "crux.params"
    file.write_text("mods-spec=C+57.02,1K+42.0,1K+42.047\nC=57.021464\n")
    masses = [ptm.mass for ptm in scan(file, format="crux")]
    assert masses == [57.021464, 42.0, 42.047]
