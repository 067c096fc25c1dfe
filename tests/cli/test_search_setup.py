"""``modchem search-setup``. Masses are Unimod's."""

from tests.laboratory import custom_text, make_folder, mod, printed_json
from tests.search.helpers import N15, near


def test_the_command(cli):
    choice = ("search-setup", "--fixed", "N-mix", "--variable", "pyroGlu")
    light, heavy = printed_json(cli(*choice, "--format", "json"))
    assert [c["masses"][-1]["shift"] for c in (light, heavy)] == near(
        [-17.026549, -17.026549 - N15]
    )
    assert "score: 1.0000" in cli(*choice, "--peptide", "AF", "--peaks", "120.08,200").stdout
    assert (
        "qA" in cli(*choice, "--peptide", "QA", "--homology", "homology", "--format", "tsv").stdout
    )
    assert cli(*choice, "--homology", "homology").exit_code == 2


def test_a_definition_that_ignores_a_label_is_named(cli, tmp_path):
    make_folder(tmp_path, custom_text(mod("cit", "", "H-1 N-1 O", '<site aa="R"/>')))
    result = cli("search-setup", "--fixed", "N-15", "--variable", "cit", "--config", tmp_path)
    assert "warning: cycle 1: variable Deamidated on R: +0.9840 is" in result.stderr
