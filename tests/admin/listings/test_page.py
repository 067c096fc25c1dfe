import json
import os
import shutil
import subprocess

import pytest
from lxml import html

from modchem.admin.listings.marker_labels import label_html
from tests.laboratory import FIRST_LINE, copy_real_folder, custom_text, findings, make_folder, mod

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
    assert f"{HOSTILE} " in page.xpath("//span[@class='name']/text()")


def test_in_a_browser_typing_filters(cli, browse):
    typing = '<script>fields.search.value = "unimod:21 phos"; fields.visible.click()</script>'
    page = browse(cli("list-mods", "--all", "--format", "html").stdout + typing)
    assert shown(page) == ["Phosphorylated-S", "Phosphorylated-T", "Phosphorylated-Y"]


@pytest.fixture
def flawed(tmp_path):
    """A mod with a warning, a sound one, a mode that shares an id, and a warning of no mod."""
    mods = [mod("twin", extra='colour="red"'), mod("sound"), '<mod id="&lt;b>" REMOVE=""/>']
    mode = '<mode id="twin" name="Ours"><map aa="I" to="LV"/></mode>'
    return make_folder(tmp_path, custom_text("\n".join(mods), homology=mode))


def page_of(cli, *arguments):
    return html.fromstring(cli("list-mods", "--format", "html", *arguments).stdout)


def entry(page, section, key):
    return page.xpath(f"//*[@data-list='{section}']//details[.//span[@class='id']='{key}']")[0]


def test_every_column_has_a_heading(cli):
    for section in page_of(cli).xpath("//section"):
        headings = section.xpath("div[@class='headings']/span[text()]/@class")
        assert headings == section.xpath("(.//summary)[1]/span/@class")


def test_own_definitions_are_marked_and_modes_are_listed(cli, flawed):
    page = page_of(cli, flawed)
    marked = page.xpath("//summary[.//small='custom']/span[@class='id']/text()")
    assert set(marked) == {"twin", "sound"}
    assert entry(page, "homology", "twin").xpath(".//td/text()") == ["I", "L V"]


def test_a_finding_stands_beside_its_own_definition_or_else_at_the_top(cli, flawed):
    page = page_of(cli, flawed)
    beside = entry(page, "variable", "twin").find("summary").text_content()
    assert "colour" in beside
    assert f"smconfig.custom.xml:{FIRST_LINE}: " in beside
    assert "Warning" not in entry(page, "homology", "twin").text_content()
    assert '"<b>" is not in the standard file' in page.find(".//header").text_content()
    assert "colour" in page_of(cli, flawed, "sound").find(".//header").text_content()
    assert flawed.name not in page.text_content()


def test_many_findings_at_the_top_are_folded(cli, tmp_path):
    stubs = "".join(f'<mod id="absent{number}" REMOVE=""/>' for number in range(9))
    page = page_of(cli, make_folder(tmp_path, custom_text(stubs)))
    assert len(page.xpath("//header/details[not(@open)]/*[@class='finding warning']")) == 9


def test_the_real_laboratory_loses_no_finding(cli, shared, tmp_path):
    folder = copy_real_folder(shared, tmp_path)
    page = page_of(cli, folder)
    of_standard = findings(cli, folder / "smconfig.std.xml")
    assert of_standard
    assert all(found["message"] in page.text_content() for found in of_standard)
    # Nobody may mend Agilent's file, so its warnings do not crowd the rows.
    flagged = page.xpath("//summary[*[contains(@class, 'finding')]]/span[@class='id']/text()")
    assert flagged == ["ICPL-mix"]


def test_in_a_browser_one_can_keep_own_definitions_or_those_with_findings(cli, flawed, browse):
    text = cli("list-mods", flawed, "--format", "html").stdout
    own = browse(text, "#own=on")
    assert shown(own) == ["twin", "sound", "twin", "sound", "twin"]
    assert own.findtext(".//output").startswith("3 of ")
    assert shown(browse(text + "<script>fields.findings.click()</script>")) == ["twin", "twin"]


def test_mods_js_is_written_only_when_asked_and_keeps_text_as_text(cli, laboratory):
    cli("merge", laboratory)
    assert not list(laboratory.glob("*.js"))
    cli("merge", laboratory, "--mods-js", laboratory / "lists.js")
    script = (laboratory / "lists.js").read_text(encoding="ascii")
    lists = json.loads(script.partition(" = ")[2].rstrip(";\n"))
    assert ("<" in script, lists["variable"][-1]["name"]) == (False, HOSTILE)
    assert "PTM-STY" not in script
    assert [group["site"] for group in lists["fixed"]][:3] == ["N-term", "C-term", "C"]
