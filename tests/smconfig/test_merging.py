"""Section 2.5 of the guide, and losing nothing."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

import smconfig
from smconfig import snapshot
from tests.laboratory import FIRST_LINE, SMALL_STANDARD, custom_text, make_folder, mix, mod


@pytest.fixture(scope="module")
def merge(tmp_path_factory):
    folder = tmp_path_factory.mktemp("merge")

    def run(custom, standard=SMALL_STANDARD):
        make_folder(folder, custom, standard)
        custom_file = None if custom is None else folder / "smconfig.custom.xml"
        return smconfig.merge(folder / "smconfig.std.xml", custom_file)

    run.folder = folder
    return run


def ids(merged):
    return "".join(definition.id for definition in merged.config.mods)


def at(where):
    return f'INSERT-AT="{where}"'


@pytest.mark.parametrize(
    ("mods", "order"),
    [
        (mod("x"), "abcx"),
        (mod("a"), "bca"),
        (mod("x", at("begin")) + mod("y", at("begin")), "xyabc"),
        (mod("x", at("end")) + mod("y"), "abcxy"),
        (mod("x", at("b")) + mod("y", at("b")), "axybc"),
        (mod("x") + mod("y", at("x")), "abcyx"),
        (mod("y", at("x")) + mod("x", at("a")), "yxabc"),
        (mod("x", at("a")) + mod("a"), "bcxa"),
        (mod("b", at("b")), "abc"),
        (mod("c", at("a")), "cab"),
        ('<mod id="a" REMOVE=""/><mod id="c" REMOVE="1"/>', "b"),
        (mod("a", 'REMOVE=""'), "bc"),
        ('<mod id="a" hide="1"/>', "abc"),
    ],
)
def test_order(merge, mods, order):
    merged = merge(custom_text(mods))
    assert ids(merged) == order
    assert not re.search(b"REMOVE|INSERT-AT", merged.content)


def test_a_redefinition_is_exactly_what_the_custom_file_says(merge):
    b = merge(custom_text(mod("b", formula="O"))).config.mods[-1]
    assert (b.formula, b.hidden, b.unknown, b.place.line) == ("O", False, (), FIRST_LINE)


@pytest.mark.parametrize(("value", "hidden"), [("", True), ("1", True), ("0", False)])
def test_a_hide_stub_keeps_the_definition(merge, value, hidden):
    stubs = f'<mod id="a" hide="{value}"/><mod id="b" hide="{value}"/>'
    merged = merge(custom_text(stubs, homology=f'<mode id="m" hide="{value}"/>'))
    a, b, _ = merged.config.mods
    assert (a.hidden, b.hidden, merged.config.modes[0].hidden) == (hidden,) * 3
    assert (a.formula, b.formula) == ("C1", "C2")
    assert {change.action for change in merged.changes} == {"hid" if hidden else "showed"}


def test_elements_and_modes_merge_like_mods(merge):
    isotope = '<isotope mass="55.93" abund="1"/></element>'
    elements = f'<element symbol="Fe2p" {at("H")}>{isotope}<element symbol="C">{isotope}'
    modes = '<mode id="m" REMOVE=""/><mode id="n" name="N"><map aa="Z" to="K"/></mode>'
    config = merge(custom_text(elements=elements, homology=modes)).config
    assert [element.symbol for element in config.elements] == ["Fe2p", "H", "N", "O", "C"]
    assert [mode.id for mode in config.modes] == ["n"]


def test_custom_amino_acids_are_ignored_with_a_warning(merge):
    merged = merge(custom_text(more='<aminoAcids><aa symbol="K" REMOVE=""/></aminoAcids>'))
    assert [aa.formula for aa in merged.config.amino_acids] == ["C6 H12 N2 O"]
    assert [(p.severity, p.code) for p in merged.problems] == [("warning", "custom-amino-acids")]


def test_the_guides_own_examples_on_the_bundled_file(merge):
    mods = '<mod id="PTM-KMQSTY" hide="0"/>' + " ".join(
        f'<mod id="ICAT-{form}" REMOVE="" />' for form in ("D0", "D8", "mix")
    )
    merged = merge(custom_text(mods), snapshot.STANDARD.read_text())
    by_id = {definition.id: definition for definition in merged.config.mods}
    assert not by_id["PTM-KMQSTY"].hidden
    assert not [key for key in by_id if key.startswith("ICAT")]
    assert merged.problems == ()


def comments_around(content, mod_id):
    node = etree.fromstring(content).find(f".//mod[@id='{mod_id}']")
    return [
        n.text.strip() if n is not None and n.tag is etree.Comment else None
        for n in (node.getprevious(), node.getnext())
    ]


def test_comments_stay_with_their_definitions(merge):
    mods = (
        f"<!-- why x -->\n{mod('x', at('b'))} <!-- beside x -->\n<!-- why -->\n<mod "
        "id='c' hide=''/>"
    )
    content = merge(custom_text(mods)).content
    assert comments_around(content, "x") == ["why x", "beside x"]
    assert comments_around(content, "b") == ["about b", "beside b"]
    assert comments_around(content, "c")[0] == "why"
    assert content.index(b"a heading") < content.index(b"why x")


def test_several_comments_at_a_lines_end_stay_there(merge):
    content = merge(
        custom_text(mod("x") + ' <!-- one --> <!-- two -->\n<mod id="a" REMOVE=""/>')
    ).content
    assert b"</mod> <!-- one --> <!-- two -->\n" in content


def test_stray_text_is_named_on_its_own_line(merge):
    merged = merge(
        custom_text(mod("x", inside='\n<site aa="K"/>\n') + "\n-->\n<!-- a\nb -->\noops")
    )
    assert [(p.code, p.place.line) for p in merged.problems] == [
        ("stray-text", 8),
        ("stray-text", 11),
    ]


def test_a_removed_definition_takes_its_comments_but_not_the_heading(merge):
    content = merge(custom_text('<mod id="b" REMOVE=""/>')).content
    assert re.findall(rb"<!-- (.*?) -->", content) == [b"about a", b"a heading"]


def test_unknown_sections_and_attributes_survive_from_both_files(merge):
    merged = merge(custom_text(mod("x", 'lab="4b"'), more='<extra a="1"><deep/></extra>'))
    root = etree.fromstring(merged.content)
    assert b'<notes kept="yes">some <b>mixed</b> text</notes>' in merged.content
    assert root.xpath("//mod/@vendor | //mod/@lab | //extra[deep]/@a") == ["x", "4b", "1"]


@pytest.mark.parametrize(
    ("codec", "declared", "mark", "newline"),
    [
        ("utf-8", "UTF-8", "\ufeff", "\r\n"),
        ("utf-8", "UTF-8", "", "\n"),
        ("utf-16-le", "UTF-16", "\ufeff", "\r\n"),
        ("latin-1", "ISO-8859-1", "", "\r"),
    ],
)
def test_the_output_is_saved_like_the_standard_file(merge, codec, declared, mark, newline):
    standard = (mark + SMALL_STANDARD.replace("UTF-8", declared).replace("\n", newline)).encode(
        codec
    )
    content = merge(custom_text(mod("\u00b5\u0394")), standard).content
    text = content.decode(codec)
    assert text.startswith(f'{mark}<?xml version="1.0" encoding="{declared}"?>{newline}<')
    assert set(re.findall(r"\r\n|\r|\n", text)) == {newline}
    assert etree.fromstring(content).xpath("//mod/@id")[-1] == "\u00b5\u0394"


@pytest.mark.parametrize(
    ("mods", "code", "words"),
    [
        (mod("x") + mod("x"), "duplicate-id", "line 5"),
        ('<mod id="x" formula="O" type="any"><site aa="K"/></mod>', "missing-attribute", "name="),
        ('<mod name="x" formula="O" type="any"><site aa="K"/></mod>', "missing-attribute", "id="),
        ('<mod id="a" INSERT-AT="begin"/>', "missing-attribute", "give all of it"),
        (mod("x", inside=""), "missing-child", "<site>"),
        (mod("x", kind="static"), "bad-value", '"fixed", "variable"'),
        (mod("x", 'hide="maybe"'), "bad-value", '"1" or "0"'),
        (mod("long-name") + mod("y", at("long-nam")), "insert-at", 'Did you mean "long-name"?'),
        (mod("x", at("y")) + mod("y", at("x")), "insert-at", "circle"),
        ('<mod id="a" REMOVE=""/>' + mod("x", at("a")), "insert-at", "removes"),
        ('<mod id="A" hide="1"/>', "hide-absent", 'Did you mean "a"?'),
        ('<mod id="a" REMOVE="0"/>', "ambiguous-remove", "ambiguous"),
        (mix("x", "a", "B"), "dangling-ref", 'Did you mean "b"?'),
        (mod("x", inside='<site aa="K" ref="x"/>'), "circular-ref", "circle"),
        (mix("x", "a", "y") + mix("y", "a", "x"), "circular-ref", "circle"),
        ('<site aa="K"/>', "misplaced", "inside <mod>"),
    ],
)
def test_errors_name_their_line(merge, mods, code, words):
    with pytest.raises(smconfig.SmconfigError) as caught:
        merge(custom_text(mods))
    error = next(problem for problem in caught.value.problems if problem.severity == "error")
    assert (error.code, error.place.line) == (code, FIRST_LINE)
    assert error.place.file.endswith("smconfig.custom.xml")
    assert words in error.message


def test_a_remove_that_strands_a_standard_mod_is_named_on_its_own_line(merge):
    standard = SMALL_STANDARD.replace(
        "</modifications>", mix("both", "a", "c") + "</modifications>"
    )
    with pytest.raises(smconfig.SmconfigError) as caught:
        merge(custom_text('<mod id="a" REMOVE=""/>'), standard)
    assert str(caught.value.place).endswith(f"smconfig.custom.xml:{FIRST_LINE}")
    assert 'Remove "both" too' in str(caught.value)


def test_definitions_in_a_misspelt_section_are_not_lost_quietly(merge):
    with pytest.raises(smconfig.SmconfigError, match="did you mean <modifications>"):
        merge(custom_text(mod("x")).replace("modifications", "modifcations"))


def test_all_problems_come_at_once(merge):
    mods = "\n".join([mod("x", at("no")), '<mod id="q" hide=""/>', '<mod id="r" REMOVE=""/>'])
    with pytest.raises(smconfig.SmconfigError) as caught:
        merge(custom_text(mods))
    found = [(problem.place.line, problem.severity) for problem in caught.value.problems]
    assert found == [(5, "error"), (6, "error"), (7, "warning")]


def test_the_standard_files_own_flaws_never_block(merge):
    flaws = mod("a") + mix("broken", "nothing") + '<mod id="bare"/>'
    standard = SMALL_STANDARD.replace("</modifications>", flaws + "</modifications>")
    merged = merge(custom_text(mod("x")), standard)
    assert (merged.problems, merged.config.mods[-1].id) == ((), "x")


def test_a_long_chain_of_insertions(merge):
    mods = "\n".join(mod(f"m{n}", at(f"m{n + 1}" if n < 2999 else "a")) for n in range(3000))
    found = [definition.id for definition in merge(custom_text(mods)).config.mods]
    assert found == [*(f"m{n}" for n in range(3000)), "a", "b", "c"]


COMMENTS = st.sampled_from(["", "\n", "<!-- note -->", "\n\n<!-- note -->\n\n", " <!-- é -->\n"])


@given(st.lists(st.sampled_from(["elements", "modifications", "homology"]), unique=True), COMMENTS)
def test_an_empty_custom_file_changes_nothing(merge, sections, gap):
    inside = gap.join(f"<{name}>{gap}</{name}>" for name in sections)
    custom = f'{gap}<configurations>{gap}<config id="default">{inside}</config></configurations>'
    assert merge(custom) == merge(None)


@st.composite
def custom_mods(draw):
    keys = draw(st.lists(st.sampled_from("abcxyz"), unique=True))
    entries, anchors = [], ["begin", "end", *(key for key in "abc" if key not in keys)]
    for key in keys:
        stubs = ['REMOVE=""', 'hide=""', 'hide="1"', 'hide="0"'] if key in "abc" else []
        stub = draw(st.sampled_from([None, *stubs]))
        place = at(draw(st.sampled_from(anchors)))
        entries.append(f'<mod id="{key}" {stub}/>' if stub else mod(key, f'{place} z="&lt;&#9;µ"'))
        anchors += [] if stub == 'REMOVE=""' else [key]
    return "".join(draw(COMMENTS) + entry for entry in draw(st.permutations(entries)))


@settings(max_examples=150)
@given(custom_mods())
def test_a_merged_file_reads_back_as_the_merge_in_memory(merge, mods):
    merged = merge(custom_text(mods))
    (merge.folder / "smconfig.xml").write_bytes(merged.content)
    assert smconfig.read(merge.folder / "smconfig.xml") == merged.config
    assert merge(None, merged.content).content == merged.content
