import difflib

import pytest

import modchem
from modchem import Formula
from modchem.admin.edits.drafts import Recipe, compose
from modchem.ontology import load_ontology
from tests.laboratory import (
    SMALL_STANDARD,
    copy_real_folder,
    custom_text,
    findings,
    make_folder,
    mod,
    printed_json,
)


def add(cli, folder, *arguments):
    result = cli("add-mod", *arguments, folder)
    assert result.exit_code == 0, result.stderr
    assert findings(cli, folder / "smconfig.custom.xml") == []
    return list(modchem.load(folder).modifications.values())[-1]


def only_inserts(before, after):
    lines = (before.splitlines(keepends=True), after.splitlines(keepends=True))
    return {step[0] for step in difflib.SequenceMatcher(None, *lines).get_opcodes()} == {
        "equal",
        "insert",
    }


def test_tmtpro_in_the_real_laboratory(cli, shared, tmp_path):
    custom = copy_real_folder(shared, tmp_path) / "smconfig.custom.xml"
    before = custom.read_bytes()
    result = cli("add-mod", "TMTpro", "--site", "K", "--site", "n", tmp_path)
    assert "quantifies only the reporter types" in " ".join(result.stderr.split())
    assert only_inserts(before, custom.read_bytes())
    assert b"\n" not in custom.read_bytes().replace(b"\r\n", b"")
    assert cli("merge", tmp_path).exit_code == 0
    assert "304.2071" in cli("list-mods", "TMTpro", "--config", tmp_path / "smconfig.xml").stdout


@pytest.mark.parametrize(
    ("name", "channels"), [("TMTpro", 18), ("TMT6plex", 6), ("TMT10plex", 10), ("iTRAQ4plex", 4)]
)
def test_an_isobaric_tag_gets_its_reporters_and_the_elements_it_needs(
    cli, tmp_path, name, channels
):
    added = add(cli, make_folder(tmp_path, None, SMALL_STANDARD), name, "--site", "nK")
    assert (added.type, sum(ion.absolute for ion in added.marker_ions)) == ("fixed", channels)
    assert list(modchem.load(tmp_path).elements)[4:] == ["c", "n"]


def test_the_residues_marker_ions_move_with_it(cli, tmp_path):
    added = add(
        cli,
        make_folder(tmp_path),
        "My label",
        "--formula",
        "C2H2O",
        "--site",
        "K",
        "--type",
        "variable",
    )
    assert (added.id, added.name) == ("My_label", "My label")
    assert [(ion.residues, round(ion.mz, 3)) for ion in added.marker_ions] == [
        ("k", 126.091),
        ("k", 143.118),
        ("k", 171.113),
    ]


def test_a_silac_label_is_metabolic_and_loses_heavy_atoms(cli, tmp_path):
    added = add(cli, make_folder(tmp_path), "UNIMOD:259", "--site", "K")
    assert (added.id, added.metabolic, round(added.marker_ions[0].mz, 3)) == (
        "Label_13C6_15N2",
        True,
        90.095,
    )


def test_it_behaves_in_a_search_like_the_bundled_definition(cli, tmp_path):
    make_folder(tmp_path)
    assert add(cli, tmp_path, "Gln->pyro-Glu").use_metabolic_isotope
    assert add(cli, tmp_path, "K8", "--formula", "C-6 c6 N-2 n2", "--site", "K").metabolic
    phospho = add(cli, tmp_path, "Phospho (ST)")
    assert [entry.overrides for entry in phospho.sites] == [{"phos": True}] * 2
    assert [round(m.neutral_loss) for m in phospho.marker_ions if m.loss] == [98, 116, 134, 196]


def test_a_ready_definition_on_another_site_gets_its_own_name_and_markers(cli, tmp_path):
    added = add(cli, make_folder(tmp_path), "Phosphorylated-S", "--site", "H", "--id", "pH")
    assert (added.name, added.abbrev, round(added.marker_ions[0].mz)) == ("pH", None, 190)


def test_a_charged_psimod_term_gives_its_site_and_the_neutral_delta(cli, tmp_path):
    added = add(cli, make_folder(tmp_path), "MOD:00083", "--id", "me3")
    assert (added.formula, str(added.sites[0].site)) == (Formula("C3H6"), "K")


def test_a_misc_definition_comes_with_its_elements(cli, tmp_path):
    added = add(cli, make_folder(tmp_path), "Iron-II-adduct", "--site", "E")
    assert added.formula.mono_mass == pytest.approx(53.919289, abs=1e-5)  # Unimod 952
    assert [str(entry.site) for entry in added.sites] == ["E"]


