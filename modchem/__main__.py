"""The ``modchem`` program, also run as ``python -m modchem``."""

import errno
import io
import os
import stat
import sys
from typing import Any


class _WindowsPipe(io.FileIO):
    """Windows calls a write to a closed pipe an "invalid argument"; this calls it what it is."""

    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except OSError as error:
            if error.errno == errno.EINVAL:
                raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from None
            raise


def _recognise_a_closed_pipe() -> None:
    """So that ``modchem list-mods | more`` ends quietly on Windows when the reader quits."""
    old = sys.stdout
    if old is not sys.__stdout__ or not isinstance(old, io.TextIOWrapper):
        return
    if stat.S_ISFIFO(os.fstat(old.fileno()).st_mode):
        pipe = io.BufferedWriter(_WindowsPipe(old.fileno(), "w", closefd=False))
        sys.stdout = io.TextIOWrapper(
            pipe, old.encoding, old.errors, line_buffering=old.write_through
        )


def run() -> None:
    """Run the command that `sys.argv` names, and exit with its status."""
    if sys.stdout is None:
        sys.exit("modchem: error: standard output is closed")
    if os.name == "nt":
        _recognise_a_closed_pipe()
    try:
        from modchem.cli import main

        main(prog_name="modchem")
    except KeyboardInterrupt:  # while still importing; later, the commands answer it
        sys.exit(130)


if __name__ == "__main__":
    run()
