"""The administrator's bench: checks, edits, listings and the details page."""
