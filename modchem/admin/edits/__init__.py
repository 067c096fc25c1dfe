"""Whatever writes in a laboratory's folder: ``add-mod`` and its kin, ``merge`` and ``--fix``."""
