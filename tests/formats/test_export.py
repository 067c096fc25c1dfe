"""What each target is given. Masses are Unimod's; syntax is each engine's documentation's."""

import json
import re

import pytest
from lxml import etree

from modchem import ModchemError, export, load, scan
from modchem.formats.registry import TARGETS
from tests.formats.helpers import SAMPLES, summary, written

TMT_AND_ACETYL = {"fixed": ["TMT6plex@K"], "variable": ["Acetyl@K"]}


def lines(to, **options):
    return [line.partition("#")[0].strip() for line in export(to, **options).text.splitlines()]


@pytest.mark.parametrize(
    ("to", "protein", "peptide", "pyro"),
    [
        ("comet", "42.010565 n 0 1 0 0 ", "43.005814 n 0 3 -1 ", "-17.026549 Q 0 1 0 2 "),
        ("msfragger", "42.010565 [^ 1", "43.005814 n^ 1", "-17.026549 nQ 1"),
        ("sage", '"[": [42.010565]', '"^": [43.005814]', '"^Q": [-17.026549]'),
        ("msgf", "*,opt,Prot-N-term,Acetyl", "*,opt,N-term,Carbamyl", "Q,opt,N-term,Gln->pyro-Glu"),
        ("mascot", "Acetyl (Protein N-term)", "Carbamyl (N-term)", "Gln->pyro-Glu (N-term Q)"),
        ("maxquant", ">Acetyl (Protein N-term)<", ">anyNterm<", ">Gln-&gt;pyro-Glu<"),
        ("sdrf", "AC=UNIMOD:1;PP=Protein N-term", "5;PP=Any N-term", "28;TA=Q;PP=Any N-term"),
        ("mzid", "MS:1002057", "MS:1001189", 'residues="Q"'),
        ("mztab", "[1]-position\tProtein N-term", "[2]-site\tN-term", "[3]-site\tQ"),
    ],
)
def test_termini_keep_their_meaning(to, protein, peptide, pyro):
    text = export(to, variable=["Acetyl", "Carbamyl@N-term", "pyroGlu"]).text
    assert [part for part in (protein, peptide, pyro) if part not in text] == []


def test_a_variable_mass_adds_or_replaces_by_the_engines_rule():
    assert "variable_mod01 = -187.152367 K 0 3 -1 0 0 0.0" in lines("comet", **TMT_AND_ACETYL)
    assert '"K": [42.010565]' in export("sage", **TMT_AND_ACETYL).text
    assert "IT_MODS=Acetyl (K)" in lines("mascot", **TMT_AND_ACETYL)
    assert "adds a variable mass" in export("comet", **TMT_AND_ACETYL).notes[0]


def test_a_remainder_never_takes_the_name_of_the_whole():
    assert "-187.152367,K,opt,any,Acetyl_minus_TMT6plex" in lines("msgf", **TMT_AND_ACETYL)


def test_a_variable_modification_stacks_on_an_isotope_label():
    chosen = {"fixed": ["Label:13C(6)15N(2)@K"], "variable": ["Acetyl@K"]}
    assert "variable_mod01 = 42.010565 K 0 3 -1 0 0 0.0" in lines("comet", **chosen)
    assert '"K": [50.02476' in export("sage", **chosen).text
    assert "IT_MODS=Label:13C(6)15N(2)+Acetyl (K)" in lines("mascot", **chosen)
    assert 'metabolic="1"' in export("smconfig", **chosen).text


@pytest.mark.parametrize("name", ["Ammonia-loss@N-term:C", "pyroCarbamidomethyl-C"])
def test_cyclised_cysteine_by_either_name(name):
    chosen = {"fixed": ["carbamidomethylation"], "variable": [name]}
    assert "variable_mod_01 = -17.026549 nC 1" in lines("msfragger", **chosen)
    assert '"^C": [39.994915]' in export("sage", **chosen).text


