from pathlib import Path

from modchem import scan

SAMPLES = Path(__file__).parent / "samples"
_KINDS = {True: "fixed", False: "variable", None: ""}


def summary(path, **options):
    """Each modification as "kind origin label mass @sites", leaving out what it lacks."""
    lines = []
    for ptm in scan(path, **options):
        words = (
            _KINDS[ptm.fixed],
            "" if ptm.origin == "declared" else ptm.origin,
            ptm.label,
            None if ptm.mass is None else f"{ptm.mass:.3f}",
            "@" + ",".join(map(str, ptm.sites)),
        )
        lines.append(" ".join(word for word in words if word))
    return lines


def sample(name):
    return (SAMPLES / name).read_text(encoding="utf-8")


def written(folder, text, name="input"):
    path = folder / name
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return path
