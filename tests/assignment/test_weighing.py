"""Each rule by which evidence is weighed, on the real example that stands in `weighing.txt`."""

import re
from pathlib import Path

import pytest

from modchem import assign


def cases():
    text = Path(__file__).with_name("weighing.txt").read_text(encoding="utf-8")
    lines = [line.strip() for line in text.splitlines() if line and not line.startswith("#")]
    for question, *answer in zip(lines[::3], lines[1::3], lines[2::3], strict=True):
        pairs = (piece.split("=", 1) for piece in question.split(" | "))
        given = {key: float(value) if key == "tolerance" else value for key, value in pairs}
        yield pytest.param(given, *answer, id=question)


@pytest.mark.parametrize(("given", "verdict", "reason"), list(cases()))
def test_verdict_and_reason(given, verdict, reason):
    found = assign(**given)
    said = " ".join(filter(None, (found.status, found.name, found.mass_kind)))
    assert " | ".join([said, *(candidate.name for candidate in found.candidates)]) == verdict
    assert re.sub(r" \((UNI)?MOD:\d+\)", "", found.reason) == reason