def test_a_remainder_in_a_file_is_whole_again_elsewhere(tmp_path):
    source = written(tmp_path, "add_K_lysine = 229.162932\nvariable_mod01 = -187.152367 K 0 3\n")
    assert "IT_MODS=Acetyl (K)" in lines("mascot", source=source)
    assert '"K": [42.010565]' in export("sage", source=source).text
    assert "variable_mod_01 = -187.152367 K 3" in lines("msfragger", source=source)


def test_defaults_are_switched_off():
    for to in ("comet", "msfragger"):
        assert "add_C_cysteine = 0.0" in lines(to, variable=["Phospho@S"])
    assert "variable_mod01 = 0.0 X 0 3 -1 0 0 0.0" in lines("comet", fixed=["TMT6"])
    text = export("xtandem", variable=["Phospho@S"]).text
    assert re.findall(r'quick \w+">(\w+)', text) == ["no", "no"]


def test_xtandem_serves_what_its_switches_search():
    text = export("xtandem", variable=["Acetyl", "pyroGlu", "Glu->pyro-Glu@N-term:E"]).text
    assert re.findall(r'quick \w+">(\w+)', text) == ["yes", "yes"]
    assert "@" not in text


def test_sites_are_grouped_as_the_engine_groups_them():
    phospho = {"variable": ["Phosphorylated-S", "Phosphorylated-T", "Phosphorylated-Y"]}
    assert "variable_mod01 = 79.966331 STY 0 3 -1 0 0 0.0" in lines("comet", **phospho)
    assert "IT_MODS=Phospho (ST),Phospho (Y)" in lines("mascot", **phospho)
    assert "<string>Phospho (STY)</string>" in lines("maxquant", **phospho)


def test_heavy_isotopes_in_each_spelling():
    heavy = {"fixed": ["Label:13C(6)15N(2)@K"]}
    composition = re.search('composition="(.*?)"', export("maxquant", **heavy).text)[1]
    assert sorted(composition.split()) == ["C(-6)", "Cx(6)", "N(-2)", "Nx(2)"]
    formula = re.search('formula="(.*?)"', export("smconfig", **heavy).text)[1]
    assert sorted(formula.split()) == ["C-6", "N-2", "c6", "n2"]
    assert "8.014199,K,fix,any,Label:13C(6)15N(2)" in lines("msgf", **heavy)


@pytest.mark.parametrize("to", TARGETS)
def test_a_cyclic_modification_gives_a_block_for_each_cycle(tmp_path, to):
    exported = export(to, fixed=["cICAT-mix"], variable=["Oxidized-Methionine"])
    assert "2 separate searches" in exported.notes[0]
    found = scan(written(tmp_path, exported.text))
    masses = sorted(round(ptm.mass or ptm.assignment.mono_mass, 3) for ptm in found)
    assert masses == [15.995, 227.127, 236.157]


def test_blocks_are_read_back_as_separate_searches(tmp_path):
    source = written(tmp_path, export("comet", fixed=["cICAT-mix"]).text)
    assert re.findall("\nMODS=(.*)", export("mascot", source=source).text) == [
        "ICAT-C (C)",
        "ICAT-C:13C(9) (C)",
    ]


def test_nitrogen_15_weighs_on_each_residue_and_on_what_is_lost():
    database = json.loads(export("sage", fixed=["N-15"], variable=["pyroGlu"]).text)["database"]
    assert (database["static_mods"]["G"], database["static_mods"]["R"]) == (0.997035, 3.98814)
    assert database["variable_mods"]["^Q"] == [pytest.approx(1.99407 - 18.023584, abs=2e-6)]


def test_maxquant_channels_become_searches_and_the_limit_is_kept():
    light, heavy = export("sage", source=SAMPLES / "maxquant.xml").text.split("\n\n")
    assert json.loads(light)["database"] == {
        "static_mods": {"C": 57.021464},
        "variable_mods": {"M": [15.994915], "[": [42.010565]},
        "max_variable_mods": 5,
    }
    assert json.loads(heavy)["database"]["static_mods"]["R"] == 10.008269


