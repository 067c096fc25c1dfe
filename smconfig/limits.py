"""Limits on a configuration file, each far above real use (Agilent's is 36 kB, 7 levels deep)."""

MAX_FILE_SIZE = 16 * 2**20  # bytes
MAX_TAGS = 400_000
MAX_DEPTH = 64
MAX_ATTRIBUTES = 200  # of one tag
