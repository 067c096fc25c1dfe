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