def test_isobaric_channels_are_one_fixed_label(tmp_path):
    labels = "".join(f"<internalLabel>iTRAQ4plex-Lys{n}</internalLabel>" for n in range(114, 118))
    group = f"<fixedModifications/><isobaricLabels>{labels}</isobaricLabels>"
    source = written(tmp_path, f"<MaxQuantParams>{group}</MaxQuantParams>")
    assert "add_K_lysine = 144.10206" in export("comet", source=source).text


def test_implicit_modifications_move_unless_left_out():
    source = SAMPLES / "xtandem.result.xml"
    assert "nQ" in export("msfragger", source=source).text
    assert "nQ" not in export("msfragger", source=source, implicit=False).text


@pytest.mark.parametrize(
    ("to", "options", "message"),
    [
        ("maxquant", {"variable": ["123.4567@K"]}, "MaxQuant needs a formula"),
        ("smconfig", {"variable": ["123.4567@K"]}, "Spectrum Mill needs a formula"),
        ("smconfig", {"variable": ["Carbamyl@N-term"]}, "only on a certain residue"),
        ("mascot", {"variable": ["123.4567@K"]}, "Unimod has no sure match"),
        ("mascot", {"variable": ["Phospho@S"]}, r"offers Phospho only as \(ST\), \(Y\)"),
        ("mascot", {"variable": ["16.0@M"]}, "would search 15.994915 Da instead of 16.000000"),
        ("comet", {"variable": [f"{n}.5@K" for n in range(1, 11)]}, "at most 9"),
        ("msfragger", {"variable": [f"{n}.5@K" for n in range(1, 18)]}, "at most 16"),
        ("comet", {"fixed": ["pyroGlu"]}, "cannot fix a terminus on certain residues"),
        ("comet", {"fixed": ["TMT6", "Dimethyl@K"]}, "a site takes only one"),
        ("comet", {"fixed": ["TMT6"], "variable": ["TMT6plex@K"]}, "a mass of 0"),
        ("comet", {"fixed": ["Acetyl"], "variable": ["Carbamyl@N-term"]}, "some peptides only"),
        ("xtandem", {"variable": ["pyroGlu"]}, "no terminus that needs a residue"),
        ("xtandem", {"variable": ["Acetyl@K", "Methyl@K"]}, "one variable mass on a site"),
        ("xtandem", {"variable": ["Acetyl", "Carbamyl@N-term"]}, "stops X!Tandem"),
        ("sage", {"variable": ["Phospho"]}, "say where it applies"),
        ("sage", {"variable": ["Phosphorylated-Z9"]}, "neither a configuration id nor"),
        ("sage", {"variable": ["N-mix"]}, "must be fixed"),
        ("sage", {"source": SAMPLES / "xtandem.input.xml"}, "only within the motif"),
        ("sage", {"source": SAMPLES / "msgf-results.tsv"}, "whether it is fixed or variable"),
        ("sage", {"source": SAMPLES / "mztab.mzTab"}, "does not say where"),
        ("sage", {"source": SAMPLES / "omssa-xml.xml"}, "a catalogue"),
        ("pepxml", {"fixed": ["TMT6"]}, "cannot write 'pepxml'"),
    ],
)
def test_what_an_engine_cannot_express_is_refused(to, options, message):
    with pytest.raises(ModchemError, match=message):
        export(to, **options)


def test_a_contradiction_is_not_passed_on(tmp_path):
    source = written(tmp_path, "NumMods=2\n144.102063,K,fix,any,iTRAQ8plex\n")
    with pytest.raises(ModchemError, match="contradicts itself"):
        export("comet", source=source)


def test_what_is_not_carried_over_is_noted(tmp_path):
    text = "variable_mod01 = 79.9663 STY 0 1 -1 0 0 97.9769\nadd_X_user_amino_acid = 111\n"
    notes = "\n".join(export("sage", source=written(tmp_path, text)).notes)
    assert re.search("(?s)letter X.*neutral loss.*cannot limit it to 1", notes)


