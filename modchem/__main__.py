"""The ``modchem`` program, also run as ``python -m modchem``."""

import sys


def run() -> None:
    if sys.stdout is None:
        sys.exit("modchem: error: standard output is closed")
    try:
        from modchem.cli import main

        main(prog_name="modchem")
    except KeyboardInterrupt:  # while still importing; later, the commands answer it
        sys.exit(130)


if __name__ == "__main__":
    run()
