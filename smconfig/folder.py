"""The files of a Spectrum Mill parameter folder, and which of them a path means."""

from __future__ import annotations

import os
from pathlib import Path

from smconfig.atomic import replacing
from smconfig.errors import Place, refusal, system_reason
from smconfig.snapshot import DATA

STANDARD = "smconfig.std.xml"
CUSTOM = "smconfig.custom.xml"
MERGED = "smconfig.xml"
MISC = "smconfig.misc.xml"
EMPTY = "smconfig.custom.empty.xml"
EXAMPLE = "smconfig.custom.example.xml"

# What Notepad and Word make of the name while Windows hides extensions.
_MISNAMED = (
    *(f"{CUSTOM}.{suffix}" for suffix in ("txt", "xml", "rtf", "doc", "docx")),
    *(f"smconfig.custom{suffix}" for suffix in (".txt", ".rtf", ".doc", ".docx", "")),
)


def is_folder(path: Path) -> bool:
    """Unlike `Path.is_dir`, false where the path may not be reached; reading it then says why."""
    return os.path.isdir(path)  # noqa: PTH112


def is_standard(file: str) -> bool:
    """Whether this is a file that its users may not edit."""
    return Path(file).name.lower() == STANDARD


def is_custom(file: str) -> bool:
    """Whether this is the file that Spectrum Mill lays over the standard one."""
    return Path(file).name.lower() == CUSTOM


def find(folder: Path, name: str) -> Path | None:
    """The file of that name in any letter case, as on the Windows server it came from."""
    try:
        if (folder / name).exists():
            return folder / name
        return next((path for path in sorted(folder.iterdir()) if path.name.lower() == name), None)
    except OSError as error:
        message = f"cannot read this folder: {system_reason(error)}"
        raise refusal(Place(str(folder)), "cannot-read", message) from None


def standard_file(folder: Path) -> Path:
    """The standard file in `folder`. Raises `SmconfigError` if there is none."""
    found = find(folder, STANDARD) if is_folder(folder) else None
    if found is None:
        fault = (
            f"this folder has no {STANDARD}" if is_folder(folder) else "no such folder is in reach"
        )
        message = (
            f"{fault}. On a Spectrum Mill server, give the msparams_mill folder; elsewhere, "
            '"modchem init" creates one with modchem\'s own definitions'
        )
        raise refusal(Place(str(folder)), "no-standard-file", message)
    return found


def custom_file(folder: Path) -> Path | None:
    """The custom file in `folder`, or None.

    Raises `SmconfigError` if there is only a misnamed one, such as ``smconfig.custom.xml.txt``.
    """
    found = find(folder, CUSTOM)
    if found is None and (misnamed := misnamed_custom_file(folder)):
        raise refusal(Place(str(misnamed)), "misnamed", MISNAMED_ADVICE)
    return found


MISNAMED_ADVICE = (
    f"Spectrum Mill reads only {CUSTOM}, not this file; save it under that name, with "
    '"Save as type: All files" in Notepad (Explorer may hide the last extension)'
)


def misnamed_custom_file(folder: Path) -> Path | None:
    """A file in `folder` that Notepad or Word saved under a slightly wrong name, or None."""
    return next(filter(None, (find(folder, name) for name in _MISNAMED)), None)


def init(folder: str | os.PathLike[str]) -> list[tuple[Path, bool]]:
    """Copy the bundled files into `folder`, creating it if need be and overwriting nothing.

    Returns each file's path, and whether it was created. Raises `SmconfigError` if the folder
    cannot be written.
    """
    target = Path(folder)
    try:
        target.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        message = f"cannot create this folder: {system_reason(error)}"
        raise refusal(Place(str(target)), "cannot-write", message) from None
    outcome = []
    for name in (STANDARD, MISC, EXAMPLE, EMPTY):
        existing = find(target, name)
        if existing is None:
            with replacing(target / name) as stream:
                stream.write((DATA / name).read_bytes())
        outcome.append((existing or target / name, existing is None))
    return outcome