@pytest.mark.parametrize("to", sorted(set(TARGETS) - {"mascot"}))
def test_a_laboratorys_name_stays_text(tmp_path, to):
    name = "=A1,&#9;&quot;x&quot;; &lt;/mod&gt; --&gt; #[y]&amp;"
    custom = f'<mod id="odd" name="{name}" type="any" formula="C31 H7 F9"><site aa="K"/></mod>'
    whole = f'<configurations><config id="default"><modifications>{custom}</modifications></config></configurations>'  # noqa: E501
    chemistry = load(written(tmp_path, whole, "smconfig.custom.xml"))
    text = export(to, fixed=["odd"], chemistry=chemistry).text
    (found,) = summary(written(tmp_path, text))
    assert re.fullmatch(r"fixed .*550\.040 @K", found)


def test_exported_definitions_merge_without_replacing_standard_ones(tmp_path):
    text = export("smconfig", variable=["Acetyl@S", "Label:13C(1)2H(3)@M"]).text
    written(tmp_path, text, "smconfig.custom.xml")
    mods = load(tmp_path / "smconfig.custom.xml").modifications
    assert [str(entry.site) for entry in mods["Acetyl"].sites] == ["Protein N-term"]
    assert [str(entry.site) for entry in mods["Acetyl-2"].sites] == ["S"]


def test_the_mzidentml_is_valid(shared):
    path = shared / "schemas" / "mzIdentML1.2.0.xsd"
    schema = etree.parse(str(path)).getroot()
    attributes = {"name": "ModificationParams", "type": "ModificationParamsType"}
    etree.SubElement(schema, "{http://www.w3.org/2001/XMLSchema}element", attributes)
    text = export("mzid", fixed=["TMT6"], variable=["pyroGlu", "123.4567@ST"]).text
    namespace = f'<ModificationParams xmlns="{schema.get("targetNamespace")}">'
    validator = etree.XMLSchema(schema)
    valid = validator.validate(etree.fromstring(text.replace("<ModificationParams>", namespace)))
    assert valid, validator.error_log


def test_a_limit_is_never_made_up_silently(tmp_path):
    unstated = written(tmp_path, "IT_MODS=Oxidation (M)\n")
    assert "3 is written" in export("sage", source=unstated).notes[0]
    assert export("sage", source=unstated, max_variable=4).notes == ()
    assert export("sdrf", source=unstated).notes == ()
    none = written(tmp_path, "variable_mod01 = 15.9949 M\nmax_variable_mods_in_peptide = 0\n")
    with pytest.raises(ModchemError, match="allows 0 in a peptide"):
        export("sage", source=none)


def test_msfragger_s_limits(tmp_path):
    assert "allow_multiple_variable_mods_on_residue = 0" in lines("msfragger", fixed=["TMT6"])
    with pytest.raises(ModchemError, match="at most 5"):
        export("msfragger", variable=["Oxidation@M"], max_variable=6)
    old = written(tmp_path, "variable_mod_01 = 15.9949 M\nmax_variable_mods_per_mod = 2\n")
    assert lines("comet", source=old)[0].startswith("variable_mod01 = 15.994900 M 0 2 ")


@pytest.mark.parametrize(("to", "letter"), [("msgf", "U"), ("sage", "B")])
def test_a_residue_that_the_engine_lacks(to, letter):
    with pytest.raises(ModchemError, match=f"has no residue {letter}"):
        export(to, variable=[f"Oxidation@{letter}"])


def test_msgf_gets_one_mass_for_each_name():
    _, one, other = lines("msgf", variable=["15.9949@M", "Oxidation@W"])
    assert one.rpartition(",")[2] != other.rpartition(",")[2]


def test_blocks_without_comments_are_named_in_a_note():
    assert "(cICAT-mix cycle 1; cICAT-mix cycle 2)" in export("sage", fixed=["cICAT-mix"]).notes[0]