def test_the_folders_own_misc_file_comes_first_and_a_mix_brings_its_parts(cli, tmp_path):
    make_folder(tmp_path, None, SMALL_STANDARD)
    (tmp_path / "smconfig.misc.xml").write_text(custom_text(mod("Iron-II-adduct", formula="O3")))
    assert add(cli, tmp_path, "Iron-II-adduct").sites[0].site.residue == "K"
    assert len(add(cli, tmp_path, "TMT6-Partial-mix").cycles) == 4


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "inside",
    [
        "\n",
        "\n  <modifications>\n  <!-- é -->\n  </modifications>\n",
        "<modifications/>",
        "<!-- é --><modifications></modifications>",
    ],
)
def test_any_layout_and_encoding(cli, tmp_path, codec, inside):
    declared = codec.removesuffix("-sig")
    text = (
        f'<?xml version="1.0" encoding="{declared}"?>\n<configurations><config '
        f'id="default">{inside}</config></configurations>'
    )
    make_folder(tmp_path, text.encode(codec), SMALL_STANDARD)
    assert add(cli, tmp_path, 'µ<"Δ', "--formula", "Na H-1 [37Cl]", "--site", "K").name == 'µ<"Δ'
    after = iter((tmp_path / "smconfig.custom.xml").read_bytes().decode(codec))
    assert all(char in after for char in text)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["Phosho", "--site", "S"], "cannot tell"),
        (["Phospho"], "--site K"),
        (["MMTS", "--site", "C"], "defined here already"),
        (["x", "--formula", "C2 Qq", "--site", "K"], "unknown element"),
        (["x", "--formula", "O", "--site", "B"], "not an amino acid"),
        (["x\a", "--formula", "O", "--site", "K"], "control character"),
        ([" ", "--formula", "O", "--site", "K"], "nothing was added"),
    ],
)
def test_a_refusal_changes_nothing(cli, tmp_path, arguments, words):
    result = cli("add-mod", *arguments, make_folder(tmp_path, custom_text()))
    assert (result.exit_code, words in result.stderr) == (1, True), result.stderr
    assert (tmp_path / "smconfig.custom.xml").read_text() == custom_text()


def test_a_dry_run_prints_and_warns_of_an_odd_site(cli, tmp_path):
    result = cli("add-mod", "Phospho", "--site", "G", "--dry-run", make_folder(tmp_path))
    assert ('formula="H1 O3 P1"' in result.stdout, "not listed on G" in result.stderr) == (
        True,
        True,
    )
    assert not (tmp_path / "smconfig.custom.xml").exists()
    assert (
        printed_json(
            cli("list-mods", "Phospho", "--site", "G", "--config", tmp_path, "--format", "json")
        )
        == []
    )


def ions(added):
    return {round(ion.mz, 2) for ion in added.marker_ions if ion.mz}


@pytest.mark.parametrize(
    ("name", "site", "expected"),
    [
        ("HexNAc", "ST", {204.09}),
        ("Hex(1)HexNAc(1)NeuAc(1)", "ST", {204.09, 274.09, 292.10, 366.14}),
        ("iodoTMT", "C", {126.13}),
        ("iodoTMT6plex", "C", {126.13, 131.14}),
        ("TMTpro_zero", "K", {126.13}),
        ("DiLeu4plex", "K", {115.12, 116.14, 117.14, 118.15}),
        ("Label:13C(6)+Acetyl", "K", {148.13}),
    ],
)
def test_it_writes_the_ions_by_which_the_mod_is_known(cli, tmp_path, name, site, expected):
    assert ions(add(cli, make_folder(tmp_path), name, "--site", site)) >= expected


def test_it_writes_unimods_neutral_losses(cli, tmp_path):
    added = add(cli, make_folder(tmp_path), "Sulfo", "--site", "Y")
    assert [round(ion.neutral_loss, 3) for ion in added.marker_ions if ion.loss] == [79.957]


def test_its_ids_can_be_named_in_a_peptide_and_older_ids_still_work(cli, tmp_path):
    make_folder(tmp_path, custom_text(mod("Label:13C(6)", formula="C-6 c6")))
    added = add(cli, tmp_path, "Xlink:DSS[156]", "--site", "K")
    assert added.id == "Xlink_DSS_156"
    for key in (added.id, "Label:13C(6)"):
        call = ("search-setup", "--config", tmp_path, "--variable", key, "--peptide", f"AK[{key}]")
        assert cli(*call).exit_code == 0
        assert cli("hide-mod", key, tmp_path).exit_code == 0


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["Oxidation (M)"], 0, '"Oxidized-Methionine" (type "variable") is here already'),
        (["DSS", "--site", "K"], 0, "+138.0681. A linker that reacted with water"),
        (["DSS", "--site", "K"], 0, "+156.0786"),
        (["Lys8+Arg10"], 1, "SILAC-2-Arg10-Lys8-mix"),
        (["SILAC"], 1, "SILAC-2-Arg6-Lys6-mix"),
        (["DiLeu", "--site", "K"], 1, "DiLeu4plex (UNIMOD:1322)"),
        (["x", "--site", "K", "--formula", "13C6 15N2"], 1, 'formula="C-6 c6 N-2 n2"'),
        (["NEM", "--site", "C", "--heavy", "C6 H7 N O2"], 1, "weighs the same"),
        (["x", "--heavy", "13C6 15N2", "--site", "K"], 1, 'formula="C-6 c6 N-2 n2"'),
    ],
)
def test_it_says_what_else_was_perhaps_meant(cli, tmp_path, arguments, status, words):
    result = cli("add-mod", *arguments, make_folder(tmp_path))
    assert (result.exit_code, (tmp_path / "smconfig.custom.xml").exists()) == (status, not status)
    assert words in result.stderr


