"""Merge and check against the size of the custom file, with a bare lxml parse as the yardstick."""

import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from lxml import etree

from modchem.admin.checks import findings
from modchem.admin.edits import merging
from smconfig import folder

SIZES = (200, 2_000, 20_000)


def custom_file(count: int) -> str:
    """Every mod is placed with INSERT-AT: before a standard one, or before one defined later.

    The second kind draws a warning, so the times include reporting it.
    """
    mods = (
        f'<mod id="m{n}" name="Mod {n}" type="any" formula="C{n % 90 + 7} H{2 * (n % 4) + 1} N1"'
        f' INSERT-AT="{f"m{n + 1}" if n % 2 == 0 else "MMTS"}"><site aa="K"/></mod>\n'
        for n in range(count)
    )
    inside = f"<modifications>\n{''.join(mods)}</modifications>"
    return f'<configurations><config id="default">{inside}</config></configurations>'


def merge(directory: Path) -> None:
    merged = merging.prepare_merge(directory, None, None).result.merged
    merging.write_together({directory / folder.MERGED: merged.content})


def check(directory: Path) -> None:
    if not findings.check(directory).passes(strict=False):
        raise SystemExit("the generated file should pass")


def parse(directory: Path) -> None:
    for name in (folder.STANDARD, folder.CUSTOM):
        etree.parse(str(directory / name))


def best_of_three(job: Callable[[], None]) -> float:
    times = []
    for _ in range(3):
        start = time.process_time()
        job()
        times.append(time.process_time() - start)
    return min(times)


def main() -> None:
    print("  mods  merge s  check s  merge us/mod  merge/lxml parse")
    with tempfile.TemporaryDirectory() as name:
        directory = Path(name)
        folder.init(directory)
        for count in SIZES:
            (directory / folder.CUSTOM).write_text(custom_file(count))
            merged, checked, parsed = (
                best_of_three(partial(j, directory)) for j in (merge, check, parse)
            )
            each, ratio = merged / count * 1e6, merged / parsed
            print(f"{count:6} {merged:8.2f} {checked:8.2f} {each:13.0f} {ratio:17.0f}")


if __name__ == "__main__":
    main()
