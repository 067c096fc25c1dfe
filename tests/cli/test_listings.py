import pytest

from tests.laboratory import SMALL_STANDARD, custom_text, make_folder, mod, printed_json, read_tsv

LISTINGS = ["list-mods", "list-elements", "list-amino-acids", "list-markers", "list-homology"]


def listed(cli, *arguments):
    return printed_json(cli(*arguments, "--format", "json"))


def ids(cli, *arguments):
    return [record["id"] for record in listed(cli, "list-mods", *arguments)]


def test_every_expected_site(cli, shared):
    mods = listed(cli, "list-mods", "--all", "--config", shared / "smconfig" / "smconfig.std.xml")
    sites = [(m["id"], site) for m in mods for site in m["sites"] if site["formula"] is not None]
    for (key, site), row in zip(
        sites, read_tsv(shared / "smconfig" / "expected-sites.tsv"), strict=True
    ):
        assert (key, site["aa"], site["term"] or "", site["formula"]) == tuple(row.values())[:4]
        assert site["mono_mass"] == pytest.approx(float(row["mono_mass"]), abs=6e-7)
        assert site["average_mass"] == pytest.approx(float(row["average_mass"]), abs=6e-5)


def test_every_expected_marker(cli, shared):
    markers = listed(cli, "list-markers", "--config", shared / "smconfig")
    for marker, row in zip(
        markers, read_tsv(shared / "smconfig" / "expected-markers.tsv"), strict=True
    ):
        assert (marker["owner"], marker["for"], marker["formula"]) == tuple(row.values())[:3]
        for key in ("mz", "neutral_loss"):
            assert marker[key] == (pytest.approx(float(row[key]), abs=6e-6) if row[key] else None)


@pytest.mark.parametrize(
    ("key", "psimod", "unimod"),
    [
        ("Oxidized-Methionine", "MOD:00425", "UNIMOD:35"),
        ("carbamidomethylation", "MOD:00397", "UNIMOD:4"),
        ("TMTpro16", None, "UNIMOD:2016"),
        ("iTRAQ_116", "MOD:01499", "UNIMOD:214"),
        ("Trimethylated-K", "MOD:00430", "UNIMOD:37"),
        ("PTM-MQ", None, None),
    ],
)
def test_terms(cli, key, psimod, unimod):
    record = next(m for m in listed(cli, "list-mods", "--all", key) if m["id"] == key)
    assert (record["psimod"], record["unimod"]) == (psimod, unimod)


def test_filters(cli, tmp_path, monkeypatch):
    custom = custom_text(mod("v", kind="variable", inside='<site aa="K" term="n"/>'))
    monkeypatch.setenv("MODCHEM_CONFIG", str(make_folder(tmp_path, custom, SMALL_STANDARD)))
    assert ids(cli) == ids(cli, "--site", "K") == ["a", "c", "v"]
    assert ids(cli, "--all", "--type", "fixed") == ["a", "b", "c"]
    assert ids(cli, "--type", "variable") == ["c", "v"]
    assert ids(cli, "--site", "n") == ids(cli, "V") == ["v"]
    assert "--all" in cli("list-mods", "b").stderr
    assert cli("list-mods", "--site", "K?").exit_code == 2


@pytest.mark.parametrize("command", LISTINGS)
def test_tables_have_their_rows_and_tsv_is_rectangular(cli, command):
    lines = cli(command).stdout.splitlines()
    assert len(lines) > len(listed(cli, command)) > 1
    assert (
        len({line.count("\t") for line in cli(command, "--format", "tsv").stdout.splitlines()}) == 1
    )


@pytest.fixture
def lab(tmp_path, monkeypatch):
    """`new` is added, `c` overridden, and `a` only copied, to move it."""
    moved = '<mod id="a" name="A" type="fixed" formula="C1"><site aa="K"/></mod>'
    custom = custom_text(
        mod("new") + mod("c") + moved,
        elements='<element symbol="S"><isotope mass="31.972071" abund="1"/></element>',
        homology='<mode id="ours" name="Ours"><map aa="Z" to="K"/></mode>',
    )
    monkeypatch.chdir(tmp_path)
    return make_folder(tmp_path / "lab", custom, SMALL_STANDARD)


