"""One search's modifications: what they are, how they are named, and how they share a site."""
