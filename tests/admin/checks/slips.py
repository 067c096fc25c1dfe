"""Short ways to write the definitions that administrators write."""

import re

from tests.laboratory import custom_text, mix

METABOLIC = 'metabolic="1"'


def sites(words):
    """``K *@n`` is lysine and the N-terminus. Text that starts with a tag is kept."""
    if words.startswith("<"):
        return words
    pieces = (word.partition("@") for word in words.split())
    return "".join(
        f'<site aa="{aa}" term="{term}"/>' if term else f'<site aa="{aa}"/>'
        for aa, _, term in pieces
    )


def named(name, formula, on="K", kind="variable", extra="", inside="", key=None):
    key = key or re.sub(r"\W", "_", name)
    stated = "" if formula is None else f'formula="{formula}"'
    start = f'<mod id="{key}" name="{name}" type="{kind}" {stated} {extra}>'
    return f"{start}{sites(on)}{inside}</mod>\n"


def marker(residues, formula, ionized=1, pmni=0, extra="", scores='bonus="1" penalty="0"'):
    return (
        f'<markerIon for="{residues}" label="m" formula="{formula}" ionized="{ionized}" '
        f'pmni="{pmni}" {scores} {extra}/>'
    )


def pair(light, heavy, on="K", heavy_on=None, names=("Tag light", "Tag heavy"), inside=""):
    return (
        named(names[0], light, on, "fixed", 'DEQ="1" DEQId="g"', key="l")
        + named(names[1], heavy, heavy_on or on, "fixed", 'DEQ="2" DEQId="g"', inside, "h")
        + mix("g-mix", "l", "h", extra='DEQ="M" DEQId="g" DEQType="normal"', sites=sites(on))
    )


def silac(heavy, on="K", extra=METABOLIC, inside=""):
    return named("Heavy form", heavy, on, "fixed", f'DEQ="2" DEQId="g" {extra}', inside, "h") + mix(
        "g-mix", None, "h", extra='DEQ="M" DEQId="g" DEQType="SILAC"', sites=sites(on)
    )


def element(symbol, *isotopes):
    inside = "".join(f'<isotope mass="{mass}" abund="{share}"/>' for mass, share in isotopes)
    return custom_text(elements=f'<element symbol="{symbol}">{inside}</element>')


def mode(maps, name="Ours", key="x"):
    return custom_text(homology=f'<mode id="{key}" name="{name}">{maps}</mode>')


def whole_file(text):
    return text if text.startswith("<?xml") else custom_text(text)
