"""Write one search's modifications for another engine, keeping their meaning."""
