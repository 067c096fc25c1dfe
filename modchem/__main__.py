"""``python -m modchem``, for machines where the command is not on the PATH."""

from modchem.cli import main

if __name__ == "__main__":
    main(prog_name="modchem")
