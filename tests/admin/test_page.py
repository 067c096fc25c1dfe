import json
import os
import shutil
import subprocess

import pytest
from lxml import html

from modchem.admin.page import label_html
from tests.laboratory import custom_text, make_folder, mod

HOSTILE = "</script><img src=x onerror=\"document.title='ran'\">'\t\u2028$x"
ESCAPED = HOSTILE.replace("<", "&lt;").replace('"', "&quot;").replace("\t", "&#9;")
MARKER = (
    f'<markerIon for="K" label="{ESCAPED}&lt;sub>2" formula="" ionized="1" pmni="0" bonus="1" '
    'penalty="0"/>'
)


@pytest.fixture
def laboratory(tmp_path):
    definition = mod("x", inside='<site aa="K"/>' + MARKER).replace('name="x"', f'name="{ESCAPED}"')
    return make_folder(tmp_path, custom_text(definition))


@pytest.fixture
def browse(tmp_path):
    browser = shutil.which("chromium")
    if browser is None:
        pytest.skip("needs Chromium")

    def run(page, fragment=""):
        (tmp_path / "page.html").write_text(page, encoding="utf-8")
        flags = (
            "headless disable-gpu disable-quic no-first-run disable-background-networking "
            "disable-component-update disable-sync dump-dom"
        )
        flags += " no-sandbox" if os.name == "posix" and os.geteuid() == 0 else ""
        command = [
            browser,
            *(f"--{flag}" for flag in flags.split()),
            "--host-resolver-rules=MAP * ~NOTFOUND",
            f"--user-data-dir={tmp_path / 'profile'}",
            (tmp_path / "page.html").as_uri() + fragment,
        ]
        return html.fromstring(
            subprocess.run(command, capture_output=True, check=True, timeout=180).stdout.decode()
        )

    return run


def shown(page):
    return page.xpath("//details[not(@hidden)]//span[@class='id']/text()")


@pytest.mark.parametrize(
    ("label", "expected"),
    [
        ("2SOCH<sub>4", "2SOCH<sub>4</sub>"),
        ("a</sub>b", "ab"),
        ("<SUB>a<sup>b</sub>c</sup>", "<sub>a<sup>b</sup></sub>c"),
        ('<sub onclick="x">&', "&lt;sub onclick=&quot;x&quot;&gt;&amp;"),
    ],
)
def test_only_balanced_sub_and_sup_survive(label, expected):
    assert label_html(label) == expected


def test_the_page_is_self_contained_and_grouped_like_the_dialog(cli):
    page = html.fromstring(cli("list-mods", "--format", "html").stdout)
    assert page.xpath("//*[@src] | //link") == []
    assert page.xpath("//section[@data-list='fixed']//h3/text()")[:3] == [
        "N-term",
        "C-term",
        "C (Cysteine)",
    ]
    assert page.xpath("//div[@data-site='C']//span[@class='id']/text()")[:2] == [
        "carbamidomethylation",
        "carboxymethylation",
    ]
    assert "http://purl.obolibrary.org/obo/MOD_00719" in page.xpath("//a/@href")


def test_in_a_browser_names_stay_text_and_a_bookmark_keeps_its_filters(cli, laboratory, browse):
    text = cli("list-mods", "--config", laboratory, "--format", "html").stdout
    page = browse(text, "#search=42.0106&site=K&list=variable")
    assert shown(page) == ["LysAcetyl", "x"]
    assert (page.findtext(".//title"), page.xpath("//img")) == ("Modification details", [])
    assert HOSTILE in page.xpath("//span[@class='name']/text()")


def test_in_a_browser_typing_filters(cli, browse):
    typing = '<script>fields.search.value = "unimod:21 phos"; fields.visible.click()</script>'
    page = browse(cli("list-mods", "--all", "--format", "html").stdout + typing)
    assert shown(page) == ["Phosphorylated-S", "Phosphorylated-T", "Phosphorylated-Y"]


def test_mods_js_is_written_only_when_asked_and_keeps_text_as_text(cli, laboratory):
    cli("merge", laboratory)
    assert not list(laboratory.glob("*.js"))
    cli("merge", laboratory, "--mods-js", laboratory / "lists.js")
    script = (laboratory / "lists.js").read_text(encoding="ascii")
    lists = json.loads(script.partition(" = ")[2].rstrip(";\n"))
    assert ("<" in script, lists["variable"][-1]["name"]) == (False, HOSTILE)
    assert "PTM-STY" not in script
    assert [group["site"] for group in lists["fixed"]][:3] == ["N-term", "C-term", "C"]