def test_a_doubted_formula_can_be_added_as_intended(cli, tmp_path):
    arguments = ("x", "--site", "K", "--formula", "c6 n2", "--intended", "label-balance")
    assert round(add(cli, make_folder(tmp_path), *arguments).formula.mono_mass, 2) == 108.02


@pytest.mark.parametrize(
    ("text", "mass"),
    [
        ("Cx(6) Nx(2) C(-6) N(-2)", 8.014199),  # Unimod 259
        ("Hx(4) C(2)", 32.056407),  # Unimod 199
        ("Ox O(-1)", 2.004246),  # Unimod 258
        ("Hex(1)", 162.052824),  # Unimod 41
    ],
)
def test_it_and_mass_read_maxquants_and_unimods_spelling(cli, tmp_path, text, mass):
    weighed = printed_json(cli("mass", text, "--format", "json"))["mono_mass"]
    added = add(cli, make_folder(tmp_path), "x", "--formula", text, "--site", "K")
    assert [weighed, added.formula.mono_mass] == pytest.approx([mass, mass], abs=1e-5)


@pytest.mark.parametrize(
    ("arguments", "shifts", "kind"),
    [
        (["NEM", "--site", "C", "--heavy", "NEM-d5"], [125.048, 130.079], "normal"),
        (["NEM", "--site", "C", "--heavy", "D5 H-5"], [125.048, 130.079], "normal"),
        (
            ["x", "--formula", "C2 H4", "--site", "K", "--heavy", "C2 D4", "--heavy", "c2 D6 H-2"],
            [28.031, 32.056, 36.076],
            "normal",
        ),
        (["Ours", "--heavy", "Lys8+Arg10"], [0, 8.014], "SILAC"),
    ],
)
def test_a_pair_comes_with_its_mix(cli, tmp_path, arguments, shifts, kind):
    added = add(cli, make_folder(tmp_path), *arguments)
    chemistry = modchem.load(tmp_path)
    plain = modchem.search_cycles(chemistry=chemistry)[0].mass("ACK")
    cycles = modchem.search_cycles(fixed=[added.id], chemistry=chemistry)
    assert [round(cycle.mass("ACK") - plain, 3) for cycle in cycles] == shifts
    assert added.deq_type == kind


CATALOGUE = """<?xml version="1.0" encoding="utf-8"?>
<modifications>
  <modification title="Sondé (K)" composition="C(2) H(2) O">
    <position>notCterm</position>
    <modification_site site="K">
      <neutralloss_collection><neutralloss name="w" composition="H(2) O"/></neutralloss_collection>
      <diagnostic_collection>
        <diagnostic name="acK*" shortname="acK*" composition="C(7) H(11) O N"/>
      </diagnostic_collection>
    </modification_site>
  </modification>
  <modification title="Nter0" composition="C(2) H(4)">
    <position>anyNterm</position><modification_site site="-"/>
  </modification>
  <modification title="Nter4" composition="Hx(4) C(2)">
    <position>anyNterm</position><modification_site site="-"/>
  </modification>
</modifications>
"""


def test_it_copies_from_a_maxquant_catalogue(cli, tmp_path):
    catalogue = make_folder(tmp_path) / "modifications.local.xml"
    catalogue.write_bytes(CATALOGUE.encode())
    assert (
        "notCterm" in cli("add-mod", "Sondé (K)", "--from", catalogue, "--dry-run", tmp_path).stderr
    )
    added = add(cli, tmp_path, "Sondé (K)", "--from", catalogue)
    assert (added.id, added.formula, 126.09 in ions(added)) == ("Sonde_K", Formula("C2H2O"), True)
    assert [ion.loss for ion in added.marker_ions if ion.loss] == [Formula("H2O")]
    mix = add(cli, tmp_path, "Nter0", "--heavy", "Nter4", "--from", catalogue)
    assert (len(mix.cycles), str(mix.sites[0].site)) == (2, "N-term")
    assert 'Did you mean "Nter' in cli("add-mod", "Nter8", "--from", catalogue, tmp_path).stderr


def test_no_record_of_unimod_draws_a_warning_on_its_own_sites(cli, tmp_path):
    chemistry, lines = modchem.load(), []
    for term in load_ontology().terms("UNIMOD"):
        if not term.formula or not term.sites:
            continue
        sites = term.site_groups[0]
        if any(site.residue and site.residue not in chemistry.amino_acids for site in sites):
            continue
        recipe = Recipe(term.name, dict.fromkeys(sites, term.formula), "Unimod", term)
        draft, _ = compose(recipe, {"id": f"m{len(lines)}"}, chemistry)
        lines += [] if draft.elements else ["".join(draft.mods[0])]
    assert len(lines) > 1400
    assert findings(cli, make_folder(tmp_path, custom_text("\n".join(lines)))) == []