@pytest.mark.parametrize("command", LISTINGS)
def test_a_listing_takes_a_folder_or_a_file(cli, lab, command, monkeypatch):
    expected = listed(cli, command, "--config", lab)
    assert expected != listed(cli, command)
    monkeypatch.setenv("MODCHEM_CONFIG", "elsewhere")
    assert listed(cli, command, "lab") == expected
    assert listed(cli, command, lab / "smconfig.custom.xml") == expected


def test_a_folder_and_a_text_are_told_apart(cli, lab):
    assert ids(cli, "lab", "NE") == ids(cli, "NE", "lab") == ["new"]
    (lab.parent / "MMTS").mkdir()
    assert ids(cli, "MMTS") == ["MMTS"]
    assert ids(cli, "--config", lab, "lab") == []
    assert ids(cli, "N14/N15") == ["N-mix"]


@pytest.mark.parametrize(
    ("call", "status", "said"),
    [
        ("list-mods Carbamidometylation", 0, 'Did you mean "carbamidomethylation"?'),
        ("list-mods lab --site W --type fixed", 0, "in lab is of the type fixed and is on W."),
        ("list-mods labs/ours", 0, "Nor is that a folder with smconfig.std.xml"),
        ("list-mods --custom", 0, "bundled file comes from a custom file"),
        ("list-mods labs/ours NEM", 1, "labs/ours: error: "),
        ("list-mods .", 1, "this folder has no smconfig.std.xml"),
        ("list-mods ./labs", 1, "labs: error: "),
        ("list-mods /srv/labs", 1, "labs: error: "),
        (r"list-mods labs\ours", 1, "labs/ours: error: "),
        ("list-mods absent.xml", 1, "absent.xml: error: "),
        ("list-mods heavy lysine", 2, 'in quotes: "heavy lysine"'),
        ("list-elements .", 1, "this folder has no smconfig.std.xml"),
        ("list-elements lab --config lab", 2, "not both"),
    ],
)
def test_an_empty_listing_says_why(cli, lab, call, status, said):
    result = cli(*call.split())
    assert (result.exit_code, result.stdout) == (status, "")
    assert said in result.stderr.replace("\\", "/")


def test_the_laboratorys_own_definitions_are_marked(cli, lab):
    origins = {record["id"]: record["origin"] for record in listed(cli, "list-mods", lab)}
    assert origins == {"new": "custom", "c": "overridden", "a": "standard"}
    assert ids(cli, lab, "--custom") == ["new", "c"]
    for command, key in (("list-mods", "new"), ("list-elements", "S"), ("list-homology", "ours")):
        rows = cli(command, lab).stdout.splitlines()
        assert [row.split()[0] for row in rows if row.endswith(" custom")] == [key]
        assert "\tcustom\n" in cli(command, lab, "--format", "tsv").stdout


def test_a_merged_file_does_not_claim_to_know_origins(cli, lab):
    cli("merge", lab)
    merged = lab / "smconfig.xml"
    assert {record["origin"] for record in listed(cli, "list-mods", merged)} == {"merged"}
    assert "give its folder" in cli("list-mods", merged, "--custom").stderr


def test_the_unimod_record_stands_in_where_psimod_has_no_term(cli):
    assert cli("list-mods", "TMTpro16").stdout.splitlines()[2].endswith(" UNIMOD:2016")
    assert cli("list-mods", "Oxidized-Methionine").stdout.splitlines()[2].endswith(" MOD:00425")


def test_each_row_of_a_mod_with_two_masses_names_it(cli):
    rows = cli("list-mods", "--all", "PTM-MQ").stdout.splitlines()[2:]
    assert len(rows) > 1
    assert all(row.startswith("PTM-MQ") for row in rows)


def test_a_name_stays_text_in_tsv_and_a_negative_mass_a_number(cli, tmp_path):
    definition = mod("x", formula="H-1").replace('name="x"', 'name="=SUM(1)&#9;2"')
    make_folder(tmp_path, custom_text(definition), SMALL_STANDARD)
    row = (
        cli("list-mods", "x", "--config", tmp_path, "--format", "tsv")
        .stdout.splitlines()[1]
        .split("\t")
    )
    assert (row[1], row[7]) == ("'=SUM(1) 2", "-1.007825")


def test_mass(cli):
    assert listed(cli, "mass", "C2", "H3NO")["mono_mass"] == pytest.approx(57.021464, abs=1e-6)
    result = cli("mass", "C2 Qq")
    assert (result.exit_code, result.stderr.splitlines()[-1]) == (1, "       ^^")
