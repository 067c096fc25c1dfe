"""A configuration as records, as a web page and as JavaScript."""
