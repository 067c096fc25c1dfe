import difflib

import pytest

import modchem
from modchem import Formula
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
