"""Where the bundled copies of Spectrum Mill's files lie."""

from pathlib import Path

DATA = Path(__file__).parent / "data"
STANDARD = DATA / "smconfig.std.xml"
