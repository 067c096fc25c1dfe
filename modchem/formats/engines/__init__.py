"""One module for each parameter or result format, and the syntax that several share."""
