"""The tables of fragments that ``add-mod`` writes as marker ions."""
