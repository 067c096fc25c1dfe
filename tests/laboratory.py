"""Small laboratory folders for tests."""

import csv
import json
import shutil

from lxml import etree

from smconfig.snapshot import STANDARD

SMALL_STANDARD = """\
<?xml version="1.0" encoding="UTF-8"?>
<configurations>
<config id="default">
<elements>
<element symbol="C"><isotope mass="12.0" abund="1"/></element>
<element symbol="H"><isotope mass="1.00782503" abund="1"/></element>
<element symbol="N"><isotope mass="14.003074" abund="1"/></element>
<element symbol="O"><isotope mass="15.99491462" abund="1"/></element>
</elements>
<aminoAcids>
<aa symbol="K" id="Lysine" formula="C6 H12 N2 O" AChain="H" BChain="0" pKCterm="3.55" pKNterm="7.5" pKAside="" pKBside="10"/>
</aminoAcids>
<modifications>
<!-- about a -->
<mod id="a" name="A" type="fixed" formula="C1"><site aa="K"/></mod>

<!-- a heading -->

<!-- about b -->
<mod id="b" name="B" type="fixed" formula="C2" hide="1" vendor="x"><site aa="K"/></mod> <!-- beside b -->
<mod id="c" name="C" type="any" formula="C3"><site aa="K"/></mod>
</modifications>
<homology>
<mode id="m" name="M"><map aa="X" to="K"/></mode>
</homology>
<notes kept="yes">some <b>mixed</b> text</notes>
</config>
</configurations>
"""  # noqa: E501

FIRST_LINE = 5  # of `mods` in `custom_text`


def custom_text(mods="", elements="", homology="", more=""):
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<configurations>\n<config id="default">\n'
        f"<modifications>\n{mods}\n</modifications>\n<elements>{elements}</elements>\n"
        f"<homology>{homology}</homology>\n{more}</config>\n</configurations>\n"
    )


def mod(mod_id, extra="", formula="C2 H2 O", inside='<site aa="K"/>', kind="any"):
    stated = "" if formula is None else f'formula="{formula}"'
    return f'<mod id="{mod_id}" name="{mod_id}" type="{kind}" {stated} {extra}>{inside}</mod>'


def mix(mod_id, *parts, extra="", sites='<site aa="K"/>'):
    steps = (f'<cyclemod mod="{part}"/>' if part else "" for part in parts)
    cycles = "".join(f'<cycle n="{n}">{step}</cycle>' for n, step in enumerate(steps, 1))
    return mod(mod_id, extra, None, f"{sites}<cycles>{cycles}</cycles>", "cyclic")


def make_folder(folder, custom=None, standard=None):
    """`standard` is text, or None for the bundled file; `custom` is text, bytes or None."""
    folder.mkdir(exist_ok=True)
    if standard is None:
        shutil.copyfile(STANDARD, folder / "smconfig.std.xml")
    for name, content in (("smconfig.std.xml", standard), ("smconfig.custom.xml", custom)):
        if content is not None:
            (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def copy_real_folder(shared, folder):
    files = (shared / "smconfig" / f"smconfig.{kind}.xml" for kind in ("custom", "std"))
    return make_folder(folder, *(path.read_bytes() for path in files))


def merged_tree(folder):
    return etree.parse(str(folder / "smconfig.xml"))


def printed_json(result):
    return json.loads(result.stdout)


def findings(cli, path):
    return printed_json(cli("check", path, "--format", "json"))


def read_tsv(path):
    with path.open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream, delimiter="\t", quoting=csv.QUOTE_NONE))
